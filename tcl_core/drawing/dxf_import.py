"""Turns the layers of a drawing into a site's features and points."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import shapely

from tcl_core.drawing.dxf_contents import (
    Difference,
    Drawing,
    Layer,
    Shape,
    Spot,
    by_reason,
    some_of,
)
from tcl_core.drawing.layer_choice import Choice, shapes_for, spots_for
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


@dataclass
class ImportPreview:
    """The `site` as it would be, the rows taken into it, and what was not taken as drawn."""

    site: Site
    taken: dict[str, list[Any]] = field(default_factory=lambda: {name: [] for name in TABLES})
    differences: list[Difference] = field(default_factory=list)
    lines_left_out: list[Outline] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    renamed: list[str] = field(default_factory=list)

    @property
    def notes(self) -> list[str]:
        """What the import does to names that the site already has."""
        replaced = f"Replaces or moves what has the same name: {some_of(self.replaced)}."
        renamed = f"Renamed, as a feature of another kind has the name: {some_of(self.renamed)}."
        return [replaced] * bool(self.replaced) + [renamed] * bool(self.renamed)

    def given(self, table: str) -> set[str]:
        return {row.name.casefold() for row in self.taken[table]}


def import_layers(site: Site, drawing: Drawing, uses: Mapping[str, LayerUse]) -> Site:
    """The site with the layers' contents added. A row of the same name is moved, not doubled."""
    return preview_import(site, drawing, uses).site


def preview_import(site: Site, drawing: Drawing, uses: Mapping[str, LayerUse]) -> ImportPreview:
    """What `import_layers` would do, with an account of it."""
    layers = {layer.name: layer for layer in drawing.layers}
    faults = [_no_such_layer(name, drawing) for name in uses if name not in layers]
    chosen = [
        (layers[name], use, _choice(layers[name], use.role))
        for name, use in uses.items()
        if name in layers
    ]
    faults += [fault for one in chosen for fault in _faults(*one)]
    if faults:
        raise InputError(faults)
    preview = ImportPreview(site)
    # Features first, so that a demand point can take the level of the roof that it is on.
    for layer, use, choice in sorted(chosen, key=lambda one: one[1].role in POINT_ROLES):
        preview.differences += choice.differences
        preview.lines_left_out += choice.lines_left_out
        add = _add_points if use.role in POINT_ROLES else _add_features
        add(preview, layer, use, choice.taken)
    site = preview.site
    if lost := sorted({row.where for row in site.programme} - set(site.place_named)):
        cause = f"The programme has work on {lost[0]}, which would no longer be a building."
        raise InputError([Fault("", "", cause, "Import its layer as buildings, or rename it.")])
    return preview


def _choice(layer: Layer, role: str) -> Choice:
    return spots_for(layer) if role in POINT_ROLES else shapes_for(layer, role)


def _no_such_layer(name: str, drawing: Drawing) -> Fault:
    if reasons := by_reason(one for one in drawing.differences if one.layer == name):
        cause = " ".join([f"Layer {name} shows nothing to import.", *reasons, *drawing.alerts])
        return Fault("", "", cause, "Mend that in CAD, or choose another layer.")
    return unknown_name("layer", name, [layer.name for layer in drawing.layers])


def _faults(layer: Layer, use: LayerUse, choice: Choice) -> Iterator[Fault]:
    if use.role not in ROLES:
        yield unknown_name("use for a layer", use.role, ROLES)
        return
    declared = inputs_of(Feature)
    for column, value in (("height", use.height or 0), ("stand_off", use.stand_off)):
        if objection := declared[column].objection(value):
            cause = f"{declared[column].label} of layer {layer.name} cannot be {value}."
            yield Fault("", "", cause, f"It must be {objection}.")
    if not (found := choice.taken):
        nothing = f"Layer {layer.name} holds nothing that can serve as {use.role}."
        cause = " ".join([nothing, *by_reason(choice.differences)])
        yield Fault("", "", cause, "Choose another layer, or another use for this one.")
    elif len(found) > MAX_ROWS_A_LAYER:
        cause = f"Layer {layer.name} holds {len(found):,} objects; the limit is {MAX_ROWS_A_LAYER}."
        yield Fault("", "", cause, "Put those that matter on a layer of their own.")
    elif use.role in SOLID and use.height is None and not all(shape.top for shape in found):
        cause = f"The drawing gives no height for the outlines on layer {layer.name}."
        yield Fault("", "", cause, "Enter the level of their top.")


def _add_features(preview: ImportPreview, layer: Layer, use: LayerUse, shapes: list[Shape]) -> None:
    outlines = [_outline(shape, use.role) for shape in shapes]
    if tidied := sum(s.closed and s.corners != o for s, o in zip(shapes, outlines, strict=True)):
        reason = f"outlines tidied, as they cross themselves or have over {MAX_CORNERS} corners"
        preview.differences.append(Difference(layer.name, reason, tidied, left_out=False))
    rows = {feature.name.casefold(): feature for feature in preview.site.features}
    akin = SOLID if use.role in SOLID else (use.role,)
    reserved = {name for name, feature in rows.items() if feature.kind not in akin}
    places, given = [shape_of(outline) for outline in outlines], preview.given("features")
    names = _names(layer, places, [""] * len(shapes), given - reserved)
    for name, shape, outline in zip(names, shapes, outlines, strict=True):
        if name.casefold() in reserved:
            name = _unused(f"{name} ({use.role})", reserved | given)
            preview.renamed.append(name)
        elif name.casefold() in given:
            name = _unused(name, reserved | given)
        given.add(name.casefold())
        top = shape.top if use.height is None else use.height
        if old := rows.get(name.casefold()):
            preview.replaced.append(old.name)
        # The old row keeps its dates, and the spelling that the programme and scenarios know.
        rows[name.casefold()] = replace(
            old or Feature(name=name, kind=use.role, outline=outline),
            kind=use.role,
            height=top if use.role in SOLID else 0.0,
            outline=outline,
            stand_off=use.stand_off if use.role == NO_OVERSAIL else 0.0,
        )
        preview.taken["features"].append(rows[name.casefold()])
    preview.site = replace(preview.site, features=tuple(rows.values()))


def _add_points(preview: ImportPreview, layer: Layer, use: LayerUse, spots: list[Spot]) -> None:
    site, table = preview.site, POINT_ROLES[use.role]
    places = [shapely.Point(spot.x, spot.y) for spot in spots]
    names = _names(layer, places, [spot.text for spot in spots], preview.given(table))
    rows = {row.name.casefold(): row for row in getattr(site, table)}
    preview.replaced += [rows[name.casefold()].name for name in names if name.casefold() in rows]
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
        preview.taken[table].append(rows[name.casefold()])
    changed: dict[str, Any] = {table: tuple(rows.values())}
    preview.site = replace(site, **changed)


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


def _unused(name: str, taken: Collection[str]) -> str:
    return next(unused_names(f"{name} ", taken)) if name.casefold() in taken else name
