"""Finds good layouts where the bounds are too weak, or too slow, to lead to them."""

import math

from tcl_core.solver.layouts.neighbourhood import LocalSearch
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.lifts.lift_search import LiftSearch
from tcl_core.solver.lifts.patterns import in_a_hurry
from tcl_core.solver.machinery.tasks import Context, Slots, Step, Task

# Where layouts can be listed, the proof itself usually finds the best, so it gets a head start.
_HEAD_START = 300
_SHARE_IF_LISTED, _SHARE_IF_UNLISTED = 0.2, 0.7
_FIRST_MOVES_PER_CRANE = 1.2  # before any set is worth relaxing
_HINTS_AT_ONCE = 2
_MOVES_BETWEEN_RELAXATIONS = 3
_FRUITLESS_MOVES = 500


class Scout(Task):
    """Moves through sets of slots, relaxes the best it sees, and has the best of those tried."""

    speculative = True

    def __init__(self, screen: Screen, counts: range, unlisted: float) -> None:
        """`unlisted` is the bound on the layouts that are too many to list."""
        self.bound = min(map(screen.count_bound, counts))
        self._unlisted = unlisted
        self._search = LocalSearch(screen, counts)
        self._hints_taken = 0
        self._relaxed: set[Slots] = set()
        self._candidates: list[LiftSearch] = []
        self._moves = -round(_FIRST_MOVES_PER_CRANE * min(counts[-1], 12))
        self._work_until_trial = 0.0
        self._incumbent, self._last_gain = math.inf, 0

    def share(self, near: float, work: float) -> float:
        if self._unlisted < near:
            return _SHARE_IF_UNLISTED
        return _SHARE_IF_LISTED if work > _HEAD_START else 0.0

    def run(self, context: Context) -> Step:
        step = Step(work=self._move(context))
        if self._moves >= 0 and self._moves % _MOVES_BETWEEN_RELAXATIONS == 0:
            step.work += self._relax_best_sketch(context)
        self._work_until_trial -= step.work
        self._candidates = [one for one in self._candidates if one.bound < context.cutoff]
        if self._candidates and self._work_until_trial <= 0:
            best = min(self._candidates, key=lambda candidate: candidate.bound)
            self._candidates.remove(best)
            step.tasks.append(Trial(best, self))
            # About as much work as the trial will take.
            hurry = in_a_hurry(best.hauls, best.bound, context.incumbent)
            self._work_until_trial = len(best.hauls) * (0.5 if hurry else 1.2)
        if context.incumbent < self._incumbent:
            self._incumbent, self._last_gain = context.incumbent, self._moves
        if self._moves - self._last_gain < _FRUITLESS_MOVES:
            step.tasks.append(self)
        return step

    def _move(self, context: Context) -> float:
        before = self._search.work
        self._moves += 1
        for slots in context.hints[self._hints_taken :][:_HINTS_AT_ONCE]:
            self._search.offer(slots)
            self._hints_taken += 1
        self._search.move(context.stopped)
        return 1 + self._search.work - before

    def _relax_best_sketch(self, context: Context) -> float:
        unseen = [
            (guess.cost, slots, guess.layout)
            for slots, guess in self._search.estimates.items()
            if guess.layout and guess.cost < context.cutoff and slots not in self._relaxed
        ]
        if not unseen:
            return 0
        _, slots, layout = min(unseen, key=lambda entry: entry[:2])
        self._relaxed.add(slots)
        candidate = LiftSearch(layout, layout.standing_cost, hunt_first=True)
        step = candidate.run(context)
        if step.tasks:
            self._candidates.append(candidate)
        return step.work


class Trial(Task):
    """One hunt for a plan in one layout."""

    speculative = True
    depth = 1

    def __init__(self, search: LiftSearch, scout: Scout) -> None:
        self._scout = scout
        self._search, self.bound, self.family = search, search.bound, search.family

    def share(self, near: float, work: float) -> float:
        return self._scout.share(near, work)

    def run(self, context: Context) -> Step:
        step = self._search.run(context)
        self.expected_work = self._search.expected_work
        return Step([] if self._search.hunts_done else [self], step.found, work=step.work)
