"""Bounds on the cost of one phase, for thousands of layouts at once.

Each crane serves a need by its best route. Storage, masts and penalties are left out, and so is
the erection of the cranes, which the path pays.
"""

import numpy as np

from tcl_core.geometry import Floats, Indices
from tcl_core.solver.choices import Choices, trips_needed
from tcl_core.solver.programme.fleet import Fleet
from tcl_core.solver.slots import Routes

OUT_OF_REACH = 1e30  # unlike infinity, it can be multiplied by zero
_CELLS_AT_ONCE = 200_000  # what fits in the processor's cache
_TOLL_ROUNDS = 16


class Workload:
    """Tables are crane x need: the `price` of serving all of it, and that `share` of a day."""

    def __init__(
        self, fleet: Fleet, phase: int, choices: Choices, only: Indices | None = None
    ) -> None:
        """With `only`, the tables are filled in for just these cranes."""
        self.fleet, self.choices, self.days = fleet, choices, choices.min_days
        offered = fleet.offered[phase]
        if only is not None:
            offered = {
                crane: offered[crane] for crane in np.unique(only).tolist() if crane in offered
            }
        self.usable = np.isin(np.arange(fleet.none + 1), [*offered, fleet.none])
        self.most_late = choices.max_days / self.days - 1
        self.price, self.share = np.full((2, fleet.none + 1, len(choices.needs)), OUT_OF_REACH)

        open_points = np.asarray(choices.room.any(axis=1))
        best_load = np.full(len(choices.needs), 1 / OUT_OF_REACH)
        if choices.whole_trips:
            every = Routes.joined([slot.routes for slot in choices.slots])
            np.maximum.at(best_load, every.need, every.load)
        fewest_trips = trips_needed(choices.tonnes, best_load)
        alike: dict[tuple[object, ...], int] = {}  # most heights of a slot do the same work
        for crane, candidate in offered.items():
            routes, (option,) = candidate.slot.routes, candidate.options
            usable = choices.reaches(candidate.slot, option)
            terms = option.working_minutes, option.type.operating_cost
            twin = alike.setdefault((candidate.slot.index, np.count_nonzero(usable), *terms), crane)
            if twin != crane:
                self.price[crane], self.share[crane] = self.price[twin], self.share[twin]
                continue
            usable &= open_points[routes.supply]
            need, travel = routes.need[usable], routes.travel[usable]
            trips = np.where(
                choices.rounded[need],
                fewest_trips[need],
                choices.tonnes[need] / routes.load[usable],
            )
            rate = self.days * option.type.operating_cost
            np.minimum.at(self.price[crane], need, trips * travel * rate)
            minutes = trips * routes.minutes[usable]
            np.minimum.at(self.share[crane], need, minutes / option.working_minutes)
        self.serves = self.price < OUT_OF_REACH
        self.share[~self.serves] = 0
        self.other = np.minimum(choices.other_cost, OUT_OF_REACH)
        self.can_be_served = (self.serves.any(axis=0) | ~choices.needs_a_crane).all()

    def bounds(self, layouts: Indices, enough: Floats | None = None) -> Floats:
        """No effort is spent on raising a bound that is already `enough`."""
        bounds, sizes = np.zeros(len(layouts)), self.fleet.sizes(layouts)
        layouts = np.sort(layouts, axis=1)
        enough = np.full(len(layouts), OUT_OF_REACH / 2) if enough is None else enough
        for size in np.unique(sizes).tolist():
            rows = np.flatnonzero(sizes == size)
            step = _CELLS_AT_ONCE // max(size * len(self.other), 1) + 1
            for part in np.split(rows, range(step, len(rows), step)):
                bounds[part] = self._tolled_bounds(layouts[part, :size].T, enough[part])
        return np.where(bounds < OUT_OF_REACH / 2, bounds, np.inf)

    def _tolled_bounds(self, cranes: Indices, enough: Floats) -> Floats:
        """A Lagrangian bound. Each crane charges a toll for its day, and gets a day's toll back.

        With the tolls fixed, each need goes the cheapest way. Where a crane then has over a day's
        work, a few rounds seek the sum of the tolls, and shift them to the busiest cranes.
        """
        price, share = self.price[cranes], self.share[cranes]
        hire = self.days * self.fleet.day_rate[cranes].sum(axis=0)
        stretch_price = hire + self.days * self.choices.delay_rate  # of taking twice as long
        lifting, busy = self._cheapest_ways(price, share)
        bounds = hire + lifting
        live = np.flatnonzero((busy.max(axis=0, initial=0) > 1) & (bounds < enough))
        if not len(live):
            return np.asarray(bounds)
        price, share, limit = price[:, live], share[:, live], stretch_price[live]
        weights = np.full((len(cranes), len(live)), 1 / len(cranes))
        total = np.where(limit > 0, limit, lifting[live] + 1)
        steps, leaning = (
            np.ones((len(cranes) + 1, len(live))),
            np.zeros((len(cranes) + 1, len(live))),
        )
        for _ in range(_TOLL_ROUNDS):
            lifting, busy = self._cheapest_ways(price + (total * weights)[..., None] * share, share)
            # Tolls above the price of stretching hold only as far as the phase cannot stretch.
            refund = total + (total - limit).clip(min=0) * self.most_late
            bounds[live] = np.maximum(bounds[live], hire[live] + lifting - refund)
            mean = (busy * weights).sum(axis=0)
            allowed = 1 + self.most_late * (total >= limit)
            signs = np.sign([*(busy - mean), mean - allowed])
            steps = (steps * np.where(signs * leaning < 0, 0.5, 1.2)).clip(max=2)
            leaning = signs
            weights = weights * np.exp(signs[:-1] * steps[:-1] / 2)
            weights /= weights.sum(axis=0)
            moved = total * np.exp(signs[-1] * steps[-1])
            past_limit = (total - limit) * (moved - limit) < 0
            total = np.where(
                past_limit | ((total == limit) & (mean >= 1) & (mean <= allowed)), limit, moved
            )
            if (going := bounds[live] < enough[live]).mean() < 0.7:
                live, total, limit = live[going], total[going], limit[going]
                price, share, weights = price[:, going], share[:, going], weights[:, going]
                steps, leaning = steps[:, going], leaning[:, going]
                if not len(live):
                    break
        return np.asarray(bounds)

    def _cheapest_ways(self, price: Floats, share: Floats) -> tuple[Floats, Floats]:
        """Given crane x layout x need: each layout's cost, and each of its cranes' days of work."""
        least = np.minimum(price.min(axis=0, initial=OUT_OF_REACH), self.other)
        return least.sum(axis=1), np.einsum("cln,cln->cl", price == least, share)
