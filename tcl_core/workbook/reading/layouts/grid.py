"""What every layout starts from, and what it ends with."""

import math
import re
from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass, field

from tcl_core.workbook.reading.cells import Cell, Line, Sheet, Uncalculated, address
from tcl_core.workbook.reading.numerals import numeral

_A_NAME = re.compile(r"[^\W\d]\w*\d|.*\b(jib|boom)\b", re.IGNORECASE)  # S1, T12, 40 m jib
_THOUSANDS = re.compile(r"[^\d.,]*000s?[^\d.,]*")  # the units '000 and $000


@dataclass(frozen=True)
class Grid:
    """A sheet's filled lines: its rows, or its columns if it is read on its side."""

    sheet: str
    lines: dict[int, Line]
    on_its_side: bool = False

    @classmethod
    def of(cls, sheet: Sheet) -> "Grid":
        return cls(sheet.name, sheet.lines())

    def turned(self) -> "Grid":
        columns: dict[int, Line] = defaultdict(dict)
        for row, line in self.lines.items():
            for column, cell in line.items():
                columns[column][row] = cell._replace(repeated=False)
        return Grid(self.sheet, dict(sorted(columns.items())), not self.on_its_side)

    def at(self, row: int, column: int) -> Cell:
        """The cell there, also if it is blank."""
        if cell := self.lines.get(row, {}).get(column):
            return cell
        return Cell(None, address(column, row) if self.on_its_side else address(row, column))


@dataclass
class Record:
    """One row of a table: its cells by field, and the user's own by their header."""

    cells: dict[str, Cell]
    extras: list[tuple[str, Cell]] = field(default_factory=list)

    def cell(self, name: str) -> Cell:
        """The cell of a field; for a column that is absent, a blank placed at the row's start."""
        return self.cells.get(name) or Cell(None, next(iter(self.cells.values())).address)


@dataclass
class FoundTable:
    """A table as it stands on a sheet. `loose` holds the titles and footnotes around it."""

    sheet: str
    records: list[Record] = field(default_factory=list)
    loose: list[Cell] = field(default_factory=list)
    notes: list[Cell] = field(default_factory=list)  # those that mention a unit


def own_cells(line: Line) -> list[Cell]:
    """The cells of a line, with one for each merged cell."""
    return [cell for cell in line.values() if not cell.repeated]


def extras_in(line: Line, headers: Line, ours: Container[int | None]) -> list[tuple[str, Cell]]:
    """The cells outside our columns, each with its header, if it has one."""
    return [
        (headers[column].text if column in headers else "", cell)
        for column, cell in line.items()
        if column not in ours and not cell.repeated
    ]


def is_figure(cell: Cell) -> bool:
    """Whether the cell holds a number, or something that stands in for one, such as #REF!."""
    if isinstance(cell.value, str):
        found = numeral(cell.value)
        return bool(found) and not (_A_NAME.match(cell.value) or _THOUSANDS.fullmatch(cell.value))
    return cell.value is not None


def readings(cell: Cell) -> list[float]:
    """Every number that the cell could mean."""
    if isinstance(cell.value, str):
        found = numeral(cell.value)
        return list(found.readings.values()) if found else []
    return [cell.value] if isinstance(cell.value, int | float) else []


class Sums:
    """Running sums of columns, by which a totals row is known."""

    def __init__(self) -> None:
        self._sums: dict[int, float] = defaultdict(float)
        self._rows = 0

    def add(self, line: Line) -> None:
        self._rows += 1
        for column, cell in line.items():
            self._sums[column] += sum(readings(cell)[:1])

    def shown_in(self, figures: Line, fewest_rows: int = 2) -> bool:
        """Whether each of these cells adds up its column."""
        enough = self._rows >= fewest_rows
        return bool(figures) and all(self._adds_up(*item, enough) for item in figures.items())

    def _adds_up(self, column: int, cell: Cell, enough_rows: bool) -> bool:
        if isinstance(cell.value, Uncalculated):
            return cell.value.formula.upper().startswith(("SUM", "SUBTOTAL"))
        total = self._sums[column]
        return enough_rows and any(math.isclose(n, total, abs_tol=1e-9) for n in readings(cell))
