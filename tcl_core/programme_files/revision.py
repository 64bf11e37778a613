"""Gives activities the dates of their tasks: at first, and when the programme is revised."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from tcl_core.inputs import When
from tcl_core.programme_files.links import LONGEST_LINK, TaskIndex, span_of
from tcl_core.rescheduling import NewDates, with_new_dates, with_programme
from tcl_core.rows import Activity
from tcl_core.scenario import Scenario
from tcl_core.site import Site


@dataclass(frozen=True)
class Outcome:
    """What a file says of one linked activity."""

    name: str
    was: tuple[When, When]
    now: NewDates | None  # None if it stays
    lost: tuple[str, ...]
    changed: tuple[str, ...]


@dataclass(frozen=True)
class Revision:
    outcomes: tuple[Outcome, ...]
    links: Mapping[str, str]  # each link, with the names and ids that its tasks have now

    @property
    def moves(self) -> tuple[NewDates, ...]:
        return tuple(outcome.now for outcome in self.outcomes if outcome.now)

    def scenario(self, name: str) -> Scenario:
        return Scenario(name, new_dates=self.moves)

    def apply(self, site: Site) -> Site:
        rows = (replace(r, tasks=self.links.get(r.tasks or "", r.tasks)) for r in site.programme)
        return with_new_dates(replace(site, programme=tuple(rows)), self.moves)


def with_linked(site: Site, rows: Iterable[Activity], link: str, index: TaskIndex) -> Site:
    """The site with `rows` linked and dated. Those that it does not have yet are added."""
    start, finish = span_of(index.follow(link).tasks)
    dated = {row: replace(row, start=start, finish=finish, tasks=link) for row in rows}
    added = [new for row, new in dated.items() if row not in site.programme]
    return with_programme(site, (*(dated.get(row, row) for row in site.programme), *added))


def revision_of(site: Site, index: TaskIndex) -> Revision:
    """The site must have a date. An activity whose tasks are all lost keeps its dates."""
    activities: dict[tuple[str, str], list[Activity]] = defaultdict(list)
    for row in site.programme:
        activities[row.activity, row.where].append(row)
    outcomes = []
    for rows in activities.values():
        if len({(row.tasks, row.start, row.finish) for row in rows}) == 1:
            parts: dict[str | None, list[Activity]] = {None: rows}
        else:
            parts = {r.material: [o for o in rows if o.material == r.material] for r in rows}
        outcomes += [
            _outcome(site, part, material, index)
            for material, part in parts.items()
            if any(row.tasks for row in part)
        ]
    links = {row.tasks for row in site.programme if row.tasks}
    anew = {link: "; ".join(index.follow(link).items) for link in links}
    return Revision(tuple(outcomes), {k: v for k, v in anew.items() if 0 < len(v) <= LONGEST_LINK})


def name_of(site: Site, row: Activity) -> str:
    """With its place, if the same activity goes on elsewhere too."""
    elsewhere = any(r.activity == row.activity and r.where != row.where for r in site.programme)
    return f"{row.activity} on {row.where}" if elsewhere else row.activity


def _outcome(
    site: Site, rows: Sequence[Activity], material: str | None, index: TaskIndex
) -> Outcome:
    row = rows[0]
    name = name_of(site, row) + (f" ({material})" if material else "")
    was = row.start, row.finish
    if len({other.tasks for other in rows}) > 1:
        unclear = "Its rows have different links: give each row an activity name of its own."
        return Outcome(name, was, None, (unclear,), ())
    tasks, lost, changed, _ = index.follow(row.tasks or "")
    now = None
    if tasks and not all(_has_dates(site, other, *span_of(tasks)) for other in rows):
        now = NewDates(row.activity, *span_of(tasks), row.where, material)
    return Outcome(name, was, now, tuple(lost), tuple(changed))


def _has_dates(site: Site, row: Activity, start: date, finish: date) -> bool:
    pairs = ((row.start, start), (row.finish, finish))
    return all(given in (day, site.calendar.week_of(day)) for given, day in pairs)
