"""What the cranes of an audited programme do, by activity and by stay."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from tcl_core.auditing.findings import Audit, AuditedCrane, AuditedPhase
from tcl_core.phases import Phase, Work
from tcl_core.plan import Crane
from tcl_core.site import Site
from tcl_core.weeks import Weeks, joined


class HookTime(NamedTuple):
    """One crane's work on one material of one activity, over a whole phase."""

    weeks: Weeks
    crane: Crane
    activity: str
    place: str
    material: str
    lifts: float
    hours: float


class Hire(NamedTuple):
    """One stay, over all its weeks."""

    name: str
    crane: Crane
    weeks: Weeks | None  # none with Demand rows
    workdays: float  # with any delay
    lifts: float
    hours: float
    hours_available: float
    erection: float
    hire_and_wage: float


class WithoutCrane(NamedTuple):
    """What goes by other means to one place, over the whole job."""

    means: str
    material: str
    place: str
    quantity: float  # in the material's unit
    cost: float
    weeks: list[Weeks]


def hook_time(found: Audit) -> list[HookTime]:
    return [row for phase in found.phases for row in _hook_time(phase)]


def hours_available(phase: AuditedPhase, crane: AuditedCrane) -> float:
    """In the phase as planned. Any more work delays it."""
    return crane.working_minutes * phase.audit.min_workdays / 60


def hire_schedule(site: Site, found: Audit) -> Iterator[Hire]:
    for stay in found.cranes_in_order:
        days = [
            (d, crane) for _, d in found.days(site) for crane in d.cranes if crane.name == stay.name
        ]
        terms, workdays = site.terms_of(stay.crane), sum(day.workdays for day, _ in days)
        yield Hire(
            *(stay.name, stay.crane, stay.weeks, workdays),
            lifts=sum(crane.trips_per_day * day.min_workdays for day, crane in days),
            hours=sum(crane.minutes_per_day * day.min_workdays for day, crane in days) / 60,
            hours_available=sum(c.working_minutes * day.min_workdays for day, c in days) / 60,
            erection=terms.fixed_cost,
            hire_and_wage=workdays * (terms.daily_cost + terms.operator_wage),
        )


def without_crane(site: Site, found: Audit) -> Iterator[WithoutCrane]:
    tonnes: dict[tuple[str, str], float] = defaultdict(float)
    weeks: dict[tuple[str, str], list[Weeks]] = defaultdict(list)
    for day_site, day in found.days(site):
        for other in day.other_means:
            key = (other.material, day_site.demand_named[other.demand].place)
            tonnes[key] += other.tonnes * day.min_workdays
            weeks[key] += [day_site.weeks] if isinstance(day_site, Phase) else []
    for (material, place), total in tonnes.items():
        row = site.material_named[material]
        quantity = total / row.unit_weight
        cost = quantity * (row.other_cost or 0)
        yield WithoutCrane(
            row.means, material, place, quantity, cost, joined(weeks[material, place])
        )


def _hook_time(phase: AuditedPhase) -> Iterator[HookTime]:
    """Activities that need the same material at the same spot share its lifts by weight."""
    site, cranes = phase.site, {crane.location: crane for crane in phase.plan.cranes}
    behind: dict[tuple[str, str], list[Work]] = defaultdict(list)
    for work in site.work:
        behind[work.point, work.material].append(work)
    lifts: dict[tuple[Crane, str, str, str], float] = defaultdict(float)
    hours = lifts.copy()
    for lift in phase.audit.lifts:
        sharing = behind[lift.demand, lift.material]
        days_a_tonne = phase.audit.min_workdays / (sum(work.tonnes for work in sharing) or 1)
        for work in sharing:
            key = (
                cranes[lift.location],
                work.activity,
                site.demand_named[work.point].place,
                work.material,
            )
            lifts[key] += lift.trips * work.tonnes * days_a_tonne
            hours[key] += lift.minutes_per_day * work.tonnes * days_a_tonne / 60
    return (HookTime(phase.weeks, *key, lifts[key], hours[key]) for key in lifts)
