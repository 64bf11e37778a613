"""The room that a standing crane takes up. Geometry, clearances, solver and charts all ask here."""

import math
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import TOLERANCE, Flags, Floats, Sweep, distance_to_sweep, within
from tcl_core.rows import CraneType, Location


class Envelope(NamedTuple):
    """One type at one location, in metres. Levels are measured like Z.

    Where routes are given, `points` and `masts` are seen from this mast: a new last axis.
    """

    x: float
    y: float
    base: float
    jib_level: float  # or a luffing jib's pivot; it decides which of two cranes is the higher
    working_radius: float  # as far as the jib can reach
    counter_jib: float
    parked_radius: float  # the circle that it covers when it turns with the wind
    lowest: float  # of its turning parts: the raised hook or the counterweight
    highest: float  # the tower head, or the tip of a parked luffing jib
    luffs: bool

    @classmethod
    def of(cls, kind: CraneType, at: Location) -> "Envelope":
        level = at.z + kind.height
        parked = min(kind.parked_radius or kind.jib, kind.jib) if kind.luffs else kind.jib
        return cls(
            *(at.x, at.y, at.z, level, kind.jib, kind.counter_jib),
            parked_radius=max(parked, kind.counter_jib),
            lowest=level - kind.below_jib,
            highest=level + max(kind.above_jib, math.sqrt(kind.jib**2 - parked**2)),
            luffs=kind.luffs,
        )

    def hook_level(self, clearance: float) -> float:
        """The highest that a load goes. A luffing jib is credited nothing above its pivot."""
        return self.lowest - clearance

    def tip_level(self, radius: float) -> float:
        """Of the jib, with the hook at this radius."""
        return self.jib_level + self.luffs * math.sqrt(max(self.working_radius**2 - radius**2, 0))

    def reach_on(self, routes: Sweep) -> Floats:
        """How far out the jib sweeps: a luffing one, only as far as the load goes."""
        return routes.outer if self.luffs else np.full_like(routes.outer, self.working_radius)

    def sweeps_over(self, routes: Sweep, points: Floats) -> Flags:
        """Every tau of the paper: whether the closed sector, to the jib's tip, holds a point."""
        return distance_to_sweep(routes, self.reach_on(routes), points) <= TOLERANCE

    def jib_meets(self, routes: Sweep, masts: Floats, clearance: float) -> Flags:
        """(34): whether the jib or counter-jib touches a mast, or passes within `clearance`."""
        hits = within(distance_to_sweep(routes, self.reach_on(routes), masts), clearance)
        if self.counter_jib > 0:
            hits |= within(distance_to_sweep(routes.opposite(), self.counter_jib, masts), clearance)
        return hits


def load_meets(routes: Sweep, masts: Floats, clearance: float) -> Flags:
    """Whether the load may pass within `clearance` of a mast. At 0, a mast has no width."""
    return distance_to_sweep(routes, routes.outer, masts, routes.inner) < clearance - TOLERANCE
