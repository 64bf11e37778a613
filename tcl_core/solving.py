"""Solve one scenario, or a set of them side by side."""

import logging
import math
import os
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from tcl_core import diagnosis
from tcl_core.auditing import audit, objective_of
from tcl_core.faults import Fault, InputError
from tcl_core.plan import Plan
from tcl_core.reference.run import reference_outcome
from tcl_core.result import Progress, Reason, Result, RunnerUp
from tcl_core.scenario import Scenario
from tcl_core.site import Site
from tcl_core.solver.machinery.backend import HIGHS, solver_named
from tcl_core.solver.machinery.cache import Cache
from tcl_core.solver.machinery.standings import Found, family_of
from tcl_core.solver.outcome import Options, Outcome
from tcl_core.solver.search import search

SEARCH, MILP = METHODS = ("search", "milp")
DEFAULT_GAP = 0.001
DEFAULT_TIME_LIMIT = 30.0
_LONGEST_EXPLANATION = 15.0  # seconds; an answer in a meeting matters more than the last remedy
_EARLY = 0.02  # seconds; a solver keeps its time limit by a clock of its own

_log = logging.getLogger(__name__)
_proven: Cache[Outcome] = Cache(256)
_explained: Cache[tuple[Reason, ...]] = Cache(64)


def solve(
    site: Site,
    scenario: Scenario | None = None,
    *,
    gap: float = DEFAULT_GAP,
    time_limit: float = DEFAULT_TIME_LIMIT,
    solver: str = HIGHS,
    runners_up: int = 3,
    seeds: Iterable[Plan] = (),
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    method: str = SEARCH,
) -> Result:
    """Find the best plan, proven to within `gap` (a fraction), in at most `time_limit` seconds.

    `seeds` are plans to start from. `on_progress` is told of each better plan and bound, from any
    thread. Setting `stop` returns the best plan so far. The `method` "milp" solves a typical day
    as the paper's single MILP: far slower, and with no seeds or runners-up. Raises `InputError` if
    the scenario does not fit the site, or an option is wrong.
    """
    request = _Request(site, gap, time_limit, solver_named(solver), runners_up, on_progress, method)
    scenario = scenario or Scenario()
    return request.answer(scenario, scenario.apply(site), tuple(seeds), stop, _cores())


def compare(
    site: Site,
    scenarios: Iterable[Scenario],
    *,
    gap: float = DEFAULT_GAP,
    time_limit: float = DEFAULT_TIME_LIMIT,
    solver: str = HIGHS,
    runners_up: int = 3,
    seeds: Iterable[Plan] = (),
    on_progress: Callable[[Progress], None] | None = None,
    on_result: Callable[[Result], None] | None = None,
    stop: threading.Event | Mapping[str, threading.Event] | None = None,
    method: str = SEARCH,
) -> tuple[Result, ...]:
    """Solve the scenarios given, as `solve` would, in parallel. `Scenario()` is the base.

    `time_limit` is for each. `stop` is one event for all, or one for each name. A scenario that
    fails gets a "no_plan" result and does not disturb the others. The first one's plan seeds the
    rest, and in the end each takes any other's plan that suits it better: `on_result` then hears
    of it a second time.
    """
    request = _Request(site, gap, time_limit, solver_named(solver), runners_up, on_progress, method)
    scenarios, seeds = list(scenarios), tuple(seeds)
    report = on_result or (lambda result: None)

    def answer(scenario: Scenario, seeds: tuple[Plan, ...], threads: int) -> Result:
        own_stop = stop.get(scenario.name) if isinstance(stop, Mapping) else stop
        applied = site
        try:
            applied = scenario.apply(site)
            result = request.answer(scenario, applied, seeds, own_stop, threads)
        except Exception as error:
            _log.debug("Solving %s failed", scenario.name, exc_info=True)
            result = Result(
                scenario=scenario, site=applied, status="no_plan", reasons=_failure(error)
            )
        report(result)
        return result

    results = [answer(first, seeds, _cores()) for first in scenarios[:1]]
    seeds += tuple(result.plan for result in results if result.plan)
    with ThreadPoolExecutor(_cores(), "crane-scenario") as pool:
        threads = _cores() if len(scenarios) <= 2 else 1
        results += pool.map(lambda scenario: answer(scenario, seeds, threads), scenarios[1:])

    plans = list(dict.fromkeys(result.plan for result in results if result.plan))
    improved = tuple(_with_best_of(plans, result, gap) for result in results)
    for before, after in zip(results, improved, strict=True):
        if after is not before:
            report(after)
    return improved


def forget_answers() -> None:
    """Empty the caches, so that the next solve searches afresh."""
    _proven.clear()
    _explained.clear()


@dataclass(frozen=True)
class _Request:
    base: Site
    gap: float
    time_limit: float
    solver: str
    runners_up: int
    on_progress: Callable[[Progress], None] | None
    method: str

    def __post_init__(self) -> None:
        checks = [
            (0 <= self.gap <= 1, f"The gap cannot be {self.gap:.4%}.", "Use 0% to 100%."),
            (self.time_limit >= 0, f"The time limit cannot be {self.time_limit}.", "Use seconds."),
            (self.runners_up >= 0, "There cannot be fewer than 0 runners-up.", "Use 0 or more."),
            (self.method in METHODS, f"There is no method {self.method}.", "Use search or milp."),
        ]
        if faults := [Fault("", "", cause, remedy) for ok, cause, remedy in checks if not ok]:
            raise InputError(faults)

    def answer(
        self,
        scenario: Scenario,
        site: Site,
        seeds: tuple[Plan, ...],
        stop: threading.Event | None,
        threads: int,
    ) -> Result:
        """`site` is the base with `scenario` applied."""
        began = time.monotonic()

        def on_change(bound: float, best: Found | None) -> None:
            if self.on_progress:
                self.on_progress(
                    Progress(scenario.name, time.monotonic() - began, bound, *best or ())
                )

        options = Options(
            gap=self.gap,
            deadline=began + self.time_limit,
            solver=self.solver,
            runners_up=self.runners_up,
            threads=threads,
            seeds=seeds if self.method == SEARCH else (),
            stop=stop,
            on_change=on_change,
        )
        outcome = (_outcome if self.method == SEARCH else reference_outcome)(site, options)
        result = Result(scenario=scenario, site=site, status=outcome.status, solver=self.solver)
        if outcome.plan:
            result = _with_plans(result, outcome)
        elif outcome.status == "infeasible":
            result = replace(result, reasons=self._reasons(scenario, options))
        else:
            result = replace(result, bound=outcome.bound, reasons=(_unfinished(options),))
        return replace(result, seconds=time.monotonic() - began)

    def _reasons(self, scenario: Scenario, options: Options) -> tuple[Reason, ...]:
        question = (self.base, repr(scenario))
        if (reasons := _explained.get(question)) is None:
            seconds = min(options.deadline - time.monotonic(), _LONGEST_EXPLANATION)
            reasons = diagnosis.explain(self.base, scenario, max(seconds, 0), options.stop)
            if any(reason.remedy for reason in reasons):
                _explained.put(question, reasons)
        return reasons


def _cores() -> int:
    return min(os.cpu_count() or 1, 4)


def _outcome(site: Site, options: Options) -> Outcome:
    question = (site, options.gap, options.solver, options.runners_up, options.seeds)
    if (outcome := _proven.get(question)) is None:
        impossible = diagnosis.obvious_causes(site)
        outcome = Outcome("infeasible", math.inf) if impossible else search(site, options)
        if outcome.status in ("optimal", "infeasible") and not outcome.interrupted:
            _proven.put(question, outcome)
    return outcome


def _failure(error: Exception) -> tuple[Reason, ...]:
    if isinstance(error, InputError):
        return tuple(Reason(str(fault)) for fault in error.faults)
    return (Reason(f"The solve failed ({type(error).__name__}). The inputs are intact."),)


def _unfinished(options: Options) -> Reason:
    if options.stop and options.stop.is_set():
        ending = "The search was stopped"
    elif time.monotonic() >= options.deadline - _EARLY:
        ending = "The time ran out"
    else:
        return Reason(
            "The search ended with no plan that passes the audit, and no proof that there is none. "
            "More time will not help: look for a figure that is far too large or too small."
        )
    return Reason(f"{ending} before a plan was found. There may well be one: allow more time.")


def _with_plans(result: Result, outcome: Outcome) -> Result:
    best, *others = outcome.ranking
    runners_up = tuple(
        RunnerUp(
            other.plan,
            audit(result.site, other.plan),
            extra_cost=other.objective - best.objective,
            proven=rank <= outcome.proven_ranks,
        )
        for rank, other in enumerate(others, 1)
    )
    found = audit(result.site, best.plan)
    return replace(result, plan=best.plan, audit=found, bound=outcome.bound, runners_up=runners_up)


def _with_best_of(plans: list[Plan], result: Result, gap: float) -> Result:
    """So that switching a rule off never shows a higher objective than leaving it on."""
    if result.bound is None:
        return result
    site = result.site
    offers = [Found(objective_of(site, plan), plan) for plan in plans]
    best = min(offers, key=lambda found: found.objective, default=None)
    if best is None or best.objective >= (
        math.inf if result.objective is None else result.objective
    ):
        return result
    others = list(result.runners_up)
    if result.plan and result.audit and others:
        others.insert(0, RunnerUp(result.plan, result.audit, 0, proven=result.status == "optimal"))
    runners_up = [
        replace(other, extra_cost=other.audit.objective - best.objective)
        for other in others
        if family_of(site, other.plan) != family_of(site, best.plan)
    ]
    proven = result.status == "optimal" or result.bound >= best.objective * (1 - gap)
    return replace(
        result,
        status="optimal" if proven else "feasible",
        plan=best.plan,
        audit=audit(site, best.plan),
        bound=min(result.bound, best.objective),
        runners_up=tuple(runners_up[: len(result.runners_up)]),
        reasons=(),
    )
