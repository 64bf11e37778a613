"""A layout: slots, each with the types still open to it, and what follows from their heights."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from tcl_core.geometry import TOLERANCE, Flags
from tcl_core.plan import Crane
from tcl_core.solver.choices import Choices
from tcl_core.solver.slots import Option, Slot


@dataclass(frozen=True)
class Candidate:
    """A crane whose type may be undecided. It then has the best figure of each type left."""

    slot: Slot
    options: tuple[Option, ...]

    @property
    def fixed_cost(self) -> float:
        return min(option.fixed_cost for option in self.options)

    @property
    def day_rate(self) -> float:
        return min(option.day_rate for option in self.options)

    @property
    def operating_cost(self) -> float:
        return min(option.type.operating_cost for option in self.options)

    @property
    def working_minutes(self) -> float:
        return max(option.working_minutes for option in self.options)

    def is_below(self, other: "Candidate") -> bool:
        """Whether this crane is the lower one, whichever types are picked."""
        return self.options[-1].top < other.options[0].top - TOLERANCE

    def may_lift_over(self, other: "Candidate") -> bool:
        return self.options[-1].hook >= other.options[0].highest - TOLERANCE


@dataclass(frozen=True)
class Layout:
    """With one type left for each candidate it is decided; until then it relaxes all below it."""

    choices: Choices
    candidates: tuple[Candidate, ...]

    @classmethod
    def of_slots(cls, choices: Choices, slots: tuple[int, ...]) -> "Layout":
        chosen = [choices.slots[index] for index in slots]
        return cls(choices, tuple(Candidate(slot, slot.options) for slot in chosen))

    @classmethod
    def of_cranes(cls, choices: Choices, cranes: Iterable[Crane]) -> "Layout | None":
        """The decided layout of these cranes, if the site offers every one of them."""
        wanted = {(crane.location, crane.type) for crane in cranes}
        candidates = tuple(
            Candidate(slot, (option,))
            for slot in choices.slots
            for option in slot.options
            if (slot.location.name, option.type.name) in wanted
        )
        return cls(choices, candidates) if len(candidates) == len(wanted) else None

    @property
    def slots(self) -> tuple[int, ...]:
        return tuple(candidate.slot.index for candidate in self.candidates)

    @property
    def family(self) -> frozenset[tuple[str, str]]:
        return frozenset(
            (candidate.slot.location.name, candidate.slot.shape.model)
            for candidate in self.candidates
        )

    @property
    def decided(self) -> bool:
        return all(len(candidate.options) == 1 for candidate in self.candidates)

    @property
    def cranes(self) -> tuple[Crane, ...]:
        return tuple(
            Crane(candidate.slot.location.name, candidate.options[0].type.name)
            for candidate in self.candidates
        )

    @property
    def standing_cost(self) -> float:
        return sum(
            candidate.fixed_cost + self.choices.min_days * candidate.day_rate
            for candidate in self.candidates
        )

    @cached_property
    def stacked(self) -> list[tuple[int, int]]:
        """The (lower, higher) pairs of candidates whose order is settled."""
        pairs = permutations(range(len(self.candidates)), 2)
        return [
            (low, high)
            for low, high in pairs
            if self.candidates[low].is_below(self.candidates[high])
        ]

    def usable_routes(self) -> list[Flags]:
        """(34), (35): each candidate's routes, less those above its hook or shut by a mast."""
        choices, candidates = self.choices, self.candidates
        clearance, places = choices.settings.mast_clearance, [c.slot.place for c in candidates]
        shut = np.asarray(~choices.room.any(axis=1) | choices.supply_under[places].any(axis=0))
        crowded = np.asarray(choices.demand_under[places].any(axis=0))
        usable = [
            choices.reaches(one.slot, one.options[-1])
            & ~(shut[one.slot.routes.supply] | crowded[one.slot.routes.demand])
            for one in candidates
        ]
        if not choices.settings.safety_rules:
            return usable
        for low, high in self.stacked:
            usable[low] &= ~candidates[low].slot.blocked_by(candidates[high].slot, clearance)
        for (own, one), (_, other) in permutations(enumerate(candidates), 2) if clearance else ():
            if not one.may_lift_over(other):
                usable[own] &= ~one.slot.loads_passing(other.slot, clearance)
        return usable
