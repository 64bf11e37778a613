"""Lists the layouts of each phase that could be on the best path, one phase after the other.

A phase starts from the layouts of the one before, takes cranes down, and then adds cranes one at a
time. Only the most promising are kept at each step. The least bound of all that was dropped is a
bound on every plan that is not made of the layouts listed.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import Flags, Floats, Indices
from tcl_core.solver.programme.outlook import Outlook
from tcl_core.solver.programme.workload import OUT_OF_REACH

_CELLS_AT_ONCE = 500_000
_UNFINISHED = 4  # times the width: until a layout is priced, its bound is a poor guide


class _Starts(NamedTuple):
    """The beginnings of plans, each known by its latest layout."""

    layouts: Indices
    spent: Floats
    peaked: Flags  # it has had Min cranes
    bound: Floats  # on the whole plan

    def where(self, rows: Flags | Indices | slice) -> "_Starts":
        return _Starts(*(column[rows] for column in self))  # type: ignore[arg-type]


class Beam:
    def __init__(
        self, outlook: Outlook, width: int, cutoff: float, checkpoint: Callable[[], None]
    ) -> None:
        self.outlook, self.fleet, self.checkpoint = outlook, outlook.fleet, checkpoint
        self.width, self.cutoff = width, min(cutoff, OUT_OF_REACH / 1e3)
        self.dropped = math.inf
        self.layouts: list[Indices] = []
        starts = _Starts(
            np.zeros((1, 0), np.intp), np.zeros(1), np.zeros(1, bool), outlook.ahead[:1]
        )
        for phase in range(len(outlook.workloads)):
            starts = self._through(phase, starts)
            self.layouts.append(starts.layouts)
        if self.dropped >= OUT_OF_REACH / 1e3:
            self.dropped = math.inf

    def _through(self, phase: int, before: _Starts) -> _Starts:
        fleet = self.fleet
        self.limit, self.gains = self.cutoff, self.outlook.gains(phase)
        self.covers = _duties(self.outlook, phase)
        kept = self._taken_down(phase, before) if fleet.changes else before
        sizes = fleet.sizes(kept.layouts)
        finished = grown = kept.where(slice(0))
        for size in range(fleet.most_cranes + 1):
            if not len(grown.spent) and size > sizes.max(initial=0):
                break
            starts = self._distinct(self._joined([kept.where(sizes == size), grown]))
            peaked = starts.peaked | (size >= fleet.fewest_at_peak)
            starts = starts._replace(layouts=starts.layouts[:, :size], peaked=peaked)
            starts = starts.where(fleet.can_be_hired(starts.layouts))
            starts, complete = self._assessed(phase, starts)
            priced = self._priced(phase, self._best(starts.where(complete), _UNFINISHED))
            finished = self._best(self._joined([finished, priced]), 1)
            if np.count_nonzero(finished.peaked) >= self.width:
                self.limit = min(self.limit, finished.bound[finished.peaked].max())
            grown = kept.where(slice(0))
            if size < fleet.most_cranes and (fleet.changes or not phase):
                parents = [
                    self._best(starts.where(rows), _UNFINISHED) for rows in (complete, ~complete)
                ]
                grown = self._with_one_more(phase, self._joined(parents))
        return finished

    def _taken_down(self, phase: int, starts: _Starts) -> _Starts:
        """Every part of each layout. Cranes not yet decided on are counted as suits them best."""
        none, staying = self.fleet.none, self.outlook.staying[phase]
        for column in range(starts.layouts.shape[1]):
            cranes = starts.layouts[:, column]
            without = starts.where(cranes != none)
            without.layouts[:, column] = none
            starts = self._joined([starts.where(staying[cranes] < math.inf), without])
            worth = staying[starts.layouts]
            worth[:, column + 1 :] = worth[:, column + 1 :].clip(max=0)
            bound = starts.spent + self.outlook.ahead[phase] + worth.sum(axis=1)
            starts = starts._replace(bound=np.maximum(bound, starts.bound))
            starts = self._best(starts, 2 * _UNFINISHED)
        return starts._replace(layouts=np.sort(starts.layouts, axis=1))

    def _assessed(self, phase: int, starts: _Starts) -> tuple[_Starts, Flags]:
        """A bound that holds whatever cranes are added, and whether none has to be."""
        outlook, layouts = self.outlook, starts.layouts
        bound = starts.spent + outlook.ahead[phase] + outlook.staying[phase][layouts].sum(axis=1)
        complete = np.zeros(len(layouts), bool)
        for rows in self._parts(len(layouts), layouts.shape[1] * self.gains.shape[1]):
            gains = self.gains[layouts[rows].T]
            bound[rows] += gains.sum(axis=(0, 2)) - gains.max(axis=0, initial=0).sum(axis=1)
            complete[rows] = ~self._open_duties(layouts[rows]).any(axis=1)
        return starts._replace(bound=bound + self._lacking(phase, starts)), complete

    def _priced(self, phase: int, starts: _Starts) -> _Starts:
        """The same, at the end of the phase."""
        outlook = self.outlook
        staying = outlook.staying[phase + 1][starts.layouts]
        staying = staying.clip(max=0) if self.fleet.changes else staying
        rest = outlook.ahead[phase + 1] + staying.sum(axis=1) + self._lacking(phase + 1, starts)
        cost = np.zeros(len(rest))
        for rows in self._parts(len(rest), starts.layouts.shape[1] * self.gains.shape[1] * 8):
            enough = self.limit - starts.spent[rows] - rest[rows]
            cost[rows] = outlook.workloads[phase].bounds(starts.layouts[rows], enough)
        spent = np.maximum(starts.spent + cost, starts.spent)
        return starts._replace(spent=spent, bound=np.maximum(starts.bound, spent + rest))

    def _with_one_more(self, phase: int, starts: _Starts) -> _Starts:
        """Where something is out of reach, only cranes that reach the hardest such thing."""
        fleet, outlook = self.fleet, self.outlook
        adding = (fleet.fixed_cost + outlook.staying[phase])[:-1]
        near = starts.bound.min(initial=math.inf) - outlook.one_more[phase] * ~starts.peaked.all()
        self._drop(near + adding[near + adding >= self.limit])
        cranes = np.flatnonzero(near + adding < self.limit)
        # The lesser of two gains is no less than their product over the greatest of all.
        overlaps = (self.gains[cranes] / self.gains.max(axis=0).clip(min=1e-9)).T
        covers, together = self.covers[cranes].T, fleet.together[:, cranes]
        misses = (~covers).astype(np.float32)
        last = starts.layouts.shape[1] + 1 == fleet.most_cranes
        found: list[list[_Starts]] = [[starts.where(slice(0))], [starts.where(slice(0))]]
        limits = [self.limit, self.limit]
        starts = starts.where(np.argsort(starts.bound, kind="stable"))
        for rows in self._parts(len(starts.spent), len(cranes)):
            some = starts.where(rows)
            open_duties = self._open_duties(some.layouts)
            allowed = np.asarray(together[some.layouts.T].all(axis=0))
            if (lacks := open_duties.any(axis=1)).any():
                allowed[lacks] &= covers[open_duties[lacks].argmax(axis=1)]
            complete = open_duties.astype(np.float32) @ misses == 0
            bound = self.gains[some.layouts.T].max(axis=0, initial=0) @ overlaps
            bound += adding[cranes]
            bound += (some.bound - outlook.one_more[phase] * ~some.peaked)[:, None]
            for kind, wanted in enumerate([complete] if last else [complete, ~complete]):
                wanted &= allowed
                hopeful = wanted & (bound < limits[kind])
                self._drop(bound.min(where=wanted & ~hopeful, initial=math.inf))
                row, column = np.nonzero(hopeful)
                new, parents = cranes[column], some.where(row)
                layouts = np.column_stack([parents.layouts, new])
                spent = parents.spent + fleet.fixed_cost[new]
                found[kind].append(_Starts(layouts, spent, parents.peaked, bound[row, column]))
                if sum(len(part.spent) for part in found[kind]) > 8 * _UNFINISHED * self.width:
                    best = self._best(self._joined(found[kind]), 4 * _UNFINISHED)
                    found[kind], limits[kind] = [best], min(limits[kind], best.bound.max())
        return self._joined([self._best(self._joined(kind), 4 * _UNFINISHED) for kind in found])

    def _open_duties(self, layouts: Indices) -> Flags:
        return np.asarray(~self.covers[layouts.T].any(axis=0))

    def _lacking(self, phase: int, starts: _Starts) -> Floats:
        lacking = (self.fleet.fewest_at_peak - starts.layouts.shape[1]) * ~starts.peaked
        return np.asarray(lacking * self.outlook.one_more[phase])

    def _best(self, starts: _Starts, widths: int) -> _Starts:
        """Those that have yet to peak look cheaper than they are, so they compete apart."""
        keep, most = starts.bound < self.limit, widths * self.width
        for group in (starts.peaked, ~starts.peaked):
            if len(rows := np.flatnonzero(keep & group)) > most:
                keep[rows[np.argpartition(starts.bound[rows], most)[most:]]] = False
        self._drop(starts.bound[~keep])
        return starts.where(keep)

    def _distinct(self, starts: _Starts) -> _Starts:
        keys = self.fleet.keys(starts.layouts) + starts.peaked
        order = np.argsort(starts.spent, kind="stable")
        return starts.where(order[np.unique(keys[order], return_index=True)[1]])

    def _joined(self, parts: Sequence[_Starts]) -> _Starts:
        layouts, *columns = zip(*parts, strict=True)
        return _Starts(self.fleet.stacked(layouts), *map(np.concatenate, columns))

    def _drop(self, bounds: Floats) -> None:
        self.dropped = min(self.dropped, float(np.min(bounds, initial=math.inf)))

    def _parts(self, rows: int, cells_each: int) -> Iterator[slice]:
        step = _CELLS_AT_ONCE // max(cells_each, 1) + 1
        for first in range(0, rows, step):
            self.checkpoint()
            yield slice(first, first + step)


def _duties(outlook: Outlook, phase: int) -> Flags:
    """Crane x duty, hardest first: a need that takes a crane, or a location where one is fixed."""
    fleet = outlook.fleet
    works = outlook.workloads if not (fleet.changes or phase) else [outlook.workloads[phase]]
    columns = []
    for work in works:
        fixed = fleet.place[:, None] == np.array(work.choices.fixed_places, np.intp)
        columns += [work.serves[:, work.choices.needs_a_crane], fixed]
    duties = np.concatenate(columns, axis=1).T
    distinct = duties[sorted({duty.tobytes(): n for n, duty in enumerate(duties)}.values())]
    return np.ascontiguousarray(distinct[np.argsort(distinct.sum(axis=1), kind="stable")].T)
