"""A quick estimate of a set of slots: share out the needs, then stack the cranes.

Nothing here is a bound. It only decides which layouts get a closer look.
"""

import math
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tcl_core.geometry import TOLERANCE, Floats, Indices
from tcl_core.solver.layout import Candidate, Layout
from tcl_core.solver.layouts.heights import compatible, interact
from tcl_core.solver.layouts.screening import Screen
from tcl_core.solver.lifts.hauls import Hauls, members
from tcl_core.solver.machinery.warm_program import Unsolved, WarmProgram
from tcl_core.solver.slots import Slot

_STACKING_STEPS = 400
_UNSTACKABLE = 2.0  # an estimate is multiplied by this, so that a search can still move on
_OVERDUE = 10.0  # how much dearer a day is beyond the latest finish


class Estimate(NamedTuple):
    cost: float
    layout: Layout | None  # None if no heights were found


class _Work(NamedTuple):
    """What a crane would do: its routes' positions, the trips on each, and what they are worth."""

    routes: Indices
    trips: Floats
    worth: Floats


def estimate_of(screen: Screen, slots: tuple[int, ...], to_beat: float = math.inf) -> Estimate:
    """No layout is given, and less time is spent, if it would cost `to_beat` or more."""
    layout, sharing = Layout.of_slots(screen.choices, slots), _Sharing(screen, np.array(slots))
    cost, trips = sharing.cost_and_trips()
    if cost >= to_beat:
        return Estimate(cost, None)
    # Handing a trip to another crane is taken to cost its part of a crane's day.
    minute = cost / screen.working_minutes[list(slots)].sum()
    work = [
        _quickest_routes(candidate.slot, row, minute)
        for candidate, row in zip(layout.candidates, trips, strict=True)
    ]
    extra, picks = _stack(layout, work, to_beat - cost)
    if picks is None:
        return Estimate(min(cost * _UNSTACKABLE, to_beat), None)
    candidates = tuple(
        Candidate(candidate.slot, (candidate.options[i],))
        for candidate, i in zip(layout.candidates, picks, strict=True)
    )
    stacked = Layout(screen.choices, candidates)
    sharing.ask_for_stores(stacked)
    hire = stacked.standing_cost - layout.standing_cost
    # The guesses in `extra` and the second solve both count the masts in the way.
    stored = sharing.cost_and_trips()[0] + hire + (extra - hire) / 2
    return (
        Estimate(stored, stacked)
        if stored < math.inf
        else Estimate(min(cost * _UNSTACKABLE, to_beat), None)
    )


class _Sharing(WarmProgram):
    """Shares the needs among the cranes, at their cheapest heights."""

    def __init__(self, screen: Screen, slots: Indices) -> None:
        choices = screen.choices
        crane, need = self._cells = np.nonzero(screen.serves[slots])
        cell = slots[crane], need
        self._trips, self._shape = screen.trips[cell], (len(slots), len(choices.needs))
        day_price = screen.day_rate[slots].sum() + choices.delay_rate
        standing = (screen.fixed_cost[slots] + choices.min_days * screen.day_rate[slots]).sum()
        overdue = _OVERDUE * max(day_price, (standing + screen.least_price) / choices.min_days, 1)
        draws = len(slots) * len(choices.room)
        costs = [self._trips * screen.price[cell], [day_price, overdue], choices.setup_cost]
        super().__init__(standing, np.concatenate([*costs, np.zeros(choices.room.size + draws)]))
        late = [len(need), len(need) + 1]
        self.set_columns(late[0], 0, choices.max_days - choices.min_days)
        self.add_rows(need, np.arange(len(need)), 1, np.ones(len(choices.needs)), 1)
        day_share = self._trips * screen.minutes[cell] / screen.working_minutes[slots[crane]]
        for _, columns in members(crane):
            weights = np.append(day_share[columns] * choices.min_days, [-1, -1])
            self.add_row(np.append(columns, late), weights, -math.inf, choices.min_days)

    def ask_for_stores(self, layout: Layout) -> None:
        """A crane serves a need only as far as the points that it can lift it from hold it."""
        choices, cells = layout.choices, np.arange(len(self._trips))
        settings, (points, materials) = choices.settings, choices.room.shape
        opens = len(cells) + 2 + np.arange(points)
        holds = opens[-1] + 1 + np.arange(points * materials).reshape(points, materials)
        cell_of = np.zeros((len(layout.candidates), len(choices.needs)), np.intp)
        cell_of[self._cells] = cells
        hauls = Hauls(layout)
        routes = hauls.routes
        self.add_rows(
            np.append(cell_of[hauls.crane, routes.need], cells),
            np.append(holds[routes.supply, routes.material], cells),
            np.append(np.ones(len(hauls)), -np.ones(len(cells))),
            np.zeros(len(cells)),
            math.inf,
        )
        supply, need = np.unique([routes.supply, routes.need], axis=1)
        held = holds[supply, choices.need_material[need]]
        self.add_rows(need, held, 1, np.ones(len(choices.needs)), math.inf)
        # The part of each point's storage that each crane draws on.
        draws = holds.max() + 1 + np.arange(len(cell_of) * points).reshape(-1, points)
        roomiest = choices.room.max(axis=0)[choices.need_material]
        for crane, own in members(self._cells[0]):
            near, needs = np.unique(routes.supply[hauls.crane == crane]), self._cells[1][own]
            weights = np.append(choices.tonnes[needs] / roomiest[needs], -np.ones(len(near)))
            self.add_row(np.append(own, draws[crane, near]), weights, -math.inf, 0)
        most = min(settings.max_materials_per_point or materials, materials)
        self.set_columns(np.append(opens, holds), 0, 1)
        for point in np.unique(routes.supply):
            for columns, limit in ((holds[point], most), (draws[:, point], 1)):
                weights = np.append(np.ones(len(columns)), -limit)
                self.add_row(np.append(columns, opens[point]), weights, -math.inf, 0)
        stores = np.unique(holds[routes.supply, routes.material])
        self.add_rows(
            np.tile(np.arange(len(stores)), 2),
            np.append(stores, opens[(stores - holds[0, 0]) // materials]),
            np.repeat([1, -1], len(stores)),
            np.full(len(stores), -math.inf),
            0,
        )
        self.add_row(opens, 1.0, 0, settings.max_supply_points or points)

    def cost_and_trips(self) -> tuple[float, Floats]:
        """The trips are by crane and need."""
        trips = np.zeros(self._shape)
        with suppress(Unsolved):
            if solution := self.solve(math.inf):
                trips[self._cells] = solution.values[: len(self._trips)] * self._trips
                return solution.objective, trips
        return math.inf, trips


def _quickest_routes(slot: Slot, trips: Floats, minute: float) -> _Work:
    routes = slot.routes
    order = np.lexsort((routes.minutes / routes.load, routes.need))
    quickest = order[np.unique(routes.need[order], return_index=True)[1]]
    used = quickest[trips[routes.need[quickest]] > TOLERANCE]
    made = trips[routes.need[used]]
    return _Work(used, made, made * routes.minutes[used] * minute)


def _stack(layout: Layout, work: list[_Work], budget: float) -> tuple[float, list[int] | None]:
    """The cheapest heights that a short depth-first search finds, and what they add."""
    choices, candidates = layout.choices, layout.candidates
    alone = [
        _height_costs(layout, candidate, own)
        for candidate, own in zip(candidates, work, strict=True)
    ]
    if sum(costs.min() for costs in alone) >= budget:
        return budget, None
    together: list[dict[int, Floats]] = [{} for _ in candidates]
    for a, b in combinations(range(len(candidates)), 2):
        if interact(choices, candidates[a].slot, candidates[b].slot):
            costs = _pair_costs(layout, a, b, work)
            together[a][b], together[b][a] = costs, costs.T
    order = sorted(range(len(candidates)), key=lambda candidate: -len(together[candidate]))
    best: tuple[float, list[int] | None] = (budget, None)
    picks, steps = [0] * len(candidates), 0

    def descend(depth: int, spent: float, costs: list[Floats]) -> None:
        nonlocal best, steps
        if depth == len(candidates):
            best = (spent, list(picks))
            return
        candidate, later = order[depth], order[depth + 1 :]
        for pick in np.argsort(costs[candidate], kind="stable").tolist():
            kind = candidates[candidate].options[pick].type
            taken = (candidates[other].options[picks[other]].type for other in order[:depth])
            hired = sum(other.row is kind.row for other in taken)
            steps += 1
            if (
                hired >= (kind.available or math.inf)
                or steps > _STACKING_STEPS + len(candidates) ** 2
            ):
                continue
            after = [
                c + together[candidate][o][pick] if o in together[candidate] else c
                for o, c in enumerate(costs)
            ]
            if (
                spent + costs[candidate][pick] + sum(min(after[other].tolist()) for other in later)
                < best[0]
            ):
                picks[candidate] = pick
                descend(depth + 1, spent + costs[candidate][pick], after)

    descend(0, 0.0, alone)
    return best


def _height_costs(layout: Layout, candidate: Candidate, work: _Work) -> Floats:
    choices = layout.choices
    hire = np.array([choices.standing_cost(option) for option in candidate.options])
    lost = [
        work.worth[~choices.reaches(candidate.slot, option)[work.routes]].sum()
        for option in candidate.options
    ]
    return hire - hire.min() + _OVERDUE * np.array(lost)


def _pair_costs(layout: Layout, a: int, b: int, work: list[_Work]) -> Floats:
    first, second = layout.candidates[a], layout.candidates[b]
    rise = np.subtract.outer([o.top for o in first.options], [o.top for o in second.options])
    costs = np.where(rise < -TOLERANCE, _cost_of_being_below(layout, a, b, work), 0.0)
    costs += np.where(rise > TOLERANCE, _cost_of_being_below(layout, b, a, work), 0.0)
    return np.where(compatible(layout.choices, first, second), costs, np.inf)


def _cost_of_being_below(layout: Layout, low: int, high: int, work: list[_Work]) -> float:
    choices, settings = layout.choices, layout.choices.settings
    lower, higher = layout.candidates[low].slot, layout.candidates[high].slot
    cost = 0.0
    if settings.safety_rules:
        lost = np.ones(len(choices.needs), bool)
        lost[lower.routes.need[~lower.blocked_by(higher, settings.mast_clearance)]] = False
        cost += work[low].worth[lost[lower.routes.need[work[low].routes]]].sum()
    if choices.has_penalties:
        # Supply points are left out: there is usually another to load from.
        unloads = work[high].routes
        points = len(choices.setup_cost) + higher.routes.demand[unloads]
        held = lower.swept_points[work[low].routes][:, points]
        minutes = (work[high].trips * higher.routes.unloading[unloads])[held.any(axis=0)].sum()
        crossings = (work[low].trips * lower.routes.lifts[work[low].routes])[held.any(axis=1)].sum()
        cost += choices.min_days * (
            minutes * settings.unloading_penalty + crossings * settings.crossing_penalty
        )
    return float(cost)
