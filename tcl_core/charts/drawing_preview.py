"""A drawing's own lines, with what an import takes from it drawn over them."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import plotly.graph_objects as go

from tcl_core.auditing.findings import Place
from tcl_core.charts.canvas import Canvas, Rank
from tcl_core.charts.site_layers import FEATURE_STYLES, draw_points
from tcl_core.charts.style import ACCENT, DANGER, NEUTRAL, faded
from tcl_core.drawing.dxf_contents import Drawing, Shape
from tcl_core.drawing.dxf_import import ImportPreview
from tcl_core.features import SOLID, shape_of
from tcl_core.inputs import Outline
from tcl_core.presentation.extent import Extent
from tcl_core.presentation.formatting import length
from tcl_core.rows import Feature
from tcl_core.site import Site

_MOST_LINES = 20_000  # of each colour; more would stall a browser
_MOST_POINTS = 2_000
_SYMBOLS = {"locations": "diamond", "supply_points": "square", "demand_points": "circle"}


def drawing_preview(
    site: Site,
    drawing: Drawing,
    preview: ImportPreview | None = None,
    chosen: Collection[str] = (),
    width: int = 600,
    height: int = 440,
) -> go.Figure:
    """The view fits the `chosen` layers or, without any, the drawing."""
    taken = preview.taken if preview else {}
    features = taken.get("features", [])
    outlines = [Shape(f.outline, len(f.outline) > 2).path for f in features]
    mine = [line for layer in drawing.layers if layer.name in chosen for line in layer.drawn]
    rest = [line for layer in drawing.layers if layer.name not in chosen for line in layer.drawn]
    rows = [row for table in _SYMBOLS for row in taken.get(table, ())]
    in_view = [corner for line in (*mine, *outlines) for corner in line]
    in_view += [(row.x, row.y) for row in rows]
    extent = Extent.around(in_view or [drawing.bounds[:2], drawing.bounds[2:]])
    site = replace(  # the canvas spaces its labels by these points
        site,
        programme=(),
        supply_points=tuple(taken.get("supply_points", ())),
        demand_points=tuple(taken.get("demand_points", ())),
    )
    canvas = Canvas(site, extent, width, height, legend=True)
    faint = {"color": faded(NEUTRAL, 0.45 if chosen else 1), "width": 1}
    canvas.lines(_longest(rest), faint, "Other layers" if chosen else "The drawing")
    _fill_features(canvas, features)
    # Broad and pale, so that the line as drawn shows through it.
    canvas.lines(outlines, {"color": faded(ACCENT, 0.45), "width": 6}, "Taken")
    canvas.lines(_longest(mine), {"color": NEUTRAL, "width": 1.2}, "As drawn")
    left_out = _longest(preview.lines_left_out if preview else [])
    canvas.lines(left_out, {"color": DANGER, "width": 2.5}, "Left out")
    spots = [Place(layer.name, *spot[:2]) for layer in drawing.layers for spot in layer.posts]
    cross = {"symbol": "cross-thin", "size": 6, "line": {"color": NEUTRAL, "width": 1}}
    spots = spots[:_MOST_POINTS]
    canvas.markers(spots, cross, [f"A point on layer {spot.name}" for spot in spots])
    for table, symbol in _SYMBOLS.items():
        marker = {"symbol": symbol, "size": 10, "color": faded(ACCENT, 0.8)}
        name = table.replace("_", " ").capitalize()
        draw_points(canvas, taken.get(table, ()), table, marker, name, Rank.IN_USE)
    figure = canvas.figure(None)
    figure.layout.xaxis.showgrid = figure.layout.yaxis.showgrid = False  # not the drawing's lines
    return figure


def _fill_features(canvas: Canvas, features: Sequence[Feature]) -> None:
    """Names are left to the hover text: labels would hide the lines that are to be compared."""
    for kind, (_, fill, _) in FEATURE_STYLES.items():
        rings = [f.outline for f in features if f.kind == kind and len(f.outline) > 2]
        canvas.lines(rings, {"width": 0}, **fill)
    middles = [
        Place(f.name, *shape_of(f.outline).representative_point().coords[0]) for f in features
    ]
    texts = [
        f"{f.name}\n{f.kind.capitalize()}" + f", top at {length(f.height)}" * (f.kind in SOLID)
        for f in features
    ]
    canvas.markers(middles, {"size": 5, "color": ACCENT}, texts)


def _longest(lines: Sequence[Outline]) -> Sequence[Outline]:
    if len(lines) <= _MOST_LINES:
        return lines
    return sorted(lines, key=lambda line: -sum(map(math.dist, line, line[1:])))[:_MOST_LINES]
