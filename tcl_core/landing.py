"""Where loads land on a building: at every corner, along every edge and across the slab."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from tcl_core.features import shape_of
from tcl_core.geometry import Floats
from tcl_core.inputs import Outline

_DIGITS = 6  # of a metre: positions that agree so far are one


@lru_cache(maxsize=1024)
def landing_points(outline: Outline, spacing: float) -> tuple[tuple[float, float, float], ...]:
    """X, Y and share of the work. Each point takes the part of the floor that is nearest to it."""
    origin = np.min(outline, axis=0)  # survey coordinates would cost the shapes their precision
    floor = shapely.transform(shape_of(outline), lambda corners: corners - origin).simplify(1e-9)
    spots = np.concatenate([_along_edges(floor, spacing), _across(floor, spacing)])
    spots = np.unique(spots.round(_DIGITS), axis=0)
    shares = _nearest_areas(floor, spots) if floor.area else np.ones(len(spots))
    placed = (spots + origin).round(_DIGITS)
    return tuple(map(tuple, np.column_stack([placed, shares / shares.sum()]).tolist()))


def most_landing_points(outline: Outline, spacing: float) -> float:
    """An upper bound that costs nothing, to refuse a spacing that is far too fine."""
    shape = shape_of(outline)
    return float(len(outline) + shape.length / spacing + 4 * shape.area / spacing / spacing)


def _steps(start: Floats, end: Floats, spacing: float) -> int:
    return max(1, math.ceil(math.dist(start, end) / spacing - 1e-6))


def _along_edges(floor: shapely.Geometry, spacing: float) -> Floats:
    parts = shapely.get_parts(floor)
    lines = shapely.get_rings(parts) if floor.area else parts
    edges = [edge for line in lines for edge in pairwise(shapely.get_coordinates(line))]
    between = [np.linspace(a, b, _steps(a, b, spacing) + 1) for a, b in edges]
    return np.concatenate([shapely.get_coordinates(floor), *between])


def _across(floor: shapely.Geometry, spacing: float) -> Floats:
    """The inner nodes of an even grid that follows the walls."""
    if not floor.area:
        return np.zeros((0, 2))
    corner, first, _, last = shapely.get_coordinates(shapely.oriented_envelope(floor))[:4]
    along, up = (
        np.linspace((0, 0), end - corner, _steps(corner, end, spacing) + 1) for end in (first, last)
    )
    nodes = (corner + along[:, None] + up).reshape(-1, 2)
    return nodes[shapely.contains_xy(floor.buffer(-spacing / 100), nodes)]


def _nearest_areas(floor: shapely.Geometry, spots: Floats) -> Floats:
    """Voronoi cells, cut one by one: a library's diagram is fragile on an even grid."""
    far = 2 * floor.length
    areas = []
    for spot in spots:
        cell, others = floor, spots - spot
        distances = np.hypot(*others.T)
        for other in np.argsort(distances, kind="stable")[1:]:
            if distances[other] >= 2 * np.hypot(*(shapely.get_coordinates(cell) - spot).T).max():
                break
            x, y = towards = others[other] / distances[other] * far
            middle, side = spot + others[other] / 2, np.array([-y, x])
            half = [middle + side, middle - side, middle - side - towards, middle + side - towards]
            cell = cell.intersection(shapely.Polygon(half))
        areas.append(cell.area)
    return np.array(areas)
