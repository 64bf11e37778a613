"""Tables over the whole job: what is hired when, hook time by week, and other means."""

import math
from collections import defaultdict
from datetime import timedelta

import pandas as pd

from tcl_core.auditing.hook_time import hire_schedule, hours_available, without_crane
from tcl_core.presentation.formatting import calendar_day, headed, listed, week_range
from tcl_core.presentation.tables import frame_of
from tcl_core.result import Result
from tcl_core.site import Site


def hire_table(result: Result) -> pd.DataFrame:
    """Weeks and dates are as planned; the costs include any delay."""
    site, rows = result.site, []
    for hire in hire_schedule(result.audit) if result.audit else ():
        weeks = hire.weeks
        dates = _dates(site, weeks.first) + _dates(site, weeks.last, last_workday=True)
        work = (hire.lifts, hire.hours, 100 * hire.hours / hire.hours_available)
        when = (weeks.first, weeks.last, *dates)
        rows.append(
            (hire.crane.type, hire.crane.location, *when, *work, hire.erection, hire.hire_and_wage)
        )
    headers = ["Type", "Location", "First week", "Last week"]
    headers += ["From", "Until"] if site.calendar.start else []
    headers += ["Lifts", "Hook time (h)", "In use (%)"]
    costs = [headed(label, site.settings.currency) for label in ("Erection", "Hire and wage")]
    return frame_of([*headers, *costs], rows)


def hook_time_table(result: Result) -> pd.DataFrame:
    """A row for each week and each crane that stands in it."""
    rows = defaultdict(list)
    for phase in result.audit.phases if result.audit else ():
        days = phase.audit.min_workdays / phase.weeks.length
        for crane in phase.audit.cranes:
            hours = crane.minutes_per_day * days / 60
            available = hours_available(phase, crane) / phase.weeks.length
            figures = (crane.trips_per_day * days, hours, available, 100 * hours / available)
            for week in range(phase.weeks.first, phase.weeks.last + 1):
                rows[week].append(
                    (week, *_dates(result.site, week), crane.type, crane.location, *figures)
                )
    headers = ["Week", *(["Starts"] if result.site.calendar.start else []), "Type", "Location"]
    headers += ["Lifts", "Hook time (h)", "Available (h)", "In use (%)"]
    return frame_of(headers, (row for week in sorted(rows) for row in rows[week]))


def other_means_table(result: Result) -> pd.DataFrame:
    site, programme = result.site, bool(result.site.programme)
    rows = [
        (
            *(row.means, row.material, row.place),
            *[listed(map(week_range, row.weeks))] * programme,
            *(row.quantity, site.material_named[row.material].unit, row.cost),
        )
        for row in (without_crane(site, result.audit) if result.audit else ())
    ]
    headers = ["By", "Material", "To", *["Weeks"] * programme, "Quantity", "Unit"]
    return frame_of([*headers, headed("Cost", site.settings.currency)], rows)


def _dates(site: Site, week: int, last_workday: bool = False) -> list[str]:
    """Nothing, if the job has no dates."""
    monday, days = site.calendar.monday_of(week), math.ceil(site.settings.workdays_per_week) - 1
    return [calendar_day(monday + timedelta(days * last_workday))] if monday else []
