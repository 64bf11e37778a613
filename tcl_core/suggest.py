"""Candidate crane locations and demand points, worked out from the site's outlines."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import count, pairwise

import numpy as np
import shapely

from tcl_core.faults import Fault, InputError, unknown_name
from tcl_core.features import SOLID, shape_of, siting_objections
from tcl_core.phases import phases_of
from tcl_core.project import Point
from tcl_core.rows import BOUNDARY, BUILDING, Demand, DemandPoint, Feature, Location
from tcl_core.site import Site

MAX_SUGGESTIONS = 400
MAX_DEMAND_POINTS = 100
BASE_RADIUS = 2.0  # metres of a crane's base around its mast, kept off boundaries and zones
_MAX_GRID_POINTS = 20_000
_ROUNDING = 0.02  # positions are given to the centimetre
_STOREY = 2.5  # metres
_SLIVER = 0.25  # a patch smaller than this share of the largest joins its nearest neighbour

Amounts = Mapping[str, tuple[float, float]]


def suggest_locations(
    site: Site,
    *,
    spacing: float = 10.0,
    stand_off: float = 4.0,
    grid: bool = True,
    facades: bool = True,
) -> tuple[Location, ...]:
    """New locations, `spacing` apart and `stand_off` from buildings and supply points.

    Each admits a crane type that clears every feature and reaches a demand point. Its ground
    level is that of the nearest location or supply point.
    """
    _check_lengths(spacing, stand_off)
    ground = _free_ground(site, spacing, stand_off)
    spots = list(_along_facades(site, spacing, stand_off)) if facades else []
    spots += _on_grid(ground, spacing) if grid and not ground.is_empty else []
    surveyed = site.locations + site.supply_points
    taken = [(row.x, row.y) for row in site.locations]
    found: list[Location] = []
    names = unused_names("C", site.location_named)
    working = [phase for phase in phases_of(site) if phase.demand_points] or [site]
    shapely.prepare(ground)
    for x, y in np.round(spots, 2).tolist():
        if not shapely.intersects_xy(ground, x, y) or any(
            math.dist((x, y), other) < 0.6 * spacing for other in taken
        ):
            continue
        nearest = min(surveyed, key=lambda row: math.hypot(row.x - x, row.y - y), default=None)
        location = Location("", x, y, nearest.z if nearest else 0.0)
        if any(_is_of_use(phase, location) for phase in working):
            found.append(replace(location, name=next(names)))
            taken.append((x, y))
        if len(found) > MAX_SUGGESTIONS:
            raise _too_fine(spacing, f"more than {MAX_SUGGESTIONS} locations")
    return tuple(found)


def add_locations(site: Site, locations: Iterable[Location]) -> Site:
    return replace(site, locations=(*site.locations, *locations))


def cover_building(
    site: Site, building: str, *, spacing: float = 20.0, amounts: Amounts | None = None
) -> Site:
    """The site with demand points spread over `building`, in place of those on it now.

    Each point stands for a patch of floor, and gets its area's share of the demand: that of the
    points replaced, at their level, or by material the (total, max per day) tonnes of `amounts`, on
    the roof. What is too few pieces to share out stays where it is.
    """
    _check_lengths(spacing)
    feature = _building_named(site, building)
    shape, amounts = shape_of(feature.outline), _checked(site, amounts or {})
    patches = _patches(shape, spacing)
    old = [p for p in site.demand_points if shape.distance(shapely.Point(p.x, p.y)) <= _ROUNDING]
    levels = _storeys(feature.height, old)

    def is_few(material: str, total: float) -> bool:
        return 0 < total * min(s for _, s in patches) < site.material_named[material].least_load

    rows = [row for row in site.demand if row.point in levels and row.material not in amounts]
    shared: dict[float, Amounts] = {}
    staying: list[Demand] = []
    for level in sorted({*levels.values()}, reverse=True):
        here = [row for row in rows if levels[row.point] == level]
        needs = _needs_of(here)
        shared[level] = {m: need for m, need in needs.items() if not is_few(m, need[0])}
        staying += [row for row in here if row.total > 0 and row.material not in shared[level]]
    roof = max([feature.height, *shared])
    shared = {roof: {**shared.pop(roof, {}), **amounts}, **shared}
    shared = {level: needs for level, needs in shared.items() if needs} or {roof: {}}

    gone = set(levels) - {row.point for row in staying}
    names = unused_names(f"{feature.name} ", set(site.demand_named) - gone)
    new: list[DemandPoint] = []
    demand = [row for row in site.demand if row.point not in levels or row in staying]
    for level, needs in shared.items():
        points = [DemandPoint(next(names), x, y, level) for (x, y), _ in patches]
        new += points
        for material, (total, rate) in needs.items():
            shares = [1.0] if is_few(material, total) else [share for _, share in patches]
            parts = zip(points, shares if total else [], strict=False)
            demand += [Demand(p.name, material, total * s, rate * s) for p, s in parts]
    inherited = [
        replace(rule, demand=point.name)
        for point in new
        for rule in site.route_rules
        if old and rule.demand == min(old, key=partial(_distance, point)).name
    ]
    return replace(
        site,
        demand_points=(*(p for p in site.demand_points if p.name not in gone), *new),
        demand=tuple(demand),
        route_rules=(*(rule for rule in site.route_rules if rule.demand not in gone), *inherited),
    )


def unused_names(stem: str, taken: Iterable[str]) -> Iterator[str]:
    """The stem numbered from 1. A workbook reads names whatever their case, so case is no help."""
    folded = {name.casefold() for name in taken}
    return (name for n in count(1) if (name := f"{stem}{n}").casefold() not in folded)


def _free_ground(site: Site, spacing: float, stand_off: float) -> shapely.Geometry:
    plots = [shape_of(f.outline) for f in site.features if f.kind == BOUNDARY]
    buildings = [shape_of(f.outline) for f in site.features if f.kind == BUILDING]
    if plots:
        region = shapely.union_all(plots).buffer(-BASE_RADIUS + _ROUNDING)
    elif buildings:
        region = shapely.union_all(buildings).envelope.buffer(
            stand_off + spacing / 2, join_style="mitre"
        )
    else:
        remedy = (
            "Add a site boundary or a building to Site features, or import them from a drawing."
        )
        raise InputError(
            [Fault("", "", "The site has no outline to suggest locations in.", remedy)]
        )
    kept = max(stand_off - _ROUNDING, _ROUNDING)
    barred = [
        shape_of(feature.outline).buffer(kept if feature.kind in SOLID else BASE_RADIUS)
        for feature in site.features
        if feature.kind != BOUNDARY
    ]
    barred += [shapely.Point(p.x, p.y).buffer(max(kept, BASE_RADIUS)) for p in site.supply_points]
    return region.difference(shapely.union_all(barred)) if barred else region


def _along_facades(site: Site, spacing: float, stand_off: float) -> Iterator[Point]:
    """The corners of each building's stand-off line, then even steps along each side."""
    buildings = [shape_of(f.outline) for f in site.features if f.kind == BUILDING]
    offset = (
        shapely.union_all(buildings).buffer(max(stand_off, 3 * _ROUNDING), join_style="mitre")
        if buildings
        else shapely.Polygon()
    )
    if offset.length / spacing > _MAX_GRID_POINTS:
        raise _too_fine(spacing, "too many locations")
    for ring in shapely.get_rings(shapely.get_parts(offset)):
        corners = shapely.get_coordinates(ring)
        yield from map(tuple, corners[:-1])
        for start, end in pairwise(corners):
            steps = max(1, round(math.dist(start, end) / spacing))
            yield from map(tuple, np.linspace(start, end, steps + 1)[1:-1])


def _on_grid(ground: shapely.Geometry, spacing: float) -> list[Point]:
    west, south, east, north = ground.bounds
    if ((east - west) / spacing + 1) * ((north - south) / spacing + 1) > _MAX_GRID_POINTS:
        raise _too_fine(spacing, "too many locations")
    xs, ys = (
        np.arange(low + (high - low) % spacing / 2, high + _ROUNDING, spacing)
        for low, high in ((west, east), (south, north))
    )
    return [(x, y) for y in ys for x in xs]


def _is_of_use(site: Site, location: Location) -> bool:
    distances = [math.hypot(p.x - location.x, p.y - location.y) for p in site.demand_points]
    return not site.crane_types or any(
        min(distances, default=0) <= crane_type.jib
        and not any(siting_objections(site, crane_type, location))
        for crane_type in site.type_named.values()
    )


def _building_named(site: Site, name: str) -> Feature:
    if site.programme:
        cause = "A programme already lands its loads all over each building."
        raise InputError([Fault("", "", cause, "For closer points, lower Landing spacing.")])
    buildings = {feature.name: feature for feature in site.features if feature.kind == BUILDING}
    if name not in buildings:
        raise InputError([unknown_name("building", name, buildings)])
    if not shape_of(buildings[name].outline).area:
        cause = f"The outline of {name} encloses no area."
        raise InputError([Fault("Site features", "", cause, "Give it at least three corners.")])
    return buildings[name]


def _storeys(roof: float, points: list[DemandPoint]) -> dict[str, float]:
    """Each point's level. Those within a storey of each other, or of the roof, take the higher."""
    level, levels = max([roof, *(point.z for point in points)]), {}
    for point in sorted(points, key=lambda point: -point.z):
        level = levels[point.name] = point.z if point.z <= level - _STOREY else level
    return levels


def _distance(one: DemandPoint, other: DemandPoint) -> float:
    return math.dist((one.x, one.y, one.z), (other.x, other.y, other.z))


def _needs_of(rows: list[Demand]) -> Amounts:
    """Each material's total, at a daily rate that takes as long as its slowest row did."""
    totals: dict[str, float] = defaultdict(float)
    longest: dict[str, float] = defaultdict(float)
    for row in rows:
        if row.total > 0:
            totals[row.material] += row.total
            longest[row.material] = max(longest[row.material], row.total / row.max_per_day)
    return {material: (total, total / longest[material]) for material, total in totals.items()}


def _checked(site: Site, amounts: Amounts) -> dict[str, tuple[float, float]]:
    faults = []
    for material, (total, rate) in amounts.items():
        if material not in site.material_named:
            faults.append(unknown_name("material", material, site.material_named))
        elif not (0 <= total < math.inf and (total == 0 or 0 < rate < math.inf)):
            cause = f"{material} has a total of {total:g} t and a most per day of {rate:g} t."
            faults.append(Fault("", "", cause, "Both must be more than 0."))
    if faults:
        raise InputError(faults)
    return dict(amounts)


def _patches(shape: shapely.Geometry, spacing: float) -> list[tuple[Point, float]]:
    """A point inside each patch with its share of the area. The grid follows the walls."""
    origin = np.array(shape.bounds[:2])  # survey coordinates would cost the rectangle its precision
    local = shapely.transform(shape, lambda corners: corners - origin)
    corner, first, _, last = shapely.get_coordinates(shapely.oriented_envelope(local))[:4]
    counts = [math.ceil(math.dist(corner, end) / spacing - 1e-6) or 1 for end in (first, last)]
    if counts[0] * counts[1] > MAX_DEMAND_POINTS:
        raise _too_fine(spacing, f"more than {MAX_DEMAND_POINTS} demand points")
    sides = np.array([first - corner, last - corner]) / np.array(counts)[:, None]
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    cells = [shapely.Polygon(corner + (square + cell) @ sides) for cell in np.ndindex(*counts)]
    pieces = [piece for piece in shapely.intersection(cells, local) if piece.area]
    least = _SLIVER * max(piece.area for piece in pieces)
    middles = [_middle(piece) for piece in pieces if piece.area >= least]
    areas = np.zeros(len(middles))
    for piece in pieces:
        areas[shapely.distance(middles, _middle(piece)).argmin()] += piece.area
    spots = (shapely.get_coordinates(middles) + origin).round(2).tolist()
    return sorted(zip(map(tuple, spots), (areas / areas.sum()).tolist(), strict=True))


def _middle(piece: shapely.Geometry) -> shapely.Point:
    return piece.centroid if piece.contains(piece.centroid) else piece.representative_point()


def _check_lengths(spacing: float, stand_off: float = 0.0) -> None:
    if not (0 < spacing < math.inf and 0 <= stand_off < math.inf):
        remedy = "The spacing must be more than 0, and the stand-off at least 0."
        raise InputError([Fault("", "", "These lengths cannot be used.", remedy)])


def _too_fine(spacing: float, outcome: str) -> InputError:
    cause = f"A spacing of {spacing:g} m gives {outcome}."
    return InputError([Fault("", "", cause, "Choose a wider spacing.")])
