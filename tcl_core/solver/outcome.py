"""What every search is asked and answers, and the bookkeeping between the two."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from tcl_core.auditing import objective_of
from tcl_core.plan import Plan
from tcl_core.result import Status
from tcl_core.site import Site
from tcl_core.solver.machinery.backend import HIGHS
from tcl_core.solver.machinery.standings import Display, Found, Standings
from tcl_core.solver.machinery.tasks import Context, cutoff_for

RUNNER_UP_GAP = 0.005
_SMALLEST_GAP = 1e-7  # solvers are no more exact than these two
_SMALLEST_AMOUNT = 1e-5


@dataclass(frozen=True, kw_only=True)
class Options:
    gap: float
    deadline: float  # on the clock of time.monotonic
    solver: str = HIGHS
    runners_up: int = 0
    threads: int = 2
    most_sets: int = 400_000  # beyond this many of one size, sets are branched on, not listed
    seeds: tuple[Plan, ...] = ()
    stop: threading.Event | None = None
    on_change: Callable[[float, Found | None], None] | None = None  # the bound and the best plan


@dataclass(frozen=True)
class Outcome:
    status: Status
    bound: float
    ranking: tuple[Found, ...] = ()  # the best plan, then the runners-up
    proven_ranks: int = 0  # how many runners-up are proven, within RUNNER_UP_GAP
    interrupted: bool = False

    @property
    def plan(self) -> Plan | None:
        return self.ranking[0].plan if self.ranking else None

    @property
    def objective(self) -> float | None:
        return self.ranking[0].objective if self.ranking else None


class Abandoned(Exception):
    """Time ran out in the middle of a step, which therefore proves nothing."""


class Search:
    """Keeps the best plans, knows when to stop, and claims no more than the bound allows."""

    def __init__(self, site: Site, options: Options) -> None:
        self.site, self.options = site, options
        # A hair inside the gap asked for, so that rounding cannot carry the result outside it.
        self.gap = max(options.gap * (1 - 1e-6), _SMALLEST_GAP)
        self.standings = Standings(site)
        self.display = Display(options.on_change)
        self.halted = threading.Event()
        # With no demand, no crane at all may be the answer.
        for plan in (Plan((), ()), *options.seeds):
            self.record(Found(objective_of(site, plan), plan))

    def record(self, found: Found) -> None:
        self.standings.record(found)
        self.display.show_plan(found)

    def context(self, incumbent: float, gap: float) -> Context:
        return Context(
            incumbent=incumbent,
            gap=gap,
            solver=self.options.solver,
            deadline=self.options.deadline,
            stopped=self.stopped,
            announce=self.display.show_plan,
            best=self.standings.ranking[0].plan if self.standings.ranking else None,
        )

    def outcome(self, bound: float) -> Outcome:
        bound = max(min(bound, self.standings.objective_at(0)), 0.0)
        ranking = tuple(self.standings.ranking[: 1 + self.options.runners_up])
        if not ranking:
            status: Status = "infeasible" if bound == math.inf else "no_plan"
            return Outcome(status, bound, interrupted=self.stopped())
        allowed = max(self.options.gap, 2 * _SMALLEST_GAP)
        proven = bound >= cutoff_for(ranking[0].objective, allowed) - _SMALLEST_AMOUNT
        status = "optimal" if proven else "feasible"
        return Outcome(status, bound, ranking, self.proven_ranks(ranking) * proven, self.stopped())

    def proven_ranks(self, ranking: tuple[Found, ...]) -> int:
        return 0

    def stopped(self) -> bool:
        stop = self.options.stop
        out_of_time = time.monotonic() >= self.options.deadline
        return out_of_time or self.halted.is_set() or bool(stop and stop.is_set())

    def checkpoint(self) -> None:
        if self.stopped():
            raise Abandoned
