"""What a gesture on the map does to the site. No Streamlit in here."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import shapely

from dashboard.meeting import Meeting
from tcl_core.faults import Fault, InputError
from tcl_core.features import boundary_left, distance_to, shape_of
from tcl_core.new_job.masts import THROUGH_A_SLAB, likely_locations
from tcl_core.new_job.typical import with_typical_rates
from tcl_core.new_job.work import estimated_work, ground_at, rises
from tcl_core.project import Point
from tcl_core.rows import (
    BOUNDARY,
    BUILDING,
    NO_LOAD,
    NO_OVERSAIL,
    OBSTACLE,
    Feature,
    Location,
    SupplyPoint,
)
from tcl_core.site import TABLES, Site
from tcl_core.suggest import unused_names
from tcl_core.workbook.editing import apply_rows, apply_site

MAPPED = ("features", "demand_points", "locations", "supply_points")
# Each tool's table, and what it calls the things that it makes.
TOOLS = {
    BOUNDARY: ("features", "Boundary"),
    BUILDING: ("features", "Building"),
    OBSTACLE: ("features", "Neighbour"),
    NO_LOAD: ("features", "No-load zone"),
    NO_OVERSAIL: ("features", "No-oversail zone"),
    "gate": ("supply_points", "Gate"),
    "yard": ("supply_points", "Yard"),
    "crane": ("locations", "Location"),
}
_ON_THE_LINE = 2.0  # metres


class Thing(NamedTuple):
    """A row that the map shows."""

    table: str
    name: str

    def row_in(self, site: Site) -> Any:
        return next((row for row in getattr(site, self.table) if row.name == self.name), None)


def add(meeting: Meeting, tool: str, points: Sequence[Point]) -> Thing:
    (table, stem), site = TOOLS[tool], meeting.site
    taken = (row.name for other in MAPPED for row in getattr(site, other))
    name = next(unused_names(f"{stem} ", taken))
    row: Any = Feature(name=name, kind=tool, outline=tuple(points))
    if table != "features":
        row = _placed(site, TABLES[table].row_type(name, 0, 0, ground_at(site, *points[0])), points)
    _commit(meeting, f"adding {name}", apply_rows(site, table, [*getattr(site, table), row]))
    return Thing(table, name)


def move(meeting: Meeting, thing: Thing, points: Sequence[Point]) -> None:
    row = _existing(meeting.site, thing)
    is_outline = isinstance(row, Feature)
    moved = (
        replace(row, outline=tuple(points)) if is_outline else _placed(meeting.site, row, points)
    )
    _commit(meeting, f"moving {thing.name}", _replaced(meeting.site, thing, moved))


def delete(meeting: Meeting, thing: Thing) -> None:
    """The rows that name it go too, such as a building's activities."""
    _existing(meeting.site, thing)
    _commit(meeting, f"deleting {thing.name}", _replaced(meeting.site, thing, None))


def revise(meeting: Meeting, thing: Thing, field: str, value: object) -> Thing:
    """Text is read as a workbook's cell would be. Returns the thing, under its name from now on."""
    site, value = meeting.site, " ".join(value.split()) if isinstance(value, str) else value
    row = replace(_existing(site, thing), **{field: None if value == "" else value})
    if not row.name:
        raise InputError([Fault("", "", f"{thing.name} needs a name.", "Type one.")])
    if field == "storeys" and value:
        site = with_typical_rates(site)
        if not any(work.where == thing.name for work in site.programme):
            row = replace(row, height=0.0)  # for the storeys to give
    place = getattr(site, thing.table).index(thing.row_in(site))
    _commit(meeting, f"the change to {thing.name}", _replaced(site, thing, row))
    return Thing(
        thing.table, getattr(meeting.site, thing.table)[place].name if field == "name" else row.name
    )


def estimate_afresh(meeting: Meeting, name: str) -> None:
    """Puts the estimates in place of all the work on one building."""
    site = meeting.site
    programme = [row for row in site.programme if row.where != name]
    programme += [row for row in estimated_work(site) if row.where == name]
    top = rises(site)[name].top
    features = (replace(f, height=top) if f.name == name else f for f in site.features)
    changed = replace(site, programme=tuple(programme), features=tuple(features))
    _commit(meeting, f"estimating {name} afresh", apply_site(site, changed))


def stretched(site: Site, about: Point, factor: float) -> Site:
    """With all that is drawn `factor` times as far from one point. Proposals are made anew."""
    proposed = likely_locations(site)

    def moved(x: float, y: float) -> Point:
        east, north = about
        return round(east + (x - east) * factor, 2), round(north + (y - north) * factor, 2)

    def with_it(row: Any) -> Any:
        if isinstance(row, Feature):
            return replace(row, outline=tuple(moved(*corner) for corner in row.outline))
        x, y = moved(row.x, row.y)
        return row if row in proposed else replace(row, x=x, y=y)

    tables: dict[str, Any] = {table: tuple(map(with_it, getattr(site, table))) for table in MAPPED}
    return replace(site, **tables)


def _placed(site: Site, row: Any, points: Sequence[Point]) -> Any:
    """A mast that is put down in a building is meant to stand there, and pays for the opening."""
    x, y = _within_boundary(site, *points[0]) if isinstance(row, SupplyPoint) else points[0]
    if isinstance(row, Location):
        inside = any(f.kind == BUILDING and not distance_to(f.outline, x, y) for f in site.features)
        if inside != row.in_building and row.extra_fixed_cost == THROUGH_A_SLAB * row.in_building:
            row = replace(row, extra_fixed_cost=THROUGH_A_SLAB * inside)
        row = replace(row, in_building=inside)
    return replace(row, x=x, y=y)


def _within_boundary(site: Site, x: float, y: float) -> Point:
    """A gate is clicked on the line of the hoarding, and a hair outside it would be closed."""
    boundary = boundary_left(site.features, x, y)
    if boundary is None or distance_to(boundary.outline, x, y) > _ON_THE_LINE:
        return x, y
    way_in = shapely.shortest_line(shapely.Point(x, y), shape_of(boundary.outline).buffer(-0.5))
    east, north = way_in.coords[1] if way_in else (x, y)
    return round(east, 2), round(north, 2)


def _existing(site: Site, thing: Thing) -> Any:
    if (row := thing.row_in(site)) is None:
        raise InputError([Fault("", "", f"{thing.name} is no longer on the site.", "")])
    return row


def _replaced(site: Site, thing: Thing, new: Any) -> tuple[Site, tuple[Fault, ...]]:
    rows = (new if row.name == thing.name else row for row in getattr(site, thing.table))
    renamed = {} if new and new.name == thing.name else {thing.name: new and new.name}
    return apply_rows(site, thing.table, list(filter(None, rows)), renamed)


def _commit(meeting: Meeting, label: str, outcome: tuple[Site, tuple[Fault, ...]]) -> None:
    site, warnings = outcome
    if site != meeting.site:
        meeting.change_site(site, label, warnings)
