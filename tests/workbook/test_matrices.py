"""Storage, Demand and load charts laid out as on a datasheet."""

# A matrix is easiest to see with its rows side by side.
# ruff: noqa: E501

import pytest

from tests.workbook.books import SITE, SPEEDS, clean, faults, opened, read

_ = None
FAST = [66, 59, 4.4]
STORAGE = {
    "points down": [["Supply point", "Steel", "Brick"], ["S1", 36, 63], ["S2", _, 40]],
    "materials down": [["Material", "S1", "S2"], ["Steel", 36, "-"], ["Brick", 63, 40]],
    "blank corner": [[_, "Steel", "Brick"], ["S1", 36, 63], ["S2", _, 40]],
    "both in the corner": [["Supply point \\ Material", "steel", "brick"], ["S1", 36, 63], ["S2", _, 40]],
    "unit in the corner": [["Capacity (kg/day)", "Steel", "Brick"], ["S1", 36e3, 63e3], ["S2", _, 4e4]],
    "unit in the title": [["Storage on site (kg/day)"], [], [_, "Steel", "Brick"], ["S1", 36e3, 63e3], ["S2", _, 4e4]],
    "unit in words": [["All figures in kg"], [_, "Steel", "Brick"], ["S1", 36e3, 63e3], ["S2", _, 4e4]],
    "unit by column": [["Supply point", "Steel (kg/day)", "Brick (t/day)"], ["S1", 36e3, 63], ["S2", _, 40]],
    "unit in a row": [["Supply point", "Steel", "Brick"], [_, "kg/day", "t/day"], ["S1", 36e3, 63], ["S2", _, 40]],
    "totals and notes": [
        ["Yard", "Steel", "Brick", "Total", "Notes"],
        ["S1", 36, 63, 99, "by the gate"],
        ["S2", _, "40 t", 40],
        ["Total", 36, 103, 139],
    ],
    "group header": [[_, "Material"], ["Supply point", "Steel", "Brick"], ["S1", 36, 63], ["S2", _, 40]],
}  # fmt: skip
DEMAND = {
    "both in each header": [
        ["Demand point", "Steel Total (t)", "Steel Max per day (t)", "Brick total (kg)", "Max per day Brick"],
        ["D1", 1579, 13.9, 2559e3, 25],
        ["D2", _, _, 737e3, 7.4],
    ],
    "materials above": [
        [_, "Steel", _, "Brick"],
        ["Demand point", "Total (t)", "Max per day (t)", "Total (t)", "Max per day (t)"],
        ["D1", 1579, 13.9, 2559, 25],
        ["D2", "-", "-", 737, 7.4],
        ["Total", 1579, 13.9, 3296, 32.4],
    ],
    "figures above": [
        ["Demand point", "Total (t)", _, "Max per day (kg)"],
        [_, "Steel", "Brick", "Steel", "Brick"],
        ["D1", 1579, 2559, 13900, 25000],
        ["D2", _, 737, _, 7400],
    ],
    "two blocks": [
        ["Total (kg)"], ["Demand point", "Steel", "Brick", "Total"], ["D1", 1579e3, 2559e3, 4138e3], ["D2", _, 737e3, 737e3],
        [],
        ["Max per day (t)"], ["Demand point", "Steel", "Brick"], ["D1", 13.9, 25], ["D2", _, 7.4],
    ],
    "blocks side by side": [
        ["Total (t)", "Steel", "Brick", _, "Max per day (t)", "Steel", "Brick"],
        ["D1", 1579, 2559, _, "D1", 13.9, 25],
        ["D2", _, 737, _, "D2", _, 7.4],
    ],
    "blocks by their corner": [
        ["Total (t)", "D1", "D2"], ["Steel", 1579], ["Brick", 2559, 737],
        ["Max per day (t)", "D1", "D2"], ["Steel", 13.9], ["Brick", 25, 7.4],
    ],
    "two rows a point": [
        ["Demand point", "Figure", "Steel", "Brick"],
        ["D1", "Total (t)", 1579, 2559], [_, "Max per day (t)", 13.9, 25],
        ["D2", "Total (t)", _, 737], [_, "Max per day (t)", _, 7.4],
    ],
    "both in each cell": [["Demand point", "Steel", "Brick"], ["D1", "1579 / 13.9", "2559 / 25"], ["D2", _, "737/7.4"]],
}  # fmt: skip
LOAD_CHARTS = {
    "radii across": [["Model", 20, 30, 40, *SPEEDS], ["M1", 8, 6.5, "-", *FAST], ["M2", 10, 7.5, 5, *FAST]],
    "radii with units": [
        ["Load chart (kg)"],
        [_, *SPEEDS, "20 m", "30 m", "40 m"], ["M1", *FAST, 8000, 6500], ["M2", *FAST, 10000, 7500, 5000],
    ],
    "radius named above": [
        [_, "Capacity (t) at radius (cm)"],
        ["Model", 2000, 3000, 4000, *SPEEDS], ["M1", 8, 6.5, _, *FAST], ["M2", 10, 7.5, 5, *FAST],
    ],
    "radius in the corner": [
        ["Model / Radius (cm)", 2000, 3000, 4000, *SPEEDS], ["M1", 8, 6.5, _, *FAST], ["M2", 10, 7.5, 5, *FAST],
    ],
    "capacity in each header": [
        ["Model", "Capacity at 20 m (t)", "30 m (kg)", "Capacity @ 40m", *SPEEDS],
        ["M1", 8, 6500, _, *FAST], ["M2", 10, 7500, 5, *FAST],
    ],
    "radii down": [["Radius (m)", "M1", "M2", *SPEEDS], [20, 8, 10, *FAST], [30, 6.5, 7.5, *FAST], [40, _, 5, *FAST]],
    "speeds below": [
        ["Radius (m)", "M1 (kg)", "M2 (t)"], [20, 8000, 10], [30, 6500, 7.5], [40, _, 5],
        [SPEEDS[0], 66, 66], [SPEEDS[1], 59, 59], [SPEEDS[2], 4.4, 4.4],
    ],
    "speeds by radius": [
        ["Radius (m)", 20, 30, 40], ["M1", 8, 6.5], ["M2", 10, 7.5, 5],
        [SPEEDS[0], 66, 66, 66], [SPEEDS[1], 59, 59, 59], [SPEEDS[2], 4.4, 4.4, 4.4],
    ],
    "a block a model": [
        ["M1"], ["Radius (m)", 20, 30], ["Capacity (t)", 8, 6.5], *([s, v, v] for s, v in zip(SPEEDS, FAST, strict=True)),
        [],
        ["Model", "M2"], ["Radius (m)", 20, 30, 40], ["Capacity (kg)", 1e4, 7500, 5000],
        *([s, v] for s, v in zip(SPEEDS, FAST, strict=True)),
    ],
    "four rows a model": [
        ["Model", "Radius (m)", 20, 30, 40],
        ["M1", "Capacity (t)", 8, 6.5], *([_, s, v, v] for s, v in zip(SPEEDS, FAST, strict=True)),
        ["M2", "Capacity (t)", 10, 7.5, 5], *([_, s, v, v, v] for s, v in zip(SPEEDS, FAST, strict=True)),
    ],
    "models side by side": [
        [_, "M1", _, _, _, "M2"],
        ["Radius (m)", "Capacity (t)", *SPEEDS, "Capacity (t)", *SPEEDS],
        [20, 8, *FAST, 10, *FAST], [30, 6.5, *FAST, 7.5, *FAST], [40, _, _, _, _, 5, *FAST],
    ],
    "speeds in a table below": [
        ["Model", 20, 30, 40], ["M1", 8, 6.5], ["M2", 10, 7.5, 5],
        [], ["Model", *SPEEDS], ["M1", *FAST], ["M2", *FAST],
    ],
}  # fmt: skip


@pytest.mark.parametrize(
    ("table", "sheet", "rows"),
    [
        pytest.param(table, sheet, rows, id=f"{sheet}: {name}")
        for table, sheet, layouts in (
            ("storage", "Storage", STORAGE),
            ("demand", "Demand", DEMAND),
            ("load_charts", "Load charts", LOAD_CHARTS),
        )
        for name, rows in layouts.items()
    ],
)
def test_a_matrix_gives_the_same_rows_as_a_list(table, sheet, rows):
    project = read(clean(**{sheet: rows}))
    assert (getattr(project.site, table), project.warnings) == (getattr(SITE, table), ())


def test_the_block_of_a_model_that_no_type_uses_stays_apart():
    spare = [
        ["Spare"],
        ["Radius (m)", 25, 45],
        ["Capacity (t)", 4, 3],
        *([s, 9, 9] for s in SPEEDS),
    ]
    charts = read(clean(Load_charts=LOAD_CHARTS["a block a model"] + spare)).site.load_charts
    assert [row.model for row in charts] == ["M1", "M1", "M2", "M2", "M2", "Spare", "Spare"]


def test_merged_headers():
    workbook = opened(clean(Demand=DEMAND["materials above"]))
    for cells in ("B1:C1", "D1:E1"):
        workbook["Demand"].merge_cells(cells)
    assert read(workbook).site == SITE


@pytest.mark.parametrize("every", [None, "All"])
def test_a_row_for_every_point(every):
    rows = [["Supply point", "Steel", "Brick"], [every, 10, 20], ["S2", 0, None]]
    site = read(clean(Storage=rows)).site
    held = [site.storage_capacity(s, m) for s in ("S1", "S2") for m in ("Steel", "Brick")]
    assert held == [10, 20, 0, 20]


def test_points_and_materials_that_are_numbered():
    sheets = clean(Storage=[["Supply point", 1, 2], [1, 36, 63], [2, None, 40]])
    for sheet, column in (("Supply points", 0), ("Materials", 0), ("Demand", 1)):
        for row in sheets[sheet][1:]:
            row[column] = 1 if row[column] in ("S1", "Steel") else 2
    found = [(row.supply, row.material, row.capacity) for row in read(sheets).site.storage]
    assert found == [("1", "1", 36), ("1", "2", 63), ("2", "2", 40)]


def test_faults_in_a_matrix_name_their_own_cells():
    rows = [["Supply point", "Steel", "Brik"], ["S1", "lots", 63], ["S22", -1]]
    assert faults(clean(Storage=rows)) == [
        "Storage, C1: There is no material Brik. Did you mean Brick?",
        'Storage, B2: "lots" is not a number. Type one number, such as 12.5.',
        "Storage, A3: There is no supply point S22. Did you mean S2?",
        "Storage, B3: Capacity is -1. It must be at least 0.",
    ]


def test_a_misspelt_material_beside_a_figures_name_is_not_passed_over():
    header, *rows = DEMAND["both in each header"]
    header = [*header[:3], "Brik total (t)", "Brik max per day (t)"]
    assert "D1: There is no material Brik total (t)" in faults(clean(Demand=[header, *rows]))[0]


def test_a_row_without_one_usable_figure_is_not_passed_over():
    rows = [["Supply point", "Steel", "Brick"], ["S1", 36, 63], ["S2", None, "tbc"]]
    assert faults(clean(Storage=rows))[0].startswith("Storage, C3")


@pytest.mark.parametrize(
    ("sheet", "rows", "lacking"),
    [
        ("Load charts", [["Model", 20, 30, 40], ["M1", 8, 6.5], ["M2", 10, 7.5, 5]], SPEEDS[2]),
        ("Demand", [["Demand point", "Steel", "Brick"], ["D1", 1579, 2559]], "Max per day (t)"),
    ],
)
def test_a_matrix_that_lacks_a_figure_says_which(sheet, rows, lacking):
    (fault,) = faults(clean(**{sheet: rows}))
    assert fault.startswith(f"{sheet}, ")
    assert lacking in fault
