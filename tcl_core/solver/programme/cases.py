"""Finds and proves the best plan among the layouts of one graph.

On given terms that is a shortest path. Layouts start with a cheap bound, and only those on the
path get their lifts planned, until the path no longer moves. What links the phases besides the
cranes is branched on: supply points with a set-up cost, Min cranes, and Latest finish.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from tcl_core.auditing import objective_of
from tcl_core.geometry import Flags, Floats
from tcl_core.plan import Plan
from tcl_core.solver.machinery import backend
from tcl_core.solver.machinery.standings import Found
from tcl_core.solver.machinery.tasks import Context, Step
from tcl_core.solver.machinery.tree import RUN_LENGTH, Node, Split, Tree
from tcl_core.solver.programme.paths import Graph, Path
from tcl_core.solver.programme.pricing import PhaseLifts, Pricing, Terms
from tcl_core.solver.programme.whole_job import JobModel

_HIGHEST_TOLL = 200  # the number, on `Fleet.toll`'s scale
_ON_TIME = 1e-6  # workdays
_MODEL_NODES = 100  # at the first attempt; four times as many at each further one
_MODEL_ATTEMPTS = 8


@dataclass(frozen=True)
class Case:
    allowed: tuple[Flags, ...]  # by phase and layout
    paid: frozenset[int] = frozenset()  # supply points; those undecided are open for nothing
    shut: frozenset[int] = frozenset()

    def only(self, phase: int, rows: Flags) -> "Case":
        allowed = [*self.allowed[:phase], self.allowed[phase] & rows, *self.allowed[phase + 1 :]]
        return replace(self, allowed=tuple(allowed))


class Way(NamedTuple):
    """A case's shortest path at one toll. Its bound holds for the whole case."""

    bound: float
    path: Path
    terms: Terms
    lifts: list[PhaseLifts]
    settled: bool  # every layout on the path was relaxed before it was chosen
    toll_number: int = 0
    late_rival: Path = ()  # the path at a lower toll, which does not finish in time


class CaseSearch(Tree[Case, Way]):
    trials = 1

    def __init__(self, graph: Graph, pricing: Callable[[Terms], Pricing], toll_number: int) -> None:
        super().__init__(0.0)
        self.graph, self.fleet, self.pricing = graph, graph.fleet, pricing
        self.toll_number = toll_number  # the latest that the root has needed
        self._costs: dict[Terms, list[Floats]] = {}
        self._cheapest_planned = math.inf

    def root(self) -> Case:
        self._root = Case(tuple(np.ones(len(rows), bool) for rows in self.graph.layouts))
        return self._root

    def relax(self, decisions: Case, parent: Way | None) -> Way | None:
        way = self._at_best_toll(decisions, parent.toll_number if parent else self.toll_number)
        if decisions is self._root:
            self.toll_number = way.toll_number
        if way.bound > self.fleet.dearest_plan:
            return None
        if self.context.incumbent == math.inf or decisions is self._root:
            self._plan_if_promising(way)
        return way

    def splits(self, decisions: Case, relaxed: Way) -> list[Split[Case]]:
        if not relaxed.settled or self._is_one_path(decisions):
            return []
        kinds = (self._peak_splits, self._finish_splits, self._setup_splits)
        return next((found for kind in kinds if (found := list(kind(decisions, relaxed)))), [])

    def finish(self, leaf: Node[Case, Way]) -> None:
        """Improve the lifts along the path. If they are exact and that is not enough, leave it."""
        case, way = leaf.decisions, leaf.relaxed
        assert way is not None
        linked = self.fleet.shares_days or self.fleet.shared_setup.any()
        if linked and self._is_one_path(case):
            self._solve_whole(leaf, way.path)
            return
        cases = [case]
        tolerance = self._tolerance(way)
        if not way.settled:
            self._plan_if_promising(way)
        elif any(lifts.may_improve(tolerance) for lifts in way.lifts):
            self._improve(way)
        elif not self._offer(way) and self._length(case, way) <= leaf.bound * (1 + 1e-9):
            if not linked:
                self.step.closed = min(self.step.closed, leaf.bound)
                return
            cases = self._all_others_and(case, way.path)
        for node in self._evaluate(cases, leaf.bound, way):
            self.keep(node)

    def plan_path(self, path: Path, context: Context) -> Step:
        """For a runner-up: its bound is of no interest."""
        self.context, self.step = context, Step()
        case = self._all_others_and(self.root(), path)[-1]
        if (way := self._at_best_toll(case, self.toll_number)).lifts:
            self._improve(way)
        return self.step

    def _bounds(self, terms: Terms) -> list[Floats]:
        """By phase and layout: the best bound known."""
        if terms not in self._costs:
            pricing = self.pricing(terms)
            self._costs[terms] = [pricing.bounds(*one) for one in enumerate(self.graph.layouts)]
            self.step.work += sum(len(rows) + 200 for rows in self.graph.layouts) / 50
        return self._costs[terms]

    def _at_best_toll(self, case: Case, number: int) -> Way:
        """Gallop, then bisect, to the least toll at which the path finishes in time."""
        late: Way | None = None
        timely: Way | None = None
        bound, stride = -math.inf, 1
        while True:
            way = self._way(case, number)
            bound = max(bound, way.bound)
            hopeless = bound >= min(self.context.cutoff, self.fleet.dearest_plan)
            if not self.fleet.shares_days or hopeless or self.context.stopped():
                return way._replace(bound=bound)
            excess = sum(lifts.late_days for lifts in way.lifts) - self.fleet.spare_days
            late, timely = (way, timely) if excess > _ON_TIME else (late, way)
            low = late.toll_number if late else -1
            high = timely.toll_number if timely else _HIGHEST_TOLL + 1
            if high - low <= 1:
                rival = late.path if late and timely else ()
                return (timely or way)._replace(bound=bound, late_rival=rival)
            step = stride if late else -stride
            number = (
                (low + high) // 2 if late and timely else min(max(number + step, 0), _HIGHEST_TOLL)
            )
            stride *= 4

    def _way(self, case: Case, toll_number: int) -> Way:
        terms = Terms(case.shut, self.fleet.toll(toll_number))
        costs, pricing = self._bounds(terms), self.pricing(terms)
        until = self.step.work + RUN_LENGTH
        while True:
            open_costs = [np.where(*pair, np.inf) for pair in zip(case.allowed, costs, strict=True)]
            length, path = self.graph.shortest(open_costs)
            self.step.work += len(costs) / 20 + self.graph.edges / 50_000
            bound = length + self._constant(case, terms)
            if bound >= self.context.cutoff:
                return Way(bound, path, terms, [], False, toll_number)
            lifts = [self._lifts(pricing, phase, row) for phase, row in enumerate(path)]
            settled = True
            for cost, row, one in zip(costs, path, lifts, strict=True):
                settled &= one.bound <= cost[row] * (1 + 1e-9)
                cost[row] = max(cost[row], one.bound)
            possible = all(one.bound < math.inf for one in lifts)
            if settled or self.context.stopped() or (possible and self.step.work > until):
                return Way(bound, path, terms, lifts, settled, toll_number)

    def _lifts(self, pricing: Pricing, phase: int, row: int) -> PhaseLifts:
        known, key = pricing.lifts[phase], int(self.graph.keys[phase][row])
        if key not in known:
            cranes = self.graph.layouts[phase][row]
            layout = self.fleet.layout(phase, cranes, pricing.choices[phase])
            known[key] = PhaseLifts(layout, self._costs[pricing.terms][phase][row], self.context)
            self.step.work += known[key].work
        return known[key]

    def _constant(self, case: Case, terms: Terms) -> float:
        return self.fleet.least_setup(case.paid, case.shut) - self.pricing(terms).refund

    def _length(self, case: Case, way: Way) -> float:
        lifting = sum(lifts.bound for lifts in way.lifts)
        return lifting + self.graph.erection(way.path) + self._constant(case, way.terms)

    def _tolerance(self, way: Way) -> float:
        """For one phase. Together they may take half of the gap."""
        return self.context.gap * max(way.bound, 0) / max(2 * len(way.path), 1)

    def _plan_if_promising(self, way: Way) -> None:
        length = self._length(self._root, way) if way.lifts else math.inf
        if length < min(self._cheapest_planned, self.context.cutoff):
            self._improve(way)
            if self.context.incumbent < math.inf:
                self._cheapest_planned = length

    def _improve(self, way: Way) -> None:
        """Give every phase a plan or, if each has one, go on with the least certain."""
        tolerance = self._tolerance(way)
        open_ = [lifts for lifts in way.lifts if lifts.may_improve(tolerance)]
        unplanned = [lifts for lifts in open_ if not lifts.plan]
        for lifts in unplanned or sorted(open_, key=lambda one: one.bound - one.cost)[:1]:
            self.step.work += lifts.improve(self.context, tolerance)
            while not lifts.plan and lifts.may_improve(tolerance) and not self.context.stopped():
                self.step.work += lifts.improve(self.context, tolerance)
            if not lifts.plan:
                return
        self._offer(way)

    def _offer(self, way: Way) -> bool:
        days = [lifts.plan for lifts in way.lifts if lifts.plan]
        if len(days) < len(way.path):
            return False
        return self._take(Plan.of_phases(days) if self.fleet.site.programme else days[0])

    def _take(self, plan: Plan) -> bool:
        """Whether it is better than any before."""
        found = Found(objective_of(self.fleet.site, plan), plan)
        self.step.found.append(found)
        self.step.work += len(plan.days)
        self.context.show(found)
        if better := found.objective < self.context.incumbent:
            self.context = replace(self.context, incumbent=found.objective)
        return better

    def _solve_whole(self, leaf: Node[Case, Way], path: Path) -> None:
        context, graph, choices = self.context, self.graph, self.pricing(Terms()).choices
        if (
            max(sizes[row] for sizes, row in zip(graph.sizes, path, strict=True))
            < self.fleet.fewest_at_peak
        ):
            return
        layouts = [
            self.fleet.layout(p, graph.layouts[p][row], choices[p]) for p, row in enumerate(path)
        ]
        model = JobModel(self.fleet, layouts, graph.erection(path))
        request = backend.Request(
            solver=context.solver,
            gap=context.gap / 2,
            cutoff=context.cutoff,
            nodes=_MODEL_NODES * 4**leaf.attempts,
            seconds=context.seconds,
            stopped=context.stopped,
        )
        answer = backend.run(model, request)
        self.step.work += len(model.variables) / 3
        if answer.values:
            self._take(model.plan(answer.values))
        bound = max(leaf.bound, answer.bound)
        if answer.finished or leaf.attempts >= _MODEL_ATTEMPTS:
            self.step.closed = min(self.step.closed, bound)
        else:
            self.keep(replace(leaf, bound=bound, attempts=leaf.attempts + 1))

    def _peak_splits(self, case: Case, way: Way) -> Iterator[Split[Case]]:
        """Some phase is the first with Min cranes."""
        enough = [sizes >= self.fleet.fewest_at_peak for sizes in self.graph.sizes]
        if not any(rows[row] for rows, row in zip(enough, way.path, strict=True)):
            yield Split(("peak", 0), 1, lambda: _first_among(case, enough)[:-1])

    def _finish_splits(self, case: Case, way: Way) -> Iterator[Split[Case]]:
        """No toll prices a plan between a late path and a timely one, so part the two."""
        for phase, (late, timely) in enumerate(zip(way.late_rival, way.path, strict=False)):
            sizes = self.graph.sizes[phase]
            if late != timely:
                more = abs(int(sizes[late] - sizes[timely]))
                rows = np.arange(len(sizes)) == timely
                rows = sizes <= min(sizes[late], sizes[timely]) if more else rows
                children = [case.only(phase, rows), case.only(phase, ~rows)]
                size = (more + 0.1) * self.fleet.phases[phase].min_days
                yield Split(("cranes" if more else "layout", phase), size, partial(list, children))

    def _setup_splits(self, case: Case, way: Way) -> Iterator[Split[Case]]:
        used = set().union(*(lifts.supply_points for lifts in way.lifts))
        for point in sorted(used - case.paid):
            if cost := self.fleet.shared_setup[point]:
                paid, shut = case.paid | {point}, case.shut | {point}
                children = [replace(case, paid=paid), replace(case, shut=shut)]
                yield Split(("set-up", point), cost, partial(list, children))

    def _all_others_and(self, case: Case, path: Path) -> list[Case]:
        """The cases that first leave the path in each phase, and lastly the path itself."""
        others = [np.arange(len(rows)) != row for rows, row in zip(case.allowed, path, strict=True)]
        return _first_among(case, others)

    @staticmethod
    def _is_one_path(case: Case) -> bool:
        return all(np.count_nonzero(rows) == 1 for rows in case.allowed)


def _first_among(case: Case, marked: list[Flags]) -> list[Case]:
    """A case for each phase being the first with a marked layout, and lastly one for none."""
    cases = []
    for phase, rows in enumerate(marked):
        if (case.allowed[phase] & rows).any():
            cases.append(case.only(phase, rows))
            case = case.only(phase, ~rows)
    return [*cases, case]
