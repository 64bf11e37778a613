"""The sidebar: the project, files in and out, the what-ifs and the solver's details."""

from dataclasses import replace
from functools import cache, partial

import streamlit as st

from dashboard import files, session, what_if
from dashboard.meeting import Meeting
from dashboard.text import bullets, plain
from tcl_core.new_job.needs import still_needed
from tcl_core.presentation.formatting import counted
from tcl_core.presentation.sentences import DISCLAIMER, assumptions, proof
from tcl_core.scenario import Scenario
from tcl_core.solver.machinery.backend import available_solvers


def show(meeting: Meeting) -> None:
    st.subheader(plain(meeting.site.settings.project or "Unnamed project"), anchor=False)
    if meeting.inputs.note:
        st.caption(plain(meeting.inputs.note))
    files.show(meeting)
    if not still_needed(meeting.site):
        what_if.show(meeting)
        _solver_details(meeting)
    if assumed := assumptions(meeting.inputs):
        with st.expander(counted(len(assumed), "assumption"), icon=":material/rule:"):
            st.caption("These stand in for figures that the job does not give.")
            st.markdown(bullets(assumed))
    _undo(meeting)
    st.caption(DISCLAIMER)


def _undo(meeting: Meeting) -> None:
    if meeting.history:
        step = meeting.history[-1]
        label, undo = step.label, partial(meeting.undo, step)
    elif meeting.previous:
        label, undo = f"opening {meeting.source}", partial(session.reopen, meeting.previous)
    else:
        return
    st.button(
        f"Undo {plain(label)}", icon=":material/undo:", type="tertiary", key="undo", on_click=undo
    )


def _solver_details(meeting: Meeting) -> None:
    def choose(**changes: object) -> None:
        meeting.options = replace(meeting.options, **changes)  # type: ignore[arg-type]

    box = st.expander("Solver details", icon=":material/tune:", key="details", on_change="rerun")
    if not box.open:
        return
    options = meeting.options
    with box:
        st.selectbox(
            "Solver",
            _solvers(),
            help="Every solver that PuLP finds installed.",
            **session.bound("solver", options.solver, lambda name: choose(solver=name)),
        )
        st.number_input(
            "Gap (%)",
            min_value=0.0,
            max_value=50.0,
            step=0.1,
            format="%g",
            help="The search ends when it has proven that no plan is cheaper by more than this.",
            **session.bound("gap", 100 * options.gap, lambda percent: choose(gap=percent / 100)),
        )
        st.number_input(
            "Time limit for each scenario (s)",
            min_value=1.0,
            max_value=3600.0,
            step=10.0,
            format="%g",
            help="After this, the best plan so far is shown with what has been proven of it.",
            **session.bound("time_limit", options.time_limit, lambda s: choose(time_limit=s)),
        )
        if base := meeting.base.current:
            st.caption(plain(f"Base: {proof(base)} {base.solver} took {base.seconds:.1f} s."))
        shown = [scenario for scenario in (Scenario(), meeting.what_if) if scenario]
        st.button("Solve the base again", on_click=meeting.solve, args=(shown,))


@cache
def _solvers() -> list[str]:
    return available_solvers()
