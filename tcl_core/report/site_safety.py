"""The sections that a lift plan and an oversailing licence start from."""

from tcl_core import charts
from tcl_core.charts.style import Colours
from tcl_core.presentation import lifting, oversail
from tcl_core.presentation.clearances import clearance_table
from tcl_core.project import Underlay
from tcl_core.report.page import (
    WIDTH,
    Html,
    block,
    element,
    plot,
    section,
    table,
)
from tcl_core.result import Result

_MOST_MAPS = 4
_CURVES_A_BLOCK = 6  # more would not fit on one page


def heavy_lifts(base: Result, colours: Colours) -> list[Html]:
    if base.plan is None or not base.heavy_lifts:
        return []
    cranes = list(dict.fromkeys(base.plan.cranes))
    curves = [
        charts.load_curves(
            base, colours=colours, cranes=cranes[n : n + _CURVES_A_BLOCK], width=WIDTH, height=260
        )
        for n in range(0, len(cranes), _CURVES_A_BLOCK)
    ]
    maps = [
        charts.capacity_map(base, colours=colours, week=week, width=WIDTH, height=370)
        for week in _weeks_to_map(base)
    ]
    return section(
        "Heavy lifts",
        element("p", lifting.heavy_lift_summary(base)),
        table(lifting.heavy_lift_table(base)),
        element("p", lifting.METHOD, style="quiet"),
        *(block("Each crane's worst lifts on its load curve", plot(one)) for one in curves),
        *(block("What can be lifted where, with the rigging", plot(one)) for one in maps),
    )


def clearances(base: Result) -> list[Html]:
    return section("Clearances", table(clearance_table(base), "Note"))


def oversailing(base: Result, colours: Colours, underlay: Underlay | None) -> list[Html]:
    if not base.oversails:
        return []
    said = element("p", oversail.oversail_summary(base))
    if all(crane.keeps_within for crane in base.oversails):
        return section("Oversailing", said)
    land = charts.oversail_map(base, colours=colours, underlay=underlay, width=WIDTH, height=400)
    method = element("p", oversail.METHOD, style="quiet")
    drawn = block("Land oversailed at any time of the job", plot(land))
    return section("Oversailing", said, table(oversail.oversail_table(base)), method, drawn)


def _weeks_to_map(base: Result) -> list[int | None]:
    """The last week of each set of cranes that stand together or, if those are many, the peak."""
    phases = base.audit.phases if base.audit else ()
    ends = {frozenset(phase.plan.cranes): phase.weeks.last for phase in phases if phase.plan.cranes}
    return [*sorted(ends.values())] if 0 < len(ends) <= _MOST_MAPS else [None]
