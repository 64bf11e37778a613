"""Each rule of a programme, worked by hand: the optimiser and the audit must both agree."""

import math
from datetime import date

import pytest

from tcl_core import Crane, FixedCrane, Lift, OtherMeans, Plan, Scenario, audit, solve
from tcl_core.auditing.hook_time import hire_schedule, hook_time
from tcl_core.rows import BUILDING, DemandPoint, Location, Material, SupplyPoint
from tests.sites import box, busy_middle, changed, chart, crane_type, job, need, one_crane, work

TOWER = box("Tower", BUILDING, -10, -10, 10, 10, height=10)


def best(site, **scenario):
    result = solve(site, Scenario("Test", **scenario), gap=0, runners_up=0)
    assert (result.status, result.audit.violations) == ("optimal", ())
    return result.audit


def stays(found):
    return [(crane.location, *crane.weeks) for crane in found.cranes]


def steel(**columns):
    return [Material("Steel", 2, 2, **columns)]


def broken(site, *days):
    return {violation.rule for violation in audit(site, Plan.of_phases(days)).violations}


def test_one_phase_costs_what_the_typical_day_does():
    found = best(job())
    assert (found.total_cost, found.workdays, found.total_lifts) == pytest.approx((1270, 10, 20))


def test_trips_are_averages():
    assert best(job(work(60))).lifts[0].trips == pytest.approx(1.2)
    assert best(one_crane(demand=[need(tonnes=6)])).lifts[0].trips == 2
    assert best(one_crane(demand=[need(tonnes=6)], whole_trips=False)).lifts[
        0
    ].trips == pytest.approx(1.2)


def test_one_piece_is_one_lift_in_the_whole_job_even_if_two_would_fit():
    site = job(work(1, 1, 20), materials=steel(unit="piece", weight=2))
    assert best(site).total_lifts == pytest.approx(1)


@pytest.mark.parametrize(
    ("columns", "max_load", "load"),
    [
        ({"rigging": 1}, None, 4),
        ({"rigging": 1}, 3, 2),
        ({"rigging": 1, "max_per_lift": 3.5}, None, 3.5),
        ({"unit": "m3", "weight": 2.4, "units_per_lift": 1.5}, None, 3.6),
        ({"unit": "m3", "weight": 2.4, "rigging": 0.5}, None, 4.5),
        ({"unit": "piece", "weight": 1.2, "rigging": 0.5}, None, 3.6),
    ],
)
def test_the_load_per_trip_is_the_least_of_its_limits(columns, max_load, load):
    site = job(materials=steel(**columns), locations=[Location("L", 0, 0, max_load=max_load)])
    assert best(site).lifts[0].load_per_trip == pytest.approx(load)


def test_a_piece_that_its_rigging_makes_too_heavy_has_no_plan():
    site = job(work(10), materials=steel(unit="piece", weight=4.8, rigging=0.3))
    assert solve(site, time_limit=0.5).status == "infeasible"


def test_the_busiest_crane_stretches_only_its_own_phase():
    """60 t a day are 120 minutes, and 80 are available: 5 days become 7.5."""
    found = best(job(work(50, 1, 1), work(300, 2, 2), hook_time_available=80))
    assert [phase.audit.workdays for phase in found.phases] == pytest.approx([5, 7.5])
    assert (found.costs.delay, found.costs.variable) == pytest.approx((250, 125))


@pytest.mark.parametrize(
    ("latest", "status"),
    [
        (12, "optimal"),
        (11.9, "infeasible"),
        (date(2027, 3, 16), "optimal"),
        (date(2027, 3, 15), "infeasible"),
    ],
)
def test_latest_finish_limits_the_sum_of_the_phases(latest, status):
    site = job(work(300, 1, 1), work(300, 2, 2), latest_finish=latest, start_date=date(2027, 3, 1))
    assert solve(site, time_limit=5).status == status


def test_other_means_take_just_what_does_not_fit_in_the_day():
    """A tonne costs 1.2 by crane, 3.5 with the delay that it causes, and 2 by pump."""
    site = job(work(700), materials=steel(other_means="Pump", other_cost=2))
    site = changed(site, crane_types=[crane_type(fixed_cost=0)])
    found = best(site)
    assert (found.workdays, found.costs.other) == pytest.approx((10, 400))
    assert best(site, barred_means=("Pump",)).workdays == pytest.approx(14)


def test_other_means_are_priced_by_the_unit_and_may_spare_the_crane():
    found = best(job(work(10), materials=steel(unit="m3", weight=2.4, other_cost=20)))
    assert (found.cranes, found.total_cost) == ((), pytest.approx(200))
    assert best(one_crane(materials=steel(other_cost=2))).total_cost == pytest.approx(200)


def test_only_a_material_with_a_price_goes_without_a_crane():
    assert broken(job(), Plan((), (), (OtherMeans("D", "Steel", 10),))) == {"other_means"}


def test_a_crane_stands_and_is_paid_only_for_its_stay():
    found = best(busy_middle())
    assert stays(found) == [("West", 1, 6), ("East", 3, 4)]
    assert found.total_cost == pytest.approx(1810 + 1370)
    assert [(hire.lifts, hire.hire_and_wage) for hire in hire_schedule(busy_middle(), found)] == [
        (60, 450),
        (20, 150),
    ]
    assert sum(phase.audit.total_cost for phase in found.phases) == pytest.approx(3180)


@pytest.mark.parametrize(("gap", "expected"), [(13, [(1, 17)]), (14, [(1, 2), (17, 18)])])
def test_a_crane_idles_through_a_gap_only_if_that_is_cheaper_than_erecting_it_again(gap, expected):
    """Idling costs 75 a week and erection 1,000."""
    found = best(job(work(), work(start=3 + gap, finish=4 + gap), latest_finish=None))
    assert [crane.weeks for crane in found.cranes] == expected


def test_one_layout_keeps_both_cranes_throughout():
    assert best(busy_middle(one_layout=True)).total_cost == pytest.approx(3180 + 20 * 15)
    assert broken(busy_middle(one_layout=True), *solve(busy_middle()).plan.phases) == {"one_layout"}


def test_limits_and_clearances_hold_only_between_cranes_that_stand_together():
    programme = [work(), work(100, 3, 4, "D2")]
    site = busy_middle(programme=programme, max_cranes=1, crane_types=[crane_type(available=1)])
    assert stays(best(site)) == [("West", 1, 2), ("East", 3, 4)]


def test_min_cranes_holds_for_the_peak_alone():
    site = busy_middle(programme=[work(), work(50, 3, 3)], min_cranes=2)
    found = best(site)
    assert stays(found) == [("West", 1, 3), ("East", 3, 3)]
    assert found.warnings[-1].endswith("at East) lifts nothing in week 3.")


def test_a_supply_point_is_set_up_once_for_the_job():
    """Near saves 80 over both phases together: more than its set-up, though neither alone does."""
    points = [SupplyPoint("S", 10, 0), SupplyPoint("Near", 20, 0, setup_cost=60)]
    found = best(job(work(), work(100, 3, 4), supply_points=points))
    assert (found.costs.supply, found.costs.operation) == pytest.approx((60, 160))


def test_a_location_and_a_supply_point_serve_only_in_their_weeks():
    spots = [Location("L", 0, 0, until=2), Location("Late", 0, 1, extra_fixed_cost=5000, since=3)]
    site = job(work(200, 1, 4), locations=spots)
    assert stays(best(site)) == [("L", 1, 2), ("Late", 3, 4)]
    day = Plan((Crane("L", "T"),), (Lift("L", "S", "D", "Steel", 2, 10),))
    assert broken(site, day, day) == {"not_there"}
    gone = job(work(200, 1, 4), supply_points=[SupplyPoint("S", 10, 0, until=2)])
    assert broken(gone, day, day) == {"not_there"}


def test_a_fixed_crane_stands_in_its_weeks_and_may_stay_longer():
    assert stays(best(busy_middle(), fixed_cranes=(FixedCrane("East", None, 2, 3),)))[1] == (
        "East",
        2,
        4,
    )
    only = Scenario(
        fixed_cranes=(FixedCrane("West"), FixedCrane("East", None, 2, 3)), only_fixed=True
    )
    assert solve(busy_middle(), only, time_limit=0.5).status == "infeasible"


def tower_job(height=20, **location):
    return job(
        work(where="Tower"),
        features=[TOWER],
        supply_points=[SupplyPoint("S", 20, 0)],
        crane_types=[crane_type(height=height, min_radius=4)],
        locations=[Location("L", 0, 0, **location)],
        landing_spacing=10,
    )


def test_a_mast_stands_in_a_building_only_if_it_may_and_clears_the_top():
    assert len(best(tower_job(in_building=True)).lifts) == 9  # one lands at the mast itself
    for site in (tower_job(), tower_job(10, in_building=True)):
        assert solve(site, time_limit=0.5).status == "infeasible"


def test_every_corner_of_the_slab_must_be_in_reach():
    def with_jib(jib):
        site = tower_job()
        return changed(site, locations=[Location("L", 15, 0)], crane_types=[crane_type(jib=jib)])

    corner = math.hypot(25, 10)
    assert solve(with_jib(corner + 0.01)).status == "optimal"
    assert solve(with_jib(corner - 0.01), time_limit=0.5).status == "infeasible"


def test_a_load_brought_to_the_wall_from_outside_does_not_go_over_the_roof():
    site = changed(
        tower_job(),
        programme=[work(where="Tower"), work(10, 3, 4, "Wall")],
        demand_points=[DemandPoint("Wall", 10, 0, 0)],
        locations=[Location("L", 25, 0)],
        crane_types=[crane_type(jib=40)],
        load_charts=[chart()],
    )
    assert best(site).phases[1].audit.lifts[0].travel_minutes == pytest.approx(2)  # 10 m each way


def test_hook_time_is_shared_among_activities_by_their_weight():
    found = best(job(work(100), work(300, name="Roof")))
    hours = {row.activity: row.hours for row in hook_time(found)}
    assert hours == pytest.approx({"Frame": 200 / 60, "Roof": 600 / 60})
    assert found.hook_hours == pytest.approx(800 / 60)


def test_rounding_to_whole_trips_is_warned_of_from_a_tenth():
    def warned(tonnes, **settings):
        return " ".join(best(one_crane(demand=[need(tonnes=tonnes)], **settings)).warnings)

    assert "adds 11% to the hook time. Set Whole trips to no" in warned(9)
    assert warned(9.2) == warned(9, whole_trips=False) == ""


def test_the_part_of_a_building_under_no_hook_is_found():
    hall = box("Hall", BUILDING, -0.5, 20, 0.5, 60, height=10)
    found = best(one_crane(features=[hall]))
    assert found.warnings[0].startswith("75% of Hall is under no hook")
    assert found.under_no_hook[0].area == pytest.approx(30, rel=0.01)
