"""Storage, Demand and load charts laid out as a matrix, as on a datasheet.

Every figure takes its meaning from three captions: its block's, its row's and its column's.
Together they say which row of the table it belongs to, and which of that row's figures it is.
"""

from bisect import bisect_right
from collections.abc import Mapping
from itertools import pairwise

from tcl_core.workbook.checking.log import Log
from tcl_core.workbook.reading.cells import Cell, Line, Source, Stated
from tcl_core.workbook.reading.labels import SPEEDS, is_total, mentions_total
from tcl_core.workbook.reading.layouts.captions import JIB, Caption, Captions, Units, unit_for
from tcl_core.workbook.reading.layouts.figures import BY_LOAD, Figures
from tcl_core.workbook.reading.layouts.grid import (
    FoundTable,
    Grid,
    Sums,
    is_figure,
    own_cells,
    readings,
)
from tcl_core.workbook.reading.layouts.jibs import with_jibs_named
from tcl_core.workbook.reading.layouts.unit_places import Titles, heads_units, is_unit_cell
from tcl_core.workbook.reading.names import NameIndex
from tcl_core.workbook.reading.numerals import numeral
from tcl_core.workbook.reading.units.prose import is_everyday
from tcl_core.workbook.reading.units.spelling import canonical, is_unit
from tcl_core.workbook.reading.values import NOT_GIVEN

MATRIX_TABLES = ("storage", "demand", "load_charts")
_RADIUS = "radius"
_HEADER_LINES = 3


class Matrix:
    def __init__(self, grid: Grid, table: str, names: Mapping[str, NameIndex], log: Log) -> None:
        self._captions = Captions(table, names)
        self._titles = Titles(self._captions.labels, grid.sheet, names)
        self._figures = Figures(grid.sheet, table, self._titles, log)
        self._chart = _RADIUS in self._captions.axes
        self._block = Caption()
        self._columns: dict[int, Caption] = {}
        self._unknown: Line = {}  # headers that say nothing known
        self._across = ""  # the axis that runs along the header
        self._name_columns: set[int] = set()
        self._shared: dict[str, Cell] = {}  # the keys that the latest run of named rows share
        self._model: dict[str, Cell] = {}  # the one named last
        self._radius_units: Units = {}
        self._row = 0
        self._naming = False
        self._sums = Sums()
        self._headers: list[Line] = []
        self.recognised = False
        named = with_jibs_named(grid.lines, self._captions) if self._chart else grid.lines
        for row, line in named.items():
            self._row = row
            self._read(line)
        for line in self._headers:  # they head nothing
            self._leave(line)

    def found(self) -> FoundTable | None:
        return self._figures.found()

    @property
    def _down(self) -> str:
        return self._captions.other(self._across or self._captions.axes[1])

    def _read(self, line: Line) -> None:
        if title := self._title(line):
            self._take_title(title)
            self._titles.add(self._row, own_cells(line))
        elif self._is_header(line):
            self._headers.append(line)
            if len(self._headers) > _HEADER_LINES:
                self._leave(self._headers.pop(0))
        elif self._headers or self._columns:
            if self._headers:
                self._take_headers(line)
            self._read_figures(line)
        else:
            self._leave(line)

    def _leave(self, line: Line) -> None:
        self._figures.loose += own_cells(line)
        self._titles.add(self._row, own_cells(line))

    def _take_title(self, title: Cell) -> None:
        caption = self._captions.of_title(title)
        after_a_chart = self._figures.begun and "model" in self._block.keys
        if after_a_chart and not (caption.keys or caption.measure or caption.units):
            caption += Caption({"model": title})  # the chart of a model that no type uses
        if "model" in caption.keys:
            self._block.keys.pop(JIB, None)
        self._block += Caption(caption.keys, caption.measure)  # its units are those of a title
        self._shared, self._model = {}, {}
        self._figures.loose.append(title)

    def _title(self, line: Line) -> Cell | None:
        """The text of a line that says one thing, such as "Total (t)" or "Model: M1"."""
        cells = own_cells(line)
        if len(cells) == 2:
            axis = self._captions.of(cells[0], self._down).axis
            if self._captions.knows(axis, cells[1].text):
                return cells[1]
            gives_unit = is_unit_cell(cells[1]) and not (
                is_unit_cell(cells[0]) or is_figure(cells[0])
            )
            named = self._captions.of(cells[1], self._down)
            return cells[0] if gives_unit and not (self._headers or axis or named) else None
        return cells[0] if len(cells) == 1 and not is_figure(cells[0]) else None

    def _is_header(self, line: Line) -> bool:
        figures = [cell for cell in line.values() if is_figure(cell)]
        words = [cell for cell in line.values() if not is_figure(cell)]
        captions = [self._captions.of(cell, self._down) for cell in words]
        if any(caption.axis for caption in captions):
            return True
        if not figures:
            return any(captions[1:]) or any(is_unit(cell.text) for cell in words[1:])
        if self._chart:
            return self._are_radii(figures)
        # Materials and points may be named 1, 2, 3.
        return not (self._columns or self._headers) and any(
            all(self._captions.knows(axis, cell.text) for cell in figures)
            for axis in self._captions.axes
        )

    def _are_radii(self, figures: list[Cell]) -> bool:
        """Whether a line of figures with no Radius caption heads a chart."""
        if self._headers and self._names_axis_down(self._headers[-1]):
            return False
        if any(caption.axis == _RADIUS for caption in self._columns.values()):
            return False
        if any(caption.axis == JIB for caption in self._columns.values()):
            return False
        if all(_is_length(cell) for cell in figures):
            return True
        numbers = [number for cell in figures for number in readings(cell)[:1]]
        if len(numbers) < 2 or any(a >= b for a, b in pairwise(numbers)):
            return False
        if any(is_figure(cell) for line in self._headers for cell in line.values()):
            return False
        radii = [c.keys[_RADIUS] for c in self._columns.values() if _RADIUS in c.keys]
        return not radii or readings(radii[0])[:1] == numbers[:1]

    def _names_axis_down(self, header: Line) -> bool:
        captions = [self._captions.of(cell, self._down) for cell in header.values()]
        radius = any(caption.axis == _RADIUS for caption in captions)
        return radius and not any(map(is_figure, header.values()))

    def _take_headers(self, first_row: Line) -> None:
        """Work out each column's caption from the header lines above it."""
        captions, (*upper, last) = self._captions, self._headers
        self._across = self._axis_across()
        self._columns, self._unknown, self._sums, self._headers = {}, {}, Sums(), []
        every_column = sorted({column for line in (*upper, last) for column in line})
        for line in (*upper, last):
            caption = Caption()
            for column in every_column:
                if column in line:
                    titles = self._chart or line is not last or column == min(line)
                    caption = self._header_caption(line[column], may_be_title=titles)
                    known = caption.keys or caption.measure or caption.axis
                    if not known and not is_unit(line[column].text):
                        self._unknown[column] = line[column]
                elif line is last or column not in last:
                    continue
                else:  # a group's name, written above the first of its columns
                    caption = caption.without_axis()
                self._columns[column] = self._columns.get(column, Caption()) + caption
        self._radius_units = {}
        for column, caption in self._columns.items():
            self._radius_units |= {k: unit for k, unit in caption.units.items() if k[0] == _RADIUS}
            if caption.keys or (caption.axis and caption.axis == self._across):
                self._columns[column] = caption.without_axis()
        self.recognised |= any(
            captions.knows(axis, cell.text) or axis in (_RADIUS, JIB) for axis, cell in self._keys()
        )
        # A unit or note that heads no figures speaks of those beside it: "Radius 65 85 100 ft".
        idle = [
            column
            for column, caption in self._columns.items()
            if not (caption.keys or caption.measure or caption.axis)
            and not (column in first_row and is_figure(first_row[column]))
        ]
        beside = [line[column] for line in (*upper, last) for column in idle if column in line]
        self._titles.add(self._row, beside, for_one_block=True)

    def _keys(self) -> list[tuple[str, Cell]]:
        return [key for caption in self._columns.values() for key in caption.keys.items()]

    def _axis_across(self) -> str:
        """The axis whose names the header holds; the one that it only labels runs down."""
        captions = self._captions
        cells = [cell for line in self._headers for cell in line.values()]
        if self._chart:
            figures = [cell for cell in cells if captions.of_radius(cell)]
            if not all(captions.knows("model", cell.text) for cell in figures):
                return _RADIUS
        labelled = [captions.of(cell, captions.axes[1]) for cell in self._headers[-1].values()]
        counts = {
            axis: sum(axis in captions.of(cell, axis).keys for cell in cells)
            for axis in reversed(captions.axes)
        }
        if labelled[0].axis and counts[captions.other(labelled[0].axis)]:
            return captions.other(labelled[0].axis)
        return max(counts, key=counts.__getitem__) if any(counts.values()) else ""

    def _header_caption(self, cell: Cell, may_be_title: bool) -> Caption:
        if self._across == _RADIUS and (radius := self._captions.of_radius(cell)):
            return radius
        if caption := self._captions.of(cell, self._across or self._down):
            return caption
        if is_unit(cell.text) and not (may_be_title and is_everyday(cell.text)):
            return Caption(units=unit_for("", cell.text, cell))
        # Directly above figures every word counts, or a misspelt material would be passed over.
        return self._captions.of_title(cell) if may_be_title and " " in cell.text else Caption()

    def _read_figures(self, line: Line) -> None:
        row = Caption()
        figures: dict[int, tuple[Cell, Caption]] = {}
        units: Line = {}
        for column, cell in line.items():
            above = self._columns.get(column, Caption())
            if (above.axis or column in self._name_columns) and self._totals(cell):
                return
            if self._gives_unit(column, cell, line):
                units[column] = cell
            elif stub := self._stub(column, cell, first=not (figures or row.keys), line=line):
                if self._is_no_model(stub, above):
                    self._figures.leave_row(cell, line)
                    return
                row += above.without_axis() + stub.of_a_row()
                if stub.keys:
                    self._name_columns.add(column)
            elif cell.text.casefold() not in NOT_GIVEN:
                figures[column] = (cell, row)
        cells = {column: cell for column, (cell, _) in figures.items()}
        if not row.keys and not row.measure and self._sums.shown_in(cells):
            return
        self._sums.add(cells)
        around = Caption(units=self._radius_units) + self._block + self._carry(row)
        self._figures.start_row(self._row, _units_by_figure(line, units))
        for column, (cell, caption) in figures.items():
            self._place(column, cell, around + caption)

    def _gives_unit(self, column: int, cell: Cell, line: Line) -> bool:
        above, header = self._columns.get(column, Caption()), self._unknown.get(column)
        if is_figure(cell) or above.axis or cell.text.casefold() in NOT_GIVEN:
            return False
        if header and heads_units(header.text):
            return True
        if not is_unit(cell.text) or self._captions.of(cell, self._down) or column == min(line):
            return False
        return not (is_everyday(cell.text) and (header or above.keys))

    def _is_no_model(self, stub: Caption, above: Caption) -> bool:
        """Within the block of one model, an unknown label is that of a row such as Falls."""
        label = stub.keys.get("model")
        if label is None or self._captions.knows("model", label.text) or above.axis == "model":
            return False
        return "model" in self._block.keys or bool(BY_LOAD.search(label.text))

    def _carry(self, row: Caption) -> Caption:
        """A row such as Hoist belongs to the model above it, or to all if several stand there."""
        if "model" in row.keys:
            self._model = {"model": row.keys["model"]}
        keys = (self._model if JIB in row.keys else {}) | row.keys
        if keys and self._naming:
            same = [axis for axis in keys if axis in self._shared]
            self._shared = {a: keys[a] for a in same if keys[a].text == self._shared[a].text}
        elif keys:
            self._shared = keys
        self._naming = bool(keys)
        if row.measure and not keys:
            return Caption(self._shared)
        return Caption(self._model if JIB in keys else {})

    def _totals(self, cell: Cell) -> bool:
        known = any(self._captions.knows(axis, cell.text) for axis in self._captions.axes)
        return mentions_total(cell.text) and not known

    def _stub(self, column: int, cell: Cell, first: bool, line: Line) -> Caption:
        """The caption that a cell gives its row; empty if the cell is one of the figures."""
        above = self._columns.get(column, Caption())
        if self._across in above.keys:
            return Caption()
        if above.axis and is_figure(cell):
            return Caption({above.axis: cell})
        if not is_figure(cell) and (caption := self._captions.of(cell, above.axis or self._down)):
            return caption.without_axis()
        if above.axis:
            return Caption({above.axis: cell})
        # With no header of its own, the names are in the last column before the figures.
        following = next((later for later in line if later > column), None)
        before_figures = self._across in self._columns.get(following or 0, Caption()).keys
        if first and before_figures and not (is_figure(cell) and column in self._unknown):
            return Caption({self._down: cell}) if not is_total(cell.text) else Caption()
        return Caption()

    def _place(self, column: int, cell: Cell, caption: Caption) -> None:
        above, header = self._columns.get(column, Caption()), self._unknown.get(column)
        if header and is_total(header.text) and not self._chart:
            return
        # Figures under an unknown name are kept, so that it is reported; remarks are not.
        if header and is_figure(cell) and self._across not in ("", _RADIUS, *above.keys):
            above += Caption({self._across: header})
        if caption.measure in SPEEDS and above.measure == "capacity":  # a row below the loads
            above = Caption(above.keys)
        if above.keys or above.measure:
            self._figures.add(cell, caption + above)
        else:
            self._figures.leave(cell, header)


def _units_by_figure(line: Line, units: Line) -> dict[str, list[Stated]]:
    """By address. A row's units stand either before their figures or after them."""
    places = sorted(units)
    figures = [column for column, cell in line.items() if is_figure(cell)]
    stated: dict[str, list[Stated]] = {}
    for column in figures if units else ():
        at = bisect_right(places, column) - (places[0] < figures[0])
        own = places[at] if at < len(places) else None
        stated[line[column].address] = [
            Stated(cell.text, Source.COLUMN if place == own else Source.NEARBY, cell.address)
            for place, cell in units.items()
        ]
    return stated


def _is_length(cell: Cell) -> bool:
    found = numeral(cell.text)
    return found is not None and canonical(found.unit) in ("m", "ft")
