"""The layers of a map that show a plan: cranes, routes and conflicts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from tcl_core.auditing.findings import AuditedLift, Conflict, Place
from tcl_core.charts.canvas import Canvas, Rank
from tcl_core.charts.labels import Label
from tcl_core.charts.site_layers import position
from tcl_core.charts.style import CLEAR, WARNING, Colours, faded, shortened
from tcl_core.envelope import Envelope
from tcl_core.plan import Crane
from tcl_core.presentation.formatting import counted, length, tonnes
from tcl_core.presentation.sentences import describe_conflict
from tcl_core.presentation.shapes import arc, hook_path, sector, sweep_of
from tcl_core.result import Result
from tcl_core.site import FixedCrane, Site

_ALONG_ROUTE = (0.5, 0.38, 0.62, 0.26, 0.74)  # where a trip count may stand
_MOST_COUNTS = 45  # beyond this many routes, counts crowd out the map; hovering still gives them
_MOST_LINES = 5


def draw_cranes(
    canvas: Canvas,
    site: Site,
    cranes: Sequence[Crane | FixedCrane],
    colours: Colours,
    chosen: str | None = None,
) -> None:
    """Masts and jib circles. With one crane `chosen`, the others step back."""
    size, texts = max(14, canvas.marker_size(17)), []
    masts = [site.location_named[crane.location] for crane in cranes]
    for crane, mast in zip(cranes, masts, strict=True):
        caption = shortened(mast.name, 16)
        text = f"{crane.type or 'Any crane'} at {mast.name}\n{position(mast)}"
        if crane.type:
            kind, colour = site.type_named[crane.type], colours[mast.name]
            envelope = Envelope.of(kind, mast)
            strength = 1.0 if chosen in (None, mast.name) else 0.35
            edge = {"color": faded(colour, strength), "width": 1.5}
            canvas.lines(
                [arc(mast, envelope.working_radius)], edge, fillcolor=faded(colour, 0.07 * strength)
            )
            caption += f" · {length(kind.height)}" + (f" on {length(mast.z)}" if mast.z else "")
            caption += "" if canvas.crowded else f"\n{shortened(kind.name, 18)}"
            text += f"\nModel {kind.model}, {length(kind.height)} high, jib {length(kind.jib)}"
            text += f"\nJib level {length(envelope.jib_level)}" if mast.z else ""
        texts.append(text)
        canvas.label(Rank.CRANE, Label(caption, [(mast.x, mast.y)], size, bold=True, required=True))
    marker = {
        "symbol": "diamond",
        "size": size,
        "color": [colours[mast.name] for mast in masts],
        "line": {"color": "white", "width": 1.5},
    }
    canvas.markers(masts, marker, texts, customdata=[("location", mast.name) for mast in masts])


def draw_routes(canvas: Canvas, site: Site, lifts: Iterable[AuditedLift], colours: Colours) -> None:
    """A curve for each route, thicker the more trips it carries, with their number."""
    routes: dict[tuple[str, str, str], list[AuditedLift]] = defaultdict(list)
    for lift in lifts:
        routes[lift.location, lift.supply, lift.demand].append(lift)
    trips = {route: sum(lift.trips for lift in found) for route, found in routes.items()}
    busiest = max(trips.values(), default=1)
    strokes, middles, texts = defaultdict(list), [], []
    for route in sorted(routes, key=lambda route: -trips[route]):
        at, supply, demand = route
        ends = site.supply_named[supply], site.demand_named[demand]
        path = hook_path(site.location_named[at], *ends)
        strokes[at, round(2 * trips[route] / busiest)].append(path)
        spots = [tuple(path[round(part * (len(path) - 1))].tolist()) for part in _ALONG_ROUTE]
        if len(routes) <= _MOST_COUNTS:
            canvas.label(Rank.TRIPS, Label(f"{trips[route]}×", spots, bold=True))
        middles.append(Place(at, *spots[0]))
        loads = [
            f"{lift.material}: {tonnes(lift.tonnes)} in {counted(lift.trips, 'trip')} a day"
            for lift in routes[route]
        ]
        texts.append("\n".join([f"{supply} to {demand}, crane at {at}", *loads]))
    for (at, weight), paths in strokes.items():
        width = (1.2 + weight) * canvas.marker_size(10) / 10
        canvas.lines(paths, {"color": faded(colours[at], 0.8), "width": width})
    unseen = {"size": 1, "opacity": 0, "color": [colours[middle.name] for middle in middles]}
    canvas.markers(middles, unseen, texts)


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
        "size": canvas.marker_size(22),
        "color": CLEAR,
        "line": {"color": WARNING, "width": 2},
    }
    clicks = [("conflict", str(every.index(found[0]))) for found in at_point.values()]
    canvas.markers(list(at_point), marker, texts, "Conflict", clicks)


def draw_sweep(canvas: Canvas, site: Site, crane: Crane, conflict: Conflict, colour: str) -> None:
    """The sector that the lower jib covers on the conflict's route, and the point caught in it."""
    mast, point = site.location_named[crane.location], conflict.point
    sweep = sweep_of(mast, site.supply_named[conflict.supply], site.demand_named[conflict.demand])
    swept = sector(mast, site.envelope(crane).working_radius, sweep)
    canvas.lines([swept], {"color": colour, "width": 2}, "Jib sweep", fillcolor=faded(colour, 0.3))
    text = f"{shortened(conflict.higher, 16)} {conflict.activity}"
    note = Label(text, [(point.x, point.y)], 22, bold=True, colour=WARNING, required=True)
    canvas.label(Rank.ALERT, note)
