"""The crane locations and cranes that a drawn job is offered, and the plans that they give."""

from dataclasses import replace

import pytest

from tcl_core import Feature, Location, solve
from tcl_core.catalogue import generic_types
from tcl_core.geometry import rectangle
from tcl_core.new_job.following import propose_afresh
from tcl_core.new_job.needs import still_needed
from tcl_core.ranges import heights_of
from tcl_core.rows import BOUNDARY, BUILDING, NO_LOAD, NO_OVERSAIL, OBSTACLE, PRECAST, STEEL
from tcl_core.workbook.editing import apply_rows
from tests.new_job.jobs import area, block, building, drawn, towers
from tests.new_job.test_work import revised

ELL = ((0, 0), (80, 0), (80, 18), (18, 18), (18, 60), (0, 60))


def hemmed_in():
    features = [
        area("Plot", BOUNDARY, (0, 0, 40, 36)),
        building("Office", (1, 6, 39, 35), 9, frame=STEEL, storey_height=4),
        area("Railway", NO_OVERSAIL, (-50, 42, 90, 60)),
        area("Neighbour", OBSTACLE, (42, 0, 70, 36), height=25),
    ]
    return drawn(features, [(20, 3)])


def between_road_and_railway():
    """From the facade, every load for the far end would swing out over the road."""
    features = [
        area("Plot", BOUNDARY, (0, 0, 166, 41)),
        building("Flats", (5, 22, 89, 37), 4, frame=PRECAST),
        area("Railway", NO_OVERSAIL, (-50, 55, 216, 71)),
        area("Road", NO_LOAD, (-50, -14, 216, -1)),
    ]
    return drawn(features, [(62, 5), (125, 5)])


@pytest.mark.parametrize(
    ("job", "cranes"),
    [
        (lambda: block(frame=PRECAST), 1),
        (hemmed_in, 1),
        (lambda: drawn([Feature(name="L", kind=BUILDING, outline=ELL, storeys=3)], [(50, 45)]), 1),
        (
            lambda: drawn(
                [building("Tower", (5e5, 6e6, 5e5 + 25, 6e6 + 25), 35)], [(5e5, 6e6 - 9)]
            ),
            1,
        ),
        (between_road_and_railway, 2),
        (towers, 2),
    ],
)
def test_a_drawn_job_has_a_buildable_plan_on_time(job, cranes):
    result = solve(job(), gap=0.02, runners_up=0)
    assert result.audit.buildable and result.audit.costs.delay == 0
    assert max(len(phase.cranes) for phase in result.plan.phases) == cranes


def test_luffing_jibs_are_offered_only_where_a_neighbour_calls_for_them():
    assert any(row.luffs for row in hemmed_in().crane_types)
    far_from_the_gate = [
        area("Plot", BOUNDARY, (0, 0, 56, 107)),
        building("Front", (6, 19, 32, 34), 9, frame=STEEL),
        building("Middle", (1, 42, 52, 71), 4),
        building("Rear", (20, 82, 54, 105), 2, frame=PRECAST),
        area("Railway", NO_OVERSAIL, (-50, 115, 106, 136)),
    ]
    assert any(row.luffs for row in drawn(far_from_the_gate, [(13, 5), (39, 5)]).crane_types)
    assert not any(row.luffs for row in block().crane_types)


def test_the_offer_is_a_small_part_of_the_catalogue_at_its_prices():
    site = towers()
    whole = {kind.name: kind for row in generic_types(200) for kind in heights_of(row)}
    assert len(site.type_named) < 40
    for kind in site.type_named.values():
        assert kind.height > 41
        assert kind.fixed_cost == whole[kind.name].fixed_cost
        assert kind.daily_cost == whole[kind.name].daily_cost


def test_proposals_follow_the_building_but_the_users_changes_stay():
    site = block()
    south, north, *others = site.locations
    mine = [replace(south, x=20.0), *others, Location("Mine", 5, 45)]
    site = apply_rows(site, "locations", mine, {north.name: None})[0]
    site = revised(site, outline=rectangle(17, 15, 47, 35), storeys=15)
    assert site.location_named[south.name] == mine[0] and "Mine" in site.location_named
    assert north.name not in site.location_named
    assert site.location_named["Block west"].x == 13
    assert min(row.height for row in site.crane_types) > 48
    assert north.name in propose_afresh(site).location_named


def test_a_job_says_what_it_still_needs():
    def remedies(site):
        return [need.remedy for need in still_needed(site)]

    assert remedies(drawn([], [])) == [
        "Draw a building, and give its storeys.",
        "Place a gate or a yard.",
    ]
    assert remedies(revised(block(), storeys=None)) == ["Give the storeys of Block."]
    assert remedies(block()) == []


@pytest.mark.parametrize(
    ("name", "stem"),
    [("Outpatients and car park", "Outpatients"), ("Hall of the Drapers' Company", "Hall")],
)
def test_a_long_name_is_cut_at_a_word_that_can_end_it(name, stem):
    site = drawn([building(name, (15, 15, 45, 35), 5)], [(30, 4)])
    assert f"{stem} south" in site.location_named
