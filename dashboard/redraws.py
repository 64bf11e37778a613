"""Has a tab drawn again, on the server's initiative.

Streamlit's own way is for the browser to poll. But a poll carries the page and the widgets' values
of the moment when it set out, so one that crosses a click can undo the click or blank the page.
The server knows when a tab is at rest. It takes Streamlit's private API to act on that, so if a
later Streamlit has moved it, the browser polls after all.
"""

import asyncio
import time
from collections.abc import Callable
from copy import deepcopy
from typing import Any

import streamlit as st

LOOK_SECONDS = 0.1
LIVE_SECONDS = 0.4
POLL_SECONDS = 1.0
# Having a timer at all is what makes a browser ask a restarted server for the page.
RARE_POLL_SECONDS = 24 * 3600


def arrange(outdated: Callable[[], bool], live: Callable[[], None] | None) -> None:
    """Redraw the page once it is `outdated`, and until then the part that `live` draws, often.

    `outdated` is called on another thread, where there is no session state.
    """
    tab, first_call = _this_tab(), True

    @st.fragment(run_every=RARE_POLL_SECONDS if tab else POLL_SECONDS)
    def part() -> None:
        nonlocal first_call
        if live:
            live()
        if first_call and tab:
            _start_watching(tab, outdated, _part_being_drawn() if live else "")
        elif not tab and not first_call and outdated():
            st.rerun()
        first_call = False

    part()


def _this_tab() -> Any:
    """Streamlit's `AppSession`, or None if it is not as this module needs it."""
    try:
        from streamlit.runtime import get_instance
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        context = get_script_run_ctx()
        tab = context and get_instance().get_app_session(context.session_id)
        _part_being_drawn()
        return tab if {"_event_loop", "_scriptrunner", "_client_state"} <= set(vars(tab)) else None
    except (ImportError, AttributeError, RuntimeError, TypeError):
        return None


def _part_being_drawn() -> str:
    from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState

    return ThreadState.get().fragment_id or ""


def _start_watching(tab: Any, outdated: Callable[[], bool], part: str) -> None:
    if earlier := st.session_state.get("watcher"):
        earlier.cancel()
    watching = _watch(tab, outdated, part)
    st.session_state.watcher = asyncio.run_coroutine_threadsafe(watching, tab._event_loop)


async def _watch(tab: Any, outdated: Callable[[], bool], part: str) -> None:
    """On the server's event loop, so that no click can come between a look and its request."""
    drawn_at = time.monotonic()
    while st.runtime.get_instance().is_active_session(tab.id):
        if tab._scriptrunner is None:
            if outdated():
                tab.request_rerun(tab._client_state)
                return
            if part and time.monotonic() - drawn_at >= LIVE_SECONDS:
                request, drawn_at = deepcopy(tab._client_state), time.monotonic()
                request.fragment_id = part
                tab.request_rerun(request)
        await asyncio.sleep(LOOK_SECONDS)
