"""What plans cost, part by part."""

from collections.abc import Sequence

import plotly.graph_objects as go

from tcl_core.auditing.findings import Audit
from tcl_core.charts.style import (
    COST_COLOURS,
    DANGER,
    NEUTRAL,
    Spec,
    escaped,
    figure,
    hover,
    money_axis,
    nothing_to_show,
    row_axis,
    rows_height,
    shortened,
)
from tcl_core.presentation.comparison import ROUNDING, costs_differ, difference, is_buildable
from tcl_core.presentation.formatting import COST_PARTS, money, percent
from tcl_core.result import Result

_ROOM_FOR_TEXT = 1.45  # the axis runs on past the longest bar, for the figure at its end


def cost_breakdown(result: Result) -> go.Figure:
    """A bar for each part that costs anything, with a tick where the planned cost differs."""
    found, currency = result.audit, result.site.settings.currency
    if found is None:
        return nothing_to_show()
    both = {p: (getattr(found.costs, p), getattr(found.planned_costs, p)) for p in COST_PARTS}
    parts = [part for part in COST_PARTS if max(both[part]) > 0]
    if not parts:
        return nothing_to_show("This plan costs nothing.")
    true, planned = zip(*(both[part] for part in parts), strict=True)
    texts = [
        f"{COST_PARTS[part]}\n{money(cost, currency)}, planned at {money(seen, currency)}"
        for part, cost, seen in zip(parts, true, planned, strict=True)
    ]
    ends = [f"{money(cost, currency)} · {percent(cost / (found.total_cost or 1))}" for cost in true]
    off = {row: seen for row, seen in enumerate(planned) if abs(seen - true[row]) >= ROUNDING}
    return figure(
        [
            bars(true, [COST_COLOURS[part] for part in parts]) | hover(texts),
            *_planned_ticks(off, currency),
            end_texts([max(both[part]) for part in parts], ends),
        ],
        rows_height(len(parts)),
        xaxis=money_axis("True cost", currency, range=[0, _ROOM_FOR_TEXT * max(true + planned)]),
        yaxis=row_axis([COST_PARTS[part] for part in parts]),
    )


def stacked_costs(results: Sequence[Result]) -> go.Figure:
    """The true cost of each result, in the order given. Plans that break a rule are hatched."""
    planned = [(result, result.audit) for result in results if result.audit]
    if not planned:
        return nothing_to_show()
    currency = results[0].site.settings.currency
    traces = [
        _stack(part, planned, currency)
        for part in COST_PARTS
        if any(getattr(found.costs, part) for _, found in planned)
    ]
    off = {row: found.objective for row, (r, found) in enumerate(planned) if costs_differ(r)}
    ends = [max(found.total_cost, found.objective) for _, found in planned]
    texts = [money(found.total_cost, currency) for _, found in planned]
    flagged = [not found.buildable for _, found in planned]
    return figure(
        [*traces, *_planned_ticks(off, currency), end_texts(ends, texts, flagged)],
        rows_height(len(planned), around=140),
        barmode="stack",
        xaxis=money_axis("True cost", currency, range=[0, _ROOM_FOR_TEXT * max(ends) or 1]),
        yaxis=row_axis([shortened(result.name) for result, _ in planned]),
    )


def cost_waterfall(base: Result, other: Result) -> go.Figure:
    """From one true cost to another, a step for each part that changes."""
    change, currency = difference(base, other), base.site.settings.currency
    if change is None:
        return nothing_to_show("Both scenarios need a plan to be compared.")
    level = base.total_cost or 0.0
    rows = [(shortened(base.name), 0.0, level, NEUTRAL, money(level, currency))]
    for part, step in change.parts.items():
        if abs(step) >= ROUNDING:
            text = money(step, currency, signed=True)
            rows.append((COST_PARTS[part], level, step, COST_COLOURS[part], text))
        level += step
    tie = " · a tie" if change.tie and is_buildable(other) and is_buildable(base) else ""
    rows.append((shortened(other.name), 0.0, level, NEUTRAL, money(level, currency) + tie))
    names, starts, steps, colours, texts = map(list, zip(*rows, strict=True))
    levels = [start + step for start, step in zip(starts, steps, strict=True)]
    ends = [max(pair) for pair in zip(starts, levels, strict=True)]
    links = {
        "mode": "lines",
        "x": [x for level in levels[:-1] for x in (level, level, None)],
        "y": [y for row in range(len(rows) - 1) for y in (row - 0.35, row + 1.35, None)],
        "line": {"color": NEUTRAL, "width": 1},
        "hoverinfo": "skip",
    }
    flagged = [not is_buildable(base), *[False] * (len(rows) - 2), not is_buildable(other)]
    hovers = hover(f"{name}\n{text}" for name, text in zip(names, texts, strict=True))
    return figure(
        [bars(steps, colours) | {"base": starts} | hovers, links, end_texts(ends, texts, flagged)],
        rows_height(len(rows)),
        xaxis=money_axis("True cost", currency, range=[0, _ROOM_FOR_TEXT * max(ends) or 1]),
        yaxis=row_axis(names),
    )


def bars(lengths: Sequence[float], colours: str | Sequence[str]) -> Spec:
    """Horizontal bars, one for each row of a `row_axis`."""
    return {
        "type": "bar",
        "orientation": "h",
        "x": list(lengths),
        "y": list(range(len(lengths))),
        "width": 0.7,
        "marker": {"color": colours},
    }


def end_texts(ends: Sequence[float], texts: Sequence[str], flagged: Sequence[bool] = ()) -> Spec:
    """A text after each bar. Rows that are `flagged` say in red that they are not buildable."""
    flag = f' <span style="color:{DANGER}">not buildable</span>'
    return {
        "mode": "text",
        "x": list(ends),
        "y": list(range(len(ends))),
        "text": [
            f"\u00a0\u00a0{escaped(text)}{flag if flagged and flagged[row] else ''}"
            for row, text in enumerate(texts)
        ],
        "textposition": "middle right",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def ticks(rows: dict[int, float], name: str) -> Spec:
    """A mark across some of the bars."""
    return {
        "mode": "markers",
        "x": list(rows.values()),
        "y": list(rows),
        "name": name,
        "showlegend": True,
        "cliponaxis": False,
        "marker": {
            "symbol": "diamond-tall",
            "size": 11,
            "color": "white",
            "line": {"color": "#333B45", "width": 1.5},
        },
    }


def _planned_ticks(rows: dict[int, float], currency: str) -> list[Spec]:
    texts = hover(f"Planned cost\n{money(cost, currency)}" for cost in rows.values())
    return [ticks(rows, "Planned cost") | texts] if rows else []


def _stack(part: str, planned: list[tuple[Result, Audit]], currency: str) -> Spec:
    costs = [getattr(found.costs, part) for _, found in planned]
    trace: Spec = bars(costs, COST_COLOURS[part]) | {"name": COST_PARTS[part], "showlegend": True}
    trace["marker"]["pattern"] = {
        "shape": ["" if found.buildable else "/" for _, found in planned],
        "fillmode": "overlay",
        "fgcolor": "white",
    }
    return trace | hover(
        f"{result.name}\n{COST_PARTS[part]}: {money(cost, currency)}"
        for (result, _), cost in zip(planned, costs, strict=True)
    )
