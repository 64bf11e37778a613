"""Take outlines and points from a DXF drawing, layer by layer, and give the layout back as one."""

import streamlit as st

from dashboard import files
from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from dashboard.site_tools import commit, show_inputs
from dashboard.text import bullets, plain
from tcl_core.drawing import ROLES, UNITS, Drawing, LayerUse, import_layers, read_dxf
from tcl_core.presentation.formatting import counted
from tcl_core.rows import BUILDING, NO_OVERSAIL, OBSTACLE

NEEDS_HEIGHT = (BUILDING, OBSTACLE, "demand points")


def show(meeting: Meeting) -> None:
    left, right = st.columns([2, 3], gap="medium")
    preview = None
    with left:
        file = st.file_uploader("A DXF drawing of the site", ["dxf"], key=f"dxf_{meeting.edition}")
        if file:
            unit = st.selectbox(
                "Drawing units", list(UNITS), index=None, placeholder="As the file says"
            )
            with faults_shown(f"{file.name} cannot be imported."):
                drawing = _read(file.file_id, file.getvalue(), unit)
                if uses := _choose_layers(drawing):
                    preview = import_layers(meeting.site, drawing, uses)
                if st.button("Import", type="primary", disabled=not uses) and preview:
                    commit(meeting, preview, f"importing {file.name}")
        else:
            st.caption("Outlines become buildings and zones; points become candidates.")
            files.dxf_download("Download the base layout as DXF", meeting.base.current)
    with right:
        show_inputs(meeting, preview, width=620)


def _read(file_id: str, data: bytes, unit: str | None) -> Drawing:
    if st.session_state.get("drawing", (None, None))[0] != (file_id, unit):
        st.session_state.drawing = ((file_id, unit), read_dxf(data, unit))
    return st.session_state.drawing[1]


def _choose_layers(drawing: Drawing) -> dict[str, LayerUse]:
    if drawing.warnings:
        st.warning(bullets(drawing.warnings))
    contents = {
        layer.name: f"{counted(len(layer.outlines), 'outline')}, "
        f"{counted(len(layer.points), 'point')}"
        for layer in drawing.layers
    }
    chosen = st.multiselect(
        "Layers to import",
        list(contents),
        format_func=lambda name: f"{name} ({contents[name]})",
        placeholder=f"Choose from {counted(len(contents), 'layer')}",
    )
    uses = {}
    for name in chosen:
        with st.container(horizontal=True):
            role = st.selectbox(f"{plain(name)} holds", ROLES, index=None, placeholder="Choose")
            height, stand_off = None, 0.0
            if role in NEEDS_HEIGHT:
                height = st.number_input(
                    "Height (m)", value=None, format="%g", placeholder="As drawn", key=f"top_{name}"
                )
            elif role == NO_OVERSAIL:
                stand_off = st.number_input("Stand-off (m)", 0.0, format="%g", key=f"off_{name}")
        if role:
            uses[name] = LayerUse(role, height, stand_off)
    return uses
