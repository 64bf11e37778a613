"""Walks every jib, counter-jib and load of solved plans in small steps, and looks for trouble.

None of the product's geometry is used: points are complex numbers, and features are upright boxes.
"""

import cmath
import math
import random
from itertools import permutations

import numpy as np
from pytest import approx

from tcl_core.auditing import audit
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    NO_LOAD,
    NO_OVERSAIL,
    DemandPoint,
    Location,
    SupplyPoint,
)
from tcl_core.solver.search import probe
from tests.sites import box, changed, crane_type, need, one_crane

SEEDS = range(30)
HAIR = 1e-4
KINDS_OF_TROUBLE = 7


def crowded_site(seed):
    rng = random.Random(seed)

    def spot():
        return rng.uniform(0, 40), rng.uniform(0, 40)

    def patch(name, kind, size, **more):
        x, y = spot()
        return box(name, kind, x, y, x + size, y + size, **more)

    return one_crane(
        crane_types=[
            crane_type(
                f"T{n}",
                height=16 + 2 * n,
                jib=rng.choice([24, 32]),
                counter_jib=12,
                fixed_cost=1000 + 50 * n,
            )
            for n in range(3)
        ],
        locations=[Location(f"L{n}", *spot()) for n in range(6)],
        supply_points=[SupplyPoint(f"S{n}", *spot()) for n in range(5)],
        demand_points=[DemandPoint(f"D{n}", *spot(), 8) for n in range(2)],
        demand=[need("D0"), need("D1")],
        features=[
            box("Fence", BOUNDARY, 2, 2, 40, 40),
            patch("Tower", BUILDING, 12, height=rng.choice([9, 15, 17])),
            patch("School", NO_LOAD, 3),
            box("Railway", NO_OVERSAIL, 62, -50, 70, 90, stand_off=3),
        ],
        min_cranes=2,
        hook_clearance=2,
        mast_clearance=3,
        free_slewing=seed % 4 == 0,
    )


def at(row):
    return complex(row.x, row.y)


def distance_to(feature, points):
    (west, south), _, (east, north), _ = feature.outline
    points = np.asarray(points)
    return np.abs(points - points.real.clip(west, east) - 1j * points.imag.clip(south, north)).min()


def directions(mast, start, end):
    turn = cmath.phase((end - mast) / (start - mast))
    return np.exp(1j * (cmath.phase(start - mast) + np.linspace(0, turn, 360)))


def steel(mast, kind, headings):
    """Points all along the jib and the counter-jib, at each heading."""
    return mast + np.outer(headings, np.linspace(-kind.counter_jib, kind.jib, 200))


def load_positions(site, lift):
    mast = at(site.location_named[lift.location])
    start, end = at(site.supply_named[lift.supply]), at(site.demand_named[lift.demand])
    radii = np.linspace(abs(start - mast), abs(end - mast), 100)
    return mast + np.outer(directions(mast, start, end), radii)


def troubles(site, plan):
    settings, (fence, tower, school, railway) = site.settings, site.features
    masts = {crane.location: at(site.location_named[crane.location]) for crane in plan.cranes}
    kinds = {crane.location: site.type_named[crane.type] for crane in plan.cranes}
    circle = np.exp(1j * np.linspace(0, 2 * math.pi, 720))
    for name, mast in masts.items():
        turning = steel(mast, kinds[name], circle)
        if distance_to(fence, mast) > HAIR:
            yield "outside the fence"
        if distance_to(tower, mast) == 0 or (
            kinds[name].height <= tower.height and distance_to(tower, turning) == 0
        ):
            yield "crane hits the tower"
        if distance_to(railway, turning) < railway.stand_off - HAIR:
            yield "oversails"
    for lift in plan.lifts:
        load = load_positions(site, lift)
        if distance_to(fence, at(site.supply_named[lift.supply])) > HAIR:
            yield "outside the fence"
        if distance_to(school, load) == 0:
            yield "load over the school"
        hook = kinds[lift.location].height - settings.hook_clearance
        if distance_to(tower, load) == 0 and hook < tower.height:
            yield "load hits the tower"
    for low, high in permutations(masts, 2):
        rise = kinds[high].height - kinds[low].height
        overlap = abs(masts[low] - masts[high]) < kinds[low].jib + kinds[high].jib
        if overlap and abs(rise) < settings.height_gap:
            yield "jibs collide"
        sweeps = [
            directions(
                masts[low], at(site.supply_named[lift.supply]), at(site.demand_named[lift.demand])
            )
            for lift in plan.lifts
            if lift.location == low
        ]
        headings = circle if settings.free_slewing else np.concatenate(sweeps)
        nearest = np.abs(steel(masts[low], kinds[low], headings) - masts[high]).min()
        if rise > 0 and nearest < settings.mast_clearance - HAIR:
            yield "too near a mast"


def test_no_returned_plan_runs_into_anything():
    solved = hoisted = 0
    for seed in SEEDS:
        site = crowded_site(seed)
        if (plan := probe(site, 30, gap=0.05).plan) is None:
            continue
        solved += 1
        assert list(troubles(site, plan)) == [], f"seed {seed}"

        tower = site.features[1]
        bare = audit(changed(site, features=[]), plan).lifts
        for lift, unhindered in zip(audit(site, plan).lifts, bare, strict=True):
            if distance_to(tower, load_positions(site, lift)) == 0:
                hoisted += 1
                extra = lift.travel_minutes - unhindered.travel_minutes
                assert extra == approx(2 * 2 * (tower.height - 8) / 10), f"seed {seed}"
    assert solved >= len(SEEDS) / 3
    assert hoisted > 0


def test_the_walk_finds_every_kind_of_trouble_in_plans_made_without_the_rules():
    seen = set()
    for seed in SEEDS:
        site = crowded_site(seed)
        careless = changed(
            site, features=[], mast_clearance=0, height_gap=2 * (seed % 2), free_slewing=False
        )
        if plan := probe(careless, 30).plan:
            found = set(troubles(site, plan))
            assert not found or audit(site, plan).violations, f"the audit missed {found}"
            seen |= found
        if len(seen) == KINDS_OF_TROUBLE:
            break
    assert len(seen) == KINDS_OF_TROUBLE, seen
