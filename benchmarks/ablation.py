"""What each bound and heuristic of the one-day search earns: the same sites, solved without it.

All runs are on one thread and by the processor's clock. A shared processor's speed drifts even
so, and each site is therefore solved with and without a part back to back.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from statistics import geometric_mean
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.family import FAMILY
from benchmarks.generator import one_crane_site
from tcl_core import Scenario, Site
from tcl_core.examples import EXAMPLES
from tcl_core.solver.search import Options, search

_SEED = 103
_SECONDS = 5
_SCENARIOS = ("Base", "Model 3 only", "Allow delay off", "Pace 2", "Free slewing")
_LARGE = ("9 blocks", "Tight storage", "4 supply points", "One material a point", "Ten materials")


def _as(target: str, stand_in: Any) -> Callable[[], AbstractContextManager]:
    return lambda: patch(f"tcl_core.solver.{target}", stand_in)


# A part, whether it acts on large sites rather than on proofs, and how it is taken out.
PARTS: dict[str, tuple[bool, Callable[[], AbstractContextManager]]] = {
    "One LP for all heights": (False, _as("layouts.heights._relaxed_bound", lambda *_: (0, 1))),
    "Rows that link flows to stores": (False, _as("lifts.relaxation._BROKEN", math.inf)),
    "Splits on tallies": (False, _as("lifts.branching._tallies", lambda *_: ())),
    "Hunts during a proof": (False, _as("lifts.lift_search.LiftSearch._time_to_hunt", lambda _: 0)),
    "Plunging": (False, _as("machinery.tree.Tree.plunge", -1)),
    "Tolls on stores": (True, _as("layouts.store_tolls._ROUNDS", 0)),
    "Moving stores": (True, _as("lifts.patterns.PatternSearch._store_moves", lambda *_: ())),
    "A price on full stores": (True, _as("lifts.relaxation._MARGIN_PRICE", 0)),
    "Packing": (True, _as("lifts.hunt._FULL_POINTS", math.inf)),
    "Stores in the estimate": (True, _as("layouts.estimate._Sharing.ask_for_stores", lambda *_: 0)),
    "Scouting": (True, _as("layouts.scouting.Scout._rounds", lambda _: iter(()))),
}


def rows(parts: dict[str, tuple[bool, Callable[[], AbstractContextManager]]]) -> Iterator[str]:
    munich = EXAMPLES["munich"]()
    scenarios = (one for one in (Scenario(), *munich.scenarios) if one.name in _SCENARIOS)
    small = [*(one.apply(munich.site) for one in scenarios), one_crane_site(_SEED)]
    sites = {False: small, True: [FAMILY[name](_SEED) for name in _LARGE]}
    _measured(small[0], nullcontext)  # the first solve is the slowest
    for name, (large, without) in parts.items():
        ratios = [_measured(site, without) / _measured(site, nullcontext) for site in sites[large]]
        seconds, cost, bound = np.array(ratios).T
        if planless := np.isinf(cost).sum():
            yield f"| {name} | no plan on {planless} of {len(cost)} sites |"
        elif large:
            yield f"| {name} | plans {_change(cost, max)}; bounds {_change(bound, min)} |"
        else:
            usual = geometric_mean(seconds)
            yield f"| {name} | time × {usual:.2f}, at worst × {max(seconds):.1f} |"


def _change(ratios: np.ndarray, worst: Callable[[np.ndarray], float]) -> str:
    return f"{np.median(ratios) - 1:+.1%}, at worst {worst(ratios) - 1:+.1%}"


def _measured(site: Site, without: Callable[[], AbstractContextManager]) -> np.ndarray:
    with without(), patch("time.monotonic", time.process_time):
        began = time.monotonic()
        outcome = search(site, Options(gap=0.001, deadline=began + _SECONDS, threads=1))
        return np.array((time.monotonic() - began, outcome.objective or math.inf, outcome.bound))


if __name__ == "__main__":
    print("| Without | Change |\n|---|---|")
    for row in rows(PARTS):
        print(row, flush=True)
