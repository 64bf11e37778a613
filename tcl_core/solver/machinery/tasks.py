"""The unit of the search: a set of plans with a bound, and a way to make some progress on it."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from tcl_core.plan import Plan
from tcl_core.solver.machinery.standings import Family, Found

Slots = tuple[int, ...]


@dataclass(frozen=True)
class Context:
    """What a task is told when it starts. It learns nothing later, which makes it repeatable."""

    incumbent: float  # the objective to beat
    gap: float
    solver: str
    deadline: float
    stopped: Callable[[], bool]
    announce: Callable[[Found], None] | None  # for the progress display only
    best: Plan | None = None

    @property
    def cutoff(self) -> float:
        return cutoff_for(self.incumbent, self.gap)

    def after(self, step: "Step") -> "Context":
        """With what the task itself has found."""
        return replace(self, incumbent=min([self.incumbent, *(cost for cost, _ in step.found)]))

    def show(self, found: Found) -> None:
        if self.announce:
            self.announce(found)

    @property
    def seconds(self) -> float:
        return self.deadline - time.monotonic()


def cutoff_for(incumbent: float, gap: float) -> float:
    """Plans that cost at least this need not be looked for."""
    return incumbent * (1 - gap) if incumbent < math.inf else math.inf


def saving_on(incumbent: float, cost: float) -> float:
    """As a fraction. Nothing is saved on a plan that is free."""
    return 1 - cost / incumbent if incumbent > 0 else 0.0


@dataclass
class Step:
    """The outcome of one run. `tasks` and `closed` together account for all the task's plans."""

    tasks: list["Task"] = field(default_factory=list)
    found: list[Found] = field(default_factory=list)
    closed: float = math.inf  # a bound on the plans that will not be looked at again
    work: float = 1  # a repeatable stand-in for time: a unit is about two milliseconds


class Task(ABC):
    """No plan of this task has an objective below `bound`."""

    bound: float
    family: Family | None = None
    expected_work = 0.0  # of the next run, if that is long: the others then go on meanwhile
    speculative = False  # it only looks for plans, all of which other tasks account for

    @abstractmethod
    def run(self, context: Context) -> Step:
        """Work for a short while."""
