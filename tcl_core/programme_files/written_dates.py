"""Dates written as text. One order of day and month must fit the whole file."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime

from tcl_core.faults import Fault, InputError
from tcl_core.workbook.checking.log import quoted
from tcl_core.workbook.reading.cells import Cell

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = DATE_ORDERS = ("day-first", "month-first", "year-first")
Readings = dict[str, date]  # by order

# How each month's name begins in English, German, Dutch, French, Spanish, Italian and Portuguese.
_MONTHS = (
    *("jan ene gen", "feb fev", "mar mrz mrt maa", "apr avr abr", "may mai mei mag"),
    *("jun juin giu", "jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov"),
    "dec dez dic",
)
_MONTH_OF = {stem: month for month, stems in enumerate(_MONTHS, 1) for stem in stems.split()}
_TIME = re.compile(r"(?<![\d:])t?\d{1,2}:\d\d.*")
_FILLER = re.compile(r"(?<=\d)(st|nd|rd|th)\b|\b(de|of)\b")
_YEARS = range(1970, 2200)


class AmbiguousDates(InputError):
    """Only the user can say which order is meant. `choices` shows one cell in each."""

    def __init__(self, sheet: str, cell: Cell, readings: Readings) -> None:
        self.choices = {order: spelt(day) for order, day in readings.items()}
        cause = f"{quoted(cell.text)} could be {' or '.join(self.choices.values())}."
        remedy = f"Give --dates {' or '.join(readings)}, or write the dates as 2027-03-01."
        self.written = cell.text
        super().__init__([Fault(sheet, cell.address, cause, remedy)])


def spelt(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def readings_of(cell: Cell) -> Readings:
    """The date that a cell gives in each order that fits it. None fits what is no date."""
    if isinstance(cell.value, date):
        day = cell.value.date() if isinstance(cell.value, datetime) else cell.value
        return dict.fromkeys(DATE_ORDERS, day) if day.year in _YEARS else {}
    if len(cell.text) > 60:
        return {}
    text = unicodedata.normalize("NFKD", cell.text.casefold())
    text = _FILLER.sub(" ", _TIME.sub("", re.sub("[\u0300-\u036f]", "", text)))
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        text = "-".join(compact.groups())
    # Words around the date are weekdays, or P6's mark of an actual date.
    parts = re.findall(r"\d+|[a-z]+", text)
    numbers = [part for part in parts if part.isdecimal()]
    named = [month for part in parts if (month := _month(part))]
    if len(numbers) == 2 and named:
        first, last = numbers
        day_and_year = (last, first) if len(first) == 4 else (first, last)
        found = _date(day_and_year[1], str(named[-1]), day_and_year[0])
        return dict.fromkeys(DATE_ORDERS, found) if found else {}
    if len(numbers) != 3:
        return {}
    a, b, c = numbers
    if len(a) == 4:
        return dict.fromkeys(DATE_ORDERS, found) if (found := _date(a, b, c)) else {}
    days = (_date(c, b, a), _date(c, a, b), _date(a, b, c))
    return {order: day for order, day in zip(DATE_ORDERS, days, strict=True) if day}


def order_of(sheet: str, cells: Iterable[tuple[Cell, Readings]]) -> str:
    """The one order that fits every cell. Raises `AmbiguousDates` if several do, and differ."""
    telling = [(c, r) for c, r in cells if r and (len(r) < 3 or len(set(r.values())) > 1)]
    orders, witness = list(DATE_ORDERS), None
    for cell, readings in telling:
        left = [order for order in orders if order in readings]
        if not left and witness:
            cause = f"{quoted(cell.text)} has day and month in another order than"
            cause += f" {quoted(witness.text)} in {witness.address}."
            raise InputError([Fault(sheet, cell.address, cause, "Write all dates one way.")])
        orders, witness = left, cell if left != orders else witness

    def span(order: str) -> int:
        days = [readings[order].toordinal() for _, readings in telling]
        return max(days, default=0) - min(days, default=0)

    # 15/03/27 is not in 2015 if reading days as years only scatters the job.
    if YEAR_FIRST in orders and span(YEAR_FIRST) > min(map(span, orders)):
        orders.remove(YEAR_FIRST)
    for cell, readings in telling:
        if len({readings[order] for order in orders}) > 1:
            raise AmbiguousDates(sheet, cell, {order: readings[order] for order in orders})
    return orders[0]


def _month(word: str) -> int | None:
    return _MONTH_OF.get(word[:4]) or _MONTH_OF.get(word[:3])


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    full = int(year) + 2000 * (len(year) == 2)
    try:
        return date(full, int(month), int(day)) if full in _YEARS else None
    except ValueError:
        return None
