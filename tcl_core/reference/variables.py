"""The unknowns of the reference model, and the few devices that make its products linear.

Variables are named by the paper's indices, counted from 1 in the order of the sheets: crane type k,
location l, supply point i, demand point j and material m.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pulp
from pulp import LpVariable, lpSum

from tcl_core.features import siting_objections, supply_objections
from tcl_core.geometry import TOLERANCE, Floats, Sweep, sweep_between
from tcl_core.plan import Crane, Lift, OtherMeans, Plan
from tcl_core.routes import Barrier, route_book
from tcl_core.rows import DemandPoint, Location, SupplyPoint
from tcl_core.site import Site

Key = TypeVar("Key", bound=Hashable)
Expression = Any  # PuLP has no one type for a number, a variable and a sum
_NOTHING = 1e-7  # of a need; a solver's zero


class Path(NamedTuple):
    """A crane's way between two points, whatever it carries."""

    crane: Crane
    supply: SupplyPoint
    demand: DemandPoint


@dataclass(frozen=True, eq=False)
class Haul:
    """One (i, j, m, k, l) of the paper. Equations (1) to (10) give its figures, for one trip."""

    path: Path
    material: str
    load: float
    travel: float
    loading: float
    unloading: float
    trips: LpVariable
    tonnes: LpVariable


class ReferenceModel:
    """`problem` is the `pulp.LpProblem`. What a site bars outright gets no variable."""

    def __init__(self, site: Site, checkpoint: Callable[[], None]) -> None:
        self.site, self.settings, self._checkpoint = site, site.settings, checkpoint
        self.problem = pulp.LpProblem("tower_cranes", pulp.LpMinimize)
        self.family = "model"  # names the constraints and helper variables that are being added
        self._counts: Counter[str] = Counter()
        self._book = book = route_book(site)

        self.stands = {crane: self.binary(f"stands_{at}") for crane, at in _allowed_cranes(site)}
        self.opens = {
            point: self.binary(f"opens_i{book.supply_index[point.name] + 1}")
            for point in site.supply_points
            if point.name not in site.restrictions.excluded_supply_points
            and not any(supply_objections(site, point))
        }
        self.hauls = [haul for crane in self.stands for haul in self._hauls_of(crane)]
        self.by_crane = grouped(self.hauls, lambda haul: haul.path.crane)
        self.by_path = grouped(self.hauls, lambda haul: haul.path)
        self.other_tonnes = {
            need: self.variable(tonnes, name=f"other_{self._need_name(*need)}")
            for need, tonnes in site.daily_needs.items()
            if site.other_price(need[1]) < math.inf
        }
        # Counting only the days of delay leaves no constant in the objective for a file to drop.
        self.most_days = max(min(site.most_workdays, self._longest_days()), site.min_workdays)
        spare = self.most_days - site.min_workdays
        self.late = self.variable(spare, self.settings.whole_workdays, "late_days")
        self.days = site.min_workdays + self.late

    def plan(self) -> Plan:
        """The solution, once `problem` has been solved."""
        whole, needs, lifts = self.site.whole_trips, self.site.daily_needs, []
        for haul in self.hauls:
            (crane, supply, demand), tonnes = haul.path, max(haul.tonnes.value() or 0.0, 0.0)
            trips = round(haul.trips.value() or 0) if whole else tonnes / haul.load
            if trips and (whole or tonnes > _NOTHING * needs[demand.name, haul.material]):
                ends = supply.name, demand.name
                lifts.append(Lift(crane.location, *ends, haul.material, trips, tonnes))
        other = (
            OtherMeans(*need, tonnes.value())
            for need, tonnes in self.other_tonnes.items()
            if (tonnes.value() or 0) > _NOTHING * needs[need]
        )
        cranes = (crane for crane, stands in self.stands.items() if (stands.value() or 0) > 0.5)
        return Plan(tuple(cranes), tuple(lifts), other_means=tuple(other))

    def add(self, constraint: pulp.LpConstraint) -> None:
        self._checkpoint()
        self.problem.addConstraint(constraint, self._next_name(self.family))

    def variable(self, most: float | None, whole: bool = False, name: str = "") -> LpVariable:
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        most = math.floor(most + 1e-7) if whole and most else most
        return self.problem.add_variable(name or self._next_name(f"{self.family}_x"), 0, most, kind)

    def binary(self, name: str = "") -> LpVariable:
        return self.variable(1, True, name)

    def at_most(self, variables: Iterable[LpVariable], most: int | None) -> None:
        if most is not None:
            self.add(lpSum(variables) <= most)

    def only_if(self, switch: Expression, hauls: list[Haul]) -> None:
        """No trips unless `switch` is 1. Each big-M is the most that its sum can reach."""
        self.add(trips_of(hauls) <= most_trips(hauls) * switch)

    def times(self, switch: LpVariable, amount: Expression, most: float) -> LpVariable:
        """(53) to (55): a variable equal to `switch` times `amount`."""
        result = self.variable(most)
        self.add(result <= most * switch)
        self.add(result <= amount)
        self.add(result >= amount - most * (1 - switch))
        return result

    def is_below(self, low: Crane, high: Crane) -> bool:
        lower = self.site.envelope(low).jib_level < self.site.envelope(high).jib_level - TOLERANCE
        return lower and low.location != high.location

    def sweep_of(self, path: Path) -> Sweep:
        return sweep_between(*self.seen_from(path.crane, path[1:]))

    def seen_from(
        self, crane: Crane, points: Iterable[SupplyPoint | DemandPoint | Location]
    ) -> Floats:
        mast = self.site.location_named[crane.location]
        return np.array([(p.x - mast.x, p.y - mast.y) for p in points], float).reshape(-1, 2)

    def _hauls_of(self, crane: Crane) -> Iterator[Haul]:
        """(25): only usable routes. Reach, hook height, zones and solids are settled here."""
        self._checkpoint()
        site, book = self.site, self._book
        wanted = [
            (point, *need)
            for point, need in product(self.opens, site.daily_needs)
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
            name = self.stands[crane].name.removeprefix("stands_")
            name += f"_i{book.supply_index[point.name] + 1}_{self._need_name(demand, material)}"
            most = need // load + 1 if site.whole_trips else need / load
            yield Haul(
                Path(crane, point, site.demand_named[demand]),
                material,
                load,
                travel=float(routes.travel[index]),
                loading=float(routes.loading[index]),
                unloading=float(routes.unloading[index]),
                trips=self.variable(most, site.whole_trips, f"trips_{name}"),
                tonnes=self.variable(need, name=f"tonnes_{name}"),
            )

    def _longest_days(self) -> float:
        """Were a crane to carry every need on every one of its routes. It is a big-M."""
        stretches = (
            sum(haul.trips.upBound * (haul.loading + haul.travel + haul.unloading) for haul in own)
            / self.site.terms_of(crane).working_minutes
            for crane, own in self.by_crane.items()
        )
        return math.ceil(self.site.min_workdays * max(stretches, default=1))

    def _need_name(self, point: str, material: str) -> str:
        return f"j{self._book.demand_index[point] + 1}_m{self._book.material_index[material] + 1}"

    def _next_name(self, stem: str) -> str:
        self._counts[stem] += 1
        return f"{stem}_{self._counts[stem]}"


def trips_of(hauls: Iterable[Haul]) -> Expression:
    return lpSum(haul.trips for haul in hauls)


def most_trips(hauls: Iterable[Haul]) -> float:
    return sum(haul.trips.upBound for haul in hauls)


def grouped(hauls: Iterable[Haul], key: Callable[[Haul], Key]) -> dict[Key, list[Haul]]:
    groups: dict[Key, list[Haul]] = defaultdict(list)
    for haul in hauls:
        groups[key(haul)].append(haul)
    return groups


def _allowed_cranes(site: Site) -> Iterator[tuple[Crane, str]]:
    """Each type at each location that the scenario and the site's features allow, with k and l."""
    fixed = {crane.location: crane.type for crane in site.restrictions.fixed_cranes}
    types, locations = enumerate(site.type_named.values(), 1), enumerate(site.locations, 1)
    for (place, location), (number, kind) in product(locations, types):
        if (
            not site.excludes(kind)
            and location.name not in site.excluded_locations
            and fixed.get(location.name) in (None, *kind.names)
            and location.takes(kind)
            and not any(siting_objections(site, kind, location))
        ):
            yield Crane(location.name, kind.name), f"k{number}_l{place}"
