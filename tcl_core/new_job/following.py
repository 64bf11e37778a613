"""Keeps a drawn job's activities, crane locations and cranes in step with its drawing."""

from dataclasses import replace
from typing import Any

from tcl_core.catalogue import is_generic
from tcl_core.new_job.cranes import charts_for, suitable_types
from tcl_core.new_job.masts import likely_locations
from tcl_core.new_job.merging import merged
from tcl_core.new_job.needs import still_needed
from tcl_core.new_job.work import follow_buildings
from tcl_core.rows import CraneType, Location
from tcl_core.site import Site

_PRICED_HEIGHT = ("height", "fixed_cost", "daily_cost")  # the prices are those at that height


def follow(before: Site, site: Site, *, keep: bool = False) -> Site:
    """`site`, a change of `before`, with all that follows from the change.

    Locations and cranes are proposed to a job that is not ready to plan, and then for as long as
    it keeps any of them. With `keep`, none is withdrawn.
    """
    site = follow_buildings(before, site)
    is_new = bool(still_needed(before))
    if not (is_new or any(feature.storeys for feature in (*before.features, *site.features))):
        return site
    terms: tuple[Any, ...] = (*site.crane_terms, *site.route_rules, *site.restrictions.fixed_cranes)
    named = {name for row in terms for name in (row.type, row.location)}
    named |= {name for row in site.locations for name in row.allowed_types}
    named |= {*site.restrictions.excluded_locations, *site.restrictions.excluded_types}

    def stays(row: Location | CraneType, proposed: Location | CraneType) -> bool:
        return keep or row != proposed or row.name in named

    old = likely_locations(before)
    if is_new or {row.name for row in old} & set(before.location_named):
        known = old if before.locations else ()
        rows = merged(site.locations, known, likely_locations(site), _name, stays, ("x", "y"))
        site = replace(site, locations=rows)
    if all(map(is_generic, site.crane_types)) and (is_new or site.crane_types):
        offered = suitable_types(before, before.locations) if before.crane_types else ()
        wanted = suitable_types(site, site.locations)
        types = merged(site.crane_types, offered, wanted, _name, stays, _PRICED_HEIGHT)
        site = _with_types(site, types)
    return site


def propose_afresh(site: Site) -> Site:
    """Brings back each proposed location and crane, as proposed. The user's others stay.

    A job with cranes of its own gets no generic ones.
    """
    locations = {_name(row): row for row in (*site.locations, *likely_locations(site))}
    site = replace(site, locations=tuple(locations.values()))
    if not all(map(is_generic, site.crane_types)):
        return site
    types = {_name(row): row for row in (*site.crane_types, *suitable_types(site, site.locations))}
    return _with_types(site, tuple(types.values()))


def _name(row: Location | CraneType) -> str:
    return row.name.casefold()


def _with_types(site: Site, types: tuple[CraneType, ...]) -> Site:
    """The charts of generic cranes come and go with them, unless they have been edited."""
    if types == site.crane_types:
        return site
    unused = set(charts_for(site.crane_types)) - set(charts_for(types))
    charts = [row for row in site.load_charts if row not in unused]
    charted = {(row.model, row.jib) for row in charts}
    charts += [row for row in charts_for(types) if (row.model, row.jib) not in charted]
    return replace(site, crane_types=types, load_charts=tuple(charts))
