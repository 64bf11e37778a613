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
class Slot:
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


def layout(slot: Slot) -> None:
    meeting, answer, result = slot.meeting, slot.answer, slot.answer.result
    left, right = st.columns([3, 2], gap="medium") if slot.alone else slot.halves()
    conflicts = result.audit.conflicts if result and result.audit else ()
    choice = f"conflict_{slot.key}"
    picked = st.session_state.get(choice)
    conflict = picked if picked in conflicts else None

    def clicked(points: Any) -> None:
        hit = [conflicts[int(index)] for index in charts.clicked(points, "conflict")]
        st.session_state[choice] = hit[0] if hit and hit[0] != conflict else None

    with left:
        filters = {"crane": slot.crane, "material": slot.material, "conflict": conflict}
        on_click = clicked if conflicts else None
        panels.show_map(
            meeting, answer, slot.key, slot.size, on_click, **slot.map_options, **filters
        )
    with right:
        if result and result.audit and slot.alone:
            slot.chart("Where the money goes", charts.cost_breakdown)
        panels.findings(meeting, answer, slot.key)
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


def costs(slot: Slot) -> None:
    assert slot.answer.result
    left, right = slot.halves()
    with left:
        slot.chart("Where the money goes", charts.cost_breakdown)
    with right:
        draw.table(tables.cost_table(slot.answer.result))


def workload(slot: Slot) -> None:
    left, right = slot.halves()
    with left:
        colours = slot.map_options["colours"]
        slot.chart("Each crane's day against its limit", charts.crane_loads, colours=colours)
        st.caption(
            "The minutes that each crane would need to keep to the shortest programme. "
            "The one furthest over its limit sets the delay."
        )
    with right:
        slot.chart("What each supply point stores", charts.storage_use)


def heights(slot: Slot) -> None:
    assert slot.answer.result
    options = {"colours": slot.map_options["colours"], "crane": slot.crane}
    left, right = slot.halves()
    with left:
        slot.chart(
            "Elevation", charts.elevation, "card", width=490, height=draw.PIXELS["card"], **options
        )
    with right:
        slot.chart("In 3D: drag to turn", charts.view_3d, "card", **options)
    st.markdown("**Clearances between cranes**")
    build, empty = TABLES["Clearances"]
    draw.table(build(slot.answer.result), empty)


def listing(slot: Slot) -> None:
    assert slot.answer.result
    build, empty = TABLES[slot.table]
    draw.table(build(slot.answer.result), empty)
    with st.container(width=280):
        files.dxf_download(f"Layout of {plain(slot.answer.name)} as DXF", slot.answer.current)


VIEWS = {
    "Layout": layout,
    "Costs": costs,
    "Workload": workload,
    "Heights": heights,
    "Tables": listing,
}


def show(view: str, slot: Slot) -> None:
    """With no plan there is only the map to show, with the reasons marked on it."""
    result = slot.answer.result
    VIEWS[view if result and result.audit else "Layout"](slot)
