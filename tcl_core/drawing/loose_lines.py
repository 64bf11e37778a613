"""Finds the outlines that loose lines enclose, across small gaps and overshoots."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import shapely

from tcl_core.drawing.dxf_contents import Shape, corners_of, parts_of
from tcl_core.features import shape_of
from tcl_core.inputs import Outline
from tcl_core.project import Point

GAP = 1.0  # metres by which a line may fall short of another, or run past it
BROAD = 3.0  # metres of width from which a line is a strip of ground, not an edge in a thick pen

_GRID = 0.001  # metres
_ON_THE_LINE = 0.01
_THINNEST_AREA = 0.75  # anything thinner is the inside of a wall, or a sliver between two lines
# Meetings of two lines on a layer are limited, as n lines can cut each other n * n times.
_MOST_MEETINGS, _MEETINGS_A_LINE = 3000, 3
_MOST_BRIDGES = 3  # from one end


class Joined(NamedTuple):
    shapes: list[Shape]
    mended: int = 0  # gaps closed and overshoots trimmed
    tangled: bool = False  # too many lines meet, so only ends that meet exactly were joined


def join(shapes: Sequence[Shape], gap: float = GAP) -> Joined:
    """Loose lines become outlines where they enclose something. What is drawn twice counts once."""
    whole = [shape for shape in shapes if shape.closed or is_broad(shape)]
    loose = [shape for shape in shapes if not (shape.closed or is_broad(shape))]
    if not loose:
        return Joined(_once_each(whole))
    drawn = shapely.STRtree([shape.line for shape in loose])
    merged = shapely.line_merge(shapely.multilinestrings(drawn.geometries))
    mended, tangled = 0, _is_tangled(shapely.STRtree(shapely.get_parts(merged)), gap)
    if tangled:
        rings, *others = shapely.polygonize_full([merged])
        areas, lines = parts_of(rings, "Polygon"), list(shapely.get_parts(others))
    else:
        areas, lines, mended = _enclosed(list(drawn.geometries), gap)
        walled = [*areas, *(shape_of(shape.corners) for shape in whole if shape.closed)]
        annexes, lines, more = _against_walls(lines, walled)
        areas, mended = areas + annexes, mended + more
    plain = len({(shape.top, shape.band) for shape in loose}) == 1 and loose[0].band is None
    for line, closed in [*((area.exterior, True) for area in areas), *((x, False) for x in lines)]:
        made_of = loose[:1] if plain else [loose[index] for index in _along(line, drawn)]
        bands = [shape.band for shape in made_of if shape.band]
        band = shapely.union_all(bands) if bands else None
        corners = corners_of(line.simplify(_GRID))
        top = max((shape.top for shape in made_of), default=0.0)
        whole.append(Shape(corners[:-1] if closed else corners, closed, top, band))
    return Joined(_once_each(whole), mended, tangled)


def is_broad(shape: Shape) -> bool:
    return shape.band is not None and not shape.band.buffer(_GRID - BROAD / 2).is_empty


def _is_tangled(drawn: shapely.STRtree, gap: float) -> bool:
    meetings = 0
    for first in range(0, len(drawn), 100):  # in batches, to stop before the answer is vast
        batch = drawn.geometries[first : first + 100]
        meetings += drawn.query(batch, "dwithin", gap).shape[1] - len(batch)
        if meetings > 2 * (_MOST_MEETINGS + _MEETINGS_A_LINE * len(drawn)):
            return True
    return False


def _enclosed(lines: list, gap: float, walls: Sequence = ()) -> tuple[list, list, int]:
    """The areas, the lines that border none, and how many ends were mended."""
    chains, trimmed = _trimmed(_chains([*lines, *walls]), gap)
    bridges = _bridges(chains, gap)
    if bridges:
        chains, _ = _trimmed(_chains([*chains, *bridges]), gap)
    areas, *rest = shapely.polygonize_full(chains)
    found = _without_slivers(parts_of(areas, "Polygon"))
    return found, list(shapely.get_parts(rest)), trimmed + len(bridges)


def _against_walls(lines: list, walled: list) -> tuple[list, list, int]:
    """An annex is often drawn as three lines against the wall of a closed outline."""
    if not lines or not walled:
        return [], lines, 0
    loose, outlines = shapely.STRtree(lines), shapely.STRtree(walled)
    edges = shapely.boundary(walled)
    walls = edges[sorted(set(loose.query(edges, "dwithin", GAP)[0]))]
    if not len(walls) or _is_tangled(shapely.STRtree([*lines, *walls]), GAP):
        return [], lines, 0
    areas, _, mended = _enclosed(lines, GAP, list(walls))
    annexes = [
        area
        for area in areas
        if not len(outlines.query(area.representative_point(), "intersects"))
        and not area.buffer(-_THINNEST_AREA / 2).is_empty
        and _along(area.exterior, loose)
    ]
    if not annexes:
        return [], lines, 0
    used = shapely.union_all(annexes).buffer(_ON_THE_LINE)
    shapely.prepare(used)
    rest = [line for line in lines if not used.intersects(line)]
    for line in filter(used.intersects, lines):
        rest += [x for x in parts_of(line.difference(used), "LineString") if x.length > GAP]
    return annexes, rest, mended


def _chains(lines: list) -> list:
    """The lines cut where they cross, and joined where only two meet."""
    # Led by an empty line, since a single geometry is passed through without being cut.
    cut = shapely.union_all([shapely.LineString(), *lines], grid_size=_GRID)
    return parts_of(shapely.line_merge(cut), "LineString")


def _ends(chains: list) -> list[Outline]:
    return [(corners[0], corners[-1]) for corners in map(corners_of, chains)]


def _trimmed(chains: list, gap: float) -> tuple[list, int]:
    """Without the short stubs that stick out of a junction."""
    ends = _ends(chains)
    meeting = Counter(end for pair in ends for end in pair)
    kept = [
        chain
        for chain, pair in zip(chains, ends, strict=True)
        if chain.length > gap + _GRID or [meeting[end] == 1 for end in pair].count(True) != 1
    ]
    if len(kept) in (0, len(chains)):
        return chains, 0
    merged = shapely.line_merge(shapely.multilinestrings(kept))
    return parts_of(merged, "LineString"), len(chains) - len(kept)


def _bridges(chains: list, gap: float) -> list:
    """Short lines from each free end to the lines near it."""
    corners = [corners_of(chain) for chain in chains]
    meeting = Counter(line[end] for line in corners for end in (0, -1))
    # For each free end, its chain and the corner before it.
    free = {
        line[end]: (index, line[before])
        for index, line in enumerate(corners)
        for end, before in ((0, 1), (-1, -2))
        if meeting[line[end]] == 1
    }
    tree, bridges = shapely.STRtree(chains), {}
    for end, (own, before) in free.items():
        tip, targets = shapely.Point(end), []
        for index in tree.query(tip, "dwithin", gap + _GRID):
            line = corners[index]
            tips = [x for x in (line[0], line[-1]) if x in free and x != end]
            tips = [x for x in tips if math.dist(x, end) <= gap + _GRID]
            if index == own:  # only a line that comes round again closes on itself
                targets += [x for x in tips if chains[own].length > 3 * math.dist(x, end)]
            elif tips:
                targets.append(min(tips, key=lambda x: math.dist(x, end)))
            else:
                targets.append(shapely.shortest_line(tip, chains[index]).coords[1])
        for target in sorted(targets, key=lambda x: math.dist(x, end))[:_MOST_BRIDGES]:
            via = _corner((before, end), (free[target][1], target), gap) if target in free else []
            bridges[frozenset((end, target))] = shapely.LineString([end, *via, target])
    return list(bridges.values())


def _corner(one: tuple[Point, Point], other: tuple[Point, Point], gap: float) -> list[Point]:
    """Where two walls would meet, if that is close to both their ends."""
    from ezdxf.math import Vec2, intersection_line_line_2d

    corner = intersection_line_line_2d(Vec2.list(one), Vec2.list(other))
    if corner is None or any(corner.distance(Vec2(wall[1])) > gap for wall in (one, other)):
        return []
    return [(corner.x, corner.y)]


def _without_slivers(areas: list) -> list:
    """Each sliver joins the area that it borders most, so a wall of two lines gives one outline."""
    thin = shapely.is_empty(shapely.buffer(areas, -_THINNEST_AREA / 2))
    groups = [[area] for area, sliver in zip(areas, thin, strict=True) if not sliver]
    tree, alone = shapely.STRtree([group[0] for group in groups]), []
    slivers = shapely.union_all([area for area, sliver in zip(areas, thin, strict=True) if sliver])
    for sliver in parts_of(slivers, "Polygon"):
        near = tree.query(sliver, "intersects")
        shared = shapely.length(shapely.intersection(tree.geometries[near], sliver))
        if shared.any():
            groups[near[shared.argmax()]].append(sliver)
        else:
            alone.append(sliver)
    merged = [part for group in groups for part in parts_of(shapely.union_all(group), "Polygon")]
    return merged + alone


def _along(line: shapely.Geometry, drawn: shapely.STRtree) -> list[int]:
    """The drawn lines that run along this one, rather than merely touch it."""
    near = drawn.query(line, "dwithin", _ON_THE_LINE)
    lines = drawn.geometries[near]
    shared = shapely.length(shapely.intersection(lines, line.buffer(_ON_THE_LINE, 2)))
    return list(near[(shared > 10 * _ON_THE_LINE) | (shared > shapely.length(lines) / 2)])


def _once_each(shapes: list[Shape]) -> list[Shape]:
    kept: dict[frozenset[Point], Shape] = {}
    for shape in shapes:
        twin = kept.setdefault(key := frozenset(shape.corners), shape)
        if twin is not shape:
            bands = [one.band for one in (twin, shape) if one.band]
            kept[key] = max(twin, shape, key=lambda one: one.closed)._replace(
                top=max(twin.top, shape.top), band=shapely.union_all(bands) if bands else None
            )
    return list(kept.values())
