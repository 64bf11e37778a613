"""The clearance table, and saying that a plan needs an anti-collision system."""

import math

import pytest

from tcl_core.presentation import sentences, tables
from tcl_core.presentation.clearances import clearance_table
from tcl_core.rows import DemandPoint, Location, SupplyPoint
from tests.presentation.results import BOTH_LIFTS, pair, result_of
from tests.sites import crane_type, plan, two_cranes


def built(high=22, mast_clearance=0, east=40, **structure):
    site = two_cranes(
        crane_types=[crane_type("Low", **structure), crane_type("High", height=high, **structure)],
        locations=[Location("West", 0, 0), Location("East", east, 0)],
        mast_clearance=mast_clearance,
    )
    return result_of(site, plan(*BOTH_LIFTS, West="Low", East="High"))


def row_of(result):
    [row] = clearance_table(result).to_dict("records")
    return row


def test_clearances_pass_and_fail():
    *figures, note = row_of(pair()).values()
    assert figures == ["TC1", "TC2", 40, 20, 2, 2, 10, "Pass"]
    assert note == "The gap is clear air between the two cranes; 2 m is needed."
    row = row_of(pair(east="Low", safety_rules=False))
    assert row["Result"] == "Fail"
    assert "differ in height by 0 m, where the Height gap is 2 m" in row["Note"]


@pytest.mark.parametrize(("high", "gap", "verdict"), [(32, 2, "Pass"), (26, -4, "Fail")])
def test_the_gap_is_the_air_between_the_structures(high, gap, verdict):
    row = row_of(built(high, above_jib=7, below_jib=3))
    assert (row["Height difference (m)"], row["Gap (m)"]) == (high - 20, gap)
    assert row["Result"] == verdict


def test_cranes_that_cannot_meet_have_no_gap_to_keep():
    row = row_of(built(east=65, above_jib=7))
    assert math.isnan(row["Gap (m)"])
    assert (row["Result"], row["Note"]) == ("Pass", "Out of each other's reach.")


def test_a_mast_within_the_circle_is_never_a_plain_pass():
    row = row_of(built(jib=45))
    assert (row["Jib tip to mast (m)"], row["Result"]) == (-5, "Needs anti-collision")
    assert "can reach the other's mast" in row["Note"]
    assert "cannot turn full circle" in row["Note"]
    assert row_of(pair(mast_clearance=12, free_slewing=True))["Result"] == "Fail"


def test_luffers_that_meet_only_at_work_need_a_system_and_every_answer_says_so():
    luffers = built(jib_kind="luffing", parked_radius=10, mast_clearance=2)
    row = row_of(luffers)
    assert (row["Gap (m)"], row["Result"]) == (2, "Needs anti-collision")
    assert "between jib levels only" in row["Note"]
    assert list(tables.crane_table(luffers)["Jib kind"]) == ["luffing", "luffing"]
    for result, needed in ((luffers, True), (pair(), False)):
        said = [
            sentences.answer(result),
            sentences.what_changed(pair("Other"), result),
            sentences.recommendation([result], result),
        ]
        assert ["needs an anti-collision system" in text for text in said] == [needed] * 3
        assert result.to_dict()["needs_anti_collision"] is needed


def test_a_pair_fails_if_the_higher_mast_blocks_a_route():
    site = two_cranes(
        locations=[Location("West", 0, 0), Location("East", 25, 0)],
        supply_points=[SupplyPoint("S", 5, -10), SupplyPoint("S2", 50, 0)],
        demand_points=[DemandPoint("D", 5, 20, 10), DemandPoint("D2", 40, 20, 10)],
    )
    row = row_of(result_of(site, plan(*BOTH_LIFTS, West="Low", East="High")))
    assert (row["Result"], row["Note"]) == ("Fail", "The higher mast blocks a route.")


def test_a_pair_fails_if_a_load_cannot_rise_over_the_lower_crane():
    site = two_cranes(
        crane_types=[crane_type("Low", jib=21), crane_type("High", height=22)],
        locations=[Location("West", 0, 0), Location("East", 25, 0)],
        supply_points=[SupplyPoint("S", -10, 0), SupplyPoint("S2", 5, -15)],
        demand_points=[DemandPoint("D", 0, 20, 10), DemandPoint("D2", 5, 15, 10)],
        mast_clearance=2,
        hook_clearance=3,
    )
    row = row_of(result_of(site, plan(*BOTH_LIFTS, West="Low", East="High")))
    assert (row["Result"], row["Note"]) == ("Fail", "A load cannot rise over the other crane.")


def test_the_json_has_each_pair():
    assert pair().to_dict()["clearances"] == [
        {
            "lower": {"location": "West", "type": "Low"},
            "higher": {"location": "East", "type": "High"},
        }
        | {
            "gap": 2,
            "distance": 40,
            "overlap": 20,
            "tip_to_mast": 10,
            "needs_anti_collision": False,
        }
    ]
