"""The Scenarios sheet: one change a row."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from tcl_core.inputs import Input, inputs_of
from tcl_core.scenario import CHANGEABLE_TABLES, Scenario
from tcl_core.settings import SETTINGS
from tcl_core.site import TABLES
from tcl_core.workbook.reading.labels import Labels, Match
from tcl_core.workbook.reading.names import folded
from tcl_core.workbook.reading.values import NO_LIMIT

SHEET = "Scenarios"
COLUMNS = {
    column.name: column
    for column in (
        Input("Scenario", "The what-if's name. Blank: the one above.", name="name", required=True),
        Input("Change", "What it changes: pick from the list.", name="change", required=True),
        Input(
            "Applies to", "The activity, type, location or the like that is meant.", name="target"
        ),
        Input("Value", "The new value, or the crane type to fix (blank: any).", name="value"),
        Input("Material", "For a change to Storage or Demand, or new dates.", name="material"),
        Input(
            "First week",
            "For a fixed crane (blank: from the start), or an activity's new start.",
            name="first_week",
            kind="week",
            since=2,
        ),
        Input(
            "Last week",
            "For a fixed crane (blank: to the end), or an activity's new finish.",
            name="last_week",
            kind="week",
            since=2,
        ),
    )
}
FIX = "Fix crane at location"
NEW_DATES = "New dates for activity"
# The changes that list names: their label, and the table that the names are from.
LISTS = {
    "allowed_models": ("Allow only model", "load_charts"),
    "allowed_types": ("Allow only type", "crane_types"),
    "excluded_locations": ("Exclude location", "locations"),
    "excluded_supply_points": ("Exclude supply point", "supply_points"),
    "barred_means": ("Bar other means", "means"),
}
ONLY_FIXED = Input("Only the fixed cranes", "", kind="flag", default=False)
RESCHEDULES = {
    f"{field} {what}": Input(
        f"{field.capitalize()} {what}", "", "weeks", at_least=None, kind="whole", required=True
    )
    for what in ("activity", "all work on")
    for field in ("move", "stretch")
}
CELL_CHANGES = {
    f"{table}.{name}": replace(column, label=f"{TABLES[table].sheet}: {column.label}")
    for table in CHANGEABLE_TABLES
    for name, column in inputs_of(TABLES[table].row_type).items()
    if column.kind in ("number", "whole")
}
_OTHER_CHANGES = (
    {"fixed_cranes": Input(FIX, ""), "only_fixed": ONLY_FIXED}
    | RESCHEDULES
    | {"new_dates": Input(NEW_DATES, "")}
    | {name: Input(label, "") for name, (label, _) in LISTS.items()}
    | SETTINGS
)
CHANGES = _OTHER_CHANGES | CELL_CHANGES
_CELL_LABELS = Labels(CELL_CHANGES)
CHANGE_LABELS = Labels(
    CELL_CHANGES | _OTHER_CHANGES,
    {name: [name] for name in LISTS} | {"fixed_cranes": ["fix crane", "fixed crane", "fix"]},
)
LABELS = Labels(COLUMNS, {"name": ["name"], "change": ["setting"], "target": ["location"]})
ScenarioRow = dict[str, str | float | bool | date | None]


def change_named(text: str) -> Match | None:
    """Only the colon tells the figure "Storage: Capacity" from the switch "Storage capacity"."""
    return (_CELL_LABELS.match(text) if ":" in text[:-1] else None) or CHANGE_LABELS.match(text)


def rows_of(scenario: Scenario) -> list[ScenarioRow]:
    """The scenario as the sheet holds it. One that changes nothing is a row with its name."""
    rows = [{"name": scenario.name} | row for row in _changes(scenario)]
    return rows or [{"name": scenario.name}]


def _changes(scenario: Scenario) -> Iterator[ScenarioRow]:
    for name, value in scenario.settings.items():
        label = SETTINGS[name].header if name in SETTINGS else name
        yield {"change": label, "value": NO_LIMIT if value is None else value}
    for name, (label, _) in LISTS.items():
        yield from ({"change": label, "target": item} for item in getattr(scenario, name))
    for crane in scenario.fixed_cranes:
        yield {
            "change": FIX,
            "target": crane.location,
            "value": crane.type,
            "first_week": crane.first_week,
            "last_week": crane.last_week,
        }
    if scenario.only_fixed:
        yield {"change": ONLY_FIXED.label, "value": True}
    for dates in scenario.new_dates:
        yield {
            "change": NEW_DATES,
            "target": dates.activity,
            "value": dates.where,
            "material": dates.material,
            "first_week": dates.start,
            "last_week": dates.finish,
        }
    for moved in scenario.reschedules:
        what = "all work on" if moved.all_work else "activity"
        given = {field: weeks for field in ("move", "stretch") if (weeks := getattr(moved, field))}
        for field, weeks in (given or {"move": 0}).items():
            yield {
                "change": RESCHEDULES[f"{field} {what}"].header,
                "target": moved.name,
                "value": weeks,
            }
    for change in scenario.cell_changes:
        key = f"{change.table}.{change.column}"
        row: ScenarioRow = dict(zip(("target", "material"), change.key, strict=False))
        yield row | {
            "change": CELL_CHANGES[key].header if key in CELL_CHANGES else key,
            "value": change.value,
        }


def remark_key(scenario: str, change: str, target: str) -> tuple[str, str, str]:
    """Identifies a row, however its change is spelt, so that the note beside it stays there."""
    match = change_named(change)
    return scenario, match.field if match else "", folded(target)
