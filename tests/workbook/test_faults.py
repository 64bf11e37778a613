"""What is wrong or ambiguous is named, with its cell; what is only odd gets a warning."""

from datetime import date, time

import pytest

from tcl_core.workbook.checking.limits import MAX_LISTED
from tests.workbook.books import SITE, clean, faults, opened, read, typed, warnings

FEATURES = ["Name", "Kind", "Height (m)", "Outline (m)"]


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        ("Crane types!F3", "#REF!", "holds #REF!"),
        ("Supply points!D3", "#DIV/0!", "holds #DIV/0!"),
        ("Supply points!A2", "#N/A", "holds #N/A"),
        ("Supply points!D3", "=40*2", "a formula with no saved value"),
        ("Demand!C2", "1,250", "could mean 1250 or 1.25"),
        ("Demand!C2", "1.250", "could mean 1250 or 1.25"),
        ("Demand!C2", "1,25,0", "not a number"),
        ("Demand!C2", "10-12", "not a number"),
        ("Demand!C2", "about 12", "not a number"),
        ("Demand!C2", "12 34", "not a number"),
        ("Demand!C2", "nan", "not a number"),
        ("Demand!C2", "1e999", "no larger than"),
        ("Demand!C2", "12 m3", "is not a unit for Total"),
        ("Demand!C2", True, "not a number"),
        ("Demand!C2", -5, "It must be at least 0"),
        ("Demand!C2", "(5)", "It must be at least 0"),
        ("Materials!A2", None, "Name is blank"),
        ("Load charts!D3", None, "Hoist is blank"),
        ("Demand!C2", None, "Total is blank"),
        ("Demand!D2", 0, "1579 t are needed, but Max per day is 0"),
        ("Demand!D2", date(2026, 9, 13), "a date, 2026-09-13, where a number belongs"),
        ("Demand!C2", time(0, 12), "a time"),
        ("Crane locations!A2", date(2026, 2, 1), "Format the cell as Text"),
        ("Demand!A4", "D22", "no demand point D22. Did you mean D2?"),
        ("Crane types!B2", "Other", "no load chart Other"),
        ("Crane locations!A3", "l1 ", "listed twice: see A2"),
        ("Demand!B3", "Steel", "D1, Steel is listed twice: see B2"),
        ("Load charts!B5", 20, "M2, 20 m is listed twice: see B4"),
        ("Crane types!D2", 35, "the load chart of M1 stops at 30 m"),
        ("Crane types!D2", 0, "more than 0"),
        ("Demand!C2", "18q", "not a number"),
        ("Crane types!F2", "1750 $/t", "is not a unit for Daily cost"),
        ("Crane types!E1", "Fixed cost (€/m)", "is not a unit for Fixed cost"),
        ("Crane types!D1", "Jib (kg)", "Give it in m or ft"),
        ("Crane types!C1", "Hieght (m)", 'If "Hieght (m)" is meant, rename it Height (m)'),
        ("Supply points!D1", "X (m)", "X heads two columns"),
        ("Settings!B6", 25, "Alpha is 25. It must be at most 1"),
        ("Settings!A8", "Hight gap", "Height gap (m) is missing"),
    ],
)
def test_one_slip_gives_one_fault_at_its_cell(place, value, words):
    (fault,) = faults(typed({place: value}))
    assert fault.startswith(place.replace("!", ", ") + ": ")
    assert words in fault


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Max cranes", 2.5]], "B9: Max cranes is 2.5. It must be a whole number"),
        ([["Min cranes", 3], ["Max cranes", 2]], "B9: Min cranes is 3, which is more than"),
        ([["Safety rules", "maybe"]], 'B9: Safety rules is "maybe". It must be yes or no'),
        ([["Safety rules", "-"]], "It must be yes or no"),
        ([["Alpha", 0.5]], "B9: Alpha is given twice: see B6"),
        ([["Format version", 99], ["Alpha", "new"]], "newer release of the planner"),
    ],
)
def test_settings_that_cannot_hold(rows, words):
    (fault,) = faults(clean(Settings=clean()["Settings"] + rows))
    assert words in fault


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (
            ["Hall", "building", 9, "0 0; 10 10; 10 0; 0 10"],
            "D2: The outline crosses itself at 5 5",
        ),
        (["Fence", "site boundary", None, "0 0; 10 10"], "D2: A site boundary encloses an area"),
        (["Hall", "building", 9, "0 0; 10; 0 10"], 'D2: The corner "10" is not one X and one Y'),
        (["Hall", "building", 9, "0,5 1,5"], "could be one corner or two"),
        (["Hall", "biulding", 9, "0 0"], 'B2: Kind is "biulding". Did you mean building?'),
    ],
)
def test_features_that_cannot_hold(row, words):
    (fault,) = faults(clean(Site_features=[FEATURES, row]))
    assert words in fault


def test_every_fault_is_listed_at_once():
    cells = {"Settings!B2": "long", "Crane types!D3": 45, "Storage!B2": "Stel", "Demand!C4": -1}
    sheets = clean(Scenarios=[["Scenario", "Change", "Value"], ["Fast", "Pace", 0]], Materials=None)
    places = [fault.partition(":")[0] for fault in faults(typed(cells, sheets))]
    assert places == ["Settings, B2", "Crane types, D3", "Materials", "Demand, C4", "Scenarios, C2"]


def test_a_flood_of_faults_is_counted():
    rows = clean()["Demand"] + [[f"P{n}", "Steel", 1, 1] for n in range(MAX_LISTED + 50)]
    assert faults(clean(Demand=rows))[MAX_LISTED:] == [
        "There are 50 more faults. Mend those above first."
    ]


def test_sheets_that_are_missing_empty_or_there_twice():
    sheets = clean(
        Load_charts=clean()["Load charts"][:1], Materials=None, Materails=clean()["Materials"]
    )
    found = faults(sheets | {"Demand ": sheets["Demand"], "Supply points": [["S1", 1, 2]]})
    assert [fault.split(". ")[0] for fault in found] == [
        "Load charts: The table has no rows",
        "Supply points, A1: The sheet has no header row",
        "Materials: There is no sheet Materials",
        'Demand : This sheet and "Demand" have the same name',
    ]
    assert 'If "Materails" is meant' in found[2]
    assert "none of the planner's sheets" in faults({"Budget": [[1]]})[0]


def test_load_charts_that_name_no_model():
    rows = [row[1:] for row in clean()["Load charts"]]
    assert faults(clean(Load_charts=rows)) == [
        "Load charts, A1: There is no column Model. Add it to this row."
    ]


def test_half_a_row_is_a_fault_not_a_heading():
    assert faults(typed({"Crane locations!A4": "L3"})) == [
        "Crane locations, B4: X is blank. Fill it in.",
        "Crane locations, C4: Y is blank. Fill it in.",
    ]


@pytest.mark.parametrize(("clue", "total"), [("13,9", 1.25), ("13.9", 1250)])
def test_other_text_in_the_workbook_settles_1_250(clue, total):
    assert read(typed({"Demand!C2": "1,250", "Demand!D2": clue})).site.demand[0].total == total


def test_clues_that_disagree_settle_nothing():
    cells = {"Demand!C2": "1,250", "Demand!D2": "13,9", "Crane types!G2": "1.92"}
    assert "ambiguous" in faults(typed(cells))[0]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (
            {"Supply points!D1": "Setup csot"},
            'D1: The column "Setup csot" is not used. Did you mean Setup cost?',
        ),
        (
            {"Supply points!D1": "Preparation"},
            'Supply points, D1: The column "Preparation" is not used',
        ),
        ({"Supply points!D1": None}, "Supply points, D2: A column with no header is not used"),
        (
            {"Settings!A9": "Max crains", "Settings!B9": 1},
            'A9: "Max crains" is no setting, and is not used. Did you mean Max cranes?',
        ),
        (
            {"Settings!A9": "Max cranes", "Settings!C9": 1},
            "Settings, B9: Max cranes is blank, though C9",
        ),
        (
            {"Settings!A9": "Load chart", "Settings!B9": "x", "Settings!A10": "Crane costs"},
            "B10: A blank switch is on",
        ),
        ({"Crane locations!A5": "Provisional"}, "is taken for a remark"),
        (
            {"Storage!A3": None, "Storage!B5": "Steel", "Storage!C5": 5},
            "A3: A blank supply point means every point",
        ),
        (
            {"Load charts!A5": "M22"},
            "A5: No crane type uses the load chart of M22. Did you mean M2",
        ),
        ({"Settings!B2": 8}, "For hours, write 8 h"),
        (
            {"Load charts!F2": 0.7},
            "Load charts, F2: Slew of 0.7 rad/min is unusually low. If it is in rpm",
        ),
        ({"Load charts!F2": 252}, "unusually high"),
        ({"Load charts!C3": 9}, "Load charts, C3: M1 lifts 9 t at 30 m, more than its 8 t at 20 m"),
        ({"Load charts!C2": 8000}, "If it is in kg"),
        ({"Demand points!C3": 2200}, "Demand points, C3: D2 lies 2.2 km from the rest"),
        ({"Demand!C1": "Total (tons)"}, "read as metric tonnes"),
        ({"Crane types!E2": "€ 900", "Crane types!E3": "£900"}, "Currencies are not converted"),
        ({"Crane locations!A4": "Beside the north gate"}, "Crane locations, A4: The row"),
    ],
)
def test_what_is_legal_but_doubtful_gets_a_warning(cells, words):
    (warning,) = warnings(typed(cells))
    assert words in warning


@pytest.mark.parametrize("name", ["Route ruels", "Detours"])
def test_an_optional_sheet_under_another_name_gets_a_warning(name):
    (warning,) = warnings(clean(**{name: [["Supply point", "Forbidden"], ["S1", "yes"]]}))
    assert "rename it Route rules" in warning


def test_hidden_rows_count_and_the_user_is_told():
    workbook = opened(typed({}))
    workbook["Demand"].row_dimensions[3].hidden = True
    assert read(workbook).site == SITE
    assert warnings(workbook)[0].startswith("Demand, A3: Hidden rows")
