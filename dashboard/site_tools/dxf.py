"""Take outlines and points from a DXF drawing, layer by layer."""

from collections.abc import Collection

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard import draw
from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from dashboard.site_tools import commit, show_inputs
from dashboard.text import bullets, plain
from tcl_core import charts
from tcl_core.drawing import ROLES, UNITS, Drawing, LayerUse, preview_import, read_dxf
from tcl_core.drawing.backdrops import dxf_underlay
from tcl_core.drawing.dxf_contents import by_reason
from tcl_core.drawing.dxf_import import ImportPreview
from tcl_core.presentation.formatting import counted, number
from tcl_core.rows import BUILDING, NO_OVERSAIL, OBSTACLE
from tcl_core.workbook.checking.limits import MAX_FILE_MB

NEEDS_HEIGHT = (BUILDING, OBSTACLE, "demand points")
VIEWS = ("The drawing", "The site after import")
NOUNS = {
    "features": "feature",
    "locations": "crane location",
    "supply_points": "supply point",
    "demand_points": "demand point",
}


def hand_over(meeting: Meeting, file: UploadedFile) -> None:
    """The drawing that a new job starts from need not be uploaded again."""
    st.session_state.first_drawing = (meeting, file)


def show(meeting: Meeting) -> None:
    left, right = st.columns([2, 3], gap="medium")
    drawing, preview = None, None
    uses: dict[str, LayerUse] = {}
    with left:
        file = st.file_uploader(
            "A DXF drawing of the site",
            ["dxf"],
            key=f"dxf_{meeting.edition}",
            max_upload_size=MAX_FILE_MB,
        )
        handed_to, handed = st.session_state.get("first_drawing", (None, None))
        if file is None and handed_to is meeting:
            file = handed
            st.caption(
                f"{plain(file.name)} is under the Map, to draw over. Or take its outlines from "
                "their layers here."
            )
        if file:
            unit = st.selectbox(
                "Drawing units", list(UNITS), index=None, placeholder="As the file says"
            )
            with faults_shown(f"{file.name} cannot be imported."):
                drawing = _read(file.file_id, file.getvalue(), unit)
                if uses := _choose_layers(drawing):
                    preview = preview_import(meeting.site, drawing, uses)
                if st.button("Import", type="primary", disabled=not uses) and preview:
                    if unit and file is handed:
                        meeting.set_underlay(dxf_underlay(drawing))
                    commit(meeting, preview.site, f"importing {file.name}", then="Map")
        else:
            st.caption("Outlines become buildings and zones; points become candidates.")
    with right:
        if drawing is None:
            show_inputs(meeting, width=620)
        else:
            _show_preview(meeting, drawing, preview, uses)


def _show_preview(
    meeting: Meeting, drawing: Drawing, preview: ImportPreview | None, chosen: Collection[str]
) -> None:
    differences = [*drawing.differences, *(preview.differences if preview else ())]
    left_out = sum(one.objects for one in differences if one.left_out)
    # What happens to the chosen layers comes first; a real drawing has much else.
    mine = [one for one in differences if one.layer in chosen or not one.layer]
    others = by_reason(one for one in differences if one not in mine)
    west, south, east, north = drawing.bounds
    size = f"{number(east - west, 1)} × {number(north - south, 1)} m, read in {drawing.unit}"
    with st.container(horizontal=True, vertical_alignment="center"):
        view = st.segmented_control(
            "Show", VIEWS, default=VIEWS[0], required=True, label_visibility="collapsed"
        )
        st.caption(size)
    st.markdown(f"**{_taken(preview)}** {counted(left_out, 'object')} left out.")
    if view == VIEWS[0]:
        shown = draw.figure(charts.drawing_preview, meeting.site, drawing, preview, tuple(chosen))
        draw.chart(shown, "drawing", "weekly", "The drawing's lines, with what is taken over them")
    else:
        site, underlay = preview.site if preview else meeting.site, meeting.inputs.underlay
        shown = draw.figure(charts.site_map, site, underlay=underlay, width=600, height=440)
        draw.chart(shown, "inputs", "weekly", "Map of the inputs after the import")
    if notes := [*by_reason(mine), *(preview.notes if preview else ())]:
        st.caption(bullets(notes))
    if others:
        st.caption(("On the other layers:\n\n" if chosen else "") + bullets(others))


def _taken(preview: ImportPreview | None) -> str:
    if preview is None:
        return "Choose layers, and say what each holds."
    counts = [
        counted(len(preview.taken[table]), noun)
        for table, noun in NOUNS.items()
        if preview.taken[table]
    ]
    return f"To import: {', '.join(counts)}."


def _read(file_id: str, data: bytes, unit: str | None) -> Drawing:
    if st.session_state.get("drawing", (None, None))[0] != (file_id, unit):
        st.session_state.drawing = ((file_id, unit), read_dxf(data, unit))
    return st.session_state.drawing[1]


def _choose_layers(drawing: Drawing) -> dict[str, LayerUse]:
    if drawing.alerts:
        st.warning(bullets(drawing.alerts))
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
