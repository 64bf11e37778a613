"""The units that people write, and their factors to metres, tonnes and minutes."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from tcl_core.inputs import Input
from tcl_core.rows import MATERIAL_UNITS
from tcl_core.weeks import WEEKS_A_MONTH
from tcl_core.workbook.checking.log import CellError, quoted

_SPELLINGS = {
    "m": "meter meters metre metres lm",
    "mm": "millimeter millimeters millimetre millimetres",
    "cm": "centimeter centimeters centimetre centimetres",
    "km": "",
    "ft": "foot feet ' ′ ’",
    "yd": "yards",
    "t": "te mt tonne tonnes metricton metrictons metrictonnes ton tons",
    "kg": "kgs kilo kilos kilogram kilograms",
    "lb": "lbs pound pounds",
    "min": "mins minute minutes",
    "s": "sec secs second seconds",
    "h": "hr hrs hour hours",
    "day": "d days workday workdays workingday workingdays wd",
    "week": "weeks wk wks",
    "month": "months mo mth mths",
    "/h": "hourly ph",
    "/day": "daily",
    "/week": "weekly pw",
    "/month": "monthly pcm",
    "m2": "sqm squaremetre squaremetres squaremeter squaremeters",
    "m3": "cum cbm cubicmetre cubicmetres cubicmeter cubicmeters",
    "piece": "pieces pc pcs each ea no nr number item items",
    "rad": "radian radians",
    "deg": "degree degrees °",
    "rev": "r u revs revolution revolutions tr",
    "rev/min": "rpm min-1 1/min",
    "ft/min": "fpm",
    "m/min": "mpm",
    "t/day": "tpd",
    "trip": "trips lift",
    "%": "percent",
}
_CANONICAL = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
_LENGTH = {"m": 1.0, "mm": 0.001, "cm": 0.01, "km": 1000.0, "ft": 0.3048, "yd": 0.9144}
_MASS = {"t": 1.0, "kg": 0.001, "lb": 0.00045359237}
_TIME = {"min": 1.0, "s": 1 / 60, "h": 60.0}
_ANGLE = {"rad": 1.0, "deg": math.pi / 180, "rev": 2 * math.pi}


def _per(amounts: dict[str, float], periods: dict[str, float]) -> dict[str, float]:
    return {f"{a}/{p}": size / span for a, size in amounts.items() for p, span in periods.items()}


class Periods(NamedTuple):
    """What turns one rate into another. The defaults only serve to check a header."""

    minutes_a_day: float = 480
    days_a_week: float = 5

    @property
    def workdays(self) -> dict[str, float]:
        short = {period: minutes / self.minutes_a_day for period, minutes in _TIME.items()}
        week = self.days_a_week
        return short | {"day": 1.0, "week": week, "month": week * WEEKS_A_MONTH}


@lru_cache(maxsize=64)
def _factors(periods: Periods) -> dict[str, dict[str, float]]:
    days = periods.workdays
    minutes = {period: span * periods.minutes_a_day for period, span in days.items()} | _TIME
    return _FACTORS | {
        "t/day": _MASS | _per(_MASS, days) | _per({"": 1.0}, days),
        "workdays": {period: days[period] for period in ("day", "week", "month")},
        "money/min": _per({"": 1.0}, minutes),
        "money/day": _per({"": 1.0}, days),
    }


_FACTORS = {
    "m": _LENGTH,
    "t": _MASS,
    "m2": {"m2": 1.0},
    "m3": {"m3": 1.0},
    "piece": {"piece": 1.0},
    "min": _TIME,
    "min/day": _TIME | _per(_TIME, {"day": 1.0}),
    "m/min": _per(_LENGTH, _TIME),
    "rad/min": _per(_ANGLE, _TIME),
    "weeks": {"week": 1.0},
    "%": {"%": 1.0},
    "ratio": {"%": 0.01, "x": 1.0, "×": 1.0, "0-1": 1.0, "0to1": 1.0, "factor": 1.0},
    "count": dict.fromkeys(["piece", "count", "units", "cranes", "x"], 1.0),
    "money": {},
    "money/trip": {"/trip": 1.0},
}
_ADVICE = {
    "m": "m or ft",
    "t": "t, kg or lb",
    "m2": "m2",
    "m3": "m3",
    "piece": "pieces",
    "weeks": "weeks",
    "t/day": "t, kg or lb a day",
    "min": "min, s or h",
    "min/day": "min or h",
    "m/min": "m/min, m/s or ft/min",
    "rad/min": "rad/min, rpm or deg/s",
    "workdays": "workdays or weeks",
    "money/min": "your currency for each minute",
    "money/day": "your currency for each hour, day, week or month",
    "money": "whole units of your currency",
}
_EVERY_UNIT = {u for factors in _factors(Periods()).values() for u in factors if u[0] != "/"}
_EVERY_UNIT |= {"m3/day", "cy", "kn", "kip", "kips", "in"}  # known, so as to be refused
_DATUM = r" (aod|asl|amsl|above .*)$"  # what a level is measured from
_SAYS_NOTHING = ("", "-", "optional", "required", "currency", "money")
_CODES = (
    "usd eur gbp chf jpy cny rmb inr aud cad nzd sgd hkd sek nok dkk isk pln czk huf ron bgn try "
    "rub uah aed sar qar kwd omr bhd egp zar ngn kes brl mxn ars clp cop pen krw twd thb myr idr "
    "php vnd pkr bdt lkr ils irr mad euro euros dollar dollars kr zł kč fr rs rm rp 元 円 руб"
)
_CURRENCY_WORDS = frozenset(_CODES.split())


@lru_cache(maxsize=1024)
def canonical(text: str) -> str:
    """One spelling for a unit: "Metres per minute" becomes "m/min"."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-")
    text = re.sub(
        r"\bper\b|\ban?(?= (day|week|month|hour))", "/", re.sub(r"^in\s", "", text.strip(" ()[]"))
    )
    text = re.sub(r"[\s.^]", "", re.sub(_DATUM, "", text))
    return _CANONICAL.get(text) or "/".join(_CANONICAL.get(part, part) for part in text.split("/"))


def is_currency(text: str) -> bool:
    """Whether `text` is a currency's sign or code: $, US$, €, CHF. Thousands, as in k€, are not."""
    text = text.casefold().strip(" .")
    if text and unicodedata.category(text[-1]) == "Sc":
        return text[:-1] in ("", "us", "a", "au", "c", "ca", "nz", "hk", "s", "r", "nt", "mx")
    return text in _CURRENCY_WORDS


def is_unit(text: str) -> bool:
    return canonical(text) in _EVERY_UNIT or is_currency(canonical(text).partition("/")[0])


def dimension(column: Input) -> str:
    """What a number column measures. Some labels name their unit without brackets."""
    if column.money:
        label = column.label.lower().replace("daily", "per day")
        period = re.search("per (min|day|trip)", label)
        return f"money/{period[1]}" if period else "money"
    if column.name == "working_minutes":
        return "min/day"
    if column.name == "max_per_day":
        return "t/day"
    return column.unit or ("count" if column.kind == "whole" else "ratio")


def factor(unit: str, column: Input, currency: str = "", periods: Periods | None = None) -> float:
    """What a number in `unit` is multiplied by. `currency` is the site's own, whatever it is."""
    name, measure, factors = canonical(unit), dimension(column), _factors(periods or Periods())
    # Until a row's material is known, any material's unit may stand in the header.
    counted = [column.material_unit] if column.material_unit else MATERIAL_UNITS
    if column.in_units == "amount":
        measure = next((own for own in counted if name in factors[own]), counted[0])
        name = "" if name in ("unit", "units") else name
    elif column.in_units == "each" and name.rpartition("/")[2] in (*counted, "unit"):
        name = name.rpartition("/")[0] if "/" in name else name
    if column.money:
        amount, slash, period = name.partition("/")
        if amount in (*_SAYS_NOTHING, canonical(currency)) or is_currency(amount):
            name = slash + period
    elif name.endswith("/trip") and measure in ("t", "min"):
        name = name.removesuffix("/trip")
    if name in _SAYS_NOTHING:
        return 1.0
    if name in factors[measure]:
        return factors[measure][name]
    remedy = f"Give it in {_ADVICE[measure]}." if measure in _ADVICE else "Give a plain number."
    if column.material_unit:
        remedy = f"Its material is counted in {column.material_unit}: see Unit on Materials."
    raise CellError(f"{quoted(unit)} is not a unit for {column.label}.", remedy)


def converted(number: float, multiplier: float) -> float:
    """The product to a spreadsheet's 15 digits, so that 13900 kg is exactly 13.9 t."""
    return float(number) if multiplier == 1 else float(f"{number * multiplier:.15g}")


def fitting(unit: str, column: Input) -> float | None:
    """The unit's factor, or None if it is no unit for this column."""
    try:
        return factor(unit, column)
    except CellError:
        return None
