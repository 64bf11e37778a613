"""What the site's features allow: where masts and supply points stand, and where loads travel."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely

from tcl_core.envelope import Envelope
from tcl_core.geometry import TOLERANCE, Floats, Indices, radius, sweep_between
from tcl_core.inputs import Outline
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    NO_LOAD,
    NO_OVERSAIL,
    OBSTACLE,
    CraneType,
    Feature,
    Location,
)

SOLID = (BUILDING, OBSTACLE)
_ARC_STEPS = 48  # the drawn path is at most 3 cm wider than the true one at a radius of 50 m


@lru_cache(maxsize=4096)
def shape_of(outline: Outline) -> shapely.Geometry:
    """An outline as a shape: one corner is a point, two are a line, more enclose an area."""
    if len(outline) < 3:
        return shapely.LineString(outline) if len(outline) == 2 else shapely.Point(outline[0])
    return shapely.make_valid(shapely.Polygon(outline))


def boundary_left(features: tuple[Feature, ...], x: float, y: float) -> Feature | None:
    """The nearest site boundary, if there are any and the point lies outside them all."""
    boundaries = [feature for feature in features if feature.kind == BOUNDARY]
    if not boundaries:
        return None
    point = shapely.Point(x, y)
    distances = [shape_of(feature.outline).distance(point) for feature in boundaries]
    return boundaries[int(np.argmin(distances))] if min(distances) > TOLERANCE else None


def siting_objections(
    features: tuple[Feature, ...], crane_type: CraneType, location: Location
) -> Iterator[tuple[Feature, str]]:
    """Each feature that bars this crane, with the reason as words that follow the crane's name."""
    if not features:
        return
    if boundary := boundary_left(features, location.x, location.y):
        yield boundary, f"stands outside {boundary.name}"
    envelope = Envelope.of(crane_type, location)
    reach, top = envelope.parked_radius, envelope.lowest
    mast = shapely.Point(location.x, location.y)
    distances = shapely.distance([shape_of(feature.outline) for feature in features], mast)
    for feature, distance in zip(features, distances, strict=True):
        touches = distance <= reach + TOLERANCE
        if feature.kind in SOLID and distance <= TOLERANCE:
            yield feature, f"stands inside {feature.name}"
        elif feature.kind in SOLID and touches and top <= feature.height + TOLERANCE:
            heights = f"its jib is at {top:g} m, the top at {feature.height:g} m"
            yield feature, f"does not clear {feature.name}: {heights}"
        elif feature.kind == NO_OVERSAIL and touches:
            yield feature, f"oversails {feature.name}"
        elif feature.kind == NO_OVERSAIL and distance < reach + feature.stand_off - TOLERANCE:
            needed = f"{feature.stand_off:g} m must be kept"
            yield feature, f"comes within {distance - reach:.1f} m of {feature.name}; {needed}"


def load_paths(mast: Floats, supply: Floats, demand: Floats) -> np.ndarray:
    """Everywhere that a load may pass: the ring between its two radii, over the jib's sweep.

    However the operator mixes trolley and slew, the load stays inside this shape.
    """
    supply, demand = supply - mast, demand - mast
    sweep = sweep_between(supply, demand)
    radii = np.stack([radius(supply), radius(demand)])
    spread = sweep.angle + 2 * TOLERANCE  # keeps an area when the jib does not turn
    angles = (sweep.start - TOLERANCE)[:, None] + spread[:, None] * np.linspace(
        0, 1, _ARC_STEPS + 1
    )
    directions = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    # Chords cut inside an arc, so the outer ones are pushed out until they only touch it.
    outer = radii.max(axis=0) / np.cos(spread / _ARC_STEPS / 2) + TOLERANCE
    inner = (radii.min(axis=0) - TOLERANCE).clip(min=TOLERANCE / 2)
    ring = [directions * outer[:, None, None], directions[:, ::-1] * inner[:, None, None]]
    return shapely.polygons(np.concatenate(ring, axis=1) + mast)


def crossings(
    features: tuple[Feature, ...], mast: Floats, supply: Floats, demand: Floats
) -> tuple[Indices, Indices]:
    """For each load path, the tallest solid and a no-load zone that it crosses (-1: none)."""
    tallest, zone = np.full((2, len(supply)), -1, dtype=np.intp)
    relevant = [index for index, f in enumerate(features) if f.kind in (*SOLID, NO_LOAD)]
    if relevant and len(supply):
        paths = shapely.STRtree(load_paths(mast, supply, demand))
        for index in sorted(relevant, key=lambda index: features[index].height):
            crossing = paths.query(shape_of(features[index].outline), predicate="intersects")
            (zone if features[index].kind == NO_LOAD else tallest)[crossing] = index
    return tallest, zone
