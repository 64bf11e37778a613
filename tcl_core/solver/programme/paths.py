"""The graph of some layouts for each phase. A step pays for the cranes that are new.

Two layouts meet at the cranes that they share. Joining each to the subsets of its cranes takes
2^k edges a layout, where joining them directly would take one for each pair.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import Floats, Indices
from tcl_core.solver.machinery.standings import Family
from tcl_core.solver.programme.fleet import Fleet

Path = tuple[int, ...]  # a row of each phase's layouts


class _Junctions(NamedTuple):
    """Edges from the layouts of one phase to junctions, and from those to the next phase's."""

    count_: int
    source: Indices
    entered: Indices
    left: Indices
    target: Indices
    erection: Floats


class Graph:
    def __init__(self, fleet: Fleet, layouts: list[Indices]) -> None:
        self.fleet, self.layouts = fleet, layouts
        self.keys = [fleet.keys(rows) for rows in layouts]
        self.sizes = [fleet.sizes(rows) for rows in layouts]
        self._erection = [fleet.fixed_cost[rows].sum(axis=1) for rows in layouts]
        self._steps = [self._junctions(phase) for phase in range(1, len(layouts))]
        self.edges = sum(len(step.source) + len(step.target) for step in self._steps)

    def shortest(self, costs: list[Floats]) -> tuple[float, Path]:
        """`costs` are each phase's, by layout."""
        so_far = self._forwards(costs)
        if not len(so_far[-1]) or (length := float(so_far[-1].min())) == np.inf:
            return np.inf, ()
        path = [int(so_far[-1].argmin())]
        for phase in reversed(range(len(self._steps))):
            path.append(self._best_before(phase, path[-1], so_far[phase]))
        return length, tuple(reversed(path))

    def through(self, costs: list[Floats]) -> list[Floats]:
        """For each layout, the length of the shortest path that takes it."""
        to_go = [np.zeros(len(costs[-1]))]
        for phase in reversed(range(len(self._steps))):
            step, later = self._steps[phase], to_go[-1] + costs[phase + 1]
            met = _least(step.count_, step.left, later[step.target] + step.erection)
            to_go.append(_least(len(costs[phase]), step.source, met[step.entered]))
        return [a + b for a, b in zip(self._forwards(costs), reversed(to_go), strict=True)]

    def detours(self, costs: list[Floats]) -> Iterator[tuple[float, Path]]:
        """The shortest path through each layout, shortest first."""
        through = self.through(costs)
        places = [
            (n, p, row) for p, one in enumerate(through) for row, n in enumerate(one.tolist())
        ]
        visited: set[tuple[int, int]] = set()
        for length, phase, row in sorted(places):
            if length < np.inf and (phase, row) not in visited:
                only = np.where(np.arange(len(costs[phase])) == row, costs[phase], np.inf)
                path = self.shortest([*costs[:phase], only, *costs[phase + 1 :]])[1]
                visited.update(enumerate(path))
                yield length, path

    def family(self, path: Path) -> Family:
        fleet, rows = self.fleet, enumerate(path)
        layouts = (fleet.layout(p, self.layouts[p][row], fleet.phases[p]) for p, row in rows)
        return frozenset().union(*(layout.family for layout in layouts))

    def erection(self, path: Path) -> float:
        cranes = [set(rows[row].tolist()) for rows, row in zip(self.layouts, path, strict=True)]
        new = [
            c for before, now in zip([set(), *cranes], cranes, strict=False) for c in now - before
        ]
        return float(self.fleet.fixed_cost[new].sum())

    def _forwards(self, costs: list[Floats]) -> list[Floats]:
        so_far = [costs[0] + self._erection[0]]
        for step, cost in zip(self._steps, costs[1:], strict=True):
            met = _least(step.count_, step.entered, so_far[-1][step.source])
            so_far.append(cost + _least(len(cost), step.target, met[step.left] + step.erection))
        return so_far

    def _best_before(self, phase: int, row: int, so_far: Floats) -> int:
        """Of equal ways, the one that keeps most cranes: erection may be free."""
        step = self._steps[phase]
        edges = step.target == row
        onwards = _least(step.count_, step.left[edges], step.erection[edges])
        lengths = so_far[step.source] + onwards[step.entered]
        best = step.source[lengths <= lengths.min() * (1 + 1e-12)]
        kept = np.isin(self.layouts[phase][best], self.layouts[phase + 1][row]).sum(axis=1)
        return int(best[kept.argmax()])

    def _junctions(self, phase: int) -> _Junctions:
        before, after = self.layouts[phase - 1], self.layouts[phase]
        subsets = sum(np.exp2(self.sizes[p]).sum() for p in (phase - 1, phase))
        if self.fleet.changes and len(before) * len(after) < subsets:
            source, target = np.indices((len(before), len(after))).reshape(2, -1)
            stays = (after[target][:, :, None] == before[source][:, None, :]).any(axis=2)
            erection = (self.fleet.fixed_cost[after[target]] * ~stays).sum(axis=1)
            every = np.arange(len(before))
            return _Junctions(len(before), every, every, source, target, erection)
        (source, inward, _), (target, outward, erection) = map(self._subsets, (before, after))
        shared = np.intersect1d(inward, outward)
        into, out = np.isin(inward, shared), np.isin(outward, shared)
        entered, left = (np.searchsorted(shared, k) for k in (inward[into], outward[out]))
        return _Junctions(len(shared), source[into], entered, left, target[out], erection[out])

    def _subsets(self, layouts: Indices) -> tuple[Indices, np.ndarray, Floats]:
        """For each subset: its layout, its key, and the erection of the layout's other cranes."""
        fleet, rows = self.fleet, np.arange(len(layouts))
        keys, erection = fleet.keys(layouts), np.zeros(len(layouts))
        for column in layouts.T if fleet.changes else ():
            has = column[rows] != fleet.none
            cranes = column[rows[has]]
            rows = np.append(rows, rows[has])
            keys = np.append(keys, keys[has] - fleet.key[cranes])
            erection = np.append(erection, erection[has] + fleet.fixed_cost[cranes])
        return rows, keys, erection


def _least(count: int, groups: Indices, values: Floats) -> Floats:
    least = np.full(count, np.inf)
    np.minimum.at(least, groups, values)
    return least
