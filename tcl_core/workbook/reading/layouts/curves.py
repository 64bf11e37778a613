"""What is said of a load chart's own columns, whether it is a list or a matrix."""

from collections.abc import Mapping

from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading.cells import Cell
from tcl_core.workbook.reading.labels import key_of
from tcl_core.workbook.reading.layouts.unit_places import is_unit_cell

UNUSED_IN_CHART = "If it sets a capacity or a limit, put that into the chart's own figures."
_REMARKS = ("note", "remark", "comment", "source", "checked")


def may_bear_on_chart(cell: Cell, header: Cell | None) -> bool:
    """Anything on a load chart may limit it, but for units and for notes without a figure."""
    a_note = header and key_of(header.text) in _REMARKS and not any(map(str.isdigit, cell.text))
    return not (a_note or is_unit_cell(cell))


class SeveralCurves:
    """Rows that only a column such as Falls tells apart are one fault, not one for each radius."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._reported: set[str] = set()

    def explain(self, sheet: str, row: Mapping[str, Cell], earlier: Mapping[str, Cell]) -> bool:
        """Whether the own cells of two rows, given by header, say why a figure is there twice."""
        for header, cell in row.items():
            differs = header in earlier and cell.text != earlier[header].text
            if differs and key_of(header) not in ("", "no", *_REMARKS):
                if header not in self._reported:
                    self._reported.add(header)
                    other = earlier[header].address
                    cause = f"The chart has a curve for each {quoted(header)}: see {other}."
                    remedy = "Keep one reeving or mode, or give each a model name of its own."
                    self._log.fault(sheet, cell.address, cause, remedy)
                return True
        return False
