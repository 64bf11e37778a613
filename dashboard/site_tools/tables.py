"""Edit any input table in place. Edits are checked as the workbook's cells would be."""

from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from dashboard.session import remembered
from dashboard.site_tools import show_inputs
from dashboard.text import plain
from tcl_core.faults import Fault
from tcl_core.inputs import inputs_of
from tcl_core.site import TABLES, Site
from tcl_core.workbook.editing import apply_frame, table_frame

SHEETS = {"settings": "Settings"} | {name: table.sheet for name, table in TABLES.items()}
MAPPED = ("locations", "supply_points", "demand_points", "features")


@dataclass
class TableEdit:
    """A table in the editor. Streamlit holds the edits as differences from `start`.

    So `start` stays as it was, also after Apply: fed its own output, the editor loses edits.
    """

    key: str
    start: pd.DataFrame
    applied: pd.DataFrame
    edited: pd.DataFrame  # kept here, since Streamlit forgets a widget that is not on the page
    site: Site  # what the meeting's site was after the last Apply


def show(meeting: Meeting) -> None:
    names = list(SHEETS)
    choice = remembered("edited_table", names, "locations")
    table = st.session_state[choice["key"]]
    left, right = st.columns(2, gap="medium") if table in MAPPED else (st.container(), None)
    preview = None
    with left:
        draft = _draft(meeting, table)
        toolbar = st.container(horizontal=True, vertical_alignment="center")
        edited = st.data_editor(
            draft.start,
            key=draft.key,
            hide_index=True,
            num_rows="fixed" if table == "settings" else "dynamic",
            column_config=_columns(meeting.site, table),
            placeholder="",
            height="content" if len(draft.start) < 12 else 440,
        )
        draft.edited = edited = edited.reset_index(drop=True)
        changed = not edited.equals(draft.applied)
        checked = None
        if changed:
            with faults_shown("These edits cannot be applied yet."):
                checked = apply_frame(meeting.site, table, edited)
                preview = checked[0]
        with toolbar:
            st.selectbox(
                "Table",
                names,
                format_func=SHEETS.__getitem__,
                label_visibility="collapsed",
                width=180,
                **choice,
            )
            if st.button("Apply", type="primary", disabled=checked is None) and checked:
                _apply(meeting, table, draft, *checked)
            st.button("Discard", disabled=not changed, on_click=_discard, args=(table,))
        if checked:
            st.caption(":orange[These edits are in order, but not applied yet.]")
        elif table != "settings":
            st.caption("Double-click a cell to edit it, or paste from Excel. Add rows at the foot.")
    if right is not None:
        with right:
            show_inputs(meeting, preview)


def _drafts() -> dict[str, TableEdit]:
    return st.session_state.setdefault("drafts", {})


def _discard(table: str) -> None:
    _drafts().pop(table, None)


def _draft(meeting: Meeting, table: str) -> TableEdit:
    draft = _drafts().get(table)
    fresh_key = f"editor_{uuid4().hex}"
    if draft is None or draft.site is not meeting.site:
        frame = table_frame(meeting.site, table)
        draft = _drafts()[table] = TableEdit(fresh_key, frame, frame, frame, meeting.site)
    elif draft.key not in st.session_state:
        draft.key, draft.start = fresh_key, draft.edited
    return draft


def _apply(
    meeting: Meeting, table: str, draft: TableEdit, site: Site, warnings: tuple[Fault, ...]
) -> None:
    meeting.change_site(site, f"the edit of {SHEETS[table]}", warnings)
    draft.applied, draft.site = draft.edited, site
    st.rerun()


def _columns(site: Site, table: str) -> dict[str, Any]:
    config = st.column_config
    if table == "settings":
        return {name: config.TextColumn(disabled=True) for name in ("Setting", "Meaning")}
    columns: dict[str, Any] = {}
    currency = site.settings.currency
    for declared in inputs_of(TABLES[table].row_type).values():
        header, note = declared.header, plain(declared.help)
        if declared.kind in ("number", "whole"):
            label = f"{header} ({currency})" if declared.money and currency else header
            columns[header] = config.NumberColumn(label, help=note)
        elif declared.kind == "flag":
            columns[header] = config.CheckboxColumn(help=note, default=False)
        elif declared.choices:
            columns[header] = config.SelectboxColumn(help=note, options=declared.choices)
        else:
            columns[header] = config.TextColumn(help=note)
    return columns
