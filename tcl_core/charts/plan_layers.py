"""The layers of a map that show a plan: cranes, routes and conflicts."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import shapely

from tcl_core.auditing.findings import AuditedLift, Conflict, Place
from tcl_core.charts.canvas import Canvas, Rank
from tcl_core.charts.captions import crane_at, crane_captions, describe_crane
from tcl_core.charts.labels import Label
from tcl_core.charts.site_layers import position
from tcl_core.charts.style import CLEAR, DANGER, WARNING, Colours, faded
from tcl_core.plan import Crane
from tcl_core.presentation.crane_shapes import swept_area, working_limit
from tcl_core.presentation.formatting import counted, number, tally, tonnes
from tcl_core.presentation.routes import routes_of
from tcl_core.presentation.sentences import describe_conflict
from tcl_core.presentation.shapes import arc, hook_path, rings_of, sector, sweep_of, without_holes
from tcl_core.result import Result
from tcl_core.site import FixedCrane, Site

_ALONG_ROUTE = (0.5, 0.38, 0.62, 0.26, 0.74, 0.15, 0.85)  # where a trip count may stand
_MOST_COUNTS = 45  # beyond this many routes, counts crowd out the map; hovering still gives them
_MOST_LINES = 5
_SMALL_SCALE = 2.2  # pixels a metre, below which a crane goes by its number alone


def draw_cranes(
    canvas: Canvas,
    site: Site,
    cranes: Sequence[Crane | FixedCrane],
    colours: Colours,
    names: Mapping[str, str],
    chosen: str | None = None,
    lifts: Sequence[AuditedLift] = (),
) -> None:
    """Masts and jib circles. With one crane `chosen`, the others step back."""
    size, texts = max(14, canvas.marker_size(17)), []
    masts = [site.location_named[crane.location] for crane in cranes]
    for crane, mast in zip(cranes, masts, strict=True):
        name = names.get(mast.name, "")
        captions, text = [crane_at(site, mast.name, name, 18)], f"Any crane at {mast.name}"
        # A scenario may fix a range of heights, and leave the height open.
        if crane.type in site.type_named:
            standing = Crane(crane.location, crane.type)
            strength = 1.0 if chosen in (None, mast.name) else 0.35
            _draw_circles(canvas, site, standing, lifts, colours[mast.name], strength)
            captions = crane_captions(site, standing, name)
            captions = captions[-1:] if canvas.pixels_a_metre < _SMALL_SCALE else captions
            text = describe_crane(site, standing, name)
        elif crane.type:
            text = f"{crane.type} at {mast.name}"
        texts.append(f"{text}\n{position(mast)}")
        spot, briefer = [(mast.x, mast.y)], captions[1:]
        label = Label(captions[0], spot, size, bold=True, required=True, briefer=briefer)
        canvas.label(Rank.CRANE, label)
    marker = {
        "symbol": "diamond",
        "size": size,
        "color": [colours[mast.name] for mast in masts],
        "line": {"color": "white", "width": 1.5},
    }
    canvas.markers(masts, marker, texts, customdata=[("location", mast.name) for mast in masts])


def _draw_circles(
    canvas: Canvas,
    site: Site,
    crane: Crane,
    lifts: Sequence[AuditedLift],
    colour: str,
    strength: float,
) -> None:
    """Shading is what a jib passes over: for a luffing one, only its routes and where it parks."""
    envelope, limit = site.envelope(crane), working_limit(site, crane)
    edge = {"color": faded(colour, strength), "width": 1.5}
    if not envelope.luffs:
        canvas.lines(limit, edge, fillcolor=faded(colour, 0.07 * strength))
        return
    shade = faded(colour, 0.13 * strength)
    canvas.lines(limit, edge | {"width": 1}, "Working limit")
    swept = [ring for ring in rings_of(swept_area(site, crane, lifts)) if len(ring)]
    canvas.lines(swept, {"width": 0}, "Swept", fillcolor=shade)
    parked = arc(site.location_named[crane.location], envelope.parked_radius)
    canvas.lines([parked], edge | {"dash": "dash"}, "Parked", fillcolor=shade)


def draw_routes(
    canvas: Canvas,
    site: Site,
    lifts: Iterable[AuditedLift],
    colours: Colours,
    names: Mapping[str, str],
) -> None:
    """A curve for each route, thicker the more trips it carries, with their number."""
    routes = routes_of((site, lifts))
    busiest = max((route.trips for route in routes), default=0) or 1
    strokes, middles, texts = defaultdict(list), [], []
    for route in sorted(routes, key=lambda route: -route.trips):
        at = route.location
        path = hook_path(site.location_named[at], site.supply_named[route.supply], route.end)
        strokes[at, round(2 * route.trips / busiest)].append(path)
        spots = [tuple(path[round(part * (len(path) - 1))].tolist()) for part in _ALONG_ROUTE]
        if len(routes) <= _MOST_COUNTS:
            canvas.avoid(path.tolist())
            count = number(route.trips) if route.trips >= 3 else tally(route.trips)
            canvas.label(Rank.TRIPS, Label(f"{count}×", spots, bold=True))
        middles.append(Place(at, *spots[0]))
        loads = [
            f"{material}: {tonnes(sum(lift.tonnes for lift in own))} in "
            f"{counted(sum(lift.trips for lift in own), 'trip')} a day"
            for material, own in route.by_material().items()
        ]
        texts.append(
            "\n".join([f"{route.supply} to {route.end.name}, {names[at]} at {at}", *loads])
        )
    for (at, weight), paths in strokes.items():
        width = (1.2 + weight) * canvas.marker_size(10) / 10
        canvas.lines(paths, {"color": faded(colours[at], 0.8), "width": width})
    unseen = {"size": 1, "opacity": 0, "color": [colours[middle.name] for middle in middles]}
    canvas.markers(middles, unseen, texts)
    to_slabs = [route for route in routes if route.end.name not in site.demand_named]
    landings = {"size": 7, "color": [colours[route.location] for route in to_slabs]}
    texts = [f"{route.end.name}\nThe middle of where these loads land" for route in to_slabs]
    canvas.markers([route.end for route in to_slabs], landings, texts)


def draw_unreached(canvas: Canvas, parts: Iterable[shapely.Geometry]) -> None:
    """The parts of buildings that are under no hook."""
    rings = [ring for part in parts for piece in without_holes(part) for ring in rings_of(piece)]
    canvas.lines(rings, {"width": 0}, "Under no hook", fillcolor=faded(DANGER, 0.28))


def draw_conflicts(canvas: Canvas, result: Result, conflicts: Iterable[Conflict]) -> None:
    """A warning triangle round each point. Its click names the first conflict there."""
    every = result.audit.conflicts if result.audit else ()
    at_point: dict[Place, list[Conflict]] = defaultdict(list)
    for conflict in conflicts:
        at_point[conflict.point].append(conflict)
    texts = [
        "\n".join(
            [
                f"{counted(len(found), 'conflict')} at {point.name}",
                *(describe_conflict(result, conflict) for conflict in found[:_MOST_LINES]),
            ]
        )
        for point, found in at_point.items()
    ]
    marker = {
        "symbol": "triangle-up",
        "size": canvas.marker_size(13 if result.site.whole_site.programme else 22),
        "color": CLEAR,
        "line": {"color": WARNING, "width": 2},
    }
    clicks = [("conflict", str(every.index(found[0]))) for found in at_point.values()]
    canvas.markers(list(at_point), marker, texts, "Conflict", clicks)


def draw_sweep(
    canvas: Canvas, site: Site, crane: Crane, conflict: Conflict, colour: str, higher: str
) -> None:
    """The sector that the lower jib covers on the conflict's route, and the point caught in it."""
    mast, point = site.location_named[crane.location], conflict.point
    sweep = sweep_of(mast, site.supply_named[conflict.supply], site.demand_named[conflict.demand])
    swept = sector(mast, float(site.envelope(crane).reach_on(sweep)), sweep)
    canvas.lines([swept], {"color": colour, "width": 2}, "Jib sweep", fillcolor=faded(colour, 0.3))
    text = f"{higher} {conflict.activity}"
    note = Label(text, [(point.x, point.y)], 22, bold=True, colour=WARNING, required=True)
    canvas.label(Rank.ALERT, note)
