"""Moves, stretches or redates a part of the programme, for a scenario."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import shapely

from tcl_core.faults import Fault, InputError, unknown_name
from tcl_core.features import shape_of
from tcl_core.inputs import LAST_WEEK, When
from tcl_core.rows import Activity, Feature
from tcl_core.site import Site


@dataclass(frozen=True)
class Reschedule:
    """Work that starts `move` weeks later and lasts `stretch` weeks longer. Both may be negative.

    `name` is an activity or, with `all_work`, a building or demand point. Nothing else follows it:
    the programme holds no links between activities.
    """

    name: str
    move: int = 0
    stretch: int = 0
    all_work: bool = False

    def apply(self, site: Site) -> Site:
        chosen = [row for row in site.programme if self._concerns(site, row)]
        if not chosen:
            known = [row.where if self.all_work else row.activity for row in site.programme]
            what = "place with work" if self.all_work else "activity"
            raise InputError([unknown_name(what, self.name, known, "Scenarios")])
        first = min(site.weeks_of(row).first for row in chosen)
        length = max(site.weeks_of(row).last for row in chosen) - first + 1
        start, longer = first + self.move, length + self.stretch
        if start < 1 or longer < 1 or start + longer - 1 > LAST_WEEK:
            cause = f"{self.name} would run from week {start} to week {start + longer - 1}."
            remedy = f"It must last at least a week, within weeks 1 to {LAST_WEEK}."
            raise InputError([Fault("Scenarios", "", cause, remedy)])

        def moved(row: Activity) -> Activity:
            weeks = site.weeks_of(row)
            begin, end = (
                round((week - first) * longer / length) for week in (weeks.first, weeks.last + 1)
            )
            begin = min(begin, longer - 1)
            return replace(row, start=start + begin, finish=start + max(begin, end - 1))

        picked = set(chosen)
        programme = tuple(moved(row) if row in picked else row for row in site.programme)
        # Week 1 must not follow the earliest date, which may be among those that have gone.
        return replace(site.with_settings(start_date=site.calendar.start), programme=programme)

    def _concerns(self, site: Site, row: Activity) -> bool:
        if not self.all_work:
            return row.activity == self.name
        return self.name in (row.where, building_of(site, row.where))


@dataclass(frozen=True)
class NewDates:
    """Another start and finish for an activity: for all its rows, or those of a place or material.

    Unlike a `Reschedule` it does not count from the base, so it holds when the base is revised.
    """

    activity: str
    start: When
    finish: When
    where: str | None = None
    material: str | None = None

    def concerns(self, row: Activity) -> bool:
        return (
            row.activity == self.activity
            and self.where in (None, row.where)
            and self.material in (None, row.material)
        )


def with_new_dates(site: Site, changes: Iterable[NewDates]) -> Site:
    rows, faults = list(site.programme), []
    for change in changes:
        chosen = [index for index, row in enumerate(rows) if change.concerns(row)]
        for index in chosen:
            rows[index] = replace(rows[index], start=change.start, finish=change.finish)
        names = [row.activity for row in rows] if not chosen else [change.activity]
        if change.activity not in names:
            faults.append(unknown_name("activity", change.activity, names, "Scenarios"))
        elif not chosen:
            part = " and ".join(filter(None, (change.where, change.material)))
            cause = f"{change.activity} has no row for {part}."
            faults.append(Fault("Scenarios", "", cause, "Name its place and material, or neither."))
    if faults:
        raise InputError(faults)
    return with_programme(site, tuple(rows))


def with_programme(site: Site, programme: tuple[Activity, ...]) -> Site:
    """Week 1 stays, unless work now starts before it: then every week number is counted anew."""
    if programme == site.programme:
        return site
    calendar, revised = site.calendar, replace(site, programme=programme)
    days = [when for row in programme for when in (row.start, row.finish) if isinstance(when, date)]
    if calendar.start is None:
        if days and site.programme:
            cause = "The job is in week numbers, and has no date to count them from."
            raise InputError([Fault("", "", cause, "Fill in Start date.")])
        return revised
    first = min(days, default=calendar.start)
    if (weeks := 1 - calendar.week_of(first)) <= 0:
        return revised.with_settings(start_date=calendar.start)

    def counted_anew(rows: Iterable[Any], *ends: str) -> tuple[Any, ...]:
        return tuple(
            replace(row, **{e: w + weeks for e in ends if isinstance(w := getattr(row, e), int)})
            for row in rows
        )

    fixed = counted_anew(site.restrictions.fixed_cranes, "first_week", "last_week")
    return replace(
        site.with_settings(start_date=first),
        programme=counted_anew(programme, "start", "finish"),
        locations=counted_anew(site.locations, "since", "until"),
        supply_points=counted_anew(site.supply_points, "since", "until"),
        features=counted_anew(site.features, "since", "until", "frame_start"),
        restrictions=replace(site.restrictions, fixed_cranes=fixed),
    )


def building_of(site: Site, where: str) -> str | None:
    """The building that a place is, or lies in. In a tower on a podium, it is the tower."""
    place = site.place_named[where]
    if isinstance(place, Feature):
        return where
    spot = shapely.Point(place.x, place.y)
    shapes = {
        b.name: shape_of(b.outline) for b in site.place_named.values() if isinstance(b, Feature)
    }
    around = [name for name, shape in shapes.items() if shape.intersects(spot)]
    return min(around, key=lambda name: shapes[name].area, default=None)
