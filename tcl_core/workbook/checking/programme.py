"""Faults and warnings of the programme, of the materials' units, and of From and Until."""

from collections.abc import Iterator
from typing import Any

from tcl_core.programme_limits import MAX_ACTIVITIES, programme_faults
from tcl_core.rows import BUILDING, PIECE, TONNE
from tcl_core.site import TABLES, Site
from tcl_core.workbook.checking.log import Log
from tcl_core.workbook.reading.draft import Draft, Row
from tcl_core.workbook.reading.names import folded

_COME_AND_GO = ("locations", "supply_points", "features")


def one_kind_of_demand(draft: Draft, log: Log) -> None:
    demand, programme = draft.tables.get("demand"), draft.tables.get("programme")
    if demand and programme:
        cause = "Both Demand and Programme are filled in."
        remedy = "Keep the programme, to plan the whole job, or Demand, for one typical day."
        log.fault(*demand[0].place("point"), cause, remedy)
    elif not (
        demand or programme or draft.unfinished or draft.unreadable & {"demand", "programme"}
    ):
        remedy = "Add at least one activity to Programme or, for one typical day, a row to Demand."
        sheet = TABLES["programme" if programme is not None else "demand"].sheet
        log.fault(sheet, "A2", "The table has no rows.", remedy)
    elif programme and len(programme) > MAX_ACTIVITIES:
        cause = f"The programme has {len(programme):,} rows; the limit is {MAX_ACTIVITIES:,}."
        log.fault(*programme[MAX_ACTIVITIES].place("activity"), cause, "Join some floors or zones.")
    elif programme and all(row.values.get("quantity") == 0 for row in programme):
        log.fault(
            *programme[0].place("quantity"), "Every Quantity is 0.", "Give something to lift."
        )


def places_are_distinct(draft: Draft, log: Log) -> None:
    points = {folded(row["name"]) for row in draft.rows("demand_points", "name")}
    buildings = (row for row in draft.rows("features", "name", "kind") if row["kind"] == BUILDING)
    both = points & {folded(row["name"]) for row in buildings}
    for row in draft.rows("programme", "where"):
        if folded(row["where"]) in both:
            cause = f"{row['where']} is both a building and a demand point."
            log.fault(*row.place("where"), cause, "Rename one of the two.")


def units_have_weights(draft: Draft, log: Log) -> None:
    for row in draft.rows("materials", "name", "unit", "weight", "units_per_lift"):
        name, unit = row["name"], row["unit"]
        if unit != TONNE and row["weight"] is None:
            cause = f"{name} is counted in {unit}, but has no Weight per unit."
            place = row.place("weight" if "weight" in row.record.cells else "unit")
            log.fault(
                *place, cause, f"Give the tonnes that one {unit} weighs, as Weight per unit (t)."
            )
        if unit == PIECE and (row["units_per_lift"] or 1) < 1:
            cause = f"A lift cannot take {row['units_per_lift']:g} of a piece of {name}."
            log.fault(*row.place("units_per_lift"), cause, "Give 1 or more.")


def check_weeks(draft: Draft, site: Site, log: Log) -> None:
    """What can only be judged once every date has been read."""
    for fault in programme_faults(site):
        row = draft.settings if fault.row is None else draft.tables["programme"][fault.row]
        log.fault(*row.place(fault.field), fault.cause, fault.remedy)
    for row, read in _windows(draft, site) if site.programme else ():
        window = site.window_of(read)
        if read.since and read.until and window.last < window.first:
            cause = f"The Until of {read.name}, {read.until}, is before its From, {read.since}."
            log.fault(*row.place("until"), cause, "Change one of the two.")


def check_estimates(site: Site, log: Log) -> None:
    """Rows that follow from a building's storeys have no cell of their own to blame."""
    for fault in programme_faults(site):
        remedy = "Check the building's Frame start, Storeys and Floor cycle."
        log.fault(
            TABLES["features"].sheet, "", fault.cause, fault.remedy if fault.row is None else remedy
        )


def warn_of_programme(draft: Draft, log: Log) -> None:
    programme = list(draft.rows("programme"))
    windows = (
        (row, end) for t in _COME_AND_GO for row in draft.rows(t) for end in ("since", "until")
    )
    given = [(row, end) for row, end in windows if row[end] is not None]
    if given and not (programme or draft.unfinished):
        cause = "From and Until are not used, as Demand has no weeks."
        log.warn(*given[0][0].place(given[0][1]), cause, "Fill in Programme instead.")
    given += [(row, end) for row in programme for end in ("start", "finish")]
    dated = [(row, end) for row, end in given if not isinstance(row[end], int)]
    if programme and 0 < len(dated) < len(given) and draft.settings["start_date"] is None:
        cause = "Dates and week numbers are mixed, so week 1 is taken as that of the earliest date."
        log.warn(*dated[0][0].place(dated[0][1]), cause, "Fill in Start date on Settings.")
    seen: dict[tuple[object, ...], Row] = {}
    for row in programme:
        if (first := seen.setdefault(tuple(row.values.values()), row)) is not row:
            cause = f"This row repeats {first.place('activity')[1]}, and both count."
            log.warn(*row.place("activity"), cause, "If it is a copy, delete it.")
        if row["from_level"] is None and row["to_level"] is not None:
            cause = (
                f"From level is blank, so {row['activity']} starts at the top of {row['where']}."
            )
            log.warn(*row.place("from_level"), cause, "Give the level at which it starts.")


def warn_of_materials(draft: Draft, log: Log) -> None:
    for row in draft.rows("materials"):
        if row["unit"] == TONNE and row["weight"] not in (None, 1):
            cause = f"{row['name']} is counted in t, but one unit weighs {row['weight']:g} t."
            log.warn(*row.place("weight"), cause, "The weight is used. Give its true Unit.")
        if row["other_means"] and row["other_cost"] is None:
            cause = f"{row['other_means']} has no price, and so is not used for {row['name']}."
            log.warn(*row.place("other_means"), cause, "Fill in Other cost per unit.")


def _windows(draft: Draft, site: Site) -> Iterator[tuple[Row, Any]]:
    for table in _COME_AND_GO:
        yield from zip(draft.rows(table), getattr(site, table), strict=True)
