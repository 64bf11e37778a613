"""Needs that no crane can serve. The sites are those of tests/sites.py."""

from tcl_core.diagnosis import obvious_causes
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    NO_LOAD,
    NO_OVERSAIL,
    DemandPoint,
    Location,
    Material,
    RouteRule,
    SupplyPoint,
)
from tcl_core.scenario import CellChange, Scenario
from tests.diagnosis.checks import Explained
from tests.sites import box, chart, crane_type, need, one_crane, store, two_cranes


def explained(site, scenario=None):
    """These causes must all be found with no search."""
    found = Explained(site, scenario)
    cheap = obvious_causes((scenario or Scenario()).apply(site))
    assert cheap
    assert all(reason.text in found.text for reason in cheap)
    return found


def test_a_point_out_of_reach_gets_a_new_location():
    found = explained(one_crane(demand_points=[DemandPoint("D", 0, 45, 10)]))
    assert "D is 45 m from L, where T reaches 30 m" in found.text
    assert found.places == {"D"}
    assert {cell.table for cell in found.remedies[0].cell_changes} == {"locations"}


def test_a_point_far_from_everything_gets_a_supply_point_too():
    found = explained(one_crane(demand_points=[DemandPoint("D", 0, 300, 10)]))
    tables = {cell.table for cell in found.remedies[0].cell_changes}
    assert tables == {"locations", "supply_points"}


def test_a_point_under_the_only_mast():
    found = explained(one_crane(demand_points=[DemandPoint("D", 0, 0, 10)]))
    assert "cannot lift so near its mast" in found.text
    assert found.remedies


def test_a_point_above_every_hook_gets_a_taller_type():
    found = explained(one_crane(demand_points=[DemandPoint("D", 0, 20, 23)], hook_clearance=2))
    assert "D is at 23 m, and the highest hook that reaches it rises to 18 m" in found.text
    assert found.remedies[0].cell_changes == (CellChange("crane_types", ("T",), "height", 25),)
    assert len(found.remedies) == 1


def test_a_supply_point_above_the_hook():
    found = explained(one_crane(supply_points=[SupplyPoint("S", 10, 0, 24)]))
    assert "every supply point of Steel in reach is above the hook" in found.text
    assert "raise T to 24 m" in found.text


def test_a_piece_too_heavy_at_that_radius():
    site = one_crane(
        load_charts=[chart(15, 8), chart(30, 5)],
        materials=[Material("Steel", 2, 2, heaviest_piece=7)],
    )
    found = explained(site)
    assert "weighs 7 t, and the most that can be lifted there is 5 t" in found.text
    assert "pieces of at most 5 t" in found.text
    assert "add a crane location" in found.text


def test_a_material_stored_nowhere_gets_the_least_storage_row():
    found = explained(one_crane(storage=[store(0)]))
    assert "No supply point that may be used stores Steel" in found.text
    row = CellChange("storage", ("S", "Steel"), "capacity", 10)
    assert found.remedies[0].cell_changes == (row,)


def test_a_material_stored_only_out_of_reach():
    points = [SupplyPoint("S", 10, 0), SupplyPoint("Far", 90, 0)]
    found = explained(one_crane(supply_points=points, storage=[store(supply="Far")]))
    assert "Steel is stored nowhere in reach of a crane that can serve D" in found.text
    assert "give S a capacity of 10 t a day for Steel" in found.text


def test_every_route_forbidden():
    found = explained(one_crane(route_rules=[RouteRule("S", "D", forbidden=True)]))
    assert "Route rules forbid" in found.text
    assert "add a supply point" in found.text


def test_a_no_load_zone_is_named_and_marked():
    found = explained(one_crane(features=[box("School", NO_LOAD, 10, 10, 12, 12)]))
    assert "passes over School" in found.text
    assert found.places == {"D", "School"}
    assert found.remedies


def test_a_demand_point_inside_a_no_load_zone():
    found = explained(one_crane(features=[box("School", NO_LOAD, -5, 15, 5, 25)]))
    assert "No load may travel over School, which covers D" in found.text
    assert found.remedies == []


def test_a_building_that_the_load_cannot_clear():
    block = box("Block", BUILDING, 10, 10, 12, 12, height=19)
    found = explained(one_crane(features=[block], hook_clearance=3))
    assert "passes over Block, where the hook cannot lift a load clear" in found.text
    assert "raise T to 22 m" in found.text


def test_a_tower_that_the_jib_cannot_clear():
    found = explained(one_crane(features=[box("Tower", BUILDING, -30, -5, -25, 5, height=26)]))
    assert "T at L does not clear Tower" in found.text
    assert "raise T to 27 m" in found.text


def test_a_no_oversail_zone_is_named_and_the_crane_moved_clear_of_it():
    found = explained(one_crane(features=[box("Railway", NO_OVERSAIL, -35, -99, -29, 99)]))
    assert "T at L oversails Railway" in found.text
    assert "Railway" in found.places
    assert "add a crane location" in found.text


def test_a_supply_point_outside_the_boundary():
    found = explained(one_crane(features=[box("Fence", BOUNDARY, -30, -30, 5, 30)]))
    assert "S lies outside Fence" in found.text
    assert found.remedies


def test_the_scenarios_own_exclusion_is_named_and_lifted_first():
    scenario = Scenario("No east", {"operator_wage": 7}, excluded_locations=("East",))
    found = explained(two_cranes(), scenario)
    assert "East is at an excluded location" in found.text
    assert found.remedies[0] == Scenario("No east: allow location East", {"operator_wage": 7})


def test_a_model_that_the_scenario_does_not_allow():
    site = one_crane(
        crane_types=[crane_type(), crane_type("Short", model="N", jib=15)],
        load_charts=[chart(), chart(model="N")],
    )
    found = explained(site, Scenario("Small", allowed_models=("N",)))
    assert found.remedies[0].allowed_models == ("N", "M")


def test_several_causes_are_all_told_and_one_remedy_mends_them_all():
    site = one_crane(
        locations=[Location("L", 0, 0)],
        demand_points=[DemandPoint("D", 0, 20, 25), DemandPoint("D2", 0, -20, 5)],
        materials=[Material("Steel", 2, 2), Material("Brick", 2, 2)],
        demand=[need(), need("D2", material="Brick")],
        latest_finish=8,
    )
    found = explained(site)
    assert len(obvious_causes(site)) == 3
    assert found.settings[0] == {"latest_finish": 10}
    assert {cell.table for cell in found.remedies[0].cell_changes} == {"crane_types", "storage"}


def test_a_feature_that_rules_out_most_locations_is_told_first():
    inside = [Location(f"In {n}", n, 12) for n in range(7)]
    site = one_crane(
        locations=[*inside, Location("Gate", 0, -8)],
        load_charts=[chart(15, 5), chart(30, 2)],
        materials=[Material("Steel", 2, 2, heaviest_piece=4)],
        features=[box("Podium", BUILDING, -2, 10, 9, 25, height=4)],
    )
    for first, second, *_ in (Explained(site).reasons, obvious_causes(site)):
        assert first.text.startswith("Podium rules out 7 of the 8 crane locations")
        assert "May stand in a building" in first.text
        assert "too heavy" in second.text


def test_the_mast_clearance_is_named_when_a_yard_or_a_point_is_too_near():
    by_yard = one_crane(mast_clearance=2, supply_points=[SupplyPoint("S", 1, 0)])
    by_point = one_crane(mast_clearance=2, demand_points=[DemandPoint("D", 0, 1, 10)])
    for site in (by_yard, by_point):
        assert "the mast clearance is 2 m" in Explained(site).text


def test_a_zone_under_every_sweep_of_a_luffing_jib_is_named():
    site = one_crane(
        crane_types=[crane_type(jib_kind="luffing", parked_radius=8)],
        features=[box("School", NO_OVERSAIL, 12, 12, 30, 30)],
    )
    assert "passes over School, where no jib may pass" in Explained(site).text
