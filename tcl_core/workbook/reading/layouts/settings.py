"""The Settings sheet: a label and a value a row."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice, pairwise

from tcl_core.inputs import Input
from tcl_core.settings import SETTINGS
from tcl_core.workbook.checking.limits import MAX_LISTED
from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading.cells import Cell, Sheet, Source
from tcl_core.workbook.reading.labels import (
    SETTING_SYNONYMS,
    Labels,
    Match,
    is_total,
    key_of,
    table_labels,
)
from tcl_core.workbook.reading.layouts.grid import (
    FoundTable,
    Grid,
    Record,
    extras_in,
    is_figure,
    own_cells,
)
from tcl_core.workbook.reading.layouts.unit_places import Titles, UnitCells, is_unit_cell, said_of
from tcl_core.workbook.reading.units.prose import header_with_unit, mentions
from tcl_core.workbook.reading.values import is_flag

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
    "start_date": "Programme",
    "safety_rules": "Switches: what the optimiser takes into account",
    "note": "This workbook",
}
_LABELS = Labels(ROWS, SETTING_SYNONYMS)
_OWN_LINES = 30  # from the top of a sheet, that are searched for notes
_VALUE_HEADERS = ("value", "input", "amount")


def find_settings(sheet: Sheet, log: Log, kept: bool = False) -> FoundTable:
    """One record for each setting given, holding its value cell under the setting's field name."""
    grid = Grid.of(sheet)
    if max(_label_counts(turned := grid.turned()).values()) > max(1, *_label_counts(grid).values()):
        grid = turned
    found = FoundTable(sheet.name)
    for block, labelled in _blocks(grid):
        _Block(block, labelled, found, log, kept).read()
    seen: dict[str, Cell] = {}
    for name, value in (item for record in found.records for item in record.cells.items()):
        earlier = seen.setdefault(name, value)
        if _as_given(earlier) != _as_given(value):
            cause = f"{ROWS[name].label} is given twice: see {earlier.address}."
            log.fault(sheet.name, value.address, cause, "Delete one of the two rows.")
    return found


def _as_given(cell: Cell) -> tuple[object, ...]:
    return cell.value, {each.unit for each in cell.stated}


def state_for_all(
    settings: FoundTable | None, own: list[Sheet], tables: Mapping[str, FoundTable]
) -> None:
    """A note such as "All lengths in ft" may be meant for the other sheets too.

    On one of the user's `own` sheets it is never a fault, and a figure with a unit ignores it.
    """
    notes = [(SHEET, Source.NEARBY, note) for note in (settings.notes if settings else [])]
    for sheet in own:
        lines = [own_cells(line) for line in islice(sheet.lines().values(), _OWN_LINES)]
        alone = (line[0] for line in lines if len(line) == 1 and mentions(line[0].text))
        notes += [(sheet.name, Source.REMARK, note) for note in alone if len(notes) < MAX_LISTED]
    for table, found in tables.items() if notes else ():
        labels = table_labels(table)
        for name, column in labels.inputs.items():
            stated = [
                each._replace(source=source, address=f"{sheet}!{note.address}")
                for sheet, source, note in notes
                for each in said_of(note.text, column, labels)
                if each.source is Source.TITLE or each.unit == "imperial"
            ]
            for record in (record for record in found.records if name in record.cells):
                cell = record.cells[name]
                open_to = (s for s in stated if s.source is Source.NEARBY or not cell.stated)
                record.cells[name] = cell.stating(*open_to)


def slip_for(name: str, found: FoundTable) -> Cell | None:
    """The unknown label that is most likely a slip for a setting."""
    texts = (cell for cell in found.loose[:MAX_LISTED] if isinstance(cell.value, str))
    return next((cell for cell in texts if _LABELS.nearest(cell.text) is ROWS[name]), None)


def _labels(grid: Grid) -> Iterator[tuple[int, int]]:
    for row, line in grid.lines.items():
        yield from ((row, column) for column, cell in line.items() if _LABELS.match(cell.value))


def _label_counts(grid: Grid) -> Counter[int]:
    return Counter(column for _, column in _labels(grid)) or Counter({1: 0})


def _blocks(grid: Grid) -> Iterator[tuple[Grid, int]]:
    """Each of the lists that stand side by side, and its column of labels."""
    main = _label_counts(grid).most_common(1)[0][0]
    labels = (
        (grid.at(row, column), grid.at(row, column + 1), column) for row, column in _labels(grid)
    )
    starts = sorted(
        {main}
        | {
            column
            for label, value, column in labels
            if abs(column - main) > 1
            and not label.repeated
            and (is_figure(value) or is_flag(value))
        }
    )
    for start, (left, right) in zip(starts, pairwise([0, *starts[1:], math.inf]), strict=True):
        lines = {
            r: {c: v for c, v in line.items() if left <= c < right}
            for r, line in grid.lines.items()
        }
        yield replace(grid, lines={row: line for row, line in lines.items() if line}), start


class _Block:
    """A column of labels with its values, and perhaps units and notes."""

    def __init__(self, grid: Grid, labelled: int, found: FoundTable, log: Log, kept: bool) -> None:
        self._grid, self._labelled, self._found, self._log = grid, labelled, found, log
        self._matches = {row: _LABELS.match(grid.at(row, labelled).value) for row in grid.lines}
        self._top = next((row for row in grid.lines if self._is_header(row)), 0)
        if self._top + 1 in grid.lines and self._is_header(self._top + 1):
            self._top += 1  # the first held the names of groups of columns
        self._headers = grid.lines.get(self._top, {})
        headed = {key_of(cell.text): column for column, cell in reversed(self._headers.items())}
        valued = next((headed[key] for key in _VALUE_HEADERS if key in headed), None)
        self._valued = valued or self._nearest_filled_column()
        self._meaning = headed.get(key_of(MEANING))
        lines = (grid.lines[row] for row, match in self._matches.items() if match)
        self._unit_cells = UnitCells(_LABELS, self._headers, lines, {labelled, self._valued}, kept)
        self._titles = Titles(_LABELS, grid.sheet, {})
        self._records: dict[int, Record] = {}

    def read(self) -> None:
        below = {match.field for row, match in self._matches.items() if match and row > self._top}
        for row, match in self._matches.items():
            label, value = self._grid.at(row, self._labelled), self._grid.at(row, self._valued)
            # A title block may name the project as well.
            if match and (row > self._top or (value.value and match.field not in below)):
                self._add(row, match, value)
            elif row != self._top and label.text not in GROUPS.values():
                self._found.loose += own_cells(self._grid.lines[row])
                if row > self._top and value.value is not None and not value.repeated:
                    self._report_unknown(label, value)
                # An unknown setting may have a unit of its own.
                if not is_figure(value):
                    self._titles.add(row, own_cells(self._grid.lines[row]))
        self._found.notes += self._titles.notes
        for row, record in self._records.items():
            record.cells = {n: self._titles.on(cell, row, n) for n, cell in record.cells.items()}

    def _is_header(self, row: int) -> bool:
        keys = {key_of(cell.text) for cell in self._grid.lines[row].values()}
        heads = keys & set(_VALUE_HEADERS) or ("setting" in keys and len(keys) > 1)
        return bool(heads) and self._labelled in self._grid.lines[row] and not self._matches[row]

    def _nearest_filled_column(self) -> int:
        lines = (self._grid.lines[row] for row, match in self._matches.items() if match)
        steps = {c - self._labelled for line in lines for c in line if not line[c].repeated} - {0}
        return self._labelled + min(steps, key=lambda step: (step < 0, abs(step)), default=1)

    def _add(self, row: int, match: Match, value: Cell) -> None:
        column, sheet = ROWS[match.field], self._grid.sheet
        line = self._grid.lines[row]
        # Only a unit that was typed over it is read from Meaning.
        said = {c: cell for c, cell in line.items() if c != self._meaning or is_unit_cell(cell)}
        stated = self._unit_cells.on(said, {self._valued: column}).get(self._valued, [])
        used = {each.address for each in stated if each.source.certain}
        spent = [
            c for c, cell in line.items() if cell.address in used or c in self._unit_cells.headed
        ]
        extras = extras_in(
            line, self._headers, (self._labelled, self._valued, self._meaning, *spent)
        )
        value = value._replace(value=None if value.repeated else value.value)
        value = value.headed(match.unit, line[self._labelled].address).stating(*stated)
        self._records[row] = Record({match.field: value}, extras)
        self._found.records.append(self._records[row])
        self._titles.add_figures(row)
        stray = next((cell for _, cell in extras if is_figure(cell) or is_flag(cell)), None)
        if value.value is None and stray:
            cause = f"{column.label} is blank, though {stray.address} holds {quoted(stray.text)}."
            self._log.warn(sheet, value.address, cause, "If that is the value, move it here.")

    def _report_unknown(self, label: Cell, value: Cell) -> None:
        log, sheet = self._log, self._grid.sheet
        if label.value is None:
            cause = f"{quoted(value.text)} stands beside no setting, and is not used."
            log.warn(sheet, value.address, cause, "Write the setting's name in its row.")
        elif not is_total(label.text) and key_of(value.text) not in _VALUE_HEADERS:
            meant = _LABELS.nearest(label.text) if len(log.warnings) < MAX_LISTED else None
            remedy = "The template lists them all."
            if meant:
                remedy = f"Did you mean {header_with_unit(meant, label.text)}?"
            cause = f"{quoted(label.text)} is no setting, and is not used."
            log.warn(sheet, label.address, cause, remedy)
