"""The audit: prices any plan and lists the rules that it breaks, with no solver."""

import math
from collections.abc import Iterator
from dataclasses import replace

from tcl_core.auditing.day import Day
from tcl_core.auditing.findings import Audit
from tcl_core.auditing.prices import price
from tcl_core.auditing.rules import broken_rules, warnings_for
from tcl_core.faults import Fault, InputError, unknown_name
from tcl_core.plan import Plan
from tcl_core.site import Site


def audit(site: Site, plan: Plan) -> Audit:
    """Price `plan` with every rule and cost on, and again as the site's switches have it.

    Raises `InputError` if the plan names something that the site does not have.
    """
    if faults := list(dict.fromkeys(_plan_faults(site, plan))):
        raise InputError(faults)
    true_site = replace(site, settings=site.settings.with_every_switch_on())
    true = Day(true_site, plan)
    violations = broken_rules(true)
    planned = true if true_site.settings == site.settings else Day(site, plan)
    return Audit(
        costs=price(true),
        workdays=true.workdays,
        min_workdays=site.min_workdays,
        cranes=true.cranes,
        lifts=true.lifts,
        stores=true.stores,
        conflicts=true.conflicts,
        clearances=true.clearances,
        violations=violations,
        warnings=tuple(warnings_for(true)),
        planned_costs=price(planned),
        planned_workdays=planned.workdays,
        keeps_planned_rules=not (violations if planned is true else broken_rules(planned)),
    )


def objective_of(site: Site, plan: Plan) -> float:
    """What the optimiser would pay for `plan`; infinite if the site does not allow it."""
    if any(_plan_faults(site, plan)):
        return math.inf
    day = Day(site, plan)
    return math.inf if broken_rules(day) else price(day).total


def _plan_faults(site: Site, plan: Plan) -> Iterator[Fault]:
    standing = [crane.location for crane in plan.cranes]
    references = [
        ("crane location", standing, list(site.location_named)),
        ("crane type", [crane.type for crane in plan.cranes], list(site.type_named)),
        ("crane at", [lift.location for lift in plan.lifts], standing),
        ("supply point", [lift.supply for lift in plan.lifts], list(site.supply_named)),
        ("demand point", [lift.demand for lift in plan.lifts], list(site.demand_named)),
        ("material", [lift.material for lift in plan.lifts], list(site.material_named)),
    ]
    for what, names, known in references:
        yield from (unknown_name(what, name, known) for name in sorted(set(names) - set(known)))
    for lift in plan.lifts:
        if not (0 <= lift.tonnes < math.inf and lift.trips >= 0 and lift.trips % 1 == 0):
            cause = f"A lift to {lift.demand} has {lift.trips} trips and {lift.tonnes} t."
            yield Fault("", "", cause, "Trips are whole numbers, and neither may be negative.")
