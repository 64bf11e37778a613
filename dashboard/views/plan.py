"""Plan: the answer to one scenario, or the base beside the sidebar's what-if."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard import advice, panels, plan_views, session, week_slider
from dashboard.answers import Answer
from dashboard.meeting import Meeting
from dashboard.plan_views import Pane
from dashboard.text import plain
from tcl_core.crane_names import crane_names
from tcl_core.presentation import sentences
from tcl_core.presentation.scenarios import describe_scenario
from tcl_core.result import Result
from tcl_core.scenario import BASE, Scenario


def show(meeting: Meeting) -> None:
    what_if = meeting.what_if
    scenarios = {s.name: s for s in (what_if, Scenario(), *meeting.scenarios) if s}
    choice = session.remembered("shown", list(scenarios), next(iter(scenarios)))
    answer = meeting.answer(scenarios[st.session_state[choice["key"]]])
    paired = answer.scenario == what_if
    answers = [meeting.base, answer] if paired else [answer]

    with st.container():
        if paired:
            _what_if_heading(meeting, *answers)
        else:
            _heading(meeting, answer)
            advice.show(meeting, answer)
    with st.container(horizontal=True, vertical_alignment="center"):
        views = list(plan_views.VIEWS)
        widget = session.remembered("plan_view", views, views[0])
        planless = not any(each.result and each.result.plan for each in answers)
        view = st.segmented_control(
            "View", views, required=True, disabled=planless, label_visibility="collapsed", **widget
        )
        st.space("stretch")
        filters = _filters(meeting, view, answers)
        if len(scenarios) > 1:
            st.selectbox("Scenario", scenarios, label_visibility="collapsed", width=190, **choice)

    planned = [each.result for each in answers if each.result and each.result.audit]
    if planned and planned[0].site.programme and view in plan_views.BY_WEEK:
        filters["week"] = week_slider.show(max(planned, key=lambda r: r.site.weeks_of_work.length))
    else:
        week_slider.stop()

    if paired:
        options = panels.shared_scale(meeting, answers)
        for key, cell, each in zip(("base", "what_if"), panels.cards(2), answers, strict=True):
            with cell, st.container(key=f"card_{key}"):
                panels.card_heading(meeting, each, answers[0], key)
                plan_views.show(view, Pane(meeting, each, key, False, options, **filters))
    else:
        colours = panels.colours(meeting, [answer.result] if answer.result else [])
        options = {"colours": colours, "width": 600}
        plan_views.show(view, Pane(meeting, answer, "plan", True, options, **filters))


def _heading(meeting: Meeting, answer: Answer) -> None:
    result, base = answer.result, meeting.base
    panels.state_notice(meeting, answer, "plan")
    if result and answer.state != "stale":
        with st.container(horizontal=True, vertical_alignment="center"):
            # The reasons for no plan stand beside the map, so the headline leaves them out.
            if result.plan:
                room = panels.HEADLINE if answer.proven else panels.BESIDE_BUTTONS
                panels.fitted_headline(sentences.answer, result, room=room)
                panels.search_longer(meeting, answer, "plan")
            else:
                panels.headline(sentences.proof(result))
    elif answer.state == "solving":
        panels.headline("Looking for the best layout…")
    if answer.name != BASE and answer.state != "unfit":
        changes = "; ".join(describe_scenario(answer.scenario, meeting.site))
        line = f"{answer.name}: {changes or 'no changes'}."
        if answer.current and answer.plan and base.current:
            line += (
                f" {sentences.what_changed(base.current, answer.current, panels.BESIDE_BUTTONS)}"
            )
        st.caption(plain(line))
    panels.figure_row(answer)


def _what_if_heading(meeting: Meeting, base: Answer, what_if: Answer) -> None:
    def keep() -> None:
        panels.keep_and_show(meeting, replace(what_if.scenario, name=changes))
        meeting.reset_switches()

    changes = ", ".join(describe_scenario(what_if.scenario, meeting.site))
    with st.container(horizontal=True, vertical_alignment="center"):
        if base.result and base.state != "stale" and what_if.result and what_if.state != "stale":
            pair = base.result, what_if.result
            panels.fitted_headline(sentences.what_changed, *pair, room=panels.BESIDE_BUTTONS)
        else:
            panels.headline(f"What-if: {changes}.")
        st.button("Keep", icon=":material/bookmark_add:", help="Keep as a scenario", on_click=keep)
        st.button(
            "Reset",
            icon=":material/close:",
            help="Back to the base",
            on_click=meeting.reset_switches,
        )


def _filters(meeting: Meeting, view: str, answers: list[Answer]) -> dict[str, Any]:
    plans = [answer.result.plan for answer in answers if answer.result and answer.result.plan]
    chosen: dict[str, Any] = {}
    if plans and view in ("Layout", "Lifting", "Heights"):
        cranes = _crane_labels([answer.result for answer in answers if answer.result])
        chosen["crane"] = _filter("Crane", list(cranes), "All cranes", cranes.__getitem__)
    if plans and view == "Layout":
        chosen["material"] = _filter("Material", list(meeting.site.material_named), "All materials")
    if plans and view == "Workload" and meeting.site.programme:
        names = list(plan_views.STACKINGS)
        widget = session.remembered("stacking", names, names[0])
        chosen["stacking"] = st.selectbox(
            "Stacked by", names, label_visibility="collapsed", width=150, **widget
        )
    if plans and view == "Tables":
        names = plan_views.table_names(meeting.site)
        widget = session.remembered("plan_table", names, names[0])
        chosen["table"] = st.selectbox(
            "Table", names, label_visibility="collapsed", width=190, **widget
        )
    return chosen


def _crane_labels(results: list[Result]) -> dict[str, str]:
    """By location. Two plans may give one location different numbers, and then it has none."""
    stays = [stay for result in results for stay in crane_names(result)]
    labels = {}
    for at in dict.fromkeys(stay.location for stay in stays):
        names = dict.fromkeys(stay.name for stay in stays if stay.location == at)
        labels[at] = f"{', '.join(names) if len(results) == 1 else 'Crane'} at {at}"
    return labels


def _filter(
    label: str, names: list[str], everything: str, form: Callable[[str], str] = str
) -> str | None:
    return st.selectbox(
        label,
        names,
        index=None,
        format_func=form,
        placeholder=everything,
        label_visibility="collapsed",
        width=165,
        **session.remembered(f"only_{label}", names, None),
    )


show(session.current())
