"""Files in and out: upload a workbook, open an example, take the results home."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard import edits, new_job, notices, progress, recent_jobs, session
from dashboard.meeting import Meeting
from tcl_core.drawing import layout_dxf
from tcl_core.examples import EXAMPLES
from tcl_core.files import safe_file_name
from tcl_core.new_job.needs import still_needed
from tcl_core.report import report_html
from tcl_core.result import Result
from tcl_core.workbook import blank_template, read_workbook, workbook_bytes
from tcl_core.workbook.checking.limits import MAX_FILE_MB

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
EXAMPLE_TITLES = {
    "two-towers": "Two towers (invented)",
    "munich": "Munich",
    "inner-city": "Inner city (invented)",
}


def show(meeting: Meeting) -> None:
    # A new key after each upload empties the box, so that a mended file can be sent again.
    key = f"workbook_{st.session_state.setdefault('uploads', 0)}"
    with st.container(key="upload"):
        st.file_uploader(
            "Your site, as a workbook",
            type=["xlsx", "xlsm", "xls", "ods"],
            key=key,
            max_upload_size=MAX_FILE_MB,
            on_change=_upload,
            args=(key,),
        )
    left, right = st.columns(2, gap="xsmall")
    with left.popover("Examples", width="stretch", key=f"examples_{meeting.edition}"):
        for name in EXAMPLES:
            title = EXAMPLE_TITLES.get(name, name)
            st.button(title, width="stretch", on_click=_open_example, args=(name, title))
    if (box := right.popover("Download", width="stretch", key="downloads", on_change="rerun")).open:
        progress.screen().held_still = True
        with box:
            _downloads(meeting)
    left, right = st.columns(2, gap="xsmall")
    with left:
        new_job.offer(meeting)
    with right:
        recent_jobs.show_in_sidebar(meeting)


def dxf_download(label: str, result: Result | None) -> None:
    """A button for the drawing of a result's layout; greyed out if there is none."""
    if result is None or result.plan is None:
        st.button(label, icon=":material/architecture:", width="stretch", disabled=True)
        return
    name = f"{result.site.settings.project} {result.name}"
    _download(label, "architecture", lambda: layout_dxf(result), name, "dxf", "image/vnd.dxf")


def _downloads(meeting: Meeting) -> None:
    name = meeting.site.settings.project or "Crane layout"
    base_name = st.session_state.get("compare_base") or "Base"

    def report() -> bytes:
        project = meeting.project()
        known = any(result.name == base_name for result in project.results)
        return report_html(project, base_name if known else "Base").encode()

    def workbook() -> bytes:
        return workbook_bytes(meeting.project())

    if meeting.edits:
        waiting = f"{edits.announcement(meeting.edits)} These files leave them out."
        st.warning(waiting, icon=":material/edit_note:", width=380)
    _download("Workbook with results", "table", workbook, name, "xlsx", XLSX)
    st.caption("Inputs, scenarios and results. Upload it to carry on another day.")
    if not still_needed(meeting.site):
        _download("Report", "description", report, name, "html", "text/html")
        st.caption("The crane strategy. It works offline, and prints on A4 or A3.")
    dxf_download("Base layout as DXF", meeting.base.current)
    _download("Blank template", "note_add", blank_template, "Crane layout template", "xlsx", XLSX)
    generic, name = partial(blank_template, generic_cranes=True), "Template with generic cranes"
    _download(name, "note_add", generic, name, "xlsx", XLSX)


def _download(
    label: str, icon: str, build: Callable[[], bytes], name: str, ending: str, mime: str
) -> None:
    """The file is built on the click, not with the page."""
    meeting = session.current()
    site, mailbox = meeting.site, notices.mailbox()

    def build_unless_outdated() -> bytes:
        # Only in the second before this tab follows another. The browser says that it failed.
        if meeting.site is not site or meeting.deleted:
            message = "Another tab has just changed the job, so nothing was downloaded. Try again."
            mailbox.append(message)
            raise notices.DownloadRefused(message)
        return build()

    st.download_button(
        label,
        build_unless_outdated,
        f"{safe_file_name(name.strip())}.{ending}",
        mime,
        icon=f":material/{icon}:",
        width="stretch",
        on_click="ignore",
    )


def _upload(key: str) -> None:
    file = st.session_state.get(key)
    if file is None:
        return
    st.session_state.uploads += 1
    with notices.refusing(f"{file.name} was not opened. The site and results are as they were."):
        session.open_project(read_workbook(file.getvalue(), unfinished=True), file.name)


def _open_example(name: str, title: str) -> None:
    session.open_project(EXAMPLES[name](), title)
