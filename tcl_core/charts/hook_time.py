"""The hook-time histogram: each crane's hours by week, against those available."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal

import plotly.graph_objects as go

from tcl_core.auditing.hook_time import HookTime, hire_schedule, hook_time, hours_available
from tcl_core.charts.style import (
    DANGER,
    Spec,
    axis,
    escaped,
    figure,
    hover,
    nothing_to_show,
    shortened,
    work_marker,
)
from tcl_core.charts.weeks import NO_WEEKS, edges_of, week_axis
from tcl_core.crane_names import crane_names
from tcl_core.presentation.formatting import listed, number, percent, tally
from tcl_core.result import Result

Stacking = Literal["activity", "material", "place"]
_MOST_STACKED = 12


def hook_histogram(result: Result, *, by: Stacking = "activity", height: int = 440) -> go.Figure:
    """A panel for each crane location: its hours in each week, against those available."""
    found = result.audit
    if found is None or not found.phases or not found.cranes:
        return nothing_to_show("No crane is hired." if found and found.phases else NO_WEEKS)
    spots = list(dict.fromkeys(crane.location for crane in crane_names(result)))
    layers = _layers(hook_time(found), by)
    traces, layout, captions = [], {}, []
    for panel, spot in enumerate(spots):
        on_panel = {"yaxis": f"y{panel + 1}" if panel else "y"}
        for index, (name, rows) in enumerate(layers.items()):
            own = [row for row in rows if row.crane.location == spot]
            entry = {
                "name": escaped(shortened(name, 30, layers)),
                "legendgroup": str(index),
                "legendrank": index,
            }
            first = not any(row.crane.location in spots[:panel] for row in rows)
            if own:
                bars = _weekly_bars(name, own) | {"marker": work_marker(index), "showlegend": first}
                traces.append(bars | entry | on_panel)
        traces.append(_available(result, spot) | on_panel | {"showlegend": not panel})
        top = 1 - panel / len(spots)
        domain = [top - 1 / len(spots) + 0.01, top - 30 / max(height - 90, 110 * len(spots))]
        key = f"yaxis{panel + 1}" if panel else "yaxis"
        title = "Hours a week" if len(spots) <= 2 else "h a week"  # a longer one would run on
        layout[key] = axis(title, domain=domain, showgrid=True, nticks=4, rangemode="tozero")
        captions.append(_panel_caption(result, spot, domain[1]))
    bottom = f"y{len(spots)}" if len(spots) > 1 else "y"
    return figure(
        traces,
        max(height, 90 + 110 * len(spots)),
        xaxis=week_axis([result.site], anchor=bottom),
        barmode="stack",
        annotations=captions,
        **layout,
    )


def _layers(rows: list[HookTime], by: Stacking) -> dict[str, list[HookTime]]:
    """In the order in which they begin. If there are too many, the smallest become one."""
    hours: dict[str, float] = defaultdict(float)
    for row in rows:
        hours[getattr(row, by)] += row.hours
    own = sorted(hours, key=lambda name: -hours[name])
    own = own if len(own) <= _MOST_STACKED else own[: _MOST_STACKED - 1]
    layers: dict[str, list[HookTime]] = {name: [] for name in hours if name in own}
    for row in rows:
        name = getattr(row, by) if getattr(row, by) in own else f"{len(hours) - len(own)} others"
        layers.setdefault(name, []).append(row)
    return layers


def _weekly_bars(name: str, rows: Iterable[HookTime]) -> Spec:
    hours: dict[int, float] = defaultdict(float)
    lifts = hours.copy()
    for row in rows:
        for week in range(row.weeks.first, row.weeks.last + 1):
            hours[week] += row.hours / row.weeks.length
            lifts[week] += row.lifts / row.weeks.length
    texts = (f"{name}\nWeek {w}: {number(hours[w], 1)} h, {tally(lifts[w])} lifts" for w in hours)
    return {"type": "bar", "x": list(hours), "y": list(hours.values()), "width": 0.9} | hover(texts)


def _available(result: Result, location: str) -> Spec:
    xs: list[float | None] = []
    ys: list[float | None] = []
    for phase in result.audit.phases if result.audit else ():
        crane = next((one for one in phase.audit.cranes if one.location == location), None)
        xs += edges_of(phase.weeks)
        ys += [hours_available(phase, crane) / phase.weeks.length if crane else None] * 2
    line = {"color": DANGER, "width": 1.5, "dash": "dash"}
    return {
        "mode": "lines",
        "x": xs,
        "y": ys,
        "line": line,
        "name": "Hours available",
        "hoverinfo": "skip",
    }


def _panel_caption(result: Result, location: str, top: float) -> Spec:
    hires = (
        [h for h in hire_schedule(result.site, result.audit) if h.crane.location == location]
        if result.audit
        else []
    )
    site = result.site
    names = listed((n for c, n in crane_names(result).items() if c.location == location), 3)
    kind, *others = dict.fromkeys(hire.crane.type for hire in hires)
    if not others:  # several would not fit; the time line has them
        names += f": {shortened(kind, 16, site.type_named)}"
    where = shortened(location, 18, site.location_named)
    lifts, hours = sum(hire.lifts for hire in hires), sum(hire.hours for hire in hires)
    used = percent(hours / sum(hire.hours_available for hire in hires))
    text = f"<b>{escaped(names)} at {escaped(where)}</b>  "
    text += f"{number(lifts)} lifts, {number(hours)} h, {used} of its hook time"
    place = {"xref": "paper", "yref": "paper", "x": 0, "y": top, "xanchor": "left"}
    return place | {"yanchor": "bottom", "text": text, "showarrow": False}
