"""Which column of a sheet holds the tasks' names, which their dates, and so on."""

import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from tcl_core.presentation.formatting import listed
from tcl_core.programme_files.written_dates import readings_of
from tcl_core.workbook.reading.cells import Line

# Where a sheet has several headers for one thing, the earlier here is taken.
_HEADERS = {
    "name": "task name, activity name, name, activity description, task description, task, "
    "activity, description, title, vorgangsname, vorgang, nom de la tâche, nom, tâche, "
    "nombre de tarea, nombre, tarea, taaknaam, naam, taak, nome attività, nome da tarefa, "
    "nome, nazwa zadania, название задачи, 任务名称, aktivitet, bezeichnung",
    "start": "start, start date, starts, begin, begin date, early start, planned start, "
    "planned start date, scheduled start, from, anfang, beginn, début, comienzo, inicio, "
    "begindatum, startdatum, von, inizio, início, rozpoczęcie, начало, 开始时间",
    "finish": "finish, finish date, end, end date, ends, early finish, planned finish, "
    "planned finish date, planned end, scheduled finish, to, until, ende, fin, einde, einddatum, "
    "enddatum, bis, fine, término, zakończenie, окончание, 完成时间, slut",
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
    # Of "Start (baseline)" and "Start (current)", the second counts.
    known.sort(key=lambda one: ("baseline" in line[one[1]].text.casefold(), one), reverse=True)
    found = {field: column for (field, _), column in known}
    return found if {"name", "start", "finish"} <= set(found) else {}


def plain_columns(lines: dict[int, Line]) -> Columns | None:
    """Without known headers: just two columns of dates, and the wordiest on their left as names."""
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
    # A few letters a row are a code, and no name.
    name = max(letters, key=lambda c: (c < columns[0] and letters[c] > 3 * len(dated), letters[c]))
    return Columns({"name": name, "start": columns[0], "finish": columns[1]}, min(dated))


def dates_passed_over(lines: dict[int, Line], columns: Columns) -> list[str]:
    """A note, where the columns that are read are not plainly the current dates."""
    header = lines.get(columns.first_row - 1, {})
    read = [header[c].text for end in ("start", "finish") if (c := columns.of[end]) in header]
    if len(read) < 2 or read[0].casefold() == "start":
        return []
    rows = [line for row, line in lines.items() if row >= columns.first_row][:_SEARCHED]
    others = [
        cell.text
        for column, cell in header.items()
        if column not in columns.of.values()
        and any(readings_of(line[column]) for line in rows if column in line)
    ]
    return [f"Dates are from {listed(read, 2)}, not from {listed(others, 4)}."] if others else []
