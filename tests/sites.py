"""Sites small enough to work out by hand, and seeded random ones."""

import math
import random
from dataclasses import fields, replace

from tcl_core.plan import Crane, Lift, Plan
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    NO_LOAD,
    NO_OVERSAIL,
    Activity,
    ChartRow,
    CraneTerms,
    CraneType,
    Demand,
    DemandPoint,
    Feature,
    Location,
    Material,
    RouteRule,
    Storage,
    SupplyPoint,
)
from tcl_core.scenario import Scenario
from tcl_core.settings import SWITCHES, Settings
from tcl_core.site import FixedCrane, Site

_SETTINGS = {field.name for field in fields(Settings)}


def crane_type(name="T", **changes):
    """20 m high with a 30 m jib. It costs 1,000, 10 a day and 1 a minute."""
    return replace(CraneType(name, "M", 20, 30, 1000, 10, 1), **changes)


def chart(radius=100, capacity=5, model="M"):
    """Hoist and trolley cover 10 m a minute, and the jib slews a quarter turn a minute."""
    return ChartRow(model, radius, capacity, 10, 10, math.pi / 2)


def need(point="D", tonnes=10, material="Steel"):
    """So many tonnes a day, for 10 days."""
    return Demand(point, material, 10 * tonnes, tonnes)


def store(capacity=100, material="Steel", supply=None):
    return Storage(supply=supply, material=material, capacity=capacity)


def box(name, kind, west, south, east, north, **more):
    outline = ((west, south), (east, south), (east, north), (west, north))
    return Feature(name=name, kind=kind, outline=outline, **more)


def changed(site, **changes):
    """A copy of `site` with other tables or settings."""
    settings = {name: changes.pop(name) for name in list(changes) if name in _SETTINGS}
    tables = {k: tuple(v) if isinstance(v, list) else v for k, v in changes.items()}
    return replace(site.with_settings(**settings), **tables)


def one_crane(**changes):
    """A crane at the origin takes steel from S, 10 m east, to D, 20 m north and 10 m up.

    Hoist, trolley and slew take a minute each, one after the other, so a trip is 2 minutes to
    load + 3 out + 3 back + 2 to unload. 10 t a day are 2 trips: 20 of the day's 100 minutes.
    Over 10 days: operation 120 + fixed 1,000 + hire 100 + wages 50 = 1,270.
    """
    site = Site(
        settings=Settings(
            working_minutes=100,
            latest_finish=100,
            operator_wage=5,
            delay_penalty_per_day=100,
            alpha=1,
            beta=1,
            height_gap=2,
        ),
        crane_types=(crane_type(),),
        load_charts=(chart(),),
        locations=(Location("L", 0, 0),),
        supply_points=(SupplyPoint("S", 10, 0),),
        storage=(store(),),
        materials=(Material("Steel", 2, 2),),
        demand_points=(DemandPoint("D", 0, 20, 10),),
        demand=(need(),),
    )
    return changed(site, **changes)


def two_cranes(**changes):
    """`one_crane`, and its mirror image 40 m east. Each demand point has one crane in reach.

    West lifts from S to D and East from S2 to D2. Their circles overlap by 20 m, so one must be
    High, which costs 100 more than Low. Neither sweeps anything of the other's: 2,640 in all.
    """
    site = one_crane(
        crane_types=[crane_type("Low"), crane_type("High", height=22, fixed_cost=1100)],
        locations=[Location("West", 0, 0), Location("East", 40, 0)],
        supply_points=[SupplyPoint("S", -10, 0), SupplyPoint("S2", 50, 0)],
        demand_points=[DemandPoint("D", 0, 20, 10), DemandPoint("D2", 40, 20, 10)],
        demand=[need("D"), need("D2")],
    )
    return changed(site, **changes)


def long_jibs(jib, **changes):
    """`two_cranes` with a Mast clearance of 2 m, and longer jibs."""
    site = two_cranes(mast_clearance=2, **changes)
    return changed(site, crane_types=[replace(row, jib=jib) for row in site.crane_types])


def plan(*lifts, **cranes):
    """`plan(("L", "S", "D", 2, 10), L="T")`: a lift's material, if not steel, comes last."""
    return Plan(
        tuple(Crane(location, kind) for location, kind in cranes.items()),
        tuple(
            Lift(location, supply, demand, *(material or ["Steel"]), trips, tonnes)
            for location, supply, demand, trips, tonnes, *material in lifts
        ),
    )


def random_question(seed):
    """A small site and a scenario that between them use every rule. About half have no plan."""
    rng = random.Random(seed)

    def maybe(chance, value, otherwise=None):
        return value if rng.random() < chance else otherwise

    def spot():
        return 5 * rng.randint(0, 8), 5 * rng.randint(0, 8)

    def patch(name, kind, **more):
        x, y = rng.randint(-5, 45), rng.randint(-5, 45)
        return box(name, kind, x, y, x + rng.randint(1, 6), y + rng.randint(1, 6), **more)

    types = [
        CraneType(
            f"T{n}",
            rng.choice("MN"),
            rng.choice([14, 16, 18, 20]),
            rng.choice([25, 35, 45]),
            *(rng.randint(500, 1500), rng.randint(5, 20), rng.uniform(0.5, 2)),
            min_radius=maybe(0.2, 6, 0),
            counter_jib=maybe(0.4, 12, 0),
            available=maybe(0.15, rng.randint(0, 1)),
        )
        for n in range(3)
    ]
    site = one_crane(
        crane_types=types,
        load_charts=[chart(20, 8), chart(45, 3), chart(30, 5, "N"), chart(45, 4, "N")],
        locations=[
            Location(f"L{n}", *xy, maybe(0.2, 2, 0), max_load=maybe(0.1, 3.5))
            for n, xy in enumerate(dict.fromkeys(spot() for _ in range(3)))
        ],
        supply_points=[SupplyPoint(f"S{n}", *spot(), 0, rng.randint(0, 90)) for n in range(3)],
        storage=[
            store(rng.randint(8, 50)),
            store(rng.randint(8, 50), "Brick"),
            store(maybe(0.5, 0, 9), "Brick", "S0"),
        ],
        materials=[
            Material("Steel", 2, 3, heaviest_piece=maybe(0.3, 4.5, 0)),
            Material("Brick", 1, 1, max_per_lift=maybe(0.3, 2.5), speed_factor=0.8),
        ],
        demand_points=[DemandPoint(f"D{n}", *spot(), rng.choice([6, 10, 15])) for n in range(2)],
        demand=[
            need(point, rng.randint(2, 14), material)
            for point, material in [("D0", "Steel"), ("D1", "Steel"), ("D1", "Brick")]
        ],
        crane_terms=maybe(0.2, [CraneTerms("T0", working_minutes=70)], []),
        route_rules=maybe(0.2, [RouteRule("S1", "D0", forbidden=True)], []),
        features=[
            *maybe(0.3, [patch("Tower", BUILDING, height=rng.choice([8, 17]))], []),
            *maybe(0.25, [patch("School", NO_LOAD)], []),
            *maybe(0.2, [box("Railway", NO_OVERSAIL, 60, -20, 64, 60, stand_off=3)], []),
            *maybe(0.1, [box("Fence", BOUNDARY, -1, -1, 37, 41)], []),
        ],
        working_minutes=rng.choice([30, 60, 100]),
        latest_finish=rng.choice([12.5, 20, 60]),
        loading_penalty=maybe(0.6, 2, 0),
        unloading_penalty=maybe(0.6, 1, 0),
        crossing_penalty=maybe(0.6, 5, 0),
        min_cranes=maybe(0.4, 2),
        max_cranes=maybe(0.4, rng.randint(1, 3)),
        max_supply_points=maybe(0.3, rng.randint(1, 2)),
        max_materials_per_point=maybe(0.25, 1),
        max_overlap=maybe(0.15, 40),
        hook_clearance=maybe(0.3, 2, 0),
        mast_clearance=maybe(0.4, 2, 0),
        free_slewing=maybe(0.15, True, False),
        whole_workdays=maybe(0.2, True, False),
    )
    fixed = FixedCrane("L0", maybe(0.5, "T1"))
    return site, Scenario(
        "What if",
        {switch: False for switch in SWITCHES if rng.random() < 0.1},
        allowed_types=maybe(0.1, ("T0", "T1"), ()),
        excluded_locations=maybe(0.1, (site.locations[-1].name,), ()),
        excluded_supply_points=maybe(0.1, ("S2",), ()),
        fixed_cranes=maybe(0.2, (fixed,), ()),
    )


def work(quantity=100, start=1, finish=2, where="D", material="Steel", name="Frame", levels=()):
    return Activity(name, where, material, quantity, start, finish, *levels)


def job(*activities, **changes):
    """`one_crane` as a programme: by default the same 100 t in the same 10 days, for 1,270."""
    return changed(one_crane(demand=[], programme=list(activities or [work()])), **changes)


def busy_middle(**changes):
    """`two_cranes` for six weeks, with work for East only in weeks 3 and 4.

    West costs 1,000 + 30 x 15 + 360 = 1,810 and East 1,100 + 10 x 15 + 120 = 1,370.
    """
    programme = [work(300, 1, 6), work(100, 3, 4, "D2", name="Annex")]
    return changed(two_cranes(demand=[], programme=programme), **changes)
