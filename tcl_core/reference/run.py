"""Solves the reference model through PuLP's own `solve`, and claims only what was proven."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import pulp

from tcl_core.auditing import objective_of
from tcl_core.plan import Plan
from tcl_core.reference import reference_model
from tcl_core.result import Status
from tcl_core.site import Site
from tcl_core.solver.machinery import pulp_solvers
from tcl_core.solver.machinery.backend import HIGHS, interface_of
from tcl_core.solver.machinery.standings import Found
from tcl_core.solver.outcome import Abandoned, Options, Outcome, Search

_LONGEST_RUN = 1e6  # seconds; solvers take no infinite limit


@dataclass(frozen=True)
class ReferenceRun:
    """The solver's own account. `bound` is None if there is no plan to bound, or none is known."""

    status: Status
    objective: float | None = None
    bound: float | None = None
    plan: Plan | None = None
    seconds: float = 0.0


def solve_reference(
    site: Site,
    gap: float = 0.001,
    time_limit: float = 600.0,
    solver: str = HIGHS,
    stopped: Callable[[], bool] = lambda: False,
) -> ReferenceRun:
    """Solve `site`, which has its scenario applied. The time limit covers the building too."""
    began = time.monotonic()

    def checkpoint() -> None:
        if stopped() or time.monotonic() - began > time_limit:
            raise Abandoned

    try:
        model = reference_model(site, checkpoint)
    except Abandoned:
        return ReferenceRun("no_plan", seconds=time.monotonic() - began)
    left = min(max(time_limit - (time.monotonic() - began), 0.0), _LONGEST_RUN)
    if solver == HIGHS:
        status, bound = _by_highs(model.problem, gap, left, stopped)
    else:
        status, bound = _by_another(model.problem, gap, left, solver)
    seconds = time.monotonic() - began
    if status in ("infeasible", "no_plan"):
        return ReferenceRun(status, bound=bound, seconds=seconds)
    return ReferenceRun(status, _objective(model.problem), bound, model.plan(), seconds)


def reference_outcome(site: Site, options: Options) -> Outcome:
    """As the search would answer: the audit, not the solver, prices the plan."""
    search = Search(site, options)
    left = options.deadline - time.monotonic()
    run = solve_reference(site, options.gap / 2, left, options.solver, search.stopped)
    if run.plan:
        search.record(Found(objective_of(site, run.plan), run.plan))
    return search.outcome(math.inf if run.status == "infeasible" else run.bound or 0.0)


def _by_highs(
    problem: pulp.LpProblem, gap: float, seconds: float, stopped: Callable[[], bool]
) -> tuple[Status, float | None]:
    def interrupt(_kind: Any, _message: Any, _progress: Any, reply: Any, _own: Any) -> None:
        reply.user_interrupt = stopped()

    listen = {
        "callbackTuple": (interrupt, None),
        "callbacksToActivate": [highspy.cb.HighsCallbackType.kCallbackMipInterrupt],
    }
    problem.solve(pulp.HiGHS(msg=False, gapRel=gap, timeLimit=seconds, threads=1, **listen))
    # PuLP says "Optimal" at a time limit, so HiGHS itself is asked how the run ended.
    ended, info = problem.solverModel.getModelStatus(), problem.solverModel.getInfo()
    if ended.name in ("kInfeasible", "kUnboundedOrInfeasible"):
        return "infeasible", None
    bound = info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else None
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return "no_plan", bound
    return "optimal" if ended.name == "kOptimal" else "feasible", bound


def _by_another(
    problem: pulp.LpProblem, gap: float, seconds: float, solver: str
) -> tuple[Status, float | None]:
    """PuLP gives no bound, so only a run that finishes in good time proves anything."""
    began = time.monotonic()
    pulp_solvers.solve(problem, interface_of(solver) or solver, seconds, gap)
    in_time = time.monotonic() - began < 0.9 * seconds
    if problem.sol_status == pulp.LpSolutionOptimal and in_time:
        return "optimal", _objective(problem) * (1 - gap)
    if problem.sol_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
        return "feasible", None
    return (
        "infeasible" if problem.status == pulp.LpStatusInfeasible and in_time else "no_plan",
        None,
    )


def _objective(problem: pulp.LpProblem) -> float:
    return sum(price * (variable.value() or 0) for variable, price in problem.objective.items())
