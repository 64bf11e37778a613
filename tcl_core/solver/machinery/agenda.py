"""Which task to run next."""

import heapq
import math
from collections.abc import Iterable, Iterator
from itertools import count

from tcl_core.solver.machinery.tasks import Task, saving_on

_NEAR = 0.02  # bounds within this fraction of the lowest count as level with it
_SHARE_PER_GAP, _LARGEST_SHARE = 10, 0.7  # of all work, for the scout


class Agenda:
    """Tasks that prove, by their bounds, and one speculative task that only scouts for plans."""

    def __init__(self) -> None:
        self.work = 0.0
        self._scouted = 0.0
        self._proving: list[tuple[float, int, Task]] = []
        self._scout: Task | None = None  # None while it runs
        self._order = count()

    def __iter__(self) -> Iterator[Task]:
        return (task for _, _, task in self._proving)

    @property
    def bound(self) -> float:
        return self._proving[0][0] if self._proving else math.inf

    def add(self, tasks: Iterable[Task]) -> None:
        for task in tasks:
            if task.speculative:
                self._scout = task
            elif task.bound < math.inf:
                heapq.heappush(self._proving, (task.bound, next(self._order), task))

    def charge(self, work: float, speculative: bool) -> None:
        self.work += work
        self._scouted += work * speculative

    def pick(self, best: float, cutoff: float, under_way: list[float]) -> Task | None:
        """`best` is the plan to beat, and `cutoff` the bound that would prove it.

        `under_way` holds the bounds of the running tasks, infinite for the scout.
        """
        lowest = min([self.bound, *under_way])
        if lowest >= cutoff:
            return None
        # A spare thread is not spent on what the running tasks will probably make needless.
        near = min(cutoff, lowest * (1 + _NEAR) + 1e-9)
        scouting = math.inf in under_way
        # The further the best plan is from the bound, the likelier that the proof has stalled.
        share = min(saving_on(best, lowest) * _SHARE_PER_GAP, _LARGEST_SHARE)
        is_far = best > lowest * (1 + _NEAR) + 1e-9
        is_due = is_far and (best == math.inf or self._scouted <= self.work * share)
        if is_due and self._scout:
            scout, self._scout = self._scout, None
            return scout
        if self.bound >= near or (is_due and scouting and len(under_way) > 1):
            return None
        return heapq.heappop(self._proving)[2]
