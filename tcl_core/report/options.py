"""The options compared: the scenarios, and the layouts that came next."""

from typing import Any

from tcl_core import charts
from tcl_core.charts.style import Colours
from tcl_core.presentation import sentences, tables
from tcl_core.presentation.comparison import cost_label, same_cranes
from tcl_core.presentation.scenarios import describe_scenario
from tcl_core.project import Project
from tcl_core.report.basis import alerts
from tcl_core.report.page import (
    HALF_WIDTH,
    WIDTH,
    Html,
    block,
    element,
    listing,
    plot,
    section,
    table,
)
from tcl_core.result import Result

_MOST_ALERTS = 3
_MOST_IN_A_FIGURE = 30  # rows: a figure cannot run over two pages


def compared(project: Project, base: Result, colours: Colours) -> list[Html]:
    others = [result for result in project.results if result is not base]
    runners_up = tables.runner_up_table(base)
    runners_up = runners_up[runners_up["Verdict"] != tables.SAME_LAYOUT]
    return section(
        "Options compared",
        *(_scenarios(project, base, others, colours) if others else ()),
        *listing("Next best layouts", table(runners_up, "Layout")),
    )


def _scenarios(
    project: Project, base: Result, others: list[Result], colours: Colours
) -> list[Html]:
    results = [base, *others]
    overview = tables.comparison_table(results, base)
    overview = overview.drop(columns=["Difference (%)", "Extra workdays"])
    pieces = listing(f"Scenarios, against {base.name}", table(overview, "Layout"))
    planned = [result for result in results if result.audit]
    if 1 < len(planned) <= _MOST_IN_A_FIGURE:
        stacked = charts.stacked_costs(planned, width=WIDTH)
        pieces.append(block(f"{cost_label(planned)} of each scenario", plot(stacked)))
    rivals = [result for result in others if result.audit and not same_cranes(base, result)]
    rows = sum(1 + len(result.audit.cranes) for result in (base, *rivals) if result.audit)
    if project.site.programme and rivals and rows <= _MOST_IN_A_FIGURE:
        stays = charts.stays_compared([base, *rivals], colours=colours)
        pieces.append(block("Cranes on site", plot(stays)))
    options: dict[str, Any] = {"colours": colours, "extent": charts.common_extent(results)}
    options |= {"width": HALF_WIDTH, "height": 270, "legend": False, "candidates": False}
    for result in others:
        words = block(
            result.name,
            element(
                "p", "; ".join(describe_scenario(result.scenario, project.site)), style="quiet"
            ),
            element("p", sentences.what_changed(base, result)),
            *alerts(result, _MOST_ALERTS, but=base),
        )
        if any(result is rival for rival in rivals):
            small_map = element("div", plot(charts.layout_map(result, **options), HALF_WIDTH))
            words = element("div", words, small_map, style="pair")
        pieces.append(words)
    return pieces
