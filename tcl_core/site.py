"""A site: everything that the optimiser is told, frozen."""

import hashlib
import math
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from typing import NamedTuple

from tcl_core.envelope import Envelope
from tcl_core.plan import Crane
from tcl_core.rows import (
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
    "storage": Table("Storage", "storage row", Storage, ("supply", "material")),
    "materials": Table("Materials", "material", Material, ("name",)),
    "demand_points": Table("Demand points", "demand point", DemandPoint, ("name",)),
    "demand": Table("Demand", "demand row", Demand, ("point", "material")),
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
    """A crane that must stand at a location. Without a type, the optimiser picks one."""

    location: str
    type: str | None = None


@dataclass(frozen=True)
class Restrictions:
    """The choices that a scenario has taken from the optimiser."""

    excluded_types: tuple[str, ...] = ()
    excluded_locations: tuple[str, ...] = ()
    excluded_supply_points: tuple[str, ...] = ()
    fixed_cranes: tuple[FixedCrane, ...] = ()


class Terms(NamedTuple):
    """What one type costs at one location, and how long it may work."""

    fixed_cost: float
    daily_cost: float
    operator_wage: float
    working_minutes: float


@dataclass(frozen=True, kw_only=True)
class Site:
    """The inputs of one question. Derive another with a `Scenario` or `dataclasses.replace`."""

    settings: Settings
    crane_types: tuple[CraneType, ...]
    load_charts: tuple[ChartRow, ...]
    locations: tuple[Location, ...]
    supply_points: tuple[SupplyPoint, ...]
    storage: tuple[Storage, ...]
    materials: tuple[Material, ...]
    demand_points: tuple[DemandPoint, ...]
    demand: tuple[Demand, ...]
    crane_terms: tuple[CraneTerms, ...] = ()
    route_rules: tuple[RouteRule, ...] = ()
    features: tuple[Feature, ...] = ()
    restrictions: Restrictions = Restrictions()

    @cached_property
    def type_named(self) -> dict[str, CraneType]:
        return {row.name: row for row in self.crane_types}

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
    def min_workdays(self) -> int:
        """(13): the slowest demand row sets the shortest programme."""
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

    def storage_capacity(self, supply: str, material: str) -> float:
        """Tonnes a day if the point holds nothing else; 0 if the material cannot be kept there."""
        rows = self._storage_rows
        capacity = rows.get((supply, material), rows.get((None, material), 0.0))
        return capacity * self.settings.storage_factor

    def terms(self, crane_type: CraneType, location: Location) -> Terms:
        """The terms of a crane. For each figure, the most specific Crane terms row wins."""
        fixed, wage = crane_type.fixed_cost, self.settings.operator_wage
        minutes = self.settings.working_minutes
        kind, place = crane_type.name, location.name
        for key in ((None, None), (kind, None), (None, place), (kind, place)):
            if row := self._terms_rows.get(key):
                fixed = fixed if row.fixed_cost is None else row.fixed_cost
                wage = wage if row.operator_wage is None else row.operator_wage
                minutes = row.working_minutes or minutes
        return Terms(fixed + location.extra_fixed_cost, crane_type.daily_cost, wage, minutes)

    def envelope(self, crane: Crane) -> Envelope:
        return Envelope.of(self.type_named[crane.type], self.location_named[crane.location])

    def with_settings(self, **changes: object) -> "Site":
        return replace(self, settings=replace(self.settings, **changes))  # type: ignore[arg-type]

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal inputs, also after a spreadsheet has cut them to its 15 digits."""
        return hashlib.sha256(repr(_canonical(self)).encode()).hexdigest()[:20]

    @cached_property
    def _storage_rows(self) -> dict[tuple[str | None, str], float]:
        return {(row.supply, row.material): row.capacity for row in self.storage}

    @cached_property
    def _terms_rows(self) -> dict[tuple[str | None, str | None], CraneTerms]:
        return {(row.type, row.location): row for row in self.crane_terms}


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
        ]
    return value
