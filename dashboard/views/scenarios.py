"""Scenarios: make, copy, edit and delete what-ifs, and solve them."""

import math
from dataclasses import replace

import streamlit as st

from dashboard import panels, progress, scenario_form, session
from dashboard.answers import Answer
from dashboard.meeting import Meeting
from dashboard.notices import refusing
from dashboard.text import plain
from tcl_core.presentation import sentences
from tcl_core.presentation.comparison import costs_differ
from tcl_core.presentation.formatting import counted, days, money
from tcl_core.presentation.scenarios import describe_scenario
from tcl_core.questions import standard_questions
from tcl_core.scenario import BASE, Scenario

ROWS_A_PAGE = 25


def show(meeting: Meeting) -> None:
    answers = [meeting.answer(scenario) for scenario in (Scenario(), *meeting.scenarios)]
    with st.container():  # there even when empty, so that what follows keeps its place
        solved = [answer.current for answer in answers if answer.current]
        if len(solved) > 1 and (base := meeting.base.current):
            panels.fitted_headline(sentences.recommendation, solved, base)
    _toolbar(meeting, answers)
    pages = math.ceil(len(answers) / ROWS_A_PAGE)
    first = ROWS_A_PAGE * (st.pagination(pages) - 1) if pages > 1 else 0
    with st.container(key="scenario-list"):
        for number, answer in enumerate(answers[first : first + ROWS_A_PAGE], first):
            _row(meeting, answer, number)
    if not meeting.scenarios:
        st.info("No what-ifs yet. Add the standard questions, or make a scenario of your own.")
    if not scenario_form.show_if_open(meeting):
        progress.screen().ticking = True


def _toolbar(meeting: Meeting, answers: list[Answer]) -> None:
    @refusing("The questions were not added.")
    def add_standard() -> None:
        asked = standard_questions(meeting.site, meeting.base.plan)
        new = [question for question in asked if not meeting.saved_as(question)]
        if new:
            meeting.add(new)
        st.toast(f"Added {counted(len(new), 'question')}." if new else "They are all here already.")
        if meeting.base.plan is None:
            st.toast("One crane fewer or more can be added once the base has a plan.")

    open_questions = [
        a.scenario for a in answers if a.state not in ("unfit", "solving") and not a.proven
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Solve all",
            type="primary",
            icon=":material/play_arrow:",
            disabled=not open_questions,
            on_click=meeting.solve,
            args=(open_questions,),
        )
        st.button(
            "New scenario",
            icon=":material/add:",
            on_click=scenario_form.edit,
            args=(Scenario(meeting.free_name("New scenario")), True),
        )
        st.button(
            "Add the standard questions",
            icon=":material/playlist_add:",
            help="One crane fewer or more, no delay, a faster pace, each term ignored, and more.",
            on_click=add_standard,
        )
        st.space("stretch")
        solved = sum(answer.state == "current" for answer in answers)
        st.caption(f"{solved} of {len(answers)} solved", width="content")


def _row(meeting: Meeting, answer: Answer, number: int) -> None:
    scenario = answer.scenario
    with st.container(horizontal=True, vertical_alignment="center", key=f"scenario-row-{number}"):
        st.markdown(
            f"**{plain(answer.name)}**  \n:small[:gray[{plain(_changes(meeting, answer))}]]",
            width="stretch",
        )
        with st.container(width=500):
            if answer.task:
                progress.show_task(answer.task)
            else:
                st.markdown(f"{panels.badge(answer)} &nbsp;{_outcome(answer)}")
        _main_action(meeting, answer)
        actions = {
            "Edit": lambda: scenario_form.edit(scenario),
            "Copy": lambda: scenario_form.edit(
                replace(scenario, name=meeting.free_name(f"{scenario.name} copy")), True
            ),
            "Delete": lambda: meeting.revise(scenario, None),
            "Search longer": lambda: meeting.search_longer(scenario),
        }
        offered = ["Copy"] if answer.name == BASE else ["Edit", "Copy", "Delete"]
        if answer.current and not answer.proven:
            offered.append("Search longer")
        key = f"menu_{answer.name}"
        st.menu_button(
            "More",
            offered,
            type="tertiary",
            key=key,
            on_click=lambda: actions[st.session_state[key]](),
        )


def _main_action(meeting: Meeting, answer: Answer) -> None:
    def button(label: str, action: object, *args: object) -> None:
        key = f"{label}_{answer.name}"
        st.button(label, key=key, width=72, on_click=action, args=args)  # type: ignore[arg-type]

    if answer.task:
        button("Stop", answer.task.halt)
    elif answer.state == "unfit":
        button("Mend", scenario_form.edit, answer.scenario)
    elif answer.current:
        button("Show", session.show_plan, answer.name)
    else:
        button("Solve", meeting.solve, [answer.scenario])


def _changes(meeting: Meeting, answer: Answer) -> str:
    if answer.faults:
        return " ".join(fault.cause for fault in answer.faults)
    if answer.name == BASE:
        return "The site as it is"
    return "; ".join(describe_scenario(answer.scenario, meeting.site)) or "No changes"


def _outcome(answer: Answer) -> str:
    result = answer.current
    if result is None or result.audit is None:
        return ""
    cost = money(result.audit.total_cost, result.site.settings.currency)
    rest = f"{days(result.audit.workdays)} · {counted(len(result.audit.cranes), 'crane')}"
    if result.plan and result.plan.most_cranes < len(result.audit.cranes):
        rest += f", {result.plan.most_cranes} at a time"
    if costs_differ(result):
        rest += f" · planned {money(result.audit.objective, result.site.settings.currency)}"
    return f"**{plain(cost)}** :small[:gray[{plain(rest)}]]"


show(session.current())
