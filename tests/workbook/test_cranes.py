"""Load charts as datasheets print them, and the columns of a crane as it is hired."""

# ruff: noqa: E501

from pathlib import Path

import pytest

from tcl_core import solve
from tcl_core.catalogue import generic_types, with_generic_cranes
from tcl_core.project import Project
from tcl_core.workbook import workbook_bytes
from tests.workbook.books import COSTS, SITE, SPEEDS, clean, faults, read, reopened, typed, warnings

_ = None
GENERIC_TEMPLATE = "templates/blank-with-generic-cranes.xlsx"
FAST = [66, 59, 4.4]
ONCE = [[speed, value] for speed, value in zip(SPEEDS, FAST, strict=True)]
TYPES = [
    ["Name", "Model", "Height (m)", "Jib (m)", *COSTS],
    ["T1", "K1", 20, 30, 18000, 250, 1.92],
    ["T2", "K1", 24, 40, 21000, 270, 2.5],
]
BY_JIB = {
    "a list": [
        ["Model", "Jib (m)", "Radius (m)", "Capacity (t)", *SPEEDS],
        ["K1", 40, 20, 7, *FAST], [_, 40, 30, 5], [_, 40, 40, 3], [_, 30, 20, 8], [_, 30, 30, 6],
    ],
    "a row each": [["Model", "Jib (m)", 20, 30, 40, *SPEEDS], ["K1", 40, 7, 5, 3, *FAST], ["K1", 30, 8, 6, _, *FAST]],
    "model and speeds once": [["Model", "Jib length (cm)", 20, 30, 40, *SPEEDS], ["K1", 4000, 7, 5, 3, *FAST], [_, 3000, 8, 6]],
    "under a title": [["K1"], ["Jib (m)", 20, 30, 40], [40, 7, 5, 3], [30, 8, 6], *ONCE],
    "jibs down the corner": [["K1"], ["Jib \\ Radius (m)", 20, 30, 40], [40, 7, 5, 3], [30, 8, 6], *ONCE],
    "named rows": [["K1"], ["Radius (m)", 20, 30, 40], ["Jib 40 m", 7, 5, 3], ["30 m jib", 8, 6], *ONCE],
    "a column each": [["K1"], ["Radius (m)", "Jib 40 m", "30 m jib (kg)", *SPEEDS], [20, 7, 8000, *FAST], [30, 5, 6000], [40, 3, "-"]],
    "jib above its columns": [["K1"], [_, "Jib (m)"], ["Radius (m)", 40, 30], [20, 7, 8], [30, 5, 6], [40, 3], *ONCE],
    "jibs in a line of their own": [["K1"], ["Jib (m)", 40, 30], ["Radius (m)", "Capacity (t)", "Capacity (t)"], [20, 7, 8], [30, 5, 6], [40, 3], *ONCE],
    "jibs across the corner": [["K1"], ["Radius (m) \\ Jib (m)", 40, 30], [20, 7, 8], [30, 5, 6], [40, 3], *ONCE],
    "a unit for each": [["K1"], ["Radius (m) \\ Jib (cm)", 4000, 3000], [20, 7, 8], [30, 5, 6], [40, 3], *ONCE],
    "a block each": [
        ["K1, jib 40 m"], ["Radius (m)", 20, 30, 40], ["Capacity (t)", 7, 5, 3], *ONCE,
        ["K1, jib 30 m"], ["Radius (m)", 20, 30], ["Capacity (t)", 8, 6], *ONCE,
    ],
}  # fmt: skip


@pytest.mark.parametrize("rows", BY_JIB.values(), ids=BY_JIB)
def test_a_curve_for_each_jib(rows):
    project = read(clean(Crane_types=TYPES, Load_charts=rows))
    site = project.site
    curves = [
        [(r.radius, r.capacity, r.trolley) for r in site.chart_of(t)] for t in site.crane_types
    ]
    assert curves == [[(20, 8, 59), (30, 6, 59)], [(20, 7, 59), (30, 5, 59), (40, 3, 59)]]
    assert (len(site.load_charts), project.warnings) == (5, ())


def test_a_remark_stays_with_its_jib():
    rows = [list(row) for row in BY_JIB["a list"]]
    notes = {"Load charts!H1": "Notes", "Load charts!H2": "long", "Load charts!H5": "short"}
    project = read(typed(notes, clean(Crane_types=TYPES, Load_charts=rows)))
    _, *saved = reopened(workbook_bytes(project))["Load charts"].values
    assert {(r[1], r[6], r[7]) for r in saved if r[7]} == {(20, 40, "long"), (20, 30, "short")}


def test_the_generic_cranes_read_back_without_a_warning():
    site = with_generic_cranes(SITE)
    project = read(workbook_bytes(Project(site)))
    assert (project.site, project.warnings) == (site, ())


def test_the_template_with_generic_cranes_has_no_warning_once_filled_in():
    template = reopened((Path(__file__).parents[2] / GENERIC_TEMPLATE).read_bytes())
    sheets = {name: list(template[name].values) for name in ("Crane types", "Load charts")}
    project = read(clean() | sheets)
    assert (len(project.site.crane_types), project.warnings) == (len(generic_types()), ())


def test_every_curve_is_saved():
    project = read(clean(Crane_types=TYPES[:2], Load_charts=BY_JIB["a row each"]))
    assert {row.jib for row in read(workbook_bytes(project)).site.load_charts} == {30, 40}


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"Crane types!D2": 35}, "D2: The jib of T1 is 35 m long, but K1 has charts for 30, 40 m"),
        (
            {"Load charts!D3": None},
            "D2: The jib of T1 is 30 m long, but the load chart of K1 stops at 20",
        ),
    ],
)
def test_each_jib_needs_its_own_curve(cells, words):
    rows = [list(row) for row in BY_JIB["a row each"]]
    (fault,) = faults(typed(cells, clean(Crane_types=[list(t) for t in TYPES], Load_charts=rows)))
    assert words in fault


def test_a_chart_in_whole_feet_serves_its_jib_as_far_as_it_goes():
    rows = [["Model", "Radius (ft)", "Capacity (t)", *SPEEDS], ["K1", 98, 6, *FAST]]
    sheets = clean(
        Crane_types=TYPES[:2],
        Load_charts=rows,
        Crane_locations=[["Name", "X", "Y"], ["L1", 20, 12]],
    )
    plans = [solve(read(typed({"Demand points!C2": y}, sheets)).site).plan for y in (41.8, 41.95)]
    assert [plan is not None for plan in plans] == [True, False]


@pytest.mark.parametrize(
    "rows",
    [
        [["Model", "Falls", 20, 30, *SPEEDS], ["K1", 2, 4, 3.1, *FAST], ["K1", 4, 5, 3, *FAST]],
        [["Model", "Falls", "Radius", "Capacity", *SPEEDS], *(["K1", n, r, 3, *FAST] for r in (20, 30) for n in ("II", "IV"))],
    ],
)  # fmt: skip
def test_a_curve_for_each_reeving_is_one_fault(rows):
    (fault,) = faults(clean(Crane_types=TYPES[:2], Load_charts=rows))
    assert fault.startswith('Load charts, B3: The chart has a curve for each "Falls"')


def test_hoist_speeds_by_load_are_named():
    rows = [
        ["K1"],
        ["Radius (m)", 20, 30],
        ["Capacity (t)", 5, 3],
        [SPEEDS[0], 70, 30],
        ["at load (t)", 2, 5],
        *ONCE[1:],
    ]
    (fault,) = faults(clean(Crane_types=TYPES[:2], Load_charts=rows))
    assert fault.startswith("Load charts, A5: The hoist speeds are given by load")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Model", "Max load", "30 m", *SPEEDS], ["K1", "2.4-12.5 m / 8 t", 3, *FAST]], 'B1: The column "Max load"'),
        ([["Model", "Radius", "Capacity", "Mode", *SPEEDS, "Jib"], ["K1", 30, 3, "boost", *FAST]], 'D1: The column "Mode"'),
        ([["K1"], ["Radius", 20, 30], ["Capacity", 5, 3], ["Falls", 4, 2], *ONCE], 'A4: The row "Falls"'),
    ],
)  # fmt: skip
def test_nothing_on_a_chart_is_dropped_without_a_word(rows, words):
    (warning,) = warnings(clean(Crane_types=TYPES[:2], Load_charts=rows))
    assert f"{words} is not used" in warning


def with_columns(columns):
    header, first, second = clean()["Crane types"]
    return clean(Crane_types=[[*header, *columns], [*first, *columns.values()], second])


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"Height up to": 15}, "H2: T1 has a Height of 20 m, but goes up to only 15 m"),
        ({"Height up to": 40}, "H2: T1 has a range of heights, but no Height step"),
        ({"Height up to": 80, "Height step": 1}, "I2: T1 has 61 heights; the limit is 50"),
        ({"Jib kind": "luffing", "Out-of-service radius": 31}, "I2: T1 is parked at 31 m"),
    ],
)
def test_columns_that_cannot_hold_together(columns, words):
    (fault,) = faults(with_columns(columns))
    assert words in fault


def test_a_name_that_a_range_also_makes():
    book = typed({"Crane types!A3": "t1 h26"}, with_columns({"Height up to": 32, "Height step": 6}))
    (fault,) = faults(book)
    assert "A3: t1 h26 is also the name of one height of the range in A2" in fault


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"Jib kind": "luffing"}, "H2: T1 has no Out-of-service radius"),
        ({"Out-of-service radius": 12}, "H2: The Out-of-service radius of T1 is not used"),
        ({"Daily cost per step": 12}, "H2: Daily cost per step is not used"),
    ],
)
def test_columns_that_have_no_effect(columns, words):
    (warning,) = warnings(with_columns(columns))
    assert words in warning
