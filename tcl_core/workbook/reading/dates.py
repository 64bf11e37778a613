"""Dates and week numbers, as they stand in a cell."""

import re
from contextlib import suppress
from datetime import date, datetime

from tcl_core.inputs import Input, When
from tcl_core.workbook.checking.log import CellError, quoted
from tcl_core.workbook.reading.cells import Cell

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEK = re.compile(r"(?:w|wk|week)?\.? ?(\d{1,9})(?:[.,]0+)?")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME_OF_DAY = re.compile(r"[ t]\d{1,2}:\d\d(:\d\d)?( ?[ap]m)?$")
_YEARS = range(1990, 2200)  # a small number in a cell that is formatted as a date gives 1900
_DAY_NUMBERS = range(32_000, 110_000)  # how a spreadsheet stores those years
_WRITE_IT = "Type it with the year first, as in 2027-03-01."


def date_in(cell: Cell) -> date | None:
    """None if the cell holds nothing like a date. Day and month are never guessed."""
    value = cell.value
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) else value
        if day.year not in _YEARS:
            remedy = "If a number is meant, format the cell as Number and type it again."
            raise CellError(f"The cell holds the date {day}.", remedy)
        return day
    if not isinstance(value, str):
        return None
    text = _TIME_OF_DAY.sub("", _WEEKDAY.sub("", value.casefold()))
    parts = re.split(r"[\s,./-]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text).strip(". "))
    if len(parts) != 3 or (readings := _readings(parts)) is None:
        return None
    if len(readings) > 1:
        first, second = (f"{day.day} {day:%B %Y}" for day in sorted(readings)[:2])
        raise CellError(
            f"{quoted(value)} is ambiguous: it could be {first} or {second}.", _WRITE_IT
        )
    if not readings:
        raise CellError(f"{quoted(value)} is no date that the planner can use.", _WRITE_IT)
    return readings.pop()


def when_in(cell: Cell, column: Input) -> When | float:
    """A date or, where the column takes one, a week number."""
    if day := date_in(cell):
        return day
    number = isinstance(cell.value, int | float) and not isinstance(cell.value, bool)
    week = _WEEK.fullmatch(cell.text.casefold())
    if week and int(week[1]) in _DAY_NUMBERS:
        cause = f"{column.label} is {cell.text}, which looks like a date shown as a number."
        raise CellError(cause, "Format the cell as a date.")
    if column.kind == "week" and (week or number):
        return int(week[1]) if week else float(cell.text)
    wanted = "a week number or a date" if column.kind == "week" else "a date"
    raise CellError(f"{quoted(cell.text)} is not {wanted}.", f"Type {wanted}, such as 2027-03-01.")


def _readings(parts: list[str]) -> set[date] | None:
    named = [_month(part) for part in parts]
    if not all(
        (part.isdecimal() and len(part) <= 4) or n for part, n in zip(parts, named, strict=True)
    ):
        return None
    a, b, c = (month or int(part) for part, month in zip(parts, named, strict=True))
    orders = [(a, b, c, 1)] if len(parts[0]) == 4 and not named[0] else [(c, b, a, 1), (c, a, b, 0)]
    if all(len(part) == 2 for part in parts):
        orders.append((a, b, c, 1))
    readings = set()
    for year, month, day, month_at in orders:
        year += 2000 * (year < 100)
        if year in _YEARS and not any(n for at, n in enumerate(named) if at != month_at):
            with suppress(ValueError):
                readings.add(date(year, month, day))
    return readings


def _month(word: str) -> int:
    return next(
        (n for n, name in enumerate(_MONTHS, 1) if len(word) > 2 and name.startswith(word)), 0
    )
