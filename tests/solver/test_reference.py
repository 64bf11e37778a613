"""The single MILP as users meet it: a method, a file, and a model to extend."""

import re
import threading
from dataclasses import replace
from pathlib import Path

import highspy
import pytest

from tcl_core import InputError, Scenario, compare, solve, write_model
from tcl_core.examples import EXAMPLES
from tcl_core.reference.run import solve_reference
from tcl_core.solver.search import probe
from tests.sites import changed, job, one_crane, random_question, two_cranes
from tests.solver.exhaustive import crowded_site
from tests.solver.test_real_cranes import made_real


def agree(site):
    expected, result = probe(site, 60, gap=0), solve(site, gap=0, method="milp", time_limit=60)
    assert result.status == expected.status
    assert result.objective == pytest.approx(expected.objective)


@pytest.mark.parametrize("seed", range(12))
def test_it_agrees_with_the_search_on_averaged_trips_and_other_means(seed):
    site, scenario = random_question(seed)
    steel, brick = site.materials
    materials = [steel, replace(brick, other_cost=8 + seed)] if seed % 3 else site.materials
    agree(scenario.apply(changed(site, materials=materials, whole_trips=seed % 3 == 1)))


@pytest.mark.parametrize("seed", [1, 2, 4])
def test_and_on_real_cranes(seed):
    agree(made_real(crowded_site(seed), seed))


@pytest.mark.parametrize("suffix", [".lp", ".MPS"])
def test_a_written_model_has_the_same_optimum_in_another_program(tmp_path, suffix):
    write_model(two_cranes(crossing_penalty=1), tmp_path / f"model{suffix}")
    path = (tmp_path / f"model{suffix}").rename(tmp_path / f"read{suffix.lower()}")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(2640)
    assert all(name in path.read_text() for name in ("meet_demand_1", "trips_k1_l1_i1_j1_m1"))


def test_other_solvers_and_comparisons_take_it_too():
    assert solve(two_cranes(), method="milp", solver="CBC").total_cost == pytest.approx(2640)
    scenarios = [Scenario(), Scenario("Too soon", {"latest_finish": 9})]
    assert [r.status for r in compare(one_crane(), scenarios, method="milp")] == [
        "optimal",
        "infeasible",
    ]


def test_what_it_cannot_do_is_refused_in_words(tmp_path):
    with pytest.raises(InputError, match="one typical day"):
        solve(job(), method="milp")
    with pytest.raises(InputError, match="no method"):
        solve(one_crane(), method="guess")
    with pytest.raises(InputError, match="no name for a model"):
        write_model(one_crane(), tmp_path / "model.txt")


def test_a_run_that_is_stopped_proves_nothing():
    stop = threading.Event()
    stop.set()
    assert solve(EXAMPLES["munich"]().site, method="milp", stop=stop).status == "no_plan"
    site, asked = crowded_site(2), []
    solve_reference(site, 1, stopped=lambda: asked.append(1) or False)
    # Stopped at the solver's own last question, long after the model was built.
    run = solve_reference(site, 0, stopped=lambda: not (asked and asked.pop()))
    assert run.status in ("feasible", "no_plan")


def test_the_example_in_the_manual_runs():
    page = (Path(__file__).resolve().parents[2] / "docs/reference.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert names["model"].plan().cranes[0].location == "East"
