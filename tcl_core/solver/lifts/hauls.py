"""Hauls: every way in which a crane of one layout can serve a need, and where they may clash."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import SLACK, Flags, Floats, Indices
from tcl_core.solver.layout import Layout
from tcl_core.solver.slots import Routes


def rounding_cuts(tonnes: float, loads: Floats) -> Iterator[tuple[Floats, float]]:
    """Weights w and counts n such that whole trips which carry `tonnes` have w . trips >= n.

    These are mixed-integer roundings of loads . trips >= tonnes, so they hold when unequal cranes
    share a need. The first says: at least as many trips as the best load would take.
    """
    counted = 0.0
    for divisor in sorted(set(loads.tolist()), reverse=True):
        count = max(np.ceil(tonnes / divisor - SLACK), 1)
        if count > counted:
            counted = count
            last_trip = min(tonnes / divisor - (count - 1), 1)
            whole, part = np.divmod(loads / divisor, 1)
            yield whole + np.minimum(part / last_trip, 1), float(count)


def weighed(table: np.ndarray, weights: Floats) -> Floats:
    """table @ weights, without BLAS: its idle threads would spin on the core that we need."""
    return np.asarray(np.einsum("ij,j->i", table, weights))


def members(keys: Indices) -> Iterator[tuple[int, Indices]]:
    """Each distinct key, in order, with the positions that hold it."""
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    return zip(distinct.tolist(), np.split(order, starts[1:]), strict=False)


class Contacts(NamedTuple):
    """Each row is a point that a higher crane could work at and a lower jib could sweep."""

    point: Indices  # supply points first, then demand points
    working: Flags  # contact x haul: the higher crane's hauls that load or unload there
    sweeping: Flags  # the lower cranes' hauls whose sweep holds the point
    handling_price: Floats  # (45), (46): what one working trip pays if the contact is a conflict
    crossing_price: Floats  # (47), by haul: what one trip pays, once, if any of its contacts is


@dataclass(frozen=True)
class Decisions:
    """What branching has settled about the lifts of a layout."""

    banned: Flags  # by haul
    paid: Flags  # by contact: it is a conflict, and its penalties are paid
    fewest: Floats  # trips, by tally
    most: Floats
    days: tuple[float, float]  # the range of the workdays
    opened: Flags  # by supply point
    held: Flags  # supply point x material: it counts towards the point's limit


class Hauls:
    """The usable routes of all cranes of a layout, in one table."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.choices = layout.choices
        self._usable = layout.usable_routes()
        tables = [
            candidate.slot.routes.where(keep)
            for candidate, keep in zip(layout.candidates, self._usable, strict=True)
        ]
        self.routes = Routes.joined(tables)
        self.crane = np.repeat(np.arange(len(tables)), [len(table.need) for table in tables])
        rates = np.array([candidate.operating_cost for candidate in layout.candidates])
        self.price = self.choices.min_days * rates[self.crane] * self.routes.travel  # (38)

    def __len__(self) -> int:
        return len(self.crane)

    @property
    def can_serve(self) -> bool:
        """Whether every need that takes a crane has a haul, and every crane that must work."""
        working = len(np.unique(self.crane)) == len(self.layout.candidates)
        unserved = self.choices.needs_a_crane & (self.best_load == 0)
        return not unserved.any() and (working or not self.choices.whole_trips)

    @property
    def best_load(self) -> Floats:
        """By need: the most that any haul carries in one trip."""
        best = np.zeros(len(self.choices.needs))
        np.maximum.at(best, self.routes.need, self.routes.load)
        return best

    @cached_property
    def tallies(self) -> Floats:
        """Tally x haul: sums that whole trips keep whole.

        They are each crane's trips, its handling time, and its trips of each material. Handling
        takes most of a trip, so these few all but decide each crane's day.
        """
        routes = self.routes
        if not self.choices.whole_trips:
            return np.zeros((0, len(self)))
        by_crane = self.crane == np.arange(len(self.layout.candidates))[:, None]
        handling = _in_whole_units(routes.loading + routes.unloading)
        pair = self.crane * self.choices.room.shape[1] + routes.material
        return np.concatenate([by_crane, by_crane * handling, pair == np.unique(pair)[:, None]])

    @cached_property
    def contacts(self) -> Contacts:
        """(28) to (31), for each pair of candidates whose order is settled."""
        choices, settings, routes = self.choices, self.choices.settings, self.routes
        rows: list[tuple[Flags, Flags, Floats, int]] = []
        if choices.has_penalties and self.layout.stacked:
            supplies = len(choices.setup_cost)
            candidates = zip(self.layout.candidates, self._usable, strict=True)
            swept = np.concatenate(
                [candidate.slot.swept_points[keep] for candidate, keep in candidates]
            )
            activities = (
                (routes.supply, routes.loading * settings.loading_penalty),
                (routes.demand + supplies, routes.unloading * settings.unloading_penalty),
            )
            for high in range(len(self.layout.candidates)):
                lower = np.isin(self.crane, [a for a, b in self.layout.stacked if b == high])
                own, in_reach = self.crane == high, np.asarray(swept[lower].any(axis=0))
                for points, penalty in activities:
                    for point in np.unique(points[own & in_reach[points]]):
                        working = own & (points == point)
                        rows.append((working, lower & swept[:, point], working * penalty, point))
        shape = (len(rows), len(self))
        return Contacts(
            np.array([row[3] for row in rows], np.intp),
            np.array([row[0] for row in rows], bool).reshape(shape),
            np.array([row[1] for row in rows], bool).reshape(shape),
            np.array([row[2] for row in rows], float).reshape(shape) * choices.min_days,
            settings.crossing_penalty * choices.min_days * routes.lifts,
        )

    def undecided(self) -> Decisions:
        """Nothing settled, but (22): every crane makes a trip."""
        fewest = (np.arange(len(self.tallies)) < len(self.layout.candidates)).astype(float)
        return Decisions(
            banned=np.zeros(len(self), bool),
            paid=np.zeros(len(self.contacts.working), bool),
            fewest=fewest,
            most=np.full(len(fewest), np.inf),
            days=(self.choices.min_days, self.choices.max_days),
            opened=np.zeros(len(self.choices.setup_cost), bool),
            held=np.zeros(self.choices.room.shape, bool),
        )

    def crossing(self, paid: Flags) -> Flags:
        """The hauls that pay the crossing penalty because of the conflicts in `paid`."""
        return np.asarray(self.contacts.sweeping[paid].any(axis=0))

    def prices(self, paid: Flags) -> Floats:
        """The price of a trip on each haul, with the penalties of the conflicts in `paid`."""
        handling = self.contacts.handling_price[paid].sum(axis=0)
        return self.price + handling + self.contacts.crossing_price * self.crossing(paid)


def _in_whole_units(minutes: Floats) -> Floats:
    """`minutes` in their greatest common unit; zeros if that is too fine to be worth rounding."""
    seconds = np.round(minutes * 60)
    unit = np.gcd.reduce(seconds.astype(np.int64))
    if unit < 15 or np.abs(seconds - minutes * 60).max() > 1e-6:
        return np.zeros(len(minutes))
    return seconds / unit
