"""Writes a layout as DXF, in metres and site coordinates, to lay over the site drawing."""

import io
from dataclasses import replace
from typing import Any

import shapely

from tcl_core.auditing.findings import Audit, AuditedCrane, AuditedLift
from tcl_core.crane_names import crane_names
from tcl_core.faults import Fault, InputError
from tcl_core.features import SOLID, shape_of
from tcl_core.presentation.crane_shapes import profile_of, working_limit
from tcl_core.presentation.extent import Extent, whole_extent
from tcl_core.presentation.formatting import counted, length, number
from tcl_core.presentation.routes import routes_of
from tcl_core.presentation.sentences import DISCLAIMER, answer, stay
from tcl_core.presentation.shapes import hook_path
from tcl_core.result import Result
from tcl_core.rows import BOUNDARY, BUILDING, NO_LOAD, NO_OVERSAIL, OBSTACLE, Feature
from tcl_core.site import Site

# Each layer's AutoCAD colour number.
LAYERS = {
    "CRANE-MASTS": 150,
    "CRANE-JIBS": 150,
    "CRANE-PARKED": 6,
    "CRANE-COUNTER-JIBS": 4,
    "CRANE-STRUCTURE": 150,
    "CRANE-ROUTES": 3,
    "SUPPLY-POINTS": 7,
    "DEMAND-POINTS": 7,
    "CONFLICTS": 30,
    "BROKEN-RULES": 1,
    "SITE-BOUNDARY": 8,
    "BUILDINGS": 8,
    "OBSTACLES": 8,
    "NO-LOAD-ZONES": 30,
    "NO-OVERSAIL-ZONES": 1,
    "NOTES": 7,
}
_FEATURE_LAYERS = {
    BOUNDARY: "SITE-BOUNDARY",
    BUILDING: "BUILDINGS",
    OBSTACLE: "OBSTACLES",
    NO_LOAD: "NO-LOAD-ZONES",
    NO_OVERSAIL: "NO-OVERSAIL-ZONES",
}
_TEXT_HEIGHT = 1.2


def layout_dxf(result: Result) -> bytes:
    """Cranes in 3D, their circles, routes, the points in use and the features, a layer for each."""
    import ezdxf  # here, as it takes half a second to load

    site, found = result.site, result.audit
    if found is None:
        cause = f"{result.name} has no plan to draw."
        raise InputError([Fault("", "", cause, "Choose a scenario that has one.")])
    document = ezdxf.new("R2010", units=ezdxf.units.M)
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    sheet = _Sheet(document.modelspace())
    for feature in site.features:
        sheet.feature(feature)
    for crane, name in crane_names(result).items():
        # What a luffing jib must keep clear of is taken as it stands in the stay's last week.
        sheet.crane(result.in_week(crane.weeks.last if crane.weeks else None).site, crane, name)
    days = found.days(site)
    for route in routes_of(*((day_site, _as_counted(found, day)) for day_site, day in days)):
        ends = site.supply_named[route.supply], route.end
        path = hook_path(site.location_named[route.location], *ends).tolist()
        sheet.space.add_lwpolyline(path, dxfattribs={"layer": "CRANE-ROUTES"})
        count = f"{number(route.trips)} lifts" if found.phases else counted(route.trips, "trip")
        sheet.text("CRANE-ROUTES", count, path[len(path) // 2], _TEXT_HEIGHT / 2)
    for name in dict.fromkeys(store.supply for _, day in days for store in day.stores):
        sheet.point("SUPPLY-POINTS", site.supply_named[name])
    for point in site.demand_points:
        sheet.point("DEMAND-POINTS", point)
    for place in dict.fromkeys(conflict.point for conflict in found.conflicts):
        sheet.circle("CONFLICTS", (place.x, place.y), 2)
    for place in dict.fromkeys(place for one in found.violations for place in one.places):
        sheet.circle("BROKEN-RULES", (place.x, place.y), 3)
    extent = whole_extent(result)
    sheet.notes(extent, [result.name, answer(result), *found.warnings, DISCLAIMER])
    middle = ((extent.west + extent.east) / 2, (extent.south + extent.north) / 2)
    document.set_modelspace_vport(1.3 * (extent.north - extent.south), middle)
    file = io.StringIO()
    document.write(file)
    return document.encode(file.getvalue())


def _as_counted(whole: Audit, day: Audit) -> list[AuditedLift]:
    """A programme is drawn as one, so its routes count the lifts of all its days."""
    days = day.min_workdays if whole.phases else 1
    return [replace(lift, trips=lift.trips * days) for lift in day.lifts]


class _Sheet:
    def __init__(self, space: Any) -> None:
        self.space = space
        self._written: list[shapely.Geometry] = []

    def text(self, layer: str, text: str, at: Any, height: float = _TEXT_HEIGHT) -> None:
        # In a DXF text, %% and ^ begin control codes, and a line break would end the value.
        plain = " ".join(text.split()).replace("^", "^ ").replace("%%", "%%%%%%")
        spot = self._free_spot(at[0], at[1], 0.8 * height * len(plain), height)
        self.space.add_text(plain, height=height, dxfattribs={"layer": layer, "insert": spot})

    def _free_spot(self, x: float, y: float, width: float, height: float) -> tuple[float, float]:
        """A line or two up or down, if another text is in the way."""
        rows = [y + 1.4 * _TEXT_HEIGHT * line for line in (0, -1, 1, -2, 2)]
        boxes = [shapely.box(x, row, x + width, row + height) for row in rows]
        best = min(
            range(len(rows)), key=lambda n: shapely.intersects(boxes[n], self._written).sum()
        )
        self._written.append(boxes[best])
        return x, rows[best]

    def circle(self, layer: str, centre: tuple[float, ...], radius: float) -> None:
        self.space.add_circle(centre, radius, dxfattribs={"layer": layer})

    def point(self, layer: str, row: Any) -> None:
        self.circle(layer, (row.x, row.y, row.z), 0.75)
        self.text(layer, row.name, (row.x + 1, row.y + 0.5))

    def crane(self, site: Site, crane: AuditedCrane, name: str) -> None:
        mast, envelope = site.location_named[crane.location], site.envelope(crane.crane)
        pivot, jib = (mast.x, mast.y, envelope.jib_level), envelope.working_radius
        self.point("CRANE-MASTS", mast)
        self.text("CRANE-JIBS", name, (mast.x + 1, mast.y - 2.5), 1.5 * _TEXT_HEIGHT)
        caption = f"{name}: {stay(crane)}: jib {length(jib)}, level {length(crane.top)}"
        if envelope.luffs:
            style = {"layer": "CRANE-JIBS", "elevation": envelope.jib_level}
            for ring in working_limit(site, crane.crane):
                self.space.add_lwpolyline(ring.tolist(), close=True, dxfattribs=style)
            caption += f", luffing, parked within {length(envelope.parked_radius)}"
        else:
            self.circle("CRANE-JIBS", pivot, jib)
        profile = profile_of(site, crane.crane)
        for piece in (*profile.frame, *profile.ties):  # in 3D, with the jib to the east
            corners = [(mast.x + reach, mast.y, level) for reach, level in piece]
            self.space.add_polyline3d(corners, dxfattribs={"layer": "CRANE-STRUCTURE"})
        self.circle("CRANE-PARKED", pivot, envelope.parked_radius)
        if envelope.counter_jib:
            self.circle("CRANE-COUNTER-JIBS", pivot, envelope.counter_jib)
        self.text("CRANE-JIBS", caption, (mast.x - jib / 2, mast.y + jib + 0.5))

    def feature(self, feature: Feature) -> None:
        """A solid's height is its outline's thickness."""
        layer, corners = _FEATURE_LAYERS[feature.kind], feature.outline
        style = {"layer": layer, "thickness": feature.height if feature.kind in SOLID else 0}
        if len(corners) == 1:
            self.space.add_point((*corners[0], feature.height), dxfattribs={"layer": layer})
        else:
            self.space.add_lwpolyline(corners, close=len(corners) > 2, dxfattribs=style)
        inside = shape_of(corners).representative_point().coords[0]
        self.text(layer, feature.name, corners[0] if feature.kind == BOUNDARY else inside)

    def notes(self, extent: Extent, lines: list[str]) -> None:
        for row, line in enumerate(lines, 1):
            self.text("NOTES", line, (extent.west, extent.south - 2 * _TEXT_HEIGHT * row))
