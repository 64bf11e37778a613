"""How hard the cranes work, and how full the supply points are."""

import plotly.graph_objects as go

from tcl_core.charts.costs import bars, end_texts, ticks
from tcl_core.charts.style import (
    NEUTRAL,
    Colours,
    axis,
    colours_for,
    escaped,
    figure,
    hover,
    nothing_to_show,
    row_axis,
    rows_height,
    shortened,
)
from tcl_core.presentation.formatting import counted, minutes, percent, tonnes
from tcl_core.presentation.tables import fullness
from tcl_core.result import Result

# Pale, so that they are taken for neither a crane nor a cost part (Paul Tol's light set).
_MATERIAL_COLOURS = ("#77AADD", "#EEDD88", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33", "#EE8866")
_PATTERNS = ("", "/", ".")


def crane_loads(result: Result, *, colours: Colours | None = None) -> go.Figure:
    """Each crane's minutes a day in the shortest programme, against its working day."""
    if result.audit is None or not result.audit.cranes:
        return nothing_to_show()
    cranes, colours = result.audit.cranes, colours_for(result, colours)
    busy = [crane.minutes_per_day for crane in cranes]
    limits = [crane.working_minutes for crane in cranes]
    ends = [max(pair) for pair in zip(busy, limits, strict=True)]
    texts = [f"{minutes(b)} · {percent(b / limit)}" for b, limit in zip(busy, limits, strict=True)]
    details = hover(
        f"{crane.type} at {crane.location}\n{counted(crane.trips_per_day, 'trip')} take "
        f"{minutes(crane.minutes_per_day)} of {minutes(crane.working_minutes)} a day"
        for crane in cranes
    )
    limit_name = f"Daily limit, {minutes(limits[0])}" if len(set(limits)) == 1 else "Daily limit"
    return figure(
        [
            bars(busy, [colours[crane.location] for crane in cranes]) | details,
            ticks(dict(enumerate(limits)), limit_name) | {"hoverinfo": "skip"},
            end_texts(ends, texts),
        ],
        rows_height(len(cranes), around=90),
        xaxis=axis("Minutes a day, to finish without delay", range=[0, 1.4 * max(ends)]),
        yaxis=row_axis([f"{shortened(c.type, 16)} at {shortened(c.location, 16)}" for c in cranes]),
    )


def storage_use(result: Result) -> go.Figure:
    """The share of each open supply point that each material takes."""
    if result.audit is None or not result.audit.stores:
        return nothing_to_show()
    filled = fullness(result.audit.stores)
    rows, traces = list(filled), []
    for index, material in enumerate(result.site.material_named):
        stores = [store for store in result.audit.stores if store.material == material]
        pattern, colour = divmod(index, len(_MATERIAL_COLOURS))
        trace = bars([100 * store.share for store in stores], _MATERIAL_COLOURS[colour])
        trace["marker"]["pattern"] = {"shape": _PATTERNS[pattern % 3], "fillmode": "overlay"}
        trace |= {
            "y": [rows.index(store.supply) for store in stores],
            "name": escaped(shortened(material)),
            "showlegend": True,
            "text": [tonnes(store.tonnes) for store in stores],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": "#1F2933", "size": 11},
        }
        texts = (
            f"{material} at {s.supply}\n{tonnes(s.tonnes)} a day, {percent(s.share)} of the room"
            for s in stores
        )
        traces += [trace | hover(texts)] if stores else []
    shares = [100 * share for share in filled.values()]
    over = {
        violation.places[0].name
        for violation in result.audit.violations
        if violation.rule == "storage_capacity"
    }
    texts_after = [percent(filled[row]) + (" · overfull" if row in over else "") for row in rows]
    full = {"type": "line", "x0": 100, "x1": 100, "y0": 0, "y1": 1, "yref": "paper"}
    return figure(
        [*traces, end_texts([max(share, 100) for share in shares], texts_after)],
        rows_height(len(rows), around=90),
        barmode="stack",
        uniformtext={"minsize": 9, "mode": "hide"},
        shapes=[full | {"line": {"color": NEUTRAL, "width": 1.5, "dash": "dash"}}],
        xaxis=axis(
            "Share of the point's room, with tonnes a day",
            range=[0, (1.35 if over else 1.15) * max(100, *shares)],
            ticksuffix="%",
        ),
        yaxis=row_axis([shortened(row) for row in rows]),
    )
