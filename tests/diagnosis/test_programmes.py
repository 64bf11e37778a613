"""Why a programme has no plan: the weeks, the activity, and remedies that give one."""

import pytest

from tcl_core import FixedCrane, Scenario, solve
from tcl_core.rows import BUILDING, Location, Material, SupplyPoint
from tests.sites import box, busy_middle, crane_type, job, store, work

TOWER = box("Tower", BUILDING, -10, 12, 10, 22, height=30)
PUMPED = [Material("Steel", 2, 2, heaviest_piece=9, other_means="Mobile crane", other_cost=1)]
CASES = {
    "too high": (
        job(work(100, 1, 4, "Tower", levels=(0, 30)), features=[TOWER], longest_phase=2),
        Scenario(),
        ["In weeks 3 to 4 (Frame)", "part of Tower", "raise every type by 11 m"],
    ),
    "too heavy": (
        job(
            work(),
            work(1, 3, 3, material="Chiller", name="Plant"),
            storage=[],
            materials=[Material("Steel", 2, 2), Material("Chiller", 2, 2, unit="piece", weight=6)],
        ),
        Scenario(),
        ["In week 3 (Plant)", "weighs 6 t"],
    ),
    "barred means": (
        job(materials=PUMPED),
        Scenario("No mobile", barred_means=("Mobile crane",)),
        ["In weeks 1 to 2 (Frame)", "allow Mobile crane"],
    ),
    "location gone": (
        job(work(200, 1, 4), locations=[Location("L", 0, 0, until=2)]),
        Scenario(),
        ["In weeks 3 to 4 (Frame)", "From and Until", "add a crane location"],
    ),
    "yard gone": (
        job(work(200, 1, 4), supply_points=[SupplyPoint("S", 10, 0, until=2)]),
        Scenario(),
        ["In weeks 3 to 4 (Frame)", "add a supply point"],
    ),
    "one crane": (
        busy_middle(max_cranes=1),
        Scenario(),
        ["In weeks 3 to 4 (Frame and Annex)", "allow 2 cranes"],
    ),
    "one height": (
        busy_middle(crane_types=[crane_type()]),
        Scenario(),
        ["too few distinct heights", "weeks 3 to 4 (Frame and Annex)", "There is a plan if"],
    ),
    "small yard": (
        job(work(), work(100, 2, 2, name="Rush"), storage=[store(20)]),
        Scenario(),
        ["In week 2 (Frame and Rush)", "50% more room"],
    ),
    "late in all": (
        job(work(300, 1, 1), work(300, 2, 2, name="Roof"), latest_finish=11),
        Scenario(),
        ["cannot finish in time", "weeks 1 to 2 (Frame and Roof)", "allow 12 workdays"],
    ),
    "too short": (
        job(latest_finish=8),
        Scenario(),
        ["Frame runs in weeks 1 to 2", "allow 10 workdays"],
    ),
    "own layout": (
        busy_middle(),
        Scenario(
            "Mine",
            fixed_cranes=(FixedCrane("West"), FixedCrane("East", None, 1, 3)),
            only_fixed=True,
        ),
        ["In week 4 (Annex)", "allow cranes besides those fixed"],
    ),
    "one layout": (
        busy_middle(
            one_layout=True, locations=[Location("West", 0, 0), Location("East", 40, 0, since=3)]
        ),
        Scenario(),
        ["may not come and go", "let cranes come and go"],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_weeks_and_the_activity_are_named_and_each_remedy_works(case):
    site, scenario, phrases = CASES[case]
    result = solve(site, scenario, time_limit=60)
    text = " ".join(reason.text for reason in result.reasons)
    assert result.status == "infeasible"
    assert [phrase for phrase in phrases if phrase not in text] == [], text
    for remedy in filter(None, (reason.remedy for reason in result.reasons)):
        assert solve(site, remedy, runners_up=0).audit.buildable
