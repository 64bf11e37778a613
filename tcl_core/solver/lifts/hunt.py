"""Finds good lifts for one layout quickly. No bound depends on it."""

from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from tcl_core.geometry import SLACK
from tcl_core.solver.lifts.branching import next_store_step
from tcl_core.solver.lifts.extraction import look_for_plan
from tcl_core.solver.lifts.hauls import Decisions, Hauls
from tcl_core.solver.lifts.packing import Packing
from tcl_core.solver.lifts.patterns import PatternSearch
from tcl_core.solver.lifts.relaxation import MARGIN, Relaxation, Relaxed
from tcl_core.solver.machinery.tasks import Context, Step, saving_on
from tcl_core.solver.machinery.tree import RUN_LENGTH
from tcl_core.solver.machinery.warm_program import Unsolved

_MOST_DEAD_ENDS = 10
_SPARE_HAULS = 50  # for making trips whole. With all, tight storage takes a solver seconds
_FULL_POINTS = 3  # with fewer, the solver makes trips whole as quickly as packing does
_WORTH_A_SECOND_TRY = 0.015  # a saving on the best plan
_HARMLESS = 0.002  # a step of the dive that costs no more is taken without a look at the others


class Hunt:
    """Dives for the stores, improves the pattern, and solves what is left."""

    def __init__(
        self,
        hauls: Hauls,
        near: Decisions | None = None,
        least_rise: float = 0,
        even_loads: bool = True,
    ) -> None:
        """The dive keeps to the hauls and the conflicts that `near` allows.

        The hunt ends after its first LP if that, plus `least_rise`, cannot beat the best plan.
        `even_loads` says how patterns are priced: see `Relaxation`.
        """
        self.hauls, self.done, self.expected_work = hauls, not hauls.can_serve, 0.0
        self._start = hauls.undecided()
        if near:
            self._start = replace(self._start, banned=near.banned, paid=near.paid)
        self._guide = Relaxation(hauls, even_loads=True)
        self._patterns = PatternSearch(hauls, even_loads, lambda: self.context.seconds)
        self._least_rise, self._first, self._even_loads = least_rise, 0.0, even_loads
        self._steps = self._search()

    @property
    def rise(self) -> float:
        """What stores and conflicts added to the first LP; infinite if no pattern was found."""
        return self._patterns.least_cost - self._first

    def run(self, context: Context) -> Step:
        self.context, self.step = context, Step(work=0)
        with suppress(Unsolved):
            for pause in self._steps:
                self.step.work += self._guide.program.work_done() + self._patterns.work_done()
                if pause or self.step.work >= RUN_LENGTH or context.stopped():
                    return self.step
        self.done = True
        return self.step

    def _search(self) -> Iterator[bool | None]:
        """Yields after each LP: True where the run should end."""
        hauls, patterns = self.hauls, self._patterns
        self.step.work += 2 + len(hauls) / 200
        if settled := (yield from self._dive()):
            yield from patterns.improve_from(settled, self.context.gap * settled.bound / 10)
        if patterns.least_cost >= self.context.incumbent or self._packed():
            return
        # Where a pattern fills the cranes' day, whole trips may take a further conflict.
        for new_conflicts in (False, True):
            self.context = self.context.after(self.step)
            saving = saving_on(self.context.incumbent, patterns.least_cost)
            if saving <= _WORTH_A_SECOND_TRY * new_conflicts:
                return
            self.expected_work = len(hauls) / 8
            yield True  # so that the long run is foreseen
            # A plan that saves much is soon beaten in turn, and not worth polishing.
            rough = replace(self.context, gap=max(self.context.gap, min(saving, 0.1)))
            spares = (_SPARE_HAULS + len(hauls.choices.needs) // 4) * (1 + new_conflicts)
            look_for_plan(hauls, patterns.narrowed(spares, new_conflicts), rough, self.step)
            self.expected_work = 0

    def _packed(self) -> bool:
        """Where several points are full, packing comes near the solver's plan in far less time."""
        hauls, patterns = self.hauls, self._patterns
        choices, routes = hauls.choices, hauls.routes
        if not (patterns.relaxed and self._even_loads and choices.rounded.all()):
            return False
        tonnes = patterns.relaxed.trips * patterns.relaxation.tonnes
        filled = np.bincount(routes.supply, tonnes / choices.room[routes.supply, routes.material])
        if (filled > 1 - MARGIN - SLACK).sum() < _FULL_POINTS:
            return False
        packing = Packing(hauls, patterns.narrowed(3 * len(choices.needs)), tonnes)
        self.step.work += packing.work
        if packed := packing.search(patterns.relaxed.days):
            look_for_plan(hauls, packed, self.context, self.step)
        return packed is not None

    def _dive(self) -> Generator[None, None, Relaxed | None]:
        """Depth first, until the limits on supply points hold."""
        stack: list[tuple[Relaxed | None, list[Decisions]]] = [(None, [self._start])]
        dead_ends = 0
        while stack and dead_ends <= _MOST_DEAD_ENDS:
            parent, options = stack.pop()
            solved = []
            while options:
                child, context = options.pop(), self.context
                cutoff = context.incumbent - (0 if parent else self._least_rise)
                relaxed = self._guide.solve(child, context.seconds, parent, cutoff)
                yield
                if relaxed:
                    self._first = self._first if parent else relaxed.bound
                    solved.append((relaxed, child))
                    if parent and relaxed.bound < parent.bound * (1 + _HARMLESS):
                        break
            dead_ends += not solved
            if solved:
                relaxed, child = min(solved, key=lambda one: one[0].bound)
                options += [other for _, other in solved if other is not child]
                if not (children := next_store_step(self.hauls, child, relaxed)):
                    return relaxed
                stack += [(parent, options)] * bool(options) + [(relaxed, children)]
        return None
