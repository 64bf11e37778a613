"""The questions that every meeting asks, as scenarios fitted to the site at hand."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from tcl_core.plan import Plan
from tcl_core.rescheduling import building_of
from tcl_core.scenario import Scenario, SettingValue
from tcl_core.settings import SETTINGS
from tcl_core.site import FixedCrane, Site

MY_LAYOUT = "My layout"
FASTER = 1.2
_FOR_A_PROGRAMME = ("longest_phase", "shortest_phase", "landing_spacing", "one_layout")

# "Crane count" is no setting of its own: it holds Min cranes and Max cranes together.
CRANE_COUNT = "max_cranes"
SWEEPS = {
    "delay_penalty_per_day": "Delay penalty per day",
    "pace": "Pace",
    "operator_wage": "Operator wage per day",
    "working_minutes": "Working minutes per day",
    CRANE_COUNT: "Crane count",
    "latest_finish": "Latest finish",
    "hook_time_available": "Hook time available",
}


def standard_questions(site: Site, best: Plan | None) -> tuple[Scenario, ...]:
    """One crane fewer or more than `best`, no delay, a faster pace, and each term ignored.

    A question that cannot change anything on this site is left out.
    """
    questions = []
    if best is not None:
        count = best.most_cranes
        if count > 1:
            questions.append(Scenario("One crane fewer", _exactly(count - 1)))
        if count < len(site.locations):
            questions.append(Scenario("One crane more", _exactly(count + 1)))
    if site.settings.allow_delay:
        questions.append(Scenario("No delay", {"allow_delay": False}))
    questions.append(Scenario("Faster pace", {"pace": round(site.settings.pace * FASTER, 6)}))
    if site.programme and not site.settings.one_layout:
        questions.append(Scenario("One layout throughout", {"one_layout": True}))
    questions += [Scenario(f"Without {name}", barred_means=(name,)) for name in site.priced_means]
    questions += [
        Scenario(f"{SETTINGS[switch].label} ignored", {switch: False})
        for switch in _terms_that_count(site)
    ]
    return tuple(questions)


def _terms_that_count(site: Site) -> Iterator[str]:
    settings = site.settings
    several_cranes = len(site.locations) > 1 and settings.max_cranes != 1
    penalties = (settings.loading_penalty, settings.unloading_penalty, settings.crossing_penalty)
    capacities = {(row.model, row.capacity) for row in site.load_charts}
    counts = {
        "safety_rules": several_cranes,
        "safety_penalties": several_cranes and any(penalties),
        "delay_penalty": settings.allow_delay and settings.delay_penalty_per_day > 0,
        "storage_capacity": bool(site.storage),
        "load_chart": len(capacities) > len({model for model, _ in capacities}),
        "handling_time": any(row.loading or row.unloading for row in site.materials),
        "crane_costs": True,
    }
    return (switch for switch, matters in counts.items() if matters and getattr(settings, switch))


def applies(setting: str, site: Site) -> bool:
    """Some settings are only for a programme, and one only for a typical day."""
    return setting != "whole_trips" if site.programme else setting not in _FOR_A_PROGRAMME


def hours_apply(site: Site) -> bool:
    """Whether any crane takes its working hours from the settings."""
    return not any(
        row.working_minutes and not (row.type or row.location) for row in site.crane_terms
    )


def with_hours(site: Site, hours: float) -> dict[str, SettingValue]:
    """A longer or shorter day. Wages follow, or overtime would look free."""
    minutes, wage = site.settings.working_minutes, site.settings.operator_wage
    if round(hours, 2) == round(minutes / 60, 2):
        return {"working_minutes": minutes, "operator_wage": wage}
    return {
        "working_minutes": round(60 * hours, 6),
        "operator_wage": round(wage * 60 * hours / minutes, 2),
    }


def first_day(site: Site) -> date | None:
    """The day from which Latest finish counts; None if the job has no dates."""
    calendar = site.calendar
    return calendar.monday_of(site.weeks_of_work.first) if site.programme else calendar.start


def places_of_work(site: Site) -> list[str]:
    """What can slip: the buildings of a programme, and its points that lie in none."""
    places = dict.fromkeys(row.where for row in site.programme)
    return list(dict.fromkeys(building_of(site, where) or where for where in places))


def my_layout(cranes: Iterable[FixedCrane], name: str = MY_LAYOUT) -> Scenario:
    """These cranes and no others, with the lifts left to the optimiser."""
    fixed = tuple(cranes)
    if any(crane.first_week or crane.last_week for crane in fixed):
        free: dict[str, SettingValue] = {
            "min_cranes": None,
            "max_cranes": None,
            "one_layout": False,
        }
        return Scenario(name, free, fixed_cranes=fixed, only_fixed=True)
    return Scenario(name, _exactly(len(fixed)), fixed_cranes=fixed)


def without_safety_rules(scenario: Scenario) -> Scenario:
    """The same question with the cranes let loose: its audit names the rules in its way."""
    return replace(scenario, settings={**scenario.settings, "safety_rules": False})


def sweep_range(site: Site, setting: str, best: Plan | None) -> tuple[float, float]:
    """The stretch of a setting that is worth a first look, around its present value."""
    if setting == CRANE_COUNT:
        count = best.most_cranes if best else 2
        return max(1, count - 2), min(len(site.locations), count + 2)
    now = getattr(site.settings, setting)
    if setting == "latest_finish":
        planned, longest = site.min_workdays, (1.1 if site.programme else 2) * site.min_workdays
        return math.ceil(planned), max(
            math.ceil(planned) + 4, min(site.latest_workday, round(longest))
        )
    if setting == "pace":
        return round(0.8 * now, 6), round(FASTER * now, 6)
    if setting == "hook_time_available":
        return round(0.75 * now, 6), min(round(1.25 * now, 6), 100)
    if setting == "working_minutes":
        return round(0.8 * now, 6), min(round(1.2 * now, 6), 1440)
    # A price of nothing gives no scale, so a crane's daily hire stands in for it.
    return 0, 2 * (now or max(row.daily_cost for row in site.crane_types) or 100)


def sweep_values(setting: str, low: float, high: float, steps: int) -> tuple[float, ...]:
    """Evenly spaced values from `low` to `high`, rounded for reading, and each only once."""
    low, high = sorted((low, high))
    step = (high - low) / max(steps - 1, 1)
    if setting == CRANE_COUNT:
        return tuple(dict.fromkeys(round(low + step * n) for n in range(steps)))
    digits = 2 - math.floor(math.log10(step)) if step else 0
    between = (round(low + step * n, digits) for n in range(1, steps - 1) if step)
    return tuple(dict.fromkeys((low, *between, high)))


def sweep(setting: str, values: Iterable[float]) -> tuple[Scenario, ...]:
    """One scenario for each value of a setting in `SWEEPS`."""
    return tuple(
        Scenario(
            f"{SWEEPS[setting]} {value:,.10g}",
            _exactly(round(value)) if setting == CRANE_COUNT else {setting: value},
        )
        for value in values
    )


def _exactly(cranes: int) -> dict[str, SettingValue]:
    return {"min_cranes": cranes, "max_cranes": cranes}
