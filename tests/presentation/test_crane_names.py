from tcl_core.crane_names import crane_names, names_by_location
from tcl_core.plan import Plan
from tests.presentation.results import BOTH_LIFTS, result_of, without_plan
from tests.sites import busy_middle, plan, two_cranes


def comings_and_goings():
    """East stands in weeks 1 to 4. West has one type in weeks 3 and 4, and then another."""
    days = [plan(East="High"), plan(West="Low", East="High"), plan(West="High")]
    return result_of(busy_middle(), Plan.of_phases(days))


def test_cranes_that_arrive_together_go_by_the_order_of_their_locations():
    result = result_of(two_cranes(), plan(*BOTH_LIFTS, East="High", West="Low"))
    assert names_by_location(result) == {"West": "TC1", "East": "TC2"}
    assert crane_names(without_plan("no_plan")) == {}


def test_each_stay_has_a_number_and_keeps_it_in_every_week():
    result = comings_and_goings()
    assert [(name, c.location, c.weeks) for c, name in crane_names(result).items()] == [
        ("TC1", "East", (1, 4)),
        ("TC2", "West", (3, 4)),
        ("TC3", "West", (5, 6)),
    ]
    assert [names_by_location(result, week) for week in (1, 4, 6, None)] == [
        {"East": "TC1"},
        {"East": "TC1", "West": "TC2"},
        {"West": "TC3"},
        {"East": "TC1", "West": "TC2"},
    ]
