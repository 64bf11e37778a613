"""How a programme is cut into phases, and what stands and is needed in each."""

from dataclasses import replace
from datetime import date

import pytest

from tcl_core import InputError, Reschedule, Scenario
from tcl_core.landing import landing_points
from tcl_core.phases import phases_of
from tcl_core.rows import BUILDING, NO_LOAD, DemandPoint, Location, SupplyPoint
from tests.sites import box, job, one_crane, work

TOWER = box("Tower", BUILDING, -15, 10, 15, 20, height=12)


def weeks(site):
    return [tuple(span) for span in site.phase_weeks]


def test_demand_rows_are_one_phase():
    assert phases_of(site := one_crane()) == (site,)


def test_cuts_come_before_each_start_and_after_each_finish():
    site = job(work(start=2, finish=6), work(start=5, finish=8), work(start=11, finish=11))
    assert weeks(site) == [(2, 4), (5, 6), (7, 8), (9, 10), (11, 11)]
    assert phases_of(site)[3].daily_needs == {}


def test_from_and_until_cut_too_but_only_within_the_work():
    site = job(work(finish=8), locations=[Location("L", 0, 0, since=3, until=20)])
    assert weeks(site) == [(1, 2), (3, 8)]


def test_a_long_phase_is_split_evenly_and_a_short_one_dropped():
    assert weeks(job(work(finish=20))) == [(1, 6), (7, 13), (14, 20)]
    assert weeks(job(work(finish=8), work(start=2, finish=4), shortest_phase=3)) == [(1, 4), (5, 8)]


def test_dates_count_from_the_week_of_the_start_date_or_the_earliest():
    wednesday, next_monday = date(2027, 3, 3), date(2027, 3, 8)
    assert weeks(job(work(start=wednesday, finish=next_monday))) == [(1, 2)]
    assert weeks(job(work(start=wednesday, finish=next_monday), start_date=date(2027, 2, 26))) == [
        (2, 3)
    ]


def test_planned_workdays_follow_the_week_and_the_pace():
    assert job(workdays_per_week=6, pace=1.5).min_workdays == 8


def test_a_quantity_is_spread_evenly_over_its_workdays():
    site = job(work(200, 1, 4), work(50, 3, 4))
    assert [phase.daily_needs for phase in phases_of(site)] == [
        {("D", "Steel"): 10},
        {("D", "Steel"): 15},
    ]


def test_a_building_is_absent_until_it_begins_and_then_rises_to_each_phases_end():
    site = job(work(), work(100, 3, 6, "Tower", levels=(0, 12)), features=[TOWER], longest_phase=2)
    assert [[f.height for f in phase.features] for phase in phases_of(site)] == [[], [6], [12]]
    assert {point.z for point in phases_of(site)[1].demand_points} == {6}


def test_later_work_lower_down_does_not_lower_a_building():
    site = job(work(where="Tower"), work(10, 3, 4, "Tower", levels=(0, 4)), features=[TOWER])
    assert [phase.features[0].height for phase in phases_of(site)] == [12, 12]
    assert [phase.demand_points[0].z for phase in phases_of(site)] == [12, 4]


def test_a_zone_counts_where_it_touches_and_a_place_where_it_covers():
    site = job(
        work(finish=4),
        features=[box("Fair", NO_LOAD, 50, 50, 60, 60, since=2, until=2)],
        supply_points=[SupplyPoint("S", 10, 0, since=2)],
        shortest_phase=2,
    )
    assert weeks(site) == [(1, 2), (3, 4)]
    assert [len(phase.features) for phase in phases_of(site)] == [1, 0]
    assert [phase.closed_supply_points for phase in phases_of(site)] == [{"S"}, set()]


def test_a_rectangle_has_half_shares_on_its_edges_and_quarters_at_its_corners():
    shares = {
        (x, y): share for x, y, share in landing_points(((0, 0), (30, 0), (30, 20), (0, 20)), 15)
    }
    assert len(shares) == 9
    assert [shares[0, 0], shares[15, 0], shares[15, 10]] == pytest.approx([1 / 16, 1 / 8, 1 / 4])


def test_an_l_shape_has_every_corner_and_nothing_outside():
    outline = ((0, 0), (40, 0), (40, 10), (10, 10), (10, 40), (0, 40))
    points = landing_points(outline, 12)
    assert set(outline) <= {(x, y) for x, y, _ in points}
    assert all(min(x, y) <= 10 for x, y, _ in points)
    assert sum(share for *_, share in points) == pytest.approx(1)


def test_a_scenario_moves_and_stretches_an_activity():
    site = job(work(), work(start=3, finish=4, name="Roof"))
    moved = Scenario(reschedules=(Reschedule("Roof", move=2, stretch=1),)).apply(site)
    assert [(row.start, row.finish) for row in moved.programme] == [(1, 2), (5, 7)]


def test_all_work_on_a_building_includes_the_points_inside_it():
    site = job(
        work(where="Tower"),
        work(10, 3, 4, "Core", name="Stairs"),
        work(10, 1, 4, "Gate", name="Fence"),
        features=[TOWER],
        demand_points=[DemandPoint("Core", 0, 15, 5), DemandPoint("Gate", 0, -15, 0)],
    )
    slower = Scenario(reschedules=(Reschedule("Tower", 1, 4, all_work=True),)).apply(site)
    assert [(row.start, row.finish) for row in slower.programme] == [(2, 5), (6, 9), (1, 4)]
    with pytest.raises(InputError, match="would run from week 0"):
        Scenario(reschedules=(replace(Reschedule("Frame"), move=-1),)).apply(site)
