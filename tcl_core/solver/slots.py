"""Slots: the cranes at one location that differ only in height and price, and their routes."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tcl_core.envelope import Envelope, load_meets
from tcl_core.geometry import Flags, Floats, Indices, Sweep, sweep_between
from tcl_core.rows import CraneType, Location


class Option(NamedTuple):
    """One crane type at a slot, priced as the optimiser sees it."""

    type: CraneType
    top: float  # the level of the jib
    hook: float
    highest: float  # of all its parts
    fixed_cost: float
    day_rate: float  # hire and wage
    working_minutes: float


class Routes(NamedTuple):
    """One entry for each supply point and need that a crane can join.

    Where trips are averaged, the solver's one "trip" is all the lifts that carry the whole need,
    and any part of it may be made. So both kinds of trip go through the same models.
    """

    supply: Indices
    need: Indices
    demand: Indices
    material: Indices
    load: Floats  # tonnes a trip, and never more than the need
    travel: Floats
    loading: Floats
    unloading: Floats
    level: Floats
    lifts: Floats  # real trips in one of the solver's

    @classmethod
    def joined(cls, tables: list["Routes"]) -> "Routes":
        none = cls(*np.zeros((4, 0), np.intp), *np.zeros((6, 0)))
        return cls(*map(np.concatenate, zip(none, *tables, strict=True)))

    @property
    def minutes(self) -> Floats:
        return self.loading + self.travel + self.unloading

    def where(self, keep: Flags) -> "Routes":
        return Routes(*(column[keep] for column in self))  # type: ignore[arg-type]


@dataclass(eq=False)
class Slot:
    """A location with a family of types, lowest first. `routes` are those of the highest."""

    index: int
    place: int  # the location's position in the site's table
    location: Location
    options: tuple[Option, ...]
    routes: Routes
    supply_xy: Floats  # of all points, seen from this mast
    demand_xy: Floats
    compatible: dict[int, Flags] = field(default_factory=dict)  # a memo, by the other slot
    _blocked: dict[int, Flags] = field(default_factory=dict)
    _passing: dict[int, Flags] = field(default_factory=dict)

    @property
    def shape(self) -> CraneType:
        """Any of the types: they share their frame."""
        return self.options[0].type

    @cached_property
    def envelope(self) -> Envelope:
        """Of the lowest type: seen from above, they are all alike."""
        return Envelope.of(self.shape, self.location)

    @cached_property
    def sweeps(self) -> Sweep:
        return sweep_between(self.supply_xy[self.routes.supply], self.demand_xy[self.routes.demand])

    @cached_property
    def swept_points(self) -> Flags:
        """For each route, the points under its sweep: supply points first, then demand points."""
        points = np.concatenate([self.supply_xy, self.demand_xy])
        return self.envelope.sweeps_over(self.sweeps, points)

    def blocked_by(self, other: "Slot", clearance: float) -> Flags:
        """(34): the routes that a higher mast at `other` would block."""
        if other.place not in self._blocked:
            hits = self.envelope.jib_meets(self.sweeps, self._mast_of(other), clearance)
            self._blocked[other.place] = hits[:, 0]
        return self._blocked[other.place]

    def loads_passing(self, other: "Slot", clearance: float) -> Flags:
        """The routes on which the load must be able to rise over a crane at `other`."""
        if other.place not in self._passing:
            hits = load_meets(self.sweeps, self._mast_of(other), clearance)
            self._passing[other.place] = hits[:, 0]
        return self._passing[other.place]

    def _mast_of(self, other: "Slot") -> Floats:
        here, there = self.location, other.location
        return np.array([[there.x - here.x, there.y - here.y]], float)
