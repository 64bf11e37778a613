"""Equations (11) to (16). `one_crane` costs 1,270: see tests/sites.py for the sum."""

from pytest import approx

from tcl_core.rows import CraneTerms, Demand
from tests.rules.checks import PAIR, allowed, best, broken, costs, ruled_out
from tests.sites import need, one_crane, plan, two_cranes


def test_the_shortest_programme_is_rounded_up_and_the_total_spread_over_it():
    site = one_crane(demand=[Demand("D", "Steel", 100, 8)])  # 12.5 days at the most a day
    found = costs(site, 13 * 12 + 1000 + 13 * 15, plan(("L", "S", "D", 2, 100 / 13), L="T"))
    assert found.workdays == 13


def test_the_slowest_demand_row_sets_the_programme_for_all():
    site = two_cranes(demand=[need("D"), Demand("D2", "Steel", 100, 5)])
    found = best(site, 20 * 12 + 2100 + 20 * 30)
    assert found.min_workdays == 20
    assert [lift.tonnes for lift in found.lifts] == approx([5, 5])


def test_pace_multiplies_the_most_a_day():
    found = costs(one_crane(pace=2), 5 * 24 + 1000 + 5 * 15, plan(("L", "S", "D", 4, 20), L="T"))
    assert found.workdays == 5


def test_the_daily_need_is_met_exactly():
    site = one_crane()
    assert broken(site, plan(("L", "S", "D", 2, 9), L="T")) == {"demand"}
    assert broken(site, plan(("L", "S", "D", 3, 11), L="T")) == {"demand"}
    assert [lift.tonnes for lift in best(site, 1270).lifts] == approx([10])


def test_a_crane_with_too_much_to_do_stretches_the_programme():
    found = costs(one_crane(working_minutes=16), 120 + 1000 + 12.5 * 15 + 2.5 * 100)
    assert found.cranes[0].minutes_per_day == approx(20)
    assert found.workdays == approx(10 * 20 / 16)


def test_the_busiest_crane_keeps_the_other_on_hire_too():
    site = two_cranes(crane_terms=[CraneTerms(location="East", working_minutes=10)])
    assert costs(site, 240 + 2100 + 20 * 30 + 10 * 100, PAIR).workdays == approx(20)


def test_whole_workdays_rounds_up():
    site = one_crane(working_minutes=16, whole_workdays=True)
    assert costs(site, 120 + 1000 + 13 * 15 + 3 * 100).workdays == 13


def test_latest_finish_may_be_met_but_not_passed():
    allowed(one_crane(working_minutes=16, latest_finish=12.5))
    ruled_out(one_crane(working_minutes=16, latest_finish=12.4), "latest_finish")


def test_latest_finish_applies_to_the_rounded_workdays():
    site = one_crane(working_minutes=16, latest_finish=12.9, whole_workdays=True)
    ruled_out(site, "latest_finish")


def test_latest_finish_cannot_be_before_the_shortest_programme():
    ruled_out(one_crane(latest_finish=9), "latest_finish")
