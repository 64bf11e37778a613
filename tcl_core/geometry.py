"""Plane geometry of a slewing jib. Points are arrays whose last axis is (x, y) from the mast."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tcl_core.inputs import Outline

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

# Lengths closer than this are equal: survey coordinates in the millions carry rounding errors.
TOLERANCE = 1e-6
# Solvers meet their constraints to about a millionth, so to the audit and the solver alike, trips,
# workdays and shares of storage this close are equal.
SLACK = 1e-5


class Sweep(NamedTuple):
    """The arc that a jib covers: counter-clockwise from `start`, through `angle` radians.

    However the operator mixes the motions, the load stays between `inner` and `outer`.
    """

    start: Floats
    angle: Floats
    inner: Floats
    outer: Floats

    def opposite(self) -> "Sweep":
        """The arc that the counter-jib covers meanwhile."""
        return self._replace(start=self.start + np.pi)


def radius(points: Floats) -> Floats:
    return np.hypot(points[..., 0], points[..., 1])


def sweep_between(supply: Floats, demand: Floats) -> Sweep:
    """(7), (8): the shorter arc; at exactly 180 degrees, counter-clockwise from the supply."""
    cross = supply[..., 0] * demand[..., 1] - supply[..., 1] * demand[..., 0]
    dot = (supply * demand).sum(axis=-1)
    radii = radius(supply), radius(demand)
    inner, outer = np.minimum(*radii), np.maximum(*radii)
    collinear = np.abs(cross) <= TOLERANCE * outer
    # To land beside its own mast, the jib need not turn.
    turn = np.arctan2(np.where(collinear, 0.0, cross), dot) * (radii[1] > TOLERANCE)
    start = np.arctan2(supply[..., 1], supply[..., 0]) + np.minimum(turn, 0.0)
    return Sweep(start, np.abs(turn), inner, outer)


def distance_to_sweep(
    sweep: Sweep, length: Floats | float, points: Floats, inner: Floats | float = 0.0
) -> Floats:
    """Distance from each of `points` (a new last axis) to each sector, from `inner` to `length`."""
    reach = radius(points)
    bearing = np.arctan2(points[..., 1], points[..., 0])
    past_start = (bearing - sweep.start[..., None]) % (2 * np.pi)
    outside = np.minimum(past_start - sweep.angle[..., None], 2 * np.pi - past_start).clip(min=0)
    along, across = reach * np.cos(outside), reach * np.sin(outside)
    nearest = along.clip(np.asarray(inner)[..., None], np.asarray(length)[..., None])
    return np.hypot(along - nearest, across)


def within(distance: Floats | float, clearance: float) -> Flags:
    """Whether it touches, or is less than `clearance` away."""
    return np.asarray((distance <= TOLERANCE) | (distance < clearance - TOLERANCE))


def rectangle(west: float, south: float, east: float, north: float) -> Outline:
    return ((west, south), (east, south), (east, north), (west, north))
