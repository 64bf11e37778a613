"""Opens a workbook of format 1, in which the user's own columns may bear the names of new ones."""

from dataclasses import replace

from tcl_core.site import TABLES
from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading.cells import Sheet, address
from tcl_core.workbook.reading.contents import Contents
from tcl_core.workbook.reading.labels import Labels, table_labels
from tcl_core.workbook.scenario_sheet import LABELS

_REMEDY = "If the planner should use it, set Format version to 2 on Settings."


def from_format_1(contents: Contents, log: Log) -> None:
    """Rename what format 2 would mistake for its own: the sheet Programme, and some headers."""
    inputs = contents.inputs
    if "demand" not in inputs or len(inputs["demand"].rows) < 2:
        return  # never saved like this: an old blank template is being filled in the new way
    if (sheet := inputs.pop("programme", None)) and sheet.rows:
        contents.own.append(replace(sheet, name=f"My {sheet.name}"))
        log.warn(sheet.name, "", f"This sheet is kept as your own, My {sheet.name}.", _REMEDY)
    for part, sheet in inputs.items():
        if part != "settings":
            _rename_headers(sheet, table_labels(part) if part in TABLES else LABELS, log)


def _rename_headers(sheet: Sheet, labels: Labels, log: Log) -> None:
    headers = sheet.rows.get(1, {})
    for column, header in headers.items():
        if (match := labels.match(header)) and labels.inputs[match.field].since > 1:
            headers[column] = f"My {header}"
            cause = f"The column {quoted(str(header))} is kept as your own, My {header}."
            log.warn(sheet.name, address(1, column), cause, _REMEDY)
