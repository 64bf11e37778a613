"""Where a crane may be moved to, and what goes with it, so that no saving is only on paper."""

import math
from collections.abc import Iterable
from dataclasses import replace

import shapely

from tcl_core.features import shape_of
from tcl_core.geometry import TOLERANCE
from tcl_core.inputs import inputs_of
from tcl_core.project import Point
from tcl_core.rows import BOUNDARY, Location
from tcl_core.scenario import CellChange, Scenario
from tcl_core.site import Site

# The model sees masts and yards as points. A real base needs room round it.
ROOM = 3.0


class Ground:
    """The positions open to a crane from each location."""

    def __init__(self, site: Site, radius: float) -> None:
        self.site, self.radius = site, radius
        self._in_the_way = [
            shapely.Point(p.x, p.y) for p in site.supply_points + site.demand_points
        ]
        for feature in site.features:
            shape = shape_of(feature.outline)
            is_plot = feature.kind == BOUNDARY and shape.area > 0
            self._in_the_way.append(shape.buffer(0).boundary if is_plot else shape)

    def allows(self, origin: str, spot: Point, masts: Iterable[Point]) -> bool:
        """Within the radius, on ground like the origin's, and with room for the base.

        Where the origin itself has less than `ROOM`, the crane may come no nearer. An origin
        right on a supply point closes it, and only a move that really frees it is allowed.
        """
        row = self.site.location_named[origin]
        if math.dist(spot, (row.x, row.y)) > self.radius + TOLERANCE:
            return False
        nearest = min(self.site.locations, key=lambda other: math.dist(spot, (other.x, other.y)))
        if self._conditions(nearest) != self._conditions(row):
            return False
        things = [*self._in_the_way, *map(shapely.Point, masts)]
        had = shapely.distance(things, shapely.Point(row.x, row.y))
        has = shapely.distance(things, shapely.Point(spot))
        needed = had.clip(max=ROOM)
        needed[(had <= TOLERANCE) & (shapely.get_dimensions(things) == 0)] = ROOM
        return bool((has >= needed - TOLERANCE).all())

    def _conditions(self, row: Location) -> tuple[object, ...]:
        site = self.site
        own = [r for r in site.crane_terms + site.route_rules if r.location == row.name]
        return (
            replace(row, name="", x=0, y=0),
            row.name in site.restrictions.excluded_locations,
            {replace(r, location=None) for r in own},
        )


def with_moved(
    site: Site, moves: Iterable[tuple[str, str, Point]], fallback: Site | None = None
) -> Site:
    """The site plus, for each (origin, name, position), a location with all the origin's terms.

    `fallback` supplies an origin that only a scenario has.
    """
    known = (fallback.location_named if fallback else {}) | site.location_named
    locations, terms, rules = list(site.locations), list(site.crane_terms), list(site.route_rules)
    for origin, name, (x, y) in moves:
        locations.append(replace(known[origin], name=name, x=x, y=y))
        terms += [replace(r, location=name) for r in site.crane_terms if r.location == origin]
        # Of equally specific rules the later wins, so each copy goes next to its original.
        rules = [
            copy
            for rule in rules
            for copy in (
                [rule, replace(rule, location=name)] if rule.location == origin else [rule]
            )
        ]
    return replace(
        site, locations=tuple(locations), crane_terms=tuple(terms), route_rules=tuple(rules)
    )


def moved_scenario(scenario: Scenario, names: dict[str, str]) -> Scenario:
    """The scenario, with what it changes at each origin changed at the new location too."""
    repeated = [
        replace(change, key=(names[change.key[0]],))
        for change in scenario.cell_changes
        if change.table == "locations"
        and change.key[0] in names
        and change.column not in ("x", "y")
    ]
    return replace(scenario, cell_changes=(*scenario.cell_changes, *repeated))


def scenario_adding(base: Site, grown: Site, scenario: Scenario) -> Scenario | None:
    """`scenario`, made to add the locations that `grown` has over `base`, if a scenario can."""
    added = [
        CellChange("locations", (row.name,), name, getattr(row, name))
        for row in grown.locations[len(base.locations) :]
        for name, column in inputs_of(Location).items()
        if column.kind == "number" and (column.required or getattr(row, name) != column.default)
    ]
    later = {(c.table, c.key, c.column) for c in scenario.cell_changes}
    added = [change for change in added if (change.table, change.key, change.column) not in later]
    adding = replace(
        scenario, name=f"{scenario.name}, refined", cell_changes=(*added, *scenario.cell_changes)
    )
    return adding if adding.apply(base) == scenario.apply(grown) else None
