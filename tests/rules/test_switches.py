"""A switch changes what the optimiser sees; the audit still shows what the plan really does.

Safety penalties is in test_penalties.py.
"""

from pytest import approx

from tcl_core.rows import Material, SupplyPoint
from tests.rules.checks import best, layout, ruled_out
from tests.rules.test_masts import beside
from tests.sites import changed, chart, crane_type, long_jibs, one_crane, store


def rules(found):
    return {violation.rule for violation in found.violations}


def small_or_big(**changes):
    """With 10 working minutes, T takes 20 days for 2,420; Big, in one trip, 10 days for 2,010."""
    site = one_crane(
        crane_types=[crane_type(), crane_type("Big", model="B", fixed_cost=1800)],
        load_charts=[chart(), chart(capacity=10, model="B")],
        working_minutes=10,
    )
    return changed(site, **changes)


def test_safety_rules_off_ignores_the_height_gap_the_overlap_and_free_slewing():
    site = long_jibs(39, safety_rules=False, max_overlap=5, free_slewing=True)
    found = best(site, 2540)
    assert rules(found) == {"height_gap", "max_overlap", "free_slewing"}
    assert not found.buildable


def test_safety_rules_off_ignores_masts():
    assert rules(best(beside(10, 10, safety_rules=False))) == {"mast_blocking"}


def test_delay_penalty_off_picks_the_slow_crane_and_the_audit_charges_the_delay():
    assert layout(best(small_or_big(), 2010)) == {"L": "Big"}
    found = best(small_or_big(delay_penalty=False), 1420)
    assert (found.total_cost, found.costs.delay) == approx((2420, 1000))


def test_allow_delay_off_picks_the_fast_crane_however_cheap_delay_is():
    assert layout(best(small_or_big(delay_penalty_per_day=1), 1430)) == {"L": "T"}
    found = best(small_or_big(delay_penalty_per_day=1, allow_delay=False), 2010)
    assert (found.workdays, found.total_cost, found.violations) == (approx(10), approx(2010), ())


def test_storage_capacity_off_overfills_a_point_and_the_audit_says_by_how_much():
    points = [SupplyPoint("S", 10, 0), SupplyPoint("Dear", -10, 0, setup_cost=30)]
    site = one_crane(supply_points=points, storage=[store(8)])
    best(site, 1300)
    found = best(changed(site, storage_capacity=False), 1270)
    assert [violation.message for violation in found.violations] == ["S is overfull by 25.0%."]


def test_storage_capacity_off_still_stores_nothing_without_a_row():
    ruled_out(one_crane(storage=[store(0)], storage_capacity=False), "not_stored")


def test_load_chart_off_lifts_the_largest_capacity_and_the_audit_adds_the_trips():
    site = one_crane(load_charts=[chart(10, 10), chart(30, 5)], working_minutes=10)
    best(site, 2420)
    found = best(changed(site, load_chart=False), 60 + 1150)
    assert (found.lifts[0].planned_trips, found.lifts[0].trips) == (1, 2)
    assert (found.planned_workdays, found.workdays, found.total_cost) == approx((10, 20, 2420))
    assert rules(found) == {"load_chart"}


def test_load_chart_off_keeps_the_reach_and_the_other_caps():
    ruled_out(one_crane(crane_types=[crane_type(jib=19)], load_chart=False), "reach")
    best(one_crane(materials=[Material("Steel", 2, 2, max_per_lift=2.5)], load_chart=False), 1390)


def test_handling_time_off_sees_only_the_travel():
    found = best(small_or_big(handling_time=False), 120 + 1000 + 12 * 15 + 2 * 100)
    assert layout(found) == {"L": "T"}
    assert (found.planned_workdays, found.workdays, found.total_cost) == approx((12, 20, 2420))


def test_crane_costs_off_picks_the_dear_crane_and_the_audit_charges_for_it():
    assert layout(best(small_or_big(working_minutes=100), 1270)) == {"L": "T"}
    found = best(small_or_big(working_minutes=100, crane_costs=False), 60)
    assert found.total_cost == approx(2010)
