"""A site while it is being read: each value with its cell, and gaps where a cell was faulty."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from tcl_core.inputs import Input, inputs_of
from tcl_core.project import ASSUMED
from tcl_core.rows import BUILDING, TONNE, UNNAMED_MEANS, Feature
from tcl_core.settings import SETTINGS, Settings
from tcl_core.site import TABLES, Site
from tcl_core.workbook.checking.log import quoted
from tcl_core.workbook.reading.cells import Cell, ErrorValue, Source, Stated, Uncalculated
from tcl_core.workbook.reading.labels import CORNER_LABELS, SPEEDS, key_of
from tcl_core.workbook.reading.layouts.grid import FoundTable, Record, is_figure
from tcl_core.workbook.reading.layouts.settings import ROWS, slip_for
from tcl_core.workbook.reading.names import NameIndex, folded
from tcl_core.workbook.reading.units.prose import header_with_unit
from tcl_core.workbook.reading.values import UNREADABLE, Values

NAMED_TABLES = tuple(name for name, table in TABLES.items() if table.key == ("name",))
# The inputs on which the conversion of others rests, with their names in a `Basis`.
_BASIS = {
    "working_minutes": "minutes_a_day",
    "workdays_per_week": "days_a_week",
    "currency": "currency",
    "unit": "counted_in",
    "weight": "weight",
}


@dataclass
class Row:
    """The values of a row that could be read."""

    sheet: str
    record: Record
    values: dict[str, Any] = field(default_factory=dict)

    def has(self, *names: str) -> bool:
        return all(name in self.values for name in names)

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def place(self, name: str) -> tuple[str, str]:
        return self.sheet, self.record.cell(name).address


@dataclass
class Draft:
    """A table that could not be found or read is absent from `tables`."""

    settings: Row
    tables: dict[str, list[Row]]
    unreadable: set[str] = field(default_factory=set)  # the tables with a fault of their own
    unfinished: bool = False  # tables may be empty; `still_needed` judges the site instead

    def rows(self, table: str, *having: str) -> Iterator[Row]:
        """The rows of a table in which these fields could be read."""
        return (row for row in self.tables.get(table, ()) if row.has(*having))

    def left_blank(self) -> tuple[str, ...]:
        """The inputs among `ASSUMED` whose default stands in for a figure."""
        rows = [self.settings, *self.rows("crane_types")]
        return tuple(
            name
            for name in ASSUMED
            if any(row.has(name) and not is_figure(row.record.cell(name)) for row in rows)
        )

    def site(self) -> Site:
        """The site. Only for a draft without faults."""
        tables: dict[str, Any] = {
            name: tuple(TABLES[name].row_type(**row.values) for row in rows)
            for name, rows in self.tables.items()
        }
        return Site(settings=Settings(**{name: self.settings[name] for name in SETTINGS}), **tables)


def names_in(found: FoundTable, column: str, noun: str) -> NameIndex:
    """The names in one column, each as it is most often spelt."""
    cells = (record.cell(column) for record in found.records)
    texts = [c.text for c in cells if not isinstance(c.value, ErrorValue | Uncalculated | None)]
    spelt: dict[str, str] = {}
    for text, _ in Counter(texts).most_common():
        spelt.setdefault(folded(text), text)
    return NameIndex(noun, spelt.values())


def learn_names(tables: Mapping[str, FoundTable], values: Values) -> None:
    """Note the names that other sheets refer to. Until its chart is read, a model is a name too."""
    for table in NAMED_TABLES:
        if table in tables and tables[table].records and _is_readable(tables[table], "name"):
            values.names[table] = names_in(tables[table], "name", TABLES[table].noun)
    for table in ("demand_points", "features"):  # these may be empty, and then hold no name
        if table not in values.unreadable and not (table in tables and tables[table].records):
            values.names[table] = NameIndex(TABLES[table].noun, ())
    if "demand_points" in values.names and "features" not in values.unreadable:
        features = tables["features"].records if "features" in tables else []
        buildings = [r for r in features if key_of(r.cell("kind").text) == BUILDING]
        named = [
            *names_in(FoundTable("", buildings), "name", "").names,
            *values.names["demand_points"].names,
        ]
        values.names["places"] = NameIndex("building or demand point", named)
    if "programme" in tables:
        values.names["activities"] = names_in(tables["programme"], "activity", "activity")
    if "crane_types" in tables:
        values.names["load_charts"] = names_in(tables["crane_types"], "model", "model")


def _is_readable(found: FoundTable, column: str) -> bool:
    """If not, every reference to a name would be reported on top of the one real fault."""
    return not any(
        isinstance(record.cell(column).value, ErrorValue | Uncalculated | None)
        for record in found.records
    )


def draft_of(
    settings: FoundTable | None, tables: Mapping[str, FoundTable], values: Values
) -> Draft:
    """Convert every cell, logging each one that cannot be."""
    _spell_models_alike(tables.get("load_charts"), values)
    _spread_speeds(tables.get("load_charts"))
    for record in settings.records if settings else ():
        for name, cell in record.cells.items():
            values.learn("", cell, ROWS[name])
    for table, found in tables.items():
        columns = {**CORNER_LABELS.inputs, **inputs_of(TABLES[table].row_type)}
        for record in found.records:
            for name, cell in record.cells.items():
                values.learn(found.sheet, cell, columns[name])
    read = _settings(settings, values) if settings else Row("", Record({"": Cell(None, "")}))
    draft = Draft(read, {}, values.unreadable)
    for name in (name for name in TABLES if name in tables):
        materials = {row["name"]: row for row in draft.rows("materials", "name", "unit")}
        draft.tables[name] = _rows(name, tables[name], values, materials)
    means = (row["other_means"] for row in draft.rows("materials", "other_means"))
    values.names["means"] = NameIndex("other means", (name or UNNAMED_MEANS for name in means))
    return draft


def _spell_models_alike(charts: FoundTable | None, values: Values) -> None:
    hired = values.names.pop("load_charts", NameIndex("", ()))
    if charts is None or not charts.records:
        return
    charted = names_in(charts, "model", "")
    for record in charts.records:
        cell = record.cell("model")
        if isinstance(cell.value, str | float):
            name = hired.find(cell.text) or charted.find(cell.text)
            record.cells["model"] = cell._replace(value=name)
    if _is_readable(charts, "model"):
        values.names["load_charts"] = names_in(charts, "model", "load chart")


def _spread_speeds(charts: FoundTable | None) -> None:
    """Speeds that stand only in a model's first row hold at every radius."""
    curves: dict[tuple[str, ...], list[Record]] = defaultdict(list)
    for record in charts.records if charts else ():
        model, jib = (record.cell(name).text for name in ("model", "jib"))
        curves[model,].append(record)
        curves[model, jib].append(record)
    for first, *others in curves.values():
        if all(other.cell(name).value is None for other in others for name in SPEEDS):
            for other in others:
                other.cells |= {name: first.cell(name) for name in SPEEDS}


def _settings(found: FoundTable, values: Values) -> Row:
    cells = {name: cell for record in found.records for name, cell in record.cells.items()}
    row = Row(found.sheet, Record({"": Cell(None, "")} | cells))
    if not cells:
        place = next((cell.address for cell in found.loose if is_figure(cell)), "A1")
        remedy = "Write each setting's name to the left of its value, as the template does."
        values.log.fault(found.sheet, place, "No setting is named on this sheet.", remedy)
    for name, column in _basis_first(ROWS):
        if name in cells or not column.required:
            value = values.read(found.sheet, row.record.cell(name), column)
            if value is not UNREADABLE:
                row.values[name] = value
                _rest_on(name, value, values)
        elif slip := slip_for(name, found):
            remedy = (
                f"If {quoted(slip.text)} is meant, rename it {header_with_unit(column, slip.text)}."
            )
            values.log.fault(found.sheet, slip.address, f"{column.header} is missing.", remedy)
        elif cells:
            values.log.fault(found.sheet, "", f"{column.header} is missing.", "Add a row for it.")
    row.values["note"] = row.values.get("note") or ""
    return row


def _basis_first(columns: Mapping[str, Input]) -> list[tuple[str, Input]]:
    order = [*_BASIS, "material"]
    return [(n, columns[n]) for n in dict.fromkeys([*order, *columns]) if n in columns]


def _rest_on(name: str, value: Any, values: Values) -> None:
    if name in _BASIS and value:
        values.units.basis = values.units.basis._replace(**{_BASIS[name]: value})


def _rows(table: str, found: FoundTable, values: Values, materials: Mapping[str, Row]) -> list[Row]:
    if table == "features":
        return _features(found, values)
    columns = inputs_of(TABLES[table].row_type)
    ordered = _basis_first(columns)
    rows = [_row(found.sheet, record, ordered, values, materials) for record in found.records]
    says_nothing = {name: column.default for name, column in columns.items()}
    return [row for row in rows if row.values != says_nothing]


def _row(
    sheet: str,
    record: Record,
    columns: Iterable[tuple[str, Input]],
    values: Values,
    materials: Mapping[str, Row],
) -> Row:
    """A crane may have a working day of its own, and a material its unit and weight."""
    row, usual = Row(sheet, record), values.units.basis
    material = None
    for name, column in columns:
        cell = record.cell(name)
        if material and material["unit"] != TONNE and column.unit in ("t", "t/day"):
            cell = cell.stating(Stated(material["unit"], Source.NEARBY, cell.address))
        if name not in record.cells and not column.required:
            value = column.default
        elif (value := values.read(sheet, cell, column)) is UNREADABLE:
            continue
        row.values[name] = value
        _rest_on(name, value, values)
        if name == "material" and (material := materials.get(value)):
            values.units.basis = values.units.basis._replace(
                material=value, counted_in=material["unit"], weight=material.values.get("weight")
            )
    values.units.basis = usual
    return row


def _features(found: FoundTable, values: Values) -> list[Row]:
    """A feature's corners may go on in the rows below its first."""
    columns = dict(inputs_of(Feature))
    outline = columns.pop("outline")
    rows: list[Row] = []
    for record in found.records:
        if not (rows and _only_adds_corners(record, rows[-1].record, columns)):
            rows.append(_row(found.sheet, record, columns.items(), values, {}))
            rows[-1].values["outline"] = ()
        if "x" in record.cells:
            x, y = (
                values.read(found.sheet, record.cells[n], CORNER_LABELS.inputs[n]) for n in "xy"
            )
            corners = UNREADABLE if UNREADABLE in (x, y) else ((x, y),)
        else:
            corners = values.read(found.sheet, record.cell("outline"), outline)
        if corners is UNREADABLE:
            rows[-1].values.pop("outline", None)
        elif rows[-1].has("outline"):
            rows[-1].values["outline"] += corners
    return rows


def _only_adds_corners(record: Record, first: Record, columns: Iterable[str]) -> bool:
    """Its other cells are blank or, with a corner on each row, the same as in the first."""
    return all(
        record.cell(name).value in (None, first.cell(name).value if "x" in record.cells else None)
        for name in columns
    )
