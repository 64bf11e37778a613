"""Reads the Scenarios sheet, and gives each fault of a scenario its cell."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from tcl_core.faults import Fault, InputError
from tcl_core.inputs import Input, inputs_of
from tcl_core.scenario import BASE, CellChange, Scenario
from tcl_core.settings import SETTINGS
from tcl_core.site import TABLES, FixedCrane, Site
from tcl_core.workbook.cells import Cell, Sheet
from tcl_core.workbook.labels import Match
from tcl_core.workbook.layouts.grid import Found, Grid, Record, own_cells
from tcl_core.workbook.layouts.header import find_header
from tcl_core.workbook.limits import MAX_SCENARIOS
from tcl_core.workbook.log import CellError, Log, quoted
from tcl_core.workbook.names import Names, folded, means_every
from tcl_core.workbook.remarks import Key
from tcl_core.workbook.scenario_sheet import (
    CELL_CHANGES,
    CHANGE_LABELS,
    COLUMNS,
    LABELS,
    LISTS,
    change_named,
    remark_key,
)
from tcl_core.workbook.values import NO_LIMIT, UNREADABLE, Values


def find_scenarios(sheet: Sheet, log: Log) -> Found:
    grid, found = Grid.of(sheet), Found(sheet.name)
    header = find_header(grid, LABELS)
    if not grid.lines or not header.report(log):
        return found
    for row, line in grid.lines.items():
        cells = {name: grid.at(row, column) for name, column in header.columns.items()}
        filled = [cell for cell in cells.values() if cell.value is not None]
        remark = any(cell.repeated for cell in filled) and len(own_cells(line)) == 1
        if row < header.top or not filled or remark:
            found.loose += own_cells(line)
        elif row > header.bottom:
            extras = {
                header.others[column].text if column in header.others else " " * column: cell
                for column, cell in line.items()
                if column not in header.columns.values()
            }
            found.records.append(Record(cells, extras))
    return found


@dataclass
class _Gathered:
    """A scenario's changes so far, and the rows that gave them."""

    name: str
    records: list[Record] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    lists: dict[str, list[Any]] = field(default_factory=lambda: defaultdict(list))

    def scenario(self) -> Scenario:
        lists: dict[str, Any] = {name: tuple(items) for name, items in self.lists.items()}
        return Scenario(self.name, self.settings, **lists)


class ScenarioReader:
    """`unfit` names scenarios that did not fit the site when the planner itself saved them."""

    def __init__(self, found: Found, values: Values, unfit: Collection[str] = ()) -> None:
        self._sheet, self._values, self._log, self._unfit = found.sheet, values, values.log, unfit
        self._gathered: dict[str, _Gathered] = {}
        self._group(found.records)
        for record in found.records:
            values.learn(self._sheet, record.cell("value"), SETTINGS["pace"])
        for gathered in self._gathered.values():
            for record in gathered.records:
                self._read(gathered, record)

    def scenarios(self, site: Site) -> tuple[Site, tuple[Scenario, ...]]:
        """The site with any changes named Base made, and the other scenarios, checked on it."""
        others = dict(self._gathered)
        if base := others.pop(BASE, None):
            site = self._applied(base, site)
        for gathered in others.values():
            self._applied(gathered, site)
        return site, tuple(gathered.scenario() for gathered in others.values())

    def keyed_records(self) -> Iterator[tuple[Key, Record]]:
        for name, gathered in self._gathered.items():
            for record in gathered.records:
                yield (
                    remark_key(name, record.cell("change").text, record.cell("target").text),
                    record,
                )

    def _group(self, records: list[Record]) -> None:
        current = None
        for record in records:
            cell = record.cell("name")
            if cell.value is not None or current is None:
                name = self._values.read(self._sheet, cell, COLUMNS["name"])
                name = cell.text if name is UNREADABLE else name
                name = BASE if folded(name) == folded(BASE) else name
                current = self._gathered.setdefault(name, _Gathered(name))
            if len(self._gathered) > MAX_SCENARIOS:
                cause = f"The sheet has more than {MAX_SCENARIOS} scenarios."
                raise InputError([Fault(self._sheet, cell.address, cause, "Delete some of them.")])
            current.records.append(record)

    def _read(self, into: _Gathered, record: Record) -> None:
        change = record.cell("change")
        if all(record.cell(name).value is None for name in COLUMNS if name != "name"):
            return
        if self._values.read(self._sheet, change, COLUMNS["change"]) is UNREADABLE:
            return
        match = change_named(change.text)
        if match is None:
            meant = CHANGE_LABELS.nearest(change.text)
            remedy = (
                f"Did you mean {meant.header}?" if meant else "Pick one from the template's list."
            )
            self._log.fault(
                self._sheet,
                change.address,
                f"{quoted(change.text)} is no change that a scenario can make.",
                remedy,
            )
        elif match.field in SETTINGS:
            self._read_setting(into, record, match)
        elif match.field in LISTS:
            self._read_list(into, record, match.field)
        elif match.field in CELL_CHANGES:
            self._read_cell_change(into, record, match)
        else:
            self._read_fixed_crane(into, record)

    def _read_setting(self, into: _Gathered, record: Record, match: Match) -> None:
        column, cell = SETTINGS[match.field], record.cell("value")
        if (target := record.cell("target")).value is not None:
            cause = f"{column.label} holds for the whole site."
            self._log.fault(self._sheet, target.address, cause, "Leave Applies to blank.")
        value = (
            self._value(cell, column, match.unit)
            if column.kind != "text"
            else self._values.read(self._sheet, cell, column)
        )
        if value is not UNREADABLE and into.settings.setdefault(match.field, value) != value:
            cause = f"{into.name} sets {column.label} twice."
            self._log.fault(self._sheet, cell.address, cause, "Delete one of the two rows.")

    def _value(self, cell: Cell, column: Input, unit: str) -> Any:
        if cell.value is None:
            can_clear = not column.required and column.default is None
            remedy = f'Give one, or write "{NO_LIMIT}".' if can_clear else "Give one."
            self._log.fault(self._sheet, cell.address, f"{column.label} has no new value.", remedy)
            return UNREADABLE
        return self._values.read(self._sheet, cell._replace(unit=unit), column)

    def _read_list(self, into: _Gathered, record: Record, name: str) -> None:
        label, table = LISTS[name]
        cells = [c for c in (record.cell("target"), record.cell("value")) if c.value is not None]
        if not cells:
            place = record.cell("target").address
            self._log.fault(self._sheet, place, f"{label} names none.", "Fill in Applies to.")
        for cell in cells:
            names = self._names(into, table)
            whole = names is None or into.name in self._unfit
            for item in [cell.text] if whole or not names else names.split(cell.text):
                if found := self._name(
                    into, table, cell if item == cell.text else cell._replace(value=item)
                ):
                    into.lists[name].append(found)

    def _read_fixed_crane(self, into: _Gathered, record: Record) -> None:
        target, value = record.cell("target"), record.cell("value")
        types = self._names(into, "crane_types")
        any_type = value.value is None or (
            means_every(value.text) and not (types and types.find(value.text))
        )
        location = self._name(into, "locations", target)
        crane_type = None if any_type else self._name(into, "crane_types", value)
        if location and (any_type or crane_type):
            into.lists["fixed_cranes"].append(FixedCrane(location, crane_type))

    def _read_cell_change(self, into: _Gathered, record: Record, match: Match) -> None:
        table, _, name = match.field.partition(".")
        columns = inputs_of(TABLES[table].row_type)
        key: list[Any] = []
        for part, source in zip(TABLES[table].key, ("target", "material"), strict=False):
            cell = record.cell(source)
            if cell.value is None and not columns[part].required:
                key.append(None)
            else:  # a name that is not there yet adds a row, which `Scenario.apply` checks
                key.append(
                    self._name(into, columns[part].refers_to or table, cell, part == "name", source)
                    or UNREADABLE
                )
        value = self._value(record.cell("value"), replace(columns[name], required=True), match.unit)
        if UNREADABLE not in (*key, value):
            into.lists["cell_changes"].append(CellChange(table, tuple(key), name, value))

    def _names(self, into: _Gathered, table: str) -> Names | None:
        """The names of a table, with the rows that the scenario itself adds."""
        names = self._values.names.get(table)
        added = [
            record.cell("target").text
            for record in into.records
            if (match := change_named(record.cell("change").text))
            and match.field.startswith(table + ".")
            and names
            and not names.find(record.cell("target").text)
        ]
        return Names(names.noun, [*names.names, *added]) if names and added else names

    def _name(
        self,
        into: _Gathered,
        table: str,
        cell: Cell,
        may_be_new: bool = False,
        column: str = "target",
    ) -> str | None:
        text = self._values.read(self._sheet, cell, replace(COLUMNS[column], required=True))
        names = self._names(into, table)
        if text is UNREADABLE:
            return None
        if names is None or may_be_new or into.name in self._unfit:
            return (names and names.find(text)) or text
        try:
            return names.resolve(text, suggest=not self._log.full)
        except CellError as error:
            self._log.fault(self._sheet, cell.address, error.cause, error.remedy)
            return None

    def _applied(self, gathered: _Gathered, site: Site) -> Site:
        try:
            return gathered.scenario().apply(site)
        except InputError as error:
            report = self._log.warn if gathered.name in self._unfit else self._log.fault
            for fault in error.faults:
                cause = f"{gathered.name}: {fault.cause}"
                report(self._sheet, _cell_behind(fault, gathered.records), cause, fault.remedy)
            return site


def _cell_behind(fault: Fault, records: list[Record]) -> str:
    """The last cell whose name the fault mentions, or else the scenario's first."""
    cells = [record.cell(name) for record in records for name in ("value", "target")]
    named = [
        cell
        for cell in cells
        if isinstance(cell.value, str)
        and any(f" {cell.text}{end}" in f" {fault.cause}" for end in (".", ",", " "))
    ]
    return (named[-1] if named else records[0].cell("name")).address
