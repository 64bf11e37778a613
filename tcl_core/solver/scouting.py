"""Finds good layouts where the bounds are too weak, or too slow, to lead to them."""

import math
from collections.abc import Iterable

from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts import LiftSearch
from tcl_core.solver.neighbourhood import LocalSearch, Slots
from tcl_core.solver.screening import Screen
from tcl_core.solver.tasks import Context, Step, Task

_HEAD_START = 300  # work that the proof does alone on a site whose layouts can be listed
_FIRST_MOVES = 6
_MOVES_BETWEEN_TRIALS = 20
_FRUITLESS_TRIALS = 20


class Scout(Task):
    """Moves through sets of slots, and now and then has the most promising one tried in earnest."""

    speculative = True

    def __init__(
        self, screen: Screen, counts: range, unlisted: float, hints: Iterable[Layout]
    ) -> None:
        """`unlisted` is the bound on the layouts that are too many to list."""
        self.bound = min(map(screen.count_bound, counts))
        self._unlisted = unlisted
        self._search = LocalSearch(screen, counts)
        self._hints = [hint.slots for hint in hints]
        self._tried: set[Slots] = set()
        self._moves = -_FIRST_MOVES
        self._incumbent, self._fruitless = math.inf, 0

    def awake(self, near: float, work: float) -> bool:
        return self._unlisted < near or work > _HEAD_START

    def run(self, context: Context) -> Step:
        before = self._search.work
        if self._hints:
            self._search.offer(self._hints.pop())
        else:
            self._search.move(context.stopped)
        trials: list[Task] = []
        if self._moves >= 0 and self._moves % _MOVES_BETWEEN_TRIALS == 0:
            self._fruitless = 0 if context.incumbent < self._incumbent else self._fruitless + 1
            self._incumbent = context.incumbent
            trials = self._trials(context.cutoff)
        self._moves += 1
        going_on: list[Task] = [self] if self._fruitless < _FRUITLESS_TRIALS else []
        return Step([*going_on, *trials], work=1 + self._search.work - before)

    def _trials(self, cutoff: float) -> list[Task]:
        untried = [
            (sketch.estimate, slots, sketch.layout)
            for slots, sketch in self._search.sketches.items()
            if sketch.layout and sketch.estimate < cutoff and slots not in self._tried
        ]
        if not untried:
            return []
        _, slots, layout = min(untried, key=lambda entry: entry[:2])
        self._tried.add(slots)
        return [Trial(layout)]


class Trial(Task):
    """One hunt for a plan in one layout."""

    speculative = True
    depth = 1

    def __init__(self, layout: Layout) -> None:
        self.bound, self.family = layout.standing_cost, layout.family
        self._search = LiftSearch(layout, self.bound, hunt_first=True)

    def run(self, context: Context) -> Step:
        step = self._search.run(context)
        self.bound = self._search.bound
        unfinished = step.tasks and not self._search.hunts_done
        return Step([self] if unfinished else [], step.found, work=step.work)
