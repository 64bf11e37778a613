"""The heavy-lift schedule, and what each crane may lift at each radius."""

import pandas as pd

from tcl_core.auditing.heavy_lifts import HeavyLift, schedule_of
from tcl_core.auditing.reach import load_curve
from tcl_core.catalogue import is_generic
from tcl_core.crane_names import crane_names
from tcl_core.presentation.formatting import length, listed, number, week_range
from tcl_core.presentation.tables import frame_of
from tcl_core.result import Result

OVERLOAD, CRITICAL, UNLESS_SPLIT = "Overload", "Critical", "Critical unless split"
METHOD = (
    "Loads include the rigging, and shares are of the chart as printed. “Critical unless split” "
    "marks goods that could go in lighter loads, at the price of more lifts than are planned."
)
LOAD_IS = {
    "piece": "One piece",
    "need": "All that is needed",
    "max_per_lift": "The most per lift",
    "max_load": "Filled to Max load",
    "chart": "Filled to the chart",
}


def flag(lift: HeavyLift) -> str:
    if lift.overloaded:
        return OVERLOAD
    return CRITICAL if lift.unavoidable else UNLESS_SPLIT if lift.critical else ""


def heavy_lift_table(result: Result) -> pd.DataFrame:
    programme = bool(result.site.programme)
    rows = [
        (
            *(lift.activity, lift.material, lift.name),
            *[listed(map(week_range, lift.weeks))] * programme,
            *(lift.radius, lift.load, lift.capacity, 100 * lift.share if lift.capacity else None),
            *(flag(lift), LOAD_IS[lift.set_by]),
        )
        for lift in schedule_of(result.heavy_lifts)
    ]
    headers = ["Activity" if programme else "Demand point", "Material", "Crane"]
    headers += [*["Weeks"] * programme, "Radius (m)", "Load (t)", "Chart (t)", "Chart used (%)"]
    return frame_of([*headers, "Flag", "The load is"], rows)


def capacity_table(result: Result) -> pd.DataFrame:
    """The figures behind the load curves and the map of what can be lifted where."""
    critical = result.site.settings.critical_lift / 100
    rows = [
        (name, *step, step.capacity * critical)
        for stay, name in crane_names(result).items()
        for step in load_curve(result.site, stay.crane)
    ]
    headers = ["Crane", "From radius (m)", "To radius (m)", "Chart (t)", "Allowed (t)"]
    return frame_of([*headers, "Critical from (t)"], rows)


def heavy_lift_summary(result: Result) -> str:
    """How many lifts are flagged, and the worst; "" if nothing is lifted."""
    lifts = schedule_of(result.heavy_lifts)
    if not lifts:
        return ""
    flags, limit = [flag(lift) for lift in lifts], number(result.site.settings.critical_lift, 1)
    kinds = {
        OVERLOAD: "over the limit",
        CRITICAL: "critical",
        UNLESS_SPLIT: "critical unless split",
    }
    counts = [
        f"{count} {'is' if count == 1 else 'are'} {words}"
        for kind, words in kinds.items()
        if (count := flags.count(kind))
    ]
    verdict = f"No lift reaches {limit}% of the chart."
    if counts:
        verdict = f"Of the scheduled lifts, {listed(counts)} (from {limit}% of the chart)."
    worst = lifts[0]
    verdict += (
        f" The worst is {worst.material} for {worst.activity}, on {worst.name}: {weight_of(worst)}."
    )
    generic = any(is_generic(result.site.type_named[lift.crane.type]) for lift in lifts)
    return verdict + " Generic load charts are no maker's data." * generic


def weight_of(lift: HeavyLift) -> str:
    share = f"{number(100 * lift.share)}% of the chart" if lift.capacity else "off the chart"
    return f"{number(lift.load, 2)} t at {length(lift.radius)}, {share}"
