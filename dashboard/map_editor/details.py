"""The form for what is selected on the map. Each value is taken as soon as it is entered."""

from typing import Any

import streamlit as st

from dashboard.map_editor import changes
from dashboard.map_editor.changes import Thing
from dashboard.map_editor.component import MapState
from dashboard.text import plain
from tcl_core.features import shape_of
from tcl_core.inputs import inputs_of
from tcl_core.new_job.work import Rise, estimated_work, rises
from tcl_core.presentation.formatting import counted, length, number
from tcl_core.rows import BOUNDARY, BUILDING, NO_LOAD, NO_OVERSAIL, OBSTACLE, Feature
from tcl_core.site import TABLES

_MEANINGS = {
    BOUNDARY: "Masts, gates and yards stay inside it. Jibs may pass over it.",
    OBSTACLE: "It stands throughout. Jibs and loads must clear its top.",
    NO_LOAD: "No load passes over it. Empty jibs may.",
    NO_OVERSAIL: "No jib passes over it, even when parked.",
    "supply_points": "Loads are picked up here.",
    "locations": "A crane could stand here. The plan uses the best of these.",
    "demand_points": "Loads are landed here.",
}
_NUMBERS = {
    OBSTACLE: ("height",),
    NO_OVERSAIL: ("stand_off",),
    "supply_points": ("z", "setup_cost"),
    "locations": ("z", "extra_fixed_cost"),
    "demand_points": ("z",),
}
_LABELS = {
    "z": "Level (m)",
    "height": "Top level (m)",
    "frame": "Kind",
    "frame_start": "Start (week or date)",
    "floor_cycle": "Weeks a floor",
}


class Form:
    def __init__(self, state: MapState, thing: Thing) -> None:
        self.state, self.thing, self.row = state, thing, thing.row_in(state.meeting.site)
        self.place = getattr(state.meeting.site, thing.table).index(self.row)

    def text(self, field: str, typical: str | None = None) -> None:
        value = getattr(self.row, field)
        st.text_input(**self._widget(field, str(value or "")), placeholder=typical)

    def number(self, field: str, typical: str | None = None, step: float = 0.5) -> None:
        value = getattr(self.row, field)
        widget = self._widget(field, None if value is None else float(value))
        st.number_input(**widget, value=None, step=step, format="%g", placeholder=typical)

    def choice(self, field: str) -> None:
        options = inputs_of(Feature)[field].choices
        widget = self._widget(field, getattr(self.row, field))
        st.selectbox(**widget, options=options, format_func=str.capitalize)

    def _widget(self, field: str, value: object) -> dict[str, Any]:
        # Known by its place, so that a new name does not take the cursor from the next box.
        key = f"map_{self.thing.table}_{self.place}_{field}"
        if st.session_state.get(key, ...) != value:
            st.session_state[key] = value
        declared = inputs_of(TABLES[self.thing.table].row_type)[field]

        def enter() -> None:
            typed = st.session_state[key]
            with self.state.trying():
                was_selected = self.state.selected == self.thing
                typed = declared.default if typed is None else typed
                self.thing = changes.revise(self.state.meeting, self.thing, field, typed)
                self.state.selected = self.thing if was_selected else self.state.selected

        return {"label": _LABELS.get(field, declared.header), "key": key, "on_change": enter}


def show(state: MapState, thing: Thing) -> None:
    form = Form(state, thing)
    form.text("name")
    kind = form.row.kind if isinstance(form.row, Feature) else thing.table
    if kind == BUILDING:
        _building(form)
        return
    if fields := _NUMBERS.get(kind):
        for cell, field in zip(st.columns(len(fields), gap="xsmall"), fields, strict=True):
            with cell:
                form.number(field)
    st.caption(_MEANINGS[kind])


def _building(form: Form) -> None:
    site, building = form.state.meeting.site, form.row
    area = f"{number(shape_of(building.outline).area)} m² a floor"
    if site.demand:
        form.number("height")
        st.caption(f"{area}. This job is one typical day, so its work is listed on Demand.")
        return
    rise = rises(site).get(building.name)
    left, right = st.columns(2, gap="xsmall")
    with left:
        form.number("storeys", step=1.0)
    with right:
        form.number("storey_height", step=0.1)
    form.choice("frame")
    left, right = st.columns(2, gap="xsmall")
    with left:
        form.text("frame_start", rise and f"Week {rise.frame.first}")
    with right:
        form.number("floor_cycle", rise and f"Typical: {rise.cycle:g}")
    own = [row for row in site.programme if row.where == building.name]
    if rise is None:
        if own or building.height:
            form.number("height")
        listed = f"It has {counted(len(own), 'row')} on Programme."
        st.caption(f"{area}. {listed if own else 'Its storeys give its height and its work.'}")
        return
    st.caption(f"{area}. {plain(_described(rise))}")
    estimates = {row for row in estimated_work(site) if row.where == building.name}
    if set(own) != estimates or building.height != rise.top:
        st.caption("Its rows on Programme, or its height, are your own, and stay as you gave them.")
        st.button("Replace them with estimates", on_click=_afresh, args=(form,))


def _afresh(form: Form) -> None:
    with form.state.trying():
        changes.estimate_afresh(form.state.meeting, form.thing.name)


def _described(rise: Rise) -> str:
    base = f" from {length(rise.base)}" if rise.base else ""
    base += f" on {rise.podium.name}" if rise.podium and rise.building.base_level is None else ""
    return f"The frame rises{base} to {length(rise.top)} in {rise.frame}."
