"""From a building's storeys to its height and its activities. docs/real-site.md has the method."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from tcl_core.features import shape_of
from tcl_core.new_job.merging import merged
from tcl_core.rows import (
    BUILDING,
    FACADE,
    FLOOR,
    IN_SITU,
    PIECE,
    PRECAST,
    ROOF,
    STEEL,
    Activity,
    Feature,
)
from tcl_core.site import Site
from tcl_core.weeks import Calendar, Weeks

_FLOOR_A_WEEK = {IN_SITU: 400, PRECAST: 500, STEEL: 600}  # m², where no floor cycle is given
_LONGEST_CYCLE = 10  # weeks; a larger floor gets more gangs
_FACADE_A_WEEK = 250  # m²
_FLOORS_BEHIND = 4  # the facade, below the frame
_ACTIVITIES = {FLOOR: "frame", FACADE: "facade", ROOF: "roof"}


class Rise(NamedTuple):
    """How a building with storeys goes up, with every blank filled in."""

    building: Feature
    podium: Feature | None
    base: float
    top: float
    cycle: float  # weeks a floor
    frame: Weeks


def rises(site: Site) -> dict[str, Rise]:
    buildings = [f for f in site.features if f.kind == BUILDING and shape_of(f.outline).area]
    buildings.sort(key=lambda f: -shape_of(f.outline).area)  # a podium before what stands on it
    calendar, found = _calendar(site), dict[str, Rise]()
    for place, building in enumerate(buildings):
        if not building.storeys:
            continue
        shape = shape_of(building.outline)
        podium = next((f for f in reversed(buildings[:place]) if stands_on(building, f)), None)
        under = found.get(podium.name) if podium else None
        ground = ground_at(site, *shape.centroid.coords[0])
        base = under.top if under else podium.height if podium else ground
        base = base if building.base_level is None else building.base_level
        typical = round(2 * shape.area / _FLOOR_A_WEEK[building.frame]) / 2
        cycle = building.floor_cycle or min(max(typical, 1.0), _LONGEST_CYCLE)
        first = calendar.week_of(building.frame_start or (under.frame.last + 1 if under else 1))
        weeks = Weeks(first, first + math.ceil(building.storeys * cycle - 1e-9) - 1)
        top = round(base + building.storeys * building.storey_height, 3)
        found[building.name] = Rise(building, podium, round(base, 3), top, cycle, weeks)
    return {f.name: found[f.name] for f in site.features if f.name in found}


def stands_on(building: Feature, other: Feature) -> bool:
    shape, below = shape_of(building.outline), shape_of(other.outline)
    return bool(shape.area < below.area and shape.intersection(below).area > shape.area / 2)


def ground_at(site: Site, x: float, y: float) -> float:
    nearest = min(site.supply_points, key=lambda p: math.hypot(p.x - x, p.y - y), default=None)
    return nearest.z if nearest else 0.0


def estimated_work(site: Site) -> tuple[Activity, ...]:
    """A job with Demand rows has no weeks, and so gets none."""
    found = [] if site.demand else list(rises(site).values())
    return tuple(row for rise in found for row in _activities(site, rise, found))


def follow_buildings(before: Site, site: Site) -> Site:
    """`site`, with heights and activities moved on from what `before` gave. Edited cells stay."""
    if site is before or not any(feature.storeys for feature in (*before.features, *site.features)):
        return site
    before, site = _with_new_names(before, site)
    was, now = rises(before), rises(site)

    def risen(feature: Feature) -> Feature:
        unedited = was[feature.name].top if feature.name in was else 0.0
        if feature.name in now and feature.height in (0.0, unedited):
            return replace(feature, height=now[feature.name].top)
        return feature

    # Work that was typed in for a building is not counted a second time.
    typed = {row.where for row in site.programme} - set(was)
    programme = merged(
        site.programme,
        estimated_work(before),
        (row for row in estimated_work(site) if row.where not in typed),
        key=lambda row: (row.activity, row.where, row.material),
        stays=lambda row, proposed: row.quantity != proposed.quantity,
        together=("start", "finish"),
    )
    if programme != site.programme and any(isinstance(f.frame_start, date) for f in site.features):
        site = site.with_settings(start_date=_calendar(site).start)  # the weeks count from it
    return replace(site, features=tuple(map(risen, site.features)), programme=programme)


def _calendar(site: Site) -> Calendar:
    starts = [f.frame_start for f in site.features if isinstance(f.frame_start, date)]
    return site.calendar._replace(start=site.calendar.start or min(starts, default=None))


def _activities(site: Site, rise: Rise, all_rises: list[Rise]) -> Iterator[Activity]:
    building, frame = rise.building, rise.frame
    shape, roof = shape_of(building.outline), shape_of(building.outline)
    for other in (other for other in all_rises if other.podium == building):
        roof = roof.difference(shape_of(other.building.outline))
    facade = shape.length * (rise.top - rise.base)
    cladding = min(math.ceil(facade / _FACADE_A_WEEK), frame.length)
    last = frame.last + min(math.ceil(_FLOORS_BEHIND * rise.cycle), cladding)
    parts = {
        FLOOR: (shape.area * (building.storeys or 0), frame, rise.base),
        FACADE: (facade, Weeks(last - cladding + 1, last), rise.base),
        ROOF: (roof.area, Weeks(frame.last + 1, last), rise.top),
    }
    for measure, (area, weeks, level) in parts.items():
        name = f"{building.name} {_ACTIVITIES[measure]}"
        for row in (row for row in site.materials if row.rated_by == measure):
            if quantity := round(area * row.rate_for(building.frame), int(row.unit != PIECE)):
                yield Activity(name, building.name, row.name, quantity, *weeks, level, rise.top)


def _with_new_names(before: Site, site: Site) -> tuple[Site, Site]:
    """A building with the same outline under a new name is the same, and its activities too."""
    old, new = ({f.name: f.outline for f in one.features} for one in (before, site))
    arrived = {outline: name for name, outline in new.items() if name not in old}
    names = {
        n: arrived[outline] for n, outline in old.items() if n not in new and outline in arrived
    }
    activities = {
        (f"{was} {part}", name): f"{name} {part}"
        for was, name in names.items()
        for part in _ACTIVITIES.values()
    }
    features = tuple(replace(f, name=names.get(f.name, f.name)) for f in before.features)
    programme = tuple(
        replace(row, activity=activities.get((row.activity, row.where), row.activity))
        for row in site.programme
    )
    return replace(before, features=features), replace(site, programme=programme)
