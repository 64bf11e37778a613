"""Finds good lifts quickly, by a local search over patterns.

A pattern says who gives way at each contact and what each supply point holds. With one fixed, the
relaxation prices it almost exactly, and the PuLP model that is left is small.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import Flags, Floats, Indices
from tcl_core.solver.lifts.branching import NEGLIGIBLE, store_splits, trips_by_store
from tcl_core.solver.lifts.hauls import Decisions, Hauls, weighed
from tcl_core.solver.lifts.relaxation import Relaxation, Relaxed
from tcl_core.solver.machinery.tasks import Context

HIGHER_KEEPS_OFF, LOWER_KEEPS_OFF, PAID = range(3)
_PASSES = 3
_TRIPS_PER_CONFLICT = 4  # a guess at how many trips pay when one more causes a conflict
_MOST_DEAD_ENDS = 10
_SLOW_HAULS = 1000
_MUCH_TO_GAIN = 0.12


class Pattern(NamedTuple):
    giving_way: Indices  # by contact
    stores: Flags  # supply point x material


def in_a_hurry(hauls: Hauls, bound: float, incumbent: float) -> bool:
    """On a slow layout with much to gain, any plan soon matters more than a good one."""
    return len(hauls) > _SLOW_HAULS and incumbent > bound * (1 + _MUCH_TO_GAIN)


class PatternSearch:
    def __init__(
        self, relaxation: Relaxation, start: Relaxed, context: Callable[[], Context]
    ) -> None:
        self.relaxation, self.hauls, self.context = relaxation, relaxation.hauls, context
        self.relaxed = start
        self.savings = np.zeros(len(self.hauls))
        self._free = self.hauls.undecided()
        self._stores_settled = False
        everything = np.ones(self.hauls.choices.room.shape, bool)
        self.pattern = Pattern(self._unopposed(np.full(len(self._free.paid), PAID)), everything)

    def steps(self) -> Iterator[Decisions | None]:
        """Yields None after each relaxation, and the decisions of each pattern worth a plan."""
        hurry = in_a_hurry(self.hauls, self.relaxed.bound, self.context().incumbent)
        self._try(self.pattern, anyhow=True)
        if not hurry:
            yield from self._improve()
        if self.relaxed.bound < self.context().incumbent:
            yield from self._settle_stores()
        if self._stores_settled:
            if not hurry:
                yield from self._improve()
            if self.relaxed.bound < self.context().incumbent:
                yield self._decisions_of(self.pattern)

    def _improve(self) -> Iterator[None]:
        for _ in range(_PASSES):
            before = self.relaxed.bound
            self._tidy()
            for moves, count in (
                (self._contact_moves, len(self.pattern.giving_way)),
                (self._store_moves, len(self.pattern.stores)),
            ):
                for index in range(count):
                    for pattern in moves(index):
                        improved = self._try(pattern)
                        yield
                        if improved:
                            break
            if self.relaxed.bound > before - self.context().gap * before / 10:
                break

    def _tidy(self) -> None:
        """Stop paying for conflicts that no longer happen, and for points that are not used."""
        stores = self.pattern.stores
        if self._stores_settled:
            in_use = trips_by_store(self.hauls, self.relaxed).sum(axis=1) > NEGLIGIBLE
            stores = stores & in_use[:, None]
        self._try(Pattern(self._unopposed(self.pattern.giving_way), stores), anyhow=True)

    def _contact_moves(self, contact: int) -> Iterator[Pattern]:
        contacts, pattern = self.hauls.contacts, self.pattern
        now = pattern.giving_way[contact]
        if now != PAID:
            kept_off = (contacts.working, contacts.sweeping)[now][contact]
            stored = pattern.stores[self.hauls.routes.supply, self.hauls.routes.material]
            if not (self.savings[kept_off & stored] > NEGLIGIBLE).any():
                return
        for way in (HIGHER_KEEPS_OFF, LOWER_KEEPS_OFF, PAID):
            if way != now:
                giving_way = pattern.giving_way.copy()
                giving_way[contact] = way
                yield pattern._replace(giving_way=giving_way)

    def _store_moves(self, point: int) -> Iterator[Pattern]:
        """Shut the point, open it, or give up one of its materials for another."""
        if not self._stores_settled:
            return
        choices, routes, pattern = self.hauls.choices, self.hauls.routes, self.pattern
        held, limit = pattern.stores[point], choices.settings.max_materials_per_point or math.inf
        here = (routes.supply == point) & ~self._kept_off(pattern.giving_way)
        gains = np.bincount(routes.material[here], self.savings[here], len(held)) * ~held
        wanted = [m for m in np.argsort(-gains, kind="stable").tolist() if gains[m] > NEGLIGIBLE]
        use, kept = trips_by_store(self.hauls, self.relaxed), np.flatnonzero(held).tolist()

        def holding(materials: list[int], shut: int | None = None) -> Pattern:
            stores = pattern.stores.copy()
            stores[[point] if shut is None else [point, shut]] = False
            stores[point, materials] = True
            return pattern._replace(stores=stores)

        is_open = pattern.stores.any(axis=1)
        if not kept and wanted:
            full = is_open.sum() >= (choices.settings.max_supply_points or math.inf)
            least_used = int(np.where(is_open, use.sum(axis=1), np.inf).argmin())
            yield holding(wanted[: int(min(limit, len(wanted)))], least_used if full else None)
        elif kept:
            if choices.setup_cost[point] > 0:
                yield holding([])
            for material in wanted[:2]:
                if len(kept) < limit:
                    yield holding([*kept, material])
                    continue
                for dropped in sorted(kept, key=lambda m: use[point, m])[:2]:
                    yield holding([material, *(m for m in kept if m != dropped)])

    def _settle_stores(self) -> Iterator[None]:
        """Dive until the limits on points hold. Meanwhile a new conflict is dear, but allowed."""
        hauls, giving_way = self.hauls, self.pattern.giving_way
        surcharge = self._conflict_prices(giving_way)
        stack = [(self.relaxed, replace(self._free, paid=giving_way == PAID))]
        dead_ends = 0
        while stack and dead_ends <= _MOST_DEAD_ENDS:
            relaxed, decisions = stack.pop()
            if not (offered := store_splits(hauls, decisions, relaxed)):
                self.relaxed, self._stores_settled = relaxed, True
                stores = trips_by_store(hauls, relaxed) > NEGLIGIBLE
                self._try(
                    Pattern(self._unopposed(np.full_like(giving_way, PAID)), stores), anyhow=True
                )
                return
            children = []
            for child in max(offered, key=lambda split: split.size).children():
                if solved := self.relaxation.solve(
                    child, self.context().seconds, relaxed, surcharge
                ):
                    children.append((solved, child))
                yield
            dead_ends += not children
            stack += sorted(children, key=lambda child: -child[0].bound)

    def _conflict_prices(self, giving_way: Indices) -> Floats:
        contacts = self.hauls.contacts
        price = (
            (contacts.handling_price + contacts.crossing_price).max(axis=1, initial=0)
        ) * _TRIPS_PER_CONFLICT
        higher, lower = giving_way == HIGHER_KEEPS_OFF, giving_way == LOWER_KEEPS_OFF
        return weighed(contacts.working.T, price * higher) + weighed(
            contacts.sweeping.T, price * lower
        )

    def _unopposed(self, giving_way: Indices) -> Indices:
        """Where a contact is paid for but one side stays away anyway, that side gives way."""
        contacts, used = self.hauls.contacts, self.relaxed.trips > NEGLIGIBLE
        idle = [~side[:, used].any(axis=1) for side in (contacts.working, contacts.sweeping)]
        eased = np.select(idle, [HIGHER_KEEPS_OFF, LOWER_KEEPS_OFF], PAID)
        return np.where(giving_way == PAID, eased, giving_way)

    def _kept_off(self, giving_way: Indices) -> Flags:
        contacts = self.hauls.contacts
        higher = contacts.working[giving_way == HIGHER_KEEPS_OFF].any(axis=0)
        return np.asarray(higher | contacts.sweeping[giving_way == LOWER_KEEPS_OFF].any(axis=0))

    def _decisions_of(self, pattern: Pattern) -> Decisions:
        routes = self.hauls.routes
        return replace(
            self._free,
            banned=self._kept_off(pattern.giving_way)
            | ~pattern.stores[routes.supply, routes.material],
            paid=pattern.giving_way == PAID,
            opened=np.logical_and(pattern.stores.any(axis=1), self._stores_settled),
        )

    def _try(self, pattern: Pattern, anyhow: bool = False) -> bool:
        cutoff = math.inf if anyhow else self.relaxed.bound
        decisions, seconds = self._decisions_of(pattern), self.context().seconds
        solved = self.relaxation.solve(decisions, seconds, self.relaxed, cutoff=cutoff)
        if solved is None or not (anyhow or solved.bound < self.relaxed.bound * (1 - 1e-9)):
            return False
        self.pattern, self.relaxed, self.savings = pattern, solved, self.relaxation.savings()
        return True
