"""The week that the maps of a programme show, and playing through the weeks."""

import time

import streamlit as st

from dashboard import progress, session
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
    if state.get("playing") and time.monotonic() - state.moved_at >= SECONDS_A_PHASE:
        following = next((weeks.last for weeks in site.phase_weeks if weeks.first > week), None)
        state.week = week = following or week
        state.playing, state.moved_at = bool(following), time.monotonic()
    playing = state.get("playing", False)

    def toggle() -> None:
        state.playing, state.moved_at = not playing, time.monotonic()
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
        progress.screen().lasts = SECONDS_A_PHASE
    return week


def stop() -> None:
    st.session_state.playing = False
