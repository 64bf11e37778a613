"""A linear program kept inside HiGHS, to be solved thousands of times with small changes.

PuLP would rebuild the model for each solve, which takes many times longer than the solve itself.
"""

import math
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from tcl_core.geometry import Floats, Indices

Basis = highspy.HighsBasis
_OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,  # Devex: it costs nothing to start from a new basis
}


class Solution(NamedTuple):
    objective: float
    values: Floats
    basis: Basis


class Unsolved(Exception):
    """The solver stopped, for time or numerical trouble, without proving anything."""


class Paused(Exception):
    """The work allowed for one solve is spent. Start from `basis` to go on."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis


class WarmProgram:
    """Between solves, rows may be added, and `costs` and all limits may change."""

    def __init__(self, constant: float, costs: Floats) -> None:
        self.costs = costs
        self.lower = np.zeros(len(costs))
        self.upper = np.full(len(costs), np.inf)
        self.row_count = 0
        self._work = 0.0
        self._new_rows: list[tuple[ArrayLike, ...]] = []
        self._sent_costs = np.zeros(len(costs))
        self._sent_limits = np.array([self.lower, self.upper])
        self._last_basis: Basis | None = None
        self._highs: Any = highspy.Highs()  # its type stubs lack some of its methods
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._highs.addVars(len(costs), self.lower, self.upper)
        self._highs.changeObjectiveOffset(constant)

    def add_row(self, columns: Indices, weights: Floats | float, low: float, high: float) -> int:
        factors = weights if isinstance(weights, np.ndarray) else np.full(len(columns), weights)
        self._new_rows.append(([len(columns)], columns, factors, [low], [high]))
        self.row_count += 1
        return self.row_count - 1

    def add_rows(
        self, rows: Indices, columns: Indices, weights: ArrayLike, low: Floats, high: ArrayLike
    ) -> None:
        """A row for each of `low`. Each entry names its row, counted from 0, and its column."""
        order, counts = np.argsort(rows, kind="stable"), np.bincount(rows, minlength=len(low))
        factors = np.full(len(columns), weights, float)[order]
        self._new_rows.append((counts, columns[order], factors, low, np.full(len(low), high)))
        self.row_count += len(low)

    def add_to_constant(self, amount: float) -> None:
        self._highs.changeObjectiveOffset(self._highs.getObjectiveOffset()[1] + amount)

    def set_columns(self, columns: Indices | int, low: ArrayLike, high: ArrayLike) -> None:
        self.lower[columns], self.upper[columns] = low, high

    def set_rows(self, rows: Indices, low: Floats, high: Floats) -> None:
        self._send_rows()
        self._highs.changeRowsBounds(len(rows), rows.astype(np.int32), low, high)

    def solve(
        self, seconds: float, start: Basis | None = None, cutoff: float = math.inf
    ) -> Solution | None:
        """None if it is infeasible or above `cutoff`. Raises `Unsolved` if there is no answer."""
        highs, ended = self._highs, highspy.HighsModelStatus
        self._send_rows()
        self._send_columns()
        if start is not None and start is not self._last_basis:
            self._start_from(start)
        self._last_basis = None
        highs.setOptionValue("objective_bound", cutoff)
        for _ in range(2):
            # HiGHS counts its time limit over all the runs of one instance.
            highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 0.0))
            highs.run()
            pivots = highs.getInfoValue("simplex_iteration_count")[1]
            self._work += 0.5 + len(self.costs) / 2000 + max(pivots, 0) * self._pivot_work
            status = highs.getModelStatus()
            highs.setOptionValue("solver", "simplex")
            if status == ended.kOptimal:
                values, self._last_basis = highs.getSolution().col_value, highs.getBasis()
                return Solution(highs.getObjectiveValue(), np.array(values), self._last_basis)
            if status in (ended.kInfeasible, ended.kObjectiveBound):
                return None
            if status == ended.kIterationLimit:
                raise Paused(highs.getBasis())
            if status == ended.kTimeLimit:
                break
            highs.clearSolver()  # a cold start usually cures numerical trouble
        raise Unsolved(str(status))

    def use_interior_point_once(self) -> None:
        """For a large program with no useful basis, it is much the quicker method."""
        self._highs.setOptionValue(
            "simplex_dual_edge_weight_strategy", -1
        )  # for the long solves after
        self._highs.setOptionValue("solver", "ipm")

    def limit_work(self, work: float) -> None:
        """From now on, a solve that takes more raises `Paused`."""
        self._highs.setOptionValue(
            "simplex_iteration_limit", max(int(work / self._pivot_work), 200)
        )

    def work_done(self) -> float:
        """Since the last call. A repeatable stand-in for time: a unit is about two milliseconds."""
        work, self._work = self._work, 0.0
        return work

    @property
    def _pivot_work(self) -> float:
        return (3 * self.row_count + len(self.costs)) / 60_000

    def reduced_costs(self) -> Floats:
        """Of the latest solve."""
        return np.array(self._highs.getSolution().col_dual)

    def _send_rows(self) -> None:
        if self._new_rows:
            counts, columns, weights, low, high = map(
                np.concatenate, zip(*self._new_rows, strict=True)
            )
            starts = (counts.cumsum() - counts).astype(np.int32)
            self._highs.addRows(
                len(low), low, high, len(weights), starts, columns.astype(np.int32), weights
            )
            self._new_rows = []

    def _send_columns(self) -> None:
        changed = np.flatnonzero(self.costs != self._sent_costs).astype(np.int32)
        if len(changed):
            self._highs.changeColsCost(len(changed), changed, self.costs[changed])
            self._sent_costs = self.costs.copy()
        limits = np.array([self.lower, self.upper])
        changed = np.flatnonzero((limits != self._sent_limits).any(axis=0)).astype(np.int32)
        if len(changed):
            self._highs.changeColsBounds(
                len(changed), changed, self.lower[changed], self.upper[changed]
            )
            self._sent_limits = limits

    def _start_from(self, basis: Basis) -> None:
        if self._highs.setBasis(basis) != highspy.HighsStatus.kOk:  # rows have been added since
            known = basis.row_status
            basis.row_status = known + [highspy.HighsBasisStatus.kBasic] * (
                self.row_count - len(known)
            )
            self._highs.setBasis(basis)
