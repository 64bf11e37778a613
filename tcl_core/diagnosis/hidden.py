"""Causes that only the search can show: limits whose lifting gives the site a plan."""

from collections.abc import Collection, Iterator
from functools import partial

from tcl_core.auditing import audit, fits
from tcl_core.diagnosis.cause import Cause, weeks_and_work
from tcl_core.diagnosis.limits import ALL_SAFETY, FEATURES, Limit, limits_of
from tcl_core.diagnosis.trials import Trials
from tcl_core.geometry import SLACK
from tcl_core.plan import Plan
from tcl_core.site import Site

_SAFETY = {"height_gap", "max_overlap", "free_slewing", "mast_clearance"}
# What a remedy can only work round, and so may fail to.
_BINDING = {*_SAFETY, ALL_SAFETY, FEATURES, "allowed_types", "forbidden"}


def hidden_causes(site: Site, trials: Trials, only: Collection[str] = ()) -> Iterator[list[Cause]]:
    """Alternative explanations. Lifting all the limits of any one of them gives a plan.

    Each group of limits, or each of `only`, is tried alone. Then come combinations, first of
    the limits that a planner is free to change.
    """
    limits = [limit for limit in limits_of(site) if not only or limit.group in only]
    blamed: set[str] = set()
    for group in dict.fromkeys(limit.group for limit in limits):
        # Masts can only be lifted with every other safety rule, so they are the last suspect.
        if group == ALL_SAFETY and blamed & _SAFETY:
            continue
        if causes := _blame(site, [each for each in limits if each.group == group], trials):
            blamed.add(group)
            yield causes
    if only or blamed - _BINDING:
        return
    negotiable = [limit for limit in limits if limit.group not in _BINDING]
    causes = _blame(site, negotiable, trials)
    if causes := causes or ([] if blamed else _blame(site, limits, trials)):
        yield causes


def _blame(site: Site, limits: list[Limit], trials: Trials) -> list[Cause]:
    """Lift `limits`, then put back each that a plan can live with."""
    plan = trials.run(_lifted(site, limits), 0.3).plan
    if plan is None:
        return []
    for limit in reversed(limits):
        rest = [other for other in limits if other is not limit]
        if rest and (found := trials.run(_lifted(site, rest), 0.2).plan):
            limits, plan = rest, found
    return [_cause(site, limit, limits, plan) for limit in limits]


def _lifted(site: Site, limits: list[Limit]) -> Site:
    for limit in limits:
        site = limit.lift(site)
    return site


def _cause(site: Site, limit: Limit, lifted: list[Limit], plan: Plan) -> Cause:
    """The limit in words, with what a plan that keeps every other rule does wrong."""
    others = _lifted(site, [other for other in lifted if other is not limit])
    found = audit(others, plan) if fits(others, plan) else None
    phases = found.phases if found else ()
    at_fault = [phase for phase in phases if phase.audit.violations]
    if limit.group == "finish":
        at_fault = [phase for phase in phases if phase.audit.stretch > 1 + SLACK]
    days = [phase.audit for phase in at_fault] if phases else [found] if found else []
    broken = [one for day in days for one in day.violations if one.rule in limit.rules]
    text = limit.text
    if at_fault:
        work = [name for phase in at_fault for name in phase.site.activities_for()]
        text += f" It shows in {weeks_and_work([phase.weeks for phase in at_fault], work)}."
    if broken:
        text += f" In a layout that keeps the other rules, {_run_on(broken[0].message)}"
    marked = dict.fromkeys([*limit.places, *(place for one in broken for place in one.places)])
    return Cause(f"limit {limit.group}", text, tuple(marked), partial(limit.adjustments, plan))


def _run_on(sentence: str) -> str:
    """Only our own article loses its capital; anything else is a user's name."""
    return "t" + sentence[1:] if sentence.startswith("The ") else sentence
