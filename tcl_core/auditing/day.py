"""A plan's working day, worked out under the switches of the site given."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from tcl_core.auditing.findings import AuditedCrane, AuditedLift, Conflict, Named, Place, Store
from tcl_core.clearance import Clearance, clearance_between
from tcl_core.geometry import SLACK, TOLERANCE, Floats, Sweep, sweep_between
from tcl_core.plan import Crane, Lift, Plan
from tcl_core.routes import Barrier, route_book
from tcl_core.site import Site


@dataclass(frozen=True)
class Run:
    """A lift with what the route book says of its route."""

    lift: AuditedLift
    barrier: Barrier
    feature: int


class Day:
    """The figures that both the prices and the rule checks are made from."""

    def __init__(self, site: Site, plan: Plan, names: Mapping[Crane, str] | None = None) -> None:
        self.site = site
        self.plan = plan
        self.names = names or {}
        # Of two cranes at one location, which is a broken rule, the first does the lifting.
        self.crane_at = {crane.location: crane for crane in reversed(plan.cranes)}
        working = dict.fromkeys(self.crane_at[crane.location] for crane in plan.cranes)
        self.runs = [run for crane in working for run in self._runs_of(crane)]
        self.lifts = tuple(run.lift for run in self.runs)
        self.other_means = tuple(other for other in plan.other_means if other.tonnes)

    def named(self, crane: Crane) -> str:
        """As in "TC1 (F55 at East gate)"."""
        described = f"{crane.type} at {crane.location}"
        return f"{self.names[crane]} ({described})" if crane in self.names else described

    def lifts_of(self, crane: Crane) -> list[AuditedLift]:
        if self.crane_at[crane.location] != crane:
            return []
        return [lift for lift in self.lifts if lift.location == crane.location]

    @cached_property
    def cranes(self) -> tuple[AuditedCrane, ...]:
        """(11): each crane's busy minutes."""
        site = self.site
        return tuple(
            AuditedCrane(
                location=crane.location,
                type=crane.type,
                top=site.envelope(crane).jib_level,
                hook=site.envelope(crane).hook_level(site.settings.hook_clearance),
                trips_per_day=sum(lift.trips for lift in self.lifts_of(crane)),
                minutes_per_day=sum(lift.minutes_per_day for lift in self.lifts_of(crane)),
                working_minutes=site.terms_of(crane).working_minutes,
                name=self.names.get(crane, ""),
            )
            for crane in self.plan.cranes
        )

    @cached_property
    def workdays(self) -> float:
        """(15): the busiest crane stretches the programme."""
        stretch = max([1.0, *(c.minutes_per_day / c.working_minutes for c in self.cranes)])
        days = self.site.min_workdays * (stretch if stretch > 1 + SLACK / 10 else 1.0)
        return float(math.ceil(days - SLACK)) if self.site.settings.whole_workdays else days

    @cached_property
    def stores(self) -> tuple[Store, ...]:
        """(18), (20): what each open supply point holds."""
        tonnes: dict[tuple[str, str], float] = defaultdict(float)
        for lift in self.lifts:
            tonnes[lift.supply, lift.material] += lift.tonnes
        book = route_book(self.site)
        stores = []
        for key in sorted(
            tonnes, key=lambda k: (book.supply_index[k[0]], book.material_index[k[1]])
        ):
            room = self.site.storage_capacity(*key)
            stores.append(Store(*key, tonnes[key], tonnes[key] / room if room else 0.0))
        return tuple(stores)

    @cached_property
    def open_points(self) -> list[str]:
        return list(dict.fromkeys(store.supply for store in self.stores))

    @cached_property
    def clearances(self) -> tuple[Clearance, ...]:
        pairs = combinations(self.plan.cranes, 2)
        return tuple(clearance_between(self.site, *pair) for pair in pairs)

    @cached_property
    def conflicts(self) -> tuple[Conflict, ...]:
        """(28) to (31): where a lower jib sweeps over a higher crane's loading or unloading."""
        stacked = [pair for pair in self.clearances if not pair.level and pair.overlap > -TOLERANCE]
        return tuple(
            found for pair in stacked for found in self._conflicts(pair.lower, pair.higher)
        )

    def routes_of(self, crane: Crane) -> tuple[list[tuple[str, str]], Sweep]:
        """The (supply, demand) pairs that a crane uses, and their sweeps."""
        routes = list(dict.fromkeys((lift.supply, lift.demand) for lift in self.lifts_of(crane)))
        starts = self.seen_from(crane, [self.site.supply_named[supply] for supply, _ in routes])
        ends = self.seen_from(crane, [self.site.demand_named[demand] for _, demand in routes])
        return routes, sweep_between(starts, ends)

    def seen_from(self, crane: Crane, points: list[Named]) -> Floats:
        mast = self.site.location_named[crane.location]
        return np.array([(p.x - mast.x, p.y - mast.y) for p in points], float).reshape(-1, 2)

    def _conflicts(self, lower: Crane, higher: Crane) -> Iterator[Conflict]:
        worked: dict[tuple[str, Named], None] = {}
        for lift in self.lifts_of(higher):
            worked["loading", self.site.supply_named[lift.supply]] = None
            worked["unloading", self.site.demand_named[lift.demand]] = None
        spots = list(worked)
        routes, sweeps = self.routes_of(lower)
        points = self.seen_from(lower, [point for _, point in spots])
        held = self.site.envelope(lower).sweeps_over(sweeps, points)
        for route, spot in zip(*np.nonzero(held), strict=True):
            activity, point = spots[spot]
            supply, demand = routes[route]
            yield Conflict(
                lower.location, higher.location, supply, demand, Place.of(point), activity
            )

    def _runs_of(self, crane: Crane) -> Iterator[Run]:
        lifts = _merged([lift for lift in self.plan.lifts if lift.location == crane.location])
        book = route_book(self.site)
        routes = book.measure(
            self.site.type_named[crane.type],
            self.site.location_named[crane.location],
            np.array([book.supply_index[lift.supply] for lift in lifts], np.intp),
            np.array([book.demand_index[lift.demand] for lift in lifts], np.intp),
            np.array([book.material_index[lift.material] for lift in lifts], np.intp),
        )
        for index, lift in enumerate(lifts):
            load = float(routes.load[index])
            planned, needed = lift.trips, lift.tonnes / load if load > 0 else 0  # (25)
            if self.site.whole_trips:
                planned, needed = int(planned), max(math.ceil(needed - SLACK), 1)
            audited = AuditedLift(
                lift.location,
                lift.supply,
                lift.demand,
                lift.material,
                trips=max(planned, needed),
                tonnes=lift.tonnes,
                planned_trips=planned,
                load_per_trip=load,
                travel_minutes=float(routes.travel[index]),
                loading_minutes=float(routes.loading[index]),
                unloading_minutes=float(routes.unloading[index]),
                radius=float(routes.radius[index]),
            )
            barrier, feature = Barrier(routes.barrier[index]), int(routes.feature[index])
            yield Run(audited, barrier, feature)


def _merged(lifts: list[Lift]) -> list[Lift]:
    """One lift for each route and material, without those that do nothing."""
    merged: dict[tuple[str, str, str], Lift] = {}
    for lift in lifts:
        key = (lift.supply, lift.demand, lift.material)
        if seen := merged.get(key):
            lift = replace(seen, trips=seen.trips + lift.trips, tonnes=seen.tonnes + lift.tonnes)
        merged[key] = lift
    return [lift for lift in merged.values() if lift.trips or lift.tonnes]
