"""Limits on time, cranes, storage and safety that leave no plan."""

from dataclasses import replace

from tcl_core.diagnosis import explain, obvious_causes
from tcl_core.examples import EXAMPLES
from tcl_core.rows import BUILDING, NO_OVERSAIL, DemandPoint, Location, SupplyPoint
from tcl_core.scenario import Scenario
from tcl_core.site import FixedCrane
from tests.diagnosis.checks import Explained, weak_at_a_distance
from tests.rules.test_cranes import with_a_spare
from tests.rules.test_masts import beside
from tests.rules.test_supply import two_materials
from tests.sites import box, changed, crane_type, long_jibs, need, one_crane, store, two_cranes

BOTH_LOW = Scenario("Mine", fixed_cranes=(FixedCrane("West", "Low"), FixedCrane("East", "Low")))


def test_a_finish_before_the_shortest_programme():
    found = Explained(one_crane(latest_finish=8))
    assert "within 8 workdays, but it takes 10 however many cranes" in found.text
    assert found.settings == [{"latest_finish": 10}, {"pace": 1.25}]


def test_a_finish_that_one_crane_cannot_meet_gives_the_earliest_and_the_crane_count():
    site = with_a_spare(working_minutes=12, latest_finish=14, max_cranes=1)
    assert "at least 16.6 workdays" in obvious_causes(site)[0].text
    found = Explained(site)
    assert found.settings == [{"latest_finish": 17}, {"max_cranes": 2}]
    assert "17 workdays: the earliest finish" in found.text
    assert "2 cranes: the fewest" in found.text


def test_a_finish_that_only_the_search_can_rule_out():
    # The work would fit if it could be shared evenly, but only West reaches D.
    site = two_cranes(demand=[need("D", 30), need("D2", 5)], working_minutes=40, allow_delay=False)
    assert obvious_causes(site) == ()
    found = Explained(site)
    assert found.settings == [{"latest_finish": 15, "allow_delay": True}]
    assert "the earliest finish" in found.text


def test_too_few_cranes_to_reach_everything():
    (reason,) = obvious_causes(two_cranes(max_cranes=1))
    assert "D and D2 lie so far apart that each needs its own" in reason.text
    assert [place.name for place in reason.places] == ["D", "D2"]
    assert Explained(two_cranes(max_cranes=1)).settings == [{"max_cranes": 2}]


def test_too_few_cranes_though_one_reaches_everything():
    site = weak_at_a_distance(max_cranes=1)
    assert obvious_causes(site) == ()
    found = Explained(site)
    assert "cannot be done with only 1 crane" in found.text
    assert found.settings == [{"max_cranes": 2}]


def test_more_cranes_asked_for_than_allowed_or_than_fit():
    assert Explained(with_a_spare(min_cranes=2, max_cranes=1)).settings == [
        {"max_cranes": 2},
        {"min_cranes": 1},
    ]
    assert Explained(with_a_spare(min_cranes=5)).settings == [{"min_cranes": 2}]


def test_too_few_cranes_for_hire():
    found = Explained(two_cranes(crane_types=[crane_type(jib=20, available=1)]))
    assert "hire 2 of T" in found.text


def test_too_little_storage_gives_more_points_or_more_room():
    found = Explained(two_materials(16, 16, max_supply_points=1))
    assert "fill at least 1.2 supply points, and only 1 may be opened" in found.text
    assert found.settings == [{"max_supply_points": 2}, {"storage_factor": 1.25}]
    assert found.places == {"S", "Dear"}


def test_too_little_storage_for_one_material():
    found = Explained(one_crane(storage=[store(8)]))
    assert "10 t are needed a day, and the supply points hold 8 t" in found.text
    assert found.settings[0] == {"storage_factor": 1.25}


def test_too_few_points_for_the_materials():
    found = Explained(two_materials(max_supply_points=1, max_materials_per_point=1))
    assert found.settings == [{"max_supply_points": 2}, {"max_materials_per_point": 2}]


def test_storage_that_is_enough_in_all_but_not_in_reach():
    site = two_cranes(storage=[store(5, supply="S"), store(50, supply="S2")])
    assert obvious_causes(site) == ()
    found = Explained(site)
    assert "S is overfull" in found.text
    assert found.settings == [{"storage_factor": 2}]


def test_munich_at_pace_one_and_a_half_lacks_storage():
    munich = EXAMPLES["munich"]().site
    (reason,) = obvious_causes(munich.with_settings(pace=1.5))
    assert "fill at least 9.1 supply points, and only 8 may be opened" in reason.text
    assert obvious_causes(munich.with_settings(pace=1.5, storage_capacity=False)) == ()


def test_too_few_distinct_heights_gets_a_taller_crane_never_a_smaller_gap():
    for types in ([crane_type()], [crane_type("A", available=1), crane_type("B", available=1)]):
        found = Explained(two_cranes(crane_types=types))
        assert "too few distinct heights" in found.text
        assert found.places == {"West", "East"}
        assert found.remedies
        assert not any(found.settings)


def test_fixed_cranes_that_clash():
    assert "East and West clash" in obvious_causes(BOTH_LOW.apply(two_cranes()))[0].text
    found = Explained(two_cranes(), BOTH_LOW)
    assert "the Height gap is 2 m" in found.text
    assert found.remedies[0].fixed_cranes == (FixedCrane("West"), FixedCrane("East", "Low"))
    assert obvious_causes(BOTH_LOW.apply(two_cranes(safety_rules=False))) == ()


def test_a_clash_names_the_feature_that_bars_the_types_that_would_not():
    site = two_cranes(features=[box("Tower", BUILDING, 18, -22, 22, -18, height=21)])
    fixed = Scenario("Mine", fixed_cranes=(FixedCrane("West"), FixedCrane("East")))
    found = Explained(site, fixed)
    assert "Other types are ruled out by Tower" in found.text
    assert found.places >= {"West", "East", "Tower"}


def test_more_cranes_fixed_than_allowed():
    fixed = Scenario("Mine", fixed_cranes=(FixedCrane("West"), FixedCrane("East")))
    assert Explained(two_cranes(max_cranes=1), fixed).settings == [{"max_cranes": 2}]


def test_a_fixed_crane_with_nothing_to_lift():
    site = one_crane(locations=[Location("L", 0, 0), Location("Gate", 200, 0)])
    found = Explained(site, Scenario("By the gate", fixed_cranes=(FixedCrane("Gate"),)))
    assert "The crane fixed at Gate would stand idle" in found.text
    assert found.remedies[0].fixed_cranes == ()


def test_a_fixed_crane_that_a_feature_bars():
    site = with_a_spare(features=[box("Railway", NO_OVERSAIL, -99, 55, 99, 60)])
    found = Explained(site, Scenario("Mine", fixed_cranes=(FixedCrane("Spare", "T"),)))
    assert "T at Spare oversails Railway" in found.text
    assert found.places == {"Spare", "Railway"}


def test_a_mast_in_the_way_is_named_and_the_heights_changed():
    found = Explained(beside(10, 10))
    assert "cannot slew from S to D: the mast of TC2 (Neighbour at N) is in the way" in found.text
    assert "raise T to 24 m" in found.text


def test_free_slewing_and_the_mast_clearance_are_named_and_never_given_up():
    for site, name in [
        (long_jibs(39, free_slewing=True), "free slewing"),
        (beside(20, -2, mast_clearance=3), "mast clearance"),
    ]:
        found = Explained(site)
        assert name in found.text
        assert found.remedies
        assert not any(found.settings)


def test_when_a_safety_rule_is_to_blame_other_limits_are_still_tried_together():
    site = with_a_spare(min_cranes=2, working_minutes=10, latest_finish=10, free_slewing=True)
    site = replace(site, crane_types=tuple(replace(t, counter_jib=99) for t in site.crane_types))
    found = Explained(site)
    assert "free slewing" in found.text
    assert found.settings == [{"latest_finish": 20, "min_cranes": 1}]


def test_the_overlap_limit():
    assert {"max_overlap": 20} in Explained(two_cranes(max_overlap=12)).settings


def test_a_feature_that_bars_the_crane_needed_to_finish_in_time_is_named():
    features = [
        box("Canal", NO_OVERSAIL, -99, -70, 99, -60),
        box("Railway", NO_OVERSAIL, -99, 55, 99, 60),
    ]
    found = Explained(with_a_spare(working_minutes=12, latest_finish=14, features=features))
    assert "Railway" in found.text
    assert "Canal" not in found.text


def test_a_feature_to_blame_gets_a_remedy_of_its_own_and_no_cause_is_told_twice():
    site = EXAMPLES["inner-city"]().site
    site = changed(site, crane_types=[row for row in site.crane_types if not row.luffs])
    reasons = explain(site, Scenario("One", {"max_cranes": 1}), 60)
    first, second = reasons
    assert "allow 2 cranes" in first.text
    assert "Railway" in second.text
    assert "add a crane location" in second.text


def test_two_limits_that_only_the_search_can_show_are_lifted_together():
    found = Explained(weak_at_a_distance(max_cranes=1, max_supply_points=1))
    assert found.settings == [{"max_cranes": 2, "max_supply_points": 2}]


def test_a_cause_uncovered_by_mending_another_is_told():
    site = changed(
        two_cranes(max_cranes=1),
        demand_points=[DemandPoint("D", 0, 20, 24), DemandPoint("D2", 40, 20, 10)],
        supply_points=[SupplyPoint("S", -10, 0), SupplyPoint("S2", 50, 0)],
    )
    found = Explained(site)
    assert "hooks are too low for D" in found.text
    assert "cannot be done with only 1 crane" in found.text
    assert "raise High to 24 m and allow 2 cranes" in found.text
