"""Gathers the figures of a matrix into the rows of its table."""

import re
from collections import defaultdict
from itertools import product

from tcl_core.site import TABLES
from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading.cells import Cell, Line, Source, Stated
from tcl_core.workbook.reading.labels import SPEEDS, table_labels
from tcl_core.workbook.reading.layouts.captions import JIB, Caption
from tcl_core.workbook.reading.layouts.curves import (
    UNUSED_IN_CHART,
    SeveralCurves,
    may_bear_on_chart,
)
from tcl_core.workbook.reading.layouts.grid import FoundTable, Record, is_figure, own_cells
from tcl_core.workbook.reading.layouts.unit_places import Titles, remarked
from tcl_core.workbook.reading.names import folded
from tcl_core.workbook.reading.units.factors import concerns

BY_LOAD = re.compile(r"(?i)\b(loads?|last|charge|carga)\b")
_Key = tuple[str | None, ...]  # both axes, and a chart's jib


class Figures:
    def __init__(self, sheet: str, table: str, titles: Titles, log: Log) -> None:
        self._sheet, self._titles, self._log = sheet, titles, log
        self._labels = table_labels(table)
        self._axes, self._inputs = (*TABLES[table].key, JIB), self._labels.inputs
        self._chart = JIB in self._inputs
        self._measures = [name for name in self._inputs if name not in self._axes]
        self._rows: dict[_Key, dict[str, Cell]] = {}
        self._clashes: list[tuple[Cell, Cell]] = []
        self._unused: dict[str, Cell] = {}
        self._unused_rows: list[Cell] = []
        self._line = 0
        self._line_of: dict[str, int] = {}  # by address
        self._beside: dict[str, list[Stated]] = {}
        self._left: dict[int, dict[str, Cell]] = defaultdict(dict)  # by line and header
        self.loose: list[Cell] = []

    @property
    def begun(self) -> bool:
        return bool(self._rows)

    def start_row(self, line: int, beside: dict[str, list[Stated]]) -> None:
        """`beside` has the units that stand in the line, by the address of their figure."""
        self._line, self._beside = line, beside
        self._titles.add_figures(line)

    def add(self, cell: Cell, caption: Caption) -> None:
        measure = caption.measure or ("capacity" if "capacity" in self._inputs else "")
        if not measure and len(halves := cell.text.split("/")) == 2:  # "1579 / 13.9"
            for name, half in zip(self._measures, halves, strict=True):
                self.add(cell._replace(value=half.strip()), caption + Caption(measure=name))
            return
        keys = {
            axis: self._with_units(key, axis, caption) if axis in ("radius", JIB) else key
            for axis, key in caption.keys.items()
        }
        key = tuple(folded(keys[axis].text) if axis in keys else None for axis in self._axes)
        row = self._rows.setdefault(key, keys)
        self._line_of[cell.address] = self._line
        if measure in row and key[1] is not None:
            self._clashes.append((cell, row[measure]))
        row[measure] = self._with_units(cell, measure, caption)

    def leave(self, cell: Cell, header: Cell | None) -> None:
        """Keep a cell that is no figure of the table."""
        self.loose.append(cell)
        self._left[self._line][header.text if header else ""] = cell
        if is_figure(cell) or (self._chart and may_bear_on_chart(cell, header)):
            self._unused.setdefault(header.text if header else "", header or cell)

    def leave_row(self, label: Cell, line: Line) -> None:
        self.loose += own_cells(line)
        self._unused_rows.append(label)

    def _with_units(self, cell: Cell, name: str, caption: Caption) -> Cell:
        own = [each for (field, _), each in caption.units.items() if field == name != ""]
        general = [each for (field, _), each in caption.units.items() if not field]
        if name == JIB:
            general = [each._replace(source=Source.NEARBY) for each in general]
        general += self._beside.get(cell.address, ())
        return cell.stating(*own, *(each for each in general if self._is_for(name, each)))

    def _is_for(self, name: str, stated: Stated) -> bool:
        """On a chart, a unit is meant for the figures that it can measure."""
        if not self._chart:
            return True
        measured = [n for n, column in self._inputs.items() if concerns(stated.unit, column)]
        return name in (measured or ["capacity"])

    def found(self) -> FoundTable | None:
        sheet, log = self._sheet, self._log
        if self._report_speeds_by_load():
            return None
        given = {name for row in self._rows.values() for name in row}
        if absent := [self._inputs[name].header for name in self._measures if name not in given]:
            place = next((c.address for row in self._rows.values() for c in row.values()), "")
            remedy = "Head a block, row or column of the matrix with each."
            log.fault(sheet, place, f"The matrix does not give {' or '.join(absent)}.", remedy)
            return None
        self._report_clashes()
        remedy = UNUSED_IN_CHART if self._chart else "Check its header."
        for text, cell in self._unused.items():
            what = f"The column {quoted(text)}" if text else "A cell with no header"
            log.warn(sheet, cell.address, f"{what} is not used.", remedy)
        for cell in self._unused_rows:
            log.warn(sheet, cell.address, f"The row {quoted(cell.text)} is not used.", remedy)
        curves = dict.fromkeys((key[0], key[2]) for key in self._rows)
        order = {curve: n for n, curve in enumerate(curves)}
        keys = sorted(filter(self._is_row, self._rows), key=lambda key: order[key[0], key[2]])
        once = self._speeds_given_once()
        return FoundTable(sheet, [self._record(key, once[key[0]]) for key in keys], self.loose)

    def _report_speeds_by_load(self) -> bool:
        """Hoist speeds stand under the radii, but belong to the loads in the next row."""
        hoists = {row["hoist"].text for row in self._rows.values() if "hoist" in row}
        loads = [cell for cell in self._unused_rows if BY_LOAD.search(cell.text)]
        for cell in loads if len(hoists) > 1 else ():
            self._log.fault(
                self._sheet,
                cell.address,
                "The hoist speeds are given by load, and the planner takes them by radius.",
                "Give the speed at full load for each radius, or only the slowest, and delete "
                "this row.",
            )
        return bool(loads) and len(hoists) > 1

    def _report_clashes(self) -> None:
        curves = SeveralCurves(self._log)
        for cell, earlier in self._clashes:
            here, there = (self._left[self._line_of[c.address]] for c in (cell, earlier))
            if not (self._chart and curves.explain(self._sheet, here, there)):
                cause = f"This figure is given twice: see {earlier.address}."
                remedy = "Delete one, or check the headers of both."
                self._log.fault(self._sheet, cell.address, cause, remedy)

    def _is_row(self, key: _Key) -> bool:
        """Not so a total over all materials, or speeds that hold for a whole model or radius."""
        if self._chart:
            return "capacity" in self._rows[key]
        total_of_all = key[0] is None and set(self._rows[key]) == {"material", "total"}
        return key[1] is not None and not total_of_all

    def _speeds_given_once(self) -> dict[str | None, dict[str, Cell]]:
        """By model: the speeds that stand only in its first place, and so hold throughout."""
        rows: dict[str | None, list[dict[str, Cell]]] = defaultdict(list)
        for key, row in self._rows.items():
            rows[key[0]].append(row)
        once: dict[str | None, dict[str, Cell]] = defaultdict(dict)
        for (model, some), name in product(rows.items(), SPEEDS):
            given = [row for row in some if name in row]
            if len(given) == 1 and (given[0] is some[0] or "radius" not in given[0]):
                once[model][name] = given[0][name]
        return once

    def _record(self, key: _Key, once: dict[str, Cell]) -> Record:
        cells = dict(self._rows[key])
        if "" in cells:
            cells.setdefault(self._measures[0], Cell(None, cells.pop("").address))
        for wider in product(*((part, None) for part in key)):
            shared = self._rows.get(wider, {})
            cells = {name: shared[name] for name in SPEEDS if name in shared} | cells
        cells = once | cells
        figure = next(cells[name] for name in self._measures if name in cells)
        blank, line = Cell(None, figure.address), self._line_of[figure.address]
        return Record({n: self._with_notes(cells.get(n, blank), n, line) for n in self._inputs})

    def _with_notes(self, cell: Cell, name: str, line: int) -> Cell:
        line = self._line_of.get(cell.address, line)
        for remark in self._left[line].values():
            cell = cell.stating(*remarked(remark, self._inputs[name], self._labels))
        return self._titles.on(cell, line, name)
