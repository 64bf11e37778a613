"""The views of the Plan page. Each draws one answer, across the page or in half of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from dashboard import draw, files, panels, session
from dashboard.answers import Answer
from dashboard.meeting import Meeting
from dashboard.text import plain
from tcl_core import charts
from tcl_core.auditing.findings import Conflict
from tcl_core.crane_names import names_by_location
from tcl_core.phases import Phase
from tcl_core.presentation import clearances, lifting, oversail, schedules, sentences, tables
from tcl_core.result import Result
from tcl_core.site import Site

BY_WEEK = ("Layout", "Lifting", "Heights")
STACKINGS = {"By activity": "activity", "By material": "material", "By place": "place"}
SCHEDULES = {
    "Hire schedule": (schedules.hire_table, "No crane is hired."),
    "Hook time by week": (schedules.hook_time_table, "No crane is hired."),
}
TABLES = {
    "Lifts": (tables.lift_table, "No lifts."),
    "Heavy lifts": (lifting.heavy_lift_table, "No lifts."),
    "Cranes": (tables.crane_table, "No cranes."),
    "Other means": (schedules.other_means_table, "Everything goes by tower crane."),
    "Storage": (tables.storage_table, "Nothing is stored."),
    "Costs": (tables.cost_table, "No costs."),
    "Clearances": (clearances.clearance_table, "A single crane needs no clearance from another."),
    "Oversail": (oversail.oversail_table, oversail.NO_BOUNDARY),
    "Conflicts": (tables.conflict_table, "No jib passes over another crane's work."),
    "Broken rules": (tables.violation_table, "This plan keeps every rule."),
}
METHODS = {"Heavy lifts": lifting.METHOD, "Oversail": oversail.METHOD}


def table_names(site: Site) -> list[str]:
    names = [*(SCHEDULES if site.programme else ()), *TABLES]
    return [name for name in names if name != "Other means" or site.priced_means]


@dataclass(frozen=True)
class Pane:
    """One answer's place on the page, and the filters that apply to it."""

    meeting: Meeting
    answer: Answer
    key: str
    alone: bool
    map_options: dict[str, Any]
    crane: str | None = None
    material: str | None = None
    table: str = "Lifts"
    week: int | None = None
    stacking: str = "By activity"

    @property
    def is_programme(self) -> bool:
        return bool(self.answer.result and self.answer.result.site.programme)

    @property
    def size(self) -> draw.Size:
        has_key_figures = self.answer.result and self.answer.result.audit
        if not self.alone:
            return "card"
        return "weekly" if self.week else "tall" if has_key_figures else "full"

    def halves(self) -> Sequence[Any]:
        """Two cells: beside each other if there is room, else one above the other."""
        return st.columns(2, gap="medium") if self.alone else [st.container(), st.container()]

    def chart(
        self,
        title: str,
        build: Callable[..., Any],
        size: draw.Size | None = None,
        **options: object,
    ) -> None:
        st.markdown(f"**{title}**")
        shown = draw.figure(build, self.answer.result, **options)
        draw.chart(shown, f"{build.__name__}_{self.key}", size, f"{title}: {self.answer.name}")


def layout(pane: Pane) -> None:
    meeting, answer, result = pane.meeting, pane.answer, pane.answer.result
    left, right = st.columns([3, 2], gap="medium") if pane.alone else pane.halves()
    day = result.in_week(pane.week) if result else None
    conflicts = day.audit.conflicts if day and day.audit else ()
    choice = f"conflict_{pane.key}"
    picked = st.session_state.get(choice)
    conflict = picked if picked in conflicts else None

    def clicked(points: Any) -> None:
        hit = [conflicts[int(index)] for index in charts.clicked(points, "conflict")]
        st.session_state[choice] = hit[0] if hit and hit[0] != conflict else None

    with left:
        filters = {
            "crane": pane.crane,
            "material": pane.material,
            "conflict": conflict,
            "week": pane.week,
        }
        on_click = clicked if conflicts else None
        panels.show_map(
            meeting, answer, pane.key, pane.size, on_click, **pane.map_options, **filters
        )
    with right:
        if result and result.audit and pane.is_programme:
            colours = pane.map_options["colours"]
            pane.chart("Cranes and activities", charts.timeline, colours=colours, week=pane.week)
        elif result and result.audit and pane.alone:
            pane.chart("Where the money goes", charts.cost_breakdown)
        if result and (without_crane := sentences.other_means(result)):
            st.caption(plain(without_crane))
        panels.findings(meeting, answer, pane.key)
        if day and conflicts:
            _choose_conflict(day, conflicts, choice, conflict)


def _choose_conflict(
    result: Result, conflicts: tuple[Conflict, ...], key: str, chosen: Conflict | None
) -> None:
    names = names_by_location(result)
    labels = {
        found: f"{names[found.lower]} passes {names[found.higher]} {found.activity} at "
        f"{found.point.name}, from {found.supply} to {found.demand}"
        for found in conflicts
    }
    st.selectbox(
        "Conflict",
        conflicts,
        index=None,
        format_func=labels.__getitem__,
        placeholder="Show the sweep behind a conflict",
        label_visibility="collapsed",
        **session.remembered(key, list(conflicts), None),
    )
    if chosen:
        st.caption(plain(sentences.describe_conflict(result, chosen)))


def costs(pane: Pane) -> None:
    assert pane.answer.result
    left, right = pane.halves()
    with left:
        pane.chart("Where the money goes", charts.cost_breakdown)
        if not (without_crane := schedules.other_means_table(pane.answer.result)).empty:
            st.markdown("**Without a tower crane**")
            draw.table(without_crane, room=500)
    with right:
        if pane.is_programme:
            pane.chart("Cost over time", charts.cost_over_time, height=300)
        draw.table(tables.cost_table(pane.answer.result))


def workload(pane: Pane) -> None:
    result = pane.answer.result
    if result and result.audit and pane.is_programme:
        title = f"Hook time: {sentences.hook_total(result.audit)}"
        pane.chart(title, charts.hook_histogram, by=STACKINGS[pane.stacking], height=425)
        st.caption("Work above the dashed line delays the job. Weeks are shown as planned.")
        peak = result.in_week().site
        assert isinstance(peak, Phase)
        pane.chart(
            f"What each supply point stores at the peak, in {peak.weeks}",
            charts.storage_use,
            width=1030 if pane.alone else 490,
        )
        return
    left, right = pane.halves()
    with left:
        colours = pane.map_options["colours"]
        pane.chart("Each crane's day against its limit", charts.crane_loads, colours=colours)
        st.caption(
            "The minutes that each crane would need to keep to the shortest programme. "
            "The one furthest over its limit sets the delay."
        )
        for line in sentences.real_workdays(result.audit) if result and result.audit else ():
            st.caption(plain(line))
    with right:
        pane.chart("What each supply point stores", charts.storage_use, width=490)


def heights(pane: Pane) -> None:
    assert pane.answer.result
    options = {"colours": pane.map_options["colours"], "crane": pane.crane, "week": pane.week}
    left, right = pane.halves()
    with left:
        pane.chart(
            "Elevation", charts.elevation, "card", width=490, height=draw.PIXELS["card"], **options
        )
    with right:
        pane.chart(
            "In 3D: drag to turn", charts.view_3d, "card", height=draw.PIXELS["card"], **options
        )
    st.markdown("**Clearances between cranes**")
    _table(pane, "Clearances")


def heavy_lifts(pane: Pane) -> None:
    result = pane.answer.result
    assert result
    options = {"colours": pane.map_options["colours"], "crane": pane.crane}
    left, right = st.columns([5, 4], gap="medium") if pane.alone else pane.halves()
    with left:
        shown = draw.figure(
            charts.capacity_map,
            result,
            **pane.map_options | options | {"width": 540 if pane.alone else 480},
            week=pane.week,
            underlay=pane.meeting.inputs.underlay,
            height=draw.PIXELS[pane.size],
        )
        draw.chart(shown, f"capacity_{pane.key}", pane.size, "What can be lifted where")
    with right:
        st.markdown(plain(lifting.heavy_lift_summary(result)))
        room = draw.PIXELS[pane.size] - 85
        shown = draw.figure(charts.load_curves, result, width=440, height=room, **options)
        draw.chart(shown, f"curves_{pane.key}", None, "Each crane's worst lifts on its load curve")
    st.markdown("**Heavy-lift schedule**")
    _table(pane, "Heavy lifts")


def _oversail(pane: Pane, result: Result) -> None:
    left, right = st.columns([2, 3], gap="medium") if pane.alone else pane.halves()
    with left:
        options = {"colours": pane.map_options["colours"], "underlay": pane.meeting.inputs.underlay}
        height = draw.PIXELS["card"]
        shown = draw.figure(charts.oversail_map, result, width=390, height=height, **options)
        draw.chart(shown, f"oversail_{pane.key}", "card", "What the cranes oversail")
    with right:
        st.markdown(plain(oversail.oversail_summary(result)))
        _table(pane, "Oversail", room=600)


def _table(pane: Pane, name: str, room: int = draw.PAGE_WIDTH) -> None:
    result = pane.answer.result
    assert result
    assert result.audit
    build, empty = (SCHEDULES | TABLES)[name]
    frame = build(result)
    draw.table(frame, empty, room if pane.alone else room // 2)
    if not frame.empty and "Type" not in frame and {"Crane", "Lower crane"} & set(frame):
        st.caption(plain(f"{sentences.numbered(result.audit)}. {METHODS.get(name, '')}"))


def listing(pane: Pane) -> None:
    assert pane.answer.result
    if pane.table == "Oversail" and pane.answer.result.oversails:
        _oversail(pane, pane.answer.result)
    else:
        _table(pane, pane.table)
    if pane.table == "Hire schedule":
        pane.chart("Cranes and activities", charts.timeline, colours=pane.map_options["colours"])
    with st.container(width=280):
        files.dxf_download(f"Layout of {plain(pane.answer.name)} as DXF", pane.answer.current)


VIEWS = {
    "Layout": layout,
    "Costs": costs,
    "Workload": workload,
    "Lifting": heavy_lifts,
    "Heights": heights,
    "Tables": listing,
}


def show(view: str, pane: Pane) -> None:
    """With no plan there is only the map to show, with the reasons marked on it."""
    result = pane.answer.result
    VIEWS[view if result and result.audit else "Layout"](pane)
