"""Best-first search: always work on the tasks with the lowest bound.

Tasks run on threads, but their results are taken in an order that is fixed when they start. So the
search takes the same path however the threads are timed, and however many there are.
"""

import math
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from tcl_core.site import Site
from tcl_core.solver.choices import Choices
from tcl_core.solver.layouts.enumeration import CraneCount, numbers_of_sets
from tcl_core.solver.layouts.scouting import Scout
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.layouts.siting import siting_searches
from tcl_core.solver.machinery.agenda import Agenda
from tcl_core.solver.machinery.standings import Found, family_of
from tcl_core.solver.machinery.tasks import Step, Task, cutoff_for
from tcl_core.solver.money import in_a_handy_unit
from tcl_core.solver.outcome import RUNNER_UP_GAP, Abandoned, Options, Outcome, Search
from tcl_core.solver.programme.search import ProgrammeSearch

_ROUGH_GAP = 0.02
_FINDING_WORK = 500  # these two are for each runner-up wanted
_PROVING_WORK = 100
_HUNTING_GAP = 0.005
_UNDER_WAY = 3  # tasks started before the first one's result is taken


class _Run(NamedTuple):
    due: float  # in the search's count of work
    bound: float  # infinite for a speculative task
    step: Future[Step]


def probe(
    site: Site, seconds: float, stop: threading.Event | None = None, gap: float = 1.0
) -> Outcome:
    """A bare search. At the default gap it ends with the first plan found."""
    return search(site, Options(gap=gap, deadline=time.monotonic() + seconds, stop=stop))


def search(site: Site, options: Options) -> Outcome:
    return in_a_handy_unit(_search, site, options)


def _search(site: Site, options: Options) -> Outcome:
    """The search below takes one day on which a crane must serve every need."""
    if site.programme or any(site.other_price(m) < math.inf for _, m in site.daily_needs):
        return ProgrammeSearch(site, options).run()
    return _DaySearch(site, options).run()


def first_tasks(choices: Choices, options: Options) -> list[Task]:
    """Tasks that between them account for every plan with a crane."""
    counts = range(choices.fewest_cranes, choices.most_cranes + 1)
    if choices.max_days < choices.min_days or not counts:
        return []
    screen = Screen(choices)
    if not screen.serves.any(axis=0).all():
        return []
    tasks: list[Task] = []
    sets = numbers_of_sets(screen)
    for cranes in counts:
        if sets[cranes] <= options.most_sets:
            tasks.append(CraneCount(screen, cranes))
        else:
            tasks += siting_searches(screen, cranes)
    return [*tasks, Scout(screen, counts)]


class _DaySearch(Search):
    def __init__(self, site: Site, options: Options) -> None:
        super().__init__(site, options)
        self.runner_up_gap = max(self.gap, RUNNER_UP_GAP)
        self.agenda = Agenda()
        self.under_way: list[_Run] = []
        self.set_aside: list[Task] = []  # their own family has a plan that is good enough
        self.closed = math.inf

    def run(self) -> Outcome:
        try:
            choices = Choices(self.site, self.checkpoint)
            self.agenda.add(first_tasks(choices, self.options))
        except Abandoned:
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
                return self.outcome(self.bound())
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
        while task := self.agenda.pick(incumbent, cutoff_for(incumbent, gap), running):
            context = self.context(
                min(incumbent, self.standings.best_in(task.family)),
                min(gap, _HUNTING_GAP) if task.speculative and incumbent < math.inf else gap,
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
        self.closed = min(self.closed, step.closed)
        for found in step.found:
            self.record(found)
        self.display.show_bound(self.bound())

    def bound(self) -> float:
        elsewhere = [run.bound for run in self.under_way] + [task.bound for task in self.set_aside]
        return min(self.closed, self.standings.objective_at(0), self.agenda.bound, *elsewhere)

    def proven_ranks(self, ranking: tuple[Found, ...]) -> int:
        """A runner-up is proven when no open task, but those of better families, could beat it."""
        open_tasks = [*self.agenda, *self.set_aside]
        for rank, found in enumerate(ranking[1:], 1):
            better = {family_of(self.site, other.plan) for other in ranking[:rank]}
            cutoff = cutoff_for(found.objective, self.runner_up_gap)
            if any(task.bound < cutoff and task.family not in better for task in open_tasks):
                return rank - 1
        return len(ranking) - 1
