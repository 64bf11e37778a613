"""What a programme must keep to before it can be cut into phases, in a workbook or a scenario."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from tcl_core.inputs import LAST_WEEK
from tcl_core.landing import landing_points, most_landing_points
from tcl_core.rows import Feature
from tcl_core.site import Site

MAX_ACTIVITIES = 10_000  # rows
MAX_PHASES = 300
MAX_LANDING_POINTS = 5_000  # on all buildings together
MAX_LANDINGS = 500_000  # each row's landing points, in each of its phases


class ProgrammeFault(NamedTuple):
    field: str  # the setting to blame or, with `row`, the column of the programme
    cause: str
    remedy: str
    row: int | None = None


def programme_faults(site: Site) -> Iterator[ProgrammeFault]:
    if isinstance(site.settings.latest_finish, date) and site.calendar.start is None:
        cause = "Latest finish is a date, but the job has no date to count from."
        yield ProgrammeFault("latest_finish", cause, "Fill in Start date.")
    elif site.latest_workday <= 0:
        cause = "Latest finish is before the work starts."
        yield ProgrammeFault("latest_finish", cause, "Check the date.")
    if site.programme:
        yield from list(_week_faults(site)) or _size_faults(site)


def _week_faults(site: Site) -> Iterator[ProgrammeFault]:
    for index, row in enumerate(site.programme):
        weeks = site.weeks_of(row)
        if weeks.first < 1:
            cause = f"{row.activity} starts on {row.start}, before the week of Start date."
            yield ProgrammeFault("start", cause, "Change one of the two.", index)
        elif weeks.last < weeks.first or (
            isinstance(row.start, date) and isinstance(row.finish, date) and row.finish < row.start
        ):
            start, finish = (
                w if isinstance(w, date) else f"week {w}" for w in (row.start, row.finish)
            )
            cause = f"The finish of {row.activity}, {finish}, is before its start, {start}."
            yield ProgrammeFault("finish", cause, "Change one of the two.", index)
        elif weeks.last > LAST_WEEK:
            cause = f"{row.activity} ends in week {weeks.last:,}; the limit is {LAST_WEEK:,}."
            yield ProgrammeFault(
                "finish", cause, "Check the year of this and the earliest date.", index
            )


def _size_faults(site: Site) -> Iterator[ProgrammeFault]:
    if len(site.phase_weeks) > MAX_PHASES:
        cause = f"The programme has {len(site.phase_weeks)} phases; the limit is {MAX_PHASES}."
        yield ProgrammeFault("shortest_phase", cause, "Raise Shortest phase or Longest phase.")
        return
    spacing = site.settings.landing_spacing
    places = {row.where: site.place_named[row.where] for row in site.programme}
    outlines = {name: place.outline for name, place in places.items() if isinstance(place, Feature)}
    too_fine = (
        sum(most_landing_points(o, spacing) for o in outlines.values()) > 4 * MAX_LANDING_POINTS
    )
    points = {} if too_fine else {n: len(landing_points(o, spacing)) for n, o in outlines.items()}
    if too_fine or sum(points.values()) > MAX_LANDING_POINTS:
        cause = f"A Landing spacing of {spacing:g} m gives over {MAX_LANDING_POINTS:,} points."
        yield ProgrammeFault("landing_spacing", cause, "Choose a wider one, or simpler outlines.")
        return
    phases = {
        weeks: sum(weeks.shared_with(phase) > 0 for phase in site.phase_weeks)
        for weeks in set(map(site.weeks_of, site.programme))
    }
    if (
        sum(points.get(row.where, 1) * phases[site.weeks_of(row)] for row in site.programme)
        > MAX_LANDINGS
    ):
        cause = f"Rows, phases and landing points together give over {MAX_LANDINGS:,} landings."
        yield ProgrammeFault("landing_spacing", cause, "Raise Landing spacing or Shortest phase.")
