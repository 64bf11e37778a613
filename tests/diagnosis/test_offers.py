"""What is said of a dear plan, and what each change is claimed to bring."""

from dataclasses import replace

import pytest

from tcl_core import solve
from tcl_core.diagnosis.offers import advice_on
from tcl_core.rows import CraneTerms, Location, Material, SupplyPoint
from tcl_core.scenario import Scenario
from tests.sites import busy_middle, crane_type, need, one_crane, random_question, store


def late(**changes):
    """15 trips of 10 minutes in a day of 100: 15 days for 10. It costs 2,625, with 500 of delay."""
    return one_crane(demand=[need(tonnes=75)], **changes)


def advised(site, scenario=None):
    present = solve(site, scenario, gap=0, runners_up=0)
    advice = advice_on(present, lambda change: solve(site, change, gap=0, runners_up=0))
    return advice, {offer.words: offer.outcome for offer in advice.offers}


def test_a_plan_under_no_pressure_gets_no_advice():
    advice, outcomes = advised(one_crane())
    assert advice.findings == () and outcomes == {}


def test_a_large_delay_is_told_with_the_largest_saving_first():
    advice, outcomes = advised(late())
    assert advice.findings == ("The delay penalty is 19% of the cost.",)
    # With 160 minutes a day it is on time, and the wage goes from 5 to 8: 2,080.
    assert list(outcomes.items()) == [
        ("Work an hour more a day, wages pro rata", "saves 545 (21%), finishes 5 workdays sooner"),
        ("Cut the handling time of Steel by 20%", "saves 138 (5.3%), finishes 1.2 workdays sooner"),
        ("Finish on time", "no plan can do that"),
    ]


def test_larger_loads_are_offered_only_where_the_material_limits_them():
    assert not any("Lift" in words for words in advised(late())[1])
    _, outcomes = advised(late(materials=[Material("Steel", 2, 2, max_per_lift=3)]))
    assert outcomes["Lift 25% more Steel at a time"].startswith("saves 875 ")


def test_other_means_are_told():
    pumped = Material("Steel", 2, 2, other_means="Hoist", other_cost=5)
    advice, _ = advised(late(materials=[pumped], allow_delay=False))
    # The crane does 50 t a day for 1,750, and the other 250 t cost 1,250.
    assert "Work without a tower crane is 42% of the cost." in advice.findings


def test_a_longer_day_is_not_offered_to_cranes_with_their_own_terms():
    _, outcomes = advised(late(crane_terms=[CraneTerms("T", operator_wage=9)]))
    assert not any("hour" in words for words in outcomes)


def two_spots(**changes):
    return late(
        crane_types=[crane_type(jib=25), crane_type("High", height=22, jib=25)],
        locations=[Location("L", 0, 0), Location("North", 0, 40)],
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("S2", 10, 40)],
        **changes,
    )


@pytest.mark.parametrize(
    ("site", "finding", "words"),
    [
        (two_spots(max_cranes=1, delay_penalty_per_day=900), "limit of 1 crane", "Allow 2 cranes"),
        (two_spots(min_cranes=2), "at least 2 cranes", "Allow fewer than 2 cranes"),
        (two_spots(latest_finish=13), "within 13 workdays", "Let the finish date go"),
        (two_spots(allow_delay=False), "No delay is allowed", "Allow a later finish"),
        (busy_middle(one_layout=True), "first week to the last", "Let cranes come and go"),
        (two_spots(storage=[store(70)]), "Storage is tight", "Find 25% more room"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_limit_that_binds_is_named_with_the_change_that_eases_it(site, finding, words):
    advice, _ = advised(site)
    assert any(finding in text for text in advice.findings)
    assert any(offer.pays and offer.words.startswith(words) for offer in advice.offers)


def test_a_limit_that_is_reached_but_costs_nothing_is_not_blamed():
    advice, outcomes = advised(two_spots(max_cranes=1))
    assert outcomes["Allow 2 cranes"] == "saves nothing"
    assert not any("limit" in text for text in advice.findings)


def test_no_saving_is_claimed_within_what_a_search_left_open():
    site = late()
    present = solve(site)

    def unproven(change):
        return replace(solve(site, change), status="feasible", bound=0.0)

    assert advice_on(present, unproven).offers[0].outcome.startswith("saves at least 545")
    doubtful = replace(present, status="feasible", bound=2000.0)
    offers = advice_on(doubtful, lambda change: solve(site, change)).offers
    assert not any(offer.saving for offer in offers)
    assert offers[0].outcome.startswith("no saving was proven")


def test_nothing_is_offered_while_a_switch_hides_a_cost():
    assert advised(late(), Scenario("Blind", {"crane_costs": False}))[1] == {}


@pytest.mark.parametrize("seed", range(12))
def test_every_change_fits_its_site_and_changes_it(seed):
    site, scenario = random_question(seed)
    present = solve(site, scenario, runners_up=0, time_limit=1)
    changed = [change.apply(site) for change in advice_on(present, lambda _: None).unpriced]
    assert len({present.site, *changed}) == len(changed) + 1
