"""Keeps the page up to date with the solves and with other tabs, and shows the progress bar."""

import time
from dataclasses import dataclass

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard import notices
from dashboard.jobs import Job
from dashboard.meeting import Meeting
from dashboard.text import plain
from tcl_core.presentation.sentences import describe_progress

POLL_SECONDS = 0.4
IDLE_POLL_SECONDS = 1.0
REDRAW_SECONDS = 1.5  # better plans can come faster than anyone can read them


@dataclass(frozen=True)
class Seen:
    """The state of the meeting when the page began to be drawn."""

    work: tuple[object, ...]
    results: tuple[int, int]
    plans: tuple[float | None, ...]
    time: float
    priced: int


def look(meeting: Meeting) -> Seen:
    st.session_state.ticking = st.session_state.awaits_prices = False
    st.session_state.held_still = False
    return _now(meeting)


def keep_ticking() -> None:
    """For a page that shows each solve's progress itself, and so needs redrawing regularly."""
    st.session_state.ticking = True


def await_prices() -> None:
    """For a page that is to be redrawn when a solve in spare time ends."""
    st.session_state.awaits_prices = True


def hold_still() -> None:
    """Solves redraw nothing meanwhile: each drawing cancels the download that is being clicked."""
    st.session_state.held_still = True


def show(meeting: Meeting, seen: Seen, page: st.Page) -> None:
    """Polling is also what makes a browser ask for the page anew from a restarted server."""
    busy = bool(meeting.running) or _now(meeting).results != seen.results
    first_call, drawn_on = True, _page_asked_for()

    @st.fragment(
        run_every=POLL_SECONDS if busy or st.session_state.awaits_prices else IDLE_POLL_SECONDS
    )
    def poll() -> None:
        nonlocal first_call
        # A poll that was on its way during a change of page would take the browser back.
        if _page_asked_for() != drawn_on:
            st.switch_page(page)
        outdated = not first_call and _outdated(seen, _now(meeting))
        first_call = False
        if busy:
            _bar(meeting)
        # Last, since drawing gives way to a click that is waiting, while a rerun would replace it.
        if outdated:
            st.rerun()

    with st.bottom if busy else st.container(key="watch"):
        poll()


def _page_asked_for() -> str:
    context = get_script_run_ctx()
    return context.page_script_hash if context else ""


def _bar(meeting: Meeting) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="progress"):
        if running := meeting.running:
            task = next((task for task in running if task.progress), running[0])
            others = f" and {len(running) - 1} more" if len(running) > 1 else ""
            show_task(task, f"Solving **{plain(task.scenario.name)}**{others} · ")
            label = "Stop all" if others else "Stop"
            st.button(label, icon=":material/stop:", key="stop_all", on_click=meeting.stop_all)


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
    work = (*meeting.work, meeting.token, meeting.deleted, meeting.unsaved_because)
    work += (meeting.remark, len(notices.mailbox()))
    results = meeting.answers.revision, len(running)
    return Seen(work, results, plans, time.monotonic(), meeting.answers.spare_revision)


def _outdated(seen: Seen, now: Seen) -> bool:
    if now.work != seen.work or st.session_state.held_still:
        return now.work != seen.work
    if now.results != seen.results:
        return True
    if now.priced != seen.priced and st.session_state.awaits_prices:
        return True
    if now.plans.count(None) < seen.plans.count(None):
        return True
    changed = now.plans != seen.plans or (bool(now.plans) and st.session_state.ticking)
    return changed and now.time - seen.time > REDRAW_SECONDS
