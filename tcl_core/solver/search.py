"""Best-first search: always work on the tasks with the lowest bound.

Tasks run on threads, but their results are taken in an order that is fixed when they start. So the
search takes the same path however the threads are timed, and however many there are.
"""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

from tcl_core.auditing import objective_of
from tcl_core.plan import Plan
from tcl_core.result import Status
from tcl_core.site import Site
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Layout
from tcl_core.solver.layouts.enumeration import CraneCount, numbers_of_sets
from tcl_core.solver.layouts.scouting import Scout
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.layouts.siting import siting_searches
from tcl_core.solver.machinery.agenda import Agenda
from tcl_core.solver.machinery.backend import HIGHS
from tcl_core.solver.machinery.standings import Display, Found, Standings, family_of
from tcl_core.solver.machinery.tasks import Context, Slots, Step, Task, cutoff_for

RUNNER_UP_GAP = 0.005
_ROUGH_GAP = 0.02
_FINDING_WORK = 500  # these two are for each runner-up wanted
_PROVING_WORK = 100
_HUNTING_GAP = 0.005
_UNDER_WAY = 3  # tasks started before the first one's result is taken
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


class _Run(NamedTuple):
    due: float  # in the search's count of work
    bound: float  # infinite for a speculative task
    step: Future[Step]


class _Abandoned(Exception):
    """Time ran out before the search could start."""


def probe(
    site: Site, seconds: float, stop: threading.Event | None = None, gap: float = 1.0
) -> Outcome:
    """A bare search. At the default gap it ends with the first plan found."""
    return search(site, Options(gap=gap, deadline=time.monotonic() + seconds, stop=stop))


def search(site: Site, options: Options) -> Outcome:
    return _Search(site, options).run()


def first_tasks(choices: Choices, options: Options) -> list[Task]:
    """Tasks that between them account for every plan with a crane."""
    counts = range(choices.fewest_cranes, choices.most_cranes + 1)
    if choices.max_days < choices.min_days or not counts:
        return []
    screen = Screen(choices)
    if not screen.serves.any(axis=0).all():
        return []
    tasks: list[Task] = []
    unlisted = math.inf  # the bound on the layouts that are too many to list
    sets = numbers_of_sets(screen)
    for cranes in counts:
        if sets[cranes] <= options.most_sets:
            tasks.append(CraneCount(screen, cranes))
        else:
            tasks += siting_searches(screen, cranes)
            unlisted = min(unlisted, screen.count_bound(cranes))
    return [*tasks, Scout(screen, counts, unlisted)]


class _Search:
    def __init__(self, site: Site, options: Options) -> None:
        self.site, self.options = site, options
        # A hair inside the gap asked for, so that rounding cannot carry the result outside it.
        self.gap = max(options.gap * (1 - 1e-6), _SMALLEST_GAP)
        self.runner_up_gap = max(self.gap, RUNNER_UP_GAP)
        self.standings = Standings(site)
        self.display = Display(options.on_change)
        self.agenda = Agenda()
        self.under_way: list[_Run] = []
        self.set_aside: list[Task] = []  # their own family has a plan that is good enough
        self.closed = math.inf
        self.hints: tuple[Slots, ...] = ()
        self.halted = threading.Event()

    def run(self) -> Outcome:
        # With no demand, no crane at all may be the answer.
        for plan in (Plan((), ()), *self.options.seeds):
            self.record(Found(objective_of(self.site, plan), plan))
        try:
            choices = Choices(self.site, self.checkpoint)
            self.agenda.add(first_tasks(choices, self.options))
            seeded = (Layout.of_cranes(choices, plan.cranes) for plan in self.options.seeds)
            self.hints = tuple(layout.slots for layout in seeded if layout and layout.candidates)
        except _Abandoned:
            self.closed = 0.0
        with ThreadPoolExecutor(self.options.threads, "crane-search") as self.pool:
            try:
                self.work_through(rank=0, gap=self.gap, budget=math.inf)
                if (wanted := self.options.runners_up) and self.standings.ranking:
                    # First a plan for each, roughly; then better ones and their proof.
                    for gap, work in ((_ROUGH_GAP, _FINDING_WORK), (RUNNER_UP_GAP, _PROVING_WORK)):
                        self.work_through(
                            wanted, max(gap, self.gap), self.agenda.work + wanted * work
                        )
                return self.outcome()
            finally:
                self.halted.set()

    def work_through(self, rank: int, gap: float, budget: float) -> None:
        """Until the plans up to `rank` are proven within `gap`, or the budget of work is spent."""
        self.agenda.add(self.set_aside)
        self.set_aside = []
        while True:
            while (
                len(self.under_way) < _UNDER_WAY
                and self.agenda.work < budget
                and not self.stopped()
            ):
                if not self.start_next(self.standings.objective_at(rank), gap):
                    break
            if not self.under_way:
                return
            self.take_next()

    def start_next(self, incumbent: float, gap: float) -> bool:
        running = [run.bound for run in self.under_way]
        while task := self.agenda.pick(cutoff_for(incumbent, gap), running):
            context = Context(
                incumbent=min(incumbent, self.standings.best_in(task.family)),
                gap=min(gap, _HUNTING_GAP) if task.speculative and incumbent < math.inf else gap,
                solver=self.options.solver,
                deadline=self.options.deadline,
                stopped=self.stopped,
                announce=self.display.show_plan,
                hints=self.hints,
            )
            bound = math.inf if task.speculative else task.bound
            if task.bound < context.cutoff:
                due = self.agenda.work + task.expected_work
                self.under_way.append(_Run(due, bound, self.pool.submit(task.run, context)))
                return True
            if not task.speculative:
                self.set_aside.append(task)
        return False

    def take_next(self) -> None:
        run = min(self.under_way, key=lambda run: run.due)
        self.under_way.remove(run)
        step = run.step.result()
        self.agenda.charge(step.work, speculative=run.bound == math.inf)
        self.agenda.add(step.tasks)
        self.hints += tuple(step.hints)
        self.closed = min(self.closed, step.closed)
        for found in step.found:
            self.record(found)
        self.display.show_bound(self.bound())

    def record(self, found: Found) -> None:
        self.standings.record(found)
        self.display.show_plan(found)

    def bound(self) -> float:
        elsewhere = [run.bound for run in self.under_way] + [task.bound for task in self.set_aside]
        return min(self.closed, self.standings.objective_at(0), self.agenda.bound, *elsewhere)

    def outcome(self) -> Outcome:
        bound = max(self.bound(), 0.0)
        ranking = tuple(self.standings.ranking[: 1 + self.options.runners_up])
        if not ranking:
            status: Status = "infeasible" if bound == math.inf else "no_plan"
            return Outcome(status, bound, interrupted=self.stopped())
        allowed = max(self.options.gap, 2 * _SMALLEST_GAP)
        proven = bound >= cutoff_for(ranking[0].objective, allowed) - _SMALLEST_AMOUNT
        status = "optimal" if proven else "feasible"
        return Outcome(status, bound, ranking, self.proven_ranks(ranking) * proven, self.stopped())

    def proven_ranks(self, ranking: tuple[Found, ...]) -> int:
        """A runner-up is proven when no open task, but those of better families, could beat it."""
        open_tasks = [*self.agenda, *self.set_aside]
        for rank, found in enumerate(ranking[1:], 1):
            better = {family_of(self.site, other.plan) for other in ranking[:rank]}
            cutoff = cutoff_for(found.objective, self.runner_up_gap)
            if any(task.bound < cutoff and task.family not in better for task in open_tasks):
                return rank - 1
        return len(ranking) - 1

    def stopped(self) -> bool:
        stop = self.options.stop
        out_of_time = time.monotonic() >= self.options.deadline
        return out_of_time or self.halted.is_set() or bool(stop and stop.is_set())

    def checkpoint(self) -> None:
        if self.stopped():
            raise _Abandoned
