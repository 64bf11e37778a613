"""Finds a table on its sheet: as a list, turned on its side, or as a matrix."""

from collections.abc import Mapping

from tcl_core.workbook.cells import Sheet
from tcl_core.workbook.labels import table_labels
from tcl_core.workbook.layouts.grid import Found, Grid
from tcl_core.workbook.layouts.header import find_header
from tcl_core.workbook.layouts.listing import Listing
from tcl_core.workbook.layouts.matrix import MATRIX_TABLES, Matrix
from tcl_core.workbook.log import Log
from tcl_core.workbook.names import Names

# A name that may be written once for the rows below it. On Storage, a blank means every point.
_WRITTEN_ONCE = {"load_charts": "model", "demand": "point"}


def find_table(sheet: Sheet, table: str, names: Mapping[str, Names], log: Log) -> Found | None:
    """The table's rows as cells, or None, with faults logged, if its columns are not there."""
    labels, once = table_labels(table), _WRITTEN_ONCE.get(table)
    grid = Grid.of(sheet)
    if not grid.lines:
        return Found(sheet.name)
    header = find_header(grid, labels, dispensable="model" if once == "model" else None)
    if not header.complete:
        turned = find_header(grid.turned(), labels)
        if turned.complete:
            header = turned
        elif table in MATRIX_TABLES:
            matrix = Matrix(grid, table, names, log)
            if matrix.recognised:
                return matrix.found()
    if not header.report(log):
        return None
    return Listing(header, names, once, log).found()
