"""Sites that are hard to draw, with names as long as real ones."""

from dataclasses import replace
from functools import cache

from tcl_core import solve
from tcl_core.rows import (
    BUILDING,
    LUFFING,
    NO_LOAD,
    NO_OVERSAIL,
    DemandPoint,
    Location,
    Material,
    SupplyPoint,
)
from tests.presentation.results import result_of
from tests.sites import box, crane_type, job, need, one_crane, plan, store, work

MASTS = "West lane, behind the substation", "East lane against the party wall"
YARDS = "Main gate unloading bay", "Rebar and formwork laydown"
SLABS = [f"Block {block} {end} core, level 8 slab" for block in "AB" for end in ("north", "south")]
TRADES = "Rebar", "Formwork", "Precast stairs", "Pods", "Facade panels", "Blocks", "Roof plant"
MATERIALS = [f"{trade}, as delivered by the supplier" for trade in TRADES]
SCHOOL = "St Mary's Primary School"


@cache
def tiny():
    """Two luffing cranes whose circles dwarf a plot of 35 by 20 m."""
    body = {"jib": 45, "jib_kind": LUFFING, "parked_radius": 12, "above_jib": 8, "below_jib": 2}
    spots = (10, 14), (10, 8), (23, 14), (27, 9)
    site = one_crane(
        crane_types=[crane_type("Low", **body), crane_type("High", height=30, **body)],
        locations=[Location(MASTS[0], 1, 10), Location(MASTS[1], 35, 10)],
        supply_points=[SupplyPoint(YARDS[0], 14, 2), SupplyPoint(YARDS[1], 22, 2)],
        demand_points=[DemandPoint(name, *xy, 9) for name, xy in zip(SLABS, spots, strict=True)],
        materials=[Material(name, 2, 2) for name in MATERIALS],
        storage=[store(900, name) for name in MATERIALS],
        demand=[need(slab, 10, name) for slab in SLABS for name in MATERIALS],
        features=[
            box("Block A residential tower", BUILDING, 6, 6, 14, 17, height=9),
            box("High Street (bus route, footway)", NO_LOAD, -15, -8, 50, -3),
            box(SCHOOL, NO_OVERSAIL, 70, -10, 110, 40),
        ],
    )
    lifts = [
        (MASTS[n // 2], YARDS[n // 2], slab, 2 + n, 10, material)
        for n, slab in enumerate(SLABS)
        for material in MATERIALS
    ]
    return result_of(site, plan(*lifts, **{MASTS[0]: "Low", MASTS[1]: "High"}), "Two luffing jibs")


@cache
def viaduct():
    """Six cranes in a row of 400 m, below datum and at survey coordinates."""
    east, north, piers = 532_000, 181_000, range(6)
    masts = [Location(f"Pier {n} crane base", east + 70 * n, north + 14, -12) for n in piers]
    yards = [SupplyPoint(f"Haul road laydown {n}", east + 70 * n, north - 4, -3) for n in piers]
    spans = [DemandPoint(f"Deck span {n}", east + 70 * n + 18, north + 4, -8) for n in piers]
    site = one_crane(
        currency="CHF",
        crane_types=[crane_type(fixed_cost=2_000_000, above_jib=6, counter_jib=9)],
        locations=masts,
        supply_points=yards,
        demand_points=spans,
        demand=[need(span.name) for span in spans],
        features=[box("A38 dual carriageway", NO_LOAD, east, north - 70, east + 400, north - 45)],
    )
    lifts = [(*(row.name for row in rows), 2, 10) for rows in zip(masts, yards, spans, strict=True)]
    return result_of(site, plan(*lifts, **{mast.name: "T" for mast in masts}), "Six in a row")


@cache
def many_activities():
    activities = [
        work(40, 1 + n, 2 + n, name=f"Level {n} slab, columns and core walls") for n in range(14)
    ]
    site = job(*activities, latest_finish=None)
    site = replace(site, locations=(replace(site.locations[0], name=MASTS[0]),))
    return solve(site, runners_up=0)
