"""The rows of the Scenarios sheet, where a name alone is a row too."""

from tcl_core.workbook.checking.log import Log
from tcl_core.workbook.reading.cells import Sheet
from tcl_core.workbook.reading.labels import is_total
from tcl_core.workbook.reading.layouts.grid import FoundTable, Grid, Record, extras_in, own_cells
from tcl_core.workbook.reading.layouts.header import find_header
from tcl_core.workbook.scenario_sheet import CHANGES, LABELS, change_named


def find_scenarios(sheet: Sheet, log: Log, kept: bool) -> FoundTable:
    grid, found = Grid.of(sheet), FoundTable(sheet.name)
    header = find_header(grid, LABELS)
    if header.nothing_but_titles or not header.report(log):
        found.loose = [cell for line in grid.lines.values() for cell in own_cells(line)]
        return found
    unit_cells = header.unit_cells(kept)
    for row, line in grid.lines.items():
        cells = {name: grid.at(row, column) for name, column in header.columns.items()}
        filled = [cell for cell in cells.values() if cell.value is not None]
        remark = any(cell.repeated for cell in filled) and len(own_cells(line)) == 1
        total = cells["change"].value is None and len(filled) > 1 and is_total(cells["name"].text)
        if row < header.top or not filled or remark or total:
            found.loose += own_cells(line)
        elif row > header.bottom:
            if "value" in cells and (change := change_named(cells["change"].text)):
                place = header.columns["value"]
                stated = unit_cells.on(line, {place: CHANGES[change.field]})
                cells["value"] = cells["value"].stating(*stated.get(place, ()))
            extras = extras_in(line, header.others, header.columns.values())
            found.records.append(Record(cells, extras))
    return found
