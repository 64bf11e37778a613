"""Solves that run in the background, so that the page stays alive. No Streamlit in here."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from tcl_core.auditing import audit
from tcl_core.faults import InputError
from tcl_core.plan import Plan
from tcl_core.refine import Refinement, refine
from tcl_core.result import Progress, Reason, Result
from tcl_core.scenario import Scenario
from tcl_core.site import Site
from tcl_core.solving import compare

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SolveOptions:
    """How hard the solver tries. `gap` is a fraction, `time_limit` seconds for each scenario."""

    solver: str = "HiGHS"
    gap: float = 0.001
    time_limit: float = 30.0


@dataclass(eq=False)
class Job:
    """One scenario, waiting or being solved. `site` has the scenario applied."""

    scenario: Scenario
    site: Site
    options: SolveOptions
    stop: threading.Event = field(default_factory=threading.Event)
    progress: Progress | None = None
    plan: Plan | None = None
    done: bool = False
    abandoned: bool = False
    _began: float | None = None
    _audited: Result | None = None

    @property
    def share_of_time(self) -> float:
        """How much of the time limit is used. A proof usually comes long before it runs out."""
        seconds = time.monotonic() - self._began if self._began else 0.0
        return min(1.0, seconds / self.options.time_limit)

    def report(self, progress: Progress) -> None:
        self._began = self._began or time.monotonic() - progress.seconds
        self.plan = progress.plan or self.plan
        self.progress = progress

    def halt(self) -> None:
        """End with the best plan so far or, if still waiting for its turn, at once with nothing."""
        self.abandoned = self.abandoned or self.progress is None
        self.stop.set()

    def abandon(self) -> None:
        """Stop, and let nobody take the half-finished answer for a result."""
        self.abandoned = True
        self.stop.set()

    def best_so_far(self) -> Result | None:
        """The latest plan, audited only when somebody looks at it."""
        plan, progress = self.plan, self.progress
        if plan is None or progress is None:
            return None
        if self._audited is None or self._audited.plan != plan:
            self._audited = Result(
                scenario=self.scenario,
                site=self.site,
                status="feasible",
                plan=plan,
                audit=audit(self.site, plan),
                bound=progress.bound,
                seconds=progress.seconds,
                solver=self.options.solver,
            )
        elif self._audited.bound != progress.bound:
            self._audited = replace(self._audited, bound=progress.bound)
        return self._audited


def start(
    site: Site,
    tasks: Sequence[Job],
    seeds: Sequence[Plan],
    runners_up: int,
    on_result: Callable[[Job, Result], None],
) -> None:
    """Solve `tasks` together on a thread. Each ends with a call of `on_result`, come what may."""
    named = {task.scenario.name: task for task in tasks}
    options = tasks[0].options

    def finish(result: Result) -> None:
        task = named[result.name]
        on_result(task, result)
        task.done = True

    def run() -> None:
        trouble = "The solver ended without an answer."
        try:
            compare(
                site,
                [task.scenario for task in tasks],
                gap=options.gap,
                time_limit=options.time_limit,
                solver=options.solver,
                runners_up=runners_up,
                seeds=tuple(seeds),
                on_progress=lambda progress: named[progress.scenario].report(progress),
                on_result=finish,
                stop={name: task.stop for name, task in named.items()},
            )
        except Exception as error:
            trouble = _trouble(error)
        for task in tasks:
            if not task.done:
                failed = Result(
                    scenario=task.scenario,
                    site=task.site,
                    status="no_plan",
                    reasons=(Reason(trouble),),
                )
                finish(task.best_so_far() or failed)

    threading.Thread(target=run, name="solve", daemon=True).start()


@dataclass(eq=False)
class Refining:
    """A search for better spots around the cranes of one result."""

    task: Job
    outcome: Refinement | None = None
    trouble: str = ""


def start_refining(
    site: Site, result: Result, radius: float | None, options: SolveOptions
) -> Refining:
    task = Job(Scenario("Finer positions"), result.site, options)
    task.report(Progress(task.scenario.name, 0.0, 0.0))
    job = Refining(task)

    def run() -> None:
        try:
            job.outcome = refine(
                site,
                result,
                radius=radius,
                gap=options.gap,
                time_limit=options.time_limit,
                solver=options.solver,
                stop=task.stop,
            )
        except Exception as error:
            job.trouble = _trouble(error)
        task.done = True

    threading.Thread(target=run, name="refine", daemon=True).start()
    return job


def _trouble(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    log.error("A solve failed", exc_info=error)
    return "The solver failed. Your inputs and the other results are unharmed."
