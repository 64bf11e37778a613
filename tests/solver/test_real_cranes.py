"""With structure, clearances, luffing jibs and ranges, the search still equals enumeration."""

import math
import random
from dataclasses import replace

import pytest

from tcl_core.rows import BUILDING, LUFFING, NO_OVERSAIL
from tcl_core.solver.search import Options, search
from tests.sites import box, changed
from tests.solver import programmes
from tests.solver.exhaustive import SEEDS, crowded_site, optimum_of


def made_real(site, seed):
    rng = random.Random(seed)
    light = replace(
        site.crane_types[0],
        height=14,
        above_jib=2,
        below_jib=1,
        height_up_to=24,
        height_step=5,
        fixed_cost_per_step=rng.choice([5, 40]),
        daily_cost_per_step=1,
        available=rng.choice([None, 2]),
    )
    luffer = replace(
        site.crane_types[-1], height=19, jib_kind=LUFFING, parked_radius=rng.choice([4, 27])
    )
    x, y = rng.uniform(0, 30), rng.uniform(0, 30)
    features = [
        box("Shed", BUILDING, x, y, x + 4, y + 4, height=rng.choice([5, 12, 17])),
        box("Railway", NO_OVERSAIL, rng.choice([45, 60]), -50, 70, 90, stand_off=2),
    ]
    return changed(
        site,
        crane_types=[light, luffer],
        crane_terms=[],
        features=[*site.features, *features],
        mast_clearance=rng.choice([1, 2, 3]),
        hook_clearance=rng.choice([0, 4]),
        max_chart_use=90,
        min_cranes=2,
        max_cranes=2 + (seed % 3 == 0),
    )


def searched(site):
    outcome = search(site, Options(gap=0, deadline=math.inf))
    return outcome.objective if outcome.plan else math.inf


def test_typical_days():
    sites = [made_real(crowded_site(seed), seed) for seed in SEEDS]
    optima = [min(optimum_of(site).values()) for site in sites]
    assert list(map(searched, sites)) == pytest.approx(optima)
    assert sum(cost < math.inf for cost in optima) >= len(sites) / 3


def test_programmes(monkeypatch):
    plain = programmes.small_programme

    def real(seed):
        site = made_real(plain(seed), seed)
        return changed(
            site,
            max_cranes=2,
            crane_types=[replace(site.crane_types[0], height=19), site.crane_types[1]],
        )

    monkeypatch.setattr(programmes, "small_programme", real)
    known = [programmes.every_path.__wrapped__(seed) for seed in range(2, 2 + len(SEEDS))]
    assert [searched(site) for site, _ in known] == pytest.approx([cost for _, cost in known])
    assert sum(cost < math.inf for _, cost in known) >= len(known) / 3
