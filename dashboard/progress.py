"""The bar at the foot of the page while anything is being solved. It also redraws the page."""

import time
from dataclasses import dataclass

import streamlit as st

from dashboard.jobs import Job
from dashboard.meeting import Meeting
from dashboard.text import plain
from tcl_core.presentation.sentences import describe_progress

POLL_SECONDS = 0.4
REDRAW_SECONDS = 1.5  # better plans can come faster than anyone can read them


@dataclass(frozen=True)
class Seen:
    """The state of the solves when the page began to be drawn."""

    results: tuple[int, int]
    plans: tuple[float | None, ...]
    time: float


def look(meeting: Meeting) -> Seen:
    st.session_state.ticking = False
    return _now(meeting)


def keep_ticking() -> None:
    """For a page that shows each solve's progress itself, and so needs redrawing regularly."""
    st.session_state.ticking = True


def show(meeting: Meeting, seen: Seen) -> None:
    if not meeting.running and _now(meeting).results == seen.results:
        return
    first_call = True

    @st.fragment(run_every=POLL_SECONDS)
    def bar() -> None:
        nonlocal first_call
        outdated = not first_call and _outdated(seen, _now(meeting))
        first_call, running = False, meeting.running
        with st.container(horizontal=True, vertical_alignment="center", key="progress"):
            if running:
                task = next((task for task in running if task.progress), running[0])
                others = f" and {len(running) - 1} more" if len(running) > 1 else ""
                show_task(task, f"Solving **{plain(task.scenario.name)}**{others} · ")
                label = "Stop all" if others else "Stop"
                st.button(label, icon=":material/stop:", key="stop_all", on_click=meeting.stop_all)
        # Last, since drawing gives way to a click that is waiting, while a rerun would replace it.
        if outdated:
            st.rerun()

    with st.bottom:
        bar()


def show_task(task: Job, prefix: str = "") -> None:
    """A bar that fills with the time allowed, under the best cost so far."""
    if task.stop.is_set():
        text = "Stopping"
    elif task.progress:
        text = plain(describe_progress(task.progress, task.site.settings.currency))
    else:
        text = "Waiting to start"
    st.progress(task.share_of_time, prefix + text)


def _now(meeting: Meeting) -> Seen:
    running = meeting.running
    plans = tuple(task.progress.objective if task.progress else None for task in running)
    return Seen((meeting.answers.revision, len(running)), plans, time.monotonic())


def _outdated(seen: Seen, now: Seen) -> bool:
    if now.results != seen.results or now.plans.count(None) < seen.plans.count(None):
        return True
    changed = now.plans != seen.plans or st.session_state.ticking
    return changed and now.time - seen.time > REDRAW_SECONDS
