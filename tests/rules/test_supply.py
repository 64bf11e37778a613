"""Equations (17) to (21). Steel and brick, 10 t of each, cost 1,390 from S; Dear adds 30."""

from tcl_core.rows import Location, Material, SupplyPoint
from tcl_core.scenario import Scenario
from tests.rules.checks import PAIR, avoided, broken, costs, ruled_out
from tests.sites import changed, need, one_crane, plan, store, two_cranes

TOGETHER = plan(("L", "S", "D", 2, 10), ("L", "S", "D", 2, 10, "Brick"), L="T")
APART = plan(("L", "S", "D", 2, 10), ("L", "Dear", "D", 2, 10, "Brick"), L="T")


def two_materials(steel=100, brick=100, **changes):
    site = one_crane(
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("Dear", -10, 0, setup_cost=30)],
        materials=[Material("Steel", 2, 2), Material("Brick", 2, 2)],
        storage=[store(steel), store(brick, "Brick")],
        demand=[need(), need(material="Brick")],
    )
    return changed(site, **changes)


def test_the_materials_shares_of_a_point_add_up_to_at_most_one():
    costs(two_materials(steel=40 / 3, brick=40), 1390, TOGETHER)  # 3/4 + 1/4
    avoided(two_materials(steel=13, brick=40), "storage_capacity", 1420, TOGETHER)


def test_storage_factor_multiplies_every_capacity():
    costs(two_materials(10, 10, storage_factor=2), 1390, TOGETHER)
    avoided(two_materials(20, 20, storage_factor=0.9), "storage_capacity", 1420, TOGETHER)


def test_a_material_without_a_storage_row_cannot_be_kept_there():
    site = two_materials(storage=[store(), store(100, "Brick", "Dear")])
    avoided(site, "not_stored", 1420, TOGETHER)


def test_a_points_own_row_replaces_the_blank_one():
    site = two_materials(storage=[store(), store(100, "Brick"), store(0, "Brick", "S")])
    avoided(site, "not_stored", 1420, TOGETHER)


def test_the_open_points_are_limited():
    costs(two_materials(10, 10, max_supply_points=2), 1420, APART)
    ruled_out(two_materials(10, 10, max_supply_points=1), "max_supply_points", APART)


def test_the_materials_are_limited_at_each_point_not_over_all():
    site = two_materials(max_materials_per_point=1)
    avoided(site, "max_materials", 1420, TOGETHER)
    assert broken(site, APART) == set()


def test_a_mast_closes_the_supply_point_under_it_to_every_crane():
    site = two_cranes(
        locations=[Location("West", 0, 0), Location("East", 25, 0)],
        supply_points=[SupplyPoint("S", 25, 0), SupplyPoint("S2", 50, 0)],
        demand=[need("D"), need("D2")],
        safety_rules=False,
    )
    assert "supply_under_crane" in broken(site, PAIR)
    higher_neighbour = plan(
        ("West", "S", "D", 2, 10), ("East", "S2", "D2", 2, 10), West="High", East="Low"
    )
    ruled_out(site, "supply_under_crane", higher_neighbour)


def test_an_unused_location_leaves_its_supply_point_open():
    costs(one_crane(locations=[Location("L", 0, 0), Location("Spare", 10, 0)]), 1270)


def test_the_smallest_load_opens_its_supply_point():
    site = two_cranes(
        supply_points=[SupplyPoint("S", -10, 0), SupplyPoint("S2", 50, 0, setup_cost=500)],
        demand=[need("D"), need("D2", 0.001)],
    )
    one_trip = plan(
        ("West", "S", "D", 2, 10), ("East", "S2", "D2", 1, 0.001), West="Low", East="High"
    )
    costs(site, 2640 - 60 + 500, one_trip)


def test_an_excluded_supply_point_stays_shut():
    site = Scenario(excluded_supply_points=("S",)).apply(two_materials())
    avoided(site, "scenario", 1420, TOGETHER)
