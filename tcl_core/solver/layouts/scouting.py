"""Finds good layouts where the bounds are too weak, or too slow, to lead to them."""

from collections.abc import Iterator

from tcl_core.solver.layout import Layout
from tcl_core.solver.layouts.neighbourhood import LocalSearch
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.lifts.hunt import Hunt
from tcl_core.solver.machinery.tasks import Context, Slots, Step, Task

_SHARE_IF_LISTED, _SHARE_IF_UNLISTED = 0.2, 0.7
_FIRST_MOVES = 60  # work without a gain, before the first hunt
_FRUITLESS_ROUNDS = 100


class Scout(Task):
    """Takes turns at moving through sets of slots and at hunting in the most promising one."""

    speculative = True

    def __init__(self, screen: Screen, counts: range, unlisted: float) -> None:
        """`unlisted` is the bound on the layouts that are too many to list."""
        self.bound = min(map(screen.count_bound, counts))
        self._unlisted, self._choices = unlisted, screen.choices
        self._search = LocalSearch(screen, counts)
        self._tried: set[Slots] = set()
        self._steps = self._rounds()

    def share(self, near: float) -> float:
        """Where layouts can be listed, the proof itself usually finds the best."""
        return _SHARE_IF_UNLISTED if self._unlisted < near else _SHARE_IF_LISTED

    def run(self, context: Context) -> Step:
        self.context = context
        step = next(self._steps, None)
        return Step([self], step.found, work=step.work) if step else Step()

    def _rounds(self) -> Iterator[Step]:
        search, best, fruitless = self._search, None, 0
        patience: float = _FIRST_MOVES
        while fruitless < _FRUITLESS_ROUNDS:
            fruitless = fruitless + 1 if self.context.best == best else 0
            best = self.context.best
            # Every other round starts from the best plan, and the rest wander on.
            home = best and fruitless % 2 == 0 and Layout.of_cranes(self._choices, best.cranes)
            if home and home.slots:
                search.go_to(home.slots)
            idle = 0.0
            while idle < patience:
                before = search.work
                gained = search.move(self.context.stopped)
                yield Step(work=(work := 1 + search.work - before))
                idle = 0 if gained else idle + work
            if layout := self._most_promising():
                hunt, patience = Hunt(Hauls(layout)), 1.0
                while not hunt.done:
                    step = hunt.run(self.context)
                    self.expected_work = hunt.expected_work
                    patience += step.work / 2
                    yield step

    def _most_promising(self) -> Layout | None:
        estimates = self._search.estimates
        untried = (s for s, guess in estimates.items() if guess.layout and s not in self._tried)
        if slots := min(untried, key=lambda slots: estimates[slots].cost, default=None):
            self._tried.add(slots)
            return estimates[slots].layout
        return None
