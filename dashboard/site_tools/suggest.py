"""Let the outlines suggest crane locations and demand points."""

import streamlit as st

from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from dashboard.site_tools import commit, show_inputs
from dashboard.text import plain
from tcl_core.presentation.formatting import counted
from tcl_core.rows import BUILDING, Location
from tcl_core.site import Site
from tcl_core.suggest import add_locations, cover_building, suggest_locations


def locations(meeting: Meeting) -> None:
    left, right = st.columns([2, 3], gap="medium")
    found: tuple[Location, ...] = ()
    with left:
        st.markdown("Places where a mast could stand, from the site boundary and the buildings.")
        with st.container(horizontal=True):
            spacing = st.number_input("Spacing (m)", 1.0, 500.0, 15.0, 5.0, "%g")
            stand_off = st.number_input("Stand-off from buildings (m)", 0.0, 100.0, 4.0, 1.0, "%g")
        facades = st.checkbox("Along the facades", True)
        grid = st.checkbox("On a grid", True)
        with faults_shown("No locations can be suggested."):
            found = suggest_locations(
                meeting.site, spacing=spacing, stand_off=stand_off, grid=grid, facades=facades
            )
            label = counted(len(found), "location")
            if st.button(f"Add {label}", type="primary", disabled=not found):
                commit(meeting, add_locations(meeting.site, found), f"adding {label}")
            if not found:
                st.caption("There is no new place at this spacing. Try a closer one.")
    with right:
        show_inputs(meeting, suggested=found, width=620)


def demand_points(meeting: Meeting) -> None:
    site = meeting.site
    left, right = st.columns([2, 3], gap="medium")
    covered = None
    with left:
        st.markdown("Spread demand points over a building, so that all of it has to be in reach.")
        buildings = [feature.name for feature in site.features if feature.kind == BUILDING]
        if site.programme:
            st.info("A programme needs none: its loads already land all over each building.")
        elif not buildings:
            st.info("Add a building first: on the Map, or from a DXF drawing.")
        else:
            with st.container(horizontal=True):
                building = st.selectbox("Building", buildings)
                spacing = st.number_input("Spacing (m)", 1.0, 500.0, 20.0, 5.0, "%g", key="cover")
            amounts = _amounts(site)
            with faults_shown("This building cannot be covered yet."):
                covered = cover_building(site, building, spacing=spacing, amounts=amounts)
                total = counted(len(covered.demand_points), "demand point")
                st.caption(f"The map shows the outcome: {total} on the site.")
                if st.button(f"Cover {plain(building)}", type="primary"):
                    commit(meeting, covered, f"covering {building}")
    with right:
        show_inputs(meeting, covered, width=620)


def _amounts(site: Site) -> dict[str, tuple[float, float]] | None:
    share, enter = "Share out the demand that it has now", "Enter the building's totals"
    if st.selectbox("Demand", [share, enter]) == share:
        return None
    amounts = {}
    for name in site.material_named:
        with st.container(horizontal=True):
            total, most = (
                st.number_input(f"{plain(name)}: {what} (t)", 0.0, 1e9, step=step, format="%g")
                for what, step in (("total", 100.0), ("most a day", 5.0))
            )
        if total:
            amounts[name] = (total, most)
    return amounts
