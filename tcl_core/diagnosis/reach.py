"""What each crane could do on a site were it the only one, worked out only when asked for."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tcl_core.auditing.findings import Place
from tcl_core.diagnosis import adjustments
from tcl_core.diagnosis.adjustments import Change
from tcl_core.envelope import Envelope
from tcl_core.features import SOLID, level_to_clear, shape_of, siting_objections, supply_objections
from tcl_core.geometry import TOLERANCE, Flags, Floats, Indices, radius, within
from tcl_core.plan import Crane
from tcl_core.ranges import at_step
from tcl_core.routes import Barrier, RouteFigures, least_radius, route_book
from tcl_core.rows import CraneType, Feature, Location, SupplyPoint
from tcl_core.site import Site


class Bar(NamedTuple):
    """Why a crane or supply point is ruled out, as words that follow its name."""

    words: str
    change: Change | None = None  # what would lift the bar, if a scenario can
    feature: Feature | None = None


class RoutesInReach(NamedTuple):
    """A crane's routes from a point that stores a material to a point that needs it, in reach."""

    need: Indices
    supply: Indices
    figures: RouteFigures

    @property
    def passable(self) -> Flags:
        return self.figures.barrier == Barrier.NONE


class Reach:
    """The cranes and supply points that a site leaves open, and the needs that they can serve."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.book = route_book(site)
        # What can go by other means is never the reason why there is no plan.
        self.needs = [need for need in site.daily_needs if site.other_price(need[1]) == math.inf]
        self.tonnes = np.array([site.daily_needs[need] for need in self.needs], float)
        self.need_point = np.array([self.book.demand_index[p] for p, _ in self.needs], np.intp)
        self.need_material = np.array([self.book.material_index[m] for _, m in self.needs], np.intp)
        self.room = np.array(
            [[site.storage_capacity(s, m) for m in site.material_named] for s in site.supply_named],
            float,
        ).reshape(len(site.supply_points), len(site.materials))
        self.fixed = {crane.location: crane.type for crane in site.restrictions.fixed_cranes}
        self.supply_bars = [list(self._supply_bars(point)) for point in site.supply_points]
        self.supply_open = np.array([not bars for bars in self.supply_bars], bool)
        self._bars: dict[Crane, list[Bar]] = {}
        self._routes: dict[Crane, RoutesInReach] = {}

    @cached_property
    def every_crane(self) -> list[Crane]:
        """The most capable first, so that a scan for any crane that will do ends early."""
        types = sorted(self.site.type_named.values(), key=lambda row: (-row.jib, -row.height))
        return [Crane(spot.name, row.name) for row in types for spot in self.site.locations]

    def cranes(self) -> Iterator[Crane]:
        return (crane for crane in self.every_crane if not self.bars(crane))

    def tallest_cranes(self) -> Iterator[Crane]:
        """`cranes`, without those that a taller one at the same location equals on every route."""
        ruled = {rule.type for rule in self.site.route_rules}
        seen = set()
        for crane in self.every_crane:
            row, location = self.rows(crane)
            minutes = self.site.terms(row, location).working_minutes
            family = (location.name, row.frame, minutes, frozenset(ruled.intersection(row.names)))
            if family not in seen and not self.bars(crane):
                seen.add(family)
                yield crane

    def cranes_at(self, location: str) -> Iterator[Crane]:
        options = (Crane(location, name) for name in self.site.type_named)
        return (crane for crane in options if not self.bars(crane))

    @cached_property
    def most_cranes(self) -> int:
        """As many as there are locations that take a crane, and cranes to hire."""
        site = self.site
        spots = sum(any(self.cranes_at(name)) for name in site.location_named)
        hired = [
            spots if row.available is None else row.available
            for row in site.crane_types
            if not site.excludes(row)
        ]
        return min(spots, sum(hired))

    def bars(self, crane: Crane) -> list[Bar]:
        if crane not in self._bars:
            self._bars[crane] = list(self._crane_bars(*self.rows(crane)))
        return self._bars[crane]

    def rows(self, crane: Crane) -> tuple[CraneType, Location]:
        return self.site.type_named[crane.type], self.site.location_named[crane.location]

    def hook(self, crane: Crane) -> float:
        return self.site.envelope(crane).hook_level(self.site.settings.hook_clearance)

    def covers(
        self, crane_type: CraneType, location: Location, xyz: Floats, on_slab: Flags | bool = False
    ) -> Flags:
        """Whether each point lies under the jib: between the mast and the tip, or on a slab."""
        distance = radius(xyz[..., :2] - (location.x, location.y))
        clear = ~within(distance, least_radius(crane_type, self.site.settings)) | on_slab
        return clear & (distance <= Envelope.of(crane_type, location).working_radius + TOLERANCE)

    def points_covered(self, crane_type: CraneType, location: Location) -> Flags:
        return self.covers(crane_type, location, self.book.demand_xyz, self.book.on_slab)

    def needs_covered(self, crane: Crane) -> Flags:
        return self.points_covered(*self.rows(crane))[self.need_point]

    def routes(self, crane: Crane) -> RoutesInReach:
        if crane not in self._routes:
            self._routes[crane] = self.measure(*self.rows(crane))
        return self._routes[crane]

    def measure(self, crane_type: CraneType, location: Location) -> RoutesInReach:
        sources = self.covers(crane_type, location, self.book.supply_xyz)
        targets = self.points_covered(crane_type, location)[self.need_point]
        stored = self.room[:, self.need_material] > 0
        supply, need = np.nonzero(stored & np.outer(sources, targets))
        figures = self.book.measure(
            crane_type, location, supply, self.need_point[need], self.need_material[need]
        )
        return RoutesInReach(need, supply, figures)

    def usable(self, routes: RoutesInReach) -> Flags:
        return routes.passable & self.supply_open[routes.supply]

    def served_by(self, routes: RoutesInReach) -> Flags:
        served = np.zeros(len(self.needs), bool)
        served[routes.need[self.usable(routes)]] = True
        return served

    def _crane_bars(self, crane_type: CraneType, location: Location) -> Iterator[Bar]:
        site, limits = self.site, self.site.restrictions
        if site.excludes(crane_type):
            yield Bar("is not a type that the scenario allows", adjustments.allow_type(crane_type))
        if location.name in limits.excluded_locations:
            yield Bar("is at an excluded location", adjustments.allow_location(location.name))
        elif location.name in site.excluded_locations:
            yield Bar("is not one of the cranes fixed", adjustments.ALLOW_OTHER_CRANES)
        if location.name in site.closed_locations:
            yield Bar("is outside the location's From and Until")
        if crane_type.available == 0:
            yield Bar("cannot be hired", adjustments.hire(crane_type, 1))
        if not location.takes(crane_type):
            yield Bar("is not among the location's allowed types")
        if self.fixed.get(location.name) not in (None, *crane_type.names):
            yield Bar("is not the type fixed there", adjustments.free_type_at(location.name))
        if location.name not in self.fixed and len(self.fixed) == site.settings.max_cranes:
            yield Bar(
                "would be one crane more than is allowed",
                adjustments.more_cranes(site).change(len(self.fixed) + 1),
            )
        for feature, words in siting_objections(site, crane_type, location):
            yield Bar(words, _clear(site, feature, crane_type, location), feature)

    def _supply_bars(self, point: SupplyPoint) -> Iterator[Bar]:
        site = self.site
        if point.name in site.restrictions.excluded_supply_points:
            yield Bar("is excluded", adjustments.allow_supply_point(point.name))
        if point.name in site.closed_supply_points:
            yield Bar("is outside its From and Until")
        for feature, words in supply_objections(site, point):
            yield Bar(words, feature=feature)
        for name in self.fixed:
            mast = site.location_named[name]
            distance = math.hypot(mast.x - point.x, mast.y - point.y)
            if within(distance, site.settings.mast_clearance):
                where = "on it" if distance <= TOLERANCE else "within the mast clearance"
                words = f"has the crane fixed at {name} standing {where}"
                yield Bar(words, adjustments.release(name))


def raise_type(crane_type: CraneType, by: float) -> Change:
    row, height = crane_type.row, round(crane_type.height + by, 6)
    if row.height_up_to is None or not row.height_step:
        words = f"raise {row.name} to {height:g} m"
        both = {} if row.height_up_to is None else {"height_up_to": height}
        return adjustments.set_cells(words, "crane_types", (row.name,), height=height, **both)
    steps = math.ceil((height - row.height) / row.height_step - TOLERANCE)
    height = max(at_step(row, steps).height, row.height_up_to)
    words = f"offer {row.name} up to {height:g} m"
    return adjustments.set_cells(words, "crane_types", (row.name,), height_up_to=height)


def place_of(feature: Feature) -> Place:
    inside = shape_of(feature.outline).representative_point()
    return Place(feature.name, inside.x, inside.y)


def _clear(
    site: Site, feature: Feature, crane_type: CraneType, location: Location
) -> Change | None:
    needed = level_to_clear(feature.height, site.settings.mast_clearance)
    short = needed - Envelope.of(crane_type, location).lowest
    if feature.kind not in SOLID or short <= TOLERANCE:
        return None
    return raise_type(crane_type, math.ceil(short - TOLERANCE))
