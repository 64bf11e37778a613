"""Edits of a table that are not applied yet, and how they follow a site that changes under them."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from tcl_core.inputs import inputs_of
from tcl_core.site import TABLES, Site
from tcl_core.workbook.editing import table_frame
from tcl_core.workbook.reading.layouts.settings import SETTING

SHEETS = {"settings": "Settings"} | {name: table.sheet for name, table in TABLES.items()}

Row = dict[str, str | float | bool | None]  # by header
Rows = list[Row]


@dataclass(frozen=True)
class TableEdit:
    """A table as it was when the edits were made, and with them."""

    before: Rows
    after: Rows

    def made_to(self, rows: Rows, table: str) -> Rows:
        """The same edits, cell by cell, in a table that may have changed since.

        Where both changed a cell the edit wins, and an edited row stays even if it was deleted.
        """
        if rows == self.before:
            return self.after
        origins = _pairs(self.after, self.before, table)
        successors = _pairs(self.before, rows, table)
        merged = []
        for place, row in enumerate(self.after):
            if place not in origins:
                merged.append(row)
                continue
            was = self.before[origins[place]]
            typed = {header: value for header, value in row.items() if value != was.get(header)}
            if origins[place] in successors:
                merged.append(rows[successors[origins[place]]] | typed)
            elif typed:
                merged.append(row)
        known = set(successors.values())
        return merged + [r for n, r in enumerate(rows) if n not in known and r not in merged]


def rows_in(frame: pd.DataFrame) -> Rows:
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def rows_of(site: Site, table: str) -> Rows:
    return rows_in(table_frame(site, table))


def frame_of(site: Site, table: str, rows: Rows) -> pd.DataFrame:
    """`rows`, with the columns and types that the editor needs."""
    types = table_frame(site, table).dtypes
    cells = [[row.get(header) for header in types.index] for row in rows]
    return pd.DataFrame(cells, columns=types.index, dtype=object).astype(types)


def announcement(tables: Iterable[str]) -> str:
    *others, last = (SHEETS[table] for table in tables)
    return f"Edits to {', '.join(others)}{' and ' * bool(others)}{last} are not applied yet."


def _pairs(first: Rows, second: Rows, table: str) -> dict[int, int]:
    """The place in `second` of each row of `first` that is still there.

    A row is known by all its cells, else by its name, else, if renamed, by the rest.
    """
    if not (first and second):
        return {}
    headers = [header for header in first[0] if header in second[0]]
    key = _key_headers(table)
    pairs: dict[int, int] = {}
    for telling in (headers, key, [header for header in headers if header not in key]):
        taken = set(pairs.values())
        free: dict[object, deque[int]] = defaultdict(deque)
        for place, row in enumerate(second):
            if place not in taken:
                free[_cells(row, telling)].append(place)
        for place, row in enumerate(first):
            if place not in pairs and (alike := free[_cells(row, telling)]):
                pairs[place] = alike.popleft()
    return pairs


def _key_headers(table: str) -> list[str]:
    if table == "settings":
        return [SETTING]
    columns = inputs_of(TABLES[table].row_type)
    return [columns[name].header for name in TABLES[table].key]


def _cells(row: Row, headers: Sequence[str]) -> tuple[object, ...]:
    return tuple(row.get(header) for header in headers)
