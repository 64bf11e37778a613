"""Seeded properties: write-then-read is equal, and no cell makes the reader fail otherwise."""

import random
from dataclasses import replace
from datetime import date, time

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from tcl_core.faults import InputError
from tcl_core.inputs import inputs_of
from tcl_core.project import Project
from tcl_core.rows import BOUNDARY
from tcl_core.scenario import BASE, CellChange, Scenario
from tcl_core.settings import SETTINGS, Settings
from tcl_core.site import TABLES, FixedCrane, Site
from tcl_core.workbook import workbook_bytes
from tcl_core.workbook.reading.cells import ErrorValue, Sheet, Uncalculated, trimmed
from tcl_core.workbook.reading.formats import load_sheets
from tcl_core.workbook.reading.names import _loose, folded
from tcl_core.workbook.reading.project import read_sheets
from tests.workbook.books import clean, read, saved
from tests.workbook.meeting import meeting
from tests.workbook.test_matrices import DEMAND, LOAD_CHARTS, STORAGE

AWKWARD = [
    *("NA", "007", "7", "1.50", "=A1", "#N/A", "a, b", '"a"', "a", "b", "all", "-", "Name", "m"),
    *("Total", "Total cost", "no limit", "TRUE", "_x0041_", "a\rb", "a\x01b", "# one two three"),
    *("Material", "X", "Note: so", "Value", "kg", "Model"),
]
NAMES = st.one_of(st.sampled_from(AWKWARD), st.text(min_size=1, max_size=6)).filter(
    lambda name: trimmed(name) == name and folded(name) not in ("", folded(BASE))
)


def values_of(column, names):
    """Every value that the declaration allows."""
    if column.kind == "names":
        return st.lists(st.sampled_from(names[column.refers_to]), max_size=3).map(tuple)
    low = -1e7 if column.at_least is None else column.at_least
    allowed = {
        "text": st.sampled_from(names[column.refers_to]) if column.refers_to else NAMES,
        "flag": st.booleans(),
        "date": st.dates(date(2020, 1, 1), date(2040, 1, 1)),
        "week": st.integers(1, 99),
        "whole": st.integers(int(low), 50),
        "number": st.floats(1e-3 if column.positive else low, column.at_most or 1e7),
        "outline": st.lists(st.tuples(*[st.floats(-1e7, 1e7)] * 2), min_size=1, max_size=2).map(
            tuple
        ),
    }[column.kind]
    if column.choices:
        allowed = st.sampled_from([kind for kind in column.choices if kind != BOUNDARY])
    return allowed if column.required else st.one_of(st.just(column.default), allowed)


@st.composite
def projects(draw):
    few = st.lists(NAMES, min_size=1, max_size=3, unique_by=folded)
    names = {table: draw(few) for table in TABLES}
    # On Load charts, "M 1" is another spelling of the model M1.
    names["load_charts"] = list({_loose(model): model for model in names["load_charts"]}.values())

    def row(row_type, **fixed):
        columns = {n: c for n, c in inputs_of(row_type).items() if n not in fixed}
        return row_type(**{n: draw(values_of(c, names)) for n, c in columns.items()}, **fixed)

    def rows(table):
        kind, key = TABLES[table].row_type, TABLES[table].key
        if table == "load_charts":
            return [row(kind, model=model, radius=1e7, jib=None) for model in names[table]]
        if table == "programme":
            return []
        if key == ("name",):
            sound = {
                "crane_types": {"min_radius": 0.0, "height_up_to": None, "parked_radius": None},
                "materials": {"weight": 2.5, "units_per_lift": 3.0},
            }
            fixed = sound.get(table, {})
            return [row(kind, name=name, **fixed) for name in names[table]]
        fixed = {"total": 5.5, "max_per_day": draw(st.floats(0.1, 9))} if table == "demand" else {}
        drawn = [row(kind, **fixed) for _ in names[table]]
        drawn = [
            r for r in drawn if any(getattr(r, n) != c.default for n, c in inputs_of(kind).items())
        ]
        return {tuple(getattr(r, part) for part in key): r for r in drawn}.values()

    def some(table):
        return tuple(draw(st.lists(st.sampled_from(names[table]), max_size=2, unique=True)))

    def scenario(name):
        changed = draw(st.lists(st.sampled_from(list(SETTINGS)), max_size=3, unique=True))
        crane_type = draw(st.sampled_from([None, *names["crane_types"]]))
        added = (draw(NAMES) + " new",)
        changes = [
            CellChange(
                "storage", (names["supply_points"][0], names["materials"][0]), "capacity", 7.25
            ),
            CellChange("crane_types", (names["crane_types"][0],), "available", 2),
            CellChange("locations", added, "x", -1.5),
            CellChange("locations", added, "y", 0.1 + 0.2),
        ]
        return Scenario(
            name,
            {setting: draw(values_of(SETTINGS[setting], names)) for setting in changed},
            (site.crane_types[0].model,)[: draw(st.integers(0, 1))],
            *map(some, ("crane_types", "locations", "supply_points")),
            tuple(FixedCrane(location, crane_type) for location in some("locations")),
            tuple(changes[: draw(st.sampled_from([0, 2, 4]))]),
        )

    site = Site(settings=row(Settings, min_cranes=None), **{t: tuple(rows(t)) for t in TABLES})
    return Project(site, tuple(map(scenario, draw(few))), note=draw(NAMES))


@settings(max_examples=12, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(projects())
def test_write_then_read_is_equal(project):
    assert replace(read(workbook_bytes(project)), warnings=()) == project


ODD_VALUES = [
    *AWKWARD,
    *(0.0, -1.0, 1e300, 5e-324, float("nan"), float("inf"), True, " ", "1,250", "12 ft", "٣"),
    *("0 0; 1 1; 1 0; 0 1", "1e999 0", "(", "Capacity (kg)", "Radius", "Unit", "Base", "3 / 4"),
    *(date(2026, 1, 2), time(8), ErrorValue("#REF!"), Uncalculated("A1"), "9" * 400),
]


def mutated(sheets, rng):
    sheets = [Sheet(s.name, {row: dict(cells) for row, cells in s.rows.items()}) for s in sheets]
    for _ in range(rng.randint(1, 4)):
        sheet = rng.choice([sheet for sheet in sheets if sheet.rows])
        row = rng.choice(list(sheet.rows))
        column = rng.randint(1, max(sheet.rows[row], default=1) + 1)
        elsewhere = [value for _, _, value in rng.choice(sheets).values()] or [1.0]
        match rng.randrange(7):
            case 0:
                sheet.rows[row].pop(column, None)
            case 1:
                del sheet.rows[row]
            case 2:
                sheet.rows[max(sheet.rows) + 1] = dict(sheet.rows[row])
            case 3:
                sheet.rows[row][column] = rng.choice(elsewhere)
            case _:
                sheet.rows[row][column] = rng.choice(ODD_VALUES)
    return sheets


def valid_workbooks():
    full = load_sheets(workbook_bytes(meeting()))
    yield [sheet for sheet in full if not sheet.name.startswith(("Result", "Guide"))]
    for layouts in zip(STORAGE.values(), DEMAND.values(), LOAD_CHARTS.values(), strict=False):
        yield load_sheets(
            saved(clean(Storage=layouts[0], Demand=layouts[1], Load_charts=layouts[2]))
        )


def test_a_mutated_workbook_gives_a_site_or_faults():
    full, *matrices = valid_workbooks()
    outcomes = set()
    for seed in range(150):
        rng = random.Random(seed)
        try:
            site = read_sheets(mutated(rng.choice([full, *rng.sample(matrices, 2)]), rng)).site
            outcomes.add("site")
            assert site.min_workdays >= 1
        except InputError as error:
            outcomes.add("faults")
            assert all(fault.cause and fault.remedy for fault in error.faults)
    assert outcomes == {"site", "faults"}
