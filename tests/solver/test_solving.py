"""What `solve` and `compare` promise, beyond the optimum itself."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from unittest.mock import Mock

import pytest

from benchmarks.generator import generated_site
from tcl_core import CellChange, InputError, Scenario, compare, solve, solving
from tcl_core.examples.munich import munich
from tcl_core.reference.run import solve_reference
from tcl_core.settings import SWITCHES
from tcl_core.solver.machinery import backend
from tcl_core.solver.machinery.agenda import Agenda
from tcl_core.solver.search import Options, probe, search
from tests.sites import random_question
from tests.solver.exhaustive import crowded_site

SITE = crowded_site(2).with_settings(min_cranes=None, **dict.fromkeys(SWITCHES, True))


@pytest.fixture(autouse=True)
def empty_cache():
    solving.forget_answers()


@pytest.mark.parametrize("seed", range(40))
def test_the_search_and_the_single_milp_agree_on_sites_with_every_rule(seed):
    site, scenario = random_question(seed)
    site = scenario.apply(site)
    expected, outcome = solve_reference(site, 0, 60), probe(site, 60, gap=0)
    assert outcome.status == expected.status
    assert outcome.objective == pytest.approx(expected.objective)


def test_the_plan_does_not_depend_on_the_number_of_threads():
    site = munich().site
    first, *others = (
        search(site, Options(gap=0.003, deadline=math.inf, threads=n)) for n in (1, 3)
    )
    assert first.status == "optimal"
    assert others == [first]


def test_a_repeated_question_is_not_searched_again(monkeypatch):
    first = solve(SITE)
    monkeypatch.setattr(solving, "search", None)
    again = solve(replace(SITE), Scenario("Under another name"))
    assert (again.name, again.plan, again.bound) == ("Under another name", first.plan, first.bound)


def test_progress_only_ever_improves_and_ends_at_the_result():
    heard = []
    result = solve(SITE, on_progress=heard.append)
    objectives = [step.objective for step in heard if step.plan]
    assert objectives == sorted(objectives, reverse=True)
    assert objectives[-1] == pytest.approx(result.objective, rel=0.001)
    assert all(step.bound <= result.objective + 1e-6 for step in heard)


def test_stop_returns_the_best_plan_so_far_and_is_not_remembered():
    stop = threading.Event()
    site = Scenario(settings={"pace": 1.5, "storage_factor": 1.5}).apply(munich().site)
    result = solve(site, time_limit=300, stop=stop, on_progress=lambda now: now.plan and stop.set())
    assert result.status == "feasible"
    assert result.audit.buildable
    assert result.bound < 181_909 <= result.objective * 1.001  # a plan at 181,909 is known
    assert solve(site, stop=stop).status == "no_plan"


@pytest.mark.parametrize("site", [SITE, generated_site(seed=0, blocks=12)], ids=["small", "large"])
def test_running_out_of_time_is_never_called_infeasible(site):
    result = solve(site, time_limit=0)
    assert (result.status, result.plan, result.bound) == ("no_plan", None, 0)
    assert "time ran out" in result.reasons[0].text


def test_a_site_with_too_many_layouts_to_list_gets_a_plan_and_a_bound():
    outcome = search(
        generated_site(seed=1, blocks=2), Options(gap=0.15, deadline=math.inf, most_sets=0)
    )
    assert outcome.status == "optimal"
    assert 0.85 * outcome.objective <= outcome.bound <= outcome.objective


def test_a_seed_is_the_answer_until_a_better_plan_is_found():
    plan = solve(SITE).plan
    result = solve(SITE, time_limit=0, seeds=[plan], gap=0)
    assert (result.status, result.plan) == ("feasible", plan)


def test_a_seed_that_breaks_a_rule_is_not_used():
    plan = solve(SITE).plan
    without = Scenario(excluded_locations=(plan.cranes[0].location,))
    assert solve(SITE, without, time_limit=0, seeds=[plan]).plan is None


def test_switching_a_rule_off_never_shows_a_higher_objective():
    relaxing = [switch for switch in SWITCHES if switch != "allow_delay"]
    scenarios = [Scenario(switch, {switch: False}) for switch in relaxing]
    *others, base = compare(SITE, [*scenarios, Scenario()], gap=0.2, runners_up=1)
    assert [result.name for result in others] == relaxing
    assert all(result.objective <= base.objective + 1e-6 for result in others)


def test_one_failing_scenario_leaves_the_others(monkeypatch):
    def crash_at_one_pace(site, options):
        return 1 / 0 if site.settings.pace == 1.01 else search(site, options)

    monkeypatch.setattr(solving, "search", crash_at_one_pace)
    asked = [
        Scenario("Crash", {"pace": 1.01}),
        Scenario("Typo", excluded_locations=("L22",)),
        Scenario(),
    ]
    crashed, mistyped, base = compare(SITE, asked)
    assert (crashed.status, mistyped.status, base.status) == ("no_plan", "no_plan", "optimal")
    assert "failed" in crashed.reasons[0].text
    assert "Did you mean L2?" in mistyped.reasons[0].text


def test_stopping_one_scenario_leaves_the_others():
    stopped = threading.Event()
    stopped.set()
    slower = Scenario("Slower", {"working_minutes": 30.0})
    first, base = compare(SITE, [slower, Scenario()], stop={"Slower": stopped})
    assert first.status in ("no_plan", "feasible")
    assert base.status == "optimal"


def test_two_users_at_once_get_what_each_gets_alone():
    sites = [crowded_site(seed) for seed in (0, 2, 3, 5)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda site: probe(site, 60, gap=0.001), sites))
    assert together == [probe(site, 60, gap=0.001) for site in sites]


def test_runners_up_cost_more_and_differ_in_places_or_models():
    result = solve(SITE)
    extra = [other.extra_cost for other in result.runners_up]
    assert len(extra) == 3
    assert 0 <= extra[0] <= extra[1] <= extra[2]
    assert result.runners_up[0].audit.objective == pytest.approx(result.objective + extra[0])


def test_a_site_with_no_demand_needs_no_crane():
    result = solve(replace(SITE, demand=()).with_settings(min_cranes=None))
    assert (result.status, result.plan.cranes, result.total_cost) == ("optimal", (), 0)


@pytest.mark.skipif("CBC" not in backend.available_solvers(), reason="PuLP finds no CBC here")
@pytest.mark.parametrize("seed", [0, 2, 3])
def test_cbc_reaches_the_same_optimum(seed):
    site = crowded_site(seed)
    by_cbc, by_highs = (solve(site, solver=name, gap=0, runners_up=0) for name in ("cbc", "HiGHS"))
    assert (by_cbc.solver, by_cbc.status) == ("CBC", by_highs.status)
    assert by_cbc.objective == pytest.approx(by_highs.objective)


def test_a_missing_solver_is_named_with_those_that_are_there(monkeypatch):
    monkeypatch.setattr(backend, "interface_of", lambda name: None)
    with pytest.raises(InputError, match=r"Gurobi is not installed here\. Choose from: HiGHS"):
        solve(SITE, solver="gurobi")


@pytest.mark.parametrize("option", [{"gap": -1}, {"gap": math.nan}, {"time_limit": -1}])
def test_a_senseless_option_is_refused(option):
    with pytest.raises(InputError):
        solve(SITE, **option)


def test_a_scenario_can_add_the_storage_row_for_every_point():
    bare = replace(SITE, storage=SITE.storage[1:])
    change = CellChange("storage", (None, "A"), "capacity", 9)
    assert Scenario(cell_changes=(change,)).apply(bare).storage_capacity("S1", "A") == 9


def test_a_loose_gap_does_not_end_the_scouting_early():
    """The plan is 6% above the bound, and 5% is asked for: a better plan is the short way there."""
    scout, proof = Mock(speculative=True), Mock(speculative=False, bound=94.0)
    agenda = Agenda()
    agenda.add([scout, proof])
    assert agenda.pick(100.0, 95.0, []) is scout
