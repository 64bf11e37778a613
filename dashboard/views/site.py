"""Site: the inputs, with the tools that edit them or take them from a drawing."""

import streamlit as st

from dashboard import session
from dashboard.meeting import Meeting
from dashboard.site_tools import dxf, image, programme_dates, refine, suggest, tables

TOOLS = {
    "Tables": tables.show,
    "Suggest locations": suggest.locations,
    "Suggest demand points": suggest.demand_points,
    "Refine": refine.show,
    "Programme dates": programme_dates.show,
    "DXF drawing": dxf.show,
    "Site plan image": image.show,
}


def show(meeting: Meeting) -> None:
    def solve() -> None:
        meeting.solve([meeting.base.scenario])
        session.show_plan(None)

    names = list(TOOLS)
    with st.container(horizontal=True, vertical_alignment="center"):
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
