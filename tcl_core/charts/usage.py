"""How hard the cranes work, and how full the supply points are."""

import plotly.graph_objects as go

from tcl_core.auditing.findings import AuditedCrane
from tcl_core.charts.bars import BarRow, bar_figure, bars, marks
from tcl_core.charts.captions import crane_at
from tcl_core.charts.style import (
    NEUTRAL,
    Colours,
    axis,
    colours_for,
    escaped,
    hover,
    nothing_to_show,
    shortened,
    work_marker,
)
from tcl_core.crane_names import names_by_location
from tcl_core.presentation.formatting import counted, minutes, percent, tonnes
from tcl_core.presentation.tables import fullness
from tcl_core.result import Result


def crane_loads(result: Result, *, colours: Colours | None = None) -> go.Figure:
    """Each crane's minutes a day in the shortest programme, against its working day."""
    names, result = names_by_location(result), result.in_week()
    if result.audit is None or not result.audit.cranes:
        return nothing_to_show()
    at = {crane.location: crane for crane in result.audit.cranes}
    cranes, colours = [at[location] for location in names], colours_for(result, colours)
    busy = [crane.minutes_per_day for crane in cranes]
    limits = [crane.working_minutes for crane in cranes]
    rows = [
        BarRow(
            crane_at(result.site, crane.location, names[crane.location], 14),
            max(used, limit),
            f"{minutes(used)} · {percent(used / limit)}",
        )
        for crane, used, limit in zip(cranes, busy, limits, strict=True)
    ]
    details = hover(
        f"{names[crane.location]}: {crane.type} at {crane.location}\n"
        f"{counted(crane.trips_per_day, 'trip')} take "
        f"{minutes(crane.minutes_per_day)} of {minutes(crane.working_minutes)} a day"
        + _with_the_delay(crane, result.audit.stretch)
        for crane in cranes
    )
    limit_name = f"Daily limit, {minutes(limits[0])}" if len(set(limits)) == 1 else "Daily limit"
    traces = [
        bars(busy, [colours[crane.location] for crane in cranes]) | details,
        marks(dict(enumerate(limits)), limit_name) | {"hoverinfo": "skip"},
    ]
    return bar_figure(traces, rows, axis("Minutes a day, for no delay"))


def _with_the_delay(crane: AuditedCrane, stretch: float) -> str:
    trips, busy = crane.trips_per_day / stretch, crane.minutes_per_day / stretch
    late = round(stretch, 3) > 1
    return f"\nOn a real workday: {counted(trips, 'trip')}, {minutes(busy)}" if late else ""


def storage_use(result: Result, *, width: int = 340) -> go.Figure:
    """The share of each open supply point that each material takes; with no limit, the tonnes."""
    result = result.in_week()  # of a programme, the peak
    if result.audit is None or not result.audit.stores:
        return nothing_to_show(
            "Nothing is stored." if result.audit else "There is no plan to show."
        )
    filled = fullness(result.audit.stores)
    limited = any(filled.values())
    rows, traces = list(filled), []
    for index, material in enumerate(result.site.material_named):
        stores = [store for store in result.audit.stores if store.material == material]
        trace = bars([100 * s.share if limited else s.tonnes for s in stores], NEUTRAL) | {
            "marker": work_marker(index),
            "y": [rows.index(store.supply) for store in stores],
            "name": escaped(shortened(material, 18, result.site.material_named)),
            "showlegend": True,
            "text": [tonnes(store.tonnes) for store in stores],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": "#1F2933", "size": 11},
        }
        texts = (
            f"{material} at {s.supply}\n{tonnes(s.tonnes)} a day"
            + (f", {percent(s.share)} of the room" if limited else "")
            for s in stores
        )
        traces += [trace | hover(texts)] if stores else []
    small_texts = {"minsize": 9, "mode": "hide"}
    if not limited:
        daily = {n: sum(s.tonnes for s in result.audit.stores if s.supply == n) for n in rows}
        totals = [
            BarRow(shortened(name, 20, rows), total, tonnes(total)) for name, total in daily.items()
        ]
        return bar_figure(
            traces, totals, axis("Tonnes a day; no limit"), width, uniformtext=small_texts
        )
    over = {v.places[0].name for v in result.audit.violations if v.rule == "storage_capacity"}
    full = {"type": "line", "x0": 100, "x1": 100, "y0": 0, "y1": 1, "yref": "paper"}
    return bar_figure(
        traces,
        [
            BarRow(
                shortened(name, 20, rows),
                100 * max(1, share),
                percent(share) + (" · overfull" if name in over else ""),
            )
            for name, share in filled.items()
        ],
        axis("Room used; tonnes a day", ticksuffix="%"),
        width,
        uniformtext=small_texts,
        shapes=[full | {"line": {"color": NEUTRAL, "width": 1.5, "dash": "dash"}}],
    )
