"""Ties a browser tab to its meeting, by a token in the address."""

import ipaddress
import os
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

import streamlit as st

from dashboard import notices
from dashboard.job_folder import JobFolder
from dashboard.meeting import Meeting
from dashboard.meetings import Meetings
from tcl_core.examples import EXAMPLES
from tcl_core.new_job.needs import still_needed
from tcl_core.project import Project
from tcl_core.workbook import read_workbook

TOKEN = "work"
WORKBOOK_VARIABLE = "CRANE_LAYOUT_WORKBOOK"
# What a tab has chosen or half filled in that belongs to one job.
_OF_ONE_JOB = (
    "compare_base",
    "pricing",
    "compared",
    "editing",
    "editors",
    "week",
    "playing",
    "shown",
)

meetings = Meetings(JobFolder())


def join() -> Meeting:
    """This tab's meeting: the one it has, the one that its address names, or a new one."""
    state = st.session_state
    if "meeting" not in state:
        token = st.query_params.get(TOKEN, "")
        state.meeting = (_find(token) if token else None) or Meeting(_first_project())
    elif current().deleted:
        _move_to(Meeting(_first_project()))
        notices.tell("The job that was open here has been deleted.")
    meetings.keep(current())
    # A change of page clears the address of all but widgets' values, hence this unseen widget.
    state[TOKEN] = current().token
    st.container(key="address").text_input("Token", key=TOKEN, bind="query-params")
    return current()


def current() -> Meeting:
    return st.session_state.meeting


def open_project(project: Project, source: str) -> None:
    """From a callback: start a meeting at a new address. The one that was open stays as it is."""
    meeting = Meeting(project, source, current().options)
    meeting.previous = current().token
    _move_to(meeting)


def reopen(token: str) -> None:
    """From a callback: go back to an earlier meeting."""
    if found := _find(token):
        _move_to(found)
        found.start_on_base()


def is_private() -> bool:
    """Whether only this computer can reach the dashboard. Behind a proxy, others can."""
    headers = st.context.headers
    asked_for = urlsplit(f"//{headers.get('Host', 'localhost')}").hostname
    forwarded = any(name in headers for name in ("Forwarded", "X-Forwarded-For", "X-Real-Ip"))
    return (
        _is_loopback(st.get_option("server.address")) and _is_loopback(asked_for) and not forwarded
    )


def _is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def _find(token: str) -> Meeting | None:
    with notices.refusing("The saved job could not be opened. Its file is left as it is."):
        if found := meetings.find(token):
            return found
        notices.tell(
            "No work is saved at that address: the job was deleted, was never changed, or could "
            "not be saved. A workbook that you downloaded brings it back."
        )
    return None


def _move_to(meeting: Meeting) -> None:
    current().stop_all()  # its best plans so far are kept, and the new job gets the processor
    notices.dismiss()
    for choice in _OF_ONE_JOB:
        st.session_state.pop(choice, None)
    st.session_state.meeting = meeting
    if unfinished := bool(still_needed(meeting.site)):
        st.session_state.site_tool = "Map"
    go_to("site" if unfinished else "plan")


def show_plan(name: str | None) -> None:
    """From a callback: go to the Plan page, showing this scenario, or None for the default."""
    st.session_state.shown = name
    go_to("plan")


def go_to(page: str) -> None:
    st.session_state.link = page


def follow_link(shown: str) -> None:
    """Switching to the page that is `shown` would only lose a click that is waiting."""
    if (page := st.session_state.pop("link", shown)) != shown:
        st.switch_page(f"views/{page}.py")


def bound(key: str, value: object, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments for a widget that always shows `value`, and hands any change to `on_change`.

    The meeting, not the widget, holds the value, so it survives a refresh and an Undo.
    """
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def remembered(key: str, options: list[Any], default: object) -> dict[str, Any]:
    """Arguments for a choice that lasts across pages, for as long as it is among the options."""
    chosen = st.session_state.get(key)
    if isinstance(default, list):
        chosen = [item for item in chosen or () if item in options] or default
    elif chosen not in options:
        chosen = default
    return bound(f"{key}_widget", chosen, lambda new: st.session_state.update({key: new}))


def _first_project() -> Project:
    if path := os.environ.get(WORKBOOK_VARIABLE):
        with notices.refusing(f"{os.path.basename(path)} could not be opened."):
            return read_workbook(path, unfinished=True)
    return EXAMPLES["two-towers"]()
