"""Reads a DXF file's outlines, points and texts by layer, in metres."""

import io
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import shapely

from tcl_core.faults import Fault, InputError, unknown_name
from tcl_core.inputs import LARGEST_NUMBER, Outline

MAX_DXF_BYTES = 20_000_000
MAX_ENTITIES = 100_000  # counted with blocks unpacked
UNITS = {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "in": 0.0254}

# $INSUNITS, the header variable that holds a drawing's unit.
_UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "US ft"}
_METRES = UNITS | {"km": 1000.0, "yd": 0.9144, "dm": 0.1, "US ft": 1200 / 3937}
_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE"}
_PRECISION = 0.02  # metres by which a curve may be straightened
_DEEPEST_BLOCK = 12
_PLAUSIBLE_SIZE = (5, 5000)
_RESAVE = "Save it again from your CAD program as DXF."


class Shape(NamedTuple):
    """An outline or, if not `closed`, a line through its corners."""

    corners: Outline
    closed: bool
    top: float = 0.0  # its level plus its thickness


class Spot(NamedTuple):
    """A point, a block's insertion point, a circle's centre or the place of a text."""

    x: float
    y: float
    z: float = 0.0
    text: str = ""


@dataclass
class Layer:
    name: str
    outlines: list[Shape] = field(default_factory=list)
    points: list[Spot] = field(default_factory=list)
    texts: list[Spot] = field(default_factory=list)


@dataclass(frozen=True)
class Drawing:
    """The layers that hold outlines or points, by name."""

    layers: tuple[Layer, ...]
    unit: str
    warnings: tuple[str, ...] = ()


def read_dxf(data: bytes, unit: str | None = None) -> Drawing:
    """Read a DXF file's model space. `unit`, a key of `UNITS`, overrides the drawing's own."""
    if unit is not None and unit not in UNITS:
        raise InputError([unknown_name("unit", unit, UNITS)])
    document = _open(data)
    stated = _UNIT_CODES.get(document.header.get("$INSUNITS", 0))
    if document.loaded_dxfversion <= "AC1009":
        stated = None  # R12 has no unit: what stands in the header is ezdxf's default
    used = unit or stated or "m"
    if _unpacked_count(document.modelspace(), {}) > MAX_ENTITIES:
        cause = f"The drawing has over {MAX_ENTITIES:,} objects, or blocks nested too deeply."
        raise _refusal(cause, "Export only the layers that you need.")
    reader = _Reader(_METRES[used])
    reader.read(document.modelspace())
    layers = [layer for _, layer in sorted(reader.layers.items()) if layer.outlines or layer.points]
    if not layers:
        remedy = "Draw them in model space, as polylines, lines, circles, points or blocks."
        raise _refusal("The drawing holds no outlines or points.", remedy)
    for layer in layers:
        layer.outlines = _joined(layer.outlines)
    warnings = [] if unit or stated else ["The drawing states no unit, so it was read in metres."]
    if reader.skipped:
        kinds = ", ".join(f"{count} {kind}" for kind, count in sorted(reader.skipped.items()))
        warnings.append(f"Left out, as they could not be read as outlines or points: {kinds}.")
    return Drawing(tuple(layers), used, (*warnings, *_size_warning(layers, used)))


def _open(data: bytes) -> Any:
    # Imported here: ezdxf takes half a second to load, and most sessions never need it.
    from ezdxf import recover
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    if len(data) > MAX_DXF_BYTES:
        cause = f"The drawing is larger than {MAX_DXF_BYTES / 1e6:g} MB."
        raise _refusal(cause, "Export only the layers that you need.")
    if data.startswith(b"AC10"):
        raise _refusal("The file is a DWG drawing, which cannot be read here.", _RESAVE)
    if b"SECTION" not in data:
        raise _refusal("The file is not a DXF drawing.", _RESAVE)
    if b"EOF" not in data[-1024:]:
        raise _refusal("The drawing is cut short.", _RESAVE)
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            return Document.load(binary_tags_loader(data))
        return recover.read(io.BytesIO(data))[0]
    except Exception as error:  # on a damaged file, ezdxf raises almost anything
        raise _refusal("The drawing is damaged and cannot be read.", _RESAVE) from error


def _unpacked_count(entities: Iterable[Any], known: dict[str, float], depth: int = 0) -> float:
    """Counted without unpacking: a few kilobytes of nested blocks can hold millions of objects."""
    if depth > _DEEPEST_BLOCK:
        return math.inf
    total = 0.0
    for entity in entities:
        if entity.dxftype() != "INSERT":
            total += 1
        elif block := entity.block():
            if block.name not in known:
                known[block.name] = _unpacked_count(block, known, depth + 1)
            total += max(1, entity.mcount) * (1 + known[block.name])
        else:
            total += max(1, entity.mcount)
    return total


class _Reader:
    def __init__(self, scale: float) -> None:
        self.scale = scale
        self.layers: dict[str, Layer] = {}
        self.skipped: dict[str, int] = defaultdict(int)

    def read(self, entities: Iterable[Any], inherited: str = "0", depth: int = 0) -> None:
        for entity in entities:
            try:
                # Inside a block, layer 0 means the layer that the block is inserted on.
                name = inherited if entity.dxf.layer == "0" else entity.dxf.layer
                self._read_one(entity, self.layers.setdefault(name.casefold(), Layer(name)), depth)
            except Exception:  # one broken object must not cost the user the whole drawing
                self.skipped[entity.dxftype()] += 1

    def _read_one(self, entity: Any, layer: Layer, depth: int) -> None:
        from ezdxf import path

        kind = entity.dxftype()
        if kind in _CURVES:
            thickness = entity.dxf.thickness if entity.dxf.hasattr("thickness") else 0
            self._add_curve(layer, path.make_path(entity), thickness)
            if kind == "CIRCLE" and not depth:
                layer.points.append(self._spot(entity.ocs().to_wcs(entity.dxf.center)))
        elif kind == "HATCH":
            for edge in path.from_hatch(entity):
                self._add_curve(layer, edge)
        elif kind == "POINT":
            if not depth:
                layer.points.append(self._spot(entity.dxf.location))
        elif kind in ("TEXT", "MTEXT"):
            at = entity.ocs().to_wcs(entity.dxf.insert) if kind == "TEXT" else entity.dxf.insert
            layer.texts.append(self._spot(at, entity.plain_text()))
        elif kind == "INSERT":
            for block in entity.multi_insert() if entity.mcount > 1 else [entity]:
                if not depth:
                    name = block.attribs[0].plain_text() if block.attribs else ""
                    layer.points.append(self._spot(block.ocs().to_wcs(block.dxf.insert), name))
                self.read(block.virtual_entities(), layer.name, depth + 1)
        elif kind not in ("DIMENSION", "LEADER", "MULTILEADER", "ATTDEF", "VIEWPORT"):
            self.skipped[kind] += 1

    def _add_curve(self, layer: Layer, curve: Any, thickness: float = 0.0) -> None:
        spots = [self._spot(vertex) for vertex in curve.control_vertices()]
        if curve.has_curves:
            size = max(math.dist(spots[0][:2], spot[:2]) for spot in spots)
            # A vast curve is followed less closely, or it would take millions of corners.
            step = max(_PRECISION, size * 1e-5) / self.scale
            spots = [self._spot(vertex) for vertex in curve.flattening(step)]
        if not spots:
            return
        corners = [(spot.x, spot.y) for spot in spots]
        closed = len(corners) > 3 and math.dist(corners[0], corners[-1]) <= _PRECISION
        top = max(spot.z for spot in spots) + max(0.0, thickness * self.scale)
        if len(set(corners)) > 1:
            layer.outlines.append(Shape(tuple(corners[:-1] if closed else corners), closed, top))

    def _spot(self, vertex: Any, text: str = "") -> Spot:
        x, y, z = (vertex * self.scale).xyz
        if not abs(x) + abs(y) + abs(z) <= LARGEST_NUMBER:
            raise ValueError(vertex)
        return Spot(round(x, 3), round(y, 3), round(z, 3), " ".join(text.split()))


def _joined(shapes: list[Shape]) -> list[Shape]:
    """Lines that meet end to end become one, and an outline drawn twice is kept once."""
    outlines: dict[frozenset[tuple[float, float]], Shape] = {}
    loose = [shape for shape in shapes if not shape.closed]
    tops = {corner: shape.top for shape in loose for corner in shape.corners}
    lines = shapely.MultiLineString(list(dict.fromkeys(shape.corners for shape in loose)))
    # Rings first: walls that two buildings share would stop a plain merge at each junction.
    rings, *others = shapely.polygonize_full([shapely.line_merge(lines)])
    rest = (
        shapely.line_merge(shapely.multilinestrings(shapely.get_parts(others))) if loose else lines
    )
    chains = [(ring.exterior.coords[:-1], True) for ring in shapely.get_parts(rings)]
    chains += [(line.coords[:], False) for line in shapely.get_parts(rest)]
    merged = [Shape(tuple(c), closed, max(tops[corner] for corner in c)) for c, closed in chains]
    for shape in [*(shape for shape in shapes if shape.closed), *merged]:
        key = frozenset(shape.corners)
        if key not in outlines or outlines[key].top < shape.top:
            outlines[key] = shape
    return list(outlines.values())


def _size_warning(layers: list[Layer], unit: str) -> Iterator[str]:
    points = [corner for layer in layers for shape in layer.outlines for corner in shape.corners]
    points += [(spot.x, spot.y) for layer in layers for spot in layer.points]
    size = max(max(values) - min(values) for values in zip(*points, strict=True))
    if size and not _PLAUSIBLE_SIZE[0] <= size <= _PLAUSIBLE_SIZE[1]:
        yield f"Read in {unit}, the drawing is {size:,.2f} m across. Check its unit."


def _refusal(cause: str, remedy: str) -> InputError:
    return InputError([Fault("", "", cause, remedy)])
