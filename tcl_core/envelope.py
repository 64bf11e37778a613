"""The room that a standing crane takes up. Geometry, clearances, solver and charts all ask here."""

from typing import NamedTuple

import numpy as np

from tcl_core.rows import CraneType, Location


class Envelope(NamedTuple):
    """One type at one location, in metres. Levels are measured like Z."""

    x: float
    y: float
    base: float
    jib_level: float  # decides which of two cranes is the higher
    working_radius: float  # how far out the jib sweeps, on any route
    counter_jib: float

    @classmethod
    def of(cls, kind: CraneType, at: Location) -> "Envelope":
        return cls(at.x, at.y, at.z, at.z + kind.height, kind.jib, kind.counter_jib)

    @property
    def parked_radius(self) -> float:
        """The circle that it covers when it turns with the wind."""
        return np.maximum(self.working_radius, self.counter_jib)

    @property
    def lowest(self) -> float:
        """The lowest of its turning parts. The jib is taken as a flat line."""
        return self.jib_level

    @property
    def highest(self) -> float:
        return self.jib_level

    def hook_level(self, clearance: float) -> float:
        """The highest that a load goes."""
        return self.lowest - clearance
