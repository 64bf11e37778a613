"""Ties a browser tab to its meeting, by a token in the address."""

import os
from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard import notices
from dashboard.meeting import Meeting
from dashboard.meetings import Meetings
from tcl_core.examples import EXAMPLES
from tcl_core.project import Project
from tcl_core.workbook import read_workbook

TOKEN = "work"
WORKBOOK_VARIABLE = "CRANE_LAYOUT_WORKBOOK"

_store = Meetings()


def join() -> Meeting:
    """This tab's meeting: the one it has, the one that its address names, or a new one."""
    state = st.session_state
    if "meeting" not in state:
        token = st.query_params.get(TOKEN, "")
        found = _store.find(token)
        if token and found is None:
            notices.tell(
                "The work at this address is gone: the dashboard has been restarted, or has made "
                "room for newer work. Upload the workbook that you downloaded to bring it back."
            )
        state.meeting = found or Meeting(_first_project())
        state.token = token if found else _store.add(state.meeting)
    _store.keep(state.token, state.meeting)
    # A change of page clears the address of all but widgets' values, hence this unseen widget.
    state[TOKEN] = state.token
    st.container(key="address").text_input("Token", key=TOKEN, bind="query-params")
    return current()


def current() -> Meeting:
    return st.session_state.meeting


def show_plan(name: str | None) -> None:
    """From a callback: go to the Plan page, showing this scenario, or None for the default."""
    st.session_state.shown = name
    go_to("plan")


def go_to(page: str) -> None:
    st.session_state.link = page


def follow_link() -> None:
    if page := st.session_state.pop("link", None):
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
            return read_workbook(path)
    return EXAMPLES["two-towers"]()
