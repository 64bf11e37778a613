"""Edit any input table in place. Edits are checked as the workbook's cells would be."""

from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import session
from dashboard.edits import SHEETS, Rows, TableEdit, announcement, frame_of, rows_in
from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from dashboard.site_tools import show_inputs
from dashboard.text import plain
from tcl_core.catalogue import CAUTION, is_generic, with_generic_cranes
from tcl_core.inputs import inputs_of
from tcl_core.site import TABLES, Site
from tcl_core.workbook.editing import apply_frame, apply_site

MAPPED = ("locations", "supply_points", "demand_points", "features")


@dataclass
class Editor:
    """One tab's grid for a table. Streamlit holds its edits as differences from `start`.

    So `start` stays as it was, also after Apply: fed its own output, the grid loses edits.
    """

    key: str
    start: pd.DataFrame
    shown: Rows


def show(meeting: Meeting) -> None:
    names = list(SHEETS)
    choice = session.remembered("edited_table", names, "locations")
    table = st.session_state[choice["key"]]
    left, right = st.columns(2, gap="medium") if table in MAPPED else (st.container(), None)
    checked = None
    with left:
        toolbar = st.container(horizontal=True, vertical_alignment="center")
        toolbar.selectbox(
            "Table",
            names,
            format_func=SHEETS.__getitem__,
            label_visibility="collapsed",
            width=180,
            **choice,
        )
        edited, waiting = _grid(meeting, table), table in meeting.edits
        if waiting:
            with faults_shown("These edits cannot be applied yet."):
                checked = apply_frame(meeting.site, table, edited)
        if toolbar.button("Apply", type="primary", disabled=checked is None) and checked:
            meeting.discard_edits(table)
            meeting.change_site(checked[0], f"the edit of {SHEETS[table]}", checked[1])
            st.rerun()
        toolbar.button(
            "Discard", disabled=not waiting, on_click=meeting.discard_edits, args=(table,)
        )
        if table in ("crane_types", "load_charts"):
            _offer_generic_cranes(meeting, toolbar)
        if table != "settings":
            st.caption("Double-click a cell to edit it, or paste from Excel. Add rows at the foot.")
    if right is not None:
        with right:
            show_inputs(meeting, checked[0] if checked else None)


def _offer_generic_cranes(meeting: Meeting, toolbar: DeltaGenerator) -> None:
    site = with_generic_cranes(meeting.site)
    if site != meeting.site and toolbar.button("Add generic cranes", help=CAUTION):
        with faults_shown("The generic cranes cannot be added."):
            site, warnings = apply_site(site, site)
            meeting.change_site(site, "adding the generic cranes", warnings)
            st.rerun()
    if any(map(is_generic, meeting.site.crane_types)):
        st.caption(CAUTION)


def announce_edits(meeting: Meeting) -> None:
    """For every page. At its foot, so that the grid does not move away under the first edit."""
    tables = list(meeting.edits)

    def review() -> None:
        shown = st.session_state.get("edited_table")
        following = tables.index(shown) + 1 if shown in tables else 0
        st.session_state.update(site_tool="Tables", edited_table=tables[following % len(tables)])
        session.go_to("site")

    if tables:
        with st.bottom, st.container(horizontal=True, vertical_alignment="center", key="waiting"):
            message = f"**{announcement(tables)}** Plans and downloads leave them out."
            st.warning(message, icon=":material/edit_note:")
            st.button("Review the edits", on_click=review)


def _grid(meeting: Meeting, table: str) -> pd.DataFrame:
    """Hands what is typed to the meeting, and starts afresh if the meeting has anything else."""
    editors: dict[str, Editor] = st.session_state.setdefault("editors", {})
    editor = editors.get(table)
    fresh = editor is None or editor.key not in st.session_state  # it was not on the last page
    if editor is None or fresh:
        start = frame_of(meeting.site, table, meeting.table_rows(table))
        editor = editors[table] = Editor(f"editor_{uuid4().hex}", start, rows_in(start))
    edited = st.data_editor(
        editor.start,
        key=editor.key,
        hide_index=True,
        num_rows="fixed" if table == "settings" else "dynamic",
        column_config=_columns(meeting.site, table),
        placeholder="",
        height="content" if len(editor.start) < 12 else 440,
    ).reset_index(drop=True)
    rows = rows_in(edited)
    if rows != editor.shown:
        meeting.edit_table(table, TableEdit(editor.shown, rows))
        editor.shown = rows
        st.rerun()  # the sidebar and the foot of the page were drawn before this edit was known
    if not fresh and rows != meeting.table_rows(table):
        del editors[table]
        st.rerun()
    return edited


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
