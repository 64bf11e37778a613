"""Finds changes that give a scenario a plan, and trims each to the least that still does."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from tcl_core.diagnosis.adjustments import Adjustment, Change, together
from tcl_core.diagnosis.cause import Cause
from tcl_core.diagnosis.hidden import hidden_causes
from tcl_core.diagnosis.trials import Trials, Verdict, allows
from tcl_core.faults import InputError
from tcl_core.plan import Plan
from tcl_core.scenario import Scenario
from tcl_core.site import Site

_TRIES_OF_A_KIND = 3
_MOST_CHANGES = 12
_NOTHING = Change("", lambda scenario: scenario)


@dataclass(frozen=True)
class Cure:
    """Adjustments that, each at its last step, allow `plan`; and the causes that they answer."""

    plan: Plan
    adjustments: tuple[Adjustment, ...] = ()
    causes: tuple[Cause, ...] = ()


@dataclass(frozen=True)
class Remedy:
    """Changes under which a plan has been found and audited."""

    changes: tuple[Change, ...]
    remark: str = ""  # on whether it is the least, as far as that is proven


class Mender:
    def __init__(self, base: Site, trials: Trials) -> None:
        self.base = base
        self.trials = trials

    def cures(
        self, scenario: Scenario, known: Sequence[Cause] = (), dig: bool = False, depth: int = 0
    ) -> Iterator[Cure]:
        """One cure for each kind of adjustment that answers the first cause.

        The causes in `known` come first, then those that need no solver, as they come to light.
        With `dig`, the search is asked for more when all of those are mended to no avail.
        """
        site = scenario.apply(self.base)
        causes = known or self.trials.causes(site)
        if not causes:
            verdict = self.trials.run(site)
            if verdict.plan is not None:
                yield Cure(verdict.plan)
            elif dig and verdict.impossible:
                for hidden in hidden_causes(site, self.trials):
                    yield from self.cures(scenario, hidden, depth=depth)
            return
        tries: Counter[str] = Counter()
        for adjustment in causes[0].adjustments() if depth < _MOST_CHANGES else ():
            if not self.trials.seconds_left:
                return
            if not adjustment.steps or tries[adjustment.kind] >= _TRIES_OF_A_KIND:
                continue
            changed = adjustment.at(-1).edit(scenario)
            after = self._site(changed)
            if after is None or after == site or causes[0].is_among(self.trials.causes(after)):
                continue
            # Lifting the known limits was enough for a plan, so working round them must be too.
            if len(known) == 1 and self.trials.causes(after):
                continue
            tries[adjustment.kind] += 1
            if cure := next(self.cures(changed, known[1:], dig, depth + 1), None):
                tries[adjustment.kind] = _TRIES_OF_A_KIND
                yield Cure(cure.plan, (adjustment, *cure.adjustments), (causes[0], *cure.causes))

    def trimmed(self, scenario: Scenario, cure: Cure, part: float) -> Remedy:
        """Turn each adjustment back as far as it goes, in `part` of the time that is left."""
        keep = self.trials.seconds_left * (1 - part)
        changes = [adjustment.at(-1) for adjustment in cure.adjustments]
        plan, settled = cure.plan, True

        def site_with(index: int, change: Change) -> Site | None:
            edits = [*changes[:index], change, *changes[index + 1 :]]
            return self._site(together(edits).edit(scenario))

        for index, adjustment in enumerate(cure.adjustments):
            if len(changes) > 1 and (
                found := self._try(site_with(index, _NOTHING), keep, 0.3).plan
            ):
                changes[index], plan = _NOTHING, found
            else:
                step, plan, proven = self._least_step(
                    adjustment, partial(site_with, index), plan, keep
                )
                changes[index], settled = adjustment.at(step), settled and proven
        least = cure.adjustments[0].least if len(changes) == 1 else ""
        made = tuple(change for change in changes if change is not _NOTHING)
        return Remedy(made, least if settled else "a smaller change may do too")

    def _least_step(
        self,
        adjustment: Adjustment,
        site_with: Callable[[Change], Site | None],
        plan: Plan,
        keep: float,
    ) -> tuple[int, Plan, bool]:
        """The lowest step found to work, its plan, and whether the one below is proven not to."""

        def allows_plan(step: int) -> bool:
            site = site_with(adjustment.at(step))
            return site is not None and allows(site, plan)

        # Below the first step lies the scenario itself, which is known to have no plan.
        fails, works, proven = -1, len(adjustment.steps) - 1, True
        while True:
            works = bisect_left(range(works), True, key=allows_plan)
            if works <= fails + 1:
                return works, plan, proven and works == fails + 1
            while works > fails + 1:
                middle = (fails + works) // 2
                part = 1.0 if works == fails + 2 else 0.5
                verdict = self._try(site_with(adjustment.at(middle)), keep, part, plan)
                if verdict.plan is not None:
                    works, plan = middle, verdict.plan
                    break
                fails, proven = middle, verdict.impossible

    def _try(
        self, site: Site | None, keep: float, part: float, like: Plan | None = None
    ) -> Verdict:
        """A trial in `part` of the time that is left beyond `keep` seconds."""
        left = self.trials.seconds_left
        if site is None or left <= keep:
            return Verdict()
        return self.trials.run(site, (1 - keep / left) * part, like)

    def _site(self, scenario: Scenario) -> Site | None:
        try:
            return scenario.apply(self.base)
        except InputError:  # such as storage at a new supply point that has been dropped again
            return None
