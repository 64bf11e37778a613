"""Equations (28) to (33) and (44) to (47).

West sweeps the north-east quarter with two trips of steel. East, 40 m away, makes two trips of
brick, which takes 3 minutes to load and 4 to unload. Over 10 days, at the rates below, a conflict
costs 10 x 2 x 3 x 1 = 60 for loading, 10 x 2 x 4 x 2 = 160 for unloading and 10 x 2 x 5 = 100 for
crossing.
"""

from pytest import approx

from tcl_core.rows import CraneTerms, DemandPoint, Location, Material, RouteRule, SupplyPoint
from tests.rules.checks import best, layout
from tests.sites import changed, need, store, two_cranes

SWEPT, ALSO_SWEPT, CLEAR = (20, 10), (25, 5), (50, 0)


def neighbours(source, target, **changes):
    site = two_cranes(
        locations=[
            Location("West", 0, 0, allowed_types=("Low",)),
            Location("East", 40, 0, allowed_types=("High",)),
        ],
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("S2", *source)],
        demand_points=[DemandPoint("D", 0, 20, 10), DemandPoint("D2", *target, 10)],
        materials=[Material("Steel", 2, 2), Material("Brick", 3, 4)],
        storage=[store(100, "Steel", "S"), store(100, "Brick", "S2")],
        demand=[need("D"), need("D2", material="Brick")],
        route_rules=[RouteRule(material="Brick", location="West", forbidden=True)],
        loading_penalty=1,
        unloading_penalty=2,
        crossing_penalty=5,
    )
    return changed(site, **changes)


def penalties(site):
    parts = best(site).costs
    return approx((parts.load, parts.unload, parts.cross))


def test_work_outside_the_lower_sweep_costs_nothing():
    assert penalties(neighbours(CLEAR, (20, -10))) == (0, 0, 0)


def test_the_higher_crane_pays_for_loading_in_the_sweep_and_the_lower_for_crossing():
    assert penalties(neighbours(SWEPT, CLEAR)) == (60, 0, 100)


def test_the_higher_crane_pays_for_unloading_in_the_sweep_and_the_lower_for_crossing():
    assert penalties(neighbours(CLEAR, SWEPT)) == (0, 160, 100)


def test_a_route_pays_once_however_many_points_it_sweeps():
    assert penalties(neighbours(SWEPT, ALSO_SWEPT)) == (60, 160, 100)


def test_a_point_pays_once_however_many_routes_sweep_it():
    site = neighbours(CLEAR, SWEPT)
    site = changed(
        site,
        demand_points=[*site.demand_points, DemandPoint("D3", 0, 25, 10)],
        demand=[*site.demand, need("D3")],
    )
    assert penalties(site) == (0, 160, 200)


def test_a_route_that_is_not_used_makes_no_conflict():
    site = neighbours(CLEAR, SWEPT)
    site = changed(
        site,
        supply_points=[*site.supply_points, SupplyPoint("Behind", -10, 0, setup_cost=259)],
        storage=[*site.storage, store(100, "Steel", "Behind")],
    )
    found = best(site)  # going round by the west saves 260, and so is worth 259
    assert (found.costs.supply, found.conflicts) == (259, ())


def test_the_heights_are_swapped_once_that_is_cheaper_than_the_conflict():
    def high_crane(surcharge):
        site = neighbours(
            CLEAR,
            SWEPT,
            locations=[Location("West", 0, 0), Location("East", 40, 0)],
            crane_terms=[CraneTerms("High", "West", 1100 + surcharge)],
        )
        return next(spot for spot, kind in layout(best(site)).items() if kind == "High")

    assert (high_crane(259), high_crane(261)) == ("West", "East")


def test_level_cranes_have_no_conflicts():
    raised = [
        Location("West", 0, 0, 2, allowed_types=("Low",)),
        Location("East", 40, 0, allowed_types=("High",)),
    ]
    assert penalties(neighbours(SWEPT, ALSO_SWEPT, locations=raised, height_gap=0)) == (0, 0, 0)


def test_penalties_count_the_days_of_the_shortest_programme_not_the_delay():
    site = neighbours(SWEPT, ALSO_SWEPT, working_minutes=10)
    assert best(site).workdays > 20
    assert penalties(site) == (60, 160, 100)


def test_safety_penalties_off_hides_them_from_the_optimiser_only():
    found = best(neighbours(SWEPT, ALSO_SWEPT, safety_penalties=False))
    assert found.total_cost - found.objective == approx(60 + 160 + 100)
