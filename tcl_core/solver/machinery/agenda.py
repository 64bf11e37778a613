"""Which task to run next."""

import heapq
import math
from collections.abc import Iterable, Iterator
from itertools import count

from tcl_core.solver.machinery.tasks import Task

_NEAR = 0.02  # bounds within this fraction of the lowest count as level with it
_PATIENCE = 5000  # work without a plan, after which layouts twice as dear are tried


class Agenda:
    """Tasks that prove, by their bounds, and speculative tasks that only hunt for plans."""

    def __init__(self) -> None:
        self.work = 0.0
        self._hunting_work = 0.0
        self._proving: list[tuple[float, int, Task]] = []
        self._hunting: list[Task] = []
        self._order = count()
        self._picks = 0
        self._share = 0.0  # of all work, that the hunts last claimed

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
        share = max((task.share(near, self.work) for task in self._hunting), default=self._share)
        self._share = share if cutoff > near else 0.0
        hunters = under_way.count(math.inf)
        hunting_is_due = self._share > 0 and (
            planless or self._hunting_work <= self.work * self._share
        )
        # The first plan comes sooner if one hunt has a thread to itself.
        if hunting_is_due and self._hunting and not (planless and hunters):
            hunt = max(self._hunting, key=lambda task: (task.depth, -task.bound))
            self._hunting.remove(hunt)
            return hunt
        if self.bound >= near or (hunting_is_due and hunters and len(under_way) > 1):
            return None
        if planless and self._picks % 2:
            return self._nearest_to_a_plan(near)
        return heapq.heappop(self._proving)[2]

    def _nearest_to_a_plan(self, near: float) -> Task:
        entry = min(
            self._proving, key=lambda entry: (-entry[2].depth * (entry[0] < near), entry[:2])
        )
        self._proving.remove(entry)
        heapq.heapify(self._proving)
        return entry[2]
