"""What the elevation and the 3D view show."""

import statistics
from dataclasses import dataclass

import shapely

from tcl_core.auditing.findings import Audit, AuditedCrane
from tcl_core.features import SOLID, distance_to, shape_of
from tcl_core.plan import Crane
from tcl_core.presentation.crane_shapes import luffing_range
from tcl_core.result import Result
from tcl_core.rows import BOUNDARY, DemandPoint, Feature
from tcl_core.site import Site


@dataclass(frozen=True)
class Scene:
    cranes: list[AuditedCrane]
    demand_points: list[DemandPoint]
    features: list[Feature]
    # These are the same in every week of a programme, so that the view keeps still.
    every_crane: list[Crane]
    ground: float
    feet: dict[str, float]  # the level of each solid's underside
    bottom: float
    top: float

    @property
    def zone_kinds(self) -> list[str]:
        return sorted({f.kind for f in self.features} - {BOUNDARY, *SOLID})


def scene_of(site: Site, found: Audit, crane: str | None, job: Result) -> Scene:
    """Everything or, for one crane's location, it and those it overlaps, with what they reach."""
    cranes, points, features = list(found.cranes), list(site.demand_points), list(site.features)
    shown, days = {one.location for one in cranes}, (job.audit or found).days(job.site)
    if crane in shown:
        pairs = [{p.lower.location, p.higher.location} for p in found.clearances if p.overlap > 0]
        shown = {crane}.union(*(pair for pair in pairs if crane in pair))
        served = {lift.demand for lift in found.lifts if lift.location in shown}
        cranes = framed = [one for one in cranes if one.location in shown]
        points = [point for point in points if point.name in served]
        features = [f for f in features if any(_reaches(site, one, f) for one in cranes)]
        levels = [p.z for p in points] + [f.height for f in features if f.kind in SOLID]
        days = [(site, found)]
    else:
        framed = list((job.audit or found).cranes)
        levels = [point.z for day, _ in days for point in day.demand_points]
        levels += [f.height for day, _ in days for f in day.features if f.kind in SOLID]
    ground = _ground_level(job.site)
    solids = {f.name: f for f in (*features, *job.site.features) if f.kind in SOLID}
    feet = {name: min(ground, _lowest_in(job.site, solid)) for name, solid in solids.items()}
    levels += [ground, *feet.values()]
    for envelope in (site.envelope(one.crane) for one in framed):
        levels += [envelope.base, envelope.highest]
    for day, audited in days:
        fans = (luffing_range(day, c.crane, audited.lifts) for c in audited.cranes)
        levels += [fan[:, 1].max() for fan in fans if fan is not None]
    every = [one.crane for one in framed]
    return Scene(cranes, points, features, every, ground, feet, min(levels), max(levels))


def _ground_level(site: Site) -> float:
    """No input gives it. Lorries unload on the ground, whereas a mast may stand in a basement."""
    return statistics.median_low([point.z for point in site.supply_points] or [0.0])


def _lowest_in(site: Site, solid: Feature) -> float:
    """A basement shows in the work that is done there, or in what stands in it."""
    work = [row for row in site.programme if row.where == solid.name]
    levels = [z for row in work for z in (row.from_level, row.to_level) if z is not None]
    rows = site.demand_points + site.locations
    inside = shapely.intersects_xy(shape_of(solid.outline), [(row.x, row.y) for row in rows])
    return min([solid.height, *levels, *(r.z for r, hit in zip(rows, inside, strict=True) if hit)])


def _reaches(site: Site, crane: AuditedCrane, feature: Feature) -> bool:
    mast = site.envelope(crane.crane)
    distance = distance_to(feature.outline, mast.x, mast.y)
    return distance <= 1.25 * mast.working_radius + feature.stand_off
