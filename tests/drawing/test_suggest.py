import math
from itertools import combinations

import pytest
import shapely

from tcl_core.faults import InputError
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    NO_LOAD,
    NO_OVERSAIL,
    Demand,
    DemandPoint,
    Feature,
    Location,
    Material,
    RouteRule,
    SupplyPoint,
)
from tcl_core.suggest import add_locations, cover_building, suggest_locations
from tests.sites import box, changed, crane_type, need, one_crane, work

HOUSE = box("House", BUILDING, 20, 20, 40, 40, height=10)
FENCE = box("Fence", BOUNDARY, 0, 0, 60, 60)


def plot(*features, **changes):
    site = one_crane(
        features=features,
        locations=[],
        supply_points=[SupplyPoint("S", 30, 5)],
        demand_points=[DemandPoint("D", 30, 30, 10)],
        crane_types=[crane_type(jib=45)],
    )
    return changed(site, **changes)


def spots(site, **options):
    return {(row.x, row.y) for row in suggest_locations(site, **options)}


def test_facade_locations_ring_the_building_at_the_stand_off():
    ring = {(x, y) for x in (15, 30, 45) for y in (15, 30, 45)} - {(30, 30)}
    assert spots(plot(HOUSE), spacing=15, stand_off=5, grid=False) == ring


def test_the_grid_fills_the_boundary_but_not_the_building_or_a_yard():
    lines = (5, 15, 25, 35, 45, 55)
    site = plot(FENCE, HOUSE, supply_points=[SupplyPoint("S", 6, 6)])
    taken = {(25, 25), (25, 35), (35, 25), (35, 35), (5, 5)}
    expected = {(x, y) for x in lines for y in lines} - taken
    assert spots(site, spacing=10, stand_off=4, facades=False) == expected


def test_no_suggestion_is_on_a_road_or_too_near_a_railway():
    road = box("Road", NO_LOAD, 0, 0, 10, 60)
    railway = box("Railway", NO_OVERSAIL, 0, 80, 60, 90, stand_off=5)
    found = spots(plot(FENCE, HOUSE, road, railway), spacing=5)
    assert min(x for x, _ in found) >= 12
    assert 25 <= max(y for _, y in found) <= 80 - 5 - 45


def test_suggestions_reach_a_demand_point_and_keep_apart():
    found = spots(plot(FENCE, HOUSE, crane_types=[crane_type(jib=20)]), spacing=6)
    assert max(math.dist(spot, (30, 30)) for spot in found) <= 20
    assert min(math.dist(*two) for two in combinations(found, 2)) >= 3.6


def test_suggestions_get_new_names_and_the_nearest_ground_level():
    site = plot(HOUSE, locations=[Location("c1", 45, 60, 3)])
    found = suggest_locations(site, spacing=30, stand_off=5, grid=False)
    assert sorted(row.name for row in found) == ["C2", "C3", "C4"]  # c1 stands by the fourth
    assert {(row.y, row.z) for row in found} == {(15, 0), (45, 3)}
    assert suggest_locations(add_locations(site, found), spacing=30, stand_off=5, grid=False) == ()


@pytest.mark.parametrize(
    ("site", "spacing", "message"),
    [
        (plot(), 10, "no outline"),
        (plot(FENCE), 0, "more than 0"),
        (plot(FENCE), math.nan, "more than 0"),
        (plot(FENCE), 1, "more than 400 locations"),
        (plot(FENCE, HOUSE), 1e-9, "wider spacing"),
    ],
)
def test_what_cannot_be_suggested_is_explained(site, spacing, message):
    with pytest.raises(InputError, match=message):
        suggest_locations(site, spacing=spacing)


def test_demand_is_shared_by_floor_area():
    outline = ((0, 0), (40, 0), (40, 20), (10, 20), (10, 40), (0, 40))
    site = plot(Feature(name="Wing", kind=BUILDING, height=12, outline=outline), demand=[])
    site = changed(site, demand_points=[])
    covered = cover_building(site, "Wing", spacing=20, amounts={"Steel": (1000, 10)})
    shares = {
        (point.x, point.y, point.z): (row.total, row.max_per_day)
        for point, row in zip(covered.demand_points, covered.demand, strict=True)
    }
    assert shares == {(10, 10, 12): (400, 4), (30, 10, 12): (400, 4), (5, 30, 12): (200, 2)}


def test_covering_keeps_the_buildings_tonnes_programme_and_rules():
    site = plot(
        HOUSE,
        demand_points=[
            DemandPoint(*row) for row in [("D", 22, 30, 9), ("E", 38, 30, 9), ("Far", 0, 0, 0)]
        ],
        demand=[need("D"), Demand("E", "Steel", 300, 10), need("Far")],
        route_rules=[RouteRule(demand="E", forbidden=True)],
    )
    covered = cover_building(site, "House", spacing=10)
    assert list(covered.demand_named) == ["Far", "House 1", "House 2", "House 3", "House 4"]
    assert sum(row.total for row in covered.demand) == pytest.approx(500)
    assert covered.min_workdays == site.min_workdays == 30
    assert [covered.demand_named[rule.demand].x for rule in covered.route_rules] == [35, 35]
    assert cover_building(covered, "House", spacing=10).fingerprint == covered.fingerprint


def test_points_follow_a_turned_building_in_survey_coordinates():
    corners = [(0, 0), (32, 24), (26, 32), (-6, 8)]  # 40 m by 10 m
    outline = tuple((691_000 + x, 5_334_000 + y) for x, y in corners)
    site = plot(Feature(name="Slab", kind=BUILDING, height=9, outline=outline))
    points = cover_building(site, "Slab", spacing=10).demand_points[1:]
    assert len(points) == 4
    assert [
        shapely.LinearRing(outline).distance(shapely.Point(p.x, p.y)) for p in points
    ] == pytest.approx([5] * 4)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("Hose", {}, "Did you mean House"),
        ("House", {"spacing": 0.5}, "wider spacing"),
        ("House", {"amounts": {"Steal": (1, 1)}}, "Did you mean Steel"),
        ("House", {"amounts": {"Steel": (10, 0)}}, "more than 0"),
    ],
)
def test_what_cannot_be_covered_is_explained(name, options, message):
    with pytest.raises(InputError, match=message):
        cover_building(plot(HOUSE), name, **options)


def test_a_basements_demand_stays_in_the_basement():
    points = [DemandPoint("Roof", 30, 30, 10), DemandPoint("Cellar", 25, 25, -4)]
    site = plot(HOUSE, demand_points=points, demand=[need("Roof", 8), need("Cellar", 4)])
    covered = cover_building(site, "House", spacing=10)
    levels = [covered.demand_named[row.point].z for row in covered.demand]
    assert (
        list(zip(levels, (row.total for row in covered.demand), strict=True))
        == [(10, 20)] * 4 + [(-4, 10)] * 4
    )


def test_a_single_piece_is_not_cut_into_quarters():
    materials = [Material("Steel", 2, 2), Material("Chiller", 2, 2, heaviest_piece=4)]
    chiller = Demand("D", "Chiller", 4, 4)
    covered = cover_building(
        plot(HOUSE, materials=materials, demand=[need(), chiller]), "House", spacing=10
    )
    assert [row for row in covered.demand if row.material == "Chiller"] == [chiller]
    assert len(covered.demand_points) == 5


def test_for_a_programme_locations_are_suggested_near_its_buildings():
    site = plot(HOUSE, demand=[], demand_points=[], programme=[work(where="House")])
    assert len(suggest_locations(site, grid=False)) == len(
        suggest_locations(plot(HOUSE), grid=False)
    )
    with pytest.raises(InputError, match="already lands its loads"):
        cover_building(site, "House")
