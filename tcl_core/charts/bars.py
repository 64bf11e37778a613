"""Figures of horizontal bars, each with its figure written after it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from tcl_core.charts.style import DANGER, LEGEND_ROW, Spec, axis, escaped, figure, legend_rows

_CHARACTER_PIXELS = 6.8
_CLEAR_OF_MARK = "\u00a0" * 3  # a mark may sit on the end of a bar
_NOT_BUILDABLE = " not buildable"
_ROOM_FOR_TICKS = 220  # pixels


class BarRow(NamedTuple):
    """A row's name, and the text that stands at `end`."""

    name: str
    end: float
    text: str
    buildable: bool = True


def bar_figure(
    traces: Sequence[Spec],
    rows: Sequence[BarRow],
    x_axis: Spec,
    width: int | None = None,
    **layout: Any,
) -> go.Figure:
    """The texts run on into a margin of their own, so that no width cuts them off.

    Plotly keeps a legend between the margins. Given the `width`, the room for names and texts
    is taken from the axis instead, which leaves the whole width to a long legend.
    """
    longest = max(row.end for row in rows) or 1
    # A text after a short bar has the rest of the plot to run into.
    overhang = max(
        _CHARACTER_PIXELS * len(row.text + ("" if row.buildable else _NOT_BUILDABLE))
        + 14
        - 100 * (1 - row.end / longest)
        for row in rows
    )
    flag = f'<span style="color:{DANGER}">{_NOT_BUILDABLE}</span>'
    texts = {
        "mode": "text",
        "x": [row.end for row in rows],
        "y": list(range(len(rows))),
        "text": [f"{_CLEAR_OF_MARK}{escaped(r.text)}{'' if r.buildable else flag}" for r in rows],
        "textposition": "middle right",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    around = 60
    keyed = [trace["name"] for trace in traces if trace.get("showlegend")]
    bare = {"showticklabels": False, "showgrid": False}  # too narrow; each bar has its figure
    if width:
        names = _CHARACTER_PIXELS * max(len(row.name) for row in rows) + 8
        domain = [min(0.45, names / width), 1 - min(0.4, overhang / width)]
        roomy = (domain[1] - domain[0]) * width >= _ROOM_FOR_TICKS
        x_axis = x_axis | {"domain": domain, "nticks": 4, "tickangle": 0} | ({} if roomy else bare)
        around, overhang = around + LEGEND_ROW * legend_rows(keyed, width - 30), 0
    else:
        x_axis, around = x_axis | bare, around + LEGEND_ROW * len(keyed)
    return figure(
        [*traces, texts],
        around + max(len(rows), 3) * (32 if len(rows) <= 9 else 22),
        xaxis=x_axis | {"range": [0, 1.02 * longest]},
        yaxis=row_axis([row.name for row in rows]),
        margin={"l": 8, "r": round(overhang) + 12, "t": 8, "b": 8},
        barmode="stack",
        **layout,
    )


def row_axis(names: Sequence[str], standoff: int = 8) -> Spec:
    """From the top down. Rows go by number, or Plotly would read the name 007 as 7."""
    return axis(
        tickvals=list(range(len(names))),
        ticktext=[escaped(name) for name in names],
        ticklabelstandoff=standoff,
        range=[len(names) - 0.4, -0.6],
        showgrid=False,
    )


def bars(lengths: Sequence[float], colours: str | Sequence[str]) -> Spec:
    """One bar for each row."""
    return {
        "type": "bar",
        "orientation": "h",
        "x": list(lengths),
        "y": list(range(len(lengths))),
        "width": 0.7,
        "marker": {"color": colours},
    }


def marks(rows: dict[int, float], name: str) -> Spec:
    """A mark on some of the rows."""
    outline = {"color": "#333B45", "width": 1.5}
    return {
        "mode": "markers",
        "x": list(rows.values()),
        "y": list(rows),
        "name": name,
        "showlegend": True,
        "cliponaxis": False,
        "marker": {"symbol": "diamond-tall", "size": 11, "color": "white", "line": outline},
    }
