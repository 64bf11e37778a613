"""The pages' logic, without a browser."""

import tomllib
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import dashboard
from dashboard import files, plan_views, session
from dashboard.frame import PAGES
from dashboard.meeting import Meeting
from dashboard.scenario_form import Editing
from dashboard.text import JOINER, plain
from tcl_core import Reschedule, charts
from tcl_core.examples import EXAMPLES
from tcl_core.programme_files import MAX_PROGRAMME_MB
from tcl_core.project import Project
from tcl_core.rows import BUILDING
from tcl_core.scenario import CellChange, Scenario
from tcl_core.site import FixedCrane
from tcl_core.workbook.checking.limits import MAX_FILE_MB
from tests.dashboard.conftest import settle, until
from tests.sites import box, busy_middle, changed, one_crane, two_cranes

FOLDER = Path(dashboard.__file__).parent
UNDRAWN = "could not be drawn"
SCENARIOS = (
    Scenario("Unsafe", {"safety_rules": False}),
    Scenario("Impossible", {"max_cranes": 1}),
    Scenario("Unfit", excluded_locations=("Gate",)),
)


def new_app():
    return AppTest.from_file(str(FOLDER / "app.py"), default_timeout=120)


def app_for(meeting, page="plan", **state):
    app = new_app()
    for key, value in {"meeting": meeting, **state}.items():
        app.session_state[key] = value
    drawn(app)
    return app if page == "plan" else drawn(app.switch_page(f"views/{page}.py"))


def drawn(app):
    app.run()
    assert not app.exception and UNDRAWN not in words(app)
    return app


def words(app):
    kinds = (app.markdown, app.caption, app.error, app.warning, app.info, app.success)
    text = " ".join(element.value for elements in kinds for element in elements)
    return text.replace("\\", "").replace(JOINER, "")


def press(app, label):
    next(button for button in app.button if button.label.startswith(label)).click()
    return drawn(app)


def opened(site, *scenarios):
    return settle(Meeting(Project(site, scenarios, note="Invented for a test")))


@pytest.fixture(scope="module", params=["solved", "stale", "no plan", "programme"])
def meeting(request):
    hall = box("Hall", BUILDING, -5, 15, 5, 25, height=10)
    site = (busy_middle if request.param == "programme" else two_cranes)(
        currency="$", features=[hall], max_cranes=1 if request.param == "no plan" else 2
    )
    meeting = opened(site, *SCENARIOS)
    meeting.solve(SCENARIOS)
    meeting.pick([FixedCrane("West", "Low"), FixedCrane("East", "Low")])
    meeting.solve_trial()
    meeting.flip("handling_time", False)
    settle(meeting)
    if request.param == "stale":
        meeting.change_site(changed(site, operator_wage=9), "the edit")
        meeting.all_answers()
    return meeting


def test_every_page_and_view_is_drawn_and_starts_no_solve(meeting, slow_solver):
    app = app_for(meeting)
    for page, *_ in PAGES:
        drawn(app.switch_page(f"views/{page}.py"))
        assert "Invented for a test" in words(app)
        selectors = [selector for selector in app.segmented_control if not selector.disabled]
        for view in selectors[0].options[1:] if selectors else ():
            app.segmented_control[0].set_value(view)
            drawn(app)
    assert slow_solver.calls == []


@pytest.mark.parametrize("site", [two_cranes(), busy_middle()])
def test_every_result_table_is_drawn(site):
    app = app_for(opened(site), plan_view="Tables")
    for name in plan_views.table_names(site):
        when_empty = (plan_views.SCHEDULES | plan_views.TABLES)[name][1]
        app.selectbox("plan_table_widget").select(name)
        wrapped = any("<table" in part.proto.body for part in drawn(app).get("html"))
        assert app.dataframe or wrapped or when_empty in words(app)


def test_a_layout_is_tried_in_the_weeks_chosen():
    meeting = opened(busy_middle())
    app = press(app_for(meeting, "try_layout"), "Start from this")
    app.slider("weeks_at_1").set_range(2, 4)
    press(drawn(app), "Price this layout")
    assert settle(meeting).answer(meeting.trial).current.total_cost == pytest.approx(3180 + 5 * 15)


def test_the_form_moves_work_and_fixes_a_crane_for_some_weeks():
    meeting = opened(busy_middle())
    app = app_for(meeting, "scenarios", editing=Editing(Scenario("Late"), True))
    app.multiselect("form_reschedules").select(("Annex", False))
    app.multiselect("form_A crane must stand at").select("East")
    drawn(app).number_input("form_Weeks later_('Annex', False)").set_value(1)
    app.number_input("form_fixed_0_East_From week").set_value(3)
    press(drawn(app), "Save and solve")
    (scenario,) = settle(meeting).scenarios
    assert (scenario.reschedules, scenario.fixed_cranes) == (
        (Reschedule("Annex", 1),),
        (FixedCrane("East", None, 3),),
    )
    assert meeting.answer(scenario).current.audit.cranes[1].weeks == (3, 6)


def test_the_form_takes_a_crane_in_weeks_that_only_the_moved_programme_has():
    meeting = opened(busy_middle())
    after_the_end = meeting.site.weeks_of_work.last + 1
    late = Scenario("Late", reschedules=(Reschedule("Annex", after_the_end),))
    app = app_for(meeting, "scenarios", editing=Editing(late, True))
    app.multiselect("form_A crane must stand at").select("East")
    drawn(app).number_input("form_fixed_0_East_From week").set_value(after_the_end)
    press(drawn(app), "Save and solve")
    (scenario,) = settle(meeting).scenarios
    assert meeting.answer(scenario).current.audit.cranes[-1].weeks.first == after_the_end


def test_a_stale_plan_is_never_worded_as_the_answer():
    meeting = opened(one_crane())
    app = app_for(meeting)
    assert "The best plan" in words(app)
    meeting.change_site(changed(meeting.site, operator_wage=105), "the edit")
    assert "Stale." in words(drawn(app)) and "The best plan" not in words(app)
    assert "Proof" not in [metric.label for metric in app.metric]
    press(app, "Solve again")
    settle(meeting)
    assert "costs 2,270" in words(drawn(app))


def test_the_best_plan_so_far_is_on_screen_while_the_solve_runs(slow_solver):
    meeting = Meeting(Project(one_crane()))
    until(lambda: meeting.base.plan)
    app = app_for(meeting)
    assert "best plan found so far" in words(app)
    assert "stopped" not in app.metric[-1].proto.delta_description
    press(app, "Stop")
    assert settle(meeting).base.current


def test_the_remedy_for_no_plan_becomes_a_scenario_that_has_one():
    meeting = opened(two_cranes(max_cranes=1))
    app = press(app_for(meeting), "Try as a scenario")
    (remedy,) = settle(meeting).scenarios
    assert meeting.answer(remedy).current.audit.buildable
    assert "The best plan uses 2 cranes" in words(drawn(app))


def test_a_what_if_can_be_kept_without_solving_it_again():
    meeting = opened(one_crane())
    app = app_for(meeting)
    app.toggle("switch_crane_costs").set_value(False)
    drawn(app)
    settle(meeting)
    assert "Switches hide a cost" in words(drawn(app))
    press(app, "Keep")
    (kept,) = meeting.scenarios
    assert kept.settings == {"crane_costs": False} and meeting.answer(kept).current
    assert meeting.what_if is None and app.toggle("switch_crane_costs").value


def test_the_form_saves_an_untouched_scenario_as_it_was():
    full = Scenario(
        "Everything",
        {"pace": 1.5, "max_cranes": None, "load_chart": False, "currency": "£", "alpha": 1},
        ("M",),
        ("Low", "High"),
        ("East",),
        ("S2",),
        (FixedCrane("West", "Low"),),
        (CellChange("crane_types", ("Low",), "height", 30),),
    )
    meeting = opened(two_cranes(max_cranes=2), full)
    app = app_for(meeting, "scenarios", editing=Editing(full, is_new=False))
    app.text_input("form_name").set_value("base")
    assert "The name base is taken" in words(press(app, "Save and solve"))
    app.text_input("form_name").set_value("Everything")
    press(app, "Save and solve")
    assert settle(meeting).scenarios == (full,) and len(meeting.history) == 1


def test_the_standard_questions_are_added_once():
    meeting = opened(two_cranes())
    app = press(app_for(meeting, "scenarios"), "Add the standard")
    first = meeting.scenarios
    press(app, "Add the standard")
    assert "One crane fewer" in [scenario.name for scenario in first]
    assert meeting.scenarios == first


def test_a_sweep_lists_the_cost_at_each_value():
    meeting = opened(one_crane())
    app = press(app_for(meeting, "sensitivity", swept="operator_wage"), "Try these values")
    settle(meeting)
    costs = drawn(app).table[0].value["Cost"]
    assert list(costs) == ["1,220", "1,245", "1,270", "1,295", "1,320"]
    assert app.get("plotly_chart")


def test_refined_positions_can_be_taken_over():
    meeting = opened(one_crane())
    app = press(app_for(meeting, "site", site_tool="Refine"), "Refine the positions")
    saving = settle(meeting).refining.outcome.saving
    press(drawn(app), "Use these positions")
    assert saving > 0 and settle(meeting).base.current.total_cost <= 1270 - saving + 1e-6


def test_the_solver_details_reach_the_next_solve():
    meeting = opened(one_crane())
    app = app_for(meeting, details=True)
    app.number_input("gap").set_value(2.0)
    app.number_input("time_limit").set_value(5.0)
    drawn(app)
    assert (meeting.options.gap, meeting.options.time_limit) == (0.02, 5.0)


def test_a_fault_in_a_figure_shows_no_traceback_and_loses_nothing(monkeypatch):
    meeting = opened(one_crane())
    app = app_for(meeting)
    monkeypatch.setattr(charts, "cost_breakdown", lambda result: 1 / 0)
    app.run()
    assert not app.exception and UNDRAWN in words(app) and meeting.base.current


def test_a_first_visit_opens_two_towers_and_each_visitor_gets_their_own(monkeypatch):
    monkeypatch.delenv(session.WORKBOOK_VARIABLE, raising=False)
    monkeypatch.setattr(Meeting, "solve", lambda self, scenarios: None)
    first, second = drawn(new_app()), drawn(new_app())
    assert "Invented: the site" in words(first)
    press(first, "Munich")
    assert first.session_state.meeting.site == EXAMPLES["munich"]().site
    assert "Invented: the site" in words(drawn(second))
    assert set(files.EXAMPLE_TITLES) == set(EXAMPLES)


def test_the_server_is_private_and_takes_what_the_reader_takes():
    config = tomllib.loads((FOLDER / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    assert config["server"]["address"] == "localhost"
    assert config["server"]["maxUploadSize"] == max(MAX_FILE_MB, MAX_PROGRAMME_MB)
    assert config["browser"]["gatherUsageStats"] is False


@pytest.mark.parametrize(
    ("text", "markdown"),
    [
        ("Cost ($) vs budget ($)", r"Cost (\$) vs budget (\$)"),
        ("1) *a*\n# b", r"1\) \*a\* \# b"),
        (":tada:", f"\\:{JOINER}tada\\:"),
    ],
)
def test_text_is_escaped_for_markdown(text, markdown):
    assert plain(text) == markdown
