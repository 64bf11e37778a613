"""Turns the solver's numbers into a plan that reads well."""

import numpy as np

from tcl_core.geometry import Floats
from tcl_core.plan import Lift, OtherMeans, Plan
from tcl_core.solver.lifts.hauls import Hauls, members


def plan_of(hauls: Hauls, trips: Floats, tonnes: Floats, other: Floats) -> Plan:
    choices, routes, cranes = hauls.choices, hauls.routes, hauls.layout.cranes
    # Scaling removes the solver's rounding error from each total.
    delivered = np.bincount(routes.need, tonnes, len(other)) + other
    scale = choices.tonnes / np.where(delivered > 0, delivered, choices.tonnes)
    tonnes, other = tonnes * scale[routes.need], other * scale
    if choices.whole_trips:
        tonnes, counts = _evened_out(hauls, trips, tonnes, other), trips.astype(int).tolist()
    else:
        counts = (trips * scale[routes.need] * routes.lifts).tolist()
    lifts = [
        Lift(
            cranes[hauls.crane[haul]].location,
            choices.site.supply_points[routes.supply[haul]].name,
            choices.site.demand_points[routes.demand[haul]].name,
            choices.site.materials[routes.material[haul]].name,
            counts[haul],
            float(tonnes[haul]),
        )
        for haul in np.flatnonzero(trips)
    ]
    others = (OtherMeans(*choices.needs[n], float(other[n])) for n in np.flatnonzero(other))
    return Plan(cranes, tuple(lifts), tuple(others))


def _evened_out(hauls: Hauls, trips: Floats, tonnes: Floats, other: Floats) -> Floats:
    """Spread each need over its trips as evenly as storage allows, so that none runs empty."""
    choices, routes = hauls.choices, hauls.routes
    tonnes, used = tonnes.copy(), np.flatnonzero(trips)
    share_per_tonne = 1 / choices.room[routes.supply, routes.material]

    def fill(group: np.ndarray, amounts: Floats) -> Floats:
        weights = amounts * share_per_tonne[group]
        return np.bincount(routes.supply[group], weights, len(choices.setup_cost)).astype(float)

    for need, positions in members(routes.need[used]):
        group = used[positions]
        capacity = trips[group] * routes.load[group]
        shift = capacity * (choices.tonnes[need] - other[need]) / capacity.sum() - tonnes[group]
        growth, spare = fill(group, shift), (1 - fill(used, tonnes[used])).clip(min=0)
        growing = growth > 1e-12
        tonnes[group] += shift * (spare[growing] / growth[growing]).min(initial=1.0)
    return tonnes
