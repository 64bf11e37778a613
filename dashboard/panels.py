"""The parts that show one answer, the same on every page: its state, figures, faults and map."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from dashboard import draw, session
from dashboard.answers import Answer
from dashboard.meeting import Meeting
from dashboard.notices import refusing, show_faults
from dashboard.text import bullets, plain
from tcl_core import charts
from tcl_core.presentation import comparison, sentences
from tcl_core.presentation.formatting import counted, money, number
from tcl_core.presentation.key_figures import key_figures
from tcl_core.result import Result
from tcl_core.scenario import Scenario

MOST_SHOWN = 2  # broken rules or warnings in view; the rest fold away
HEADLINE, BESIDE_BUTTONS = 255, 195  # letters on two lines


def badge(answer: Answer) -> str:
    """The state of an answer in a few words, as Markdown."""
    result = answer.result
    if answer.state == "unfit":
        return ":red-badge[Does not fit the site]"
    if answer.state == "stale":
        return ":orange-badge[Stale: inputs changed]"
    if answer.state == "solving":
        return f":blue-badge[{'Best so far' if result else 'Solving'}]"
    if result is None:
        return ":gray-badge[Not solved]"
    if result.audit and not result.audit.buildable:
        return ":red-badge[Not buildable]"
    colour = {"optimal": "green", "infeasible": "red"}.get(result.status, "orange")
    label = plain(sentences.proof_label(result))
    # The proof is about the planned cost: it must not seem to vouch for a true cost far above it.
    if comparison.costs_differ(result):
        return ":gray-badge[Switches hide a cost]"
    return f":{colour}-badge[{label}]"


def headline(text: str, in_full: str = "") -> None:
    """What had to be left out of it is a tooltip away."""
    with st.container(key="headline"):
        st.markdown(plain(text), help=plain(in_full) if in_full not in ("", text) else None)


def fitted_headline(say: Callable[..., str], *args: object, room: int = HEADLINE) -> None:
    """One of the `sentences` that take a `room`, kept to two lines."""
    headline(say(*args, room=room), say(*args))


def state_notice(meeting: Meeting, answer: Answer, key: str) -> None:
    """Say so if there is no current answer, with the button that gets one."""
    if answer.state == "unfit":
        show_faults(f"{answer.name} does not fit the site as it is now.", answer.faults)
    elif answer.state in ("stale", "unsolved"):
        with st.container(horizontal=True, vertical_alignment="center"):
            if answer.state == "stale":
                message = "**Stale.** The inputs have changed since this plan was found."
                st.warning(message, icon=":material/history:")
            else:
                st.info(f"{plain(answer.name)} has not been solved yet.")
            st.button(
                "Solve again" if answer.result else "Solve",
                type="primary",
                icon=":material/play_arrow:",
                key=f"solve_{key}",
                on_click=meeting.solve,
                args=([answer.scenario],),
            )


def search_longer(meeting: Meeting, answer: Answer, key: str) -> None:
    """Offered wherever a search ended without proof."""
    if answer.current and not answer.proven:
        st.button(
            "Search longer",
            icon=":material/more_time:",
            help="Carry on from here, with twice the time limit.",
            key=f"longer_{key}",
            on_click=meeting.search_longer,
            args=(answer.scenario,),
        )


def figure_row(answer: Answer) -> None:
    """The full row: cost, workdays, cranes, conflicts and how close to proven best."""
    if answer.result is None or not (figures := key_figures(answer.result)):
        return
    *shown, proof = figures
    if answer.task:
        proof = proof._replace(note="still searching")
    if answer.state != "stale":
        shown.append(proof)
    with st.container(horizontal=True, key="key-figures"):
        for figure in shown:
            st.metric(
                plain(figure.label),
                plain(figure.value),
                delta_description=plain(figure.note) or None,
                border=True,
                height="stretch",
            )


def short_figures(result: Result | None, base: Result | None) -> None:
    """The cost and the workdays, with their differences from `base`."""
    if result is None or result.audit is None:
        # Blank, but there, so that maps side by side line up.
        with st.container(horizontal=True, gap="medium"):
            for label in ("Cost", "Workdays", "Cranes"):
                st.metric(label, None, width="content")
        return
    found, currency = result.audit, result.site.settings.currency
    change = comparison.difference(base, result) if base and base is not result else None
    cost_change = workdays_change = None
    if base and change:
        cost_change = money(change.cost, currency, signed=True)
        if change.tie:
            cost_change = "same layout" if comparison.same_cranes(base, result) else "a tie"
        if round(change.workdays, 1):
            workdays_change = number(change.workdays, 1, signed=True)
    with st.container(horizontal=True, gap="medium"):
        # A saving made by breaking a rule is nothing to show in green.
        judged = bool(change and not change.tie and found.buildable)
        _figure(
            comparison.cost_label([result]), money(found.total_cost, currency), cost_change, judged
        )
        if sentences.planned_and_true(result):
            _figure("Planned cost", money(found.objective, currency))
        _figure("Workdays", number(found.workdays, 1), workdays_change)
        _figure("Cranes", str(len(found.cranes)))


def _figure(label: str, value: str, change: str | None = None, judged: bool = False) -> None:
    colour = "gray" if not judged else "red" if change and change.startswith("+") else "green"
    beside = f" :small[:{colour}[{plain(change)}]]" if change else ""
    st.metric(label, plain(value) + beside, width="content")


def findings(meeting: Meeting, answer: Answer, key: str) -> None:
    """Broken rules and warnings or, with no plan, the reasons and their remedies."""
    result = answer.result
    if result is None:
        return
    if result.audit is None:
        _no_plan(meeting, answer, result, key)
        search_longer(meeting, answer, key)
        return
    if broken := [violation.message for violation in result.audit.violations]:
        st.error(f"**Not buildable.** {_first_few(broken)}", icon=":material/block:")
        _the_rest(broken, "broken rule")
    if warnings := result.audit.warnings:
        st.warning(_first_few(warnings), icon=":material/warning:")
        _the_rest(warnings, "warning")


def _first_few(lines: Sequence[str]) -> str:
    return " ".join(plain(line) for line in lines[:MOST_SHOWN])


def _the_rest(lines: Sequence[str], noun: str) -> None:
    if rest := list(lines[MOST_SHOWN:]):
        with st.expander(counted(len(rest), f"more {noun}"), type="compact"):
            st.markdown(bullets(rest))


@refusing("The scenario was not added.")
def keep_and_show(meeting: Meeting, scenario: Scenario) -> None:
    """A callback: save a passing question as a scenario, and go to its answer."""
    saved = meeting.adopt(scenario)
    if not meeting.answer(saved).current:
        meeting.solve([saved])
    session.show_plan(saved.name)


def _no_plan(meeting: Meeting, answer: Answer, result: Result, key: str) -> None:
    causes = [reason for reason in result.reasons if not reason.remedy]
    folded = causes[1:] if len(causes) > MOST_SHOWN else []  # so that the remedies stay in view
    for place, reason in enumerate(r for r in result.reasons if r not in folded):
        if result.status == "no_plan":
            st.warning(plain(reason.text), icon=":material/hourglass_disabled:")
        elif reason.remedy and place:
            st.info(plain(reason.text), icon=":material/lightbulb:")
        else:
            st.error(plain(reason.text), icon=":material/block:")
        if reason.remedy and answer.current:
            st.button(
                f"Try as a scenario: {plain(reason.remedy.name)}",
                icon=":material/build:",
                key=f"remedy_{key}_{place}",
                on_click=keep_and_show,
                args=(meeting, reason.remedy),
            )
    if folded:
        with st.expander(counted(len(folded), "more cause"), type="compact"):
            st.markdown(bullets([reason.text for reason in folded]))


def colours(meeting: Meeting, also: Sequence[Result] = ()) -> dict[str, str]:
    """One colour for each crane location, the same on every page."""
    known = [answer.result for answer in meeting.all_answers() if answer.result]
    return charts.crane_colours([*known, *also])


def show_map(
    meeting: Meeting,
    answer: Answer,
    key: str,
    size: draw.Size,
    on_click: Callable[[Any], None] | None = None,
    **options: object,
) -> None:
    """The answer's layout or, while there is none, the inputs."""
    options |= {"underlay": meeting.inputs.underlay, "height": draw.PIXELS[size]}
    if answer.result:
        shown = draw.figure(charts.layout_map, answer.result, **options)
    else:
        for_inputs = {
            k: v for k, v in options.items() if k not in ("crane", "material", "conflict", "week")
        }
        shown = draw.figure(charts.site_map, meeting.site, **for_inputs)
    draw.chart(shown, f"map_{key}", size, f"Map of {answer.name}", on_click)


def card_heading(meeting: Meeting, answer: Answer, base: Answer, key: str) -> None:
    """The top of one of several answers side by side."""
    st.markdown(f"**{plain(answer.name)}** &nbsp;{badge(answer)}", wrap=False)
    comparable = answer.plan and base.plan and answer is not base
    short_figures(answer.result, base.result if comparable else None)
    state_notice(meeting, answer, key)


def shared_scale(meeting: Meeting, answers: Sequence[Answer]) -> dict[str, Any]:
    """Map options that give maps side by side one scale and one set of colours."""
    results = [answer.result for answer in answers if answer.result]
    extent = charts.common_extent(results) if results else None
    return {"colours": colours(meeting, results), "extent": extent, "width": 480}


def cards(count: int) -> list[Any]:
    """Bordered cells, two to a row."""
    rows = [st.columns(2, border=True, gap="xsmall") for _ in range(0, count, 2)]
    return [cell for row in rows for cell in row][:count]
