"""Warnings of what is legal but implausible."""

import math
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from tcl_core.inputs import inputs_of
from tcl_core.rows import BUILDING, NO_OVERSAIL, OBSTACLE
from tcl_core.settings import SWITCHES
from tcl_core.site import TABLES
from tcl_core.workbook.checking import cranes
from tcl_core.workbook.checking.log import Log
from tcl_core.workbook.checking.programme import warn_of_materials, warn_of_programme
from tcl_core.workbook.reading.draft import Draft


class _Usual(NamedTuple):
    """The range of real figures, and the units that would explain one below or above it."""

    low: float
    high: float
    if_lower: str = ""
    if_higher: str = ""


_USUAL = {
    ("load_charts", "slew"): _Usual(1.5, 15, "rpm", "deg/s"),
    ("load_charts", "hoist"): _Usual(4, 400, "m/s", "ft/min"),
    ("load_charts", "trolley"): _Usual(4, 150, "m/s", "ft/min"),
    ("load_charts", "capacity"): _Usual(0, 400, if_higher="kg"),
    ("crane_types", "jib"): _Usual(5, 110, if_higher="ft"),
    ("crane_types", "height"): _Usual(3, 1000, if_higher="mm"),
    ("materials", "loading"): _Usual(0, 120, if_higher="s"),
    ("materials", "unloading"): _Usual(0, 120, if_higher="s"),
    ("materials", "max_per_lift"): _Usual(0, 400, if_higher="kg"),
    ("materials", "heaviest_piece"): _Usual(0, 400, if_higher="kg"),
    ("materials", "speed_factor"): _Usual(0, 5, if_higher="%"),
    ("materials", "weight"): _Usual(0, 400, if_higher="kg"),
    ("materials", "rigging"): _Usual(0, 20, if_higher="kg"),
    ("locations", "max_load"): _Usual(0, 400, if_higher="kg"),
}
_FAR = 1000  # metres


def warn_of_implausible(draft: Draft, log: Log) -> None:
    for rule in (
        _other_units,
        cranes.warn_of_charts,
        cranes.warn_of_types,
        _far_points,
        _settings,
        _storage,
        _rows,
        warn_of_materials,
        warn_of_programme,
    ):
        rule(draft, log)


def _other_units(draft: Draft, log: Log) -> None:
    for (table, name), usual in _USUAL.items():
        given = [row for row in draft.rows(table, name) if row[name] is not None]
        odd = [row for row in given if not usual.low <= row[name] <= usual.high]
        if not odd:
            continue
        column, value = inputs_of(TABLES[table].row_type)[name], odd[0][name]
        low = value < usual.low
        others = f" The column has {len(odd) - 1} more like it." if len(odd) > 1 else ""
        figure = f"{value:g} {column.unit}".strip()
        cause = f"{column.label} of {figure} is unusually {'low' if low else 'high'}.{others}"
        unit = usual.if_lower if low else usual.if_higher
        remedy = f"If it is in {unit}, head the column {column.label} ({unit})."
        log.warn(*odd[0].place(name), cause, remedy if unit else "Check the figure.")


def _far_points(draft: Draft, log: Log) -> None:
    tables = ("locations", "supply_points", "demand_points")
    rows = [row for table in tables for row in draft.rows(table, "name", "x", "y")]
    if not rows:
        return
    middle = median_low(row["x"] for row in rows), median_low(row["y"] for row in rows)
    distances = [math.dist((row["x"], row["y"]), middle) for row in rows]
    limit = max(_FAR, 5 * median_low(distances))
    remedy = "Check its X and Y: they may be swapped, mistyped or on another grid."
    for row, distance in zip(rows, distances, strict=True):
        if distance > limit:
            axis = "x" if abs(row["x"] - middle[0]) >= abs(row["y"] - middle[1]) else "y"
            cause = f"{row['name']} lies {distance / 1000:,.1f} km from the rest of the site."
            log.warn(*row.place(axis), cause, remedy)
    for row in draft.rows("features", "name", "outline"):
        # A railway may run on for miles, but not start there.
        if (distance := min(math.dist(corner, middle) for corner in row["outline"])) > limit:
            cause = f"{row['name']} lies {distance / 1000:,.1f} km from the rest of the site."
            log.warn(*row.place("outline"), cause, remedy)
    if max(distances) < 1 and len(rows) > 1:
        cause = "All points lie within a metre of each other."
        log.warn(*rows[0].place("x"), cause, "Give X and Y in metres, not in degrees.")
    elif median_low(distances) > 5 * _FAR:
        cause = "The points lie kilometres apart."
        log.warn(*rows[0].place("x"), cause, "If they are in mm, head the columns X (mm), Y (mm).")


def _settings(draft: Draft, log: Log) -> None:
    settings = draft.settings
    if (minutes := settings.values.get("working_minutes", math.inf)) <= 24:
        cause = f"A working day of {minutes:g} minutes is unusually short."
        log.warn(*settings.place("working_minutes"), cause, f"For hours, write {minutes:g} h.")
    if (part := settings.values.get("hook_time_available", 100)) <= 1:
        cause = f"Only {part:g}% of the day is left for lifting."
        log.warn(*settings.place("hook_time_available"), cause, f"Did you mean {100 * part:g}?")
    cells = {
        name: settings.record.cells[name] for name in SWITCHES if name in settings.record.cells
    }
    if any(cell.text.casefold() == "x" for cell in cells.values()):
        for name in (name for name, cell in cells.items() if cell.value is None):
            log.warn(*settings.place(name), "A blank switch is on.", "To turn it off, write no.")


def _storage(draft: Draft, log: Log) -> None:
    """Each point named once, with blanks below it, suggests that they are meant as that point."""
    rows = list(draft.rows("storage", "supply"))
    named = [row["supply"] for row in rows]
    followed = [name for name, below in pairwise(named) if name and below is None]
    if named and named[0] and len(followed) > 1 and len(followed) == len(list(filter(None, named))):
        cause = "A blank supply point means every point, not the one above."
        log.warn(*rows[1].place("supply"), cause, "If that one is meant, name it in each row.")


def _rows(draft: Draft, log: Log) -> None:
    for row in draft.rows("materials", "max_per_lift", "heaviest_piece"):
        if row["heaviest_piece"] > (row["max_per_lift"] or math.inf):
            cause = "The heaviest piece weighs more than Max per lift, so no crane may lift it."
            log.warn(*row.place("heaviest_piece"), cause, "Change one of the two.")
    rising = {row["where"] for row in draft.rows("programme") if row["to_level"] is not None}
    for row in draft.rows("features", "name", "kind", "height", "stand_off"):
        blank = row.record.cell("height").value is None and row["name"] not in rising
        if row["kind"] in (BUILDING, OBSTACLE) and blank and not row["storeys"]:
            cause = f"{row['name']} has no height, so jibs and loads pass over it freely."
            log.warn(*row.place("height"), cause, "Give the level of its top.")
        if row["stand_off"] and row["kind"] != NO_OVERSAIL:
            cause = f"The stand-off of {row['name']} is not used."
            log.warn(*row.place("stand_off"), cause, "Only a no-oversail zone has one.")
