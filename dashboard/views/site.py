"""Site: the inputs, with the tools that draw them, edit them or take them from other files."""

import streamlit as st

from dashboard import session
from dashboard.meeting import Meeting
from dashboard.site_tools import drawing_board, dxf, programme_dates, rates, refine, suggest, tables
from tcl_core.new_job.needs import still_needed

TOOLS = {
    "Map": drawing_board.show,
    "Rates": rates.show,
    "Tables": tables.show,
    "Programme dates": programme_dates.show,
    "DXF drawing": dxf.show,
    "Suggest locations": suggest.locations,
    "Suggest demand points": suggest.demand_points,
    "Refine": refine.show,
}


def show(meeting: Meeting) -> None:
    def solve() -> None:
        meeting.solve([meeting.base.scenario])
        session.show_plan(None)

    site = meeting.site
    unfit = {"Rates"} if site.demand else {"Suggest demand points"}
    if still_needed(site):
        unfit |= {"Suggest locations", "Suggest demand points", "Refine"}
    if not site.place_named:
        unfit.add("Programme dates")
    names = [name for name in TOOLS if name not in unfit]
    with st.container(horizontal=True, vertical_alignment="center", key="site-tools"):
        widget = session.remembered("site_tool", names, names[0])
        tool = st.segmented_control(
            "Tool", names, required=True, label_visibility="collapsed", **widget
        )
        st.space("stretch")
        if meeting.base.state in ("stale", "unsolved"):
            st.button(
                "Solve this site", type="primary", icon=":material/play_arrow:", on_click=solve
            )
    TOOLS[tool](meeting)


show(session.current())
