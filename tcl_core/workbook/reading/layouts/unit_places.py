"""Gathers the units that stand around a table's figures: in titles, notes and their own cells."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from functools import lru_cache

from tcl_core.inputs import Input
from tcl_core.rows import MATERIAL_UNITS
from tcl_core.workbook.reading.cells import Cell, Line, Source, Stated
from tcl_core.workbook.reading.labels import Labels, key_of
from tcl_core.workbook.reading.layouts.grid import is_figure
from tcl_core.workbook.reading.names import NameIndex
from tcl_core.workbook.reading.units.factors import concerns, dimension, fitting
from tcl_core.workbook.reading.units.prose import Mention, is_everyday, kind_of, kinds_in, mentions
from tcl_core.workbook.reading.units.spelling import (
    PERIODS,
    canonical,
    is_unit,
    taken_apart,
)

_HEADINGS = (
    "unit uom um me einheit unité unidad unidade unità eenheid enhet enhed jednostka birim "
    "单位 単位 едизм unitofmeasure"
)
_MOST_NOTES = 200
_ENGLISH_PERIOD = re.compile("(?i)hour|hr|day|daily|week|wk|month|mth|year|annum|shift|trip|lift")
_OF_UNIT = re.compile(r"(?i)\bunits?\b( (of|for))?")


def heads_units(heading: str) -> bool:
    return key_of(heading) in _HEADINGS.split()


def is_unit_cell(cell: Cell) -> bool:
    return isinstance(cell.value, str) and is_unit(cell.value) and not is_figure(cell)


@lru_cache(maxsize=4096)
def said_of(text: str, column: Input, labels: Labels, sheet: str = "") -> tuple[Stated, ...]:
    """What a title says of a column's unit. It is certain only if it says little else."""
    said = []
    for mention in mentions(text):
        if source := _weight_of(mention, column, labels, sheet):
            said.append(Stated(mention.unit, source, ""))
    return tuple(said)


def _weight_of(mention: Mention, column: Input, labels: Labels, sheet: str) -> Source | None:
    unit, kind = mention.unit, kind_of(column)
    if unit == "imperial":
        return Source.DOUBT if kind in ("m", "t") or dimension(column) == "m/min" else None
    if not concerns(unit, column):
        feet = dimension(column) == "m/min" and canonical(unit) == "ft"
        return Source.NEARBY if feet else None
    words = [word for word in mention.subject if key_of(word) not in map(key_of, sheet.split())]
    phrases = [" ".join(words), *(word.replace("ii", "ius") for word in words)]
    named = [match.field for phrase in phrases if (match := labels.match(phrase))]
    kinds = kinds_in(tuple(words))
    multiple, amount, each = taken_apart(unit)
    if column.name in named:
        return Source.TITLE
    if multiple > 1 and column.money and labels.match(phrases[0]):  # said of one other cost
        return None
    of_its_kind = any(kind in some for some in kinds)
    if not (of_its_kind or amount) and any(kinds):  # but "Hire list in ft" is not about money
        return None
    if not amount and each:  # "per week" is said of much besides costs, and not of every cost
        if of_its_kind or named or mention.announced or not words:
            return Source.DOUBT
        # In another language, the other words may well speak of costs.
        return None if _ENGLISH_PERIOD.search(unit) else Source.REMARK
    if all(kinds) and (of_its_kind or not words) and not (column.money and each):
        return Source.TITLE if column.kind != "week" or not words else None
    if column.kind == "week":
        return None
    return Source.NEARBY if named else Source.DOUBT


def remarked(cell: Cell, column: Input, labels: Labels) -> Iterator[Stated]:
    """A remark in a row converts nothing, but what it says of a unit is not passed over."""
    for each in said_of(cell.text, column, labels) if mentions(cell.text) else ():
        if each.source is not Source.NEARBY:
            source = Source.DOUBT if each.source.certain else Source.REMARK
            yield Stated(each.unit, source, cell.address)


class Titles:
    """The titles and notes of a sheet, each with its line. The nearest one above a figure holds."""

    def __init__(self, labels: Labels, sheet: str, names: Mapping[str, NameIndex]) -> None:
        self._names = names.values()
        self._labels, self._sheet = labels, sheet
        self._notes: list[tuple[int, Cell]] = []
        self._rows: list[int] = []  # those with figures
        self._breaks: list[int] = []  # those with a title or header
        self._known: dict[tuple[int, str], tuple[Stated, ...]] = {}

    def add(self, row: int, cells: Iterable[Cell], for_one_block: bool = False) -> None:
        self._breaks.append(row)
        before = ""
        for cell in (cell for cell in cells if isinstance(cell.value, str)):
            # "Units:" or "Radius" may stand in the cell before its unit.
            text = f"{before} ({cell.text})" if is_unit(cell.text) else cell.text
            if for_one_block and is_unit(cell.text):
                text = f"Block ({cell.text})"
            if len(self._notes) < _MOST_NOTES and mentions(text):
                self._notes.append((row, cell._replace(value=text)))
            before = "" if is_unit(cell.text) else cell.text

    @property
    def notes(self) -> list[Cell]:
        return [note for _, note in self._notes]

    def add_figures(self, row: int) -> None:
        self._rows.append(row)

    def on(self, cell: Cell, row: int, name: str) -> Cell:
        """The cell with what the titles say of it. Ask only once the whole sheet has been added."""
        if not self._notes or name not in self._labels.inputs:
            return cell
        key = bisect_right(self._breaks, row), name
        if key not in self._known:
            self._known[key] = tuple(self._stated(row, self._labels.inputs[name]))
        return cell.stating(*self._known[key])

    def _stated(self, row: int, column: Input) -> Iterator[Stated]:
        above: list[Stated] = []
        latest = 0
        for at, note in self._notes:
            said = self._said(note, column, at, row)
            if at <= row and said:
                superseded = any(latest < figures < at for figures in self._rows)
                above, latest = said if superseded else above + said, at
            elif at > row and at < self._rows[-1]:  # the next block's title, or this one's footnote
                yield from (each._replace(source=Source.NEARBY) for each in said)
            else:
                yield from said
        yield from above

    def _said(self, note: Cell, column: Input, at: int, row: int) -> list[Stated]:
        said = [
            each._replace(address=note.address)
            for each in said_of(note.text, column, self._labels, self._sheet)
            if not any(each.unit in index.names for index in self._names)  # a model may be M2
        ]
        if at > row or not re.search(r"[)\]]\W*$", note.text):
            return said
        # "M1 (lb)" is certain for the block below it, and for no other.
        start = next((figures for figures in self._rows if figures >= at), row)
        own_block = not any(start < other <= row for other in self._breaks)
        source = Source.TITLE if own_block else Source.NEARBY
        last = mentions(note.text)[-1].unit
        rate = column.money and taken_apart(last)[2]
        return [
            each._replace(source=source)
            if each.source is Source.DOUBT and each.unit == last and not rate
            else each
            for each in said
        ]


class UnitCells:
    """The cells of a row that give its figures' units, under any heading or none.

    In a workbook of an earlier format, columns that are `kept` may be those that the planner
    carried along beside figures that it had already converted. They convert nothing.
    """

    def __init__(
        self,
        labels: Labels,
        headings: Line,
        lines: Iterable[Line],
        ours: Set[int],
        kept: bool = False,
    ) -> None:
        self._labels, self._headings, self._ours = labels, headings, ours
        meaning = [place for place, cell in headings.items() if cell.text == "Meaning"]
        self._kept_from = max([*ours, *meaning]) if kept else None
        cells: dict[int, list[Cell]] = defaultdict(list)
        for line in lines:
            for place in line.keys() - ours:
                cells[place].append(line[place])
        self.headed = {p for p, cell in headings.items() if heads_units(cell.text)} - {*ours}
        self._columns = self.headed | {p for p in cells if _holds_units(cells[p])}

    def on(self, line: Line, figures: Mapping[int, Input]) -> dict[int, list[Stated]]:
        """What the row states of each of its figures, which are given by their place."""
        stated: dict[int, list[Stated]] = defaultdict(list)
        texts = {
            place: cell
            for place, cell in line.items()
            if place not in self._ours and isinstance(cell.value, str) and not cell.repeated
        }
        units = [place for place, cell in texts.items() if self._gives_unit(place, cell)]
        figures = {place: column for place, column in figures.items() if place in line}
        for place, cell in texts.items():
            if place in units:
                found = self._from_unit(place, line, figures, units)
            else:
                found = (
                    (p, s) for p, c in figures.items() for s in remarked(cell, c, self._labels)
                )
            for target, each in found:
                was_read = (
                    key_of(self._heading(place)) in ("unit", "uom") and not figures[target].money
                )
                if self._kept_from and place > self._kept_from and not was_read:
                    each = each._replace(source=Source.REMARK)
                stated[target].append(each._replace(address=cell.address))
        return stated

    def _heading(self, place: int) -> str:
        return self._headings[place].text if place in self._headings else ""

    def _gives_unit(self, place: int, cell: Cell) -> bool:
        if place in self._columns:
            return not is_figure(cell) and cell.text not in ("-", "–")
        if not is_unit_cell(cell):
            return False
        if canonical(cell.text) in PERIODS and cell.text.islower() and cell.text != "d":
            return True
        return not (is_everyday(cell.text) and (place in self._headings or len(cell.text) < 3))

    def _from_unit(
        self, place: int, line: Line, figures: Mapping[int, Input], units: list[int]
    ) -> Iterator[tuple[int, Stated]]:
        text, heading = line[place].text, self._heading(place)
        named = self._labels.match(_OF_UNIT.sub("", heading))
        if targets := [p for p, c in figures.items() if named and c.name == named.field]:
            yield from ((target, Stated(text, Source.BESIDE, "")) for target in targets)
            return
        left = max((p for p in line if p < place and not line[p].repeated), default=0)
        meant = {p: unit for p, c in figures.items() if (unit := _meant_for(text, c, False))}
        if not meant and left in figures and (unit := _meant_for(text, figures[left], True)):
            meant = {left: unit}
        if "unit" in self._labels.inputs and canonical(text) in MATERIAL_UNITS and heading:
            meant = {}  # on Materials, it is what the material is counted in
        if not meant and place in self._columns:
            yield from self._not_understood(place, text, figures, left)
        previous = max((p for p in units if p < place), default=0)
        headed, several = place in self.headed, len(units) > 1
        of_left = left in meant and (several or place < max(figures))
        if of_left and _for_one_cost(meant[left], figures[left]):
            meant = {left: meant[left]}
        of_own_figure = left not in self._ours and left in line and is_figure(line[left])
        for target, unit in meant.items():
            for_one = _for_one_cost(unit, figures[target])
            of_others = several and (left in meant or not previous < target < place)
            if not headed and unit != text:  # a bare "week"
                source = Source.DOUBT
            elif target == left and (several or not heading):
                source = Source.BESIDE
            elif of_others or (not headed and (of_own_figure or not heading)):
                source = Source.NEARBY
            else:
                source = Source.DOUBT if for_one and len(meant) > 1 else Source.COLUMN
            yield target, Stated(unit, source, "")

    def _not_understood(
        self, place: int, text: str, figures: Mapping[int, Input], left: int
    ) -> Iterator[tuple[int, Stated]]:
        """On a sheet of names, such as Crane types, Unit may well mean something else."""
        source = Source.COLUMN if place in self.headed else Source.NEARBY
        measured = [p for p, column in figures.items() if kind_of(column) in ("t", "m")]
        if len(figures) == 1 and place in self.headed:
            measured = [p for p, column in figures.items() if column.kind in ("number", "whole")]
        elif "name" in self._labels.inputs or (is_unit(text) and place not in self.headed):
            return
        amounts = [p for p in measured if dimension(figures[p]) == "amount"]
        for target in amounts or ([left] if left in measured else measured):
            yield target, Stated(text, source, "")


def _for_one_cost(unit: str, column: Input) -> bool:
    """A row's costs seldom share their period, or their thousands."""
    multiple, _, each = taken_apart(unit)
    return column.money and (multiple > 1 or bool(each))


def _holds_units(cells: list[Cell]) -> bool:
    units = [cell for cell in cells if is_unit_cell(cell)]
    marks = any(re.fullmatch(r"(?!M[23]$)[A-Z]\d+", cell.text) for cell in cells)  # M1, M2, M3
    plain = any(not is_everyday(c.text) or (c.text in ("M2", "M3") and not marks) for c in units)
    return plain and 2 * len(units) >= len(cells)


def _meant_for(text: str, column: Input, beside: bool) -> str:
    """The unit that a cell may give a column; empty if it gives none."""
    if dimension(column) == "money/day" and canonical(text) in PERIODS[2:]:
        return f"per {text}"
    if text.casefold().endswith("ly") and not column.money:  # deliveries may be weekly
        return ""
    if column.kind == "week" and not beside:
        return ""
    return text if concerns(text, column) or (beside and fitting(text, column)) else ""


def would_convert(text: object, labels: Labels) -> bool:
    """Whether a remark beside a tidy row would be read as another unit for one of its figures."""
    if not isinstance(text, str) or not (is_unit(text) or mentions(text)):
        return False
    for column in labels.inputs.values():
        if is_unit(text):
            units = [_meant_for(text, column, beside=True)]
        else:
            units = [s.unit for s in said_of(text, column, labels) if s.source is Source.TITLE]
        if any(unit and (column.in_units or fitting(unit, column) != 1) for unit in units):
            return True
    return False
