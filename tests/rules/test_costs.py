"""Equations (36) to (43). The three penalties are in test_penalties.py."""

from dataclasses import asdict

import pytest
from pytest import approx

from tcl_core.rows import CraneTerms, Location, SupplyPoint
from tests.rules.checks import costs
from tests.sites import changed, crane_type, one_crane

# With 10 working minutes, the 10 days of the shortest programme become 20.
LATE = one_crane(working_minutes=10)
PARTS = {"operation": 120, "fixed": 1000, "variable": 200, "wage": 100, "delay": 1000}


@pytest.mark.parametrize(
    ("change", "part", "amount"),
    [
        ({"crane_types": [crane_type(operating_cost=3)]}, "operation", 10 * 2 * 6 * 3),
        (
            {
                "supply_points": [
                    SupplyPoint("S", 10, 0, 0, 70),
                    SupplyPoint("Unused", -10, 0, 0, 90),
                ]
            },
            "supply",
            70,
        ),
        ({"crane_types": [crane_type(fixed_cost=700)]}, "fixed", 700),
        ({"locations": [Location("L", 0, 0, extra_fixed_cost=40)]}, "fixed", 1040),
        ({"crane_terms": [CraneTerms("T", fixed_cost=0)]}, "fixed", 0),
        ({"crane_types": [crane_type(daily_cost=7)]}, "variable", 20 * 7),
        ({"operator_wage": 9}, "wage", 20 * 9),
        ({"crane_terms": [CraneTerms("T", "L", operator_wage=8)]}, "wage", 20 * 8),
        ({"delay_penalty_per_day": 30}, "delay", (20 - 10) * 30),
    ],
)
def test_each_price_goes_into_its_own_part(change, part, amount):
    expected = {**PARTS, part: amount}
    found = costs(changed(LATE, **change), sum(expected.values()))
    assert asdict(found.costs) == approx(dict.fromkeys(asdict(found.costs), 0) | expected)


def test_the_most_specific_crane_terms_win_figure_by_figure():
    terms = [
        CraneTerms("T", "L", fixed_cost=400),
        CraneTerms(None, "L", fixed_cost=500, operator_wage=6),
        CraneTerms("T", None, fixed_cost=600, operator_wage=7, working_minutes=10),
    ]
    site = one_crane(crane_terms=terms, locations=[Location("L", 0, 0, extra_fixed_cost=40)])
    costs(site, 120 + (400 + 40) + 20 * (10 + 6) + 10 * 100)
