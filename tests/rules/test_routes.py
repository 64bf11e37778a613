"""Equations (1) to (10) and (25). `one_crane` pays 1,150, and 10 for each daily travel minute."""

import math

import pytest
from pytest import approx

from tcl_core.rows import ChartRow, DemandPoint, Location, Material, RouteRule, SupplyPoint
from tests.rules.checks import USUAL, allowed, avoided, best, broken, costs, ruled_out
from tests.sites import chart, crane_type, need, one_crane, plan, store


def travels(site, minutes):
    """Each of the two trips is `minutes` out and back."""
    found = costs(site, 1150 + 10 * 2 * minutes)
    assert found.lifts[0].travel_minutes == approx(minutes)


def takes_trips(site, trips):
    costs(site, 1150 + 10 * 6 * trips, plan(("L", "S", "D", trips, 10), L="T"))
    assert broken(site, plan(("L", "S", "D", trips - 1, 10), L="T")) == {"load_chart"}


def test_a_trip_is_loading_transfer_return_and_unloading():
    site = one_crane(materials=[Material("Steel", 7, 12)], working_minutes=25)
    found = costs(site, 120 + 1000 + 20 * 15 + 10 * 100)
    assert found.cranes[0].minutes_per_day == approx(2 * (7 + 3 + 3 + 12))


@pytest.mark.parametrize(
    ("point", "one_way"),
    [
        ((10, 0, 15), 1.5),  # hoist alone
        ((10, 0, -5), 0.5),  # lowering takes as long as raising
        ((25, 0, 0), 1.5),  # trolley alone, on collinear points
        ((5, 0, 0), 0.5),  # and inwards
        ((0, 10, 0), 1),  # slew alone
        ((0, -10, 0), 1),  # by the shorter arc
        ((-10, 0, 0), 2),  # half a turn
    ],
)
def test_each_motion_takes_its_distance_over_its_speed(point, one_way):
    travels(one_crane(demand_points=[DemandPoint("D", *point)]), 2 * one_way)


@pytest.mark.parametrize(
    ("alpha", "beta", "one_way"), [(0, 0, 2), (0.5, 0, 2.5), (0, 0.5, 2.25), (0.5, 0.2, 2.6)]
)
def test_alpha_and_beta_say_how_far_motions_follow_each_other(alpha, beta, one_way):
    point = DemandPoint("D", 0, 30, 5)  # trolley 2, slew 1 and hoist 0.5 minutes
    travels(one_crane(demand_points=[point], alpha=alpha, beta=beta), 2 * one_way)


def test_the_empty_return_is_not_slowed_by_the_material():
    travels(one_crane(materials=[Material("Steel", 2, 2, speed_factor=0.5)]), 6 + 3)


@pytest.mark.parametrize(
    ("rule", "minutes"),
    [
        (RouteRule(extra_hoist=5), 7),
        (RouteRule(extra_trolley=10), 8),
        (RouteRule(speed_factor=0.5), 12),
        (RouteRule(alpha=0), 4),
        (RouteRule(beta=0.5), 5),
    ],
)
def test_a_route_rule_changes_the_travel_both_ways(rule, minutes):
    travels(one_crane(route_rules=[rule]), minutes)


def test_of_two_route_rules_the_more_specific_wins_figure_by_figure():
    rules = [RouteRule("S", "D", extra_hoist=5), RouteRule("S", extra_hoist=50, extra_trolley=10)]
    travels(one_crane(route_rules=rules), 2 * (1.5 + 2 + 1))


def test_of_equally_specific_route_rules_the_later_wins():
    rules = [RouteRule(supply="S", extra_hoist=50), RouteRule(demand="D", extra_hoist=5)]
    travels(one_crane(route_rules=rules), 7)


def test_a_forbidden_route_is_not_used():
    site = one_crane(
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("Far", 0, -10)],
        route_rules=[RouteRule("S", forbidden=True), RouteRule("S", "D", forbidden=False)],
    )
    assert avoided(site, "forbidden_route", 1150 + 10 * 2 * 8).lifts[0].supply == "Far"


def test_the_first_chart_row_that_covers_the_radius_holds_with_no_interpolation():
    takes_trips(one_crane(load_charts=[chart(19, 10), chart(20, 5), chart(30, 1)]), 2)
    takes_trips(one_crane(load_charts=[chart(19.9, 10), chart(30, 2)]), 5)


def test_the_chart_is_read_at_the_supply_point_if_that_is_further_out():
    site = one_crane(
        supply_points=[SupplyPoint("S", 20, 0)],
        demand_points=[DemandPoint("D", 0, 10, 10)],
        load_charts=[chart(15, 10), chart(30, 2.5)],
    )
    takes_trips(site, 4)


def test_the_speeds_come_from_the_same_row():
    travels(one_crane(load_charts=[chart(15), ChartRow("M", 30, 5, 5, 20, math.pi / 4)]), 9)


def test_max_per_lift_caps_the_load():
    takes_trips(one_crane(materials=[Material("Steel", 2, 2, max_per_lift=2.5)]), 4)


def test_the_locations_max_load_caps_the_load():
    takes_trips(one_crane(locations=[Location("L", 0, 0, max_load=4)]), 3)


def test_trips_are_whole():
    costs(one_crane(demand=[need(tonnes=10.1)]), 1330, plan(("L", "S", "D", 3, 10.1), L="T"))


def test_the_heaviest_piece_must_fit_in_one_load():
    allowed(one_crane(materials=[Material("Steel", 2, 2, heaviest_piece=5)]))
    ruled_out(one_crane(materials=[Material("Steel", 2, 2, heaviest_piece=5.1)]), "heaviest_piece")


def test_neither_end_may_be_beyond_the_jib():
    allowed(one_crane(crane_types=[crane_type(jib=20)]))
    ruled_out(one_crane(crane_types=[crane_type(jib=19.9)]), "reach")
    ruled_out(one_crane(supply_points=[SupplyPoint("S", 30.1, 0)]), "reach")


def test_neither_end_may_be_under_the_mast():
    allowed(one_crane(crane_types=[crane_type(min_radius=10)]))
    ruled_out(one_crane(crane_types=[crane_type(min_radius=10.1)]), "reach")
    ruled_out(one_crane(demand_points=[DemandPoint("D", 0, 0, 10)]), "reach")


def test_neither_end_may_be_above_the_hook():
    allowed(one_crane(demand_points=[DemandPoint("D", 0, 20, 20)]))
    ruled_out(one_crane(demand_points=[DemandPoint("D", 0, 20, 20.1)]), "hook_height")
    ruled_out(one_crane(supply_points=[SupplyPoint("S", 10, 0, 20.1)]), "hook_height")


def test_the_hook_rises_to_ground_level_plus_height_less_the_clearance():
    sunken = [Location("L", 0, 0, -4)]
    allowed(one_crane(locations=sunken, hook_clearance=6))
    ruled_out(one_crane(locations=sunken, hook_clearance=6.1), "hook_height")


def test_a_need_may_be_split_between_supply_points():
    site = one_crane(
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("S2", -10, 0)], storage=[store(5)]
    )
    split = plan(("L", "S", "D", 1, 5), ("L", "S2", "D", 1, 5), L="T")
    assert len(costs(site, 1270, split).lifts) == 2


def test_a_need_may_be_split_between_cranes():
    site = one_crane(
        crane_types=[crane_type(jib=20)],
        locations=[Location("L", 0, 0), Location("L2", 0, 40)],
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("S2", 10, 40)],
        working_minutes=10,
        latest_finish=10,
    )
    assert broken(site, USUAL) == {"latest_finish"}
    assert [lift.tonnes for lift in best(site, 120 + 2 * 1150).lifts] == approx([5, 5])
