"""The piece of ground that a map shows."""

from collections.abc import Iterable
from typing import NamedTuple

import shapely

from tcl_core.features import shape_of
from tcl_core.plan import Crane
from tcl_core.project import Point
from tcl_core.result import Result
from tcl_core.rows import NO_LOAD, NO_OVERSAIL
from tcl_core.site import Site

_NEARBY = 40.0  # metres from the site within which a zone is kept in view
_GLIMPSE = 0.08  # of the site's size: how far into such a zone the view goes


class Extent(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Extent":
        """With a margin, and never empty."""
        xs, ys = zip(*(list(points) or [(0.0, 0.0)]), strict=True)
        margin = max(3.0, 0.04 * max(max(xs) - min(xs), max(ys) - min(ys)))
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    def filling(self, width: float, height: float) -> "Extent":
        """Widened on one axis to the shape of a plot, so that a metre is as long on both."""
        metres_a_pixel = max((self.east - self.west) / width, (self.north - self.south) / height)
        x, y = (self.west + self.east) / 2, (self.south + self.north) / 2
        across, up = metres_a_pixel * width / 2, metres_a_pixel * height / 2
        return Extent(x - across, y - up, x + across, y + up)


def common_extent(results: Iterable[Result]) -> Extent:
    """One extent for several maps, with every jib circle in full: a cut would hide oversailing.

    Drawn at one size, they then have one scale.
    """
    corners = []
    for result in results:
        corners += _ground_of(result)
        corners += jib_corners(result.site, result.plan.cranes if result.plan else ())
    return Extent.around(corners)


def whole_extent(result: Result) -> Extent:
    return common_extent([result])


def _ground_of(result: Result) -> list[Point]:
    causes = [(place.x, place.y) for reason in result.reasons for place in reason.places]
    return site_corners(result.site) + causes


def site_corners(site: Site) -> list[Point]:
    """Of a zone, only the part by the site counts: a railway may run on for a kilometre."""
    site = site.whole_site
    points = [(p.x, p.y) for p in site.locations + site.supply_points + site.demand_points]
    zones = [feature for feature in site.features if feature.kind in (NO_LOAD, NO_OVERSAIL)]
    points += [corner for f in site.features if f not in zones for corner in f.outline]
    if not points:
        return [corner for zone in zones for corner in zone.outline]
    ground = shapely.box(*Extent.around(points))
    for zone in zones:
        shape = shape_of(zone.outline)
        nearest = shapely.get_point(shapely.shortest_line(shape, ground.centroid), 0)
        if ground.distance(nearest) <= _NEARBY:
            glimpse = shape.intersection(nearest.buffer(_GLIMPSE * ground.length / 4, 2))
            points += [(x, y) for x, y in shapely.get_coordinates([nearest, glimpse]).tolist()]
    return points


def jib_corners(site: Site, cranes: Iterable[Crane]) -> list[Point]:
    points = []
    for crane in cranes:
        mast = site.envelope(crane)
        jib = max(mast.working_radius, mast.parked_radius)
        points += [(mast.x - jib, mast.y - jib), (mast.x + jib, mast.y + jib)]
    return points
