"""The paper's single MILP, in PuLP on HiGHS: the speed reference, and a check on the search.

It shares the route figures and the geometry with the product, and nothing with its solver.
Numbers in brackets are the paper's equations; docs/model.md lists where our rules differ.
Unusable routes get no variables, and each big-M is the most that its sum can reach.
"""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any, TypeVar

import highspy
import numpy as np
import pulp
from pulp import lpSum

from tcl_core.clearance import clearance_between
from tcl_core.envelope import load_meets
from tcl_core.features import siting_objections, supply_objections
from tcl_core.geometry import TOLERANCE, Floats, sweep_between, within
from tcl_core.plan import Crane, Lift, Plan
from tcl_core.result import Status
from tcl_core.routes import Barrier, route_book
from tcl_core.rows import DemandPoint, Location, SupplyPoint
from tcl_core.site import Site

Key = TypeVar("Key", bound=Hashable)
Spot = SupplyPoint | DemandPoint


@dataclass(frozen=True)
class Baseline:
    """How a run ended. `bound` is None if there is no plan to bound, or nothing was proven."""

    status: Status
    objective: float | None
    bound: float | None
    plan: Plan | None
    seconds: float


@dataclass(frozen=True, eq=False)
class _Task:
    """One (i, j, m, k, l) of the paper."""

    crane: Crane
    supply: SupplyPoint
    demand: DemandPoint
    material: str
    load: float
    travel: float
    loading: float
    unloading: float
    trips: pulp.LpVariable
    tonnes: pulp.LpVariable


def solve_baseline(site: Site, gap: float = 0.001, time_limit: float = 600.0) -> Baseline:
    """Solve `site`, which has its scenario applied. The time limit covers the building too."""
    began = time.monotonic()
    model = _PaperModel(site)
    left = max(0.0, time_limit - (time.monotonic() - began))
    model.problem.solve(pulp.HiGHS(msg=False, gapRel=gap, timeLimit=left, threads=1))

    # PuLP says "Optimal" at a time limit, so HiGHS itself is asked how the run ended.
    highs, ended = model.problem.solverModel, highspy.HighsModelStatus
    status, info, seconds = highs.getModelStatus(), highs.getInfo(), time.monotonic() - began
    if status in (ended.kInfeasible, ended.kUnboundedOrInfeasible):
        return Baseline("infeasible", None, None, None, seconds)
    bound = info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else None
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Baseline("no_plan", None, bound, None, seconds)
    proof: Status = "optimal" if status == ended.kOptimal else "feasible"
    return Baseline(proof, info.objective_function_value, bound, model.plan(), seconds)


class _PaperModel:
    def __init__(self, site: Site) -> None:
        self.site, self.settings = site, site.settings
        self.problem = pulp.LpProblem("paper", pulp.LpMinimize)
        self._count = 0
        self.stands = {crane: self._binary() for crane in _allowed_cranes(site)}
        self.opens = {point: self._binary() for point in site.supply_points}
        self.tasks = [task for crane in self.stands for task in self._tasks_of(crane)]
        self.by_crane = _grouped(self.tasks, lambda task: task.crane)
        self.by_path = _grouped(self.tasks, lambda task: (task.crane, task.supply, task.demand))

        self.meet_demand()
        self.carry_within_capacity()
        self.choose_cranes()
        costs = [self.operation_cost(), self.choose_supply_points(), self.workday_costs()]
        if self.settings.safety_rules:
            self.keep_cranes_apart()
            self.shut_blocked_paths()
        if self.settings.safety_penalties:
            costs.append(self.safety_penalties())
        self.problem.setObjective(lpSum(costs))  # (36), (37)

    def plan(self) -> Plan:
        cranes = tuple(crane for crane, stands in self.stands.items() if stands.value() > 0.5)
        lifts = tuple(
            Lift(
                task.crane.location,
                task.supply.name,
                task.demand.name,
                task.material,
                trips,
                max(0.0, task.tonnes.value()),
            )
            for task in self.tasks
            if (trips := round(task.trips.value()))
        )
        return Plan(cranes, lifts)

    def meet_demand(self) -> None:
        """(14)."""
        serving = _grouped(self.tasks, lambda task: (task.demand.name, task.material))
        for need, tonnes in self.site.daily_needs.items():
            self.problem += lpSum(task.tonnes for task in serving[need]) == tonnes

    def carry_within_capacity(self) -> None:
        """(25)."""
        for task in self.tasks:
            self.problem += task.tonnes <= task.load * task.trips
            self.problem += task.load * task.trips <= task.tonnes + task.load

    def choose_cranes(self) -> None:
        """(22) to (24), what can be hired, fixed cranes, and supply points under a mast."""
        site, settings = self.site, self.settings
        for crane, stands in self.stands.items():
            self._only_if(stands, self.by_crane[crane])
            self.problem += stands <= _trips(self.by_crane[crane])
        fixed = {crane.location for crane in site.restrictions.fixed_cranes}
        for location in site.locations:
            here = lpSum(v for crane, v in self.stands.items() if crane.location == location.name)
            self.problem += (here == 1) if location.name in fixed else (here <= 1)
            for point, opens in self.opens.items():
                if within(_distance(point, location), settings.mast_clearance):
                    self.problem += here + opens <= 1
            for task in self.tasks:
                if _distance(task.demand, location) < settings.mast_clearance - TOLERANCE:
                    self.problem += task.trips <= task.trips.upBound * (1 - here)
        self.problem += lpSum(self.stands.values()) >= (settings.min_cranes or 0)
        self._limit(self.stands.values(), settings.max_cranes)
        for row in site.crane_types:
            hired = (v for c, v in self.stands.items() if site.type_named[c.type].row == row)
            self._limit(hired, row.available)

    def choose_supply_points(self) -> Any:
        """(17) to (21), and their cost (39)."""
        at_point = _grouped(self.tasks, lambda task: task.supply)
        for point, opens in self.opens.items():
            shares, held = [], []
            for material, tasks in _grouped(at_point[point], lambda task: task.material).items():
                stock, holds = self._variable(None), self._binary()
                self.problem += lpSum(task.tonnes for task in tasks) <= stock
                self._only_if(holds, tasks)
                self.problem += holds <= opens
                shares.append(stock * (1 / self.site.storage_capacity(point.name, material)))
                held.append(holds)
            if self.settings.storage_capacity:
                self.problem += lpSum(shares) <= opens
            self._limit(held, self.settings.max_materials_per_point)
            self.problem += opens <= lpSum(held)
        self._limit(self.opens.values(), self.settings.max_supply_points)
        return lpSum(point.setup_cost * opens for point, opens in self.opens.items())

    def operation_cost(self) -> Any:
        """(38)."""
        types = self.site.type_named
        return self.site.min_workdays * lpSum(
            types[task.crane.type].operating_cost * task.travel * task.trips for task in self.tasks
        )

    def workday_costs(self) -> Any:
        """(1), (11), (15), (16), and the costs (40) to (43), made linear as in (52) to (55)."""
        site, settings, shortest = self.site, self.settings, self.site.min_workdays
        latest = min(site.latest_workday, 1000 * shortest)  # it is a big-M, and so must be finite
        # Counting only the days of delay leaves no constant in the objective for PuLP to drop.
        late = self._variable(None if settings.allow_delay else 0, whole=settings.whole_workdays)
        days = shortest + late
        self.problem += days <= latest
        costs = [settings.delay_penalty_per_day * late] if settings.delay_penalty else []
        for crane, stands in self.stands.items():
            terms = site.terms(site.type_named[crane.type], site.location_named[crane.location])
            busy = lpSum(
                (task.loading + task.travel + task.unloading) * task.trips
                for task in self.by_crane[crane]
            )
            self.problem += shortest * busy <= terms.working_minutes * days
            if settings.crane_costs:
                hired = self._times(stands, days, latest)
                costs.append(terms.fixed_cost * stands)
                costs.append((terms.daily_cost + terms.operator_wage) * hired)
        return lpSum(costs)

    def keep_cranes_apart(self) -> None:
        """(26), (27), the height gap and free slewing."""
        for first, second in combinations(self.stands, 2):
            apart = first.location != second.location
            if apart and not clearance_between(self.site, first, second).passes:
                self.problem += self.stands[first] + self.stands[second] <= 1

    def shut_blocked_paths(self) -> None:
        """(34), (35): a jib and a higher mast; and a load and a crane that it cannot rise over."""
        site, clearance = self.site, self.settings.mast_clearance
        for (crane, supply, demand), tasks in self.by_path.items():
            own = site.envelope(crane)
            hook = own.hook_level(self.settings.hook_clearance) + TOLERANCE
            others = [other for other in self.stands if other.location != crane.location]
            higher = np.array([self._is_below(crane, other) for other in others], bool)
            tops = np.array([site.envelope(other).highest for other in others])
            sweep = sweep_between(*self._seen_from(crane, [supply, demand]))
            masts = self._seen_from(crane, [site.location_named[c.location] for c in others])
            hits = own.jib_meets(sweep, masts, clearance) & higher
            hits |= load_meets(sweep, masts, clearance) & (tops > hook)
            if hits.any():
                blocked = self._binary()
                for index in np.flatnonzero(hits):
                    self.problem += self.stands[others[index]] <= blocked
                for task in tasks:
                    self.problem += task.trips <= task.trips.upBound * (1 - blocked)

    def safety_penalties(self) -> Any:
        """(28) to (33) and (44) to (47)."""
        site, settings = self.site, self.settings
        spots: list[Spot] = [*site.supply_points, *site.demand_points]
        swept: dict[tuple[Crane, SupplyPoint, DemandPoint], list[Spot]] = {}
        passing: dict[tuple[Crane, Spot], list[_Task]] = defaultdict(list)
        for (crane, supply, demand), tasks in self.by_path.items():
            sweep = sweep_between(*self._seen_from(crane, [supply, demand]))
            held = site.envelope(crane).sweeps_over(sweep, self._seen_from(crane, spots))
            swept[crane, supply, demand] = [spots[index] for index in np.flatnonzero(held)]
            for spot in swept[crane, supply, demand]:
                passing[crane, spot] += tasks
        working: dict[tuple[Crane, Spot], list[_Task]] = defaultdict(list)
        for task in self.tasks:
            working[task.crane, task.supply].append(task)
            working[task.crane, task.demand].append(task)
        passes = {key: self._sum_of_trips(tasks) for key, tasks in passing.items()}
        visits = {key: self._sum_of_trips(tasks) for key, tasks in working.items()}

        costs = []
        for (crane, spot), tasks in working.items():  # (28), (29), (32), (33), (45), (46)
            if isinstance(spot, SupplyPoint):
                prices = [settings.loading_penalty * task.loading for task in tasks]
            else:
                prices = [settings.unloading_penalty * task.unloading for task in tasks]
            below = [other for other in self.stands if self._is_below(other, crane)]
            costs.append(self._penalty(tasks, prices, passes, product(below, [spot])))
        for path, tasks in self.by_path.items():  # (30), (31), (47)
            prices = [settings.crossing_penalty] * len(tasks)
            meetings = product(self._above(path[0]), swept[path])
            costs.append(self._penalty(tasks, prices, visits, meetings))
        return site.min_workdays * lpSum(costs)

    def _penalty(
        self, tasks: list[_Task], prices: list[float], sums: dict[Key, Any], keys: Iterable[Key]
    ) -> Any:
        """The price of the trips of `tasks`, charged only if any of the `sums` named is not 0."""
        others = [sums[key] for key in keys if key in sums]
        most = sum(price * task.trips.upBound for price, task in zip(prices, tasks, strict=True))
        if not (others and most):
            return 0
        conflict = self._binary()
        self.problem += lpSum(others) <= sum(other.upBound for other in others) * conflict
        charge = lpSum(price * task.trips for price, task in zip(prices, tasks, strict=True))
        return self._times(conflict, charge, most)

    def _tasks_of(self, crane: Crane) -> Iterator[_Task]:
        site, book = self.site, route_book(self.site)
        wanted = [
            (point, *need)
            for point in site.supply_points
            if point.name not in site.restrictions.excluded_supply_points
            and not any(supply_objections(site, point))
            for need in site.daily_needs
            if site.storage_capacity(point.name, need[1]) > 0
        ]
        routes = book.measure(
            site.type_named[crane.type],
            site.location_named[crane.location],
            np.array([book.supply_index[point.name] for point, _, _ in wanted], np.intp),
            np.array([book.demand_index[demand] for _, demand, _ in wanted], np.intp),
            np.array([book.material_index[material] for _, _, material in wanted], np.intp),
        )
        for index in np.flatnonzero(routes.barrier == Barrier.NONE):
            point, demand, material = wanted[index]
            need, load = site.daily_needs[demand, material], float(routes.load[index])
            yield _Task(
                crane,
                point,
                site.demand_named[demand],
                material,
                load,
                float(routes.travel[index]),
                float(routes.loading[index]),
                float(routes.unloading[index]),
                trips=self._variable(math.floor(need / load) + 1, whole=True),
                tonnes=self._variable(need),
            )

    def _is_below(self, low: Crane, high: Crane) -> bool:
        lower = self.site.envelope(low).jib_level < self.site.envelope(high).jib_level - TOLERANCE
        return lower and low.location != high.location

    def _above(self, crane: Crane) -> list[Crane]:
        return [other for other in self.stands if self._is_below(crane, other)]

    def _seen_from(self, crane: Crane, points: Iterable[Spot | Location]) -> Floats:
        mast = self.site.location_named[crane.location]
        return np.array([(p.x - mast.x, p.y - mast.y) for p in points], float).reshape(-1, 2)

    def _variable(self, most: float | None, whole: bool = False) -> pulp.LpVariable:
        self._count += 1
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        return self.problem.add_variable(f"v{self._count}", 0, most, kind)

    def _binary(self) -> pulp.LpVariable:
        return self._variable(1, whole=True)

    def _limit(self, variables: Iterable[pulp.LpVariable], most: int | None) -> None:
        if most is not None:
            self.problem += lpSum(variables) <= most

    def _only_if(self, switch: pulp.LpVariable, tasks: list[_Task]) -> None:
        self.problem += _trips(tasks) <= sum(task.trips.upBound for task in tasks) * switch

    def _sum_of_trips(self, tasks: list[_Task]) -> pulp.LpVariable:
        """Named once, since (28) to (31) would otherwise repeat it in thousands of rows."""
        total = self._variable(sum(task.trips.upBound for task in tasks))
        self.problem += total == _trips(tasks)
        return total

    def _times(self, switch: pulp.LpVariable, amount: Any, most: float) -> pulp.LpVariable:
        """(53) to (55): a variable equal to `switch` times `amount`."""
        result = self._variable(most)
        self.problem += result <= most * switch
        self.problem += result <= amount
        self.problem += result >= amount - most * (1 - switch)
        return result


def _allowed_cranes(site: Site) -> Iterator[Crane]:
    limits = site.restrictions
    fixed = {crane.location: crane.type for crane in limits.fixed_cranes}
    for location, row in product(site.locations, site.type_named.values()):
        if (
            not site.excludes(row)
            and location.name not in limits.excluded_locations
            and fixed.get(location.name) in (None, *row.names)
            and location.takes(row)
            and not any(siting_objections(site, row, location))
        ):
            yield Crane(location.name, row.name)


def _distance(point: Spot, mast: Location) -> float:
    return math.hypot(point.x - mast.x, point.y - mast.y)


def _trips(tasks: Iterable[_Task]) -> Any:
    return lpSum(task.trips for task in tasks)


def _grouped(tasks: Iterable[_Task], key: Callable[[_Task], Key]) -> dict[Key, list[_Task]]:
    groups: dict[Key, list[_Task]] = defaultdict(list)
    for task in tasks:
        groups[key(task)].append(task)
    return groups
