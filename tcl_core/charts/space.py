"""The site in three dimensions."""

from collections.abc import Sequence
from itertools import count, pairwise

import numpy as np
import plotly.graph_objects as go
import shapely

from tcl_core.auditing.findings import AuditedCrane, AuditedLift
from tcl_core.charts.captions import crane_at, describe_crane
from tcl_core.charts.scene import Scene, scene_of
from tcl_core.charts.site_layers import ZONE_COLOURS
from tcl_core.charts.style import (
    NEUTRAL,
    Colours,
    Spec,
    colours_for,
    escaped,
    faded,
    figure,
    hover,
    nothing_to_show,
)
from tcl_core.crane_names import names_by_location
from tcl_core.features import SOLID, shape_of
from tcl_core.geometry import Floats
from tcl_core.presentation.crane_shapes import luffing_range, profile_of, working_limit
from tcl_core.presentation.extent import Extent, jib_corners
from tcl_core.presentation.formatting import length
from tcl_core.presentation.shapes import arc, joined, rings_of
from tcl_core.project import Point
from tcl_core.result import Result
from tcl_core.rows import BOUNDARY, DemandPoint, SupplyPoint
from tcl_core.site import Site

_FAR_FROM_ORIGIN = 10_000
_EYE = np.array([0.6, -2.2, 1.1])  # from the south, a little to the east
_CAPTION_STEP = 14  # pixels
_NORTH_ARROW = np.array([(6, 0, 0), (6, 44, 0), (1, 26, 0), (11, 26, 0), (6, 44, 0)])  # pixels


def view_3d(
    result: Result,
    *,
    colours: Colours | None = None,
    crane: str | None = None,
    width: int = 490,
    height: int = 520,
    week: int | None = None,
) -> go.Figure:
    """Masts, jibs with their circles, hooks, features and points. Drag to turn it."""
    day = result.in_week(week)
    site, found = day.site, day.audit
    if found is None or not (scene := scene_of(site, found, crane, result)).every_crane:
        return nothing_to_show()
    colours, names = colours_for(result, colours), names_by_location(result, week)
    shown = {one.location for one in scene.cranes}
    used = {lift.supply for lift in found.lifts if lift.location in shown}
    corners = jib_corners(site, scene.every_crane)
    features = result.site.features if result.site.programme and not crane else scene.features
    solids = [feature for feature in features if feature.kind in SOLID]
    extent = Extent.around(corners + [corner for solid in solids for corner in solid.outline])

    traces = _feature_traces(scene, extent)
    for one in scene.cranes:
        traces += _crane_traces(site, one, found.lifts, colours[one.location], names[one.location])
    traces.append(
        _points([p for p in scene.demand_points if not p.on_slab], "Demand point", "circle")
    )
    traces.append(
        _points([p for p in site.supply_points if p.name in used], "Supply point", "square")
    )

    # WebGL works in single precision, which at survey coordinates is half a metre.
    origin = [100 * (v // 100) if abs(v) > _FAR_FROM_ORIGIN else 0 for v in extent[:2]]
    for trace in traces:
        for name, shift in zip("xy", origin, strict=True):
            trace[name] = np.asarray(trace[name], float) - shift
    spans = np.array([extent.east - extent.west, extent.north - extent.south, 0.0])
    spans[2] = max(1.0, scene.top - scene.bottom)
    low = np.array([extent.west - origin[0], extent.south - origin[1], scene.bottom])
    pixels_a_metre = min((width - 30, height - 70) / (abs(_screen_axes()) @ spans))
    heads = {}
    for one in scene.cranes:
        mast, name = site.envelope(one.crane), names[one.location]
        # With more cranes, long captions would hide them.
        text = crane_at(site, one.location, name, 16) if len(scene.cranes) <= 2 else name
        heads[text] = np.array([mast.x - origin[0], mast.y - origin[1], mast.highest])
    north = low + _NORTH_ARROW / pixels_a_metre
    traces.append(_lines([north], NEUTRAL, 3))
    mark = dict(zip("xyz", north[1].tolist(), strict=True)) | {"text": "N", "showarrow": False}
    captions = [*_captions(heads, pixels_a_metre), mark | {"yshift": 9}]
    # Ticks turn with the scene, and then run together or off the figure. The elevation has them.
    axes = {
        f"{name}axis": {"visible": False, "showspikes": False, "range": [start - 1, end + 1]}
        for name, start, end in zip("xyz", low.tolist(), (low + spans).tolist(), strict=True)
    }
    # Seen without perspective, two units of the aspect ratio fill the figure's height.
    ratios = ((spans + 2) * pixels_a_metre * 2 / height).tolist()
    view = {
        "aspectmode": "manual",
        "aspectratio": dict(zip("xyz", ratios, strict=True)),
        "camera": {
            "eye": dict(zip("xyz", _EYE.tolist(), strict=True)),
            "projection": {"type": "orthographic"},
        },
    }
    return figure(
        traces,
        height,
        scene=axes | view | {"annotations": captions},
        margin=dict.fromkeys("lrtb", 0) | {"autoexpand": False},
        uirevision="turned",  # the next week is seen from where the user has turned this one
    )


def _screen_axes() -> Floats:
    """The directions that are rightwards and upwards in the first view."""
    right = np.cross((0, 0, 1), _EYE)
    axes = np.array([right, np.cross(_EYE, right)])
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)


def _captions(places: dict[str, Floats], pixels_a_metre: float) -> list[Spec]:
    """Each above its place, and higher on a line if it would cover another in the first view."""
    seen = {text: _screen_axes() @ place * pixels_a_metre for text, place in places.items()}
    taken: list[shapely.Geometry] = []
    captions = {}
    for text, (x, y) in sorted(seen.items(), key=lambda item: item[1][1]):
        boxes = (
            (rise, shapely.box(x - 4 * len(text), y + rise, x + 4 * len(text), y + rise + 15))
            for rise in count(_CAPTION_STEP, _CAPTION_STEP // 2)
        )
        rise, box = next(one for one in boxes if not shapely.intersects(one[1], taken).any())
        taken.append(box)
        captions[text] = dict(zip("xyz", places[text].tolist(), strict=True)) | {
            "text": f"<b>{escaped(text)}</b>",
            "ax": 0,
            "ay": -rise,
            "arrowhead": 0,
            "arrowwidth": 1,
            "arrowcolor": NEUTRAL,
            "font": {"size": 11, "shadow": "auto"},
        }
    return [captions[text] for text in places]


def _at_level(points: Floats, level: float) -> Floats:
    return np.column_stack([points, np.full(len(points), level)])


def _lines(pieces: Sequence[object], colour: str, width: float) -> Spec:
    line = {"color": colour, "width": width}
    return {"type": "scatter3d", "mode": "lines", "line": line, "hoverinfo": "skip"} | joined(
        pieces
    )


def _mesh(triangles: Sequence[Floats], colour: str, opacity: float) -> Spec:
    corners = np.concatenate(triangles).reshape(-1, 3)
    return {
        "type": "mesh3d",
        **dict(zip("xyz", corners.T.tolist(), strict=True)),
        **{name: list(range(first, len(corners), 3)) for first, name in enumerate("ijk")},
        "color": colour,
        "opacity": opacity,
        "flatshading": True,
        "hoverinfo": "skip",
    }


def _flat(shape: shapely.Geometry, level: float) -> list[Floats]:
    if not shape.area:
        return []
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shape.buffer(0)))
    return [_at_level(shapely.get_coordinates(triangle)[:3], level) for triangle in triangles]


def _crane_traces(
    site: Site, crane: AuditedCrane, lifts: Sequence[AuditedLift], colour: str, name: str
) -> list[Spec]:
    """The jib points at the first place it serves. A luffing one is drawn parked."""
    mast, envelope = site.location_named[crane.location], site.envelope(crane.crane)
    served = [site.demand_named[lift.demand] for lift in lifts if lift.location == mast.name]
    angle = np.arctan2(served[0].y - mast.y, served[0].x - mast.x) if served else 0.0

    def turned(piece: Sequence[Point] | Floats) -> Floats:
        reach, level = np.transpose(piece)
        return np.c_[mast.x + reach * np.cos(angle), mast.y + reach * np.sin(angle), level]

    profile, limit = profile_of(site, crane.crane), working_limit(site, crane.crane)
    frame = _lines([turned(piece) for piece in profile.frame], colour, 8)
    traces = [
        frame | hover([describe_crane(site, crane.crane, name)] * len(frame["x"])),
        _lines([_at_level(ring, crane.top) for ring in limit], colour, 3),
    ]
    if profile.ties:
        traces.append(_lines([turned(piece) for piece in profile.ties], colour, 3))
    if not envelope.luffs:
        return [*traces, _mesh(_flat(shapely.Polygon(limit[0][::2]), crane.top), colour, 0.12)]
    reach, tip = profile.tip
    traces.append(_lines([_at_level(arc(mast, reach), tip)], colour, 3) | {"name": "Parked"})
    if (fan := luffing_range(site, crane.crane, lifts)) is not None:
        pivot, *tips, _ = turned(fan)
        blades = [np.array([pivot, *two]) for two in pairwise(tips)]
        traces += [_lines([turned(fan)], colour, 2), _mesh(blades, colour, 0.2)]
    return traces


def _points(rows: Sequence[DemandPoint | SupplyPoint], name: str, symbol: str) -> Spec:
    return {
        "type": "scatter3d",
        "mode": "markers",
        **{axis: [getattr(row, axis) for row in rows] for axis in "xyz"},
        "marker": {"symbol": symbol, "size": 3 if len(rows) <= 12 else 2, "color": NEUTRAL},
        "name": name,
        "showlegend": True,
    } | hover(f"{row.name}\n{name}, level {length(row.z)}" for row in rows)


def _feature_traces(scene: Scene, extent: Extent) -> list[Spec]:
    traces, faces, edges = [], [], []
    for feature in scene.features:
        shape = shape_of(feature.outline).intersection(shapely.box(*extent))
        if shape.is_empty:
            continue
        low = scene.feet[feature.name] if feature.kind in SOLID else scene.ground
        feet = [_at_level(ring, low) for ring in rings_of(shape)]
        if feature.kind not in SOLID:
            colour = ZONE_COLOURS.get(feature.kind, NEUTRAL)
            traces.append(_lines(feet, colour, 2))
            if feature.kind != BOUNDARY and (floor := _flat(shape, scene.ground)):
                traces.append(_mesh(floor, colour, 0.25))
            continue
        faces += _flat(shape, feature.height)
        for foot in feet:
            roof = _at_level(foot[:, :2], feature.height)
            edges += [foot, roof, *np.stack([foot, roof], axis=1)]
            faces += list(np.stack([foot[:-1], foot[1:], roof[1:]], axis=1))
            faces += list(np.stack([foot[:-1], roof[1:], roof[:-1]], axis=1))
    if edges:
        traces.append(_lines(edges, faded(NEUTRAL, 0.8), 1.5))
    return [*traces, _mesh(faces, NEUTRAL, 0.25)] if faces else traces
