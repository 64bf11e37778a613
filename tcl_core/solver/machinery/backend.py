"""Runs a PuLP problem and reports only what was proven. The quirks of HiGHS are kept here."""

import math
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

import highspy
import numpy as np
import pulp

from tcl_core.faults import Fault, InputError
from tcl_core.solver.machinery import pulp_solvers

HIGHS = "HiGHS"
# PuLP's interfaces to each of the other solvers, the preferred one first.
_INTERFACES = {
    "CBC": ("COIN_CMD", "PULP_CBC_CMD"),
    "Gurobi": ("GUROBI", "GUROBI_CMD"),
    "CPLEX": ("CPLEX_PY", "CPLEX_CMD"),
}

# The models are small and many: restarts, strong branching and symmetry cost more than they save.
_TUNING = {"mip_allow_restart": False, "mip_pscost_minreliable": 0, "mip_detect_symmetry": False}
_NODES_PER_SECOND = 100  # other solvers cannot be interrupted, so their node limit is put in time

Variable: TypeAlias = pulp.LpVariable
LinearSum = Iterable[tuple[Variable, float]]
Assignment = Mapping[str, float]


class Problem:
    """A PuLP mixed-integer problem. Variables are numbered, never named after users' names."""

    def __init__(self, part_of: "Problem | None" = None) -> None:
        """A part adds its variables and rows to those of the whole."""
        self.pulp: pulp.LpProblem = part_of.pulp if part_of else pulp.LpProblem("cranes")
        self.variables: list[Variable] = part_of.variables if part_of else []
        self.rows: list[pulp.LpConstraint] = part_of.rows if part_of else []
        self.costs: dict[Variable, float] = part_of.costs if part_of else {}
        self.constant = 0.0
        self.contradictory = False

    def variable(
        self, name: str, high: float, *, low: float = 0, cost: float = 0, whole: bool = False
    ) -> Variable:
        category = pulp.LpInteger if whole else pulp.LpContinuous
        variable = self.pulp.add_variable(f"{name}_{len(self.variables)}", low, high, category)
        self.variables.append(variable)
        self.costs[variable] = cost
        return variable

    def binary(self, name: str, cost: float = 0) -> Variable:
        return self.variable(name, 1, cost=cost, whole=True)

    def at_most(self, terms: LinearSum, limit: float) -> None:
        self._add(terms, pulp.LpConstraintLE, limit)

    def at_least(self, terms: LinearSum, limit: float) -> None:
        self._add(terms, pulp.LpConstraintGE, limit)

    def exactly(self, terms: LinearSum, amount: float) -> None:
        self._add(terms, pulp.LpConstraintEQ, amount)

    def _add(self, terms: LinearSum, sense: int, limit: float) -> None:
        row = pulp.LpConstraint(pulp.LpAffineExpression(terms), sense, rhs=float(limit))
        if len(row):
            self.rows.append(row)
        else:
            self.contradictory |= not row.valid()


@dataclass(frozen=True, kw_only=True)
class Request:
    """How to solve a problem. Every limit but `seconds` and `stopped` gives repeatable results."""

    solver: str = HIGHS
    gap: float = 0.0
    cutoff: float = math.inf  # solutions this dear are of no interest
    nodes: int | None = None
    seconds: float = math.inf
    stopped: Callable[[], bool] = lambda: False
    on_solution: Callable[[Assignment], None] | None = None


@dataclass(frozen=True)
class SolverRun:
    """`bound` is valid however the run ended; it is infinite if there is no solution at all."""

    bound: float
    finished: bool
    objective: float = math.inf
    values: Assignment | None = None
    pivots: int = 0


def available_solvers() -> list[str]:
    """The solvers that can be used on this machine."""
    return [HIGHS, *(name for name in _INTERFACES if interface_of(name))]


def solver_named(name: str) -> str:
    """The proper spelling of an installed solver. Raises `InputError` for any other."""
    known = {solver.casefold(): solver for solver in (HIGHS, *_INTERFACES)}
    solver = known.get(name.strip().casefold())
    if solver == HIGHS or (solver and interface_of(solver)):
        return solver
    cause = f"{solver} is not installed here." if solver else f"There is no solver {name}."
    raise InputError([Fault("", "", cause, f"Choose from: {', '.join(available_solvers())}.")])


def run(problem: Problem, request: Request) -> SolverRun:
    if problem.contradictory:
        return SolverRun(math.inf, finished=True)
    if request.seconds <= 0 or request.stopped():
        return SolverRun(-math.inf, finished=False)
    return (_run_highs if request.solver == HIGHS else _run_other)(problem, request)


def _run_highs(problem: Problem, request: Request) -> SolverRun:
    """PuLP's own HiGHS interface drops the constant, and hides how a run ended."""
    highs = highspy.Highs()
    options = {
        "output_flag": False,
        "threads": 1,
        "mip_rel_gap": request.gap,
        "time_limit": float(request.seconds),
        "objective_bound": request.cutoff,
        "mip_max_nodes": min(request.nodes or highspy.kHighsIInf, highspy.kHighsIInf),
        **_TUNING,
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(_as_matrix(problem))
    names = [variable.name for variable in problem.variables]
    _follow(highs, names, request)
    highs.run()

    status, info, ended = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
    pivots = max(info.simplex_iteration_count, 0)
    if status in (ended.kInfeasible, ended.kUnboundedOrInfeasible, ended.kObjectiveBound):
        return SolverRun(request.cutoff, finished=True, pivots=pivots)
    finished = status == ended.kOptimal
    trusted = finished or status in (ended.kTimeLimit, ended.kInterrupt, ended.kSolutionLimit)
    # What was cut off is only known to cost at least the cutoff.
    bound = min(info.mip_dual_bound, request.cutoff) if trusted else -math.inf
    if all(variable.cat == pulp.LpContinuous for variable in problem.variables):
        bound = min(info.objective_function_value, request.cutoff) if finished else -math.inf
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return SolverRun(bound, finished, pivots=pivots)
    values = dict(zip(names, highs.getSolution().col_value, strict=True))
    return SolverRun(bound, finished, info.objective_function_value, values, pivots)


def _as_matrix(problem: Problem) -> highspy.HighsLp:
    variables, rows = problem.variables, problem.rows
    column = {variable.name: index for index, variable in enumerate(variables)}
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(variables), len(rows)
    model.offset_ = problem.constant
    model.col_cost_ = np.array(list(problem.costs.values()), float)
    model.col_lower_ = np.array([variable.lowBound for variable in variables], float)
    model.col_upper_ = np.array([variable.upBound for variable in variables], float)
    model.row_lower_ = [
        -math.inf if row.sense == pulp.LpConstraintLE else -row.constant for row in rows
    ]
    model.row_upper_ = [
        math.inf if row.sense == pulp.LpConstraintGE else -row.constant for row in rows
    ]
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = np.cumsum([0, *map(len, rows)]).tolist()
    model.a_matrix_.index_ = [column[variable.name] for row in rows for variable in row.keys()]  # noqa: SIM118
    model.a_matrix_.value_ = [value for row in rows for value in row.values()]
    kinds = {
        pulp.LpInteger: highspy.HighsVarType.kInteger,
        pulp.LpContinuous: highspy.HighsVarType.kContinuous,
    }
    model.integrality_ = [kinds[variable.cat] for variable in variables]
    return model


def _follow(highs: highspy.Highs, names: list[str], request: Request) -> None:
    """Hear of each solution of a branch-and-bound run, and let it be stopped."""

    def poll(event: Any) -> None:
        if request.stopped():
            event.interrupt()

    highs.cbMipInterrupt.subscribe(poll)
    if report := request.on_solution:
        highs.cbMipImprovingSolution.subscribe(
            lambda event: report(dict(zip(names, event.data_out.mip_solution, strict=True)))
        )


def _run_other(problem: Problem, request: Request) -> SolverRun:
    """Through PuLP alone, which gives no bound: only a run that finishes proves anything."""
    interface = interface_of(request.solver)
    assert interface, "solver_named refuses a solver that is not installed"
    model = problem.pulp.copy()
    # As a variable, the constant counts in the solver's own gap.
    one = model.add_variable("one", 1, 1)
    objective = pulp.LpAffineExpression([*problem.costs.items(), (one, problem.constant)])
    model.setObjective(objective)
    for row in problem.rows:
        model.addConstraint(row.copy())
    if request.cutoff < math.inf:
        model.addConstraint(objective <= request.cutoff)
    seconds = min(request.seconds, max((request.nodes or math.inf) / _NODES_PER_SECOND, 2), 1e6)
    began = time.monotonic()
    pulp_solvers.solve(model, interface, seconds, request.gap)
    # Some interfaces say "optimal" or "infeasible" when the time ran out.
    in_time = time.monotonic() - began < 0.9 * seconds
    if model.status == pulp.LpStatusInfeasible and in_time:
        return SolverRun(request.cutoff, finished=True)
    if model.sol_status not in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
        return SolverRun(-math.inf, finished=False)
    value = objective.value()
    finished = in_time and model.sol_status == pulp.LpSolutionOptimal
    bound = value - request.gap * abs(value) if finished else -math.inf
    return SolverRun(bound, finished, value, {v.name: v.value() or 0.0 for v in problem.variables})


@cache
def interface_of(name: str) -> str | None:
    return next(filter(pulp_solvers.is_installed, _INTERFACES[name]), None)
