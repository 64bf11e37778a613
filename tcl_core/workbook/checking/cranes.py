"""Faults and warnings of the crane types and their load charts."""

import math
from collections import defaultdict
from itertools import islice, pairwise

from tcl_core.faults import nearest_name
from tcl_core.inputs import inputs_of
from tcl_core.ranges import heights_of, objections_to
from tcl_core.rows import CraneType
from tcl_core.site import SAME_JIB
from tcl_core.workbook.checking.limits import MAX_LISTED
from tcl_core.workbook.checking.log import Log
from tcl_core.workbook.reading.draft import Draft, Row
from tcl_core.workbook.reading.names import folded

_COLUMNS = inputs_of(CraneType)
_Curves = dict[float | None, list[Row]]  # a model's rows, by jib


def _charts(draft: Draft) -> dict[str, _Curves]:
    """Without the models whose jib or radius could not be read: one fault is enough."""
    charts: dict[str, _Curves] = defaultdict(lambda: defaultdict(list))
    rows = list(draft.rows("load_charts", "model"))
    faulty = {row["model"] for row in rows if not row.has("jib", "radius")}
    for row in (row for row in rows if row["model"] not in faulty):
        charts[row["model"]][row["jib"]].append(row)
    return charts


def charts_reach(draft: Draft, log: Log) -> None:
    charts = _charts(draft)
    for row in draft.rows("crane_types", "name", "model", "jib"):
        name, model, jib = row["name"], row["model"], row["jib"]
        if not (curves := charts.get(model)):
            continue
        lengths = sorted(filter(None, curves))
        nearest = min(lengths, key=lambda length: abs(length - jib), default=math.inf)
        curve = curves.get(nearest if abs(nearest - jib) <= SAME_JIB else None)
        if not curve:
            listed = ", ".join(f"{length:g}" for length in lengths)
            cause = f"The jib of {name} is {jib:g} m long, but {model} has charts for {listed} m."
            log.fault(*row.place("jib"), cause, "Add its curve on Load charts, or change the jib.")
        elif (last := max(point["radius"] for point in curve)) < jib - SAME_JIB:
            cause = (
                f"The jib of {name} is {jib:g} m long, but the load chart of {model} stops at "
                f"{last:g} m."
            )
            remedy = "Extend the chart on Load charts, or shorten the jib."
            log.fault(*row.place("jib"), cause, remedy)


def types_hold_together(draft: Draft, log: Log) -> None:
    for row in draft.rows("crane_types", "jib", "min_radius"):
        if row["min_radius"] >= row["jib"]:
            cause = f"Min radius is {row['min_radius']:g} m, and the jib only {row['jib']:g} m."
            log.fault(*row.place("min_radius"), cause, "It must be less than the jib.")
    named = {folded(row["name"]): row for row in draft.rows("crane_types", "name")}
    for row in draft.rows("crane_types", *_COLUMNS):
        kind = CraneType(**row.values)
        for field, cause, remedy in objections_to(kind):
            log.fault(
                *row.place(field if field in row.record.cells else "height_up_to"), cause, remedy
            )
        for height in heights_of(kind) if kind.height_up_to is not None else ():
            if other := named.get(folded(height.name)):
                place = row.place("name")[1]
                cause = f"{other['name']} is also the name of one height of the range in {place}."
                log.fault(*other.place("name"), cause, "Rename or delete one.")


def warn_of_types(draft: Draft, log: Log) -> None:
    for row in draft.rows("crane_types", *_COLUMNS):
        kind = CraneType(**row.values)
        if kind.counter_jib > kind.jib:
            cause = "The counter-jib is longer than the jib."
            log.warn(*row.place("counter_jib"), cause, "Check whether the two are swapped.")
        if kind.luffs and kind.parked_radius is None:
            field = "parked_radius" if "parked_radius" in row.record.cells else "jib_kind"
            cause = f"{kind.name} has no Out-of-service radius, so it is parked at full length."
            log.warn(*row.place(field), cause, "Give the radius from its datasheet.")
        if kind.parked_radius and not kind.luffs:
            cause = f"The Out-of-service radius of {kind.name} is not used, as it has a saddle jib."
            log.warn(*row.place("parked_radius"), cause, "If it luffs, set Jib kind to luffing.")
        costs = [name for name in ("fixed_cost_per_step", "daily_cost_per_step") if row[name]]
        if costs and kind.height_up_to is None:
            cause = f"{_COLUMNS[costs[0]].label} is not used, as {kind.name} has only one height."
            log.warn(*row.place(costs[0]), cause, "Fill in Height up to and Height step.")


def warn_of_charts(draft: Draft, log: Log) -> None:
    for model, curves in _charts(draft).items():
        for jib, rows in curves.items():
            _warn_if_rising(f"{model} with a {jib:g} m jib" if jib else model, rows, log)
    _warn_of_strays(draft, log)


def _warn_if_rising(crane: str, rows: list[Row], log: Log) -> None:
    for near, far in pairwise(sorted(rows, key=lambda row: row["radius"])):
        if far["capacity"] > near["capacity"]:
            cause = (
                f"{crane} lifts {far['capacity']:g} t at {far['radius']:g} m, more than its "
                f"{near['capacity']:g} t at {near['radius']:g} m."
            )
            remedy = "Capacity falls with radius: check both against the datasheet."
            log.warn(*far.place("capacity"), cause, remedy)
            return


def _warn_of_strays(draft: Draft, log: Log) -> None:
    """A slip in one row's model takes that row from its chart, and makes a chart of its own."""
    hired = {row["model"] for row in draft.rows("crane_types", "model")}
    rows = list(draft.rows("load_charts", "model", "jib", "radius"))
    charted = {(row["model"], row["jib"], row["radius"]) for row in rows}
    jibs = {(model, jib) for model, jib, _ in charted}
    unused = {row["model"]: row for row in rows if row["model"] not in hired}
    for model, row in islice(unused.items(), MAX_LISTED):
        meant, jib = nearest_name(model, hired), row["jib"]
        if (meant, jib) in jibs and (meant, jib, row["radius"]) not in charted:
            cause = f"No crane type uses the load chart of {model}."
            log.warn(*row.place("model"), cause, f"Did you mean {meant}?")
