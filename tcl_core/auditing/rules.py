"""The rules that a plan can break, one function a family. A switch that is off skips its rules."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress

from tcl_core.auditing.day import Day, Run
from tcl_core.auditing.findings import Named, Place, Violation
from tcl_core.clearance import Clearance, faults_of
from tcl_core.envelope import load_meets
from tcl_core.features import siting_objections, supply_objections
from tcl_core.geometry import SLACK, TOLERANCE, within
from tcl_core.plan import Crane, Lift
from tcl_core.routes import Barrier
from tcl_core.site import Site

Violations = Iterator[Violation]

_BARRIERS = {
    Barrier.BEYOND_JIB: ("reach", "one end is beyond the jib"),
    Barrier.UNDER_MAST: ("reach", "one end is too near the mast"),
    Barrier.ABOVE_HOOK: ("hook_height", "one end is higher than the hook"),
    Barrier.FORBIDDEN: ("forbidden_route", "a route rule forbids it"),
    Barrier.NO_LOAD_ZONE: ("no_load_zone", "the load would pass over {feature}"),
    Barrier.CANNOT_CLEAR: ("hook_height", "the hook cannot lift the load over {feature}"),
    Barrier.OVERSAILS: ("site_feature", "its jib would come over or too near {feature}"),
    Barrier.JIB_CANNOT_CLEAR: ("site_feature", "its jib would not clear {feature}"),
    Barrier.TOO_HEAVY: ("heaviest_piece", "it lifts only {load:g} t there"),
}


def broken_rules(day: Day) -> tuple[Violation, ...]:
    checks = [
        crane_count,
        crane_siting,
        scenario_restrictions,
        places_are_there,
        demand_is_met,
        other_means_exist,
        routes_are_usable,
        loads_fit_the_chart,
        finish_in_time,
        supply_siting,
        landings_miss_masts,
        supply_limits,
    ]
    if day.site.settings.storage_capacity:
        checks.append(storage_fits)
    if day.site.settings.safety_rules:
        checks += [cranes_keep_apart, masts_do_not_block, loads_miss_masts]
    return tuple(dict.fromkeys(violation for check in checks for violation in check(day)))


def broken_job_rules(site: Site, days: Sequence[Day]) -> Violations:
    """What holds for a programme as a whole, and so for none of its phases."""
    if not site.programme:
        return
    most = max(len(day.plan.cranes) for day in days)
    if most < (fewest := site.settings.min_cranes or 0):
        yield Violation("crane_count", f"Min cranes is {fewest}; the plan has {most} at most.")
    yield from _late(sum(day.workdays for day in days), site.latest_workday)
    if site.settings.one_layout and len({frozenset(day.plan.cranes) for day in days}) > 1:
        yield Violation("one_layout", "One layout must stand throughout, but the cranes change.")


def crane_count(day: Day) -> Violations:
    """(22) to (24): every crane works, one a location, within the limits on their number."""
    settings, cranes = day.site.settings, day.plan.cranes
    for crane, figures in zip(cranes, day.cranes, strict=True):
        if day.site.whole_trips and not figures.trips_per_day:
            yield Violation("idle_crane", f"{day.named(crane)} makes no trip.", _masts(day, crane))
    for location, count in Counter(crane.location for crane in cranes).items():
        if count > 1:
            places = _masts(day, day.crane_at[location])
            yield Violation("one_per_location", f"{count} cranes stand at {location}.", places)
    if len(cranes) < (settings.min_cranes or 0):
        yield Violation(
            "crane_count", f"Min cranes is {settings.min_cranes}; the plan has {len(cranes)}."
        )
    if len(cranes) > (settings.max_cranes or math.inf):
        yield Violation(
            "crane_count", f"Max cranes is {settings.max_cranes}; the plan has {len(cranes)}."
        )
    for row, count in Counter(day.site.type_named[crane.type].row for crane in cranes).items():
        if row.available is not None and count > row.available:
            yield Violation(
                "available", f"The plan uses {count} of {row.name}; {row.available} can be hired."
            )


def crane_siting(day: Day) -> Violations:
    """Each crane is allowed at its location, and keeps clear of the site's features."""
    site = day.site
    for crane in day.plan.cranes:
        location, places = site.location_named[crane.location], _masts(day, crane)
        if not location.takes(site.type_named[crane.type]):
            yield Violation(
                "allowed_types", f"{crane.type} is not allowed at {crane.location}.", places
            )
        for _, reason in siting_objections(site, site.type_named[crane.type], location):
            yield Violation("site_feature", f"{day.named(crane)} {reason}.", places)


def scenario_restrictions(day: Day) -> Violations:
    """Nothing excluded is used, and every fixed crane stands."""
    limits, types = day.site.restrictions, day.site.type_named
    for crane in day.plan.cranes:
        if day.site.excludes(types[crane.type]) or crane.location in day.site.excluded_locations:
            yield Violation(
                "scenario", f"The scenario excludes {day.named(crane)}.", _masts(day, crane)
            )
    for name in day.open_points:
        if name in limits.excluded_supply_points:
            yield Violation("scenario", f"The scenario excludes {name}.", _supply(day, name))
    for fixed in limits.fixed_cranes:
        standing = day.crane_at.get(fixed.location)
        if standing is None or fixed.type not in (None, *types[standing.type].names):
            message = f"The scenario fixes {fixed.type or 'a crane'} at {fixed.location}."
            yield Violation(
                "scenario", message, (Place.of(day.site.location_named[fixed.location]),)
            )


def places_are_there(day: Day) -> Violations:
    """A location or supply point is used only in phases that its From and Until cover whole."""
    cranes = (crane for crane in day.plan.cranes if crane.location in day.site.closed_locations)
    points = (name for name in day.open_points if name in day.site.closed_supply_points)
    for places in (*(_masts(day, crane) for crane in cranes), *(_supply(day, n) for n in points)):
        yield Violation(
            "not_there", f"{places[0].name} is used outside its From and Until.", places
        )


def other_means_exist(day: Day) -> Violations:
    """Only a material with an Other cost per unit goes without a crane, unless that is barred."""
    for other in day.other_means:
        if day.site.other_price(other.material) == math.inf:
            places = (Place.of(day.site.demand_named[other.demand]),)
            yield Violation("other_means", f"{other.material} needs a tower crane.", places)


def demand_is_met(day: Day) -> Violations:
    """(14): each daily need is delivered exactly."""
    delivered: dict[tuple[str, str], float] = defaultdict(float)
    for lift in day.lifts:
        delivered[lift.demand, lift.material] += lift.tonnes
    for other in day.other_means:
        delivered[other.demand, other.material] += other.tonnes
    needs = day.site.daily_needs
    for point, material in {**needs, **delivered}:
        need, got = needs.get((point, material), 0.0), delivered[point, material]
        if (
            abs(got - need) > SLACK * max(float(day.site.whole_trips), need)
            or need == 0
            or got == 0
        ):
            message = f"{point} needs {need:.6g} t of {material} a day and gets {got:.6g} t."
            yield Violation("demand", message, (Place.of(day.site.demand_named[point]),))


def routes_are_usable(day: Day) -> Violations:
    """(25): reach, hook height, the heaviest piece, forbidden routes and no-load zones."""
    for run in day.runs:
        if run.barrier:
            rule, reason = _BARRIERS[run.barrier]
            feature = day.site.features[run.feature].name if run.feature >= 0 else ""
            reason = reason.format(feature=feature, load=run.lift.load_per_trip)
            message = f"{_lifter(day, run)} cannot take {_journey(run.lift)}: {reason}."
            yield Violation(rule, message, _ends(day, run.lift))


def loads_fit_the_chart(day: Day) -> Violations:
    """(25): the planned trips carry the tonnes. If not, the trips needed are priced."""
    for run in day.runs:
        lift = run.lift
        if lift.trips > lift.planned_trips * (1 + SLACK * (not day.site.whole_trips)):
            message = (
                f"{_lifter(day, run)} lifts {lift.load_per_trip:g} t of {_journey(lift)}, "
                f"so the trips a day rise from {lift.planned_trips:.6g} to {lift.trips:.6g}."
            )
            yield Violation("load_chart", message, _ends(day, lift))


def finish_in_time(day: Day) -> Violations:
    """(16): the workdays stay within Latest finish, or the shortest programme without delay."""
    return _late(day.workdays, day.site.most_workdays)


def _late(workdays: float, limit: float) -> Violations:
    if workdays > limit + SLACK:
        message = f"The lifting takes {workdays:.2f} workdays; the latest finish is {limit:g}."
        yield Violation("latest_finish", message)


def supply_siting(day: Day) -> Violations:
    """An open supply point is in the open, clear of masts, and may hold its goods."""
    site = day.site
    for name in day.open_points:
        point, places = site.supply_named[name], _supply(day, name)
        for _, reason in supply_objections(site, point):
            yield Violation("site_feature", f"{name} {reason}.", places)
        for crane in day.plan.cranes:
            if within(distance := _to_mast(day, crane, point), site.settings.mast_clearance):
                message = _too_near(day, crane, name, distance)
                yield Violation("supply_under_crane", message, places)
    for store in day.stores:
        if site.storage_capacity(store.supply, store.material) <= 0:
            message = f"{store.material} cannot be stored at {store.supply}."
            yield Violation("not_stored", message, _supply(day, store.supply))


def landings_miss_masts(day: Day) -> Violations:
    """Nothing is landed within the Mast clearance of another crane, but on a building's slab."""
    site = day.site
    for at, name in dict.fromkeys((lift.location, lift.demand) for lift in day.lifts):
        point = site.demand_named[name]
        for crane in (c for c in day.plan.cranes if c.location != at and not point.on_slab):
            if (distance := _to_mast(day, crane, point)) < site.settings.mast_clearance - TOLERANCE:
                message = _too_near(day, crane, point.place, distance)
                yield Violation("landing_by_mast", message, (Place.of(point),))


def _to_mast(day: Day, crane: Crane, point: Named) -> float:
    mast = day.site.location_named[crane.location]
    return math.hypot(mast.x - point.x, mast.y - point.y)


def _too_near(day: Day, crane: Crane, name: str, distance: float) -> str:
    if distance <= TOLERANCE:
        return f"{day.named(crane)} stands on {name}."
    needed = f"{day.site.settings.mast_clearance:g} m is needed"
    return f"{name} is {round(distance, 2):g} m from the mast of {day.named(crane)}; {needed}."


def supply_limits(day: Day) -> Violations:
    """(19), (21): the number of open points, and of materials at each."""
    settings, opened = day.site.settings, len(day.open_points)
    if opened > (settings.max_supply_points or math.inf):
        message = f"Max supply points is {settings.max_supply_points}; the plan opens {opened}."
        yield Violation("max_supply_points", message)
    most = settings.max_materials_per_point
    for name, count in Counter(store.supply for store in day.stores).items():
        if count > (most or math.inf):
            message = f"{name} holds {count} materials; the limit is {most}."
            yield Violation("max_materials", message, _supply(day, name))


def storage_fits(day: Day) -> Violations:
    """(17): the materials' shares of a point add up to at most 1."""
    for name in day.open_points:
        filled = sum(store.share for store in day.stores if store.supply == name)
        if filled > 1 + SLACK:
            message = f"{name} is overfull by {filled - 1:.1%}."
            yield Violation("storage_capacity", message, _supply(day, name))


def cranes_keep_apart(day: Day) -> Violations:
    """(26): the height gap, the overlap limit, room between masts and, if set, free slewing."""
    for pair in day.clearances:
        for rule, words in faults_of(pair, day.site.settings):
            fault = "could collide" if rule == "height_gap" else "are too close"
            message = f"{day.named(pair.lower)} and {day.named(pair.higher)} {fault}: {words}."
            yield Violation(rule, message, _masts(day, pair.lower, pair.higher))


def masts_do_not_block(day: Day) -> Violations:
    """(34), (35): no sweep, of jib or counter-jib, meets a higher mast or its clearance."""
    site = day.site
    for pair in (pair for pair in day.clearances if not pair.level):
        routes, sweeps = day.routes_of(pair.lower)
        mast = day.seen_from(pair.lower, [site.location_named[pair.higher.location]])
        hits = site.envelope(pair.lower).jib_meets(sweeps, mast, site.settings.mast_clearance)
        for supply, demand in compress(routes, hits[:, 0]):
            message = (
                f"{day.named(pair.lower)} cannot slew from {supply} to {demand}: "
                f"the mast of {day.named(pair.higher)} is in the way."
            )
            yield Violation("mast_blocking", message, _masts(day, pair.higher, pair.lower))


def loads_miss_masts(day: Day) -> Violations:
    """A load that may pass within the Mast clearance of a lower crane must rise over all of it."""
    site, settings = day.site, day.site.settings
    for pair in day.clearances if settings.mast_clearance else ():
        for lifter, other in [(pair.higher, pair.lower), (pair.lower, pair.higher)][
            : 1 + pair.level
        ]:
            hook = site.envelope(lifter).hook_level(settings.hook_clearance)
            if hook >= (top := site.envelope(other).highest) - TOLERANCE:
                continue
            routes, sweeps = day.routes_of(lifter)
            mast = day.seen_from(lifter, [site.location_named[other.location]])
            hits = load_meets(sweeps, mast, settings.mast_clearance)
            for supply, demand in compress(routes, hits[:, 0]):
                message = (
                    f"{day.named(lifter)} cannot take a load from {supply} to {demand} past "
                    f"{day.named(other)}: the load rises to {hook:g} m, "
                    f"and that crane to {top:g} m."
                )
                yield Violation("load_path", message, _masts(day, lifter, other))


def cannot_turn(day: Day, pair: Clearance) -> str:
    needed = pair.distance - pair.tip_to_mast + day.site.settings.mast_clearance
    return (
        f"{day.named(pair.lower)} cannot turn full circle out of service: the mast of "
        f"{day.named(pair.higher)} is {pair.distance:.1f} m away, and {needed:g} m is needed."
    )


def named(crane: Crane) -> str:
    return f"{crane.type} at {crane.location}"


def _lifter(day: Day, run: Run) -> str:
    return day.named(day.crane_at[run.lift.location])


def _journey(lift: Lift) -> str:
    return f"{lift.material} from {lift.supply} to {lift.demand}"


def _masts(day: Day, *cranes: Crane) -> tuple[Place, ...]:
    return tuple(Place.of(day.site.location_named[crane.location]) for crane in cranes)


def _supply(day: Day, name: str) -> tuple[Place, ...]:
    return (Place.of(day.site.supply_named[name]),)


def _ends(day: Day, lift: Lift) -> tuple[Place, ...]:
    return (*_supply(day, lift.supply), Place.of(day.site.demand_named[lift.demand]))
