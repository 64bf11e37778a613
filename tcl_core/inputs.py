"""How an input is declared.

Each column and setting is declared once, as an annotation on its dataclass field. That one
declaration drives the template, the reader, validation, the editors and the docs.
"""

import dataclasses
import math
from dataclasses import dataclass
from datetime import date
from functools import cache, reduce
from operator import or_
from typing import Annotated, Any, Literal, get_args, get_origin, get_type_hints

Kind = Literal["text", "number", "whole", "flag", "names", "outline", "week", "date"]
Names = tuple[str, ...]
Outline = tuple[tuple[float, float], ...]
When = int | date  # a week of the job, or a day in it

_KINDS: dict[object, Kind] = {
    str: "text",
    float: "number",
    int: "whole",
    bool: "flag",
    Names: "names",
    Outline: "outline",
    When: "week",
    date: "date",
    float | date: "number",
}

# Far above any real figure, and low enough for a solver's arithmetic to stay sound.
LARGEST_NUMBER = 1e12
LAST_WEEK = 1040


@dataclass(frozen=True)
class Input:
    """A column or setting. The last four fields are filled in by `inputs_of`."""

    label: str
    help: str
    unit: str = ""  # the unit that values are held in, shown in the header's brackets
    money: bool = False
    at_least: float | None = 0
    at_most: float | None = None
    positive: bool = False
    refers_to: str = ""  # the `Site` table whose names this column holds, or "places"
    or_date: bool = False  # a number that may be given as a date
    in_units: Literal["", "amount", "each"] = ""  # so many of a material's units, or for each one
    material_unit: str = ""  # which unit that is, in the row being read
    since: int = 1  # the workbook format that brought it
    choices: Names = ()
    name: str = ""
    kind: Kind = "text"
    required: bool = False
    default: Any = None

    @property
    def header(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def objection(self, value: object) -> str | None:
        """Why `value` is not allowed, as words that follow "must be", or None if it is."""
        if value is None:
            return "filled in" if self.required or self.default is not None else None
        if self.kind == "flag":
            return None if isinstance(value, bool) else "yes or no"
        if isinstance(value, date) and (self.or_date or self.kind in ("week", "date")):
            return None
        if self.kind == "date":
            return "a date"
        if self.kind == "week":
            is_week = isinstance(value, int | float) and value in range(1, LAST_WEEK + 1)
            return None if is_week else f"a date, or a week number from 1 to {LAST_WEEK}"
        if self.kind in ("number", "whole"):
            return self._number_objection(value)
        if self.kind == "text" and not isinstance(value, str):
            return "text"
        if self.choices and value not in self.choices:
            return "one of: " + ", ".join(self.choices)
        return None

    def _number_objection(self, value: object) -> str | None:
        if isinstance(value, bool) or not isinstance(value, int | float) or math.isnan(value):
            return "a number"
        if abs(value) > LARGEST_NUMBER:
            return f"no larger than {LARGEST_NUMBER:,.0f}"
        if self.kind == "whole" and value != int(value):
            return "a whole number"
        if self.positive and value <= 0:
            return "more than 0"
        if self.at_least is not None and value < self.at_least:
            return f"at least {self.at_least:g}"
        if self.at_most is not None and value > self.at_most:
            return f"at most {self.at_most:g}"
        return None


@cache
def inputs_of(row_type: type) -> dict[str, Input]:
    """The declared inputs of a dataclass, by field name, in the order of its fields."""
    hints = get_type_hints(row_type, include_extras=True)
    declared = {}
    for field in dataclasses.fields(row_type):
        if get_origin(hints[field.name]) is not Annotated:
            continue
        value_type, declaration = get_args(hints[field.name])
        if type(None) in get_args(value_type):
            value_type = reduce(or_, (t for t in get_args(value_type) if t is not type(None)))
        required = field.default is dataclasses.MISSING
        declared[field.name] = dataclasses.replace(
            declaration,
            name=field.name,
            kind=_KINDS[value_type],
            required=required,
            default=None if required else field.default,
        )
    return declared
