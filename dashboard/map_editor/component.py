"""Shows the map editor, and carries out what is drawn on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import Any

import shapely
import streamlit as st

from dashboard.map_editor import changes
from dashboard.map_editor.changes import MAPPED, Thing
from dashboard.meeting import Meeting
from tcl_core.drawing.underlay import aligned, placed_image
from tcl_core.faults import InputError
from tcl_core.features import SOLID, shape_of
from tcl_core.presentation.formatting import counted, length
from tcl_core.project import Point
from tcl_core.rows import BUILDING, Feature
from tcl_core.site import Site

KEY = "map"


@dataclass
class MapState:
    """What one tab has in hand on the map of one job."""

    meeting: Meeting
    selected: Thing | None = None
    measured: tuple[Point, Point] | None = None  # clicked to set the scale
    refusal: str = ""
    done: dict[str, int] = field(default_factory=dict)  # each sender's last gesture

    @contextmanager
    def trying(self) -> Iterator[None]:
        """A change that is refused is explained beside the map, which then stays where it is."""
        self.refusal = ""
        try:
            yield
        except InputError as error:
            self.refusal = " ".join(f"{fault.cause} {fault.remedy}" for fault in error.faults[:3])


def state_of(meeting: Meeting) -> MapState:
    state = st.session_state.get("map_state")
    if state is None or state.meeting is not meeting:
        state = st.session_state.map_state = MapState(meeting)
    if state.selected and state.selected.row_in(meeting.site) is None:
        state.selected = None
    return state


def show(state: MapState) -> None:
    meeting = state.meeting
    underlay = meeting.inputs.underlay
    data = {
        "job": meeting.token,
        "things": list(_things(meeting.site)),
        "image": underlay and placed_image(underlay)._asdict() | {"scaled": underlay.scaled},
        "selected": state.selected,
        "measured": state.measured,
        "done": state.done,
        "undo": meeting.history[-1].label if meeting.history else "",
    }
    # Registered with each running server, and again is harmless.
    editor = st.components.v2.component("map_editor", css=_source("css"), js=_source("js"))
    editor(key=KEY, data=data, on_gestures_change=partial(_receive, state))


@cache
def _source(ending: str) -> str:
    return (Path(__file__).parent / f"editor.{ending}").read_text(encoding="utf-8")


def _receive(state: MapState) -> None:
    """The map sends all that is not yet confirmed, so no gesture is lost or carried out twice."""
    sent = st.session_state[KEY].get("gestures")
    if not sent or sent["job"] != state.meeting.token:
        return
    for gesture in sent["gestures"]:
        if gesture["number"] > state.done.get(sent["sender"], 0):
            state.done[sent["sender"]] = gesture["number"]
            with state.trying():
                carry_out(state, gesture)


def carry_out(state: MapState, gesture: dict[str, Any]) -> None:
    meeting, action = state.meeting, gesture["action"]
    points = [(round(float(x), 3), round(float(y), 3)) for x, y in gesture.get("points", ())]
    thing = Thing(*gesture["thing"]) if gesture.get("thing") else None
    state.selected, state.measured = thing, None
    if action == "add":
        state.selected = changes.add(meeting, gesture["tool"], points)
    elif action == "move" and thing:
        changes.move(meeting, thing, points)
    elif action == "delete" and thing:
        changes.delete(meeting, thing)
    elif action == "undo":
        meeting.undo()
    elif action == "scale":
        state.measured = (points[0], points[1])
    elif action == "align" and (underlay := meeting.inputs.underlay):
        meeting.set_underlay(aligned(underlay, (points[0], points[2]), (points[1], points[3])))


def _things(site: Site) -> Iterator[dict[str, Any]]:
    """The largest outlines first, so that what stands on them is drawn over them."""
    for feature in sorted(site.features, key=lambda f: -shape_of(f.outline).area):
        spot, room = _label_spot(site, feature)
        yield {
            "id": ("features", feature.name),
            "kind": feature.kind,
            "points": feature.outline,
            "note": _note(feature),
            "label": spot,
            "room": room,
        }
    for table in MAPPED[1:]:
        for row in getattr(site, table):
            yield {"id": (table, row.name), "kind": table, "points": [(row.x, row.y)]}


def _note(feature: Feature) -> str:
    if feature.kind not in SOLID:
        return ""
    if feature.kind == BUILDING and feature.storeys:
        return f"{counted(feature.storeys, 'storey')}, {length(feature.height)}"
    return length(feature.height) if feature.height else "no height yet"


def _label_spot(site: Site, feature: Feature) -> tuple[Point, float]:
    """The middle of what shows of it, and the metres of width there."""
    shape = shape_of(feature.outline)
    if feature.kind == BUILDING:
        others = (shape_of(f.outline) for f in site.features if f.kind == BUILDING)
        above = [other for other in others if other.area < shape.area and other.intersects(shape)]
        showing = shape.difference(shapely.union_all(above)) if above else shape
        shape = showing if showing.area else shape
    spot = shape.centroid
    if shape.area and not (shape.contains(spot) and shape.area > 0.9 * shape.convex_hull.area):
        spot = shapely.get_point(shapely.maximum_inscribed_circle(shape, 0.5), 0)
    west, _, east, _ = shape.bounds
    across = shapely.get_parts(shapely.LineString([(west, spot.y), (east, spot.y)]) & shape)
    return (spot.x, spot.y), max((p.length for p in across if p.distance(spot) < 0.01), default=0)
