"""Walks every jib, counter-jib and load of solved plans in small steps, and looks for trouble.

None of the product's geometry is used. A point is a complex number with a level, steel is a cloud
of such points, and features are upright boxes.
"""

import cmath
import math
import random
from dataclasses import astuple
from itertools import permutations
from typing import NamedTuple

import numpy as np
from pytest import approx

from tcl_core.auditing import audit
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    LUFFING,
    NO_LOAD,
    NO_OVERSAIL,
    DemandPoint,
    Location,
    SupplyPoint,
)
from tcl_core.solver.search import probe
from tests.sites import box, changed, crane_type, need, one_crane

SEEDS = range(40)
HAIR = 1e-4
KINDS_OF_TROUBLE = 12
CIRCLE = np.exp(1j * np.linspace(0, 2 * math.pi, 120))


def crowded_site(seed):
    rng = random.Random(seed)

    def spot():
        return rng.uniform(0, 40), rng.uniform(0, 40)

    def patch(name, kind, size, **more):
        x, y = spot()
        return box(name, kind, x, y, x + size, y + size, **more)

    structure = {"counter_jib": 8, "above_jib": 3, "below_jib": 2}
    luffing = {"jib_kind": LUFFING, "parked_radius": 10, "fixed_cost": rng.choice([700, 1300])}
    return one_crane(
        crane_types=[
            *(
                crane_type(f"T{n}", height=17 + 7 * n, jib=rng.choice([24, 32]), **structure)
                for n in range(3)
            ),
            *(
                crane_type(f"Luffer {n}", height=17 + 4 * n, jib=32, **structure | luffing)
                for n in range(2)
            ),
        ],
        locations=[Location(f"L{n}", *spot()) for n in range(6)],
        supply_points=[SupplyPoint(f"S{n}", *spot()) for n in range(5)],
        demand_points=[DemandPoint(f"D{n}", *spot(), 8) for n in range(2)],
        demand=[need("D0"), need("D1")],
        features=[
            box("Fence", BOUNDARY, 2, 2, 40, 40),
            patch("Tower", BUILDING, 12, height=rng.choice([9, 12, 17, 30])),
            patch("School", NO_LOAD, 3),
            box("Railway", NO_OVERSAIL, rng.choice([46, 55, 62]), -50, 70, 90, stand_off=3),
        ],
        min_cranes=2,
        hook_clearance=rng.choice([2, 5]),
        mast_clearance=3,
        free_slewing=seed % 4 == 0,
    )


def at(row):
    return complex(row.x, row.y)


def distances(feature, points):
    (west, south), _, (east, north), _ = feature.outline
    points = np.asarray(points)
    return np.abs(points - points.real.clip(west, east) - 1j * points.imag.clip(south, north))


def distance_to(feature, points):
    return distances(feature, points).min()


def directions(mast, start, end):
    turn = cmath.phase((end - mast) / (start - mast))
    return np.exp(1j * (cmath.phase(start - mast) + np.linspace(0, turn, 180)))


def ends_of(site, lift):
    rows = site.location_named, site.supply_named, site.demand_named
    return [at(r[name]) for r, name in zip(rows, astuple(lift), strict=False)]


def load_positions(site, lift):
    mast, start, end = ends_of(site, lift)
    radii = np.linspace(abs(start - mast), abs(end - mast), 100)
    return mast + np.outer(directions(mast, start, end), radii)


class Steel(NamedTuple):
    """Points in plan, and the levels between which there is steel over each."""

    points: np.ndarray
    bottom: np.ndarray
    top: np.ndarray


def steel(mast, kind, headings, tip_radius):
    """A luffing jib is a straight bar, raised until its tip is at `tip_radius`."""
    reach = tip_radius if kind.jib_kind == LUFFING else kind.jib
    along = np.append(np.linspace(-kind.counter_jib, 0, 4), np.linspace(0, reach, 12))
    rise = along.clip(min=0) / reach * math.sqrt(kind.jib**2 - reach**2)
    # The hook hangs from the tip, and may be anywhere down to the level of the pivot.
    bottom = np.full_like(along, kind.height - kind.below_jib)
    top = kind.height + np.maximum(rise, kind.above_jib)
    count = len(headings)
    points = mast + np.outer(headings, along).ravel()
    return Steel(points, np.tile(bottom, count), np.tile(top, count))


def at_work(site, plan, location, kind):
    for lift in (lift for lift in plan.lifts if lift.location == location):
        mast, start, end = ends_of(site, lift)
        outer = max(abs(start - mast), abs(end - mast))
        yield steel(mast, kind, directions(mast, start, end), min(outer, kind.jib))


def troubles(site, plan):
    settings, (fence, tower, school, railway) = site.settings, site.features
    room = settings.mast_clearance - HAIR
    masts = {crane.location: at(site.location_named[crane.location]) for crane in plan.cranes}
    kinds = {crane.location: site.type_named[crane.type] for crane in plan.cranes}
    parked = {n: steel(masts[n], kinds[n], CIRCLE, kinds[n].parked_radius) for n in masts}
    working = {name: list(at_work(site, plan, name, kinds[name])) for name in masts}
    for name, mast in masts.items():
        if distance_to(fence, mast) > HAIR:
            yield "outside the fence"
        for body in (parked[name], *working[name]):
            when = "parked" if body is parked[name] else "at work"
            near = distances(tower, body.points) < room
            if distance_to(tower, mast) == 0 or (body.bottom[near] < tower.height + room).any():
                yield f"hits the tower {when}"
            if distance_to(railway, body.points) < railway.stand_off - HAIR:
                yield f"oversails {when}"
    for lift in plan.lifts:
        kind, load = kinds[lift.location], load_positions(site, lift)
        _, start, end = ends_of(site, lift)
        hook = kind.height - kind.below_jib - settings.hook_clearance
        if distance_to(fence, start) > HAIR:
            yield "outside the fence"
        if distance_to(tower, start) == 0:
            yield "yard in the tower"
        if distance_to(school, load) == 0:
            yield "load over the school"
        if distance_to(tower, load) == 0 and hook < tower.height:
            yield "load hits the tower"
        for name, mast in masts.items():
            if min(abs(start - mast), abs(end - mast)) < room:
                yield "works beside a mast"
            passes = name != lift.location and np.abs(load - mast).min() < room
            if passes and hook < parked[name].top.max() - HAIR:
                yield "load hits a crane"
    for low, high in permutations(masts, 2):
        if (rise := kinds[high].height - kinds[low].height) < 0:
            continue
        near = np.abs(parked[low].points[:, None] - parked[high].points) < room
        air = parked[high].bottom - parked[low].top[:, None]
        in_reach = abs(masts[low] - masts[high]) < kinds[low].jib + kinds[high].jib + room
        if min(air[near].min(initial=math.inf), rise if in_reach else math.inf) < 2 - HAIR:
            yield "jibs collide"
        bodies = [*working[low], *[parked[low]] * settings.free_slewing]
        nearest = min(np.abs(body.points - masts[high]).min() for body in bodies)
        if (rise > 0 and nearest < room) or abs(masts[low] - masts[high]) < 2 * room:
            yield "too near a mast"


def test_no_returned_plan_runs_into_anything():
    solved = hoisted = luffers = 0
    for seed in SEEDS:
        site = crowded_site(seed)
        if (plan := probe(site, 30, gap=0.05).plan) is None:
            continue
        solved += 1
        luffers += any(crane.type.startswith("Luffer") for crane in plan.cranes)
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
    assert 0 < luffers < solved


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
