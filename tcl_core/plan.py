"""A plan: which cranes stand where, and what each lifts in a day. Plain data, easy to write."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Crane:
    """A crane type put up at a location."""

    location: str
    type: str


@dataclass(frozen=True)
class Lift:
    """One day's trips and tonnes of a material on one route of the crane at `location`."""

    location: str
    supply: str
    demand: str
    material: str
    trips: int
    tonnes: float


@dataclass(frozen=True)
class Plan:
    """The open supply points, and what they hold, follow from the lifts."""

    cranes: tuple[Crane, ...]
    lifts: tuple[Lift, ...]
