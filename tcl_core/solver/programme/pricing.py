"""What a layout costs in a phase, worked out only as far as the search asks.

On `Terms` the phases are independent: no set-up is charged, some supply points are shut, and each
late day pays a toll in place of the Latest finish that the phases share.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from tcl_core.auditing.day import Day
from tcl_core.geometry import Floats, Indices
from tcl_core.plan import Plan
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts.lift_search import LiftSearch
from tcl_core.solver.machinery.tasks import Context, cutoff_for
from tcl_core.solver.programme.fleet import Fleet
from tcl_core.solver.programme.workload import Workload


class Terms(NamedTuple):
    shut: frozenset[int] = frozenset()
    toll: float = 0.0


class PhaseLifts:
    """The lifts of one layout in one phase. Its figures leave out the erection of the cranes."""

    def __init__(self, layout: Layout, bound: float, context: Context) -> None:
        """Solves the relaxation, which is all that most layouts ever need."""
        self.layout, self.cost = layout, math.inf
        self.plan: Plan | None = None
        self._erection = sum(candidate.fixed_cost for candidate in layout.candidates)
        self._search: LiftSearch | None = None
        self._closed = math.inf
        search = LiftSearch(layout, bound + self._erection)
        self.work = search.run(replace(context, incumbent=math.inf)).work
        self.bound = search.bound - self._erection if search.nodes else math.inf
        # These two follow the best plan, once there is one.
        self.late_days = 0.0
        self.supply_points: set[int] = set()
        if search.nodes and (relaxed := search.nodes[0].relaxed):
            self.late_days = relaxed.days - layout.choices.min_days
            self.supply_points = set(search.hauls.routes.supply[relaxed.trips > 1e-6].tolist())
        self._searched_to = math.inf if search.nodes else 0.0  # a tolerance

    def may_improve(self, tolerance: float) -> bool:
        return 2 * tolerance < self._searched_to and self.bound < self.cost - tolerance

    def improve(self, context: Context, tolerance: float) -> float:
        """One run of the search for lifts, towards a proof within `tolerance`. Returns its work."""
        erection = self._erection
        search = self._search = self._search or LiftSearch(self.layout, self.bound + erection)
        whole = self.cost if self.plan else self.bound
        gap = min(tolerance / max(whole + erection, 1e-9) * (1 - 1e-6), 0.5)
        context = replace(context, incumbent=self.cost + erection, gap=gap, announce=None)
        step = search.run(context)
        for found in step.found:
            if found.objective - erection < self.cost:
                self._take(found.plan, found.objective - erection)
        self._closed = min(self._closed, step.closed)
        open_bound = search.bound if step.tasks else math.inf
        self.bound = max(self.bound, min(min(open_bound, self._closed) - erection, self.cost))
        if open_bound >= cutoff_for(self.cost + erection, gap):
            self._searched_to = tolerance
        if open_bound >= cutoff_for(self.cost + erection, 1e-9):
            self._searched_to, self._search = 0.0, None
        return step.work

    def _take(self, plan: Plan, cost: float) -> None:
        choices = self.layout.choices
        self.plan, self.cost = plan, cost
        self.late_days = Day(choices.site, plan).workdays - choices.min_days
        self.supply_points = {choices.book.supply_index[lift.supply] for lift in plan.lifts}


class Pricing:
    """All that is known on one set of terms."""

    def __init__(self, fleet: Fleet, terms: Terms) -> None:
        self.fleet, self.terms = fleet, terms
        self.choices = [self._on_terms(choices) for choices in fleet.phases]
        self.lifts: list[dict[int, PhaseLifts]] = [{} for _ in self.choices]  # by layout's key

    def workloads(self) -> list[Workload]:
        """They are large, and a search may try hundreds of terms, so they are not kept here."""
        return [Workload(self.fleet, *phase) for phase in enumerate(self.choices)]

    @property
    def refund(self) -> float:
        """The toll on the days that the job may be late by."""
        return self.terms.toll * self.fleet.spare_days if self.terms.toll else 0.0

    def bounds(self, phase: int, layouts: Indices) -> Floats:
        bounds = Workload(self.fleet, phase, self.choices[phase], layouts).bounds(layouts)
        known = self.lifts[phase]
        for row, key in enumerate(self.fleet.keys(layouts).tolist() if known else ()):
            if key in known:
                bounds[row] = max(bounds[row], known[key].bound)
        return bounds

    def _on_terms(self, choices: Choices) -> Choices:
        site, fleet = choices.site, self.fleet
        shut = tuple(site.supply_points[point].name for point in self.terms.shut)
        excluded = (*site.restrictions.excluded_supply_points, *shut)
        latest = site.min_workdays + fleet.spare_days
        settings = replace(
            site.settings,
            latest_finish=latest if latest < math.inf else None,
            delay_penalty=True,
            delay_penalty_per_day=choices.delay_rate + self.terms.toll,
        )
        points = tuple(
            replace(point, setup_cost=point.setup_cost - shared)
            for point, shared in zip(site.supply_points, fleet.shared_setup.tolist(), strict=True)
        )
        restrictions = replace(site.restrictions, excluded_supply_points=excluded)
        return choices.on_terms_of(
            replace(site, settings=settings, supply_points=points, restrictions=restrictions)
        )
