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


class Sweep(NamedTuple):
    """The arc that a jib covers: counter-clockwise from `start`, through `angle` radians."""

    start: Floats
    angle: Floats

    def opposite(self) -> "Sweep":
        """The arc that the counter-jib covers meanwhile."""
        return Sweep(self.start + np.pi, self.angle)


def radius(points: Floats) -> Floats:
    return np.hypot(points[..., 0], points[..., 1])


def sweep_between(supply: Floats, demand: Floats) -> Sweep:
    """(7), (8): the shorter arc; at exactly 180 degrees, counter-clockwise from the supply."""
    cross = supply[..., 0] * demand[..., 1] - supply[..., 1] * demand[..., 0]
    dot = (supply * demand).sum(axis=-1)
    collinear = np.abs(cross) <= TOLERANCE * np.maximum(radius(supply), radius(demand))
    # To land beside its own mast, the jib need not turn.
    turn = np.arctan2(np.where(collinear, 0.0, cross), dot) * (radius(demand) > TOLERANCE)
    start = np.arctan2(supply[..., 1], supply[..., 0]) + np.minimum(turn, 0.0)
    return Sweep(start, np.abs(turn))


def distance_to_sweep(sweep: Sweep, length: float, points: Floats) -> Floats:
    """Distance from each of `points` (a new last axis) to each sector of radius `length`."""
    reach = radius(points)
    bearing = np.arctan2(points[..., 1], points[..., 0])
    past_start = (bearing - sweep.start[..., None]) % (2 * np.pi)
    outside = np.minimum(past_start - sweep.angle[..., None], 2 * np.pi - past_start).clip(min=0)
    along, across = reach * np.cos(outside), reach * np.sin(outside)
    return np.hypot(along - along.clip(0, length), across)


def sweep_holds(sweep: Sweep, jib: float, points: Floats) -> Flags:
    """Every tau of the paper: whether the closed sector, out to the jib's tip, holds a point."""
    return distance_to_sweep(sweep, jib, points) <= TOLERANCE


def sweep_hits_mast(
    sweep: Sweep, jib: float, counter_jib: float, clearance: float, masts: Floats
) -> Flags:
    """(34): whether the jib or counter-jib touches a mast, or passes within `clearance` of it."""
    distance = distance_to_sweep(sweep, jib, masts)
    if counter_jib > 0:
        distance = np.minimum(distance, distance_to_sweep(sweep.opposite(), counter_jib, masts))
    return (distance <= TOLERANCE) | (distance < clearance - TOLERANCE)


def rectangle(west: float, south: float, east: float, north: float) -> Outline:
    return ((west, south), (east, south), (east, north), (west, north))
