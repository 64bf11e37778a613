"""A table edited as a data frame is checked like a workbook."""

import pandas as pd
import pytest

from tcl_core.faults import InputError
from tcl_core.site import TABLES
from tcl_core.workbook.editing import apply_frame, table_frame
from tests.workbook.books import SITE
from tests.workbook.meeting import SCENARIOS, meeting


def _edit(table, row, header, value, site=SITE):
    frame = table_frame(site, table)
    frame.loc[row, header] = value
    return apply_frame(site, table, frame)


@pytest.mark.parametrize("table", [*TABLES, "settings"])
def test_an_untouched_frame_changes_nothing(table):
    for site in (SITE, SCENARIOS[2].apply(meeting().site)):
        assert apply_frame(site, table, table_frame(site, table)) == (site, ())


def test_headers_are_the_workbooks_and_no_column_truncates():
    frame = table_frame(SITE, "crane_types")
    assert list(frame.columns[:4]) == ["Name", "Model", "Height (m)", "Jib (m)"]
    assert set(map(str, frame.drop(columns="Jib kind").dtypes[2:])) == {"float64"}


def test_an_edited_cell_and_an_edited_setting():
    assert _edit("crane_types", 0, "Available", 2)[0].crane_types[0].available == 2
    row = list(table_frame(SITE, "settings")["Setting"]).index("Pace")
    assert _edit("settings", row, "Value", "1.125")[0].settings.pace == 1.125


def test_a_new_row_takes_the_defaults_and_an_empty_one_is_dropped():
    added = pd.DataFrame([{"Supply point": "s1", "Forbidden": True}, {"Forbidden": False}])
    frame = pd.concat([table_frame(SITE, "route_rules"), added])
    (rule,) = apply_frame(SITE, "route_rules", frame)[0].route_rules
    assert (rule.supply, rule.demand, rule.forbidden) == ("S1", None, True)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("demand", 1, "Total (t)", -1), "Demand, row 2, Total: Total is -1"),
        (("demand", 1, "Material", "Brik"), "Did you mean Brick?"),
        (("locations", 1, "Name", "L1"), "row 2, Name: L1 is listed twice"),
        (("supply_points", 1, "Name", None), "row 2, Name: Name is blank"),
        (("load_charts", 1, "Radius (m)", 25), "Crane types, row 1, Jib: The jib of T1"),
    ],
)
def test_a_faulty_edit_is_refused(edit, words):
    with pytest.raises(InputError) as raised:
        _edit(*edit)
    assert words in str(raised.value)


def test_a_doubtful_edit_is_made_with_a_warning():
    site, (warning,) = _edit("load_charts", 0, "Slew (rad/min)", 0.7)
    assert (site.load_charts[0].slew, "rpm" in warning.remedy) == (0.7, True)


def test_a_new_name_is_carried_into_other_tables():
    site, warnings = _edit("materials", 1, "Name", "Blocks")
    assert [row.material for row in site.demand] == ["Steel", "Blocks", "Blocks"]
    assert str(warnings[0]) == "Storage: Brick is now Blocks in 2 rows."
    site, _ = _edit("crane_types", 1, "Name", "Big, red", meeting().site)
    assert (site.locations[2].allowed_types, site.crane_terms[0].type) == (
        ("T1", "Big, red"),
        "Big, red",
    )


def test_a_deleted_row_takes_its_dependants_along():
    site, (warning,) = apply_frame(SITE, "supply_points", table_frame(SITE, "supply_points")[1:])
    assert site.storage == SITE.storage[2:]
    assert str(warning) == "Storage: S1 is gone from 2 rows."


def test_deleting_one_row_and_adding_another_is_no_renaming():
    frame = table_frame(SITE, "supply_points")
    frame.loc[2] = ["Gate", 1, 2, 0, 0, None, None]
    site, _ = apply_frame(SITE, "supply_points", frame.drop(1))
    assert site.storage == SITE.storage[:2]
