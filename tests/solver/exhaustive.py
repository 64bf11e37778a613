"""Crowded random sites, and the true optimum of each of their layouts."""

import math
import os
import random
from functools import cache
from itertools import product

import pytest

from tcl_core import Crane, Plan, Site
from tcl_core.auditing import objective_of
from tcl_core.auditing.day import Day
from tcl_core.auditing.rules import broken_rules
from tcl_core.rows import (
    ChartRow,
    CraneTerms,
    CraneType,
    Demand,
    DemandPoint,
    Location,
    Material,
    Storage,
    SupplyPoint,
)
from tcl_core.settings import SWITCHES, Settings
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts.extraction import plan_of
from tcl_core.solver.lifts.formulation import LiftModel
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.machinery.backend import Request, run

# SOLVER_SEEDS=200 makes a longer hunt for faults.
SEEDS = range(int(os.environ.get("SOLVER_SEEDS", "6")))


def crowded_site(seed):
    """Unequal cranes that must share needs, tight storage, high penalties, some switches off."""
    rng = random.Random(seed)

    def spot():
        return rng.uniform(0, 30), rng.uniform(0, 30)

    def maybe(chance, value, otherwise=None):
        return value if rng.random() < chance else otherwise

    needs = [("D0", "A"), ("D1", "B"), (rng.choice(["D1", "D2"]), "C")]
    penalty = rng.choice([0.1, 1, 10])
    return Site(
        settings=Settings(
            working_minutes=rng.choice([20, 35, 60]),
            latest_finish=40,
            operator_wage=10,
            delay_penalty_per_day=rng.choice([20, 300]),
            loading_penalty=penalty,
            unloading_penalty=maybe(0.8, penalty, 0),
            crossing_penalty=maybe(0.8, 2 * penalty, 0),
            min_cranes=(fewest := rng.choice([None, 2, 2, 3])),
            max_cranes=fewest and max(fewest, 2),
            max_supply_points=maybe(0.4, 2),
            max_materials_per_point=rng.choice([2, 2, None]),
            alpha=0.25,
            beta=0.5,
            height_gap=2,
            whole_workdays=maybe(0.25, True, False),
            **{switch: False for switch in SWITCHES if rng.random() < 0.08},
        ),
        crane_types=(
            CraneType("Low", "Light", 12, 32, 300, 5, 2, available=maybe(0.3, 1)),
            CraneType("Tall", "Light", 16, 32, rng.choice([280, 360]), 8, maybe(0.3, 1.5, 2)),
            CraneType("Strong", "Heavy", 14, 28, 500, 12, 3),
        ),
        load_charts=(
            ChartRow("Light", 15, rng.uniform(4, 5), 40, 30, 3),
            ChartRow("Light", 32, rng.uniform(2.5, 4), 30, 30, 2),
            ChartRow("Heavy", 18, rng.uniform(7, 10), 30, 20, 2),
            ChartRow("Heavy", 28, rng.uniform(4, 7), 30, 20, 2),
        ),
        locations=tuple(Location(f"L{n}", *spot(), maybe(0.2, 2, 0)) for n in range(3)),
        supply_points=tuple(SupplyPoint(f"S{n}", *spot(), 0, maybe(0.5, 60, 0)) for n in range(3)),
        storage=tuple(Storage(material=m, capacity=rng.uniform(10, 24)) for m in "ABC"),
        materials=(Material("A", 3, 3), Material("B", 2, 2), Material("C", 1, maybe(0.3, 1.3, 3))),
        demand_points=tuple(
            DemandPoint(f"D{n}", *spot(), rng.choice([6, 10, 13])) for n in range(3)
        ),
        demand=tuple(
            Demand(point, material, 10 * daily, daily)
            for point, material in needs
            for daily in [rng.uniform(2, 10)]
        ),
        crane_terms=maybe(0.3, (CraneTerms("Tall", working_minutes=65),), ()),
    )


@cache
def every_layout(seed):
    """The site, and the least objective of each layout, with no search and nothing pruned."""
    site = crowded_site(seed)
    return site, optimum_of(site)


def optimum_of(site):
    choices, costs = Choices(site), {}
    for types in product([None, *site.type_named], repeat=len(site.locations)):
        cranes = tuple(
            Crane(at, kind) for at, kind in zip(site.location_named, types, strict=True) if kind
        )
        if cranes:
            costs[cranes] = least_objective(Layout.of_cranes(choices, cranes))
    return costs


def least_objective(layout):
    """By the plain model of one layout. The audit, not the solver, judges the cranes."""
    if layout is None:
        return math.inf
    site = layout.choices.site
    if any(
        broken.rule not in ("demand", "idle_crane")
        for broken in broken_rules(Day(site, Plan(layout.cranes, ())))
    ):
        return math.inf
    hauls = Hauls(layout)
    model = LiftModel(hauls)
    answer = run(model, Request())
    assert answer.finished
    if answer.values:
        audited = objective_of(site, plan_of(hauls, *model.solution(answer.values)))
        assert audited == pytest.approx(answer.objective)
    return answer.objective


def at_most(bound, cost):
    return bound <= cost * (1 + 1e-6) + 1e-4
