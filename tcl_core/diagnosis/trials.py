"""Asks the search whether variants of a site have a plan, within one allowance of time."""

import math
import time
from threading import Event
from typing import NamedTuple

from tcl_core.auditing import objective_of
from tcl_core.diagnosis.cause import Cause
from tcl_core.diagnosis.obvious import cheap_causes
from tcl_core.plan import Plan
from tcl_core.site import Site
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

    def run(self, site: Site, part: float = 0.6) -> Verdict:
        """Spend at most `part` of the time that is left on `site`."""
        if site in self._verdicts:
            return self._verdicts[site]
        verdict = self._decide(site, part) if self.seconds_left else Verdict()
        if verdict == Verdict():
            self.cut_short = True
        else:
            self._verdicts[site] = verdict
        return verdict

    def _decide(self, site: Site, part: float) -> Verdict:
        for plan in reversed(self._plans[-4:]):
            if allows(site, plan):
                return Verdict(plan)
        if self.causes(site):
            return Verdict(impossible=True)
        outcome = probe(site, self.seconds_left * part, self._stop)
        if outcome.plan is not None and allows(site, outcome.plan):
            self._plans.append(outcome.plan)
            return Verdict(outcome.plan)
        return Verdict(impossible=outcome.status == "infeasible")


def allows(site: Site, plan: Plan) -> bool:
    return objective_of(site, plan) < math.inf
