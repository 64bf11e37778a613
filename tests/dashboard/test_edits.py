"""Edits that wait in one table while the site changes."""

from dataclasses import replace

import pytest

from dashboard.edits import SHEETS, TableEdit, frame_of, rows_in, rows_of
from dashboard.frame import PAGES
from tcl_core.catalogue import with_generic_cranes
from tcl_core.examples import EXAMPLES
from tcl_core.rows import Location
from tcl_core.workbook.editing import apply_frame
from tests.dashboard.test_pages import app_for, drawn, opened, press, words
from tests.sites import changed, two_cranes


def type_in(meeting, table, row, header, value):
    before = meeting.table_rows(table)
    after = [cells | {header: value} if n == row else cells for n, cells in enumerate(before)]
    meeting.edit_table(table, TableEdit(before, after))


def apply(meeting, table):
    return press(app_for(meeting, "site", site_tool="Tables", edited_table=table), "Apply")


def column(meeting, table, header):
    return [row[header] for row in meeting.table_rows(table)]


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_table_is_the_same_after_waiting_as_plain_rows(example):
    site = EXAMPLES[example]().site
    for table in SHEETS:
        frame = frame_of(site, table, rows_of(site, table))
        assert rows_in(frame) == rows_of(site, table)
        assert apply_frame(site, table, frame)[0] == site


def test_applying_one_table_keeps_the_edits_of_another():
    meeting = opened(two_cranes())
    type_in(meeting, "locations", 1, "X (m)", 41)
    type_in(meeting, "crane_types", 1, "Fixed cost", 1500)
    apply(meeting, "crane_types")
    assert list(meeting.edits) == ["locations"] and meeting.site.location_named["East"].x == 40
    apply(meeting, "locations")
    assert meeting.site.location_named["East"].x == 41
    assert meeting.site.type_named["High"].fixed_cost == 1500 and not meeting.edits


def test_waiting_edits_follow_a_new_name_and_its_undoing():
    meeting = opened(two_cranes())
    type_in(meeting, "demand", 1, "Total (t)", 70)
    type_in(meeting, "demand_points", 1, "Name", "Roof")
    apply(meeting, "demand_points")
    assert [tuple(row.values())[:3:2] for row in meeting.table_rows("demand")] == [
        ("D", 100),
        ("Roof", 70),
    ]
    meeting.undo()
    apply(meeting, "demand")
    assert [(row.point, row.total) for row in meeting.site.demand] == [("D", 100), ("D2", 70)]


def test_waiting_edits_do_not_take_back_rows_added_meanwhile():
    meeting = opened(two_cranes())
    west, east = rows = meeting.table_rows("locations")
    meeting.edit_table("locations", TableEdit(rows, [east, west | {"Name": "Mine", "X (m)": 5}]))
    more = [*meeting.site.locations, Location("Suggested", 20, 0)]
    meeting.change_site(changed(meeting.site, locations=more), "adding a location")
    assert column(meeting, "locations", "Name") == ["East", "Mine", "Suggested"]


def test_an_edited_row_stays_when_it_is_deleted_elsewhere_and_an_untouched_one_goes():
    meeting = opened(two_cranes())
    type_in(meeting, "locations", 1, "Y (m)", 3)
    meeting.change_site(changed(meeting.site, locations=[Location("Gate", 9, 9)]), "an import")
    assert column(meeting, "locations", "Name") == ["East", "Gate"]


def test_two_tabs_that_edit_one_table_from_the_same_view_keep_both_edits():
    meeting = opened(two_cranes())
    west, east = seen = meeting.table_rows("locations")
    meeting.edit_table("locations", TableEdit(seen, [west | {"X (m)": 1}, east]))
    meeting.edit_table("locations", TableEdit(seen, [west | {"Y (m)": 2}, east]))
    apply(meeting, "locations")
    assert meeting.site.locations[0] == replace(two_cranes().locations[0], x=1, y=2)


def test_an_edit_that_is_typed_back_no_longer_waits():
    meeting = opened(two_cranes())
    type_in(meeting, "locations", 0, "X (m)", 1)
    type_in(meeting, "locations", 0, "X (m)", 0)
    assert not meeting.edits


def test_waiting_edits_are_announced_on_every_page_and_at_download():
    meeting = opened(two_cranes())
    type_in(meeting, "locations", 1, "X (m)", None)
    type_in(meeting, "settings", 0, "Value", "Renamed")
    told = "Edits to Crane locations and Settings are not applied yet."
    app = app_for(meeting, site_tool="Tables")
    for page, *_ in PAGES:
        app.session_state["downloads"] = True
        drawn(app.switch_page(f"views/{page}.py"))
        assert words(app).count(told) == 2 and told in app.sidebar.warning[0].value
    assert "cannot be applied yet" in words(app)
    press(app, "Discard")
    press(press(app, "Review the edits").switch_page("views/site.py"), "Discard")
    assert "not applied" not in words(app)


def test_the_generic_cranes_are_added_in_one_step_labelled_and_can_be_undone():
    meeting = opened(site := two_cranes())
    app = press(
        app_for(meeting, "site", site_tool="Tables", edited_table="crane_types"),
        "Add generic cranes",
    )
    assert meeting.site == with_generic_cranes(site) and "no maker's data" in words(app)
    assert "Add generic cranes" not in [button.label for button in app.button]
    meeting.undo()
    assert meeting.site == site
