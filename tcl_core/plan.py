"""A plan: which cranes stand where, and what each lifts in a day. Plain data, easy to write."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple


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
    trips: float  # whole, unless trips are averaged
    tonnes: float


@dataclass(frozen=True)
class OtherMeans:
    """One day's tonnes of a material that get to a demand point without a tower crane."""

    demand: str
    material: str
    tonnes: float


@dataclass(frozen=True)
class Plan:
    """The open supply points, and what they hold, follow from the lifts.

    The plan of a programme has a plan for each phase: make it with `Plan.of_phases`.
    """

    cranes: tuple[Crane, ...]
    lifts: tuple[Lift, ...]
    other_means: tuple[OtherMeans, ...] = ()
    phases: tuple["Plan", ...] = ()

    @classmethod
    def of_phases(cls, phases: Iterable["Plan"]) -> "Plan":
        """It has no lifts of its own, and its `cranes` has one entry for each stay."""
        phases = tuple(phases)
        return cls(tuple(stay.crane for stay in stays_in(phases)), (), phases=phases)

    @property
    def days(self) -> tuple["Plan", ...]:
        """The typical day of each phase."""
        return self.phases or (self,)

    @property
    def most_cranes(self) -> int:
        """At one time."""
        return max(len(day.cranes) for day in self.days)


class Stay(NamedTuple):
    """One type at one location, over consecutive phases."""

    crane: Crane
    phases: range


def stays_in(days: Sequence[Plan]) -> list[Stay]:
    """In the order in which they begin."""
    stays = []
    for first, day in enumerate(days):
        for crane in day.cranes:
            if not first or crane not in days[first - 1].cranes:
                gone = (n for n in range(first, len(days)) if crane not in days[n].cranes)
                stays.append(Stay(crane, range(first, next(gone, len(days)))))
    return stays
