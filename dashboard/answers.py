"""What is known of each question: its result, a solve under way, or an answer gone stale.

Results are filed under the fingerprint of the inputs that they answer. So a result can never be
shown for other inputs, and a question asked twice, under any name, is solved once.
"""

import math
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from dashboard import jobs
from dashboard.jobs import Job, SolveOptions
from tcl_core.auditing import objective_of
from tcl_core.faults import Fault, InputError
from tcl_core.new_job.needs import still_needed
from tcl_core.plan import Plan
from tcl_core.presentation.comparison import ROUNDING
from tcl_core.result import Result
from tcl_core.scenario import BASE, Scenario
from tcl_core.site import Site

State = Literal["current", "solving", "stale", "unsolved", "unfit"]
MOST_RESULTS = 600
RUNNERS_UP = 3


@dataclass(frozen=True)
class Answer:
    """`result` is final if current, the best so far while solving, and the old one if stale."""

    scenario: Scenario
    state: State
    result: Result | None = None
    task: Job | None = None
    faults: tuple[Fault, ...] = ()  # why an unfit scenario does not fit the site

    @property
    def name(self) -> str:
        return self.scenario.name

    @property
    def current(self) -> Result | None:
        return self.result if self.state == "current" else None

    @property
    def plan(self) -> Plan | None:
        """A plan for the present inputs, final or not."""
        return self.result.plan if self.result and self.state != "stale" else None

    @property
    def proven(self) -> bool:
        return self.current is not None and self.current.status in ("optimal", "infeasible")

    def stands_beside(self, rival: Plan | None) -> bool:
        """Whether this answer from earlier can be shown as it is: `rival` would do no better."""
        known = self.current
        if known is None or known.objective is None:
            return self.proven
        return rival is None or known.objective <= objective_of(known.site, rival)


class Answers:
    """The results and running solves of one meeting."""

    def __init__(self) -> None:
        self.revision = 0  # goes up whenever a solve ends
        self.spare_revision = 0  # likewise for those in spare time, which few pages show
        self._lock = threading.RLock()
        self._results: OrderedDict[str, Result] = OrderedDict()
        self._last_seen: dict[str, Result] = {}
        self._tasks: list[Job] = []
        self._spare: Job | None = None  # a solve that nobody has asked for
        self._applied: tuple[Site | None, dict[str, Site | InputError]] = (None, {})

    def to(self, site: Site, scenario: Scenario, shown: bool = True) -> Answer:
        """An answer that is `shown` is the one that stays, as stale, when the inputs change."""
        applied = self._apply(site, scenario)
        if isinstance(applied, InputError):
            return Answer(scenario, "unfit", faults=applied.faults)
        with self._lock:
            task, known = self._task_for(applied), self._results.get(applied.fingerprint)
            if known and not task:
                self._results.move_to_end(applied.fingerprint)
                last = self._last_seen.get(scenario.name)
                if not (last and last.scenario == scenario and _same_answer(last, known)):
                    last = replace(known, scenario=scenario)
                if shown:
                    self._last_seen[scenario.name] = last
                return Answer(scenario, "current", last)
        if task:
            best = task.best_so_far() or (known if known and known.plan else None)
            if best and best.scenario != scenario:
                best = replace(best, scenario=scenario)
            return Answer(scenario, "solving", best, task)
        old = self._last_seen.get(scenario.name)
        return Answer(scenario, "stale" if old else "unsolved", old)

    def solve(
        self,
        site: Site,
        scenarios: Iterable[Scenario],
        options: SolveOptions,
        seeds: Sequence[Plan] = (),
        then: Callable[[Result], None] | None = None,
    ) -> None:
        """Start on each scenario that fits the site and is not under way already."""
        with self._lock:
            self._tasks, fresh = self.running, []
            for scenario in scenarios:
                applied = self._apply(site, scenario)
                if isinstance(applied, Site) and not self._task_for(applied):
                    fresh.append(Job(scenario, applied, options))
                    self._tasks.append(fresh[-1])
        if fresh:
            self.stop_spare()
            has_base = any(task.scenario.name == BASE for task in fresh)
            record = partial(self._record, then)
            jobs.start(site, fresh, seeds, RUNNERS_UP if has_base else 0, record)

    def solve_if_idle(
        self, site: Site, scenario: Scenario, options: SolveOptions, seeds: Sequence[Plan]
    ) -> None:
        """Use spare time: this solve is not among those `running`, and gives way to any other."""
        with self._lock:
            applied = self._apply(site, scenario)
            if self.running or self.uses_spare_time or isinstance(applied, InputError):
                return
            if applied.fingerprint in self._results:  # it has ended since the caller looked
                return
            self._spare = task = Job(scenario, applied, options)
        jobs.start(site, [task], seeds, 0, partial(self._record, None))

    @property
    def uses_spare_time(self) -> bool:
        task = self._spare
        return task is not None and not task.done and not task.abandoned

    def stop_spare(self) -> None:
        if task := self._spare:
            task.abandon()

    @property
    def running(self) -> list[Job]:
        return [task for task in self._tasks if not task.done and not task.abandoned]

    def restore(self, results: Iterable[Result], stale: Iterable[Result]) -> None:
        """Start afresh from a project's results."""
        with self._lock:
            self._last_seen = {result.name: result for result in stale}
            for result in results:
                self._file(result)

    def forget(self, name: str) -> None:
        """Let the next scenario of this name start without a stale answer."""
        self._last_seen.pop(name, None)

    def rename(self, old: str, new: str) -> None:
        if last := self._last_seen.pop(old, None):
            self._last_seen[new] = replace(last, scenario=replace(last.scenario, name=new))

    def _record(self, then: Callable[[Result], None] | None, task: Job, result: Result) -> None:
        if task.abandoned:
            return
        with self._lock:
            self._file(result)
            if then:
                then(result)
            task.done = True
            if task is self._spare:
                self.spare_revision += 1
            else:
                self.revision += 1

    def _file(self, result: Result) -> None:
        fingerprint = result.site.fingerprint
        known = self._results.get(fingerprint)
        if known is None or not _tells_more(known, result):
            self._results[fingerprint] = result
        if len(self._results) > MOST_RESULTS:
            self._results.popitem(last=False)

    def _task_for(self, applied: Site) -> Job | None:
        return next((t for t in self.running if t.site.fingerprint == applied.fingerprint), None)

    def _apply(self, site: Site, scenario: Scenario) -> Site | InputError:
        # Remembered, since fingerprinting a large site on every page view would be felt.
        with self._lock:
            if self._applied[0] is not site or len(self._applied[1]) > MOST_RESULTS:
                self._applied = (site, {})
            known, key = self._applied[1], repr(replace(scenario, name=""))
            if key not in known:
                try:
                    needs = still_needed(site)
                    known[key] = InputError(needs) if needs else scenario.apply(site)
                except InputError as error:
                    known[key] = error
            return known[key]


def longer_search_note(before: Result | None, after: Result) -> str:
    """What to tell a user whose longer search has left the page as it was; else ""."""
    name = f"The longer search for {after.name}"
    if after.status == "no_plan" and after.bound is None:
        kept = "The plan found before still stands. " if before and before.plan else ""
        return f"{name} failed. {kept}Try again, or choose another solver under Solver details."
    if after.status in ("optimal", "infeasible") or before is None:
        return ""
    if after.objective is not None and after.objective < (before.objective or math.inf) - ROUNDING:
        return ""
    found = "no cheaper plan" if before.plan else "no plan"
    return f"{name} found {found}, though there may be one. Solver details has the time limit."


def _same_answer(first: Result, second: Result) -> bool:
    return replace(first, scenario=second.scenario) == second


def _tells_more(known: Result, new: Result) -> bool:
    """Whether a second solve, stopped early or failed, would only lose what the first had found."""
    if new.status in ("optimal", "infeasible"):
        return False
    if new.objective is None:
        return known.status != "no_plan"
    if known.objective is None or new.objective < known.objective:
        return False
    return (known.bound or 0.0) > (new.bound or 0.0) or known.objective < new.objective
