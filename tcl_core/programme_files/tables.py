"""A sheet or CSV with a row for each task."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from tcl_core.faults import Fault, InputError
from tcl_core.presentation.formatting import counted, listed
from tcl_core.programme_files.columns import (
    Columns,
    dates_passed_over,
    headed_columns,
    headers_in,
    plain_columns,
)
from tcl_core.programme_files.task_list import Entry, TaskList, left_out, lowest_level, task_list
from tcl_core.programme_files.written_dates import Readings, order_of, readings_of, spelt
from tcl_core.workbook.checking.limits import refusal
from tcl_core.workbook.checking.log import quoted
from tcl_core.workbook.reading.cells import Book, Cell, ErrorValue, Line, Sheet, Uncalculated

_ENDS = ("start", "finish")
_BLANK = Cell(None, "")
_YES, _NO = ("yes", "true", "1", "y", "ja", "oui"), ("no", "false", "0", "n", "nein", "non")
_MOST_FAULTS = 20
_MOST_COLUMNS = 500


class _Row(NamedTuple):
    cells: dict[str, Cell]  # by what the column holds; blanks are left out
    indent: int

    def text(self, field: str) -> str:
        return self.cells.get(field, _BLANK).text


def csv_sheet(text: str) -> Sheet:
    """Split at the separator that makes a table of tasks of its first rows."""
    trials = {mark: _split(text, mark, 60).lines() for mark in "\t;,|"}
    fitting = (m for find in (headed_columns, plain_columns) for m in trials if find(trials[m]))
    if (mark := next(fitting, None)) is None:
        raise _no_table()
    return _split(text, mark)


def read_table(sheets: Sequence[Sheet], order: str | None) -> TaskList:
    """The first sheet that has the headers or, failing that, the look of a list of tasks."""
    filled = [(sheet, sheet.lines()) for sheet in sheets]
    for find in (headed_columns, plain_columns):
        if found := [(s, lines, columns) for s, lines in filled if (columns := find(lines))]:
            break
    else:
        raise _no_table()
    sheet, lines, columns = found[0]
    notes = dates_passed_over(lines, columns)
    if others := [other.name for other, _, _ in found[1:]]:
        notes.append(f"The sheet {sheet.name} is read, and not {listed(others, 5)}.")
    if find is plain_columns:
        name, start, finish = (get_column_letter(columns.of[f]) for f in ("name", *_ENDS))
        notes.append(f"Column {name} is read as the name, {start} as start and {finish} as finish.")
    rows = list(_rows(sheet, lines, columns))
    dates = _dates(sheet.name, rows, order, notes)
    listing = task_list(_entries(rows, dates, notes), notes)
    header = lines.get(columns.first_row - 1, {}).get(columns.of.get("id", 0), _BLANK).text
    coded = any(re.search(r"[^\d.]", row.text("id")) for row in rows)
    return replace(listing, lasting_ids=coded or bool(re.match("(?i)unique|uid", header)))


def _no_table() -> InputError:
    return refusal(
        "The file is no Primavera or MS Project export, and has no table of tasks.",
        "In a sheet or CSV, head three columns Name, Start and Finish.",
    )


def _split(text: str, mark: str, most: int | None = None) -> Sheet:
    book = Book()
    book.add_sheet("")
    rows = csv.reader(io.StringIO(text[:200_000] if most else text, newline=""), delimiter=mark)
    try:
        for row, cells in enumerate(islice(rows, most), 1):
            for column, cell in enumerate(cells[:_MOST_COLUMNS], 1):
                book.put(row, column, cell)
    except (csv.Error, ValueError) as error:
        if most is None:
            cause = f"The CSV file cannot be read at line {rows.line_num:,}."
            raise refusal(cause, "Look above it for a quotation mark left open.") from error
    return book.sheets[0]


def _rows(sheet: Sheet, lines: dict[int, Line], columns: Columns) -> Iterator[_Row]:
    for number, line in lines.items():
        cells = {f: line[c] for f, c in columns.of.items() if c in line and not line[c].repeated}
        again = not re.search(r"\d", cells.get("start", _BLANK).text) and headers_in(line)
        if number < columns.first_row or again:
            continue
        typed = [sheet.rows[number].get(columns.of.get(field, 0)) for field in ("id", "name")]
        indent = sum(len(text) - len(text.lstrip()) for text in typed if isinstance(text, str))
        if "name" in cells:
            yield _Row(cells, indent)
        elif "id" in cells and re.search(r"[^\W\d]{2}\s|^\D+$", cells["id"].text):
            # A table copied from P6 has its headings in the column of ids.
            yield _Row({"name": cells["id"], "summary": Cell("yes", "")}, indent)


def _dates(sheet: str, rows: list[_Row], order: str | None, notes: list[str]) -> dict[Cell, date]:
    cells = [row.cells[end] for row in rows for end in _ENDS if end in row.cells]
    read: list[tuple[Cell, Readings]] = [(cell, readings_of(cell)) for cell in cells]
    faults = [
        Fault(sheet, cell.address, f"{quoted(cell.text)} is no date.", _remedy(cell, order))
        for cell, readings in read
        if (order not in readings if order else not readings) and _meant_as_date(cell)
    ]
    if faults:
        raise InputError(faults[:_MOST_FAULTS])
    order = order or order_of(sheet, read)
    dates = {cell: readings[order] for cell, readings in read if order in readings}
    if turns := [cell for cell, r in read if order in r and len(r) < 3]:
        notes.append(f"Dates are read {order}: {turns[0].text} is {spelt(dates[turns[0]])}.")
        stored = [day for cell, day in dates.items() if isinstance(cell.value, date)]
        if stored and all(day.day <= 12 for day in stored):
            notes.append(
                "Some dates are text and others are not. The spreadsheet program may have "
                "swapped day and month in those others: check them against the programme."
            )
    faults = [
        Fault(sheet, finish.address, f"{quoted(row.text('name'))} finishes before it starts.",
              "Change one of the two dates.")
        for row in rows
        for start, finish in [[row.cells.get(end, _BLANK) for end in _ENDS]]
        if start in dates and finish in dates and dates[finish] < dates[start]
    ]  # fmt: skip
    if faults:
        raise InputError(faults[:_MOST_FAULTS])
    return dates


def _meant_as_date(cell: Cell) -> bool:
    """As against a word such as TBC."""
    return isinstance(cell.value, ErrorValue | Uncalculated) or bool(re.search(r"[\d#]", cell.text))


def _remedy(cell: Cell, order: str | None) -> str:
    if isinstance(cell.value, ErrorValue | Uncalculated):
        return "Mend its formula and save the workbook, or type the date."
    if re.fullmatch(r"\d{5}(\.\d+)?", cell.text):
        return "Format the cell as a date."
    return f"Write it {f'{order}, or ' if order else ''}as in 2027-03-01."


def _entries(rows: list[_Row], dates: dict[Cell, date], notes: list[str]) -> list[Entry]:
    levels = _levels(rows)
    # In a flat list, a row without dates is a heading.
    flat = len(set(levels)) < 2 and not any("group" in row.cells for row in rows)
    outline, inactive, one_day = [], [], []
    for row, level in zip(rows, levels, strict=True):
        given = [row.cells[end] for end in _ENDS if end in row.cells]
        start, finish = (dates.get(given[0]), dates.get(given[-1])) if given else (None, None)
        name, summary = row.text("name"), row.text("summary").casefold() in _YES
        if row.text("active").casefold() in _NO and not summary:
            inactive.append(name)
            name = ""
        one_day += [name] if name and start and len(given) == 1 else []
        summary = summary or (flat and not given)
        group = row.text("group") or ("" if len(row.cells) < 3 else _code_as_group(row))
        entry = Entry(row.text("id"), name, tuple(group.split(" > ")), start, finish)
        outline.append((int(not summary) if flat else level, summary, entry))
    notes += left_out(inactive, "marked inactive")
    if one_day:
        tasks = counted(len(one_day), "task")
        notes.append(f"Taken as one day, {tasks} with only one date: {listed(one_day, 5)}.")
    if flat and (undated := [e.name for _, summary, e in outline if summary and not e.start]):
        notes.append(f"Rows without dates are read as headings: {listed(undated, 5)}.")
    return list(lowest_level(outline))


def _code_as_group(row: _Row) -> str:
    """A WBS column that holds more than an outline number names the task's group."""
    return "" if re.fullmatch(r"[\d.]*", row.text("number")) else row.text("number")


def _levels(rows: list[_Row]) -> list[int]:
    if all(row.text("level").isdecimal() for row in rows):
        return [int(row.text("level")[:4]) for row in rows]
    numbers = [row.text("number").rstrip(".") for row in rows]
    if all(numbers) and len(known := set(numbers)) == len(numbers):
        parts = [number.split(".")[:50] for number in numbers]
        return [sum(".".join(p[:n]) in known for n in range(1, len(p))) for p in parts]
    return [row.indent // 2 for row in rows]  # one stray space is no indent
