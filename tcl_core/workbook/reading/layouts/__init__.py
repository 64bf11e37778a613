"""Finds a table on its sheet: as a list, turned on its side, or as a matrix."""

from tcl_core.workbook.reading.cells import Sheet
from tcl_core.workbook.reading.labels import CORNER_LABELS, table_labels
from tcl_core.workbook.reading.layouts.grid import FoundTable, Grid, own_cells
from tcl_core.workbook.reading.layouts.header import find_header
from tcl_core.workbook.reading.layouts.listing import Listing
from tcl_core.workbook.reading.layouts.matrix import MATRIX_TABLES, Matrix
from tcl_core.workbook.reading.values import Values

# A name that may be written once for the rows below it. On Storage, a blank means every point.
_WRITTEN_ONCE = {"load_charts": "model", "demand": "point"}


def find_table(sheet: Sheet, table: str, values: Values) -> FoundTable | None:
    """The table's rows as cells, or None, with faults logged, if its columns are not there."""
    labels, once = table_labels(table), _WRITTEN_ONCE.get(table)
    grid, names, log = Grid.of(sheet), values.names, values.log
    header = find_header(grid, labels, dispensable="model" if once == "model" else None)
    if header.nothing_but_titles:
        return FoundTable(
            sheet.name, loose=[c for line in grid.lines.values() for c in own_cells(line)]
        )
    if not header.complete:
        others = [find_header(grid.turned(), labels)]
        if table == "features":
            others.append(find_header(grid, CORNER_LABELS))
        if other := next((other for other in others if other.complete), None):
            header = other
        elif table in MATRIX_TABLES:
            matrix = Matrix(grid, table, names, log)
            if matrix.recognised:
                return matrix.found()
    if not header.report(log):
        return None
    found = Listing(header, once, values).found()
    if header.dispensable and any(header.dispensable not in row.cells for row in found.records):
        header.dispensable = None  # no heading stands in for the column
        header.report(log)
        return None
    return found
