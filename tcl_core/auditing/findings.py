"""What an audit reports. Plain data: screens, reports and exports only present it."""

from dataclasses import astuple, dataclass
from typing import Protocol

from tcl_core.clearance import Clearance
from tcl_core.plan import Crane, Lift


class Named(Protocol):
    """Any row with a position."""

    @property
    def name(self) -> str: ...
    @property
    def x(self) -> float: ...
    @property
    def y(self) -> float: ...


@dataclass(frozen=True)
class Place:
    """A spot to mark on the map."""

    name: str
    x: float
    y: float

    @classmethod
    def of(cls, point: Named) -> "Place":
        return cls(point.name, point.x, point.y)


@dataclass(frozen=True)
class Costs:
    """The nine parts of the cost, over the whole job."""

    operation: float
    supply: float
    fixed: float
    variable: float
    wage: float
    delay: float
    unload: float
    load: float
    cross: float

    @property
    def total(self) -> float:
        return sum(astuple(self))


@dataclass(frozen=True)
class Violation:
    """A broken rule. `rule` is a stable identifier, listed in docs/model.md."""

    rule: str
    message: str
    places: tuple[Place, ...] = ()


@dataclass(frozen=True)
class AuditedLift(Lift):
    """A lift as it would really run: `trips` is raised if the plan's cannot carry the tonnes."""

    planned_trips: int
    load_per_trip: float
    travel_minutes: float  # these three are for one trip
    loading_minutes: float
    unloading_minutes: float

    @property
    def minutes_per_day(self) -> float:
        return self.trips * (self.loading_minutes + self.travel_minutes + self.unloading_minutes)


@dataclass(frozen=True)
class AuditedCrane:
    """A crane's day, were the job done in the shortest programme."""

    location: str
    type: str
    top: float  # the level of the jib
    hook: float  # the highest level that a load reaches
    trips_per_day: int
    minutes_per_day: float
    working_minutes: float

    @property
    def crane(self) -> Crane:
        return Crane(self.location, self.type)


@dataclass(frozen=True)
class Store:
    """One material at one open supply point."""

    supply: str
    material: str
    tonnes: float  # a day
    share: float  # of the point's room; 0 where the material has no room at all


@dataclass(frozen=True)
class Conflict:
    """A lower crane's route whose sweep holds a point where a higher crane loads or unloads."""

    lower: str  # the locations of the two cranes
    higher: str
    supply: str  # the ends of the lower crane's route
    demand: str
    point: Place
    activity: str  # "loading" or "unloading"


@dataclass(frozen=True)
class Audit:
    """A plan's true figures, with every rule and cost on, and what the optimiser saw of them."""

    costs: Costs
    workdays: float
    min_workdays: int
    cranes: tuple[AuditedCrane, ...]
    lifts: tuple[AuditedLift, ...]
    stores: tuple[Store, ...]
    conflicts: tuple[Conflict, ...]
    clearances: tuple[Clearance, ...]
    violations: tuple[Violation, ...]
    warnings: tuple[str, ...]
    planned_costs: Costs  # these three are under the site's own switches
    planned_workdays: float
    keeps_planned_rules: bool

    @property
    def total_cost(self) -> float:
        return self.costs.total

    @property
    def objective(self) -> float:
        return self.planned_costs.total

    @property
    def buildable(self) -> bool:
        return not self.violations
