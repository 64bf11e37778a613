"""A setting given as text, as on the command line."""

from dataclasses import replace
from typing import Any

from tcl_core.faults import InputError
from tcl_core.settings import SETTINGS
from tcl_core.site import Site
from tcl_core.workbook.checking.log import Log, quoted
from tcl_core.workbook.reading.cells import Cell
from tcl_core.workbook.reading.labels import SETTING_LABELS
from tcl_core.workbook.reading.units.factors import Basis
from tcl_core.workbook.reading.units.prose import header_with_unit
from tcl_core.workbook.reading.values import Values


def parse_setting(text: str, site: Site | None = None) -> tuple[str, Any]:
    """Read "Max cranes=2" or "Height gap=6 ft" as a field of `Settings` and its value.

    `site` says how long a day and a week are.
    """
    label, equals, given = (part.strip() for part in text.partition("="))
    log = Log()
    match = SETTING_LABELS.match(label) or SETTING_LABELS.match(
        SETTINGS[label].label if label in SETTINGS else None
    )
    if not equals:
        log.fault("", "", f"{quoted(text)} sets nothing.", 'Write it as in "Max cranes=2".')
    elif match is None:
        meant = SETTING_LABELS.nearest(label)
        remedy = "The template lists every setting."
        if meant:
            header = header_with_unit(meant, label)
            remedy = f"Did you mean {meant.label if header == meant.header else header}?"
        log.fault("", "", f"There is no setting {quoted(label)}.", remedy)
    else:
        column = SETTINGS[match.field]
        if not given and column.kind != "text" and column.default is not None:
            column = replace(column, required=True)
        cell = Cell(given or None, column.label).headed(match.unit)
        values = Values(log, typed=True)
        if site:
            values.units.basis = Basis(
                site.settings.working_minutes, site.settings.workdays_per_week
            )
        value = values.read("", cell, column)
        if not log.faults:
            return match.field, value
    raise InputError(log.faults)
