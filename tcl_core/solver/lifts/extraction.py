"""Turns the solver's numbers into a plan that reads well."""

import numpy as np

from tcl_core.geometry import Floats
from tcl_core.plan import Lift, Plan
from tcl_core.solver.lifts.hauls import Hauls, members


def plan_of(hauls: Hauls, trips: Floats, tonnes: Floats) -> Plan:
    choices, routes, cranes = hauls.choices, hauls.routes, hauls.layout.cranes
    tonnes = _evened_out(hauls, trips, tonnes)
    lifts = [
        Lift(
            cranes[hauls.crane[haul]].location,
            choices.site.supply_points[routes.supply[haul]].name,
            choices.site.demand_points[routes.demand[haul]].name,
            choices.site.materials[routes.material[haul]].name,
            int(trips[haul]),
            float(tonnes[haul]),
        )
        for haul in np.flatnonzero(trips)
    ]
    return Plan(cranes, tuple(lifts))


def _evened_out(hauls: Hauls, trips: Floats, tonnes: Floats) -> Floats:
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
        # Scaling removes the solver's rounding error from the total.
        if (total := tonnes[group].sum()) > 0:
            tonnes[group] *= choices.tonnes[need] / total
        shift = capacity * choices.tonnes[need] / capacity.sum() - tonnes[group]
        growth, spare = fill(group, shift), (1 - fill(used, tonnes[used])).clip(min=0)
        growing = growth > 1e-12
        tonnes[group] += shift * (spare[growing] / growth[growing]).min(initial=1.0)
    return tonnes
