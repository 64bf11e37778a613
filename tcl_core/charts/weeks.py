"""A programme along its weeks: the work, the cranes' stays, their hook time and the cost."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

import plotly.graph_objects as go

from tcl_core.auditing.hook_time import HookTime, hire_schedule, hook_time, hours_available
from tcl_core.charts.style import (
    COST_COLOURS,
    DANGER,
    NEUTRAL,
    Colours,
    Spec,
    axis,
    colours_for,
    crane_colours,
    escaped,
    faded,
    figure,
    hover,
    money_axis,
    nothing_to_show,
    short_crane,
    shortened,
    work_marker,
)
from tcl_core.presentation.formatting import (
    COST_PARTS,
    calendar_day,
    listed,
    money,
    number,
    percent,
    tally,
)
from tcl_core.presentation.sentences import stay
from tcl_core.rescheduling import building_of
from tcl_core.result import Result
from tcl_core.site import Site
from tcl_core.weeks import Weeks, joined

Stacking = Literal["activity", "material", "place"]
_MOST_ACTIVITIES = 14  # beyond this, a time line has a row for each building
_MOST_STACKED = 12
_ONE_OFF = ("fixed", "supply")  # paid as a phase begins
_NO_WEEKS = "Only a programme has weeks."


class _Row(NamedTuple):
    name: str
    spans: list[tuple[Weeks, str, str]]  # each with its label and its hover text
    colour: str


def timeline(
    result: Result, *, colours: Colours | None = None, week: int | None = None
) -> go.Figure:
    """The cranes' stays above the activities, with a line at `week`."""
    if not result.site.programme:
        return nothing_to_show(_NO_WEEKS)
    stays = _stay_rows(result, colours_for(result, colours), 14)
    rows = [*stays, *_work_rows(result.site)]
    lines = [_line("y", len(stays) - 0.5, faded(NEUTRAL, 0.6))] if stays else []
    lines += [_line("x", week, DANGER)] if week else []
    return _rows_figure(rows, [result.site], shapes=lines)


def stays_compared(results: Sequence[Result], *, colours: Colours | None = None) -> go.Figure:
    """The stays of several scenarios, under each one's name."""
    results = [result for result in results if result.audit and result.audit.phases]
    if not results:
        return nothing_to_show(_NO_WEEKS)
    colours = crane_colours(results) | (colours or {})
    rows: list[_Row] = []
    lines, headings = [], []
    for result in results:
        lines += [_line("y", len(rows) - 0.5, faded(NEUTRAL, 0.6))] if rows else []
        cost = money(result.total_cost or 0, result.site.settings.currency)
        flag = "" if result.audit and result.audit.buildable else ", not buildable"
        text = f"<b>{escaped(shortened(result.name, 60))}</b>  {escaped(cost)}{flag}"
        place = {"xref": "paper", "x": 0, "xanchor": "left", "y": len(rows)}
        headings.append(place | {"text": text, "showarrow": False})
        rows += [_Row("", [], NEUTRAL), *_stay_rows(result, colours, 24)]
    return _rows_figure(rows, [r.site for r in results], shapes=lines, annotations=headings)


def hook_histogram(result: Result, *, by: Stacking = "activity", height: int = 440) -> go.Figure:
    """A panel for each crane location: its hours in each week, against those available."""
    found = result.audit
    if found is None or not found.phases or not found.cranes:
        return nothing_to_show("No crane is hired." if found and found.phases else _NO_WEEKS)
    spots = list(dict.fromkeys(crane.location for crane in found.cranes))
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
        layout[key] = axis(
            "Hours a week", domain=domain, showgrid=True, nticks=5, rangemode="tozero"
        )
        captions.append(_panel_caption(result, spot, domain[1]))
    bottom = f"y{len(spots)}" if len(spots) > 1 else "y"
    return figure(
        traces,
        max(height, 90 + 110 * len(spots)),
        xaxis=_week_axis([result.site], anchor=bottom),
        barmode="stack",
        annotations=captions,
        **layout,
    )


def cost_over_time(result: Result, *, height: int = 340, legend: bool = False) -> go.Figure:
    """The true cost, added up week by week. Erection and dismantling count as a stay begins."""
    found, currency = result.audit, result.site.settings.currency
    if found is None or not found.phases:
        return nothing_to_show(_NO_WEEKS)
    edges = [edge for phase in found.phases for edge in _edges(phase.weeks)]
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
        traces, height, xaxis=_week_axis([result.site]), yaxis=money_axis("Spent so far", currency)
    )


def _stay_rows(result: Result, colours: Colours, longest: int) -> list[_Row]:
    spans = defaultdict(list)
    for crane in result.audit.cranes if result.audit else ():
        if crane.weeks:
            spans[crane.crane].append((crane.weeks, str(crane.weeks), stay(crane)))
    return [
        _Row(short_crane(result.site, crane, longest), own, colours[crane.location])
        for crane, own in spans.items()
    ]


def _work_rows(site: Site) -> list[_Row]:
    many = len({row.activity for row in site.programme}) > _MOST_ACTIVITIES
    groups = defaultdict(list)
    for row in sorted(site.programme, key=site.weeks_of):
        groups[(building_of(site, row.where) or row.where) if many else row.activity].append(row)
    rows = []
    for name, work in groups.items():
        spans = []
        for weeks in joined(map(site.weeks_of, work)):
            within = [row for row in work if site.weeks_of(row).shared_with(weeks)]
            details = dict.fromkeys(row.activity if many else row.material for row in within)
            spans.append((weeks, "", f"{name}, {weeks}\n{listed(details, 6)}"))
        rows.append(_Row(shortened(name, among=groups), spans, faded(NEUTRAL, 0.55)))
    return rows


def _rows_figure(rows: list[_Row], sites: list[Site], **layout: Any) -> go.Figure:
    spans = [(index, row.colour, *span) for index, row in enumerate(rows) for span in row.spans]
    indices, colours, weeks, labels, texts = zip(*spans, strict=True) if spans else [()] * 5
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(indices),
        "base": [_edges(span)[0] for span in weeks],
        "x": [span.length for span in weeks],
        "width": 0.72,
        "marker": {"color": list(colours)},
        "text": [label.split(" ", 1)[-1].replace(" to ", "–") for label in labels],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": "white", "size": 11, "weight": 700},
    }
    names = axis(
        tickvals=list(range(len(rows))),
        ticktext=[escaped(row.name) for row in rows],
        ticklabelstandoff=6,
        range=[len(rows) - 0.4, -0.6],
        showgrid=False,
    )
    return figure(
        [bars | hover(texts)],
        70 + len(rows) * (28 if len(rows) <= 12 else 21),
        xaxis=_week_axis(sites),
        yaxis=names,
        barmode="overlay",
        uniformtext={"minsize": 9, "mode": "hide"},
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
        xs += _edges(phase.weeks)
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
        [h for h in hire_schedule(result.audit) if h.crane.location == location]
        if result.audit
        else []
    )
    types = listed(dict.fromkeys(shortened(hire.crane.type, 30) for hire in hires), 3)
    lifts, hours = sum(hire.lifts for hire in hires), sum(hire.hours for hire in hires)
    used = percent(hours / sum(hire.hours_available for hire in hires))
    text = f"<b>{escaped(types)} at {escaped(shortened(location, 40))}</b>  "
    text += f"{number(lifts)} lifts, {number(hours)} h, {used} of its hook time"
    place = {"xref": "paper", "yref": "paper", "x": 0, "y": top, "xanchor": "left"}
    return place | {"yanchor": "bottom", "text": text, "showarrow": False}


def _week_axis(sites: list[Site], **options: Any) -> Spec:
    first, last = (pick(week for s in sites for week in s.weeks_of_work) for pick in (min, max))
    monday = sites[0].calendar.monday_of(1)
    title = f"Week (week 1 starts on {calendar_day(monday)})" if monday else "Week"
    whole_weeks = {"dtick": 1} if last - first < 8 else {}
    span = _edges(Weeks(first, last))
    return axis(title, range=span, showgrid=True, tickangle=0, **whole_weeks, **options)


def _edges(weeks: Weeks) -> list[float]:
    """A week is drawn round its number."""
    return [weeks.first - 0.5, weeks.last + 0.5]


def _line(across: str, at: float, colour: str) -> Spec:
    along = "y" if across == "x" else "x"
    ends = {f"{across}0": at, f"{across}1": at, f"{along}0": 0, f"{along}1": 1}
    return {"type": "line", f"{along}ref": "paper", "line": {"color": colour, "width": 1}} | ends
