from dataclasses import replace

import pytest

from tcl_core.examples import EXAMPLES
from tcl_core.presentation.sentences import hired
from tcl_core.solving import solve

PROJECT = EXAMPLES["inner-city"]()


def best(site, scenario=None):
    result = solve(site, scenario, gap=0.005, runners_up=0)
    assert result.status == "optimal"
    assert result.audit.buildable
    return result


def without(name):
    return replace(PROJECT.site, features=tuple(f for f in PROJECT.site.features if f.name != name))


def test_the_example_says_that_it_is_invented():
    assert PROJECT.note.startswith("Invented.")


def test_the_railway_costs_a_second_crane_and_the_neighbour_a_taller_one():
    assert hired(best(PROJECT.site).audit).endswith(" and City H34 at Forecourt")
    assert hired(best(without("Neighbour")).audit).endswith(" and City H22 at Forecourt")
    assert [crane.type for crane in best(without("Railway")).plan.cranes] == ["Reach H52"]


@pytest.mark.parametrize("scenario", PROJECT.scenarios, ids=lambda scenario: scenario.name)
def test_each_scenario_changes_the_layout(scenario):
    assert best(PROJECT.site, scenario).plan.cranes != best(PROJECT.site).plan.cranes
