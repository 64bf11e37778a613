"""Which task to run next."""

import heapq
import math
from collections.abc import Iterable, Iterator
from itertools import count

from tcl_core.solver.tasks import Task

_NEAR = 0.02  # bounds within this fraction of the lowest count as level with it
_PATIENCE = 5000  # work without a plan, after which layouts twice as dear are tried
_HUNTING_SHARE = 0.55  # of all work


class Agenda:
    """Tasks that prove, by their bounds, and speculative tasks that only hunt for plans."""

    def __init__(self) -> None:
        self.work = 0.0
        self._hunting_work = 0.0
        self._proving: list[tuple[float, int, Task]] = []
        self._hunting: list[Task] = []
        self._order = count()
        self._picks = 0

    def __iter__(self) -> Iterator[Task]:
        return (task for _, _, task in self._proving)

    @property
    def bound(self) -> float:
        return self._proving[0][0] if self._proving else math.inf

    def add(self, tasks: Iterable[Task]) -> None:
        for task in tasks:
            if task.speculative:
                self._hunting.append(task)
            elif task.bound < math.inf:
                heapq.heappush(self._proving, (task.bound, next(self._order), task))

    def charge(self, work: float, speculative: bool) -> None:
        self.work += work
        self._hunting_work += work * speculative

    def pick(self, cutoff: float, under_way: list[float]) -> Task | None:
        """`under_way` holds the bounds of the running tasks, infinite for speculative ones."""
        lowest = min([self.bound, *under_way])
        if lowest >= cutoff:
            return None
        self._picks += 1
        planless = cutoff == math.inf
        # A spare thread is not spent on what the running tasks will probably make needless.
        near = min(cutoff, lowest * (1 + _NEAR + planless * self.work / _PATIENCE) + 1e-9)
        hunters = under_way.count(math.inf)
        hunting_is_due = planless or self._hunting_work <= self.work * _HUNTING_SHARE
        if cutoff > near and (hunting_is_due or self.bound >= near) and (hunt := self._hunt(near)):
            return hunt
        if self.bound >= near or (hunting_is_due and 0 < hunters < len(under_way)):
            return None
        if planless and self._picks % 2:
            return self._nearest_to_a_plan(near)
        return heapq.heappop(self._proving)[2]

    def _hunt(self, near: float) -> Task | None:
        awake = [task for task in self._hunting if task.awake(near, self.work)]
        if not awake:
            return None
        task = max(awake, key=lambda task: task.depth)
        self._hunting.remove(task)
        return task

    def _nearest_to_a_plan(self, near: float) -> Task:
        entry = min(
            self._proving, key=lambda entry: (-entry[2].depth * (entry[0] < near), entry[:2])
        )
        self._proving.remove(entry)
        heapq.heapify(self._proving)
        return entry[2]
