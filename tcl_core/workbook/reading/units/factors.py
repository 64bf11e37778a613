"""What a unit is worth in a column's own: metres, tonnes, minutes, and money for each day."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from tcl_core.inputs import Input
from tcl_core.rows import MATERIAL_UNITS, TONNE
from tcl_core.weeks import WEEKS_A_MONTH
from tcl_core.workbook.checking.log import CellError, quoted
from tcl_core.workbook.reading.units.spelling import (
    canonical,
    is_currency,
    is_period,
    taken_apart,
    without_tax_note,
)

_FOOT, _YARD, _POUND = 0.3048, 0.9144, 0.00045359237
_TONS = {"ton": 1.0, "uston": 0.90718474, "longton": 1.0160469088}
_FORCES = {"kn": 1 / 9.80665, "dan": 0.01 / 9.80665}  # the mass that weighs so much
_AMOUNTS = {
    "m": {"m": 1.0, "mm": 0.001, "cm": 0.01, "km": 1000.0, "ft": _FOOT, "yd": _YARD, "in": 0.0254},
    "t": {"t": 1.0, "kg": 0.001, "lb": _POUND, "kip": 0.45359237} | _TONS | _FORCES,
    "m2": {"m2": 1.0, "ft2": _FOOT**2, "yd2": _YARD**2},
    "m3": {"m3": 1.0, "ft3": _FOOT**3, "yd3": _YARD**3, "litre": 0.001},
    "piece": {"piece": 1.0},
    "min": {"min": 1.0, "s": 1 / 60, "h": 60.0},
    "rad": {"rad": 1.0, "deg": math.pi / 180, "rev": 2 * math.pi},
    "weeks": {"week": 1.0},
    "%": {"%": 1.0},
    "ratio": {"%": 0.01, "x": 1.0, "×": 1.0, "0-1": 1.0, "0to1": 1.0, "factor": 1.0},
    "count": dict.fromkeys(["piece", "count", "units", "cranes", "x"], 1.0),
}
# Units that are no use to a kind of column, but that someone may well mean for it.
_MISTAKEN = {
    "t": {*_AMOUNTS["m2"], *_AMOUNTS["m3"], "piece", "pallet", "bag", "quintal"},
    "weeks": {"day", "month"},
    "workdays": {"year", "shift", "calendarday"},
}
IMPERIAL = ("ft", "yd", "in", "lb", "kip", "ft2", "yd2", "ft3", "yd3", "uston", "longton")
_ADVICE = {
    "m": "m or ft",
    "t": "t, kg or lb",
    "weeks": "weeks",
    "t/day": "t, kg or lb a day",
    "min": "min, s or h",
    "min/day": "min or h",
    "m/min": "m/min, m/s or ft/min",
    "rad/min": "rad/min, rpm or deg/s",
    "workdays": "workdays or weeks",
    "money/min": "your currency for each minute",
    "money/day": "your currency for each hour, day, week or month",
    "money": "your currency",
}
_OF_TIMES = {"mn": "min", "sek": "s", "Sek": "s"}  # elsewhere millions, and Swedish kronor
_SAYS_NOTHING = ("", "-", "–", "optional", "required", "currency", "money")


class Basis(NamedTuple):
    """What the workbook says that a conversion rests on. The defaults serve to check a unit."""

    minutes_a_day: float = 480
    days_a_week: float = 5
    currency: str = ""
    material: str = ""  # that of the row being read
    counted_in: str = ""
    weight: float | None = None  # of one such unit

    @property
    def minutes(self) -> dict[str, float]:
        day, week = self.minutes_a_day, self.minutes_a_day * self.days_a_week
        return _AMOUNTS["min"] | {"day": day, "week": week, "month": week * WEEKS_A_MONTH}


class Worth(NamedTuple):
    """The three things that a unit may state, as factors. "€" leaves the period open."""

    multiple: float | None = None
    amount: float | None = None
    period: float | None = None

    @property
    def factor(self) -> float:
        return math.prod(part for part in self if part is not None)


_USUAL = Basis()


@lru_cache(maxsize=1024)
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
    if column.kind == "week":
        return "weeks"
    if column.in_units == "amount":
        return "amount"
    return column.unit or ("count" if column.kind == "whole" else "ratio")


@lru_cache(maxsize=4096)
def worth(unit: str, column: Input, basis: Basis = _USUAL) -> Worth:
    """Raises `CellError` if the column cannot be measured in `unit`."""
    plain = without_tax_note(unit) if column.money else unit
    if canonical(plain) in _SAYS_NOTHING:
        return Worth()
    measure, _, per = dimension(column).partition("/")
    if measure == "min":
        plain = _OF_TIMES.get(plain.strip("."), plain)
    multiple, amount, each = taken_apart(plain)
    try:
        period = _period(each, per, column, basis) if each else None
        if column.money:
            return Worth(_money(multiple, amount, basis), None, period)
        if not amount:
            return Worth(multiple if multiple > 1 else None, None, period)
        if per == "min" and not each:  # a speed needs both its halves
            raise KeyError(each)
        return Worth(multiple, _amount(amount, measure, column, basis), period)
    except KeyError:
        cause = f"{quoted(unit)} is not a unit for {column.label}."
        raise CellError(cause, _remedy(amount, column, basis)) from None


def _money(multiple: float, amount: str, basis: Basis) -> float | None:
    """Where the currency itself is k€, every cost stays in thousands."""
    own_multiple, own, _ = taken_apart(basis.currency)
    if amount in _SAYS_NOTHING and multiple == 1:
        return None
    known = amount in (*_SAYS_NOTHING, own) or is_currency(amount)
    if not known or own_multiple not in (1, multiple):
        raise KeyError(amount)
    return multiple / own_multiple


def _period(each: str, per: str, column: Input, basis: Basis) -> float:
    if column.in_units == "each":
        return 1.0 if each == "unit" else 1 / _counted(each, basis)
    if each == "trip" and (per == "trip" or dimension(column) in ("t", "min", "amount")):
        return 1.0
    if dimension(column) == "min/day" and each not in ("day", "week", "month"):
        raise KeyError(each)
    spans = _AMOUNTS["min"] if per == "min" and not column.money else basis.minutes
    return spans[per] / spans[each]


def _amount(amount: str, measure: str, column: Input, basis: Basis) -> float:
    if measure == "amount":
        return 1.0 if amount in ("unit", "units") else _counted(amount, basis)
    if measure == "workdays" and amount in ("day", "week", "month"):
        return basis.minutes[amount] / basis.minutes_a_day
    weighable = measure == TONNE and not column.in_units and column.name != "rigging"
    if weighable and basis.weight and basis.counted_in and amount not in _AMOUNTS[TONNE]:
        return _counted(amount, basis) * basis.weight
    return _AMOUNTS.get(measure, {})[amount]


def _counted(amount: str, basis: Basis) -> float:
    """In the material's unit. Until the row's material is known, any material's will do."""
    counted = [basis.counted_in] if basis.counted_in else MATERIAL_UNITS
    return {name: size for unit in counted for name, size in _AMOUNTS[unit].items()}[amount]


def _remedy(amount: str, column: Input, basis: Basis) -> str:
    measure = dimension(column)
    unit = next((unit for unit in MATERIAL_UNITS if amount in _AMOUNTS[unit]), TONNE)
    weighable = measure in ("t", "t/day", "amount") and column.in_units != "each"
    if weighable and basis.material and unit not in (TONNE, basis.counted_in):
        return (
            f"On Materials, give {basis.material} the Unit {unit} and the weight per {unit}, as "
            f"Weight per unit (t). Or give this in {'t' if column.unit else basis.counted_in}."
        )
    if column.in_units and basis.counted_in:
        return f"Its material is counted in {basis.counted_in}: see Unit on Materials."
    if column.money and taken_apart(basis.currency)[0] > 1:
        return f"Give it in {basis.currency}, the Currency on Settings."
    return f"Give it in {_ADVICE[measure]}." if measure in _ADVICE else "Give a plain number."


def fitting(unit: str, column: Input) -> float | None:
    """The unit's factor, or None if it is no unit for this column."""
    try:
        return worth(unit, column).factor
    except CellError:
        return None


@lru_cache(maxsize=4096)
def concerns(unit: str, column: Input) -> bool:
    """Whether a unit that stands near several columns may be meant for this one."""
    measure = dimension(column)
    if column.kind not in ("number", "whole", "outline", "week") or measure in ("ratio", "count"):
        return False
    multiple, amount, each = taken_apart(without_tax_note(unit))
    if measure == "min" and unit.strip(".") in _OF_TIMES:
        return True
    if not (amount or each):
        return multiple > 1 and (column.money or measure in ("t", "t/day", "amount"))
    if not (amount or column.money or measure == "t/day"):
        return False
    if measure == "money/min" and each in ("day", "week", "month"):
        return False
    if fitting(unit, column) is not None:
        return True
    if measure == "money/day":
        return is_currency(amount) or (not amount and is_period(each))
    return amount in _MISTAKEN.get(measure.partition("/")[0].replace("amount", "t"), ())


def converted(number: float, multiplier: float) -> float:
    """The product to a spreadsheet's 15 digits, so that 13900 kg is exactly 13.9 t."""
    return float(number) if multiplier == 1 else float(f"{number * multiplier:.15g}")
