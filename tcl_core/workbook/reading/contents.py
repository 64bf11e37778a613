"""Which sheet of a workbook is which."""

import re
from dataclasses import dataclass, field

from tcl_core.site import TABLES
from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading.cells import Sheet
from tcl_core.workbook.reading.labels import key_of, nearest_key, table_labels
from tcl_core.workbook.reading.layouts import settings
from tcl_core.workbook.reading.layouts.grid import Grid
from tcl_core.workbook.reading.layouts.header import find_header
from tcl_core.workbook.reading.units.prose import mentions
from tcl_core.workbook.scenario_sheet import SHEET as SCENARIOS

GUIDE, GUIDE_TITLE = "Guide", "Tower crane layout planner"
SAVED, CHOICES = "Planner data", "Planner lists"
RESULT_SHEETS = {
    part: f"Result {part}"
    for part in (
        "summary",
        "comparison",
        "hire schedule",
        "hook time",
        "other means",
        "cranes",
        "lifts",
        "heavy lifts",
        "lifting capacity",
        "oversail",
        "storage",
        "costs",
        "broken rules",
        "clearances",
        "runners-up",
    )
}
INPUT_SHEETS = (
    {"settings": settings.SHEET}
    | {name: table.sheet for name, table in TABLES.items()}
    | {"scenarios": SCENARIOS}
)
_SYNONYMS = {
    "location": "locations",
    "feature": "features",
    "program": "programme",
    "schedule": "programme",
}


@dataclass
class Contents:
    inputs: dict[str, Sheet] = field(default_factory=dict)  # by key of INPUT_SHEETS
    saved: Sheet | None = None
    own: list[Sheet] = field(default_factory=list)  # the user's
    missing: set[str] = field(default_factory=set)  # reported as such


def sort_sheets(sheets: list[Sheet], log: Log) -> Contents:
    """Tell the sheets apart, and report those that are missing, misspelt or there twice."""
    contents = Contents()
    parts = {key_of(sheet): name for name, sheet in INPUT_SHEETS.items()}
    for sheet in sheets:
        part = parts.get(_key(sheet))
        if part in contents.inputs and sheet.rows and contents.inputs[part].rows:
            cause = f"This sheet and {quoted(contents.inputs[part].name)} have the same name."
            log.fault(sheet.name, "", cause, "Delete one, or give it quite another name.")
        elif part and (part not in contents.inputs or sheet.rows):
            contents.inputs[part] = sheet
        elif sheet.name == SAVED:
            contents.saved = sheet
        elif not part and not _is_generated(sheet):
            contents.own.append(sheet)
    for sheet in list(contents.own):
        part = _SYNONYMS.get(_key(sheet))
        unwanted = part == "programme" and "demand" in contents.inputs
        if part and part not in contents.inputs and not unwanted and _holds(sheet, part):
            contents.inputs[part] = sheet
            contents.own.remove(sheet)
    _report_absent(contents, log)
    return contents


def _key(sheet: Sheet) -> str:
    return key_of(re.sub(r"^\W*\d+\W*|\((optional|required)\)", "", sheet.name))  # "2. Materials"


def _is_generated(sheet: Sheet) -> bool:
    """Whether the planner writes this sheet afresh, and reads nothing from it."""
    if sheet.name.startswith(GUIDE):
        return any(value == GUIDE_TITLE for _, _, value in sheet.values())
    return sheet.name == CHOICES or sheet.name in RESULT_SHEETS.values()


def _holds(sheet: Sheet, part: str) -> bool:
    if part not in TABLES:
        return False
    header = find_header(Grid.of(sheet), table_labels(part))
    key = TABLES[part].key
    return header.complete and any(name not in key for name in header.columns)


def _report_copies(contents: Contents, log: Log) -> set[str]:
    """The sheets that are named as copies of one that is read: Crane types (2), Old demand."""
    copies = set()
    for sheet in contents.own:
        words = re.findall(r"[^\W_]+", sheet.name)
        runs = {key_of(" ".join(words[a:b])) for b in range(len(words) + 1) for a in range(b)}
        named = [part for part, name in INPUT_SHEETS.items() if key_of(name) in runs]
        part = max(named, key=lambda part: len(INPUT_SHEETS[part]), default="")
        if part in contents.inputs and _is_like(sheet, contents.inputs[part], part):
            copies.add(sheet.name)
            read = contents.inputs[part].name
            cause = f"The sheet {quoted(read)} is read, and this copy of it is not."
            remedy = f"To use the copy, put its rows on {quoted(read)}."
            log.warn(sheet.name, "", cause, remedy)
    return copies


def _is_like(sheet: Sheet, original: Sheet, part: str) -> bool:
    tops = [next(iter(each.lines().values()), {}) for each in (sheet, original)]
    return bool(sheet.rows) and (tops[0] == tops[1] or _holds(sheet, part))


def _unit_kept(sheet: Sheet) -> str:
    units = " and ".join(quoted(mention.unit) for mention in mentions(sheet.name))
    return f", and state {units} in its headers" if units else ""


def _report_absent(contents: Contents, log: Log) -> None:
    absent = {
        key_of(name): part for part, name in INPUT_SHEETS.items() if part not in contents.inputs
    }
    if not contents.inputs:
        contents.missing.update(INPUT_SHEETS)
        cause = "The workbook has none of the planner's sheets, such as Settings or Crane types."
        log.fault("", "", cause, "Start from the template.")
        return
    copies = _report_copies(contents, log)
    others = [sheet for sheet in contents.own if sheet.name not in copies]
    slips = {absent[key]: s for s in others if (key := nearest_key(s.name, absent))}
    needed = {"settings", *(part for part, table in TABLES.items() if table.required)}
    if "programme" not in contents.inputs:
        needed |= (
            {"programme"}
            if "programme" in slips and "demand" not in contents.inputs
            else {"demand", "demand_points"}
        )
    for part in absent.values():
        name, required = INPUT_SHEETS[part], part in needed
        slip = slips.get(part)
        if not required:
            slip = slip or next((sheet for sheet in others if _holds(sheet, part)), None)
        rename = slip and f"If {quoted(slip.name)} is meant, rename it {name}{_unit_kept(slip)}."
        if required:
            contents.missing.add(part)
            log.fault(
                name, "", f"There is no sheet {name}.", rename or "Copy it from the template."
            )
        elif slip and rename:
            log.warn(slip.name, "", "This sheet is not used.", rename)
