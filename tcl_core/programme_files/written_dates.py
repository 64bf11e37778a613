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

# In the main languages of planning programs, without accents. A word may be the start of one.
_MONTHS = (
    "january januar januari janvier enero gennaio janeiro stycznia ocak января",
    "february februar februari fevrier febrero febbraio fevereiro lutego subat февраля",
    "march marz mrz maart mrt mars marts marzo marco marca марта",
    "april avril abril aprile kwietnia nisan апреля",
    "may mai mei maja mayo maggio maio mayıs мая маи",
    "june juni juin junio giugno junho czerwca haziran июня",
    "july juli juillet julio luglio julho lipca temmuz июля",
    "augustus augusti aout agosto sierpnia agustos августа",
    "september septembre septiembre settembre setembro wrzesnia eylul сентября",
    "october oktober octobre octubre ottobre outubro pazdziernika ekim октября",
    "november novembre noviembre novembro listopada kasım ноября",
    "december dezember desember decembre diciembre dicembre dezembro grudnia aralık декабря",
)
_MONTH_OF = {
    name[:end]: month
    for month, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for end in range(3, len(name) + 1)
    if name[:end] != "jui"
}
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_TIME = re.compile(
    r"(?<![\d:])t?\d\d?([:h]\d\d[\d:.]*( ?(gmt|utc)?[+-][\d:]+$)?| ?[ap]m\b)"
    r"|(?:(?<=[./-]\d\d)|(?<=\d{4})) \d\d?\.\d\d(\.\d\d)?$"
)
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
    text = _FILLER.sub(" ", _TIME.sub("", re.sub("[\u0300-\u036fь]", "", text)))
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text.strip()):
        text = "-".join(compact.groups())
    # Words around the date are weekdays, or P6's mark of an actual date.
    parts = re.findall(r"\d+|[^\W\d_]+", text)
    days = () if re.search(r"-w\d", text) else _in_each_order(parts)
    readings = {order: day for order, day in zip(DATE_ORDERS, days, strict=False) if day}
    on_weekday = {o: day for o, day in readings.items() if _WEEKDAYS[day.weekday()] == parts[0][:3]}
    return on_weekday or readings


def _in_each_order(parts: list[str]) -> tuple[date | None, ...]:
    places = [at for at, part in enumerate(parts) if part.isdecimal()]
    numbers = [parts[at] for at in places]
    if len(numbers) == 3:
        a, b, c = numbers
        year_first = _date(a, b, c)
        return (year_first,) * 3 if len(a) == 4 else (_date(c, b, a), _date(c, a, b), year_first)
    # "mar" is also a Tuesday, which stands first or last.
    named = [at for at, part in enumerate(parts[: max(places, default=0)]) if part in _MONTH_OF]
    if len(numbers) != 2 or not named:
        return ()
    (first, last), month = numbers, str(_MONTH_OF[parts[named[-1]]])
    usual, turned = _date(last, month, first), _date(first, month, last)
    if len(first) == 4:
        return (turned,) * 3
    return usual, usual, turned if turned and named[-1] > places[0] else usual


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

    # 15/03/27 is not in 2015 if reading days as years only scatters the job. Nor is 15-Mar-27,
    # unless that draws the job together.
    by_name = all(readings.get(DAY_FIRST) == readings.get(MONTH_FIRST) for _, readings in telling)
    if YEAR_FIRST in orders[1:] and span(YEAR_FIRST) + by_name > min(map(span, orders[:-1])):
        orders.remove(YEAR_FIRST)
    for cell, readings in telling:
        days = [readings[order] for order in orders]
        if len(set(days)) > 1:
            raise AmbiguousDates(sheet, cell, {orders[days.index(day)]: day for day in days})
    return orders[0]


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    full = int(year) if len(year) == 4 else _YEARS[0] + (int(year) - _YEARS[0]) % 100
    try:
        return date(full, int(month), int(day)) if full in _YEARS else None
    except ValueError:
        return None
