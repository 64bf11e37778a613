"""What plans cost, part by part."""

from collections.abc import Sequence

import plotly.graph_objects as go

from tcl_core.charts.bars import BarRow, bar_figure, bars, marks
from tcl_core.charts.style import (
    COST_COLOURS,
    NEUTRAL,
    Spec,
    figure,
    hover,
    money_axis,
    nothing_to_show,
    shortened,
)
from tcl_core.charts.weeks import NO_WEEKS, edges_of, week_axis
from tcl_core.presentation.comparison import (
    ROUNDING,
    cost_label,
    costs_differ,
    difference,
    is_buildable,
    same_cranes,
)
from tcl_core.presentation.formatting import COST_PARTS, money, percent
from tcl_core.result import Result

_ONE_OFF = ("fixed", "supply")  # paid as a phase begins


def cost_breakdown(result: Result) -> go.Figure:
    """A bar for each part that costs anything, with a mark where the planned cost differs."""
    found, currency = result.audit, result.site.settings.currency
    if found is None:
        return nothing_to_show()
    both = {p: (getattr(found.costs, p), getattr(found.planned_costs, p)) for p in COST_PARTS}
    parts = [part for part in COST_PARTS if max(both[part]) > 0]
    if not parts:
        return nothing_to_show("This plan costs nothing.")
    rows, texts, off = [], [], {}
    for index, part in enumerate(parts):
        true, planned = both[part]
        text = f"{money(true, currency)} · {percent(true / (found.total_cost or 1))}"
        rows.append(BarRow(COST_PARTS[part], max(true, planned), text))
        texts.append(f"{COST_PARTS[part]}\n{text}")
        if abs(planned - true) >= ROUNDING:
            off[index] = planned
    costs = bars([both[part][0] for part in parts], [COST_COLOURS[part] for part in parts])
    traces = [costs | hover(texts), *_planned_marks(off, currency)]
    return bar_figure(traces, rows, money_axis(cost_label([result]), currency))


def stacked_costs(results: Sequence[Result], *, width: int = 560) -> go.Figure:
    """The true cost of each result, in the order given. Plans that break a rule are paler."""
    planned = [(result, result.audit) for result in results if result.audit]
    if not planned:
        return nothing_to_show()
    currency, traces = results[0].site.settings.currency, []
    for part, label in COST_PARTS.items():
        costs = [getattr(found.costs, part) for _, found in planned]
        trace: Spec = bars(costs, COST_COLOURS[part]) | {"name": label, "showlegend": True}
        trace["marker"]["opacity"] = [1 if found.buildable else 0.45 for _, found in planned]
        texts = (
            f"{result.name}\n{label}: {money(cost, currency)}"
            for (result, _), cost in zip(planned, costs, strict=True)
        )
        traces += [trace | hover(texts)] if any(costs) else []
    off = {row: found.objective for row, (r, found) in enumerate(planned) if costs_differ(r)}
    rows = [
        BarRow(
            shortened(result.name, among=[other.name for other in results]),
            max(found.total_cost, found.objective),
            money(found.total_cost, currency),
            found.buildable,
        )
        for result, found in planned
    ]
    traces += _planned_marks(off, currency)
    return bar_figure(traces, rows, money_axis(cost_label(results), currency), width)


def cost_waterfall(base: Result, other: Result) -> go.Figure:
    """From one true cost to another, a step for each part that changes."""
    change, currency = difference(base, other), base.site.settings.currency
    if change is None:
        return nothing_to_show("Both scenarios need a plan to be compared.")
    level = base.total_cost or 0.0
    rows = [BarRow(shortened(base.name), level, money(level, currency), is_buildable(base))]
    spans, colours = [(0.0, level)], [NEUTRAL]
    for part, step in change.parts.items():
        if abs(step) >= ROUNDING:
            rows.append(BarRow(COST_PARTS[part], level + max(0, step), money(step, currency, True)))
            spans.append((level, level + step))
            colours.append(COST_COLOURS[part])
        level += step
    rivals = is_buildable(other) and is_buildable(base) and not same_cranes(base, other)
    tie = " · a tie" if change.tie and rivals else ""
    rows.append(
        BarRow(shortened(other.name), level, money(level, currency) + tie, is_buildable(other))
    )
    links = {
        "mode": "lines",
        "x": [x for _, end in spans for x in (end, end, None)],
        "y": [y for row in range(len(spans)) for y in (row - 0.35, row + 1.35, None)],
        "line": {"color": NEUTRAL, "width": 1},
        "hoverinfo": "skip",
    }
    spans.append((0.0, level))
    steps = bars([end - start for start, end in spans], [*colours, NEUTRAL])
    steps |= {"base": [start for start, _ in spans]} | hover(f"{r.name}\n{r.text}" for r in rows)
    return bar_figure([steps, links], rows, money_axis(cost_label([base, other]), currency))


def _planned_marks(rows: dict[int, float], currency: str) -> list[Spec]:
    texts = hover(f"Planned cost\n{money(cost, currency)}" for cost in rows.values())
    return [marks(rows, "Planned cost") | texts] if rows else []


def cost_over_time(result: Result, *, height: int = 340, legend: bool = False) -> go.Figure:
    """The true cost, added up week by week. Erection and dismantling count as a stay begins."""
    found, currency = result.audit, result.site.settings.currency
    if found is None or not found.phases:
        return nothing_to_show(NO_WEEKS)
    edges = [edge for phase in found.phases for edge in edges_of(phase.weeks)]
    moments = [
        when
        for phase in found.phases
        for when in (
            f"as week {phase.weeks.first} begins",
            f"by the end of week {phase.weeks.last}",
        )
    ]
    traces = []
    for part, label in COST_PARTS.items():
        spent = [0.0]
        for phase in found.phases:
            cost = getattr(phase.audit.costs, part)
            spent += [spent[-1] + cost * (part in _ONE_OFF), spent[-1] + cost]
        if spent[-1] > 0:
            area: Spec = {
                "mode": "lines",
                "stackgroup": "cost",
                "line": {"width": 0, "color": COST_COLOURS[part]},
            }
            area |= {"x": edges, "y": spent[1:], "fillcolor": COST_COLOURS[part]}
            texts = (
                f"{label}\n{money(c, currency)} {when}"
                for c, when in zip(spent[1:], moments, strict=True)
            )
            traces.append(area | {"name": label, "showlegend": legend} | hover(texts))
    return figure(
        traces, height, xaxis=week_axis([result.site]), yaxis=money_axis("Spent so far", currency)
    )
