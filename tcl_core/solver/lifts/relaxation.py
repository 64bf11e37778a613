"""A compact linear relaxation of a layout's lifts, quick to solve again after each decision.

It has no row for a single haul. Instead a trip is a mix of three columns: full, light (the least
that a trip carries when a need takes no more trips than it must) and empty. That describes the
same loads as the formulation's tonnes <= load x trips, with all its rounding cuts.
"""

import math
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import Floats, Indices
from tcl_core.solver.choices import trips_needed
from tcl_core.solver.lifts.hauls import Decisions, Hauls, members, rounding_cuts
from tcl_core.solver.machinery.tasks import Context
from tcl_core.solver.machinery.warm_program import Basis, WarmProgram

_CUT_ROUNDS = 8


class Relaxed(NamedTuple):
    bound: float
    trips: Floats  # by haul
    opened: Floats  # by supply point
    days: float
    basis: Basis


class Relaxation:
    """A bound on every plan of the layout that keeps the given decisions."""

    def __init__(self, hauls: Hauls) -> None:
        self.hauls, self.choices, routes = hauls, hauls.choices, hauls.routes
        choices, candidates = self.choices, hauls.layout.candidates

        best_load = np.where(choices.rounded, hauls.best_load, choices.tonnes)
        self.fewest_trips = trips_needed(choices.tonnes, best_load)
        self.light = choices.tonnes - (self.fewest_trips - 1) * best_load
        self.light = np.minimum(self.light, best_load)
        every = np.arange(len(hauls))
        lighter = every[self.light[routes.need] < routes.load * (1 - 1e-9)]
        empty = every if choices.whole_trips else every[:0]
        self.haul = np.concatenate([every, lighter, empty])  # of each trip column
        self.tonnes: Floats = np.concatenate(
            [routes.load, self.light[routes.need[lighter]], 0.0 * empty]
        )

        self.open_columns = len(self.haul) + np.arange(len(choices.setup_cost))
        self.days_column = len(self.haul) + len(choices.setup_cost)
        self.other_needs = np.flatnonzero(~choices.needs_a_crane)  # a column each, after the days
        day_rate = choices.delay_rate + sum(candidate.day_rate for candidate in candidates)
        self.program = WarmProgram(
            constant=sum(candidate.fixed_cost for candidate in candidates)
            - choices.delay_rate * choices.min_days,
            costs=np.concatenate(
                [
                    hauls.price[self.haul],
                    choices.setup_cost,
                    [day_rate],
                    choices.other_cost[self.other_needs],
                ]
            ),
        )
        self._meet_demand()
        self._open_supply_points()
        self._finish_in_time()
        self._tally_rows = np.array(
            [
                self.program.add_row(np.flatnonzero(tally), tally[tally > 0], 0, math.inf)
                for tally in hauls.tallies[:, self.haul]
            ],
            np.intp,
        )

    def solve(
        self,
        decisions: Decisions,
        seconds: float,
        start: Relaxed | None = None,
        surcharge: Floats | float = 0.0,
        cutoff: float = math.inf,
    ) -> Relaxed | None:
        """None if no plan keeps the decisions. Raises `Unsolved` if the solver gives no answer.

        With a `surcharge` on hauls, the result is a guide only, and no bound.
        """
        program, trip_columns = self.program, len(self.haul)
        program.costs[:trip_columns] = (self.hauls.prices(decisions.paid) + surcharge)[self.haul]
        program.upper[:trip_columns] = np.where(decisions.banned, 0, np.inf)[self.haul]
        program.set_columns(self.open_columns, decisions.opened, 1)
        program.set_columns(self.days_column, *decisions.days)
        program.set_rows(self._tally_rows, decisions.fewest, decisions.most)
        solution = program.solve(seconds, start.basis if start else None, cutoff)
        if solution is None:
            return None
        bound, values, basis = solution
        self._values = values
        trips = np.bincount(self.haul, values[:trip_columns], len(self.hauls)).astype(float)
        return Relaxed(bound, trips, values[self.open_columns], values[self.days_column], basis)

    def solve_with_cuts(self, decisions: Decisions, context: Context) -> Relaxed | None:
        """Solve, adding the rows that the solution breaks: few of the many there are."""
        relaxed = self.solve(decisions, context.seconds)
        for _ in range(_CUT_ROUNDS):
            if not relaxed or relaxed.bound >= context.cutoff or context.stopped():
                break
            if not len(self.hauls):
                break
            if not self._cut_on_materials() | self._cut_on_openings():
                break
            relaxed = self.solve(decisions, context.seconds)
        return relaxed

    def savings(self) -> Floats:
        """By haul: what the first trip would save on the latest solution, were it allowed."""
        savings = np.zeros(len(self.hauls))
        np.maximum.at(savings, self.haul, -self.program.reduced_costs()[: len(self.haul)])
        return savings

    def _cut_on_openings(self) -> bool:
        """(19), (39): no need comes from a point by more than the part of it that is open."""
        choices, routes = self.choices, self.hauls.routes
        needs, opened = len(choices.needs), self._values[self.open_columns]
        flow = (routes.supply * needs + routes.need)[self.haul]
        carried = np.bincount(flow, self._values[: len(flow)] * self.tonnes, len(opened) * needs)
        excess = carried.reshape(-1, needs) / choices.tonnes - opened[:, None]
        limit = choices.settings.max_supply_points or math.inf
        matters = (choices.setup_cost > 0) | (
            np.count_nonzero(carried.reshape(-1, needs).any(axis=1)) > limit
        )
        broken = np.argwhere((excess > 0.05) & matters[:, None])
        for supply, need in broken:
            self._within_open(
                supply, np.flatnonzero(flow == supply * needs + need), float(choices.tonnes[need])
            )
        return len(broken) > 0

    def _cut_on_materials(self) -> bool:
        """(21): take one need of each material; a point carries at most Max materials of those."""
        choices, routes = self.choices, self.hauls.routes
        limit, (supplies, materials) = choices.settings.max_materials_per_point, choices.room.shape
        if not limit or limit >= materials:
            return False
        needs = len(choices.needs)
        flow = (routes.supply * needs + routes.need)[self.haul]
        most = np.minimum(choices.tonnes[routes.need], choices.room[routes.supply, routes.material])
        weights = self.tonnes / most[self.haul]
        carried = np.bincount(flow, self._values[: len(flow)] * weights, supplies * needs)
        of_material = choices.need_material == np.arange(materials)[:, None]
        shares = np.where(of_material, carried.reshape(supplies, 1, needs), -1)
        broken = np.flatnonzero(shares.max(axis=2).clip(min=0).sum(axis=1) > limit + 0.05)
        for supply in broken:
            picked = shares[supply].argmax(axis=1)[of_material.any(axis=1)]
            columns = np.flatnonzero(np.isin(flow, supply * needs + picked) & (weights > 0))
            self.program.add_row(columns, weights[columns], -math.inf, limit)
        return len(broken) > 0

    def _meet_demand(self) -> None:
        routes, add_row = self.hauls.routes, self.program.add_row
        serving = dict(members(routes.need[self.haul]))
        for column, need in enumerate(self.other_needs.tolist(), self.days_column + 1):
            columns = serving.pop(need, self.haul[:0])
            shares = self.tonnes[columns] / self.choices.tonnes[need]
            add_row(np.append(columns, column), np.append(shares, 1), 1, 1)
        for need, columns in serving.items():
            if not self.choices.whole_trips:
                add_row(columns, 1.0, 1, 1)
                continue
            tonnes, carried = float(self.choices.tonnes[need]), self.tonnes[columns]
            unit = float(carried.max())
            add_row(columns, carried / unit, tonnes / unit, tonnes / unit)
            if self.fewest_trips[need] > 1:
                counts = np.minimum(carried / self.light[need], 1)
                add_row(columns, counts, self.fewest_trips[need], math.inf)
            for weights, count in rounding_cuts(tonnes, routes.load[self.haul[columns]]):
                if count > self.fewest_trips[need]:
                    add_row(columns, weights, count, math.inf)

    def _open_supply_points(self) -> None:
        choices, routes, settings = self.choices, self.hauls.routes, self.choices.settings
        points = list(members(routes.supply[self.haul]))
        limit = settings.max_supply_points or len(points)
        if limit < len(points):
            self.program.add_row(self.open_columns, 1.0, -math.inf, limit)
        for supply, columns in points:
            hauls = self.haul[columns]
            if settings.storage_capacity:
                self._within_open(supply, columns, choices.room[supply, routes.material[hauls]])

    def _within_open(self, supply: int, columns: Indices, most_tonnes: Floats | float) -> None:
        shares = np.append(self.tonnes[columns] / most_tonnes, -1)
        self.program.add_row(np.append(columns, self.open_columns[supply]), shares, -math.inf, 0)

    def _finish_in_time(self) -> None:
        minutes = self.hauls.routes.minutes[self.haul]
        for crane, columns in members(self.hauls.crane[self.haul]):
            allowed = self.hauls.layout.candidates[crane].working_minutes / self.choices.min_days
            weights = np.append(minutes[columns], -allowed)
            self.program.add_row(np.append(columns, self.days_column), weights, -math.inf, 0)
