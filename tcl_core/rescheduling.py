"""Moves and stretches a part of the programme, for a scenario."""

from dataclasses import dataclass, replace

import shapely

from tcl_core.faults import Fault, InputError, unknown_name
from tcl_core.features import shape_of
from tcl_core.inputs import LAST_WEEK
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
