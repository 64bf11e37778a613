"""Everything that the optimiser may choose from on one site, as arrays."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from copy import copy
from itertools import dropwhile

import numpy as np

from tcl_core.envelope import Envelope
from tcl_core.features import Surroundings, supply_objections
from tcl_core.geometry import SLACK, TOLERANCE, Flags, Floats, radius, within
from tcl_core.routes import Barrier, route_book
from tcl_core.rows import CraneType, Location
from tcl_core.site import Site
from tcl_core.solver.slots import Option, Routes, Slot


def trips_needed(tonnes: Floats, load: Floats) -> Floats:
    """As the audit counts them."""
    return np.maximum(np.ceil(tonnes / load - SLACK), 1)


class Choices:
    """The needs, stores and slots of a site, with its switches and restrictions applied."""

    def __init__(self, site: Site, checkpoint: Callable[[], None] = lambda: None) -> None:
        """`checkpoint` is called now and then, and may raise to abandon the work."""
        self.site = site
        self.settings = settings = site.settings
        self.book = book = route_book(site)

        self.needs = list(site.daily_needs)
        self.tonnes = np.array(list(site.daily_needs.values()), float)
        self.need_point = np.array([book.demand_index[p] for p, _ in self.needs], np.intp)
        self.need_material = np.array([book.material_index[m] for _, m in self.needs], np.intp)

        self.min_days = site.min_workdays
        self.whole_trips = site.whole_trips
        # By need: what it costs if all of it goes by other means.
        other_prices = np.array([site.other_price(name) for name in site.material_named], float)
        self.other_cost = self.min_days * self.tonnes * other_prices[self.need_material]
        self.needs_a_crane = np.isinf(self.other_cost)
        # The needs that whole trips alone must carry, to which `rounding_cuts` apply.
        self.rounded = self.needs_a_crane & self.whole_trips
        self._take_terms(site)
        self.has_penalties = settings.safety_penalties and any(
            (settings.loading_penalty, settings.unloading_penalty, settings.crossing_penalty)
        )

        self._fixed_type = {crane.location: crane.type for crane in site.restrictions.fixed_cranes}
        self.fixed_places = [
            place for place, row in enumerate(site.locations) if row.name in self._fixed_type
        ]
        self.slots: list[Slot] = []
        for place, location in enumerate(site.locations):
            checkpoint()
            for options in self._families(location):
                self._add_slot(place, options)
        # Place x point: too near a mast there.
        masts = np.array([(row.x, row.y) for row in site.locations], float).reshape(-1, 1, 2)
        supply, demand = (radius(xyz[:, :2] - masts) for xyz in (book.supply_xyz, book.demand_xyz))
        self.supply_under = within(supply, settings.mast_clearance)
        self.demand_under = (demand < settings.mast_clearance - TOLERANCE) & ~book.on_slab

        self._most_of_use = math.ceil(max([self.min_days, *map(self._longest_days, self.slots)]))
        places = len({slot.place for slot in self.slots})
        self.fewest_cranes = max(settings.min_cranes or 0, len(self.fixed_places), 1)
        self.most_cranes = min(settings.max_cranes or places, places)

    @property
    def max_days(self) -> float:
        """Finite even with no Latest finish, for the models multiply by it."""
        latest = self.site.most_workdays
        if latest == math.inf:
            return self._most_of_use
        return math.floor(latest + SLACK) if self.settings.whole_workdays else latest

    def on_terms_of(self, site: Site) -> "Choices":
        """The same slots, on a site that differs in set-up costs, delay or shut supply points."""
        other = copy(self)
        other._take_terms(site)
        return other

    def standing_cost(self, option: Option) -> float:
        """What a crane costs over the shortest programme, before it lifts anything."""
        return option.fixed_cost + self.min_days * option.day_rate

    def reaches(self, slot: Slot, option: Option) -> Flags:
        """The slot's routes that the hook of `option` is high enough for."""
        return slot.routes.level <= option.hook + TOLERANCE

    def _take_terms(self, site: Site) -> None:
        self.site, self.settings = site, site.settings
        self.setup_cost = np.array([point.setup_cost for point in site.supply_points], float)
        self.room = np.array(
            [[self._room(s, m) for m in site.material_named] for s in site.supply_named], float
        ).reshape(len(site.supply_points), len(site.materials))
        # By material: how many of its roomiest points it fills, and so how many must hold it.
        lifted = np.bincount(
            self.need_material, self.tonnes * self.needs_a_crane, len(site.materials)
        )
        most = self.room.max(axis=0, initial=0)
        self.volume = lifted / np.where(most > 0, most, np.inf)
        self.fewest_stores = np.maximum(np.ceil(self.volume * (1 - SLACK)), lifted > 0)
        self.delay_rate = site.settings.delay_penalty_per_day * site.settings.delay_penalty

    def _longest_days(self, slot: Slot) -> float:
        """Were it to carry every need on every one of its routes."""
        routes, minutes = slot.routes, min(option.working_minutes for option in slot.options)
        trips = np.ceil(self.tonnes[routes.need] / routes.load)
        return self.min_days * float((trips * routes.minutes).sum()) / minutes

    def _room(self, supply: str, material: str) -> float:
        site = self.site
        point = site.supply_named[supply]
        if supply in (*site.restrictions.excluded_supply_points, *site.closed_supply_points):
            return 0.0
        if any(supply_objections(site, point)):
            return 0.0
        capacity = site.storage_capacity(supply, material)
        return capacity if site.settings.storage_capacity or capacity <= 0 else math.inf

    def _families(self, location: Location) -> Iterator[list[Option]]:
        """The types that may stand here, lowest first, in families that share their routes."""
        around, job = Surroundings(self.site, location), self.site.whole_site
        for offers in job.derived(f"offers at {location}", lambda: _offers(job, location)):
            allowed = (option for option in offers if self._is_allowed(option.type, location))
            # What does not bar one crane bars no higher one of its family.
            if options := list(dropwhile(lambda o: any(around.objections(o.type)), allowed)):
                yield options

    def _is_allowed(self, kind: CraneType, location: Location) -> bool:
        return (
            kind.available != 0
            and not self.site.excludes(kind)
            and location.name not in self.site.excluded_locations
            and location.name not in self.site.closed_locations
            and self._fixed_type.get(location.name) in (None, *kind.names)
            and location.takes(kind)
        )

    def _add_slot(self, place: int, options: list[Option]) -> None:
        location, highest = self.site.locations[place], options[-1].type
        mast = np.array([location.x, location.y], float)
        supply_xy, demand_xy = (
            self.book.supply_xyz[:, :2] - mast,
            self.book.demand_xyz[:, :2] - mast,
        )
        jib = Envelope.of(highest, location).working_radius + TOLERANCE
        starts = np.flatnonzero(radius(supply_xy) <= jib)
        ends = np.flatnonzero(radius(demand_xy)[self.need_point] <= jib)
        end, start = np.nonzero(self.room[np.ix_(starts, self.need_material[ends])].T > 0)
        supply, need = starts[start], ends[end]
        demand, material = self.need_point[need], self.need_material[need]
        figures = self.book.measure(highest, location, supply, demand, material)
        usable = figures.barrier == Barrier.NONE
        load, tonnes = np.where(usable, figures.load, 1), self.tonnes[need]
        lifts = np.ones(len(need)) if self.whole_trips else tonnes / load
        # A load that the audit lets pass for a hair more must do so in the models too.
        load = np.maximum(load, tonnes / trips_needed(tonnes, load))
        routes = Routes(
            supply,
            need,
            demand,
            material,
            np.minimum(load, tonnes) if self.whole_trips else tonnes,
            figures.travel * lifts,
            figures.loading * lifts,
            figures.unloading * lifts,
            figures.level,
            lifts,
        ).where(usable)
        slot = Slot(len(self.slots), place, location, tuple(options), routes, supply_xy, demand_xy)
        if self.whole_trips:  # (22): a crane that can make no trip cannot be put up
            slot.options = tuple(option for option in options if self.reaches(slot, option).any())
        if slot.options:
            self.slots.append(slot)


def _offers(job: Site, location: Location) -> list[list[Option]]:
    """Every type, priced at this location. They are the same in all phases."""
    families: dict[tuple, list[Option]] = defaultdict(list)
    ruled = {rule.type for rule in job.route_rules if rule.type}
    counted = float(job.settings.crane_costs)
    for kind in job.type_named.values():
        terms, envelope = job.terms(kind, location), Envelope.of(kind, location)
        option = Option(
            type=kind,
            top=envelope.jib_level,
            hook=envelope.hook_level(job.settings.hook_clearance),
            highest=envelope.highest,
            fixed_cost=counted * terms.fixed_cost,
            day_rate=counted * (terms.daily_cost + terms.operator_wage),
            working_minutes=terms.working_minutes,
        )
        # A type that a route rule names has routes of its own.
        families[kind.frame, *sorted(ruled.intersection(kind.names))].append(option)
    return [
        sorted(options, key=lambda o: (o.top, o.fixed_cost + job.min_workdays * o.day_rate))
        for options in families.values()
    ]
