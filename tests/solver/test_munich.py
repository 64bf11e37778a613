"""The paper's scenarios that are quick to prove. The others are in the benchmarks."""

import pytest

from benchmarks.known import agrees
from tcl_core import Scenario, solve
from tcl_core.examples.munich import munich

PROJECT = munich()


def solved(name):
    scenario = next((one for one in PROJECT.scenarios if one.name == name), Scenario())
    result = solve(PROJECT.site, scenario, time_limit=300, runners_up=0)
    assert result.status == "optimal"
    assert result.gap <= 0.001
    assert agrees(name, result.objective, result.bound, 0.001)
    return result


@pytest.mark.parametrize(
    ("name", "types", "workdays"),
    [
        ("Base", "T1 T2", 119.70),
        ("One crane", "T7", 223.48),
        ("Three cranes", "T1 T1 T2", 114),
        ("Delay penalty off", "T4", 260.37),
        ("Allow delay off", "T1 T7", 114),
        ("T1 at L2, T2 at L5", "T1 T2", 177.11),
        ("Supply point 9 excluded", "T1 T2", 119.70),
    ],
)
def test_a_scenario_gives_the_known_plan(name, types, workdays):
    result = solved(name)
    assert sorted(crane.type for crane in result.plan.cranes) == types.split()
    assert result.audit.workdays == pytest.approx(workdays, rel=0.002)
    assert result.audit.buildable


def test_the_base_case_has_54_trips_and_a_crane_that_cannot_turn_freely():
    found = solved("Base").audit
    assert [crane.location for crane in found.cranes] == ["L2", "L4"]
    assert (found.min_workdays, sum(lift.trips for lift in found.lifts)) == (114, 54)
    assert "cannot turn full circle" in found.warnings[0]


def test_ignoring_the_delay_penalty_more_than_doubles_the_true_cost():
    assert solved("Delay penalty off").total_cost == pytest.approx(371_254, rel=0.002)


def test_ignoring_safety_puts_two_cranes_at_one_height():
    found = solved("Safety off").audit
    assert [crane.type for crane in found.cranes] == ["T1", "T1"]
    assert "height_gap" in [broken.rule for broken in found.violations]


def test_ignoring_handling_time_hires_one_crane_and_doubles_the_days():
    found = solved("Handling time off").audit
    assert [crane.type for crane in found.cranes] == ["T4"]
    assert found.planned_workdays == 114
    assert found.workdays > 2 * 119.7
