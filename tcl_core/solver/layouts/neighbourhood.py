"""Local search over sets of slots: take a few neighbouring cranes down, and cover what they did."""

import math

import numpy as np

from tcl_core.geometry import Flags, Indices
from tcl_core.solver.layout import Layout
from tcl_core.solver.layouts.estimate import Estimate, estimate_of
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.lifts.hauls import weighed
from tcl_core.solver.machinery.tasks import Slots

_WIDEST = 250_000  # partial covers kept at each level, times the slots to extend each with
_GLANCED = 600
_SCREENED = 16
_JUDGED = 4
_TEMPERATURE = 0.01  # how much dearer, on average, a set may be and still be moved to


class LocalSearch:
    """Seeded, so that it always takes the same path. `estimates` holds every set it has judged."""

    def __init__(self, screen: Screen, counts: range) -> None:
        self.screen, self.counts = screen, counts
        self.estimates: dict[Slots, Estimate] = {}
        self.current: Slots | None = None
        self._random = np.random.default_rng(0)
        self._record = math.inf
        self._handed_out: set[Slots] = set()
        self.work = 0.0
        choices = screen.choices
        self._standing = screen.fixed_cost + choices.min_days * screen.day_rate
        self._hardest_first = np.argsort(screen.serves.sum(axis=0), kind="stable")
        self._keys = self._random.integers(2**50, size=len(screen.place))  # their sum names a set
        self._whole_needs = np.where(
            screen.serves, screen.trips * np.array([screen.minutes, screen.price]), np.inf
        ).astype(np.float32)
        self._xy = np.array([(slot.location.x, slot.location.y) for slot in choices.slots], float)

    def go_to(self, slots: Slots) -> None:
        if slots not in self.estimates:
            self._accept_if_better(slots, math.inf)
        self.current = slots

    def next_layout(self, incumbent: float) -> Layout | None:
        """Of the set with the lowest estimate below `incumbent` that has not been handed out."""
        for _ in range(_SCREENED):
            waiting = self.estimates.keys() - self._handed_out
            cost, slots = min(
                ((self.estimates[s].cost, s) for s in waiting), default=(math.inf, ())
            )
            if cost >= incumbent:
                break
            if layout := self.estimates[slots].layout:
                self._handed_out.add(slots)
                return layout
            # It was judged only as far as to see that the search would not move to it.
            if not self._judge(slots, incumbent).layout:
                self._handed_out.add(slots)
        return None

    def move(self, incumbent: float) -> bool:
        """Whether it found a set well below all before it."""
        record = self._record
        if self.current is None:
            if (slots := self._greedy()) not in self.estimates and self._allowed(np.array([slots])):
                self._accept_if_better(slots, math.inf)
            return self._record < record
        to_beat = self._estimate * (1 + self._random.exponential(_TEMPERATURE))
        sets = [found for found in self._neighbours(self.current) if len(found)]
        ceiling = max(to_beat, incumbent)
        ranked = sorted(entry for group in sets for entry in self._screened(group, ceiling))
        # One is judged in any case: the sets that look better may all turn out to have no plan.
        for rank, (bound, slots) in enumerate(ranked[:_JUDGED]):
            if bound < (to_beat if rank else ceiling) and self._accept_if_better(slots, to_beat):
                to_beat = self._estimate
        return self._record * (1 + _TEMPERATURE) < record

    @property
    def _estimate(self) -> float:
        return self.estimates[self.current].cost if self.current else math.inf

    def _judge(self, slots: Slots, to_beat: float) -> Estimate:
        estimate = self.estimates[slots] = estimate_of(self.screen, slots, to_beat)
        self.work += len(slots) * (2 if estimate.layout else 0.5)
        return estimate

    def _accept_if_better(self, slots: Slots, to_beat: float) -> bool:
        if better := self._judge(slots, to_beat).cost < to_beat:
            self.current, self._record = slots, min(self._record, self.estimates[slots].cost)
        return better

    def _greedy(self) -> Slots:
        """Add the crane that takes on the most unserved work for its hire, until none is left."""
        screen = self.screen
        work = np.where(screen.serves, screen.trips * screen.minutes, np.inf).min(axis=0) + 1e-3
        work *= self._random.uniform(0.7, 1.3, len(work))
        unserved = np.ones(len(work), bool)
        chosen: list[int] = []
        while len(chosen) < self.counts[-1] and (unserved.any() or not self._complete(chosen)):
            # Work beyond a crane's day counts only if there are too few cranes to be had.
            enough = np.maximum(
                screen.working_minutes, work.sum() / self.counts[-1] * self._random.uniform(1, 3)
            )
            gain = np.minimum(weighed(screen.serves, work * unserved), enough) + 1e-9
            score = gain / (self._standing + self._standing.mean() * self._random.uniform(0, 1) + 1)
            missing = np.setdiff1d(screen.choices.fixed_places, screen.place[chosen])
            free = (
                np.isin(screen.place, missing)
                if len(missing)
                else ~np.isin(screen.place, screen.place[chosen])
            )
            chosen.append(int(np.where(free, score, -1).argmax()))
            unserved &= ~screen.serves[chosen[-1]]
        return tuple(sorted(chosen))

    def _complete(self, chosen: list[int]) -> bool:
        fixed = np.isin(self.screen.choices.fixed_places, self.screen.place[chosen])
        return len(chosen) >= self.counts[0] and bool(fixed.all())

    def _neighbours(self, slots: Slots) -> list[Indices]:
        """Sets with one crane fewer, as many, or one more, that differ around a random crane."""
        standing = np.array(slots)
        offsets = self._xy[standing] - self._xy[self._random.choice(standing)]
        distance = np.hypot(*offsets.T) * self._random.uniform(0.5, 1.5, len(standing))
        removed = int(self._random.integers(1, min(3, len(slots)) + 1))
        sets = standing[np.argsort(distance)[removed:]][None, :]
        found = []
        for added in range(removed + 2):
            if added >= removed - 1 and sets.shape[1] in self.counts:
                found.append(sets[self._allowed(sets)])
            if added == min(removed + 1, 3) or not len(sets):
                break
            sets = self._extended(sets)
        return found

    def _extended(self, sets: Indices) -> Indices:
        """Each set with one more slot, one that serves the set's hardest unserved need."""
        screen, reached = self.screen, self.screen.reach_of(sets)
        served = np.unpackbits(reached.view(np.uint8), axis=1)[:, self._hardest_first]
        useful = screen.serves.T[self._hardest_first[served.argmin(axis=1)]]
        useful[served.all(axis=1)] = True
        taken = np.zeros((len(sets), len(screen.choices.site.locations)), bool)
        np.put_along_axis(taken, screen.place[sets], True, axis=1)
        parent, slot = np.nonzero(useful & ~taken[:, screen.place])
        self.work += len(parent) / 20_000
        left = screen.unserved_counts(reached.take(parent, 0) | screen.served_bits.take(slot, 0))
        hire = self._standing[sets].sum(axis=1)[parent] + self._standing[slot]
        outlook = hire + left * (self._standing.mean() + 1) / screen.serves.sum(axis=1).mean() * 2
        keep, most = np.arange(len(parent)), _WIDEST // len(screen.place) + 1
        if len(keep) > most:
            keep = np.argpartition(outlook * self._random.uniform(1, 1.03, len(keep)), most)[:most]
        wider = np.column_stack([sets[parent[keep]], slot[keep]])
        return wider[np.unique(self._keys[wider].sum(axis=1), return_index=True)[1]]

    def _allowed(self, sets: Indices) -> Flags:
        screen = self.screen
        fixed = np.isin(screen.place[sets], screen.choices.fixed_places).sum(axis=1)
        return (
            screen.covering(sets)
            & (fixed == len(screen.choices.fixed_places))
            & (sets.shape[1] in self.counts)
        )

    def _screened(self, sets: Indices, to_beat: float) -> list[tuple[float, Slots]]:
        screen = self.screen
        sets = sets[screen.hire_bounds(sets) <= to_beat]
        sets = sets[self._random.permutation(len(sets))[:_GLANCED]]
        sets = np.sort(sets, axis=1)
        sets = sets[[tuple(row) not in self.estimates for row in sets.tolist()]]
        minutes, price = (figures[sets.T].min(axis=0).sum(axis=1) for figures in self._whole_needs)
        stretch = minutes / screen.working_minutes[sets].sum(axis=1)
        lateness = screen.day_rate[sets].sum(axis=1) + screen.choices.delay_rate
        glance = (
            self._standing[sets].sum(axis=1)
            + price
            + lateness * screen.choices.min_days * (stretch - 1).clip(min=0)
        )
        sets = sets[np.argsort(glance * self._random.uniform(1, 1.01, len(sets)))[:_SCREENED]]
        self.work += (
            2 + len(glance) * sets.shape[1] * len(screen.choices.needs) / 100_000 + len(sets) / 2
        )
        bounds = screen.workload_bounds(sets) if len(sets) else np.zeros(0)
        return list(zip(bounds, map(tuple, sets.tolist()), strict=True))
