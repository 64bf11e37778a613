"""What a standing crane may lift at each radius, and so what can be lifted where."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from tcl_core.envelope import Envelope
from tcl_core.features import SOLID, level_to_clear, shape_of
from tcl_core.geometry import TOLERANCE, radius
from tcl_core.plan import Crane
from tcl_core.routes import least_radius
from tcl_core.rows import BOUNDARY, BUILDING, NO_LOAD, NO_OVERSAIL
from tcl_core.site import Site

ARC_STEPS = 90  # to a quarter turn: the area of a circle is then short by 0.005%


class CurveStep(NamedTuple):
    """One row of a load chart, as far as this crane can use it. Tonnes include the rigging."""

    inner: float
    outer: float
    capacity: float
    allowed: float  # under Max chart use and the location's Max load


def load_curve(site: Site, crane: Crane) -> list[CurveStep]:
    """From the least radius out to the end of the jib or of the chart."""
    job = site.whole_site
    return job.derived(f"load curve of {crane!r}", lambda: list(_steps(job, crane)))


def _steps(site: Site, crane: Crane) -> Iterator[CurveStep]:
    kind, ground = site.type_named[crane.type], site.location_named[crane.location].max_load
    inner = least_radius(kind, site.settings)
    for row in site.chart_of(kind):
        outer = min(row.radius, kind.jib)
        if outer >= inner:
            allowed = min(row.capacity * site.settings.max_chart_use / 100, ground or np.inf)
            yield CurveStep(inner, outer, row.capacity, allowed)
            inner = outer
        if row.radius >= kind.jib:
            return


def can_lift(
    site: Site, cranes: Sequence[Crane], loads: Sequence[float], standing: Sequence[Crane]
) -> list[shapely.Geometry]:
    """For each of `loads`, where one of `cranes` can hold it, among all those `standing`."""
    covered: list[list[shapely.Geometry]] = [[] for _ in loads]
    for crane in cranes:
        mast, steps = site.envelope(crane), load_curve(site, crane)
        barred = shapely.union_all(list(_barred(site, mast, [*map(site.envelope, standing)])))
        rings = [disc(mast, step.outer).difference(disc(mast, step.inner)) for step in steps]
        for found, tonnes in zip(covered, loads, strict=True):
            enough = (step.allowed >= max(tonnes - TOLERANCE, TOLERANCE) for step in steps)
            found.append(shapely.union_all(list(compress(rings, enough))).difference(barred))
    return [shapely.union_all(found) for found in covered]


def out_of_reach(site: Site, reached: shapely.Geometry) -> shapely.Geometry:
    """Within the boundary or, with none, the buildings and the ground between the points."""
    ground = ground_of(site)
    if ground is None:
        job = site.whole_site
        points = shapely.MultiPoint([(p.x, p.y) for p in job.supply_points + job.demand_points])
        floors = [shape_of(f.outline) for f in job.features if f.kind == BUILDING]
        ground = shapely.union_all([part for part in (points.convex_hull, *floors) if part.area])
    return ground.difference(reached)


def ground_of(site: Site) -> shapely.Geometry | None:
    """The land within the site's boundaries; None if none encloses any."""
    plots = [shape_of(f.outline) for f in site.features if f.kind == BOUNDARY]
    areas = [plot for plot in plots if plot.area]
    return shapely.union_all(areas) if areas else None


def disc(mast: Envelope, reach: float) -> shapely.Geometry:
    return shapely.Point(mast.x, mast.y).buffer(reach, ARC_STEPS)


def _barred(site: Site, mast: Envelope, standing: Sequence[Envelope]) -> Iterator[shapely.Geometry]:
    """What the rules for a route keep this hook from, wherever the load comes from."""
    settings = site.settings
    clearance, hook = settings.mast_clearance, mast.hook_level(settings.hook_clearance)
    for feature in site.features:
        shape, solid = shape_of(feature.outline), feature.kind in SOLID
        if feature.kind == NO_LOAD or (solid and feature.height > hook + TOLERANCE):
            yield shape
        if feature.kind == NO_OVERSAIL:
            yield from _behind(mast, shape, feature.stand_off)
        elif solid and mast.lowest + TOLERANCE < level_to_clear(feature.height, clearance):
            yield from _behind(mast, shape, clearance)
    for other in standing:
        yield disc(other, clearance)
        if other.jib_level > mast.jib_level + TOLERANCE:
            yield from _behind(mast, shapely.Point(other.x, other.y), clearance)


def _behind(mast: Envelope, shape: shapely.Geometry, margin: float) -> Iterator[shapely.Geometry]:
    """Where the hook would put the jib within `margin` of a shape.

    That is the shape's shadow for a luffing jib, and its whole bearing for a saddle jib.
    """
    hub = np.array([mast.x, mast.y])
    near = shape.buffer(max(margin, TOLERANCE)).intersection(disc(mast, mast.working_radius))
    yield near
    for ring in shapely.get_rings(shapely.get_parts(near)):
        # Short sides, so that the far edge of each one's shadow lies beyond the jib.
        corners = shapely.get_coordinates(ring.segmentize(1.0)) - hub
        far = corners * (4 * mast.working_radius / radius(corners).clip(TOLERANCE))[:, None]
        close = corners if mast.luffs else np.zeros_like(corners)
        quads = np.stack([close[:-1], close[1:], far[1:], far[:-1]], axis=1) + hub
        shadows = shapely.convex_hull(shapely.multipoints(quads))
        yield from shadows[shapely.area(shadows) > 0]
