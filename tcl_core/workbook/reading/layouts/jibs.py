"""Load charts with a column for each jib length, which looks just like a column for each radius."""

from tcl_core.workbook.reading.cells import Cell, Line
from tcl_core.workbook.reading.layouts.captions import JIB, Captions
from tcl_core.workbook.reading.layouts.grid import is_figure, own_cells

_RADIUS = "radius"


def with_jibs_named(lines: dict[int, Line], captions: Captions) -> dict[int, Line]:
    """The lines, with "Jib 40" for each bare figure that heads the column of a jib."""

    def label(line: Line, axis: str) -> Cell | None:
        words = (cell for cell in own_cells(line) if not is_figure(cell))
        return next((cell for cell in words if captions.of(cell, "model").axis == axis), None)

    def has_figures(line: Line) -> bool:
        return any(map(is_figure, line.values()))

    named = dict(lines)
    for row, line in lines.items():
        above, below = lines.get(row - 1, {}), lines.get(row + 1, {})
        radius, jib = label(line, _RADIUS), None
        if not has_figures(line):
            continue
        if radius and JIB in radius.text.casefold():  # "Radius \\ Jib"
            jib = radius
        elif radius and not has_figures(above):  # Jib is written above its figures
            over = {c: cell for c, cell in above.items() if c in line and is_figure(line[c])}
            jib = label(over, JIB)
        elif not radius and label(below, _RADIUS) and not has_figures(below):
            jib = label(line, JIB)
        if jib is None:
            continue
        unit = [s for (name, _), s in captions.of(jib, "model").units.items() if name == JIB]
        named[row] = {
            column: cell._replace(value=f"Jib {cell.text}").stating(*unit)
            if is_figure(cell)
            else cell
            for column, cell in line.items()
            if cell != jib or cell == radius
        }
        if jib in above.values():
            named[row - 1] = {c: cell for c, cell in above.items() if cell.value != jib.value}
    return {row: line for row, line in named.items() if line}
