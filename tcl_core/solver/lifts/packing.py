"""Makes the trips of a relaxed solution whole, by tabu search. No bound depends on it.

With full stores this is a packing problem, on which a MILP solver takes seconds.
"""

import math
from dataclasses import replace

import numpy as np

from tcl_core.geometry import SLACK, Floats, Indices
from tcl_core.solver.choices import trips_needed
from tcl_core.solver.lifts.hauls import Decisions, Hauls, members

_MOVES = 1000
_TABU = 7  # a way that is left stays shut for once or twice this many moves
_GROWTH = 1.1  # of the fine on an overfull point or day, whenever no move helps
_STRETCH = 0.03  # by which the workdays aimed at grow over all the moves, until something fits


class Packing:
    """Each need is carried in one way: as it is relaxed, by one haul, or shared between two."""

    def __init__(self, hauls: Hauls, decisions: Decisions, tonnes: Floats) -> None:
        """`tonnes` are those of the relaxed solution, by haul."""
        self.hauls, self.decisions, choices, routes = hauls, decisions, hauls.choices, hauls.routes
        way, haul, tonnes = _ways(hauls, np.flatnonzero(~decisions.banned), tonnes)
        self._way, self._haul, cranes = way, haul, hauls.layout.candidates
        trips = trips_needed(tonnes, routes.load[haul])
        self._price = np.bincount(way, trips * hauls.prices(decisions.paid)[haul])
        self._need = np.zeros(len(self._price), np.intp)
        self._need[way] = routes.need[haul]
        # The part that each way takes of each crane's day, and then of each point's storage.
        points, point = np.unique(routes.supply[haul], return_inverse=True)
        self._takes = np.zeros((len(cranes) + len(points), len(self._price)))
        day = np.array([crane.working_minutes for crane in cranes])[hauls.crane]
        room = choices.room[routes.supply, routes.material]
        np.add.at(self._takes, (hauls.crane[haul], way), trips * (routes.minutes / day)[haul])
        np.add.at(self._takes, (len(cranes) + point, way), tonnes / room[haul])
        self.work = _MOVES * (0.05 + self._takes.size / 500_000)

    def search(self, days: float) -> Decisions | None:
        """Only the hauls of the cheapest packing found, if any is. It aims at so many workdays."""
        choices, cranes = self.hauls.choices, self.hauls.layout.candidates
        takes, price, need, count = self._takes, self._price, self._need, len(cranes)
        rate = choices.min_days * (choices.delay_rate + sum(crane.day_rate for crane in cranes))
        taken, ways_of = np.arange(len(choices.needs)), dict(members(need))
        change, dearer = takes - takes[:, need], price - price[need]
        full, shut_until = takes[:, taken].sum(axis=1), np.zeros(len(price))
        shut_until[taken] = math.inf
        aim, most = np.ones((2, len(takes)))
        shortest, most[:count] = days / choices.min_days, choices.max_days / choices.min_days
        longest, least_fine = most[0], (price[taken].sum() + 1) / full.sum()
        fines, best, packed = np.full(len(takes), least_fine), math.inf, None
        for move, chance in enumerate(np.random.default_rng(0).random(_MOVES).tolist()):
            if (full <= most + SLACK / 10).all():
                stretch = max(*full[:count], 1)
                if (cost := price[taken].sum() + rate * stretch) < best:
                    best, packed, longest = cost, taken.copy(), (shortest + stretch) / 2
            aim[:count] = min(shortest + _STRETCH * move / _MOVES, longest)
            over = full - aim
            fined = np.einsum("i,ij", fines, np.maximum(change + over[:, None], 0))
            rise = np.where(shut_until > move, math.inf, dearer + fined - fined[taken[0]])
            way = int(rise.argmin())
            if rise[way] >= 0:
                overfull = over > SLACK / 10
                fines *= np.where(overfull, _GROWTH, 1 if overfull.any() else 1 / _GROWTH)
                fines *= min(1, 1e9 * least_fine / fines.max())
                fines.clip(min=least_fine / 10, out=fines)
            if rise[way] < math.inf:
                others = ways_of[need[way]]
                shut_until[[taken[need[way]], way]] = move + _TABU * (1 + chance), math.inf
                taken[need[way]] = way
                full += change[:, way]
                change[:, others] = takes[:, others] - takes[:, [way]]
                dearer[others] = price[others] - price[way]
        if packed is None:
            return None
        used = self._haul[np.isin(self._way, packed)]
        idle = ~np.isin(self.hauls.crane, self.hauls.crane[used])  # it must still make a trip
        unused = ~np.isin(np.arange(len(idle)), used)
        return replace(self.decisions, banned=np.where(idle, self.decisions.banned, unused))


def _ways(hauls: Hauls, live: Indices, relaxed: Floats) -> tuple[Indices, Indices, Floats]:
    """Entries of way, haul and tonnes. The relaxed way of each need has that need's number."""
    routes, needs = hauls.routes, len(hauls.choices.needs)
    tonnes = hauls.choices.tonnes[routes.need]
    used = np.flatnonzero(relaxed > tonnes * SLACK)
    alone = live[relaxed[live] < tonnes[live] * (1 - SLACK)]
    # The first of a pair takes one full load, or all but the last. The second takes the rest.
    alike = routes.need[live, None] == routes.need[live]
    first, second = (live[side] for side in np.nonzero(alike & (live[:, None] != live)))
    spare = trips_needed(tonnes, routes.load)[first] - 1
    pair, is_most = np.nonzero(spare[:, None] > [0, 1])
    first, second = first[pair], second[pair]
    part = np.where(is_most, spare[pair], 1) * routes.load[first]
    pairs = needs + len(alone) + np.arange(len(pair))
    return (
        np.concatenate([routes.need[used], needs + np.arange(len(alone)), pairs, pairs]),
        np.concatenate([used, alone, first, second]),
        np.concatenate([relaxed[used], tonnes[alone], part, tonnes[first] - part]),
    )
