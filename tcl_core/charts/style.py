"""The look that all figures share.

Backgrounds are clear, text takes the page's colour and every fill is a mid-tone, so one figure
reads on a light page, a dark page and paper. Figures are put together as plain dictionaries:
Plotly's add_trace, add_shape and add_annotation cost milliseconds a call.
"""

import html
import math
from collections.abc import Iterable, Sequence
from typing import Any

import plotly.graph_objects as go

from tcl_core.catalogue import GENERIC
from tcl_core.presentation.formatting import currency_affixes, headed
from tcl_core.result import Result
from tcl_core.weeks import Weeks

Spec = dict[str, Any]
Colours = dict[str, str]

CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "responsive": True,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
}

# After Okabe and Ito's and Paul Tol's colour-blind safe sets. Red is kept for what is wrong.
PALETTE = (
    "#009E73",
    "#2477C4",
    "#CC79A7",
    "#E69F00",
    "#8455C9",
    "#56B4E9",
    "#8A8A1F",
    "#A3593B",
    "#5FCBB0",
    "#B0368F",
)
# Each colour's nearest relative, which is not put beside it while there is a choice.
_AKIN = dict(zip(PALETTE, (PALETTE[n] for n in (8, 5, 9, 6, 1, 1, 7, 6, 0, 2)), strict=True))
COST_COLOURS = {
    "fixed": "#2A6AAE",
    "variable": "#6FB3E3",
    "wage": "#2E9C83",
    "operation": "#D4C264",
    "other": "#9C7A54",
    "supply": "#8F98A3",
    "delay": "#D9692B",
    "load": "#D79BC3",
    "unload": "#A8479A",
    "cross": "#7663C9",
}
# Pale, so that they are taken for neither a crane nor a cost part (Paul Tol's light set).
_WORK_COLOURS = ("#77AADD", "#EEDD88", "#44BB99", "#FFAABB", "#EE8866", "#CCCCCC", "#BBCC33")
NEUTRAL = "#7C8794"
ACCENT = PALETTE[1]
WARNING = "#E8710A"
DANGER = "#E03131"
CLEAR = "rgba(0,0,0,0)"
GRID = "rgba(128,138,150,0.18)"
FONT_SIZE = 12

LEGEND_ROW = 20  # pixels

_LONGEST_LABEL = 26


def crane_colours(results: Iterable[Result]) -> Colours:
    """A colour for each location that holds a crane in any result, or in a runner-up.

    A location prefers the colour of its row, so on a small site it never changes. On a large one,
    earlier results keep their colours as later ones are added.
    """
    colours: Colours = {}
    for result in results:
        rows = {name: row for row, name in enumerate(result.site.location_named)}
        for plan in filter(None, [result.plan, *(other.plan for other in result.runners_up)]):
            assign_colours(colours, {c.location: rows[c.location] for c in plan.cranes})
    return colours


def assign_colours(colours: Colours, rows: dict[str, int]) -> Colours:
    """Add to `colours` the locations of one layout, given with their row numbers."""
    for name, row in rows.items():
        if name not in colours:
            beside = [colours[other] for other in rows if other in colours]
            taken = list(colours.values())
            turn = row % len(PALETTE)
            colours[name] = min(
                PALETTE[turn:] + PALETTE[:turn],
                key=lambda c: (beside.count(c), taken.count(c), _AKIN[c] in beside),
            )
    return colours


def colours_for(result: Result, colours: Colours | None) -> Colours:
    """The colours given, completed for any crane of `result` that they lack."""
    rows = list(result.site.location_named)
    cranes = result.plan.cranes if result.plan else ()
    return assign_colours(dict(colours or {}), {c.location: rows.index(c.location) for c in cranes})


def work_marker(index: int) -> Spec:
    """The fill of a material or an activity. When the colours run out, they get a pattern."""
    pattern, colour = divmod(index, len(_WORK_COLOURS))
    shape = ("", "/", ".")[pattern % 3]
    return {"color": _WORK_COLOURS[colour], "pattern": {"shape": shape, "fillmode": "overlay"}}


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def escaped(text: str) -> str:
    """Plotly reads HTML tags in any text."""
    return html.escape(text, quote=False)


def shortened(text: str, longest: int = _LONGEST_LABEL, among: Iterable[str] = ()) -> str:
    """By its last or middle words, if it still differs from those `among`; else by shared ones."""
    if text.startswith(GENERIC):  # the word that must not be lost
        longest = max(longest, _LONGEST_LABEL)
    if len(text) <= longest:
        return text
    among, start = list(among), text[:longest].rpartition(" ")[0].rstrip(" ,;:")
    if 3 * len(start) >= longest and sum(name.startswith(start) for name in among) == 1:
        return f"{start}…"
    names, words = [set(name.split()) for name in among], text.split()
    end = f" {words[-1]}"
    start = text[: max(0, longest - len(end))].rpartition(" ")[0].rstrip(" ,;:-–(")
    if " " in start and sum(name.startswith(start) and name.endswith(end) for name in among) == 1:
        return f"{start}…{end}"
    shared = {word: sum(word in name for name in names) for word in words}
    kept = list(words)
    for word in sorted(shared, key=lambda word: (-shared[word], -words.index(word))):
        rest = [other for other in kept if other != word]
        tells_apart = sum(set(rest) <= name for name in names) == 1
        if len(text) > longest and shared[word] > 1 and rest and tells_apart:
            kept = rest
            text = "…" * (kept[0] != words[0]) + " ".join(kept) + "…" * (kept[-1] != words[-1])
    if len(text) <= longest:
        return text
    tail = longest // 3
    return f"{text[: longest - tail - 1]}…{text[-tail:]}"


def hover(texts: Iterable[str]) -> Spec:
    """Hover texts from plain lines, the first in bold. No template: names may hold %{...}."""
    split = (escaped(text).split("\n") for text in texts)
    boxes = ["<br>".join([f"<b>{first}</b>", *rest]) for first, *rest in split]
    return {"hovertext": boxes, "hoverinfo": "text"}


def axis(title: str = "", **options: Any) -> Spec:
    spec = {"gridcolor": GRID, "zeroline": False, "automargin": True, "fixedrange": True}
    return {
        **spec,
        "title": {"text": escaped(title), "standoff": 8, "font": {"size": FONT_SIZE}},
        **options,
    }


def money_axis(title: str, currency: str, **options: Any) -> Spec:
    symbol = escaped(currency_affixes(currency)[0])
    heading = title if symbol else headed(title, currency)
    ticks = {"tickprefix": symbol, "exponentformat": "B", "separatethousands": True, "nticks": 6}
    return axis(heading, showgrid=True, **ticks | options)


def figure(traces: Iterable[Spec], height: int, **layout: Any) -> go.Figure:
    """Traces stay out of the legend unless they ask to be in it."""
    shared = {
        "template": {"layout": {"font": {"size": FONT_SIZE}}},
        "height": height,
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "margin": {"l": 8, "r": 8, "t": 12, "b": 8},
        "hovermode": "closest",
        "hoverlabel": {"align": "left"},
        "modebar": {"bgcolor": CLEAR, "color": faded(NEUTRAL, 0.7), "activecolor": ACCENT},
        "showlegend": True,
        "legend": legend_at(top=True),
    }
    data = [
        trace if trace.get("type") == "image" else {"type": "scatter", "showlegend": False} | trace
        for trace in traces
    ]
    # Checking each property takes longer than all else together, so the tests do it instead.
    return go.Figure({"data": data, "layout": shared | layout}, _validate=False)


def legend_at(*, top: bool) -> Spec:
    place = {"y": 1, "yanchor": "top"} if top else {"y": 0, "yanchor": "bottom"}
    return {
        **place,
        "x": 0,
        "xref": "container",
        "yref": "container",
        "orientation": "h",
        "traceorder": "normal",
        "maxheight": 1,  # or beyond half the figure it would scroll, even on paper
        "bgcolor": CLEAR,
        "font": {"size": 11},
    }


def legend_rows(names: Sequence[str], width: float) -> int:
    """In a plot this wide. If one row is too short, Plotly gives each entry the longest's room."""
    entries = [46 + 6.2 * len(name) for name in names]
    if sum(entries) <= width:
        return min(1, len(entries))
    return math.ceil(len(entries) / max(1, width // max(entries)))


def weeks_caption(weeks: Weeks) -> Spec:
    """In the top left corner of a figure that shows one phase."""
    corner = {"xref": "paper", "yref": "paper", "x": 0, "y": 1, "xanchor": "left", "yanchor": "top"}
    text = f"<b>{str(weeks).capitalize()}</b>"
    return corner | {
        "text": text,
        "showarrow": False,
        "xshift": 8,
        "font": {"size": 11, "shadow": "auto"},
    }


def nothing_to_show(message: str = "There is no plan to show.") -> go.Figure:
    note = {"text": message, "showarrow": False, "xref": "paper", "yref": "paper"}
    return figure([], 120, annotations=[note], xaxis={"visible": False}, yaxis={"visible": False})
