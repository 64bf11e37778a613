"""A compact linear relaxation of a layout's lifts, quick to solve again after each decision.

It has no row for a single haul. Instead a trip is a mix of three columns: full, light (the least
that a trip carries when a need takes no more trips than it must) and empty. That describes the
same loads as the formulation's tonnes <= load x trips, with all its rounding cuts.
"""

import math
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import Floats, Indices
from tcl_core.solver.warm_program import Basis, WarmProgram
from tcl_core.solver.hauls import Decisions, Hauls, members, rounding_cuts, trips_needed


class Relaxed(NamedTuple):
    bound: float
    trips: Floats  # by haul
    opened: Floats  # by supply point
    basis: Basis


class Relaxation:
    """A bound on every plan of the layout that keeps the given decisions."""

    def __init__(self, hauls: Hauls) -> None:
        self.hauls, self.choices, routes = hauls, hauls.choices, hauls.routes
        choices, rigs = self.choices, hauls.layout.rigs

        best_load = np.zeros(len(choices.needs))
        np.maximum.at(best_load, routes.need, routes.load)
        self.fewest_trips = trips_needed(choices.tonnes, best_load)
        self.light = choices.tonnes - (self.fewest_trips - 1) * best_load
        self.light = np.minimum(self.light, best_load)
        every = np.arange(len(hauls))
        lighter = every[self.light[routes.need] < routes.load - 1e-9]
        self.haul = np.concatenate([every, lighter, every])  # of each trip column
        self.tonnes = np.concatenate([routes.load, self.light[routes.need[lighter]], 0.0 * every])

        self.open_columns = len(self.haul) + np.arange(len(choices.setup_cost))
        self.days_column = len(self.haul) + len(choices.setup_cost)
        day_rate = choices.delay_rate + sum(rig.day_rate for rig in rigs)
        self.program = WarmProgram(
            constant=sum(rig.fixed_cost for rig in rigs) - choices.delay_rate * choices.min_days,
            costs=np.concatenate([hauls.price[self.haul], choices.setup_cost, [day_rate]]),
        )
        self._meet_demand()
        self._open_supply_points()
        self._finish_in_time()
        contacts = hauls.contacts
        self._counting_rows = np.array(
            [
                self.program.add_row(np.flatnonzero(counted[self.haul]), 1.0, 0, math.inf)
                for counted in (*hauls.tallies, *contacts.working, *contacts.sweeping)
            ]
        )

    def solve(self, decisions: Decisions, seconds: float, start: Basis | None = None) -> Relaxed | None:
        """None if no plan keeps the decisions. Raises `Unsolved` if the solver gives no answer."""
        choices, program, trip_columns = self.choices, self.program, len(self.haul)
        program.costs[:trip_columns] = self.hauls.prices(decisions.paid)[self.haul]
        program.upper[:trip_columns] = np.where(decisions.banned[self.haul], 0, np.inf)
        program.set_columns(self.open_columns, decisions.opened, 1)
        program.set_columns(self.days_column, choices.min_days, choices.max_days)
        # A conflict that is paid for has a trip on each side.
        fewest = np.concatenate([decisions.fewest, decisions.paid, decisions.paid])
        most = np.concatenate([decisions.most, np.full(2 * len(decisions.paid), np.inf)])
        solution = program.solve(self._counting_rows, fewest, most, seconds, start)
        if solution is None:
            return None
        bound, values, basis = solution
        trips = np.bincount(self.haul, values[:trip_columns], len(self.hauls)).astype(float)
        return Relaxed(bound, trips, values[self.open_columns], basis)

    def _meet_demand(self) -> None:
        routes, add_row = self.hauls.routes, self.program.add_row
        for need, columns in members(routes.need[self.haul]):
            tonnes, carried = self.choices.tonnes[need], self.tonnes[columns]
            add_row(columns, carried, tonnes, tonnes)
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
            # A row for each need is tight but slow: worth it only where opening is a real choice.
            if choices.setup_cost[supply] > 0 or 2 * limit <= len(points):
                for need, positions in members(routes.need[hauls]):
                    self._within_open(supply, columns[positions], choices.tonnes[need])

    def _within_open(self, supply: int, columns: Indices, most_tonnes: Floats | float) -> None:
        shares = np.append(self.tonnes[columns] / most_tonnes, -1)
        self.program.add_row(np.append(columns, self.open_columns[supply]), shares, -math.inf, 0)

    def _finish_in_time(self) -> None:
        minutes = self.hauls.routes.minutes[self.haul]
        for crane, columns in members(self.hauls.crane[self.haul]):
            allowed = self.hauls.layout.rigs[crane].working_minutes / self.choices.min_days
            weights = np.append(minutes[columns], -allowed)
            self.program.add_row(np.append(columns, self.days_column), weights, -math.inf, 0)
