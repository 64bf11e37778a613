"""The one rule for units: convert what is certain, and name the cell of what is not.

Certain statements about a figure must agree, and then hold. Only a unit typed with the figure
overrules one that is given for a whole column. A doubtful statement converts nothing: if it would
change the figure, it is a fault, or a warning where the figure has a unit of its own.
"""

import math
from collections.abc import Sequence

from tcl_core.inputs import Input
from tcl_core.workbook.checking.log import CellError, Log, quoted
from tcl_core.workbook.reading.cells import Source, Stated
from tcl_core.workbook.reading.units.factors import IMPERIAL, Basis, Worth, dimension, worth
from tcl_core.workbook.reading.units.spelling import is_currency, is_unit, taken_apart

_SIGNS = {"€": "eur", "euro": "eur", "euros": "eur", "£": "gbp", "us$": "usd", "₹": "inr"}
_PLACES = {Source.TYPED: "the cell", Source.FORMAT: "its number format"}
# Beyond these, a figure that a title would scale is as likely to be given in full.
_MOST_SCALED = {"money": 3e6, "money/day": 2e4, "money/min": 10, "money/trip": 10, "each": 100}
_SMALL_COINS = "jpy ¥ 円 krw ₩ 원 idr rp vnd ₫ irr cop clp ars huf ngn ₦"  # 100 or more to a euro
_Certain = dict[int, tuple[float, Stated]]  # by part of a `Worth`


class UnitRule:
    def __init__(self, log: Log) -> None:
        self.log = log
        self.basis = Basis()
        self.counted_weeks = False  # whether any figure rests on Workdays per week
        self._currencies: list[str] = []
        self._tons: dict[tuple[str, str], str] = {}  # the first "tons" of each column
        self._imperial = ""  # where the first imperial unit stands

    def factor(
        self,
        sheet: str,
        stated: Sequence[Stated],
        column: Input,
        hidden: float = 1,
        figure: float = 0,
    ) -> float:
        """What a stored `figure` is multiplied by. Raises `CellError` at the statement at fault.

        Its number format shows it `hidden` times smaller.
        """
        stated = _with_tons_settled([_weighed(each, column, self.basis) for each in stated])
        sure = sorted((s for s in stated if s.source.certain), key=lambda s: s.source)
        worths = [(self._worth(each, column), each) for each in sure]
        if hidden > 1:
            worths = _as_stored(worths, hidden, column)
        certain = _agreed(self._believable(worths, figure, column), column)
        self._doubt(sheet, [s for s in stated if not s.source.certain], certain, column)
        for part, (size, each) in certain.items():
            self._note(sheet, each, column, changes=part > 0 and size != 1)
        return math.prod(size for size, _ in certain.values())

    def judge_tons(self) -> None:
        """Once all is read: beside feet or pounds, "tons" are as likely US tons."""
        for (sheet, _), address in self._tons.items():
            remedy = 'Write "US tons" for those of 2,000 lb, or t for metric tonnes.'
            if not self._imperial:
                self.log.warn(sheet, address, '"Tons" are read as metric tonnes.', remedy)
                return
            cause = f'"Tons" could be metric or US tons, as {self._imperial}.'
            self.log.fault(sheet, address, cause, remedy)

    def _worth(self, stated: Stated, column: Input) -> Worth:
        try:
            return worth(stated.unit, column, self.basis)
        except CellError as error:
            raise CellError(error.cause, error.remedy, stated.address) from None

    def _believable(
        self, worths: list[tuple[Worth, Stated]], figure: float, column: Input
    ) -> list[tuple[Worth, Stated]]:
        """Under "All costs in thousands", the small rates are often still given in full."""
        scaling = [(w, s) for w, s in worths if s.source is Source.TITLE and (w.multiple or 1) > 1]
        if not (column.money and scaling):
            return worths
        (sizes, title), others = scaling[0], [pair for pair in worths if pair not in scaling]
        scaled = figure * (sizes.multiple or 1)
        period = next((w.period for w, _ in worths if w.period), 1)
        coins = {taken_apart(unit)[1] for unit in (title.unit, self.basis.currency)}
        most = _MOST_SCALED["each" if column.in_units == "each" else dimension(column)]
        if scaled * period < most * (100 if coins & {*_SMALL_COINS.split()} else 1):
            return worths
        if any(w.multiple for w, _ in others):
            return others
        raise CellError(
            f"{quoted(title.unit)} in {title.address} would make {column.label} {scaled:,.0f}.",
            f"If that is meant, write {_headed(column, title.unit)}. "
            f"If not, {_otherwise(column, title.unit)}.",
        )

    def _doubt(self, sheet: str, doubts: list[Stated], certain: _Certain, column: Input) -> None:
        differing = [each for each in doubts if not self._agrees(each, certain, column)]
        for doubt in differing:
            parts = _parts_of(doubt.unit, column, self.basis)
            sources = [certain[part][1].source if part in certain else None for part in parts]
            settled = None not in sources
            if settled and (doubt.source is Source.NEARBY or len(differing) < len(doubts)):
                continue
            said = f"{quoted(doubt.unit)} may be meant for {column.label}"
            other, elsewhere, address = doubt.address.rpartition("!")
            if doubt.source is Source.REMARK or (settled and Source.TITLE not in sources):
                given = [each.unit for _, each in certain.values()]
                read = f"in {given[-1]}" if given else "without it"
                remedy = f"If it is, head the column {_headed(column, doubt.unit)}."
                self.log.warn(other or sheet, address, f"{said}, which is read {read}.", remedy)
                continue
            # A note on another sheet cannot be the place of a fault on this one.
            if elsewhere:
                said, address = (
                    f"{quoted(doubt.unit)} in {address} on {other} may be meant for {column.label}",
                    "",
                )
            elif is_unit(doubt.unit):
                self._worth(doubt, column)
            raise CellError(
                f"{said}, but that is not certain.",
                f"If it is, write {_headed(column, doubt.unit)}. "
                f"If not, {_otherwise(column, doubt.unit)}.",
                address,
            )

    def _agrees(self, doubt: Stated, certain: _Certain, column: Input) -> bool:
        if doubt.unit == "imperial":
            return any(taken_apart(each.unit)[1] in IMPERIAL for _, each in certain.values())
        try:
            sizes = worth(doubt.unit, column, self.basis)
        except CellError:
            return False
        return all(
            size is None or math.isclose(size, certain[part][0] if part in certain else 1)
            for part, size in enumerate(sizes)
        )

    def _note(self, sheet: str, stated: Stated, column: Input, changes: bool) -> None:
        _, amount, each = taken_apart(stated.unit)
        self.counted_weeks |= changes and (each or amount) in ("week", "month")
        if amount == "ton":
            self._tons.setdefault((sheet, column.name), stated.address)
        elif amount in IMPERIAL and not self._imperial:
            self._imperial = f"{stated.address} on {sheet} is in {stated.unit}"
        elif column.money and is_currency(amount) and stated.source is not Source.FORMAT:
            self._note_currency(sheet, stated.address, amount)

    def _note_currency(self, sheet: str, address: str, currency: str) -> None:
        if currency in self._currencies:
            return
        self._currencies.append(currency)
        usual = taken_apart(self.basis.currency)[1] or self._currencies[0]
        if _other_currency(currency, usual):
            cause = f"This cost is in {currency.upper()}, others are in {usual.upper()}."
            remedy = "Currencies are not converted: give every cost in one."
            self.log.warn(sheet, address, cause, remedy)


def _weighed(stated: Stated, column: Input, basis: Basis) -> Stated:
    """A number format may show any text, such as "est." or a currency that is not known."""
    if stated.source is not Source.FORMAT or "/" in stated.unit:
        return stated
    try:
        worth(stated.unit, column, basis)
    except CellError:
        if not is_unit(stated.unit) or (column.money and not is_currency(stated.unit)):
            return stated._replace(source=Source.REMARK)
    return stated


def _with_tons_settled(stated: list[Stated]) -> list[Stated]:
    """Under a title that says which tons are meant, "tons" says no more."""
    amounts = [taken_apart(each.unit)[1] for each in stated]
    if "ton" not in amounts:
        return stated
    pairs = list(zip(stated, amounts, strict=True))
    said = {a: s for s, a in pairs if a in ("uston", "longton")}
    if len(said) != 1:
        return stated
    which = next(iter(said))
    return [
        s._replace(unit=f"{which}/{taken_apart(s.unit)[2]}".rstrip("/")) if a == "ton" else s
        for s, a in pairs
    ]


def _as_stored(
    worths: list[tuple[Worth, Stated]], hidden: float, column: Input
) -> list[tuple[Worth, Stated]]:
    """A format's last comma shows 15000 as 15. What is said of thousands is said of the 15."""
    multiples = {sizes.multiple for sizes, _ in worths} - {None, 1}
    if multiples == {hidden} or (column.money and not multiples):
        return [(sizes._replace(multiple=None), each) for sizes, each in worths]
    if not any(each.source is Source.FORMAT and sizes != Worth() for sizes, each in worths):
        raise CellError(
            f"The cell's number format shows {column.label} {hidden:,.0f} times too small.",
            "Format the cell as a plain number, and check the figure against its unit.",
        )
    return [(s._replace(multiple=(s.multiple or 1) / hidden), each) for s, each in worths]


def _agreed(worths: list[tuple[Worth, Stated]], column: Input) -> _Certain:
    certain: _Certain = {}
    for sizes, stated in worths:
        for part, size in enumerate(sizes):
            if size is None:
                continue
            held, first = certain.setdefault(part, (size, stated))
            # "$15" under "($000)" may be 15 or 15,000.
            overruled = first.source is Source.TYPED and stated.source >= Source.COLUMN
            if math.isclose(held, size) or (overruled and (part > 0 or size == 1)):
                continue
            at, other = (stated, first) if first.source is Source.HEADER else (first, stated)
            raise CellError(
                f"{column.label} is in {at.unit} by {_PLACES.get(at.source, 'this cell')}, but in "
                f"{other.unit} by {_PLACES.get(other.source, other.address)}.",
                "Change the one that is wrong.",
                at.address,
            )
    return certain


def _parts_of(unit: str, column: Input, basis: Basis) -> list[int]:
    """The parts of a `Worth` that must be certain for a doubt about `unit` to be settled."""
    try:
        sizes = worth(unit, column, basis)
    except CellError:
        return [2 if column.money else 1]
    return [part for part, size in enumerate(sizes) if size not in (None, 1)] or [
        part for part, size in enumerate(sizes) if size is not None
    ]


def _headed(column: Input, unit: str) -> str:
    if unit == "imperial":
        unit = {"m": "ft", "m/min": "ft/min"}.get(dimension(column), "lb")
    return f"{column.label} ({unit})"


def _otherwise(column: Input, unit: str) -> str:
    if column.money and taken_apart(unit)[0] > 1:  # the note may still hold for other costs
        return f"write {column.label} with its currency in brackets"
    return f"write {column.header}" if column.unit else "reword this cell"


def _other_currency(first: str, second: str) -> bool:
    """Only certain differences count: $ may stand for many dollars and pesos."""
    first, second = _SIGNS.get(first, first), _SIGNS.get(second, second)
    if "$" in (first, second):
        return bool({first, second} & set(_SIGNS.values()) - {"usd"})
    return first != second and all(len(c) == 3 and c.isascii() for c in (first, second))
