"""What the cranes have to do, and what that costs."""

from tcl_core import charts
from tcl_core.charts.style import Colours
from tcl_core.phases import Phase
from tcl_core.presentation import schedules, sentences, tables
from tcl_core.presentation.formatting import days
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
    said = f"The cranes make {sentences.hook_total(found)}."
    if (late := found.workdays - found.min_workdays) >= sentences.SAME_DAY:
        said += f" Work beyond their hours delays the job by {days(late)}."
    totals = table(schedules.hire_table(base)[["Crane", *schedules.HOOK_WORK]])
    opening = element("div", element("p", said), totals, style="together")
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
    return section("Hook time", opening, *pairs(day))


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


def appendix(base: Result) -> list[Html]:
    """A programme's lifts, phase by phase, would fill dozens of pages: the workbook has them."""
    lifts = Html() if base.site.programme else table(tables.lift_table(base))
    sweeps = table(tables.conflict_table(base))
    return section(
        "Appendix",
        *listing("The lifts of a day", lifts),
        *listing("Conflicts: where a lower jib passes over a higher crane's work", sweeps),
    )
