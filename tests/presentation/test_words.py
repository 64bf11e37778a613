import re

import pytest

from tcl_core.presentation import formatting as write
from tcl_core.presentation import sentences
from tcl_core.presentation.key_figures import key_figures
from tcl_core.presentation.scenarios import SWITCH_OFF, describe_scenario
from tcl_core.result import Progress, Reason
from tcl_core.scenario import CellChange, Scenario
from tcl_core.settings import SWITCHES
from tcl_core.site import FixedCrane
from tests.presentation.results import in_conflict, late, pair, result_of, single, without_plan
from tests.sites import crane_type, one_crane, plan


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (write.money(161086.7, "$"), "$161,087"),
        (write.money(161086.7, "EUR"), "161,087 EUR"),
        (write.money(1200, "HK$"), "HK$1,200"),
        (write.money(1200, "kr."), "1,200 kr."),
        (write.money(1200), "1,200"),
        (write.money(-300, "€", signed=True), "−€300"),
        (write.money(300, "€", signed=True), "+€300"),
        (write.money(-0.001, "$", signed=True), "$0"),
        (write.money(0.4, "$"), "$0.40"),
        (write.rate(212.5, "$"), "$212.50"),
        (write.days(119.704), "119.7 workdays"),
        (write.days(1), "1 workday"),
        (write.days(100), "100 workdays"),
        (write.percent(0.0004), "0.04%"),
        (write.percent(1.37, signed=True), "+137%"),
        (write.listed("abc"), "a, b and c"),
        (write.listed("abcde", 3), "a, b and 3 more"),
        (write.compass_point(-90), "west"),
        (write.setting_value("height_gap", 2.0), "2 m"),
        (write.setting_value("max_cranes", None), "no limit"),
        (write.setting_value("loading_penalty", 0.05, "$"), "$0.05"),
    ],
)
def test_numbers_carry_their_units(written, expected):
    assert written == expected


def test_only_a_proven_plan_is_called_the_best():
    figures = "uses 1 crane (TC1: T at L), costs $1,270 and takes 10 workdays."
    assert sentences.answer(single()) == f"The best plan {figures}"
    stopped = single(status="feasible", slack=127)
    assert sentences.answer(stopped) == f"The best plan found so far {figures}"
    assert sentences.proof(stopped).endswith("could cut the cost by at most $127 (10%).")
    saved = single(status="feasible", slack=None)
    assert sentences.answer(saved) == f"This plan {figures}"
    assert sentences.proof_label(saved) == "Not proven best"


def test_a_gap_is_never_rounded_down():
    assert sentences.proof_label(single(slack=0.52)) == "Within 0.05% of best"  # 0.0409%


def test_planned_and_true_cost_stand_together():
    answer = sentences.answer(late())
    assert "costs $2,420" in answer
    assert "planned at $1,420" in answer
    assert "best" not in answer
    assert "planned cost" in sentences.proof(late())
    assert key_figures(late())[0] == ("True cost", "$2,420", "planned at $1,420")


def test_a_plan_that_breaks_a_rule_is_not_buildable():
    clash = pair("Clash", "Low", safety_rules=False)
    assert sentences.answer(clash).startswith("Not buildable: TC1 (Low at West) and TC2 (Low")
    assert "It is not buildable" in sentences.what_changed(pair(), clash)
    assert sentences.recommendation([clash, pair()], clash) == (
        "“Pair” has the cheapest plan that can be built, at $2,640. "
        "“Clash” is not buildable, and so not ranked."
    )
    assert sentences.recommendation([clash], clash).startswith("None of these")


def test_running_out_of_time_is_not_called_impossible():
    stopped = without_plan("no_plan")
    assert "one may exist" in sentences.answer(stopped)
    assert "does not prove" in sentences.proof(stopped)
    assert sentences.proof_label(stopped) == "No plan found"
    proven = without_plan("infeasible", Reason("D is out of reach."))
    assert sentences.answer(proven) == "No plan can meet every rule. D is out of reach."


def test_what_changed_names_the_cranes_the_price_and_the_cause():
    assert sentences.what_changed(single(), late()) == (
        "“Late” keeps the same cranes. It costs $1,150 (91%) more than “Base” and takes 10 "
        "workdays longer. The largest rise is $1,000, in delay penalty. It was planned at $1,420."
    )
    swapped = sentences.what_changed(pair(), pair("Clash", "Low", safety_rules=False))
    assert swapped.startswith("“Clash” uses Low at East instead of High at East.")


def test_a_difference_within_the_gap_is_called_a_tie():
    site = one_crane(currency="$", crane_types=[crane_type("U", fixed_cost=1001)])
    base, other = single(), result_of(site, plan(("L", "S", "D", 2, 10), L="U"), "Other", slack=1.2)
    assert "a tie with “Base”" in sentences.what_changed(base, other)
    assert "“Base”, at $1,270, ties with “Other”" in sentences.recommendation([other, base], base)


def test_a_layout_never_ties_with_itself():
    base, other = single(), single("Other", 1, slack=1.2)
    assert "costs about the same as “Base”" in sentences.what_changed(base, other)
    assert sentences.recommendation([other, base], base) == (
        "“Base” has the cheapest plan that can be built, at $1,270."
    )


def test_a_headline_gives_up_details_but_never_a_fault():
    assert sentences.answer(pair(), 70) == (
        "The best plan uses 2 cranes, costs $2,640 and takes 10 workdays."
    )
    clash = pair("Clash", "Low", safety_rules=False)
    assert sentences.answer(clash, 100).startswith("Not buildable: it has 1 fault. With 2 cranes,")
    assert sentences.what_changed(pair(), clash, 100) == (
        "“Clash” has as many cranes, in another layout. It is not buildable. "
        "It would cost $100 (3.8%) less than “Pair” and takes as long."
    )


def test_no_sentence_holds_solver_jargon():
    results = [single(), late(), pair(east="Low"), single(status="feasible", slack=9)]
    results += [without_plan("no_plan"), without_plan("infeasible")]
    said = [sentences.describe_progress(Progress("Base", 1, 90, 100), "$")]
    for result in results:
        said += [sentences.answer(result), sentences.proof(result), sentences.proof_label(result)]
        said += [sentences.what_changed(result, other) for other in results]
    assert not re.findall("feasible|objective|bound|optimal|MILP|solver", " ".join(said))


def test_a_conflict_is_told_in_the_sites_names():
    result = in_conflict()
    assert sentences.describe_conflict(result, result.audit.conflicts[0]) == (
        "From S to D, the jib of TC1 sweeps over S2, where the higher TC2 is loading."
    )


def test_a_scenario_is_described_by_what_it_changes():
    site = one_crane(currency="$")
    scenario = Scenario(
        "What if",
        {"delay_penalty_per_day": 200, "load_chart": False, "alpha": site.settings.alpha},
        excluded_supply_points=("S",),
        fixed_cranes=(FixedCrane("L"),),
        cell_changes=(
            CellChange("crane_types", ("T",), "height", 30),
            *(CellChange("locations", ("Gate",), axis, 5) for axis in "xy"),
        ),
    )
    assert describe_scenario(scenario, site) == [
        "Delay penalty per day: $200 (was $100)",
        SWITCH_OFF["load_chart"],
        "No supply from S",
        "Fixed: any crane at L",
        "Height of T: 30 m (was 20 m)",
        "Adds crane location Gate",
    ]
    assert describe_scenario(Scenario(), site) == []
    exact = Scenario("Two", {"min_cranes": 2, "max_cranes": 2})
    assert describe_scenario(exact, site) == ["Exactly 2 cranes"]
    assert set(SWITCH_OFF) == set(SWITCHES)


def test_a_longer_day_is_described_in_hours_if_wages_follow_it():
    site = one_crane(currency="$", working_minutes=480, operator_wage=200)
    follows = Scenario("Long", {"working_minutes": 570, "operator_wage": 237.5})
    assert describe_scenario(follows, site) == ["9.5 h a day (was 8), wages pro rata"]
    overtime = Scenario("Dear", {"working_minutes": 570, "operator_wage": 300})
    assert describe_scenario(overtime, site)[1] == "Operator wage per day: $300 (was $200)"
