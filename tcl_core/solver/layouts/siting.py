"""The search for slots on sites with too many sets to list."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import TOLERANCE, Floats, Indices
from tcl_core.solver.layout import Layout
from tcl_core.solver.layouts.heights import HeightChoice
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.layouts.siting_program import SitingProgram
from tcl_core.solver.layouts.store_tolls import StoreTolls
from tcl_core.solver.lifts.hauls import members
from tcl_core.solver.machinery.tasks import Task
from tcl_core.solver.machinery.tree import RUN_LENGTH, Node, Split, Tree
from tcl_core.solver.machinery.warm_program import Basis, Paused

# The relaxation is tighter the better it knows the workdays, so it is solved for each range.
_STRETCHES = (1.0, 1.1, 1.3, 2.0, 4.0, math.inf)
_WHOLE = 1e-5


class Limits(NamedTuple):
    """The fewest and most cranes in each group of slots."""

    fewest: Floats
    most: Floats


class Sited(NamedTuple):
    bound: float
    standing: Floats  # by slot
    basis: Basis
    settled: bool  # solved to the end, with every row


def siting_searches(screen: Screen, cranes: int) -> Iterator[Task]:
    shortest, latest = screen.choices.min_days, screen.choices.max_days
    for low, high in pairwise(_STRETCHES):
        if low == 1 or low * shortest < latest:
            yield SitingSearch(screen, cranes, (low * shortest, min(high * shortest, latest)))


class SitingSearch(Tree[Limits, Sited]):
    """All layouts with one number of cranes whose workdays lie in a range."""

    trials = 1
    plunge = 0.0  # the scout finds the plans

    def __init__(self, screen: Screen, cranes: int, days: tuple[float, float]) -> None:
        super().__init__(screen.count_bound(cranes, days))
        self.screen, self.cranes, self.days = screen, cranes, days

    def root(self) -> Limits:
        self._model = SitingProgram(self.screen, self.cranes, self.days)
        self._model.limit_work(4 * RUN_LENGTH)
        self._groups = [group for group in _groups(self.screen) if len(group) > 1]
        self._rows = np.array(
            [self._model.add_row(group, 1.0, 0, math.inf) for group in self._groups], np.intp
        )
        size = len(self.screen.place) + len(self._groups)
        return Limits(np.zeros(size), np.full(size, np.inf))

    def relax(self, decisions: Limits, parent: Sited | None) -> Sited | None:
        model, slots = self._model, len(self.screen.place)
        model.set_columns(
            np.arange(slots), decisions.fewest[:slots], decisions.most[:slots].clip(max=1)
        )
        model.set_rows(self._rows, decisions.fewest[slots:], decisions.most[slots:])
        # The first solve is quick and rough. Many searches need no more.
        if parent and not model.tight:
            self.step.work += self.expected_work
            tolls = StoreTolls(self.screen)
            self.step.work += tolls.tune(self.cranes, self.days[0], self.context.stopped)
            model.tighten(tolls)
            parent = None
        try:
            solution = model.solve(self.context.seconds, parent.basis if parent else None)
        except Paused as pause:
            return Sited(0.0, np.zeros(slots), pause.basis, settled=False)
        finally:
            self.step.work += model.work_done()
            self.expected_work = self.step.work if model.tight else len(model.costs) / 6
        if solution is None:
            return None
        return Sited(solution.objective, solution.values[:slots], solution.basis, model.tight)

    def splits(self, decisions: Limits, relaxed: Sited) -> list[Split[Limits]]:
        """Neighbouring slots are much alike, so whole districts and models are rounded first."""
        if not relaxed.settled:
            return [Split(("again", 0), 1, lambda: [decisions])]
        standing = relaxed.standing
        counts = np.append(standing, [standing[group].sum() for group in self._groups])
        sizes = np.abs(counts - counts.round())
        doubtful = np.flatnonzero(sizes > _WHOLE)
        if not len(doubtful):
            # A whole solution: set it apart from all other sets, one crane at a time.
            unfixed = np.flatnonzero((standing > 0.5) & (decisions.fewest[: len(standing)] == 0))
            return [
                Split(("slot", 0), 1, partial(_rounded, decisions, slot, 0.5))
                for slot in unfixed[:1]
            ]
        breadth = np.append(np.ones(len(standing)), [len(group) for group in self._groups])
        return [
            Split(
                ("group", group),
                sizes[group] * breadth[group] ** 0.25,
                partial(_rounded, decisions, group, counts[group]),
            )
            for group in doubtful.tolist()
        ]

    def finish(self, leaf: Node[Limits, Sited]) -> None:
        if leaf.relaxed:
            slots = tuple(np.flatnonzero(leaf.relaxed.standing > 0.5).tolist())
            layout = Layout.of_slots(self.screen.choices, slots)
            # The bound holds in this range of workdays; the other ranges have their own searches.
            self.step.tasks.append(HeightChoice(layout, layout.standing_cost, at_least=leaf.bound))
        else:
            self.step.closed = min(self.step.closed, leaf.bound)


def _rounded(limits: Limits, group: int, count: float) -> list[Limits]:
    fewest, most = limits.fewest.copy(), limits.most.copy()
    fewest[group], most[group] = math.ceil(count), math.floor(count)
    return [Limits(limits.fewest, most), Limits(fewest, limits.most)]


def _groups(screen: Screen) -> Iterator[Indices]:
    """The site halved again and again; each part's slots, and those of each model in it."""
    slots = screen.choices.slots
    xy = np.array([(slot.location.x, slot.location.y) for slot in slots], float)
    model = np.unique([slot.shape.model for slot in slots], return_inverse=True)[1]
    parts = [np.arange(len(slots))]
    while parts:
        part = parts.pop()
        yield part
        if len(set(model[part])) > 1:
            yield from (part[positions] for _, positions in members(model[part]))
        along = xy[part, np.ptp(xy[part], axis=0).argmax()]
        if np.ptp(along) > TOLERANCE:
            first = along <= (along.min() + along.max()) / 2
            parts += [part[first], part[~first]]
