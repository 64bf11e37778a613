import pytest

from tcl_core import questions
from tcl_core.examples.munich import munich
from tcl_core.site import FixedCrane
from tests.sites import one_crane, plan, two_cranes


def named(scenarios):
    return {scenario.name: dict(scenario.settings) for scenario in scenarios}


def test_the_standard_questions_count_cranes_from_the_best_plan():
    asked = named(questions.standard_questions(munich().site, plan(L2="T1", L4="T2")))
    assert asked == {
        "One crane fewer": {"min_cranes": 1, "max_cranes": 1},
        "One crane more": {"min_cranes": 3, "max_cranes": 3},
        "No delay": {"allow_delay": False},
        "Faster pace": {"pace": 1.2},
        "Safety rules ignored": {"safety_rules": False},
        "Safety penalties ignored": {"safety_penalties": False},
        "Delay penalty ignored": {"delay_penalty": False},
        "Storage capacity ignored": {"storage_capacity": False},
        "Load chart ignored": {"load_chart": False},
        "Handling time ignored": {"handling_time": False},
        "Crane costs ignored": {"crane_costs": False},
    }


def test_a_question_that_can_change_nothing_is_not_asked():
    site = one_crane(allow_delay=False, crane_costs=False)
    assert list(named(questions.standard_questions(site, plan(L="T")))) == [
        "Faster pace",
        "Storage capacity ignored",
        "Handling time ignored",
    ]


def test_my_layout_overrides_the_sites_limits_on_the_crane_count():
    trial = questions.my_layout([FixedCrane("West", "Low"), FixedCrane("East")])
    site = trial.apply(two_cranes(max_cranes=1))
    assert (site.settings.min_cranes, site.settings.max_cranes) == (2, 2)
    assert set(site.restrictions.fixed_cranes) == {FixedCrane("West", "Low"), FixedCrane("East")}


@pytest.mark.parametrize("setting", questions.SWEEPS)
@pytest.mark.parametrize(
    "site",
    [munich().site, two_cranes(working_minutes=1440, operator_wage=0, latest_finish=5)],
    ids=["munich", "at the limits"],
)
def test_every_first_sweep_fits_the_site_and_asks_different_things(site, setting):
    values = questions.sweep_values(setting, *questions.sweep_range(site, setting, None), 5)
    scenarios = questions.sweep(setting, values)
    assert len(values) >= 2
    assert len({scenario.apply(site).fingerprint for scenario in scenarios}) == len(values)
    assert len(named(scenarios)) == len(values)


@pytest.mark.parametrize(
    ("setting", "low", "high", "steps", "values"),
    [
        ("pace", 0.8, 1.2, 5, (0.8, 0.9, 1.0, 1.1, 1.2)),
        ("operator_wage", 1000, 0, 4, (0, 333, 667, 1000)),
        ("operator_wage", 7, 7, 5, (7,)),
        (questions.CRANE_COUNT, 1, 3, 9, (1, 2, 3)),
    ],
)
def test_sweep_values_are_round_and_distinct(setting, low, high, steps, values):
    assert questions.sweep_values(setting, low, high, steps) == values
