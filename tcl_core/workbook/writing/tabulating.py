"""A site's rows as the values of cells, for the writer and the editors alike."""

from collections.abc import Iterator
from datetime import date

from tcl_core.inputs import Input, inputs_of
from tcl_core.site import TABLES, Site
from tcl_core.workbook.reading.cells import as_text
from tcl_core.workbook.reading.names import NameIndex
from tcl_core.workbook.reading.outlines import outline_text

CellValue = str | float | bool | date | None


def cell_rows(site: Site, table: str) -> Iterator[dict[str, CellValue]]:
    columns = inputs_of(TABLES[table].row_type)
    types = NameIndex("", site.type_or_range_named)
    for row in getattr(site, table):
        cells: dict[str, CellValue] = {}
        for name, column in columns.items():
            value = getattr(row, name)
            if column.kind == "names":
                value = types.join(value) if value else None
            elif column.kind == "outline":
                value = outline_text(value)
            elif column.kind in ("number", "whole") and value is not None:
                value = float(value)
            cells[name] = value
        yield cells


def yes_or_no(flag: bool) -> str:
    return "yes" if flag else "no"


def described(column: Input) -> str:
    """What an input means, and what leaving it blank does."""
    if column.required:
        return f"{column.help} Required."
    if "Blank" in column.help or "Replaces" in column.help or column.default == "":
        return column.help
    if column.default is None:
        limit = column.label.startswith(("Min", "Max"))
        return f"{column.help} Blank: no limit." if limit else column.help
    default = yes_or_no(column.default) if column.kind == "flag" else as_text(column.default)
    return f"{column.help} Blank: {default}."
