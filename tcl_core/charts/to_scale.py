"""The plan and the section at a scale that a scale rule has, for paper."""

import math
from typing import NamedTuple

import plotly.graph_objects as go

from tcl_core.charts.canvas import Canvas
from tcl_core.charts.maps import layout_map
from tcl_core.charts.side_view import MARGIN, elevation
from tcl_core.charts.style import Colours
from tcl_core.presentation.extent import Extent, whole_extent
from tcl_core.project import Underlay
from tcl_core.result import Result

PIXELS_A_METRE = 96 / 0.0254  # of paper: browsers print 96 pixels to the inch
_ON_A_RULE = (100, 125, 150, 200, 250, 300, 400, 500, 750)


class Drawing(NamedTuple):
    figure: go.Figure
    scale: int  # 500 for 1:500


def scale_for(pixels_a_metre: float) -> int:
    """The largest drawing that is no larger than this, from 1:100 on."""
    least = PIXELS_A_METRE / pixels_a_metre
    powers = range(max(2, math.ceil(math.log10(least))))
    return next(s for n in powers for step in _ON_A_RULE if (s := step * 10**n) >= least - 1e-9)


def scaled_plan(
    result: Result, colours: Colours, underlay: Underlay | None, width: int, height: int
) -> Drawing:
    """Exactly `width` pixels wide, and no higher than the site needs."""
    extent = whole_extent(result)
    room = Canvas(result.in_week().site, extent, width, height, legend=True)
    scale = scale_for(room.pixels_a_metre)
    metres_a_pixel, shown = scale / PIXELS_A_METRE, room.visible
    across = (shown.east - shown.west) * room.pixels_a_metre
    up = (shown.north - shown.south) * room.pixels_a_metre
    spare = max(0, int(up - max(200, (extent.north - extent.south) / metres_a_pixel)))
    view = _centred(extent, across * metres_a_pixel, (up - spare) * metres_a_pixel)
    figure = layout_map(
        result,
        colours=colours,
        extent=view,
        underlay=underlay,
        width=width,
        height=height - spare,
        candidates=False,
    )
    # The margin goes by the digits of the view, and so may have changed with it.
    edge = figure.layout.margin
    across, up = width - edge.l - edge.r, figure.layout.height - edge.t - edge.b
    view = _centred(extent, across * metres_a_pixel, up * metres_a_pixel)
    figure.update_layout(xaxis_range=[view.west, view.east], yaxis_range=[view.south, view.north])
    return Drawing(figure, scale)


def scaled_section(result: Result, colours: Colours, width: int, height: int, like: int) -> Drawing:
    """At the scale of the plan, `like`, if it fits."""
    draft = elevation(result, colours=colours, width=width, height=height).layout
    (left, right), (low, top) = draft.xaxis.range, draft.yaxis.range
    across, up = width - MARGIN["l"] - MARGIN["r"], height - MARGIN["t"] - MARGIN["b"]
    scale = max(like, scale_for(min(across / (right - left), up / (top - low))))
    figure = elevation(result, colours=colours, width=width, pixels_a_metre=PIXELS_A_METRE / scale)
    return Drawing(figure, scale)


def _centred(on: Extent, across: float, up: float) -> Extent:
    x, y = (on.west + on.east) / 2, (on.south + on.north) / 2
    return Extent(x - across / 2, y - up / 2, x + across / 2, y + up / 2)
