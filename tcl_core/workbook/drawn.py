"""A drawn job in a workbook: what its estimates rested on, so that they follow edits in Excel."""

from dataclasses import asdict, replace
from datetime import date
from typing import Any

from tcl_core.new_job.following import follow
from tcl_core.new_job.needs import still_needed
from tcl_core.site import TABLES, Site

KIND = "drawn"
_BASIS = ("features", "materials", "supply_points")


def entry_for(site: Site) -> dict[str, Any] | None:
    """For the hidden sheet. None for a finished job that has nothing estimated."""
    unfinished = bool(still_needed(site))
    if not (unfinished or any(feature.storeys for feature in site.features)):
        return None
    return {"unfinished": unfinished} | {t: list(map(asdict, getattr(site, t))) for t in _BASIS}


def as_written(site: Site, entry: dict[str, Any] | None) -> Site:
    """The site with the outlines and rates that were saved or, if none were, with no storeys."""
    if entry is None:
        return replace(site, features=tuple(replace(f, storeys=None) for f in site.features))
    tables: dict[str, Any] = {
        table: tuple(
            TABLES[table].row_type(**{name: _value(cell) for name, cell in row.items()})
            for row in entry[table]
        )
        for table in _BASIS
    }
    return replace(site, **tables)


def followed(before: Site, site: Site) -> Site:
    """No location or crane is withdrawn: a scenario may name it."""
    if before.fingerprint == site.fingerprint:
        return site
    known = (
        row
        for row in site.programme
        if row.where in before.place_named and row.material in before.material_named
    )
    return follow(replace(before, programme=tuple(known)), site, keep=True)


def _value(cell: Any) -> Any:
    if isinstance(cell, dict):
        return date.fromisoformat(cell["date"])
    return tuple(map(_value, cell)) if isinstance(cell, list) else cell
