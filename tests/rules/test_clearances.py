"""Structure, the Mast clearance and Max chart use, each on a site that can be worked by hand."""

from dataclasses import replace

import pytest

from tcl_core.auditing import audit
from tcl_core.rows import BUILDING, OBSTACLE, DemandPoint, Location, Material, SupplyPoint
from tcl_core.solver.search import probe
from tests.rules.checks import (
    BOTH_LIFTS,
    LEVEL,
    PAIR,
    USUAL,
    allowed,
    avoided,
    best,
    broken,
    costs,
    layout,
    ruled_out,
)
from tests.sites import box, changed, crane_type, job, need, one_crane, plan, two_cranes, work


def stacked(rise, **changes):
    """Both cranes have 7 m above the jib and 3 m below it."""
    structure = {"above_jib": 7, "below_jib": 3}
    high = crane_type("High", height=20 + rise, fixed_cost=1100, **structure)
    return two_cranes(crane_types=[crane_type("Low", **structure), high], **changes)


def test_the_height_gap_runs_from_the_lowest_part_to_the_highest():
    assert costs(stacked(12), 2640, PAIR).clearances[0].clear_air == 2  # 32 - 3 - (20 + 7)
    ruled_out(stacked(11.9), "height_gap", PAIR)


def test_loads_stay_the_hook_clearance_under_the_lowest_part():
    site = one_crane(crane_types=[crane_type(below_jib=6)], hook_clearance=4)
    assert costs(site, 1270).cranes[0].hook == 10
    ruled_out(changed(site, hook_clearance=4.1), "hook_height")


def test_the_lowest_part_must_clear_a_solid():
    def over(top):
        shed = box("Shed", OBSTACLE, -25, -5, -20, 5, height=top)
        return one_crane(crane_types=[crane_type(below_jib=3)], features=[shed])

    costs(over(16.9), 1270)
    ruled_out(over(17), "site_feature")


def apart(metres, **changes):
    """The tips of `two_cranes` are so far from each other."""
    east = 60 + metres
    return two_cranes(
        locations=[Location("West", 0, 0), Location("East", east, 0)],
        supply_points=[SupplyPoint("S", -10, 0), SupplyPoint("S2", east + 10, 0)],
        demand_points=[DemandPoint("D", 0, 20, 10), DemandPoint("D2", east, 20, 10)],
        **changes,
    )


def test_circles_less_than_the_clearance_apart_need_the_height_gap():
    costs(apart(2, mast_clearance=2), 2540, LEVEL)
    avoided(apart(1.9, mast_clearance=2), "height_gap", 2640, LEVEL)
    best(apart(1.9, mast_clearance=2, safety_rules=False), 2540)


def beside_a_tower(away, top, **changes):
    tower = box("Tower", BUILDING, -50, -5, -30 - away, 5, height=top)
    return one_crane(features=[tower], **changes)


def test_a_solid_within_the_clearance_of_the_circle_is_that_far_below_it():
    costs(beside_a_tower(2, 60, mast_clearance=2), 1270)
    costs(beside_a_tower(1.9, 18, mast_clearance=2), 1270)
    for away, top in ((1.9, 60), (1.9, 18.1), (-5, 18.1)):
        ruled_out(beside_a_tower(away, top, mast_clearance=2, safety_rules=False), "site_feature")


def past_a_mast(north=0, high=22, **changes):
    """High, at West, takes loads from 30 m north-east to 30 m south-east, over the lower East."""
    return two_cranes(
        crane_types=[
            crane_type("Low", jib=12, above_jib=2),
            crane_type("High", height=high, jib=35, fixed_cost=1100),
        ],
        locations=[
            Location("West", 0, 0, allowed_types=("High",)),
            Location("East", 30 + north, 0, allowed_types=("Low",)),
        ],
        supply_points=[SupplyPoint("S", 18, 24), SupplyPoint("S2", 41, 0)],
        demand_points=[DemandPoint("D", 18, -24, 10), DemandPoint("D2", 40, 5, 10)],
        **{"mast_clearance": 2, "hook_clearance": 3} | changes,
    )


OVER = plan(*BOTH_LIFTS, West="High", East="Low")


def test_a_load_passes_a_lower_mast_only_if_it_can_rise_over_that_crane():
    allowed(past_a_mast(high=25), OVER)  # the load reaches 22 m, the top of the tower head
    ruled_out(past_a_mast(high=24.9), "load_path", OVER)
    ruled_out(past_a_mast(1.9, high=24), "load_path", OVER)
    allowed(past_a_mast(2, high=24), OVER)
    assert layout(best(past_a_mast(high=24, safety_rules=False))) == layout(
        audit(past_a_mast(), OVER)
    )


def test_a_dearer_height_is_kept_if_only_it_lifts_over_the_other_crane():
    site = past_a_mast(high=24)
    taller = replace(site.crane_types[1], name="Taller", height=25, fixed_cost=1200)
    west = replace(site.locations[0], allowed_types=("High", "Taller"))
    site = changed(
        site, crane_types=[*site.crane_types, taller], locations=[west, site.locations[1]]
    )
    assert layout(best(site)) == {"West": "Taller", "East": "Low"}


def test_nothing_is_picked_up_or_landed_within_the_clearance_of_its_own_mast():
    costs(one_crane(mast_clearance=10), 1270)
    too_near = one_crane(mast_clearance=10.1, safety_rules=False)
    assert broken(too_near) == {"reach", "supply_under_crane"}
    assert probe(too_near, 30).status == "infeasible"
    ruled_out(one_crane(demand_points=[DemandPoint("D", 0, 1.9, 10)], mast_clearance=2), "reach")


@pytest.mark.parametrize(
    ("table", "point", "rule"),
    [("supply_points", "S", "supply_under_crane"), ("demand_points", "D", "landing_by_mast")],
)
def test_nor_of_another_cranes(table, point, rule):
    def site(away):
        far = past_a_mast(high=40, safety_rules=False)
        rows = [replace(p, x=30, y=away) if p.name == point else p for p in getattr(far, table)]
        stores = [replace(far.storage[0], supply=name) for name in ("S", "S2")]
        return changed(far, **{table: rows}, storage=stores)

    assert rule not in broken(site(-2), OVER)
    best(site(-2))
    assert rule in broken(site(-1.9), OVER)
    assert probe(site(-1.9), 30).status == "infeasible"


def test_a_slab_may_be_served_right_beside_a_mast():
    slab = box("Slab", BUILDING, -1, 0.5, 1, 2, height=10)
    assert probe(job(work(where="Slab"), features=[slab], mast_clearance=2), 30).plan


def test_masts_stand_twice_the_clearance_apart():
    def site(metres):
        return two_cranes(
            locations=[Location("West", 0, 0), Location("East", metres, 0)],
            supply_points=[SupplyPoint("S", -10, 0), SupplyPoint("S2", -10, -9)],
            demand_points=[DemandPoint("D", 0, 20, 10), DemandPoint("D2", -9, -20, 10)],
            mast_clearance=2,
            min_cranes=2,
        )

    allowed(site(4), PAIR)
    ruled_out(site(3.9), "masts_apart", PAIR)


def test_a_yard_inside_a_solid_is_closed_unless_it_is_on_top_or_at_the_wall():
    def yard(west=5, level=0):
        block = box("Block", BUILDING, west, -5, 15, 5, height=8)
        return one_crane(features=[block], supply_points=[SupplyPoint("S", 10, 0, level)])

    ruled_out(yard(), "site_feature")
    allowed(yard(level=8))
    allowed(yard(west=10))


def test_max_chart_use_scales_the_chart_before_the_rigging_is_taken_off():
    site = one_crane(materials=[Material("Steel", 2, 2, rigging=0.5)], max_chart_use=60)
    found = costs(site, 1390, plan(("L", "S", "D", 4, 10), L="T"))
    assert found.lifts[0].load_per_trip == 2.5  # 60% of 5 t, less 0.5 t
    assert broken(changed(site, demand=[need(tonnes=10)]), USUAL) == {"load_chart"}


@pytest.mark.parametrize(
    ("site", "given", "words"),
    [
        (apart(0.6), LEVEL, "their jibs pass within 2 m"),
        (beside_a_tower(0.5, 60), USUAL, "does not clear Tower"),
        (beside_a_tower(-5, 19.99), USUAL, "does not clear Tower"),
        (past_a_mast(high=24, mast_clearance=0), OVER, "past TC2 (Low at East)"),
        (one_crane(supply_points=[SupplyPoint("S", 1, 0)]), USUAL, "S is 1 m from the mast"),
    ],
)
def test_with_no_clearance_the_audit_warns_of_what_two_metres_would_refuse(site, given, words):
    found = audit(site, given)
    assert found.buildable
    refusals = [text for text in found.warnings if "Mast clearance of 2 m would refuse" in text]
    assert any(words in text for text in refusals)


def test_and_of_nothing_where_there_is_room():
    assert audit(apart(2), LEVEL).warnings == ()
