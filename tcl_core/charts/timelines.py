"""Time lines: the cranes' stays, above the activities or beside those of other scenarios."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from tcl_core.charts.bars import row_axis
from tcl_core.charts.captions import crane_at
from tcl_core.charts.style import (
    DANGER,
    NEUTRAL,
    Colours,
    Spec,
    colours_for,
    crane_colours,
    escaped,
    faded,
    figure,
    hover,
    nothing_to_show,
    shortened,
)
from tcl_core.charts.weeks import NO_WEEKS, edges_of, week_axis
from tcl_core.crane_names import crane_names
from tcl_core.presentation.formatting import listed, money, week_range
from tcl_core.presentation.sentences import stay
from tcl_core.rescheduling import building_of
from tcl_core.result import Result
from tcl_core.site import Site
from tcl_core.weeks import Weeks, joined

_MOST_ACTIVITIES = 14  # beyond this, a time line has a row for each building


class _Row(NamedTuple):
    name: str
    spans: list[tuple[Weeks, str, str]]  # each with its label and its hover text
    colour: str


def timeline(
    result: Result, *, colours: Colours | None = None, week: int | None = None
) -> go.Figure:
    """The cranes' stays above the activities, with a line at `week`."""
    if not result.site.programme:
        return nothing_to_show(NO_WEEKS)
    stays = _stay_rows(result, colours_for(result, colours), 12)
    rows = [*stays, *_work_rows(result.site)]
    lines = [_line("y", len(stays) - 0.5, faded(NEUTRAL, 0.6))] if stays else []
    lines += [_line("x", week, DANGER)] if week else []
    return _rows_figure(rows, [result.site], shapes=lines)


def stays_compared(results: Sequence[Result], *, colours: Colours | None = None) -> go.Figure:
    """The stays of several scenarios, under each one's name."""
    results = [result for result in results if result.audit and result.audit.phases]
    if not results:
        return nothing_to_show(NO_WEEKS)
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


def _stay_rows(result: Result, colours: Colours, longest: int) -> list[_Row]:
    site, rows = result.site, []
    for crane, name in crane_names(result).items():
        if crane.weeks:
            kind = shortened(crane.type, longest, site.type_named)
            label = week_range(crane.weeks).replace(" to ", "–")
            span = (crane.weeks, label, f"{name}: {stay(crane)}")
            heading = f"{crane_at(site, crane.location, name, longest)}, {kind}"
            rows.append(_Row(heading, [span], colours[crane.location]))
    return rows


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
        "base": [edges_of(span)[0] for span in weeks],
        "x": [span.length for span in weeks],
        "width": 0.78,
        "marker": {"color": list(colours)},
        "text": list(labels),
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": "white", "size": 11, "weight": 700},
    }
    return figure(
        [bars | hover(texts)],
        70 + len(rows) * (28 if len(rows) <= 12 else 24),
        xaxis=week_axis(sites),
        yaxis=row_axis([row.name for row in rows], standoff=6),
        barmode="overlay",
        uniformtext={"minsize": 9, "mode": "hide"},
        **layout,
    )


def _line(across: str, at: float, colour: str) -> Spec:
    along = "y" if across == "x" else "x"
    ends = {f"{across}0": at, f"{across}1": at, f"{along}0": 0, f"{along}1": 1}
    return {"type": "line", f"{along}ref": "paper", "line": {"color": colour, "width": 1}} | ends
