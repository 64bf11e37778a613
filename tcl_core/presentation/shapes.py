"""Curves and outlines as lists of points, for maps and drawings."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from tcl_core.auditing.findings import Named
from tcl_core.geometry import Floats, Sweep, radius, sweep_between

_STEP = np.radians(5)


def joined(pieces: Iterable[Any]) -> dict[str, Floats]:
    """Many lines as one trace's x, y and, if they have it, z. A NaN parts each from the next."""
    lines = [np.asarray(piece, float) for piece in pieces]
    gap = np.full((1, lines[0].shape[1]), np.nan)
    points = np.concatenate([part for line in lines for part in (line, gap)])
    return dict(zip("xyz", points.T.round(2).copy(), strict=False))


def arc(centre: Named, reach: float, start: float = 0.0, angle: float = 2 * np.pi) -> Floats:
    """A full circle unless told otherwise."""
    return _polar(centre, np.array(reach), start + angle * _steps(angle))


def sector(centre: Named, reach: float, sweep: Sweep) -> Floats:
    hub = [(centre.x, centre.y)]
    return np.vstack([hub, arc(centre, reach, float(sweep.start), float(sweep.angle)), hub])


def sweep_of(mast: Named, supply: Named, demand: Named) -> Sweep:
    return sweep_between(*_seen_from(mast, supply, demand))


def hook_path(mast: Named, supply: Named, demand: Named) -> Floats:
    """The hook's track if it slews and trolleys evenly. A straight line would leave the sweep."""
    ends = _seen_from(mast, supply, demand)
    sweep = sweep_between(*ends)
    bearing = np.arctan2(ends[0, 1], ends[0, 0])
    turn = float(sweep.angle if abs(sweep.start - bearing) < 1e-9 else -sweep.angle)
    along, (first, last) = _steps(turn), radius(ends)
    return _polar(mast, first + (last - first) * along, bearing + turn * along)


def rings_of(shape: shapely.Geometry) -> list[Floats]:
    """The outer edge of each part of a shape; a line or a point as it is."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [shapely.get_coordinates(getattr(part, "exterior", part)) for part in parts]


def without_holes(shape: shapely.Geometry) -> list[shapely.Geometry]:
    """Pieces that can be filled by their outer edges alone."""
    if not shapely.get_num_interior_rings(shapely.get_parts(shape)).any():
        return [shape]
    return list(shapely.get_parts(shapely.constrained_delaunay_triangles(shape)))


def _seen_from(mast: Named, *points: Named) -> Floats:
    return np.array([(point.x - mast.x, point.y - mast.y) for point in points], float)


def _steps(angle: float) -> Floats:
    return np.linspace(0, 1, max(9, int(abs(angle) / _STEP) + 1))


def _polar(centre: Named, reach: Floats, angles: Floats) -> Floats:
    return np.column_stack([centre.x + reach * np.cos(angles), centre.y + reach * np.sin(angles)])
