from dataclasses import replace

import pytest

from tcl_core.examples import EXAMPLES
from tcl_core.presentation.sentences import hired
from tcl_core.solving import solve

PROJECT = EXAMPLES["inner-city"]()
NO_LUFFER = PROJECT.scenarios[0]


def best(site, scenario=None):
    result = solve(site, scenario, gap=0.005, runners_up=0)
    assert result.status == "optimal"
    assert result.audit.buildable
    return result


def without(name):
    return replace(PROJECT.site, features=tuple(f for f in PROJECT.site.features if f.name != name))


def test_the_example_says_that_it_is_invented():
    assert PROJECT.note.startswith("Invented.")


def test_one_luffer_is_dearer_than_any_saddle_crane_but_cheaper_than_the_two_it_replaces():
    luffing, saddles = best(PROJECT.site), best(PROJECT.site, NO_LUFFER)
    assert hired(luffing.audit) == "Luffer H54 at Courtyard"
    assert hired(saddles.audit) == "City H54 at West lane and City H36 at Forecourt"
    assert luffing.audit.costs.variable > saddles.audit.costs.variable
    assert luffing.total_cost < 0.9 * saddles.total_cost


def test_the_railway_costs_the_luffer_and_the_neighbour_a_taller_crane():
    assert [crane.type for crane in best(without("Railway")).plan.cranes] == ["Reach H54"]
    assert hired(best(without("Neighbour"), NO_LUFFER).audit).endswith("City H24 at Forecourt")


@pytest.mark.parametrize("scenario", PROJECT.scenarios, ids=lambda scenario: scenario.name)
def test_each_scenario_changes_the_layout(scenario):
    assert best(PROJECT.site, scenario).plan.cranes != best(PROJECT.site).plan.cranes
