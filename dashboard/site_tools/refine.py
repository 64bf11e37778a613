"""Search finer around the base plan's cranes, and take over what that saves."""

import streamlit as st

from dashboard import panels, session
from dashboard.answers import Answer
from dashboard.meeting import Meeting
from dashboard.text import plain


def show(meeting: Meeting) -> None:
    def adopt() -> None:
        meeting.adopt_refinement()
        session.show_plan(None)

    base, job = meeting.base, meeting.refining
    running = job is not None and not job.task.done
    found = job.outcome if job else None
    shown = Answer(base.scenario, "current", found.result) if found else base
    left, right = st.columns([2, 3], gap="medium")
    with left:
        st.markdown(
            "The best spot for a crane may lie between the candidates. Refining searches finer "
            "around each crane of the base plan, and never returns a worse plan."
        )
        radius = st.number_input(
            "Move each crane by at most (m)",
            0.5,
            200.0,
            None,
            1.0,
            "%g",
            placeholder="Fitted to the site",
            key="refine_radius",
        )
        st.button(
            "Refine the positions",
            type="secondary" if found else "primary",
            disabled=running or base.current is None or base.plan is None,
            on_click=lambda: meeting.refine(st.session_state.get("refine_radius", radius)),
        )
        if base.current is None or base.plan is None:
            st.caption("The base needs a plan first.")
        if job and job.trouble:
            st.error(plain(job.trouble))
        if found:
            (st.success if found.moves else st.info)(plain(found.summary))
            if found.moves:
                panels.short_figures(found.result, base.current)
                st.button("Use these positions", type="primary", on_click=adopt)
                st.caption("They join the candidate locations, and the base is solved again.")
    with right:
        colours = panels.colours(meeting, [shown.result] if shown.result else [])
        if shown.state == "stale":
            shown = Answer(base.scenario, "unsolved")
        panels.show_map(meeting, shown, "refine", "full", colours=colours, width=620)
