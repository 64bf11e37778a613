"""Warnings of what is read as it stands, though its author may see something else in it."""

from collections.abc import Mapping
from itertools import islice

from tcl_core.site import TABLES
from tcl_core.workbook.checking.limits import MAX_LISTED
from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading.cells import Sheet
from tcl_core.workbook.reading.draft import Draft
from tcl_core.workbook.reading.labels import SETTING_LABELS, Labels, table_labels
from tcl_core.workbook.reading.layouts.unit_places import said_of
from tcl_core.workbook.reading.units.factors import fitting
from tcl_core.workbook.reading.units.prose import is_everyday, mentions

_FEET_A_METRE = (3.1, 3.45)  # with room for a chart that ends a little off the jib's length


def warn_of_oversights(inputs: Mapping[str, Sheet], draft: Draft, log: Log) -> None:
    for part, sheet in inputs.items():
        _hidden_rows(sheet, log)
        _comments(sheet, table_labels(part) if part in TABLES else SETTING_LABELS, log)
    _radii_in_feet(draft, log)


def _hidden_rows(sheet: Sheet, log: Log) -> None:
    hidden = (row for rows in sheet.hidden_rows for row in rows[:100] if row in sheet.rows)
    if row := next(hidden, None):
        cause = "Hidden rows are read like any other."
        log.warn(sheet.name, f"A{row}", cause, "Delete those that should not count.")


def _comments(sheet: Sheet, labels: Labels, log: Log) -> None:
    for address, text in islice(sheet.comments.items(), MAX_LISTED):
        # Only a plain statement counts: the template's own comments explain units.
        plain = {m.unit for m in mentions(text) if len(m.subject) < 3 and not is_everyday(m.unit)}
        units = (
            each.unit
            for column in (labels.inputs.values() if plain else ())
            for each in said_of(text, column, labels)
            if each.unit in plain and fitting(each.unit, column) not in (1, None)
        )
        if unit := next(units, None):
            cause = f"The cell's comment says {quoted(unit)}, but comments are not read."
            log.warn(sheet.name, address, cause, "If that is the unit, put it in the header.")


def _radii_in_feet(draft: Draft, log: Log) -> None:
    """The jibs give feet away, in whatever words or language they were stated."""
    types = sorted(draft.rows("crane_types", "model", "jib"), key=lambda row: row["jib"])
    jibs = {row["model"]: row["jib"] for row in types}
    rows = sorted(draft.rows("load_charts", "model", "radius"), key=lambda row: row["radius"])
    for model, row in {row["model"]: row for row in rows if row["model"] in jibs}.items():
        ratio = row["radius"] / jibs[model]
        if _FEET_A_METRE[0] < ratio < _FEET_A_METRE[1] and not row.record.cell("radius").stated:
            cause = (
                f"The chart of {model} runs to {row['radius']:.4g} m, which is about its "
                f"{jibs[model]:g} m jib in feet."
            )
            log.warn(*row.place("radius"), cause, "If the radii are in feet, write Radius (ft).")
