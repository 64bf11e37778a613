"""Times one solve from cold, in a process of its own."""

import math
import multiprocessing
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from tcl_core import Progress, Result, Scenario, Site, solve

Measured = TypeVar("Measured")


@dataclass(frozen=True)
class Timed:
    result: Result
    steps: tuple[tuple[float, float, float], ...]  # seconds, objective and bound at each change
    megabytes: float

    @property
    def first_plan(self) -> float:
        return self.within(math.inf)

    def within(self, fraction: float) -> float:
        """Seconds until a plan was at most this much dearer than the final one."""
        limit = (self.result.objective or 0) * (1 + fraction)
        return next((at for at, objective, _ in self.steps if objective <= limit), math.inf)

    def at(self, seconds: float) -> tuple[float, float]:
        """The objective and the bound by then."""
        return next(((c, b) for at, c, b in self.steps[::-1] if at <= seconds), (math.inf, 0.0))

    def gap_at(self, seconds: float) -> float:
        cost, bound = self.at(seconds)
        return 1 - bound / cost

    def proven(self, gap: float) -> float:
        """Seconds until the gap was this small."""
        return next((at for at, cost, bound in self.steps if bound >= cost * (1 - gap)), math.inf)


def from_cold(job: Callable[..., Measured], *arguments: Any) -> Measured:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(job, *arguments).result()


def timed_solve(
    site: Site,
    scenario: Scenario,
    gap: float,
    seconds: float,
    runners_up: int = 0,
    watch: Callable[[Progress], None] = lambda now: None,
    stop: threading.Event | None = None,
) -> Timed:
    steps = []

    def note(now: Progress) -> None:
        if now.objective is not None:
            steps.append((now.seconds, now.objective, now.bound))
        watch(now)

    result = solve(
        site,
        scenario,
        gap=gap,
        time_limit=seconds,
        runners_up=runners_up,
        on_progress=note,
        stop=stop,
    )
    return Timed(result, tuple(steps), _peak_megabytes())


def stopwatch(job: Callable[[], Measured]) -> tuple[float, Measured]:
    began = time.monotonic()
    answer = job()
    return time.monotonic() - began, answer


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        return math.nan
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)
