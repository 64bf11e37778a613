"""The Munich case of Ahmadnia, Ghanbari and Maghrebi (2025), doi 10.1108/ECAM-10-2024-1401.

Demand, storage, cranes and costs are the figures of the paper's Tables 3 to 7.
"""

from tcl_core.project import Project
from tcl_core.rows import (
    BUILDING,
    ChartRow,
    CraneType,
    Demand,
    DemandPoint,
    Feature,
    Location,
    Material,
    Storage,
    SupplyPoint,
)
from tcl_core.scenario import Scenario
from tcl_core.settings import Settings
from tcl_core.site import FixedCrane, Site

NOTE = (
    "Partly reconstructed from Ahmadnia, Ghanbari and Maghrebi (2025). The paper does not publish "
    "crane and supply positions, building outlines, Alpha or Beta: these were chosen to fit its "
    "results."
)

# Model: jib, then (height, fixed cost, daily cost) of each type.
_MODELS = {
    "M1": (25, [(20, 18000, 250), (22, 18500, 255), (24, 19000, 260)]),
    "M2": (55, [(22, 21000, 270), (24, 22000, 275), (26, 23000, 280)]),
    "M3": (55, [(22, 28000, 340), (24, 29000, 345), (26, 30000, 350)]),
}
_RADII = (20, 25, 30, 35, 40, 45, 50, 55)
_SPEEDS = [(66, 59, 8.3)] * 3 + [(60, 53, 7.6)] * 2 + [(54, 48, 6.8)] * 3
_CAPACITIES = {
    "M1": (8, 7.5),
    "M2": (8, 7.5, 7, 6.5, 6, 5.7, 5.2, 5),
    "M3": (10, 9, 8, 7.5, 7, 6.5, 6, 5.5),
}
_LOCATIONS = [
    (20, 12),
    (38, 40),
    (50, 40),
    (62, 40),
    (88, 40),
    (62, 8),
    (20, 68),
    (62, 72),
    (5, 40),
]
_SUPPLY = [(34, 17), (35, 29), (68, 33), (80, 34), (34, 63), (35, 51), (68, 47), (80, 46), (50, 40)]
_DEMAND = [(20, 30), (20, 50), (50, 22), (75, 22), (50, 58), (75, 58)]
# Material: minutes to load and again to unload, and storage in tonnes a day.
_MATERIALS = {"A": (12, 36), "B": (10, 63), "C": (9, 61), "D": (8, 67)}
# Material: total and most a day, at each point of the west block and of the two wings.
_WEST = {"A": (1579, 13.9), "B": (2559, 25), "C": (2849, 25), "D": (2950, 27.3)}
_WINGS = {"A": (737, 7.4), "B": (1196, 13.1), "C": (1470, 14.5), "D": (1470, 14.3)}
_BLOCKS = {
    "West block": (11, 19, 29, 61),
    "South wing": (40, 15, 85, 29),
    "North wing": (40, 51, 85, 65),
}
_ROOF = 18

SCENARIOS = (
    Scenario("One crane", {"max_cranes": 1}),
    Scenario("Three cranes", {"min_cranes": 3, "max_cranes": 3}),
    Scenario("Model 2 only", allowed_models=("M2",)),
    Scenario("Model 3 only", allowed_models=("M3",)),
    Scenario("Delay penalty off", {"delay_penalty": False}),
    Scenario("Allow delay off", {"allow_delay": False}),
    Scenario("Pace 1.5", {"pace": 1.5, "storage_factor": 1.5}),
    Scenario("Pace 2", {"pace": 2.0, "storage_factor": 2.0}),
    Scenario(
        "T1 at L2, T2 at L5",
        {"max_cranes": 2},
        fixed_cranes=(FixedCrane("L2", "T1"), FixedCrane("L5", "T2")),
    ),
    Scenario("Safety off", {"safety_rules": False, "safety_penalties": False}),
    Scenario("Handling time off", {"handling_time": False}),
    Scenario("Crane costs off", {"crane_costs": False}),
    Scenario("Storage capacity off", {"storage_capacity": False}),
    Scenario("Supply point 9 excluded", excluded_supply_points=("S9",)),
    Scenario("Free slewing", {"free_slewing": True, "mast_clearance": 2.0}),
)


def munich() -> Project:
    """The site, with the paper's scenarios and one that lets every crane turn freely."""
    types = [(model, jib, *figures) for model, (jib, rows) in _MODELS.items() for figures in rows]
    site = Site(
        settings=Settings(
            project="Munich, three five-storey blocks",
            currency="$",
            working_minutes=500,
            latest_finish=300,
            operator_wage=200,
            delay_penalty_per_day=1500,
            loading_penalty=0.05,
            unloading_penalty=0.05,
            crossing_penalty=0.2,
            max_cranes=4,
            max_supply_points=8,
            max_materials_per_point=2,
            alpha=0.25,
            beta=0.25,
            height_gap=2,
        ),
        crane_types=tuple(
            CraneType(f"T{number}", model, height, jib, fixed, daily, operating_cost=1.92)
            for number, (model, jib, height, fixed, daily) in enumerate(types, 1)
        ),
        load_charts=tuple(
            ChartRow(model, radius, capacity, *speeds)
            for model, capacities in _CAPACITIES.items()
            for radius, capacity, speeds in zip(_RADII, capacities, _SPEEDS, strict=False)
        ),
        locations=tuple(Location(f"L{n}", *xy) for n, xy in enumerate(_LOCATIONS, 1)),
        supply_points=tuple(SupplyPoint(f"S{n}", *xy) for n, xy in enumerate(_SUPPLY, 1)),
        storage=tuple(Storage(material=m, capacity=room) for m, (_, room) in _MATERIALS.items()),
        materials=tuple(Material(m, minutes, minutes) for m, (minutes, _) in _MATERIALS.items()),
        demand_points=tuple(DemandPoint(f"D{n}", *xy, _ROOF) for n, xy in enumerate(_DEMAND, 1)),
        demand=tuple(
            Demand(f"D{n}", material, *amounts)
            for n, needs in enumerate([_WEST] * 2 + [_WINGS] * 4, 1)
            for material, amounts in needs.items()
        ),
        features=tuple(
            Feature(
                name=name, kind=BUILDING, height=_ROOF, outline=((w, s), (e, s), (e, n), (w, n))
            )
            for name, (w, s, e, n) in _BLOCKS.items()
        ),
    )
    return Project(site, SCENARIOS, note=NOTE)
