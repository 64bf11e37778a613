"""Opens a workbook of an earlier format, whose own columns may bear the names of new ones."""

from dataclasses import replace

from tcl_core.site import TABLES
from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading.cells import Sheet, address
from tcl_core.workbook.reading.contents import Contents
from tcl_core.workbook.reading.labels import Labels, table_labels
from tcl_core.workbook.scenario_sheet import LABELS

FORMAT_VERSION = 3
_REMEDY = f"If the planner should use it, set Format version to {FORMAT_VERSION} on Settings."


def migrate(contents: Contents, version: float, log: Log) -> None:
    """Rename what this format would mistake for its own: some headers, and the sheet Programme."""
    inputs = contents.inputs
    if version < 2 and ("demand" not in inputs or len(inputs["demand"].rows) < 2):
        version = 2  # never saved like this: an old blank template is being filled in the new way
    if version < 2 and (sheet := inputs.pop("programme", None)) and sheet.rows:
        contents.own.append(replace(sheet, name=f"My {sheet.name}"))
        log.warn(sheet.name, "", f"This sheet is kept as your own, My {sheet.name}.", _REMEDY)
    for part, sheet in inputs.items():
        if part != "settings":
            _rename_headers(sheet, table_labels(part) if part in TABLES else LABELS, version, log)


def _rename_headers(sheet: Sheet, labels: Labels, version: float, log: Log) -> None:
    headers = sheet.rows.get(1, {})
    for column, header in headers.items():
        if (match := labels.match(header)) and labels.inputs[match.field].since > version:
            headers[column] = f"My {header}"
            cause = f"The column {quoted(str(header))} is kept as your own, My {header}."
            log.warn(sheet.name, address(1, column), cause, _REMEDY)
