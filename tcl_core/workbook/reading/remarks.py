"""Keeps what users wrote for themselves: notes, extra columns and whole sheets."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any

from tcl_core.project import Jotting, OwnSheet, Remark
from tcl_core.site import TABLES
from tcl_core.workbook.reading.cells import Cell, ErrorValue, Sheet, Uncalculated, Value, as_text
from tcl_core.workbook.reading.contents import INPUT_SHEETS
from tcl_core.workbook.reading.draft import Draft
from tcl_core.workbook.reading.layouts.grid import FoundTable, Record

# Titles and footnotes have no place in the tidied tables, so they are listed on a sheet.
KEPT = "Kept notes"
_KEPT_HEADERS = ("From sheet", "Place", "Text")
Key = tuple[str | float | date | None, ...]
LooseNote = tuple[str, str, Jotting]


def row_key(table: str, row: Mapping[str, Any]) -> Key:
    """What tells a row from the others of its table. A model may have a curve for each jib."""
    jib = (row["jib"],) if table == "load_charts" and row.get("jib") else ()
    return (*(row[part] for part in TABLES[table].key), *jib)


def remarks_in(
    draft: Draft,
    found: dict[str, FoundTable],
    scenario_rows: Iterable[tuple[Key, Record]],
    own: list[Sheet],
) -> tuple[Remark | OwnSheet, ...]:
    rows = [("settings", (*record.cells,), record) for record in found["settings"].records]
    keyed: list[tuple[str, Key, Record]] = [*rows]
    for table in draft.tables:
        keyed += [(table, row_key(table, row.values), row.record) for row in draft.rows(table)]
    keyed += [("scenarios", key, record) for key, record in scenario_rows]
    used: dict[tuple[str, Key], Counter[str]] = defaultdict(Counter)
    remarks = [
        Remark(INPUT_SHEETS[part], key, header, _jotting(cell.value))
        for part, key, record in keyed
        for header, cell in _headed(record.extras, used[part, key])
        if cell.value is not None
    ]
    sheets = [
        OwnSheet(
            s.name, tuple((r, c, _jotting(v)) for r, c, v in s.values() if (r, c) not in s.merged)
        )
        for s in own
        if s.rows
    ]
    loose = [
        (table.sheet, cell.address, _jotting(cell.value))
        for table in found.values()
        for cell in table.loose
        if cell.value is not None
    ]
    return (*remarks, *with_notes(sheets, loose))


def _headed(extras: list[tuple[str, Cell]], used: Counter[str]) -> Iterator[tuple[str, Cell]]:
    """Each cell under a header of its own, also where the sheet had none, or one twice."""
    for given, cell in extras:
        header = given or "Notes"
        used[header] += 1
        yield header if used[header] == 1 else f"{header} #{used[header]}", cell


def _jotting(value: Value) -> Jotting:
    if isinstance(value, ErrorValue | Uncalculated):
        return as_text(value)
    return float(value) if isinstance(value, float) else value


def with_notes(sheets: list[OwnSheet], notes: list[LooseNote]) -> list[OwnSheet]:
    """The sheets, with these notes added to the end of the one that lists them."""
    if not notes:
        return sheets
    kept = next((sheet.cells for sheet in sheets if sheet.name == KEPT), ())
    rows: list[tuple[Jotting, ...]] = [*notes] if kept else [_KEPT_HEADERS, *notes]
    start = max((row for row, _, _ in kept), default=0) + 1
    added = [(r, c, value) for r, row in enumerate(rows, start) for c, value in enumerate(row, 1)]
    return [sheet for sheet in sheets if sheet.name != KEPT] + [OwnSheet(KEPT, (*kept, *added))]
