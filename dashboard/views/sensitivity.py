"""Sensitivity: sweep one setting, and see where the best layout changes."""

import pandas as pd
import streamlit as st

from dashboard import draw, panels, session
from dashboard.answers import Answer
from dashboard.meeting import Meeting, SettingSweep
from dashboard.notices import show_faults
from dashboard.text import plain
from tcl_core import charts, questions
from tcl_core.presentation import sentences
from tcl_core.presentation.formatting import days, money
from tcl_core.settings import SETTINGS

MOST_STEPS = 15


def show(meeting: Meeting) -> None:
    sweep = meeting.sweep
    panels.headline(
        f"How cost and workdays follow {_label(meeting, sweep.setting)}"
        if sweep
        else "Try several values of one setting, to see where the best layout changes."
    )
    asked = _form(meeting)
    sweep = sweep or asked
    answers = [meeting.answer(scenario) for scenario in sweep.scenarios]
    if faults := [fault for answer in answers for fault in answer.faults]:
        show_faults("Some values are not allowed.", faults)
    if any(answer.state == "stale" for answer in answers):
        message = "**Stale.** The inputs have changed since this sweep. Run it again."
        st.warning(message, icon=":material/history:")
    solved = [(v, a.current) for v, a in zip(sweep.values, answers, strict=True) if a.current]
    if meeting.sweep and any(result.plan for _, result in solved):
        values, results = zip(*solved, strict=True)
        label = _label(meeting, sweep.setting)
        shown = draw.figure(
            charts.sensitivity, label, values, results, width=1030, height=draw.PIXELS["card"]
        )
        draw.chart(shown, "sensitivity", "card", "Cost and workdays against the setting")
    st.table(_listing(meeting, sweep, answers), hide_index=True, border="horizontal")


def _label(meeting: Meeting, setting: str) -> str:
    declared = SETTINGS[setting]
    unit = meeting.site.settings.currency if declared.money else declared.unit
    return f"{questions.SWEEPS[setting]} ({unit})" if unit else questions.SWEEPS[setting]


def _form(meeting: Meeting) -> SettingSweep:
    last, settings = meeting.sweep, list(questions.SWEEPS)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        setting = st.selectbox(
            "Setting",
            settings,
            format_func=lambda name: _label(meeting, name),
            width=280,
            **session.remembered("swept", settings, last.setting if last else settings[0]),
        )
        if last and last.setting == setting:
            low, high, steps = last.values[0], last.values[-1], max(2, len(last.values))
        else:
            (low, high), steps = questions.sweep_range(meeting.site, setting, meeting.base.plan), 5
        key = f"{setting}_{meeting.edition}"
        low, high = (
            st.number_input(
                label,
                min_value=0.0,
                max_value=1e12,
                value=float(value),
                step=0.1 if setting == "pace" else 1.0,
                format="%g",
                width=150,
                key=f"{label}_{key}",
            )
            for label, value in (("From", low), ("To", high))
        )
        steps = st.number_input("Steps", 2, MOST_STEPS, steps, width=130, key=f"steps_{key}")
        asked = SettingSweep(setting, questions.sweep_values(setting, low, high, steps))
        # Not a callback: its arguments would miss a number typed just before the click.
        if st.button("Run the sweep", type="primary", icon=":material/play_arrow:"):
            meeting.run_sweep(asked)
            st.rerun()
    return asked


def _listing(meeting: Meeting, sweep: SettingSweep, answers: list[Answer]) -> pd.DataFrame:
    rows = []
    for value, answer in zip(sweep.values, answers, strict=True):
        result, cells = answer.current, ["", "", ""]
        if result and result.plan and result.audit:
            cost = money(result.audit.total_cost, result.site.settings.currency)
            cells = [sentences.hired(result.audit), cost, days(result.audit.workdays)]
        elif result and result.reasons:
            cells[0] = result.reasons[0].text
        rows.append([plain(f"{value:,.10g}"), *map(plain, cells), panels.badge(answer)])
    first = plain(_label(meeting, sweep.setting))
    return pd.DataFrame(rows, columns=[first, "Best layout", "True cost", "Time", "Result"])


show(session.current())
