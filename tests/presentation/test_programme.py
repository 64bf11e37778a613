"""A programme in words, tables, charts and exports. Each figure is the audit's."""

import io

import ezdxf
import pytest

from tcl_core import Project, Reschedule, Scenario, charts, solve
from tcl_core.charts.style import shortened
from tcl_core.drawing import layout_dxf
from tcl_core.presentation import schedules, sentences, tables
from tcl_core.presentation.scenarios import describe_scenario
from tcl_core.refine import refine
from tcl_core.report import report_html
from tcl_core.rows import BUILDING, Material
from tests.sites import box, busy_middle, job, one_crane, work

TOWER = box("Tower", BUILDING, -10, 12, 10, 22, height=12)


@pytest.fixture(scope="module")
def result():
    return solve(busy_middle())


@pytest.fixture(scope="module")
def rising():
    return solve(job(work(200, 1, 4, "Tower", levels=(0, 12)), features=[TOWER], longest_phase=2))


def test_the_answer_is_in_a_planners_words(result):
    west, east = (crane.type for crane in result.plan.cranes)
    assert sentences.answer(result) == (
        f"Two cranes (TC1: {west} at West in weeks 1 to 6; TC2: {east} at East in weeks 3 to 4). "
        "The best plan costs 3,180 and takes 30 workdays."
    )


def test_the_json_has_stays_and_phases(result, rising):
    record = result.to_dict()
    assert [(c["location"], c["first_week"], c["last_week"]) for c in record["cranes"]] == [
        ("West", 1, 6),
        ("East", 3, 4),
    ]
    assert [len(phase["cranes"]) for phase in record["phases"]] == [1, 2, 1]
    assert (record["min_workdays"], len(record["lifts"])) == (30, 2)
    landed = rising.to_dict()["phases"][0]["lifts"]
    assert {(lift["demand"], lift["z"]) for lift in landed} == {("Tower", 6)}
    assert solve(one_crane()).to_dict()["phases"] == []


def test_the_histogram_adds_up_to_the_hook_hours_under_the_hours_available(result):
    figure = charts.hook_histogram(result)
    hours = sum(sum(trace.y) for trace in figure.data if trace.type == "bar")
    assert hours == pytest.approx(800 / 60)
    limits = [y for trace in figure.data if trace.type == "scatter" for y in trace.y if y]
    assert limits == pytest.approx([500 / 60] * 8)
    assert schedules.hook_time_table(result)["Hook time (h)"].sum() == pytest.approx(hours)


def test_the_cost_over_time_ends_at_the_true_cost(result):
    assert sum(trace.y[-1] for trace in charts.cost_over_time(result).data) == pytest.approx(3180)


def test_the_time_line_has_stays_above_activities(result):
    (bars,) = charts.timeline(result).data
    assert list(zip(bars.base, bars.x, strict=True)) == [(0.5, 6), (2.5, 2), (0.5, 6), (2.5, 2)]


def test_a_building_rises_and_its_routes_are_drawn_and_listed_as_one(rising):
    def roof(week):
        solids = [t for t in charts.elevation(rising, week=week).data if t.fill == "toself"]
        return max(y for y in solids[0].y if y == y)

    assert (roof(1), roof(4)) == (6, 12)
    texts = [text for trace in charts.layout_map(rising).data for text in trace.text or ()]
    assert [text for text in texts if text.endswith("×")] == ["2×"]
    assert list(tables.lift_table(rising)["Demand point"]) == ["Tower", "Tower"]


def test_other_means_are_told_with_their_cost():
    pumped = [Material("Steel", 2, 2, unit="m3", weight=2, other_means="Pump", other_cost=3)]
    found = solve(job(materials=pumped))
    assert sentences.other_means(found) == "Without a tower crane: 100 m3 of Steel by Pump (300)."
    assert sentences.answer(found).startswith("No crane. ")


def test_the_part_under_no_hook_is_shaded():
    hall = solve(one_crane(features=[box("Hall", BUILDING, -1, 20, 1, 60, height=10)]))
    (shade,) = (trace for trace in charts.layout_map(hall).data if trace.name == "Under no hook")
    assert min(y for y in shade.y if y == y) == pytest.approx(30, abs=0.1)


def test_a_scenario_says_what_it_moves():
    changes = (Reschedule("Annex", 2, -1), Reschedule("D", -1, all_work=True))
    assert describe_scenario(Scenario(reschedules=changes), busy_middle()) == [
        "Annex starts 2 weeks later and takes 1 week less",
        "Work on D starts 1 week sooner",
    ]


def test_long_names_are_cut_so_that_they_still_differ():
    names = [f"Superstructure Block {block} frame (levels 1 to 14)" for block in "AB"]
    assert len({shortened(name, 20, names) for name in names}) == 2


def test_the_report_and_the_drawing_have_the_weeks(result):
    page = report_html(Project(result.site, results=(result,)))
    assert all(words in page for words in ("Hire schedule", "80 lifts in 13 hook hours"))
    drawing = ezdxf.read(io.StringIO(layout_dxf(result).decode()))
    texts = [entity.dxf.text for entity in drawing.modelspace().query("TEXT")]
    assert any("at East in weeks 3 to 4: jib" in text for text in texts)
    assert {"60 lifts", "20 lifts"} <= set(texts)


def test_refining_keeps_the_stays_and_saves(result):
    found = refine(result.site, result, radius=4, time_limit=1)
    assert found.saving > 0
    assert [crane.weeks for crane in found.result.audit.cranes] == [(1, 6), (3, 4)]
