"""Starts a job from nothing, and stands in for the pages that need a finished one."""

from dataclasses import replace

import streamlit as st

from dashboard import session
from dashboard.map_editor.background import ask_for_plan, is_dxf
from dashboard.meeting import Meeting
from dashboard.site_tools import dxf
from dashboard.site_tools.drawing_board import next_steps
from dashboard.text import bullets
from tcl_core.new_job.typical import empty_job


def offer(meeting: Meeting) -> None:
    """A button, with the few questions behind it."""
    key = f"new_{meeting.token}"
    box = st.popover("New job", width="stretch", key=key, on_change="rerun")
    if not box.open:
        return
    with box, st.container(width=420, key="new-job"):
        left, right = st.columns([3, 2], gap="xsmall")
        left.text_input("Name of the job", key=f"{key}_name")
        right.date_input("Start date, if known", None, key=f"{key}_start")
        file, underlay = ask_for_plan("A site plan to draw over, if you have one", f"{key}_plan")

        def start() -> None:
            state = st.session_state
            job = empty_job(" ".join(state[f"{key}_name"].split()), state[f"{key}_start"])
            session.open_project(
                replace(job, underlay=underlay), file.name if file else "an empty plot"
            )
            if file and is_dxf(file):
                dxf.hand_over(session.current(), file)
                state.site_tool = "DXF drawing"

        label = "Start from this plan" if file else "Start with an empty plot"
        st.button(label, type="primary", disabled=bool(file and not underlay), on_click=start)


def show_needs(meeting: Meeting) -> None:
    def go_to_map() -> None:
        st.session_state.site_tool = "Map"
        session.go_to("site")

    st.markdown(f"#### This job cannot be planned yet\n\n{bullets(next_steps(meeting))}")
    st.button("Go to the map", type="primary", icon=":material/draw:", on_click=go_to_map)
