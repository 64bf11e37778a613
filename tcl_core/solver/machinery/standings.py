"""The best plans found so far: one for each family of layouts."""

import math
import threading
from collections.abc import Callable
from typing import NamedTuple

from tcl_core.plan import Plan
from tcl_core.site import Site

# Locations and models: the layouts of one family differ only in heights.
Family = frozenset[tuple[str, str]]


class Found(NamedTuple):
    """A plan, with the objective that the audit gives it."""

    objective: float
    plan: Plan


def family_of(site: Site, plan: Plan) -> Family:
    return frozenset((crane.location, site.type_named[crane.type].model) for crane in plan.cranes)


class Standings:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._best_of: dict[Family, Found] = {}
        self.ranking: list[Found] = []

    def record(self, found: Found) -> None:
        if found.objective < math.inf:
            family = family_of(self._site, found.plan)
            if found.objective < self.best_in(family):
                self._best_of[family] = found
                self.ranking = sorted(self._best_of.values(), key=lambda found: found.objective)

    def best_in(self, family: Family | None) -> float:
        found = self._best_of.get(family) if family else None
        return found.objective if found else math.inf

    def objective_at(self, rank: int) -> float:
        """Rank 0 is the best plan. Infinite while there are not that many families."""
        return self.ranking[rank].objective if rank < len(self.ranking) else math.inf


class Display:
    """Passes on each better plan and bound the moment that any thread has it."""

    def __init__(self, on_change: Callable[[float, Found | None], None] | None) -> None:
        self._on_change = on_change
        self._lock = threading.Lock()
        self._bound = 0.0
        self._best: Found | None = None

    def show_plan(self, found: Found) -> None:
        with self._lock:
            if found.objective < (self._best.objective if self._best else math.inf):
                self._best = found
                self._tell()

    def show_bound(self, bound: float) -> None:
        with self._lock:
            if self._bound < bound < math.inf:
                self._bound = bound
                self._tell()

    def _tell(self) -> None:
        if self._on_change:
            self._on_change(
                min(self._bound, self._best.objective if self._best else math.inf), self._best
            )
