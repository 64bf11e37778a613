"""The site from the side, to see which crane passes over which."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import plotly.graph_objects as go

from tcl_core.auditing.findings import AuditedCrane, AuditedLift, Named
from tcl_core.charts.captions import crane_captions, describe_crane
from tcl_core.charts.labels import Label, LabelPlacer, wordings
from tcl_core.charts.scene import Scene, scene_of
from tcl_core.charts.site_layers import FEATURE_STYLES, ZONE_COLOURS, unsaid_rule
from tcl_core.charts.style import (
    DANGER,
    NEUTRAL,
    Colours,
    Spec,
    axis,
    colours_for,
    faded,
    figure,
    hover,
    nothing_to_show,
    weeks_caption,
)
from tcl_core.clearance import Clearance
from tcl_core.crane_names import names_by_location
from tcl_core.features import SOLID
from tcl_core.phases import Phase
from tcl_core.presentation.crane_shapes import luffing_range, profile_of
from tcl_core.presentation.formatting import compass_point, length
from tcl_core.presentation.shapes import joined
from tcl_core.project import Point
from tcl_core.result import Result
from tcl_core.rows import BOUNDARY
from tcl_core.site import Site

_MOST_POINTS_NAMED, _MOST_LEADERS = 20, 5
_SQUARE_ENOUGH = 0.6  # of the best parting of masts, for which a view along an axis is preferred
_ZONE_ROW, _CAPTION_ROOM = 22, 36  # pixels
MARGIN = {"l": 52, "r": 8, "t": 30, "b": 46}  # pixels round a view that is to scale
_LOAD_LINE = {"width": 1.2, "dash": "dot"}


def elevation(
    result: Result,
    *,
    colours: Colours | None = None,
    bearing: float | None = None,
    crane: str | None = None,
    width: int = 900,
    height: int = 420,
    week: int | None = None,
    pixels_a_metre: float | None = None,
) -> go.Figure:
    """Each crane's structure and reach, the clear air between them, buildings and demand points.

    `bearing` is the compass direction looked towards; by default, the one that parts the masts
    best. Heights are stretched to fill the plot, since the gaps that matter are a few metres.
    Given `pixels_a_metre`, that holds both ways at this `width`, and sets the height.
    """
    day = result.in_week(week)
    site, found = day.site, day.audit
    if found is None or not (scene := scene_of(site, found, crane, result)).every_crane:
        return nothing_to_show()
    colours, names = colours_for(result, colours), names_by_location(result, week)
    framed = [site.location_named[one.location] for one in scene.every_crane]
    bearing = _clearest_bearing(list(dict.fromkeys(framed))) if bearing is None else bearing
    rightwards = _rightwards(bearing)
    jibs = np.array([site.envelope(one).working_radius for one in scene.every_crane])
    origin = float((_xy(framed) @ rightwards - jibs).min())
    at_points, at_framed = (_xy(r) @ rightwards - origin for r in (scene.demand_points, framed))
    at = {mast.name: x for mast, x in zip(framed, at_framed.tolist(), strict=True)}

    reach = [*(at_framed - jibs), *(at_framed + jibs), *at_points]
    margin = 0.05 * (max(reach) - min(reach))
    x_range = (min(reach) - margin, max(reach) + margin)
    pixel = max(1.0, scene.top - scene.bottom) / max(60, height - 150 - _CAPTION_ROOM)
    if pixels_a_metre:
        pixel = 1 / pixels_a_metre
        middle, half = sum(x_range) / 2, pixel * (width - MARGIN["l"] - MARGIN["r"]) / 2
        x_range = (middle - half, middle + half)
    under = scene.ground - pixel * _ZONE_ROW * len(scene.zone_kinds)
    y_range = (min(scene.bottom, under) - 8 * pixel, scene.top + _CAPTION_ROOM * pixel)
    title, fixed = f"Distance (m), looking {compass_point(bearing)}", {}
    if pixels_a_metre:
        up = math.ceil((y_range[1] - y_range[0]) / pixel)
        y_range, height = (y_range[0], y_range[0] + up * pixel), up + MARGIN["t"] + MARGIN["b"]
        fixed = {"margin": MARGIN | {"autoexpand": False}}
    else:
        title += "; heights to their own scale"
    placer = LabelPlacer(x_range, y_range, width - 60, up if fixed else height - 100)

    spans = [np.array(f.outline) @ rightwards - origin for f in scene.features]
    traces, labels = _feature_traces(scene, spans, x_range, pixel)
    spots = [(float(x), p.z) for x, p in zip(at_points, scene.demand_points, strict=True)]
    placer.keep_clear(spots, 4 if site.whole_site.programme else 9)
    if isinstance(site, Phase):
        placer.keep_corner_clear()
    captions = []
    for one in scene.cranes:
        x, envelope = at[one.location], site.envelope(one.crane)
        traces += _room_traces(site, one, x, colours[one.location], found.lifts)
        drawn = _crane_traces(site, one, x, colours[one.location], scene.ground, placer)
        text = describe_crane(site, one.crane, names[one.location])
        traces += [trace | hover([text] * len(trace["x"])) for trace in drawn]
        head = envelope.jib_level + site.type_named[one.type].above_jib
        jib, parts = envelope.parked_radius, (0, -0.4, 0.4, -0.8, 0.8)
        along = [(x + part * jib, z) for z in (envelope.highest, head, one.hook) for part in parts]
        first, *briefer = crane_captions(site, one.crane, names[one.location], levels=True)
        captions.append(Label(first, along, 8, bold=True, required=True, briefer=briefer))
    placer.place_alike(captions)
    captions, shown = [], {one.crane for one in scene.cranes}
    for pair in found.clearances:
        if {pair.lower, pair.higher} <= shown and (pair.near_when_parked or pair.near_when_working):
            trace, label = _gap(site, pair, at, names)
            traces.append(trace)
            placer.avoid(list(zip(trace["x"], trace["y"], strict=True)))
            captions.append(label)
    captions += [label for label in labels if label.colour != NEUTRAL]  # the zones
    named = [pair for pair in zip(scene.demand_points, spots, strict=True) if not pair[0].on_slab]
    few = len(named) <= _MOST_LEADERS
    for point, spot in named if len(named) <= _MOST_POINTS_NAMED else ():
        first, *briefer = wordings(point.name, site.demand_named)
        captions.append(Label(first, [spot], 9, size=10, briefer=briefer, leader=few))
    for label in (*captions, *(label for label in labels if label.colour == NEUTRAL)):
        placer.place(label)
    return figure(
        [*traces, *_key(site, scene), _demand_trace(scene, spots), *placer.traces()],
        height,
        xaxis=axis(
            title,
            range=list(x_range),
            showgrid=False,
            fixedrange=False,
        ),
        yaxis=axis("Level (m)", range=list(y_range), showgrid=True, fixedrange=False),
        annotations=[weeks_caption(site.weeks)] if isinstance(site, Phase) else [],
        **fixed,
    )


def _xy(points: Sequence[Named]) -> np.ndarray:
    return np.array([(point.x, point.y) for point in points], float).reshape(-1, 2)


def _rightwards(bearing: float) -> np.ndarray:
    return np.array([math.cos(math.radians(bearing)), -math.sin(math.radians(bearing))])


def _clearest_bearing(masts: Sequence[Named]) -> float:
    """The view in which the two closest masts stand farthest apart, or a square one nearly so.

    Seen askew, a zone beside the site seems to lie under the cranes.
    """

    def closest(bearing: int) -> float:
        return round(np.diff(np.sort(_xy(masts) @ _rightwards(bearing))).min(initial=1e9), 3)

    best, square = max(sorted(range(-90, 90, 5), key=abs), key=closest), max(0, -90, key=closest)
    return square if closest(square) >= _SQUARE_ENOUGH * closest(best) else best


def _lines(pieces: Iterable[Any], line: Spec, x: float = 0.0, **options: Any) -> Spec:
    moved = [np.add(piece, (x, 0)) for piece in pieces]
    return {"mode": "lines", "line": line, "hoverinfo": "skip"} | joined(moved) | options


def _box(left: float, right: float, low: float, top: float) -> list[Point]:
    return [(left, low), (left, top), (right, top), (right, low), (left, low)]


def _room_traces(
    site: Site, crane: AuditedCrane, x: float, colour: str, lifts: Sequence[AuditedLift]
) -> list[Spec]:
    """What the Height gap is measured between, and where a luffing jib goes at work."""
    envelope, traces = site.envelope(crane.crane), []
    if envelope.highest > envelope.lowest:
        reach = envelope.parked_radius
        room = _box(-reach, reach, envelope.lowest, envelope.highest)
        shade = {"fill": "toself", "fillcolor": faded(colour, 0.13), "name": "Turning room"}
        traces.append(_lines([room], {"width": 0}, x, **shade))
    if (fan := luffing_range(site, crane.crane, lifts)) is not None:
        edge = {"color": faded(colour, 0.7), "width": 1, "dash": "dash"}
        shade = {"fill": "toself", "fillcolor": faded(colour, 0.05), "name": "Luffing range"}
        traces.append(_lines([fan, fan * (-1, 1)], edge, x, **shade))
    return traces


def _crane_traces(
    site: Site, crane: AuditedCrane, x: float, colour: str, ground: float, placer: LabelPlacer
) -> list[Spec]:
    """The jib is drawn to the right; the paler line is where it also turns."""
    envelope, (frame, ties, (reach, tip)) = (
        site.envelope(crane.crane),
        profile_of(site, crane.crane),
    )
    jib = envelope.working_radius
    turned = [[(0.0, envelope.jib_level), (-reach, tip)]]
    # A base above the ground stands on something, which may not be drawn.
    plinth = [[(0.0, ground), (0.0, envelope.base)]] if envelope.base > ground else []
    load = [[(-jib, crane.hook), (jib, crane.hook)]] if crane.hook < crane.top else []
    for piece in (*frame, *turned):
        for start, end in pairwise(piece):
            dots = np.add(np.linspace(start, end, 24), (x, 0))
            placer.keep_clear(dots[dots[:, 1] >= ground].tolist(), 4)  # zones are named below it
    strokes: list[tuple[list[list[Point]], Spec]] = [
        (turned, {"color": faded(colour, 0.35), "width": 3}),
        (frame, {"width": 3.5}),
        (ties, {"width": 1.2}),
        (plinth, {"color": NEUTRAL, "width": 9}),
        (load, _LOAD_LINE),
    ]
    return [_lines(pieces, {"color": colour} | line, x) for pieces, line in strokes if pieces]


def _gap(
    site: Site, pair: Clearance, at: dict[str, float], names: dict[str, str]
) -> tuple[Spec, Label]:
    """A dimension line for what must be at least the Height gap, where the two cranes meet."""
    low, high = site.envelope(pair.lower), site.envelope(pair.higher)
    # With no structure given, the air between two cranes is not known.
    if pair.near_when_parked and (low.highest > low.jib_level or high.lowest < high.jib_level):
        ends, radii = (low.highest, high.lowest), (low.parked_radius, high.parked_radius)
        text = f"{length(pair.gap)} clear air" if pair.gap >= 0 else f"{length(-pair.gap)} clash"
    else:
        ends, radii = (low.jib_level, high.jib_level), (low.working_radius, high.working_radius)
        text = f"jibs {length(pair.gap)} apart"
    masts = np.array([at[pair.lower.location], at[pair.higher.location]])
    x = float((masts - radii).max() + (masts + radii).min()) / 2
    colour = NEUTRAL if pair.keeps_height_gap else DANGER
    note = f"{names[pair.higher.location]} over {names[pair.lower.location]}\n"
    note += text
    note += f"\nThe Height gap is {length(site.settings.height_gap)}"
    trace = {
        "mode": "lines+markers",
        "name": "Gap",
        "x": [x, x],
        "y": list(ends),
        "line": {"color": colour, "width": 1.5},
        "marker": {"symbol": "line-ew", "size": 9, "line": {"color": colour, "width": 1.5}},
    }
    label = Label(
        text,
        [(x, sum(ends) / 2)],
        8,
        size=10,
        bold=True,
        colour=None if pair.keeps_height_gap else DANGER,
        required=not pair.keeps_height_gap,
        sideways=True,
        leader=len(names) <= 3 or not pair.keeps_height_gap,
    )
    return trace | hover([note] * 2), label


def _key(site: Site, scene: Scene) -> list[Spec]:
    envelopes = [site.envelope(crane) for crane in scene.every_crane]
    clearance = site.settings.hook_clearance
    entries: list[tuple[str, Spec, bool]] = [
        (
            "Room to turn",
            {"width": 10, "color": faded(NEUTRAL, 0.25)},
            any(one.highest > one.lowest for one in envelopes),
        ),
        ("Jib at work", {"width": 1, "dash": "dash"}, any(one.luffs for one in envelopes)),
        ("Highest load", _LOAD_LINE, any(e.hook_level(clearance) < e.jib_level for e in envelopes)),
    ]
    blank: Spec = {"mode": "lines", "x": [None], "y": [None], "showlegend": True}
    return [blank | {"name": k, "line": {"color": NEUTRAL} | line} for k, line, on in entries if on]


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
        "name": "Demand",
        "showlegend": True,
        "cliponaxis": False,
    } | hover(f"{point.name}\nLevel {length(point.z)}" for point in scene.demand_points)


def _feature_traces(
    scene: Scene, spans: list[np.ndarray], x_range: Point, pixel: float
) -> tuple[list[Spec], list[Label]]:
    """The ground, with solids at their height. A zone is a thin strip along it, named below."""
    boxes, names, edge = defaultdict(list), [], 0.01 * (x_range[1] - x_range[0])
    for feature, span in zip(scene.features, spans, strict=True):
        left, right = max(span.min(), x_range[0]), min(span.max(), x_range[1])
        # The margin may hold a sliver of what lies beyond every jib.
        if feature.kind == BOUNDARY or left > x_range[1] - edge or right < x_range[0] + edge:
            continue
        is_zone, rule = feature.kind in ZONE_COLOURS, unsaid_rule(feature)
        if feature.kind in SOLID:
            low, top = scene.feet[feature.name], feature.height
            levels = [low + (top - low) * up for up in (0.5, 0.3, 0.7, 0.15)]
        else:
            row = scene.zone_kinds.index(feature.kind)
            top = scene.ground - 5 * pixel * row
            low, under = top - 5 * pixel, 5 * len(scene.zone_kinds) + 9
            levels = [scene.ground - pixel * (under + 14 * n) for n in range(len(scene.zone_kinds))]
        boxes[feature.kind].append(_box(left, right, low, top))
        parts = (0.5, 0.25, 0.75, 0.15, 0.85)
        spots = [(left + (right - left) * part, level) for level in levels for part in parts]
        texts = wordings(feature.name, [f.name for f in scene.features], wrapped=not is_zone)
        first, *briefer = (f"{text}: {rule}" if rule else text for text in texts)
        colour, gaps = ZONE_COLOURS.get(feature.kind, NEUTRAL), (1,) if is_zone else ()
        names.append(Label(first, spots, size=10, colour=colour, briefer=briefer, gaps=gaps))
    traces = [
        _lines(pieces, FEATURE_STYLES[kind][0], fill="toself", name=kind, **FEATURE_STYLES[kind][1])
        for kind, pieces in boxes.items()
    ]
    ground = [[(x, scene.ground) for x in x_range]]
    return [*traces, _lines(ground, {"color": NEUTRAL, "width": 1.5}, name="Ground")], names
