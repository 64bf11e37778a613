"""Turns the rows of the Scenarios sheet into scenarios, and gives each fault its cell."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from tcl_core.faults import InputError
from tcl_core.inputs import Input, inputs_of
from tcl_core.ranges import range_behind
from tcl_core.rescheduling import NewDates, Reschedule
from tcl_core.scenario import BASE, CellChange, Scenario
from tcl_core.settings import SETTINGS
from tcl_core.site import TABLES, FixedCrane, Site
from tcl_core.workbook.checking.limits import MAX_LISTED, MAX_SCENARIOS, refusal
from tcl_core.workbook.checking.log import CellError, quoted
from tcl_core.workbook.reading.cells import Cell
from tcl_core.workbook.reading.labels import Match
from tcl_core.workbook.reading.layouts.grid import FoundTable, Record
from tcl_core.workbook.reading.names import NameIndex, folded, means_every
from tcl_core.workbook.reading.remarks import Key
from tcl_core.workbook.reading.units.prose import header_with_unit
from tcl_core.workbook.reading.values import NO_LIMIT, UNREADABLE, Values
from tcl_core.workbook.scenario_sheet import (
    CELL_CHANGES,
    CHANGE_LABELS,
    COLUMNS,
    LISTS,
    ONLY_FIXED,
    RESCHEDULES,
    change_named,
    remark_key,
)


class ScenarioReader:
    """Reads the whole sheet.

    What the planner itself saved must open again. So it lists the scenarios that were `unfit` for
    the site, whose faults are only warnings, and those with names `alike`, which stay apart.
    """

    def __init__(
        self, found: FoundTable, values: Values, unfit: Collection[str], alike: Collection[str]
    ) -> None:
        for record in found.records:
            values.learn(found.sheet, record.cell("value"), SETTINGS["pace"])
        self._scenarios = {
            name: _Rows(name, FoundTable(found.sheet, records), values, name in unfit)
            for name, records in _by_name(found, values, alike).items()
        }

    def scenarios(self, site: Site) -> tuple[Site, tuple[Scenario, ...]]:
        """The site with any changes named Base made, and the other scenarios, checked on it."""
        others = dict(self._scenarios)
        if base := others.pop(BASE, None):
            site = base.applied_to(site)
        for rows in others.values():
            rows.applied_to(site)
        return site, tuple(rows.scenario for rows in others.values())

    def keyed_records(self) -> Iterator[tuple[Key, Record]]:
        for name, rows in self._scenarios.items():
            for row in rows.records:
                yield remark_key(name, row.cell("change").text, row.cell("target").text), row


def _by_name(found: FoundTable, values: Values, alike: Collection[str]) -> dict[str, list[Record]]:
    spelt = {folded(BASE): BASE}
    records: dict[str, list[Record]] = defaultdict(list)
    name = None
    for record in found.records:
        cell = record.cell("name")
        if cell.value is not None or name is None:
            values.read(found.sheet, cell, COLUMNS["name"])
            name = (
                cell.text if cell.text in alike else spelt.setdefault(folded(cell.text), cell.text)
            )
        records[name].append(record)
        if len(records) - (BASE in records) > MAX_SCENARIOS:
            cause = f"The sheet has more than {MAX_SCENARIOS} scenarios."
            raise refusal(cause, "Delete some of them.", found.sheet)
    return records


class _Rows:
    """The rows of one scenario."""

    def __init__(self, name: str, found: FoundTable, values: Values, unfit: bool) -> None:
        self._name, self._sheet, self._values, self._unfit = name, found.sheet, values, unfit
        self.records = found.records
        self._names = self._with_added_names(values.names)
        self._settings: dict[str, Any] = {}
        self._lists: dict[str, Any] = defaultdict(tuple)
        for record in self.records:
            if any(record.cell(column).value is not None for column in COLUMNS if column != "name"):
                self._read(record)
        self.scenario = Scenario(name, self._settings, **self._lists)

    def applied_to(self, site: Site) -> Site:
        log = self._values.log
        try:
            changed = self.scenario.apply(site)
        except InputError as error:
            report = log.warn if self._unfit else log.fault
            for fault in error.faults[:MAX_LISTED]:
                cause = f"{self._name}: {fault.cause}"
                report(self._sheet, self._cell_behind(fault.cause), cause, fault.remedy)
            return site
        for change in (change for change in self.scenario.cell_changes if change.column == "jib"):
            crane = changed.type_or_range_named[change.key[0]]
            reach = changed.chart_of(crane)[-1].radius
            if reach < crane.jib:
                cause = f"{crane.name} lifts only out to {reach:g} m, where its load chart stops."
                remedy = "Extend the chart on Load charts."
                log.warn(self._sheet, self._cell_behind(cause), f"{self._name}: {cause}", remedy)
        return changed

    def _cell_behind(self, cause: str) -> str:
        """The last cell whose name the cause mentions, or else the scenario's first."""
        cells = (record.cell("target") for record in reversed(self.records))
        named = (c for c in cells if c.text and any(f" {c.text}{e}" in f" {cause}" for e in "., "))
        return next(named, self.records[0].cell("name")).address

    def _with_added_names(self, known: dict[str, NameIndex]) -> dict[str, NameIndex]:
        """A scenario may refer to the rows that it adds itself, and to one height of a range."""
        added: dict[str, list[str]] = defaultdict(list)
        for record in self.records:
            match, name = change_named(record.cell("change").text), record.cell("target").text
            table = match.field.partition(".")[0] if match and match.field in CELL_CHANGES else ""
            if table in known and not known[table].find(name):
                added[table].append(name)
            if types := known.get("crane_types"):  # which heights there are is checked on the site
                for item in (*types.split(name), record.cell("value").text):
                    if not types.find(item) and range_behind(item) in types.names:
                        added["crane_types"].append(item)
        return known | {t: NameIndex(known[t].noun, [*known[t].names, *added[t]]) for t in added}

    def _fault(self, cell: Cell, cause: str, remedy: str) -> None:
        self._values.log.fault(self._sheet, cell.address, cause, remedy)

    def _read(self, record: Record) -> None:
        change = record.cell("change")
        if self._values.read(self._sheet, change, COLUMNS["change"]) is UNREADABLE:
            return
        match = change_named(change.text)
        if match is None:
            meant = None if self._values.log.full else CHANGE_LABELS.nearest(change.text)
            remedy = "Pick from the template's list."
            if meant:
                remedy = f"Did you mean {header_with_unit(meant, change.text)}?"
            self._fault(
                change, f"{quoted(change.text)} is no change that a scenario can make.", remedy
            )
        elif match.field in SETTINGS:
            self._read_setting(record, match)
        elif match.field in LISTS:
            self._read_list(record, match.field)
        elif match.field in CELL_CHANGES:
            self._read_cell_change(record, match)
        elif match.field in RESCHEDULES:
            self._read_reschedule(record, match)
        elif match.field == "new_dates":
            self._read_new_dates(record)
        elif match.field == "only_fixed":
            flag = self._values.read(
                self._sheet, record.cell("value"), replace(ONLY_FIXED, default=True)
            )
            self._lists["only_fixed"] = flag is True
        else:
            self._read_fixed_crane(record)

    def _read_setting(self, record: Record, match: Match) -> None:
        column, cell, target = SETTINGS[match.field], record.cell("value"), record.cell("target")
        if target.value is not None:
            self._fault(
                target,
                f"{column.label} holds for the whole site.",
                "Put the new value under Value, and leave this blank.",
            )
            return
        value = self._value(cell, column, match.unit)
        if value is not UNREADABLE and self._settings.setdefault(match.field, value) != value:
            self._fault(cell, f"{self._name} sets {column.label} twice.", "Delete one of the rows.")

    def _value(self, cell: Cell, column: Input, unit: str) -> Any:
        """Here a blank is a slip: it neither lifts a limit nor brings back the default."""
        if column.kind == "text":
            return self._values.read(self._sheet, cell, column)
        is_limit = not column.required and column.default is None
        if cell.value is None:
            remedy = f'Give one, or write "{NO_LIMIT}".' if is_limit else "Give one."
            self._fault(cell, f"{column.label} has no new value.", remedy)
            return UNREADABLE
        column = replace(column, required=not is_limit)
        return self._values.read(self._sheet, cell.headed(unit), column)

    def _read_list(self, record: Record, field: str) -> None:
        label, table = LISTS[field]
        names = self._names.get(table)
        cells = [c for c in (record.cell("target"), record.cell("value")) if c.value is not None]
        if not cells:
            self._fault(record.cell("target"), f"{label} names none.", "Fill in Applies to.")
        for cell in cells:
            several = isinstance(cell.value, str) and not self._unfit
            items = names.split(cell.text) if names and several else []
            for item in [cell._replace(value=text) for text in items] or [cell]:
                if (name := self._reference(item, table)) is not UNREADABLE:
                    self._lists[field] += (name,)

    def _read_fixed_crane(self, record: Record) -> None:
        location = self._reference(record.cell("target"), "locations")
        crane_type = self._reference(record.cell("value"), "crane_types", "value", optional=True)
        weeks = [self._week(record, end) for end in ("first_week", "last_week")]
        if UNREADABLE not in (location, crane_type, *weeks):
            self._lists["fixed_cranes"] += (FixedCrane(location, crane_type, *weeks),)

    def _week(self, record: Record, column: str) -> Any:
        week = self._values.read(self._sheet, record.cell(column), COLUMNS[column])
        if isinstance(week, date):
            self._fault(
                record.cell(column), f"{COLUMNS[column].label} is a date.", "Give its week number."
            )
            return UNREADABLE
        return week

    def _read_reschedule(self, record: Record, match: Match) -> None:
        field, _, what = match.field.partition(" ")
        all_work = what != "activity"
        name = self._reference(record.cell("target"), "places" if all_work else "activities")
        weeks = self._value(record.cell("value"), RESCHEDULES[match.field], match.unit)
        if UNREADABLE in (name, weeks):
            return
        earlier, new = list(self._lists["reschedules"]), Reschedule(name, all_work=all_work)
        if field == "stretch" and earlier and replace(earlier[-1], move=0) == new:
            new = earlier.pop()  # moved in the row above
        self._lists["reschedules"] = (*earlier, replace(new, **{field: weeks}))

    def _read_new_dates(self, record: Record) -> None:
        activity = self._reference(record.cell("target"), "activities")
        where = self._reference(record.cell("value"), "places", "value", optional=True)
        material = self._reference(record.cell("material"), "materials", "material", optional=True)
        start, finish = (
            self._values.read(self._sheet, record.cell(end), replace(COLUMNS[end], required=True))
            for end in ("first_week", "last_week")
        )
        if UNREADABLE not in (activity, start, finish, where, material):
            self._lists["new_dates"] += (NewDates(activity, start, finish, where, material),)

    def _read_cell_change(self, record: Record, match: Match) -> None:
        table, _, name = match.field.partition(".")
        columns = inputs_of(TABLES[table].row_type)
        parts = (columns[part] for part in TABLES[table].key)
        key = tuple(
            self._reference(record.cell(given), part.refers_to or table, given, not part.required)
            for part, given in zip(parts, ("target", "material"), strict=False)
        )
        value = self._value(record.cell("value"), replace(columns[name], required=True), match.unit)
        if UNREADABLE not in (*key, value):
            self._lists["cell_changes"] += (CellChange(table, key, name, value),)

    def _reference(
        self, cell: Cell, table: str, column: str = "target", optional: bool = False
    ) -> Any:
        """The name as its own sheet spells it; None for all or any, where that is allowed."""
        text = self._values.read(self._sheet, cell, replace(COLUMNS[column], required=not optional))
        names = self._names.get(table)
        if text is None or text is UNREADABLE or names is None:
            return text
        if not names.find(text) and optional and means_every(text):
            return None
        try:
            return names.resolve(text, suggest=not self._values.log.full)
        except CellError as error:
            if self._unfit:
                return text
            self._fault(cell, error.cause, error.remedy)
            return UNREADABLE
