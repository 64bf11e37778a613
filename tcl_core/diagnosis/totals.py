"""Sums that cannot work out, whatever the layout: days, cranes, storage and lifting time."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import partial

import numpy as np

from tcl_core.auditing.rules import named
from tcl_core.diagnosis import additions, adjustments
from tcl_core.diagnosis.adjustments import Adjustment, deadline
from tcl_core.diagnosis.cause import Cause, figure, places, some, spot_name
from tcl_core.diagnosis.reach import Reach, place_of
from tcl_core.geometry import Floats
from tcl_core.presentation.formatting import calendar_day, counted
from tcl_core.site import Site

# Well above a solver's tolerances, so that a site on the very edge is left to the search.
MARGIN = 1 + 1e-4
# The kinds of cause whose sums depend on which cranes and supply points are ruled out.
SUMS = ("apart", "work", "storage", "material room", "spaces")


def programme_too_long(site: Site) -> Iterator[Cause]:
    """(13), (16): the crews themselves are too slow for Latest finish."""
    rows = [row for row in site.demand if row.total > 0]
    if not (rows or site.programme) or site.min_workdays <= site.latest_workday * MARGIN:
        return
    if rows:
        row = max(rows, key=lambda row: row.total / row.max_per_day)
        marked = places([site.demand_named[row.point]])
        why = (
            f"{row.point} needs {figure(row.total)} t of {row.material} and can use "
            f"{figure(row.max_per_day * site.settings.pace)} t a day"
        )
    else:
        last = max(site.programme, key=lambda row: site.weeks_of(row).last)
        marked, why = (), f"{last.activity} runs in {site.weeks_of(last)}"
    text = (
        f"The job must finish {finish_due(site)}, but it takes "
        f"{figure(site.min_workdays)} however many cranes there are: {why}."
    )
    options = [adjustments.later_finish(site), adjustments.faster_pace(site)]
    yield Cause("programme", text, marked, lambda: options)


def crane_count(reach: Reach, site: Site) -> Iterator[Cause]:
    """(23), (24): more cranes are asked for than are allowed, or can be put up.

    In a programme, `reach` is of the phase of `site` that has room for most.
    """
    fewest, most = site.settings.min_cranes or 0, site.settings.max_cranes or math.inf
    if fewest > most:
        text = f"{fewest} cranes are asked for, but only {most} may stand at one time."
        yield Cause(
            "min", text, (), lambda: [adjustments.more_cranes(site), adjustments.fewer_cranes(site)]
        )
    elif fewest > 1 and fewest > reach.most_cranes:
        text = (
            f"{fewest} cranes are asked for, but the locations and the cranes for hire allow "
            f"{reach.most_cranes} at most."
        )
        barred = {
            bar.feature: f"{named(crane)} {bar.words}"
            for crane in reach.every_crane
            for bar in reach.bars(crane)
            if bar.feature and not any(reach.cranes_at(crane.location))
        }
        text += "".join(f" {words}." for words in list(barred.values())[:3])
        marked = places([*site.locations, *map(place_of, barred)])
        yield Cause("room", text, marked, lambda: [adjustments.fewer_cranes(site)])


def points_too_far_apart(reach: Reach) -> Iterator[Cause]:
    """(24): more demand points than Max cranes, of which no crane reaches two."""
    site, most = reach.site, reach.site.settings.max_cranes
    points = np.unique(reach.need_point)
    if most is None or most >= len(points):
        return
    shared = np.eye(len(points), dtype=bool)
    for crane in reach.tallest_cranes():
        covered = reach.points_covered(*reach.rows(crane))[points]
        shared |= np.outer(covered, covered)
        if shared.all():
            return
    lonely: list[int] = []
    for point in np.argsort(shared.sum(axis=1), kind="stable").tolist():
        if not shared[point, lonely].any():
            lonely.append(point)
    if len(lonely) > most:
        rows = [site.demand_points[points[point]] for point in sorted(lonely)]
        text = (
            f"{too_few_cranes(most)}: "
            f"{some(map(spot_name, rows))} lie so far apart that each needs its own."
        )
        yield Cause("apart", text, places(rows), lambda: [adjustments.more_cranes(site)])


def storage_too_small(reach: Reach) -> Iterator[Cause]:
    """(17), (19), (21): the day's materials do not fit on the supply points that may open."""
    site, settings = reach.site, reach.site.settings
    daily: dict[str, float] = defaultdict(float)
    for (_, material), tonnes in zip(reach.needs, reach.tonnes.tolist(), strict=True):
        daily[material] += tonnes
    usable = [
        p for p, is_open in zip(site.supply_points, reach.supply_open, strict=True) if is_open
    ]
    points = min(len(usable), settings.max_supply_points or math.inf)
    closed = "".join(
        f" {point.name} {bars[0].words}."
        for point, bars in zip(site.supply_points, reach.supply_bars, strict=True)
        if bars
    )
    options = partial(_storage_adjustments, reach)
    worth = {}
    for material, tonnes in daily.items():
        rooms = reach.room[reach.supply_open, reach.book.material_index[material]]
        if not rooms.any():
            return  # told as an unserved need
        if settings.storage_capacity and tonnes > rooms.sum() * MARGIN:
            text = (
                f"There is too little storage for {material}: {figure(tonnes)} t are needed a day, "
                f"and the supply points hold {figure(rooms.sum())} t in all.{closed}"
            )
            holders = [p for p, room in zip(usable, rooms, strict=True) if room]
            yield Cause("material room", text, places(holders), options, (material,))
            return
        worth[material] = _points_filled(tonnes, rooms) if settings.storage_capacity else 0.0

    limit = (
        f"only {points} may be opened."
        if points < len(usable)
        else f"only {points} can be used.{closed}"
    )
    spaces = sum(max(1, math.ceil(share / MARGIN)) for share in worth.values())
    if sum(worth.values()) > points * MARGIN:
        filled = _beyond(sum(worth.values()), points)
        text = f"There is too little storage: a day's materials fill {filled} supply points, and "
        yield Cause("storage", text + limit, places(usable), options)
    elif (most := settings.max_materials_per_point) and spaces > points * most:
        text = (
            f"There are too few supply points: with at most {counted(most, 'material')} at each, "
            f"{some(worth)} need {math.ceil(spaces / most)}, and {limit}"
        )
        yield Cause("spaces", text, places(usable), options)


def _points_filled(tonnes: float, rooms: Floats) -> float:
    """The fewest points' worth that a material takes: the roomiest are filled first."""
    held = np.cumsum([0.0, *np.sort(rooms[rooms > 0])[::-1]])
    return float(np.interp(tonnes, held, np.arange(len(held))))


def _storage_adjustments(reach: Reach) -> Iterator[Adjustment]:
    site = reach.site
    yield adjustments.more_supply_points(site)
    for bars in reach.supply_bars:
        if len(bars) == 1 and bars[0].change:
            yield bars[0].change.adjustment("restriction")
    yield adjustments.more_materials_per_point(site)
    if site.settings.storage_capacity:
        yield adjustments.more_storage(site)
    largest = int(np.argmax(reach.tonnes))
    cranes = [crane for crane in reach.cranes() if reach.needs_covered(crane)[largest]]
    yield from additions.new_stores(reach, largest, cranes)


def too_much_lifting(reach: Reach) -> Iterator[Cause]:
    """(15), (16): even shared evenly, and each need by its quickest route, the work is too much.

    Every crane looked at can only lower the estimate, so the scan ends once the work fits.
    """
    site = reach.site
    allowed = max(deadline(site), site.min_workdays)  # less than that is a cause of its own
    if not reach.needs or allowed == math.inf or not reach.most_cranes:
        return
    cranes = min(reach.most_cranes, site.settings.max_cranes or reach.most_cranes)
    quickest_trip, quickest_tonne = np.full((2, len(reach.needs)), np.inf)
    largest_load = np.zeros(len(reach.needs))
    days = math.inf
    for crane in reach.tallest_cranes():
        routes = reach.routes(crane)
        usable = reach.usable(routes)
        need, load = routes.need[usable], routes.figures.load[usable]
        trip = routes.figures.minutes[usable] / site.terms(*reach.rows(crane)).working_minutes
        np.minimum.at(quickest_trip, need, trip)
        np.minimum.at(quickest_tonne, need, trip / load)
        np.maximum.at(largest_load, need, load)
        if largest_load.all():
            trips = np.ceil(reach.tonnes / largest_load / MARGIN) * site.whole_trips
            work = np.maximum(trips * quickest_trip, reach.tonnes * quickest_tonne).sum()
            days = site.min_workdays * work / cranes
            if days <= allowed * MARGIN:
                return
    if days < math.inf:
        text = (
            f"{counted(cranes, 'crane')} cannot finish in time: the lifting takes "
            f"{_beyond(days, allowed)} workdays, and {time_allowed(reach)}."
        )
        masts = places(site.location_named[name] for name in reach.fixed)
        yield Cause(
            "work",
            text,
            masts,
            lambda: [adjustments.later_finish(site), adjustments.more_cranes(site)],
        )


def too_few_cranes(most: int) -> str:
    return f"The work cannot be done with only {counted(most, 'crane')}"


def finish_due(site: Site) -> str:
    """Latest finish, as it was given."""
    latest, within = site.settings.latest_finish, f"within {figure(site.latest_workday)} workdays"
    return f"by {calendar_day(latest)} ({within})" if isinstance(latest, date) else within


def time_allowed(reach: Reach) -> str:
    site, job = reach.site, reach.site.whole_site
    if site.settings.allow_delay or job.latest_workday < job.min_workdays:
        left = figure(deadline(site)) if deadline(site) >= site.min_workdays else "no time to spare"
        leaves = "" if site is job else f", which leaves these weeks {left}"
        return f"the job must finish {finish_due(job)}{leaves}"
    return f"no delay is allowed beyond {counted(site.min_workdays, 'workday')}"


def _beyond(least: float, limit: float) -> str:
    """A lower bound, rounded down, in words that still put it past `limit`."""
    shown = math.floor(least * 10 + 1e-9) / 10
    return f"at least {figure(shown)}" if shown > limit else f"more than {figure(limit)}"
