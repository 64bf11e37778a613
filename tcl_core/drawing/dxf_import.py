"""Turns the layers of a drawing into a site's features and points."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import shapely

from tcl_core.drawing.dxf_reading import Drawing, Layer, Shape, Spot
from tcl_core.faults import Fault, InputError, unknown_name
from tcl_core.features import SOLID, shape_of
from tcl_core.inputs import Outline, inputs_of
from tcl_core.rows import BOUNDARY, BUILDING, FEATURE_KINDS, NO_OVERSAIL, Feature
from tcl_core.site import TABLES, Site
from tcl_core.suggest import unused_names

POINT_ROLES = {
    "crane locations": "locations",
    "supply points": "supply_points",
    "demand points": "demand_points",
}
ROLES = (*FEATURE_KINDS, *POINT_ROLES)
MAX_ROWS_A_LAYER = 500
MAX_CORNERS = 400  # so that an outline fits in one cell of the workbook

_LEAST_SLACK = 0.025  # metres; an outline always closes, so a bent line becomes a thin strip
_NAME_REACH = 5.0  # metres from an outline or point within which a text on its layer names it
_LONGEST_NAME = 60


@dataclass(frozen=True)
class LayerUse:
    """What a layer holds. `height` is a solid's top or a point's Z; None takes the drawing's."""

    role: str
    height: float | None = None
    stand_off: float = 0.0


def import_layers(site: Site, drawing: Drawing, uses: Mapping[str, LayerUse]) -> Site:
    """The site with the layers' contents added. A row of the same name is moved, not doubled."""
    layers = {layer.name: layer for layer in drawing.layers}
    faults = [unknown_name("layer", name, layers) for name in uses if name not in layers]
    chosen = [(layers[name], use) for name, use in uses.items() if name in layers]
    faults += [fault for layer, use in chosen for fault in _faults(layer, use)]
    if faults:
        raise InputError(faults)
    given: dict[str, set[str]] = {table: set() for table in TABLES}
    # Features first, so that a demand point can take the level of the roof that it is on.
    for layer, use in sorted(chosen, key=lambda pair: pair[1].role in POINT_ROLES):
        if table := POINT_ROLES.get(use.role):
            site = _with_points(site, table, layer, use, given[table])
        else:
            site = _with_features(site, layer, use, given["features"])
    if lost := sorted({row.where for row in site.programme} - set(site.place_named)):
        cause = f"The programme has work on {lost[0]}, which would no longer be a building."
        raise InputError([Fault("", "", cause, "Import its layer as buildings, or rename it.")])
    return site


def _faults(layer: Layer, use: LayerUse) -> Iterator[Fault]:
    if use.role not in ROLES:
        yield unknown_name("use for a layer", use.role, ROLES)
        return
    declared = inputs_of(Feature)
    for column, value in (("height", use.height or 0), ("stand_off", use.stand_off)):
        if objection := declared[column].objection(value):
            cause = f"{declared[column].label} of layer {layer.name} cannot be {value}."
            yield Fault("", "", cause, f"It must be {objection}.")
    found: list[Any] = _spots(layer) if use.role in POINT_ROLES else _shapes(layer, use.role)
    if not found:
        cause = f"Layer {layer.name} holds nothing that can serve as {use.role}."
        yield Fault("", "", cause, "Choose another layer, or another use for this one.")
    elif len(found) > MAX_ROWS_A_LAYER:
        cause = f"Layer {layer.name} holds {len(found):,} objects; the limit is {MAX_ROWS_A_LAYER}."
        yield Fault("", "", cause, "Put those that matter on a layer of their own.")
    elif use.role in SOLID and use.height is None and not all(shape.top for shape in found):
        cause = f"The drawing gives no height for the outlines on layer {layer.name}."
        yield Fault("", "", cause, "Enter the level of their top.")


def _shapes(layer: Layer, kind: str) -> list[Shape]:
    """The shapes that suit a kind. A boundary or building left open is closed."""
    if kind not in (BOUNDARY, BUILDING):
        posts = [Shape(((spot.x, spot.y),), False, spot.z) for spot in layer.points]
        return layer.outlines or posts
    closed = [shape._replace(closed=True) for shape in layer.outlines]
    return [shape for shape in closed if shape_of(shape.corners).area]


def _spots(layer: Layer) -> list[Spot]:
    """The layer's points or, if it has none, the middle of each closed outline."""
    middles = (shape_of(s.corners).centroid for s in layer.outlines if s.closed)
    spots = layer.points or [Spot(round(middle.x, 3), round(middle.y, 3)) for middle in middles]
    return list({spot[:3]: spot for spot in spots}.values())


def _with_features(site: Site, layer: Layer, use: LayerUse, given: set[str]) -> Site:
    shapes = _shapes(layer, use.role)
    outlines = [_outline(shape, use.role) for shape in shapes]
    names = _names(layer, [shape_of(outline) for outline in outlines], [""] * len(shapes), given)
    rows = {feature.name.casefold(): feature for feature in site.features}
    for name, shape, outline in zip(names, shapes, outlines, strict=True):
        top = shape.top if use.height is None else use.height
        old = rows.get(name.casefold())
        rows[name.casefold()] = Feature(
            name=old.name if old else name,  # the programme and scenarios know it by that
            since=old.since if old else None,
            until=old.until if old else None,
            kind=use.role,
            height=top if use.role in SOLID else 0.0,
            outline=outline,
            stand_off=use.stand_off if use.role == NO_OVERSAIL else 0.0,
        )
    return replace(site, features=tuple(rows.values()))


def _with_points(site: Site, table: str, layer: Layer, use: LayerUse, given: set[str]) -> Site:
    spots = _spots(layer)
    places = [shapely.Point(spot.x, spot.y) for spot in spots]
    names = _names(layer, places, [spot.text for spot in spots], given)
    rows = {row.name.casefold(): row for row in getattr(site, table)}
    for name, spot, place in zip(names, spots, places, strict=True):
        roofs = [
            feature.height
            for feature in site.features
            if table == "demand_points"
            and feature.kind == BUILDING
            and shape_of(feature.outline).intersects(place)
        ]
        row = rows.get(name.casefold()) or TABLES[table].row_type(name, 0, 0, max(roofs, default=0))
        level = (spot.z or row.z) if use.height is None else use.height
        rows[name.casefold()] = replace(row, x=spot.x, y=spot.y, z=level)
    changed: dict[str, Any] = {table: tuple(rows.values())}
    return replace(site, **changed)


def _outline(shape: Shape, kind: str) -> Outline:
    """Corners that the workbook takes: not too many, and once round without crossing."""
    corners = shape.corners
    if len(corners) <= 2:
        return corners
    if shape.closed and len(corners) <= MAX_CORNERS and shapely.Polygon(corners).is_valid:
        return corners
    drawn = shape_of(corners) if shape.closed else shapely.LineString(corners)
    slack = _LEAST_SLACK
    while True:
        # Grown by more than it is then straightened, a zone or solid still covers what was drawn.
        grown = drawn.buffer(_LEAST_SLACK if kind == BOUNDARY else 2 * slack, 2)
        whole = grown if grown.geom_type == "Polygon" else grown.convex_hull
        edge = shapely.Polygon(whole.exterior).simplify(slack).exterior.coords[:-1]
        outline = tuple((round(x, 3), round(y, 3)) for x, y in edge)
        if len(outline) <= MAX_CORNERS and shapely.Polygon(outline).is_valid:
            return outline
        slack *= 2


def _names(layer: Layer, shapes: list[Any], own: list[str], given: set[str]) -> list[str]:
    """A block's attribute, else the nearest text on the layer, else the layer's name numbered."""
    found = {index: (-math.inf, text) for index, text in enumerate(own) if text}
    for text in layer.texts:
        distances = shapely.distance(shapes, shapely.Point(text.x, text.y))
        # Of outlines one inside the other, the text belongs to the smallest.
        index = min(range(len(shapes)), key=lambda i: (distances[i], shapes[i].area))
        if text.text and distances[index] <= _NAME_REACH:
            found[index] = min(found.get(index, (math.inf, "")), (distances[index], text.text))
    names = []
    for index in range(len(shapes)):
        name = found[index][1][:_LONGEST_NAME].strip() if index in found else layer.name
        if name.casefold() in given or (index not in found and len(shapes) > 1):
            name = next(unused_names(f"{name} ", given))
        given.add(name.casefold())
        names.append(name)
    return names
