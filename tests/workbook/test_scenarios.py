"""The Scenarios sheet as people fill it in, and settings as they are typed."""

import pytest

from tcl_core.faults import InputError
from tcl_core.scenario import CellChange, Scenario
from tcl_core.site import FixedCrane
from tcl_core.workbook import parse_setting
from tests.workbook.books import clean, faults, read, warnings

HEADER = ["Scenario", "Change", "Applies to", "Value", "Material"]


def test_a_sheet_filled_in_by_hand():
    rows = [
        ["What-ifs for Tuesday"],
        HEADER,
        ["Base"],
        ["Tight", "max cranes", None, "1"],
        [None, "Height gap (ft)", None, 10],
        [None, "Storage capacity", None, "no"],
        ["Gate", "Fix crane", "l2", "t1"],
        [None, "Exclude supply points", "S1, s2"],
        [None, "Allowed models", None, "M1"],
        ["tight ", "Max overlap", None, "no limit"],
        ["Yard", "Storage: Capacity (kg/day)", None, 9000, "steel"],
        [None, "Crane locations: X", "L3", 5],
        [None, "Crane locations: Y", "L3", 6],
        [None, "Fix crane at location", "L3", "any"],
    ]
    project = read(clean(Scenarios=rows))
    tight = {"max_cranes": 1, "height_gap": 3.048, "storage_capacity": False, "max_overlap": None}
    assert project.scenarios == (
        Scenario("Tight", tight),
        Scenario(
            "Gate",
            allowed_models=("M1",),
            excluded_supply_points=("S1", "S2"),
            fixed_cranes=(FixedCrane("L2", "T1"),),
        ),
        Scenario(
            "Yard",
            fixed_cranes=(FixedCrane("L3"),),
            cell_changes=(
                CellChange("storage", (None, "Steel"), "capacity", 9),
                CellChange("locations", ("L3",), "x", 5),
                CellChange("locations", ("L3",), "y", 6),
            ),
        ),
    )


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([[None, "Pace", None, 2]], "A2: Scenario is blank"),
        ([["A", None, None, 2]], "B2: Change is blank"),
        (
            [["A", "Max crains", None, 2]],
            'B2: "Max crains" is no change that a scenario can make. Did you mean Max cranes?',
        ),
        ([["A", "Max cranes"]], 'D2: Max cranes has no new value. Give one, or write "no limit"'),
        ([["A", "Pace", None, "-"]], "D2: "),
        ([["A", "Pace", "L1", 2]], "C2: Pace holds for the whole site"),
        ([["A", "Pace", None, 2], ["A", "Pace", None, 3]], "D3: A sets Pace twice"),
        (
            [["A", "Exclude location", "L1, L22"]],
            "C2: There is no crane location L22. Did you mean L2?",
        ),
        ([["A", "Exclude location"]], "C2: Exclude location names none"),
        ([["A", "Fix crane", "L1", "T9"]], "D2: There is no crane type T9"),
        (
            [["A", "Fix crane", "L1"], [None, "Fix crane", "L1"]],
            "C3: A: Two cranes are fixed at L1",
        ),
        (
            [["A", "Pace", None, 2], [None, "Crane types: Height", "T9", 30]],
            "C3: A: There is no crane type T9",
        ),
        ([["A", "Crane types: Height", "T1", -3]], "D2: Height is -3"),
        ([["A", "Demand: Max per day", "D1", 0, "Steel"]], "C2: A: D1 can use no Steel"),
    ],
)
def test_a_fault_in_a_scenario_has_its_cell(rows, words):
    (fault,) = faults(clean(Scenarios=[HEADER, *rows]))
    assert fault.startswith("Scenarios, ")
    assert words in fault


def test_a_jib_made_longer_than_its_chart_gets_a_warning():
    (warning,) = warnings(clean(Scenarios=[HEADER, ["A", "Crane types: Jib", "T1", 50]]))
    assert warning.startswith("Scenarios, C2: A: T1 lifts only out to 30 m")


@pytest.mark.parametrize(
    ("text", "parsed"),
    [
        ("Max cranes=2", ("max_cranes", 2)),
        ("max_cranes = none", ("max_cranes", None)),
        ("operator_wage=$1,250.50", ("operator_wage", 1250.5)),
        ("Pace=1.125", ("pace", 1.125)),
        ("pace=1,5", ("pace", 1.5)),
        ("Latest finish (workdays)=90", ("latest_finish", 90)),
        ("Height gap=10 ft", ("height_gap", 3.048)),
        ("Safety rules=off", ("safety_rules", False)),
        ("Project=A=B", ("project", "A=B")),
    ],
)
def test_a_typed_setting(text, parsed):
    assert parse_setting(text) == parsed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Pace", "sets nothing"),
        ("Pace=", "blank"),
        ("Pase=2", "Did you mean Pace?"),
        ("Pace=0", "more than 0"),
        ("Delay penalty per day=1,500", "ambiguous"),
    ],
)
def test_a_typed_setting_that_is_wrong(text, words):
    with pytest.raises(InputError, match=words):
        parse_setting(text)
