"""Finds good layouts where the bounds are too weak, or too slow, to lead to them."""

from collections.abc import Iterator

import numpy as np

from tcl_core.solver.layout import Layout
from tcl_core.solver.layouts.neighbourhood import LocalSearch
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.lifts.hauls import Hauls, weighed
from tcl_core.solver.lifts.hunt import Hunt
from tcl_core.solver.machinery.tasks import Context, Slots, Step, Task

# Where layouts can be listed, the proof itself usually finds the best, so it gets a head start.
_HEAD_START = 300
_SHARE_IF_LISTED, _SHARE_IF_UNLISTED = 0.2, 0.7
_FIRST_MOVES = 60  # work without a gain, before the first hunt
_WORST_SURPRISE = 0.08  # one set that turns out hopeless says little about those like it
_FRUITLESS_ROUNDS = 100


class Scout(Task):
    """Takes turns at moving through sets of slots and at hunting in the most promising one."""

    speculative = True

    def __init__(self, screen: Screen, counts: range, unlisted: float) -> None:
        """`unlisted` is the bound on the layouts that are too many to list."""
        self.bound = min(map(screen.count_bound, counts))
        self._unlisted, self._choices = unlisted, screen.choices
        self._search = LocalSearch(screen, counts)
        self._surprises: dict[Slots, float] = {}  # how much dearer than its estimate a set was
        self._steps = self._rounds()

    def share(self, near: float, work: float) -> float:
        if self._unlisted < near:
            return _SHARE_IF_UNLISTED
        return _SHARE_IF_LISTED if work > _HEAD_START else 0.0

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
            if slots := self._most_promising():
                patience = 1.0
                for step in self._hunt_in(slots):
                    patience += step.work / 2
                    yield step

    def _most_promising(self) -> Slots | None:
        """By its estimate, corrected by how the hunts went in sets that share slots with it."""
        estimates = self._search.estimates
        untried = [s for s, guess in estimates.items() if guess.layout and s not in self._surprises]
        if not untried:
            return None
        costs = np.array([estimates[slots].cost for slots in untried])
        if self._surprises:
            cranes = np.zeros((len(untried), len(self._choices.slots)), bool)
            for row, slots in zip(cranes, untried, strict=True):
                row[list(slots)] = True
            likeness = np.transpose([cranes[:, s].mean(axis=1) ** 2 for s in self._surprises])
            surprises = np.array(list(self._surprises.values()))
            # A set that is like none is expected to go as well as the best did.
            unknown = np.quantile(surprises, 0.25) * 0.25
            costs *= 1 + (weighed(likeness, surprises) + unknown) / (likeness.sum(axis=1) + 0.25)
        return untried[int(costs.argmin())]

    def _hunt_in(self, slots: Slots) -> Iterator[Step]:
        cost, layout = self._search.estimates[slots]
        assert layout
        hunt = Hunt(Hauls(layout))
        while not hunt.done:
            step = hunt.run(self.context)
            self.expected_work = hunt.expected_work
            yield step
        self._surprises[slots] = min(hunt.forecast / max(cost, 1e-9) - 1, _WORST_SURPRISE)
