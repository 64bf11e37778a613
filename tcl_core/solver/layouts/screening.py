"""Bounds on thousands of slot sets at once, in NumPy.

They let each crane use its best load and its quickest route for every need, and know nothing of
storage, heights or penalties.
"""

import math
from functools import cached_property

import numpy as np

from tcl_core.geometry import SLACK, Flags, Floats, Indices
from tcl_core.solver.choices import Choices, trips_needed
from tcl_core.solver.layout import Candidate

_UNREACHABLE = 1e30  # unlike infinity, it can be multiplied by zero


class Screen:
    """Each slot's best figures; tables are slot x need. `sets` are arrays of set x crane."""

    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        candidates = [Candidate(slot, slot.options) for slot in choices.slots]
        self.place = np.array([slot.place for slot in choices.slots], np.intp)
        self.fewest_points = _fewest_points(choices)
        self.least_setup = float(np.sort(choices.setup_cost)[: self.fewest_points].sum())
        self.fixed_cost = np.array([candidate.fixed_cost for candidate in candidates], float)
        self.day_rate = np.array([candidate.day_rate for candidate in candidates], float)
        self.operating_cost = np.array([one.operating_cost for one in candidates], float)
        self.working_minutes = np.array(
            [candidate.working_minutes for candidate in candidates], float
        )

        shape = (len(candidates), len(choices.needs))
        self.load = np.zeros(shape)
        self.minutes, self.price = np.full((2, *shape), _UNREACHABLE)
        for index, candidate in enumerate(candidates):
            routes = candidate.slot.routes
            prices = choices.min_days * candidate.operating_cost * routes.travel
            np.maximum.at(self.load[index], routes.need, routes.load)
            np.minimum.at(self.minutes[index], routes.need, routes.minutes)
            np.minimum.at(self.price[index], routes.need, prices)
        self.serves = self.load > 0
        self.load[~self.serves] = 1 / _UNREACHABLE
        self.trips = trips_needed(choices.tonnes, self.load)
        padded = np.pad(self.serves, ((0, 0), (0, -len(choices.needs) % 64)))
        self.served_bits = np.packbits(padded, axis=1).view(np.uint64)

        # No choice of cranes does the day's lifting for less than this.
        fewest = self.trips.min(axis=0, initial=_UNREACHABLE)
        self.least_minutes = float(fewest @ self.minutes.min(axis=0, initial=_UNREACHABLE))
        self.least_price = float(fewest @ self.price.min(axis=0, initial=_UNREACHABLE))

    def reach_of(self, sets: Indices) -> np.ndarray:
        """Set x word: a bit for each need that some crane of the set can serve."""
        reached = np.zeros((len(sets), self.served_bits.shape[1]), np.uint64)
        for slots in sets.T:
            reached |= self.served_bits[slots]
        return reached

    def unserved_counts(self, reached: np.ndarray) -> Indices:
        served = sum(np.bitwise_count(word).astype(np.intp) for word in np.moveaxis(reached, -1, 0))
        return np.asarray(len(self.choices.needs) - served)

    def covering(self, sets: Indices) -> Flags:
        return np.equal(self.unserved_counts(self.reach_of(sets)), 0)

    def count_bound(self, cranes: int, days: tuple[float, float] = (0, np.inf)) -> float:
        """A bound on every layout with this many cranes and with workdays in this range."""
        fixed, rate, negated_minutes = self._best_totals[:, cranes - 1]
        stretch = self.least_minutes / -negated_minutes
        if stretch * self.choices.min_days > days[1] + SLACK:
            return np.inf
        stretch = max(stretch, days[0] / self.choices.min_days)
        return (
            float(self._cost(np.array(fixed), np.array(rate), np.array(stretch))) + self.least_price
        )

    def hire_bounds(self, sets: Indices) -> Floats:
        """A first bound, from each set's hire and the least work that any cranes would do."""
        stretch = self.least_minutes / self.working_minutes[sets].sum(axis=1)
        fixed, rate = self.fixed_cost[sets].sum(axis=1), self.day_rate[sets].sum(axis=1)
        return self._cost(fixed, rate, stretch) + self.least_price

    def workload_bounds(self, sets: Indices) -> Floats:
        """The work is no quicker than if shared evenly, nor than what one crane alone can reach."""
        order = sets.T  # crane x set x need from here on: reductions over cranes are then quick
        load, trips, tonnes = self.load[order], self.trips[order], self.choices.tonnes
        minutes, working = self.minutes[order], self.working_minutes[order]
        even = _least_cover(minutes, load, trips, tonnes).sum(axis=1) / working.sum(axis=0)
        alone = self.serves[order] & (self.serves[order].sum(axis=0) == 1)
        forced = (np.where(alone, trips * minutes, 0).sum(axis=2) / working).max(axis=0)
        fixed, rate = self.fixed_cost[sets].sum(axis=1), self.day_rate[sets].sum(axis=1)
        bounds = self._cost(fixed, rate, np.maximum(even, forced))
        return bounds + _least_cover(self.price[order], load, trips, tonnes).sum(axis=1)

    def _cost(self, fixed: Floats, rate: Floats, stretch: Floats) -> Floats:
        """(15), (16), (40) to (43) for a programme stretched by at least this factor."""
        choices = self.choices
        days = choices.min_days * np.maximum(stretch, 1)
        if choices.settings.whole_workdays:
            days = np.ceil(days - SLACK)
        cost = (
            self.least_setup + fixed + days * rate + (days - choices.min_days) * choices.delay_rate
        )
        return np.where(days <= choices.max_days + SLACK, cost, np.inf)

    @cached_property
    def _best_totals(self) -> Floats:
        """The least fixed cost, day rate and negated working minutes of 1, 2, ... cranes."""
        best = np.full((len(self.choices.site.locations), 3), np.inf)
        figures = np.column_stack([self.fixed_cost, self.day_rate, -self.working_minutes])
        np.minimum.at(best, self.place, figures)
        return np.sort(best, axis=0).cumsum(axis=0).T


def _fewest_points(choices: Choices) -> int:
    """As many supply points as the volume takes, and as the stores of all materials do."""
    most = choices.settings.max_materials_per_point or math.inf
    points = max(choices.volume.sum(), choices.fewest_stores.sum() / most, 1)
    return math.ceil(min(points, len(choices.setup_cost)) - SLACK)


def _least_cover(price: Floats, load: Floats, trips: Floats, tonnes: Floats) -> Floats:
    """A bound on the price of whole trips that carry each need, shared in any way among cranes.

    Take the crane with the cheapest trip. Either there are as many trips as it would make alone,
    or one of them is made by a crane that needs fewer. And no tonne goes below the best rate.
    """
    cheapest = price.min(axis=0)
    alone = np.where(price == cheapest, trips, np.inf).min(axis=0)
    stronger = np.where(trips < alone, price, np.inf).min(axis=0)
    by_trips = np.minimum(alone * cheapest, stronger + (trips.min(axis=0) - 1) * cheapest)
    return np.maximum(by_trips, tonnes * (price / load).min(axis=0) * (1 - SLACK))
