"""Messages above the page: a refused file, warnings about the inputs, work that is not saved."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import pandas as pd
import streamlit as st

from dashboard.meeting import Meeting
from dashboard.text import bullets, plain
from tcl_core.faults import Fault, InputError
from tcl_core.presentation.formatting import counted

MOST_LISTED = 8  # more faults than this go into a table that scrolls
TABLE_HEIGHT = 296  # ends in mid-row, which shows that it scrolls
MOST_ROWS = 500


class DownloadRefused(RuntimeError):
    """Raising is the only way to cancel a download. The user is told, so the log need not be."""


def _worth_logging(record: logging.LogRecord) -> bool:
    error = record.exc_info[1] if record.exc_info else None
    return not (error and isinstance(error.__cause__, DownloadRefused))


logging.getLogger("streamlit.runtime.backend_operation_handler").addFilter(_worth_logging)


def mailbox() -> list[str]:
    """Where another thread, which has no session, can leave a notice for this tab."""
    return st.session_state.setdefault("mailbox", [])


def tell(message: str) -> None:
    st.session_state.notice = (message, ())


def refuse(message: str, faults: Sequence[Fault]) -> None:
    st.session_state.notice = (message, tuple(faults))


@contextmanager
def refusing(message: str) -> Iterator[None]:
    """Around a callback's work: an `InputError` becomes a notice."""
    try:
        yield
    except InputError as error:
        refuse(message, error.faults)


def dismiss() -> None:
    st.session_state.pop("notice", None)


def show(meeting: Meeting) -> None:
    while mailbox():
        tell(mailbox().pop(0))
    # Always one element, so that the page below keeps its place and its widgets.
    with st.container(key="notices"):
        if notice := st.session_state.get("notice"):
            message, faults = notice
            if faults:
                show_faults(message, faults)
            else:
                st.warning(plain(message), icon=":material/history:")
            st.button("Dismiss", on_click=dismiss)
        if meeting.remark:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(plain(meeting.remark), icon=":material/more_time:")
                st.button("Dismiss", "remark", on_click=setattr, args=(meeting, "remark", ""))
        if reason := meeting.unsaved_because:
            st.warning(
                f"**This job is not being saved:** {plain(reason)}. Download the workbook before "
                "you close the dashboard.",
                icon=":material/save:",
            )
        if warnings := meeting.inputs.warnings:
            label = f"{counted(len(warnings), 'warning')} about the inputs"
            with st.expander(label, icon=":material/warning:"):
                if len(warnings) > MOST_LISTED:
                    _fault_table(warnings)
                else:
                    st.markdown(bullets([str(warning) for warning in warnings]))


def show_faults(heading: str, faults: Sequence[Fault]) -> None:
    """Every fault in one list, each with its sheet, cell, cause and remedy."""
    many = len(faults) > MOST_LISTED
    detail = f"{len(faults):,} faults:" if many else bullets([str(fault) for fault in faults])
    st.error(f"**{plain(heading)}**\n\n{detail}", icon=":material/error:")
    if many:
        _fault_table(faults)


@contextmanager
def faults_shown(heading: str) -> Iterator[None]:
    """Leave the block at an `InputError`, listing its faults on the page."""
    try:
        yield
    except InputError as error:
        show_faults(heading, error.faults)


def _fault_table(faults: Sequence[Fault]) -> None:
    """A plain table, since its cells wrap where a grid's are cut off."""
    rows = [map(plain, (f.sheet, f.cell, f.cause, f.remedy)) for f in faults[:MOST_ROWS]]
    frame = pd.DataFrame(rows, columns=["Sheet", "Cell", "What is wrong", "How to mend it"])
    st.table(frame, hide_index=True, border="horizontal", height=TABLE_HEIGHT)
    if rest := len(faults[MOST_ROWS:]):
        st.caption(f"The other {rest:,} are listed once these are mended.")
