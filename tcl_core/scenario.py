"""A scenario: a named set of changes that turns a base site into a what-if."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import combinations
from typing import Any

from tcl_core.faults import Fault, InputError, unknown_name
from tcl_core.inputs import Input, inputs_of
from tcl_core.new_job.work import follow_buildings
from tcl_core.programme_limits import programme_faults
from tcl_core.ranges import objections_to
from tcl_core.rescheduling import NewDates, Reschedule, with_new_dates
from tcl_core.rows import Storage
from tcl_core.settings import SETTINGS
from tcl_core.site import TABLES, FixedCrane, Restrictions, Site

BASE = "Base"
SettingValue = float | int | bool | str | date | None

# The tables in which a scenario may change a number or add a row.
CHANGEABLE_TABLES = (
    "crane_types",
    "locations",
    "supply_points",
    "storage",
    "materials",
    "demand_points",
    "demand",
    "features",
)
_SHEET = "Scenarios"


@dataclass(frozen=True)
class CellChange:
    """A new number in one row of a table. A key that is not there yet adds the row.

    `CellChange("crane_types", ("T1",), "height", 30)` raises type T1 to 30 m.
    """

    table: str
    key: tuple[str, ...]
    column: str
    value: float


@dataclass(frozen=True)
class Scenario:
    """Changes to a site. `settings` is keyed by the field names of `Settings`."""

    name: str = BASE
    settings: Mapping[str, SettingValue] = field(default_factory=dict)
    allowed_models: tuple[str, ...] = ()
    allowed_types: tuple[str, ...] = ()
    excluded_locations: tuple[str, ...] = ()
    excluded_supply_points: tuple[str, ...] = ()
    fixed_cranes: tuple[FixedCrane, ...] = ()
    cell_changes: tuple[CellChange, ...] = ()
    reschedules: tuple[Reschedule, ...] = ()
    barred_means: tuple[str, ...] = ()
    only_fixed: bool = False  # no crane but those fixed, and only in their weeks
    new_dates: tuple[NewDates, ...] = ()

    def apply(self, site: Site) -> Site:
        """A copy of `site` with the changes made. Raises `InputError` if any does not fit it."""
        faults = list(self._setting_faults())
        site = follow_buildings(site, _change_cells(site, self.cell_changes, faults))
        faults += self._name_faults(site)
        faults += _type_faults(site, self.cell_changes)
        if faults:
            raise InputError(faults)
        settings = {
            name: int(value)
            if SETTINGS[name].kind == "whole" and isinstance(value, float)
            else value
            for name, value in self.settings.items()
        }
        site = with_new_dates(site.with_settings(**settings), self.new_dates)
        site = replace(site, restrictions=self._restrictions(site))
        for reschedule in self.reschedules:
            site = reschedule.apply(site)
        faults = [Fault(_SHEET, "", f.cause, f.remedy) for f in programme_faults(site)]
        if faults := faults or list(self._week_faults(site)):
            raise InputError(faults)
        return site

    def _restrictions(self, site: Site) -> Restrictions:
        before = site.restrictions
        allowed = [
            kind
            for kind in site.type_named.values()
            if kind.model in (self.allowed_models or [kind.model])
            and not set(kind.names).isdisjoint(self.allowed_types or kind.names)
        ]
        kept = {name for kind in allowed for name in kind.names}
        barred = [
            kind.name if kind.row.name in kept else kind.row.name
            for kind in site.type_named.values()
            if kind.name not in kept
        ]
        anew = {crane.location for crane in self.fixed_cranes}
        fixed = [*(c for c in before.fixed_cranes if c.location not in anew), *self.fixed_cranes]
        return Restrictions(
            _union(before.excluded_types, barred),
            _union(before.excluded_locations, self.excluded_locations),
            _union(before.excluded_supply_points, self.excluded_supply_points),
            tuple(sorted(fixed, key=lambda crane: (crane.location, crane.weeks))),
            before.only_fixed or self.only_fixed,
            _union(before.barred_means, self.barred_means),
        )

    def _setting_faults(self) -> Iterator[Fault]:
        for name, value in self.settings.items():
            if name not in SETTINGS:
                yield unknown_name("setting", name, SETTINGS, _SHEET)
            else:
                yield from _value_faults(SETTINGS[name], value)

    def _name_faults(self, site: Site) -> Iterator[Fault]:
        fixed_at = [crane.location for crane in self.fixed_cranes]
        fixed_types = [crane.type for crane in self.fixed_cranes if crane.type is not None]
        references: list[tuple[str, Iterable[str], list[str]]] = [
            ("model", self.allowed_models, [row.model for row in site.crane_types]),
            ("crane type", [*self.allowed_types, *fixed_types], list(site.type_or_range_named)),
            ("crane location", [*self.excluded_locations, *fixed_at], list(site.location_named)),
            ("supply point", self.excluded_supply_points, list(site.supply_named)),
            ("other means", self.barred_means, [row.means for row in site.materials]),
        ]
        for what, names, known in references:
            yield from (unknown_name(what, n, known, _SHEET) for n in names if n not in known)

    def _week_faults(self, site: Site) -> Iterator[Fault]:
        for crane in self.fixed_cranes:
            given = [week for week in (crane.first_week, crane.last_week) if week is not None]
            subject = f"The crane fixed at {crane.location}"
            if given and not site.programme:
                remedy = "Leave its weeks blank, or fill in Programme."
                yield Fault(_SHEET, "", f"{subject} has weeks, but the site has none.", remedy)
            elif given and (min(given) < 1 or not crane.weeks.shared_with(site.weeks_of_work)):
                remedy = f"Give a first and a last week within {site.weeks_of_work}."
                yield Fault(_SHEET, "", f"{subject} stands in no week of the work.", remedy)
        pairs = combinations(self.fixed_cranes, 2)
        at_once = {
            a.location
            for a, b in pairs
            if a.location == b.location and a.weeks.shared_with(b.weeks)
        }
        for location in sorted(at_once):
            yield Fault(_SHEET, "", f"Two cranes are fixed at {location}.", "Keep one of them.")


def _union(first: Iterable[str], second: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted({*first, *second}))


def _value_faults(declared: Input, value: object) -> Iterator[Fault]:
    if objection := declared.objection(value):
        yield Fault(_SHEET, "", f"{declared.label} cannot be {value}.", f"It must be {objection}.")


def _type_faults(site: Site, changes: Iterable[CellChange]) -> Iterator[Fault]:
    changed = {change.key for change in changes if change.table == "crane_types"}
    for row in (row for row in site.crane_types if (row.name,) in changed):
        yield from (Fault(_SHEET, "", cause, remedy) for _, cause, remedy in objections_to(row))
        if not site.chart_of(row):
            cause = f"{row.name} has no load chart for a jib of {row.jib:g} m."
            yield Fault(_SHEET, "", cause, "Add one on Load charts, or keep the jib.")


def _change_cells(site: Site, changes: Iterable[CellChange], faults: list[Fault]) -> Site:
    by_row: dict[tuple[str, tuple[str, ...]], dict[str, float]] = defaultdict(dict)
    for change in changes:
        if found := list(_change_faults(change)):
            faults += found
        else:
            by_row[change.table, change.key][change.column] = change.value
    # In the order of the tables, so that a new point exists before its storage refers to it.
    for name, key in sorted(by_row, key=lambda row: CHANGEABLE_TABLES.index(row[0])):
        site = _change_row(site, name, key, by_row[name, key], faults)
    faults += [
        Fault(_SHEET, "", f"{row.point} can use no {row.material}.", "Give it a Max per day.")
        for row in site.demand
        if row.total > 0 and row.max_per_day <= 0
    ]
    return site


def _change_faults(change: CellChange) -> Iterator[Fault]:
    if change.table not in CHANGEABLE_TABLES:
        yield unknown_name("changeable table", change.table, CHANGEABLE_TABLES, _SHEET)
        return
    table = TABLES[change.table]
    numbers = {n: c for n, c in inputs_of(table.row_type).items() if c.kind in ("number", "whole")}
    if change.column not in numbers:
        yield unknown_name("number column", change.column, numbers, _SHEET)
    elif len(change.key) != len(table.key):
        cause = f"A row of {table.sheet} is identified by {len(table.key)} name(s)."
        yield Fault(_SHEET, "", cause, f"Give its {' and '.join(table.key)}.")
    else:
        yield from _value_faults(numbers[change.column], change.value)


def _change_row(
    site: Site, name: str, key: tuple[str, ...], numbers: dict[str, float], faults: list[Fault]
) -> Site:
    table = TABLES[name]
    columns = inputs_of(table.row_type)
    values: dict[str, Any] = {
        column: int(value) if columns[column].kind == "whole" else value
        for column, value in numbers.items()
    }
    rows = list(getattr(site, name))
    if name == "storage" and not rows:  # one limit must not turn the rest from unlimited to none
        rows = [Storage(material=material, capacity=math.inf) for material in site.material_named]
    keys = [tuple(getattr(row, part) for part in table.key) for row in rows]
    if key in keys:
        rows[keys.index(key)] = replace(rows[keys.index(key)], **values)
    else:
        values |= dict(zip(table.key, key, strict=True))
        if found := list(_new_row_faults(site, name, values)):
            faults += found
            return site
        rows.append(table.row_type(**values))
    return replace(site, **{name: tuple(rows)})  # type: ignore[arg-type]


def _new_row_faults(site: Site, name: str, values: dict[str, Any]) -> Iterator[Fault]:
    table = TABLES[name]
    columns = inputs_of(table.row_type).values()
    if missing := [c.label for c in columns if c.required and c.name not in values]:
        row = ", ".join(values[part] or "all" for part in table.key)
        remedy = f"Check the name, or give its {' and '.join(missing)} to add it."
        yield Fault(_SHEET, "", f"There is no {table.noun} {row}.", remedy)
    for column in columns:
        if column.refers_to and values.get(column.name) is not None:
            known = [row.name for row in getattr(site, column.refers_to)]
            if values[column.name] not in known:
                noun = TABLES[column.refers_to].noun
                yield unknown_name(noun, values[column.name], known, _SHEET)
