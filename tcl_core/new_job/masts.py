"""A short list of the places where a planner would try a mast, each named after its building."""

import math
import re
import textwrap
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, count

import numpy as np
import shapely

from tcl_core.features import SOLID, distance_to, shape_of
from tcl_core.geometry import Floats
from tcl_core.new_job.work import ground_at, stands_on
from tcl_core.rows import BOUNDARY, NO_LOAD, NO_OVERSAIL, Feature, Location, SupplyPoint
from tcl_core.site import Site
from tcl_core.suggest import BASE_RADIUS

STAND_OFF = 4.0  # metres from a facade to the middle of a mast
THROUGH_A_SLAB = 12_000.0  # for the opening, its propping and making good
_YARD_ROOM = 6.0  # the trolley cannot come nearer than a few metres
_STEP = 2.0  # between the spots that are tried
_MOST_SPOTS = 4000  # along the facades, and again on the grid
_BAY = 60.0  # the longest stretch of a building that one crane is expected to serve
_LONG_JIB, _LONGEST_JIB = 65.0, 80.0
_APART = 14.0  # between two choices for the same part of the work
_SAME_PLACE = 7.0
_SHORT_LIST = 14
# Handicaps, in metres of jib.
_IN_A_PODIUM, _IN_A_TOWER, _NEEDS_LUFFING, _OVER_A_ZONE = 6.0, 25.0, 15.0, 100.0
_IN_THE_OPEN = 10.0  # it takes up ground, and has no facade to be tied to
_COMPASS = ("east", "NE", "north", "NW", "west", "SW", "south", "SE")
_LONGEST_STEM = 16  # letters of a building's name, so that the location's fits on a map


def likely_locations(site: Site) -> tuple[Location, ...]:
    """For each bay of each building with work, and for neighbours together, the spots from which
    the shortest jib reaches all of it and a supply point. The job's own locations play no part."""
    worked_on = {row.where for row in site.programme}
    buildings = tuple(f for f in site.features if f.name in worked_on and shape_of(f.outline).area)
    if not (buildings and site.supply_points):
        return ()
    names, found = set[str](), []
    for x, y in _chosen(buildings, site.features, site.supply_points):
        stem = _name_at(x, y, buildings)
        wanted = (stem if n == 1 else f"{stem} {n}" for n in count(1))
        names.add((name := next(n for n in wanted if n.casefold() not in names)).casefold())
        inside = any(not distance_to(building.outline, x, y) for building in buildings)
        level = ground_at(site, x, y)
        found.append(Location(name, x, y, level, THROUGH_A_SLAB * inside, in_building=inside))
    return tuple(found)


def bays_of(building: Feature) -> list[Floats]:
    """The corners of each part of a building, cut square to its walls."""
    origin = np.min(building.outline, axis=0)  # survey coordinates would cost precision
    shape = shapely.transform(shape_of(building.outline), lambda corners: corners - origin)
    corner, first, _, last = shapely.get_coordinates(shapely.oriented_envelope(shape))[:4]
    counts = [min(math.ceil(math.dist(corner, end) / _BAY), 8) for end in (first, last)]
    sides = np.array([first - corner, last - corner]) / np.array(counts)[:, None]
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    cells = [shapely.Polygon(corner + (square + cell) @ sides) for cell in np.ndindex(*counts)]
    parts = shapely.intersection(cells, shape)
    return [shapely.get_coordinates(part.convex_hull) + origin for part in parts if part.area]


@lru_cache(maxsize=16)
def _chosen(
    buildings: tuple[Feature, ...], features: tuple[Feature, ...], yards: tuple[SupplyPoint, ...]
) -> list[tuple[float, float]]:
    spots, handicap = _free_spots(buildings, features, yards)
    if not len(spots):
        return []
    pick_ups = np.array([(p.x, p.y) for p in yards])
    zones = [shape_of(f.outline) for f in features if f.kind in (NO_LOAD, NO_OVERSAIL)]
    barred = shapely.union_all(shapely.buffer(zones, 1.0)) if zones else None
    room = np.full(len(spots), math.inf)
    for zone in (feature for feature in features if feature.kind == NO_OVERSAIL):
        apart = shapely.distance(shape_of(zone.outline), shapely.points(spots)) - zone.stand_off
        room = np.minimum(room, apart)

    def best_for(corners: Floats, longest: float = math.inf) -> Iterator[int]:
        to_work, to_yards = _distances(spots, corners).max(axis=1), _distances(spots, pick_ups)
        to_yard = to_yards.min(axis=1)
        if barred is not None:
            near = np.flatnonzero(np.maximum(to_work, to_yard) <= min(longest, _LONGEST_JIB))
            crossed = _crosses(barred, spots[near], pick_ups, corners)
            to_yard[near] = (to_yards[near, :, None] + _OVER_A_ZONE * crossed).min(1).max(1)
        jib = np.maximum(to_work, to_yard)
        score = jib + 0.1 * (to_work + to_yard) + handicap + _NEEDS_LUFFING * (room < jib + 5)
        score[jib > longest] = math.inf
        while math.isfinite(score[best := int(score.round(6).argmin())]):
            yield best
            score[_distances(spots, spots[[best]])[:, 0] < _APART] = math.inf

    bays = [best_for(bay) for building in buildings for bay in bays_of(building)]
    outlines = [np.array(building.outline) for building in buildings]
    groups = [outlines, *combinations(outlines, 2)] if len(outlines) > 1 else []
    shared = [best_for(np.concatenate(group), _LONG_JIB) for group in groups or [outlines]]
    chosen: list[int] = []
    enough = max(_SHORT_LIST, 2 * len(bays) + 4)
    # Every bay gets two choices, however many that makes: neighbouring masts must keep apart.
    for turn, choices in enumerate((bays, bays, shared, bays, shared, bays)):
        for best in (next(one, None) for one in choices):
            is_new = best is not None and all(
                math.dist(spots[best], spots[other]) >= _SAME_PLACE for other in chosen
            )
            if best is not None and is_new and (turn < 2 or len(chosen) < enough):
                chosen.append(best)
    return [(float(spots[n, 0]), float(spots[n, 1])) for n in chosen]


def _free_spots(
    buildings: tuple[Feature, ...], features: tuple[Feature, ...], yards: tuple[SupplyPoint, ...]
) -> tuple[Floats, Floats]:
    """Along every facade, and on a grid over buildings and yards, each with its handicap."""
    shapes = [shape_of(building.outline) for building in buildings]
    lines = [
        shape.buffer(STAND_OFF, join_style="mitre", mitre_limit=2).boundary for shape in shapes
    ]
    step = max(_STEP, sum(line.length for line in lines) / _MOST_SPOTS)
    parts = [shapely.get_coordinates(shapely.segmentize(line, step)) for line in lines]
    pick_ups = np.array([(p.x, p.y) for p in yards])
    ground = shapely.union_all([*shapes, *shapely.points(pick_ups)]).convex_hull.buffer(STAND_OFF)
    west, south, east, north = ground.bounds
    step = max(2 * _STEP, math.sqrt(ground.envelope.area / _MOST_SPOTS))
    grid = np.mgrid[west:east:step, south:north:step].reshape(2, -1).T
    parts.append(grid[shapely.contains_xy(ground, grid)])
    spots = np.concatenate(parts).round(1)
    points, slack = shapely.points(spots), 0.1
    free = _distances(spots, pick_ups).min(axis=1) >= _YARD_ROOM
    if plots := [shape_of(f.outline) for f in features if f.kind == BOUNDARY]:
        free &= shapely.contains(shapely.union_all(plots).buffer(slack - BASE_RADIUS), points)
    handicap = _IN_THE_OPEN * (shapely.distance(shapely.union_all(shapes), points) > 2 * STAND_OFF)
    for feature in (feature for feature in features if feature.kind != BOUNDARY):
        shape = shape_of(feature.outline)
        if feature in buildings:
            free &= shapely.distance(shape.boundary, points) >= STAND_OFF - slack
            is_podium = any(stands_on(other, feature) for other in buildings)
            inside = shapely.contains(shape, points) * (_IN_A_PODIUM if is_podium else _IN_A_TOWER)
            handicap = np.maximum(handicap, inside)
        else:
            kept = STAND_OFF if feature.kind in SOLID else BASE_RADIUS
            free &= shapely.distance(shape, points) >= kept - slack
    return spots[free], handicap[free]


def _crosses(zones: shapely.Geometry, masts: Floats, starts: Floats, ends: Floats) -> Floats:
    """By mast, start and end: whether a load's widest swing passes over a zone. Only a guide."""
    centre = (masts @ (1, 1j))[:, None, None, None]
    start = (starts @ (1, 1j))[:, None, None] - centre
    end = (ends[:: math.ceil(len(ends) / 8)] @ (1, 1j))[:, None] - centre
    angles = np.angle(start) + np.angle(end * start.conj()) * np.linspace(0, 1, 9)
    swing = centre + np.maximum(abs(start), abs(end)) * np.exp(1j * angles)
    return np.asarray(shapely.contains_xy(zones, swing.real, swing.imag).any(axis=3), float)


def _distances(spots: Floats, others: Floats) -> Floats:
    return np.linalg.norm(spots[:, None] - others, axis=2)


def _name_at(x: float, y: float, buildings: tuple[Feature, ...]) -> str:
    spot = shapely.Point(x, y)
    nearest = min(buildings, key=lambda f: round(shape_of(f.outline).boundary.distance(spot), 1))
    stems = [_shortened(building.name) for building in buildings]
    stem = _shortened(nearest.name)
    stem = stem if stems.count(stem) == 1 else nearest.name
    if shape_of(nearest.outline).contains(spot):
        return f"{stem} inside"
    west, south, east, north = shape_of(nearest.outline).bounds
    across, up = (x - west) / (east - west) - 0.5, (y - south) / (north - south) - 0.5
    return f"{stem} {_COMPASS[round(math.atan2(up, across) * 4 / math.pi)]}"


def _shortened(name: str) -> str:
    """Tower A, for Tower A (private residential)."""
    if len(name) <= _LONGEST_STEM:
        return name
    head = re.split(r"[(,:;]| [-–] ", name)[0]
    stem = textwrap.shorten(head, _LONGEST_STEM, placeholder="")
    if len(head) > _LONGEST_STEM:  # the cut may leave an "and" or an "of the" dangling
        stem = re.sub(r"( (and|of|the|for|at|to|und|de|et|&|\+|/))+$", "", stem)
    return stem or name
