"""The layers of a map that show the inputs: features, candidates, supply and demand points."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

import shapely

from tcl_core.auditing.findings import Named, Place
from tcl_core.charts.canvas import Canvas, Rank
from tcl_core.charts.labels import Label, wordings
from tcl_core.charts.style import CLEAR, DANGER, NEUTRAL, WARNING, Spec, faded
from tcl_core.features import SOLID, shape_of
from tcl_core.presentation.formatting import length, number, tonnes
from tcl_core.presentation.shapes import rings_of
from tcl_core.project import Point
from tcl_core.rows import BOUNDARY, BUILDING, NO_LOAD, NO_OVERSAIL, OBSTACLE, Feature
from tcl_core.site import Site


def _hatched(colour: str, shape: str) -> Spec:
    pattern = {"shape": shape, "fgcolor": faded(colour, 0.45), "size": 7, "solidity": 0.15}
    return {"fillpattern": pattern | {"bgcolor": faded(colour, 0.06)}}


_TWO_LINES = 28  # pixels
ZONE_COLOURS = {NO_LOAD: WARNING, NO_OVERSAIL: DANGER}
# The edge, the fill and the caption of each kind.
FEATURE_STYLES: dict[str, tuple[Spec, Spec, str]] = {
    BOUNDARY: ({"color": NEUTRAL, "width": 1.5, "dash": "dashdot"}, {}, ""),
    NO_LOAD: ({"color": faded(WARNING, 0.7), "width": 1}, _hatched(WARNING, "/"), "No loads"),
    NO_OVERSAIL: ({"color": faded(DANGER, 0.7), "width": 1}, _hatched(DANGER, "x"), "No oversail"),
    BUILDING: ({"color": faded(NEUTRAL, 0.6), "width": 1}, {"fillcolor": faded(NEUTRAL, 0.17)}, ""),
    OBSTACLE: ({"color": NEUTRAL, "width": 1.5}, {"fillcolor": faded(NEUTRAL, 0.4)}, ""),
}


def draw_features(canvas: Canvas, site: Site) -> None:
    for kind, (edge, fill, _) in FEATURE_STYLES.items():
        shapes = [shape_of(feature.outline) for feature in site.features if feature.kind == kind]
        rings = [ring for shape in shapes for ring in rings_of(shape)]
        canvas.lines([ring for ring in rings if len(ring) > 2], edge, **fill)
        # A power line or a lamp post has no area to fill.
        thin = [shapely.LineString([ring[0], ring[-1]]) for ring in rings if len(ring) <= 2]
        widened = [rings_of(shape.buffer(2 / canvas.pixels_a_metre, 3))[0] for shape in thin]
        canvas.lines(widened, edge, **fill)
    stand_offs = [
        ring
        for feature in site.features
        if feature.kind == NO_OVERSAIL and feature.stand_off > 0
        for ring in rings_of(shape_of(feature.outline).buffer(feature.stand_off, 6))
    ]
    canvas.lines(stand_offs, {"color": faded(DANGER, 0.7), "width": 1, "dash": "dot"})
    there = {feature.name for feature in site.features}
    to_come = [f for f in site.whole_site.features if f.kind == BUILDING and f.name not in there]
    footprints = [ring for feature in to_come for ring in rings_of(shape_of(feature.outline))]
    canvas.lines(footprints, {"color": faded(NEUTRAL, 0.6), "width": 1, "dash": "dot"})
    _name_features(canvas, [feature for feature in site.features if feature.kind != BOUNDARY])


def draw_candidates(
    canvas: Canvas, site: Site, standing: Collection[str], rank: Rank = Rank.UNUSED
) -> None:
    """The crane locations without a crane, and whatever the scenario excludes."""
    limits = site.restrictions
    absent = {*standing, *site.closed_locations}
    vacant = [row for row in site.locations if row.name not in absent]
    free = [row for row in vacant if row.name not in limits.excluded_locations]
    marker = _outline("diamond", canvas.marker_size(10))
    draw_points(canvas, free, "location", marker, "Free location", rank)
    cross = {"symbol": "x-thin", "size": 9, "line": {"color": NEUTRAL, "width": 2}}
    barred = [row for row in vacant if row.name in limits.excluded_locations]
    closed = [row for row in site.supply_points if row.name in limits.excluded_supply_points]
    for kind, rows, in_legend in (("location", barred, True), ("supply", closed, not barred)):
        draw_points(canvas, rows, kind, cross, "Excluded", Rank.UNUSED, in_legend=in_legend)


def draw_supply(canvas: Canvas, site: Site, stored: dict[str, list[str]] | None) -> None:
    """`stored` says what each open point holds; without it, all are shown alike."""
    absent = {*site.restrictions.excluded_supply_points, *site.closed_supply_points}
    rows = [point for point in site.supply_points if point.name not in absent]
    unused = [row for row in rows if stored is not None and row.name not in stored]
    size = canvas.marker_size(10)
    draw_points(
        canvas,
        unused,
        "supply",
        _outline("square", size - 2),
        "Unused supply point",
        Rank.UNUSED,
        in_legend=False,
    )
    marker = {"symbol": "square", "size": size, "color": NEUTRAL}
    used = [row for row in rows if stored is None or row.name in stored]
    draw_points(canvas, used, "supply", marker, "Supply", Rank.IN_USE, stored)


def draw_demand(canvas: Canvas, site: Site) -> None:
    notes = defaultdict(list, {p.name: [f"Level {length(p.z)}"] for p in site.demand_points})
    for (point, material), need in site.daily_needs.items():
        notes[point].append(f"{material}: {tonnes(need)} a day")
    marker = {"symbol": "circle", "size": canvas.marker_size(10), "color": NEUTRAL}
    named = [point for point in site.demand_points if not point.on_slab]
    draw_points(canvas, named, "demand", marker, "Demand", Rank.IN_USE, notes)
    # A slab has a point for each level of work on it, and they lie on top of each other.
    on_slab = list({(p.x, p.y): p for p in site.demand_points if p.on_slab}.values())
    draw_points(canvas, on_slab, "demand", marker | {"size": 4}, "Landing point", None, notes)


def draw_alerts(canvas: Canvas, name: str, alerts: Iterable[tuple[Place, str]]) -> None:
    """A red ring round each place, which tells what is wrong there."""
    messages: dict[Place, dict[str, None]] = defaultdict(dict)
    for place, message in alerts:
        messages[place][message] = None
    texts = [
        "\n".join([f"{name}: {place.name}", *(_wrapped(m) for m in list(found)[:4])])
        for place, found in messages.items()
    ]
    canvas.markers(list(messages), _outline("circle", 27, DANGER, 3), texts, name)
    canvas.name_first(messages)


def draw_points(
    canvas: Canvas,
    rows: Sequence[Named],
    kind: str,
    marker: Spec,
    name: str,
    rank: Rank | None,
    notes: dict[str, list[str]] | None = None,
    in_legend: bool = True,
) -> None:
    """Clickable markers, labelled unless `rank` is None."""
    texts = [
        "\n".join([row.name, f"{name} at {position(row)}", *(notes or {}).get(row.name, [])])
        for row in rows
    ]
    clicks = [(kind, row.name) for row in rows]
    canvas.markers(rows, marker, texts, name if in_legend else "", clicks)
    if rank is not None:
        colour, size = (NEUTRAL, 10) if rank in (Rank.CHOICE, Rank.UNUSED) else (None, 11)
        names = [row.name for row in rows]
        for row in rows:
            text, *briefer = wordings(row.name, names)
            spot = [(row.x, row.y)]
            label = Label(text, spot, marker["size"], size, colour=colour, briefer=briefer)
            canvas.label(rank, label)


def position(point: Named) -> str:
    return f"X {number(point.x, 1)} m, Y {number(point.y, 1)} m"


def _outline(symbol: str, size: int, colour: str = NEUTRAL, width: float = 1.3) -> Spec:
    return {
        "symbol": symbol,
        "size": size,
        "color": CLEAR,
        "line": {"color": colour, "width": width},
    }


def _wrapped(message: str) -> str:
    return "\n".join(textwrap.wrap(message, 60))


def unsaid_rule(feature: Feature) -> str:
    """What a zone forbids, unless its name says so, as "No-load zone 1" does."""
    return "" if feature.kind in feature.name.lower() else FEATURE_STYLES[feature.kind][2].lower()


def _name_features(canvas: Canvas, features: list[Feature]) -> None:
    view = shapely.box(*canvas.visible)
    middles, texts = [], []
    for feature in features:
        seen = shape_of(feature.outline).intersection(view)
        # A podium's name belongs beside the towers on it, not on them.
        above = [
            shape_of(f.outline) for f in features if f.kind in SOLID and f.height > feature.height
        ]
        if feature.kind in SOLID and (uncovered := seen.difference(shapely.union_all(above))).area:
            seen = uncovered
        if seen.is_empty:
            continue
        spots = _spots_in(seen)
        top = f"\ntop {length(feature.height)}" if feature.kind in SOLID else ""
        beside = 0 if seen.area else 4
        is_zone, rule = feature.kind in ZONE_COLOURS, unsaid_rule(feature)
        names = wordings(feature.name, [other.name for other in features])
        options = [f"{name}\n{rule}" if rule else name + top for name in names]
        across = (seen.bounds[2] - seen.bounds[0]) * canvas.pixels_a_metre
        if not rule:
            options += names
        else:  # a road's name runs along it, cut short rather than spilling over its edges
            thin = (seen.bounds[3] - seen.bounds[1]) * canvas.pixels_a_metre < _TWO_LINES
            lines = [f"{name}: {rule}" for name in (feature.name, *names[1:] * thin)]
            options[:0] = [line for line in lines if across > 6 * len(line)]
        colour = ZONE_COLOURS.get(feature.kind, NEUTRAL)
        # What is seen of a zone may be a sliver at the edge, with no room for a name inside.
        gaps = (4,) if is_zone else ()
        label = Label(options[0], spots, beside, 10, colour=colour, briefer=options[1:], gaps=gaps)
        canvas.label(Rank.ZONE if is_zone else Rank.FEATURE, label)
        middles.append(Place(feature.name, *spots[0]))
        texts.append(f"{feature.name}\n{feature.kind.capitalize()}{top}")
    canvas.markers(middles, {"size": 1, "opacity": 0, "color": NEUTRAL}, texts)


def _spots_in(shape: shapely.Geometry) -> list[Point]:
    """Places for a name, from the middle of a shape outwards."""
    middle = shape.representative_point()
    west, south, east, north = shape.bounds
    steps = (0.5, 0.35, 0.65, 0.22, 0.78, 0.1, 0.9)
    grid = [(west + (east - west) * a, south + (north - south) * b) for a in steps for b in steps]
    inside = [
        spot for spot, hit in zip(grid, shapely.intersects_xy(shape, grid), strict=True) if hit
    ]
    return [(middle.x, middle.y), *sorted(inside, key=lambda s: math.dist(s, middle.coords[0]))]
