"""Gathers the figures of a matrix into the rows of its table."""

from tcl_core.site import TABLES
from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading import units
from tcl_core.workbook.reading.cells import Cell
from tcl_core.workbook.reading.labels import SPEEDS, table_labels
from tcl_core.workbook.reading.layouts.captions import Caption
from tcl_core.workbook.reading.layouts.grid import FoundTable, Record, is_figure
from tcl_core.workbook.reading.names import folded

_Key = tuple[object, object]


class Figures:
    def __init__(self, sheet: str, table: str, log: Log) -> None:
        self._sheet, self._log = sheet, log
        self._axes, self._inputs = TABLES[table].key, table_labels(table).inputs
        self._measures = [name for name in self._inputs if name not in (*self._axes, "jib")]
        self._rows: dict[_Key, dict[str, Cell]] = {}
        self._clashes: list[tuple[Cell, Cell]] = []
        self._unused: dict[str, Cell] = {}
        self.loose: list[Cell] = []
        self.unit_after_last: Cell | None = None  # a footnote that names a unit

    @property
    def begun(self) -> bool:
        return bool(self._rows)

    def add(self, cell: Cell, caption: Caption) -> None:
        measure = caption.measure or ("capacity" if "capacity" in self._inputs else "")
        if not measure and len(halves := cell.text.split("/")) == 2:  # "1579 / 13.9"
            for name, half in zip(self._measures, halves, strict=True):
                self.add(cell._replace(value=half.strip()), caption + Caption(measure=name))
            return
        keys = {
            axis: key._replace(unit=self._unit(axis, caption)) if axis == "radius" else key
            for axis, key in caption.keys.items()
        }
        self.unit_after_last = None
        first, second = (_identity(keys.get(axis)) for axis in self._axes)
        row = self._rows.setdefault((first, second), keys)
        if measure in row and second is not None:
            self._clashes.append((cell, row[measure]))
        row[measure] = cell._replace(unit=self._unit(measure, caption))

    def leave(self, cell: Cell, header: Cell | None) -> None:
        """Keep a cell that is no figure of the table."""
        self.loose.append(cell)
        if is_figure(cell):
            self._unused.setdefault(header.text if header else "", header or cell)

    def _unit(self, name: str, caption: Caption) -> str:
        general = caption.units.get("", "")
        if caption.units.get(name) or "radius" not in self._axes:
            return caption.units.get(name) or general
        # A chart's title gives one unit, which is meant for the figures that it can measure.
        measured = [c.name for c in self._inputs.values() if c.unit and units.fitting(general, c)]
        return general if name in (measured or ["capacity"]) else ""

    def found(self) -> FoundTable | None:
        sheet, log = self._sheet, self._log
        given = {name for row in self._rows.values() for name in row}
        if absent := [self._inputs[name].header for name in self._measures if name not in given]:
            place = next((c.address for row in self._rows.values() for c in row.values()), "")
            remedy = "Head a block, row or column of the matrix with each."
            log.fault(sheet, place, f"The matrix does not give {' or '.join(absent)}.", remedy)
            return None
        if note := self.unit_after_last:
            cause = f"The unit in {quoted(note.text)} is not used, as it stands below the figures."
            log.warn(sheet, note.address, cause, "If it is theirs, put it in a title above them.")
        for cell, earlier in self._clashes:
            cause = f"This figure is given twice: see {earlier.address}."
            log.fault(sheet, cell.address, cause, "Delete one, or check the headers of both.")
        for text, cell in self._unused.items():
            what = f"The column {quoted(text)}" if text else "A figure with no header"
            log.warn(sheet, cell.address, f"{what} is not used.", "Check its header.")
        order = {first: n for n, first in enumerate(dict.fromkeys(key[0] for key in self._rows))}
        keys = sorted(filter(self._is_row, self._rows), key=lambda key: order[key[0]])
        return FoundTable(sheet, [self._record(key) for key in keys], self.loose)

    def _is_row(self, key: _Key) -> bool:
        """Not so a total over all materials, or speeds that hold for a whole model or radius."""
        if "radius" in self._axes:
            return "capacity" in self._rows[key]
        total_of_all = key[0] is None and set(self._rows[key]) == {"material", "total"}
        return key[1] is not None and not total_of_all

    def _record(self, key: _Key) -> Record:
        cells = dict(self._rows[key])
        if "" in cells:
            cells.setdefault(self._measures[0], Cell(None, cells.pop("").address))
        for wider in ((key[0], None), (None, key[1]), (None, None)):
            shared = self._rows.get(wider, {})
            cells = {name: shared[name] for name in SPEEDS if name in shared} | cells
        figure = next(cells[name] for name in self._measures if name in cells)
        return Record({name: cells.get(name, Cell(None, figure.address)) for name in self._inputs})


def _identity(key: Cell | None) -> object:
    return None if key is None else folded(key.text)
