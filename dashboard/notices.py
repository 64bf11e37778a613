"""Messages above the page: a refused file, warnings about the inputs, work that is not saved."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import pandas as pd
import streamlit as st

from dashboard.meeting import Meeting
from dashboard.text import bullets, plain
from tcl_core.faults import Fault, InputError
from tcl_core.presentation.formatting import counted

MOST_LISTED = 8  # more faults than this go into a table that scrolls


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
    # Always one element, so that the page below keeps its place and its widgets.
    with st.container(key="notices"):
        if notice := st.session_state.get("notice"):
            message, faults = notice
            if faults:
                show_faults(message, faults)
            else:
                st.warning(plain(message), icon=":material/history:")
            st.button("Dismiss", on_click=dismiss)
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
    rows = [(fault.sheet, fault.cell, fault.cause, fault.remedy) for fault in faults]
    frame = pd.DataFrame(rows, columns=["Sheet", "Cell", "What is wrong", "How to mend it"])
    st.dataframe(frame, hide_index=True, height=280)
