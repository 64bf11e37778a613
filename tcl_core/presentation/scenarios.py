"""What a scenario changes, in plain words."""

from collections.abc import Iterator, Sequence
from datetime import date

from tcl_core.inputs import When, inputs_of
from tcl_core.presentation.formatting import (
    calendar_day,
    counted,
    listed,
    number,
    rate,
    setting_value,
)
from tcl_core.questions import with_hours
from tcl_core.rescheduling import NewDates, Reschedule
from tcl_core.scenario import CellChange, Scenario
from tcl_core.settings import SETTINGS
from tcl_core.site import TABLES, FixedCrane, Site
from tcl_core.weeks import Weeks

SWITCH_OFF = {
    "safety_rules": "Ignores the safety rules between cranes",
    "safety_penalties": "Ignores the cost of cranes working in each other's way",
    "delay_penalty": "Ignores the penalty for finishing late",
    "allow_delay": "Must finish in the shortest programme",
    "storage_capacity": "Ignores how much a supply point can hold",
    "load_chart": "Ignores that a crane lifts less at a longer radius",
    "handling_time": "Ignores loading and unloading time",
    "crane_costs": "Ignores erection, hire and wages",
}
_MOST_NAMES = 8


def describe_scenario(scenario: Scenario, base_site: Site) -> list[str]:
    """One phrase for each change to `base_site`; none for the base itself."""
    return [
        *_settings(scenario, base_site),
        *_restrictions(scenario),
        *_redated(scenario.new_dates),
        *(_rescheduled(change) for change in scenario.reschedules),
        *_cells(scenario, base_site),
    ]


def _settings(scenario: Scenario, site: Site) -> Iterator[str]:
    settings = dict(scenario.settings)
    count = settings.get("max_cranes")
    if isinstance(count, int) and count == settings.get("min_cranes"):
        del settings["min_cranes"], settings["max_cranes"]
        if not count == site.settings.min_cranes == site.settings.max_cranes:
            yield f"Exactly {counted(count, 'crane')}" + " at the peak" * bool(site.programme)
    minutes, own = settings.get("working_minutes"), site.settings.working_minutes
    if isinstance(minutes, int | float) and minutes != own:
        day = with_hours(site, minutes / 60)
        if day.items() <= settings.items():
            del settings["working_minutes"], settings["operator_wage"]
            yield f"{number(minutes / 60, 2)} h a day (was {number(own / 60, 2)}), wages pro rata"
    for name, value in settings.items():
        before = getattr(site.settings, name, value)
        if value == before:
            continue
        if name in SWITCH_OFF and not value:
            yield SWITCH_OFF[name]
        elif name == "one_layout" and value:
            yield "Keeps one layout throughout"
        else:
            new, old = (setting_value(name, v, site.settings.currency) for v in (value, before))
            yield f"{SETTINGS[name].label}: {new} (was {old})"


def _restrictions(scenario: Scenario) -> Iterator[str]:
    fixed = [
        f"{crane.type or 'any crane'} at {crane.location}{_fixed_weeks(crane)}"
        for crane in scenario.fixed_cranes
    ]
    for phrase, names in (
        ("Models allowed: {}", scenario.allowed_models),
        ("Types allowed: {}", scenario.allowed_types),
        ("No crane at {}", scenario.excluded_locations),
        ("No supply from {}", scenario.excluded_supply_points),
        ("Only {}" if scenario.only_fixed else "Fixed: {}", fixed),
        ("Nothing goes by {}", scenario.barred_means),
    ):
        if names:
            yield phrase.format(listed(names, _MOST_NAMES))


def _fixed_weeks(crane: FixedCrane) -> str:
    if crane.last_week is None:
        return f" from week {crane.first_week}" if crane.first_week else ""
    return f" in {crane.weeks}"


def period(start: When, finish: When) -> str:
    if isinstance(start, int) and isinstance(finish, int):
        return str(Weeks(start, finish))
    ends = (calendar_day(w) if isinstance(w, date) else f"week {w}" for w in (start, finish))
    return " to ".join(dict.fromkeys(ends))


def _redated(changes: Sequence[NewDates]) -> list[str]:
    names = list(dict.fromkeys(change.activity for change in changes))
    if len(changes) == 1:
        return [f"New dates for {names[0]}: {period(changes[0].start, changes[0].finish)}"]
    return [f"New dates for {listed(names, 4)}"] if names else []


def _rescheduled(change: Reschedule) -> str:
    effects = [
        f"{verb} {counted(abs(weeks), 'week')} {more if weeks > 0 else less}"
        for verb, weeks, more, less in (
            ("starts", change.move, "later", "sooner"),
            ("takes", change.stretch, "longer", "less"),
        )
        if weeks
    ]
    subject = f"Work on {change.name}" if change.all_work else change.name
    return f"{subject} {listed(effects) or 'is as planned'}"


def _cells(scenario: Scenario, site: Site) -> Iterator[str]:
    added: dict[str, None] = {}
    for change in scenario.cell_changes:
        table = TABLES[change.table]
        rows = {tuple(getattr(r, k) for k in table.key): r for r in getattr(site, change.table)}
        if change.key not in rows and len(change.key) == 1:
            added[f"{table.noun} {change.key[0]}"] = None
        else:
            before = getattr(rows.get(change.key), change.column, None)
            yield _cell(change, before, site.settings.currency)
    if added:
        yield f"Adds {listed(added, _MOST_NAMES)}"


def _cell(change: CellChange, before: float | None, currency: str) -> str:
    column = inputs_of(TABLES[change.table].row_type)[change.column]

    def shown(value: float) -> str:
        return (
            rate(value, currency) if column.money else f"{number(value, 3)} {column.unit}".strip()
        )

    row = ", ".join(filter(None, change.key))
    was = "" if before is None else f" (was {shown(before)})"
    return f"{column.label} of {row}: {shown(change.value)}{was}"
