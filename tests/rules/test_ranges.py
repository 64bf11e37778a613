"""Cranes as they are hired: a range of heights in one row, and a chart for each jib."""

from dataclasses import replace

import pytest

from tcl_core import CellChange, FixedCrane, InputError, Reschedule, Scenario, audit, solve
from tcl_core.rows import CraneTerms, DemandPoint, Location, RouteRule
from tests.rules.checks import BOTH_LIFTS, best, broken, layout, ruled_out
from tests.sites import busy_middle, changed, chart, crane_type, one_crane, plan, two_cranes

RANGE = crane_type(
    "F30", height=8, height_up_to=25, height_step=4, fixed_cost_per_step=50, daily_cost_per_step=1
)
STACKED = plan(*BOTH_LIFTS, West="F30 H12", East="F30 H16")


def test_a_range_stands_for_a_type_at_each_step():
    types = one_crane(crane_types=[RANGE]).type_named.values()
    assert [(t.name, t.height, t.fixed_cost, t.daily_cost) for t in types] == [
        (f"F30 H{8 + 4 * step}", 8 + 4 * step, 1000 + 50 * step, 10 + step) for step in range(5)
    ]


@pytest.mark.parametrize("site", [one_crane, two_cranes, busy_middle])
def test_it_gives_the_optimum_of_its_rows_written_out(site):
    rows = [
        crane_type(f"H{n}", height=8 + 4 * n, fixed_cost=1000 + 50 * n, daily_cost=10 + n)
        for n in range(5)
    ]
    ranged, written = (solve(site(crane_types=types), gap=0) for types in ([RANGE], rows))
    assert ranged.total_cost == pytest.approx(written.total_cost)


def test_available_counts_its_heights_together():
    best(two_cranes(crane_types=[replace(RANGE, available=2)]), 2540 + 60 + 120)
    one = [replace(RANGE, available=1)]
    ruled_out(two_cranes(crane_types=one), "available", STACKED)
    [reason, *_] = solve(busy_middle(crane_types=one)).reasons
    assert "hire 2 of F30" in reason.text


def test_its_name_stands_for_every_height():
    site = one_crane(crane_types=[RANGE, crane_type(fixed_cost=10)])
    only = changed(site, locations=[Location("L", 0, 0, allowed_types=("F30",))])
    assert layout(best(only, 1330)) == {"L": "F30 H12"}
    best(changed(only, crane_terms=[CraneTerms("F30", fixed_cost=500)]), 830)
    banned = changed(only, route_rules=[RouteRule(type="F30", forbidden=True)])
    ruled_out(banned, "forbidden_route", plan(("L", "S", "D", 2, 10), L="F30 H12"))


@pytest.mark.parametrize(("name", "chosen"), [("F30", "F30 H12"), ("F30 H20", "F30 H20")])
def test_a_scenario_may_name_the_range_or_one_height(name, chosen):
    site = one_crane(crane_types=[RANGE, crane_type(fixed_cost=10)])
    for scenario in (
        Scenario(allowed_types=(name,)),
        Scenario(fixed_cranes=(FixedCrane("L", name),)),
    ):
        assert layout(best(scenario.apply(site))) == {"L": chosen}


def test_a_range_that_is_too_low_is_carried_on_by_whole_steps():
    site = one_crane(crane_types=[RANGE], demand_points=[DemandPoint("D", 0, 20, 29)])
    [reason, *_] = solve(site).reasons
    assert "offer F30 up to 32 m" in reason.text
    assert solve(site, reason.remedy).plan.cranes[0].type == "F30 H32"


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [("height_up_to", 1e9, "the limit is 50"), ("height", 26, "only 25 m"), ("jib", 40, "no load")],
)
def test_a_scenario_cannot_make_nonsense_of_a_row(column, value, words):
    site = one_crane(crane_types=[RANGE], load_charts=[replace(chart(), jib=30)])
    change = CellChange("crane_types", ("F30",), column, value)
    with pytest.raises(InputError, match=words):
        Scenario(cell_changes=(change,)).apply(site)


def test_each_jib_has_its_own_curve_and_others_take_the_one_without():
    charts = [replace(chart(30, 2.5), jib=29.9), replace(chart(40, 2), jib=40), chart(50, 1)]
    lift = plan(("L", "S", "D", 10, 10), L="T")
    for jib, load in ((30, 2.5), (40, 2), (35, 1)):
        site = one_crane(crane_types=[crane_type(jib=jib)], load_charts=charts)
        assert broken(site, lift) == set()
        assert audit(site, lift).lifts[0].load_per_trip == best(site).lifts[0].load_per_trip == load


def test_a_fixed_cranes_weeks_are_those_of_the_programme_as_moved():
    late = Scenario(
        reschedules=(Reschedule("Annex", 6),), fixed_cranes=(FixedCrane("East", None, 9, 10),)
    )
    assert solve(busy_middle(), late).status == "optimal"
