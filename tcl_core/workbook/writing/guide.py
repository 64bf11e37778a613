"""The first sheet, which explains the others."""

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from tcl_core.catalogue import CAUTION, is_generic
from tcl_core.site import TABLES, Site
from tcl_core.workbook.reading.contents import GUIDE, GUIDE_TITLE, INPUT_SHEETS
from tcl_core.workbook.scenario_sheet import COLUMNS, FIX, LISTS
from tcl_core.workbook.writing import look
from tcl_core.workbook.writing.inputs import is_needed

PURPOSES = {
    "settings": "Working time, wages, penalties, limits and safety distances.",
    "crane_types": "Each crane that you could hire: a model and jib, its heights and its prices.",
    "load_charts": "Each model's capacity and speeds by radius, for all its jibs or for each.",
    "locations": "Every place where a crane could stand. The planner picks among them.",
    "supply_points": "Every place where material could be stored and picked up.",
    "storage": "What each supply point holds of each material. Empty: anything, without limit.",
    "materials": "What is lifted, in which unit, how long it takes, and what else could lift it.",
    "programme": "The whole job: what each activity lifts, where, when and to which level.",
    "demand_points": "Single spots where loads land, such as a stair core. Buildings need none.",
    "demand": "In place of Programme: one typical day, from totals and the most used in a day.",
    "crane_terms": "Other prices or hours for a type, a location or both.",
    "route_rules": "Detours, slow-downs and bans on certain routes.",
    "features": "Outlines of the buildings that activities name, the boundary and any zones.",
    "scenarios": "What-ifs to compare with the site as it stands, which is called Base.",
}
SCENARIO_EXAMPLES = (
    ("One crane", "Max cranes", None, 1, None),
    ("Faster", "Pace", None, 1.5, None),
    ("Faster", "Max supply points", None, "no limit", None),
    ("Ignore delay", "Delay penalty", None, "no", None),
    ("By the gate", FIX, "L2", "T1", None, 10, 30),
    ("By the gate", LISTS["excluded_supply_points"][0], "S3, S4", None, None),
    ("Late tower", "Move all work on (weeks)", "Tower B", 6, None),
    ("Late tower", "Stretch activity (weeks)", "Tower B frame", 2, None),
    ("No pump", LISTS["barred_means"][0], "Pump", None, None),
    ("No changes", "One layout throughout", None, "yes", None),
    ("Bigger yard", "Storage: Capacity (t/day)", "S1", 90, "A"),
)
_STEPS = (
    "1. Fill in the sheets with dark tabs, from left to right. Pale ones may stay empty.",
    "2. Draw your buildings on Site features, and list the work on them on Programme. You get each "
    "crane's weeks on site and its hook time. To plan just one typical day, as the paper does, "
    "fill in Demand points and Demand instead.",
    "3. Point at a header to read its note. Use one grid for all X and Y, and one datum for all Z.",
    "4. Save the workbook and upload it. Anything wrong is listed with its sheet, cell and remedy.",
)
_GOOD_TO_KNOW = (
    "Units: change the one in a header's brackets to enter ft, kg, lb, s, h, m/s, ft/min, rpm or "
    "deg/s. Datasheets give the slewing speed in rpm.",
    "Rates may be by the hour, day, week or month: head the column Hire per week, or type "
    "2100/week.",
    "No quotes yet? The template also comes with generic cranes filled in, and the dashboard adds "
    "them to any job: Site, Tables, Crane types.",
    "Storage, Demand and load charts may also be pasted as a matrix, as on a datasheet.",
    "Your own notes, columns and sheets come back in the planner's download, as plain values: "
    "formulas, formatting, comments and pictures stay only in your own file.",
    "Sheets with green tabs hold results. They are written afresh each time, and never read.",
    "This is a planning aid. It replaces no engineer's lift plan.",
)
_WIDTHS = (20, 28, 16, 12, 12, 12, 12)


def add_guide(workbook: Workbook, site: Site | None, note: str) -> None:
    sheet = look.new_sheet(workbook, GUIDE)
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation = "portrait"
    look.set_widths(sheet, _WIDTHS)
    look.put(sheet, 1, 1, GUIDE_TITLE, "Page title")
    sheet.row_dimensions[1].height = 30
    caution = CAUTION if site and any(map(is_generic, site.crane_types)) else ""
    for text in filter(None, (site.settings.project if site else "", note, caution)):
        _paragraph(sheet, text)

    _section(sheet, "How to use it")
    for text in _STEPS:
        _paragraph(sheet, text)
    _paragraph(sheet, "A dark header needs a value in every row.", "Required", "Required")
    _paragraph(sheet, "A pale header may be left blank.", "Optional", "Optional")

    _section(sheet, "The sheets")
    for part, name in INPUT_SHEETS.items():
        required = is_needed(part, site) if part in TABLES else part == "settings"
        _paragraph(sheet, PURPOSES[part], name, "Required" if required else "Optional")

    _section(sheet, "Scenarios, by example")
    _paragraph(sheet, "One change a row. Rows with the same name make one scenario.")
    examples = [tuple(column.header for column in COLUMNS.values()), *SCENARIO_EXAMPLES]
    for number, example in enumerate(examples):
        row = sheet.max_row + 1
        for column, value in enumerate((*example, None, None)[: len(COLUMNS)], 1):
            look.put(sheet, row, column, value, "Example" if number else "Own")

    _section(sheet, "Good to know")
    for text in _GOOD_TO_KNOW:
        _paragraph(sheet, text)


def _section(sheet: Worksheet, title: str) -> None:
    look.put(sheet, sheet.max_row + 2, 1, title, "Section")


def _paragraph(sheet: Worksheet, text: str, label: str = "", style: str = "") -> None:
    row, first = sheet.max_row + 1, 2 if label else 1
    if label:
        look.put(sheet, row, 1, label, style)
    look.put(sheet, row, first, text, "Prose")
    sheet.merged_cells.add(f"{'AB'[first - 1]}{row}:{get_column_letter(len(_WIDTHS))}{row}")
    look.fit_height(sheet, row, [(text, sum(_WIDTHS[first - 1 :]) - 3)])
