"""What the cranes of an audited plan pass over beyond the site boundary."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from tcl_core.auditing.findings import Audit, AuditedCrane
from tcl_core.auditing.reach import ARC_STEPS, disc, ground_of
from tcl_core.envelope import Envelope
from tcl_core.features import shape_of
from tcl_core.geometry import TOLERANCE, Floats, Sweep, sweep_between
from tcl_core.phases import Phase
from tcl_core.rows import BOUNDARY, Feature
from tcl_core.site import Site
from tcl_core.weeks import Weeks, joined

_STEP = np.pi / 2 / ARC_STEPS
_SLIVER = 1e-4  # square metres


class Cover(NamedTuple):
    """The ground under a crane."""

    working: shapely.Geometry  # swept by jib and counter-jib on the plan's routes
    loaded: shapely.Geometry  # the part of that which a load may pass over
    parked: shapely.Geometry


class Oversailed(NamedTuple):
    """Land beyond the boundary, and the weeks in which the crane is over it."""

    cover: Cover
    weeks: tuple[Weeks, ...]
    feature: Feature | None = None


class Oversail(NamedTuple):
    """One crane, for one stay."""

    stay: AuditedCrane
    lowest: float  # the level of its lowest part
    in_all: Oversailed
    features: tuple[Oversailed, ...]

    @property
    def keeps_within(self) -> bool:
        return all(shape.is_empty for shape in self.in_all.cover)


def oversails(site: Site, found: Audit) -> list[Oversail] | None:
    """None if the site has no boundary, as nothing can then be said."""
    if ground_of(site) is None:
        return None
    return [_oversail(site, found, stay) for stay in found.cranes_in_order]


def _oversail(site: Site, found: Audit, stay: AuditedCrane) -> Oversail:
    mast = site.envelope(stay.crane)
    # By name, as a building is another row in each phase in which it grows.
    parts: dict[str | None, list[tuple[Cover, list[Weeks]]]] = defaultdict(list)
    for day_site, day in found.days(site):
        weeks = [day_site.weeks] if isinstance(day_site, Phase) else []
        ground = ground_of(day_site)
        if ground is None or (stay.weeks and not stay.weeks.shared_with(weeks[0])):
            continue
        swept = _cover(mast, _sweeps(day_site, day, stay), ground)
        beyond = Cover(*(_areas(shape.difference(ground)) for shape in swept))
        parts[None].append((beyond, weeks))
        for feature in day_site.features:
            if feature.kind != BOUNDARY:
                parts[feature.name].append((_over(feature, beyond, ground), weeks))
    features = (_in_all_weeks(parts[f.name], f) for f in site.features if f.kind != BOUNDARY)
    touched = (part for part in features if not all(shape.is_empty for shape in part.cover))
    return Oversail(stay, mast.lowest, _in_all_weeks(parts[None]), tuple(touched))


def _in_all_weeks(
    parts: Sequence[tuple[Cover, list[Weeks]]], feature: Feature | None = None
) -> Oversailed:
    over = [part for part in parts if not all(shape.is_empty for shape in part[0])]
    shapes = (shapely.union_all([cover[n] for cover, _ in over]) for n in range(len(Cover._fields)))
    return Oversailed(Cover(*shapes), tuple(joined(w for _, ws in over for w in ws)), feature)


def _over(feature: Feature, beyond: Cover, ground: shapely.Geometry) -> Cover:
    """A power line or a lamp post has no area, but is oversailed all the same."""
    shape = shape_of(feature.outline)
    if shape.area:
        return Cover(*(_areas(part.intersection(shape)) for part in beyond))
    return Cover(*(part.intersection(shape.difference(ground)) for part in beyond))


def _areas(shape: shapely.Geometry) -> shapely.Geometry:
    """Without the lines and specks that are left where two shapes only touch."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > _SLIVER]))


def _sweeps(site: Site, day: Audit, stay: AuditedCrane) -> Sweep:
    mast = site.location_named[stay.location]
    own = (lift for lift in day.lifts if lift.location == stay.location)
    ends = ((site.supply_named[lift.supply], site.demand_named[lift.demand]) for lift in own)
    spots = np.array(sorted({(a.x, a.y, b.x, b.y) for a, b in ends}), float).reshape(-1, 2, 2)
    spots -= (mast.x, mast.y)
    return sweep_between(spots[:, 0], spots[:, 1])


def _cover(mast: Envelope, routes: Sweep, ground: shapely.Geometry) -> Cover:
    hub, none = shapely.Point(mast.x, mast.y), np.zeros_like(routes.outer)
    # What stays nearer than the boundary need not be drawn, which is most routes.
    home = hub.distance(ground.boundary) if ground.contains(hub) else 0.0
    jib = routes._replace(inner=none, outer=mast.reach_on(routes))
    counter_jib = routes.opposite()._replace(inner=none, outer=none + mast.counter_jib)
    return Cover(
        shapely.union_all([*_sectors(mast, jib, home), *_sectors(mast, counter_jib, home)]),
        shapely.union_all(list(_sectors(mast, routes, home))),
        disc(mast, mast.parked_radius),
    )


def _sectors(mast: Envelope, sweeps: Sweep, beyond: float) -> Iterator[shapely.Geometry]:
    """Those that reach `beyond` a radius, have an area and lie within no other."""
    kept = (sweeps.outer > np.maximum(beyond, sweeps.inner) + TOLERANCE) & (sweeps.angle > 1e-9)
    start, angle, inner, outer = np.unique(np.array(sweeps)[:, kept], axis=1)
    later = (start[:, None] - start) % (2 * np.pi)
    inside = (later + angle[:, None] <= angle) & (outer[:, None] <= outer)
    inside &= inner[:, None].clip(beyond) >= inner.clip(beyond)
    # Of two that lie within each other, the first stays.
    covered = (inside & (~inside.T | np.tri(len(start), k=-1, dtype=bool))).any(axis=1)
    for n in np.flatnonzero(~covered):
        rim = _rim(start[n], start[n] + angle[n])
        hub = rim[::-1] * inner[n] if inner[n] else np.zeros((1, 2))
        sector = shapely.Polygon(np.vstack([rim * outer[n], hub]) + np.array([mast.x, mast.y]))
        yield shapely.make_valid(sector)


def _rim(first: float, last: float) -> Floats:
    """Directions at the corners of `disc`, so that no sector pokes out of its circle."""
    steps = np.arange(np.ceil(first / _STEP + 1e-6), last / _STEP - 1e-6)
    angles = np.concatenate([[first], steps * _STEP, [last]])
    on_chord = np.cos(_STEP / 2) / np.cos(angles % _STEP - _STEP / 2)
    return np.column_stack([np.cos(angles), np.sin(angles)]) * on_chord[:, None]
