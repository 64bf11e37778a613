"""Takes from a layer what suits its use, and counts the rest."""

from dataclasses import dataclass, field
from typing import Any

import shapely

from tcl_core.drawing.dxf_contents import Difference, Layer, Shape, Spot, outlines_of
from tcl_core.drawing.loose_lines import BROAD, is_broad, join
from tcl_core.features import shape_of
from tcl_core.inputs import Outline
from tcl_core.rows import BOUNDARY, BUILDING

_WIDEST_OPENING = 5.0  # metres: a gate, or a door for lorries
_ON_THE_EDGE = 0.05
_SYMBOL_REACH = 2.0


@dataclass
class Choice:
    layer: Layer
    taken: list[Any] = field(default_factory=list)  # shapes or spots
    differences: list[Difference] = field(default_factory=list)
    lines_left_out: list[Outline] = field(default_factory=list)

    def count(self, reason: str, objects: int, *, left_out: bool) -> None:
        if objects:
            self.differences.append(Difference(self.layer.name, reason, objects, left_out))

    def leave_out(self, reason: str, shapes: list[Shape]) -> None:
        self.count(reason, len(shapes), left_out=True)
        self.lines_left_out += [shape.path for shape in shapes]


def shapes_for(layer: Layer, kind: str) -> Choice:
    """The shapes that suit a kind of feature."""
    choice = Choice(layer)
    shapes, needs_area = layer.outlines, kind in (BOUNDARY, BUILDING)
    if kind == BOUNDARY:
        wide = sum(shape.band is not None for shape in shapes)
        choice.count("wide lines taken along their middle", wide, left_out=False)
        shapes = [shape._replace(band=None) for shape in shapes]
    if needs_area:
        shapes = _closed(choice, shapes, kind)
    rings = sum(shape.closed and is_broad(shape) for shape in shapes)
    reason = f"closed lines {BROAD:g} m wide or more taken as strips, with the middle free"
    choice.count(reason, rings, left_out=False)
    shapes = [outline for shape in shapes for outline in _widened(shape)]
    areas = shapely.STRtree([shape_of(shape.corners) for shape in shapes if shape.closed])
    inner, outer = areas.query(areas.geometries, "within")
    reason = "outlines inside another taken as filled, not as holes or courtyards"
    choice.count(reason, len(set(inner[inner != outer])), left_out=False)
    posts = list(dict.fromkeys(layer.posts if layer.outlines else layer.points))
    if needs_area:
        choice.count("points, which enclose nothing", len(posts), left_out=True)
        posts = []
    choice.taken = [*shapes, *(Shape(((post.x, post.y),), False, post.z) for post in posts)]
    return choice


def spots_for(layer: Layer) -> Choice:
    """The layer's points or, if it has none, the middle of each closed outline."""
    choice = Choice(layer)
    if layer.points:
        spots, marked = layer.points, shapely.STRtree([shapely.Point(x[:2]) for x in layer.points])
        # A symbol's own lines lie round its point.
        unused = [
            shape
            for shape in layer.outlines
            if not len(marked.query(shape.line.envelope, "dwithin", _SYMBOL_REACH))
        ]
    else:
        middles = [shape_of(shape.corners).centroid for shape in layer.outlines if shape.closed]
        spots = [Spot(round(middle.x, 3), round(middle.y, 3)) for middle in middles]
        unused = [shape for shape in layer.outlines if not shape.closed]
    choice.leave_out("lines and outlines that mark no point", unused)
    reason = "points inside a block, which counts as one point"
    choice.count(reason, layer.block_parts, left_out=True)
    choice.taken = list({spot[:3]: spot for spot in spots}.values())
    return choice


def _closed(choice: Choice, shapes: list[Shape], kind: str) -> list[Shape]:
    """A boundary or building must enclose something, so what was left open is closed."""
    whole = [shape for shape in shapes if (shape.closed and _has_area(shape)) or is_broad(shape)]
    areas = shapely.STRtree([shape_of(shape.corners) if shape.closed else None for shape in whole])
    inside, loose, flat = [], [], []
    for shape in shapes:
        if is_broad(shape) or (shape.closed and _has_area(shape)):
            continue
        line = shape.line
        near = areas.query(line, "dwithin", _ON_THE_EDGE)
        as_high = areas.geometries[[index for index in near if whole[index].top >= shape.top]]
        if shapely.covers(shapely.buffer(as_high, _ON_THE_EDGE), line).any():
            inside.append(shape)
        elif shape.closed or (len(near) and len(shape.corners) == 2):  # such as a long overshoot
            flat.append(shape)
        else:
            loose.append(shape)
    joined = join(loose, _WIDEST_OPENING).shapes
    closed = [shape._replace(closed=True) for shape in joined if _has_area(shape)]
    flat += [shape for shape in joined if not _has_area(shape)]
    choice.leave_out(f"lines that enclose nothing, and so make no {kind}", flat)
    choice.leave_out("open lines inside an outline", inside)
    choice.count("open outlines closed by straight lines", len(closed), left_out=False)
    return whole + closed


def _has_area(shape: Shape) -> bool:
    """More than corners rounded to the millimetre give a straight line."""
    return shape_of(shape.corners).area > 0.002 * shape.line.length


def _widened(shape: Shape) -> list[Shape]:
    """Out to the edge of the line's width."""
    if shape.band is None:
        return [shape]
    if shape.closed and not is_broad(shape):
        filled = shapely.union(shape_of(shape.corners), shape.band)
        return outlines_of(filled.simplify(0.002), shape.top)
    if shape.closed or shape.band.buffer(_ON_THE_EDGE).covers(shape.line):
        return outlines_of(shape.band, shape.top)
    # Part of the line has no width.
    return outlines_of(shape.band.union(shape.line.buffer(_ON_THE_EDGE, 2)), shape.top)
