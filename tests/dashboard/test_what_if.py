"""The sidebar's questions, the priced changes, long lists of types, and notices of failures."""

import logging
from dataclasses import replace
from datetime import date, timedelta

import pytest

from dashboard import jobs, notices, progress
from dashboard.saved_meeting import Packer, unpack
from dashboard.scenario_form import Editing
from tcl_core import Reschedule, solving
from tcl_core.catalogue import with_generic_cranes
from tcl_core.faults import Fault
from tcl_core.result import Progress
from tcl_core.scenario import Scenario
from tcl_core.site import FixedCrane
from tcl_core.weeks import Calendar
from tests.dashboard.conftest import settle, until
from tests.dashboard.test_pages import app_for, drawn, opened, press, words
from tests.diagnosis.test_offers import late, two_spots
from tests.sites import busy_middle, changed, crane_type, one_crane

MONDAY = date(2027, 3, 1)


def asked(app):
    kinds = (app.sidebar.selectbox, app.sidebar.number_input, app.sidebar.date_input)
    return {widget.label for widgets in kinds for widget in widgets}


def test_only_the_questions_that_apply_are_asked():
    always = {"Hours a day", "Wind (%)"}
    assert asked(app_for(opened(one_crane()))) == always | {"Finish (workdays)"}
    programme = always | {"Cranes", "A building slips"}
    assert asked(app_for(opened(busy_middle()))) == programme | {"Finish (weeks)"}
    assert asked(app_for(opened(busy_middle(start_date=MONDAY)))) == programme | {"Finish by"}


@pytest.mark.parametrize(
    ("kind", "key", "value", "settings"),
    [
        ("selectbox", "ask_cranes", "2", {"min_cranes": 2, "max_cranes": 2}),
        ("number_input", "ask_hours", 5.0, {"working_minutes": 300, "operator_wage": 15}),
        ("number_input", "ask_wind", 30.0, {"hook_time_available": 70}),
        ("number_input", "ask_finish", 8.0, {"latest_finish": 40}),
        ("number_input", "ask_finish", None, {"latest_finish": None}),
    ],
)
def test_a_question_is_solved_and_can_be_taken_back(kind, key, value, settings):
    meeting = opened(busy_middle())
    app = app_for(meeting)
    before = getattr(app, kind)(key).value
    getattr(app, kind)(key).set_value(value)
    drawn(app)
    assert settle(meeting).what_if.settings == settings
    assert meeting.answer(meeting.what_if).plan
    getattr(drawn(app), kind)(key).set_value(before)
    drawn(app)
    assert meeting.what_if is None


def test_a_slip_and_a_date_are_saved_and_end_with_what_they_refer_to(tmp_path):
    meeting = opened(busy_middle(start_date=MONDAY))
    app = app_for(meeting)
    assert app.date_input("ask_finish_date").value == date(2027, 7, 16)  # 100 workdays
    app.date_input("ask_finish_date").set_value(date(2027, 5, 7))
    drawn(app).selectbox("ask_slip").set_value("D2")
    drawn(app)
    assert settle(meeting).what_if.reschedules == (Reschedule("D2", 4, all_work=True),)
    assert meeting.answer(meeting.what_if).current.audit.workdays == 40
    (tmp_path / "job").write_bytes(Packer().pack(meeting))
    again = unpack(tmp_path / "job")
    assert again.what_if == meeting.what_if and again.answer(again.what_if).proven
    meeting.change_site(one_crane(), "the edit")
    assert meeting.what_if is None


@pytest.mark.parametrize("per_week", [5, 5.5, 6, 7])
def test_a_number_of_workdays_ends_on_the_last_day_within_it(per_week):
    for first in (MONDAY + timedelta(day) for day in range(5)):
        calendar = Calendar(first, per_week)
        for days in range(1, 30):
            last = calendar.last_day_within(first, days)
            assert days - 1 < calendar.workdays_between(first, last) <= days
            assert last.weekday() < per_week


def test_changes_are_priced_after_the_plan_and_taken_up_in_one_click(monkeypatch):
    meeting = opened(late())
    assert not meeting.answers.uses_spare_time
    app = app_for(meeting)
    assert "The delay penalty is 19% of the cost" in words(app)
    until(lambda: "Pricing" not in words(drawn(app)))
    assert "wages pro rata**: saves 545" in words(app)
    monkeypatch.setattr(meeting, "solve", None)  # its plan is known already
    press(app, "Take it up")
    assert app.session_state.shown == meeting.scenarios[0].name
    assert meeting.answer(meeting.scenarios[0]).current.total_cost == pytest.approx(2080)


def test_pricing_gives_way_to_a_question_and_leaves_no_half_answer(slow_solver):
    slow_solver.released.set()
    meeting = opened(late())
    slow_solver.released.clear()
    change = Scenario("Longer", {"working_minutes": 160})
    meeting.price(change, meeting.base.current)
    assert meeting.answers.uses_spare_time and not meeting.running
    meeting.flip("handling_time", False)
    meeting.price(change, meeting.base.current)
    assert not meeting.answers.uses_spare_time
    slow_solver.released.set()
    assert settle(meeting).priced(change) is None


def unproven(site):
    meeting = opened(site)
    result = replace(meeting.base.current, status="feasible", bound=1.0)
    meeting.answers = type(meeting.answers)()
    meeting.answers.restore([result], [])
    return meeting


def test_changes_to_an_unproven_plan_are_priced_only_when_asked():
    meeting = unproven(late())
    app = app_for(meeting)
    assert "3 changes might help" in words(app) and not meeting.answers.uses_spare_time
    press(app, "Price the changes")
    until(lambda: "None of the changes tried" in words(drawn(app)))


@pytest.mark.parametrize(("module", "name"), [(jobs, "compare"), (solving, "_outcome")])
def test_a_longer_search_that_fails_says_so_and_keeps_the_plan(module, name, monkeypatch):
    meeting = unproven(one_crane())
    monkeypatch.setattr(module, name, lambda *args, **options: 1 / 0)
    app = press(app_for(meeting), "Search longer")
    settle(meeting)
    assert "search for Base failed. The plan found before still stands." in words(drawn(app))
    assert meeting.base.plan and "failed" not in words(press(app, "Dismiss"))


def test_the_best_plan_so_far_follows_a_rising_bound():
    found = solving.solve(one_crane())
    task = jobs.Job(found.scenario, found.site, jobs.SolveOptions())
    for bound in (0.0, 1000.0):
        task.report(Progress(found.name, 0.1, bound, found.objective, found.plan))
        assert task.best_so_far().bound == bound


def test_a_model_is_chosen_and_then_its_height():
    meeting = opened(one_crane())
    meeting.change_site(with_generic_cranes(meeting.site), "adding cranes")
    meeting.pick([FixedCrane("L")])
    app = app_for(meeting, "try_layout")
    models = app.selectbox("type_at_0_model")
    assert models.label == "TC1 · Model at L" and len(models.options) == 28
    models.set_value("Generic FT60 · jib 40 m")
    heights = drawn(app).selectbox("type_at_0_height")
    assert heights.options == ["Best height", "18 m", "24 m", "30 m", "36 m", "42 m"]
    meeting.change_site(changed(meeting.site, operator_wage=6), "the edit")
    assert meeting.picked == (FixedCrane("L", "Generic FT60/40"),)
    heights.set_value("Generic FT60/40 H30")
    drawn(app).selectbox("type_at_0_model").set_value("Generic FT100 · jib 45 m")
    press(drawn(app), "Price this layout")
    settle(meeting)
    assert "TC1: Generic FT100/45 H30 at L" in words(drawn(app))


def test_the_scenario_form_keeps_a_range_and_changes_it_to_one_height():
    site = one_crane(crane_types=[crane_type(height_up_to=32, height_step=6)])
    old = Scenario("Ours", allowed_types=("T",), fixed_cranes=(FixedCrane("L", "T"),))
    meeting = opened(site, old)
    app = app_for(meeting, "scenarios", editing=Editing(old, is_new=False))
    height = app.selectbox("form_fixed_0_L_type_height")
    assert height.value == "T"
    height.set_value("T H26")
    press(drawn(app), "Save and solve")
    assert settle(meeting).scenarios == (replace(old, fixed_cranes=(FixedCrane("L", "T H26"),)),)


def test_the_sensitivity_headline_says_where_the_layout_changes():
    meeting = opened(two_spots(delay_penalty_per_day=200))
    app = press(app_for(meeting, "sensitivity"), "Try these values")
    settle(meeting)
    assert "the best layout changes between 200 and 300." in words(drawn(app))
    assert ["TC2" in cell for cell in app.table[0].value["Cranes"]] == [False] * 3 + [True] * 2


def test_many_faults_are_listed_with_their_whole_remedy():
    faults = tuple(Fault("Demand", f"B{n}", "It is *bad*.", "Mend it. " * 30) for n in range(9))
    table = app_for(opened(one_crane()), notice=("Refused", faults)).table[0].value
    assert table["How to mend it"][8].count("Mend it") == 30
    assert table["What is wrong"][0] == r"It is \*bad\*\."


def test_only_a_refused_download_is_kept_out_of_the_log():
    from streamlit.runtime.backend_operation_handler import _LOGGER

    def logged(cause):
        error = OSError()
        error.__cause__ = cause
        return _LOGGER.filter(logging.makeLogRecord({"exc_info": (OSError, error, None)}))

    assert logged(ValueError()) and not logged(notices.DownloadRefused())


def test_a_solve_that_ends_does_not_redraw_the_page_under_an_open_download_menu():
    seen = progress.Seen(("work",), (0, 1), (), 0.0, 0)
    solved, edited = replace(seen, results=(1, 0)), replace(seen, work=("other",))
    for held in (False, True):
        screen = progress.Screen(seen, held_still=held)
        assert screen.outdated(solved, 0.0) is not held and screen.outdated(edited, 0.0)
    meeting = opened(one_crane())
    assert app_for(meeting, downloads=True).session_state["screen"].held_still
