"""The lifts of one layout as a PuLP model: one method for each family of constraints.

With the layout fixed, heights, masts and the paper's products with ND are all constants.
"""

from collections.abc import Iterable

import numpy as np

from tcl_core.geometry import Flags, Floats, Indices
from tcl_core.solver.choices import trips_needed
from tcl_core.solver.lifts.hauls import Decisions, Hauls, members, rounding_cuts
from tcl_core.solver.machinery.backend import Assignment, Problem, Variable

_NOISE = 2e-6  # of a need: so much can leak through a switch that the solver takes as off


class LiftModel(Problem):
    """Who lifts what from where, and which supply points open, within `decisions`."""

    def __init__(
        self, hauls: Hauls, decisions: Decisions | None = None, part_of: Problem | None = None
    ) -> None:
        super().__init__(part_of)
        self.hauls, self.choices, self.routes = hauls, hauls.choices, hauls.routes
        self.decisions = decisions or hauls.undecided()
        self.live = np.flatnonzero(~self.decisions.banned)

        # More trips than would carry the whole need are never of use, so these are the big-Ms.
        self.most_trips = trips_needed(self.choices.tonnes[self.routes.need], self.routes.load)
        prices = hauls.prices(self.decisions.paid)
        whole = self.choices.whole_trips
        self.trips = {
            haul: self.variable("trips", self.most_trips[haul], cost=prices[haul], whole=whole)
            for haul in self.live.tolist()
        }
        # In tonnes, a solver's tolerance could swallow a small need. So each has its own unit.
        self.unit = np.where(hauls.best_load > 0, hauls.best_load, self.choices.tonnes)
        self.carried: dict[tuple[int, int], Variable] = {}  # by supply point and need, in units
        self.other: dict[int, Variable] = {}  # by need: the share that goes by other means
        self.opened: dict[int, Variable] = {}

        if whole:
            self.carry_within_capacity()
        self.meet_demand()
        self.open_supply_points()
        self.count_trips()
        self.finish_in_time()
        self.charge_conflicts()

    def carry_within_capacity(self) -> None:
        """(25): tonnes from a point for a need <= sum over cranes of load x trips."""
        for supply, from_here in self._groups(self.live, self.routes.supply):
            for need, group in self._groups(from_here, self.routes.need):
                unit = self.unit[need]
                carried = self.variable("carried", self.choices.tonnes[need] / unit)
                self.carried[supply, need] = carried
                loads = self._trips(group, self.routes.load[group] / unit)
                self.at_least([*loads, (carried, -1)], 0)

    def meet_demand(self) -> None:
        """(14): tonnes by crane + tonnes by other means = daily need, in enough whole trips."""
        choices = self.choices
        serving = dict(self._groups(self.live, self.routes.need))
        for need, tonnes in enumerate(choices.tonnes.tolist()):
            group = serving.get(need, self.live[:0])
            unit, delivered = self.unit[need], self._carried(group, self.unit)
            if not choices.needs_a_crane[need]:
                self.other[need] = self.variable("other", 1, cost=choices.other_cost[need])
                delivered.append((self.other[need], tonnes / unit))
            self.exactly(delivered, tonnes / unit)
            if choices.rounded[need]:
                for weights, count in rounding_cuts(tonnes, self.routes.load[group]):
                    self.at_least(self._trips(group, weights), count)

    def open_supply_points(self) -> None:
        """(19), (39): sum of open <= Max supply points, and each open point is paid for."""
        for supply, group in self._groups(self.live, self.routes.supply):
            is_open = self.opened[supply] = self.binary("open", self.choices.setup_cost[supply])
            self.hold_materials(supply, group, is_open)
            if self.choices.settings.storage_capacity:
                self.fit_storage(supply, group, is_open)
        if limit := self.choices.settings.max_supply_points:
            self.at_most([(is_open, 1) for is_open in self.opened.values()], limit)

    def hold_materials(self, supply: int, group: Indices, is_open: Variable) -> None:
        """(20), (21): a trip needs its material held; sum of held <= Max materials x open."""
        materials = list(self._groups(group, self.routes.material))
        limit = self.choices.settings.max_materials_per_point or len(materials)
        holdings = []
        for _, of_material in materials:
            holds = is_open
            if len(materials) > limit:
                holds = self.binary("holds")
                holdings.append((holds, 1))
                self.at_most([(holds, 1), (is_open, -1)], 0)
            self._require(holds, of_material)
        if holdings:
            self.at_most([*holdings, (is_open, -limit)], 0)

    def fit_storage(self, supply: int, group: Indices, is_open: Variable) -> None:
        """(17), (18): sum over materials of tonnes / capacity <= open."""
        room = self.choices.room[supply, self.choices.need_material]
        self.at_most([*self._carried(group, room), (is_open, -1)], 0)

    def count_trips(self) -> None:
        """(22): each crane makes a trip; and the tallies stay as branching has left them."""
        limits = zip(self.hauls.tallies, self.decisions.fewest, self.decisions.most, strict=True)
        for tally, fewest, most in limits:
            group = self._alive(tally > 0)
            if fewest > 0:
                self.at_least(self._trips(group, tally[group]), fewest)
            if most < np.inf:
                self.at_most(self._trips(group, tally[group]), most)

    def finish_in_time(self) -> None:
        """(11), (15), (16), (40) to (43): ND_min x busy minutes <= ND x working minutes."""
        choices, candidates = self.choices, self.hauls.layout.candidates
        days = self.days = self.variable(
            "workdays",
            low=self.decisions.days[0],
            high=self.decisions.days[1],
            cost=choices.delay_rate + sum(candidate.day_rate for candidate in candidates),
            whole=choices.settings.whole_workdays,
        )
        self.constant = (
            sum(candidate.fixed_cost for candidate in candidates)
            - choices.delay_rate * choices.min_days
        )
        for crane, group in self._groups(self.live, self.hauls.crane):
            busy = self._trips(group, self.routes.minutes[group])
            self.at_most([*busy, (days, -candidates[crane].working_minutes / choices.min_days)], 0)

    def charge_conflicts(self) -> None:
        """(28) to (33), (44) to (47): a trip is charged if the other side of its contact is used.

        Conflicts that branching has accepted are already in the prices of the trips.
        """
        contacts = self.hauls.contacts
        crossing_already = self.hauls.crossing(self.decisions.paid)
        crossings: dict[int, list[Variable]] = {}
        for contact in np.flatnonzero(~self.decisions.paid):
            working = self._alive(contacts.working[contact])
            sweeping = self._alive(contacts.sweeping[contact])
            if not (len(working) and len(sweeping)):
                continue
            prices = contacts.handling_price[contact]
            if prices[working].any():
                swept = self.binary("swept")
                self._require(swept, sweeping)
                for haul in working.tolist():
                    self._charge(haul, prices[haul], [swept])
            if self.choices.settings.crossing_penalty:
                worked = self.binary("worked")
                self._require(worked, working)
                for haul in sweeping[~crossing_already[sweeping]].tolist():
                    crossings.setdefault(haul, []).append(worked)
        for haul, causes in crossings.items():
            self._charge(haul, contacts.crossing_price[haul], causes)

    def solution(self, values: Assignment) -> tuple[Floats, Floats, Floats]:
        """Trips and tonnes by haul, and tonnes by other means by need.

        Cranes that share a point and a need fill up equally.
        """
        trips, tonnes = np.zeros((2, len(self.hauls)))
        other = np.zeros(len(self.choices.needs))
        other[list(self.other)] = [values[variable.name] for variable in self.other.values()]
        other = np.where(other > _NOISE, other * self.choices.tonnes, 0)
        trips[self.live] = [values[variable.name] for variable in self.trips.values()]
        if not self.choices.whole_trips:
            trips[trips <= _NOISE] = 0
            return trips, trips * self.routes.load, other
        trips = trips.round()
        used = np.flatnonzero(trips)
        capacity = trips * self.routes.load
        for supply, from_here in self._groups(used, self.routes.supply):
            for need, group in self._groups(from_here, self.routes.need):
                carried = max(values[self.carried[supply, need].name], 0) * self.unit[need]
                tonnes[group] = carried * capacity[group] / capacity[group].sum()
        return trips, tonnes, other

    def _carried(self, group: Indices, units: Floats) -> list[tuple[Variable, float]]:
        """The tonnes of some hauls, each divided by the unit of its need."""
        supply, need = self.routes.supply[group], self.routes.need[group]
        if not self.choices.whole_trips:
            return self._trips(group, self.routes.load[group] / units[need])
        flows = sorted(set(zip(supply.tolist(), need.tolist(), strict=True)))
        return [(self.carried[flow], self.unit[flow[1]] / units[flow[1]]) for flow in flows]

    def _require(self, switch: Variable, group: Indices) -> None:
        """trips <= most trips x switch."""
        for haul in group.tolist():
            self.at_most([(self.trips[haul], 1), (switch, -self.most_trips[haul])], 0)

    def _charge(self, haul: int, price: float, causes: list[Variable]) -> None:
        """charged >= trips - most trips x (1 - cause), for each cause."""
        most = self.most_trips[haul]
        charged = self.variable("charged", most, cost=price)
        for cause in causes:
            self.at_most([(self.trips[haul], 1), (charged, -1), (cause, most)], most)

    def _trips(self, group: Indices, weights: Floats | None = None) -> list[tuple[Variable, float]]:
        factors = [1.0] * len(group) if weights is None else weights.tolist()
        return [
            (self.trips[haul], factor) for haul, factor in zip(group.tolist(), factors, strict=True)
        ]

    def _alive(self, selected: Flags) -> Indices:
        return self.live[selected[self.live]]

    @staticmethod
    def _groups(group: Indices, keys: Indices) -> Iterable[tuple[int, Indices]]:
        return ((key, group[positions]) for key, positions in members(keys[group]))
