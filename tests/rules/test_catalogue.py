"""The generic cranes are plausible, labelled, and added without disturbing anything."""

from dataclasses import replace
from itertools import pairwise

from tcl_core import Project, read_workbook, solve
from tcl_core.catalogue import CAUTION, generic_types, is_generic, with_generic_cranes
from tcl_core.ranges import objections_to
from tcl_core.rows import DemandPoint
from tcl_core.workbook import workbook_bytes
from tests.sites import changed, one_crane

SITE = with_generic_cranes(one_crane(crane_types=[], load_charts=[]))


def test_each_curve_falls_to_its_tip_and_keeps_under_the_load_moment():
    moments = set()
    for row in generic_types():
        curve, moment = SITE.chart_of(row), int(row.model[len("Generic FT") :])
        assert curve[-1].radius == row.jib
        assert curve[-1].capacity >= 0.7
        assert all(a.capacity > b.capacity for a, b in pairwise(curve))
        assert 0.8 * moment < max(point.capacity * point.radius for point in curve) <= moment
        assert is_generic(row)
        assert not any(objections_to(row))
        moments.add((moment, row.luffs))
    assert {(60, False), (600, False), (600, True)} <= moments


def test_a_plan_with_one_says_that_it_is_no_makers_data():
    result = solve(SITE)
    assert result.plan.cranes[0].type == "Generic FT60/30 H18"
    assert CAUTION in result.audit.warnings
    assert CAUTION not in solve(with_generic_cranes(one_crane())).audit.warnings


def test_adding_them_again_keeps_edited_prices():
    edited = replace(SITE.crane_types[0], daily_cost=1.0)
    site = changed(SITE, crane_types=[edited, *SITE.crane_types[1:]])
    assert with_generic_cranes(site) == site


def test_the_ranges_are_carried_on_for_a_tall_building():
    site = one_crane(demand_points=[DemandPoint("D", 0, 20, 120)])
    assert solve(with_generic_cranes(site)).audit.cranes[0].top >= 120


def test_they_go_through_a_workbook():
    project = read_workbook(workbook_bytes(Project(SITE)))
    assert project.site == SITE
