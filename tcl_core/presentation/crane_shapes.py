"""A crane's outlines, from above and from the side, for maps, elevations and drawings."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from tcl_core.auditing.findings import AuditedLift
from tcl_core.features import SOLID, level_to_clear, shape_of
from tcl_core.geometry import TOLERANCE, Floats, Sweep, radius
from tcl_core.plan import Crane
from tcl_core.presentation.shapes import arc, rings_of, sector, sweep_of
from tcl_core.project import Point
from tcl_core.rows import NO_OVERSAIL
from tcl_core.site import Site

_HAIR = 0.02  # metres; gives a line or a point a shadow


class Profile(NamedTuple):
    """A crane at rest, as lines of (distance along its jib, level)."""

    frame: list[list[Point]]  # mast, jib, counter-jib and counterweight
    ties: list[list[Point]]  # over the tower head, and the hook's rope
    tip: Point


def profile_of(site: Site, crane: Crane) -> Profile:
    """A luffing jib is parked. Ties and counterweight are schematic, but end at the true levels."""
    kind, envelope = site.type_named[crane.type], site.envelope(crane)
    level, tail = envelope.jib_level, -envelope.counter_jib
    reach = min(envelope.working_radius, kind.parked_radius or math.inf) if kind.luffs else kind.jib
    tip, head = envelope.tip_level(reach), (0.0, level + kind.above_jib)
    frame = [[(0.0, envelope.base), head], [(tail, level), (0.0, level), (reach, tip)]]
    ties = []
    if kind.above_jib:
        ties.append([(tail, level), head, (reach if kind.luffs else 0.65 * reach, tip)])
    if kind.below_jib and tail:
        frame.append([(tail, level), (tail, envelope.lowest)])
    if kind.below_jib:
        ties.append([(reach, tip), (reach, tip - kind.below_jib)])
    return Profile(frame, ties, (reach, tip))


def sweeps_of(site: Site, crane: Crane, lifts: Iterable[AuditedLift]) -> list[Sweep]:
    mast = site.location_named[crane.location]
    routes = dict.fromkeys((one.supply, one.demand) for one in lifts if one.location == mast.name)
    return [sweep_of(mast, site.supply_named[s], site.demand_named[d]) for s, d in routes]


def luffing_range(site: Site, crane: Crane, lifts: Iterable[AuditedLift]) -> Floats | None:
    """From the side: the fan between a luffing jib's steepest and flattest place on these lifts."""
    envelope = site.envelope(crane)
    if not envelope.luffs or not (sweeps := sweeps_of(site, crane, lifts)):
        return None
    ends = [min(one.inner for one in sweeps), max(one.outer for one in sweeps)]
    jib, pivot = envelope.working_radius, (0.0, envelope.jib_level)
    steepest, flattest = np.arccos(np.minimum(ends, jib) / jib)
    radii = jib * np.cos(np.linspace(steepest, flattest, 17))
    return np.array([pivot, *((r, envelope.tip_level(r)) for r in radii), pivot])


def swept_area(site: Site, crane: Crane, lifts: Iterable[AuditedLift]) -> shapely.Geometry:
    """From above: what the jib passes over on these lifts."""
    mast, envelope = site.location_named[crane.location], site.envelope(crane)
    sectors = [
        sector(mast, min(float(envelope.reach_on(sweep)), envelope.working_radius), sweep)
        for sweep in sweeps_of(site, crane, lifts)
    ]
    return shapely.union_all([shapely.Polygon(ring).buffer(0) for ring in sectors])


def working_limit(site: Site, crane: Crane) -> list[Floats]:
    """The jib's circle. A luffing jib's is cut back wherever it must be raised to keep clear."""
    mast, envelope = site.location_named[crane.location], site.envelope(crane)
    circle, clearance = arc(mast, envelope.working_radius), site.settings.mast_clearance
    if not envelope.luffs:
        return [circle]
    area, hub = shapely.Polygon(circle), np.array([mast.x, mast.y])
    shadows = []
    for feature in site.features:
        too_tall = envelope.lowest + TOLERANCE < level_to_clear(feature.height, clearance)
        if feature.kind == NO_OVERSAIL or (feature.kind in SOLID and too_tall):
            margin = clearance if feature.kind in SOLID else feature.stand_off
            barred = shape_of(feature.outline).buffer(margin + _HAIR, 4).intersection(area)
            shadows += [barred, *_shadows(barred, hub, envelope.working_radius)]
    left = area.difference(shapely.union_all(shadows)).buffer(-_HAIR, join_style="mitre")
    # A crane that is sited against the rules may have nothing left.
    return [ring for ring in rings_of(left) if len(ring)] or [circle]


def _shadows(shape: shapely.Geometry, hub: Floats, reach: float) -> list[shapely.Geometry]:
    """What lies behind each side of a shape, seen from `hub`, to beyond `reach`."""
    shadows = []
    for ring in rings_of(shapely.segmentize(shape, reach / 8)):
        away = (ring - hub) / np.maximum(radius(ring - hub), TOLERANCE)[:, None]
        rays = np.stack([ring, hub + 50 * reach * away], axis=1)
        shadows += [shapely.multipoints(np.vstack(two)).convex_hull for two in pairwise(rays)]
    return shadows
