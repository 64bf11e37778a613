"""Finds the header of a list, and says what is missing or doubtful in it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import islice

from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading.cells import Cell, Line
from tcl_core.workbook.reading.labels import Labels, Match, key_of, splits
from tcl_core.workbook.reading.layouts.curves import UNUSED_IN_CHART, may_bear_on_chart
from tcl_core.workbook.reading.layouts.grid import Grid, is_figure, own_cells
from tcl_core.workbook.reading.layouts.unit_places import UnitCells, heads_units, is_unit_cell
from tcl_core.workbook.reading.units.factors import concerns, fitting
from tcl_core.workbook.reading.units.prose import header_with_unit
from tcl_core.workbook.reading.units.spelling import canonical, is_unit

_SEARCHED_LINES = 200
_COUNTERS = ("", "no", "nr", "item", "row", "sn", "ref", "id")  # headers of row numbers
_MEASURED = ("number", "whole", "outline")


@dataclass
class Header:
    """Which column holds which field. It may take up to three lines, from `top` to `bottom`."""

    grid: Grid
    labels: Labels
    top: int = 0
    bottom: int = 0
    dispensable: str | None = None  # a required field that headings may give instead
    columns: dict[str, int] = field(default_factory=dict)
    cells: dict[str, Cell] = field(default_factory=dict)  # each field's header, with its units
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

    def unit_cells(self, kept: bool) -> UnitCells:
        lines = (line for row, line in self.grid.lines.items() if row > self.bottom)
        return UnitCells(self.labels, self.others, lines, set(self.columns.values()), kept)

    def notes_in(self, row: int, taken: Collection[str]) -> list[Cell]:
        """The cells of a line above the data that head no column, and give none its unit."""
        rows = self.grid.lines.items() if row >= self.top - 1 else ()
        filled = {column for below, line in rows if below > self.bottom for column in line}
        heads = filled if row >= self.top else ()
        above = filled - {*self.columns.values()} if row == self.top - 1 else ()
        return [
            cell
            for column, cell in self.grid.lines[row].items()
            if not (cell.repeated or cell.address in taken or column in heads)
            and not (column in above and column in self.others and is_unit_cell(cell))
            and not (row >= self.top and column in self.columns.values())
        ]

    def report(self, log: Log) -> bool:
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
        return not self.missing

    def _report_absent(self, log: Log) -> None:
        sheet, inputs = self.grid.sheet, self.labels.inputs
        absent = [name for name in inputs if name not in self.columns]
        slips: dict[str, Cell] = {}
        for column, cell in self.others.items():
            if not self._gives_units(column) and (meant := self.labels.nearest(cell.text, absent)):
                slips.setdefault(meant.name, cell)
        for name in absent:
            header, slip = inputs[name].header, slips.get(name)
            renamed = header_with_unit(inputs[name], slip.text) if slip else header
            if name in self.missing and slip:
                remedy = f"If {quoted(slip.text)} is meant, rename it {renamed}."
                log.fault(sheet, slip.address, f"There is no column {header}.", remedy)
            elif name in self.missing:
                place = next(iter(self.cells.values())).address
                log.fault(sheet, place, f"There is no column {header}.", "Add it to this row.")
            elif slip:
                cause = f"The column {quoted(slip.text)} is not used."
                log.warn(sheet, slip.address, cause, f"Did you mean {renamed}?")
        if not self.missing:
            self._report_unused(log, absent, list(slips.values()))

    def _report_unused(self, log: Log, absent: list[str], slips: list[Cell]) -> None:
        inputs, chart = self.labels.inputs, "radius" in self.labels.inputs
        absent = [name for name in absent if name != self.dispensable]
        for cell in self._unused_columns(chart) if absent or chart else ():
            name = f"The column {quoted(cell.text)}" if cell.value else "A column with no header"
            labels = ", ".join(inputs[name].label for name in absent)
            remedy = f"If it should count, head it with its unit and one of: {labels}."
            if cell not in slips:
                log.warn(
                    self.grid.sheet,
                    cell.address,
                    f"{name} is not used.",
                    UNUSED_IN_CHART if chart else remedy,
                )

    def _gives_units(self, column: int) -> bool:
        first = self.grid.at(self.bottom + 1, column)
        return heads_units(self.others[column].text) or is_unit_cell(first)

    def _unused_columns(self, chart: bool) -> Iterator[Cell]:
        """The headers of unknown columns that hold more than remarks."""
        seen = set(self.columns.values())
        for row, line in self.grid.lines.items():
            title = len(own_cells(line)) == 1 and not is_figure(own_cells(line)[0])
            for column, cell in line.items() if row > self.bottom and not title else ():
                header = self.others.get(column)
                if column in seen or cell.repeated or (header and header.value == cell.value):
                    continue
                if (
                    is_figure(cell)
                    or cell.text.casefold() in ("yes", "x")
                    or (chart and may_bear_on_chart(cell, header))
                ):
                    seen.add(column)
                    if not (header and key_of(header.text) in _COUNTERS):
                        yield header or Cell(None, cell.address)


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
    matches, group = [], Cell(None, "")
    for column in sorted({*line, *below, *above}):
        own = line.get(column) or below.get(column) or above[column]
        group = above.get(column, group)
        if own.repeated and (column in line or column not in below):
            continue
        upper = above[column].text if column in above else ""
        middle, lower = grid.at(row, column).text, below[column].text if column in below else ""
        match = _stacked_match(labels, upper, middle, lower)
        if match and not _gives_units_of_time(header, match, column):
            stack = [cells[column] for cells in (line, below, above) if column in cells]
            cell = _with_units(own, match, stack, group, labels)
            unit = cell.stated[0].unit if cell.stated else ""
            matches.append((match._replace(unit=unit), column, cell))
            if not labels.match(middle) and upper:
                header.top = row - 1
        elif column in line or column in below:
            header.others[column] = own
    for match, column, cell in sorted(matches, key=lambda found: _rank(labels, found[0])):
        _assign(header, match, column, cell)
    header.columns = dict(sorted(header.columns.items(), key=lambda item: item[1]))
    return header


def _gives_units_of_time(header: Header, match: Match, column: int) -> bool:
    """On Materials, a column headed Unit may hold "min" or "s" for the one on its left."""
    first = header.grid.at(header.bottom + 1, column).text if match.field == "unit" else ""
    timed = header.labels.inputs.get("loading")
    return bool(first not in ("", "m") and timed and fitting(first, timed))


def _continues(line: Line, below: Line, labels: Labels) -> bool:
    """Whether the next line holds units, or the rest of the headers, and no data."""
    fresh = {c: cell for c, cell in below.items() if c not in line or cell.value != line[c].value}
    if any(map(is_figure, fresh.values())):
        return False
    for column, cell in fresh.items():
        upper = line[column].text if column in line else ""
        match = labels.match(f"{upper} {cell.text}") or labels.match(cell.text)
        match = match or (labels.match(upper) if is_unit(cell.text) else None)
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
    if lower and lower != middle and (is_unit(lower) or labels.match(middle)):
        return match._replace(unit=lower)
    return match._replace(unit=upper) if is_unit(upper) else match


def _with_units(own: Cell, match: Match, stack: list[Cell], group: Cell, labels: Labels) -> Cell:
    """A header's own unit, those above and below it, and that of its group: Position (ft)."""
    column = labels.inputs[match.field]
    if column.kind not in (*_MEASURED, "week"):
        return own
    holder = next((cell for cell in stack if match.unit in cell.text), own)
    own = own.headed(match.unit, holder.address)
    for cell in stack:
        if is_unit(cell.text) and cell.text != match.unit and not labels.match(cell.text):
            own = own.headed(cell.text, cell.address) if concerns(cell.text, column) else own
    unit = next((unit for _, unit in splits(group.text)), "")
    if not own.stated and column.unit and concerns(unit, column) and not labels.match(group.text):
        return own.headed(unit, group.address)
    return own


def _rank(labels: Labels, match: Match) -> tuple[bool, bool]:
    """Of several columns for one field, the one with its own label and unit comes first."""
    column = labels.inputs[match.field]
    return not match.exact, column.kind in _MEASURED and fitting(match.unit, column) != 1


def _assign(header: Header, match: Match, column: int, cell: Cell) -> None:
    labels, name = header.labels, match.field
    if name not in header.columns:
        header.columns[name] = column
        header.cells[name] = cell
        return
    header.others[column] = cell
    first = header.cells[name]
    unit = first.stated[0].unit if first.stated else ""
    # Beside the planner's own header, "Fixed cost (incl. VAT)" is the user's own column.
    own = first.text == labels.inputs[name].header and canonical(match.unit) not in ("", unit)
    as_good = _rank(labels, (labels.match(first.value) or match)._replace(unit=unit))
    if as_good == _rank(labels, match) and not own:
        header.twice.append((name, cell))
