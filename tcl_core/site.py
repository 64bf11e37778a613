"""A site: everything that the optimiser is told, frozen."""

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple, TypeVar

from tcl_core.envelope import Envelope
from tcl_core.inputs import LAST_WEEK
from tcl_core.plan import Crane
from tcl_core.ranges import heights_of
from tcl_core.rows import (
    BUILDING,
    Activity,
    ChartRow,
    CraneTerms,
    CraneType,
    Demand,
    DemandPoint,
    Feature,
    Location,
    Material,
    RouteRule,
    Storage,
    SupplyPoint,
)
from tcl_core.settings import Settings
from tcl_core.weeks import Calendar, Weeks, cut_into_phases

Derived = TypeVar("Derived")
SAME_JIB = 0.3  # metres; datasheets round a jib of 30 m to 98 ft


class Table(NamedTuple):
    """A table of the site: its sheet, what one row is called, and the fields that identify it."""

    sheet: str
    noun: str
    row_type: type
    key: tuple[str, ...]
    required: bool = True


TABLES = {
    "crane_types": Table("Crane types", "crane type", CraneType, ("name",)),
    "load_charts": Table("Load charts", "model", ChartRow, ("model", "radius")),
    "locations": Table("Crane locations", "crane location", Location, ("name",)),
    "supply_points": Table("Supply points", "supply point", SupplyPoint, ("name",)),
    "storage": Table("Storage", "storage row", Storage, ("supply", "material"), False),
    "materials": Table("Materials", "material", Material, ("name",)),
    "programme": Table(
        "Programme", "activity", Activity, ("activity", "where", "material", "quantity"), False
    ),
    "demand_points": Table("Demand points", "demand point", DemandPoint, ("name",), False),
    "demand": Table("Demand", "demand row", Demand, ("point", "material"), False),
    "crane_terms": Table("Crane terms", "terms row", CraneTerms, ("type", "location"), False),
    "route_rules": Table(
        "Route rules",
        "route rule",
        RouteRule,
        ("supply", "demand", "material", "type", "location"),
        False,
    ),
    "features": Table("Site features", "site feature", Feature, ("name",), False),
}


@dataclass(frozen=True)
class FixedCrane:
    """A crane that must stand at a location. Without a type, the optimiser picks one.

    In a programme it stands at least from `first_week` to `last_week`; by default, throughout.
    """

    location: str
    type: str | None = None
    first_week: int | None = None
    last_week: int | None = None

    @property
    def weeks(self) -> Weeks:
        return Weeks(self.first_week or 1, self.last_week or LAST_WEEK)


@dataclass(frozen=True)
class Restrictions:
    """The choices that a scenario has taken from the optimiser."""

    excluded_types: tuple[str, ...] = ()
    excluded_locations: tuple[str, ...] = ()
    excluded_supply_points: tuple[str, ...] = ()
    fixed_cranes: tuple[FixedCrane, ...] = ()
    only_fixed: bool = False  # no crane but those fixed, and only in their weeks
    barred_means: tuple[str, ...] = ()


class Terms(NamedTuple):
    """What one type costs at one location, and how long it may work."""

    fixed_cost: float
    daily_cost: float
    operator_wage: float
    working_minutes: float  # those available for lifting


@dataclass(frozen=True, kw_only=True)
class Site:
    """The inputs of one question. Derive another with a `Scenario` or `dataclasses.replace`."""

    settings: Settings
    crane_types: tuple[CraneType, ...]
    load_charts: tuple[ChartRow, ...]
    locations: tuple[Location, ...]
    supply_points: tuple[SupplyPoint, ...]
    storage: tuple[Storage, ...] = ()
    materials: tuple[Material, ...]
    demand_points: tuple[DemandPoint, ...] = ()
    demand: tuple[Demand, ...] = ()
    programme: tuple[Activity, ...] = ()  # in place of `demand`
    crane_terms: tuple[CraneTerms, ...] = ()
    route_rules: tuple[RouteRule, ...] = ()
    features: tuple[Feature, ...] = ()
    restrictions: Restrictions = Restrictions()

    @cached_property
    def type_named(self) -> dict[str, CraneType]:
        """Every type on offer, with each range of heights written out."""
        if self.whole_site is not self and self.whole_site.crane_types is self.crane_types:
            return self.whole_site.type_named
        return {kind.name: kind for row in self.crane_types for kind in heights_of(row)}

    @cached_property
    def type_or_range_named(self) -> dict[str, CraneType]:
        """What a scenario may allow or fix."""
        return {row.name: row for row in self.crane_types} | self.type_named

    def chart_of(self, crane_type: CraneType) -> list[ChartRow]:
        """By radius: its model's rows for its jib or, if there are none, those for any jib."""
        curves = self._curves.get(crane_type.model, {})
        misses = {abs(jib - crane_type.jib): jib for jib in curves if jib is not None}
        miss = min(misses, default=math.inf)
        return curves.get(misses[miss] if miss <= SAME_JIB else None, [])

    def excludes(self, crane_type: CraneType) -> bool:
        return any(name in self.restrictions.excluded_types for name in crane_type.names)

    @cached_property
    def location_named(self) -> dict[str, Location]:
        return {row.name: row for row in self.locations}

    @cached_property
    def supply_named(self) -> dict[str, SupplyPoint]:
        return {row.name: row for row in self.supply_points}

    @cached_property
    def demand_named(self) -> dict[str, DemandPoint]:
        return {row.name: row for row in self.demand_points}

    @cached_property
    def material_named(self) -> dict[str, Material]:
        return {row.name: row for row in self.materials}

    @cached_property
    def place_named(self) -> dict[str, DemandPoint | Feature]:
        """Where an activity can take place."""
        return {f.name: f for f in self.features if f.kind == BUILDING} | self.demand_named

    @cached_property
    def calendar(self) -> Calendar:
        rows = self._come_and_go if self.programme else ()
        given: list[object] = [when for row in self.programme for when in (row.start, row.finish)]
        given += [when for row in rows for when in (row.since, row.until)]
        earliest = min((when for when in given if isinstance(when, date)), default=None)
        return Calendar(self.settings.start_date or earliest, self.settings.workdays_per_week)

    def weeks_of(self, activity: Activity) -> Weeks:
        return Weeks(*map(self.calendar.week_of, (activity.start, activity.finish)))

    def window_of(self, row: Location | SupplyPoint | Feature) -> Weeks:
        """Its From and Until."""
        return Weeks(*map(self.calendar.week_of, (row.since or 1, row.until or LAST_WEEK)))

    @cached_property
    def weeks_of_work(self) -> Weeks:
        firsts, lasts = zip(*map(self.weeks_of, self.programme), strict=True)
        return Weeks(min(firsts), max(lasts))

    @cached_property
    def phase_weeks(self) -> list[Weeks]:
        spans = [
            *map(self.weeks_of, self.programme),
            *map(self.window_of, self._come_and_go),
            *(crane.weeks for crane in self.restrictions.fixed_cranes),
        ]
        lengths = self.settings.shortest_phase, self.settings.longest_phase
        return cut_into_phases(self.weeks_of_work, spans, *lengths)

    def planned_workdays(self, weeks: Weeks) -> float:
        settings = self.settings
        days = weeks.length * settings.workdays_per_week / settings.pace
        # Otherwise the rounding of a phase that is on time would be charged as a delay.
        return math.ceil(days - 1e-9) if settings.whole_workdays else days

    @cached_property
    def min_workdays(self) -> float:
        """(13): the slowest demand row sets the shortest programme. Else, the planned workdays."""
        if self.programme:
            return sum(map(self.planned_workdays, self.phase_weeks))
        pace = self.settings.pace
        days = [row.total / (row.max_per_day * pace) for row in self.demand if row.total > 0]
        # Without the allowance, 114.00000000000001 would become 115.
        return max(1, math.ceil(max(days, default=1) - 1e-9))

    @cached_property
    def daily_needs(self) -> dict[tuple[str, str], float]:
        """(12): tonnes a day, by demand point and material."""
        return {
            (row.point, row.material): row.total / self.min_workdays
            for row in self.demand
            if row.total > 0
        }

    @cached_property
    def latest_workday(self) -> float:
        """(16): Latest finish, in workdays from the start of the work."""
        latest, calendar = self.settings.latest_finish, self.calendar
        if not isinstance(latest, date):
            return latest or math.inf
        begins = calendar.monday_of(self.weeks_of_work.first) if self.programme else calendar.start
        return calendar.workdays_between(begins, latest) if begins else math.inf

    @property
    def most_workdays(self) -> float:
        """Latest finish or, if no delay is allowed, the programme itself."""
        return min(
            self.latest_workday, math.inf if self.settings.allow_delay else self.min_workdays
        )

    @property
    def whole_trips(self) -> bool:
        return self.settings.whole_trips and not self.programme

    @property
    def whole_site(self) -> "Site":
        """For a phase, the job that it is a part of."""
        return self

    @cached_property
    def closed_locations(self) -> frozenset[str]:
        """In a phase, those that are not there throughout it."""
        return frozenset()

    @cached_property
    def closed_supply_points(self) -> frozenset[str]:
        return frozenset()

    @cached_property
    def excluded_locations(self) -> frozenset[str]:
        """Those at which the scenario allows no crane."""
        limits = self.restrictions
        unfixed = set(self.location_named) - {crane.location for crane in limits.fixed_cranes}
        return frozenset({*limits.excluded_locations, *(unfixed if limits.only_fixed else ())})

    @property
    def priced_means(self) -> list[str]:
        """The other means that have a price, barred or not."""
        priced = (row.means for row in self.materials if row.other_cost is not None)
        return list(dict.fromkeys(priced))

    def other_price(self, material: str) -> float:
        """What a tonne costs by other means; infinite if only a tower crane will do."""
        row = self.material_named[material]
        if row.other_cost is None or row.means in self.restrictions.barred_means:
            return math.inf
        return row.other_cost / row.unit_weight

    @cached_property
    def total_tonnes(self) -> dict[str, float]:
        """Of each material, over the whole job."""
        totals = dict.fromkeys(self.material_named, 0.0)
        for row in self.demand:
            totals[row.material] += row.total
        for work in self.programme:
            totals[work.material] += work.quantity * self.material_named[work.material].unit_weight
        return totals

    def storage_capacity(self, supply: str, material: str) -> float:
        """Tonnes a day if the point holds nothing else; 0 if the material cannot be kept there."""
        if not self.storage:
            return math.inf
        rows = self._storage_rows
        capacity = rows.get((supply, material), rows.get((None, material), 0.0))
        return capacity * self.settings.storage_factor

    def terms(self, crane_type: CraneType, location: Location) -> Terms:
        """The terms of a crane. For each figure, the most specific Crane terms row wins."""
        fixed, wage = crane_type.fixed_cost, self.settings.operator_wage
        minutes = self.settings.working_minutes
        kind, place = crane_type.row.name, location.name
        for key in ((None, None), (kind, None), (None, place), (kind, place)):
            if row := self._terms_rows.get(key):
                # Terms for a range of heights are those of its lowest.
                steps = crane_type.fixed_cost - crane_type.row.fixed_cost if row.type else 0
                fixed = fixed if row.fixed_cost is None else row.fixed_cost + steps
                wage = wage if row.operator_wage is None else row.operator_wage
                minutes = row.working_minutes or minutes
        minutes *= self.settings.hook_time_available / 100
        return Terms(fixed + location.extra_fixed_cost, crane_type.daily_cost, wage, minutes)

    def terms_of(self, crane: Crane) -> Terms:
        return self.terms(self.type_named[crane.type], self.location_named[crane.location])

    def envelope(self, crane: Crane) -> Envelope:
        return Envelope.of(self.type_named[crane.type], self.location_named[crane.location])

    def derived(self, name: str, work_out: Callable[[], Derived]) -> Derived:
        """A cached property for what another module works out from this site."""
        if name not in vars(self):
            vars(self)[name] = work_out()
        return vars(self)[name]

    def with_settings(self, **changes: object) -> "Site":
        return replace(self, settings=replace(self.settings, **changes))  # type: ignore[arg-type]

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal inputs, also after a spreadsheet has cut them to its 15 digits."""
        return hashlib.sha256(repr(_canonical(self)).encode()).hexdigest()[:20]

    @property
    def _come_and_go(self) -> tuple[Location | SupplyPoint | Feature, ...]:
        return (*self.locations, *self.supply_points, *self.features)

    @cached_property
    def _curves(self) -> dict[str, dict[float | None, list[ChartRow]]]:
        curves: dict[str, dict[float | None, list[ChartRow]]] = {}
        for row in sorted(self.load_charts, key=lambda row: row.radius):
            curves.setdefault(row.model, {}).setdefault(row.jib, []).append(row)
        return curves

    @cached_property
    def _storage_rows(self) -> dict[tuple[str | None, str], float]:
        return {(row.supply, row.material): row.capacity for row in self.storage}

    @cached_property
    def _terms_rows(self) -> dict[tuple[str | None, str | None], CraneTerms]:
        return {(row.type, row.location): row for row in self.crane_terms}


# Required in format 1, so its saved fingerprints hold them whatever their value.
_ONCE_REQUIRED = ("alpha", "beta", "operating_cost")


def _canonical(value: object) -> object:
    if isinstance(value, tuple):
        return [_canonical(item) for item in value]
    if isinstance(value, int | float):
        return f"{value + 0.0:.12g}"
    if is_dataclass(value):
        # Defaults are left out, so that a new optional input keeps saved fingerprints valid.
        return [
            (field.name, _canonical(getattr(value, field.name)))
            for field in fields(value)
            if getattr(value, field.name) != field.default
            or (field.name in _ONCE_REQUIRED and field.default is not None)
        ]
    return value
