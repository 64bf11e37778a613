"""An invented job with a programme: two towers on a podium, over 56 weeks."""

from datetime import date

from tcl_core.geometry import rectangle
from tcl_core.project import Project
from tcl_core.rescheduling import Reschedule
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    NO_LOAD,
    NO_OVERSAIL,
    PIECE,
    Activity,
    ChartRow,
    CraneType,
    DemandPoint,
    Feature,
    Location,
    Material,
    Storage,
    SupplyPoint,
)
from tcl_core.scenario import Scenario
from tcl_core.settings import Settings
from tcl_core.site import Site

NOTE = "Invented: the site, cranes, quantities and prices are made up. Do not estimate from them."

# Flat-tops. Model: jib, counter-jib, metres above and below the jib, fixed and daily cost at 36 m.
_MODELS = {
    "T36": (36, 11, 2, 2, 33200, 280),
    "T48": (48, 14, 2.5, 2.5, 42200, 380),
    "T60": (60, 17, 3, 3, 56200, 530),
}
# Model: (radius, capacity) of each row, then hoist, trolley and slew speeds.
_CHARTS = {
    "T36": ([(16, 6), (26, 4.2), (36, 3)], (55, 45, 4.8)),
    "T48": ([(20, 8), (34, 5), (48, 3.2)], (65, 55, 4.6)),
    "T60": ([(22, 12), (40, 6.4), (60, 3.6)], (75, 60, 4.2)),
}
_LOCATIONS = {
    "West lane": (6, 44),
    "West gate": (22, 12),
    "Main gate": (52, 12),
    "East gate": (80, 12),
    "East lane": (98, 30),
    "Rear west": (30, 62),
    "Rear east": (72, 62),
}
_IN_THE_PODIUM = {"Courtyard": (51, 38), "Light well": (28, 26), "Ramp": (76, 48)}
# Supply point: X, Y, and the tonnes a day that it holds of any one material.
_YARDS = {
    "Front bay": (38, 7, 150),
    "East bay": (92, 9, 60),
    "Rear yard": (52, 63, 30),
    "West yard": (7, 22, 25),
}
_MATERIALS = (
    Material("Concrete", 2, 4, None, 0, 1, "m3", 2.4, 1, 0.4, "Pump", 32),
    Material("Rebar", 4, 5, units_per_lift=2, rigging=0.1),
    Material("Formwork", 5, 7, unit=PIECE, weight=1.1, units_per_lift=1, rigging=0.1),
    Material("Facade panels", 8, 16, unit=PIECE, weight=2.6, units_per_lift=1, rigging=0.2),
    Material("Chiller", 30, 60, None, 0, 1, PIECE, 8.5, 1, 0.4, "Mobile crane", 9000),
)
# Activity: where, its weeks, its levels and its quantities.
_WORK = {
    "Podium": ("Podium", (1, 16), (0, 5), {"Concrete": 2900, "Rebar": 380, "Formwork": 860}),
    "Tower A frame": (
        "Tower A",
        (17, 44),
        (5, 44),
        {"Concrete": 2700, "Rebar": 330, "Formwork": 1600},
    ),
    "Tower B frame": (
        "Tower B",
        (25, 44),
        (5, 41),
        {"Concrete": 2200, "Rebar": 270, "Formwork": 1350},
    ),
    "Tower A facade": ("Tower A", (37, 52), (5, 44), {"Facade panels": 440}),
    "Tower B facade": ("Tower B", (45, 56), (5, 41), {"Facade panels": 330}),
    "Roof plant": ("Plant deck", (53, 56), (None, None), {"Chiller": 1}),
}
_FEATURES = (
    Feature(name="Hoarding", kind=BOUNDARY, outline=rectangle(0, 0, 104, 68)),
    Feature(name="Podium", kind=BUILDING, height=5, outline=rectangle(13, 18, 91, 56)),
    Feature(name="Tower A", kind=BUILDING, height=44, outline=rectangle(13, 33, 41, 56)),
    Feature(name="Tower B", kind=BUILDING, height=41, outline=rectangle(62, 18, 91, 41)),
    Feature(name="Mill Road", kind=NO_LOAD, outline=rectangle(-25, -16, 140, -4)),
    Feature(name="School", kind=NO_OVERSAIL, outline=rectangle(120, 0, 150, 68)),
)
SCENARIOS = (
    Scenario("One layout throughout", {"one_layout": True}),
    Scenario("No pump", barred_means=("Pump",)),
    Scenario("Tower B slips 6 weeks", reschedules=(Reschedule("Tower B", 6, all_work=True),)),
)


def two_towers() -> Project:
    """The frames overlap for twenty weeks, which is more than one crane can serve."""
    site = Site(
        settings=Settings(
            project="Two towers (invented)",
            currency="€",
            working_minutes=540,
            hook_time_available=80,
            start_date=date(2027, 3, 1),
            operator_wage=320,
            delay_penalty_per_day=4000,
            loading_penalty=0.2,
            unloading_penalty=0.2,
            crossing_penalty=1,
            max_cranes=3,
            beta=0.5,
            height_gap=3,
            hook_clearance=3,
            max_chart_use=90,
            mast_clearance=2,
            free_slewing=True,
        ),
        crane_types=tuple(
            CraneType(
                *(model, model, 36, jib, fixed, daily, 0.4, 3, counter),
                above_jib=above,
                below_jib=below,
                height_up_to=60,
                height_step=8,
                fixed_cost_per_step=3600,
                daily_cost_per_step=20,
            )
            for model, (jib, counter, above, below, fixed, daily) in _MODELS.items()
        ),
        load_charts=tuple(
            ChartRow(model, *row, *speeds)
            for model, (rows, speeds) in _CHARTS.items()
            for row in rows
        ),
        locations=(
            *(Location(name, *xy) for name, xy in _LOCATIONS.items()),
            *(
                Location(name, *xy, 0, 12000, in_building=True)
                for name, xy in _IN_THE_PODIUM.items()
            ),
        ),
        supply_points=tuple(SupplyPoint(name, x, y) for name, (x, y, _) in _YARDS.items()),
        storage=tuple(
            Storage(supply=name, material=material.name, capacity=room)
            for name, (_, _, room) in _YARDS.items()
            for material in _MATERIALS
        ),
        materials=_MATERIALS,
        demand_points=(DemandPoint("Plant deck", 30, 45, 44),),
        programme=tuple(
            Activity(name, where, material, quantity, *weeks, *levels)
            for name, (where, weeks, levels, quantities) in _WORK.items()
            for material, quantity in quantities.items()
        ),
        features=_FEATURES,
    )
    return Project(site, SCENARIOS, note=NOTE)
