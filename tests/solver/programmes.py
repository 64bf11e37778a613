"""Small random programmes, and their optimum by trying every layout in every phase.

Nothing of the search is used: the audit says which cranes may stand, and the plain model of one
layout prices it. Where set-up costs or Latest finish link the phases, every path is tried.
"""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import pairwise, product

import pytest

from tcl_core import Crane, FixedCrane, Plan
from tcl_core.auditing import objective_of
from tcl_core.auditing.day import Day
from tcl_core.auditing.rules import broken_rules
from tcl_core.phases import phases_of
from tcl_core.rows import BUILDING, Activity, Feature, Material, Storage
from tcl_core.site import Restrictions
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts.extraction import plan_of
from tcl_core.solver.lifts.formulation import LiftModel
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.machinery.backend import Problem, Request, run
from tests.solver.exhaustive import crowded_site, least_objective

# What each seed has for certain, in turn. All else is left to chance.
FEATURES = ("set-up", "finish", "storage", "peak", "both", "one layout", "fixed", "plain")


def small_programme(seed):
    rng, feature, day = random.Random(seed), FEATURES[seed % len(FEATURES)], crowded_site(seed)

    def sometimes(name, value, otherwise=None):
        return value if feature in name.split(", ") or rng.random() < 0.12 else otherwise

    busy = rng.choice([3, 5, 7])
    finish = sometimes("finish, both", 30 + rng.uniform(0.1, 2))
    setup = sometimes("set-up, both", rng.choice([15, 60]), 0)
    return replace(
        day,
        settings=replace(
            day.settings,
            working_minutes=30,
            latest_finish=finish,
            delay_penalty_per_day=rng.choice([2, 20] if finish else [20, 300]),
            min_cranes=sometimes("peak", 2 if setup else rng.choice([2, 3])),
            max_cranes=2 if setup else 3,
            one_layout=sometimes("one layout", True, False),
            landing_spacing=20,
            longest_phase=2,
        ),
        crane_types=tuple(
            replace(kind, fixed_cost=kind.fixed_cost / 3)
            for kind in day.crane_types[seed % 2 :][:2]
        ),
        locations=(*day.locations[:2], replace(day.locations[2], since=sometimes("", 3))),
        supply_points=tuple(replace(point, setup_cost=setup) for point in day.supply_points),
        storage=sometimes("storage", tuple(Storage(material=m, capacity=9) for m in "ABC"), ()),
        materials=(
            Material("A", 3, 3, other_cost=rng.choice([None, 4, 12])),
            Material("B", 2, 2, unit="piece", weight=1.2, rigging=0.2),
            Material("C", 1, 3),
        ),
        demand=(),
        demand_points=tuple(replace(point, z=6) for point in day.demand_points),
        features=(
            Feature(
                name="Block",
                kind=BUILDING,
                height=9,
                outline=((12, 31), (18, 31), (18, 34), (12, 34)),
            ),
        ),
        programme=(
            Activity("Frame", "Block", "A", rng.uniform(100, 200), 1, 4, 0, 9),
            Activity("Units", "D1", "B", rng.randint(40, 90), 3, rng.choice([4, 6])),
            Activity("Rush", "D2", "C", rng.uniform(20, 40) * busy, 3, 4),
            Activity("Fit-out", "D0", "C", rng.uniform(10, 80), 5, 6),
        ),
        restrictions=Restrictions(
            fixed_cranes=sometimes("fixed", (FixedCrane("L0", None, 5),), ())
        ),
    )


@cache
def every_path(seed):
    site = small_programme(seed)
    free = replace(site, supply_points=tuple(replace(p, setup_cost=0) for p in site.supply_points))
    phases = [dict(_layouts_of(phase)) for phase in phases_of(free)]
    paths = []
    for path in product(*phases):
        peak, changes = max(map(len, path)), len(set(path)) > 1
        if peak >= (site.settings.min_cranes or 0) and not (changes and site.settings.one_layout):
            apart = sum(phase[cranes][0] for phase, cranes in zip(phases, path, strict=True))
            paths.append((apart - _erection_saved(site, path), path))
    best = math.inf
    for unlinked, path in sorted(paths, key=lambda pair: pair[0]):
        if unlinked + site.supply_points[0].setup_cost >= best:  # one point at least must open
            break
        days = sum(phase[cranes][1] for phase, cranes in zip(phases, path, strict=True))
        if days <= site.most_workdays + 1e-6:
            layouts = [phase[cranes][2] for phase, cranes in zip(phases, path, strict=True)]
            best = min(best, _linked(site, layouts, -_erection_saved(site, path), best))
    return site, best


def _layouts_of(phase):
    """Each layout that can do the work: its cost, its fewest workdays, and itself."""
    choices = Choices(phase)
    for types in product([None, *phase.type_named], repeat=len(phase.locations)):
        cranes = tuple(Crane(*c) for c in zip(phase.location_named, types, strict=True) if c[1])
        if all(broken.rule == "demand" for broken in broken_rules(Day(phase, Plan(cranes, ())))):
            layout = Layout.of_cranes(choices, cranes)
            if (cost := least_objective(layout)) < math.inf:
                yield cranes, (cost, _fewest_days(layout), layout)


def _fewest_days(layout):
    if layout.choices.site.job.latest_workday == math.inf:
        return 0
    model = LiftModel(Hauls(layout))
    model.costs.update(dict.fromkeys(model.costs, 0) | {model.days: 1})
    model.constant = 0
    return run(model, Request()).objective


def _erection_saved(site, path):
    kept = [crane for before, after in pairwise(path) for crane in after if crane in before]
    return sum(site.terms_of(crane).fixed_cost for crane in kept) * site.settings.crane_costs


def _linked(site, layouts, constant, cutoff):
    job = Problem()
    parts = [LiftModel(Hauls(layout), part_of=job) for layout in layouts]
    job.constant = constant + sum(part.constant for part in parts)
    for index, point in enumerate(site.supply_points):
        paid = job.binary("paid", point.setup_cost)
        for part in (part for part in parts if index in part.opened):
            job.at_least([(paid, 1), (part.opened[index], -1)], 0)
    job.at_most([(part.days, 1) for part in parts], min(site.most_workdays, 1e6))
    answer = run(job, Request(cutoff=cutoff))
    assert answer.finished
    if answer.values:
        plan = Plan.of_phases(plan_of(part.hauls, *part.solution(answer.values)) for part in parts)
        assert objective_of(site, plan) == pytest.approx(answer.objective, rel=1e-5)
    return answer.objective
