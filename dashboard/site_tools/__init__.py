"""The tools of the Site page. Each has its controls on the left and the map on the right."""

import streamlit as st

from dashboard import draw
from dashboard.meeting import Meeting
from tcl_core import charts
from tcl_core.site import Site


def show_inputs(meeting: Meeting, site: Site | None = None, **options: object) -> None:
    """The map of the inputs, or of `site` as a preview of a change."""
    options = {
        "underlay": meeting.inputs.underlay,
        "width": 520,
        "height": draw.PIXELS["full"],
    } | options
    shown = draw.figure(charts.site_map, site or meeting.site, **options)
    draw.chart(shown, "inputs", "full", "Map of the inputs")


def commit(meeting: Meeting, site: Site, label: str) -> None:
    meeting.change_site(site, label)
    st.rerun()
