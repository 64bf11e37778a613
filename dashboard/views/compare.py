"""Compare: scenarios side by side, all in one table, and where their costs differ."""

from typing import Any

import streamlit as st

from dashboard import draw, panels, session
from dashboard.answers import Answer
from dashboard.meeting import Meeting
from dashboard.text import bullets, plain
from tcl_core import charts
from tcl_core.presentation import sentences
from tcl_core.presentation.comparison import cost_label
from tcl_core.presentation.formatting import counted
from tcl_core.presentation.tables import comparison_table
from tcl_core.result import Result

VIEWS = ["Time line", "Side by side", "Table", "Costs", "Cost and time"]
MOST_MAPS = 4


def show(meeting: Meeting) -> None:
    everything = meeting.all_answers()
    answers = {answer.name: answer for answer in everything if answer.current}
    results = [answer.current for answer in answers.values() if answer.current]
    if len(answers) < 2:
        st.info("Comparing needs two solved scenarios.", icon=":material/compare_arrows:")
        _left_out(meeting, everything)
        st.button("Go to Scenarios", on_click=session.go_to, args=("scenarios",))
        return

    heading = st.container(horizontal=True, vertical_alignment="center")
    with st.container(horizontal=True, vertical_alignment="center"):
        views = [name for name in VIEWS if name != "Time line" or meeting.site.programme]
        widget = session.remembered("compare_view", views, views[0])
        view = st.segmented_control(
            "View", views, required=True, label_visibility="collapsed", **widget
        )
        names = list(answers)
        widget = session.remembered("compare_base", names, names[0])
        base = answers[_choose(st.container(width=230), "Measured from", names, widget)]
        others = [name for name in names if name != base.name]
        toolbar = st.container()
    assert base.current
    with heading:
        panels.fitted_headline(sentences.recommendation, results, base.current)
        _left_out(meeting, everything)

    if view == "Time line":
        ordered = [base.current, *(result for result in results if result is not base.current)]
        shown = draw.figure(charts.stays_compared, ordered, colours=panels.colours(meeting))
        draw.chart(shown, "stays", None, "Each scenario's cranes along the weeks")
        _changes(base.current, ordered[1:])
    elif view == "Side by side":
        widget = session.remembered("compared", others, others[:1])
        chosen = toolbar.multiselect(
            "Beside it",
            others,
            max_selections=MOST_MAPS - 1,
            label_visibility="collapsed",
            **widget,
        )
        _maps(meeting, [base, *(answers[name] for name in chosen)])
    elif view == "Table":
        draw.table(comparison_table(results, base.current), room=0)
    elif view == "Costs":
        planned = {result.name: result for result in results if result.audit}
        targets = [name for name in others if name in planned] if base.plan else []
        widget = session.remembered("waterfall", targets, next(iter(targets), None))
        target = _choose(toolbar, "To", targets, widget)
        _costs(results, base.current, planned.get(target or ""))
    else:
        shown = draw.figure(
            charts.cost_against_workdays, results, width=1030, height=draw.PIXELS["tall"]
        )
        draw.chart(shown, "cost_and_time", "tall", "Cost against workdays")


def _changes(base: Result, others: list[Result]) -> None:
    st.markdown(bullets([sentences.what_changed(base, one, panels.HEADLINE) for one in others]))


def _choose(place: Any, label: str, names: list[str], widget: dict[str, Any]) -> str:
    return place.selectbox(
        label, names, format_func=f"{label}: {{}}".format, label_visibility="collapsed", **widget
    )


def _left_out(meeting: Meeting, answers: list[Answer]) -> None:
    waiting = [answer for answer in answers if answer.state in ("stale", "unsolved")]
    if not waiting:
        return
    stale = sum(answer.state == "stale" for answer in waiting)
    why = "stale" if stale == len(waiting) else "stale or not solved" if stale else "not solved"
    st.button(
        f"Solve {len(waiting)} left out",
        icon=":material/play_arrow:",
        help=f"{counted(len(waiting), 'scenario')}: {why}.",
        on_click=meeting.solve,
        args=([answer.scenario for answer in waiting],),
    )


def _maps(meeting: Meeting, answers: list[Answer]) -> None:
    base, options = answers[0], panels.shared_scale(meeting, answers)
    if base.result and (others := [answer.result for answer in answers[1:] if answer.result]):
        _changes(base.result, others)
    for number, (cell, answer) in enumerate(zip(panels.cards(len(answers)), answers, strict=True)):
        key = f"compare_{number}"
        with cell, st.container(key=f"card_{key}"):
            panels.card_heading(meeting, answer, base, key)
            panels.show_map(meeting, answer, key, "card", **options)
            panels.findings(meeting, answer, key)


def _costs(results: list[Result], base: Result, other: Result | None) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(f"**{cost_label(results)} of each scenario**")
        draw.chart(
            draw.figure(charts.stacked_costs, results, width=500), "stacked", None, "Stacked costs"
        )
    if other:
        with right:
            title = f"From {base.name} to {other.name}"
            st.markdown(f"**{plain(title)}**")
            draw.chart(draw.figure(charts.cost_waterfall, base, other), "waterfall", None, title)
            st.markdown(plain(sentences.what_changed(base, other)))


show(session.current())
