"""The site from the side, to see which crane passes over which."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go
import shapely

from tcl_core.auditing.findings import Audit, AuditedCrane, Named
from tcl_core.charts.labels import Label, LabelPlacer
from tcl_core.charts.site_layers import FEATURE_STYLES
from tcl_core.charts.style import (
    NEUTRAL,
    Colours,
    Spec,
    axis,
    colours_for,
    faded,
    figure,
    hover,
    nothing_to_show,
    shortened,
    weeks_caption,
)
from tcl_core.features import SOLID, shape_of
from tcl_core.phases import Phase
from tcl_core.plan import Crane
from tcl_core.presentation.formatting import compass_point, length
from tcl_core.presentation.shapes import joined
from tcl_core.project import Point
from tcl_core.result import Result
from tcl_core.rows import BOUNDARY, DemandPoint, Feature
from tcl_core.site import Site

_MOST_POINTS_NAMED = 20


@dataclass(frozen=True)
class Scene:
    """What the elevation and the 3D view show."""

    cranes: list[AuditedCrane]
    demand_points: list[DemandPoint]
    features: list[Feature]
    ground: float
    # These two are the same in every week of a programme, so that the view keeps still.
    every_crane: list[Crane]
    top: float

    @property
    def zone_kinds(self) -> list[str]:
        return sorted({f.kind for f in self.features} - {BOUNDARY, *SOLID})


def scene_of(site: Site, found: Audit, crane: str | None, job: Result) -> Scene:
    """Everything or, for one crane's location, it and those it overlaps, with what they reach."""
    shown = {one.location for one in found.cranes}
    points, features = list(site.demand_points), list(site.features)
    if crane in shown:
        pairs = [{p.lower.location, p.higher.location} for p in found.clearances if p.overlap > 0]
        shown = {crane}.union(*(pair for pair in pairs if crane in pair))
        served = {lift.demand for lift in found.lifts if lift.location in shown}
        points = [point for point in points if point.name in served]
        features = [
            f
            for f in features
            if any(_reaches(site, c, f) for c in found.cranes if c.location in shown)
        ]
    cranes = [one for one in found.cranes if one.location in shown]
    levels = [site.location_named[one.location].z for one in cranes]
    levels += [p.z for p in site.supply_points] + [p.z for p in points]
    framed, tops = cranes, [point.z for point in points]
    solids = [feature.height for feature in features if feature.kind in SOLID]
    if job.audit and job.audit.phases and crane not in shown:
        framed = list(job.audit.cranes)
        sites = [phase.site for phase in job.audit.phases]
        tops = [point.z for day in sites for point in day.demand_points]
        solids = [f.height for day in sites for f in day.features if f.kind in SOLID]
        levels += [*tops, *(site.location_named[one.location].z for one in framed)]
    top = max([0.0, *(one.top for one in framed), *tops, *solids])
    return Scene(cranes, points, features, min(levels, default=0.0), [c.crane for c in framed], top)


def elevation(
    result: Result,
    *,
    colours: Colours | None = None,
    bearing: float | None = None,
    crane: str | None = None,
    width: int = 900,
    height: int = 420,
    week: int | None = None,
) -> go.Figure:
    """Masts, the reach of each jib, hook heights, buildings and demand points.

    `bearing` is the compass direction looked towards; by default, the one that parts the masts
    best. Heights are stretched to fill the plot, since the gaps that matter are a few metres.
    """
    day = result.in_week(week)
    site, found = day.site, day.audit
    if found is None or not (scene := scene_of(site, found, crane, result)).every_crane:
        return nothing_to_show()
    colours = colours_for(result, colours)
    masts = [site.location_named[one.location] for one in scene.cranes]
    framed = [site.location_named[one.location] for one in scene.every_crane]
    bearing = _clearest_bearing(list(dict.fromkeys(framed))) if bearing is None else bearing
    rightwards = _rightwards(bearing)
    jibs = np.array([site.envelope(one).working_radius for one in scene.every_crane])
    origin = float((_xy(framed) @ rightwards - jibs).min())
    at_masts, at_points, at_framed = (
        _xy(rows) @ rightwards - origin for rows in (masts, scene.demand_points, framed)
    )

    reach = [*(at_framed - jibs), *(at_framed + jibs), *at_points]
    margin = 0.05 * (max(reach) - min(reach))
    x_range = (min(reach) - margin, max(reach) + margin)
    rise = max(1.0, scene.top - scene.ground)
    strip = rise * 22 / (height - 90)
    y_range = (scene.ground - strip * len(scene.zone_kinds), scene.top + 0.14 * rise)
    placer = LabelPlacer(x_range, y_range, width - 60, height - 90)

    spans = [np.array(f.outline) @ rightwards - origin for f in scene.features]
    traces, names = _feature_traces(scene, spans, x_range, strip)
    spots = [(float(x), p.z) for x, p in zip(at_points, scene.demand_points, strict=True)]
    placer.keep_clear(spots, 4 if site.whole_site.programme else 9)
    for one, mast, x in zip(scene.cranes, masts, at_masts.tolist(), strict=True):
        placer.keep_clear([(x, level) for level in np.linspace(mast.z, one.top, 30)], 4)
        jib = site.envelope(one.crane).working_radius
        placer.keep_clear([(at, one.top) for at in np.linspace(x - jib, x + jib, 30)], 4)
    for one, x in zip(scene.cranes, at_masts.tolist(), strict=True):
        traces += _crane_traces(site, one, x, colours[one.location])
        caption = f"{shortened(one.location, 16, site.location_named)} · {length(one.top)}"
        jib = site.envelope(one.crane).working_radius
        along = [(x + part * jib, one.top) for part in (0, 0.4, -0.4, 0.8, -0.8)]
        placer.place(Label(caption, along, 10, bold=True, required=True))
    named = [pair for pair in zip(scene.demand_points, spots, strict=True) if not pair[0].on_slab]
    for point, spot in named if len(named) <= _MOST_POINTS_NAMED else ():
        placer.place(Label(shortened(point.name), [spot], 9))
    for name in names:
        placer.place(name)
    looking = compass_point(bearing)
    return figure(
        [*traces, *_key(site), _demand_trace(scene, spots), *placer.traces()],
        height,
        xaxis=axis(
            f"Distance (m), looking {looking}; heights to their own scale",
            range=x_range,
            showgrid=False,
            showline=True,
            linecolor=NEUTRAL,
            fixedrange=False,
        ),
        yaxis=axis("Level (m)", range=y_range, showgrid=True, fixedrange=False),
        annotations=[weeks_caption(site.weeks)] if isinstance(site, Phase) else [],
    )


def describe_crane(site: Site, crane: AuditedCrane) -> str:
    return (
        f"{crane.type} at {crane.location}\nJib {length(site.type_named[crane.type].jib)} long, "
        f"at level {length(crane.top)}\nHook up to {length(crane.hook)}"
    )


def _reaches(site: Site, crane: AuditedCrane, feature: Feature) -> bool:
    mast = site.location_named[crane.location]
    distance = shape_of(feature.outline).distance(shapely.Point(mast.x, mast.y))
    return bool(distance <= 1.25 * site.envelope(crane.crane).working_radius + feature.stand_off)


def _xy(points: Sequence[Named]) -> np.ndarray:
    return np.array([(point.x, point.y) for point in points], float).reshape(-1, 2)


def _rightwards(bearing: float) -> np.ndarray:
    return np.array([math.cos(math.radians(bearing)), -math.sin(math.radians(bearing))])


def _clearest_bearing(masts: Sequence[Named]) -> float:
    """The view in which the two closest masts stand farthest apart."""

    def closest(bearing: int) -> float:
        return round(np.diff(np.sort(_xy(masts) @ _rightwards(bearing))).min(initial=1e9), 3)

    return max(sorted(range(-90, 90, 5), key=abs), key=closest)


def _crane_traces(site: Site, crane: AuditedCrane, x: float, colour: str) -> list[Spec]:
    """The jib is drawn to the right; the paler line is where it also turns."""
    envelope = site.envelope(crane.crane)
    base, top = envelope.base, envelope.jib_level
    left, right = x - envelope.working_radius, x + envelope.working_radius
    strokes: list[tuple[list[list[Point]], Spec]] = [
        ([[(left, top), (x, top)]], {"color": faded(colour, 0.45), "width": 4}),
        ([[(x, base), (x, top)], [(x - envelope.counter_jib, top), (right, top)]], {"width": 4}),
    ]
    if crane.hook < top:
        strokes.append(([[(left, crane.hook), (right, crane.hook)]], {"width": 1.2, "dash": "dot"}))
    traces = []
    for pieces, line in strokes:
        trace: Spec = {"mode": "lines", "line": {"color": colour} | line} | joined(pieces)
        traces.append(trace | hover([describe_crane(site, crane)] * len(trace["x"])))
    return traces


def _key(site: Site) -> list[Spec]:
    entries: dict[str, Spec] = {"Mast, and the jib's reach": {"width": 4}}
    if site.settings.hook_clearance > 0:
        entries["Highest hook"] = {"width": 1.2, "dash": "dot"}
    blank: Spec = {"mode": "lines", "x": [None], "y": [None], "showlegend": True}
    return [blank | {"name": k, "line": {"color": NEUTRAL} | line} for k, line in entries.items()]


def _demand_trace(scene: Scene, spots: list[tuple[float, float]]) -> Spec:
    return {
        "mode": "markers",
        "x": [x for x, _ in spots],
        "y": [level for _, level in spots],
        "marker": {
            "size": [4 if p.on_slab else 9 for p in scene.demand_points],
            "color": NEUTRAL,
            "opacity": 1,
            "line": {"width": 0},
        },
        "name": "Demand point",
        "showlegend": True,
        "cliponaxis": False,
    } | hover(f"{point.name}\nLevel {length(point.z)}" for point in scene.demand_points)


def _feature_traces(
    scene: Scene, spans: list[np.ndarray], x_range: Point, strip: float
) -> tuple[list[Spec], list[Label]]:
    """Solids at their height. A zone may lie before or behind, so it is a strip under them."""
    boxes, names = defaultdict(list), []
    for feature, span in zip(scene.features, spans, strict=True):
        left, right = max(span.min(), x_range[0]), min(span.max(), x_range[1])
        if feature.kind == BOUNDARY or left > right:
            continue
        low, top, text = scene.ground, feature.height, shortened(feature.name)
        if feature.kind not in SOLID:
            top = scene.ground - strip * scene.zone_kinds.index(feature.kind)
            low, text = top - strip, f"{text}: {FEATURE_STYLES[feature.kind][2].lower()}"
        boxes[feature.kind].append([(left, low), (left, top), (right, top), (right, low)])
        spots = [
            (left + (right - left) * across, low + (top - low) * up)
            for up in ((0.5, 0.3, 0.7, 0.15) if feature.kind in SOLID else (0.55,))
            for across in (0.5, 0.25, 0.75, 0.15, 0.85)
        ]
        names.append(Label(text, spots, size=10, colour=NEUTRAL if feature.kind in SOLID else None))
    area: Spec = {"mode": "lines", "fill": "toself", "hoverinfo": "skip"}
    traces = [
        area | {"line": FEATURE_STYLES[kind][0]} | FEATURE_STYLES[kind][1] | joined(pieces)
        for kind, pieces in boxes.items()
    ]
    return traces, names
