"""The site plan under the map: an image, a page of a PDF or the lines of a DXF, and its scale."""

import math
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard.map_editor import changes
from dashboard.map_editor.changes import MAPPED
from dashboard.map_editor.component import MapState
from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from tcl_core.drawing import read_dxf
from tcl_core.drawing.backdrops import dxf_underlay, is_pdf, pdf_page, pdf_page_count
from tcl_core.drawing.underlay import rescaled, thumbnail, unscaled
from tcl_core.presentation.extent import Extent
from tcl_core.presentation.formatting import length
from tcl_core.project import Point, Underlay
from tcl_core.site import Site
from tcl_core.workbook.checking.limits import MAX_FILE_MB
from tcl_core.workbook.editing import apply_site

ENDINGS = ["pdf", "png", "jpg", "jpeg", "dxf"]


def is_dxf(file: UploadedFile) -> bool:
    return file.name.lower().endswith(".dxf")


def ask_for_plan(
    label: str, key: str, site: Site | None = None
) -> tuple[UploadedFile | None, Underlay | None]:
    """The file that was given and, unless it was refused, the plan in it, laid over `site`."""
    file = st.file_uploader(label, ENDINGS, key=key, max_upload_size=MAX_FILE_MB)
    if file is None:
        return None, None
    with faults_shown(f"{file.name} cannot be used."):
        data, page, beside = file.getvalue(), 1, None
        if is_pdf(data) and (pages := pdf_page_count(data)) > 1:
            left, beside = st.columns(2, vertical_alignment="center")
            page = left.number_input(f"Page, of {pages}", 1, pages, key=f"page_{file.file_id}")
        if st.session_state.get("plan_file", (None,))[0] != (file.file_id, page):
            if is_dxf(file):
                underlay = dxf_underlay(read_dxf(data))
            else:
                underlay = unscaled(pdf_page(data, page) if is_pdf(data) else data, *_span(site))
            st.session_state.plan_file = ((file.file_id, page), underlay)
        underlay = st.session_state.plan_file[1]
        if beside:
            beside.image(thumbnail(underlay.image, (180, 90)))
        return file, underlay
    return file, None


def show_choice(meeting: Meeting) -> None:
    key = f"plan_{meeting.edition}_{len(meeting.history)}"
    with (
        st.popover("Site plan", icon=":material/image:", key=f"open_{key}"),
        st.container(width=360),
    ):
        _, underlay = ask_for_plan("A PDF, an image or a DXF", key, meeting.site)
        st.caption("It is shown under every map, and saved in the workbook.")
        with st.container(horizontal=True):
            place = partial(meeting.set_underlay, underlay)
            st.button("Put it under the map", type="primary", disabled=not underlay, on_click=place)
            if meeting.inputs.underlay:
                st.button("Remove the present one", on_click=meeting.set_underlay, args=(None,))


def ask_distance(state: MapState, ends: tuple[Point, Point], underlay: Underlay) -> None:
    meeting, key = state.meeting, f"distance_{ends}"
    is_drawn = any(getattr(meeting.site, table) for table in MAPPED)

    def set_scale() -> None:
        if (distance := st.session_state[key]) is None:
            return
        with state.trying():
            scaled = rescaled(underlay, ends, distance)
            if is_drawn and st.session_state.stretch_drawn:
                site = changes.stretched(meeting.site, ends[0], distance / math.dist(*ends))
                site, warnings = apply_site(meeting.site, site)
                meeting.change_site(site, "the change of scale", warnings)
                meeting.inputs = replace(meeting.inputs, underlay=scaled)  # one step to undo
            else:
                meeting.set_underlay(scaled)
            state.measured = None

    st.markdown("**How far apart are the two points?**")
    if is_drawn:
        st.checkbox("Scale what is drawn with it", underlay.scaled, key="stretch_drawn")
    now = f"Now {length(math.dist(*ends))}" if underlay.scaled else "Type it, and press Enter"
    st.number_input(
        "Distance (m)", value=None, format="%g", placeholder=now, key=key, on_change=set_scale
    )


def _span(site: Site | None) -> tuple[Point, float]:
    """The middle of what is drawn, and a width that covers it."""
    points = [corner for feature in site.features for corner in feature.outline] if site else []
    points += [(row.x, row.y) for table in MAPPED[1:] for row in getattr(site, table, ())]
    if not points:
        return (75.0, 50.0), 150.0
    box = Extent.around(points)
    return ((box.west + box.east) / 2, (box.south + box.north) / 2), max(box.east - box.west, 50.0)
