"""Faults that no single cell shows: duplicates, contradictions, and tables that do not fit."""

import numpy as np
import shapely

from tcl_core.inputs import LARGEST_NUMBER, inputs_of
from tcl_core.phases import phases_of
from tcl_core.rows import BOUNDARY
from tcl_core.site import TABLES, Site
from tcl_core.workbook.checking import cranes, programme
from tcl_core.workbook.checking.limits import MAX_NAMES, MAX_PROGRAMME_ROUTES, MAX_ROUTES
from tcl_core.workbook.checking.log import Log
from tcl_core.workbook.reading.draft import NAMED_TABLES, Draft, Row
from tcl_core.workbook.reading.layouts.curves import SeveralCurves
from tcl_core.workbook.reading.names import folded
from tcl_core.workbook.reading.remarks import row_key


def check(draft: Draft, log: Log) -> None:
    for rule in (
        _table_sizes,
        _duplicates,
        cranes.charts_reach,
        cranes.types_hold_together,
        _demand,
        _crane_count,
        _outlines,
        programme.one_kind_of_demand,
        programme.places_are_distinct,
        programme.units_have_weights,
    ):
        rule(draft, log)


def _table_sizes(draft: Draft, log: Log) -> None:
    for name, rows in draft.tables.items():
        table = TABLES[name]
        if table.required and not (rows or draft.unfinished):
            log.fault(table.sheet, "", "The table has no rows.", f"Add at least one {table.noun}.")
        elif name in NAMED_TABLES and len(rows) > MAX_NAMES:
            cause = f"The table has {len(rows):,} rows; the limit is {MAX_NAMES:,}."
            log.fault(*rows[MAX_NAMES].place("name"), cause, "Keep those that matter most.")


def _duplicates(draft: Draft, log: Log) -> None:
    curves = SeveralCurves(log)
    for name, table in TABLES.items():
        seen: dict[tuple[object, ...], Row] = {}
        # A programme may well list walls and slabs under one activity.
        for row in draft.rows(name, *table.key) if name != "programme" else ():
            parts = row_key(name, row.values)
            first = seen.setdefault(
                tuple(folded(p) if isinstance(p, str) else p for p in parts), row
            )
            if first is row or (name == "route_rules" and _complement(first, row)):
                continue
            here, there = dict(row.record.extras), dict(first.record.extras)
            if name == "load_charts" and curves.explain(row.sheet, here, there):
                continue
            field = next((part for part in reversed(table.key) if row[part]), table.key[0])
            named = ", ".join(f"{p:g} m" if isinstance(p, float) else str(p) for p in parts if p)
            cause = f"{named or 'The row for all'} is listed twice: see {first.place(field)[1]}."
            remedy = "Rename or delete one." if name in NAMED_TABLES else "Make one row of the two."
            if name == "storage" and row["supply"] is None:
                remedy = "A blank supply point means every point: name it in each of its rows."
            log.fault(*row.place(field), cause, remedy)


def _complement(first: Row, second: Row) -> bool:
    """Whether two rules for the same routes set different things."""
    figures = [
        n for n, c in inputs_of(TABLES["route_rules"].row_type).items() if c.kind == "number"
    ]
    return all(None in (first.values.get(name), second.values.get(name)) for name in figures)


def _demand(draft: Draft, log: Log) -> None:
    for row in draft.rows("demand", "total", "max_per_day"):
        if row["total"] > row["max_per_day"] * LARGEST_NUMBER:
            cause = f"{row['total']:g} t are needed, but Max per day is {row['max_per_day']:g}."
            log.fault(*row.place("max_per_day"), cause, "Give the most that can be used in a day.")
    rows = draft.tables.get("demand")
    if rows and all(row.values.get("total") == 0 for row in rows):
        log.fault(*rows[0].place("total"), "Every Total is 0.", "Give something to be lifted.")


def _crane_count(draft: Draft, log: Log) -> None:
    fewest, most = (draft.settings.values.get(name) for name in ("min_cranes", "max_cranes"))
    if fewest and most and fewest > most:
        cause = f"Min cranes is {fewest}, which is more than Max cranes, {most}."
        log.fault(*draft.settings.place("min_cranes"), cause, "Change one of them.")


def _outlines(draft: Draft, log: Log) -> None:
    for row in draft.rows("features", "outline"):
        corners, place = row["outline"], row.place("outline")
        if np.abs(corners).max() > LARGEST_NUMBER:
            log.fault(*place, "A corner is impossibly far away.", "Check its X and Y.")
        elif shapely.MultiPoint(corners).convex_hull.area == 0:
            if row.values.get("kind") == BOUNDARY:
                cause = "A site boundary encloses an area, and this outline does not."
                log.fault(*place, cause, "Give at least three corners that are not in line.")
        elif not shapely.Polygon(corners).is_valid:
            spot = shapely.is_valid_reason(shapely.Polygon(corners)).partition("[")[2].rstrip("]")
            x, y = (float(number) for number in spot.split())
            remedy = "List the corners in order, once round the shape."
            log.fault(*place, f"The outline crosses itself at {x:.10g} {y:.10g}.", remedy)


def count_routes(site: Site) -> int:
    """Type x location x supply point x demand row with both ends in reach, up to the limit."""
    return sum(map(_routes_of_a_day, phases_of(site))) if site.crane_types else 0


def _routes_of_a_day(site: Site) -> int:
    jibs = np.array([row.jib for row in site.crane_types])
    points = [site.demand_named[point] for point, _ in site.daily_needs]
    ends = [np.array([complex(p.x, p.y) for p in rows]) for rows in (site.supply_points, points)]
    routes = 0
    for location in site.locations:
        radii = [np.abs(end - complex(location.x, location.y)) for end in ends]
        supply, demand = (np.sort(r[r <= jibs.max()]).searchsorted(jibs, "right") for r in radii)
        routes += int(supply @ demand)
        if routes > MAX_PROGRAMME_ROUTES:
            break
    return routes


def check_route_count(site: Site, log: Log) -> None:
    limit = MAX_PROGRAMME_ROUTES if site.programme else MAX_ROUTES
    if count_routes(site) > limit:
        log.fault(
            TABLES["locations"].sheet,
            "",
            f"The site has more than {limit:,} routes: each crane type at each location, "
            "from each supply point to each demand row in its reach.",
            "Keep fewer candidate locations, crane types or supply points"
            + (", or raise Landing spacing or Shortest phase." if site.programme else "."),
        )
