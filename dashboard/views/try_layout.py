"""Try a layout: pick cranes by hand, and see them beside the best layout and its runners-up."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dashboard import draw, panels, session, type_picker
from dashboard.answers import Answer
from dashboard.layout_words import against_best, crane_lines
from dashboard.meeting import Meeting
from dashboard.text import plain
from tcl_core import charts
from tcl_core.auditing.findings import Audit
from tcl_core.presentation import comparison, sentences
from tcl_core.presentation.formatting import days, money
from tcl_core.questions import MY_LAYOUT, without_safety_rules
from tcl_core.result import Result
from tcl_core.scenario import Scenario
from tcl_core.site import FixedCrane, Site

BEST = "Best found"
TYPES_IN_LINE = 2
TITLE_HEIGHT = 40  # the same in both cards, so that their maps line up


def show(meeting: Meeting) -> None:
    base, trial = meeting.base, meeting.trial
    mine = meeting.answer(trial) if trial else Answer(Scenario(MY_LAYOUT), "unsolved")
    unsafe = _unsafe_version(meeting, mine)
    runners_up = comparison.runners_up(base.current) if base.current else ()
    rivals = {BEST: base} | {r.name: Answer(r.scenario, "current", r) for r in runners_up}

    panels.headline(_verdict(base, mine, unsafe))
    _form(meeting, mine)
    choice = session.remembered("rival", list(rivals), BEST)
    shown, rival = unsafe or mine, rivals[st.session_state[choice["key"]]]
    options = panels.shared_scale(meeting, [rival, shown])
    left, right = panels.cards(2)
    with left, st.container(key="card_mine"):
        _my_card(meeting, mine, shown, options)
    with right, st.container(key="card_rival"):
        _rival_card(meeting, rivals, choice, options)
    if meeting.site.programme and (solved := [a.result for a in (shown, rival) if a.plan]):
        stays = draw.figure(charts.stays_compared, solved, colours=options["colours"])
        draw.chart(stays, "stays", None, "Both layouts along the weeks")
    if base.current and runners_up:
        st.markdown("**Runners-up:** the next best layouts with other locations or models")
        st.table(_runner_up_listing(base.current), hide_index=True, border="horizontal")
    elif base.current and base.plan:
        st.button(
            "Look for runners-up",
            icon=":material/search:",
            on_click=meeting.solve,
            args=([base.scenario],),
        )


def _unsafe_version(meeting: Meeting, mine: Answer) -> Answer | None:
    """The layout as it would run with the safety rules off, if those are why it has no plan."""
    if mine.current is None or mine.current.status != "infeasible":
        return None
    loose = meeting.answer(without_safety_rules(mine.scenario))
    return loose if loose.plan else None


def _verdict(base: Answer, mine: Answer, unsafe: Answer | None) -> str:
    if unsafe and unsafe.result and unsafe.result.audit and unsafe.result.audit.violations:
        return f"This layout is unsafe. {unsafe.result.audit.violations[0].message}"
    if mine.result and mine.state != "stale":
        if mine.plan and base.result and base.plan:
            if all(map(comparison.is_buildable, (base.result, mine.result))):
                return against_best(base.result, mine.result)
            return sentences.what_changed(base.result, mine.result, panels.HEADLINE)
        if mine.result.status == "infeasible":
            return "This layout cannot do the job. The reasons are under its map."
        return sentences.answer(mine.result, panels.HEADLINE)
    if mine.state == "solving":
        return "Finding the best lifts for this layout…"
    return "Click crane locations on the left map or choose them below, then price the layout."


def _form(meeting: Meeting, mine: Answer) -> None:
    site, picked = meeting.site, meeting.picked
    locations = list(dict.fromkeys(crane.location for crane in picked))

    def change(index: int, **changes: Any) -> None:
        meeting.pick(replace(c, **changes) if n == index else c for n, c in enumerate(picked))

    def retype(index: int, kind: str | None) -> None:
        change(index, type=kind)

    def set_weeks(index: int, weeks: tuple[int, int]) -> None:
        change(index, first_week=weeks[0], last_week=weeks[1])

    rows = list(site.location_named)
    arrivals = sorted(picked, key=lambda c: (_arrival(site, c), rows.index(c.location)))
    names = {crane: f"TC{number}" for number, crane in enumerate(arrivals, 1)}
    # The form stays one line high, so that the map does not move away between two clicks.
    in_line = len(picked) <= TYPES_IN_LINE - bool(site.programme) - type_picker.in_two_steps(site)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Crane locations",
            list(site.location_named),
            placeholder="Choose locations",
            width=230 if in_line else "stretch",
            **session.bound("picked", locations, meeting.pick_locations),
        )
        place: Any = (
            st
            if in_line
            else st.popover(
                "Types and weeks" if site.programme else "Crane types", key="picked_details"
            )
        )
        for index, crane in enumerate(picked):
            row = (
                place
                if in_line
                else place.container(horizontal=True, width="content", vertical_alignment="bottom")
            )
            take, key = partial(retype, index), f"type_at_{index}"
            type_picker.show(row, site, crane.location, crane.type, key, take, names[crane])
            if site.programme and site.weeks_of_work.length > 1:
                weeks = _weeks_within(site, crane)
                widget = session.bound(f"weeks_at_{index}", weeks, partial(set_weeks, index))
                label = f"Weeks of {names[crane]}"
                row.slider(label, *site.weeks_of_work, width=200, **widget)
        if mine.proven:
            _keep_button(meeting, mine)
        else:
            st.button(
                "Price this layout",
                type="primary",
                icon=":material/play_arrow:",
                disabled=not picked or mine.state == "solving",
                on_click=meeting.solve_trial,
            )


def _arrival(site: Site, crane: FixedCrane) -> int:
    return _weeks_within(site, crane)[0] if site.programme else 0


def _runner_up_listing(best: Result) -> pd.DataFrame:
    rows, currency = [], best.site.settings.currency
    for other, found in zip(comparison.runners_up(best), best.runners_up, strict=True):
        extra = money(found.audit.total_cost - (best.total_cost or 0.0), currency, signed=True)
        rank = "Proven next best" if found.proven else "Others may beat it"
        figures = extra, days(found.audit.workdays), rank if found.audit.buildable else "Unsafe"
        rows.append([other.name, "  \n".join(map(plain, crane_lines(other))), *map(plain, figures)])
    return pd.DataFrame(rows, columns=["Layout", "Cranes", "Extra cost", "Time", "Rank"])


def _list_cranes(answer: Answer) -> None:
    if answer.result and answer.plan:
        st.caption("  \n".join(map(plain, crane_lines(answer.result))))


def _weeks_within(site: Site, crane: FixedCrane) -> tuple[int, int]:
    """A picked crane's first and last week, cut to those of the work."""
    first, last = site.weeks_of_work
    return min(max(crane.weeks.first, first), last), min(max(crane.weeks.last, first), last)


def _keep_button(meeting: Meeting, mine: Answer) -> None:
    found = mine.result.audit if mine.result and mine.plan else None
    name = sentences.hired(found) if found else mine.name
    kept = meeting.saved_as(mine.scenario) is not None
    st.button(
        "Kept as a scenario" if kept else "Keep as a scenario",
        icon=":material/bookmark_add:",
        disabled=kept,
        on_click=panels.keep_and_show,
        args=(meeting, replace(mine.scenario, name=name)),
    )


def _my_card(meeting: Meeting, mine: Answer, shown: Answer, options: dict[str, Any]) -> None:
    def toggle(points: Any) -> None:
        picked = list(dict.fromkeys(crane.location for crane in meeting.picked))
        for name in charts.clicked(points, "location")[:1]:
            if name in meeting.site.location_named:
                meeting.pick_locations(
                    [n for n in picked if n != name] if name in picked else [*picked, name]
                )

    with st.container(height=TITLE_HEIGHT, border=False, vertical_alignment="center"):
        st.markdown(f"**{MY_LAYOUT}** &nbsp;{_badge(shown)}")
    panels.short_figures(shown.result if shown.plan else None, meeting.base.current)
    if shown.result and shown.state != "stale":
        panels.show_map(meeting, shown, "mine", "card", toggle, **options)
        _list_cranes(shown)
        panels.findings(meeting, shown, "mine")
        if shown is not mine:
            panels.findings(meeting, mine, "mine_reasons")
    else:
        blank = Answer(mine.scenario, "unsolved")
        panels.show_map(meeting, blank, "mine", "card", toggle, chosen=meeting.picked, **options)


def _badge(mine: Answer) -> str:
    # "Proven best" would be read as said of the layout, and is only true of its lifts.
    if mine.current and comparison.is_buildable(mine.current):
        return (
            ":green-badge[Best use of these cranes]"
            if mine.proven
            else ":orange-badge[Best use found so far]"
        )
    return panels.badge(mine)


def _rival_card(
    meeting: Meeting, rivals: dict[str, Answer], choice: dict[str, Any], options: dict[str, Any]
) -> None:
    def start_from(found: Audit) -> None:
        meeting.pick(FixedCrane(c.location, c.type, *(c.weeks or ())) for c in found.cranes)

    base, name = rivals[BEST], st.session_state[choice["key"]]
    rival = rivals[name]
    with st.container(
        horizontal=True, vertical_alignment="center", height=TITLE_HEIGHT, border=False
    ):
        if len(rivals) > 1:
            st.selectbox(
                "Layout to show", rivals, label_visibility="collapsed", width=140, **choice
            )
        else:
            st.markdown(f"**{BEST}**", width="content")
        if rival is base:
            st.markdown(panels.badge(base), width="content")
        st.space("stretch")
        if rival.plan and rival.result:
            st.button("Start from this", on_click=start_from, args=(rival.result.audit,))
    panels.short_figures(rival.result, base.result)
    panels.state_notice(meeting, rival, "rival")
    panels.show_map(meeting, rival, "rival", "card", **options)
    _list_cranes(rival)
    panels.findings(meeting, rival, "rival")


show(session.current())
