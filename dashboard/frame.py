"""What surrounds every page: navigation, sidebar, notices and the progress bar."""

import logging
from pathlib import Path

import streamlit as st

from dashboard import new_job, notices, progress, recent_jobs, session, sidebar
from dashboard.site_tools import tables
from tcl_core.new_job.needs import still_needed

HERE = Path(__file__).parent
PAGES = (
    ("plan", "Plan", "map"),
    ("scenarios", "Scenarios", "alt_route"),
    ("compare", "Compare", "compare_arrows"),
    ("try_layout", "Try a layout", "touch_app"),
    ("sensitivity", "Sensitivity", "show_chart"),
    ("site", "Site", "edit_location_alt"),
)

log = logging.getLogger(__name__)


def show() -> None:
    logo = str(HERE / "logo.svg")
    st.set_page_config("Crane layout planner", logo, layout="wide", initial_sidebar_state=280)
    st.logo(logo)
    st.html(HERE / "style.css")
    pages = [
        st.Page(f"views/{name}.py", title=title, icon=f":material/{icon}:")
        for name, title, icon in PAGES
    ]
    page = st.navigation(pages, position="top")
    meeting = session.join()
    session.follow_link(page.url_path or PAGES[0][0])
    progress.begin(meeting)
    try:
        with st.sidebar:
            sidebar.show(meeting)
        notices.show(meeting)
        with st.container(key="start"):
            if page.title == PAGES[0][1]:
                recent_jobs.show_at_start(meeting)
        tables.announce_edits(meeting)
        if still_needed(meeting.site) and page.title != PAGES[-1][1]:
            new_job.show_needs(meeting)
        else:
            page.run()
    except Exception:
        log.exception("A page failed")
        st.error(
            "This view could not be drawn. Your work is unharmed: try another page, or Undo.",
            icon=":material/error:",
        )
    progress.finish(meeting)
    session.meetings.save_soon()
    # An unseen count, by which a browser test knows that its click has been answered.
    st.session_state.drawings = st.session_state.get("drawings", 0) + 1
    st.container(key="drawn").html(f'<span data-drawing="{st.session_state.drawings}"></span>')
