"""A seeded family of ordinary sites. Each member varies one thing from the plain site."""

import random
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from benchmarks.generator import generated_site
from tcl_core.site import Site

_BLOCKS = 6  # of the plain site, which takes about four cranes


def _sized(blocks: int = _BLOCKS, **settings: Any) -> Callable[[int], Site]:
    return lambda seed: generated_site(seed, blocks).with_settings(**settings)


def _ten_materials(seed: int) -> Site:
    """Each material comes in two kinds, which share its demand."""
    rng, site = random.Random(seed), generated_site(seed, _BLOCKS)
    demand = []
    for row in site.demand:
        share = rng.uniform(0.3, 0.7)
        demand += [
            replace(
                row,
                material=row.material + kind,
                total=row.total * part,
                max_per_day=row.max_per_day * part,
            )
            for kind, part in ((" A", share), (" B", 1 - share))
        ]
    kinds = (" A", " B")
    return replace(
        site,
        materials=tuple(replace(m, name=m.name + k) for m in site.materials for k in kinds),
        storage=tuple(replace(s, material=s.material + k) for s in site.storage for k in kinds),
        demand=tuple(demand),
    ).with_settings(max_materials_per_point=4)


def _48_types(seed: int) -> Site:
    """Eight models at six heights: each is also offered with its jib cut short."""
    site = generated_site(seed, _BLOCKS)
    cuts = {"Small": (0, 6), "Medium": (0, 5, 10), "Large": (0, 4, 9)}
    return replace(
        site,
        crane_types=tuple(
            replace(
                kind,
                name=f"{kind.name}, jib {kind.jib - cut}",
                jib=kind.jib - cut,
                fixed_cost=kind.fixed_cost - 300 * cut,
                daily_cost=kind.daily_cost - 3 * cut,
            )
            for kind in site.crane_types
            for cut in cuts[kind.model]
        ),
    )


FAMILY: dict[str, Callable[[int], Site]] = {
    "1 block": _sized(1),
    "3 blocks": _sized(3),
    "6 blocks": _sized(),
    "9 blocks": _sized(9),
    "Nine cranes, 9 blocks": _sized(9, min_cranes=9),
    "4 supply points": _sized(max_supply_points=4),
    "6 supply points, 9 blocks": _sized(9, max_supply_points=6),
    "One material a point": _sized(max_materials_per_point=1),
    "Tight storage": _sized(storage_factor=0.2),
    "Ten materials": _ten_materials,
    "48 types": _48_types,
    "No delay": _sized(allow_delay=False),
    "Free slewing": _sized(free_slewing=True, mast_clearance=2.0),
    "High penalties": _sized(loading_penalty=2.0, unloading_penalty=2.0, crossing_penalty=10.0),
}
