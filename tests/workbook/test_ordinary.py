"""An ordinary workbook gives the same site as a clean one."""

import math

import pytest

from tests.workbook.books import (
    COSTS,
    SITE,
    SPEEDS,
    assert_reads_as_clean,
    clean,
    opened,
    read,
    typed,
    warnings,
)


def _totals(rows, label, formula=False):
    sums = [
        ("=SUM(A1:A9)" if formula else sum(column)) if not isinstance(column[0], str) else None
        for column in zip(*rows[1:], strict=True)
    ]
    return [*rows, [label, *sums[1:]]]


def _units_row(rows):
    labels, _, units = zip(*(header.partition(" (") for header in rows[0]), strict=True)
    return [labels, [unit.rstrip(")") for unit in units], *rows[1:]]


def _headers(change):
    return lambda rows: [[change(header) for header in rows[0]], *rows[1:]]


def _cells(kind, change):
    return lambda rows: [[change(v) if isinstance(v, kind) else v for v in row] for row in rows]


ON_EVERY_SHEET = {
    "clean": lambda rows: rows,
    "titles": lambda rows: [["Block C tender"], ["Name", "A. Person"], [], *rows],
    "empty rows": lambda rows: [part for row in rows for part in ([], row, [" "])],
    "empty columns": lambda rows: [[part for v in row for part in (None, v)] for row in rows],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "extra column": lambda rows: [[*rows[0], "Checked"], *([*row, "by phone"] for row in rows[1:])],
    "footnote": lambda rows: [*rows, [], ["* Rates exclude VAT"]],
    "header repeated": lambda rows: [*rows[:2], rows[0], *rows[2:]],
    "group header": lambda rows: [[None, "From the tender"], *rows],
    "units in a row of their own": _units_row,
    "on its side": lambda rows: list(zip(*rows, strict=True)),
    "upper case": _headers(str.upper),
    "snake case": _headers(lambda h: h.lower().replace("(", "").strip(")").replace(" ", "_")),
    "square brackets": _headers(lambda h: h.replace("(", "[").replace(")", "]") + " *"),
    "unit in words": _headers(lambda h: h.replace("(", "in ").rstrip(")")),
    "no units": _headers(lambda h: h.partition(" (")[0]),
    "line breaks": _headers(lambda h: h.replace(" ", "\n")),
    "padded text": _cells(str, lambda text: f"\xa0 {text}\u200b "),
    "numbers as text": _cells(int | float, str),
    "decimal commas": _cells(int | float, lambda n: f"{n:,}".translate({44: ".", 46: ","})),
    "thousands separators": _cells(int | float, "{:,}".format),
    "spaces in thousands": _cells(int | float, lambda n: f"{n:,}".replace(",", "\u202f")),
    "totals": lambda rows: _totals(rows, "Total"),
    "totals as formulas": lambda rows: _totals(rows, "Grand total:", formula=True),
}


@pytest.mark.parametrize("change", ON_EVERY_SHEET.values(), ids=ON_EVERY_SHEET)
def test_a_habit_on_every_sheet(change):
    assert_reads_as_clean({name: change(rows) for name, rows in clean().items()})


@pytest.mark.parametrize(
    "rename", [str.upper, lambda name: f" {name.replace(' ', '_')} ", "1. {}".format]
)
def test_sheets_in_any_order_case_and_spacing(rename):
    sheets = {rename(name): rows for name, rows in reversed(clean().items())}
    assert_reads_as_clean({"Notes": [["Rates to be confirmed"]], **sheets, "Sheet1": []})


def test_names_in_any_case_and_spacing():
    cells = {"Demand!A2": "d 1", "Storage!B2": "STEEL", "Load charts!A2": "m1", "Storage!A4": "s2"}
    assert_reads_as_clean(typed(cells))


def test_sums_without_a_label_are_a_totals_row():
    sheets = clean()
    assert_reads_as_clean(
        {name: _totals(rows, None) for name, rows in sheets.items()}
        | {"Settings": sheets["Settings"]}
    )


def test_a_subtotal_is_left_out_with_a_warning():
    sheets = clean()
    sheets["Demand"].insert(3, ["D1 total", None, 4138, 38.9])
    assert read(sheets).site == SITE
    assert "subtotal" in warnings(sheets)[0]


def test_a_point_may_be_called_total():
    sheets = clean()
    sheets["Supply points"].append(["Total", 5, 6, 0])
    sheets["Storage"].append(["Total", "Steel", 7])
    assert read(sheets).site.storage_capacity("Total", "Steel") == 7
    assert "read as data" in warnings(sheets)[0]


def test_units_and_currency_signs_in_cells():
    cells = {
        "Crane types!C2": "20 m",
        "Crane types!D2": "3000cm",
        "Crane types!E2": "$18,000",
        "Crane types!E3": "21 000.- USD",
        "Crane types!F2": "$250 a day",
        "Crane types!G3": "150 USD/h",
        "Load charts!C2": "8000 kg",
        "Load charts!D2": "1.1 m/s",
        "Materials!B2": "720 s",
        "Demand!D3": "25 t/day",
        "Settings!B2": "8 hours",
        "Settings!B3": "300 days",
        "Settings!B6": "25%",
    }
    assert_reads_as_clean(typed(cells))


@pytest.mark.parametrize(
    ("column", "header", "factor"),
    [
        ("B", "Radius (yd)", 0.9144),
        ("C", "Capacity (kg)", 0.001),
        ("C", "Capacity (lbs)", 0.00045359237),
        ("D", "Hoist (m/s)", 60),
        ("D", "Hoist speed (ft/min)", 0.3048),
        ("E", "Trolley (metres per minute)", 1),
        ("F", "Slew (rpm)", 2 * math.pi),
        ("F", "Slewing speed (min⁻¹)", 2 * math.pi),
        ("F", "Slew (°/s)", math.pi / 3),
    ],
)
def test_the_unit_in_a_header_is_converted(column, header, factor):
    workbook = opened(typed({f"Load charts!{column}1": header}))
    for cell in workbook["Load charts"][column][1:]:
        cell.value /= factor
    assert read(workbook).site.fingerprint == SITE.fingerprint


def test_feet_seconds_and_hours():
    cells = {
        "Settings!A2": "Working minutes per day (h)",
        "Settings!A8": "Height gap (ft)",
        "Settings!B2": 8,
        "Materials!B1": "Loading (s)",
        "Demand points!D1": "Z (ft)",
    }
    site = read(typed(cells)).site
    assert (site.settings.working_minutes, site.settings.height_gap) == (480, 0.6096)
    assert (site.materials[0].loading, site.demand_points[0].z) == (0.2, 5.4864)


def test_a_unit_column_and_a_unit_in_the_number_format():
    demand = [
        ["Demand point", "Material", "Total", "Max per day", "Unit"],
        ["D1", "Steel", 1579000, 13900, "kg"],
        ["D1", "Brick", 2559, 25, "t"],
        ["D2", "Brick", 737, 7.4, None],
    ]
    workbook = opened(
        typed({"Load charts!C1": "Capacity", "Load charts!C2": 8000}, clean(Demand=demand))
    )
    workbook["Load charts"]["C2"].number_format = '#,##0 "kg"'
    assert_reads_as_clean(workbook)


def test_a_header_on_two_rows_with_the_unit_above():
    rows = [["Name", "Position (cm)"], [None, "X", "Y"], ["L1", 2000, 1200], ["L2", 3800, 4000]]
    assert_reads_as_clean(clean(Crane_locations=rows))
    workbook = opened(clean(Crane_locations=[rows[0], ["", "X", "Y"], *rows[2:]]))
    for cells in ("A1:A2", "B1:C1"):
        workbook["Crane locations"].merge_cells(cells)
    assert_reads_as_clean(workbook)


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        *((w, True) for w in ("Yes", "x", True, "TRUE", 1, "✓")),
        *((w, False) for w in ("NO", False, 0, "off")),
    ],
)
def test_yes_and_no(word, meant):
    rows = [*clean()["Settings"], ["Free slewing", word], ["Safety rules", word]]
    settings = read(clean(Settings=rows)).site.settings
    assert (settings.free_slewing, settings.safety_rules) == (meant, meant)


@pytest.mark.parametrize("blank", [None, "-", "n/a", "no limit"])
def test_an_optional_setting_may_be_left_open(blank):
    assert_reads_as_clean(clean(Settings=[*clean()["Settings"], ["Max cranes", blank], ["Pace"]]))


def test_settings_without_a_header_or_with_units_beside_them():
    rows = clean()["Settings"]
    assert_reads_as_clean(clean(Settings=rows[1:]))
    rows[0], rows[1] = ["Parameter", "Value", "Unit"], ["Working minutes per day", 8, "h"]
    assert_reads_as_clean(clean(Settings=rows))


def test_settings_in_two_lists_side_by_side():
    cells = {"Settings!D1": "Setting", "Settings!E1": "Value", "Settings!D2": "Safety rules"}
    assert not read(typed(cells | {"Settings!E2": "no"})).site.settings.safety_rules


def test_a_unit_beside_a_setting_and_a_percentage_under_a_percent_header():
    cells = {"Settings!A8": "Height gap", "Settings!B8": 200, "Settings!C8": "cm"}
    workbook = opened(typed(cells | {"Settings!A6": "α (%)"}))
    workbook["Settings"]["B6"].number_format = "0%"
    assert_reads_as_clean(workbook)


def test_units_above_the_header_or_beside_each_figure():
    locations = [[None, "cm", "m"], ["Name", "X", "Y"], ["L1", 2000, 12], ["L2", 3800, 40]]
    materials = [["Name", "Loading", "Unit", "Unloading", "Unit"]]
    materials += [["Steel", 12, "min", 360, "s"], ["Brick", 540, "s", 3, "min"]]
    assert_reads_as_clean(clean(Crane_locations=locations, Materials=materials))


def test_other_words_for_a_header():
    cells = {
        "Crane types!G1": "Operating cost per hour",
        "Crane types!G2": 115.2,
        "Crane types!G3": 150,
        "Demand!D1": "Max/day (t)",
        "Demand points!D1": "Level (m AOD)",
        "Crane locations!A1": "Location",
        "Crane locations!B1": "Easting",
    }
    assert_reads_as_clean(typed(cells))


def test_optional_sheets_with_nothing_in_them():
    assert_reads_as_clean(clean(Route_rules=[["None so far"]], Scenarios=[["-"]], Crane_terms=[]))


def test_speeds_written_once_for_a_model():
    blanks = [f"Load charts!{column}{row}" for column in "DEF" for row in (3, 5, 6)]
    assert_reads_as_clean(typed(dict.fromkeys(blanks)))


def test_merged_cells():
    workbook = opened(typed({"Load charts!A8": "Source: datasheets"}))
    for cells in ("A2:A3", "A4:A6", "D2:D6", "A8:F8"):
        workbook["Load charts"].merge_cells(cells)
    workbook["Storage"].merge_cells("A2:A3")
    assert_reads_as_clean(workbook)


def test_a_name_written_once_for_the_rows_below():
    blanks = ["Load charts!A3", "Load charts!A5", "Load charts!A6", "Demand!A3"]
    assert_reads_as_clean(typed(dict.fromkeys(blanks)))


@pytest.mark.parametrize("heading", ["{}", "Model: {}", "Load chart for {}"])
def test_a_model_as_a_heading_above_its_rows(heading):
    header, *rows = clean()["Load charts"]
    first, second = [heading.format("M1")], [heading.format("M2")]
    blanked = [[None, *row[1:]] for row in rows]
    assert_reads_as_clean(clean(Load_charts=[header, first, *blanked[:2], second, *blanked[2:]]))
    header, *rows = (row[1:] for row in [header, *rows])
    assert_reads_as_clean(clean(Load_charts=[first, header, *rows[:2], second, header, *rows[2:]]))


def test_a_blank_supply_point_is_every_point_and_never_the_one_above():
    site = read(typed({"Storage!A3": None})).site
    assert (site.storage[1].supply, site.storage_capacity("S2", "Brick")) == (None, 40)


def test_names_stay_as_typed():
    names = ["NA", "007", 1, "TC-1", "TC 1", "None", "起重机", "رافعة", "<b>$x$</b>", "a, b", 2.5]
    rows = [["Name", "X (m)", "Y (m)"], *([name, n, n] for n, name in enumerate([*names, 8]))]
    workbook = opened(clean(Crane_locations=rows))
    workbook["Crane locations"].cell(len(rows), 1).number_format = "000"
    assert list(read(workbook).site.location_named) == [*map(str, names), "008"]


def test_a_name_that_the_spreadsheet_made_a_number_still_refers():
    cells = {"Supply points!A2": "007", "Storage!A2": 7, "Storage!A3": "007"}
    assert read(typed(cells)).site.storage_capacity("007", "Steel") == 36


def test_survey_coordinates_keep_every_digit():
    sheets = clean()
    for name in ("Crane locations", "Supply points", "Demand points"):
        for row in sheets[name][1:]:
            row[1:3] = row[1] + 4_468_000.125, f"5.333.0{row[2]},375"
    project = read(sheets)
    location = project.site.locations[0]
    assert (location.x, location.y, project.warnings) == (4_468_020.125, 5_333_012.375, ())


@pytest.mark.parametrize("listed", ["T1, T2", "t1;T2", "T1\nT2", "T1 T2", "T1/T2", "T1 and T2"])
def test_allowed_types(listed):
    workbook = opened(typed({"Crane locations!D1": "Allowed types", "Crane locations!D2": listed}))
    assert [row.allowed_types for row in read(workbook).site.locations] == [("T1", "T2"), ()]


def test_rules_and_terms_with_all_for_a_blank():
    rules = [
        ["Supply point", "Demand point", "Location", "Extra hoist (ft)", "Forbidden"],
        ["S1", "all", "*", 10, None],
        ["S1", None, None, None, "x"],
    ]
    site = read(clean(Route_rules=rules, Crane_terms=[["Type", COSTS[0]], ["T1", 5]])).site
    assert [(r.demand, r.location, r.extra_hoist, r.forbidden) for r in site.route_rules] == [
        (None, None, 3.048, False),
        (None, None, None, True),
    ]
    assert site.terms(site.crane_types[0], site.locations[0]).fixed_cost == 5


def test_a_second_column_in_another_unit_is_only_a_remark():
    rows = [["Model", "Radius (m)", "Capacity (t)", "Slew (rpm)", *SPEEDS]]
    rows += [[*row[:3], 0.7, *row[3:]] for row in clean()["Load charts"][1:]]
    assert_reads_as_clean(clean(Load_charts=rows))


@pytest.mark.parametrize(
    "outline",
    [
        "0 0; 40.5 0; 40.5 -20",
        "0,0; 40.5,0; 40.5,-20;",
        "0 0; 40,5 0; 40,5 -20",
        "(0, 0), (40.5, 0), (40.5, -20)",
        "[[0,0],[40.5,0],[40.5,-20]]",
        "(0;0) (40,5;0) (40,5;-20)",
        "0,0 40.5,0 40.5,-20",
        "0, 0\n40.5, 0\n40.5, −20",
        "POLYGON ((0 0, 40.5 0, 40.5 -20))",
    ],
)
def test_an_outline_in_any_usual_spelling(outline):
    rows = [["Name", "Kind", "Height (m)", "Outline"], ["Hall", "Building", 12, outline]]
    (hall,) = read(clean(Site_features=rows)).site.features
    assert (hall.kind, hall.height, hall.outline) == (
        "building",
        12,
        ((0, 0), (40.5, 0), (40.5, -20)),
    )


@pytest.mark.parametrize("again", [[None, None], ["Rail", "No oversail"]])
def test_an_outline_with_a_corner_on_each_row(again):
    rows = [
        ["Name", "Kind", "X (ft)", "Y (ft)"],
        ["Rail", "No oversail", 0, 0],
        [*again, 100, "10,5"],
    ]
    (rail,) = read(clean(Site_features=rows)).site.features
    assert (rail.kind, rail.outline) == ("no-oversail zone", ((0, 0), (30.48, 3.2004)))
