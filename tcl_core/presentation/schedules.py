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

HOOK_WORK = ["Lifts", "Hook time (h)", "In use (%)"]


def hire_table(result: Result) -> pd.DataFrame:
    """Weeks and dates are as planned; the costs include any delay."""
    site, rows = result.site, []
    for hire in hire_schedule(site, result.audit) if result.audit else ():
        kind = site.type_named[hire.crane.type]
        when: list[object] = [hire.workdays]
        if weeks := hire.weeks:
            dates = _dates(site, weeks.first) + _dates(site, weeks.last, last_workday=True)
            when = [weeks.first, weeks.last, *dates]
        crane = (hire.name, kind.name, hire.crane.location, kind.height, kind.jib)
        work = (hire.lifts, hire.hours, 100 * hire.hours / hire.hours_available)
        rows.append((*crane, *when, *work, hire.erection, hire.hire_and_wage))
    headers = ["Crane", "Type", "Location", "Height (m)", "Jib (m)"]
    headers += ["First week", "Last week"] if site.programme else ["Workdays"]
    headers += ["From", "Until"] if site.programme and site.calendar.start else []
    costs = [headed(label, site.settings.currency) for label in ("Erection", "Hire and wage")]
    return frame_of([*headers, *HOOK_WORK, *costs], rows)


def hook_time_table(result: Result) -> pd.DataFrame:
    """A row for each week and each crane that stands in it."""
    rows = defaultdict(list)
    for phase in result.audit.phases if result.audit else ():
        days = phase.audit.min_workdays / phase.weeks.length
        for crane in phase.audit.cranes_in_order:
            hours = crane.minutes_per_day * days / 60
            available = hours_available(phase, crane) / phase.weeks.length
            figures = (crane.trips_per_day * days, hours, available, 100 * hours / available)
            for week in range(phase.weeks.first, phase.weeks.last + 1):
                rows[week].append((week, *_dates(result.site, week), crane.name, *figures))
    headers = ["Week", *(["Starts"] if result.site.calendar.start else []), "Crane"]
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
