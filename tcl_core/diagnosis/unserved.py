"""Needs that no crane can serve, even with the site to itself, and what stands in the way."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from tcl_core.auditing.rules import named
from tcl_core.diagnosis import additions
from tcl_core.diagnosis.adjustments import Adjustment, allow_means, set_cells, together
from tcl_core.diagnosis.cause import Cause, figure, place_name, places, some, spot_name
from tcl_core.diagnosis.reach import Bar, Reach, place_of
from tcl_core.features import shape_of
from tcl_core.geometry import TOLERANCE, within
from tcl_core.plan import Crane
from tcl_core.routes import BY_A_FEATURE, Barrier, least_radius
from tcl_core.rows import NO_LOAD, NO_OVERSAIL, CraneType, Feature


class _Obstacle(NamedTuple):
    """The last thing to stop a need, once the cranes that fail for a plainer reason are out."""

    kind: str
    cranes: Sequence[Crane] = ()  # those that get this far
    features: tuple[Feature, ...] = ()
    load: float = 0.0  # the most that is lifted on a route with nothing else wrong


class _Rescue(NamedTuple):
    """A crane and a supply point that would serve a need, were they not ruled out."""

    words: str
    bars: list[Bar]


def unserved_needs(reach: Reach) -> Iterator[Cause]:
    """One cause for each group of needs that fail alike."""
    waiting = np.ones(len(reach.needs), bool)
    for crane in reach.tallest_cranes():
        if (reach.needs_covered(crane) & waiting).any():
            waiting &= ~reach.served_by(reach.routes(crane))
        if not waiting.any():
            return

    covering: dict[int, list[Crane]] = defaultdict(list)
    for crane in reach.every_crane:
        for need in np.flatnonzero(reach.needs_covered(crane) & waiting).tolist():
            covering[need].append(crane)
    groups: dict[tuple[object, ...], dict[int, _Obstacle]] = defaultdict(dict)
    for need in np.flatnonzero(waiting).tolist():
        found = _obstacle(reach, need, covering[need])
        material = reach.needs[need][1] if found.kind in ("stored", "fetch", "heavy") else None
        groups[found.kind, material, found.features][need] = found
    for group in sorted(groups.values(), key=len, reverse=True):
        # The highest point leads, as a crane raised for it serves the lower ones too.
        needs = sorted(group, key=lambda n: -reach.book.demand_xyz[reach.need_point[n], 2])
        found = group[needs[0]]._replace(load=min(each.load for each in group.values()))
        yield _cause(reach, needs, found, _rescues(reach, needs[0], covering[needs[0]]))


def _obstacle(reach: Reach, need: int, covering: list[Crane]) -> _Obstacle:
    site = reach.site
    point = site.demand_named[reach.needs[need][0]]
    spot = shapely.Point(point.x, point.y)
    for zone in site.features:
        if zone.kind == NO_LOAD and shape_of(zone.outline).intersects(spot):
            return _Obstacle("in zone", features=(zone,))
    if not (cranes := [crane for crane in covering if not reach.bars(crane)]):
        # A building that has outgrown every crane bars them all from standing near it.
        outgrown = [c for c in covering if all(bar.feature and bar.change for bar in reach.bars(c))]
        too_low = outgrown and point.z > max(map(reach.hook, outgrown)) + TOLERANCE
        return _Obstacle("height", outgrown) if too_low else _Obstacle("reach")
    high_enough = [crane for crane in cranes if point.z <= reach.hook(crane) + TOLERANCE]
    if not high_enough:
        return _Obstacle("height", cranes)
    if not (reach.room[reach.supply_open, reach.need_material[need]] > 0).any():
        return _Obstacle("stored", high_enough)

    barriers: set[int] = set()
    crossed: set[int] = set()
    load = 0.0
    for crane in high_enough:
        routes = reach.routes(crane)
        mine = (routes.need == need) & reach.supply_open[routes.supply]
        barrier = routes.figures.barrier[mine]
        barriers.update(barrier.tolist())
        blocked = np.isin(barrier, BY_A_FEATURE)
        crossed.update(routes.figures.feature[mine][blocked].tolist())
        load = routes.figures.load[mine][barrier == Barrier.TOO_HEAVY].max(initial=load)
    kinds = {
        Barrier.TOO_HEAVY: "heavy",
        **dict.fromkeys(BY_A_FEATURE, "crossing"),
        Barrier.FORBIDDEN: "forbidden",
        Barrier.ABOVE_HOOK: "high supply",
    }
    kind = next((kind for barrier, kind in kinds.items() if barrier in barriers), "fetch")
    return _Obstacle(kind, high_enough, tuple(site.features[i] for i in sorted(crossed)), load)


def _rescues(reach: Reach, need: int, covering: list[Crane]) -> list[_Rescue]:
    """One for each distinct set of bars, those with the fewest first."""
    found: dict[tuple[str, ...], _Rescue] = {}
    for crane in covering:
        routes = reach.routes(crane)
        for supply in routes.supply[(routes.need == need) & routes.passable].tolist():
            name = reach.site.supply_points[supply].name
            subjects = ((named(crane), reach.bars(crane)), (name, reach.supply_bars[supply]))
            words = [f"{who} {some(b.words for b in bars)}" for who, bars in subjects if bars]
            bars = reach.bars(crane) + reach.supply_bars[supply]
            key = tuple(bar.change.words if bar.change else bar.words for bar in bars)
            found.setdefault(key, _Rescue(" and ".join(words), bars))
    return sorted(found.values(), key=lambda rescue: len(rescue.bars))


def _cause(reach: Reach, needs: list[int], found: _Obstacle, rescues: list[_Rescue]) -> Cause:
    points = [reach.site.demand_named[reach.needs[need][0]] for need in needs]
    text = _told(reach, needs, found)
    # One example for each feature in the way, and one for the scenario's own limits.
    examples = {tuple(bar.feature for bar in r.bars if bar.feature): r for r in reversed(rescues)}
    shown = sorted(examples.values(), key=rescues.index)[:3]
    if shown:
        text += f" What could serve {spot_name(points[0])} is ruled out: "
        text += "; ".join(rescue.words for rescue in shown) + "."
    features = [*found.features, *(bar.feature for r in shown for bar in r.bars if bar.feature)]
    return Cause(
        found.kind,
        text,
        places([*points, *map(place_of, features)]),
        partial(_adjustments, reach, needs, found, rescues),
        subjects := tuple(reach.needs[need] for need in needs),
        subjects,
    )


def _told(reach: Reach, needs: list[int], found: _Obstacle) -> str:
    site = reach.site
    point = site.demand_named[reach.needs[needs[0]][0]]
    material = site.material_named[reach.needs[needs[0]][1]]
    names = [reach.needs[need][0] for need in needs]
    points = some(place_name(site.demand_named[name]) for name in names)
    goods = some(reach.needs[need][1] for need in needs)
    crossing = some(feature.name for feature in found.features)
    if found.kind == "in zone":
        return f"No load may travel over {crossing}, which covers {points}. Move one or the other."
    if found.kind == "reach":
        return f"{points} cannot be reached by any crane.{_nearest_miss(reach, point.name)}"
    if found.kind == "height":
        hook = max(map(reach.hook, found.cranes))
        return (
            f"The hooks are too low for {points}: {spot_name(point)} is at {figure(point.z)} m, "
            f"and the highest hook that reaches it rises to {figure(hook)} m."
        )
    if found.kind == "stored":
        return f"No supply point that may be used stores {goods}, which is needed at {points}."
    if found.kind == "fetch":
        by_mast = _store_by_mast(reach, needs[0], found.cranes)
        return f"{goods} is stored nowhere in reach of a crane that can serve {points}.{by_mast}"
    if found.kind == "high supply":
        return f"For {points}, every supply point of {goods} in reach is above the hook."
    if found.kind == "forbidden":
        return f"Route rules forbid every route in reach that brings {goods} to {points}."
    if found.kind == "crossing":
        return (
            f"{goods} cannot get to {points}: every route left passes over {crossing}, where "
            f"{' or '.join(dict.fromkeys(map(_why_not_over, found.features)))}."
        )
    text = (
        f"{goods} is too heavy for {points}: its heaviest piece weighs "
        f"{figure(material.least_load)} t, and the most that can be lifted "
        f"{'there' if len(set(names)) == 1 else 'to all of them'} is {figure(found.load)} t."
    )
    if material.rigging:
        text += f" That allows for {figure(material.rigging)} t of rigging."
    if site.settings.max_chart_use < 100:
        text += f" Only {site.settings.max_chart_use:g}% of a load chart may be used."
    if material.max_per_lift == found.load:
        text += " That is the limit set for one lift of this material."
    return text + (f" Other routes cross {crossing}." if crossing else "")


def _why_not_over(feature: Feature) -> str:
    zones = {NO_LOAD: "no load may travel", NO_OVERSAIL: "no jib may pass"}
    return zones.get(feature.kind, "the hook cannot lift a load clear")


def _near_mast(reach: Reach, crane_type: CraneType) -> str:
    clearance = reach.site.settings.mast_clearance
    rule = "mast clearance" if clearance > crane_type.min_radius else "minimum radius"
    least = least_radius(crane_type, reach.site.settings)
    return "cannot lift so near its mast" + (f": the {rule} is {least:g} m." if least else ".")


def _store_by_mast(reach: Reach, need: int, cranes: Sequence[Crane]) -> str:
    stored = reach.supply_open & (reach.room[:, reach.need_material[need]] > 0)
    for crane_type, mast in map(reach.rows, cranes):
        for point in compress(reach.site.supply_points, stored):
            distance = math.hypot(mast.x - point.x, mast.y - point.y)
            if within(distance, least_radius(crane_type, reach.site.settings)):
                where = f"{point.name} is {figure(distance)} m from {mast.name}"
                return f" {where}, where {crane_type.name} {_near_mast(reach, crane_type)}"
    return ""


def _nearest_miss(reach: Reach, name: str) -> str:
    point = reach.site.demand_named[name]

    def miss(crane: Crane) -> tuple[float, str]:
        crane_type, mast = reach.rows(crane)
        distance = math.hypot(mast.x - point.x, mast.y - point.y)
        where = (
            f" {spot_name(point)} is {figure(distance)} m from {mast.name}, where {crane_type.name}"
        )
        if distance > crane_type.jib:
            return distance - crane_type.jib, f"{where} reaches {figure(crane_type.jib)} m."
        short = least_radius(crane_type, reach.site.settings) - distance
        return short, f"{where} {_near_mast(reach, crane_type)}"

    return min(map(miss, reach.cranes()), default=(0, ""))[1]


def _adjustments(
    reach: Reach, needs: list[int], found: _Obstacle, rescues: list[_Rescue]
) -> Iterator[Adjustment]:
    site = reach.site
    point, material = site.demand_named[reach.needs[needs[0]][0]], reach.needs[needs[0]][1]
    if (row := site.material_named[material]).other_cost is not None:
        yield allow_means(row.means).adjustment("other means")
    for rescue in rescues:
        changes = [bar.change for bar in rescue.bars if bar.change]
        if len(changes) == len(rescue.bars):
            yield together(changes).adjustment("restriction")
    if found.kind in ("height", "crossing", "high supply"):
        levels = [point.z, *(feature.height for feature in found.features)]
        if any(reach.rows(crane)[0].luffs for crane in found.cranes):
            spare = site.settings.mast_clearance - site.settings.hook_clearance
            levels += [feature.height + spare for feature in found.features]
        if found.kind == "high supply":
            levels += reach.book.supply_xyz[:, 2].tolist()
        yield from additions.taller_cranes(reach, found.cranes, max(levels))
    if found.kind == "heavy" and (piece := math.floor(found.load * 100 + TOLERANCE) / 100):
        words = f"deliver {material} in pieces of at most {piece:g} t"
        yield set_cells(words, "materials", (material,), heaviest_piece=piece).adjustment("piece")
    if found.kind not in ("reach", "height", "in zone"):
        yield from additions.new_stores(reach, needs[0], found.cranes)
    if found.kind not in ("height", "stored", "in zone"):
        yield from additions.new_locations(reach, point, needs)
