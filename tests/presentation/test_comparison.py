from dataclasses import fields, replace

import pytest

from tcl_core.auditing.findings import Costs
from tcl_core.presentation import tables
from tcl_core.presentation.clearances import clearance_table
from tcl_core.presentation.comparison import (
    cheapest,
    difference,
    layout_holds,
    ranked,
    runners_up,
    same_layout,
)
from tcl_core.presentation.formatting import COST_PARTS
from tcl_core.presentation.lifting import capacity_table, heavy_lift_table
from tcl_core.presentation.oversail import oversail_table
from tcl_core.result import RunnerUp
from tcl_core.rows import Location
from tests.presentation.results import (
    BOTH_LIFTS,
    in_conflict,
    late,
    pair,
    result_of,
    single,
    without_plan,
)
from tests.sites import one_crane, plan, two_cranes

TABLES = [
    getattr(tables, f"{name}_table")
    for name in [
        "crane",
        "lift",
        "storage",
        "cost",
        "violation",
        "conflict",
        "runner_up",
    ]
] + [clearance_table, heavy_lift_table, capacity_table, oversail_table]


@pytest.mark.parametrize(
    ("cheaper", "dearer", "tie"),
    [
        (single(), single(extra=0.2), True),
        (single(), single(extra=5), False),
        (single(), single(extra=5, slack=6), True),
        (single(slack=6), single(extra=5), True),
        (single(slack=3), single(extra=5, slack=3), False),
        (single(), single(extra=100, status="feasible", slack=300), True),
        # More search could only make the cheaper plan cheaper still.
        (single(status="feasible", slack=300), single(extra=100), False),
        # Its bound, 1,419, lies under 2,000, but it is on the planned cost: the true one is 2,420.
        (single(extra=730), late(slack=1), False),
    ],
)
def test_ties_follow_the_proven_gaps(cheaper, dearer, tie):
    assert difference(cheaper, dearer).tie is tie
    assert difference(dearer, cheaper).tie is tie


def test_the_parts_of_a_difference_add_up():
    change = difference(single(), late())
    assert (change.cost, change.planned_cost, change.workdays) == pytest.approx((1150, 150, 10))
    assert sum(change.parts.values()) == pytest.approx(change.cost)
    assert set(COST_PARTS) == {part.name for part in fields(Costs)}


def test_ranking_is_by_true_cost_and_never_led_by_a_broken_rule():
    clash = pair("Clash", "Low", safety_rules=False)
    results = [without_plan("no_plan"), clash, single("Dear", 2000), pair()]
    assert [r.name for r in ranked(results)] == ["Pair", "Dear", "Clash", "None"]
    assert [r.name for r in cheapest(results)] == ["Pair"]
    assert [r.name for r in cheapest([late(), single("Honest", 500)])] == ["Honest"]
    assert cheapest([clash]) == []
    misled = replace(late(), status="feasible", bound=0.0)
    assert [r.name for r in cheapest([misled, single("Honest", 500)])] == ["Honest"]


def test_a_runner_up_does_not_tie_by_borrowing_the_best_plans_bound():
    second = single(extra=50)
    best = replace(single(slack=1), runners_up=(RunnerUp(second.plan, second.audit, 50, True),))
    assert not difference(best, runners_up(best)[0]).tie
    row = tables.runner_up_table(best).iloc[0]
    assert (row["Difference ($)"], row["Verdict"]) == (pytest.approx(50), "Dearer")


def test_a_swap_of_heights_is_the_same_layout():
    assert same_layout(pair(), result_of(two_cranes(), plan(*BOTH_LIFTS, West="High", East="Low")))
    assert not same_layout(pair(), single())


@pytest.mark.parametrize(("piling", "holds"), [(0, True), (50, False)])
def test_a_layout_holds_until_another_really_beats_it(piling, holds):
    site = one_crane(
        locations=[Location("L", 0, 0, extra_fixed_cost=piling), Location("B", 10, 20)]
    )
    mirrored = result_of(site, plan(("B", "S", "D", 2, 10), B="T"), slack=1)
    assert layout_holds(single(), mirrored) is holds


def test_the_comparison_table():
    base = pair()
    others = [pair("Clash", "Low", safety_rules=False), late(), without_plan("no_plan")]
    table = tables.comparison_table([base, *others], base)
    assert list(table["Verdict"]) == ["Reference", "Not buildable", "Cheapest", "No plan found"]
    assert list(table["Difference ($)"][:3]) == pytest.approx([0, -100, -220])
    text = tables.as_text(table)
    assert list(text["Planned cost ($)"]) == ["2,640", "2,540", "1,420", "–"]
    assert list(text["Extra workdays"]) == ["0.0", "0.0", "+10.0", "–"]


def test_tables_hold_the_audits_figures():
    result = late()
    crane = tables.crane_table(result).iloc[0]
    assert list(crane[-6:]) == pytest.approx(
        [2, 20, 10, 200, 1, 10]
    )  # the last two: a real workday
    assert list(tables.lift_table(result).iloc[0][4:]) == pytest.approx([2, 10, 5, 10, 20, 1, 10])
    assert list(tables.storage_table(result).iloc[0][2:]) == pytest.approx([10, 100, 10, 10])
    assert list(tables.cost_table(result).iloc[-1][1:]) == pytest.approx([2420, 1420, 100])
    summary = tables.as_text(tables.summary_table(result)).set_index("Figure")["Value"]
    assert (summary["True cost"], summary["Workdays"]) == ("2,420", "20")
    assert list(tables.conflict_table(in_conflict()).iloc[0]) == [
        "TC1",
        "S",
        "D",
        "S2",
        "TC2",
        "loading",
    ]


@pytest.mark.parametrize("table", TABLES)
def test_a_table_keeps_its_headers_without_a_plan(table):
    empty = table(without_plan("infeasible"))
    assert empty.empty
    assert list(empty) == list(table(in_conflict()))


def test_one_cost_is_shown_unless_a_switch_makes_two_differ():
    for result, costs in (
        (single(), ["Cost ($)"]),
        (late(), ["True cost ($)", "Planned cost ($)"]),
    ):
        for frame in (tables.cost_table(result), tables.comparison_table([result], result)):
            assert [header for header in frame if "ost (" in header] == costs
    assert list(tables.cost_table(single(), [late()])) == list(tables.cost_table(late()))


def test_the_same_layout_is_no_rival():
    base = single()
    table = tables.comparison_table([base, single("Again")], base)
    assert list(table["Verdict"]) == ["Reference, cheapest", "Same layout"]
