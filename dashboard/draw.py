"""Puts the figures and tables of `tcl_core` on the page."""

from collections import deque
from collections.abc import Callable
from typing import Any, Literal

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure

from tcl_core import charts
from tcl_core.presentation.tables import as_text, decimals
from tcl_core.report import page

# Heights that follow the window's; style.css has the figures.
Size = Literal["full", "tall", "weekly", "card"]
# What each comes to in a window of 1366 by 768, the smallest for which labels are spaced.
PIXELS = {"full": 610, "tall": 490, "weekly": 440, "card": 385}
FIGURES_KEPT = 48
PAGE_WIDTH = 1030
_MOST_ROWS = 16
_NOTES = ("Note", "Layout")  # columns whose text gets a line of its own


def figure(build: Callable[..., Figure], *args: object, **options: object) -> Figure:
    """`build(*args, **options)`, remembered for this tab: building takes longer than showing."""
    kept = st.session_state.setdefault("figures", deque(maxlen=FIGURES_KEPT))
    call = (build, args, options)
    found = next((made for known, made in kept if known == call), None)
    if found is None:
        found = build(*args, **options)
        kept.appendleft((call, found))
    return found


def chart(
    shown: Figure,
    key: str,
    size: Size | None,
    alt: str,
    on_click: Callable[[Any], None] | None = None,
) -> None:
    """Show a figure, at its own height if it has no size. `on_click` gets the points clicked."""
    # A fresh key drops the last selection, so that the same point can be clicked again.
    clicks = f"{key}_clicks"
    widget = f"{key}_{st.session_state.get(clicks, 0)}"

    def clicked() -> None:
        points = st.session_state[widget].selection.points
        st.session_state[clicks] = st.session_state.get(clicks, 0) + 1
        if on_click:
            on_click(points)

    place = st.container()
    if size:
        place = place.container(key=f"sized-{size}-{key}", height=PIXELS[size], border=False)
    with place:
        st.plotly_chart(
            shown,
            key=widget,
            height="stretch" if size else "content",
            config=charts.CONFIG,
            alt=alt,
            on_select=clicked if on_click else "ignore",
            selection_mode="points",
        )


def table(frame: pd.DataFrame, empty: str = "None.", room: int = PAGE_WIDTH) -> None:
    """A result table. A long one is a grid that sorts, unless that would cut off its text."""
    if frame.empty:
        st.caption(empty)
    elif len(frame) > _MOST_ROWS and _grid_width(frame) <= room:
        _grid(frame)
    else:
        notes = next((header for header in _NOTES if header in frame), "")
        st.html(page.element("div", page.table(frame, notes), style="wrapped-table"))


def _grid_width(frame: pd.DataFrame) -> int:
    """In pixels, roughly."""
    texts = as_text(frame)
    return sum(20 + 6 * max(len(header), *map(len, texts[header])) for header in texts)


def _grid(frame: pd.DataFrame) -> None:
    numbers = list(frame.select_dtypes("number"))
    # Adding zero turns the -0.0 of a tiny saving into 0.0.
    frame = frame.assign(**{h: frame[h].round(decimals(h)) + 0 for h in numbers})
    formats = {h: st.column_config.NumberColumn(format=f"%,.{decimals(h)}f") for h in numbers}
    height = PIXELS["tall"] - 40
    st.dataframe(frame, hide_index=True, column_config=formats, placeholder="", height=height)
