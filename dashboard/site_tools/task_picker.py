"""Search the programme's tasks, pick some, and make them an activity or the dates of one."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from dashboard.text import plain
from tcl_core.faults import Fault, InputError
from tcl_core.new_job.work import estimated_work
from tcl_core.presentation.formatting import calendar_day, counted, listed
from tcl_core.presentation.scenarios import period
from tcl_core.programme_files import ProgrammeTask
from tcl_core.programme_files.links import TaskIndex, span_of
from tcl_core.programme_files.revision import name_of, with_linked
from tcl_core.programme_files.task_list import Headings
from tcl_core.rows import Activity
from tcl_core.site import Site
from tcl_core.weeks import Calendar, Weeks, joined
from tcl_core.workbook.editing import apply_site
from tcl_core.workbook.reading.names import folded

NEW, EXISTING = "New activity", "Existing activity"
WRAPPING_ROW = 61  # pixels; the grid wraps text only in rows of more than 4 rem
FAR_APART = 26  # weeks between the picked tasks and the rest of the job


@dataclass
class Picks:
    """The ticked tasks, which stay ticked from one search to the next."""

    ids: set[str] = field(default_factory=set)
    round: int = 0  # new with each activity, to clear the form
    done: str = ""

    def clear(self, done: str = "") -> None:
        self.ids, self.round, self.done = set(), self.round + 1, done


def show(meeting: Meeting, index: TaskIndex, picks: Picks) -> None:
    with st.container(horizontal=True):
        words = st.text_input(
            "Search the tasks",
            placeholder="Search names, ids and headings",
            icon=":material/search:",
            label_visibility="collapsed",
            key=f"task_words_{picks.round}",
        )
        heading = _heading(index, picks)
    _grid(index.search(words, heading), picks, f"tasks_{id(index)}_{picks.round}_{words}_{heading}")
    if picks.ids:
        tasks, heading = [task for task in index.tasks if task.id in picks.ids], ()
    elif heading and not words.strip():
        tasks = index.under[heading]
    else:
        if picks.done:
            st.success(plain(picks.done), icon=":material/link:")
        st.caption(f"Tick one task or several{', or choose a whole heading' * bool(index.under)}.")
        return
    _form(meeting, index, picks, tasks, heading)


def commit_checked(meeting: Meeting, site: Site, label: str) -> None:
    _change(meeting, site, label)
    st.rerun()


def _change(meeting: Meeting, site: Site, label: str) -> None:
    """Checked as a workbook would be. Raises `InputError`."""
    site, warnings = apply_site(meeting.site, site)
    before, now = meeting.site.calendar, site.calendar.start
    if before.start and now and (weeks := 1 - before.week_of(now)) > 0:
        cause = f"Week 1 is now that of {calendar_day(now)}, so week numbers rose by {weeks}."
        warnings += (Fault("", "", cause, "Check the weeks of any crane that a scenario fixes."),)
    meeting.change_site(site, label, warnings)


def _heading(index: TaskIndex, picks: Picks) -> Headings:
    if not index.under:
        return ()
    chosen = st.selectbox(
        "Heading",
        list(index.under),
        index=None,
        format_func=lambda path: f"{_outwards(path)} ({len(index.under[path]):,})",
        placeholder="Choose a whole heading",
        label_visibility="collapsed",
        key=f"task_heading_{picks.round}",
        on_change=lambda: st.session_state.update({f"task_words_{picks.round}": ""}),
    )
    return chosen or ()


def _outwards(headings: Headings) -> str:
    """The innermost first, as that is what tells one floor's tasks from the next's."""
    return " ‹ ".join(reversed(headings))


def _grid(tasks: Sequence[ProgrammeTask], picks: Picks, key: str) -> None:
    def tick() -> None:
        ticked = {tasks[row].id for row in st.session_state[key].selection.rows}
        picks.ids = picks.ids - {task.id for task in tasks} | ticked

    if not tasks:
        st.caption("No task has all these words.")
        return
    rows = [(t.name, _outwards(t.headings), t.start, t.finish, t.id) for t in tasks]
    frame = pd.DataFrame(rows, columns=["Task", "Under", "Start", "Finish", "ID"])
    day = st.column_config.DateColumn(format="D MMM YYYY", width=95)
    grouped = any(task.headings for task in tasks)
    long = any(len(task.name) > (60 if grouped else 100) for task in tasks)
    st.dataframe(
        frame,
        hide_index=True,
        height=342,
        row_height=WRAPPING_ROW if long else 30,
        column_config={
            "Task": st.column_config.TextColumn(width=390 if grouped else 640),
            "Under": st.column_config.TextColumn(width=250) if grouped else None,
            "Start": day,
            "Finish": day,
            "ID": st.column_config.TextColumn(width=90),
        },
        key=key,
        on_select=tick,
        selection_mode="multi-row",
        selection_default={
            "selection": {"rows": [row for row, task in enumerate(tasks) if task.id in picks.ids]}
        },
    )


def _form(
    meeting: Meeting,
    index: TaskIndex,
    picks: Picks,
    tasks: Sequence[ProgrammeTask],
    heading: Headings,
) -> None:
    site, dates = meeting.site, period(*span_of(tasks))
    with st.container(horizontal=True, vertical_alignment="center"):
        use = st.segmented_control(
            "Use them for",
            (NEW, EXISTING) if site.programme else (NEW,),
            default=NEW,
            required=True,
            label_visibility="collapsed",
        )
        what = f"{counted(len(tasks), 'task')}{', the whole heading' if heading else ''}"
        st.markdown(f"**{what}:** {dates}", help=plain(listed((t.name for t in tasks), 12)))
        st.caption(f":orange[{cautions}]" if (cautions := _cautions(site, tasks)) else "")
        st.button("Clear", on_click=picks.clear)
    fields = st.container()
    foot = st.container(horizontal=True, vertical_alignment="bottom")
    if use == NEW:
        name = heading[-1] if heading else _name_for(tasks)
        rows = _new_rows(site, name, picks.round, fields, foot)
    else:
        with foot:
            rows = _existing_rows(site, picks.round)
    label = "Add the activity" if use == NEW else "Link and take these dates"
    pressed = foot.button(label, type="primary", disabled=not rows)
    if pressed and rows:
        with faults_shown("The job cannot take this."):
            if use == NEW:
                _refuse_taken_name(site, rows[0])
            link = index.link_to_heading(heading) if heading else index.link_to(tasks)
            name = rows[0].activity
            _change(meeting, with_linked(site, rows, link, index), f"linking {name}")
            picks.clear(f"{name} is linked to {counted(len(tasks), 'task')}: {dates}.")
            st.rerun()


def _name_for(tasks: Sequence[ProgrammeTask]) -> str:
    names = list(dict.fromkeys(task.name for task in tasks))
    headings = {task.headings for task in tasks}
    if len(names) > 1 and len(headings) == 1 and tasks[0].headings:
        return tasks[0].headings[-1]
    return names[0]


def _new_rows(
    site: Site, suggested: str, round: int, fields: DeltaGenerator, foot: DeltaGenerator
) -> list[Activity]:
    """Empty until the form is filled in. Their dates are yet to be set."""
    named, placed, lifted = fields.columns([5, 3, 4])
    name = " ".join(named.text_input("Activity", suggested).split())
    where = placed.selectbox(
        "Where",
        list(site.place_named),
        index=None,
        placeholder="A building or a point",
        key=f"task_where_{round}",
    )
    materials = lifted.multiselect(
        "What it lifts", list(site.material_named), placeholder="Materials", key=f"lifts_{round}"
    )
    if not materials:
        return []
    if twice := _already_estimated(site, where, materials):
        fields.warning(plain(twice), icon=":material/content_copy:")

    def figure(label: str, least: float | None, blank: str) -> float | None:
        return st.number_input(
            label,
            least,
            value=None,
            format="%g",
            placeholder=blank,
            width=160,
            key=f"{round}{label}",
        )

    with foot:
        labels = (f"{plain(m)} ({site.material_named[m].unit})" for m in materials)
        quantities = [figure(label, 0.0, "In all") for label in labels]
        low, high = (figure(f"{end} level (m)", None, "The top") for end in ("From", "To"))
    if not (name and where and all(quantities)):
        return []
    return [
        Activity(name, where, material, quantity or 0, 1, 1, low, high)
        for material, quantity in zip(materials, quantities, strict=True)
    ]


def _already_estimated(site: Site, where: str | None, materials: Sequence[str]) -> str:
    estimated = {(row.activity, row.where, row.material) for row in estimated_work(site)}
    rows = [
        row
        for row in site.programme
        if (row.activity, row.where, row.material) in estimated
        and row.where == where
        and row.material in materials
    ]
    if not rows:
        return ""
    return (
        f"{rows[0].activity} already lifts all the {rows[0].material} that the storeys need, and "
        f"this comes on top. To give that work these dates, choose {EXISTING}."
    )


def _existing_rows(site: Site, round: int) -> list[Activity]:
    firsts = {(row.activity, row.where): row for row in reversed(site.programme)}

    def label(key: tuple[str, str]) -> str:
        row = firsts[key]
        return (
            f"{name_of(site, row)} ({period(row.start, row.finish)}{', linked' * bool(row.tasks)})"
        )

    chosen = st.selectbox(
        "Activity to link",
        list(dict.fromkeys((row.activity, row.where) for row in site.programme)),
        index=None,
        format_func=label,
        placeholder="Choose",
        key=f"task_activity_{round}",
    )
    return [row for row in site.programme if (row.activity, row.where) == chosen]


def _refuse_taken_name(site: Site, new: Activity) -> None:
    if (folded(new.activity), new.where) in {(folded(r.activity), r.where) for r in site.programme}:
        cause = f"{new.where} has an activity {new.activity} already."
        raise InputError([Fault("", "", cause, f"Give another name, or choose {EXISTING}.")])


def _cautions(site: Site, tasks: Sequence[ProgrammeTask]) -> str:
    calendar = Calendar(site.calendar.start or tasks[0].start, site.settings.workdays_per_week)
    runs = joined(Weeks(calendar.week_of(t.start), calendar.week_of(t.finish)) for t in tasks)
    whole, cautions = Weeks(runs[0].first, runs[-1].last), []
    if idle := whole.length - sum(run.length for run in runs):
        cautions.append(
            f"Lifts are spread over all {whole.length} weeks, {idle} of them with no task."
        )
    if site.programme:
        work = site.weeks_of_work
        if (apart := max(whole.first - work.last, work.first - whole.last)) > FAR_APART:
            cautions.append(f"These dates are {apart:,} weeks from the job's other work.")
    return " ".join(cautions)
