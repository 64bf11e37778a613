"""Solves the PuLP model of a layout, and turns its numbers into a plan that reads well."""

import math

import numpy as np

from tcl_core.auditing import objective_of
from tcl_core.geometry import Floats
from tcl_core.plan import Lift, OtherMeans, Plan
from tcl_core.solver.lifts.formulation import LiftModel
from tcl_core.solver.lifts.hauls import Decisions, Hauls, members
from tcl_core.solver.machinery import backend
from tcl_core.solver.machinery.standings import Found
from tcl_core.solver.machinery.tasks import Context, Step

_HUNT_NODES = 30  # of HiGHS's own tree


def look_for_plan(hauls: Hauls, decisions: Decisions, context: Context, step: Step) -> None:
    """A short run, on decisions that leave little open."""
    solve_lifts(
        LiftModel(hauls, decisions), context, step, context.gap / 20, context.incumbent, _HUNT_NODES
    )


def solve_lifts(
    model: LiftModel, context: Context, step: Step, gap: float, cutoff: float, nodes: int
) -> backend.SolverRun:
    """Adds the work to `step`, and the plan too if the audit passes it."""

    def audited(values: backend.Assignment) -> Found:
        plan = plan_of(model.hauls, *model.solution(values))
        return Found(objective_of(model.choices.site, plan), plan)

    request = backend.Request(
        solver=context.solver,
        gap=gap,
        cutoff=cutoff,
        nodes=nodes,
        seconds=context.seconds,
        stopped=context.stopped,
        on_solution=(lambda values: context.show(audited(values))) if context.announce else None,
    )
    answer = backend.run(model, request)
    step.work += max(len(model.variables) / 3, answer.pivots / 5)
    if answer.values and (found := audited(answer.values)).objective < math.inf:
        step.found.append(found)
        context.show(found)
    return answer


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
