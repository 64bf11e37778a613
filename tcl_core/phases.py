"""Cuts a programme into phases. Each is a site with one typical day, as the paper has it."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

from tcl_core.landing import landing_points
from tcl_core.rows import BOUNDARY, Activity, Demand, Feature, LandingPoint, Location, SupplyPoint
from tcl_core.site import FixedCrane, Site
from tcl_core.weeks import Weeks


class Work(NamedTuple):
    """What one row of the programme needs at one landing point, over a whole phase."""

    activity: str
    point: str
    material: str
    tonnes: float


@dataclass(frozen=True, kw_only=True)
class Phase(Site):
    """The site as it stands in some weeks of `job`, with the work of those weeks as its demand.

    What holds for the job as a whole, Min cranes and Latest finish, is left out.
    """

    job: Site
    weeks: Weeks
    work: tuple[Work, ...]

    @cached_property
    def min_workdays(self) -> float:
        return self.planned_workdays(self.weeks)

    @cached_property
    def closed_locations(self) -> frozenset[str]:
        return frozenset(row.name for row in self.locations if not self._throughout(row))

    @cached_property
    def closed_supply_points(self) -> frozenset[str]:
        return frozenset(row.name for row in self.supply_points if not self._throughout(row))

    @property
    def whole_trips(self) -> bool:
        return False

    @property
    def whole_site(self) -> Site:
        return self.job

    def activities_for(self, needs: Collection[tuple[str, str]] = ()) -> list[str]:
        """Those with these needs, by point and material; by default, all that go on."""
        found = (w for w in self.work if not needs or (w.point, w.material) in needs)
        return list(dict.fromkeys(work.activity for work in found))

    def _throughout(self, row: Location | SupplyPoint) -> bool:
        return self.job.window_of(row).shared_with(self.weeks) == self.weeks.length


def phases_of(site: Site) -> tuple[Site, ...]:
    """The phases of a programme. A site with Demand rows is its own single phase."""
    if not site.programme:
        return (site,)
    return site.derived("phases", lambda: tuple(_phase(site, weeks) for weeks in site.phase_weeks))


def level_by(site: Site, activity: Activity, week: int) -> float:
    """The level that an activity has reached by the end of `week`."""
    place, weeks = site.place_named[activity.where], site.weeks_of(activity)
    usual = place.height if isinstance(place, Feature) else place.z
    start, end = (usual if z is None else z for z in (activity.from_level, activity.to_level))
    done = weeks.shared_with(Weeks(weeks.first, week))
    return end if done == weeks.length else start + (end - start) * done / weeks.length


def _phase(site: Site, weeks: Weeks) -> Phase:
    points: dict[tuple[str, float], list[tuple[LandingPoint, float]]] = {}
    names: set[str] = set()
    work = []
    spans = site.derived("spans", lambda: list(map(site.weeks_of, site.programme)))
    for activity, span in zip(site.programme, spans, strict=True):
        if activity.quantity and (shared := span.shared_with(weeks)):
            tonnes = activity.quantity * site.material_named[activity.material].unit_weight
            tonnes = tonnes * shared / span.length
            key = (activity.where, round(level_by(site, activity, weeks.last), 9))
            if key not in points:
                points[key] = list(_landing_points(site, *key, names))
            work += [
                Work(activity.activity, point.name, activity.material, tonnes * share)
                for point, share in points[key]
            ]
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for part in work:
        totals[part.point, part.material] += part.tonnes
    landed = tuple(point for spread in points.values() for point, _ in spread)
    limits = site.restrictions
    fixed = {c.location: c.type for c in limits.fixed_cranes if c.weeks.shared_with(weeks)}
    days = site.planned_workdays(weeks)
    changes: dict[str, Any] = {
        "settings": replace(site.settings, min_cranes=None, latest_finish=None),
        "programme": (),
        "demand_points": landed,
        "demand": tuple(Demand(*need, total, total / days) for need, total in totals.items()),
        "features": tuple(_features(site, weeks)),
        "route_rules": tuple(
            replace(rule, demand=name)
            for rule in site.route_rules
            for name in (
                [p.name for p in landed if p.place == rule.demand] if rule.demand else [None]
            )
        ),
        "restrictions": replace(
            limits, fixed_cranes=tuple(FixedCrane(*crane) for crane in fixed.items())
        ),
    }
    kept = {field.name: getattr(site, field.name) for field in fields(Site)}
    return Phase(job=site, weeks=weeks, work=tuple(work), **kept | changes)


def _landing_points(
    site: Site, where: str, level: float, names: set[str]
) -> Iterator[tuple[LandingPoint, float]]:
    """Each with its share of the work, under a name that is not yet in `names`."""
    place = site.place_named[where]
    if isinstance(place, Feature):
        spots = landing_points(place.outline, site.settings.landing_spacing)
    else:
        spots = ((place.x, place.y, 1.0),)
    for number, (x, y, share) in enumerate(spots, 1):
        stem = f"{where}, spot {number}" if len(spots) > 1 else where
        at_level = f"{stem} at {round(level, 1):g} m"
        wanted = (stem if n == 0 else at_level if n == 1 else f"{at_level} ({n})" for n in count())
        name = next(name for name in wanted if name not in names)
        names.add(name)
        yield LandingPoint(name, x, y, level, where, isinstance(place, Feature)), share


def _features(site: Site, weeks: Weeks) -> Iterator[Feature]:
    """A building that activities name stands at the highest level that they have reached."""
    work_on = site.derived("work by place", lambda: _by_place(site))
    present = {row: site.window_of(row).shared_with(weeks) for row in site.features}
    # Ground that is only lent for a part of the phase cannot be counted on.
    lasting = any(row.kind == BOUNDARY and held == weeks.length for row, held in present.items())
    for feature, held in present.items():
        if not held or (feature.kind == BOUNDARY and lasting and held < weeks.length):
            continue
        own = work_on[feature.name] if site.place_named.get(feature.name) is feature else []
        levels = [
            level_by(site, row, week)
            for row in own
            if site.weeks_of(row).first <= weeks.last
            for week in (site.weeks_of(row).first - 1, weeks.last)
        ]
        if levels or not own:
            yield replace(feature, height=max(levels, default=feature.height))


def _by_place(site: Site) -> dict[str, list[Activity]]:
    """One row for each distinct rise: most differ only in their material."""
    rises = {(r.where, r.start, r.finish, r.from_level, r.to_level): r for r in site.programme}
    rows = defaultdict(list)
    for row in rises.values():
        rows[row.where].append(row)
    return rows
