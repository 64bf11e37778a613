"""A finer search round the chosen cranes, for positions that no candidate list holds.

Two moves take turns. A slide shifts one mast and keeps its lifts, so the audit alone prices it.
A search offers the solver a ring of positions for one crane, and lets it choose types and lifts
afresh. Neither proves anything about the positions not tried.
"""

import math
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from tcl_core.auditing import audit, objective_of
from tcl_core.auditing.findings import Audit
from tcl_core.faults import Fault, InputError
from tcl_core.geometry import TOLERANCE
from tcl_core.plan import Plan
from tcl_core.presentation.comparison import ROUNDING, possible_saving
from tcl_core.presentation.formatting import compass_point, length, listed, money, percent
from tcl_core.project import Point
from tcl_core.refine.moving import Ground, moved_scenario, scenario_adding, with_moved
from tcl_core.result import Progress, Result
from tcl_core.scenario import Scenario
from tcl_core.site import FixedCrane, Site
from tcl_core.solving import solve
from tcl_core.suggest import unused_names

DEFAULT_RADIUS = 10.0
_FINEST_STEP = 0.25  # metres; no foundation is set out more finely
_RING = [(math.cos(n * math.pi / 4), math.sin(n * math.pi / 4)) for n in range(8)]
_SEARCHES = 6  # one search gets at most this share of the time limit


class Move(NamedTuple):
    """A crane that left the location `origin` for the new one called `name`."""

    origin: str
    name: str
    east: float
    north: float

    def __str__(self) -> str:
        towards = compass_point(math.degrees(math.atan2(self.east, self.north)))
        return f"{self.origin} by {length(math.hypot(self.east, self.north))} to the {towards}"


@dataclass(frozen=True)
class Refinement:
    """`site` is the base site with the new locations, and `result` answers a scenario on it.

    `scenario` asks the same of the unchanged base site. It is None if the new locations need
    allowed types, crane terms or route rules, which a scenario cannot hold.
    """

    before: Result
    result: Result
    site: Site
    scenario: Scenario | None
    moves: tuple[Move, ...] = ()

    @property
    def saving(self) -> float:
        """In true cost; never negative."""
        return (self.before.total_cost or 0.0) - (self.result.total_cost or 0.0)

    @property
    def summary(self) -> str:
        if self.result is self.before:
            return "No cheaper position was found near these cranes. The plan stays as it is."
        saved = money(self.saving, self.site.settings.currency)
        saved += f" ({percent(self.saving / (self.before.total_cost or 1))})"
        if not self.moves:
            return (
                f"No crane needs to move, but a different choice of types or lifts saves {saved}."
            )
        small = self.saving <= (possible_saving(self.before) or 0.0)
        return (
            f"Moving {listed(map(str, self.moves), 4)} saves {saved}"
            f"{', which is within the gap that the first search left open' if small else ''}. "
            "These are the best positions tried, not a proven best: check the ground there."
        )


def refine(
    base_site: Site,
    result: Result,
    *,
    radius: float | None = None,
    gap: float = 0.001,
    time_limit: float = 30.0,
    solver: str = "HiGHS",
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Refinement:
    """Move the cranes of `result`, a result on `base_site`, by up to `radius` metres each.

    Fixed cranes stay. The plan returned costs no more, planned or true, and has no more broken
    rules or warnings.
    """
    radius = DEFAULT_RADIUS if radius is None else radius
    if not 0 < radius < math.inf:
        raise InputError([Fault("", "", f"The radius cannot be {radius}.", "Give one above 0.")])
    if (
        result.plan is None
        or result.scenario.apply(base_site).fingerprint != result.site.fingerprint
        or objective_of(result.site, result.plan) == math.inf
    ):
        cause = f"{result.name} has no plan for these inputs, so there is nothing to refine."
        raise InputError([Fault("", "", cause, "Solve it first.")])
    search = _PositionSearch(result, result.plan, radius, time_limit, on_progress, stop)
    search.run(gap, solver)
    return _refinement(base_site, result, search)


class _PositionSearch:
    """The best plan so far. Its cranes keep their origins' names; `at` says where they stand."""

    def __init__(
        self,
        start: Result,
        plan: Plan,
        radius: float,
        time_limit: float,
        on_progress: Callable[[Progress], None] | None,
        stop: threading.Event | None,
    ) -> None:
        self.site, self.name, self.plan = start.site, start.name, plan
        self.first = self.best = audit(start.site, plan)
        self.at: dict[str, Point] = {}
        self.radius, self.time_limit = radius, time_limit
        self.on_progress, self.stop = on_progress, stop or threading.Event()
        self.began = time.monotonic()
        self.ground = Ground(start.site, radius)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    @property
    def over(self) -> bool:
        return self.stop.is_set() or self.seconds >= self.time_limit

    def run(self, gap: float, solver: str) -> None:
        self._slide_all()
        # The first rings lie round the origins: a slide may have led away from a spot at which a
        # smaller crane would do.
        rings = [(self.radius / 2, True), (self.radius - 0.01, True), (self.radius / 4, False)]
        for step, afresh in rings:
            gained = [
                self._search(origin, self._ring(origin, step, afresh), gap, solver)
                for origin in self._movable()
            ]
            if any(gained):
                self._slide_all()

    def _movable(self) -> list[str]:
        fixed = {crane.location for crane in self.site.restrictions.fixed_cranes}
        return list(dict.fromkeys(c.location for c in self.plan.cranes if c.location not in fixed))

    def _position(self, origin: str) -> Point:
        row = self.site.location_named[origin]
        return self.at.get(origin, (row.x, row.y))

    def _ring(self, origin: str, step: float, afresh: bool = False) -> list[Point]:
        row = self.site.location_named[origin]
        x, y = (row.x, row.y) if afresh else self._position(origin)
        spots = [(round(x + step * dx, 2), round(y + step * dy, 2)) for dx, dy in _RING]
        masts = [self._position(c.location) for c in self.plan.cranes if c.location != origin]
        return [spot for spot in spots if self.ground.allows(origin, spot, masts)]

    def _slide_all(self) -> None:
        step = self.radius / 2
        while step >= min(_FINEST_STEP, self.radius / 2) and not self.over:
            gained = [
                self._offer(self.at | {origin: spot}, self.plan)
                for origin in self._movable()
                for spot in self._ring(origin, step)
                if not self.over
            ]
            step = step if any(gained) else step / 2

    def _search(self, origin: str, ring: list[Point], gap: float, solver: str) -> bool:
        standing = [crane.location for crane in self.plan.cranes]
        if self.over or origin not in standing or not ring:
            return False
        site = self._placed(self.at)
        spots = dict(zip(unused_names("Trial ", site.location_named), ring, strict=False))
        kept = {crane.location: crane for crane in site.restrictions.fixed_cranes}
        others = () if self.plan.phases else (at for at in standing if at != origin)
        question = Scenario(
            self.name,
            {"max_cranes": self.plan.most_cranes},  # so there is one crane for the whole ring
            excluded_locations=tuple(name for name in site.location_named if name not in standing),
            fixed_cranes=tuple(kept.get(at, FixedCrane(at)) for at in others),
        )
        found = solve(
            with_moved(site, [(origin, name, spot) for name, spot in spots.items()]),
            question,
            gap=gap,
            time_limit=max(0.1, min(self.time_limit - self.seconds, self.time_limit / _SEARCHES)),
            solver=solver,
            runners_up=0,
            seeds=(self.plan,),
            stop=self.stop,
        )
        if found.plan is None:
            return False
        chosen = [spots[c.location] for c in found.plan.cranes if c.location in spots]
        moved = {origin: chosen[0]} if chosen else {}
        return self._offer(self.at | moved, _renamed(found.plan, dict.fromkeys(spots, origin)))

    def _placed(self, at: dict[str, Point]) -> Site:
        rows = [
            replace(row, x=at[row.name][0], y=at[row.name][1]) if row.name in at else row
            for row in self.site.locations
        ]
        return replace(self.site, locations=tuple(rows))

    def _offer(self, at: dict[str, Point], plan: Plan) -> bool:
        """Take the plan if it is cheaper as planned, and in no way worse than the first."""
        found = audit(self._placed(at), plan)
        better = (
            found.keeps_planned_rules
            and found.objective < self.best.objective - ROUNDING
            and found.total_cost <= self.first.total_cost
            and len(found.violations) <= len(self.first.violations)
            and len(found.warnings) <= len(self.first.warnings)
            and _intrusion(found) <= _intrusion(self.first) + TOLERANCE
        )
        if better:
            self.at, self.plan, self.best = at, plan, found
            if self.on_progress:
                self.on_progress(Progress(self.name, self.seconds, 0.0, found.objective))
        return better


def _intrusion(found: Audit) -> float:
    """How far higher masts stand inside lower cranes' circles, in metres all told."""
    return sum(max(0.0, -pair.tip_to_mast) for pair in found.clearances)


def _renamed(plan: Plan, names: dict[str, str]) -> Plan:
    if plan.phases:
        return Plan.of_phases(_renamed(day, names) for day in plan.phases)
    return Plan(
        tuple(replace(c, location=names.get(c.location, c.location)) for c in plan.cranes),
        tuple(replace(one, location=names.get(one.location, one.location)) for one in plan.lifts),
        plan.other_means,
    )


def _new_names(origins: Iterable[str], taken: Iterable[str]) -> dict[str, str]:
    folded = {name.casefold() for name in taken}
    wanted = {origin: f"{origin} moved" for origin in origins}
    return {
        origin: next(unused_names(f"{name} ", folded)) if name.casefold() in folded else name
        for origin, name in wanted.items()
    }


def _refinement(base_site: Site, before: Result, search: _PositionSearch) -> Refinement:
    if search.best is search.first:
        return Refinement(before, before, base_site, before.scenario)
    rows = before.site.location_named
    shifts = {
        origin: (x - rows[origin].x, y - rows[origin].y)
        for origin, (x, y) in search.at.items()
        if any(crane.location == origin for crane in search.plan.cranes)
    }
    names = _new_names([origin for origin, shift in shifts.items() if any(shift)], rows)
    moved = [(origin, name, search.at[origin]) for origin, name in names.items()]
    site = with_moved(base_site, moved, fallback=before.site)
    scenario = moved_scenario(before.scenario, names)
    asked, plan = scenario.apply(site), _renamed(search.plan, names)
    result = Result(
        scenario=scenario,
        site=asked,
        status="feasible",
        plan=plan,
        audit=audit(asked, plan),
        seconds=search.seconds,
        solver=before.solver,
    )
    moves = tuple(Move(origin, name, *shifts[origin]) for origin, name in names.items())
    return Refinement(before, result, site, scenario_adding(base_site, site, scenario), moves)
