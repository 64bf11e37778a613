"""Says when the page is outdated by the solves or by other tabs, and shows the progress bar."""

import math
import time
from dataclasses import dataclass

import streamlit as st

from dashboard import notices, redraws
from dashboard.jobs import Job
from dashboard.meeting import Meeting
from dashboard.text import plain
from tcl_core.presentation.sentences import describe_progress

REDRAW_SECONDS = 1.5  # better plans can come faster than anyone can read them


@dataclass(frozen=True)
class Seen:
    """The state of a meeting at one moment."""

    work: tuple[object, ...]
    results: tuple[int, int]
    plans: tuple[float | None, ...]
    time: float
    priced: int


@dataclass
class Screen:
    """What a tab shows: the state it was drawn from, and what its parts want a redraw for."""

    seen: Seen
    ticking: bool = False  # it shows each solve's progress itself
    awaits_prices: bool = False  # it shows what is solved in spare time
    held_still: bool = False  # a drawing would cancel the download that is being clicked
    lasts: float = math.inf  # seconds, once it is drawn

    def outdated(self, now: Seen, drawn_at: float) -> bool:
        seen = self.seen
        if now.work != seen.work or self.held_still:
            return now.work != seen.work
        if now.results != seen.results or now.time - drawn_at > self.lasts:
            return True
        if now.priced != seen.priced and self.awaits_prices:
            return True
        if now.plans.count(None) < seen.plans.count(None):
            return True
        changed = now.plans != seen.plans or (bool(now.plans) and self.ticking)
        return changed and now.time - seen.time > REDRAW_SECONDS


def begin(meeting: Meeting) -> None:
    st.session_state.screen = Screen(_now(meeting, notices.mailbox()))


def screen() -> Screen:
    return st.session_state.screen


def finish(meeting: Meeting) -> None:
    drawn, drawn_at, mailbox = screen(), time.monotonic(), notices.mailbox()

    def outdated() -> bool:
        return drawn.outdated(_now(meeting, mailbox), drawn_at)

    running = meeting.running
    if not running and _now(meeting, mailbox).results == drawn.seen.results:
        with st.container(key="watch"):
            redraws.arrange(outdated, None)
        return
    with st.bottom, st.container(horizontal=True, vertical_alignment="center", key="progress"):
        redraws.arrange(outdated, lambda: _bar(meeting))
        if running:
            label = "Stop all" if len(running) > 1 else "Stop"
            st.button(label, icon=":material/stop:", key="stop_all", on_click=meeting.stop_all)


def _bar(meeting: Meeting) -> None:
    if running := meeting.running:
        task = next((task for task in running if task.progress), running[0])
        others = f" and {len(running) - 1} more" if len(running) > 1 else ""
        show_task(task, f"Solving **{plain(task.scenario.name)}**{others} · ")


def show_task(task: Job, prefix: str = "") -> None:
    """A bar that fills with the time allowed, under the best cost so far."""
    if task.stop.is_set():
        text = "Stopping"
    elif task.progress:
        text = plain(describe_progress(task.progress, task.site.settings.currency))
    else:
        text = "Waiting to start"
    st.progress(task.share_of_time, prefix + text)


def _now(meeting: Meeting, mailbox: list[str]) -> Seen:
    running = meeting.running
    plans = tuple(task.progress.objective if task.progress else None for task in running)
    work = (*meeting.work, meeting.token, meeting.deleted, meeting.unsaved_because)
    work += (meeting.remark, len(mailbox))
    results = meeting.answers.revision, len(running)
    return Seen(work, results, plans, time.monotonic(), meeting.answers.spare_revision)
