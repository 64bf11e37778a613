"""Which of the site's features the loads pass over, and the luffing jibs that carry them."""

import numpy as np
import shapely

from tcl_core.features import SOLID, distance_to, shape_of
from tcl_core.geometry import (
    TOLERANCE,
    Floats,
    Indices,
    Sweep,
    distance_to_sweep,
    radius,
    sweep_between,
    within,
)
from tcl_core.inputs import Outline
from tcl_core.rows import NO_LOAD, NO_OVERSAIL, Feature, Location

IN_A_LOADS_WAY = (*SOLID, NO_LOAD)
_AT_THE_EDGE = 0.001  # metres
_ARC_STEPS = 48  # the drawn path is at most 3 cm wider than the true one at a radius of 50 m


def load_paths(mast: Floats, supply: Floats, demand: Floats) -> np.ndarray:
    """Everywhere that a load may pass: the ring between its two radii, over the jib's sweep."""
    sweep = sweep_between(supply - mast, demand - mast)
    spread = sweep.angle + 2 * TOLERANCE  # keeps an area when the jib does not turn
    angles = (sweep.start - TOLERANCE)[:, None] + spread[:, None] * np.linspace(
        0, 1, _ARC_STEPS + 1
    )
    directions = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    # Chords cut inside an arc, so the outer ones are pushed out until they only touch it.
    outer = sweep.outer / np.cos(spread / _ARC_STEPS / 2) + TOLERANCE
    inner = (sweep.inner - TOLERANCE).clip(min=TOLERANCE / 2)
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
        self._swept: dict[tuple[float, float, float, Outline, float], tuple[Indices, Indices]] = {}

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

    def under_luffing_jib(
        self, features: tuple[Feature, ...], location: Location, reach: float, clearance: float
    ) -> tuple[Indices, Indices]:
        """By start and end: the tallest solid, and a no-oversail zone, that it comes too near."""
        tallest, zone = np.full((2, len(self._starts), len(self._ends)), -1, dtype=np.intp)
        relevant = [index for index, f in enumerate(features) if f.kind in (*SOLID, NO_OVERSAIL)]
        for index in sorted(relevant, key=lambda index: features[index].height):
            feature = features[index]
            solid = feature.kind in SOLID
            table, margin = (tallest, clearance) if solid else (zone, feature.stand_off)
            key = (location.x, location.y, reach, feature.outline, margin)
            if key not in self._swept:
                self._swept[key] = self._sweeps_near(*key)
            table[self._swept[key]] = index
        return tallest, zone

    def _sweeps_near(
        self, x: float, y: float, reach: float, outline: Outline, margin: float
    ) -> tuple[Indices, Indices]:
        starts, ends = self._starts - (x, y), self._ends - (x, y)
        outer = np.maximum.outer(radius(starts), radius(ends))
        far_enough = within(distance_to(outline, x, y) - outer, margin)
        start, end = np.nonzero(far_enough & (outer <= reach + TOLERANCE))
        shape = shapely.transform(shape_of(outline), lambda corners: corners - (x, y))
        near = within(_distance_to_shape(sweep_between(starts[start], ends[end]), shape), margin)
        return start[near], end[near]


def _distance_to_shape(sweeps: Sweep, shape: shapely.Geometry) -> Floats:
    """Exact. The least is at the jib's first or last position, at a corner, or square to a side."""
    corners = shapely.get_coordinates(shape)
    sides = shapely.linestrings(np.stack([corners, np.roll(corners, 1, axis=0)], axis=1))
    feet = shapely.get_coordinates(shapely.shortest_line(sides, shapely.Point(0, 0)))[::2]
    spots = np.concatenate([corners, feet[shapely.dwithin(shapely.points(feet), shape, TOLERANCE)]])
    distance = distance_to_sweep(sweeps, sweeps.outer, spots).min(axis=-1)
    for bearing in (sweeps.start, sweeps.start + sweeps.angle):
        tips = np.column_stack([np.cos(bearing), np.sin(bearing)]) * sweeps.outer[:, None]
        jibs = shapely.linestrings(np.stack([np.zeros_like(tips), tips], axis=1))
        distance = np.minimum(distance, shapely.distance(jibs, shape))
    return distance
