"""Finds the header of a list, and says what is missing or doubtful in it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from tcl_core.workbook.checking.log import CellError, Log, quoted
from tcl_core.workbook.reading import units
from tcl_core.workbook.reading.cells import Cell, Line
from tcl_core.workbook.reading.labels import Labels, Match, key_of, splits
from tcl_core.workbook.reading.layouts.grid import Grid, is_figure, own_cells

_SEARCHED_LINES = 200
_COUNTERS = ("", "no", "nr", "item", "row", "sn", "ref", "id")  # headers of row numbers
_MEASURED = ("number", "whole", "outline")
_UNIT_IN_PROSE = re.compile(r"(?:\bin |\bunits?:? |[(\[])([^\s,;()\[\]]+)", re.IGNORECASE)


@dataclass
class Header:
    """Which column holds which field. It may take up to three lines, from `top` to `bottom`."""

    grid: Grid
    labels: Labels
    top: int = 0
    bottom: int = 0
    dispensable: str | None = None  # a required field that headings may give instead
    columns: dict[str, int] = field(default_factory=dict)
    cells: dict[str, Cell] = field(default_factory=dict)  # each field's header, with its unit
    others: Line = field(default_factory=dict)  # the user's own headers
    twice: list[tuple[str, Cell]] = field(default_factory=list)

    @property
    def missing(self) -> list[str]:
        required = [name for name, column in self.labels.inputs.items() if column.required]
        return [name for name in required if name not in (*self.columns, self.dispensable)]

    @property
    def complete(self) -> bool:
        return len(self.columns) > 1 and not self.missing and not self.twice

    @property
    def nothing_but_titles(self) -> bool:
        """Whether the sheet is empty, or says only something like "None so far"."""
        return not self.columns and all(len(own_cells(x)) == 1 for x in self.grid.lines.values())

    @cached_property
    def unit_columns(self) -> list[int]:
        """Columns that give each row's unit, as a bill of quantities has."""
        return [c for c, cell in self.others.items() if key_of(cell.text) in ("unit", "uom")]

    def report(self, log: Log, currency: str = "") -> bool:
        """Log the header's faults and warnings, and return whether its rows can be read."""
        sheet, inputs = self.grid.sheet, self.labels.inputs
        if not self.columns:
            wanted = [c.header for c in inputs.values() if c.required] or [
                c.header for c in inputs.values()
            ]
            remedy = f"Put a row with these headers above the data: {', '.join(wanted)}."
            log.fault(sheet, "A1", "The sheet has no header row.", remedy)
            return False
        for name, cell in self.twice:
            cause = f"{inputs[name].label} heads two columns: see {self.cells[name].address}."
            log.fault(sheet, cell.address, cause, "Rename or delete one of them.")
        self._report_absent(log)
        for name, cell in list(self.cells.items()):
            try:
                if inputs[name].kind in _MEASURED:
                    units.factor(cell.unit, inputs[name], currency)
            except CellError as error:
                log.fault(sheet, cell.address, error.cause, error.remedy)
                self.cells[name] = cell._replace(unit="")
        self._report_units_in_titles(log)
        return not self.missing

    def _report_absent(self, log: Log) -> None:
        sheet, inputs = self.grid.sheet, self.labels.inputs
        absent = [name for name in inputs if name not in self.columns]
        slips: dict[str, Cell] = {}
        for column, cell in self.others.items():
            if column not in self.unit_columns and (
                meant := self.labels.nearest(cell.text, absent)
            ):
                slips.setdefault(meant.name, cell)
        for name in absent:
            header, slip = inputs[name].header, slips.get(name)
            if name in self.missing and slip:
                remedy = f"If {quoted(slip.text)} is meant, rename it {header}."
                log.fault(sheet, slip.address, f"There is no column {header}.", remedy)
            elif name in self.missing:
                place = next(iter(self.cells.values())).address
                log.fault(sheet, place, f"There is no column {header}.", "Add it to this row.")
            elif slip:
                cause = f"The column {quoted(slip.text)} is not used."
                log.warn(sheet, slip.address, cause, f"Did you mean {header}?")
        if absent and not self.missing:
            unused = [inputs[name].header for name in absent if name != self.dispensable]
            for cell in self._columns_of_figures(skip=list(slips.values())) if unused else ():
                name = (
                    f"The column {quoted(cell.text)}" if cell.value else "A column with no header"
                )
                remedy = f"If it should count, head it with one of: {', '.join(unused)}."
                log.warn(sheet, cell.address, f"{name} is not used.", remedy)

    def _columns_of_figures(self, skip: list[Cell]) -> Iterator[Cell]:
        """The headers of unknown columns that hold more than remarks."""
        seen = set(self.columns.values())
        for row, line in self.grid.lines.items():
            for column, cell in line.items() if row > self.bottom else ():
                if column in seen or cell.repeated:
                    continue
                if is_figure(cell) or cell.text.casefold() in ("yes", "x"):
                    seen.add(column)
                    header = self.others.get(column)
                    if header not in skip and not (header and key_of(header.text) in _COUNTERS):
                        yield header or Cell(None, cell.address)

    def _report_units_in_titles(self, log: Log) -> None:
        """A note such as "All lengths in ft" leaves open which columns it is meant for."""
        inputs = self.labels.inputs
        bare = [inputs[n] for n, cell in self.cells.items() if not cell.unit and inputs[n].unit]
        lines = ((row, own_cells(line)) for row, line in self.grid.lines.items())
        titles = (c for row, cells in lines if row < self.top or len(cells) == 1 for c in cells)
        for title in titles if bare and not self.unit_columns else ():
            for unit in _UNIT_IN_PROSE.findall(title.text):
                for column in bare:
                    if len(unit) > 1 and units.fitting(unit, column) not in (None, 1):
                        cause = f"{column.label} has no unit, and {title.address} mentions {unit}."
                        remedy = f"Put its unit in brackets, as in {column.header}."
                        log.fault(self.grid.sheet, self.cells[column.name].address, cause, remedy)


def find_header(grid: Grid, labels: Labels, dispensable: str | None = None) -> Header:
    """The first of the lines that name the most columns."""
    rows = list(islice(grid.lines, _SEARCHED_LINES))
    row = max(rows, key=lambda row: len(fields_named(grid.lines[row], labels)), default=0)
    return header_at(grid, labels, row, dispensable)


def fields_named(line: Line, labels: Labels) -> set[str]:
    texts = (cell.value for cell in line.values() if isinstance(cell.value, str))
    return {match.field for text in texts if (match := labels.match(text))}


def header_at(grid: Grid, labels: Labels, row: int, dispensable: str | None = None) -> Header:
    header = Header(grid, labels, row, row, dispensable)
    line, above = grid.lines.get(row, {}), grid.lines.get(row - 1, {})
    below = grid.lines.get(row + 1, {})
    if _continues(line, below, labels):
        header.bottom = row + 1
    else:
        below = {}
    if any(map(is_figure, above.values())):
        above = {}
    matches, group = [], ""
    for column in sorted({*line, *below, *above}):
        own = line.get(column) or below.get(column) or above[column]
        group = above[column].text if column in above else group
        if own.repeated and (column in line or column not in below):
            continue
        upper = above[column].text if column in above else ""
        middle, lower = grid.at(row, column).text, below[column].text if column in below else ""
        match = _stacked_match(labels, upper, middle, lower)
        if match and not _gives_units_of_time(header, match, column):
            matches.append((_with_unit_of(group, match, labels), column, own))
            if not labels.match(middle) and upper:
                header.top = row - 1
        elif column in line:
            header.others[column] = own
    for match, column, cell in sorted(matches, key=lambda found: _rank(labels, found[0])):
        _assign(header, match, column, cell)
    header.columns = dict(sorted(header.columns.items(), key=lambda item: item[1]))
    return header


def _gives_units_of_time(header: Header, match: Match, column: int) -> bool:
    """On Materials, a column headed Unit may hold "min" or "s" for the one on its left."""
    first = header.grid.at(header.bottom + 1, column).text if match.field == "unit" else ""
    timed = header.labels.inputs.get("loading")
    return bool(first not in ("", "m") and timed and units.fitting(first, timed))


def _continues(line: Line, below: Line, labels: Labels) -> bool:
    """Whether the next line holds units, or the rest of the headers, and no data."""
    fresh = {c: cell for c, cell in below.items() if c not in line or cell.value != line[c].value}
    if any(map(is_figure, fresh.values())):
        return False
    for column, cell in fresh.items():
        upper = line[column].text if column in line else ""
        match = labels.match(f"{upper} {cell.text}") or labels.match(cell.text)
        match = match or (labels.match(upper) if units.is_unit(cell.text) else None)
        if match and labels.inputs[match.field].kind in _MEASURED:
            return True
    return False


def _stacked_match(labels: Labels, upper: str, middle: str, lower: str) -> Match | None:
    texts = [middle, f"{middle} {lower}", lower, f"{upper} {middle}"]
    if not middle:
        texts.append(upper)
    match = next(filter(None, map(labels.match, texts)), None)
    if match is None or match.unit or labels.inputs[match.field].kind not in _MEASURED:
        return match
    if lower and lower != middle and (units.is_unit(lower) or labels.match(middle)):
        return match._replace(unit=lower)
    return match._replace(unit=upper) if units.is_unit(upper) else match


def _with_unit_of(group: str, match: Match, labels: Labels) -> Match:
    """A header above several columns may carry their unit: Position (ft)."""
    unit, column = next((unit for _, unit in splits(group)), ""), labels.inputs[match.field]
    if match.unit or not column.unit or not units.fitting(unit, column):
        return match
    return match._replace(unit=unit)


def _rank(labels: Labels, match: Match) -> tuple[bool, bool]:
    """Of several columns for one field, the one with its own label and unit comes first."""
    column = labels.inputs[match.field]
    return not match.exact, column.kind in _MEASURED and units.fitting(match.unit, column) != 1


def _assign(header: Header, match: Match, column: int, cell: Cell) -> None:
    labels, name = header.labels, match.field
    if name not in header.columns:
        header.columns[name] = column
        header.cells[name] = cell._replace(unit=match.unit)
        return
    header.others[column] = cell
    first = labels.match(header.cells[name].value) or match
    if _rank(labels, first._replace(unit=header.cells[name].unit)) == _rank(labels, match):
        header.twice.append((name, cell))
