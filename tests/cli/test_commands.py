"""`site.xlsx` holds `two_cranes`: 2,640 at best, or 2,540 if the cranes may collide."""

import ezdxf
import openpyxl
import pytest
from pytest import approx

from tcl_core import Project, read_workbook, solving, write_workbook
from tcl_core.cli import commands
from tcl_core.examples import EXAMPLES
from tcl_core.rows import Location
from tcl_core.solver.machinery.backend import available_solvers
from tests.sites import one_crane

KEYS = """status objective bound gap total_cost workdays min_workdays costs cranes lifts
    violations warnings reasons"""
PARTS = "operation supply fixed variable wage delay unload load cross other"


def test_solve_prints_the_answer_its_proof_and_its_tables(run):
    ran = run("solve", "site.xlsx", "--lifts")
    assert ran.status == 0
    for expected in ("2 cranes", "$2,640", "Proven", "Costs", "Lifts", "planning aid"):
        assert expected in ran.words


def test_json_is_all_that_standard_output_holds(run):
    ran = run("solve", "site.xlsx", "--json", "--set", "Height gap=0")
    answer = ran.json
    assert set(answer) >= set(KEYS.split())
    assert (answer["status"], answer["workdays"], answer["min_workdays"]) == ("optimal", 10, 10)
    assert set(answer["costs"]) == set(PARTS.split())
    assert sum(answer["costs"].values()) == approx(answer["total_cost"]) == 2540
    assert set(answer["cranes"][0]) >= {"location", "type", "minutes_per_day"}
    assert set(answer["lifts"][0]) >= {
        "location",
        "supply",
        "demand",
        "material",
        "trips",
        "tonnes",
    }
    assert answer["violations"] == answer["reasons"] == []
    assert answer["warnings"][0] in ran.err


def test_progress_goes_to_standard_error_unless_quiet(run):
    solving.forget_answers()
    assert "Best so far $" in run("solve", "site.xlsx").err
    solving.forget_answers()
    assert run("solve", "site.xlsx", "--quiet").err == ""


def test_a_scenario_is_found_in_any_case_and_shows_what_it_breaks(run):
    answer = run("solve", "site.xlsx", "--scenario", "safety  OFF", "--json").json
    assert (answer["scenario"], answer["objective"]) == ("Safety off", approx(2540))
    assert [violation["rule"] for violation in answer["violations"]] == ["height_gap"]
    assert "Not buildable" in run("solve", "site.xlsx", "--scenario", "Safety off").out


def test_set_goes_on_top_of_the_scenario(run):
    changes = ["--set", "operator wage per day = 15", "--set", "Whole workdays=yes"]
    answer = run("solve", "site.xlsx", "--scenario", "Safety off", *changes, "--json").json
    assert answer["objective"] == approx(2540 + 2 * 10 * 10)


def test_no_plan_exits_with_1_and_says_what_would_help(run, folder):
    ran = run("solve", "site.xlsx", "--set", "Max cranes=1", "--json", "--dxf", "layout.dxf")
    assert (ran.status, ran.json["status"], ran.json["objective"]) == (1, "infeasible", None)
    assert "allow 2 cranes" in ran.json["reasons"][0]
    assert not (folder / "layout.dxf").exists()
    assert "allow 2 cranes" in run("solve", "site.xlsx", "--set", "Max cranes=1").words


def test_the_gap_is_a_percentage_and_reading_counts_against_the_time_limit(run, monkeypatch):
    asked, solve = {}, solving.solve
    monkeypatch.setattr(solving, "solve", lambda *a, **k: asked.update(k) or solve(*a, **k))
    run("solve", "site.xlsx")
    assert asked["gap"] == approx(0.001)
    assert asked["time_limit"] < 30
    run("solve", "site.xlsx", "--gap", "2%", "--time-limit", "5")
    assert asked["gap"] == approx(0.02)
    assert asked["time_limit"] < 5


def test_running_out_of_time_is_not_called_infeasible(run):
    solving.forget_answers()
    ran = run("solve", "site.xlsx", "--time-limit", "1e-9", "--json")
    assert (ran.status, ran.json["status"]) == (1, "no_plan")


@pytest.mark.skipif("CBC" not in available_solvers(), reason="PuLP has no CBC on this machine")
def test_another_solver_gives_the_same_cost(run):
    assert run("solve", "site.xlsx", "--solver", "cbc", "--json").json["objective"] == approx(2640)


def test_solve_writes_a_workbook_a_report_and_a_drawing(run, folder):
    files = ["--out", "out.xlsx", "--report", "out.html", "--dxf", "out.dxf"]
    assert run("solve", "site.xlsx", "--set", "Operator wage per day=15", *files).status == 0
    saved = read_workbook("out.xlsx")
    assert saved.site == read_workbook("site.xlsx").site
    assert [result.total_cost for result in saved.results] == approx([2840])
    assert "$2,840" in (folder / "out.html").read_text(encoding="utf-8")
    assert len(ezdxf.readfile("out.dxf").modelspace().query("CIRCLE")) >= 2


def test_saved_results_of_other_scenarios_are_kept(run):
    run("solve", "site.xlsx", "--out", "one.xlsx")
    run("solve", "one.xlsx", "--scenario", "Safety off", "--out", "two.xlsx")
    assert sorted(r.name for r in read_workbook("two.xlsx").results) == ["Base", "Safety off"]


def test_compare_solves_every_scenario_and_never_recommends_an_unbuildable_one(run, folder):
    ran = run("compare", "site.xlsx", "--json", "--out", "all.xlsx", "--report", "all.html")
    assert ran.status == 0
    assert [(each["scenario"], each["status"]) for each in ran.json["scenarios"]] == [
        ("Base", "optimal"),
        ("Safety off", "optimal"),
        ("Too soon", "infeasible"),
    ]
    assert "“Base” has the cheapest plan that can be built" in ran.json["recommendation"]
    assert {"Base", "Safety off"} <= {result.name for result in read_workbook("all.xlsx").results}
    assert "Too soon" in (folder / "all.html").read_text(encoding="utf-8")
    words = run("compare", "site.xlsx").words
    assert "Not buildable" in words
    assert "allow 10 workdays" in words


def test_compare_takes_another_base_and_a_choice_of_scenarios(run):
    ran = run("compare", "site.xlsx", "--base", "Safety off", "--scenario", "base", "--json")
    assert [each["scenario"] for each in ran.json["scenarios"]] == ["Safety off", "Base"]
    assert run("compare", "site.xlsx", "--base", "Too soon", "--scenario", "Too soon").status == 1


def test_check_reports_every_scenario_but_its_status_is_that_of_the_one_asked_for(run):
    ran = run("check", "site.xlsx")
    assert ran.status == 0
    assert "2 crane locations" in ran.words
    assert "Too soon can have no plan" in ran.words
    assert run("check", "site.xlsx", "--scenario", "Too soon").status == 1
    assert "No faults" in run("check", "site.xlsx", "--scenario", "Safety off").words


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_written_and_passes_the_check(run, name):
    assert run("template", "example.xlsx", "--example", name).status == 0
    assert read_workbook("example.xlsx").site.fingerprint == EXAMPLES[name]().site.fingerprint
    assert run("check", "example.xlsx").status == 0


def test_the_blank_template_is_written_and_check_says_what_to_fill_in(run):
    assert run("template", "blank.xlsx").status == 0
    assert "Crane types" in openpyxl.load_workbook("blank.xlsx").sheetnames
    ran = run("check", "blank.xlsx")
    assert ran.status == 2
    assert "Crane types" in ran.err


def test_an_unforeseen_failure_gives_a_message_and_a_status_of_its_own(run, monkeypatch):
    monkeypatch.setattr(commands, "obvious_causes", lambda site: 1 / 0)
    ran = run("check", "site.xlsx")
    assert ran.status == 3
    assert "ZeroDivisionError" in ran.err


def test_the_single_milp_can_be_solved_and_written(run, folder):
    ran = run("solve", "site.xlsx", "--method", "milp", "--write-model", "day.lp", "--json")
    assert (ran.status, ran.json["status"], round(ran.json["total_cost"])) == (0, "optimal", 2640)
    assert "keep_cranes_apart_1" in (folder / "day.lp").read_text()
    assert run("solve", "site.xlsx", "--write-model", "day.txt").status == 2


def test_a_template_can_come_with_the_generic_cranes(run, folder):
    assert run("template", "blank.xlsx", "--generic-cranes").status == 0
    book = openpyxl.load_workbook(folder / "blank.xlsx")
    assert book["Crane types"]["A2"].value == "Generic FT60/30"
    assert any("no maker's data" in str(row[0]) for row in book["Guide"].values)
    assert run("template", "more.xlsx", "--generic-cranes", "--example", "munich").status == 0
    assert len(read_workbook(folder / "more.xlsx").site.crane_types) == 9 + 27


def test_a_long_name_goes_under_its_row_and_is_not_cut(run, folder):
    name = "Pile cap by the east gate on Northumberland Road"
    write_workbook(Project(one_crane(locations=[Location(name, 0, 0)])), folder / "long.xlsx")
    assert f"    Location: {name}" in run("solve", "long.xlsx").out.splitlines()
