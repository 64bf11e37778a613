"""A compact linear relaxation of a layout's lifts, quick to solve again after each decision.

It has no row for a single haul. Instead a trip is a mix of three columns: full, light (the least
that a trip carries when a need takes no more trips than it must) and empty. That describes the
same loads as the formulation's tonnes <= load x trips, with all its rounding cuts.
"""

import math
import time
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import Floats, Indices
from tcl_core.solver.choices import trips_needed
from tcl_core.solver.lifts.hauls import Decisions, Hauls, members, rounding_cuts
from tcl_core.solver.machinery.warm_program import Basis, WarmProgram

_BROKEN = 0.05  # a row that is broken by less is not worth adding
MARGIN = 0.03  # of a point's storage: whole trips seldom fill it
_MARGIN_PRICE = 0.3  # in trips, at their share of the hire


class Relaxed(NamedTuple):
    bound: float
    trips: Floats  # by haul
    opened: Floats  # by supply point
    days: float
    basis: Basis


class Relaxation:
    """A bound on every plan of the layout that keeps the given decisions.

    With `even_loads`, each haul has one column, whose trips share the whole need evenly. That is
    several times quicker and nearly as close, but only a guide, and no bound. With
    `free_stores`, supply points cost nothing to open, and only their storage is limited.
    With both, the last of each point's storage has a price, which the bound includes.
    """

    def __init__(self, hauls: Hauls, even_loads: bool = False, free_stores: bool = False) -> None:
        self.hauls, self.choices, routes = hauls, hauls.choices, hauls.routes
        choices, candidates = self.choices, hauls.layout.candidates
        self._rounded = choices.rounded & (not even_loads)

        best_load = np.where(choices.rounded, hauls.best_load, choices.tonnes)
        self.fewest_trips = trips_needed(choices.tonnes, best_load)
        self.light = np.minimum(choices.tonnes - (self.fewest_trips - 1) * best_load, best_load)
        self.haul, need = np.arange(len(hauls)), choices.tonnes[routes.need]  # of each trip column
        self.tonnes: Floats = need / trips_needed(need, routes.load)
        if choices.whole_trips and not even_loads:
            lighter = self.haul[self.light[routes.need] < routes.load * (1 - 1e-9)]
            self.tonnes = np.concatenate([routes.load, self.light[routes.need[lighter]], 0 * need])
            self.haul = np.concatenate([self.haul, lighter, self.haul])

        (points, materials), limit = choices.room.shape, choices.settings.max_materials_per_point
        self._most_held = limit if limit and limit < materials and not free_stores else None
        self._free_stores = free_stores
        stores = points * materials if self._most_held else 0
        self.open_columns = len(self.haul) + np.arange(points)
        self._hold_columns = len(self.haul) + points + np.arange(stores)
        self.days_column = len(self.haul) + points + stores
        self.other_needs = np.flatnonzero(~choices.needs_a_crane)  # a column each, after the days
        day_rate = choices.delay_rate + sum(candidate.day_rate for candidate in candidates)
        self._margin = MARGIN * (free_stores and even_loads and choices.whole_trips)
        trip = hauls.layout.standing_cost / max(float(self.fewest_trips.sum()), 1)
        self._storage_price = _MARGIN_PRICE * trip / MARGIN if self._margin else 0.0
        self.program = WarmProgram(
            constant=sum(candidate.fixed_cost for candidate in candidates)
            - choices.delay_rate * choices.min_days
            - self._storage_price * (1 - MARGIN) * points,
            costs=np.concatenate(
                [
                    hauls.price[self.haul],
                    choices.setup_cost * (not free_stores) + self._storage_price,
                    np.zeros(stores),
                    [day_rate],
                    choices.other_cost[self.other_needs],
                ]
            ),
        )
        self._meet_demand()
        self._open_supply_points()
        self._finish_in_time()
        tallies = hauls.tallies[: len(candidates) if even_loads else None, self.haul]
        self._tally_rows = np.array(
            [self.program.add_row(np.flatnonzero(t), t[t > 0], 0, math.inf) for t in tallies],
            np.intp,
        )
        self._flow = (routes.supply * len(choices.needs) + routes.need)[self.haul]
        most = np.minimum(need, choices.room[routes.supply, routes.material])
        self._share = self.tonnes / most[self.haul]  # of the most that its flow can be

    def solve(
        self,
        decisions: Decisions,
        seconds: float,
        start: Relaxed | None = None,
        cutoff: float = math.inf,
        enough: float = math.inf,
    ) -> Relaxed | None:
        """None if no plan keeps the decisions. Raises `Unsolved` if the solver gives no answer.

        Nor is anything returned above `cutoff`. No pains are taken to raise a bound above `enough`.
        """
        program, trip_columns, tallies = self.program, len(self.haul), len(self._tally_rows)
        program.costs[:trip_columns] = self.hauls.prices(decisions.paid)[self.haul]
        program.upper[:trip_columns] = np.where(decisions.banned, 0, np.inf)[self.haul]
        opened = 1 - self._margin if self._free_stores else decisions.opened
        program.set_columns(self.open_columns, opened, 1)
        if self._most_held:
            program.set_columns(self._hold_columns, decisions.held.ravel(), 1)
        program.set_columns(self.days_column, *decisions.days)
        program.set_rows(self._tally_rows, decisions.fewest[:tallies], decisions.most[:tallies])
        deadline = time.monotonic() + seconds
        solution = program.solve(seconds, start.basis if start else None, cutoff)
        while solution and solution.objective < enough and self._link_flows(solution.values):
            solution = program.solve(deadline - time.monotonic(), None, cutoff)
        if solution is None:
            return None
        bound, values, basis = solution
        trips = np.bincount(self.haul, values[:trip_columns], len(self.hauls)).astype(float)
        return Relaxed(bound, trips, values[self.open_columns], values[self.days_column], basis)

    def margins_used(self, relaxed: Relaxed) -> float:
        """What their price adds to the bound."""
        return self._storage_price * float((relaxed.opened - 1 + self._margin).sum())

    def reduced_costs(self) -> tuple[Floats, Floats]:
        """Of the latest solution: of a trip on each haul, and of each need by other means."""
        reduced, other = self.program.reduced_costs(), np.full(len(self.choices.needs), np.inf)
        other[self.other_needs] = reduced[self.days_column + 1 :]
        return reduced[: len(self.hauls)], other

    def _link_flows(self, values: Floats) -> bool:
        """(20): the share of a need that comes from a point <= the point holds its material.

        These rows are many, so only those are added that `values` break to some purpose.
        """
        if self._free_stores:
            return False
        choices, (points, materials) = self.choices, self.choices.room.shape
        needs, opened = len(choices.needs), values[self.open_columns]
        shares = np.bincount(self._flow, values[: len(self._flow)] * self._share, points * needs)
        shares = shares.reshape(points, needs)
        too_many = shares.any(axis=1).sum() > (choices.settings.max_supply_points or points)
        matters = (choices.setup_cost > 0) | too_many
        gates = np.broadcast_to(self.open_columns[:, None], shares.shape)
        if self._most_held:
            gates = self._hold_columns.reshape(points, materials)[:, choices.need_material]
        broken = np.nonzero(shares > values[gates] + _BROKEN)
        if not len(broken[0]):
            return False
        held = np.zeros((points, materials))
        flows = np.nonzero(shares)
        np.maximum.at(held, (flows[0], choices.need_material[flows[1]]), shares[flows])
        wanted = np.maximum(held.max(axis=1), held.sum(axis=1) / (self._most_held or materials))
        short = wanted > np.where(matters, opened, 1) + _BROKEN
        flows = (broken[0] * needs + broken[1])[short[broken[0]]]
        row_of = np.full(points * needs, -1)
        row_of[flows] = rows = np.arange(len(flows))
        columns = np.flatnonzero((row_of[self._flow] >= 0) & (self._share > 0))
        self.program.add_rows(
            np.append(row_of[self._flow[columns]], rows),
            np.append(columns, gates.ravel()[flows]),
            np.append(self._share[columns], -np.ones(len(rows))),
            np.full(len(rows), -math.inf),
            0,
        )
        return len(rows) > 0

    def _meet_demand(self) -> None:
        choices, routes, add_row = self.choices, self.hauls.routes, self.program.add_row
        served, others = routes.need[self.haul], np.arange(len(self.other_needs))
        self.program.add_rows(
            np.append(served, self.other_needs),
            np.append(np.arange(len(served)), self.days_column + 1 + others),
            np.append(self.tonnes / choices.tonnes[served], np.ones(len(others))),
            np.ones(len(choices.needs)),
            1,
        )
        for need, columns in members(served) if self._rounded.any() else ():
            if not self._rounded[need]:
                continue
            if self.fewest_trips[need] > 1:
                counts = np.minimum(self.tonnes[columns] / self.light[need], 1)
                add_row(columns, counts, self.fewest_trips[need], math.inf)
            loads = routes.load[self.haul[columns]]
            for weights, count in rounding_cuts(choices.tonnes[need], loads):
                if count > self.fewest_trips[need]:
                    add_row(columns, weights, count, math.inf)

    def _open_supply_points(self) -> None:
        choices, routes, settings = self.choices, self.hauls.routes, self.choices.settings
        points = list(members(routes.supply[self.haul]))
        limit = settings.max_supply_points or len(points)
        if limit < len(points) and not self._free_stores:
            self.program.add_row(self.open_columns, 1.0, -math.inf, limit)
        for material in np.flatnonzero(choices.fewest_stores > 1) if self._most_held else ():
            holds = self._hold_columns[material :: len(choices.volume)][[s for s, _ in points]]
            self.program.add_row(holds, 1.0, choices.fewest_stores[material], math.inf)
        for supply, columns in points:
            is_open = self.open_columns[supply]
            if settings.storage_capacity:
                room = choices.room[supply, routes.material[self.haul[columns]]]
                self._within(columns, self.tonnes[columns] / room, is_open)
            if self._most_held:
                holds = self._hold_columns.reshape(choices.room.shape)[supply]
                self._within(holds, np.full(len(holds), 1 / self._most_held), is_open)
                for hold in holds if self._most_held > 1 else ():
                    self._within(hold[None], np.ones(1), is_open)

    def _within(self, columns: Indices, weights: Floats, gate: int) -> None:
        self.program.add_row(np.append(columns, gate), np.append(weights, -1), -math.inf, 0)

    def _finish_in_time(self) -> None:
        minutes = self.hauls.routes.minutes[self.haul]
        for crane, columns in members(self.hauls.crane[self.haul]):
            allowed = self.hauls.layout.candidates[crane].working_minutes / self.choices.min_days
            weights = np.append(minutes[columns], -allowed)
            self.program.add_row(np.append(columns, self.days_column), weights, -math.inf, 0)
