"""The relaxation behind the search for slots: a facility location problem.

It knows reach, hook heights, hire and each crane's workload, and supply points by their tolls,
but nothing of masts or penalties.
"""

import math
from collections.abc import Iterator

import numpy as np

from tcl_core.geometry import TOLERANCE, Indices
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.layouts.store_tolls import StoreTolls
from tcl_core.solver.lifts.hauls import members, rounding_cuts
from tcl_core.solver.machinery.warm_program import WarmProgram
from tcl_core.solver.slots import Slot


class SitingProgram(WarmProgram):
    """Columns: whether each slot has a crane, its late days, the late days, trips, taller types."""

    def __init__(self, screen: Screen, cranes: int, days: tuple[float, float]) -> None:
        self.screen, choices = screen, screen.choices
        slots = len(screen.place)
        self.slot, self.need = np.nonzero(screen.serves)
        self.late = 2 * slots
        self.trips = self.late + 1 + np.arange(len(self.slot))
        self.most_trips = screen.trips[self.slot, self.need]
        # Each trip needs its slot's crane, or a column that stands for a taller type of it.
        self.needs_column = self.slot.copy()
        steps: list[tuple[int, float]] = []
        for slot, cells in members(self.slot):
            column = slot
            for positions, extra_cost in self._taller_types(choices.slots[slot], self.need[cells]):
                if extra_cost > 0:
                    steps.append((column, extra_cost))
                    column = self.trips[-1] + len(steps)
                self.needs_column[cells[positions]] = column
        super().__init__(
            constant=screen.least_setup + (days[0] - choices.min_days) * choices.delay_rate,
            costs=np.concatenate(
                [
                    screen.fixed_cost + days[0] * screen.day_rate,
                    screen.day_rate,
                    [choices.delay_rate],
                    screen.price[self.slot, self.need],
                    [cost for _, cost in steps],
                ]
            ),
        )
        for number, (shorter, _) in enumerate(steps, 1):
            self._no_more_than(self.trips[-1] + number, shorter)
        self._count_cranes(cranes)
        self._meet_demand()
        self._finish_in_time(cranes, days)
        self.tight = False

    def tighten(self, tolls: StoreTolls) -> None:
        """Add trips <= most trips x crane, and pay the tolls in place of the least set-up cost.

        The rows are many, but most of the bound is theirs.
        """
        rows = np.arange(len(self.trips))
        self.add_rows(
            np.tile(rows, 2),
            np.append(self.trips, self.needs_column),
            np.append(np.ones(len(rows)), -self.most_trips),
            np.full(len(rows), -math.inf),
            0,
        )
        self.costs[self.trips] = tolls.trip_prices()
        self.add_to_constant(tolls.stores()[0] - self.screen.least_setup)
        self.tight = True
        self.use_interior_point_once()

    def _taller_types(self, slot: Slot, needs: Indices) -> Iterator[tuple[Indices, float]]:
        """The needs by the height they take, each with what that height adds to the one before."""
        choices = self.screen.choices
        level = np.full(len(choices.needs), np.inf)
        np.minimum.at(level, slot.routes.need, slot.routes.level)
        hooks = [option.hook + TOLERANCE for option in slot.options]
        paid = (
            self.screen.fixed_cost[slot.index] + choices.min_days * self.screen.day_rate[slot.index]
        )
        for lowest, positions in members(np.searchsorted(hooks, level[needs])):
            cost = min(map(choices.standing_cost, slot.options[lowest:]))
            yield positions, cost - paid
            paid = max(paid, cost)

    def _count_cranes(self, cranes: int) -> None:
        """(23), (24): so many in all, at most one a location, and one at each fixed location."""
        self.add_row(np.arange(len(self.screen.place)), 1.0, cranes, cranes)
        for place, slots in members(self.screen.place):
            self.add_row(slots, 1.0, place in self.screen.choices.fixed_places, 1)

    def _meet_demand(self) -> None:
        """(14), (25): some crane reaches each need, and the trips can carry it."""
        reached_by = set()
        for need, cells in members(self.need):
            reached_by.add(tuple(self.needs_column[cells].tolist()))
            loads = self.screen.load[self.slot[cells], need]
            for weights, count in rounding_cuts(self.screen.choices.tonnes[need], loads):
                self.add_row(self.trips[cells], weights, count, math.inf)
        for columns in sorted(reached_by):
            self.add_row(np.array(columns), 1.0, 1, math.inf)

    def _finish_in_time(self, cranes: int, days: tuple[float, float]) -> None:
        """(15), (41) to (43). A slot's late days stand for: it has a crane x the late days."""
        screen, slots, spare = self.screen, len(self.screen.place), days[1] - days[0]
        self.set_columns(self.late, 0, spare)
        weights = np.append(np.ones(slots), -cranes)
        self.add_row(np.arange(slots, self.late + 1), weights, 0, 0)
        for slot, cells in members(self.slot):
            self._no_more_than(slots + slot, self.late)
            self._no_more_than(slots + slot, slot, spare)
            day = screen.working_minutes[slot] / screen.choices.min_days
            weights = np.append(screen.minutes[slot, self.need[cells]], [-day * days[0], -day])
            self.add_row(np.append(self.trips[cells], [slot, slots + slot]), weights, -math.inf, 0)

    def _no_more_than(self, column: int, other: int, factor: float = 1.0) -> None:
        self.add_row(np.array([column, other]), np.array([1.0, -factor]), -math.inf, 0)
