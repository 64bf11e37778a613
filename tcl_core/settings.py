"""The settings of a site, and the switches that hide a rule or cost from the optimiser."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Annotated

from tcl_core.inputs import Input, inputs_of

SWITCHES = (
    "safety_rules",
    "safety_penalties",
    "delay_penalty",
    "allow_delay",
    "storage_capacity",
    "load_chart",
    "handling_time",
    "crane_costs",
)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The Settings sheet. None means no limit."""

    project: Annotated[str, Input("Project", "The name shown on screen and in reports.")] = ""
    currency: Annotated[
        str, Input("Currency", "The symbol or code of all costs, such as $ or EUR.")
    ] = ""
    working_minutes: Annotated[
        float,
        Input(
            "Working minutes per day",
            "How long a crane may work each day.",
            at_most=1440,
            positive=True,
        ),
    ]
    hook_time_available: Annotated[
        float,
        Input(
            "Hook time available",
            "The part of the day that is left after wind, breakdowns and waiting.",
            unit="%",
            at_most=100,
            positive=True,
        ),
    ] = 100.0
    latest_finish: Annotated[
        float | date | None,
        Input(
            "Latest finish",
            "The most workdays that the lifting may take; or 70 weeks, or a date. Blank: no limit.",
            unit="workdays",
            positive=True,
            or_date=True,
        ),
    ] = None
    operator_wage: Annotated[
        float, Input("Operator wage per day", "Paid for each crane on each workday.", money=True)
    ]
    delay_penalty_per_day: Annotated[
        float,
        Input(
            "Delay penalty per day",
            "Paid for each workday beyond the programme.",
            money=True,
        ),
    ]
    loading_penalty: Annotated[
        float,
        Input(
            "Loading penalty per minute",
            "Charged while a higher crane loads in a lower jib's way.",
            money=True,
        ),
    ] = 0.0
    unloading_penalty: Annotated[
        float,
        Input(
            "Unloading penalty per minute",
            "Charged while a higher crane unloads in a lower jib's way.",
            money=True,
        ),
    ] = 0.0
    crossing_penalty: Annotated[
        float,
        Input(
            "Crossing penalty per trip",
            "Charged when a lower jib passes a higher crane's work.",
            money=True,
        ),
    ] = 0.0
    min_cranes: Annotated[int | None, Input("Min cranes", "The fewest cranes, at the peak.")] = None
    max_cranes: Annotated[
        int | None, Input("Max cranes", "The most cranes at one time.", at_least=1)
    ] = None
    max_supply_points: Annotated[
        int | None, Input("Max supply points", "The most supply points to open.", at_least=1)
    ] = None
    max_materials_per_point: Annotated[
        int | None,
        Input(
            "Max materials per supply point", "The most materials that one point holds.", at_least=1
        ),
    ] = None
    alpha: Annotated[
        float,
        Input(
            "Alpha",
            "How far trolley and slew move one after the other (1) or together (0).",
            at_most=1,
        ),
    ] = 0.25
    beta: Annotated[
        float,
        Input(
            "Beta",
            "How far hoist and travel move one after the other (1) or together (0).",
            at_most=1,
        ),
    ] = 1.0
    height_gap: Annotated[
        float,
        Input(
            "Height gap",
            "Between overlapping cranes: from the higher one's lowest part to the other's top.",
            unit="m",
        ),
    ]
    max_overlap: Annotated[
        float | None, Input("Max overlap", "The most that two jib circles may overlap.", unit="m")
    ] = None
    hook_clearance: Annotated[
        float,
        Input("Hook clearance", "How far under a crane's lowest part its loads stay.", unit="m"),
    ] = 0.0
    mast_clearance: Annotated[
        float,
        Input(
            "Mast clearance",
            "How far jibs keep from masts, other jibs and buildings, and loads from masts.",
            unit="m",
        ),
    ] = 0.0
    free_slewing: Annotated[
        bool, Input("Free slewing", "Every crane must be able to turn full circle out of service.")
    ] = False
    max_chart_use: Annotated[
        float,
        Input(
            "Max chart use",
            "The most of its load chart that a crane may use, with the rigging.",
            unit="%",
            at_most=100,
            positive=True,
            since=3,
        ),
    ] = 100.0
    critical_lift: Annotated[
        float,
        Input(
            "Critical lift",
            "Lifts from this share of the load chart are flagged for a lift plan of their own.",
            unit="%",
            at_most=100,
            positive=True,
            since=3,
        ),
    ] = 75.0
    start_date: Annotated[
        date | None, Input("Start date", "A day of week 1. Blank: the earliest date given.")
    ] = None
    workdays_per_week: Annotated[
        float,
        Input(
            "Workdays per week", "Turns weeks, and weekly rates, into days.", at_least=1, at_most=7
        ),
    ] = 5.0
    longest_phase: Annotated[
        int,
        Input(
            "Longest phase",
            "The programme is planned in phases of at most this length.",
            unit="weeks",
            at_least=1,
        ),
    ] = 8
    shortest_phase: Annotated[
        int,
        Input(
            "Shortest phase",
            "A longer one makes a detailed programme quicker to plan.",
            unit="weeks",
            at_least=1,
        ),
    ] = 1
    landing_spacing: Annotated[
        float,
        Input(
            "Landing spacing",
            "Work on a building is shared among points at most this far apart.",
            unit="m",
            positive=True,
        ),
    ] = 15.0
    one_layout: Annotated[
        bool, Input("One layout throughout", "Every crane stands from the first week to the last.")
    ] = False
    whole_trips: Annotated[
        bool,
        Input(
            "Whole trips", "Demand only: round each route up to whole trips a day, as the paper."
        ),
    ] = True
    whole_workdays: Annotated[
        bool, Input("Whole workdays", "Round the workdays up to a whole number.")
    ] = False
    pace: Annotated[
        float,
        Input("Pace", "Speeds up all the work: 1.5 builds half as fast again.", positive=True),
    ] = 1.0
    storage_factor: Annotated[
        float, Input("Storage factor", "Multiplies every storage capacity.", positive=True)
    ] = 1.0
    safety_rules: Annotated[
        bool, Input("Safety rules", "Keep cranes apart: height gap, overlap, masts and clearances.")
    ] = True
    safety_penalties: Annotated[
        bool, Input("Safety penalties", "Count the cost of cranes working in each other's way.")
    ] = True
    delay_penalty: Annotated[
        bool, Input("Delay penalty", "Count the penalty for finishing late.")
    ] = True
    allow_delay: Annotated[
        bool, Input("Allow delay", "Let the cranes stretch the programme if that is cheaper.")
    ] = True
    storage_capacity: Annotated[
        bool, Input("Storage capacity", "Respect how much each supply point can hold.")
    ] = True
    load_chart: Annotated[
        bool, Input("Load chart", "Respect that a crane lifts less at a longer radius.")
    ] = True
    handling_time: Annotated[
        bool, Input("Handling time", "Count the time spent loading and unloading.")
    ] = True
    crane_costs: Annotated[
        bool, Input("Crane costs", "Count erection, hire and operators' wages.")
    ] = True

    def with_every_switch_on(self) -> "Settings":
        """The settings under which a plan's true cost is found."""
        return replace(self, **dict.fromkeys(SWITCHES, True))  # type: ignore[arg-type]


SETTINGS = inputs_of(Settings)
