"""Every crane that may stand in some phase, by number, and what links the phases.

Layouts are the rows of an array of those numbers. Short rows are filled up with `Fleet.none`.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from tcl_core.clearance import may_stand_together
from tcl_core.envelope import Envelope
from tcl_core.geometry import SLACK, Flags, Indices
from tcl_core.phases import phases_of
from tcl_core.site import Site
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Candidate, Layout
from tcl_core.solver.lifts.hauls import members
from tcl_core.solver.slots import Routes


class Fleet:
    def __init__(self, site: Site, checkpoint: Callable[[], None]) -> None:
        self.site, settings = site, site.settings
        self.phases = [Choices(phase, checkpoint) for phase in phases_of(site)]
        offers = [
            {
                (slot.place, o.type.name): Candidate(slot, (o,))
                for slot in c.slots
                for o in slot.options
            }
            for c in self.phases
        ]
        every = dict(sorted({key: one for offer in offers for key, one in offer.items()}.items()))
        number = {key: n for n, key in enumerate(every)}
        self.offered = [{number[key]: one for key, one in offer.items()} for offer in offers]
        cranes = list(every.values())

        self.none = len(cranes)
        self.place = np.array([*(c.slot.place for c in cranes), len(site.locations)], np.intp)
        self.fixed_cost = np.array([*(c.fixed_cost for c in cranes), 0], float)
        self.day_rate = np.array([*(c.day_rate for c in cranes), 0], float)
        kinds = [c.options[0].type for c in cranes]
        rows = {row.name: number for number, row in enumerate(site.crane_types)}
        self._kind = np.array([*(rows[kind.row.name] for kind in kinds), -1], np.intp)
        self._available = np.array([*(kind.available or math.inf for kind in kinds), math.inf])
        # A layout is known by the sum of its cranes' keys. Two in 10^19 share one.
        self.key = np.random.default_rng(0).integers(0, 2**64, self.none + 1, np.uint64)
        self.key[self.none] = 0

        self.together = self.place[:, None] != self.place
        envelopes = [Envelope.of(k, c.slot.location) for k, c in zip(kinds, cranes, strict=True)]
        for _, here in members(self.place[:-1]) if settings.safety_rules else ():
            checkpoint()
            own, later = slice(here[0], here[-1] + 1), slice(here[-1] + 1, self.none)
            if envelopes[later]:
                allowed = may_stand_together(settings, envelopes[own], envelopes[later])
                self.together[own, later], self.together[later, own] = allowed, allowed.T

        self.fewest_at_peak = settings.min_cranes or 0
        self.most_cranes = min(settings.max_cranes or self.none, len(set(self.place[:-1])))
        self.changes = not settings.one_layout
        # The workdays that the phases may be late by, between them.
        self.spare_days = site.most_workdays - site.min_workdays
        if settings.whole_workdays and self.spare_days < math.inf:
            self.spare_days = math.floor(self.spare_days + SLACK)
        # With one phase nothing is shared, and the lifts' own model does the rest.
        several = len(self.phases) > 1
        self.shares_days = several and 0 < self.spare_days < math.inf
        self.shared_setup = np.array([p.setup_cost * several for p in site.supply_points], float)

    @cached_property
    def usual_day(self) -> float:
        """What a crane costs a day, with its erection: the scale of the money on this job."""
        return float(np.median(self.day_rate + self.fixed_cost / self.site.min_workdays))

    @cached_property
    def dearest_plan(self) -> float:
        """If there is any plan, there is one for less: a higher bound proves there is none."""
        settings, total = self.site.settings, sum(p.setup_cost for p in self.site.supply_points)
        rate = max((kind.operating_cost for kind in self.site.crane_types), default=0)
        minute = rate + settings.loading_penalty + settings.unloading_penalty
        for phase in self.phases:
            routes = Routes.joined([slot.routes for slot in phase.slots])
            trips = np.ceil(phase.tonnes[routes.need] / routes.load)
            prices = trips * (minute * routes.minutes + settings.crossing_penalty * routes.lifts)
            worst = np.where(phase.needs_a_crane, 0, phase.other_cost)
            np.maximum.at(worst, routes.need, phase.min_days * prices)
            # A whole trip may be needed from each crane and supply point, however little it takes.
            shared = len(phase.setup_cost) * self.most_cranes + 1 if phase.whole_trips else 1
            days = min(phase.max_days, phase.min_days + self.spare_days)
            cranes = self.most_cranes * (self.fixed_cost.max() + days * self.day_rate.max())
            total += worst.sum() * shared + cranes + days * phase.delay_rate
        return float(total) * 1.01 + 1

    def toll(self, number: int) -> float:
        """For a late day. Tolls come from this one scale, so that cases can share their pricing."""
        return (self.usual_day or 1) / 64 * 2 ** (number / 8) if number else 0.0

    def least_setup(
        self, paid: frozenset[int] = frozenset(), shut: frozenset[int] = frozenset()
    ) -> float:
        """Some supply point must open, if anything takes a crane."""
        if paid or not any(phase.needs_a_crane.any() for phase in self.phases):
            return float(self.shared_setup[list(paid)].sum())
        return float(np.delete(self.shared_setup, list(shut)).min(initial=math.inf))

    def keys(self, layouts: Indices) -> np.ndarray:
        return np.asarray(self.key[layouts].sum(axis=1, dtype=np.uint64))

    def sizes(self, layouts: Indices) -> Indices:
        return np.asarray(np.count_nonzero(layouts != self.none, axis=1))

    def stacked(self, arrays: Sequence[Indices]) -> Indices:
        """Layouts of any sizes, in one array."""
        width = max(array.shape[1] for array in arrays)
        filled = (
            np.pad(a, ((0, 0), (0, width - a.shape[1])), constant_values=self.none) for a in arrays
        )
        return np.concatenate(list(filled))

    def distinct(self, arrays: Sequence[Indices]) -> Indices:
        layouts = self.stacked(arrays)
        return layouts[np.sort(np.unique(self.keys(layouts), return_index=True)[1])]

    def can_be_hired(self, layouts: Indices) -> Flags:
        kinds = self._kind[layouts]
        alike = (kinds[:, :, None] == kinds[:, None, :]).sum(axis=2)
        return np.asarray((alike <= self._available[layouts]).all(axis=1))

    def layout(self, phase: int, cranes: Indices, choices: Choices) -> Layout:
        offered = self.offered[phase]
        return Layout(choices, tuple(offered[c] for c in sorted(cranes.tolist()) if c != self.none))
