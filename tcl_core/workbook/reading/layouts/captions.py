"""What the text around a matrix says of the figures in it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from tcl_core.site import TABLES
from tcl_core.workbook.reading.cells import Cell, Source, Stated
from tcl_core.workbook.reading.labels import splits, table_labels
from tcl_core.workbook.reading.layouts.grid import is_figure
from tcl_core.workbook.reading.names import NameIndex
from tcl_core.workbook.reading.numerals import numeral
from tcl_core.workbook.reading.units.prose import mentions

_GAP = re.compile(r"[\s:,/\\|_–-]+")
_CORNER = re.compile(r"(?<=[)\]])\s*[\\/|\n]")
_MOST_WORDS = 12
_LONGEST_TITLE = 200
JIB = "jib"
_LENGTH = r"\d[\d.,]* ?(?:m|ft|mm|cm|')?"
_JIB = re.compile(
    rf"\b(?:jib|boom)(?: length)?[ :=]*({_LENGTH})(?!\w)|(?<![\w.,])({_LENGTH})[ -](?:jib|boom)\b",
    re.IGNORECASE,
)
Units = dict[tuple[str, Source], Stated]  # by field, or "" for any figure, and by source
_AT_RADIUS = re.compile(
    r"(?P<lead>\D*?) ?(?:at|@|=)? ?(?P<radius>\d[\d.,]* ?[a-z]*) ?(?:\((?P<unit>.*)\))?"
)


@dataclass(frozen=True)
class Caption:
    """What a row's, column's or block's label tells. Captions add up: the later one wins."""

    keys: dict[str, Cell] = field(default_factory=dict)  # by axis: which material, which radius
    measure: str = ""  # which figure: Total, Hoist
    units: Units = field(default_factory=dict)
    axis: str = ""  # the column below holds the names of this axis

    def __bool__(self) -> bool:
        return bool(self.keys or self.measure or self.units or self.axis)

    def __add__(self, later: "Caption") -> "Caption":
        keys, units = self.keys | later.keys, self.units | later.units
        return Caption(keys, later.measure or self.measure, units, later.axis or self.axis)

    def without_axis(self) -> "Caption":
        return Caption(self.keys, self.measure, self.units)

    def of_a_row(self) -> "Caption":
        """Its units are weighed against those of the columns, and do not replace them."""
        units = {
            (name, Source.COLUMN): each._replace(source=Source.COLUMN)
            for (name, _), each in self.units.items()
        }
        return Caption(self.keys, self.measure, units)


def unit_for(name: str, unit: str, cell: Cell) -> Units:
    return {(name, Source.HEADER): Stated(unit, Source.HEADER, cell.address)} if unit else {}


class Captions:
    """Reads the captions of one table, whose two key fields are the axes of its matrix."""

    def __init__(self, table: str, names: Mapping[str, NameIndex]) -> None:
        self.labels = table_labels(table)
        self.axes = TABLES[table].key
        inputs = self.labels.inputs
        self._names = {
            axis: names[source]
            for axis in self.axes
            if inputs[axis].kind == "text" and (source := inputs[axis].refers_to or table) in names
        }

    def other(self, axis: str) -> str:
        return self.axes[1] if axis == self.axes[0] else self.axes[0]

    def knows(self, axis: str, text: str) -> bool:
        return axis in self._names and self._names[axis].find(text) is not None

    def of(self, cell: Cell, prefer: str) -> Caption:
        """Read "A", "A (kg)", "Total (t)", "A Total (t)" or "Supply point \\\\ Material"."""
        if whole := self._word(cell, cell.text, prefer):
            return whole
        if JIB in self.labels.inputs and (jib := _JIB.search(cell.text[:_LONGEST_TITLE])):
            return self._with_jib(cell, jib, prefer)
        halves = [self._word(cell, half, prefer) for half in _CORNER.split(cell.text, maxsplit=1)]
        if all(half.units for half in halves):  # each has a unit of its own
            return self._joined(halves, cell, "", prefer)
        for label, unit in splits(cell.text):
            for parts in _cuts(label):
                captions = [self._word(cell, part, prefer) for part in parts]
                if all(captions):
                    return self._joined(captions, cell, unit, prefer)
        return Caption()

    def of_title(self, cell: Cell) -> Caption:
        """Also pick out what a longer title says: "Load chart of M1 (kg)"."""
        if caption := self.of(cell, self.axes[0]):
            return caption.without_axis()
        return self._picked_out(cell)

    def _with_jib(self, cell: Cell, jib: re.Match[str], prefer: str) -> Caption:
        """Read "Jib 40 m", "40 m jib (kg)" or "M1, jib 40 m"."""
        rest = cell._replace(value=cell.text.replace(jib[0], " ").strip(" ,:-–"))
        length = cell._replace(value=(jib[1] or jib[2]).strip(" .,"))
        return (self._word(rest, rest.text, prefer) or self._picked_out(rest)) + Caption(
            {JIB: length}
        )

    def _picked_out(self, cell: Cell) -> Caption:
        label, _ = next(splits(cell.text), ("", ""))
        words = _GAP.split(label.strip())[:_MOST_WORDS]
        runs = [" ".join(words[a:b]) for a in range(len(words)) for b in range(len(words), a, -1)]
        found = [self._word(cell, run, self.axes[0]) for run in runs]
        measure = next((caption.measure for caption in found if caption.measure), "")
        keys = next((caption.keys for caption in found if "model" in caption.keys), {})
        given: Units = {}
        for mention in mentions(cell.text):  # it belongs to the word before it, if that is a label
            match = self.labels.match(mention.subject[-1]) if mention.subject else None
            name = match.field if match and match.field != "model" else measure
            given |= unit_for(name, mention.unit, cell)
        return Caption(keys, measure, given)

    def of_radius(self, cell: Cell) -> Caption:
        """Read a chart's column header: 20, "20 m", "20 m (kg)" or "Capacity at 20 m"."""
        found = _AT_RADIUS.fullmatch(cell.text[:_LONGEST_TITLE])
        if _JIB.search(cell.text[:_LONGEST_TITLE]):
            return Caption()
        if found and numeral(found["radius"]) and (found["lead"] or found["unit"]):
            measure = self.of(cell._replace(value=found["lead"] or "Capacity"), "model")
            radius = cell._replace(value=found["radius"].strip())
            unit = unit_for(measure.measure or "capacity", found["unit"], cell)
            if self.labels.match(found["lead"] or "Capacity") or found["lead"].strip() in "rR":
                return Caption({"radius": radius}, measure.measure, measure.units | unit)
        return Caption({"radius": cell}) if is_figure(cell) else Caption()

    def _word(self, cell: Cell, text: str, prefer: str) -> Caption:
        text = text.strip()
        for axis in (prefer, self.other(prefer)):
            if self.knows(axis, text):
                return Caption({axis: cell._replace(value=text)})
        if match := self.labels.match(text):
            unit = unit_for(match.field, match.unit, cell)
            if match.field in (*self.axes, JIB):
                return Caption(units=unit, axis=match.field)
            if not any(self.knows(axis, match.unit) for axis in self.axes):  # as in "Total (A)"
                return Caption(measure=match.field, units=unit)
        return Caption()

    def _joined(self, parts: list[Caption], cell: Cell, unit: str, prefer: str) -> Caption:
        joined = sum(reversed(parts), Caption())  # in a corner, the first word heads the column
        if inner := self._word(cell, unit, prefer):  # as in "A (total)"
            joined += inner
        elif unit:
            joined += Caption(units=unit_for(parts[-1].axis or joined.measure, unit, cell))
        return joined.without_axis() if joined.keys else joined


def _cuts(label: str) -> Iterator[tuple[str, ...]]:
    yield (label,)
    for gap in _GAP.finditer(label.strip()):
        yield label.strip()[: gap.start()], label.strip()[gap.end() :]
