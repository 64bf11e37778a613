"""A table as a data frame to edit, and the site that the edited frame gives.

An edit goes through the same conversions and checks as a workbook.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from tcl_core.faults import Fault
from tcl_core.inputs import Input, inputs_of
from tcl_core.new_job.following import follow
from tcl_core.new_job.needs import still_needed
from tcl_core.settings import SETTINGS
from tcl_core.site import TABLES, Site
from tcl_core.workbook.checking.consistency import check, check_route_count
from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.checking.plausibility import warn_of_implausible
from tcl_core.workbook.checking.programme import check_estimates, check_weeks
from tcl_core.workbook.reading.cells import Cell, Value, trimmed
from tcl_core.workbook.reading.draft import NAMED_TABLES, draft_of, learn_names
from tcl_core.workbook.reading.labels import SETTING_LABELS, table_labels
from tcl_core.workbook.reading.layouts.grid import FoundTable, Record
from tcl_core.workbook.reading.layouts.settings import MEANING, SETTING, SHEET, VALUE
from tcl_core.workbook.reading.names import folded
from tcl_core.workbook.reading.outlines import exact
from tcl_core.workbook.reading.values import Values
from tcl_core.workbook.writing.tabulating import cell_rows, yes_or_no

PLACES = ("demand_points", "features")
_DTYPES = {"number": "float64", "whole": "float64", "flag": "bool"}  # an integer column truncates


def table_frame(site: Site, table: str) -> pd.DataFrame:
    """One table, headed as in the workbook. `table` is a key of `TABLES`, or "settings"."""
    if table == "settings":
        rows = [(c.header, _typed(getattr(site.settings, n)), c.help) for n, c in SETTINGS.items()]
        return pd.DataFrame(rows, columns=[SETTING, VALUE, MEANING], dtype=object)
    cells = list(cell_rows(site, table))
    return pd.DataFrame(
        {
            c.header: pd.Series(
                [_in_frame(row[name], c) for row in cells], dtype=_DTYPES.get(c.kind, "string")
            )
            for name, c in inputs_of(TABLES[table].row_type).items()
        }
    )


def _in_frame(value: object, column: Input) -> object:
    """A column of weeks and dates can only be text."""
    return _typed(value) if column.kind == "week" and value is not None else value


def _typed(value: object) -> str:
    if isinstance(value, bool):
        return yes_or_no(value)
    return exact(value) if isinstance(value, int | float) else str(value or "")


def apply_frame(site: Site, table: str, frame: pd.DataFrame) -> tuple[Site, tuple[Fault, ...]]:
    """The site with one table replaced, and the warnings. Raises `InputError` with every fault.

    A new name is carried into the rows that refer to the old one, and a deleted row takes along
    those that refer to it. Both are reported among the warnings.
    """
    log = Log()
    settings = _settings_in(frame if table == "settings" else table_frame(site, "settings"), log)
    tables = {name: _rows_of(site, name) for name in TABLES}
    if table != "settings":
        before, tables[table] = tables[table], _rows_in(frame, table, log)
        log.raise_faults()
        if table in NAMED_TABLES:
            changed = _follow(
                site, table, _successors(before, tables[table], list(frame.index)), log
            )
            tables |= {name: _rows_of(changed, name) for name in TABLES if name != table}
    edited = _checked(site, settings, tables, log, unfinished=bool(still_needed(site)))
    return _followed_up(site, edited, log)


def apply_rows(
    site: Site, table: str, rows: Sequence[Any], renamed: Mapping[str, str | None] | None = None
) -> tuple[Site, tuple[Fault, ...]]:
    """As `apply_frame`, but it may leave the job unfinished.

    `renamed` has the new name of each row that changed its own, or None for one that was deleted.
    """
    changes: dict[str, Any] = {table: tuple(rows)}
    changed = _follow(replace(site, **changes), table, dict(renamed or {}), Log())
    return apply_site(site, changed)


def apply_site(before: Site, site: Site) -> tuple[Site, tuple[Fault, ...]]:
    """A changed site, checked as a workbook is and with all that follows, and the warnings."""
    log = Log()
    return _followed_up(before, _rechecked(site, log), log)


def _followed_up(before: Site, edited: Site, log: Log) -> tuple[Site, tuple[Fault, ...]]:
    site = follow(before, edited)
    if site != edited:
        check_estimates(site, log)
        log.raise_faults()
        site = _rechecked(site, log)
    return site, log.listed_warnings()


def _rechecked(site: Site, log: Log) -> Site:
    settings = _settings_in(table_frame(site, "settings"), log)
    tables = {name: _rows_of(site, name) for name in TABLES}
    return _checked(site, settings, tables, log, unfinished=True)


def _checked(
    site: Site, settings: FoundTable, tables: dict[str, FoundTable], log: Log, unfinished: bool
) -> Site:
    values = Values(log, typed=True)
    learn_names(tables, values)
    draft = draft_of(settings, tables, values)
    values.units.judge_tons()
    draft.unfinished = unfinished
    check(draft, log)
    log.raise_faults()
    edited = replace(draft.site(), restrictions=site.restrictions)
    check_weeks(draft, edited, log)
    log.raise_faults()
    check_route_count(edited, log)
    log.raise_faults()
    warn_of_implausible(draft, log)
    return edited


def _cell(value: Any, place: str, unit: str = "") -> Cell:
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return Cell(None, place).headed(unit)
    value = value.item() if hasattr(value, "item") else value  # NumPy's numbers
    if isinstance(value, int) and not isinstance(value, bool):
        value = str(value)
    plain: Value = value if isinstance(value, Value) else str(value)
    return Cell(trimmed(plain), place).headed(unit)


def _place(row: int, column: Input) -> str:
    return f"row {row}, {column.label}"


def _rows_of(site: Site, table: str) -> FoundTable:
    columns = inputs_of(TABLES[table].row_type)
    records = [
        Record({name: Cell(value, _place(number, columns[name])) for name, value in row.items()})
        for number, row in enumerate(cell_rows(site, table), 1)
    ]
    return FoundTable(TABLES[table].sheet, records)


def _rows_in(frame: pd.DataFrame, table: str, log: Log) -> FoundTable:
    labels, found = table_labels(table), FoundTable(TABLES[table].sheet)
    matches = [labels.match(str(header)) for header in frame.columns]
    for header, match in zip(frame.columns, matches, strict=True):
        if match is None:
            log.warn(found.sheet, "", f"The column {quoted(str(header))} is not used.", "")
    for name, column in labels.inputs.items():
        if column.required and name not in [match.field for match in matches if match]:
            log.fault(found.sheet, "", f"There is no column {column.header}.", "Add it.")
    for number, row in enumerate(frame.itertuples(index=False, name=None), 1):
        cells = {
            match.field: _cell(value, _place(number, labels.inputs[match.field]), match.unit)
            for match, value in zip(matches, row, strict=True)
            if match
        }
        # An editor's new row starts with its tick boxes empty.
        if any(cell.value is not None and cell.value is not False for cell in cells.values()):
            found.records.append(Record(cells))
    return found


def _settings_in(frame: pd.DataFrame, log: Log) -> FoundTable:
    found = FoundTable(SHEET)
    for label, value in zip(frame[SETTING], frame[VALUE], strict=True):
        if match := SETTING_LABELS.match(label):
            cell = _cell(value, SETTINGS[match.field].label, match.unit)
            found.records.append(Record({match.field: cell}))
        elif not pd.isna(label):
            log.warn(SHEET, "", f"{quoted(str(label))} is no setting, and is not used.", "")
    return found


def _successors(before: FoundTable, after: FoundTable, labels: list[Any]) -> dict[str, str | None]:
    """What became of each name that is gone: its new name, or None if its row was deleted.

    `labels` is the frame's index, in which an editor gives a new row a new number.
    """
    old, new = ([row.cell("name").text for row in found.records] for found in (before, after))
    known, spelt = set(map(folded, old)), {folded(name): name for name in new}
    rows = zip(new, after.records, strict=True)
    fresh = {name: _figures(row) for name, row in rows if folded(name) not in known}
    by_figures = {figures: name for name, figures in fresh.items()}
    successors: dict[str, str | None] = {}
    for position, (name, row) in enumerate(zip(old, before.records, strict=True)):
        successor = spelt.get(folded(name))
        if successor is None:
            stayed = len(old) == len(new) and labels[position] == position
            candidates = (new[position] if stayed else None, by_figures.get(_figures(row)))
            successor = next((other for other in candidates if other in fresh), None)
            fresh.pop(successor or "", None)
        if successor not in (name, ""):  # a name left blank is a fault of its own
            successors[name] = successor
    return successors


def _figures(record: Record) -> tuple[str, ...]:
    return tuple(cell.text for name, cell in record.cells.items() if name != "name")


def _follow(site: Site, table: str, successors: dict[str, str | None], log: Log) -> Site:
    for other, column in _references_to(table):
        rows, touched = [], dict.fromkeys(successors, 0)
        for row in getattr(site, other):
            value = getattr(row, column.name)
            names = value if column.kind == "names" else (value,)
            for name in set(names) & set(successors):
                touched[name] += 1
            left = tuple(filter(None, (successors.get(name, name) for name in names)))
            if column.kind == "names":  # emptied, the list would allow all: that stays a fault
                rows.append(replace(row, **{column.name: left or value}))
            elif left or value is None:
                rows.append(replace(row, **{column.name: left[0] if left else None}))
        for name, count in touched.items():
            if count:
                log.warn(TABLES[other].sheet, "", _followed(name, successors[name], count), "")
        changed: dict[str, Any] = {other: tuple(rows)}
        site = replace(site, **changed)
    return site


def _followed(name: str, successor: str | None, count: int) -> str:
    rows = "1 row" if count == 1 else f"{count} rows"
    return f"{name} is now {successor} in {rows}." if successor else f"{name} is gone from {rows}."


def _references_to(table: str) -> Iterator[tuple[str, Input]]:
    for other, declared in TABLES.items():
        for column in inputs_of(declared.row_type).values():
            if column.refers_to == table or (column.refers_to == "places" and table in PLACES):
                yield other, column
