"""Adjustments that add to the site itself: height, a crane location, a supply point or storage."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, islice, permutations

import numpy as np
import shapely

from tcl_core.auditing.findings import Named
from tcl_core.clearance import clearance_between
from tcl_core.diagnosis.adjustments import Adjustment, Change, set_cells, together
from tcl_core.diagnosis.reach import Reach, raise_type
from tcl_core.features import SOLID, boundary_left, shape_of, siting_objections
from tcl_core.geometry import TOLERANCE, radius
from tcl_core.plan import Crane
from tcl_core.ranges import heights_of
from tcl_core.rows import NO_LOAD, CraneType, Location, SupplyPoint
from tcl_core.site import Site

_ELBOW_ROOM = 3.0  # metres between anything new and the points that are there already
_BEARINGS = np.linspace(0, 2 * np.pi, 12, endpoint=False)
_MOST_ORDERS = 6


def taller_cranes(reach: Reach, cranes: Iterable[Crane], level: float) -> Iterator[Adjustment]:
    """Bring a hook up to `level`: the types that lack least first, then all types alike."""
    lack: dict[CraneType, float] = {}
    for crane in cranes:
        kind = reach.site.type_named[crane.type]
        tallest = heights_of(kind.row)[-1]
        short = level - reach.hook(crane) - (tallest.height - kind.height)
        lack[tallest] = min(lack.get(tallest, math.inf), short)
    for crane_type in sorted(lack, key=lack.__getitem__):
        if lack[crane_type] > 0:
            yield raise_type(crane_type, math.ceil(lack[crane_type] - TOLERANCE)).adjustment(
                "height"
            )
    if lack:
        types = [heights_of(row)[-1] for row in reach.site.crane_types]
        yield Adjustment(
            "all heights",
            range(1, math.floor(max(0, *lack.values())) + 2),
            lambda by: together([raise_type(t, by) for t in types], f"raise every type by {by} m"),
            "the least that will do, in whole metres",
        )


def restacked(site: Site, cranes: Sequence[Crane]) -> Iterator[Adjustment]:
    """Raise some of `cranes` until all that overlap keep the height gap, in a few orders."""
    gap = site.settings.height_gap or 1.0
    level = {crane: site.envelope(crane).jib_level for crane in cranes}
    for order in islice(permutations(sorted(cranes, key=level.__getitem__)), _MOST_ORDERS):
        tops: dict[Crane, float] = {}
        for crane in order:
            least = (top + _rise_over(site, other, crane, gap) for other, top in tops.items())
            tops[crane] = max([level[crane], *least])
        changes = [
            _raise_crane(site, crane, top - level[crane], cranes)
            for crane, top in tops.items()
            if top > level[crane] + TOLERANCE
        ]
        if changes:
            yield together(changes).adjustment("height")


def _rise_over(site: Site, low: Crane, high: Crane, gap: float) -> float:
    """How far the jib of `high` must be above that of `low`."""
    pair, under, over = clearance_between(site, low, high), site.envelope(low), site.envelope(high)
    if pair.near_when_parked:
        return under.highest - under.jib_level + gap + over.jib_level - over.lowest
    return gap if pair.near_when_working else -math.inf


def _raise_crane(site: Site, crane: Crane, by: float, layout: Sequence[Crane]) -> Change:
    if sum(other.type == crane.type for other in layout) == 1:
        return raise_type(site.type_named[crane.type], by)
    # A scenario cannot add a type, and raising this one would raise its twin too.
    words = f"build the crane at {crane.location} {by:g} m higher (entered as its Z)"
    level = round(site.location_named[crane.location].z + by, 6)
    return set_cells(words, "locations", (crane.location,), z=level)


def new_locations(reach: Reach, near: Named, needs: Sequence[int]) -> Iterator[Adjustment]:
    """Spots around `near` from which a crane serves most of `needs`, or at least reaches them."""
    site = reach.site
    tallest = {
        (row.model, row.jib): row
        for row in sorted(site.type_named.values(), key=lambda row: row.height)
        if not site.excludes(row) and row.available != 0
    }
    name = _unused_name("New location", site.location_named)
    jibs = {row.jib for row in tallest.values()}
    distances = (
        {jib * part for jib in (min(jibs), max(jibs)) for part in (0.15, 0.4, 0.65, 0.9)}
        if jibs
        else set()
    )
    ranked = []
    for x, y in _free_spots(site, near, sorted(distances)):
        ground = min(site.locations, key=lambda row: math.hypot(row.x - x, row.y - y)).z
        spot = Location(name, x, y, ground)
        merits = [
            _merit(reach, row, spot, needs)
            for row in tallest.values()
            if not any(siting_objections(site, row, spot))
        ]
        if merits and any(max(merits)[:2]):
            ranked.append((max(merits), spot))
    for _, spot in sorted(ranked, key=lambda entry: entry[0], reverse=True)[:4]:
        words = f"add a crane location at X {spot.x:.0f}, Y {spot.y:.0f}"
        change = set_cells(words, "locations", (name,), x=spot.x, y=spot.y, z=spot.z)
        yield change.adjustment("new location")


def _merit(
    reach: Reach, crane_type: CraneType, spot: Location, needs: Sequence[int]
) -> tuple[int, int, int]:
    served = reach.served_by(reach.measure(crane_type, spot))
    covered = reach.points_covered(crane_type, spot)[reach.need_point[needs]]
    return int(served[needs].sum()), int(covered.sum()), int(served.sum())


def new_stores(reach: Reach, need: int, cranes: Sequence[Crane]) -> Iterator[Adjustment]:
    """Store a need's material where `cranes` can fetch it: at a supply point, or at a new one."""
    site, book = reach.site, reach.book
    point, material = site.demand_named[reach.needs[need][0]], reach.needs[need][1]
    in_reach = np.zeros(len(site.supply_points), bool)
    for crane in cranes:
        in_reach |= reach.covers(*reach.rows(crane), book.supply_xyz)
    empty = reach.supply_open & in_reach & (reach.room[:, reach.need_material[need]] <= 0)
    for index in np.argsort(radius(book.supply_xyz[:, :2] - (point.x, point.y)), kind="stable"):
        if empty[index]:
            yield _stock(reach, site.supply_points[index].name, material)

    name = _unused_name("New supply point", site.supply_named)
    for crane in cranes[:3]:
        crane_type, mast = reach.rows(crane)
        spots = _free_spots(site, mast, [0.3 * crane_type.jib, 0.7 * crane_type.jib])
        for x, y in sorted(spots, key=lambda xy: math.dist(xy, (point.x, point.y)))[:6]:
            yield _new_point(reach, SupplyPoint(name, x, y, mast.z), material)


def _new_point(reach: Reach, point: SupplyPoint, material: str) -> Adjustment:
    words = f"add a supply point at X {point.x:.0f}, Y {point.y:.0f}"
    added = set_cells(words, "supply_points", (point.name,), x=point.x, y=point.y, z=point.z)
    if reach.site.storage_capacity(point.name, material) > 0:  # from a row for every point
        return added.adjustment("new supply point")
    stock = _stock(reach, point.name, material)

    def change(tonnes: int) -> Change:
        told = f"{words} with a capacity of {tonnes} t a day for {material}"
        return together([added, stock.change(tonnes)], told)

    return replace(stock, kind="new supply point", change=change)


def _stock(reach: Reach, supply: str, material: str) -> Adjustment:
    daily = sum(t for (_, m), t in reach.site.daily_needs.items() if m == material)
    # Room for several times the need, since the point may have to hold other materials too.
    most = math.ceil(4 * daily / reach.site.settings.storage_factor)
    return Adjustment(
        "storage row",
        range(1, most + 1),
        lambda tonnes: set_cells(
            f"give {supply} a capacity of {tonnes} t a day for {material}",
            "storage",
            (supply, material),
            capacity=tonnes,
        ),
        "the least that will do there, in whole tonnes",
    )


def _free_spots(site: Site, centre: Named, distances: Iterable[float]) -> list[tuple[float, float]]:
    """Whole-metre spots on rings around `centre`: on the site, and clear of all that is there."""
    rings = dict.fromkeys(
        (float(round(centre.x + r * math.cos(a))), float(round(centre.y + r * math.sin(a))))
        for r in distances
        for a in _BEARINGS
    )
    rows: list[Named] = [*site.locations, *site.supply_points, *site.demand_points]
    taken = shapely.GeometryCollection(
        [shapely.Point(row.x, row.y) for row in rows]
        + [shape_of(f.outline) for f in site.features if f.kind in (*SOLID, NO_LOAD)]
    )
    return [
        spot
        for spot in rings
        if taken.distance(shapely.Point(spot)) >= _ELBOW_ROOM
        and not boundary_left(site.features, *spot)
    ]


def _unused_name(stem: str, names: Collection[str]) -> str:
    numbered = (stem if number == 1 else f"{stem} {number}" for number in count(1))
    return next(name for name in numbered if name not in names)
