"""Cost against time: across scenarios, and along the sweep of one setting."""

import math
import textwrap
from collections.abc import Sequence
from itertools import pairwise

import plotly.graph_objects as go

from tcl_core.auditing.findings import Audit
from tcl_core.charts.labels import Label, LabelPlacer
from tcl_core.charts.style import (
    ACCENT,
    DANGER,
    NEUTRAL,
    PALETTE,
    Spec,
    axis,
    escaped,
    faded,
    figure,
    hover,
    money_axis,
    nothing_to_show,
    shortened,
)
from tcl_core.presentation.comparison import cost_label, costs_differ, is_buildable, layout_holds
from tcl_core.presentation.formatting import counted, days, listed, money, number
from tcl_core.presentation.sentences import hired, proof_label
from tcl_core.project import Point
from tcl_core.result import Result

_NOT_BUILDABLE = {"symbol": "x", "size": 14, "color": DANGER}
_AXES_PIXELS = 90


def cost_against_workdays(
    results: Sequence[Result], *, width: int = 640, height: int = 400
) -> go.Figure:
    """Each plan's true cost and workdays. A dotted line leads from where it was planned."""
    planned = [(result, result.audit) for result in results if result.audit]
    if not planned:
        return nothing_to_show()
    misled = [(result, found) for result, found in planned if costs_differ(result)]
    true = [(found.workdays, found.total_cost) for _, found in planned]
    hoped = [(found.planned_workdays, found.objective) for _, found in misled]
    x_range, y_range = (_padded(values) for values in zip(*true, *hoped, strict=True))
    placer = LabelPlacer(x_range, y_range, width - _AXES_PIXELS, height - _AXES_PIXELS)
    placer.keep_clear(true + hoped, 15)
    for buildable in (True, False):
        alike = [
            (r.name, at)
            for (r, a), at in zip(planned, true, strict=True)
            if a.buildable == buildable
        ]
        _name_points(placer, alike, None if buildable else DANGER)

    traces = [_planned_to_true(misled)] if misled else []
    dot = {"size": 11, "color": ACCENT, "line": {"color": "white", "width": 1}}
    for name, buildable, marker in (
        ("Not buildable", False, _NOT_BUILDABLE),
        ("Buildable", True, dot),
    ):
        rows = [row for row, (_, found) in enumerate(planned) if found.buildable == buildable]
        points = _points(name, [true[row] for row in rows], marker)
        traces += [points | hover(_summary(planned[row][0]) for row in rows)] if rows else []
    return figure(
        [*traces, *placer.traces()],
        height,
        xaxis=axis("Workdays", range=x_range, fixedrange=False, showgrid=True),
        yaxis=money_axis(
            cost_label(results), results[0].site.settings.currency, range=y_range, fixedrange=False
        ),
    )


def sensitivity(
    label: str,
    values: Sequence[float],
    results: Sequence[Result],
    *,
    width: int = 900,
    height: int = 460,
) -> go.Figure:
    """Cost above workdays for each value of a setting, with a band for each best layout."""
    steps = sorted(zip(values, results, strict=True), key=lambda step: step[0])
    if not steps:
        return nothing_to_show()
    xs, ordered = [value for value, _ in steps], [result for _, result in steps]
    x_range, currency = _padded(xs, 0.08), ordered[0].site.settings.currency
    texts = hover(f"{label}: {number(x, 3)}\n{_figures(result)}" for x, result in steps)
    curve = {"mode": "lines+markers", "x": xs, "marker": {"size": 8}} | texts
    workdays = [result.audit.workdays if result.audit else None for result in ordered]
    traces = [
        curve
        | {"y": [r.total_cost for r in ordered], "line": {"color": ACCENT}, "name": "True cost"},
        curve | {"y": workdays, "yaxis": "y2", "line": {"color": PALETTE[0]}},
    ]
    if any(map(costs_differ, ordered)):
        traces[0]["showlegend"] = True
        planned = {"y": [r.objective for r in ordered], "line": {"color": NEUTRAL, "dash": "dot"}}
        traces.append(curve | planned | {"name": "Planned cost", "showlegend": True})
    broken = [(x, r.audit.total_cost) for x, r in steps if r.audit and not is_buildable(r)]
    if broken:
        traces.append(_points("Not buildable", broken, _NOT_BUILDABLE) | {"hoverinfo": "skip"})
    shapes, notes = _layout_bands(steps, x_range, width - _AXES_PIXELS)
    marks = [number(x, 3) for x in xs]
    nearest = min((b - a for a, b in pairwise(xs)), default=math.inf) / (x_range[1] - x_range[0])
    fit = nearest * (width - _AXES_PIXELS) >= 8 * max(map(len, marks)) + 8
    ticks = {"tickvals": xs, "ticktext": marks} if fit else {}
    return figure(
        traces,
        height,
        xaxis=axis(label, range=x_range, anchor="y2", showgrid=False, **ticks),
        yaxis=money_axis(cost_label(results), currency, domain=[0.42, 0.86]),
        yaxis2=axis("Workdays", domain=[0, 0.33], showgrid=True, nticks=5),
        shapes=shapes,
        annotations=notes,
    )


def _padded(values: Sequence[float], share: float = 0.14) -> Point:
    low, high = min(values), max(values)
    margin = share * ((high - low) or abs(high) or 1)
    return low - margin, high + margin


def _points(name: str, points: Sequence[Point], marker: Spec) -> Spec:
    xs, ys = [x for x, _ in points], [y for _, y in points]
    return {"mode": "markers", "x": xs, "y": ys, "marker": marker, "name": name, "showlegend": True}


def _name_points(placer: LabelPlacer, points: list[tuple[str, Point]], colour: str | None) -> None:
    """Points that cover each other share one label, or the name would seem to be of one alone."""
    (west, east), (south, north) = placer.x_range, placer.y_range
    near_x, near_y = 9 * (east - west) / placer.width, 9 * (north - south) / placer.height
    heaps: dict[Point, list[str]] = {}
    for name, (x, y) in points:
        close = (at for at in heaps if abs(at[0] - x) < near_x and abs(at[1] - y) < near_y)
        heaps.setdefault(next(close, (x, y)), []).append(shortened(name))
    for spot, heap in heaps.items():
        placer.place(Label(listed(heap, 2), [spot], 16, colour=colour, gaps=(30,)))


def _planned_to_true(misled: list[tuple[Result, Audit]]) -> Spec:
    return {
        "mode": "lines+markers",
        "x": [x for _, found in misled for x in (found.planned_workdays, found.workdays, None)],
        "y": [y for _, found in misled for y in (found.objective, found.total_cost, None)],
        "line": {"color": faded(NEUTRAL, 0.7), "width": 1, "dash": "dot"},
        "marker": {"symbol": "circle-open", "size": 8, "color": NEUTRAL},
        "name": "As planned",
        "showlegend": True,
    } | hover(_summary(result) for result, _ in misled for _ in range(3))


def _summary(result: Result) -> str:
    return f"{result.name}\n{_figures(result)}"


def _figures(result: Result) -> str:
    found, currency = result.audit, result.site.settings.currency
    if found is None or result.plan is None:
        return proof_label(result)
    lines = [f"{money(found.total_cost, currency)}, {days(found.workdays)}"]
    if costs_differ(result):
        lines.append(f"Planned: {money(found.objective, currency)}, {days(found.planned_workdays)}")
    verdict = proof_label(result) if found.buildable else "Not buildable"
    return "\n".join([*lines, hired(found, 4), verdict])


def _layout_bands(
    steps: list[tuple[float, Result]], x_range: Point, pixels: float
) -> tuple[list[Spec], list[Spec]]:
    """A change is drawn midway between two values: where exactly it lies is not known."""
    edges, leaders = [x_range[0]], [steps[0][1]]
    for (before, _), (value, result) in pairwise(steps):
        if not layout_holds(leaders[-1], result):
            edges.append((before + value) / 2)
            leaders.append(result)
    shapes, notes = [], []
    for index, (left, right) in enumerate(pairwise([*edges, x_range[1]])):
        upright = {"yref": "paper", "y0": 0, "y1": 1, "layer": "below", "x0": left}
        shade = faded(NEUTRAL, 0.05 if index % 2 == 0 else 0.13)
        shapes.append(upright | {"x1": right, "fillcolor": shade, "line": {"width": 0}})
        if index:
            dashes = {"color": NEUTRAL, "width": 1, "dash": "dash"}
            shapes.append(upright | {"type": "line", "x1": left, "line": dashes})
        letters = int((right - left) / (x_range[1] - x_range[0]) * pixels / 6.6)
        notes.append(_band_title(leaders[index], (left + right) / 2, letters))
    return shapes, notes


def _band_title(result: Result, x: float, letters: int) -> Spec:
    if result.plan is None:
        lines = textwrap.wrap(proof_label(result), max(letters, 7))
    else:
        site, cranes = result.site, result.plan.cranes
        lines = [counted(len(cranes), "crane") if letters >= 8 else str(len(cranes))]
        full = [f"{site.type_named[c.type].model} at {c.location}" for c in cranes]
        for names in (full, [c.location for c in cranes]):
            unbroken = ", ".join(name.replace(" ", "\u00a0") for name in names)
            detail = textwrap.wrap(unbroken, max(letters, 1))
            if len(detail) <= 2 and max(map(len, names), default=0) < letters:
                lines += detail
                break
    first, *rest = map(escaped, lines)
    return {
        "text": "<br>".join([f"<b>{first}</b>", *rest]),
        "x": x,
        "y": 1,
        "yref": "paper",
        "yanchor": "top",
        "showarrow": False,
        "font": {"size": 11},
    }
