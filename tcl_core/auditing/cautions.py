"""What breaks no rule, but a planner should know before signing."""

from collections.abc import Iterable, Iterator

import shapely

from tcl_core.auditing.day import Day
from tcl_core.auditing.rules import broken_rules, cannot_turn
from tcl_core.catalogue import CAUTION, is_generic
from tcl_core.clearance import Clearance
from tcl_core.features import distance_to, shape_of
from tcl_core.geometry import TOLERANCE
from tcl_core.rows import BUILDING, Feature

_MUCH_ROUNDING = 0.1  # of the hook time
_SLIVER = 0.005  # of a building; a drawn circle falls short of a true one by far less
_AT_THE_WALL = 1.0  # metres
_USUAL_CLEARANCE = 2.0


def warnings_for(day: Day, unreached: Iterable[tuple[Feature, shapely.Geometry]]) -> Iterator[str]:
    """`unreached` is what `under_no_hook` found."""
    if any(is_generic(day.site.type_named[crane.type]) for crane in day.plan.cranes):
        yield CAUTION
    for pair in day.clearances:
        both = f"{day.named(pair.lower)} and {day.named(pair.higher)}"
        if not pair.turns_freely and not day.site.settings.free_slewing:
            yield f"{cannot_turn(day, pair)} The two need an anti-collision system."
        elif pair.needs_anti_collision and pair.passes:
            yield f"{both} need an anti-collision system: {why_anti_collision(pair)}."
        if pair.level and pair.overlap > TOLERANCE and pair.keeps_height_gap:
            yield f"{both} overlap at the same height. Only a Height gap of 0 allows that."
    for building, part in unreached:
        share = part.area / shape_of(building.outline).area
        yield (
            f"{share:.0%} of {building.name} is under no hook: only its demand points have to be "
            "in reach. Add some in its corners, or plan from a Programme."
        )
    yield from _rounding(day)
    yield from _tight_spots(day)


def why_anti_collision(pair: Clearance) -> str:
    if pair.jib_reaches_mast:
        return "the lower jib can reach the other's mast"
    return "parked they are apart, but their jibs can meet at work"


def _tight_spots(day: Day) -> Iterator[str]:
    """With no Mast clearance, masts and jibs have no width: tell what a usual one refuses."""
    site = day.site
    if site.settings.mast_clearance:
        return
    wider = site.derived("wider", lambda: site.with_settings(mast_clearance=_USUAL_CLEARANCE))
    known = {(one.rule, one.places) for one in broken_rules(day)}
    refused = broken_rules(Day(wider, day.plan, day.names))
    new = [one for one in refused if (one.rule, one.places) not in known]
    # One example for each rule and crane, or a building would bring dozens.
    for one in {(one.rule, one.places[:1]): one for one in reversed(new)}.values():
        yield f"A Mast clearance of {_USUAL_CLEARANCE:g} m would refuse this plan. {one.message}"


def under_no_hook(day: Day) -> Iterator[tuple[Feature, shapely.Geometry]]:
    """The part of each building with demand on it that no jib reaches.

    A programme lands loads on the whole slab, so this cannot happen there unnoticed.
    """
    site = day.site
    buildings = [feature for feature in site.features if feature.kind == BUILDING]
    if site.whole_site.programme or not buildings:
        return
    points = {site.demand_named[point] for point, _ in site.daily_needs}
    jibs = map(site.envelope, day.plan.cranes)
    reached = shapely.union_all(
        [shapely.Point(e.x, e.y).buffer(e.working_radius, 64) for e in jibs]
    )
    for building in buildings:
        if any(distance_to(building.outline, p.x, p.y) <= _AT_THE_WALL for p in points):
            floor = shape_of(building.outline)
            if floor.area and (left := floor.difference(reached)).area > _SLIVER * floor.area:
                yield building, left


def _rounding(day: Day) -> Iterator[str]:
    lifts = [lift for lift in day.lifts if lift.load_per_trip > 0 and day.site.whole_trips]
    averaged = sum(lift.tonnes / lift.load_per_trip * lift.trip_minutes for lift in lifts)
    rounded = sum(lift.minutes_per_day for lift in lifts)
    if averaged > 0 and rounded > averaged * (1 + _MUCH_ROUNDING):
        yield (
            f"Rounding each route up to whole trips a day adds {rounded / averaged - 1:.0%} to the "
            "hook time. Set Whole trips to no, to count only the lifts that the tonnes need."
        )
