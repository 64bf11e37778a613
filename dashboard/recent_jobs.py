"""The list of saved jobs, each to open or to delete."""

import math
from datetime import datetime

import streamlit as st

from dashboard import notices, session
from dashboard.meeting import Meeting
from dashboard.saved_meeting import summary
from dashboard.text import plain
from tcl_core.faults import InputError
from tcl_core.presentation.formatting import counted

ON_THE_START_PAGE = 3
ROWS_A_PAGE = 4


def show_at_start(meeting: Meeting) -> None:
    """Above the first page of a visit, until something is opened or changed."""
    if meeting.holds_work or st.session_state.get("begun") or not session.is_private():
        return
    if not (saved := session.meetings.folder.saved()):
        return
    with st.container(border=True, key="start-jobs"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("**Carry on with a recent job**", width="content")
            more = len(saved) - ON_THE_START_PAGE
            st.caption(f"{more} more under Recent jobs" if more > 0 else "", width="stretch")
            st.button(
                "Hide", type="tertiary", on_click=st.session_state.update, args=[{"begun": 1}]
            )
        _rows(meeting, saved[:ON_THE_START_PAGE], "start")
        st.caption(_where())


def show_in_sidebar(meeting: Meeting) -> None:
    private = session.is_private()
    box = st.popover(
        "Recent jobs" if private else "This job",
        width="stretch",
        key=f"jobs_{meeting.edition}",
        on_change="rerun",
    )
    if not box.open:
        return
    saved = [job for job in session.meetings.folder.saved() if private or job[0] == meeting.token]
    with box, st.container(key="all-jobs", width=620):
        st.caption(_where())
        listing, pages = st.container(), math.ceil(len(saved) / ROWS_A_PAGE)
        first = ROWS_A_PAGE * (st.pagination(pages) - 1) if pages > 1 else 0
        with listing:
            _rows(meeting, saved[first : first + ROWS_A_PAGE], "all")
        if not saved:
            st.markdown("Nothing is saved yet. A job is saved once you open or change it.")


def _where() -> str:
    if session.is_private():
        return f"Jobs are kept in {plain(session.meetings.folder.path)}"
    return (
        "This dashboard can be reached from other computers, so it lists nobody's jobs. Yours is "
        "saved on the server as you work: bookmark this page to come back to it."
    )


def _rows(meeting: Meeting, saved: list[tuple[str, float]], place: str) -> None:
    with st.container(key=f"job-list-{place}"):
        for token, changed in saved:
            key = f"{place}-{token}"
            with st.container(horizontal=True, vertical_alignment="center", key=f"job-row-{key}"):
                st.markdown(_described(token, changed), width="stretch")
                _buttons(token, key, is_open=token == meeting.token)


def _described(token: str, changed: float) -> str:
    when = datetime.fromtimestamp(changed)
    details = [f"{when.day} {when:%b %Y, %H:%M}"]
    try:
        job = summary(session.meetings.folder.file(token))
    except InputError as error:
        name = "A job that cannot be opened"
        details.append(error.faults[0].cause)
    else:
        name = job.name.strip() or "Unnamed project"
        details += [job.source, counted(job.scenarios, "scenario") if job.scenarios else ""]
        details += ["edits not applied"] * job.has_edits
    return f"**{plain(name)}**  \n:small[:gray[{plain(' · '.join(filter(None, details)))}]]"


def _buttons(token: str, key: str, is_open: bool) -> None:
    def ask(about: str | None) -> None:
        st.session_state.deleting = about

    if st.session_state.get("deleting") == key:
        st.button(
            "Delete for good", type="primary", key=f"sure_{key}", on_click=_delete, args=[token]
        )
        st.button("Cancel", type="tertiary", key=f"cancel_{key}", on_click=ask, args=[None])
        return
    label = "Open now" if is_open else "Open"
    st.button(label, key=f"open_{key}", disabled=is_open, on_click=session.reopen, args=[token])
    st.button("Delete", type="tertiary", key=f"delete_{key}", on_click=ask, args=[key])


def _delete(token: str) -> None:
    try:
        session.meetings.delete(token)
    except OSError as error:
        notices.tell(f"The job could not be deleted: {(error.strerror or 'it is in use').lower()}.")
