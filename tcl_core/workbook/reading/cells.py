"""A workbook as plain cells, whichever program saved it."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from tcl_core.project import Jotting
from tcl_core.workbook.checking.limits import MAX_CELLS, MAX_ROWS, MAX_SHEETS, refusal

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
# Spaces, and the marks without width that come along when text is pasted from a web page.
_BLANKS = " \t\r\n\v\f\xa0\u2002\u2003\u2007\u2009\u200b\u200e\u200f\u202f\u2060\u3000\ufeff"


PERCENTAGE = "fraction"  # the unit of a number that is shown times 100


@dataclass(frozen=True)
class ErrorValue:
    """A cell that shows #REF!, #DIV/0! or the like."""

    code: str


@dataclass(frozen=True)
class Uncalculated:
    """A formula whose value was never saved."""

    formula: str


class Dressed(float):
    """A number whose format adds meaning: 7 shown as 007, or 8000 shown as 8000 kg."""

    digits = 0
    unit = ""
    divisor = 1.0  # 15000 may be shown as 15


Value = Jotting | ErrorValue | Uncalculated


class Source(IntEnum):
    """Where a unit is stated, from the figure outwards; the last three leave it in doubt."""

    TYPED = 1  # with the figure: 82 ft
    FORMAT = 2
    BESIDE = 3  # in the next cell
    COLUMN = 4  # in a cell that speaks for the whole row
    HEADER = 5
    TITLE = 6
    DOUBT = 7  # in a text that may mean this figure
    NEARBY = 8  # for other figures: it matters only if this one has no unit
    REMARK = 9  # never more than a warning

    @property
    def certain(self) -> bool:
        return self <= Source.TITLE


class Stated(NamedTuple):
    """A unit that is stated somewhere, and the cell that states it."""

    unit: str
    source: Source
    address: str


class Cell(NamedTuple):
    """A value, where it stands, and what other cells state about its unit."""

    value: Value | None
    address: str
    stated: tuple[Stated, ...] = ()
    repeated: bool = False  # it continues a merged cell sideways

    @property
    def text(self) -> str:
        return as_text(self.value)

    def stating(self, *stated: Stated) -> "Cell":
        return self._replace(stated=self.stated + stated) if stated else self

    def headed(self, unit: str, header: str = "") -> "Cell":
        """With the unit, if any, of the header at an address."""
        return self.stating(Stated(unit, Source.HEADER, header or self.address)) if unit else self


Line = dict[int, Cell]  # the filled cells of a row, by column


def as_text(value: Value | None) -> str:
    """A value as a person reads it in the cell."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return f"{value:.15g}".zfill(getattr(value, "digits", 0))
    if isinstance(value, ErrorValue):
        return value.code
    if isinstance(value, Uncalculated):
        return "=" + value.formula
    return str(value).removesuffix(" 00:00:00")


def trimmed(value: Value | None) -> Value | None:
    """Text without outer or no-break spaces, and with accents composed; None for a blank."""
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value.strip(_BLANKS).replace("\xa0", " ")) or None
    return value


def address(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


@dataclass
class Sheet:
    """The filled cells of a sheet, by row and column, both counted from 1."""

    name: str
    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    merged: dict[tuple[int, int], bool] = field(default_factory=dict)  # filled in; True: sideways
    hidden_rows: list[range] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)  # by address; only those of an .xlsx

    def lines(self) -> dict[int, Line]:
        """The rows that hold anything, from the top, with text trimmed."""
        lines: dict[int, Line] = {}
        for row, column, value in self.values():
            if (tidy := trimmed(value)) is not None:
                repeated = self.merged.get((row, column), False)
                lines.setdefault(row, {})[column] = Cell(tidy, address(row, column), (), repeated)
        return lines

    def values(self) -> Iterator[tuple[int, int, Value]]:
        for row in sorted(self.rows):
            for column in sorted(self.rows[row]):
                yield row, column, self.rows[row][column]


class Book:
    """Collects the sheets as a file is read, and stops as soon as a limit is passed."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._cells = 0

    def add_sheet(self, name: str) -> None:
        if len(self.sheets) >= MAX_SHEETS:
            cause = f"The workbook has more than {MAX_SHEETS} sheets."
            raise refusal(cause, "Copy the planner's sheets into a workbook of their own.")
        self.sheets.append(Sheet(name))

    def put(self, row: int, column: int, value: Value | None) -> None:
        """Fill a cell of the latest sheet."""
        if value is None or value == "":
            return
        if not (0 < row <= LAST_ROW and 0 < column <= LAST_COLUMN):
            raise ValueError("a cell lies outside the sheet")
        sheet = self.sheets[-1]
        sheet.rows.setdefault(row, {})[column] = value
        self._count(1)
        if len(sheet.rows) > MAX_ROWS:
            cause = f"The sheet has more than {MAX_ROWS:,} filled rows."
            raise refusal(cause, "Delete the rows that the site does not need.", sheet.name)

    def merge(self, ranges: list[tuple[int, int, int, int]]) -> None:
        """Spread each merged cell over its range: top, left, bottom, right."""
        sheet = self.sheets[-1]
        last_row = max(sheet.rows, default=0)
        last_column = max((max(row) for row in sheet.rows.values()), default=0)
        for top, left, bottom, right in ranges:
            if (value := sheet.rows.get(top, {}).get(left)) is None:
                continue
            rows = range(top, min(bottom, last_row) + 1)
            columns = range(left, min(right, last_column) + 1)
            self._count(len(rows) * len(columns))
            # A row that is empty but for cells merged from above is no row of its own.
            for row in (
                r for r in rows if any((r, c) not in sheet.merged for c in self._filled(r))
            ):
                for column in columns:
                    if (row, column) != (top, left):
                        sheet.rows[row][column] = value
                        sheet.merged[row, column] = column > left

    def _filled(self, row: int) -> dict[int, Value]:
        return self.sheets[-1].rows.get(row, {})

    def _count(self, cells: int) -> None:
        self.expect(cells)
        self._cells += cells

    def expect(self, cells: int) -> None:
        """Refuse now if so many more cells would pass the limit."""
        if self._cells + cells > MAX_CELLS:
            cause = f"The workbook has more than {MAX_CELLS:,} filled cells."
            raise refusal(cause, "Delete the sheets and rows that the site does not need.")
