"""From a cell to the value of a declared input, or to the reason why it cannot be one."""

import math
import re
from collections.abc import Collection, Hashable
from datetime import date, time, timedelta
from typing import Any

from tcl_core.inputs import Input, Outline
from tcl_core.rows import BOUNDARY, NO_LOAD, NO_OVERSAIL
from tcl_core.workbook.checking.log import CellError, Log, quoted
from tcl_core.workbook.reading.cells import (
    PERCENTAGE,
    Cell,
    ErrorValue,
    Source,
    Stated,
    Uncalculated,
)
from tcl_core.workbook.reading.dates import date_in, when_in
from tcl_core.workbook.reading.labels import key_of, nearest_key
from tcl_core.workbook.reading.names import NameIndex, folded, means_every
from tcl_core.workbook.reading.numerals import Notation, clock_minutes, numeral
from tcl_core.workbook.reading.outlines import parse_outline
from tcl_core.workbook.reading.units.factors import concerns, converted, dimension, worth
from tcl_core.workbook.reading.units.rule import UnitRule
from tcl_core.workbook.reading.units.spelling import canonical, is_unit, without_tax_note

_YES = "yes y true on x 1 ✓ ✔ ☑ ☒ ✅ ja wahr oui vrai si sí sim да 是"
_NO = "no n false off 0 ☐ nein falsch non faux não нет 否"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
NO_LIMIT = "no limit"
NOT_GIVEN = ("-", "--", "–", "—", "n/a", "n.a.", "na", "none")
_UNLIMITED = (NO_LIMIT, "unlimited", "any", "∞")
_ERROR_TEXT = re.compile(r"#(REF!|DIV/0!|N/A|NAME\?|NULL!|NUM!|VALUE!|SPILL!|CALC!|#+)")
_CHOICE_SYNONYMS = {"boundary": BOUNDARY, "noload": NO_LOAD, "nooversail": NO_OVERSAIL}


class Values:
    """Converts cells, with what the whole workbook says of decimal marks, names and currency."""

    def __init__(self, log: Log, typed: bool = False) -> None:
        self.log = log
        self.notation = Notation(typed)
        self.names: dict[str, NameIndex] = {}  # by table; one that could not be read is absent
        self.unreadable: set[str] = set()  # the tables whose sheet has a fault
        self.units = UnitRule(log)
        self.earlier_format = False
        self.not_totals: Collection[str] = ()  # names such as Total that the planner itself saved

    def learn(self, sheet: str, cell: Cell, column: Input) -> None:
        if isinstance(cell.value, str) and column.kind in ("number", "whole"):
            large_sum = dimension(column) in ("money", "money/day")
            self.notation.learn(cell.value, (sheet, column.name), large_sum)

    def read(self, sheet: str, cell: Cell, column: Input) -> Any:
        """The value, the column's default for a blank, or `UNREADABLE` with a fault logged."""
        try:
            value = self._convert(sheet, cell, column)
            if value is None and column.required:
                raise CellError(f"{column.label} is blank.", "Fill it in.")
            if value is None:
                return column.default
            if objection := column.objection(value):
                raise CellError(f"{column.label} is {cell.text}.", f"It must be {objection}.")
        except CellError as error:
            self.log.fault(sheet, error.address or cell.address, error.cause, error.remedy)
            return UNREADABLE
        return int(value) if column.kind == "whole" else value

    def _convert(self, sheet: str, cell: Cell, column: Input) -> Any:
        if cell.value is None:
            return None
        if column.or_date and (day := date_in(cell)):
            return day
        if dimension(column) in ("min", "min/day") and (minutes := _minutes_in(cell)) is not None:
            return self._duration(sheet, cell, column, minutes)
        _refuse_unusable(cell, column)
        if column.kind in ("week", "date"):
            blank = not column.required and folded(cell.text) in (*NOT_GIVEN, NO_LIMIT)
            return None if blank else self._when(sheet, cell, column)
        if column.kind == "flag":
            return _flag(cell, column)
        if column.kind == "outline":
            return self._outline(sheet, cell, column)
        if column.kind in ("number", "whole"):
            return self._number(sheet, cell, column)
        if column.choices:
            return _choice(cell.text, column)
        if not column.refers_to:
            return cell.text
        return self._reference(sheet, cell, column)

    def _reference(self, sheet: str, cell: Cell, column: Input) -> str | tuple[str, ...] | None:
        names, text = self.names.get(column.refers_to), cell.text
        if names is None:  # its sheet has a fault of its own, which is enough to report
            return (text,) if column.kind == "names" else text
        if not column.required and not names.find(text) and means_every(text):
            return None
        if column.kind == "text":
            return names.resolve(text, suggest=not self.log.full)
        found = []
        for item in names.split(text):
            try:
                found.append(names.resolve(item, suggest=not self.log.full))
            except CellError as error:
                self.log.fault(sheet, cell.address, error.cause, error.remedy)
        return tuple(found)

    def _when(self, sheet: str, cell: Cell, column: Input) -> Any:
        when = when_in(cell, column)
        if not isinstance(when, date):  # a number of days or months is no week
            stated = [each for each in _stated(cell) if concerns(each.unit, column)]
            self.units.factor(sheet, stated, column)
        return when

    def _duration(self, sheet: str, cell: Cell, column: Input, minutes: float) -> float:
        """A working day of 8:30 is plain. Loading for 1:30 may be meant as 90 seconds."""
        if dimension(column) == "min/day":
            each = [s for s in cell.stated if "/" in canonical(s.unit)]
            per = [s._replace(unit="/" + canonical(s.unit).partition("/")[2]) for s in each]
            return converted(minutes, self.units.factor(sheet, per, column))
        if minutes and minutes.is_integer() and "h" not in cell.text:
            shown = f"{minutes // 60:.0f}:{minutes % 60:02.0f}"
            if minutes >= 60:
                cause = f"{shown} could be hours and minutes, or minutes and seconds."
                raise CellError(cause, f"Type {minutes:g} min or {minutes:g} s.")
            cause = f"{shown} is read as {minutes:g} minutes."
            self.log.warn(sheet, cell.address, cause, f"For seconds, type {minutes:g} s.")
        return minutes

    def _number(self, sheet: str, cell: Cell, column: Input) -> float | None:
        value, stated = cell.value, _stated(cell)
        if isinstance(value, str):
            if not column.required and folded(value) in NOT_GIVEN:
                return None
            if not column.required and column.default is None and folded(value) in _UNLIMITED:
                return None
            text = without_tax_note(value) if column.money else value
            number, unit = self._numeral(text or value, (sheet, column.name))
            stated += [Stated(unit, Source.TYPED, cell.address)] if unit else []
        elif isinstance(value, bool) or not isinstance(value, int | float) or math.isnan(value):
            raise CellError(f"{cell.text} is not a number.", f"Type a number for {column.label}.")
        elif getattr(value, "unit", "") == PERCENTAGE and dimension(column) in ("%", "ratio"):
            # 25% is held as 0.25, whatever the header says.
            return converted(value, 100 if column.unit == "%" else 1)
        else:
            number = value
        if not number:  # nothing is nothing in any unit, and defaults are written as 0
            stated = [each for each in stated if each.source in (Source.TYPED, Source.HEADER)]
        divisor = getattr(value, "divisor", 1) if number else 1
        if not stated and divisor == 1:
            return float(number)
        return converted(number, self.units.factor(sheet, stated, column, divisor, number))

    def _numeral(self, text: str, column: Hashable) -> tuple[float, str]:
        if not (found := numeral(text)):
            raise CellError(f"{quoted(text)} is not a number.", "Type one number, such as 12.5.")
        unit = canonical(found.unit)
        if not (unit in ("", canonical(self.units.basis.currency)) or "/" in unit or is_unit(unit)):
            remedy = "Type one number, and put remarks in a column of their own."
            raise CellError(f"{quoted(text)} is not a number with a known unit.", remedy)
        return self.notation.value(text, found, column), found.unit

    def _outline(self, sheet: str, cell: Cell, column: Input) -> Outline:
        def coordinate(text: str) -> float:
            number, unit = self._numeral(text, (sheet, column.name))
            return number * worth(unit, column).factor / (scale if unit else 1)

        scale = self.units.factor(sheet, cell.stated, column)
        for part in re.findall(r"[\d,.]+", cell.text) if " " in cell.text else ():
            if "," in part:
                self.notation.learn(part, (sheet, column.name))
        corners = parse_outline(cell.text, coordinate)
        return tuple((converted(x, scale), converted(y, scale)) for x, y in corners)


UNREADABLE: Any = object()


def _stated(cell: Cell) -> list[Stated]:
    """What other cells state of its unit, and what its number format shows."""
    shown = getattr(cell.value, "unit", "")
    if shown == PERCENTAGE or not any(char.isalpha() or is_unit(char) for char in shown):
        return list(cell.stated)
    return [*cell.stated, Stated(shown, Source.FORMAT, cell.address)]


def _minutes_in(cell: Cell) -> float | None:
    value = cell.value
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        return round(value.total_seconds()) / 60
    return clock_minutes(value.casefold()) if isinstance(value, str) else None


def _refuse_unusable(cell: Cell, column: Input) -> None:
    value, numeric = cell.value, column.kind in ("number", "whole")
    if isinstance(value, ErrorValue) or (numeric and _ERROR_TEXT.fullmatch(cell.text)):
        raise CellError(f"The cell holds {cell.text}.", "Mend its formula, or type the value.")
    if isinstance(value, Uncalculated):
        raise CellError(
            "The cell holds a formula with no saved value.",
            "Open the workbook in a spreadsheet program and save it, or type the value.",
        )
    if isinstance(value, date | time | timedelta) and column.kind not in ("week", "date"):
        what = "date" if isinstance(value, date) else "time"
        wanted, style = ("a number", "Number") if numeric else (column.label, "Text")
        raise CellError(
            f"The cell holds a {what}, {cell.text}, where {wanted} belongs.",
            f"Format the cell as {style} and type the value again.",
        )


def is_flag(cell: Cell) -> bool:
    return folded(cell.text) in _FLAGS


def _flag(cell: Cell, column: Input) -> bool | None:
    word = folded(cell.text).rstrip(".\ufe0f")
    if word in _FLAGS:
        return _FLAGS[word]
    if word in NOT_GIVEN and not column.default:  # on a switch, a dash could mean either
        return None
    raise CellError(f"{column.label} is {quoted(cell.text)}.", "It must be yes or no.")


def _choice(text: str, column: Input) -> str:
    if canonical(text) in column.choices:
        return canonical(text)
    choices = {key_of(choice): choice for choice in column.choices}
    choices |= {key: choice for key, choice in _CHOICE_SYNONYMS.items() if choice in column.choices}
    if key_of(text) in choices:
        return choices[key_of(text)]
    nearest = nearest_key(text, choices)
    listed = f"It must be one of: {', '.join(column.choices)}."
    raise CellError(
        f"{column.label} is {quoted(text)}.",
        f"Did you mean {choices[nearest]}?" if nearest else listed,
    )
