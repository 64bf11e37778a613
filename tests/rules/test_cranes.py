"""Equations (22) to (24), (26) and (27), free slewing, and what a scenario restricts."""

from tcl_core.auditing import audit
from tcl_core.plan import Crane, Plan
from tcl_core.rows import CraneTerms, Location, SupplyPoint
from tcl_core.scenario import Scenario
from tcl_core.site import FixedCrane
from tests.rules.checks import (
    BOTH_LIFTS,
    LEVEL,
    PAIR,
    USUAL,
    avoided,
    best,
    broken,
    costs,
    layout,
    ruled_out,
)
from tests.sites import changed, chart, crane_type, long_jibs, need, one_crane, plan, two_cranes

HIGH = crane_type("High", height=22, fixed_cost=1100)
TWO_TYPES = [crane_type(), crane_type("Dear", model="N", fixed_cost=1200)]


def with_a_spare(**changes):
    """A second location, 200 dearer, which serves D as well from its own supply point."""
    site = one_crane(
        crane_types=[crane_type(jib=20)],
        locations=[Location("L", 0, 0), Location("Spare", 0, 40, extra_fixed_cost=200)],
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("S2", 10, 40)],
    )
    return changed(site, **changes)


def with_two_types(**changes):
    return one_crane(crane_types=TWO_TYPES, load_charts=[chart(), chart(model="N")], **changes)


def test_a_location_takes_one_crane():
    site = one_crane(crane_types=[crane_type(), HIGH], min_cranes=2, safety_rules=False)
    doubled = Plan((Crane("L", "T"), Crane("L", "High")), USUAL.lifts)
    assert "one_per_location" in broken(site, doubled)
    ruled_out(site, "crane_count")


def test_min_cranes_puts_up_a_crane_that_is_not_needed():
    assert len(avoided(with_a_spare(min_cranes=2), "crane_count", 120 + 2300 + 200).cranes) == 2


def test_max_cranes_holds_even_if_the_work_needs_more():
    ruled_out(two_cranes(max_cranes=1), "crane_count", PAIR)


def test_every_crane_makes_a_trip():
    site = with_a_spare(min_cranes=2, demand=[need(tonnes=5)])
    idle = plan(("L", "S", "D", 1, 5), L="T", Spare="T")
    found = avoided(site, "idle_crane", 120 + 2300 + 200, idle)
    assert [crane.trips_per_day for crane in found.cranes] == [1, 1]


def test_no_more_of_a_type_are_used_than_can_be_hired():
    site = two_cranes(crane_types=[crane_type("Low", available=1), HIGH], height_gap=0)
    avoided(site, "available", 2640, LEVEL)


def test_a_location_takes_only_its_allowed_types():
    site = with_two_types(locations=[Location("L", 0, 0, allowed_types=("Dear",))])
    avoided(site, "allowed_types", 1470)


def test_overlapping_cranes_keep_the_height_gap():
    assert sorted(layout(avoided(two_cranes(), "height_gap", 2640, LEVEL)).values()) == [
        "High",
        "Low",
    ]
    ruled_out(two_cranes(height_gap=2.1), "height_gap", PAIR)


def test_circles_that_only_touch_need_no_height_gap():
    costs(two_cranes(crane_types=[crane_type("Low", jib=20), HIGH]), 2540, LEVEL)


def test_ground_level_counts_towards_the_height_gap():
    costs(two_cranes(locations=[Location("West", 0, 0), Location("East", 40, 0, 2)]), 2540, LEVEL)


def test_no_pair_overlaps_by_more_than_the_limit():
    costs(two_cranes(max_overlap=20), 2640, PAIR)
    ruled_out(two_cranes(max_overlap=19.9), "max_overlap", PAIR)


def test_free_slewing_keeps_a_higher_mast_a_jib_and_the_clearance_away():
    costs(long_jibs(38, free_slewing=True), 2640, PAIR)  # 38 + 2 = 40 m
    ruled_out(long_jibs(38.1, free_slewing=True), "free_slewing", PAIR)


def test_free_slewing_concerns_only_the_lower_jib():
    types = [crane_type("Low", jib=20), crane_type("High", height=22, jib=41, fixed_cost=1100)]
    site = two_cranes(crane_types=types, free_slewing=True, mast_clearance=2)
    assert broken(site, PAIR) == set()
    best(changed(site, min_cranes=2, crane_terms=[CraneTerms("Low", "East", 5000)]), 2640)


def test_without_free_slewing_the_audit_still_warns():
    [warning] = costs(long_jibs(38.1), 2640, PAIR).warnings
    assert "cannot turn full circle" in warning
    assert "need an anti-collision system" in warning
    assert audit(long_jibs(38), PAIR).warnings == ()


def test_a_scenario_can_restrict_the_models_or_types():
    avoided(Scenario(allowed_models=("N",)).apply(with_two_types()), "scenario", 1470)
    avoided(Scenario(allowed_types=("Dear",)).apply(with_two_types()), "scenario", 1470)


def test_a_scenario_can_exclude_a_location():
    avoided(Scenario(excluded_locations=("L",)).apply(with_a_spare()), "scenario", 1470)


def test_a_scenario_can_fix_a_crane_or_its_type():
    somewhere = Scenario(fixed_cranes=(FixedCrane("Spare"),))
    assert layout(avoided(somewhere.apply(with_a_spare()), "scenario", 1470)) == {"Spare": "T"}
    typed = Scenario(fixed_cranes=(FixedCrane("L", "Dear"),))
    assert layout(avoided(typed.apply(with_two_types()), "scenario", 1470)) == {"L": "Dear"}


def test_fixing_one_crane_leaves_the_others_to_the_optimiser():
    site = Scenario(fixed_cranes=(FixedCrane("West", "High"),)).apply(two_cranes())
    found = costs(site, 2640, plan(*BOTH_LIFTS, West="High", East="Low"))
    assert layout(found) == {"West": "High", "East": "Low"}
