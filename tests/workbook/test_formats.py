"""Format 3: all that it added comes back whole, and workbooks of format 2 keep their meaning."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from tcl_core import FixedCrane, NewDates, Project, Scenario, audit, read_workbook, solve
from tcl_core.result import Result, RunnerUp
from tcl_core.rows import BUILDING, LUFFING, PRECAST, Activity
from tcl_core.workbook import workbook_bytes
from tests.rules.checks import LEVEL, PAIR
from tests.sites import box, busy_middle, chart, crane_type, one_crane, two_cranes
from tests.workbook.books import SITE, read, reopened, typed


def saved_meeting():
    """Uses every column that format 3 added."""
    site = busy_middle(start_date=date(2027, 3, 1), max_chart_use=90.0, critical_lift=80.0)
    steps = {"height_step": 4, "fixed_cost_per_step": 50, "daily_cost_per_step": 1}
    types = (
        crane_type("Flat", above_jib=2, below_jib=1, height_up_to=32, **steps),
        crane_type("Luffer", jib=35, jib_kind=LUFFING, parked_radius=12, fixed_cost=1900),
    )
    rates = {"in_situ_rate": 0.5, "precast_rate": 0.1, "steel_rate": 0.2}
    storeys = {"storeys": 2, "storey_height": 3, "frame": PRECAST, "floor_cycle": 1}
    hall = box("Hall", BUILDING, -5, 15, 5, 25, height=7, frame_start=2, base_level=1, **storeys)
    first, *others = site.programme
    site = replace(
        site,
        crane_types=types,
        load_charts=(replace(chart(30), jib=30), replace(chart(35, 4), jib=35)),
        materials=(replace(site.materials[0], **rates),),
        features=(hall,),
        programme=(
            replace(first, tasks="[A1010] Level 2 > Pour slab"),
            *others,
            Activity("Hall frame", "Hall", "Steel", 20, 2, 3, 1, 7),
        ),
    )
    revised = NewDates(first.activity, date(2027, 3, 8), 7, first.where)
    return Project(site, (Scenario("Revised", new_dates=(revised,)),))


def test_the_frozen_workbook_of_format_3_still_opens():
    project = read_workbook(Path(__file__).parent / "frozen" / "format-3.xlsx")
    assert replace(project, results=()) == saved_meeting()
    assert [result.status for result in project.results] == ["optimal"] * 2
    assert project.results[0].total_cost == pytest.approx(3276.58, abs=0.01)


def test_in_format_2_a_column_with_a_new_name_stays_the_users_own():
    own = {
        "Crane types!H1": "Above jib",
        "Crane types!H2": "see drawing 7",
        "Load charts!G1": "Jib",
        "Load charts!G2": 99,
        "Settings!A9": "Format version",
        "Settings!B9": 2,
    }
    project = read(typed(own))
    assert project.site == SITE
    assert sum("Format version to 3" in str(each) for each in project.warnings) == 2
    saved = reopened(workbook_bytes(project))
    for sheet, header, value in [
        ("Crane types", "My Above jib", "see drawing 7"),
        ("Load charts", "My Jib", 99),
    ]:
        headers, first, *_ = saved[sheet].values
        assert first[headers.index(header)] == value


def test_scenarios_and_plans_that_name_one_height_of_a_range_come_back():
    site = one_crane(crane_types=[crane_type("F30", height=12, height_up_to=24, height_step=4)])
    scenarios = (
        Scenario("Only that", allowed_types=("F30 H20",)),
        Scenario("Ours", fixed_cranes=(FixedCrane("L", "F30 H16"),)),
    )
    results = tuple(solve(site, each) for each in scenarios)
    assert [result.plan.cranes[0].type for result in results] == ["F30 H20", "F30 H16"]
    project = Project(site, scenarios, results)
    assert replace(read(workbook_bytes(project)), warnings=()) == project


def test_a_saved_plan_that_a_newer_rule_refuses_is_no_longer_called_the_best():
    site = two_cranes()
    safe, unsafe = audit(site, PAIR), audit(site, LEVEL)
    was_best = Result(
        scenario=Scenario(), site=site, status="optimal", plan=LEVEL, audit=unsafe, bound=0.0
    )
    project = read(workbook_bytes(Project(site, results=(was_best,))))
    [stale] = project.stale_results
    assert not project.results and stale.status == "feasible" and not stale.audit.buildable

    second = RunnerUp(LEVEL, unsafe, 0.0, True)
    still_best = replace(was_best, plan=PAIR, audit=safe, runners_up=(second,))
    [kept] = read(workbook_bytes(Project(site, results=(still_best,)))).results
    assert kept.status == "optimal" and kept.runners_up == ()
