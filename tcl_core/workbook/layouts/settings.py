"""The Settings sheet: a label and a value a row."""

from collections import Counter
from dataclasses import replace

from tcl_core.inputs import Input
from tcl_core.settings import SETTINGS
from tcl_core.workbook.cells import Cell, Line, Sheet
from tcl_core.workbook.labels import Labels, is_total, key_of
from tcl_core.workbook.layouts.grid import Found, Grid, Record, own_cells
from tcl_core.workbook.log import Log, quoted

SHEET = "Settings"
SETTING, VALUE, NOTES, MEANING = "Setting", "Value", "Notes", "Meaning"
# Two rows that describe the workbook, not the site.
SOURCE = Input("Data source", "Where the figures came from; shown with the site.", name="note")
VERSION = Input("Format version", "The layout of this workbook. Leave it as it is.", name="version")
ROWS = SETTINGS | {"note": SOURCE, "version": replace(VERSION, kind="whole", at_least=1)}
GROUPS = {
    "project": "The project",
    "working_minutes": "Time and costs",
    "min_cranes": "Limits",
    "alpha": "Crane movement and safety",
    "whole_workdays": "Programme",
    "safety_rules": "Switches: what the optimiser takes into account",
    "note": "This workbook",
}
_LABELS = Labels(ROWS, {"project": ["project name"]})
_VALUE_HEADERS = ("value", "input", "amount")


def find_settings(sheet: Sheet, log: Log) -> Found:
    """One record for each setting given, holding its value cell under the setting's field name."""
    grid, turned = Grid.of(sheet), Grid.of(sheet).turned()
    if _label_column(turned)[1] > max(1, _label_column(grid)[1]):
        grid = turned
    labelled = _label_column(grid)[0]
    top, headers = _header(grid, labelled)
    by_key = {key_of(cell.text): column for column, cell in reversed(headers.items())}
    valued = next((by_key[key] for key in _VALUE_HEADERS if key in by_key), None)
    valued = valued or _column_after(grid, labelled)
    ours = (labelled, valued, by_key.get("unit"), by_key.get(key_of(MEANING)))
    found = Found(sheet.name)
    seen: dict[str, Cell] = {}
    for row, line in grid.lines.items():
        label, value = grid.at(row, labelled), grid.at(row, valued)
        match = _LABELS.match(label.value)
        if match is None or (row < top and value.value is None):
            if row != top and label.text not in GROUPS.values():
                found.loose += own_cells(line)
            if row > top and value.value is not None and not value.repeated:
                _report_unknown(grid.sheet, label, value, log)
            continue
        if row < top and match.field in _given_below(grid, labelled, top):
            found.loose += own_cells(line)  # a title block may name the project as well
            continue
        unit = match.unit or (grid.at(row, by_key["unit"]).text if "unit" in by_key else "")
        value = value._replace(unit=unit, value=None if value.repeated else value.value)
        earlier = seen.setdefault(match.field, value)
        if (earlier.value, earlier.unit) != (value.value, value.unit):
            cause = f"{ROWS[match.field].label} is given twice: see {earlier.address}."
            log.fault(grid.sheet, value.address, cause, "Delete one of the two rows.")
        extras = {
            (headers[column].text if column in headers else " " * column): cell
            for column, cell in line.items()
            if column not in ours and not cell.repeated
        }
        found.records.append(Record({match.field: value}, extras))
        if value.value is None and (stray := _stray_value(extras)):
            cause = f"{ROWS[match.field].label} is blank, though {stray.address} holds a figure."
            log.warn(grid.sheet, value.address, cause, "If it is the value, move it here.")
    return found


def _label_column(grid: Grid) -> tuple[int, int]:
    """The column that names the most settings, and how many."""
    counts = Counter(
        column
        for line in grid.lines.values()
        for column, cell in line.items()
        if isinstance(cell.value, str) and _LABELS.match(cell.value)
    )
    return counts.most_common(1)[0] if counts else (1, 0)


def _header(grid: Grid, labelled: int) -> tuple[int, Line]:
    for row, line in grid.lines.items():
        keys = {key_of(cell.text) for cell in line.values()}
        heads = keys & set(_VALUE_HEADERS) or ("setting" in keys and len(keys) > 1)
        if heads and labelled in line and not _LABELS.match(line[labelled].value):
            return row, line
    return 0, {}


def _given_below(grid: Grid, labelled: int, top: int) -> set[str]:
    matches = (_LABELS.match(grid.at(row, labelled).value) for row in grid.lines if row > top)
    return {match.field for match in matches if match}


def _column_after(grid: Grid, labelled: int) -> int:
    """With no header, the values are in the nearest column that holds any."""
    columns = {
        column
        for row, line in grid.lines.items()
        if _LABELS.match(grid.at(row, labelled).value)
        for column, cell in line.items()
        if column != labelled and not cell.repeated
    }
    return min(columns, key=lambda c: (c < labelled, abs(c - labelled)), default=labelled + 1)


def _stray_value(extras: dict[str, Cell]) -> Cell | None:
    return next((cell for cell in extras.values() if isinstance(cell.value, float | bool)), None)


def _report_unknown(sheet: str, label: Cell, value: Cell, log: Log) -> None:
    if label.value is None:
        cause = f"{quoted(value.text)} stands beside no setting, and is not used."
        log.warn(sheet, value.address, cause, "Write the setting's name in its row.")
    elif not is_total(label.text) and key_of(value.text) not in _VALUE_HEADERS:
        meant = _LABELS.nearest(label.text)
        remedy = f"Did you mean {meant.header}?" if meant else "The template lists every setting."
        log.warn(
            sheet, label.address, f"{quoted(label.text)} is no setting, and is not used.", remedy
        )


def slip_for(name: str, found: Found) -> Cell | None:
    """The unknown label that is most likely a slip for a setting."""
    texts = (cell for cell in found.loose if isinstance(cell.value, str))
    return next((cell for cell in texts if _LABELS.nearest(cell.text) is ROWS[name]), None)
