"""Lists every set of slots of one size, and hands them on in the order of their bounds."""

import math
from collections.abc import Callable

import numpy as np

from tcl_core.geometry import Floats, Indices
from tcl_core.solver.layout import Layout
from tcl_core.solver.layouts.heights import HeightChoice
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.machinery.tasks import Context, Step, Task

_COUNTLESS = 1e30
_CELLS_AT_ONCE = 60_000  # sets x cranes x needs: small enough to stay in the processor's cache


def numbers_of_sets(screen: Screen) -> Floats:
    """By size: how many sets of slots there are, at distinct places and with the fixed ones."""
    ways = np.zeros(screen.choices.most_cranes + 1)
    ways[0] = 1
    for place, slots in enumerate(np.bincount(screen.place).tolist()):
        may_skip = place not in screen.choices.fixed_places
        ways = np.minimum(may_skip * ways + slots * np.append(0, ways[:-1]), _COUNTLESS)
    return ways


def slot_sets(screen: Screen, cranes: int) -> Indices:
    """(23), (24): those sets, as an array of set x crane."""
    fixed = np.isin(screen.place, screen.choices.fixed_places)
    sets = np.zeros((1, 0), np.intp)
    free = np.flatnonzero(~fixed)
    places = screen.place[free]
    spare = cranes - len(screen.choices.fixed_places)
    later_places = len(np.unique(places)) - 1 - np.unique(places, return_inverse=True)[1]
    first = np.zeros(1, np.intp)  # for each set, the first free slot that may follow it
    for chosen in range(spare):
        # Slots too late to leave room for the rest are not taken.
        end = np.count_nonzero(later_places >= spare - chosen - 1)
        choices = (end - first).clip(min=0)
        parent = np.repeat(np.arange(len(sets)), choices)
        added = np.arange(len(parent)) - np.repeat(choices.cumsum() - choices - first, choices)
        sets = np.column_stack([sets[parent], free[added]])
        first = np.searchsorted(places, places[added], side="right")
    for place in screen.choices.fixed_places:
        here = np.flatnonzero(screen.place == place)
        sets = np.column_stack([np.repeat(sets, len(here), axis=0), np.tile(here, len(sets))])
    return np.sort(sets, axis=1)


class CraneCount(Task):
    """All layouts with one number of cranes."""

    def __init__(self, screen: Screen, cranes: int) -> None:
        self.screen, self.cranes = screen, cranes
        self.bound = screen.count_bound(cranes)

    def run(self, context: Context) -> Step:
        sets = slot_sets(self.screen, self.cranes)
        work = 1 + len(sets) // 3000
        sets = sets[self.screen.covering(sets)]
        return Step(
            _sorted_into(Longlist, self.screen, sets, self.screen.hire_bounds(sets)), work=work
        )


class _List(Task):
    """Slot sets in the order of their bounds."""

    def __init__(self, screen: Screen, sets: Indices, bounds: Floats) -> None:
        self.screen, self.sets, self.bounds = screen, sets, bounds
        self.bound = float(bounds[0])

    def _after(self, taken: int) -> list[Task]:
        if taken >= len(self.sets):
            return []
        return [type(self)(self.screen, self.sets[taken:], self.bounds[taken:])]


class Longlist(_List):
    """Bounded by hire alone. Each run bounds the next batch by workload."""

    def run(self, context: Context) -> Step:
        size = max(1, _CELLS_AT_ONCE // (self.sets.shape[1] * len(self.screen.choices.needs)))
        batch = self.sets[:size]
        bounds = np.maximum(self.bounds[:size], self.screen.workload_bounds(batch))
        return Step(
            [*_sorted_into(Shortlist, self.screen, batch, bounds), *self._after(size)],
            work=1 + 30 * len(batch) / size,
        )


class Shortlist(_List):
    """Bounded by workload. Each run hands on the best set."""

    def run(self, context: Context) -> Step:
        layout = Layout.of_slots(self.screen.choices, tuple(self.sets[0].tolist()))
        return Step([HeightChoice(layout, self.bound), *self._after(1)], work=0)


def _sorted_into(
    kind: Callable[[Screen, Indices, Floats], Task], screen: Screen, sets: Indices, bounds: Floats
) -> list[Task]:
    order = np.argsort(bounds, kind="stable")[: np.count_nonzero(bounds < math.inf)]
    return [kind(screen, sets[order], bounds[order])] if len(order) else []
