"""Asks the search whether variants of a site have a plan, within one allowance of time."""

import math
import time
from dataclasses import replace
from threading import Event
from typing import NamedTuple

from tcl_core.auditing import objective_of
from tcl_core.diagnosis.cause import Cause
from tcl_core.diagnosis.obvious import cheap_causes
from tcl_core.plan import Plan
from tcl_core.site import FixedCrane, Site
from tcl_core.solver.search import probe

# Kept back from the search, for the audits that trim a remedy to what its plan needs.
_RESERVE = 0.1


class Verdict(NamedTuple):
    """With neither a plan nor a proof that there is none, the time ran out."""

    plan: Plan | None = None
    impossible: bool = False


class Trials:
    def __init__(self, seconds: float, stop: Event | None) -> None:
        self._end = time.monotonic() + seconds * (1 - _RESERVE)
        self._stop = stop
        self._causes: dict[Site, list[Cause]] = {}
        self._verdicts: dict[Site, Verdict] = {}
        self._plans: list[Plan] = []
        self.cut_short = False

    @property
    def seconds_left(self) -> float:
        stopped = self._stop is not None and self._stop.is_set()
        left = 0.0 if stopped else max(0.0, self._end - time.monotonic())
        self.cut_short |= not left
        return left

    def causes(self, site: Site) -> list[Cause]:
        if site not in self._causes:
            self._causes[site] = cheap_causes(site)
        return self._causes[site]

    def run(self, site: Site, part: float = 0.7, like: Plan | None = None) -> Verdict:
        """Spend at most `part` of the time left on `site`, first on the layout of `like`."""
        if site in self._verdicts:
            return self._verdicts[site]
        verdict = self._decide(site, part, like) if self.seconds_left else Verdict()
        if verdict == Verdict():
            self.cut_short = True
        else:
            self._verdicts[site] = verdict
        return verdict

    def _decide(self, site: Site, part: float, like: Plan | None) -> Verdict:
        for plan in reversed(self._plans[-4:]):
            if allows(site, plan):
                return Verdict(plan)
        if self.causes(site):
            return Verdict(impossible=True)
        end = time.monotonic() + self.seconds_left * part
        if like is not None:
            # With the layout given, a plan is found far sooner. Finding none proves nothing.
            seconds = (end - time.monotonic()) / 2
            if found := self._search(site, _pinned(site, like), seconds).plan:
                return Verdict(found)
        return self._search(site, site, end - time.monotonic())

    def _search(self, site: Site, narrowed: Site, seconds: float) -> Verdict:
        # Penalties rule nothing out, and make up most of a hard model.
        outcome = probe(narrowed.with_settings(safety_penalties=False), seconds, self._stop)
        if outcome.plan is not None and allows(site, outcome.plan):
            self._plans.append(outcome.plan)
            return Verdict(outcome.plan)
        return Verdict(impossible=outcome.status == "infeasible")


def _pinned(site: Site, plan: Plan) -> Site:
    others = tuple(sorted(set(site.location_named) - {crane.location for crane in plan.cranes}))
    limits = replace(site.restrictions, excluded_locations=others)
    if not plan.phases:
        fixed = tuple(FixedCrane(crane.location, crane.type) for crane in plan.cranes)
        limits = replace(limits, fixed_cranes=fixed)
    return replace(site, restrictions=limits)


def allows(site: Site, plan: Plan) -> bool:
    return objective_of(site, plan) < math.inf
