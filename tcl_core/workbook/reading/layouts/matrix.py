"""Storage, Demand and load charts laid out as a matrix, as on a datasheet.

Every figure takes its meaning from three captions: its block's, its row's and its column's.
Together they say which row of the table it belongs to, and which of that row's figures it is.
"""

from collections.abc import Mapping
from itertools import pairwise

from tcl_core.workbook.checking.log import Log
from tcl_core.workbook.reading import units
from tcl_core.workbook.reading.cells import Cell, Line
from tcl_core.workbook.reading.labels import is_total, mentions_total
from tcl_core.workbook.reading.layouts.captions import Caption, Captions
from tcl_core.workbook.reading.layouts.figures import Figures
from tcl_core.workbook.reading.layouts.grid import (
    FoundTable,
    Grid,
    Sums,
    is_figure,
    own_cells,
    readings,
)
from tcl_core.workbook.reading.names import NameIndex
from tcl_core.workbook.reading.numerals import numeral
from tcl_core.workbook.reading.values import NOT_GIVEN

MATRIX_TABLES = ("storage", "demand", "load_charts")
_RADIUS = "radius"
_HEADER_LINES = 3


class Matrix:
    def __init__(self, grid: Grid, table: str, names: Mapping[str, NameIndex], log: Log) -> None:
        self._captions = Captions(table, names)
        self._figures = Figures(grid.sheet, table, log)
        self._chart = _RADIUS in self._captions.axes
        self._block = Caption()
        self._columns: dict[int, Caption] = {}
        self._unknown: Line = {}  # headers that say nothing known
        self._across = ""  # the axis that runs along the header
        self._name_columns: set[int] = set()
        self._named_rows: list[dict[str, Cell]] = []  # the latest run of rows with a name
        self._naming = False
        self._sums = Sums()
        self._headers: list[Line] = []
        self.recognised = False
        for line in grid.lines.values():
            self._read(line)

    def found(self) -> FoundTable | None:
        return self._figures.found()

    @property
    def _down(self) -> str:
        return self._captions.other(self._across or self._captions.axes[1])

    def _read(self, line: Line) -> None:
        if title := self._title(line):
            self._take_title(title)
        elif self._is_header(line):
            self._headers.append(line)
            if len(self._headers) > _HEADER_LINES:
                self._figures.loose += own_cells(self._headers.pop(0))
        elif self._headers or self._columns:
            if self._headers:
                self._take_headers()
            self._read_figures(line)
        else:
            self._figures.loose += own_cells(line)

    def _take_title(self, title: Cell) -> None:
        caption = self._captions.of_title(title)
        after_a_chart = self._figures.begun and "model" in self._block.keys
        if after_a_chart and not (caption.keys or caption.measure):
            caption += Caption({"model": title})  # the chart of a model that no type uses
        if caption.units and self._figures.begun:
            self._figures.unit_after_last = title
        self._block += caption
        self._named_rows = []
        self._figures.loose.append(title)

    def _title(self, line: Line) -> Cell | None:
        """The text of a line that says one thing, such as "Total (t)" or "Model: M1"."""
        cells = own_cells(line)
        if len(cells) == 2:
            axis = self._captions.of(cells[0], self._down).axis
            return cells[1] if self._captions.knows(axis, cells[1].text) else None
        return cells[0] if len(cells) == 1 and not is_figure(cells[0]) else None

    def _is_header(self, line: Line) -> bool:
        figures = [cell for cell in line.values() if is_figure(cell)]
        words = [cell for cell in line.values() if not is_figure(cell)]
        captions = [self._captions.of(cell, self._down) for cell in words]
        if any(caption.axis for caption in captions):
            return True
        if not figures:
            return any(captions[1:]) or any(units.is_unit(cell.text) for cell in words[1:])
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

    def _take_headers(self) -> None:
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
                    if not known and not units.is_unit(line[column].text):
                        self._unknown[column] = line[column]
                elif line is last or column not in last:
                    continue
                else:  # a group's name, written above the first of its columns
                    caption = caption.without_axis()
                self._columns[column] = self._columns.get(column, Caption()) + caption
        for column, caption in self._columns.items():
            if caption.axis == _RADIUS or _RADIUS in caption.units:
                self._block += Caption(units={_RADIUS: caption.units.get(_RADIUS, "")})
            if caption.keys or (caption.axis and caption.axis == self._across):
                self._columns[column] = caption.without_axis()
        self.recognised |= any(captions.knows(a, c.text) or a == _RADIUS for a, c in self._keys())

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
        if units.is_unit(cell.text):
            return Caption(units={"": cell.text})
        # Directly above figures every word counts, or a misspelt material would be passed over.
        return self._captions.of_title(cell) if may_be_title and " " in cell.text else Caption()

    def _read_figures(self, line: Line) -> None:
        row = Caption()
        figures: dict[int, tuple[Cell, Caption]] = {}
        for column, cell in line.items():
            above = self._columns.get(column, Caption())
            if (above.axis or column in self._name_columns) and self._totals(cell):
                return
            if stub := self._stub(column, cell, first=not (figures or row.keys), line=line):
                row += above.without_axis() + stub
                if stub.keys:
                    self._name_columns.add(column)
            elif cell.text.casefold() not in NOT_GIVEN:
                figures[column] = (cell, row)
        cells = {column: cell for column, (cell, _) in figures.items()}
        if not row.keys and not row.measure and self._sums.shown_in(cells):
            return
        self._sums.add(cells)
        carried = self._carry(row)
        for column, (cell, caption) in figures.items():
            self._place(column, cell, self._block + carried + caption)

    def _carry(self, row: Caption) -> Caption:
        """A row such as Hoist belongs to the model above it, or to all if several stand there."""
        if row.keys:
            self._named_rows = [*self._named_rows, row.keys][-2:] if self._naming else [row.keys]
        self._naming = bool(row.keys)
        alone = len(self._named_rows) == 1
        return Caption(self._named_rows[0] if alone and row.measure and not row.keys else {})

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
        if not is_figure(cell) and units.is_unit(cell.text) and not (first or above.axis):
            return Caption(units={"": cell.text})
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
        if header and is_total(header.text):
            return
        # Figures under an unknown name are kept, so that it is reported; remarks are not.
        if header and is_figure(cell) and self._across not in ("", _RADIUS, *above.keys):
            above += Caption({self._across: header})
        if above.keys or above.measure:
            self._figures.add(cell, caption + above)
        else:
            self._figures.leave(cell, header)


def _is_length(cell: Cell) -> bool:
    found = numeral(cell.text)
    return found is not None and units.canonical(found.unit) in ("m", "ft")
