"""The limits of a site that can be lifted one by one, and how each is told when it is to blame."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from operator import methodcaller

from tcl_core.auditing import audit, fits
from tcl_core.auditing.findings import Place, Violation
from tcl_core.diagnosis import additions, adjustments
from tcl_core.diagnosis.adjustments import Adjustment, without
from tcl_core.diagnosis.cause import figure, places
from tcl_core.diagnosis.fixed import loosened
from tcl_core.diagnosis.reach import Reach, place_of
from tcl_core.diagnosis.totals import time_allowed, too_few_cranes
from tcl_core.plan import Plan
from tcl_core.rows import Feature
from tcl_core.site import FixedCrane, Site

ALL_SAFETY = "safety_rules"
FEATURES = "features"
SCENARIO = "scenario"


@dataclass(frozen=True)
class Limit:
    """`adjustments` takes a plan that is possible once the limit is lifted."""

    group: str  # the limits of a group are first lifted all at once
    text: str
    lift: Callable[[Site], Site]
    adjustments: Callable[[Plan], Iterable[Adjustment]]
    rules: tuple[str, ...] = ()  # the audit's names for breaking it, if an example would help
    places: tuple[Place, ...] = ()


def limits_of(site: Site) -> list[Limit]:
    """Those that a planner most wants to hear of come first."""
    reach = Reach(site)
    families = [_time_and_cranes, _features, _restrictions, _supply, _tables, _safety]
    return [limit for family in families for limit in family(reach)]


def _setting(name: str, lifted: object, text: str, adjustment: Adjustment, *rules: str) -> Limit:
    return Limit(
        name, text, lambda s: s.with_settings(**{name: lifted}), lambda _: [adjustment], rules
    )


def _time_and_cranes(reach: Reach) -> Iterator[Limit]:
    site, settings = reach.site, reach.site.settings
    if site.most_workdays < math.inf:
        later = adjustments.later_finish(site)
        yield Limit(
            "finish",
            f"The cranes that are allowed cannot finish in time: {time_allowed(reach)}.",
            lambda s: s.with_settings(latest_finish=later.steps[-1], allow_delay=True),
            lambda _: [later],
        )
    if site.programme and settings.one_layout:
        change = adjustments.set_settings("let cranes come and go", one_layout=False)
        text = "No one layout can do all the work, and cranes may not come and go."
        yield _setting("one_layout", False, text, change.adjustment("one layout"))
    if (most := settings.max_cranes) and most < len(site.locations):
        text = f"{too_few_cranes(most)}."
        yield _setting("max_cranes", None, text, adjustments.more_cranes(site))
    if (fewest := settings.min_cranes or 0) > 1:
        text = f"{fewest} cranes are asked for, but there is no room or no work for so many."
        yield _setting("min_cranes", None, text, adjustments.fewer_cranes(site))


def _features(reach: Reach) -> Iterator[Limit]:
    def lift(feature: Feature, site: Site) -> Site:
        return replace(site, features=tuple(f for f in site.features if f != feature))

    to_be_built = [reach.site.place_named[row.where] for row in reach.site.programme]
    for feature in (f for f in reach.site.features if f not in to_be_built):
        yield Limit(
            FEATURES,
            f"{feature.name} ({feature.kind}) rules out the layouts that would work.",
            partial(lift, feature),
            partial(_around_feature, reach, feature),
            ("site_feature", "no_load_zone", "hook_height", "latest_finish"),
            (place_of(feature),),
        )


def _around_feature(reach: Reach, feature: Feature, plan: Plan) -> Iterator[Adjustment]:
    level = feature.height + max(reach.site.settings.mast_clearance, 0.5)
    yield from additions.taller_cranes(reach, _worst_day(reach, plan)[1].cranes, level)
    yield from _moved_cranes(reach, plan)


def _moved_cranes(reach: Reach, plan: Plan) -> Iterator[Adjustment]:
    """A new location for the work of each crane of `plan` that breaks a rule, in turn."""
    reach, plan, broken = _worst_day(reach, plan)
    marked = {place.name for violation in broken for place in violation.places}
    for crane in sorted(plan.cranes, key=lambda crane: crane.location not in marked):
        work = {
            (lift.demand, lift.material) for lift in plan.lifts if lift.location == crane.location
        }
        needs = [index for index, need in enumerate(reach.needs) if need in work]
        yield from additions.new_locations(reach, reach.rows(crane)[1], needs)


def _worst_day(reach: Reach, plan: Plan) -> tuple[Reach, Plan, tuple[Violation, ...]]:
    """The phase in which `plan` breaks most rules."""
    if not fits(reach.site, plan):  # lifting a limit has changed the phases
        return reach, Plan((), ()), ()
    found = audit(reach.site, plan)
    if not found.phases:
        return reach, plan, found.violations
    worst = max(found.phases, key=lambda phase: len(phase.audit.violations))
    return Reach(worst.site), worst.plan, worst.audit.violations


def _restrictions(reach: Reach) -> Iterator[Limit]:
    site, limits = reach.site, reach.site.restrictions

    def allowing(field: str, name: str, change: adjustments.Change, *marked: Place) -> Limit:
        def lift(site: Site) -> Site:
            kept = {field: without(getattr(site.restrictions, field), name)}
            return replace(site, restrictions=replace(site.restrictions, **kept))  # type: ignore[arg-type]

        text = f"What the scenario leaves is not enough without {name}."
        return Limit(SCENARIO, text, lift, lambda _: [change.adjustment("restriction")], (), marked)

    def unfixing(crane: FixedCrane) -> Limit:
        def lift(site: Site) -> Site:
            kept = tuple(other for other in site.restrictions.fixed_cranes if other != crane)
            return replace(site, restrictions=replace(site.restrictions, fixed_cranes=kept))

        text = f"No plan has {crane.type or 'a crane'} at {crane.location}, as the scenario asks."
        marked = places([site.location_named[crane.location]])
        return Limit(SCENARIO, text, lift, lambda _: loosened(reach, [crane.location]), (), marked)

    yield from map(unfixing, limits.fixed_cranes)
    if limits.only_fixed:
        yield Limit(
            SCENARIO,
            "The cranes that the scenario fixes are not enough.",
            lambda s: replace(s, restrictions=replace(s.restrictions, only_fixed=False)),
            lambda _: [adjustments.ALLOW_OTHER_CRANES.adjustment("restriction")],
        )
    for name in limits.barred_means:
        yield allowing("barred_means", name, adjustments.allow_means(name))
    for name in limits.excluded_types:
        yield allowing(
            "excluded_types", name, adjustments.allow_type(site.type_or_range_named[name])
        )
    for name in limits.excluded_locations:
        place = Place.of(site.location_named[name])
        yield allowing("excluded_locations", name, adjustments.allow_location(name), place)
    for name in limits.excluded_supply_points:
        place = Place.of(site.supply_named[name])
        yield allowing("excluded_supply_points", name, adjustments.allow_supply_point(name), place)


def _supply(reach: Reach) -> Iterator[Limit]:
    site, settings = reach.site, reach.site.settings
    if (most := settings.max_supply_points) and most < len(site.supply_points):
        text = f"There are too few supply points: only {most} may be opened."
        yield _setting("max_supply_points", None, text, adjustments.more_supply_points(site))
    if (most := settings.max_materials_per_point) and most < len(site.materials):
        text = f"The materials do not fit with at most {most} at each supply point."
        adjustment = adjustments.more_materials_per_point(site)
        yield _setting("max_materials_per_point", None, text, adjustment, "max_materials")
    if settings.storage_capacity and site.storage:
        text = "There is too little storage within the cranes' reach."
        adjustment = adjustments.more_storage(site)
        yield _setting("storage_capacity", False, text, adjustment, "storage_capacity")


def _tables(reach: Reach) -> Iterator[Limit]:
    site = reach.site

    def blanked(table: str, **blank: object) -> Callable[[Site], Site]:
        def lift(site: Site) -> Site:
            rows = tuple(replace(row, **blank) for row in getattr(site, table))
            return replace(site, **{table: rows})  # type: ignore[arg-type]

        return lift

    def hire_more(plan: Plan) -> Iterator[Adjustment]:
        used = [site.type_named[crane.type].row.name for crane in _worst_day(reach, plan)[1].cranes]
        short = [
            t
            for t in site.crane_types
            if t.available is not None and used.count(t.name) > t.available
        ]
        yield adjustments.together(
            [adjustments.hire(t, used.count(t.name)) for t in short]
        ).adjustment("hire")

    moved = partial(_moved_cranes, reach)
    if any(row.available is not None for row in site.crane_types):
        lift = blanked("crane_types", available=None)
        yield Limit("available", "Too few cranes can be hired.", lift, hire_more, ("available",))
    if any(row.allowed_types for row in site.locations):
        text = "The types allowed at the locations cannot do the work."
        lift = blanked("locations", allowed_types=())
        yield Limit("allowed_types", text, lift, moved, ("allowed_types",))
    if any(rule.forbidden for rule in site.route_rules):
        text = "Route rules forbid routes that the work needs."
        lift = blanked("route_rules", forbidden=False)
        yield Limit("forbidden", text, lift, moved, ("forbidden_route",))


def _safety(reach: Reach) -> Iterator[Limit]:
    """The remedies raise or move a crane. They never give up the height gap or a clearance."""
    site, settings = reach.site, reach.site.settings

    def rearranged(plan: Plan) -> Iterator[Adjustment]:
        yield from additions.restacked(site, _worst_day(reach, plan)[1].cranes)
        yield from _moved_cranes(reach, plan)

    def limit(name: str, lifted: object, text: str, *rules: str) -> Limit:
        return Limit(name, text, methodcaller("with_settings", **{name: lifted}), rearranged, rules)

    by_masts = ("mast_blocking", "load_path", "masts_apart")
    if settings.height_gap and settings.safety_rules:
        text = (
            "There are too few distinct heights: the cranes that the work needs overlap, so they "
            f"must keep a height gap of {figure(settings.height_gap)} m."
        )
        yield limit("height_gap", 0, text, "height_gap")
    if settings.max_overlap is not None and settings.safety_rules:
        allowed = figure(settings.max_overlap)
        text = f"The cranes that the work needs overlap by more than the {allowed} m allowed."
        yield _setting("max_overlap", None, text, adjustments.more_overlap(site), "max_overlap")
    if settings.free_slewing and settings.safety_rules:
        text = "The cranes that the work needs stand too close for free slewing out of service."
        yield limit("free_slewing", False, text, "free_slewing")
    if settings.mast_clearance:
        text = f"The cranes cannot keep the mast clearance of {settings.mast_clearance:g} m."
        others = ("height_gap", "supply_under_crane", "landing_by_mast", "site_feature", "reach")
        yield limit("mast_clearance", 0, text, *by_masts, *others)
    if settings.safety_rules:
        text = "The cranes that the work needs get in each other's way."
        yield limit(ALL_SAFETY, False, text, *by_masts, "height_gap", "max_overlap", "free_slewing")
