"""Site features. The crane at the origin is 20 m high with a 30 m jib, and its load travels over
the north-east quarter, between radii of 10 and 20 m.
"""

import pytest

from tcl_core.auditing import audit
from tcl_core.rows import BOUNDARY, BUILDING, NO_LOAD, NO_OVERSAIL, OBSTACLE, Feature, SupplyPoint
from tests.rules.checks import USUAL, avoided, costs, ruled_out
from tests.sites import box, crane_type, one_crane

UNDER_THE_LOAD = (10, 10, 12, 12)
BEHIND = (-40, -5, -30, 5)  # its east wall just under the tip of the jib


def named_in_the_violation(site, name):
    return all(name in violation.message for violation in audit(site, USUAL).violations)


def test_masts_stand_inside_the_boundary_though_jibs_and_demand_points_need_not():
    costs(one_crane(features=[box("Fence", BOUNDARY, 0, 0, 10, 5)]), 1270)
    site = one_crane(features=[box("Fence", BOUNDARY, 0.1, 0, 10, 5)])
    ruled_out(site, "site_feature")
    assert named_in_the_violation(site, "Fence")


def test_supply_points_lie_inside_the_boundary():
    site = one_crane(
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("Dear", -10, 0, setup_cost=30)],
        features=[box("Fence", BOUNDARY, -20, -20, 9.9, 30)],
    )
    avoided(site, "site_feature", 1300)


@pytest.mark.parametrize("kind", [BUILDING, OBSTACLE])
def test_no_mast_stands_inside_a_building_or_obstacle(kind):
    ruled_out(one_crane(features=[box("Shed", kind, -1, -1, 1, 1, height=3)]), "site_feature")


@pytest.mark.parametrize("kind", [BUILDING, OBSTACLE])
def test_a_jib_that_can_reach_a_solid_clears_it_even_off_its_routes(kind):
    types = [crane_type(), crane_type("High", height=22, fixed_cost=1100)]
    costs(one_crane(features=[box("Tower", kind, *BEHIND, height=19.9)]), 1270)
    site = one_crane(crane_types=types, features=[box("Tower", kind, *BEHIND, height=20)])
    avoided(site, "site_feature", 1370)
    assert named_in_the_violation(site, "Tower")


def test_a_tower_out_of_reach_may_be_any_height():
    costs(one_crane(features=[box("Tower", BUILDING, -40, -5, -30.1, 5, height=99)]), 1270)


def test_a_counter_jib_longer_than_the_jib_must_clear_too():
    tower = [box("Tower", BUILDING, *BEHIND, height=25)]
    costs(one_crane(crane_types=[crane_type(jib=20, counter_jib=29)], features=tower), 1270)
    site = one_crane(crane_types=[crane_type(jib=20, counter_jib=30)], features=tower)
    ruled_out(site, "site_feature")


def test_a_load_is_hoisted_over_what_it_crosses():
    # Up to 15 m and down to 10 m is 10 m more, a minute each way on each of two trips.
    costs(one_crane(features=[box("Block", BUILDING, *UNDER_THE_LOAD, height=15)]), 1270 + 40)


def test_a_roof_no_higher_than_the_landing_costs_nothing():
    costs(one_crane(features=[box("Block", BUILDING, *UNDER_THE_LOAD, height=10)]), 1270)


def test_the_hook_must_rise_above_what_the_load_crosses():
    block = [box("Block", BUILDING, *UNDER_THE_LOAD, height=15)]
    costs(one_crane(features=block, hook_clearance=5), 1310)
    site = one_crane(features=block, hook_clearance=5.1)
    ruled_out(site, "hook_height")
    assert named_in_the_violation(site, "Block")


@pytest.mark.parametrize(
    "corners",
    [
        UNDER_THE_LOAD,
        (18, 1, 19, 2),  # if the trolley goes out first
        (1, 10, 2, 11),  # if the jib slews first
    ],
)
def test_no_load_travels_over_a_no_load_zone_by_any_mix_of_trolley_and_slew(corners):
    site = one_crane(features=[box("School", NO_LOAD, *corners)])
    ruled_out(site, "no_load_zone")
    assert named_in_the_violation(site, "School")


@pytest.mark.parametrize("corners", [(2, 2, 6, 6), (15, 15, 20, 20), (-15, -15, -1, 15)])
def test_the_bare_jib_may_pass_over_a_no_load_zone(corners):
    costs(one_crane(features=[box("School", NO_LOAD, *corners)]), 1270)


def test_no_jib_circle_touches_a_no_oversail_zone():
    costs(one_crane(features=[box("Railway", NO_OVERSAIL, -40, -5, -30.1, 5)]), 1270)
    site = one_crane(features=[box("Railway", NO_OVERSAIL, *BEHIND)])
    ruled_out(site, "site_feature")
    assert named_in_the_violation(site, "Railway")


def test_the_stand_off_is_kept_also_from_a_line():
    def power_line(stand_off):
        outline = ((-35, -50), (-35, 50))
        line = Feature(name="Line", kind=NO_OVERSAIL, outline=outline, stand_off=stand_off)
        return one_crane(features=[line])

    costs(power_line(5), 1270)
    ruled_out(power_line(5.1), "site_feature")


def test_features_hold_with_the_safety_rules_off():
    site = one_crane(features=[box("Railway", NO_OVERSAIL, *BEHIND)], safety_rules=False)
    ruled_out(site, "site_feature")
