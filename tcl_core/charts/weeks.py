"""The axis of weeks, which the figures of a programme share."""

from typing import Any

from tcl_core.charts.style import Spec, axis
from tcl_core.presentation.formatting import calendar_day
from tcl_core.site import Site
from tcl_core.weeks import Weeks

NO_WEEKS = "Only a programme has weeks."


def week_axis(sites: list[Site], **options: Any) -> Spec:
    first, last = (pick(week for s in sites for week in s.weeks_of_work) for pick in (min, max))
    monday = sites[0].calendar.monday_of(1)
    title = f"Week (week 1 starts on {calendar_day(monday)})" if monday else "Week"
    whole_weeks = {"dtick": 1} if last - first < 8 else {}
    span = edges_of(Weeks(first, last))
    return axis(title, range=span, showgrid=True, tickangle=0, **whole_weeks, **options)


def edges_of(weeks: Weeks) -> list[float]:
    """A week is drawn round its number."""
    return [weeks.first - 0.5, weeks.last + 0.5]
