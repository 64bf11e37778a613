"""The week that the maps of a programme show, and playing through the weeks."""

import streamlit as st

from dashboard import session
from tcl_core.phases import Phase
from tcl_core.result import Result

SECONDS_A_PHASE = 0.9


def show(result: Result) -> int:
    """It starts at the job's peak."""
    site, state = result.site, st.session_state
    first, last = site.weeks_of_work
    peak = result.in_week().site
    usual = peak.weeks.last if isinstance(peak, Phase) else first
    week = min(max(state.get("week", usual), first), last)
    playing = state.get("playing", False)

    def toggle() -> None:
        state.playing = not playing
        state.week = week if playing else site.phase_weeks[0].last

    def choose(chosen: int) -> None:
        state.week, state.playing = chosen, False

    if first == last:
        return week
    with st.container(horizontal=True, vertical_alignment="center", key="week-slider"):
        icon = f":material/{'pause' if playing else 'play_arrow'}:"
        st.button("Pause" if playing else "Play", icon=icon, key="play", width=90, on_click=toggle)
        widget = session.bound("week_widget", week, choose)
        st.slider("Week", first, last, format="Week %d", label_visibility="collapsed", **widget)
    if playing:
        _move_on_soon(next((w.last for w in site.phase_weeks if w.first > week), None))
    return week


def stop() -> None:
    st.session_state.playing = False


def _move_on_soon(week: int | None) -> None:
    first_call = True

    @st.fragment(run_every=SECONDS_A_PHASE)
    def tick() -> None:
        nonlocal first_call
        if not first_call:
            st.session_state.update({"week": week} if week else {"playing": False})
            st.rerun()
        first_call = False

    with st.container(key="ticker"):
        tick()
