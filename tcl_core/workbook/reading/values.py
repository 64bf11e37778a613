"""From a cell to the value of a declared input, or to the reason why it cannot be one."""

import math
import re
from collections.abc import Collection, Hashable
from datetime import date, time, timedelta
from typing import Any

from tcl_core.inputs import Input, Outline
from tcl_core.rows import BOUNDARY, NO_LOAD, NO_OVERSAIL
from tcl_core.workbook.checking.log import CellError, Log, quoted
from tcl_core.workbook.reading import units
from tcl_core.workbook.reading.cells import PERCENTAGE, Cell, ErrorValue, Uncalculated
from tcl_core.workbook.reading.dates import date_in, when_in
from tcl_core.workbook.reading.labels import key_of, nearest_key
from tcl_core.workbook.reading.names import NameIndex, folded, means_every
from tcl_core.workbook.reading.numerals import Notation, numeral
from tcl_core.workbook.reading.outlines import parse_outline

_YES = "yes y true on x 1 ✓ ✔ ☑ ☒ ✅ ja wahr oui vrai si sí sim да 是"
_NO = "no n false off 0 ☐ nein falsch non faux não нет 否"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
NO_LIMIT = "no limit"
NOT_GIVEN = ("-", "--", "–", "—", "n/a", "n.a.", "na", "none")
_UNLIMITED = (NO_LIMIT, "unlimited", "any", "∞")
_ERROR_TEXT = re.compile(r"#(REF!|DIV/0!|N/A|NAME\?|NULL!|NUM!|VALUE!|SPILL!|CALC!|#+)")
_CHOICE_SYNONYMS = {"boundary": BOUNDARY, "noload": NO_LOAD, "nooversail": NO_OVERSAIL}
_SIGNS = {"€": "eur", "euro": "eur", "euros": "eur", "£": "gbp", "us$": "usd", "₹": "inr"}


class Values:
    """Converts cells, with what the whole workbook says of decimal marks, names and currency."""

    def __init__(self, log: Log, typed: bool = False) -> None:
        self.log = log
        self.notation = Notation(typed)
        self.names: dict[str, NameIndex] = {}  # by table; one that could not be read is absent
        self.unreadable: set[str] = set()  # the tables whose sheet has a fault
        self.currency = ""
        self.periods = units.Periods()
        self.counted_weeks = False  # whether any figure rests on Workdays per week
        self.not_totals: Collection[str] = ()  # names such as Total that the planner itself saved
        self._warned: set[str] = set()

    def learn(self, sheet: str, cell: Cell, column: Input) -> None:
        if isinstance(cell.value, str) and column.kind in ("number", "whole"):
            large_sum = units.dimension(column) in ("money", "money/day")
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
            self.log.fault(sheet, cell.address, error.cause, error.remedy)
            return UNREADABLE
        return int(value) if column.kind == "whole" else value

    def _convert(self, sheet: str, cell: Cell, column: Input) -> Any:
        if cell.value is None:
            return None
        if column.or_date and (day := date_in(cell)):
            return day
        _refuse_unusable(cell, column)
        if column.kind in ("week", "date"):
            blank = not column.required and folded(cell.text) in (*NOT_GIVEN, NO_LIMIT)
            return None if blank else when_in(cell, column)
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

    def _number(self, sheet: str, cell: Cell, column: Input) -> float | None:
        value, unit = cell.value, cell.unit
        if isinstance(value, str):
            if not column.required and folded(value) in NOT_GIVEN:
                return None
            if not column.required and column.default is None and folded(value) in _UNLIMITED:
                return None
            number, own_unit = self._numeral(value, (sheet, column.name))
            unit = own_unit or unit
            period = units.canonical(cell.unit).partition("/")[2]
            is_rate = column.money or units.dimension(column) == "t/day"
            if is_rate and period and "/" not in units.canonical(unit):
                unit += f"/{period}"  # "$115" under "($/h)"
        elif isinstance(value, bool) or not isinstance(value, int | float) or math.isnan(value):
            raise CellError(f"{cell.text} is not a number.", f"Type a number for {column.label}.")
        else:
            if column.unit == "%" and getattr(value, "unit", "") == PERCENTAGE:
                return units.converted(value, 100)
            number, unit = value, self._shown_unit(cell, column)
        if not unit:
            return float(number)
        multiplier = units.factor(unit, column, self.currency, self.periods)
        self.counted_weeks |= units.canonical(unit).endswith(("week", "month")) and multiplier != 1
        self._doubt_unit(sheet, cell, unit, column)
        return units.converted(number, multiplier)

    def _numeral(self, text: str, column: Hashable) -> tuple[float, str]:
        if not (found := numeral(text)):
            raise CellError(f"{quoted(text)} is not a number.", "Type one number, such as 12.5.")
        unit = units.canonical(found.unit)
        if not (unit in ("", units.canonical(self.currency)) or "/" in unit or units.is_unit(unit)):
            remedy = "Type one number, and put remarks in a column of their own."
            raise CellError(f"{quoted(text)} is not a number with a known unit.", remedy)
        return self.notation.value(text, found, column), found.unit

    def _shown_unit(self, cell: Cell, column: Input) -> str:
        """The header's unit, unless only the cell's number format gives one."""
        shown = getattr(cell.value, "unit", "")
        if shown == PERCENTAGE and units.dimension(column) == "ratio":
            return ""  # 25% is held as 0.25, whatever the header says
        if column.money:  # a currency sign says nothing new, but a period does
            period = units.canonical(shown).partition("/")[2]
            shown = f"/{period}" if period else ""
        if not shown or not (multiplier := units.fitting(shown, column)):
            return cell.unit
        if column.money and "/" not in units.canonical(cell.unit):
            return cell.unit + shown
        if cell.unit and multiplier != units.factor(cell.unit, column):
            cause = f"The cell shows {cell.text} {shown}, but its header says {cell.unit}."
            raise CellError(cause, "Make the cell's format and the header agree.")
        return shown

    def _doubt_unit(self, sheet: str, cell: Cell, unit: str, column: Input) -> None:
        amount = re.split(r"/| per | a ", unit.casefold())[0].strip(" .")
        if amount in self._warned:
            return
        if amount in ("ton", "tons"):
            cause = f"{quoted(unit)} is read as metric tonnes of 1000 kg."
            self.log.warn(sheet, cell.address, cause, "For US tons, give the weights in lb.")
            self._warned.add(amount)
        elif column.money and units.is_currency(amount):
            self.currency = self.currency or amount.upper()
            if _other_currency(amount, self.currency.casefold()):
                cause = f"This cost is in {amount.upper()}, others are in {self.currency}."
                remedy = "Currencies are not converted: give every cost in one."
                self.log.warn(sheet, cell.address, cause, remedy)
                self._warned.add(amount)

    def _outline(self, sheet: str, cell: Cell, column: Input) -> Outline:
        def coordinate(text: str) -> float:
            number, unit = self._numeral(text, (sheet, column.name))
            return number * units.factor(unit, column) / (scale if unit else 1)

        scale = units.factor(cell.unit, column)
        for part in re.findall(r"[\d,.]+", cell.text) if " " in cell.text else ():
            if "," in part:
                self.notation.learn(part, (sheet, column.name))
        corners = parse_outline(cell.text, coordinate)
        return tuple((units.converted(x, scale), units.converted(y, scale)) for x, y in corners)


UNREADABLE: Any = object()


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
    if units.canonical(text) in column.choices:
        return units.canonical(text)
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


def _other_currency(first: str, second: str) -> bool:
    """Only certain differences count: $ may stand for many dollars and pesos."""
    first, second = _SIGNS.get(first, first), _SIGNS.get(second, second)
    if "$" in (first, second):
        return bool({first, second} & set(_SIGNS.values()) - {"usd"})
    return first != second and all(len(c) == 3 and c.isascii() for c in (first, second))
