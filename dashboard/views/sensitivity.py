"""Sensitivity: sweep one setting, and see where the best layout changes."""

from itertools import pairwise

import pandas as pd
import streamlit as st

from dashboard import draw, panels, session
from dashboard.answers import Answer
from dashboard.layout_words import crane_lines
from dashboard.meeting import Meeting
from dashboard.meeting_state import SettingSweep
from dashboard.notices import show_faults
from dashboard.text import plain
from tcl_core import charts, questions
from tcl_core.presentation.comparison import layout_holds
from tcl_core.presentation.formatting import counted, days, listed, money, setting_value
from tcl_core.settings import SETTINGS

MOST_STEPS = 15
NOTES = {
    "pace": "1 is the programme as planned; 1.2 builds 20% faster.",
    "working_minutes": "The wage for a day stays the same.",
    "hook_time_available": "What is left of the day after wind, breakdowns and waiting.",
    questions.CRANE_COUNT: "The number that stand at the busiest time.",
}


def show(meeting: Meeting) -> None:
    sweep = meeting.sweep
    panels.headline(
        _verdict(meeting, sweep)
        if sweep
        else "Try several values of one setting, to see where the best layout changes."
    )
    asked = _form(meeting)
    sweep = sweep or asked
    answers = [meeting.answer(scenario) for scenario in sweep.scenarios]
    if faults := [fault for answer in answers for fault in answer.faults]:
        show_faults("Some values are not allowed.", faults)
    if any(answer.state == "stale" for answer in answers):
        message = (
            "**Stale.** The inputs have changed since these values were tried. Try them again."
        )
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


def _verdict(meeting: Meeting, sweep: SettingSweep) -> str:
    def told(value: float) -> str:
        return setting_value(sweep.setting, value, meeting.site.settings.currency)

    name, results = (
        questions.SWEEPS[sweep.setting],
        [meeting.answer(s).current for s in sweep.scenarios],
    )
    if not all(results) or len(results) < 2:
        return f"{name}: what each value costs."
    solved = [(v, r) for v, r in zip(sweep.values, results, strict=True) if r and r.plan]
    if not solved:
        return f"{name}: no plan was found at any of these values."
    if len(solved) == 1:
        return f"{name}: a plan was found only at {told(solved[0][0])}."
    if sweep.setting == questions.CRANE_COUNT:
        count, _ = min(solved, key=lambda pair: pair[1].total_cost or 0.0)
        return f"Of these, the cheapest plan found has {counted(count, 'crane')}."
    best = "best layout" + ("" if all(r.status == "optimal" for _, r in solved) else " found")
    turns = [
        f"between {told(low)} and {told(high)}"
        for (low, before), (high, after) in pairwise(solved)
        if not layout_holds(before, after)
    ]
    if len(turns) > 2:
        return f"{name}: the {best} changes {len(turns)} times over these values."
    if turns:
        return f"{name}: the {best} changes {listed(turns)}."
    return f"{name}: the {best} holds from {told(solved[0][0])} to {told(solved[-1][0])}."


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
        steps = st.number_input("How many", 2, MOST_STEPS, steps, width=130, key=f"steps_{key}")
        asked = SettingSweep(setting, questions.sweep_values(setting, low, high, steps))
        # Not a callback: its arguments would miss a number typed just before the click.
        if st.button("Try these values", type="primary", icon=":material/play_arrow:"):
            meeting.run_sweep(asked)
            st.rerun()
    if setting in NOTES:
        st.caption(NOTES[setting])
    return asked


def _listing(meeting: Meeting, sweep: SettingSweep, answers: list[Answer]) -> pd.DataFrame:
    rows = []
    for value, answer in zip(sweep.values, answers, strict=True):
        result, cells = answer.current, ["", "", ""]
        if result and result.plan and result.audit:
            cost = money(result.audit.total_cost, result.site.settings.currency)
            cells = [
                "  \n".join(map(plain, crane_lines(result))),
                plain(cost),
                plain(days(result.audit.workdays)),
            ]
        elif result and result.reasons:
            cells[0] = plain(result.reasons[0].text)
        rows.append([plain(f"{value:,.10g}"), *cells, panels.badge(answer)])
    first = plain(_label(meeting, sweep.setting))
    return pd.DataFrame(rows, columns=[first, "Cranes", "Cost", "Time", "Result"])


show(session.current())
