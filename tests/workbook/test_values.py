"""Numbers, units, names and outlines, as people write them."""

import math

import pytest

from tests.workbook.books import (
    COSTS,
    SITE,
    assert_reads_as_clean,
    clean,
    faults,
    opened,
    read,
    typed,
)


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


@pytest.mark.parametrize(
    ("text", "inches"), [("59'-6\"", 714), ("59 ft 6 1/2 in", 714.5), ("-0′ 6″", -6)]
)
def test_feet_and_inches(text, inches):
    site = read(typed({"Demand points!D2": text})).site
    assert site.demand_points[0].z == pytest.approx(inches * 0.0254)


@pytest.mark.parametrize("text", ["8¹", "²8", "8①"])
def test_a_footnote_mark_is_no_digit(text):
    (fault,) = faults(typed({"Load charts!C2": text}))
    assert f'C2: "{text}" is not a number' in fault


def test_a_datasheets_headers_and_a_footnote_with_a_number_in_it():
    headers = {"Load charts!B1": "Working radius (m)", "Load charts!C1": "SWL (t)"}
    assert_reads_as_clean(typed(headers | {"Demand!A6": "Note 1 see drawing"}))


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


def test_a_unit_beside_a_setting_and_a_percentage_under_a_percent_header():
    cells = {"Settings!A8": "Height gap", "Settings!B8": 200, "Settings!C8": "cm"}
    workbook = opened(typed(cells | {"Settings!A6": "α (%)"}))
    workbook["Settings"]["B6"].number_format = "0%"
    assert_reads_as_clean(workbook)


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
