"""What a cell's number format says about its number."""

import re
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import from_excel

from tcl_core.workbook.reading.cells import PERCENTAGE, Dressed, Value
from tcl_core.workbook.reading.numerals import numeral

_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
# What a format shows beside its digits: quoted, escaped, as a currency in brackets, or just so.
_SHOWN = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|[Ee][-+]|[?#0]/[?#\d]+|([^\d#?.,@+()-])'
)
_NUMBER_SHOWN = re.compile(r"(\D*)(\d(?:[\d.,'’]|\s(?=\d))*)(?:E[-+]\d+)?(.*)")


class _Meaning(NamedTuple):
    date: bool
    duration: bool
    digits: int
    unit: str
    divisor: float


def formatted(number: float, code: str, epoch: datetime) -> Value:
    """A stored number as a date, or with the leading zeros or unit that its format shows."""
    meaning = _meaning(code)
    if meaning.date:
        try:
            return from_excel(number, epoch, meaning.duration)
        except (OverflowError, ValueError):
            return number
    return dressed(number, meaning.digits, meaning.unit, meaning.divisor)


def shown_as(number: float, shown: str) -> float:
    """The same, for a file that keeps the text that each cell shows."""
    found = _NUMBER_SHOWN.fullmatch(shown)
    if not found or re.match(r"/\d", found[3]):  # a fraction
        return number
    unit = f"{found[1]} {found[3]}".strip(" \xa0-−+()")
    seen = numeral(found[2].rstrip(".,"))
    half = {m: 0.5001 / 10 ** len(found[2].partition(m)[2]) for m in ".,"}
    divisors = (
        divisor
        for divisor in ((1, 1e3, 1e6) if seen and "E" not in shown[found.end(2) :][:1] else ())
        for mark, value in (seen.readings.items() if seen else ())
        if abs(abs(number) / divisor - value) <= half[mark]
    )
    digits = len(shown) if re.fullmatch(r"0\d+", shown) else 0
    return dressed(number, digits, unit, next(divisors, 1))


def dressed(number: float, digits: int, unit: str, divisor: float = 1) -> float:
    if not (digits or unit or divisor > 1):
        return number
    value = Dressed(number)
    value.digits, value.unit, value.divisor = digits, unit, divisor
    return value


@lru_cache(maxsize=512)
def _meaning(code: str) -> _Meaning:
    positive = code.split(";")[0]
    bare = _LITERAL.sub("", positive).strip()
    unit = "".join(map("".join, _SHOWN.findall(positive))).strip(" -+()")
    commas = re.search(r"[0#?](,+)(?![,0#?])", bare)  # each last comma divides by a thousand
    unit = PERCENTAGE if "%" in bare else unit
    return _Meaning(
        date=is_date_format(bare),
        duration=is_timedelta_format(bare),
        digits=len(bare) if re.fullmatch("00+", bare) else 0,
        unit=unit,
        divisor=1000.0 ** min(len(commas[1]), 4) if commas else 1,
    )
