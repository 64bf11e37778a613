"""The search over phases gives what trying every layout in every phase gives."""

import math
import os
import threading
import time
from dataclasses import replace

import pytest

from tcl_core import audit, solve
from tcl_core.diagnosis import obvious_causes
from tcl_core.examples import EXAMPLES
from tcl_core.rows import BOUNDARY, NO_OVERSAIL, Material
from tcl_core.solver.outcome import Options
from tcl_core.solver.programme import search as programme_search
from tcl_core.solver.search import search
from tests.new_job.jobs import area, building, drawn
from tests.solver.exhaustive import at_most, crowded_site, optimum_of
from tests.solver.programmes import every_path

# SOLVER_SEEDS=200 makes a longer hunt for faults.
SEEDS = range(int(os.environ["SOLVER_SEEDS"])) if "SOLVER_SEEDS" in os.environ else range(1, 13)
NO_PLAN_IN_TIME = 17


def exact(site, **options):
    return search(site, Options(gap=0, deadline=time.monotonic() + 100, **options))


@pytest.mark.parametrize("seed", [*SEEDS, NO_PLAN_IN_TIME])
@pytest.mark.parametrize("width", [1, 16])
def test_the_search_equals_trying_every_path(seed, width, monkeypatch):
    """A beam of one drops nearly everything, so its bound on what it drops is put to the test."""
    monkeypatch.setattr(programme_search, "_FIRST_WIDTH", width)
    (site, best), bounds = every_path(seed), []
    outcome = exact(site, on_change=lambda bound, _: bounds.append(bound))
    assert all(at_most(bound, best) for bound in bounds)
    if best == math.inf:
        assert outcome.status == "infeasible"
    else:
        assert obvious_causes(site) == ()
        assert (outcome.status, outcome.objective) == ("optimal", pytest.approx(best, rel=1e-5))


def test_latest_finish_set_up_and_storage_each_bind_on_some_seed():
    def binds(seed, **freed):
        site, best = every_path(seed)
        return exact(replace(site, **freed)).objective < best - 1e-3

    site = every_path(12)[0]
    assert binds(12, settings=replace(site.settings, latest_finish=None))
    assert binds(12, supply_points=tuple(replace(p, setup_cost=0) for p in site.supply_points))
    assert binds(10, storage=())


@pytest.mark.parametrize("seed", SEEDS[1:4])
@pytest.mark.parametrize(("whole", "price"), [(False, None), (False, 6), (True, 6)])
def test_one_day_with_averaged_trips_or_other_means_equals_every_layout(seed, whole, price):
    site = crowded_site(seed).with_settings(whole_trips=whole)
    site = replace(site, materials=(Material("A", 3, 3, other_cost=price), *site.materials[1:]))
    best = min(optimum_of(site).values())
    assert (exact(site).objective or math.inf) == pytest.approx(best, rel=1e-5)


@pytest.fixture(scope="module")
def two_towers():
    return solve(EXAMPLES["two-towers"]().site)


def test_the_example_brings_in_a_second_crane_while_the_frames_overlap(two_towers):
    assert (two_towers.status, two_towers.audit.buildable) == ("optimal", True)
    assert [crane.weeks for crane in two_towers.audit.cranes] == [(1, 56), (25, 44)]
    assert len(two_towers.runners_up) == 3
    assert all(other.extra_cost >= 0 and not other.proven for other in two_towers.runners_up)


@pytest.mark.parametrize("switch", ["safety_rules", "delay_penalty", "storage_capacity"])
def test_on_the_example_each_switch_changes_the_cranes(two_towers, switch):
    result = solve(two_towers.site.with_settings(**{switch: False}), runners_up=0)
    assert set(result.plan.cranes) != set(two_towers.plan.cranes)
    assert result.objective < 0.99 * two_towers.objective


def test_halving_the_landing_spacing_moves_cost_and_lifts_by_under_two_percent(two_towers):
    finer = solve(two_towers.site.with_settings(landing_spacing=7.5), runners_up=0)
    assert finer.total_cost == pytest.approx(two_towers.total_cost, rel=0.02)
    assert finer.audit.total_lifts == pytest.approx(two_towers.audit.total_lifts, rel=0.02)


def test_a_search_that_is_stopped_claims_only_what_it_has_proven(two_towers):
    stop = threading.Event()
    result = solve(
        two_towers.site, gap=0, on_progress=lambda now: now.plan and stop.set(), stop=stop
    )
    assert result.status == "feasible"
    assert result.bound <= two_towers.objective
    assert audit(result.site, result.plan).buildable


def test_free_cranes_do_not_leave_a_job_without_a_plan(monkeypatch):
    """On this site the narrowest beam keeps only cranes that clash."""
    monkeypatch.setattr(programme_search, "_WIDEST", 16)
    features = [
        area("Plot", BOUNDARY, (0, 0, 120, 60)),
        building("A", (10, 20, 55, 45), 9),
        building("B", (70, 15, 110, 50), 14),
        area("School", NO_OVERSAIL, (128, 0, 148, 60)),
    ]
    site = drawn(features, [(30, 6), (90, 6)]).with_settings(crane_costs=False)
    outcome = search(site, Options(gap=0.99, deadline=time.monotonic() + 100))
    assert outcome.plan and outcome.objective == pytest.approx(audit(site, outcome.plan).objective)
