"""Seeded, invented sites of any size: blocks on a street grid, with yards and masts between."""

import math
import random
from dataclasses import replace

from tcl_core.examples.munich import munich
from tcl_core.features import SOLID, shape_of
from tcl_core.rows import (
    ChartRow,
    CraneType,
    Demand,
    DemandPoint,
    Location,
    Material,
    Storage,
    SupplyPoint,
)
from tcl_core.settings import Settings
from tcl_core.site import Site

_BLOCK = (40, 22)  # metres; streets make up the rest of the pitch
_PITCH = (66, 46)
_DAYS = 170
# Model: jib, load moment (t m), largest load, and fixed and daily cost at the lowest height.
_MODELS = {
    "Small": (36, 100, 5, 15_000, 240),
    "Medium": (50, 175, 8, 24_000, 300),
    "Large": (64, 300, 12, 35_000, 460),
}
# Material, with its typical tonnes a day at one demand point and its room at one supply point.
_MATERIALS = [
    (Material("Concrete", 3, 4, max_per_lift=2.4), 5.5, 170),
    (Material("Rebar", 5, 5, max_per_lift=3), 2.0, 60),
    (Material("Formwork", 4, 6, max_per_lift=1.5), 1.5, 45),
    (Material("Precast", 7, 9, heaviest_piece=3.4), 4.5, 140),
    (Material("Blocks", 3, 3, max_per_lift=2), 2.4, 65),
]


def generated_site(seed: int, blocks: int) -> Site:
    """Each block brings 4 demand points, 5 crane locations and 3 supply points."""
    rng = random.Random(seed)
    across = math.ceil(math.sqrt(blocks))
    width, depth = _BLOCK
    masts: list[tuple[float, float]] = []
    yards: list[tuple[float, float]] = []
    roofs = []
    for block in range(blocks):
        x, y = _PITCH[0] * (block % across), _PITCH[1] * (block // across)
        level = rng.choice([15, 21, 27, 30])
        roofs += [(x + width * a, y + depth * b, level) for a in (0.2, 0.8) for b in (0.2, 0.8)]
        for spots, offsets in (
            (masts, [(6, -10), (22, -11), (36, -10), (20, depth + 8), (width + 12, depth / 2)]),
            (yards, [(13, -14), (width + 9, -12), (width + 14, depth + 2)]),
        ):
            spots += [(x + a + rng.uniform(-2, 2), y + b + rng.uniform(-2, 2)) for a, b in offsets]
    points = tuple(DemandPoint(f"D{n}", *spot) for n, spot in enumerate(roofs, 1))
    supply = tuple(
        SupplyPoint(f"S{n}", x, y, setup_cost=rng.choice([500, 900, 1400]))
        for n, (x, y) in enumerate(yards, 1)
    )
    return Site(
        settings=Settings(
            project=f"Generated site, {blocks} blocks",
            currency="EUR",
            working_minutes=540,
            latest_finish=2 * _DAYS,
            operator_wage=320,
            delay_penalty_per_day=900 * blocks,
            loading_penalty=0.2,
            unloading_penalty=0.2,
            crossing_penalty=1,
            max_cranes=blocks + 1,
            max_materials_per_point=3,
            alpha=0.25,
            beta=0.5,
            height_gap=6,
        ),
        crane_types=tuple(
            CraneType(
                f"{model} {28 + 6 * n}", model, 28 + 6 * n, jib, fixed + 900 * n, daily + 12 * n, 2
            )
            for model, (jib, _, _, fixed, daily) in _MODELS.items()
            for n in range(6)
        ),
        load_charts=tuple(
            ChartRow(model, radius, round(min(largest, moment / radius), 1), 60, 55, 4.4)
            for model, (jib, moment, largest, _, _) in _MODELS.items()
            for radius in (*range(15, jib, 5), jib)
        ),
        locations=tuple(Location(f"L{n}", x, y) for n, (x, y) in enumerate(masts, 1)),
        supply_points=supply,
        storage=tuple(
            Storage(
                supply=point.name, material=material.name, capacity=room * rng.uniform(0.8, 1.2)
            )
            for point in supply
            for material, _, room in _MATERIALS
        ),
        materials=tuple(material for material, _, _ in _MATERIALS),
        demand_points=points,
        demand=tuple(
            Demand(point.name, material.name, daily * _DAYS * rng.uniform(0.85, 1), daily)
            for point in points
            for material, typical, _ in _MATERIALS
            for daily in [typical * rng.uniform(0.7, 1.3)]
            if rng.random() < 0.85
        ),
    )


def munich_with_locations(seed: int, locations: int) -> Site:
    """The Munich site, with random candidates outside its buildings up to this number."""
    rng, site = random.Random(seed), munich().site
    buildings = [shape_of(feature.outline) for feature in site.features if feature.kind in SOLID]
    candidates = list(site.locations)
    while len(candidates) < locations:
        spot = round(rng.uniform(0, 95), 1), round(rng.uniform(5, 75), 1)
        if not any(building.intersects(shape_of((spot,))) for building in buildings):
            candidates.append(Location(f"L{len(candidates) + 1}", *spot))
    return replace(site, locations=tuple(candidates))


def one_crane_site(seed: int) -> Site:
    """Like the field's classic case: travel is the only cost, and a point holds one material."""
    rng = random.Random(seed)

    def around(radius: float) -> tuple[float, float]:
        angle, distance = rng.uniform(0, math.tau), radius * rng.uniform(0.8, 1.2)
        return distance * math.cos(angle), distance * math.sin(angle)

    points = tuple(DemandPoint(f"D{n}", *around(16), 15) for n in range(1, 10))
    tonnes = {"A": 10, "B": 20, "C": 30}
    return Site(
        settings=Settings(
            project="Generated site, one crane",
            working_minutes=1440,
            latest_finish=300,
            operator_wage=0,
            delay_penalty_per_day=0,
            max_cranes=1,
            height_gap=0,
            max_supply_points=3,
            max_materials_per_point=1,
        ),
        crane_types=(CraneType("Crane", "Model", 30, 70, 0, 0, 1),),
        load_charts=(ChartRow("Model", 70, 1, 60, 53, 7.6),),
        locations=tuple(Location(f"L{n}", *around(12)) for n in range(1, 13)),
        supply_points=tuple(SupplyPoint(f"S{n}", *around(32), 2) for n in range(1, 10)),
        materials=tuple(Material(name, 0, 0) for name in tonnes),
        demand_points=points,
        demand=tuple(Demand(p.name, name, t, t) for p in points for name, t in tonnes.items()),
    )
