"""Which column of a sheet holds the tasks' names, which their dates, and so on."""

import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from tcl_core.programme_files.written_dates import readings_of
from tcl_core.workbook.reading.cells import Line

# Where a sheet has several headers for one thing, the earlier here is taken.
_HEADERS = {
    "name": "task name, activity name, name, activity description, task description, task, "
    "activity, description, title, vorgangsname, vorgang, nom de la tâche, nom, tâche, "
    "nombre de tarea, nombre, tarea, taaknaam, naam, taak",
    "start": "start, start date, starts, begin, begin date, early start, planned start, "
    "planned start date, scheduled start, from, anfang, beginn, début, comienzo, inicio, "
    "begindatum",
    "finish": "finish, finish date, end, end date, ends, early finish, planned finish, "
    "planned finish date, planned end, scheduled finish, to, until, ende, fin, einde, einddatum",
    "id": "unique id, uid, activity id, task code, task id, id, code, ref, no, nr",
    "group": "group, heading, wbs name, wbs path, summary name, task summary name, parent, "
    "phase, section, gruppe",
    "level": "outline level, gliederungsebene",
    "number": "outline number, wbs, wbs code, wbs id",
    "summary": "summary",
    "active": "active",
}
_SEARCHED = 50  # rows from the top


def _key(header: str) -> str:
    return "".join(re.findall(r"[^\W_]", re.sub(r"\(.*?\)", "", header[:100].casefold())))


_MEANINGS = {
    _key(header): (field, rank)
    for field, headers in _HEADERS.items()
    for rank, header in enumerate(headers.split(","))
}


class Columns(NamedTuple):
    of: dict[str, int]  # by the keys of _HEADERS
    first_row: int  # of the tasks


def headed_columns(lines: dict[int, Line]) -> Columns | None:
    for row, line in islice(lines.items(), _SEARCHED):
        if found := headers_in(line):
            return Columns(found, row + 1)
    return None


def headers_in(line: Line) -> dict[str, int]:
    """Empty unless the row heads a name, a start and a finish."""
    known = [(_MEANINGS[k], n) for n, cell in line.items() if (k := _key(cell.text)) in _MEANINGS]
    found = {field: column for (field, _), column in sorted(known, reverse=True)}
    return found if {"name", "start", "finish"} <= set(found) else {}


def plain_columns(lines: dict[int, Line]) -> Columns | None:
    """Without known headers: just two columns of dates, and the wordiest other as the names."""
    dated: dict[int, list[int]] = {}
    letters: Counter[int] = Counter()
    for row, line in islice(lines.items(), _SEARCHED):
        if len(dates := [column for column, cell in line.items() if readings_of(cell)]) > 1:
            dated[row] = dates
            others = {column: cell.text for column, cell in line.items() if column not in dates}
            letters.update({column: sum(map(str.isalpha, t)) for column, t in others.items()})
    columns = sorted({column for dates in dated.values() for column in dates})
    if len(columns) != 2 or not +letters:
        return None
    name = letters.most_common(1)[0][0]
    return Columns({"name": name, "start": columns[0], "finish": columns[1]}, min(dated))
