"""An invented inner-city site, on which the neighbours decide the layout."""

from tcl_core.geometry import rectangle
from tcl_core.project import Project
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    LUFFING,
    NO_LOAD,
    NO_OVERSAIL,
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
from tcl_core.scenario import CellChange, Scenario
from tcl_core.settings import Settings
from tcl_core.site import Site

NOTE = (
    "Invented. The site, cranes, quantities and prices are made up to show the rules for "
    "buildings, neighbours and clearances. Do not use them for an estimate."
)

# Name, model, least height, jib, fixed, daily and running cost, least radius and counter-jib.
_CRANES = (
    CraneType(
        *("City", "City", 24, 32, 16500, 235, 1.4, 3, 10),
        above_jib=2,
        below_jib=2,
        height_up_to=54,
        height_step=6,
        fixed_cost_per_step=2800,
        daily_cost_per_step=18,
    ),
    CraneType(
        *("Reach", "Reach", 36, 55, 31000, 390, 2.1, 3, 15),
        above_jib=7,
        below_jib=2.5,
        height_up_to=54,
        height_step=6,
        fixed_cost_per_step=3700,
        daily_cost_per_step=23,
    ),
    CraneType(
        *("Luffer", "Luffer", 36, 45, 42000, 540, 2.4, 4, 8),
        above_jib=10,
        below_jib=2,
        jib_kind=LUFFING,
        parked_radius=14,
        height_up_to=54,
        height_step=6,
        fixed_cost_per_step=4200,
        daily_cost_per_step=27,
    ),
)
# Model: (radius, capacity) of each row, then hoist, trolley or luffing, and slew speeds.
_CHARTS = {
    "City": ([(16, 6), (24, 4), (32, 2.8)], (50, 45, 5.0)),
    "Reach": ([(25, 8), (35, 5.5), (45, 4), (55, 3)], (60, 55, 4.4)),
    "Luffer": ([(25, 8), (35, 5.4), (45, 3.6)], (70, 30, 4.4)),
}
_LOCATIONS = {
    "West lane": (6, 27),
    "West gate": (22, 10),
    "Rear yard": (26, 48),
    "Courtyard": (41, 26),
    "Main gate": (46, 6),
    "Forecourt": (68, 11),
    "Rear lane": (66, 47),
    "East lane": (84, 24),
}
# Supply point: X, Y and set-up cost.
_YARDS = {
    "West bay": (8, 7, 1500),
    "Main bay": (36, 8, 2500),
    "Middle bay": (57, 7, 1500),
    "East bay": (80, 6, 3000),
}
# Material: minutes to load and to unload, most per lift, heaviest piece, storage a day.
_MATERIALS = {
    "Concrete": (3, 5, 3.6, 0, 120),
    "Steel": (6, 8, None, 2.5, 45),
    "Formwork": (5, 7, 2, 0, 30),
}
_TOWER_TOP, _PODIUM_TOP = 46, 14
_TOWER = {"Tower S": (23, 23), "Tower N": (23, 36)}
_PODIUM = {"Podium W": (55, 29), "Podium E": (73, 29)}
# Material: tonnes in all, and the most a day, at each point.
_TOWER_NEEDS = {"Concrete": (4200, 28), "Steel": (900, 7), "Formwork": (540, 4)}
_PODIUM_NEEDS = {"Concrete": (2400, 20), "Steel": (600, 6), "Formwork": (280, 3)}

SCENARIOS = (
    Scenario("No luffing jib", allowed_models=("City", "Reach")),
    Scenario(
        "Railway accepts 1 m", cell_changes=(CellChange("features", ("Railway",), "stand_off", 1),)
    ),
    Scenario("No crane in the courtyard", excluded_locations=("Courtyard",)),
    Scenario("Pace 1.5", {"pace": 1.5}),
)


_FEATURES = (
    Feature(name="Hoarding", kind=BOUNDARY, outline=((0, 0), (88, 0), (88, 52), (0, 56))),
    Feature(name="Tower", kind=BUILDING, height=_TOWER_TOP, outline=rectangle(12, 17, 34, 42)),
    Feature(name="Podium", kind=BUILDING, height=_PODIUM_TOP, outline=rectangle(47, 17, 80, 42)),
    Feature(name="Neighbour", kind=BUILDING, height=28, outline=rectangle(90, 4, 110, 48)),
    Feature(
        name="Railway",
        kind=NO_OVERSAIL,
        outline=((-30, 66), (120, 60), (120, 68), (-30, 74)),
        stand_off=4,
    ),
    Feature(name="High Street", kind=NO_LOAD, outline=rectangle(-30, -13, 120, -2)),
)


def inner_city() -> Project:
    """A tower and a podium between a railway, a street and a neighbour's offices.

    A saddle jib that reaches both would come too near the railway. A luffing jib need not.
    """
    site = Site(
        settings=Settings(
            project="Station Quarter (invented)",
            currency="€",
            working_minutes=540,
            latest_finish=240,
            operator_wage=280,
            delay_penalty_per_day=2500,
            loading_penalty=0.2,
            unloading_penalty=0.2,
            crossing_penalty=1,
            max_cranes=3,
            max_supply_points=3,
            alpha=0.25,
            beta=0.5,
            height_gap=3,
            hook_clearance=3,
            max_chart_use=90,
            mast_clearance=2,
            free_slewing=True,
        ),
        crane_types=_CRANES,
        load_charts=tuple(
            ChartRow(model, *row, *speeds)
            for model, (rows, speeds) in _CHARTS.items()
            for row in rows
        ),
        locations=tuple(Location(name, *xy) for name, xy in _LOCATIONS.items()),
        supply_points=tuple(
            SupplyPoint(name, x, y, setup_cost=cost) for name, (x, y, cost) in _YARDS.items()
        ),
        storage=tuple(Storage(material=name, capacity=row[4]) for name, row in _MATERIALS.items()),
        materials=tuple(Material(name, *row[:4]) for name, row in _MATERIALS.items()),
        demand_points=tuple(
            DemandPoint(name, *xy, top)
            for points, top in ((_TOWER, _TOWER_TOP), (_PODIUM, _PODIUM_TOP))
            for name, xy in points.items()
        ),
        demand=tuple(
            Demand(point, material, *amounts)
            for points, needs in ((_TOWER, _TOWER_NEEDS), (_PODIUM, _PODIUM_NEEDS))
            for point in points
            for material, amounts in needs.items()
        ),
        features=_FEATURES,
    )
    return Project(site, SCENARIOS, note=NOTE)
