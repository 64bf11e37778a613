"""What the site's features allow: where masts and supply points stand, and where loads travel."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely

from tcl_core.envelope import Envelope
from tcl_core.geometry import TOLERANCE, Floats, Indices, radius, sweep_between
from tcl_core.inputs import Outline
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    NO_LOAD,
    NO_OVERSAIL,
    OBSTACLE,
    CraneType,
    Feature,
    Location,
)

SOLID = (BUILDING, OBSTACLE)
IN_A_LOADS_WAY = (*SOLID, NO_LOAD)
_AT_THE_EDGE = 0.001  # metres
_ARC_STEPS = 48  # the drawn path is at most 3 cm wider than the true one at a radius of 50 m


@lru_cache(maxsize=4096)
def shape_of(outline: Outline) -> shapely.Geometry:
    """An outline as a shape: one corner is a point, two are a line, more enclose an area."""
    if len(outline) < 3:
        return shapely.LineString(outline) if len(outline) == 2 else shapely.Point(outline[0])
    return shapely.make_valid(shapely.Polygon(outline))


@lru_cache(maxsize=65536)
def distance_to(outline: Outline, x: float, y: float) -> float:
    return float(shape_of(outline).distance(shapely.Point(x, y)))


def boundary_left(features: tuple[Feature, ...], x: float, y: float) -> Feature | None:
    """The nearest site boundary, if there are any and the point lies outside them all."""
    boundaries = [feature for feature in features if feature.kind == BOUNDARY]
    if not boundaries:
        return None
    distances = [distance_to(feature.outline, x, y) for feature in boundaries]
    return boundaries[int(np.argmin(distances))] if min(distances) > TOLERANCE else None


def siting_objections(
    features: tuple[Feature, ...], crane_type: CraneType, location: Location
) -> Iterator[tuple[Feature, str]]:
    """Each feature that bars this crane, with the reason as words that follow the crane's name."""
    return Surroundings(features, location).objections(crane_type)


class Surroundings:
    """The features as seen from one location, measured once for all crane types."""

    def __init__(self, features: tuple[Feature, ...], location: Location) -> None:
        self.location = location
        self.boundary = boundary_left(features, location.x, location.y)
        self.near = [
            (feature, distance_to(feature.outline, location.x, location.y))
            for feature in features
            if feature.kind in (*SOLID, NO_OVERSAIL)
        ]

    def objections(self, crane_type: CraneType) -> Iterator[tuple[Feature, str]]:
        if self.boundary:
            yield self.boundary, f"stands outside {self.boundary.name}"
        envelope = Envelope.of(crane_type, self.location)
        reach, top = float(envelope.parked_radius), envelope.lowest
        for feature, distance in self.near:
            touches = distance <= reach + TOLERANCE
            allowed_inside = self.location.in_building and feature.kind == BUILDING
            if feature.kind in SOLID and distance <= TOLERANCE and not allowed_inside:
                yield feature, f"stands inside {feature.name}"
            elif feature.kind in SOLID and touches and top <= feature.height + TOLERANCE:
                heights = f"its jib is at {top:g} m, the top at {feature.height:g} m"
                yield feature, f"does not clear {feature.name}: {heights}"
            elif feature.kind == NO_OVERSAIL and touches:
                yield feature, f"oversails {feature.name}"
            elif feature.kind == NO_OVERSAIL and distance < reach + feature.stand_off - TOLERANCE:
                needed = f"{feature.stand_off:g} m must be kept"
                yield feature, f"comes within {distance - reach:.1f} m of {feature.name}; {needed}"


def load_paths(mast: Floats, supply: Floats, demand: Floats) -> np.ndarray:
    """Everywhere that a load may pass: the ring between its two radii, over the jib's sweep.

    However the operator mixes trolley and slew, the load stays inside this shape.
    """
    supply, demand = supply - mast, demand - mast
    sweep = sweep_between(supply, demand)
    radii = np.stack([radius(supply), radius(demand)])
    spread = sweep.angle + 2 * TOLERANCE  # keeps an area when the jib does not turn
    angles = (sweep.start - TOLERANCE)[:, None] + spread[:, None] * np.linspace(
        0, 1, _ARC_STEPS + 1
    )
    directions = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    # Chords cut inside an arc, so the outer ones are pushed out until they only touch it.
    outer = radii.max(axis=0) / np.cos(spread / _ARC_STEPS / 2) + TOLERANCE
    inner = (radii.min(axis=0) - TOLERANCE).clip(min=TOLERANCE / 2)
    ring = [directions * outer[:, None, None], directions[:, ::-1] * inner[:, None, None]]
    return shapely.polygons(np.concatenate(ring, axis=1) + mast)


class Survey:
    """Which outlines the loads pass over, from any of `starts` to any of `ends`.

    Heights play no part, so one survey serves every phase of a job and every scenario.
    """

    def __init__(
        self,
        starts: Outline,
        ends: Outline,
        outlines: tuple[Outline, ...],
        landed_on: frozenset[Outline],
    ) -> None:
        self.end_index = {spot: index for index, spot in enumerate(ends)}
        self.outline_index = {outline: index for index, outline in enumerate(outlines)}
        self._starts, self._ends = (np.array(xy, float).reshape(-1, 2) for xy in (starts, ends))
        self._shapes = np.array([shape_of(outline) for outline in outlines], object)
        for index in (self.outline_index[outline] for outline in landed_on):
            # A load that comes from outside to the edge of a slab does not pass over the building.
            if (inside := self._shapes[index].buffer(-_AT_THE_EDGE, join_style="mitre")).area:
                self._shapes[index] = inside
        self._passes: dict[tuple[float, float, float], Indices] = {}

    def passes(self, x: float, y: float, reach: float) -> Indices:
        """Start, end and outline of each crossing by a path within `reach` of a mast."""
        if (x, y, reach) not in self._passes:
            mast = np.array([x, y])
            near = (
                radius(spots - mast) <= reach + TOLERANCE for spots in (self._starts, self._ends)
            )
            start, end = np.nonzero(np.outer(*near))
            paths = shapely.STRtree(load_paths(mast, self._starts[start], self._ends[end]))
            outline, path = paths.query(self._shapes, predicate="intersects")
            self._passes[x, y, reach] = np.array([start[path], end[path], outline])
        return self._passes[x, y, reach]

    def crossings(
        self, features: tuple[Feature, ...], location: Location, reach: float
    ) -> tuple[Indices, Indices]:
        """By start and end: the tallest solid, and a no-load zone, under the load (-1: none)."""
        tallest, zone = np.full((2, len(self._starts), len(self._ends)), -1, dtype=np.intp)
        relevant = [index for index, f in enumerate(features) if f.kind in IN_A_LOADS_WAY]
        for index in sorted(relevant, key=lambda index: features[index].height):
            start, end, outline = self.passes(location.x, location.y, reach)
            over = outline == self.outline_index[features[index].outline]
            (zone if features[index].kind == NO_LOAD else tallest)[start[over], end[over]] = index
        return tallest, zone
