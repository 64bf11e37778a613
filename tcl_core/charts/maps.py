"""The two maps: of a plan, and of the inputs alone."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from tcl_core.auditing.findings import Conflict, Place
from tcl_core.charts.canvas import Canvas, Rank
from tcl_core.charts.plan_layers import (
    draw_conflicts,
    draw_cranes,
    draw_routes,
    draw_sweep,
    draw_unreached,
)
from tcl_core.charts.site_layers import (
    draw_alerts,
    draw_candidates,
    draw_demand,
    draw_features,
    draw_points,
    draw_supply,
)
from tcl_core.charts.style import ACCENT, Colours, assign_colours, colours_for
from tcl_core.crane_names import names_by_location
from tcl_core.plan import Crane
from tcl_core.presentation.extent import (
    Extent,
    jib_corners,
    site_corners,
    whole_extent,
)
from tcl_core.presentation.formatting import tonnes
from tcl_core.project import Underlay
from tcl_core.result import Result
from tcl_core.rows import Location
from tcl_core.site import FixedCrane, Site

MOST_CRANES_UNZOOMED = 4


def layout_map(
    result: Result,
    *,
    colours: Colours | None = None,
    extent: Extent | None = None,
    crane: str | None = None,
    material: str | None = None,
    conflict: Conflict | None = None,
    underlay: Underlay | None = None,
    width: int = 640,
    height: int = 480,
    legend: bool = True,
    week: int | None = None,
    candidates: bool = True,
) -> go.Figure:
    """The plan to scale; with no plan, the inputs and the places of the reasons why.

    `crane` (a location) and `material` filter the routes; `conflict` shows only its own, with the
    sweep that causes it. `width` does not size the figure: it is the room that labels count on.
    A programme is shown in `week`, or at its peak. `candidates` shows the unused locations.
    """
    job, result = result, result.in_week(week)
    site, plan, found = result.site, result.plan, result.audit
    if plan is None or found is None:
        canvas = Canvas(site, extent or whole_extent(result), width, height, legend)
        _draw_inputs(canvas, site, site.restrictions.fixed_cranes, colours)
        causes = [(place, reason.text) for reason in result.reasons for place in reason.places]
        draw_alerts(canvas, "Cause", causes)
        return canvas.figure(underlay)

    colours, names = colours_for(job, colours), names_by_location(job, week)
    conflict = conflict if conflict in found.conflicts else None
    focus = [conflict.lower, conflict.higher] if conflict else [crane]
    focused = [standing for standing in plan.cranes if standing.location in focus]
    if extent is None and focused and len(plan.cranes) > MOST_CRANES_UNZOOMED:
        extent = Extent.around(jib_corners(site, focused))
    canvas = Canvas(site, extent or whole_extent(job), width, height, legend)

    stored = defaultdict(list)
    for store in found.stores:
        stored[store.supply].append(f"{store.material}: {tonnes(store.tonnes)} a day")
    draw_features(canvas, site)
    draw_unreached(canvas, found.under_no_hook)
    if candidates:
        draw_candidates(canvas, site, [standing.location for standing in plan.cranes])
    draw_supply(canvas, site, dict(stored))
    draw_demand(canvas, site)
    draw_cranes(canvas, site, plan.cranes, colours, names, None if conflict else crane, found.lifts)
    if conflict:
        route = (conflict.lower, conflict.supply, conflict.demand)
        lifts = [one for one in found.lifts if (one.location, one.supply, one.demand) == route]
        conflicts = [conflict]
        lower = next(standing for standing in focused if standing.location == conflict.lower)
        draw_sweep(canvas, site, lower, conflict, colours[conflict.lower], names[conflict.higher])
    else:
        carrying = [one for one in found.lifts if material in (None, one.material)]
        lifts = [one for one in carrying if crane in (None, one.location)]
        routes = {(one.location, one.supply, one.demand) for one in carrying}
        conflicts = [
            one
            for one in found.conflicts
            if crane in (None, one.lower, one.higher)
            and (one.lower, one.supply, one.demand) in routes
        ]
    draw_routes(canvas, site, lifts, colours, names)
    draw_conflicts(canvas, result, conflicts)
    broken = [(place, one.message) for one in found.violations for place in one.places]
    draw_alerts(canvas, "Broken rule", broken)
    return canvas.figure(underlay)


def site_map(
    site: Site,
    *,
    chosen: Sequence[Crane | FixedCrane] = (),
    suggested: Sequence[Location] = (),
    places: Iterable[Place] = (),
    colours: Colours | None = None,
    extent: Extent | None = None,
    underlay: Underlay | None = None,
    width: int = 640,
    height: int = 480,
    legend: bool = True,
) -> go.Figure:
    """The inputs, with the cranes `chosen` so far, `suggested` locations and `places` to ring."""
    if extent is None:
        typed = [
            Crane(crane.location, crane.type) for crane in chosen if crane.type in site.type_named
        ]
        new = [(row.x, row.y) for row in suggested]
        extent = Extent.around(site_corners(site) + jib_corners(site, typed) + new)
    canvas = Canvas(site, extent, width, height, legend)
    _draw_inputs(canvas, site, chosen, colours)
    marker = {"symbol": "diamond", "size": canvas.marker_size(9), "color": ACCENT}
    draw_points(canvas, suggested, "suggested", marker, "Suggested", rank=None)
    draw_alerts(canvas, "Check here", [(place, "") for place in places])
    return canvas.figure(underlay)


def clicked(points: Iterable[Mapping[str, Any]], kind: str = "location") -> list[str]:
    """The names of the points of one kind in a Plotly selection."""
    names = []
    for point in points:
        data = point.get("customdata") or ()
        pair = list(data.values() if isinstance(data, Mapping) else data)
        if len(pair) == 2 and pair[0] == kind:
            names.append(str(pair[1]))
    return list(dict.fromkeys(names))


def _draw_inputs(
    canvas: Canvas, site: Site, chosen: Sequence[Crane | FixedCrane], colours: Colours | None
) -> None:
    rows = list(site.location_named)
    standing = {crane.location: rows.index(crane.location) for crane in chosen}
    draw_features(canvas, site)
    draw_candidates(canvas, site, standing, Rank.CHOICE)
    draw_supply(canvas, site, None)
    draw_demand(canvas, site)
    draw_cranes(canvas, site, chosen, assign_colours(dict(colours or {}), standing), {})
