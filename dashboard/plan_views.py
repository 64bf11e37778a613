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
from tcl_core.presentation import sentences, tables
from tcl_core.result import Result

TABLES = {
    "Lifts": (tables.lift_table, "No lifts."),
    "Cranes": (tables.crane_table, "No cranes."),
    "Storage": (tables.storage_table, "Nothing is stored."),
    "Costs": (tables.cost_table, "No costs."),
    "Clearances": (tables.clearance_table, "A single crane needs no clearance from another."),
    "Conflicts": (tables.conflict_table, "No jib passes over another crane's work."),
    "Broken rules": (tables.violation_table, "This plan keeps every rule."),
}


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

    @property
    def size(self) -> draw.Size:
        has_key_figures = self.answer.result and self.answer.result.audit
        return "card" if not self.alone else "tall" if has_key_figures else "full"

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
    conflicts = result.audit.conflicts if result and result.audit else ()
    choice = f"conflict_{pane.key}"
    picked = st.session_state.get(choice)
    conflict = picked if picked in conflicts else None

    def clicked(points: Any) -> None:
        hit = [conflicts[int(index)] for index in charts.clicked(points, "conflict")]
        st.session_state[choice] = hit[0] if hit and hit[0] != conflict else None

    with left:
        filters = {"crane": pane.crane, "material": pane.material, "conflict": conflict}
        on_click = clicked if conflicts else None
        panels.show_map(
            meeting, answer, pane.key, pane.size, on_click, **pane.map_options, **filters
        )
    with right:
        if result and result.audit and pane.alone:
            pane.chart("Where the money goes", charts.cost_breakdown)
        panels.findings(meeting, answer, pane.key)
        if result and conflicts:
            _choose_conflict(result, conflicts, choice, conflict)


def _choose_conflict(
    result: Result, conflicts: tuple[Conflict, ...], key: str, chosen: Conflict | None
) -> None:
    labels = {
        found: f"{found.lower} passes {found.higher} {found.activity} at {found.point.name}, "
        f"from {found.supply} to {found.demand}"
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
    with right:
        draw.table(tables.cost_table(pane.answer.result))


def workload(pane: Pane) -> None:
    left, right = pane.halves()
    with left:
        colours = pane.map_options["colours"]
        pane.chart("Each crane's day against its limit", charts.crane_loads, colours=colours)
        st.caption(
            "The minutes that each crane would need to keep to the shortest programme. "
            "The one furthest over its limit sets the delay."
        )
    with right:
        pane.chart("What each supply point stores", charts.storage_use)


def heights(pane: Pane) -> None:
    assert pane.answer.result
    options = {"colours": pane.map_options["colours"], "crane": pane.crane}
    left, right = pane.halves()
    with left:
        pane.chart(
            "Elevation", charts.elevation, "card", width=490, height=draw.PIXELS["card"], **options
        )
    with right:
        pane.chart("In 3D: drag to turn", charts.view_3d, "card", **options)
    st.markdown("**Clearances between cranes**")
    build, empty = TABLES["Clearances"]
    draw.table(build(pane.answer.result), empty)


def listing(pane: Pane) -> None:
    assert pane.answer.result
    build, empty = TABLES[pane.table]
    draw.table(build(pane.answer.result), empty)
    with st.container(width=280):
        files.dxf_download(f"Layout of {plain(pane.answer.name)} as DXF", pane.answer.current)


VIEWS = {
    "Layout": layout,
    "Costs": costs,
    "Workload": workload,
    "Heights": heights,
    "Tables": listing,
}


def show(view: str, pane: Pane) -> None:
    """With no plan there is only the map to show, with the reasons marked on it."""
    result = pane.answer.result
    VIEWS[view if result and result.audit else "Layout"](pane)
