"""Numbers that were typed as text: decimal commas, thousands separators, signs and units."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from tcl_core.workbook.checking.log import CellError, quoted

_NUMERAL = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^-+\d.,]{0,5}\.?? ?|[A-Za-z]{1,3}\. ?)(?P<late_sign>[-+]?) ?"
    r"(?P<digits>\d+(?:[.,]\d+|[ ']\d{3}(?!\d))*|[.,]\d+)(?P<exponent>[eE][-+]?\d{1,3})?"
    r"(?:[.,]-{1,2}|\.(?!\d))? ?(?P<after>[^-+\d.,][^\d]*(?:-1|(?<=m)[23])?|1/min)?"
)
_PLAIN = str.maketrans("−–‒’´٫٬", "---''.'")
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?(?: ?(?:h|hrs?|hours))?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,3}) ?(?:h|hrs?|hours?) ?([0-5]?\d) ?(?:m|mins?|minutes)?()")
_FEET_AND_INCHES = re.compile(
    r"(-?)(\d{1,5}) ?(?:['′]|ft\.?)[ -]{0,3}(\d\d?(?:\.\d+)?)(?: (\d\d?)/(2|4|8|16))? ?"
    r"(?:[\"”]|''|′′|in\.?)"
)
_RAISED_DIGIT = re.compile(r"\d[¹²³⁰⁴-⁹①-⑳]|^[¹²³⁰⁴-⁹①-⑳]")  # 25¹ has a footnote, and is not 251
_LONGEST = 60
_OTHER_MARK = {".": ",", ",": "."}


class Numeral(NamedTuple):
    """A number in text, taken apart. `readings` has its value under each decimal mark that fits."""

    readings: dict[str, float]
    unit: str

    @property
    def mark(self) -> str | None:
        """The decimal mark that this number gives away, if only one fits."""
        return next(iter(self.readings)) if len(self.readings) == 1 else None


def numeral(text: str) -> Numeral | None:
    """Take `text` apart, or return None if it is no number."""
    if _RAISED_DIGIT.search(text):
        return None
    text = " ".join(unicodedata.normalize("NFKC", text.translate(_PLAIN)).split()).lstrip("'")
    if length := _FEET_AND_INCHES.fullmatch(text):
        sign, feet, inches, above, below = length.groups()
        total = int(feet) + (float(inches) + int(above or 0) / int(below or 1)) / 12
        return Numeral(dict.fromkeys(_OTHER_MARK, -total if sign else total), "ft")
    text = re.sub(r"^(±|\+/?-) ?(?=0+([.,]0+)?( ?[^\W\d]+)?$)", "", text)  # the level ±0.00
    if bracketed := re.fullmatch(r"\((.*)\)", text):  # an accountant's negative
        text = "-" + bracketed[1]
    found = _NUMERAL.fullmatch(text) if len(text) <= _LONGEST else None
    if not found or (found["sign"] and found["late_sign"]):
        return None
    sign = "-" if "-" in (found["sign"], found["late_sign"]) else ""
    readings = {
        mark: float(sign + plain + (found["exponent"] or ""))
        for mark in _OTHER_MARK
        if (plain := _plain_digits(found["digits"], mark))
    }
    before, after = found["before"].strip(), (found["after"] or "").strip()
    # In "$5 USD" the second says no more than the first; in "$5 a day" and "$5k" it does.
    unit = after if before and len(after) == 3 and after.isupper() else f"{before} {after}".strip()
    return Numeral(readings, unit) if readings else None


def _plain_digits(digits: str, mark: str) -> str | None:
    """The digits as Python reads them if `mark` is the decimal mark, or None if it cannot be."""
    whole, _, fraction = digits.partition(mark)
    groups = re.split(r"[., ']", whole)
    if fraction and not fraction.isdecimal():
        return None
    if len(groups) > 1:
        sizes = "".join(str(min(len(group), 9)) for group in groups)
        one_separator = len(set(re.findall(r"\D", whole))) == 1
        in_threes_or_lakhs = re.fullmatch("[123]3+|[12]2+3", sizes)
        if not (one_separator and in_threes_or_lakhs and int(groups[0][0])):
            return None
    return f"{''.join(groups) or 0}.{fraction or 0}"


def clock_minutes(text: str) -> float | None:
    """The minutes of a duration such as 8:30, 0:01:30 or 8 h 30 min."""
    found = _CLOCK.fullmatch(text) or _HOURS_AND_MINUTES.fullmatch(text)
    return 60 * int(found[1]) + int(found[2]) + int(found[3] or 0) / 60 if found else None


class Notation:
    """Which decimal mark a workbook's text uses, learnt from the numbers that give it away."""

    def __init__(self, typed: bool = False) -> None:
        """What is `typed` into the planner itself has a decimal point."""
        self._typed = typed
        self._in_column: dict[Hashable, set[str]] = defaultdict(set)
        self._anywhere: set[str] = set()

    def learn(self, text: str, column: Hashable, large_sum: bool = False) -> None:
        """Note what `text` gives away. In a `large_sum` of money, $18,000 has no decimals."""
        if not (number := numeral(text)):
            return
        if number.mark:
            self._in_column[column].add(number.mark)
            self._anywhere.add(number.mark)
        elif large_sum and re.fullmatch(r"[A-Z]{0,2}[$£€¥₹] ?\d+,\d{3}\D*", text):
            self._in_column[column].add(".")
        elif large_sum and re.fullmatch(r"€\s?\d+\.\d{3}\D*|\d+\.\d{3}\s?€\D*", text):
            self._in_column[column].add(",")

    def value(self, text: str, number: Numeral, column: Hashable) -> float:
        values = set(number.readings.values())
        if len(values) == 1:
            return values.pop()
        marks = {"."} if self._typed and "." in text else self._in_column[column] or self._anywhere
        if len(marks) == 1:
            return number.readings[next(iter(marks))]
        small, large = sorted(values, key=abs)
        raise CellError(
            f"{quoted(text)} is ambiguous: it could mean {large:.15g} or {small:.15g}.",
            "Enter it as a number, not as text, and without a thousands separator.",
        )
