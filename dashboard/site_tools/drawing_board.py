"""Draw the site: the map, and beside it what the job needs and the form for what is selected."""

from collections.abc import Iterator

import streamlit as st

from dashboard.map_editor import background, component, details
from dashboard.map_editor.component import MapState
from dashboard.meeting import Meeting
from dashboard.text import bullets, plain
from tcl_core.catalogue import is_generic
from tcl_core.features import SOLID, boundary_left, supply_objections
from tcl_core.new_job.following import propose_afresh
from tcl_core.new_job.needs import still_needed
from tcl_core.presentation.formatting import counted
from tcl_core.site import Site
from tcl_core.workbook.editing import apply_site

MOST_HINTS = 3


def show(meeting: Meeting) -> None:
    state, underlay = component.state_of(meeting), meeting.inputs.underlay
    left, right = st.columns([7, 3], gap="small")
    with left:
        component.show(state)
    with right:
        # The form comes first and keeps its place: no box may move while it is being filled in.
        with st.container(border=True, key="map-details"):
            if state.measured and underlay:
                background.ask_distance(state, state.measured, underlay)
            elif state.selected:
                details.show(state, state.selected)
            else:
                _overview(state)
        if state.refusal:
            st.error(f"**Nothing was changed.** {plain(state.refusal)}")
        if steps := next_steps(meeting):
            st.info(f"**Still needed**\n\n{bullets(steps)}")
        elif state.selected:
            st.caption(_summary(meeting.site))


def next_steps(meeting: Meeting) -> list[str]:
    """What bars a plan, then what would spoil one."""
    site, underlay = meeting.site, meeting.inputs.underlay
    steps = ["Set the scale of the site plan: click two points on it."] * bool(
        underlay and not underlay.scaled
    )
    steps += [need.remedy for need in still_needed(site)]
    hints = [hint for hint in _hints(site) if hint not in steps]
    return steps + hints[:MOST_HINTS]


def _hints(site: Site) -> Iterator[str]:
    worked_on = {row.where for row in site.programme}
    for feature in site.features:
        if feature.kind in SOLID and not (feature.height or feature.name in worked_on):
            what = (
                "storeys" if feature.name in site.place_named and not site.demand else "top level"
            )
            yield f"Give the {what} of {feature.name}."
    for point in site.supply_points:
        for _, reason in supply_objections(site, point) if not point.until else ():
            yield f"Move {point.name}: it {reason}."
    for location in site.locations:
        if boundary := boundary_left(site.features, location.x, location.y):
            yield f"Move {location.name}: it lies outside {boundary.name}."


def _overview(state: MapState) -> None:
    def suggest() -> None:
        with state.trying():
            site, warnings = apply_site(meeting.site, propose_afresh(meeting.site))
            meeting.change_site(site, "the suggestions", warnings)

    meeting = state.meeting
    if still_needed(meeting.site):
        st.markdown(
            "Draw the boundary and the buildings, and place a gate. Crane locations and cranes "
            "are then suggested for you."
        )
    else:
        st.markdown(_summary(meeting.site))
        st.caption("Squares are gates and yards. Diamonds are places where a crane could stand.")
    with st.container(horizontal=True):
        background.show_choice(meeting)
        if propose_afresh(meeting.site) != meeting.site:
            st.button(
                "Add likely locations", on_click=suggest, help="The likeliest places for a mast"
            )


def _summary(site: Site) -> str:
    generic = "generic " * all(map(is_generic, site.crane_types))
    weeks = f" The work runs in {site.weeks_of_work}." if site.programme else ""
    return (
        f"The plan chooses from {counted(len(site.locations), 'crane location')} and "
        f"{counted(len(site.crane_types), f'{generic}crane type')}.{weeks}"
    )
