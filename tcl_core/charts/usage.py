"""How hard the cranes work, and how full the supply points are."""

import plotly.graph_objects as go

from tcl_core.charts.bars import BarRow, bar_figure, bars, marks
from tcl_core.charts.style import (
    NEUTRAL,
    Colours,
    axis,
    colours_for,
    escaped,
    hover,
    nothing_to_show,
    shortened,
)
from tcl_core.presentation.formatting import counted, minutes, percent, tonnes
from tcl_core.presentation.tables import fullness
from tcl_core.result import Result

# Pale, so that they are taken for neither a crane nor a cost part (Paul Tol's light set).
_MATERIAL_COLOURS = ("#77AADD", "#EEDD88", "#44BB99", "#FFAABB", "#EE8866", "#CCCCCC", "#BBCC33")
_PATTERNS = ("", "/", ".")


def crane_loads(result: Result, *, colours: Colours | None = None) -> go.Figure:
    """Each crane's minutes a day in the shortest programme, against its working day."""
    if result.audit is None or not result.audit.cranes:
        return nothing_to_show()
    cranes, colours = result.audit.cranes, colours_for(result, colours)
    busy = [crane.minutes_per_day for crane in cranes]
    limits = [crane.working_minutes for crane in cranes]
    rows = [
        BarRow(
            f"{shortened(crane.type, 16)} at {shortened(crane.location, 16)}",
            max(used, limit),
            f"{minutes(used)} · {percent(used / limit)}",
        )
        for crane, used, limit in zip(cranes, busy, limits, strict=True)
    ]
    details = hover(
        f"{crane.type} at {crane.location}\n{counted(crane.trips_per_day, 'trip')} take "
        f"{minutes(crane.minutes_per_day)} of {minutes(crane.working_minutes)} a day"
        for crane in cranes
    )
    limit_name = f"Daily limit, {minutes(limits[0])}" if len(set(limits)) == 1 else "Daily limit"
    traces = [
        bars(busy, [colours[crane.location] for crane in cranes]) | details,
        marks(dict(enumerate(limits)), limit_name) | {"hoverinfo": "skip"},
    ]
    return bar_figure(traces, rows, axis("Minutes a day, for no delay"))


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
    over = {v.places[0].name for v in result.audit.violations if v.rule == "storage_capacity"}
    full = {"type": "line", "x0": 100, "x1": 100, "y0": 0, "y1": 1, "yref": "paper"}
    return bar_figure(
        traces,
        [
            BarRow(
                shortened(name),
                100 * max(1, share),
                percent(share) + (" · overfull" if name in over else ""),
            )
            for name, share in filled.items()
        ],
        axis("Share of the room used; tonnes a day", ticksuffix="%"),
        uniformtext={"minsize": 9, "mode": "hide"},
        shapes=[full | {"line": {"color": NEUTRAL, "width": 1.5, "dash": "dash"}}],
    )
