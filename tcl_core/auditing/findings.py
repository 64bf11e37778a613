"""What an audit reports. Plain data: screens, reports and exports only present it."""

from dataclasses import astuple, dataclass
from typing import Protocol

import shapely

from tcl_core.clearance import Clearance
from tcl_core.phases import Phase
from tcl_core.plan import Crane, Lift, OtherMeans, Plan
from tcl_core.site import Site
from tcl_core.weeks import Weeks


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
    """The ten parts of the cost, over the whole job."""

    operation: float
    supply: float
    fixed: float
    variable: float
    wage: float
    delay: float
    unload: float
    load: float
    cross: float
    other: float = 0.0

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

    planned_trips: float
    load_per_trip: float
    travel_minutes: float  # these three are for one trip
    loading_minutes: float
    unloading_minutes: float
    radius: float = 0.0  # at the farther end of the route

    @property
    def trip_minutes(self) -> float:
        return self.loading_minutes + self.travel_minutes + self.unloading_minutes

    @property
    def minutes_per_day(self) -> float:
        return self.trips * self.trip_minutes


@dataclass(frozen=True)
class AuditedCrane:
    """A crane's day, were there no delay. In a programme it is a stay, on its busiest day."""

    location: str
    type: str
    top: float  # the level of the jib
    hook: float  # the highest level that a load reaches
    trips_per_day: float
    minutes_per_day: float
    working_minutes: float  # those available for lifting
    weeks: Weeks | None = None
    name: str = ""  # TC1, TC2: the same in every phase of its stay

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
    """A plan's true figures, with every rule and cost on, and what the optimiser saw of them.

    In a programme, `lifts`, `stores` and `other_means` are those of the busiest phase.
    """

    costs: Costs
    workdays: float
    min_workdays: float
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
    other_means: tuple[OtherMeans, ...] = ()
    under_no_hook: tuple[shapely.Geometry, ...] = ()  # parts of buildings
    phases: tuple["AuditedPhase", ...] = ()

    @property
    def minutes_per_day(self) -> float:
        return sum(lift.minutes_per_day for lift in self.lifts)

    @property
    def total_lifts(self) -> float:
        days = [phase.audit for phase in self.phases] or [self]
        return sum(lift.trips * day.min_workdays for day in days for lift in day.lifts)

    @property
    def hook_hours(self) -> float:
        days = [phase.audit for phase in self.phases] or [self]
        return sum(day.minutes_per_day * day.min_workdays for day in days) / 60

    def days(self, site: Site) -> list[tuple[Site, "Audit"]]:
        """The site and the audit of each typical day. `site` is the one that was audited."""
        return [(phase.site, phase.audit) for phase in self.phases] or [(site, self)]

    @property
    def cranes_in_order(self) -> list[AuditedCrane]:
        return sorted(self.cranes, key=lambda crane: (len(crane.name), crane.name))

    @property
    def names_by_location(self) -> dict[str, str]:
        """Of one day's cranes: over a programme, a location may hold several in turn."""
        return {crane.location: crane.name for crane in self.cranes_in_order}

    @property
    def stretch(self) -> float:
        """Real workdays for each planned one."""
        return self.workdays / self.min_workdays

    @property
    def total_cost(self) -> float:
        return self.costs.total

    @property
    def objective(self) -> float:
        return self.planned_costs.total

    @property
    def buildable(self) -> bool:
        return not self.violations

    @property
    def needs_anti_collision(self) -> bool:
        return any(pair.needs_anti_collision for pair in self.clearances)


@dataclass(frozen=True)
class AuditedPhase:
    """One phase. Its costs hold erection and set-up only where these are new, so they add up."""

    site: Phase
    plan: Plan
    audit: Audit

    @property
    def weeks(self) -> Weeks:
        return self.site.weeks
