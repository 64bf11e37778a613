"""What the site's features allow: where masts and supply points may stand."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely

from tcl_core.envelope import Envelope
from tcl_core.geometry import TOLERANCE, Floats, within
from tcl_core.inputs import Outline
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    NO_OVERSAIL,
    OBSTACLE,
    CraneType,
    Feature,
    Location,
    SupplyPoint,
)
from tcl_core.site import Site

SOLID = (BUILDING, OBSTACLE)


@lru_cache(maxsize=4096)
def shape_of(outline: Outline) -> shapely.Geometry:
    """An outline as a shape: one corner is a point, two are a line, more enclose an area."""
    if len(outline) < 3:
        return shapely.LineString(outline) if len(outline) == 2 else shapely.Point(outline[0])
    return shapely.make_valid(shapely.Polygon(outline))


@lru_cache(maxsize=65536)
def distance_to(outline: Outline, x: float, y: float) -> float:
    return float(shape_of(outline).distance(shapely.Point(x, y)))


def boundary_left(features: tuple[Feature, ...], x: float, y: float) -> Feature | None:
    """The nearest site boundary, if there are any and the point lies outside them all."""
    boundaries = [feature for feature in features if feature.kind == BOUNDARY]
    if not boundaries:
        return None
    distances = [distance_to(feature.outline, x, y) for feature in boundaries]
    return boundaries[int(np.argmin(distances))] if min(distances) > TOLERANCE else None


def supply_objections(site: Site, point: SupplyPoint) -> Iterator[tuple[Feature, str]]:
    """Each feature that closes a supply point, with the reason as words that follow its name."""
    if boundary := boundary_left(site.features, point.x, point.y):
        yield boundary, f"lies outside {boundary.name}"
    for solid in site.features:
        over_it = solid.kind in SOLID and solid.height > point.z + TOLERANCE
        if over_it and _is_inside(solid.outline, point.x, point.y):
            yield solid, f"lies inside {solid.name}, under its top"


@lru_cache(maxsize=65536)
def _is_inside(outline: Outline, x: float, y: float) -> bool:
    shape, spot = shape_of(outline), shapely.Point(x, y)
    return bool(shape.area and shape.contains(spot) and shape.boundary.distance(spot) > TOLERANCE)


def level_to_clear(top: Floats | float, clearance: float) -> Floats | float:
    """The least level for a crane's lowest part, over a solid. It may never touch it."""
    return top + max(clearance, 2 * TOLERANCE)


def siting_objections(
    site: Site, crane_type: CraneType, location: Location
) -> Iterator[tuple[Feature, str]]:
    """Each feature that bars this crane, with the reason as words that follow the crane's name."""
    return Surroundings(site, location).objections(crane_type)


class Surroundings:
    """The features as seen from one location, measured once for all crane types."""

    def __init__(self, site: Site, location: Location) -> None:
        self.location, self.clearance = location, site.settings.mast_clearance
        features = site.features
        self.boundary = boundary_left(features, location.x, location.y)
        self.near = [
            (feature, distance_to(feature.outline, location.x, location.y))
            for feature in features
            if feature.kind in (*SOLID, NO_OVERSAIL)
        ]

    def objections(self, crane_type: CraneType) -> Iterator[tuple[Feature, str]]:
        if self.boundary:
            yield self.boundary, f"stands outside {self.boundary.name}"
        envelope, clearance = Envelope.of(crane_type, self.location), self.clearance
        parked = ", even parked" if envelope.luffs else ""
        for feature, distance in self.near:
            apart = distance - envelope.parked_radius
            if feature.kind == NO_OVERSAIL:
                if apart <= TOLERANCE:
                    yield feature, f"oversails {feature.name}{parked}"
                elif apart < feature.stand_off - TOLERANCE:
                    needed = f"{feature.stand_off:g} m must be kept"
                    yield feature, f"comes within {apart:.1f} m of {feature.name}{parked}; {needed}"
            elif distance <= TOLERANCE and not self._may_stand_in(feature):
                yield feature, f"stands inside {feature.name}"
            elif envelope.lowest + TOLERANCE < level_to_clear(feature.height, clearance) and within(
                apart, clearance
            ):
                yield feature, _too_low(crane_type, envelope.lowest, feature, clearance)

    def _may_stand_in(self, feature: Feature) -> bool:
        return self.location.in_building and feature.kind == BUILDING


def _too_low(crane_type: CraneType, lowest: float, solid: Feature, clearance: float) -> str:
    part = "lowest part" if crane_type.below_jib else "jib"
    levels = f"its {part} is at {lowest:g} m, the top at {solid.height:g} m"
    needed = f", and the Mast clearance is {clearance:g} m" if clearance else ""
    return f"does not clear {solid.name}: {levels}{needed}"
