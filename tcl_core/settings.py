"""The settings of a site, and the switches that hide a rule or cost from the optimiser."""

from dataclasses import dataclass, replace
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
    latest_finish: Annotated[
        float,
        Input(
            "Latest finish",
            "The most workdays that the lifting may take.",
            unit="workdays",
            positive=True,
        ),
    ]
    operator_wage: Annotated[
        float, Input("Operator wage per day", "Paid for each crane on each workday.", money=True)
    ]
    delay_penalty_per_day: Annotated[
        float,
        Input(
            "Delay penalty per day",
            "Paid for each workday beyond the shortest programme.",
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
    min_cranes: Annotated[int | None, Input("Min cranes", "The fewest cranes to put up.")] = None
    max_cranes: Annotated[
        int | None, Input("Max cranes", "The most cranes to put up.", at_least=1)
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
    ]
    beta: Annotated[
        float,
        Input(
            "Beta",
            "How far hoist and travel move one after the other (1) or together (0).",
            at_most=1,
        ),
    ]
    height_gap: Annotated[
        float,
        Input("Height gap", "The least difference in height between overlapping cranes.", unit="m"),
    ]
    max_overlap: Annotated[
        float | None, Input("Max overlap", "The most that two jib circles may overlap.", unit="m")
    ] = None
    hook_clearance: Annotated[
        float,
        Input("Hook clearance", "How far below the crane's height its loads must stay.", unit="m"),
    ] = 0.0
    mast_clearance: Annotated[
        float,
        Input("Mast clearance", "How far a jib or counter-jib keeps from a higher mast.", unit="m"),
    ] = 0.0
    free_slewing: Annotated[
        bool, Input("Free slewing", "Every crane must be able to turn full circle out of service.")
    ] = False
    whole_workdays: Annotated[
        bool, Input("Whole workdays", "Round the workdays up to a whole number.")
    ] = False
    pace: Annotated[
        float,
        Input(
            "Pace", "Multiplies every Max per day: 1.5 builds half as fast again.", positive=True
        ),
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
