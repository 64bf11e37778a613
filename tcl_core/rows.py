"""One frozen row type for each table of the workbook. Values are in metres, tonnes and minutes."""

from dataclasses import dataclass
from typing import Annotated

from tcl_core.inputs import Input, Names, Outline, When

BOUNDARY = "site boundary"
BUILDING = "building"
OBSTACLE = "obstacle"
NO_LOAD = "no-load zone"
NO_OVERSAIL = "no-oversail zone"
FEATURE_KINDS = (BOUNDARY, BUILDING, OBSTACLE, NO_LOAD, NO_OVERSAIL)
TONNE, PIECE = "t", "piece"
MATERIAL_UNITS = (TONNE, "m3", "m2", "m", PIECE)
UNNAMED_MEANS = "Other means"
SADDLE, LUFFING = "saddle", "luffing"
IN_SITU, PRECAST, STEEL = "in-situ concrete", "precast", "steel frame"
FLOOR, FACADE, ROOF = "floor area", "facade area", "roof area"
_RATE = "Its units for each square metre of {} that has Storeys. Blank: none."

Name = Annotated[str, Input("Name", "A name of your choice, used once on this sheet.")]
East = Annotated[float, Input("X", "Position on the site plan, to the east.", "m", at_least=None)]
North = Annotated[float, Input("Y", "Position on the site plan, to the north.", "m", at_least=None)]
Ground = Annotated[float, Input("Z", "Ground level. Blank: 0.", "m", at_least=None)]
AnyType = Annotated[str | None, Input("Type", "A crane type. Blank: all.", refers_to="crane_types")]
AnyLocation = Annotated[
    str | None, Input("Location", "A crane location. Blank: all.", refers_to="locations")
]
MaterialName = Annotated[str, Input("Material", "A material's name.", refers_to="materials")]
From = Annotated[
    When | None, Input("From", "Its first week, or a date. Blank: from the start.", since=2)
]
Until = Annotated[
    When | None, Input("Until", "Its last week, or a date. Blank: to the end.", since=2)
]


@dataclass(frozen=True)
class CraneType:
    """A crane that can be hired: a model with one jib, at one height or over a range of them."""

    name: Name
    model: Annotated[
        str, Input("Model", "The model whose load chart applies.", refers_to="load_charts")
    ]
    height: Annotated[
        float,
        Input(
            "Height",
            "Height of the jib, or of a luffing jib's pivot, above the crane's base.",
            unit="m",
            positive=True,
        ),
    ]
    jib: Annotated[float, Input("Jib", "Length of the jib.", unit="m", positive=True)]
    fixed_cost: Annotated[
        float, Input("Fixed cost", "Transport, erection and dismantling.", money=True)
    ]
    daily_cost: Annotated[
        float, Input("Daily cost", "Hire and upkeep for each workday.", money=True)
    ]
    operating_cost: Annotated[
        float,
        Input(
            "Operating cost per minute", "Cost of each minute that the hook travels.", money=True
        ),
    ] = 0.0
    min_radius: Annotated[
        float, Input("Min radius", "How near the mast the trolley can come.", unit="m")
    ] = 0.0
    counter_jib: Annotated[float, Input("Counter-jib", "Length of the counter-jib.", unit="m")] = (
        0.0
    )
    available: Annotated[
        int | None, Input("Available", "How many can be hired. Blank: any number.")
    ] = None
    above_jib: Annotated[
        float,
        Input("Above jib", "How far the tower head and ties rise over the jib.", "m", since=3),
    ] = 0.0
    below_jib: Annotated[
        float,
        Input("Below jib", "How far the raised hook or counterweight hangs below.", "m", since=3),
    ] = 0.0
    jib_kind: Annotated[
        str,
        Input(
            "Jib kind",
            "A saddle jib is level, with a trolley. A luffing jib is raised to reach in.",
            choices=(SADDLE, LUFFING),
            since=3,
        ),
    ] = SADDLE
    parked_radius: Annotated[
        float | None,
        Input(
            "Out-of-service radius",
            "The radius at which a luffing jib is parked. Blank: its full length.",
            unit="m",
            positive=True,
            since=3,
        ),
    ] = None
    height_up_to: Annotated[
        float | None,
        Input(
            "Height up to",
            "Offers the crane at each step from Height to here. Blank: only at Height.",
            unit="m",
            positive=True,
            since=3,
        ),
    ] = None
    height_step: Annotated[
        float | None,
        Input("Height step", "The length of one mast section.", "m", at_least=0.5, since=3),
    ] = None
    fixed_cost_per_step: Annotated[
        float, Input("Fixed cost per step", "Added for each step.", money=True, since=3)
    ] = 0.0
    daily_cost_per_step: Annotated[
        float,
        Input("Daily cost per step", "Added to each workday for each step.", money=True, since=3),
    ] = 0.0

    @property
    def luffs(self) -> bool:
        return self.jib_kind == LUFFING

    @property
    def row(self) -> "CraneType":
        """The row of Crane types that offers it."""
        return self

    @property
    def names(self) -> tuple[str, str]:
        """The name of a range of heights stands for each of them."""
        return self.name, self.row.name

    @property
    def frame(self) -> tuple[object, ...]:
        """Equal for types that differ only in height and price."""
        jib = (self.jib, self.counter_jib, self.min_radius, self.jib_kind, self.parked_radius)
        return (self.model, *jib, self.above_jib, self.below_jib)


@dataclass(frozen=True)
class ChartRow:
    """What a model lifts, and how fast, out to one radius."""

    model: Annotated[str, Input("Model", "The model, as named on Crane types.")]
    radius: Annotated[
        float, Input("Radius", "This row holds out to this radius.", unit="m", positive=True)
    ]
    capacity: Annotated[float, Input("Capacity", "The heaviest load out to this radius.", unit="t")]
    hoist: Annotated[
        float, Input("Hoist", "Speed of the hook up and down.", unit="m/min", positive=True)
    ]
    trolley: Annotated[
        float,
        Input(
            "Trolley",
            "Speed of the trolley, or of luffing in metres of radius.",
            unit="m/min",
            positive=True,
        ),
    ]
    slew: Annotated[
        float,
        Input(
            "Slew",
            "Turning speed. If the datasheet gives rpm, head the column Slew (rpm).",
            unit="rad/min",
            positive=True,
        ),
    ]
    jib: Annotated[
        float | None,
        Input(
            "Jib",
            "The row holds for types with this jib. Blank: for any other.",
            unit="m",
            positive=True,
            since=3,
        ),
    ] = None


@dataclass(frozen=True)
class Location:
    """A place where a crane could stand."""

    name: Name
    x: East
    y: North
    z: Ground = 0.0
    extra_fixed_cost: Annotated[
        float,
        Input("Extra fixed cost", "Added for any crane here, such as for piling.", money=True),
    ] = 0.0
    max_load: Annotated[
        float | None,
        Input(
            "Max load", "The heaviest lift that the ground here allows.", unit="t", positive=True
        ),
    ] = None
    allowed_types: Annotated[
        Names,
        Input(
            "Allowed types",
            "Crane types, separated by commas. Blank: all.",
            refers_to="crane_types",
        ),
    ] = ()
    in_building: Annotated[
        bool,
        Input(
            "May stand in a building", "Yes: the mast may pass through a slab or podium.", since=2
        ),
    ] = False
    since: From = None
    until: Until = None

    def takes(self, crane_type: CraneType) -> bool:
        return not self.allowed_types or any(n in self.allowed_types for n in crane_type.names)


@dataclass(frozen=True)
class SupplyPoint:
    """A place where material could be stored and picked up."""

    name: Name
    x: East
    y: North
    z: Ground = 0.0
    setup_cost: Annotated[
        float, Input("Setup cost", "Paid once if the point is opened.", money=True)
    ] = 0.0
    since: From = None
    until: Until = None


@dataclass(frozen=True, kw_only=True)
class Storage:
    """How much of a material a supply point holds, if it holds nothing else."""

    supply: Annotated[
        str | None,
        Input(
            "Supply point",
            "Blank: every point without a row of its own for this material.",
            refers_to="supply_points",
        ),
    ] = None
    material: MaterialName
    capacity: Annotated[
        float,
        Input("Capacity", "What the point supplies a day if it holds nothing else.", unit="t/day"),
    ]


@dataclass(frozen=True)
class Material:
    """Something to be lifted."""

    name: Name
    loading: Annotated[float, Input("Loading", "Time to hook on one load.", unit="min")]
    unloading: Annotated[
        float, Input("Unloading", "Time to land and release one load.", unit="min")
    ]
    max_per_lift: Annotated[
        float | None,
        Input(
            "Max per lift", "The most in one lift, such as a full skip.", unit="t", positive=True
        ),
    ] = None
    heaviest_piece: Annotated[
        float, Input("Heaviest piece", "The heaviest load that cannot be split.", unit="t")
    ] = 0.0
    speed_factor: Annotated[
        float,
        Input(
            "Speed factor", "Multiplies the speeds when loaded: 0.5 is half speed.", positive=True
        ),
    ] = 1.0
    unit: Annotated[
        str, Input("Unit", "What its quantities are counted in.", choices=MATERIAL_UNITS, since=2)
    ] = TONNE
    weight: Annotated[
        float | None,
        Input(
            "Weight per unit",
            "Needed for any unit but t: concrete is about 2.4 t a m3.",
            unit="t",
            positive=True,
            in_units="each",
            since=2,
        ),
    ] = None
    units_per_lift: Annotated[
        float | None,
        Input(
            "Units per lift",
            "The most in one lift: 1 for a 1 m3 skip. Blank: what the crane can carry.",
            positive=True,
            in_units="amount",
            since=2,
        ),
    ] = None
    rigging: Annotated[
        float, Input("Rigging", "The weight of skip, slings or beam.", unit="t", since=2)
    ] = 0.0
    other_means: Annotated[
        str | None,
        Input("Other means", "What could do it without a tower crane, such as Pump.", since=2),
    ] = None
    other_cost: Annotated[
        float | None,
        Input(
            "Other cost per unit",
            "The price of that. Blank: only a tower crane will do.",
            money=True,
            in_units="each",
            since=2,
        ),
    ] = None
    in_situ_rate: Annotated[
        float | None, Input("Assumed in-situ rate", _RATE.format("an in-situ building"), since=3)
    ] = None
    precast_rate: Annotated[
        float | None, Input("Assumed precast rate", _RATE.format("a precast building"), since=3)
    ] = None
    steel_rate: Annotated[
        float | None, Input("Assumed steel rate", _RATE.format("a steel building"), since=3)
    ] = None
    rated_by: Annotated[
        str,
        Input(
            "Rated by",
            "The square metres that its rates go by.",
            choices=(FLOOR, FACADE, ROOF),
            since=3,
        ),
    ] = FLOOR

    def rate_for(self, frame: str) -> float:
        rates = {IN_SITU: self.in_situ_rate, PRECAST: self.precast_rate, STEEL: self.steel_rate}
        return rates[frame] or 0.0

    @property
    def unit_weight(self) -> float:
        return self.weight or 1.0

    @property
    def piece(self) -> float:
        """The weight of one piece; 0 if any amount can be lifted."""
        return self.unit_weight if self.unit == PIECE else 0.0

    @property
    def least_load(self) -> float:
        """What a crane must be able to lift at once."""
        return max(self.heaviest_piece, self.piece)

    @property
    def means(self) -> str:
        """What its other means is called."""
        return self.other_means or UNNAMED_MEANS


@dataclass(frozen=True)
class DemandPoint:
    """A place where material is landed."""

    name: Name
    x: East
    y: North
    z: Annotated[float, Input("Z", "The level at which loads are landed.", unit="m", at_least=None)]

    @property
    def place(self) -> str:
        """What the user calls it."""
        return self.name

    @property
    def on_slab(self) -> bool:
        """Whether it is one of the many landing points of a building."""
        return False


@dataclass(frozen=True)
class LandingPoint(DemandPoint):
    """In one phase, a demand point at its level by then, or one of a building's many."""

    where: str
    of_building: bool

    @property
    def place(self) -> str:
        return self.where

    @property
    def on_slab(self) -> bool:
        return self.of_building


@dataclass(frozen=True)
class Activity:
    """One material of one activity of the programme."""

    activity: Annotated[
        str, Input("Activity", "Its name. With several materials, it has a row for each.")
    ]
    where: Annotated[
        str, Input("Where", "A building on Site features, or a demand point.", refers_to="places")
    ]
    material: MaterialName
    quantity: Annotated[
        float, Input("Quantity", "In all, in the material's unit.", in_units="amount")
    ]
    start: Annotated[When, Input("Start", "Its first week, or a date.")]
    finish: Annotated[When, Input("Finish", "Its last week, or a date.")]
    from_level: Annotated[
        float | None,
        Input(
            "From level",
            "The level at its start. Blank: the building's Height or the point's Z.",
            unit="m",
            at_least=None,
        ),
    ] = None
    to_level: Annotated[
        float | None,
        Input(
            "To level",
            "The level at its finish. Blank: the building's Height or the point's Z.",
            unit="m",
            at_least=None,
        ),
    ] = None
    tasks: Annotated[
        str | None,
        Input(
            "Linked tasks",
            "The programme's tasks that give its dates: ids, separated by semicolons.",
            since=3,
        ),
    ] = None


@dataclass(frozen=True)
class Demand:
    """How much of one material one demand point needs."""

    point: Annotated[
        str, Input("Demand point", "A demand point's name.", refers_to="demand_points")
    ]
    material: MaterialName
    total: Annotated[float, Input("Total", "The amount needed over the whole job.", unit="t")]
    max_per_day: Annotated[
        float, Input("Max per day", "The most that the crews there can use in a day.", unit="t")
    ]


@dataclass(frozen=True)
class CraneTerms:
    """Terms that replace the usual ones for a type, a location or both."""

    type: AnyType = None
    location: AnyLocation = None
    fixed_cost: Annotated[
        float | None, Input("Fixed cost", "Replaces the type's fixed cost.", money=True)
    ] = None
    operator_wage: Annotated[
        float | None, Input("Operator wage per day", "Replaces the wage in Settings.", money=True)
    ] = None
    working_minutes: Annotated[
        float | None,
        Input(
            "Working minutes per day",
            "Replaces the minutes in Settings.",
            at_most=1440,
            positive=True,
        ),
    ] = None


@dataclass(frozen=True)
class RouteRule:
    """A detour, a slow-down or a ban on the routes that match."""

    supply: Annotated[
        str | None, Input("Supply point", "A supply point. Blank: all.", refers_to="supply_points")
    ] = None
    demand: Annotated[
        str | None, Input("Demand point", "A demand point. Blank: all.", refers_to="demand_points")
    ] = None
    material: Annotated[
        str | None, Input("Material", "A material. Blank: all.", refers_to="materials")
    ] = None
    type: AnyType = None
    location: AnyLocation = None
    extra_hoist: Annotated[
        float | None, Input("Extra hoist", "Added to the vertical travel, each way.", unit="m")
    ] = None
    extra_trolley: Annotated[
        float | None, Input("Extra trolley", "Added to the trolley's travel, each way.", unit="m")
    ] = None
    speed_factor: Annotated[
        float | None,
        Input("Speed factor", "Multiplies the speeds, loaded and empty.", positive=True),
    ] = None
    alpha: Annotated[float | None, Input("Alpha", "Replaces Alpha in Settings.", at_most=1)] = None
    beta: Annotated[float | None, Input("Beta", "Replaces Beta in Settings.", at_most=1)] = None
    forbidden: Annotated[bool, Input("Forbidden", "Yes: these routes may not be used.")] = False


@dataclass(frozen=True, kw_only=True)
class Feature:
    """Something on the ground that limits where masts, jibs and loads may go."""

    name: Name
    kind: Annotated[
        str, Input("Kind", "What it is, and so which rule applies.", choices=FEATURE_KINDS)
    ]
    height: Annotated[
        float,
        Input(
            "Height",
            "Level of a building's or obstacle's top, measured like Z.",
            unit="m",
            at_least=None,
        ),
    ] = 0.0
    outline: Annotated[
        Outline,
        Input("Outline", "Corners as X Y pairs: 0 0; 40 0; 40 20. Two make a line.", unit="m"),
    ]
    stand_off: Annotated[
        float, Input("Stand-off", "How far jibs keep from a no-oversail zone.", unit="m")
    ] = 0.0
    since: From = None
    until: Until = None
    storeys: Annotated[
        int | None,
        Input(
            "Storeys",
            "Estimates a building's Height and Programme rows. Blank: give those yourself.",
            at_least=1,
            at_most=200,
            since=3,
        ),
    ] = None
    storey_height: Annotated[
        float,
        Input("Storey height", "From floor to floor.", "m", at_least=2, at_most=50, since=3),
    ] = 3.2
    frame: Annotated[
        str,
        Input(
            "Frame", "Which rates on Materials apply.", choices=(IN_SITU, PRECAST, STEEL), since=3
        ),
    ] = IN_SITU
    frame_start: Annotated[
        When | None,
        Input(
            "Frame start",
            "Its first week, or a date. Blank: after the podium under it, or week 1.",
            since=3,
        ),
    ] = None
    floor_cycle: Annotated[
        float | None,
        Input(
            "Floor cycle",
            "Weeks a floor. Blank: typical of its frame and area.",
            unit="weeks",
            at_least=0.2,
            at_most=52,
            since=3,
        ),
    ] = None
    base_level: Annotated[
        float | None,
        Input(
            "Base level",
            "Of its lowest floor. Blank: the podium under it, or the nearest supply point's Z.",
            unit="m",
            at_least=None,
            since=3,
        ),
    ] = None
