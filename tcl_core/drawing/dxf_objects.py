"""Walks a drawing's objects as CAD shows them: blocks placed, hidden and clipped parts left out.

Objects stay in their block's coordinates and only their corners are moved. ezdxf's own unpacking
loses the thickness in a mirrored or stretched block, and knows nothing of clips.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce
from pathlib import PureWindowsPath
from typing import Any, NamedTuple

import shapely
from ezdxf import path
from ezdxf.math import Z_AXIS, Matrix44, Vec3
from ezdxf.render.trace import TraceBuilder
from ezdxf.xclip import XClip

from tcl_core.drawing.dxf_contents import (
    Difference,
    Layer,
    Shape,
    Spot,
    corners_of,
    outlines_of,
    parts_of,
)
from tcl_core.features import shape_of
from tcl_core.inputs import LARGEST_NUMBER, Outline
from tcl_core.project import Point

HIDDEN_LAYER = "objects on layers that are off or frozen"
INVISIBLE = "objects marked invisible"
CLIPPED_AWAY = "objects outside a block's clip"
CUT = "objects cut at a block's clip"
MISSING = "references to drawings that are not in this file"
ANNOTATION = "dimensions and leaders"

_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "SOLID", "TRACE"}
_ANNOTATIONS = {"DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "LEADER", "MULTILEADER"}
_PRECISION = 0.02  # metres by which a curve may be straightened
_MARKER_REACH = 5.0  # metres from its lines within which a block's insertion point marks it
_AROUND_A_TEXT = 8  # flag of a hatch's island


class _Setting(NamedTuple):
    """What the blocks round an object make of it."""

    matrix: Matrix44  # to metres on the site
    layer: str = "0"  # what layer 0 stands for
    frozen: bool = False
    clips: tuple[tuple[shapely.Geometry, bool], ...] = ()  # each with whether it hides its inside


class _Mark(NamedTuple):
    layer: str
    spot: Spot
    bare: bool = False


@dataclass
class _Seen:
    """What a block, or the model space, shows."""

    marks: list[_Mark] = field(default_factory=list)
    lines: list[Outline] = field(default_factory=list)
    has_own_lines: bool = False


class Reader:
    def __init__(self, document: Any, metres: float) -> None:
        self.layers: dict[str, Layer] = {}
        self.missing_drawings: dict[str, None] = {}
        self._counts: Counter[tuple[str, str]] = Counter()
        self._off = {x.dxf.name.casefold() for x in document.layers if x.is_off()}
        self._frozen = {x.dxf.name.casefold() for x in document.layers if x.is_frozen()}
        self._holed: list[tuple[Layer, shapely.Polygon, float]] = []
        for mark in self._read(document.modelspace(), _Setting(Matrix44.scale(metres))).marks:
            self._layer(mark.layer).points.append(mark.spot)
            self._layer(mark.layer).posts += [mark.spot] * mark.bare
        self._add_holed_hatches()

    @property
    def differences(self) -> list[Difference]:
        return [
            Difference(layer, reason, count, left_out=reason != CUT)
            for (layer, reason), count in self._counts.items()
        ]

    def _layer(self, name: str) -> Layer:
        return self.layers.setdefault(name.casefold(), Layer(name))

    def _read(self, entities: Iterable[Any], setting: _Setting) -> _Seen:
        seen = _Seen()
        for entity in entities:
            kind = entity.dxftype()
            if kind in ("ATTDEF", "VIEWPORT"):
                continue
            layer = self._layer(setting.layer)
            try:
                if (name := _attribute(entity, "layer", "0")) != "0":
                    layer = self._layer(name)
                if reason := self._read_one(entity, layer, setting, seen):
                    self._counts[layer.name, reason] += 1
            except Exception:  # one broken object must not cost the user the whole drawing
                self._counts[layer.name, _unreadable(kind)] += 1
        return seen

    def _read_one(self, entity: Any, layer: Layer, setting: _Setting, seen: _Seen) -> str | None:
        """Gives the reason, if the object is not taken whole."""
        kind = entity.dxftype()
        if _attribute(entity, "invisible", 0):
            return INVISIBLE
        if kind == "INSERT":
            return self._read_block(entity, layer, setting, seen)
        if self._is_hidden(layer, setting):
            return HIDDEN_LAYER
        if kind in ("TEXT", "MTEXT"):
            at = entity.ocs().to_wcs(entity.dxf.insert) if kind == "TEXT" else entity.dxf.insert
            layer.texts += _shown_spot(at, setting, entity.plain_text())
            return None
        if kind == "POINT":
            spots = _shown_spot(entity.dxf.location, setting)
            seen.marks += [_Mark(layer.name, spot, bare=True) for spot in spots]
            return None if spots else CLIPPED_AWAY
        before = len(layer.drawn)
        if kind in _CURVES:
            reason = self._read_curve(entity, layer, setting)
        elif kind in ("HATCH", "MPOLYGON"):
            reason = self._read_hatch(entity, layer, setting)
        else:
            return ANNOTATION if kind in _ANNOTATIONS else _unreadable(kind)
        if kind == "CIRCLE":
            centre = entity.ocs().to_wcs(entity.dxf.center)
            seen.marks += [_Mark(layer.name, spot) for spot in _shown_spot(centre, setting)]
        seen.lines += layer.drawn[before:]
        seen.has_own_lines = True
        return reason

    def _is_hidden(self, layer: Layer, setting: _Setting) -> bool:
        name = layer.name.casefold()
        return setting.frozen or name in self._off or name in self._frozen

    def _read_block(self, insert: Any, layer: Layer, setting: _Setting, seen: _Seen) -> str | None:
        block = insert.block()
        # A frozen layer hides its blocks whole; one that is off, only their parts on that layer.
        frozen = setting.frozen or layer.name.casefold() in self._frozen
        if not len(block) and (block.block.is_xref or block.block.is_xref_overlay):
            if frozen:
                return HIDDEN_LAYER
            file = PureWindowsPath(block.block.dxf.get("xref_path", "")).name
            self.missing_drawings[file or block.name] = None
            return MISSING
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = copy.matrix44() @ setting.matrix
            clips = setting.clips + _clip_of(insert, matrix)
            inner = self._read(block, _Setting(matrix, layer.name, frozen, clips))
            name = copy.attribs[0].plain_text() if copy.attribs else ""
            spots = _shown_spot(copy.ocs().to_wcs(copy.dxf.insert), setting, name)
            shows = inner.lines or inner.marks or name or not len(block)
            if spots and shows and not self._is_hidden(layer, setting) and _marks(spots[0], inner):
                parts = {mark.spot[:2] for mark in inner.marks if mark.layer == layer.name}
                layer.block_parts += len(parts) if len(parts) > 1 else 0
                inner.marks = [mark for mark in inner.marks if mark.layer != layer.name]
                inner.marks.append(_Mark(layer.name, spots[0], bare=not inner.lines))
            seen.marks += inner.marks
            seen.lines += inner.lines
        return None

    def _read_curve(self, entity: Any, layer: Layer, setting: _Setting) -> str | None:
        curve = path.make_path(entity)
        spots = _followed(curve, setting.matrix)
        corners = tuple((spot.x, spot.y) for spot in spots)
        if len(set(corners)) < 2:
            return "lines that are upright or have no length"
        upwards = Vec3(_attribute(entity, "extrusion", Z_AXIS)).normalize()
        rise = setting.matrix.transform_direction(upwards * _attribute(entity, "thickness", 0)).z
        top = _checked(Vec3(0, 0, max(spot.z for spot in spots) + max(0.0, rise))).z
        closed = len(corners) > 3 and math.dist(corners[0], corners[-1]) <= _PRECISION
        band = _band(entity, curve, setting.matrix)
        shape = Shape(corners[:-1] if closed else corners, closed, top, band)
        if not setting.clips or _is_whole(band or shape.line, setting):
            layer.outlines.append(shape)
            layer.drawn += _lines_of(band) if band else [corners]
            return None
        shown = _clipped(band or shape.line, setting)
        if not shown.length:
            return CLIPPED_AWAY
        layer.drawn += _lines_of(shown)
        if band:
            layer.outlines += outlines_of(shown, top)
        if closed and (inside := _clipped(shape_of(corners), setting)).area:
            layer.outlines += outlines_of(inside, top)
        elif not band:
            layer.outlines += [Shape(line, False, top) for line in _lines_of(shown)]
        return CUT

    def _read_hatch(self, hatch: Any, layer: Layer, setting: _Setting) -> str | None:
        edges = [
            path.from_hatch_boundary_path(edge, hatch.ocs(), hatch.dxf.elevation.z)
            for edge in hatch.paths.rendering_paths(_attribute(hatch, "hatch_style", 0))
            if not edge.path_type_flags & _AROUND_A_TEXT
        ]
        rings = [_followed(ring, setting.matrix) for edge in edges for ring in edge.sub_paths()]
        areas = [
            shapely.make_valid(shapely.Polygon([spot[:2] for spot in ring]), method="structure")
            for ring in dict.fromkeys(map(tuple, rings))
            if len(ring) > 2
        ]
        # An edge inside another is an island, and one inside that is hatched again.
        whole = reduce(shapely.symmetric_difference, [area for area in areas if area.area])
        shown, top = _clipped(whole, setting), max(spot.z for ring in rings for spot in ring)
        for part in parts_of(shown, "Polygon"):
            layer.drawn += _lines_of(part)
            if part.interiors:
                self._holed.append((layer, part, top))
            else:
                layer.outlines += outlines_of(part, top)
        return None if _is_whole(whole, setting) else CUT if shown.area else CLIPPED_AWAY

    def _add_holed_hatches(self) -> None:
        """Unless their edge is drawn too: that outline may carry a height."""
        drawn = {
            (layer.name, frozenset(shape.corners))
            for layer in (self.layers.values() if self._holed else ())
            for shape in layer.outlines
        }
        for layer, area, top in self._holed:
            if (layer.name, frozenset(corners_of(area.exterior))) not in drawn:
                layer.outlines += outlines_of(area, top)


def _attribute(entity: Any, name: str, default: Any) -> Any:
    return entity.dxf.get(name, default) if entity.dxf.is_supported(name) else default


def _unreadable(kind: str) -> str:
    return f"{kind} objects that cannot be read as outlines or points"


def _marks(insertion: Spot, block: _Seen) -> bool:
    """Whether a block is a symbol for one point, rather than a group or a whole drawing."""
    if insertion.text:
        return True
    if block.marks and not block.has_own_lines:
        return False
    if not block.lines:
        return True
    xs, ys = zip(*(corner for line in block.lines for corner in line), strict=True)
    around = shapely.box(min(xs), min(ys), max(xs), max(ys))
    return around.distance(shapely.Point(insertion[:2])) <= _MARKER_REACH


def _checked(vertex: Vec3, text: str = "") -> Spot:
    x, y, z = vertex.xyz
    if not abs(x) + abs(y) + abs(z) <= LARGEST_NUMBER:
        raise ValueError(vertex)
    return Spot(round(x, 3), round(y, 3), round(z, 3), " ".join(text.split()))


def _shown_spot(vertex: Vec3, setting: _Setting, text: str = "") -> list[Spot]:
    """The spot on the site, or none if a clip hides it."""
    spot = _checked(setting.matrix.transform(vertex), text)
    return [spot] if not setting.clips or _is_whole(shapely.Point(spot[:2]), setting) else []


def _followed(curve: Any, matrix: Matrix44) -> list[Spot]:
    placed = curve.transform(matrix)
    spots = [_checked(vertex) for vertex in placed.control_vertices()]
    if not placed.has_curves:
        return spots
    size = max(math.dist(spots[0][:2], spot[:2]) for spot in spots)
    # A vast curve is followed less closely, or it would take millions of corners.
    return [_checked(vertex) for vertex in placed.flattening(max(_PRECISION, size * 1e-5))]


def _band(entity: Any, curve: Any, matrix: Matrix44) -> shapely.Geometry | None:
    """The ground that a polyline covers with its width."""
    if not getattr(entity, "has_width", False) or getattr(entity, "is_3d_polyline", False):
        return None
    level = entity.ocs().from_wcs(curve.start).z
    faces: list[list[Point]] = []
    joints: dict[Spot, list[Point]] = defaultdict(list)
    for face in TraceBuilder.from_polyline(entity, 128).faces_wcs(entity.ocs(), level):
        corners = list(matrix.transform_vertices(face))
        faces.append([_checked(corner)[:2] for corner in corners])
        # ezdxf leaves a wedge open where a curve starts at an angle, between two ends that cross.
        for one, other in zip(corners, corners[1:] + corners[:1], strict=True):
            joints[_checked(one.lerp(other))] += [one.xyz[:2], other.xyz[:2]]
    wedges = [ends for ends in joints.values() if len(ends) > 2]
    pieces = shapely.convex_hull([shapely.MultiPoint(corners) for corners in faces + wedges])
    # Grown and shrunk again, to close the hairlines between its straight and curved parts.
    grown = shapely.union_all(shapely.buffer(pieces, 0.05, join_style="mitre"))
    band = grown.buffer(-0.05, join_style="mitre").simplify(0.002)
    return band if band.area else None


def _clip_of(insert: Any, matrix: Matrix44) -> tuple[tuple[shapely.Geometry, bool], ...]:
    clip = XClip(insert)
    if not clip.is_clipping_enabled:
        return ()
    edge = clip.get_block_clipping_path()
    corners = [_checked(matrix.transform(Vec3(corner)))[:2] for corner in edge.inner_polygon()]
    area = shapely.make_valid(shapely.Polygon(corners), method="structure")
    shapely.prepare(area)
    return ((area, edge.is_inverted_clip),)


def _is_whole(shape: shapely.Geometry, setting: _Setting) -> bool:
    return all(
        area.disjoint(shape) if inverted else area.covers(shape) for area, inverted in setting.clips
    )


def _clipped(shape: shapely.Geometry, setting: _Setting) -> shapely.Geometry:
    for area, inverted in setting.clips:
        shape = shape.difference(area) if inverted else shape.intersection(area)
    return shape


def _lines_of(shape: shapely.Geometry) -> list[Outline]:
    rings = shapely.get_rings(parts_of(shape, "Polygon")) if shape.area else []
    return [corners_of(line) for line in (*rings, *parts_of(shape, "LineString"))]
