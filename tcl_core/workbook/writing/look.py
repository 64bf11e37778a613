"""How cells are put on a sheet: text stays text, numbers stay exact, and all sheets look alike."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from tcl_core.workbook.reading.outlines import exact

NAVY, PALE, GREEN, GREY = "1F3A5F", "DCE6F2", "2E6B4F", "6B7280"
TEXT = "@"  # the number format under which Excel leaves 007 and 1-2 as they are typed
LONGEST_CELL = 30_000
_LINE_HEIGHT = 15
# What XML cannot hold, and text that would be taken for the escape of such a character.
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def _style(
    name: str, fill: str = "", wrap: bool = True, side: str = "left", **font: Any
) -> NamedStyle:
    style = NamedStyle(name, Font(**{"name": "Calibri", "size": 11} | font))
    style.alignment = Alignment(side, "center", wrap_text=wrap, indent=int(side == "left"))
    if fill:
        style.fill = PatternFill("solid", fgColor=fill)
        style.border = Border(*[Side("thin", color="FFFFFF")] * 4)
    return style


def new_workbook() -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.active)
    workbook.properties.creator = "Tower crane layout planner"
    for style in (
        _style("Required", NAVY, bold=True, color="FFFFFF"),
        _style("Optional", PALE, italic=True, color=NAVY),
        _style("Result", GREEN, bold=True, color="FFFFFF"),
        _style("Own", "F3F4F6", italic=True, color=GREY),
        _style("Page title", wrap=False, bold=True, size=16, color=NAVY),
        _style("Section", wrap=False, bold=True, size=12, color=NAVY),
        _style("Prose"),
        _style("Figure", wrap=False, side="right"),
        _style("Entry", "FFFBEB"),
        _style("Example", "F9FAFB"),
        _style("Word", wrap=False),
        _style("Hint", size=10, color=GREY),
        _style("Alert", bold=True, color="B42318"),
    ):
        workbook.add_named_style(style)
    return workbook


def new_sheet(workbook: Workbook, name: str, colour: str | None = None) -> Worksheet:
    sheet = workbook.create_sheet(name)
    sheet.sheet_properties.tabColor = colour
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    return sheet


def put(sheet: Worksheet, row: int, column: int, value: Any, style: str = "") -> Cell:
    cell = sheet.cell(row, column)
    if style:
        cell.style = style
    if isinstance(value, str):
        cell.value = _NEEDS_ESCAPE.sub(lambda char: f"_x{ord(char[0]):04X}_", value) or None
        if value:
            cell.data_type = "s"  # never a formula or an error value
        if value.startswith(("=", "+", "-", "@", "'")):
            cell.quotePrefix = True  # and it stays text when the cell is edited
    elif isinstance(value, int | float) and not isinstance(value, bool):
        if math.isfinite(value):  # openpyxl would write 16 digits, and some numbers need 17
            cell.value, cell.data_type = exact(value), "n"
    else:
        cell.value = value
    return cell


def put_header(sheet: Worksheet, column: int, text: str, style: str, note: str = "") -> None:
    cell = put(sheet, 1, column, text, style)
    if note:
        cell.comment = Comment(note, "Planner", height=110, width=280)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.row_dimensions[1].height = 2 * _LINE_HEIGHT + 4


def set_widths(sheet: Worksheet, widths: Iterable[float]) -> None:
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def width_for(header: str, texts: Iterable[str], widest: int = 60) -> int:
    """Room for the longest text, and for the header on two lines."""
    words = header.split()
    halves = (max(len(" ".join(words[:n])), len(" ".join(words[n:]))) for n in range(len(words)))
    heading = len(header) if len(header) < 15 else min(halves, default=0)
    return min(widest, max(10, heading + 3, *(len(text) + 3 for text in texts)))


def fit_height(sheet: Worksheet, row: int, texts: Sequence[tuple[str, float]]) -> None:
    """Make a row tall enough for texts wrapped at these widths; not every program does so."""
    lines = max(math.ceil(len(text) / width) for text, width in texts)
    sheet.row_dimensions[row].height = min(400, _LINE_HEIGHT * max(1, lines) + 3)
