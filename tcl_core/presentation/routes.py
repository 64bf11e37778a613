"""Routes as a reader wants them: one to a building, not one to each of its landing points."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tcl_core.auditing.findings import AuditedLift, Place
from tcl_core.rows import DemandPoint
from tcl_core.site import Site


class Route(NamedTuple):
    location: str
    supply: str
    end: Place  # in the middle of where its loads land
    lifts: list[AuditedLift]

    @property
    def trips(self) -> float:
        return sum(lift.trips for lift in self.lifts)

    def by_material(self) -> dict[str, list[AuditedLift]]:
        found = defaultdict(list)
        for lift in self.lifts:
            found[lift.material].append(lift)
        return found


def routes_of(*days: tuple[Site, Iterable[AuditedLift]]) -> list[Route]:
    landed: dict[tuple[str, str, str], list[tuple[DemandPoint, AuditedLift]]] = defaultdict(list)
    for site, lifts in days:
        for lift in lifts:
            point = site.demand_named[lift.demand]
            landed[lift.location, lift.supply, point.place].append((point, lift))
    routes = []
    for (location, supply, place), found in landed.items():
        weights = [lift.trips + 1e-12 for _, lift in found]
        x, y = np.average([(point.x, point.y) for point, _ in found], axis=0, weights=weights)
        routes.append(Route(location, supply, Place(place, x, y), [lift for _, lift in found]))
    return routes
