"""The tools of the Site page. Each has its controls on the left and the map on the right."""

import streamlit as st

from dashboard import draw
from dashboard.meeting import Meeting
from tcl_core import charts
from tcl_core.site import Site
from tcl_core.workbook.editing import apply_site


def show_inputs(meeting: Meeting, site: Site | None = None, **options: object) -> None:
    """The map of the inputs, or of `site` as a preview of a change."""
    site = site or meeting.site
    if not (site.locations and site.supply_points and site.place_named):
        st.caption("The Map shows what is drawn so far.")
        return
    options = {
        "underlay": meeting.inputs.underlay,
        "width": 520,
        "height": draw.PIXELS["full"],
    } | options
    shown = draw.figure(charts.site_map, site, **options)
    draw.chart(shown, "inputs", "full", "Map of the inputs")


def commit(meeting: Meeting, site: Site, label: str, then: str = "") -> None:
    """Raises `InputError` if a workbook would refuse this site. `then` is the next tool."""
    site, warnings = apply_site(meeting.site, site)
    meeting.change_site(site, label, warnings)
    if then:
        st.session_state.site_tool = then
    st.rerun()
