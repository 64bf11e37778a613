"""A luffing jib of 30 m, parked at 18 m with its tip 24 m over the pivot."""

from dataclasses import replace

from pytest import approx

from tcl_core.auditing import audit
from tcl_core.plan import Crane
from tcl_core.rows import (
    BUILDING,
    LUFFING,
    NO_OVERSAIL,
    DemandPoint,
    Feature,
    Location,
    SupplyPoint,
)
from tcl_core.solver.search import probe
from tests.rules.checks import PAIR, allowed, avoided, best, broken, costs, layout, ruled_out
from tests.sites import box, changed, crane_type, job, one_crane, plan, two_cranes


def luffer(name="T", **changes):
    return crane_type(name, **{"jib_kind": LUFFING, "parked_radius": 18} | changes)


def with_luffer(*features, **changes):
    """At work it sweeps the north-east quarter, out to 20 m."""
    return one_crane(**{"crane_types": [luffer()], "features": list(features)} | changes)


def test_its_highest_part_is_the_parked_tip_and_its_circle_takes_in_the_counter_jib():
    envelope = with_luffer().envelope(Crane("L", "T"))
    assert (envelope.highest, envelope.parked_radius) == (44, 18)
    longer = with_luffer(crane_types=[luffer(counter_jib=19, above_jib=25)])
    envelope = longer.envelope(Crane("L", "T"))
    assert (envelope.highest, envelope.parked_radius) == (45, 19)


def test_it_fits_where_a_saddle_jib_would_oversail():
    school = box("School", NO_OVERSAIL, -40, 23, 40, 40, stand_off=3)
    site = with_luffer(school, crane_types=[crane_type(), luffer("Luffer", fixed_cost=1500)])
    assert layout(avoided(site, "site_feature", 1770)) == {"L": "Luffer"}
    programme = job(crane_types=site.crane_types, features=site.features)
    assert probe(programme, 30, gap=0).objective == approx(1770)


def test_its_sweep_keeps_the_stand_off():
    ruled_out(
        with_luffer(box("School", NO_OVERSAIL, -40, 22.9, 40, 40, stand_off=3)), "site_feature"
    )
    # A wall that comes nearest in the middle of the arc, 20 m x sqrt(2) from each axis.
    for cut, check in ((28.29, allowed), (28.28, lambda site: ruled_out(site, "site_feature"))):
        check(with_luffer(Feature(name="Wall", kind=NO_OVERSAIL, outline=((cut, 0), (0, cut)))))


def test_the_parked_circle_keeps_the_stand_off_all_round():
    costs(with_luffer(box("School", NO_OVERSAIL, -40, -40, 40, -21, stand_off=3)), 1270)
    behind = box("School", NO_OVERSAIL, -40, -40, 40, -20.9, stand_off=3)
    ruled_out(with_luffer(behind), "site_feature")


def test_its_sweep_clears_solids_and_a_taller_pivot_may_be_needed_for_that():
    def tower(south, top):
        return box("Tower", BUILDING, -5, south, 5, 40, height=top)

    costs(with_luffer(tower(22, 90), mast_clearance=2), 1270)
    costs(with_luffer(tower(21.9, 18), mast_clearance=2), 1270)
    site = with_luffer(tower(21.9, 18.1), mast_clearance=2)
    ruled_out(site, "site_feature")
    types = [luffer(), luffer("Taller", height=21, fixed_cost=1050)]
    assert layout(avoided(changed(site, crane_types=types), "site_feature", 1320)) == {
        "L": "Taller"
    }


def pair(east, rise, **changes):
    types = [luffer("Low"), luffer("High", height=20 + rise, fixed_cost=1100)]
    return two_cranes(
        **{
            "crane_types": types,
            "locations": [Location("West", 0, 0), Location("East", east, 0)],
            "supply_points": [SupplyPoint("S", -10, 0), SupplyPoint("S2", east + 10, 0)],
            "demand_points": [DemandPoint("D", 0, 20, 10), DemandPoint("D2", east, 20, 10)],
            "mast_clearance": 2,
        }
        | changes
    )


def test_parked_circles_that_come_near_need_the_height_gap_over_the_tip():
    assert costs(pair(37.9, 26), 2640, PAIR).warnings == ()
    ruled_out(pair(37.9, 25.9), "height_gap", PAIR)


def test_working_circles_alone_need_different_jib_levels_and_an_anti_collision_system():
    [warning] = costs(pair(38, 2), 2640, PAIR).warnings
    assert "need an anti-collision system" in warning
    ruled_out(pair(38, 1.9), "height_gap", PAIR)
    assert audit(pair(62, 0), PAIR).warnings == ()


def test_free_slewing_takes_the_parked_circle():
    assert broken(pair(20, 26, free_slewing=True), PAIR) == set()
    assert broken(pair(19.9, 26, free_slewing=True), PAIR) == {"free_slewing"}


def test_only_its_sweep_meets_a_higher_mast_or_a_higher_cranes_work():
    def site(away):
        """West slews through the east at a radius of 20 m."""
        return pair(
            away,
            26,
            supply_points=[SupplyPoint("S", 12, -16), SupplyPoint("S2", 45, 0)],
            demand_points=[DemandPoint("D", 12, 16, 10), DemandPoint("D2", 26, 8, 10)],
        )

    assert broken(site(22), PAIR) == set()
    assert broken(site(21.9), PAIR) == {"mast_blocking"}
    assert audit(site(22), PAIR).conflicts == ()
    low, high = site(22).crane_types
    saddle = changed(site(22), crane_types=[replace(low, jib_kind="saddle"), high])
    assert [conflict.point.name for conflict in audit(saddle, PAIR).conflicts] == ["D2"]
    best(changed(site(22), crossing_penalty=5, min_cranes=2))


def test_no_hook_height_is_credited_above_the_pivot():
    site = with_luffer(demand_points=[DemandPoint("D", 0, 20, 20.1)])
    ruled_out(site, "hook_height", plan(("L", "S", "D", 2, 10), L="T"))
