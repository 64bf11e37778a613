"""Very large and very small figures change neither the plan nor what is said of it."""

import math
from dataclasses import replace

import pytest

from tcl_core import solve, solving
from tcl_core.reference.run import solve_reference
from tcl_core.solver.money import priced_in
from tcl_core.solver.outcome import Outcome
from tests.solver.exhaustive import crowded_site
from tests.solver.programmes import small_programme


@pytest.mark.parametrize("factor", [1e-6, 1e6])
@pytest.mark.parametrize("site", [crowded_site(2), small_programme(3)], ids=["day", "programme"])
def test_another_currency_gives_the_same_plan(site, factor):
    site, heard = priced_in(site, 1), []
    plain = solve(site, runners_up=1)
    scaled = solve(priced_in(site, 1 / factor), runners_up=1, on_progress=heard.append)
    assert (scaled.status, scaled.plan) == ("optimal", plain.plan)
    assert scaled.objective == pytest.approx(plain.objective * factor)
    assert scaled.bound == pytest.approx(plain.bound * factor)
    assert heard[-1].objective == pytest.approx(scaled.objective, rel=0.001)
    assert [other.extra_cost for other in scaled.runners_up] == pytest.approx(
        [other.extra_cost * factor for other in plain.runners_up]
    )


def with_last_need(site, tonnes):
    last = replace(site.demand[-1], total=tonnes * site.min_workdays, max_per_day=1000)
    return replace(site, demand=(*site.demand[:-1], last))


@pytest.mark.parametrize("tonnes", [1e-6, 1e-9])
@pytest.mark.parametrize("seed", [0, 2, 3])
def test_a_tiny_need_takes_one_trip_like_any_small_one(seed, tonnes):
    site = crowded_site(seed)
    result = solve(with_last_need(site, tonnes), gap=0, runners_up=0)
    assert result.status == "optimal"
    expected = solve_reference(with_last_need(site, 0.001), 0)
    assert result.objective == pytest.approx(expected.objective)


@pytest.mark.parametrize(("excess", "trips"), [(5e-6, 2), (5e-5, 3)])
def test_the_solver_counts_trips_as_the_audit_does(excess, trips):
    site = crowded_site(2)
    materials = (*site.materials[:2], replace(site.materials[2], max_per_lift=1))
    result = solve(with_last_need(replace(site, materials=materials), 2 + excess), gap=0)
    assert result.status == "optimal"
    assert sum(lift.trips for lift in result.audit.lifts if lift.material == "C") == trips


def test_a_search_that_gives_up_early_does_not_blame_the_time(monkeypatch):
    solving.forget_answers()
    monkeypatch.setattr(solving, "search", lambda *_: Outcome("no_plan", 1.0))
    (reason,) = solve(crowded_site(2), time_limit=math.inf).reasons
    assert "time ran out" not in reason.text
    assert "More time will not help" in reason.text
