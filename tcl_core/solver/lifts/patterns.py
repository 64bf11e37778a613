"""A local search over patterns, which say who gives way at each contact and what each point holds.

With a pattern fixed, a small LP prices the lifts almost exactly.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from tcl_core.geometry import Flags, Floats, Indices
from tcl_core.solver.choices import trips_needed
from tcl_core.solver.lifts.branching import NEGLIGIBLE, trips_by_store
from tcl_core.solver.lifts.hauls import Decisions, Hauls
from tcl_core.solver.lifts.relaxation import Relaxation, Relaxed

HIGHER_KEEPS_OFF, LOWER_KEEPS_OFF, PAID = WAYS = range(3)
_TRIES = 2  # of the moves at one contact or point


class Pattern(NamedTuple):
    giving_way: Indices  # by contact
    stores: Flags  # supply point x material


class PatternSearch:
    """`pattern` is the best so far, and `cost` its price. `seconds` tells how long is left."""

    def __init__(self, hauls: Hauls, even_loads: bool, seconds: Callable[[], float]) -> None:
        self.hauls, self.choices, self._seconds = hauls, hauls.choices, seconds
        self.relaxation = Relaxation(hauls, even_loads, free_stores=True)
        self.pattern: Pattern
        self._worth: Floats  # by haul: the price at which a trip would just pay, by the duals
        self._by_other_means: Floats  # by need: what that would add
        self.relaxed: Relaxed | None = None
        self.cost = math.inf
        self._glances = 0
        self._last_terms: tuple[Indices, tuple[Flags, Floats]] | None = None
        self._free = hauls.undecided()
        routes = hauls.routes
        self._trips = trips_needed(self.choices.tonnes[routes.need], routes.load)
        self._store = np.ravel_multi_index(
            (routes.supply, routes.material), self.choices.room.shape
        )

    def improve_from(self, start: Relaxed, gain: float) -> Iterator[None]:
        """Until a round of moves saves less than `gain`. Yields after each LP.

        The first pattern has the stores and the conflicts of `start`, and no others.
        """
        before, stores = math.inf, trips_by_store(self.hauls, start) > NEGLIGIBLE
        self._try(Pattern(self._unopposed(start.trips), stores))
        while self.cost < before - gain:
            before = self.cost
            moves = [partial(self._contact_moves, c) for c in range(len(self.pattern.giving_way))]
            moves += [partial(self._store_moves, p) for p in range(len(self.pattern.stores))]
            for move in moves:
                ranked = sorted(((self._glance(one), one) for one in move()), key=lambda e: e[0])
                for least, pattern in ranked[:_TRIES]:
                    if least > self.cost - gain / len(moves):
                        break
                    improved = self._try(pattern)
                    yield
                    if improved:
                        break
            self._tidy()

    @property
    def least_cost(self) -> float:
        """`cost`, were the trips to fit the stores with no loss."""
        return self.cost - (self.relaxation.margins_used(self.relaxed) if self.relaxed else 0)

    def work_done(self) -> float:
        work, self._glances = self._glances / 30, 0
        return work + self.relaxation.program.work_done()

    def narrowed(self, spares: int, new_conflicts: bool = False) -> Decisions:
        """The best pattern, with only the hauls in use and the spares that are nearest to it."""
        assert self.relaxed
        decisions = self._decisions(self.pattern)
        if new_conflicts:
            decisions = replace(decisions, banned=~self.pattern.stores.ravel()[self._store])
        extra = (self.hauls.prices(decisions.paid) - self._worth) * self._trips
        spare = np.flatnonzero(~decisions.banned & (self.relaxed.trips <= NEGLIGIBLE))
        decisions.banned[spare[np.argsort(extra[spare], kind="stable")[spares:]]] = True
        return decisions

    def _decisions(self, pattern: Pattern) -> Decisions:
        banned = self._terms(pattern.giving_way)[0] | ~pattern.stores.ravel()[self._store]
        return replace(self._free, banned=banned, paid=pattern.giving_way == PAID)

    def _tidy(self) -> None:
        """Stop paying for conflicts that no longer happen, and for points that are not used."""
        assert self.relaxed
        stores = trips_by_store(self.hauls, self.relaxed) > NEGLIGIBLE
        giving_way = self.pattern.giving_way
        eased = np.where(giving_way == PAID, self._unopposed(self.relaxed.trips), giving_way)
        self._try(Pattern(eased, stores), ties=True)

    def _contact_moves(self, contact: int) -> Iterator[Pattern]:
        for way in WAYS:
            if way != self.pattern.giving_way[contact]:
                giving_way = self.pattern.giving_way.copy()
                giving_way[contact] = way
                yield self.pattern._replace(giving_way=giving_way)

    def _store_moves(self, point: int) -> Iterator[Pattern]:
        """Shut the point or move it; or have it take a material that would save something."""
        stores, settings = self.pattern.stores, self.choices.settings
        limit = settings.max_materials_per_point or stores.shape[1]
        is_open = stores.any(axis=1)
        prices = self._terms(self.pattern.giving_way)[1]
        savings = -((prices - self._worth) * self._trips).clip(max=0)
        gains = np.bincount(self._store, savings, stores.size).reshape(stores.shape) * ~stores
        wanted = [
            m for m in np.argsort(-gains[point], kind="stable") if gains[point, m] > NEGLIGIBLE
        ]
        held = np.flatnonzero(stores[point]).tolist()

        def holding(*changes: tuple[Any, list[Any]]) -> Pattern:
            changed = stores.copy()
            for where, materials in changes:
                changed[where] = False
                changed[where, materials] = True
            return self.pattern._replace(stores=changed)

        near = np.flatnonzero(is_open & self._neighbours[point])
        if held:
            yield holding((point, []))
        elif wanted:
            moves = [
                holding((one, []), (point, np.flatnonzero(stores[one]).tolist())) for one in near
            ]
            if is_open.sum() < (settings.max_supply_points or math.inf):
                moves.append(holding((point, wanted[:limit])))
            # While it was shut, no crane had a reason to claim it.
            here = self.hauls.contacts.point == point
            for way in WAYS if here.any() else [PAID]:
                giving_way = np.where(here, way, self.pattern.giving_way)
                yield from (move._replace(giving_way=giving_way) for move in moves)
            return
        for material in wanted:
            if len(held) < limit:
                yield holding((point, [*held, material]))
                continue
            for dropped in held:
                taken = (point, [material, *(m for m in held if m != dropped)])
                yield holding(taken)
                for other in near[stores[near, material] & ~stores[near, dropped]]:
                    kept = [m for m in np.flatnonzero(stores[other]) if m != material]
                    yield holding(taken, (other, [dropped, *kept]))

    @cached_property
    def _neighbours(self) -> Flags:
        """Point x point: one crane lifts from both."""
        reach = np.zeros((len(self.hauls.layout.candidates), len(self.choices.room)), bool)
        reach[self.hauls.crane, self.hauls.routes.supply] = True
        return np.asarray(reach.T @ reach)

    def _unopposed(self, trips: Floats) -> Indices:
        """At each contact, a side that stays away anyway gives way."""
        contacts, used = self.hauls.contacts, trips > NEGLIGIBLE
        idle = [~side[:, used].any(axis=1) for side in (contacts.working, contacts.sweeping)]
        return np.select(idle, [HIGHER_KEEPS_OFF, LOWER_KEEPS_OFF], PAID)

    def _terms(self, giving_way: Indices) -> tuple[Flags, Floats]:
        """By haul: whether it is kept off, and the price of a trip."""
        if self._last_terms is None or self._last_terms[0] is not giving_way:
            contacts = self.hauls.contacts
            higher = contacts.working[giving_way == HIGHER_KEEPS_OFF].any(axis=0)
            kept_off = higher | contacts.sweeping[giving_way == LOWER_KEEPS_OFF].any(axis=0)
            self._last_terms = giving_way, (kept_off, self.hauls.prices(giving_way == PAID))
        return self._last_terms[1]

    def _setup(self, pattern: Pattern) -> float:
        return float(self.choices.setup_cost[pattern.stores.any(axis=1)].sum())

    def _glance(self, pattern: Pattern) -> float:
        """The least that a pattern can cost, by the duals of the best one. It spares most LPs."""
        self._glances += 1
        kept_off, prices = self._terms(pattern.giving_way)
        live = np.flatnonzero(~kept_off & pattern.stores.ravel()[self._store])
        extra = self._by_other_means.copy()
        np.minimum.at(
            extra, self.hauls.routes.need[live], ((prices - self._worth) * self._trips)[live]
        )
        return self.cost + extra.sum() + self._setup(pattern) - self._setup(self.pattern)

    def _try(self, pattern: Pattern, ties: bool = False) -> bool:
        decisions, prices = self._decisions(pattern), self._terms(pattern.giving_way)[1]
        cutoff = self.cost * (1 + (1e-9 if ties else -1e-9)) - self._setup(pattern)
        solved = self.relaxation.solve(decisions, self._seconds(), self.relaxed, cutoff=cutoff)
        if solved is None or solved.bound > cutoff:
            return False
        self.pattern, self.relaxed, self.cost = pattern, solved, solved.bound + self._setup(pattern)
        by_haul, self._by_other_means = self.relaxation.reduced_costs()
        self._worth = prices - by_haul
        return True
