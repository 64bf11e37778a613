"""Maps of the ground under the cranes: what can be lifted where, and what is oversailed."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
import shapely
from shapely.geometry.polygon import orient

from tcl_core.auditing.findings import AuditedCrane
from tcl_core.auditing.reach import can_lift, load_curve, out_of_reach
from tcl_core.charts.canvas import Canvas, Rank
from tcl_core.charts.labels import Label
from tcl_core.charts.site_layers import draw_features, draw_points
from tcl_core.charts.style import (
    DANGER,
    NEUTRAL,
    WARNING,
    Colours,
    colours_for,
    faded,
    nothing_to_show,
)
from tcl_core.geometry import Floats
from tcl_core.plan import Crane
from tcl_core.presentation.extent import Extent, common_extent, whole_extent
from tcl_core.presentation.formatting import number
from tcl_core.presentation.sentences import stay
from tcl_core.presentation.shapes import arc
from tcl_core.project import Point, Underlay
from tcl_core.result import Result
from tcl_core.site import Site

# From light loads to heavy ones, after ColorBrewer's yellow-green-blue.
_SHADES = ("#EDE98F", "#B5DF96", "#6CC5A8", "#35A7C2", "#2577B8", "#3A4BA8")


def capacity_map(
    result: Result,
    *,
    colours: Colours | None = None,
    extent: Extent | None = None,
    crane: str | None = None,
    week: int | None = None,
    underlay: Underlay | None = None,
    width: int = 640,
    height: int = 480,
    legend: bool = True,
) -> go.Figure:
    """The tonnes that some hook, or that of the `crane` at one location, may carry at each spot."""
    day = result.in_week(week)
    if result.plan is None or day.plan is None or day.audit is None:
        return nothing_to_show()
    site, standing = day.site, day.plan.cranes
    lifting = [one for one in standing if crane in (None, one.location)]
    canvas = Canvas(site, extent or common_extent([result]), width, height, legend)
    levels, exact = _levels(result.site, result.plan.cranes)
    covered = can_lift(site, lifting, [0, *levels[1:]], standing)
    shades = np.linspace(0, len(_SHADES) - 1, len(levels)).round().astype(int)
    view = shapely.box(*canvas.visible)
    for n, level in enumerate(levels):
        band = covered[n].difference(covered[n + 1]) if n + 1 < len(levels) else covered[n]
        name = f"{number(level, 2)} t{'' if exact else '+'}"
        canvas.lines(_rings(band), {"width": 0}, name, fillcolor=faded(_SHADES[shades[n]], 0.6))
        if spots := _spots_for_text(band.intersection(view), 5 / canvas.pixels_a_metre):
            canvas.label(Rank.CHOICE, Label(name, spots, bold=True))
    left = _rings(out_of_reach(site, covered[0]))
    canvas.lines(left, {"width": 0}, "Out of reach", fillcolor=faded(DANGER, 0.3))
    draw_features(canvas, site)
    yards = [site.supply_named[name] for name in dict.fromkeys(s.supply for s in day.audit.stores)]
    points = [point for point in site.demand_points if not point.on_slab]
    for rows, kind, symbol in ((yards, "supply", "square"), (points, "demand", "circle")):
        marker = {"symbol": symbol, "size": canvas.marker_size(8), "color": NEUTRAL}
        draw_points(canvas, rows, kind, marker, kind.capitalize(), Rank.IN_USE, in_legend=False)
    _draw_masts(canvas, site, day.audit.cranes, colours_for(result, colours))
    return canvas.figure(underlay)


def oversail_map(
    result: Result,
    *,
    colours: Colours | None = None,
    underlay: Underlay | None = None,
    width: int = 640,
    height: int = 480,
    legend: bool = True,
) -> go.Figure:
    """The land beyond the boundary that any crane is over, at any time of the job."""
    if result.plan is None or not result.oversails:
        return nothing_to_show("There is no oversailing to show.")
    site, colours = result.site, colours_for(result, colours)
    canvas = Canvas(site, whole_extent(result), width, height, legend)
    covers = zip(*(crane.in_all.cover for crane in result.oversails), strict=True)
    working, loaded, parked = (shapely.union_all(shapes) for shapes in covers)
    for name, land, fill in (
        ("Parked only", parked.difference(working), faded(_SHADES[0], 0.6)),
        ("Working", working.difference(loaded), faded(WARNING, 0.4)),
        ("Under loads", loaded, faded(DANGER, 0.55)),
    ):
        canvas.lines(_rings(land), {"width": 0}, name, fillcolor=fill)
    draw_features(canvas, site)
    for crane in result.plan.cranes:
        circle = arc(site.location_named[crane.location], site.envelope(crane).parked_radius)
        canvas.lines([circle], {"color": colours[crane.location], "width": 1})
    _draw_masts(canvas, site, [crane.stay for crane in result.oversails], colours)
    return canvas.figure(underlay)


def _levels(site: Site, cranes: Sequence[Crane]) -> tuple[list[float], bool]:
    """The tonnes at which the shade changes, alike in every week, and whether those are all."""
    allowed = (step.allowed for crane in cranes for step in load_curve(site, crane))
    every = sorted({math.floor(100 * tonnes + 1e-6) / 100 for tonnes in allowed if tonnes > 0})
    picked = np.unique(np.linspace(0, len(every) - 1, min(len(every), len(_SHADES))).round())
    return [every[int(n)] for n in picked], len(picked) == len(every)


def _rings(shape: shapely.Geometry) -> list[Floats]:
    """Holes run the other way round, which leaves them unfilled."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    areas = [orient(part.simplify(0.02)) for part in parts if part.area > 0.01]
    return [shapely.get_coordinates(ring) for area in areas for ring in shapely.get_rings(area)]


def _spots_for_text(band: shapely.Geometry, room: float) -> list[Point]:
    """Places with `room` metres to the band's edge, the roomiest first."""
    if not band.area:
        return []
    west, south, east, north = band.bounds
    x, y = np.meshgrid(np.linspace(west, east, 25), np.linspace(south, north, 25))
    inside = shapely.contains_xy(band, x, y)
    spots = np.column_stack([x[inside], y[inside]])
    edges = shapely.multilinestrings([shapely.LineString(ring) for ring in _rings(band)])
    clear = shapely.distance(shapely.points(spots), edges) if len(spots) else np.zeros(0)
    return [tuple(spots[n].tolist()) for n in np.argsort(-clear)[:40] if clear[n] >= room]


def _draw_masts(
    canvas: Canvas, site: Site, cranes: Sequence[AuditedCrane], colours: Colours
) -> None:
    masts = [site.location_named[name] for name in dict.fromkeys(c.location for c in cranes)]
    held = [[crane for crane in cranes if crane.location == mast.name] for mast in masts]
    texts = ["\n".join(f"{crane.name}: {stay(crane)}" for crane in own) for own in held]
    marker = {"symbol": "diamond", "size": 11, "line": {"color": "white", "width": 1}}
    canvas.markers(masts, marker | {"color": [colours[mast.name] for mast in masts]}, texts)
    for mast, own in zip(masts, held, strict=True):
        name = ", ".join(crane.name for crane in own)
        canvas.label(Rank.CRANE, Label(name, [(mast.x, mast.y)], 11, bold=True, required=True))
