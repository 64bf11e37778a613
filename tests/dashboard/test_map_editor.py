"""Drawing a job, without a browser."""

from datetime import date

import pytest

from dashboard.frame import PAGES
from dashboard.map_editor import changes
from dashboard.map_editor.changes import Thing
from dashboard.map_editor.component import MapState, carry_out
from dashboard.meeting import Meeting
from dashboard.saved_meeting import Packer, unpack
from dashboard.site_tools.drawing_board import next_steps
from tcl_core import InputError, Project
from tcl_core.drawing.underlay import unscaled
from tcl_core.examples import EXAMPLES
from tcl_core.geometry import rectangle
from tcl_core.new_job.masts import likely_locations
from tcl_core.new_job.typical import empty_job
from tcl_core.rows import BUILDING, OBSTACLE
from tcl_core.workbook.editing import apply_site
from tests.dashboard.test_pages import app_for, drawn, words
from tests.drawing.test_underlay import plan_image
from tests.new_job.jobs import block
from tests.sites import one_crane

BLOCK = Thing("features", "Block")


def at_rest(project):
    meeting = Meeting(project, "test")
    meeting.stop_all()
    return meeting


def half_drawn():
    meeting = at_rest(empty_job("Half"))
    meeting.set_underlay(unscaled(plan_image(), (0, 0), 100))
    changes.revise(meeting, changes.add(meeting, BUILDING, rectangle(0, 0, 20, 20)), "storeys", 4.0)
    changes.add(meeting, OBSTACLE, [(30, 0), (30, 40)])
    return meeting


def test_a_half_drawn_job_survives_a_restart_and_says_what_it_needs(tmp_path):
    meeting = half_drawn()
    (tmp_path / "job").write_bytes(Packer().pack(meeting))
    again = unpack(tmp_path / "job")
    assert again.inputs == meeting.inputs and not again.running
    assert next_steps(again) == [
        "Set the scale of the site plan: click two points on it.",
        "Place a gate or a yard.",
        "Give the top level of Neighbour 1.",
    ]


@pytest.mark.parametrize("start", [lambda: at_rest(empty_job()), half_drawn])
def test_every_page_and_tool_copes_with_an_unfinished_job(start):
    app = app_for(start())
    for page, _, _ in PAGES:
        assert "Place a gate or a yard." in words(drawn(app.switch_page(f"views/{page}.py")))
    for tool in app.segmented_control[0].options:
        app.session_state["site_tool"] = tool
        drawn(app)


def test_the_form_changes_the_building_or_says_why_not():
    meeting = at_rest(Project(block()))
    app = app_for(meeting, "site", map_state=MapState(meeting, BLOCK))
    app.number_input(key="map_features_1_storeys").set_value(8)
    drawn(app).text_input(key="map_features_1_frame_start").set_value("2027-03-01")
    drawn(app).text_input(key="map_features_1_name").set_value("*Hotel*")
    drawn(app).number_input(key="map_features_1_storey_height").set_value(0)
    assert "Nothing was changed" in words(drawn(app)) and "at least 2" in words(app)
    hotel = meeting.site.place_named["*Hotel*"]
    assert (hotel.storeys, hotel.height, hotel.frame_start) == (8, 25.6, date(2027, 3, 1))
    assert {row.where for row in meeting.site.programme} == {"*Hotel*"}


def test_a_name_that_is_taken_or_blank_is_refused():
    meeting = at_rest(Project(block()))
    for name, reason in (("plot", "listed twice"), (" ", "needs a name")):
        with pytest.raises(InputError, match=reason):
            changes.revise(meeting, BLOCK, "name", name)
    assert meeting.site == block()


def test_deleting_a_building_takes_its_work_and_undo_brings_it_back():
    state = MapState(at_rest(Project(block())))
    carry_out(state, {"action": "delete", "thing": BLOCK})
    assert not (state.meeting.site.programme or state.meeting.site.locations)
    carry_out(state, {"action": "undo"})
    assert state.meeting.site == block()


def test_a_mast_put_in_a_building_may_stand_there():
    meeting = at_rest(Project(block()))
    mast = changes.add(meeting, "crane", [(30, 25)])
    assert mast.row_in(meeting.site).in_building and mast.row_in(meeting.site).extra_fixed_cost
    changes.move(meeting, mast, [(5, 5)])
    assert mast.row_in(meeting.site).extra_fixed_cost == 0


def test_a_gate_on_the_hoarding_is_inside_and_one_beyond_it_is_pointed_out():
    meeting = at_rest(Project(block()))
    assert changes.add(meeting, "gate", [(10, -0.4)]).row_in(meeting.site).y == 0.5
    changes.add(meeting, "gate", [(10, -9)])
    assert next_steps(meeting) == ["Move Gate 2: it lies outside Plot."]


def test_drawing_a_job_gives_no_warnings():
    meeting = half_drawn()
    changes.add(meeting, "gate", [(10, -10)])
    assert meeting.site.crane_types and meeting.inputs.warnings == ()


def test_a_typed_job_is_drawn_on_and_keeps_its_own_cranes_and_work():
    meeting = at_rest(EXAMPLES["two-towers"]())
    before, tower = meeting.site, Thing("features", "Tower B")
    changes.delete(meeting, Thing("supply_points", "Rear yard"))
    changes.revise(meeting, tower, "storeys", 10.0)
    site = meeting.site
    assert "Rear yard" not in {row.supply for row in site.storage}
    assert (site.programme, site.locations) == (before.programme, before.locations)
    assert site.place_named["Tower B"].height == 41
    changes.estimate_afresh(meeting, "Tower B")
    assert meeting.site.place_named["Tower B"].height == 37
    assert {row.to_level for row in meeting.site.programme if row.where == "Tower B"} == {37}
    assert meeting.site.crane_types == before.crane_types


def test_a_one_day_job_takes_buildings_with_a_height():
    meeting = at_rest(Project(one_crane()))
    hall = changes.add(meeting, BUILDING, rectangle(20, 20, 30, 30))
    app = app_for(meeting, "site", map_state=MapState(meeting, hall))
    app.number_input(key="map_features_0_height").set_value(9)
    drawn(app)
    assert hall.row_in(meeting.site).height == 9 and not meeting.site.programme


def test_a_new_scale_can_take_the_drawing_with_it():
    site = apply_site(block(), changes.stretched(block(), (0, 0), 2))[0]
    assert set(site.locations) == set(likely_locations(site))
    assert site.place_named["Block"].outline == rectangle(30, 30, 90, 70)
    assert (site.supply_points[0].x, site.supply_points[0].y) == (60, 8)
