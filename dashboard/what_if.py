"""The sidebar's "What if…": a manager's questions, then the switches."""

import math
from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from typing import Any

import streamlit as st

from dashboard import session
from dashboard.meeting import Meeting
from tcl_core import questions
from tcl_core.inputs import LAST_WEEK
from tcl_core.rescheduling import Reschedule
from tcl_core.scenario import SettingValue
from tcl_core.settings import SETTINGS
from tcl_core.site import Site

SWITCH_GROUPS = {
    "Safety": {
        "safety_rules": "Keep the safety rules",
        "safety_penalties": "Count safety penalties",
    },
    "Delay": {
        "allow_delay": "Allow a later finish",
        "delay_penalty": "Count the delay penalty",
    },
    "Capacity": {
        "storage_capacity": "Respect storage capacity",
        "load_chart": "Respect the load charts",
        "handling_time": "Count handling time",
        "crane_costs": "Count crane costs",
    },
}
MOST_CRANES = 20  # on offer in the list
FIRST_SLIP = 4  # weeks
LONGEST_JOB = 7 * LAST_WEEK  # days

Ask = Callable[[dict[str, SettingValue]], None]


def show(meeting: Meeting) -> None:
    def ask(settings: dict[str, SettingValue]) -> None:
        meeting.ask(settings)
        session.show_plan(None)

    def flip(switch: str, on: bool) -> None:
        ask({switch: on})

    site = meeting.site
    now = vars(site.settings) | meeting.switches
    with st.container(key="what-if"):
        st.markdown("**What if…**", help="Change one of these to see the answer beside the base.")
        asked = [_hours] * questions.hours_apply(site) + [_wind, _finish]
        asked = [_cranes] * (len(site.locations) > 1) + asked
        for first in range(0, len(asked), 2):
            cells = st.columns(
                [3, 5] if _finish in asked[first + 1 : first + 2] else 2, gap="xsmall"
            )
            for cell, question in zip(cells, asked[first : first + 2], strict=False):
                with cell:
                    question(site, now, ask)
        if site.programme:
            _slip(meeting)
    with st.container(gap=None, key="switches"):
        for group, labels in SWITCH_GROUPS.items():
            st.caption(f"**{group}**")
            for switch, label in labels.items():
                widget = session.bound(f"switch_{switch}", now[switch], partial(flip, switch))
                st.toggle(label, help=SETTINGS[switch].help, **widget)


def _cranes(site: Site, now: dict[str, Any], ask: Ask) -> None:
    own, chosen = (
        (limits["min_cranes"], limits["max_cranes"]) for limits in (vars(site.settings), now)
    )
    exact = [(count, count) for count in range(1, min(len(site.locations), MOST_CRANES) + 1)]
    options = {_count_label(*pair): pair for pair in ((None, None), *exact, chosen, own)}

    def choose(label: str) -> None:
        ask(dict(zip(("min_cranes", "max_cranes"), options[label], strict=True)))

    st.selectbox(
        "Cranes",
        sorted(options, key=str.isdigit),
        help="How many stand at the busiest time. With Any, the cheapest number is found.",
        **session.bound("ask_cranes", _count_label(*chosen), choose),
    )


def _count_label(fewest: int | None, most: int | None) -> str:
    if most == 1 and not fewest:
        return "1"
    if fewest and most:
        return str(most) if fewest == most else f"{fewest} to {most}"
    return f"Up to {most}" if most else f"{fewest} or more" if fewest else "Any"


def _hours(site: Site, now: dict[str, Any], ask: Ask) -> None:
    hours = round(now["working_minutes"] / 60, 2)
    st.number_input(
        "Hours a day",
        min(hours, 1.0),
        24.0,
        step=0.5,
        format="%g",
        help="The cranes' working hours. Operators' wages follow pro rata; hire stays the same. "
        "A crane with its own figures on Crane terms keeps them.",
        **session.bound("ask_hours", hours, lambda new: ask(questions.with_hours(site, new))),
    )


def _wind(site: Site, now: dict[str, Any], ask: Ask) -> None:
    def lost(available: float) -> float:
        return round(100.0 - available, 2)

    def allow(share: float) -> None:
        own = site.settings.hook_time_available
        ask({"hook_time_available": own if share == lost(own) else lost(share)})

    shown = lost(now["hook_time_available"])
    st.number_input(
        "Wind (%)",
        0.0,
        max(shown, 95.0),
        step=5.0,
        format="%g",
        help="The wind allowance: the part of each day lost to wind, with breakdowns and waiting. "
        "Hook time available is the rest.",
        **session.bound("ask_wind", shown, allow),
    )


def _finish(site: Site, now: dict[str, Any], ask: Ask) -> None:
    """A date if the job has dates; else weeks for a programme, and workdays for a typical day."""
    start = questions.first_day(site)
    unit, days = ("weeks", site.settings.workdays_per_week) if site.programme else ("workdays", 1.0)

    def shown(latest: float | date | None) -> float | date | None:
        if latest is None or isinstance(latest, date):
            return latest
        if start:
            return site.calendar.last_day_within(start, min(latest, LONGEST_JOB))
        return round(latest / days, 2)

    def finish(new: float | date | None) -> None:
        own = site.settings.latest_finish
        latest = new * days if isinstance(new, float) else new
        ask({"latest_finish": own if new == shown(own) else latest})

    value = shown(now["latest_finish"])
    widget = session.bound("ask_finish_date" if start else "ask_finish", value, finish)
    if start:
        dates = [
            start,
            start + timedelta(LONGEST_JOB),
            *([value] if isinstance(value, date) else []),
        ]
        st.date_input(
            "Finish by",
            None,
            min(dates),
            max(dates),
            format="DD/MM/YYYY",
            help="The last day on which there may be lifting. Empty: no limit.",
            **widget,
        )
    else:
        st.number_input(
            f"Finish ({unit})",
            min(1.0, value if isinstance(value, float) else math.inf),
            value=None,
            step=1.0,
            format="%g",
            placeholder="No limit",
            help=f"The most {unit} that the lifting may take.",
            **widget,
        )


def _slip(meeting: Meeting) -> None:
    def slip(name: str | None, weeks: int) -> None:
        meeting.let_slip(Reschedule(name, weeks, all_work=True) if name else None)
        session.show_plan(None)

    name, weeks = (meeting.slip.name, meeting.slip.move) if meeting.slip else (None, FIRST_SLIP)
    st.selectbox(
        "A building slips",
        questions.places_of_work(meeting.site),
        index=None,
        placeholder="None",
        help="All its work starts later, and nothing else moves. The moved programme is the new "
        "plan, so the slip itself pays no delay penalty.",
        **session.bound("ask_slip", name, lambda new: slip(new, weeks)),
    )
    if name:
        widget = session.bound("ask_slip_weeks", weeks, partial(slip, name))
        st.number_input("Weeks later", 1, LAST_WEEK, **widget)
