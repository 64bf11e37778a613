"""The constraints, one function for each family. Numbers in brackets are the paper's equations."""

import math
from itertools import combinations, compress

import numpy as np
from pulp import lpSum

from tcl_core.clearance import clearance_between
from tcl_core.envelope import load_meets
from tcl_core.geometry import TOLERANCE, within
from tcl_core.reference.variables import Expression, ReferenceModel, grouped, trips_of
from tcl_core.rows import Location


def meet_demand(model: ReferenceModel) -> None:
    """(14): tonnes lifted + tonnes by other means = daily need."""
    serving = grouped(model.hauls, lambda haul: (haul.path.demand.name, haul.material))
    for need, tonnes in model.site.daily_needs.items():
        lifted = lpSum(haul.tonnes for haul in serving[need])
        model.add(lifted + model.other_tonnes.get(need, 0) == tonnes)


def carry_within_capacity(model: ReferenceModel) -> None:
    """(25): tonnes <= load x trips <= tonnes + load. Averaged trips are all full."""
    for haul in model.hauls:
        if model.site.whole_trips:
            model.add(haul.tonnes <= haul.load * haul.trips)
            model.add(haul.load * haul.trips <= haul.tonnes + haul.load)
        else:
            model.add(haul.tonnes == haul.load * haul.trips)


def lift_only_if_standing(model: ReferenceModel) -> None:
    """(22): trips <= M x stands and, with whole trips, stands <= trips."""
    for crane, stands in model.stands.items():
        model.only_if(stands, model.by_crane[crane])
        if model.site.whole_trips:
            model.add(stands <= trips_of(model.by_crane[crane]))


def one_crane_a_location(model: ReferenceModel) -> None:
    """(23): cranes at a location <= 1, or = 1 where the scenario fixes one."""
    fixed = {crane.location for crane in model.site.restrictions.fixed_cranes}
    for location in model.site.locations:
        here = _standing_at(model, location)
        model.add(here == 1 if location.name in fixed else here <= 1)


def count_cranes(model: ReferenceModel) -> None:
    """(24): Min cranes <= cranes <= Max cranes; cranes of a row <= its Available."""
    site = model.site
    model.add(lpSum(model.stands.values()) >= (site.settings.min_cranes or 0))
    model.at_most(model.stands.values(), site.settings.max_cranes)
    for row in site.crane_types:
        hired = (v for crane, v in model.stands.items() if site.type_named[crane.type].row == row)
        model.at_most(hired, row.available)


def open_supply_points(model: ReferenceModel) -> None:
    """(19) to (21): trips <= M x holds <= opens, within the limits on points and materials."""
    at_point = grouped(model.hauls, lambda haul: haul.path.supply)
    for point, opens in model.opens.items():
        held = []
        for hauls in grouped(at_point[point], lambda haul: haul.material).values():
            held.append(holds := model.binary())
            model.only_if(holds, hauls)
            model.add(holds <= opens)
        model.add(opens <= lpSum(held))
        model.at_most(held, model.settings.max_materials_per_point)
    model.at_most(model.opens.values(), model.settings.max_supply_points)


def fit_storage(model: ReferenceModel) -> None:
    """(17), (18): at each point, the sum of tonnes / Capacity <= opens."""
    if model.settings.storage_capacity:
        room = model.site.storage_capacity
        for point, hauls in grouped(model.hauls, lambda haul: haul.path.supply).items():
            shares = (haul.tonnes * (1 / room(point.name, haul.material)) for haul in hauls)
            model.add(lpSum(shares) <= model.opens[point])


def finish_in_time(model: ReferenceModel) -> None:
    """(11), (15), (16): shortest programme x busy <= working minutes x days; days <= latest."""
    site = model.site
    model.add(model.days <= min(site.most_workdays, model.most_days))
    for crane, hauls in model.by_crane.items():
        busy = lpSum((haul.loading + haul.travel + haul.unloading) * haul.trips for haul in hauls)
        model.add(site.min_workdays * busy <= site.terms_of(crane).working_minutes * model.days)


def keep_work_from_masts(model: ReferenceModel) -> None:
    """A mast + the use of a point within its Mast clearance <= 1."""
    clearance = model.settings.mast_clearance
    landing = grouped(model.hauls, lambda haul: haul.path.demand)
    for mast in model.site.locations:
        for point, opens in model.opens.items():
            if within(math.hypot(point.x - mast.x, point.y - mast.y), clearance):
                model.add(_standing_at(model, mast) + opens <= 1)
        for spot, hauls in landing.items():
            if math.hypot(spot.x - mast.x, spot.y - mast.y) < clearance - TOLERANCE:
                model.only_if(1 - _standing_at(model, mast), hauls)


def keep_cranes_apart(model: ReferenceModel) -> None:
    """(26), (27): stands + stands <= 1 for a pair that fails any rule of `clearance`."""
    for first, second in combinations(model.stands, 2) if model.settings.safety_rules else ():
        apart = first.location != second.location
        if apart and not clearance_between(model.site, first, second).passes:
            model.add(model.stands[first] + model.stands[second] <= 1)


def shut_blocked_paths(model: ReferenceModel) -> None:
    """(34), (35): stands <= blocked for each crane in the way, and trips <= M x (1 - blocked).

    In the way is a higher mast that the jib meets, or a crane that the load cannot rise over.
    """
    if not model.settings.safety_rules:
        return
    site, clearance = model.site, model.settings.mast_clearance
    for crane, own in model.by_crane.items():
        envelope = site.envelope(crane)
        hook = envelope.hook_level(model.settings.hook_clearance) + TOLERANCE
        others = [other for other in model.stands if other.location != crane.location]
        higher = np.array([model.is_below(crane, other) for other in others], bool)
        too_tall = np.array([site.envelope(other).highest > hook for other in others], bool)
        masts = model.seen_from(crane, [site.location_named[c.location] for c in others])
        for path, hauls in grouped(own, lambda haul: haul.path).items():
            sweep = model.sweep_of(path)
            in_the_way = envelope.jib_meets(sweep, masts, clearance) & higher
            in_the_way |= load_meets(sweep, masts, clearance) & too_tall
            if in_the_way.any():
                blocked = model.binary()
                for other in compress(others, in_the_way):
                    model.add(model.stands[other] <= blocked)
                for haul in hauls:
                    model.only_if(1 - blocked, [haul])


def _standing_at(model: ReferenceModel, location: Location) -> Expression:
    return lpSum(v for crane, v in model.stands.items() if crane.location == location.name)


RULES = (
    meet_demand,
    carry_within_capacity,
    lift_only_if_standing,
    one_crane_a_location,
    count_cranes,
    open_supply_points,
    fit_storage,
    finish_in_time,
    keep_work_from_masts,
    keep_cranes_apart,
    shut_blocked_paths,
)
