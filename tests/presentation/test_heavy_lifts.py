"""The heavy-lift schedule, the load curves and what can be lifted where.

In `one_crane`, 10 t a day go from 10 m out to 20 m out, and the chart allows 5 t.
"""

import json
import math

import pytest
import shapely

from tcl_core import charts, solve
from tcl_core.auditing.reach import can_lift, load_curve, out_of_reach
from tcl_core.catalogue import CAUTION, with_generic_cranes
from tcl_core.plan import Crane
from tcl_core.presentation import lifting
from tcl_core.rows import DemandPoint, Location, Material, SupplyPoint
from tests.presentation.results import SINGLE, result_of
from tests.sites import box, busy_middle, chart, crane_type, job, need, one_crane, plan, work

STEPPED = [chart(15, 8), chart(25, 5), chart(40, 2)]
CRANE = Crane("L", "T")


def steel(**more):
    return [Material("Steel", 2, 2, **more)]


def schedule(site):
    return lifting.heavy_lift_table(solve(site, runners_up=0)).to_dict("records")


@pytest.mark.parametrize(
    ("changes", "load", "flag", "load_is"),
    [
        ({}, 5, "Critical unless split", "Filled to the chart"),
        ({"max_chart_use": 70, "materials": steel(rigging=0.5)}, 3.5, "", "Filled to the chart"),
        ({"locations": [Location("L", 0, 0, max_load=3)]}, 3, "", "Filled to Max load"),
        ({"materials": steel(max_per_lift=2, rigging=0.5)}, 2.5, "", "The most per lift"),
        ({"demand": [need(tonnes=1)], "materials": steel(rigging=0.2)}, 1.2, "", "All that is"),
        ({"demand": [need(tonnes=1)], "materials": steel(heaviest_piece=4)}, 4, "Critical", "One"),
        ({"materials": steel(heaviest_piece=4)}, 5, "Critical", "Filled to the chart"),
        ({"materials": steel(unit="piece", weight=1.8)}, 3.6, "", "Filled to the chart"),
        (
            {"demand": [need(tonnes=1.5)], "materials": steel(unit="piece", weight=1)},
            *(2, "", "All that is needed"),
        ),
        ({"materials": steel(unit="piece", weight=3.5, rigging=0.25)}, 3.75, "Critical", "One"),
        ({"materials": steel(unit="piece", weight=3.75), "critical_lift": 80}, 3.75, "", "One"),
    ],
)
def test_the_load_is_what_one_lift_weighs(changes, load, flag, load_is):
    [row] = schedule(one_crane(load_charts=STEPPED, **changes))
    assert (row["Demand point"], row["Crane"], row["Radius (m)"]) == ("D", "TC1", 20)
    assert (row["Load (t)"], row["Chart (t)"]) == pytest.approx((load, 5))
    assert row["Chart used (%)"] == pytest.approx(20 * load)
    assert row["Flag"] == flag
    assert row["The load is"].startswith(load_is)


def test_the_worst_lift_is_the_nearest_to_the_chart_even_at_the_pick_up():
    site = one_crane(
        load_charts=STEPPED,
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("Far", 28, 0)],
    )
    result = result_of(site, plan(("L", "S", "D", 2, 8.2), ("L", "Far", "D", 1, 1.8), L="T"))
    [lift] = result.heavy_lifts
    assert (lift.supply, lift.load, lift.share) == ("S", 5, 1)
    site = one_crane(
        load_charts=STEPPED, supply_points=site.supply_points, materials=steel(max_per_lift=3)
    )
    [lift] = result_of(site, result.plan).heavy_lifts
    assert (lift.supply, lift.radius, lift.load, lift.share) == ("Far", 28, 1.8, 0.9)


def test_a_piece_that_the_switches_hid_is_an_overload():
    site = one_crane(load_charts=STEPPED, materials=steel(heaviest_piece=6))
    result = result_of(site, SINGLE, load_chart=False)
    assert lifting.heavy_lift_summary(result) == (
        "Of the scheduled lifts, 1 is over the limit (from 75% of the chart). "
        "The worst is Steel for D, on TC1: 6 t at 20 m, 120% of the chart."
    )


def test_a_lift_beyond_the_jib_has_no_share_and_the_json_stays_valid():
    result = result_of(one_crane(crane_types=[crane_type(jib=15)]), SINGLE)
    [record] = json.loads(json.dumps(result.to_dict(), allow_nan=False))["heavy_lifts"]
    assert (record["capacity"], record["share"], record["overloaded"]) == (0, None, True)


def test_a_programme_has_a_row_for_each_activity_with_its_own_need_and_weeks():
    activities = work(100, 1, 6), work(2, 3, 4, name="Stairs")
    result = solve(job(*activities, load_charts=STEPPED), runners_up=0)
    table = lifting.heavy_lift_table(result)[["Activity", "Weeks", "Load (t)", "Chart used (%)"]]
    assert table.round(6).to_numpy().tolist() == [
        ["Frame", "1 to 6", 5, 100],
        ["Stairs", "3 to 4", 2, 40],
    ]
    assert result.to_dict()["heavy_lifts"][1]["weeks"] == [{"first_week": 3, "last_week": 4}]


def test_on_a_slab_a_full_skip_goes_to_the_far_corner():
    site = job(
        work(6, where="Block"),
        features=[box("Block", "building", 0, 10, 7, 24, height=5)],
        materials=steel(max_per_lift=3, rigging=0.5),
        load_charts=STEPPED,
    )
    [row] = schedule(site)
    assert (row["Radius (m)"], row["Load (t)"], row["Chart used (%)"]) == (25, 3.5, 70)


def test_each_crane_has_its_own_worst_lift_and_the_schedule_the_worse_of_them():
    site = one_crane(
        load_charts=STEPPED,
        locations=[Location("L", 0, 0), Location("N", 0, 30)],
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("S2", 10, 30)],
        materials=steel(max_per_lift=4),
    )
    result = result_of(site, plan(("L", "S", "D", 2, 5), ("N", "S2", "D", 2, 5), L="T", N="T"))
    assert [(one.crane.location, one.share) for one in result.heavy_lifts] == [
        ("L", 0.8),
        ("N", 0.5),
    ]
    assert list(lifting.heavy_lift_table(result)["Crane"]) == ["TC1"]
    marks = [(t.xaxis, *t.x, *t.y) for t in charts.load_curves(result).data if t.mode == "markers"]
    assert marks == [("x", 20, 4), ("x2", 10, 4)]


def limited(**changes):
    return one_crane(
        load_charts=STEPPED,
        crane_types=[crane_type(min_radius=3)],
        locations=[Location("L", 0, 0, max_load=6)],
        max_chart_use=90,
        **changes,
    )


def test_the_curve_runs_from_the_least_radius_to_the_jibs_end():
    assert load_curve(limited(), CRANE) == [(3, 15, 8, 6), (15, 25, 5, 4.5), (25, 30, 2, 1.8)]
    curves = {t.name: list(t.y) for t in charts.load_curves(result_of(limited(), SINGLE)).data}
    assert curves["Allowed"] == [6, 6, 4.5, 4.5, 1.8, 1.8]
    assert curves["75% of chart"] == [6, 6, 3.75, 3.75, 1.5, 1.5]


def test_what_can_be_lifted_where_is_a_ring_for_each_load():
    site = limited(features=[box("Fence", "site boundary", -40, -40, 40, 40)])
    rings = can_lift(site, [CRANE], [0, 4.5, 4.6, 6.1], [CRANE])
    expected = [math.pi * (outer**2 - 3**2) for outer in (30, 25, 15, 3)]
    assert [ring.area for ring in rings] == pytest.approx(expected, rel=1e-4)
    assert out_of_reach(site, rings[0]).area == pytest.approx(80**2 - expected[0], rel=1e-4)


@pytest.mark.parametrize(
    ("feature", "reached"),
    [
        (box("Rail", "no-oversail zone", 18, -1, 20, 1, stand_off=3), [True, False, False, True]),
        (box("Spire", "obstacle", 18, -1, 20, 1, height=25), [True, True, False, True]),
        (box("Shed", "building", 18, -1, 20, 1, height=5), [True, True, True, True]),
        (box("Road", "no-load zone", 15, -1, 20, 1), [True, False, True, True]),
    ],
)
def test_a_luffer_cannot_reach_behind_what_its_jib_must_miss(feature, reached):
    luffer = crane_type(jib_kind="luffing", parked_radius=10)
    [area] = can_lift(one_crane(crane_types=[luffer], features=[feature]), [CRANE], [0], [CRANE])
    assert list(shapely.contains_xy(area, [(14, 0), (16, 0), (29, 0), (0, 29)])) == reached


@pytest.mark.parametrize(("kind", "short_of_it"), [("saddle", False), ("luffing", True)])
def test_a_higher_mast_takes_a_bearing_from_a_saddle_jib(kind, short_of_it):
    site = one_crane(
        crane_types=[crane_type(jib_kind=kind), crane_type("High", height=30)],
        locations=[Location("L", 0, 0), Location("E", 20, 0)],
        demand_points=[DemandPoint("D", 0, 20, 10)],
        mast_clearance=2,
    )
    [area] = can_lift(site, [CRANE], [0], [CRANE, Crane("E", "High")])
    spots = [(10, 0), (28, 0), (20, 5)]
    assert list(shapely.contains_xy(area, spots)) == [short_of_it, False, True]


def test_the_map_follows_the_week():
    result = solve(busy_middle(), runners_up=0)

    def farthest_east(week):
        [band] = [t for t in charts.capacity_map(result, week=week).data if t.name == "5 t"]
        return max(x for x in band.x if not math.isnan(x))

    assert (farthest_east(1), farthest_east(3)) == pytest.approx((30, 70), abs=0.05)


def test_generic_cranes_are_owned_up_to_first_and_with_no_weeks():
    result = solve(with_generic_cranes(job(work(), crane_types=[], load_charts=[])), runners_up=0)
    assert result.audit.warnings[0] == CAUTION
    assert lifting.heavy_lift_summary(result).endswith("are no maker's data.")
    assert result.plan.cranes[0].type in charts.timeline(result).layout.yaxis.ticktext[0]
