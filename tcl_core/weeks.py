"""The job's calendar: week numbers, dates and workdays."""

import math
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from tcl_core.inputs import When

WEEKS_A_MONTH = 52 / 12


class Weeks(NamedTuple):
    """A run of whole weeks, both ends included."""

    first: int
    last: int

    @property
    def length(self) -> int:
        return self.last - self.first + 1

    def shared_with(self, other: "Weeks") -> int:
        return max(0, min(self.last, other.last) - max(self.first, other.first) + 1)

    def __str__(self) -> str:
        return f"week {self.first}" if self.length == 1 else f"weeks {self.first} to {self.last}"


class Calendar(NamedTuple):
    """Weeks run from Monday, and their workdays come first."""

    start: date | None  # a day of week 1; None if the job has no dates
    workdays_per_week: float

    def week_of(self, when: When) -> int:
        if not isinstance(when, date):
            return when
        assert self.start is not None  # any date gives the job a start
        return (when - self.start + timedelta(self.start.weekday())).days // 7 + 1

    def monday_of(self, week: int) -> date | None:
        if self.start is None:
            return None
        return self.start + timedelta(7 * (week - 1) - self.start.weekday())

    def workdays_between(self, first: date, last: date) -> float:
        """Both days included."""
        weeks, week = self.week_of(last) - self.week_of(first), self.workdays_per_week
        return weeks * week + min(last.weekday() + 1, week) - min(first.weekday(), week)

    def last_day_within(self, first: date, workdays: float) -> date:
        """The last workday that is no more than so many from `first`, which counts as one."""
        per_week = self.workdays_per_week
        weeks, rest = divmod(min(first.weekday(), per_week) + workdays, per_week)
        if rest < 1:
            weeks, rest = weeks - 1, math.ceil(per_week)
        return first + timedelta(7 * weeks + math.floor(rest) - 1 - first.weekday())


def cut_into_phases(
    whole: Weeks, spans: Iterable[Weeks], shortest: int, longest: int
) -> list[Weeks]:
    """Cut `whole` wherever a span begins or ends, but keep its parts within the two lengths."""
    cuts = [whole.first]
    for cut in sorted({week for span in spans for week in (span.first, span.last + 1)}):
        if cuts[-1] + shortest <= cut <= whole.last:
            cuts.append(cut)
    starts = []
    for first, end in pairwise([*cuts, whole.last + 1]):
        parts = math.ceil((end - first) / longest)
        starts += [first + part * (end - first) // parts for part in range(parts)]
    return [Weeks(first, end - 1) for first, end in pairwise([*starts, whole.last + 1])]


def joined(spans: Iterable[Weeks]) -> list[Weeks]:
    """Those that touch or overlap become one."""
    runs: list[Weeks] = []
    for span in sorted(spans):
        if runs and runs[-1].last + 1 >= span.first:
            span = Weeks(runs[-1].first, max(runs.pop().last, span.last))
        runs.append(span)
    return runs
