"""A bound on the rest of the job, from any phase on, that is a sum over the cranes that stand.

It is Lagrangian. Each need offers a reward to any crane that serves it, and the rewards are paid
whether it is served or not. Each location then keeps, phase by phase, the crane that earns most.
Any rewards give a valid bound; `tune` seeks those that give a high one.
"""

from collections.abc import Callable

import numpy as np

from tcl_core.geometry import Flags, Floats
from tcl_core.solver.programme.fleet import Fleet
from tcl_core.solver.programme.workload import OUT_OF_REACH, Workload

_FIRST_STEP, _LAST_STEP = 0.6, 0.01
_MOMENTUM = 0.9


class _Rewards:
    """One phase's part of the bound."""

    def __init__(self, fleet: Fleet, work: Workload) -> None:
        self.work, self.cranes = work, np.flatnonzero(work.serves.any(axis=1))
        self.price, self.share = work.price[self.cranes], work.share[self.cranes]
        self.hire = np.where(work.usable, work.days * fleet.day_rate, np.inf)
        least = np.where(work.serves, work.share, 1e3).min(axis=0).clip(min=1e-9)
        least[~work.serves.any(axis=0)] = 1e-9
        weights, delay = least / least.sum(), work.days * work.choices.delay_rate
        # What a crane does beyond its day pays hire, and each need's part of the delay: a crane
        # that is late by a share of its time does that share of every one of its needs late.
        self.overtime = self.hire[self.cranes, None] * self.share + delay * weights
        if work.most_late <= 0:
            self.overtime += OUT_OF_REACH
        cheapest = np.minimum(work.price.min(axis=0), work.other)
        self.money = work.days * fleet.usual_day + cheapest.sum() + delay / 20 + 1e-9
        self.scale = self.money * (weights + 1 / max(len(weights), 1)) / 2
        self.rewards = np.minimum(cheapest + self.money * weights, work.other)
        self.tolls = np.zeros(len(self.cranes))  # for a crane's day
        self.crowding = 0.0  # paid by each crane, and refunded for Max cranes
        self._drift = np.zeros(len(weights))

    def net_costs(self) -> Floats:
        """By crane: its hire less all that it can earn."""
        tolled = self.tolls[:, None] * self.share
        self._in_time = tolled <= self.overtime
        self.gains = np.minimum(tolled, self.overtime, out=tolled)
        self.gains += self.price
        np.maximum(np.subtract(self.rewards, self.gains, out=self.gains), 0, out=self.gains)
        costs = self.hire + self.crowding
        costs[self.cranes] -= self.tolls + self.gains.sum(axis=1)
        return costs

    def learn(self, standing: Flags, most_cranes: int, step: float) -> None:
        """Raise the reward of what nobody serves, and the toll of a crane that takes too much."""
        taken = self.gains > 0
        unserved = 1 - taken[standing[self.cranes]].sum(axis=0)
        self._drift += (1 - _MOMENTUM) * (unserved - self._drift)
        self.rewards = (self.rewards + step * self.scale * self._drift).clip(0, self.work.other)
        overload = np.einsum("cn,cn->c", taken & self._in_time, self.share) - 1
        self.tolls = (self.tolls + max(step / 3, 0.01) * self.money * overload.clip(-1, 1)).clip(0)
        too_many = min(standing.sum() - most_cranes, most_cranes) / max(most_cranes, 1)
        self.crowding = max(self.crowding + step * self.money * too_many / 10, 0)


class Outlook:
    """From phase p on, a plan costs at least `ahead[p]` + `staying[p]` of the cranes in p.

    To that come the erection of those that are new in p and, for each crane that the peak still
    lacks, `one_more[p]`.
    """

    def __init__(self, fleet: Fleet, workloads: list[Workload]) -> None:
        self.fleet, self.workloads = fleet, workloads
        self._phases = [_Rewards(fleet, work) for work in workloads]
        self._first_at = np.flatnonzero(np.diff(fleet.place, prepend=-1))
        self._spot = np.cumsum(np.diff(fleet.place, prepend=-1) > 0) - 1
        places = fleet.place[self._first_at]
        self._fixed = np.array([np.isin(places, w.choices.fixed_places) for w in workloads])
        if not fleet.changes:
            self._fixed[0] = self._fixed.any(axis=0)
        self._subsidy = 0.0  # for each stay, while there are fewer than Min cranes

    def tune(self, rounds: int, checkpoint: Callable[[], None]) -> None:
        fleet = self.fleet
        for step in np.geomspace(_FIRST_STEP, _LAST_STEP, rounds).tolist():
            checkpoint()
            erection = fleet.fixed_cost - self._subsidy
            standing, empty = self._best_futures(erection)
            now, stays = np.zeros(fleet.none + 1, bool), 0
            for p, phase in enumerate(self._phases):
                if fleet.changes or not p:
                    now &= standing[p] < empty[p, self._spot]
                    free = np.bincount(self._spot[now], minlength=empty.shape[1]) == 0
                    wanted = free & ((empty[p] < empty[p + 1]) | self._fixed[p])
                    best = erection + standing[p] == empty[p, self._spot]
                    new = np.flatnonzero(best & wanted[self._spot])
                    new = new[np.unique(self._spot[new], return_index=True)[1]]
                    now[new], stays = True, stays + len(new)
                phase.learn(now, fleet.most_cranes, step)
            lacking = np.clip(fleet.fewest_at_peak - stays, -1, 1)
            self._subsidy = max(self._subsidy + step * lacking * fleet.fixed_cost.mean() / 10, 0)
        self._conclude()

    def gains(self, phase: int) -> Floats:
        """Crane x need: what it earns. Of the cranes of a layout, only one really can."""
        rewards = self._phases[phase]
        gains = np.zeros(rewards.work.price.shape)
        gains[rewards.cranes] = rewards.gains
        return gains

    def _conclude(self) -> None:
        fleet = self.fleet
        standing, empty = self._best_futures(fleet.fixed_cost)
        paid = [p.rewards.sum() - p.crowding * fleet.most_cranes for p in self._phases]
        self.ahead = np.cumsum([0, *paid[::-1]])[::-1] + empty.sum(axis=1)
        self.staying = standing - empty[:, self._spot]
        self.staying[:, fleet.none] = 0
        soonest = np.minimum.accumulate((fleet.fixed_cost + standing)[-2::-1])[::-1]
        extra = (soonest - empty[:-1, self._spot])[:, :-1].min(axis=1, initial=OUT_OF_REACH)
        self.one_more = np.append(extra.clip(min=0), OUT_OF_REACH)

    def _best_futures(self, erection: Floats) -> tuple[Floats, Floats]:
        """A location's least net cost from each phase on: by its crane, and if it is empty."""
        fleet, phases = self.fleet, len(self._phases)
        standing = np.zeros((phases + 1, fleet.none + 1))
        empty = np.zeros((phases + 1, len(self._first_at)))
        for p in reversed(range(phases)):
            later = standing[p + 1]
            if fleet.changes:
                later = np.minimum(later, empty[p + 1, self._spot])
            standing[p] = self._phases[p].net_costs() + later
            standing[p, fleet.none] = np.inf
            if fleet.changes or not p:
                erected = np.minimum.reduceat(erection + standing[p], self._first_at)
                empty[p] = np.where(self._fixed[p], erected, np.minimum(erected, empty[p + 1]))
        return standing, empty.clip(max=OUT_OF_REACH)
