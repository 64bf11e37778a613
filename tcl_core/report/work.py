"""What the cranes have to do, and what that costs."""

from tcl_core import charts
from tcl_core.charts.style import Colours
from tcl_core.phases import Phase
from tcl_core.presentation import schedules, sentences, tables
from tcl_core.report.page import (
    HALF_WIDTH,
    WIDTH,
    Html,
    block,
    element,
    listing,
    pairs,
    plot,
    section,
    table,
)
from tcl_core.result import Result

_TALLEST = 960  # pixels: a figure cannot run over two pages


def hook_time(base: Result, colours: Colours) -> list[Html]:
    found, peak = base.audit, base.in_week().site
    if found is None or not found.cranes:
        return []
    said = " ".join(
        [f"The cranes make {sentences.hook_total(found)}.", *sentences.real_workdays(found)]
    )
    totals = table(schedules.hire_table(base)[["Crane", *schedules.HOOK_WORK]])
    opening = element("div", element("p", said), totals)
    if isinstance(peak, Phase):
        stored = plot(charts.storage_use(base, width=WIDTH))
        histogram = charts.hook_histogram(base, height=400)
        histogram.update_layout(height=min(histogram.layout.height, _TALLEST))
        return section(
            "Hook time",
            opening,
            block("Hours a week: work above the dashed line delays the job", plot(histogram)),
            block("Cranes and activities", plot(charts.timeline(base, colours=colours))),
            block(f"What each supply point stores at the peak, in {peak.weeks}", stored),
        )
    loads, stored = (
        charts.crane_loads(base, colours=colours),
        plot(charts.storage_use(base), HALF_WIDTH),
    )
    day = [block("Each crane's day", plot(loads, HALF_WIDTH))]
    day += [block("What each supply point stores", stored)]
    lifts = listing("The lifts of a day", table(tables.lift_table(base)))
    return section("Hook time", opening, *pairs(day), *lifts)


def costs(base: Result) -> list[Html]:
    if base.audit is None or not base.audit.total_cost:
        return []
    over_time = charts.cost_over_time(base, height=260, legend=True)
    return section(
        "Cost",
        block("Where the money goes", plot(charts.cost_breakdown(base))),
        block("Cost over time", plot(over_time) if base.audit.phases else Html()),
        *listing("Without a tower crane", table(schedules.other_means_table(base))),
    )
