"""Open the planner's own programme, and take over what a revised issue of it has moved."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import PurePath

import pandas as pd
import streamlit as st

from dashboard import draw, notices, session
from dashboard.meeting import Meeting
from dashboard.site_tools import task_picker
from dashboard.text import bullets, plain
from tcl_core.faults import InputError
from tcl_core.presentation.formatting import counted, listed
from tcl_core.presentation.scenarios import period
from tcl_core.programme_files import MAX_PROGRAMME_MB, TaskList, read_tasks
from tcl_core.programme_files.decoding import CODE_PAGES
from tcl_core.programme_files.links import TaskIndex, items_of, span_of
from tcl_core.programme_files.revision import Outcome, Revision, name_of, revision_of
from tcl_core.programme_files.written_dates import AmbiguousDates
from tcl_core.scenario import Scenario
from tcl_core.site import Site

PICK, CHANGES = "Pick tasks", "What has moved"
MOST_REMARKS = 12


@dataclass
class OpenFile:
    """Kept by the tab, so that it is still open after a look at another page."""

    token: str  # of the meeting
    name: str
    data: bytes
    date_order: str | None = None
    encoding: str | None = None
    read: tuple[TaskList, TaskIndex] | None = None
    view: str = PICK
    picks: task_picker.Picks = field(default_factory=task_picker.Picks)


def show(meeting: Meeting) -> None:
    file: OpenFile | None = st.session_state.get("programme_file")
    if meeting.site.demand:
        st.info(
            "This job is one typical day, which has no dates. To plan from a programme, start a "
            "job that has activities in place of Demand rows."
        )
    elif file is None or file.token != meeting.token:
        _ask_for_file(meeting)
    else:
        _show_file(meeting, file)


def _ask_for_file(meeting: Meeting) -> None:
    site = meeting.site
    linked = any(row.tasks for row in site.programme)
    st.markdown(
        "Open a revised programme to see what has moved."
        if linked
        else "Open the programme, pick the tasks that need a crane, and say what they lift."
    )
    upload = st.file_uploader(
        "Primavera XER or XML, MS Project XML, or a sheet or CSV of names and dates",
        max_upload_size=MAX_PROGRAMME_MB,
    )
    if upload:
        view = CHANGES if linked else PICK
        file = OpenFile(meeting.token, upload.name, upload.getvalue(), view=view)
        st.session_state.programme_file = file
        st.rerun()
    if site.programme:
        firsts = dict.fromkeys(
            (name_of(site, row), _unbroken(period(row.start, row.finish)), _brief(row.tasks or ""))
            for row in site.programme
        )
        draw.table(pd.DataFrame(list(firsts), columns=["Activity", "Dates now", "Linked tasks"]))


def _brief(link: str) -> str:
    return listed(items_of(link), 2)


def _unbroken(text: str) -> str:
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def _show_file(meeting: Meeting, file: OpenFile) -> None:
    bar = st.container(horizontal=True, vertical_alignment="center")
    try:
        found, index = _read(file)
    except InputError as error:
        if isinstance(error, AmbiguousDates):
            _ask_for_order(file, error)
        else:
            notices.show_faults(f"{file.name} cannot be read.", error.faults)
        st.button("Open another file", on_click=_close)
        return
    with bar:
        view = session.bound("task_view", file.view, lambda new: setattr(file, "view", new))
        st.segmented_control(
            "Show", (PICK, CHANGES), required=True, label_visibility="collapsed", **view
        )
        whole = f"{counted(len(found.tasks), 'task')}, {period(*span_of(found.tasks))}"
        st.caption(plain(f"{file.name}: {whole}"))
        st.button("Open another file", on_click=_close)
    site = meeting.site
    if site.programme and site.calendar.start is None:
        _ask_for_start(meeting, span_of(found.tasks)[0])
    elif file.view == PICK:
        task_picker.show(meeting, index, file.picks)
    else:
        _show_revision(meeting, revision_of(site, index), file.name)
    with st.container(horizontal=True, vertical_alignment="center"):
        if found.notes:
            st.caption(bullets(found.notes))
        if found.encoding:
            _ask_for_encoding(file, found.encoding)


def _read(file: OpenFile) -> tuple[TaskList, TaskIndex]:
    if file.read is None:
        with st.spinner("Reading the programme"):
            found = read_tasks(
                file.data, file.name, date_order=file.date_order, encoding=file.encoding
            )
            file.read, file.picks = (found, TaskIndex(found)), task_picker.Picks()
    return file.read


def _close() -> None:
    st.session_state.pop("programme_file", None)


def _ask_for_order(file: OpenFile, question: AmbiguousDates) -> None:
    st.markdown(f"**Which day is {plain(question.written)} in {plain(file.name)}?**")
    st.caption("Nothing in the file tells the day from the month.")
    with st.container(horizontal=True):
        for order, day in question.choices.items():
            st.button(day, key=order, on_click=setattr, args=(file, "date_order", order))


def _ask_for_encoding(file: OpenFile, now: str) -> None:
    def read_as(encoding: str) -> None:
        file.encoding, file.read = encoding, None

    st.selectbox(
        "Encoding",
        list(CODE_PAGES),
        format_func=lambda page: f"{CODE_PAGES[page]} text",
        label_visibility="collapsed",
        width=220,
        **session.bound("task_encoding", now, read_as),
    )


def _ask_for_start(meeting: Meeting, first: date) -> None:
    st.markdown("**This job is in week numbers. When is its week 1?**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        day = st.date_input("Start date", first, format="YYYY-MM-DD", width=180)
        if st.button("Set the start date", type="primary"):
            with notices.faults_shown("This date cannot be used."):
                site = meeting.site.with_settings(start_date=day)
                task_picker.commit_checked(meeting, site, "setting the start date")


def _show_revision(meeting: Meeting, revision: Revision, source: str) -> None:
    outcomes = revision.outcomes
    if not outcomes:
        st.markdown("No activity is linked to a task yet. Pick its tasks first.")
        return
    moved = [outcome for outcome in outcomes if outcome.now]
    st.markdown(f"**{_headline(len(moved), len(outcomes), sum(bool(o.lost) for o in outcomes))}**")
    if moved:
        _offer(meeting, revision, source)
        rows = [_move(meeting.site, outcome) for outcome in moved]
        tall = len(rows) > 8
        with st.container(height=340 if tall else "content", border=False):
            st.table(pd.DataFrame(rows), hide_index=True, border="horizontal")
    if lost := [f"{o.name}: {remark}" for o in outcomes for remark in o.lost]:
        advice = (
            "Dates follow the tasks that remain, or stay if none does. Pick tasks to link anew."
        )
        st.warning(f"{_some(lost)}\n\n{advice}", icon=":material/link_off:")
    if changed := [f"{o.name}: {remark}" for o in outcomes for remark in o.changed]:
        st.info(_some(changed), icon=":material/edit_note:")


def _some(remarks: list[str]) -> str:
    more = len(remarks) - MOST_REMARKS
    return bullets([*remarks[:MOST_REMARKS], *([f"And {more:,} more."] if more > 0 else [])])


def _headline(moved: int, linked: int, losing: int) -> str:
    activities = f"{linked:,} linked {'activity' if linked == 1 else 'activities'}"
    lost = f", and {losing:,} {'has' if losing == 1 else 'have'} lost tasks" if losing else ""
    if not moved and not losing:
        return f"The job has the dates of this file, in {'all ' * (linked > 1)}{activities}."
    return f"Of {activities}, {moved or 'none'} {'have' if moved > 1 else 'has'} moved{lost}."


def _move(site: Site, outcome: Outcome) -> dict[str, str]:
    assert outcome.now
    now = outcome.now.start, outcome.now.finish
    start, finish = (
        site.calendar.week_of(new) - site.calendar.week_of(old)
        for old, new in zip(outcome.was, now, strict=True)
    )
    cells = {"Was": period(*outcome.was), "Now": period(*now)}
    cells |= {"Starts": _shift(start), "Ends": _shift(finish)}
    return {"Activity": plain(outcome.name)} | {key: _unbroken(c) for key, c in cells.items()}


def _shift(weeks: int) -> str:
    if weeks == 0:
        return "same week"
    return f"{counted(abs(weeks), 'week')} {'later' if weeks > 0 else 'sooner'}"


def _offer(meeting: Meeting, revision: Revision, source: str) -> None:
    scenario = revision.scenario(" ".join(f"Dates of {PurePath(source).stem}".split())[:120])

    def solve() -> None:
        with notices.refusing("The scenario could not be added."):
            saved = meeting.adopt(scenario)
            meeting.solve_unproven([Scenario(), saved])
            session.show_plan(saved.name)

    with notices.faults_shown("The job cannot take these dates."):
        scenario.apply(meeting.site)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Solve as a scenario", type="primary", on_click=solve)
            adopt = st.button("Move the job to these dates")
            st.caption("A scenario leaves the job as it is, so that you can compare the two.")
        if adopt:
            site = revision.apply(meeting.site)
            task_picker.commit_checked(meeting, site, f"the dates of {source}")
