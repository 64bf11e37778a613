"""Finds good layouts where the bounds are too weak, or too slow, to lead to them."""

import math
from collections.abc import Iterator

from tcl_core.solver.layout import Layout
from tcl_core.solver.layouts.neighbourhood import LocalSearch
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.lifts.hunt import Hunt
from tcl_core.solver.machinery.tasks import Context, Step, Task

_HOPE = 0.7  # stores and conflicts may add only this part of the least that they have so far
_FIRST_MOVES = 300  # work without a gain, before the first hunt


class Scout(Task):
    """Takes turns at moving through sets of slots and at hunting in the most promising one."""

    speculative = True

    def __init__(self, screen: Screen, counts: range) -> None:
        self.bound = min(map(screen.count_bound, counts))
        self._choices = screen.choices
        self._search = LocalSearch(screen, counts)
        self._steps = self._rounds()

    def run(self, context: Context) -> Step:
        self.context = context
        step = next(self._steps, None)
        return Step([self], step.found, work=step.work) if step else Step()

    def _rounds(self) -> Iterator[Step]:
        search, best, fruitless = self._search, None, 0
        rises: list[float] = []
        patience: float = _FIRST_MOVES
        while fruitless < len(self._choices.slots):  # a small site is soon exhausted
            fruitless = fruitless + 1 if self.context.best == best else 0
            best = self.context.best
            # Every other round starts from the best plan, and the rest wander on.
            home = best and fruitless % 2 == 0 and Layout.of_cranes(self._choices, best.cranes)
            if home and home.slots:
                search.go_to(home.slots)
            idle = 0.0
            while idle < patience:
                gained = search.move(self.context.incumbent)
                work, search.work = 1 + search.work, 0.0
                yield Step(work=work)
                idle = 0 if gained else idle + work
            if layout := search.next_layout(self.context.incumbent):
                hunt, patience = Hunt(Hauls(layout), least_rise=_HOPE * min(rises, default=0)), 1.0
                while not hunt.done:
                    step = hunt.run(self.context)
                    self.expected_work = hunt.expected_work
                    patience += step.work / 2
                    yield step
                rises += [hunt.rise] * (hunt.rise < math.inf)
