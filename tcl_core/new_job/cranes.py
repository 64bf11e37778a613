"""The generic cranes that could suit a site. All of them would take minutes to search."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from tcl_core.catalogue import generic_charts, generic_types
from tcl_core.features import SOLID, shape_of
from tcl_core.new_job.masts import bays_of
from tcl_core.ranges import at_step
from tcl_core.rows import NO_OVERSAIL, ChartRow, CraneType, Feature, Location
from tcl_core.site import Site

_JIBS = (30, 40, 50, 60, 70, 80)  # the cheapest crane that serves each of these radii is offered
_SPARE_JIB = 15.0  # metres: a crane may need a longer jib than the least, or a worse spot
_TIERS = 3  # cranes whose jibs pass over one another


def suitable_types(site: Site, locations: Sequence[Location]) -> tuple[CraneType, ...]:
    """Those that lift the heaviest load at the radii that the site calls for, at useful heights."""
    names = dict.fromkeys(row.where for row in site.programme)
    buildings = [p for n in names if isinstance(p := site.place_named[n], Feature)]
    buildings = [building for building in buildings if shape_of(building.outline).area]
    if not (buildings and locations and site.supply_points):
        return ()
    spots = np.array([(row.x, row.y) for row in locations])
    yards = np.array([(row.x, row.y) for row in site.supply_points])
    to_yard = np.linalg.norm(spots[:, None] - yards, axis=2).min(axis=1)

    def best_for(corners: np.ndarray) -> tuple[float, np.ndarray]:
        """The shortest jib that serves them, and where it stands."""
        jibs = np.maximum(np.linalg.norm(spots[:, None] - corners, axis=2).max(axis=1), to_yard)
        return float(jibs.min()), spots[[jibs.argmin()]]

    best = [best_for(bay) for building in buildings for bay in bays_of(building)]
    by_bay = [radius for radius, _ in best]
    whole, _ = best_for(np.concatenate([building.outline for building in buildings]))
    longest = max(max(by_bay) + _SPARE_JIB, min(whole, 65))
    radii = [*by_bay, *(jib for jib in (*_JIBS, whole) if min(by_bay) <= jib <= longest)]

    ground = [row.z for row in locations]
    tops = [f.height for f in site.features if f.kind in SOLID and _near(f, spots, longest)]
    clear = max(site.settings.hook_clearance, site.settings.mast_clearance)
    roofs = [b.height for b in buildings if not _is_overshadowed(b, buildings)]
    lowest, highest = min(roofs) - max(ground) + clear, max(tops + roofs) - min(ground) + clear
    tiers = min(len(by_bay) + 1, _TIERS)

    catalogue = generic_types(highest + 40)
    # A jib that cannot be raised is barred by a neighbour's air space, or by a taller neighbour.
    zones = [f for f in site.features if f.kind == NO_OVERSAIL]
    hemmed_in = any(
        _near(zone, spot, max(radius, _JIBS[0]) + _SPARE_JIB + zone.stand_off)
        for zone in zones
        for radius, spot in best
    )
    hemmed_in |= max(tops, default=0) > max(roofs)
    kinds = [[row for row in catalogue if row.luffs == luffs] for luffs in {False, hemmed_in}]
    chosen = {
        _cheapest(rows, radius, load) for rows in kinds for radius in radii for load in _loads(site)
    }
    gap = site.settings.height_gap
    return tuple(_trimmed(row, lowest, highest, tiers, gap) for row in catalogue if row in chosen)


def charts_for(types: Sequence[CraneType]) -> tuple[ChartRow, ...]:
    jibs = {(row.model, row.jib) for row in types}
    return tuple(row for row in generic_charts() if (row.model, row.jib) in jibs)


def _near(feature: Feature, spots: np.ndarray, reach: float) -> bool:
    return bool(shapely.distance(shape_of(feature.outline), shapely.points(spots)).min() <= reach)


def _is_overshadowed(building: Feature, buildings: Sequence[Feature]) -> bool:
    """Any jib that serves it has to clear a taller one."""
    shape = shape_of(building.outline)
    return any(
        o.height > building.height and shape.intersects(shape_of(o.outline)) for o in buildings
    )


def _loads(site: Site) -> set[float]:
    """The chart capacity for the heaviest piece of each place, and for a full lift of anything."""
    pieces: dict[str, float] = {}
    full = 0.0
    for work in site.programme:
        row = site.material_named[work.material]
        full = max(
            full, max(row.least_load, (row.units_per_lift or 0) * row.unit_weight) + row.rigging
        )
        if row.other_cost is None:
            pieces[work.where] = max(pieces.get(work.where, 0), row.least_load + row.rigging)
    return {load * 100 / site.settings.max_chart_use for load in (*pieces.values(), full)}


def _cheapest(rows: Sequence[CraneType], radius: float, load: float) -> CraneType:
    """Failing any that lifts `load` at `radius`, the one that lifts it furthest out."""

    def reach(row: CraneType) -> float:
        return max((r.radius for r in charts_for([row]) if r.capacity >= load), default=0.0)

    return min(rows, key=lambda row: (max(radius - reach(row), 0), row.daily_cost))


def _trimmed(row: CraneType, lowest: float, highest: float, tiers: int, gap: float) -> CraneType:
    """From the height that clears the lowest roof, to that of the top tier over the highest."""
    step, limit = row.height_step or 1, row.height_up_to or row.height

    def steps_to(height: float) -> int:
        return max(0, math.ceil((min(height, limit) - row.height) / step - 1e-9))

    tier = math.ceil((row.above_jib + row.below_jib + gap) / step)
    first = at_step(row, steps_to(lowest + row.below_jib))
    last = steps_to(highest + row.below_jib) + tier * (min(tiers, 2 if row.luffs else tiers) - 1)
    return replace(
        row,
        height=first.height,
        fixed_cost=first.fixed_cost,
        daily_cost=first.daily_cost,
        height_up_to=min(row.height + last * step, limit),
    )
