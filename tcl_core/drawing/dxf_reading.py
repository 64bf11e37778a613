"""Opens a DXF file, settles its unit, and says how what was read differs from what CAD shows."""

import io
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from tcl_core.drawing.dxf_contents import Difference, Drawing, Layer, by_reason, some_of
from tcl_core.drawing.loose_lines import GAP, join
from tcl_core.faults import Fault, InputError, unknown_name

MAX_DXF_BYTES = 20_000_000
MAX_ENTITIES = 100_000  # counted with blocks unpacked
UNITS = {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "in": 0.0254}

# $INSUNITS, the header variable that holds a drawing's unit.
_UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "US ft"}
_METRES = UNITS | {"km": 1000.0, "yd": 0.9144, "dm": 0.1, "US ft": 1200 / 3937}
_DEEPEST_BLOCK = 12
_PLAUSIBLE_SIZE = (5, 5000)  # metres
_SMALL_SITE, _LARGE_SITE = 20, 1500
_FEET = ("ft", "US ft")
_UNIT_NOTE = re.compile(
    r"(?i)\b(?:dimensions?|units?|coordinates|distances|levels)\b[a-z :]{1,24}?"
    r"\b(?:(?:milli)?met(?:re|er)s|mm?|(?P<imperial>feet|ft|inches))\b"
)
_STRAY = 10  # times the size of the rest, by which a stray object lies apart from it
_DROPPED = re.compile(r"(Deleted entity|Removed) [A-Z]")  # how ezdxf reports it
_RESAVE = "Save it again from your CAD program as DXF."


def read_dxf(data: bytes, unit: str | None = None) -> Drawing:
    """Read a DXF file's model space. `unit`, a key of `UNITS`, overrides the drawing's own."""
    # Imported here: ezdxf takes half a second to load, and most sessions never need it.
    from tcl_core.drawing.dxf_objects import Reader

    if unit is not None and unit not in UNITS:
        raise InputError([unknown_name("unit", unit, UNITS)])
    document, damaged = _open(data)
    stated = _UNIT_CODES.get(document.header.get("$INSUNITS", 0))
    if document.loaded_dxfversion <= "AC1009":
        stated = None  # R12 has no unit: what stands in the header is ezdxf's default
    used = unit or stated or "m"
    if _unpacked_count(document.modelspace(), {}) > MAX_ENTITIES:
        cause = f"The drawing has over {MAX_ENTITIES:,} objects, or blocks nested too deeply."
        raise _refusal(cause, "Export only the layers that you need.")
    reader = Reader(document, _METRES[used])
    differences = reader.differences + [Difference("", "damaged objects", damaged)] * bool(damaged)
    alerts = [
        f"The drawing refers to {some_of(list(reader.missing_drawings))}, which this file does "
        "not hold. In CAD, bind each external reference (XREF, Bind) and save as DXF again."
    ] * bool(reader.missing_drawings)
    layers = [layer for _, layer in sorted(reader.layers.items()) if layer.outlines or layer.points]
    if not layers:
        cause = " ".join(["The drawing shows no outlines or points.", *by_reason(differences)])
        remedy = "Draw them in model space, on layers that are switched on."
        raise _refusal(cause, alerts[0] if alerts else remedy)
    for layer in layers:
        differences += _join_lines(layer)
    bounds = _main_bounds(layers)
    if not (unit or stated):
        alerts.append("The drawing states no unit, so it was read in metres.")
    doubt = "" if unit else _doubt_of_unit(reader.layers.values(), used, bounds)
    alerts += _size_alert(bounds, used, doubt, chosen=unit is not None)
    warnings = (*alerts, *by_reason(differences), *_open_lines_warning(layers))
    return Drawing(tuple(layers), used, warnings, tuple(alerts), tuple(differences), bounds)


def _open(data: bytes) -> tuple[Any, int]:
    """The document, and how many damaged objects were dropped to open it."""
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
            return Document.load(binary_tags_loader(data)), 0
        document, audit = recover.read(io.BytesIO(data))
    except Exception as error:  # on a damaged file, ezdxf raises almost anything
        raise _refusal("The drawing is damaged and cannot be read.", _RESAVE) from error
    return document, sum(bool(_DROPPED.match(fix.message)) for fix in audit.fixes)


def _unpacked_count(entities: Iterable[Any], known: dict[str, float], depth: int = 0) -> float:
    """Counted without unpacking: a few kilobytes of nested blocks can hold millions of objects."""
    if depth > _DEEPEST_BLOCK:
        return math.inf
    total = 0.0
    for entity in entities:
        if entity.dxftype() != "INSERT":
            total += 1
        elif (block := entity.block()) is not None:
            if block.name not in known:
                known[block.name] = _unpacked_count(block, known, depth + 1)
            total += max(1, entity.mcount) * (1 + known[block.name])
        else:
            total += max(1, entity.mcount)
    return total


def _join_lines(layer: Layer) -> Iterator[Difference]:
    layer.outlines, mended, tangled = join(layer.outlines)
    if mended:
        reason = f"gaps closed and overshoots trimmed, of up to {GAP:g} m"
        yield Difference(layer.name, reason, mended, left_out=False)
    if tangled:
        reason = "lines joined only where their ends meet exactly, as so many cross"
        yield Difference(layer.name, reason, len(layer.drawn), left_out=False)


def _open_lines_warning(layers: list[Layer]) -> Iterator[str]:
    if names := [x.name for x in layers if any(not (s.closed or s.band) for s in x.outlines)]:
        yield f"Lines that do not close may be missed as buildings. Check layer {some_of(names)}."


def _main_bounds(layers: list[Layer]) -> tuple[float, float, float, float]:
    """Grown from the largest outline over most of the drawing, and on until a wide empty gap."""
    shapes = [shape for layer in layers for shape in layer.outlines]
    boxes = [shape.line.bounds for shape in shapes]
    spots = [spot[:2] for layer in layers for spot in layer.points]
    for shape, (west, south, east, north) in zip(shapes, boxes, strict=True):
        # An outline counts for four points, however many corners it has.
        box = [(west, south), (east, south), (east, north), (west, north)]
        spots += box if shape.closed else [shape.corners[0], shape.corners[-1]]
        spots += [] if shape.closed or len(shape.corners) == 2 else box
    places = np.array(list(dict.fromkeys(spots)))
    closed = [box for shape, box in zip(shapes, boxes, strict=True) if shape.closed]
    largest = max(closed, key=lambda box: math.dist(box[:2], box[2:]), default=None)
    seed = np.reshape(largest, (2, 2)) if largest else np.median(places, axis=0)[None]
    away = np.abs(places - seed.mean(axis=0)).max(axis=1)
    order = np.argsort(away)
    places, away = places[order], away[order]
    sizes = (np.maximum.accumulate(places) - np.minimum.accumulate(places)).max(axis=1)
    counts = np.arange(1, len(places))
    apart = (np.diff(away) > _STRAY * sizes[:-1]) & (sizes[:-1] >= np.ptp(seed, axis=0).max())
    ends = counts[apart & (counts > 1) & (counts >= len(places) / 3)]
    main = places[: min(ends, default=len(places))]
    (west, south), (east, north) = main.min(axis=0).tolist(), main.max(axis=0).tolist()
    return west, south, east, north


def _doubt_of_unit(layers: Iterable[Layer], unit: str, bounds: tuple[float, ...]) -> str:
    """Why feet may be metres, or the reverse. Either gives a site of a believable size."""
    imperial = unit in (*_FEET, "in", "yd")
    notes = [m for layer in layers for text in layer.texts for m in _UNIT_NOTE.finditer(text.text)]
    if any(bool(note["imperial"]) == imperial for note in notes):
        return ""
    if notes:
        return f', but it says "{notes[0][0]}"'
    sides = bounds[2] - bounds[0], bounds[3] - bounds[1]
    converted = all(abs(side - round(side)) < 0.002 for side in sides)  # from whole metres
    if unit not in _FEET or converted or max(sides) / _METRES[unit] > _LARGE_SITE:
        return ""
    return ", and no note on it confirms feet"


def _size_alert(bounds: tuple[float, ...], unit: str, doubt: str, chosen: bool) -> Iterator[str]:
    across, up = bounds[2] - bounds[0], bounds[3] - bounds[1]
    size, (least, most) = round(max(across, up), 3), _PLAUSIBLE_SIZE
    likelier = [
        (other, factor)
        for other in ("m", "mm", "ft", "cm", "in")
        if other != unit and _SMALL_SITE <= size * (factor := UNITS[other] / _METRES[unit]) <= most
    ]
    # CAD templates come marked in inches or millimetres, whatever is then drawn in them.
    small = size < _SMALL_SITE and "m" in dict(likelier)
    large = size > _LARGE_SITE and "mm" in dict(likelier)
    if size and (doubt or ((small or large) and not chosen) or not least <= size <= most):
        hint = "".join(
            f" In {other} it would be {across * factor:,.0f} × {up * factor:,.0f} m."
            for other, factor in likelier[:1]
        )
        name = "inches" if unit == "in" else unit
        yield f"Read in {name}, the drawing is {size:,.2f} m across{doubt}. Check its unit.{hint}"


def _refusal(cause: str, remedy: str) -> InputError:
    return InputError([Fault("", "", cause, remedy)])
