"""What a crane can carry on a route, and how long a trip takes: equations (1) to (10) and (25)."""

from dataclasses import replace
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tcl_core.envelope import Envelope
from tcl_core.features import level_to_clear
from tcl_core.geometry import TOLERANCE, Flags, Floats, Indices, radius, sweep_between, within
from tcl_core.phases import Phase, phases_of
from tcl_core.rows import CraneType, Feature, Location, Material, RouteRule
from tcl_core.settings import Settings
from tcl_core.site import Restrictions, Site
from tcl_core.survey import IN_A_LOADS_WAY, Survey


class Barrier(IntEnum):
    """Why a route is unusable whatever other cranes there are. The first that applies is given."""

    NONE = 0
    BEYOND_JIB = 1
    UNDER_MAST = 2
    ABOVE_HOOK = 3
    FORBIDDEN = 4
    NO_LOAD_ZONE = 5
    CANNOT_CLEAR = 6
    OVERSAILS = 7  # these two are a luffing jib's; a saddle jib's whole circle must be clear
    JIB_CANNOT_CLEAR = 8
    TOO_HEAVY = 9


BY_A_FEATURE = (
    Barrier.NO_LOAD_ZONE,
    Barrier.CANNOT_CLEAR,
    Barrier.OVERSAILS,
    Barrier.JIB_CANNOT_CLEAR,
)


class RouteFigures(NamedTuple):
    """One value for each route asked for. Unusable routes are priced too, for the audit."""

    load: Floats  # tonnes a trip
    travel: Floats  # minutes a trip, out and back
    loading: Floats
    unloading: Floats
    level: Floats  # the least that the hook must be able to reach
    barrier: Indices
    feature: Indices  # the one behind the barrier, if it is BY_A_FEATURE
    radius: Floats  # the outer one

    @property
    def minutes(self) -> Floats:
        """(1): loading + transfer + return + unloading."""
        return self.loading + self.travel + self.unloading


class _Adjustments(NamedTuple):
    extra_hoist: Floats
    extra_trolley: Floats
    speed_factor: Floats
    alpha: Floats
    beta: Floats


def transfer_minutes(
    hoist: Floats, trolley: Floats, slew: Floats, alpha: Floats, beta: Floats
) -> Floats:
    """(9), (10): combine the minutes of the three motions, which partly run together."""
    horizontal = np.maximum(trolley, slew) + alpha * np.minimum(trolley, slew)
    return np.maximum(hoist, horizontal) + beta * np.minimum(hoist, horizontal)


def least_radius(crane_type: CraneType, settings: Settings) -> float:
    """How near its own mast a crane may pick up or land a load."""
    return max(crane_type.min_radius, settings.mast_clearance)


class RouteBook:
    """Measures the routes of one site. Get one from `route_book`, which shares them."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.supply_index = {name: i for i, name in enumerate(site.supply_named)}
        self.demand_index = {name: i for i, name in enumerate(site.demand_named)}
        self.material_index = {name: i for i, name in enumerate(site.material_named)}
        self.supply_xyz = np.array([(p.x, p.y, p.z) for p in site.supply_points], float).reshape(
            -1, 3
        )
        self.demand_xyz = np.array([(p.x, p.y, p.z) for p in site.demand_points], float).reshape(
            -1, 3
        )
        self._materials = np.array(
            [
                (m.loading, m.unloading, m.speed_factor, m.rigging, *_lift_limits(site, m))
                for m in site.materials
            ],
            float,
        ).reshape(-1, 7)
        self.on_slab = np.array([point.on_slab for point in site.demand_points], bool)
        self._charts: dict[tuple[str, float], Floats] = {}
        # Later rules overwrite earlier ones, so the most specific comes last.
        self._rules = sorted(site.route_rules, key=_specificity)
        self._tops = np.array([*(feature.height for feature in site.features), -np.inf])
        self._crossings: dict[tuple[Location, bool], tuple[Indices, Indices]] = {}

    def measure(
        self,
        crane_type: CraneType,
        location: Location,
        supply: Indices,
        demand: Indices,
        material: Indices,
    ) -> RouteFigures:
        """The figures of one crane for routes given as three equally long index arrays."""
        settings = self.site.settings
        mast = np.array([location.x, location.y])
        start, end = self.supply_xyz[supply], self.demand_xyz[demand]
        _, slew, inner, outer = sweep_between(start[:, :2] - mast, end[:, :2] - mast)  # (8)
        upper_end = np.maximum(start[:, 2], end[:, 2])
        loading, unloading, loaded_speed, rigging, most, least, piece = self._materials[material].T

        chart = self._chart(crane_type)
        row = np.searchsorted(chart[:, 0], outer - TOLERANCE).clip(max=len(chart) - 1)
        _, capacity, hoist_speed, trolley_speed, slew_speed = chart[row].T
        if not settings.load_chart:
            capacity = np.full(len(row), chart[:, 1].max())
        allowed = capacity * (settings.max_chart_use / 100)
        load = np.minimum(np.minimum(allowed, location.max_load or np.inf) - rigging, most).clip(0)
        carried = np.where(piece > 0, (load + TOLERANCE) // np.where(piece, piece, 1) * piece, load)

        rule, forbidden = self._adjustments(crane_type, location, supply, demand, material)
        solid, zone = self._crossed(location, supply, demand)
        up_and_over = 2 * (self._tops[solid] - upper_end).clip(min=0)
        hoist = np.abs(start[:, 2] - end[:, 2]) + rule.extra_hoist + up_and_over  # (3)
        trolley = outer - inner + rule.extra_trolley  # (5)
        empty = (
            transfer_minutes(
                hoist / hoist_speed,
                trolley / trolley_speed,
                slew / slew_speed,
                rule.alpha,
                rule.beta,
            )
            / rule.speed_factor
        )

        envelope = Envelope.of(crane_type, location)
        hook = envelope.hook_level(settings.hook_clearance) + TOLERANCE
        # A crew can take a load beside the mast, and carry it the last few metres.
        nearest = np.where(self.on_slab[demand], radius(start[:, :2] - mast), inner)
        by_jib = oversailed = np.full(len(supply), -1, np.intp)
        if crane_type.luffs:
            by_jib, oversailed = self._crossed(location, supply, demand, luffing_jib=True)
        lowest = level_to_clear(self._tops[by_jib], settings.mast_clearance)
        for_jib = lowest - settings.hook_clearance
        barred = {
            Barrier.BEYOND_JIB: outer > min(envelope.working_radius, chart[-1, 0]) + TOLERANCE,
            Barrier.UNDER_MAST: within(nearest, least_radius(crane_type, settings)),
            Barrier.ABOVE_HOOK: upper_end > hook,
            Barrier.FORBIDDEN: forbidden,
            Barrier.NO_LOAD_ZONE: zone >= 0,
            Barrier.CANNOT_CLEAR: self._tops[solid] > hook,
            Barrier.OVERSAILS: oversailed >= 0,
            Barrier.JIB_CANNOT_CLEAR: for_jib > hook,
            Barrier.TOO_HEAVY: (carried <= 0) | (carried < least - TOLERANCE),
        }
        barrier = np.zeros(len(load), np.intp)
        for reason in reversed(barred):
            barrier[barred[reason]] = reason
        feature = np.where(zone >= 0, zone, solid)
        for reason, behind in ((Barrier.OVERSAILS, oversailed), (Barrier.JIB_CANNOT_CLEAR, by_jib)):
            feature = np.where(barrier == reason, behind, feature)
        handled = float(settings.handling_time)
        return RouteFigures(
            load=np.where(carried > 0, carried, load),
            travel=empty / loaded_speed + empty,
            loading=loading * handled,
            unloading=unloading * handled,
            level=np.maximum(np.maximum(upper_end, self._tops[solid]), for_jib),
            barrier=barrier,
            feature=feature,
            radius=outer,
        )

    def _chart(self, crane_type: CraneType) -> Floats:
        if (key := (crane_type.model, crane_type.jib)) not in self._charts:
            rows = self.site.chart_of(crane_type)
            figures = [(r.radius, r.capacity, r.hoist, r.trolley, r.slew) for r in rows]
            self._charts[key] = np.array(figures, float)
        return self._charts[key]

    def _adjustments(
        self,
        crane_type: CraneType,
        location: Location,
        supply: Indices,
        demand: Indices,
        material: Indices,
    ) -> tuple[_Adjustments, Flags]:
        settings = self.site.settings
        usual = (0.0, 0.0, 1.0, settings.alpha, settings.beta)
        adjusted = _Adjustments(*(np.full(len(supply), value, float) for value in usual))
        forbidden = np.zeros(len(supply), bool)
        for rule in self._rules:
            for_type = rule.type in (None, *crane_type.names)
            if not for_type or rule.location not in (None, location.name):
                continue
            matches = np.ones(len(supply), bool)
            for name, index, routes in (
                (rule.supply, self.supply_index, supply),
                (rule.demand, self.demand_index, demand),
                (rule.material, self.material_index, material),
            ):
                if name is not None:
                    matches &= routes == index[name]
            for column, values in adjusted._asdict().items():
                if getattr(rule, column) is not None:
                    values[matches] = getattr(rule, column)
            forbidden |= matches & rule.forbidden
        return adjusted, forbidden

    def _crossed(
        self, location: Location, supply: Indices, demand: Indices, luffing_jib: bool = False
    ) -> tuple[Indices, Indices]:
        """The tallest solid and a zone in the way of the load, or else of a luffing jib."""
        if not self.site.features:
            nothing = np.full(len(supply), -1, np.intp)
            return nothing, nothing
        if (key := (location, luffing_jib)) not in self._crossings:
            self._crossings[key] = self._crossings_in_reach(*key)
        solid, zone = self._crossings[key]
        return solid[supply, demand], zone[supply, demand]

    def _crossings_in_reach(self, location: Location, luffing_jib: bool) -> tuple[Indices, Indices]:
        site = self.site
        survey = site.whole_site.derived("survey", lambda: _survey_of(site.whole_site))
        asked = site.features, location, max(row.jib for row in site.crane_types)
        if luffing_jib:
            solid, zone = survey.under_luffing_jib(*asked, site.settings.mast_clearance)
        else:
            solid, zone = survey.crossings(*asked)
        ends = [survey.end_index[point.x, point.y] for point in site.demand_points]
        return solid[:, ends], zone[:, ends]


def _survey_of(site: Site) -> Survey:
    ends = ((point.x, point.y) for phase in phases_of(site) for point in phase.demand_points)
    places = (site.place_named[row.where] for row in site.programme)
    return _shared_survey(
        tuple((point.x, point.y) for point in site.supply_points),
        tuple(sorted(set(ends))),
        tuple(dict.fromkeys(f.outline for f in site.features if f.kind in IN_A_LOADS_WAY)),
        frozenset(place.outline for place in places if isinstance(place, Feature)),
    )


_shared_survey = lru_cache(maxsize=8)(Survey)


def _lift_limits(site: Site, material: Material) -> tuple[float, float, float]:
    """The most tonnes in one lift, the least, and the weight of a piece (0: any amount will do)."""
    piece, least = material.piece, material.least_load
    most = min(
        material.max_per_lift or np.inf, (material.units_per_lift or np.inf) * material.unit_weight
    )
    if not site.whole_trips:  # one chiller is a whole lift, even if the crane could take two
        total = site.whole_site.total_tonnes[material.name] or np.inf
        total = max(total, least)
        most = min(most, np.ceil(total / piece - TOLERANCE) * piece if piece else total)
    return most, least, piece


def _specificity(rule: RouteRule) -> int:
    names = (rule.supply, rule.demand, rule.material, rule.type, rule.location)
    return sum(name is not None for name in names)


def route_book(site: Site) -> RouteBook:
    """The route book of `site`, shared by all scenarios that differ in nothing a route feels."""
    if isinstance(site, Phase):  # too many to look up by their content
        return site.derived("route book", lambda: RouteBook(site))
    given = site.settings
    felt = Settings(
        alpha=given.alpha,
        beta=given.beta,
        hook_clearance=given.hook_clearance,
        mast_clearance=given.mast_clearance,
        max_chart_use=given.max_chart_use,
        load_chart=given.load_chart,
        handling_time=given.handling_time,
        whole_trips=given.whole_trips,
        working_minutes=1,
        operator_wage=0,
        delay_penalty_per_day=0,
        height_gap=0,
    )
    bare = replace(site, settings=felt, restrictions=Restrictions(), storage=(), crane_terms=())
    return _shared_book(bare)


@lru_cache(maxsize=8)
def _shared_book(site: Site) -> RouteBook:
    return RouteBook(site)
