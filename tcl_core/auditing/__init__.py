"""The audit: prices any plan and lists the rules that it breaks, with no solver.

`day` works out one typical day, from which `prices`, `rules` and `cautions` make its `findings`.
`job` joins the days of a programme's phases, and `hook_time` adds them up by activity and stay.
`heavy_lifts`, `reach` and `oversail` work from a finished audit, so the search never pays for them.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from tcl_core.auditing.cautions import under_no_hook, warnings_for
from tcl_core.auditing.day import Day
from tcl_core.auditing.findings import Audit
from tcl_core.auditing.job import added_up, job_audit, paid_once
from tcl_core.auditing.prices import price
from tcl_core.auditing.rules import broken_job_rules, broken_rules
from tcl_core.faults import Fault, InputError, unknown_name
from tcl_core.phases import phases_of
from tcl_core.plan import Crane, Lift, OtherMeans, Plan, stays_in
from tcl_core.site import Site


def audit(site: Site, plan: Plan) -> Audit:
    """Price `plan` with every rule and cost on, and again as the site's switches have it.

    Raises `InputError` if the plan names something that the site does not have.
    """
    if faults := list(dict.fromkeys(_plan_faults(site, plan))):
        raise InputError(faults)
    true = planned = _days(site, plan)
    if (settings := site.settings.with_every_switch_on()) != site.settings:
        true = _days(site.derived("true site", lambda: replace(site, settings=settings)), plan)
    audits = [_day_audit(*pair) for pair in zip(true, planned, strict=True)]
    return job_audit(site, true, planned, audits) if site.programme else audits[0]


def objective_of(site: Site, plan: Plan) -> float:
    """What the optimiser would pay for `plan`; infinite if the site does not allow it."""
    if not fits(site, plan):
        return math.inf
    days = _days(site, plan)
    if any(map(broken_rules, days)) or any(broken_job_rules(site, days)):
        return math.inf
    return added_up(paid_once(days, [price(day) for day in days])).total


def fits(site: Site, plan: Plan) -> bool:
    """Whether `plan` can be audited on `site`: it has its phases, and names only what is there."""
    return not any(_plan_faults(site, plan))


def _days(site: Site, plan: Plan) -> list[Day]:
    return [Day(*day) for day in zip(phases_of(site), plan.days, _names(site, plan), strict=True)]


def _names(site: Site, plan: Plan) -> list[dict[Crane, str]]:
    """For each day: stays are numbered by arrival, and then by their rows on Crane locations."""
    rows = list(site.location_named)
    stays = sorted(stays_in(plan.days), key=lambda s: (s.phases[0], rows.index(s.crane.location)))
    return [
        {stay.crane: f"TC{number}" for number, stay in enumerate(stays, 1) if day in stay.phases}
        for day in range(len(plan.days))
    ]


def _day_audit(true: Day, planned: Day) -> Audit:
    violations, unreached = broken_rules(true), list(under_no_hook(true))
    return Audit(
        costs=price(true),
        workdays=true.workdays,
        min_workdays=true.site.min_workdays,
        cranes=true.cranes,
        lifts=true.lifts,
        stores=true.stores,
        conflicts=true.conflicts,
        clearances=true.clearances,
        violations=violations,
        warnings=tuple(warnings_for(true, unreached)),
        planned_costs=price(planned),
        planned_workdays=planned.workdays,
        keeps_planned_rules=not (violations if planned is true else broken_rules(planned)),
        other_means=true.other_means,
        under_no_hook=tuple(part for _, part in unreached),
    )


def _plan_faults(site: Site, plan: Plan) -> Iterator[Fault]:
    phases = phases_of(site)
    if len(plan.phases) != (len(phases) if site.programme else 0):
        cause = f"The plan has {len(plan.phases)} phases, which are not those of the site."
        yield Fault("", "", cause, "Give a programme a plan for each phase, and Demand rows none.")
        return
    for phase, day in zip(phases, plan.days, strict=True):
        yield from _day_faults(phase, day)


def _day_faults(site: Site, plan: Plan) -> Iterator[Fault]:
    standing = [crane.location for crane in plan.cranes]
    deliveries: list[Lift | OtherMeans] = [*plan.lifts, *plan.other_means]
    references = [
        ("crane location", standing, list(site.location_named)),
        ("crane type", [crane.type for crane in plan.cranes], list(site.type_named)),
        ("crane at", [lift.location for lift in plan.lifts], standing),
        ("supply point", [lift.supply for lift in plan.lifts], list(site.supply_named)),
        ("demand point", [one.demand for one in deliveries], list(site.demand_named)),
        ("material", [one.material for one in deliveries], list(site.material_named)),
    ]
    for what, names, known in references:
        yield from (unknown_name(what, name, known) for name in sorted(set(names) - set(known)))
    for lift in plan.lifts:
        countable = 0 <= lift.trips < math.inf and not (site.whole_trips and lift.trips % 1)
        if not (0 <= lift.tonnes < math.inf and countable):
            cause = f"A lift to {lift.demand} has {lift.trips} trips and {lift.tonnes} t."
            whole = "Trips are whole numbers, and neither" if site.whole_trips else "Neither"
            yield Fault("", "", cause, f"{whole} may be negative.")
    for other in plan.other_means:
        if not 0 <= other.tonnes < math.inf:
            cause = f"{other.tonnes} t go to {other.demand} by other means."
            yield Fault("", "", cause, "It may not be negative.")
