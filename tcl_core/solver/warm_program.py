"""A linear program kept inside HiGHS, to be solved thousands of times with small changes.

PuLP would rebuild the model for each solve, which takes ten times longer than the solve itself.
"""

import highspy
import numpy as np
from numpy.typing import ArrayLike

from tcl_core.geometry import Floats, Indices

Basis = highspy.HighsBasis


class Unsolved(Exception):
    """The solver stopped, for time or numerical trouble, without proving anything."""


class WarmProgram:
    """Add all rows first. `costs` and the columns' limits may change between solves."""

    def __init__(self, constant: float, costs: Floats) -> None:
        self.constant = constant
        self.costs = costs
        self.lower = np.zeros(len(costs))
        self.upper = np.full(len(costs), np.inf)
        self._rows: list[tuple[Indices, Floats, float, float]] = []
        self._all_columns = np.arange(len(costs), dtype=np.int32)
        self._highs: highspy.Highs | None = None

    def add_row(self, columns: Indices, weights: Floats | float, low: float, high: float) -> int:
        factors = weights if isinstance(weights, np.ndarray) else np.full(len(columns), weights)
        self._rows.append((columns, factors, low, high))
        return len(self._rows) - 1

    def set_columns(self, columns: Indices | int, low: ArrayLike, high: ArrayLike) -> None:
        self.lower[columns], self.upper[columns] = low, high

    def solve(
        self, rows: Indices, low: Floats, high: Floats, seconds: float, start: Basis | None
    ) -> tuple[float, Floats, Basis] | None:
        """Objective, values and basis, with new limits on `rows`; None if it is infeasible."""
        highs = self._highs = self._highs or self._load()
        count = len(self.costs)
        highs.changeColsCost(count, self._all_columns, self.costs)
        highs.changeColsBounds(count, self._all_columns, self.lower, self.upper)
        highs.changeRowsBounds(len(rows), rows.astype(np.int32), low, high)
        if start is not None:
            highs.setBasis(start)
        for _ in range(2):
            # HiGHS counts its time limit over all the runs of one instance.
            highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 0.0))
            highs.run()
            status = highs.getModelStatus()
            if status == highspy.HighsModelStatus.kOptimal:
                values = np.array(highs.getSolution().col_value)
                return highs.getObjectiveValue(), values, highs.getBasis()
            if status == highspy.HighsModelStatus.kInfeasible:
                return None
            if status == highspy.HighsModelStatus.kTimeLimit:
                break
            highs.clearSolver()  # a cold start usually cures numerical trouble
        raise Unsolved(str(status))

    def _load(self) -> highspy.Highs:
        highs = highspy.Highs()
        for option, value in {"output_flag": False, "threads": 1, "presolve": "off"}.items():
            highs.setOptionValue(option, value)
        highs.addVars(len(self.costs), self.lower, self.upper)
        highs.changeObjectiveOffset(self.constant)
        columns, weights, low, high = zip(*self._rows, strict=True)
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
        indices, values = np.concatenate(columns).astype(np.int32), np.concatenate(weights)
        highs.addRows(len(low), np.array(low), np.array(high), len(values), starts[:-1], indices, values)
        return highs
