"""Every bound and every pruning rule, held against the true optimum of every layout."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from tcl_core import Plan, audit
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Layout
from tcl_core.solver.layouts import heights
from tcl_core.solver.layouts.enumeration import numbers_of_sets, slot_sets
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.layouts.siting_program import SitingProgram
from tcl_core.solver.layouts.store_tolls import StoreTolls
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.lifts.lift_search import LiftSearch
from tcl_core.solver.lifts.relaxation import Relaxation
from tcl_core.solver.machinery.backend import HIGHS
from tcl_core.solver.machinery.standings import family_of
from tcl_core.solver.machinery.tasks import Context
from tcl_core.solver.search import RUNNER_UP_GAP, Options, search
from tests.solver.exhaustive import SEEDS, at_most, crowded_site, every_layout

EXACT = Context(math.inf, 1e-7, HIGHS, math.inf, lambda: False, lambda found: None)


@pytest.fixture(params=SEEDS, scope="module")
def known(request):
    site, costs = every_layout(request.param)
    return site, Choices(site), costs


def with_plans(choices, costs):
    """Each layout that has a plan: it must be among the choices."""
    return [
        (Layout.of_cranes(choices, cranes), cost)
        for cranes, cost in costs.items()
        if cost < math.inf
    ]


def best_by_slots(choices, costs):
    best = {}
    for layout, cost in with_plans(choices, costs):
        best[layout.slots] = min(cost, best.get(layout.slots, math.inf))
    return best


def exact_search(site, **options):
    return search(site, Options(gap=0, deadline=math.inf, **options))


def test_the_sites_are_worth_testing_on():
    plans = [(site, exact_search(site).plan) for site in map(crowded_site, SEEDS)]
    audits = [audit(site, plan) for site, plan in plans if plan]
    assert len(audits) >= 4
    assert any(found.conflicts for found in audits)
    assert any(len(found.cranes) == 3 for found in audits)
    assert any(len({(x.demand, x.material) for x in a.lifts}) < len(a.lifts) for a in audits)


def test_listing_leaves_out_no_set_with_a_plan(known):
    _, choices, costs = known
    screen, listed = Screen(choices), set()
    for cranes in range(choices.fewest_cranes, choices.most_cranes + 1):
        sets = slot_sets(screen, cranes)
        assert len(sets) == len(np.unique(sets, axis=0)) == numbers_of_sets(screen)[cranes]
        listed |= set(map(tuple, sets[screen.covering(sets)].tolist()))
    assert set(best_by_slots(choices, costs)) <= listed


def test_bounds_on_slot_sets_are_valid(known):
    _, choices, costs = known
    screen = Screen(choices)
    for slots, cost in best_by_slots(choices, costs).items():
        sets, hauls = np.array([slots]), Hauls(Layout.of_slots(choices, slots))
        assert at_most(screen.count_bound(len(slots)), cost)
        assert at_most(screen.hire_bounds(sets)[0], cost)
        assert at_most(screen.workload_bounds(sets)[0], cost)
        assert at_most(Relaxation(hauls).solve(hauls.undecided(), math.inf).bound, cost)


def test_any_tolls_on_stores_give_a_valid_bound(known):
    _, choices, costs = known
    screen, random = Screen(choices), np.random.default_rng(0)
    for slots, cost in best_by_slots(choices, costs).items():
        tolls = StoreTolls(screen)
        tolls.tolls = random.exponential(random.choice([10, 1000]), len(tolls.tolls))
        program = SitingProgram(screen, len(slots), (choices.min_days, choices.max_days))
        program.tighten(tolls)
        program.set_columns(np.array(slots), 1, 1)
        assert at_most(program.solve(math.inf).objective, cost)


def test_a_set_s_bound_plus_the_dearer_hire_bounds_each_of_its_heights(known):
    _, choices, costs = known
    for layout, cost in with_plans(choices, costs):
        relaxed = Layout.of_slots(choices, layout.slots)
        hauls = Hauls(relaxed)
        shared = Relaxation(hauls).solve(hauls.undecided(), math.inf).bound
        assert at_most(shared + layout.standing_cost - relaxed.standing_cost, cost)


@pytest.mark.parametrize("at_once", [1, 5000])
def test_the_heights_that_are_dropped_are_never_the_best(known, at_once, monkeypatch):
    _, choices, costs = known
    monkeypatch.setattr(heights, "_MOST_AT_ONCE", at_once)

    def decided(layout):
        for narrower in heights.narrower_layouts(layout):
            yield from [narrower] if narrower.decided else decided(narrower)

    for slots, cost in best_by_slots(choices, costs).items():
        kept = [costs[layout.cranes] for layout in decided(Layout.of_slots(choices, slots))]
        assert min(kept) == pytest.approx(cost)


def test_branching_on_a_layout_loses_no_plan(known):
    _, choices, costs = known
    for layout, cost in with_plans(choices, costs)[1::5]:
        task, context = LiftSearch(layout, 0), EXACT
        while task and task.bound < context.cutoff:
            step = task.run(context)
            best = min([context.incumbent, *(found.objective for found in step.found)])
            task, context = next(iter(step.tasks), None), replace(context, incumbent=best)
            assert at_most(min(best, step.closed, task.bound if task else math.inf), cost)
        assert context.incumbent == pytest.approx(cost)


@pytest.mark.parametrize("most_sets", [0, 1000], ids=["branched", "listed"])
def test_the_search_equals_exhaustive_enumeration(known, most_sets):
    site, _, costs = known
    bounds, best = [], min(costs.values())
    outcome = exact_search(
        site, most_sets=most_sets, on_change=lambda bound, _: bounds.append(bound)
    )
    assert outcome.status == ("optimal" if best < math.inf else "infeasible")
    assert (outcome.objective or math.inf) == pytest.approx(best)
    assert all(at_most(bound, best) for bound in [*bounds, outcome.bound])


@pytest.mark.parametrize(("gap", "most_sets"), list(product([0.02, 0.3], [0, 1000])))
def test_a_loose_gap_still_gives_a_valid_bound(known, gap, most_sets):
    site, _, costs = known
    outcome = search(site, Options(gap=gap, deadline=math.inf, most_sets=most_sets))
    assert at_most(outcome.bound, min(costs.values()))
    assert outcome.plan is None or outcome.bound >= outcome.objective * (1 - gap)


def test_proven_runners_up_are_the_next_best_families(known):
    site, _, costs = known
    families = {}
    for cranes, cost in costs.items():
        family = family_of(site, Plan(cranes, ()))
        families[family] = min(cost, families.get(family, math.inf))
    outcome = exact_search(site, runners_up=3)
    assert len({family_of(site, found.plan) for found in outcome.ranking}) == len(outcome.ranking)
    proven = outcome.ranking[: 1 + outcome.proven_ranks]
    for found, cost in zip(proven, sorted(families.values()), strict=False):
        assert at_most(found.objective * (1 - RUNNER_UP_GAP), cost)
