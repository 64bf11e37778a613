"""Makes a bound that has no supply points pay for them: a Lagrangian relaxation of (19) to (21).

Each need pays a toll for coming from a point, and the points that may open are refunded the most
that they could take in. Any tolls give a valid bound; a short ascent looks for good ones.
"""

from collections.abc import Callable

import numpy as np

from tcl_core.geometry import Flags, Floats
from tcl_core.solver.choices import trips_needed
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.slots import Routes

_ROUNDS = 200
_STEP = 0.06  # of a figure's usual size. It, and the blurring of choices, shrink as rounds go by
_COOLING = 0.05  # what is left of both in the last round
_MOMENTUM = 0.8


class StoreTolls:
    """A cell is a slot and a need that it serves, in the order of `np.nonzero(screen.serves)`."""

    def __init__(self, screen: Screen) -> None:
        self.screen, self.choices = screen, screen.choices
        choices, needs = self.choices, len(self.choices.needs)
        routes = Routes.joined([slot.routes for slot in choices.slots])
        slot = np.repeat(np.arange(len(choices.slots)), [len(s.routes.need) for s in choices.slots])
        _, self._first, self._cell = np.unique(slot * needs + routes.need, True, True)
        self._price = choices.min_days * screen.operating_cost[slot] * routes.travel
        self._flow = routes.supply * needs + routes.need
        self.tolls = np.zeros(len(choices.room) * needs)  # by flow: a supply point and a need
        # The part of a toll that one trip pays. The trips that a need cannot spare pay one at most.
        trips = trips_needed(choices.tonnes[routes.need], routes.load)
        most = np.zeros(len(self.tolls))
        np.maximum.at(most, self._flow, trips)
        self._part = np.where(trips == 1, 1, 1 / most[self._flow])

    def trip_prices(self) -> Floats:
        """By cell: of the cheapest trip, with its toll."""
        return np.minimum.reduceat(self._route_prices(), self._first)

    def stores(self) -> tuple[float, Flags]:
        """The least that set-up less takings can come to, and the flows that then are allowed."""
        choices, settings = self.choices, self.choices.settings
        points, materials = choices.room.shape
        store = (np.arange(points)[:, None] * materials + choices.need_material).ravel()
        takings = np.bincount(store, self.tolls, points * materials).reshape(points, materials)
        held = (-takings).argsort().argsort() < (settings.max_materials_per_point or materials)
        net = choices.setup_cost - (takings * held).sum(axis=1)
        rank = net.argsort().argsort()
        pays = (net < 0) & (rank < (settings.max_supply_points or points))
        opened = pays | (rank < self.screen.fewest_points)
        return float(net[opened].sum()), (held & opened[:, None]).ravel()[store]

    def tune(self, cranes: int, days: float, stopped: Callable[[], bool]) -> float:
        """Climb the dual of a rough model of the siting. Returns the work that it took.

        Besides the tolls, each need offers a reward and each slot charges for its day. The slots
        that profit most get the cranes, and serve the needs that pay; both choices are blurred.
        """
        screen, needs = self.screen, len(self.choices.needs)
        slot, need = np.nonzero(screen.serves)
        trips, hire = screen.trips[slot, need], screen.fixed_cost + days * screen.day_rate
        day = screen.working_minutes * days / self.choices.min_days
        busy = trips * screen.minutes[slot, need] / day[slot]
        lifting = (screen.least_price + self.choices.setup_cost.mean() * cranes) / needs
        crane = max(float(np.median(hire)), lifting * needs / cranes, 1e-9)
        worth = np.full(needs, np.inf)
        np.minimum.at(worth, need, trips * self.trip_prices() + busy * crane)
        figures = np.concatenate([worth, np.zeros(len(hire)), self.tolls])
        reward, charge, self.tolls = np.split(figures, [needs, needs + len(hire)])
        sizes = np.concatenate(
            [worth, np.full(len(hire), crane), np.full(len(self.tolls), lifting)]
        )
        drift, spread = np.zeros((2, len(figures)))
        for turn in range(_ROUNDS):
            if stopped():
                break
            step, prices = _STEP * _COOLING ** (turn / _ROUNDS), self._route_prices()
            cheapest = np.minimum.reduceat(prices, self._first)
            gain = reward[need] - trips * cheapest - charge[slot] * busy
            serves = (1 + np.tanh(gain / (step * crane * cranes / needs * 2))) / 2
            profit = charge - hire + np.bincount(slot, gain.clip(min=0), len(hire))
            served = serves * _blurred_best(profit / (step * crane), cranes)[slot]
            taken = np.flatnonzero(prices == cheapest[self._cell])
            paid = (served * trips)[self._cell[taken]] * self._part[taken]
            slope = np.concatenate(
                [
                    1 - np.bincount(need, served, needs),
                    np.bincount(slot, serves * busy, len(hire)) - 1,
                    np.bincount(self._flow[taken], paid, len(self.tolls)) - self.stores()[1],
                ]
            )
            # Adam's rule: each figure moves by its recent slope, over that slope's usual size.
            drift += (slope - drift) * (1 - _MOMENTUM)
            spread += (slope**2 - spread) / (turn + 1) ** 0.5
            figures += sizes * step * drift / (np.sqrt(spread) + _STEP)
            figures.clip(min=0, out=figures)
        return _ROUNDS * (0.1 + len(self._flow) / 50_000)

    def _route_prices(self) -> Floats:
        return self._price + self.tolls[self._flow] * self._part


def _blurred_best(merits: Floats, count: int) -> Floats:
    """Shares of at most 1 that add up to `count`, and grow exponentially with merit."""
    weights = np.exp((merits - merits.max()).clip(min=-200))
    rest = np.sort(weights).cumsum()[::-1][:count]  # without the best 0, 1, 2...
    return np.minimum(weights * ((count - np.arange(count)) / rest).max(), 1)
