"""What a cell's number format says about its number."""

import re
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import from_excel

from tcl_core.workbook.reading.cells import PERCENTAGE, Dressed, Value

_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


class _Meaning(NamedTuple):
    date: bool
    duration: bool
    digits: int
    unit: str


def formatted(number: float, code: str, epoch: datetime) -> Value:
    """A stored number as a date, or with the leading zeros or unit that its format shows."""
    meaning = _meaning(code)
    if meaning.date:
        try:
            return from_excel(number, epoch, meaning.duration)
        except (OverflowError, ValueError):
            return number
    return dressed(number, meaning.digits, meaning.unit)


def dressed(number: float, digits: int, unit: str) -> float:
    if not (digits or unit):
        return number
    value = Dressed(number)
    value.digits, value.unit = digits, unit
    return value


@lru_cache(maxsize=512)
def _meaning(code: str) -> _Meaning:
    positive = code.split(";")[0]
    bare = _LITERAL.sub("", positive).strip()
    unit = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive)).strip()
    unit = PERCENTAGE if "%" in bare else unit
    return _Meaning(
        date=is_date_format(bare),
        duration=is_timedelta_format(bare),
        digits=len(bare) if re.fullmatch("00+", bare) else 0,
        unit="" if bare.endswith(",") else unit,  # a last comma shows the number in thousands
    )
