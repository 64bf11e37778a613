"""The rows under a header: which are data, and which are headings, totals or footnotes."""

import re

from tcl_core.rows import MATERIAL_UNITS
from tcl_core.workbook.checking.log import quoted
from tcl_core.workbook.reading.cells import Cell, Line
from tcl_core.workbook.reading.labels import is_total, mentions_total
from tcl_core.workbook.reading.layouts.grid import (
    FoundTable,
    Record,
    Sums,
    extras_in,
    is_figure,
    own_cells,
)
from tcl_core.workbook.reading.layouts.header import Header, fields_named, header_at
from tcl_core.workbook.reading.layouts.unit_places import Titles, heads_units, is_unit_cell
from tcl_core.workbook.reading.units.prose import is_everyday
from tcl_core.workbook.reading.units.spelling import canonical
from tcl_core.workbook.reading.values import Values

_FOOTNOTE = re.compile(r"[#*]|(notes?|nb|n\.b|source|remarks?)\b|.*:$", re.IGNORECASE)
_HEADING_WORDS = re.compile(r"^(load chart|crane|model|for|of|[\s:-])+\b", re.IGNORECASE)


class Listing:
    """Reads a list. `once` is a field that may be written once for the rows below it."""

    def __init__(self, header: Header, once: str | None, values: Values) -> None:
        self._header, self._once, self._kept = header, once, values.earlier_format
        self._names, self._log, self._not_totals = values.names, values.log, values.not_totals
        self._grid, self._inputs = header.grid, header.labels.inputs
        self._found = FoundTable(self._grid.sheet)
        self._sums = Sums()
        self._carried: Cell | None = None
        self._titles = Titles(header.labels, self._grid.sheet, values.names)
        self._rows: list[int] = []  # of the records
        self._unit_cells = header.unit_cells(self._kept)

    def found(self) -> FoundTable:
        in_header = {each.address for cell in self._header.cells.values() for each in cell.stated}
        for row, line in self._grid.lines.items():
            if row < self._header.top:
                self._heading(line)
                self._found.loose += own_cells(line)
            if row <= self._header.bottom:
                self._titles.add(row, self._header.notes_in(row, in_header))
            else:
                self._read(row, line)
        for row, record in zip(self._rows, self._found.records, strict=True):
            record.cells = {n: self._titles.on(cell, row, n) for n, cell in record.cells.items()}
        return self._found

    def _read(self, row: int, line: Line) -> None:
        header = self._header
        filled = {name: line[column] for name, column in header.columns.items() if column in line}
        if self._repeats_header(row, line) or self._is_totals_row(line, filled):
            return
        if self._heading(line) or not filled or self._is_remark(row, filled):
            self._found.loose += own_cells(line)
            self._titles.add(row, own_cells(line))
            return
        self._sums.add(line)
        figures = {column: self._inputs[name] for name, column in header.columns.items()}
        stated = self._unit_cells.on(line, figures)
        record = Record(
            {
                name: self._grid.at(row, column).stating(
                    *header.cells[name].stated, *stated.get(column, ())
                )
                for name, column in header.columns.items()
            }
        )
        used = {each.address for some in stated.values() for each in some if each.source.certain}
        spent = [c for c in self._unit_cells.headed if c in line and line[c].address in used]
        record.extras = extras_in(line, header.others, {*figures, *spent})
        if "unit" in self._inputs and record.cell("unit").value is None and not self._kept:
            self._take_material_unit(record)
        self._titles.add_figures(row)
        self._rows.append(row)
        if self._once and self._once in filled:
            self._carried = filled[self._once]
        elif self._once and self._carried:
            record.cells[self._once] = self._carried
        self._found.records.append(record)

    def _repeats_header(self, row: int, line: Line) -> bool:
        """A header may come again, above each block or printed page, with other units."""
        header = self._header
        if any(isinstance(cell.value, float) for cell in line.values()):
            return False
        if len(fields_named(line, header.labels)) < max(2, len(header.columns) - 1):
            return False
        again = header_at(self._grid, header.labels, row, header.dispensable)
        again.top = row
        if again.report(self._log):
            self._header, self._unit_cells = again, again.unit_cells(self._kept)
        return True

    def _is_totals_row(self, line: Line, filled: dict[str, Cell]) -> bool:
        """A row that adds up the others, or says that it does and is no whole row of data."""
        columns, inputs = self._header.columns, self._inputs
        numbers = [name for name in filled if inputs[name].kind in ("number", "whole")]
        figures = {columns[name]: filled[name] for name in numbers if is_figure(filled[name])}
        words = [name for name in filled if name not in numbers]
        if not words:
            labelled = any(is_total(c.text) for c in line.values() if isinstance(c.value, str))
            return labelled or self._sums.shown_in(figures)
        name = next((name for name in words if mentions_total(filled[name].text)), None)
        if (
            name is None
            or self._known(name, label := filled[name])
            or label.text in self._not_totals
        ):
            return False
        whole = all(n in filled for n, column in inputs.items() if column.required)
        if whole and "name" in filled and name == "model":
            return False
        if is_total(label.text):
            if not whole or inputs[name].refers_to or self._sums.shown_in(figures, fewest_rows=1):
                return True
            cause = (
                f"The row {quoted(label.text)} is read as data, as it does not add up the others."
            )
            self._log.warn(self._grid.sheet, label.address, cause, "If it is a total, delete it.")
        if not whole:
            cause = f"The row {quoted(label.text)} is taken for a subtotal, and left out."
            self._log.warn(self._grid.sheet, label.address, cause, "If it is data, complete it.")
        return not whole

    def _known(self, name: str, cell: Cell) -> bool:
        names = self._names.get(self._inputs[name].refers_to)
        return bool(names and names.find(cell.text))

    def _heading(self, line: Line) -> bool:
        """Take a name that stands alone as the one meant by the blanks below it."""
        cells = own_cells(line)
        if not self._once or len(cells) > 2:
            return False
        if len(cells) == 2 and not _HEADING_WORDS.fullmatch(cells[0].text.rstrip(":")):
            return False
        cell, column = cells[-1], self._header.columns.get(self._once)
        names = self._names.get(self._inputs[self._once].refers_to or "load_charts")
        for text in (cell.text, _HEADING_WORDS.sub("", cell.text)):
            if names and names.find(text) and (isinstance(cell.value, str) or column in line):
                self._carried = cell._replace(value=text)
                return True
        in_place = column is None or column in line
        if not in_place or not isinstance(cell.value, str) or _FOOTNOTE.match(cell.text):
            return False
        self._carried = cell
        return True

    def _is_remark(self, row: int, filled: dict[str, Cell]) -> bool:
        """A lone text is a heading or footnote if it looks like one; else it is half a row."""
        cells = [cell for cell in filled.values() if not cell.repeated] or list(filled.values())[:1]
        name, cell = next(item for item in filled.items() if item[1] == cells[0])
        figure = is_figure(cell) and len(cell.text.split()) < 4  # not "Note 1 see drawing"
        if len(cells) > 1 or not isinstance(cell.value, str) or figure:
            return False
        if self._known(name, cell) or self._inputs[name].kind in ("outline", "flag"):
            return False
        if len(filled) > 1 or _FOOTNOTE.match(cell.text):
            return True
        like_a_name = any(
            _stem(r.cell(name).text) == _stem(cell.text) for r in self._found.records[-3:]
        )
        if like_a_name or (" " not in cell.text and row - 1 in self._grid.lines):
            return False
        cause = f"The row {quoted(cell.text)} has no figures, and is taken for a remark."
        self._log.warn(self._grid.sheet, cell.address, cause, "If it is data, complete it.")
        return True

    def _take_material_unit(self, record: Record) -> None:
        """What a material is counted in may stand under another heading, such as U/M."""
        for heading, cell in record.extras:
            plain = heads_units(heading) or (heading and not is_everyday(cell.text))
            if plain and is_unit_cell(cell) and canonical(cell.text) in MATERIAL_UNITS[1:]:
                record.cells["unit"] = cell
                record.extras.remove((heading, cell))
                return


def _stem(name: str) -> str:
    """What the names of one series share: L1 and L12, or Yard A and Yard B."""
    return re.sub(r"\d+|\b\w$", "", name.casefold())
