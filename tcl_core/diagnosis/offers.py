"""Priced changes to a plan: what each saves, by the audits of both plans, and what is proven."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from tcl_core.diagnosis.pressures import Pressure, pressures_on, scenario_after
from tcl_core.presentation.comparison import ROUNDING, Difference, difference, is_buildable
from tcl_core.presentation.formatting import counted, days, money, percent
from tcl_core.result import Result
from tcl_core.scenario import Scenario

WORTH_TELLING = 0.005  # of the total cost; a smaller saving is lost in the estimates


@dataclass(frozen=True)
class Offer:
    """A change to the question that `present` answers. `result` is None until it is solved."""

    words: str
    scenario: Scenario
    present: Result
    result: Result | None

    @property
    def saving(self) -> float:
        """0 unless it is more than a longer search might have saved without the change."""
        change = self._difference
        return max(0.0, -change.cost) if change and not change.tie else 0.0

    @property
    def pays(self) -> bool:
        return self.saving > 0 and self.saving >= WORTH_TELLING * (self.present.total_cost or 0.0)

    @property
    def helps(self) -> bool:
        """It saves money, or at least a workday."""
        change = self._difference
        return self.pays or (change is not None and change.workdays <= -1)

    @property
    def outcome(self) -> str:
        """What the change brings, in words that follow its own."""
        result = self.result
        if result is None:
            return "not priced yet"
        if result.status == "infeasible":
            return "no plan can do that"
        change = self._difference
        if change is None or result.plan is None:
            return "no plan that can be built was found"
        proven, amount = result.status == "optimal", self._money(abs(change.cost))
        if self.saving:
            share = percent(self.saving / (self.present.total_cost or 1))
            effects = [f"saves {'' if proven else 'at least '}{amount} ({share})"]
        elif change.cost >= ROUNDING and (self.helps or not change.tie):
            effects = [f"costs {'' if proven else 'at most '}{amount} more"]
        else:
            effects = [self._no_saving(result)]
        if abs(change.workdays) >= 1:
            when = "later" if change.workdays > 0 else "sooner"
            effects.append(f"finishes {days(abs(change.workdays))} {when}")
        cranes, before = counted(result.plan.most_cranes, "crane"), self.present.plan
        if before and result.plan.most_cranes != before.most_cranes and cranes not in self.words:
            effects.append(f"needs {cranes}")
        return ", ".join(effects)

    @property
    def _difference(self) -> Difference | None:
        result = self.result
        return difference(self.present, result) if result and is_buildable(result) else None

    def _no_saving(self, result: Result) -> str:
        most = (self.present.total_cost or 0.0) - (result.bound or 0.0)
        if most < ROUNDING:
            return "saves nothing"
        if result.status == self.present.status == "optimal":
            return f"saves {self._money(math.ceil(most))} at most"
        return "no saving was proven in the time allowed"

    def _money(self, amount: float) -> str:
        return money(amount, self.present.site.settings.currency)


@dataclass(frozen=True)
class Advice:
    """What to say of a plan, and every change for it: the largest saving first."""

    findings: tuple[str, ...]
    offers: tuple[Offer, ...]

    @property
    def unpriced(self) -> list[Scenario]:
        return [offer.scenario for offer in self.offers if offer.result is None]


def advice_on(present: Result, solved: Callable[[Scenario], Result | None]) -> Advice:
    """`solved` gives the result of a scenario on the base site, if there is one yet."""
    pressures, offers = pressures_on(present), {}
    for change in (change for pressure in pressures for change in pressure.changes):
        scenario, words = scenario_after(present.scenario, change), change.words
        offers[words] = Offer(words[0].upper() + words[1:], scenario, present, solved(scenario))

    def weight(pressure: Pressure) -> float:
        return max((offers[change.words].saving for change in pressure.changes), default=0.0)

    def worth_telling(pressure: Pressure) -> bool:
        own = [offers[change.words] for change in pressure.changes]
        if not pressure.is_limit or any(offer.pays for offer in own):
            return True
        # Beside an unproven plan, pricing may never settle whether the limit costs anything.
        return pressure.evident and present.status != "optimal"

    told = sorted(filter(worth_telling, pressures), key=weight, reverse=True)
    ranked = sorted(offers.values(), key=lambda o: (not o.pays, not o.helps, -o.saving))
    return Advice(tuple(pressure.text for pressure in told), tuple(ranked))
