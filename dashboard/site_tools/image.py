"""Put a site plan image under the maps, scaled by two points known in both."""

import streamlit as st

from dashboard import draw
from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from dashboard.site_tools import show_inputs
from tcl_core import charts
from tcl_core.auditing.findings import Named
from tcl_core.drawing import image_size, make_underlay
from tcl_core.project import Point, Underlay
from tcl_core.site import Site
from tcl_core.workbook.checking.limits import MAX_FILE_MB

Pair = tuple[Point, Point]


def show(meeting: Meeting) -> None:
    placed = meeting.inputs.underlay
    left, right = st.columns([2, 3], gap="medium")
    trial, pixels = None, None
    with left:
        key = f"image_{meeting.edition}_{len(meeting.history)}"
        file = st.file_uploader(
            "A site plan image", ["png", "jpg", "jpeg"], key=key, max_upload_size=MAX_FILE_MB
        )
        image = file.getvalue() if file else placed.image if placed else None
        if image is None:
            st.caption("It is shown under every map, and saved in the workbook.")
        else:
            with faults_shown("The image cannot be placed."):
                start = placed if placed and not file else _first_guess(meeting.site, image)
                pixels, points = _two_points(start, file.file_id if file else key)
                trial = make_underlay(image, pixels, points)
            _buttons(meeting, trial)
    with right:
        if image is None or pixels is None:
            show_inputs(meeting, width=620)
            return
        views = ["The image", "Under the map"]
        default = views[0] if file else views[1]
        if (
            st.segmented_control(
                "Show", views, default=default, required=True, label_visibility="collapsed"
            )
            == views[0]
        ):
            shown = draw.figure(charts.image_preview, image, pixels)
            draw.chart(shown, "image", "tall", "The image, with its two known points")
        else:
            show_inputs(meeting, underlay=trial, width=620)


def _first_guess(site: Site, image: bytes) -> Underlay:
    """The image's lower corners, at the two ends of the site."""
    width, height = image_size(image)
    rows: tuple[Named, ...] = (*site.locations, *site.supply_points, *site.demand_points)
    west, east = min(row.x for row in rows), max(row.x for row in rows)
    south = min(row.y for row in rows)
    return Underlay(image, ((0, height), (width, height)), ((west, south), (east, south)))


def _two_points(start: Underlay, key: str) -> tuple[Pair, Pair]:
    st.caption(
        "Choose two spots far apart, such as corners of the boundary. Point at each in the image "
        "to read off its pixels, and give its place on the site."
    )
    pixels, points = [], []
    for number in (0, 1):
        values = (*start.pixels[number], *start.points[number])
        labels = ("across (px)", "down (px)", "X (m)", "Y (m)")
        across, down, x, y = (
            cell.number_input(
                f"{number + 1}: {label}",
                value=float(value),
                step=1.0,
                format="%.0f" if "px" in label else "%.2f",
                key=f"{label}_{number}_{key}",
            )
            for cell, label, value in zip(st.columns(4, gap="xsmall"), labels, values, strict=True)
        )
        pixels.append((across, down))
        points.append((x, y))
    return (pixels[0], pixels[1]), (points[0], points[1])


def _buttons(meeting: Meeting, trial: Underlay | None) -> None:
    placed = meeting.inputs.underlay
    with st.container(horizontal=True):
        if st.button("Place the image", type="primary", disabled=trial in (None, placed)):
            meeting.set_underlay(trial)
            st.rerun()
        if placed:
            st.button("Remove it", on_click=meeting.set_underlay, args=(None,))
