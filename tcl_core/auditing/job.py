"""The audit of a programme: each phase is a day's audit, and a few things link them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, replace
from typing import TypeVar

from tcl_core.auditing.day import Day
from tcl_core.auditing.findings import Audit, AuditedCrane, AuditedPhase, Costs, Violation
from tcl_core.auditing.rules import broken_job_rules
from tcl_core.catalogue import CAUTION
from tcl_core.phases import Phase
from tcl_core.plan import Stay, stays_in
from tcl_core.site import Site
from tcl_core.weeks import Weeks, joined

Finding = TypeVar("Finding", Violation, str)


def paid_once(days: Sequence[Day], costs: Sequence[Costs]) -> list[Costs]:
    """Erection is paid as a stay begins, and a supply point's set-up when it first opens."""
    charged = []
    opened: set[str] = set()
    for number, (day, own) in enumerate(zip(days, costs, strict=True)):
        site, before = day.site, days[number - 1].plan.cranes if number else ()
        new = (crane for crane in day.plan.cranes if crane not in before)
        fixed = sum(site.terms_of(crane).fixed_cost for crane in new) * site.settings.crane_costs
        supply = sum(site.supply_named[n].setup_cost for n in day.open_points if n not in opened)
        opened.update(day.open_points)
        charged.append(replace(own, fixed=float(fixed), supply=float(supply)))
    return charged


def added_up(costs: Iterable[Costs]) -> Costs:
    return Costs(*map(sum, zip(*map(astuple, costs), strict=True)))


def job_audit(
    site: Site,
    true: Sequence[Day],
    planned: Sequence[Day],
    audits: Sequence[Audit],
) -> Audit:
    """`true` has each phase's day with every switch on, and `planned` as the site has them."""
    costs = paid_once(true, [found.costs for found in audits])
    planned_costs = paid_once(planned, [found.planned_costs for found in audits])
    phases = [day.site for day in planned if isinstance(day.site, Phase)]
    parts = tuple(
        AuditedPhase(phase, day.plan, replace(found, costs=own, planned_costs=own_planned))
        for phase, day, found, own, own_planned in zip(
            phases, true, audits, costs, planned_costs, strict=True
        )
    )
    busiest = max(audits, key=lambda found: found.minutes_per_day)
    cranes = tuple(_at_its_peak(stay, parts) for stay in stays_in([day.plan for day in true]))
    broken = _by_weeks([(part.weeks, part.audit.violations) for part in parts])
    warned = dict(_by_weeks([(part.weeks, part.audit.warnings) for part in parts]))
    undated = [CAUTION] if warned.pop(CAUTION, None) else []
    return Audit(
        costs=added_up(costs),
        workdays=sum(found.workdays for found in audits),
        min_workdays=site.min_workdays,
        cranes=cranes,
        lifts=busiest.lifts,
        stores=busiest.stores,
        conflicts=tuple(dict.fromkeys(one for found in audits for one in found.conflicts)),
        clearances=tuple(dict.fromkeys(pair for found in audits for pair in found.clearances)),
        violations=(
            *broken_job_rules(true[0].site.whole_site, true),
            *(replace(one, message=_dated(one.message, when)) for one, when in broken),
        ),
        warnings=(*undated, *(_dated(*pair) for pair in warned.items()), *_idle_stays(cranes)),
        planned_costs=added_up(planned_costs),
        planned_workdays=sum(found.planned_workdays for found in audits),
        keeps_planned_rules=all(found.keeps_planned_rules for found in audits)
        and not any(broken_job_rules(site, planned)),
        other_means=busiest.other_means,
        phases=parts,
    )


def _at_its_peak(stay: Stay, parts: Sequence[AuditedPhase]) -> AuditedCrane:
    days = (one for n in stay.phases for one in parts[n].audit.cranes if one.crane == stay.crane)
    weeks = Weeks(parts[stay.phases[0]].weeks.first, parts[stay.phases[-1]].weeks.last)
    return replace(max(days, key=lambda one: one.minutes_per_day), weeks=weeks)


def _idle_stays(peaks: Sequence[AuditedCrane]) -> Iterator[str]:
    for peak in peaks:
        if not peak.trips_per_day:
            yield f"{peak.name} ({peak.type} at {peak.location}) lifts nothing in {peak.weeks}."


def _dated(sentence: str, when: str) -> str:
    return f"{sentence.removesuffix('.')} ({when})."


def _by_weeks(found: Sequence[tuple[Weeks, Sequence[Finding]]]) -> Iterator[tuple[Finding, str]]:
    """What holds in consecutive phases is told once."""
    runs: dict[Finding, list[Weeks]] = defaultdict(list)
    for weeks, findings in found:
        for finding in findings:
            runs[finding].append(weeks)
    for finding, spans in runs.items():
        yield finding, " and ".join(map(str, joined(spans)))
