"""The assumed rates and handling times in one table: those columns of Materials."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from dashboard.site_tools import commit
from dashboard.text import plain
from tcl_core.inputs import inputs_of
from tcl_core.new_job.typical import has_rates, with_typical_rates
from tcl_core.rows import Material
from tcl_core.site import Site

COLUMNS = {
    "name": "Material",
    "unit": "Unit",
    "rated_by": "For each m² of",
    "in_situ_rate": "In-situ",
    "precast_rate": "Precast",
    "steel_rate": "Steel",
    "weight": "Weight (t)",
    "units_per_lift": "Units a lift",
    "loading": "Loading (min)",
    "unloading": "Landing (min)",
}
_FIXED = ("name", "unit", "rated_by")


def show(meeting: Meeting) -> None:
    site = meeting.site
    st.markdown(
        "**These are assumptions: our own estimates, until you enter your figures.** A building "
        "with storeys gets its quantities from them."
    )
    if not has_rates(site):
        st.caption("This job has no rates, as all its quantities were entered.")
        if st.button("Add the typical rates"):
            commit(meeting, with_typical_rates(site), "adding the typical rates")
        return
    declared, config = inputs_of(Material), st.column_config
    frame = pd.DataFrame([{name: getattr(m, name) for name in COLUMNS} for m in site.materials])
    frame = frame.astype({name: "float64" for name in COLUMNS if name not in _FIXED})
    edited = st.data_editor(
        frame,
        key=f"rates_{meeting.edition}",
        hide_index=True,
        placeholder="",
        height="content" if len(frame) < 14 else 480,
        column_config={
            name: config.TextColumn(label, disabled=True)
            if name in _FIXED
            else config.NumberColumn(label, help=plain(declared[name].help), format="plain")
            for name, label in COLUMNS.items()
        },
    )
    st.caption(
        "Double-click a figure to change it; the programme follows at once. Tables, Materials "
        "adds a material, and has rigging and the price of a pump."
    )
    if not edited.equals(frame):
        with faults_shown("This figure cannot be used."):
            commit(meeting, _with_figures(site, edited), "the edit of the rates")


def _with_figures(site: Site, frame: pd.DataFrame) -> Site:
    rows = frame.astype(object).where(frame.notna(), None).to_dict("records")
    materials = (replace(old, **row) for old, row in zip(site.materials, rows, strict=True))
    return replace(site, materials=tuple(materials))
