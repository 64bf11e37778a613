"""The lifts of an audited plan that come nearest to the load chart."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Literal, NamedTuple

from tcl_core.auditing.findings import Audit, AuditedCrane, AuditedLift
from tcl_core.auditing.reach import load_curve
from tcl_core.geometry import SLACK, TOLERANCE
from tcl_core.phases import Phase
from tcl_core.plan import Crane
from tcl_core.rows import Material
from tcl_core.site import Site
from tcl_core.weeks import Weeks, joined

# What keeps a load from being heavier or, for a piece, from being lighter.
SetBy = Literal["piece", "need", "max_per_lift", "max_load", "chart"]


class HeavyLift(NamedTuple):
    """One load on the hook. Shares are of the chart as printed, before Max chart use."""

    activity: str  # on a typical day, the demand point
    material: str
    crane: Crane
    name: str  # the crane's
    supply: str
    place: str
    weeks: tuple[Weeks, ...]  # in which this lift is made; none on a typical day
    radius: float  # at the farther end of its route
    load: float  # with the rigging
    capacity: float  # 0 beyond the jib
    set_by: SetBy
    critical: bool
    unavoidable: bool  # even the least load that can be made up is critical
    overloaded: bool

    @property
    def share(self) -> float:
        return self.load / self.capacity if self.capacity else math.inf


class _Haul(NamedTuple):
    """One activity's part of a lift of the plan."""

    site: Site
    lift: AuditedLift
    activity: str
    crane: AuditedCrane
    weeks: tuple[Weeks, ...]
    tonnes: float  # those that could go together: a day's with Whole trips, else the phase's

    @property
    def place(self) -> str:
        return self.site.demand_named[self.lift.demand].place

    @property
    def route(self) -> Hashable:
        """To a building as a whole: a skip is not part filled for each landing point."""
        return self.activity, self.lift.material, self.crane.name, self.lift.supply, self.place


def worst_for_each_crane(site: Site, found: Audit) -> list[HeavyLift]:
    """For each activity, material and crane; the nearest to the chart first."""
    hauls = [haul for day in found.days(site) for haul in _hauls(*day)]
    needs: dict[Hashable, float] = defaultdict(float)
    for haul in hauls:
        needs[haul.route] += haul.tonnes
    lifts = (_weighed(haul, needs[haul.route]) for haul in hauls)
    return _worst(lifts, lambda lift: (lift.activity, lift.material, lift.name))


def schedule_of(lifts: Iterable[HeavyLift]) -> list[HeavyLift]:
    """The worst for each activity and material, whichever crane makes it."""
    return _worst(lifts, lambda lift: (lift.activity, lift.material))


def _worst(lifts: Iterable[HeavyLift], key: Callable[[HeavyLift], Hashable]) -> list[HeavyLift]:
    groups = defaultdict(list)
    for lift in lifts:
        groups[key(lift)].append(lift)
    chosen = []
    for group in groups.values():
        worst = max(group, key=_severity)
        same = (one for one in group if one._replace(weeks=worst.weeks) == worst)
        weeks = joined(span for one in same for span in one.weeks)
        unavoidable = any(one.unavoidable for one in group)
        chosen.append(worst._replace(weeks=tuple(weeks), unavoidable=unavoidable))
    return sorted(chosen, key=_severity, reverse=True)


def _severity(lift: HeavyLift) -> tuple[bool, float, float]:
    """Goods that fill the chart have the same share at any radius: then the farthest is worst."""
    return lift.overloaded, round(lift.share, 9), round(lift.radius, 6)


def _hauls(site: Site, day: Audit) -> Iterator[_Haul]:
    cranes = {crane.location: crane for crane in reversed(day.cranes)}
    behind = _activities(site)
    days = 1 if site.whole_trips else day.min_workdays
    for lift in day.lifts:
        if lift.tonnes > 0:
            for activity, weeks, share in behind.get((lift.demand, lift.material), ()):
                tonnes = lift.tonnes * days * share
                yield _Haul(site, lift, activity, cranes[lift.location], weeks, tonnes)


def _activities(site: Site) -> dict[tuple[str, str], list[tuple[str, tuple[Weeks, ...], float]]]:
    """By point and material: each activity, its weeks in this phase and its share of the need."""
    if not isinstance(site, Phase):
        return {need: [(need[0], (), 1.0)] for need in site.daily_needs}
    spans = defaultdict(list)
    for row in site.job.programme:
        if (span := site.job.weeks_of(row)).shared_with(site.weeks):
            first, last = max(span.first, site.weeks.first), min(span.last, site.weeks.last)
            spans[row.activity, row.where, row.material].append(Weeks(first, last))
    found = defaultdict(list)
    for work in site.work:
        need = work.point, work.material
        if total := site.daily_needs.get(need, 0.0) * site.min_workdays:
            weeks = spans[work.activity, site.demand_named[work.point].place, work.material]
            found[need].append((work.activity, tuple(weeks), work.tonnes / total))
    return found


def _weighed(haul: _Haul, need: float) -> HeavyLift:
    site, lift = haul.site, haul.lift
    material = site.material_named[lift.material]
    steps = load_curve(site, haul.crane.crane)
    step = next((step for step in steps if lift.radius <= step.outer + TOLERANCE), None)
    capacity, allowed = (step.capacity, step.allowed) if step else (0.0, 0.0)
    if material.piece:
        need = math.ceil(need / material.piece - SLACK) * material.piece
    goods = max(min(lift.load_per_trip, need), material.least_load)
    load, least = goods + material.rigging, material.least_load + material.rigging
    critical = capacity * site.settings.critical_lift / 100 - TOLERANCE
    on_weak_ground = allowed == site.location_named[lift.location].max_load
    return HeavyLift(
        *(haul.activity, lift.material, haul.crane.crane, haul.crane.name),
        *(lift.supply, haul.place, haul.weeks),
        radius=round(lift.radius, 6),
        load=load,
        capacity=capacity,
        set_by=_set_by(material, goods, need) or ("max_load" if on_weak_ground else "chart"),
        critical=load >= critical,
        unavoidable=least >= critical,
        overloaded=load > allowed + SLACK,
    )


def _set_by(material: Material, goods: float, need: float) -> SetBy | None:
    """None if the crane is what limits the load."""
    if goods <= material.least_load + SLACK and material.least_load:
        return "piece"
    units = (material.units_per_lift or math.inf) * material.unit_weight
    room_left = min(material.max_per_lift or math.inf, units) - goods
    if room_left < (material.piece - SLACK if material.piece else SLACK):
        return "max_per_lift"
    return "need" if goods >= need * (1 - SLACK) else None
