"""Puts causes and checked remedies together, as the reasons that a user reads."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from threading import Event

from tcl_core.diagnosis.adjustments import name_after, together
from tcl_core.diagnosis.cause import Cause
from tcl_core.diagnosis.hidden import hidden_causes
from tcl_core.diagnosis.limits import FEATURES, SCENARIO
from tcl_core.diagnosis.lost_places import leading_reason
from tcl_core.diagnosis.remedies import Cure, Mender, Remedy
from tcl_core.diagnosis.totals import SUMS
from tcl_core.diagnosis.trials import Trials
from tcl_core.presentation.formatting import listed
from tcl_core.result import Reason
from tcl_core.scenario import Scenario
from tcl_core.site import Site

_MOST_REMEDIES = 3
_MOST_ACCOUNTS = 4


def explain(
    base_site: Site, scenario: Scenario, seconds: float, stop: Event | None = None
) -> tuple[Reason, ...]:
    """Why `scenario`, which is proven to have no plan, has none, and what would give it one.

    Every remedy is a scenario on `base_site` for which a plan has been found and audited.
    """
    trials = Trials(seconds, stop)
    mender = Mender(base_site, trials)
    reasons: list[Reason] = []
    for causes, cures in islice(_accounts(mender, scenario), _MOST_ACCOUNTS):
        # Each remedy leaves a share of the time to those after it, and to further accounts.
        remedies = [
            mender.trimmed(scenario, cure, 1 / (len(cures) - index + 0.5))
            for index, cure in enumerate(cures)
        ]
        told = list(_causes_told(causes, cures, "Seen another way: " if reasons else ""))
        offers = list(_offers(scenario, remedies, reasons))
        if len(told) == 1 and offers:
            first = offers.pop(0)
            told = [Reason(f"{told[0].text} {first.text}", told[0].places, first.remedy)]
        reasons += [*told, *offers]
    why = "There was no time to find" if trials.cut_short else "No test could tell"
    reasons = reasons or [Reason(f"The rules cannot all be kept. {why} which are to blame.")]
    return (*leading_reason(scenario.apply(base_site)), *reasons)


def _accounts(mender: Mender, scenario: Scenario) -> Iterator[tuple[list[Cause], list[Cure]]]:
    """Sets of causes, each a whole explanation by itself, with the cures for them."""
    site = scenario.apply(mender.base)
    suspects = []
    if cheap := mender.trials.causes(site):
        cures = _simplest(mender.cures(scenario))
        cures = cures or list(islice(mender.cures(scenario, dig=True), 1))
        yield cheap, cures
        if any(cause.kind not in SUMS for cause in cheap):
            return
        # A sum that does not work out may itself be the doing of a feature or of the scenario.
        lifted = any(
            adjustment.kind == "restriction" for cure in cures for adjustment in cure.adjustments
        )
        suspects = [FEATURES] if lifted else [FEATURES, SCENARIO]
    for causes in hidden_causes(site, mender.trials, suspects):
        yield causes, list(islice(mender.cures(scenario, causes), 1))


def _simplest(found: Iterable[Cure]) -> list[Cure]:
    cures = list(islice(found, _MOST_REMEDIES))
    fewest = min((len(cure.adjustments) for cure in cures), default=0)
    return [cure for cure in cures if len(cure.adjustments) == fewest]


def _causes_told(causes: list[Cause], cures: list[Cure], opening: str) -> Iterator[Reason]:
    for cause in causes:
        yield Reason(opening + cause.text, cause.places)
        opening = ""
    # Mending one cause can uncover another, without which the remedy would make no sense.
    kinds, opening = {cause.kind for cause in causes}, "Behind that lies another cause. "
    for cause in cures[0].causes if cures else ():
        if cause.kind not in kinds:
            kinds.add(cause.kind)
            yield Reason(opening + cause.text, cause.places)
            opening = "Also: "


def _offers(scenario: Scenario, remedies: list[Remedy], earlier: list[Reason]) -> Iterator[Reason]:
    offered = [replace(reason.remedy, name=scenario.name) for reason in earlier if reason.remedy]
    opening = "There is a plan if you"
    for remedy in remedies:
        mended = together(remedy.changes).edit(scenario)
        if mended not in offered:
            offered.append(mended)
            words = listed(change.words for change in remedy.changes)
            text = f"{opening} {words}" + (f": {remedy.remark}." if remedy.remark else ".")
            name = name_after(scenario, words, f"remedy {len(offered)}")
            yield Reason(text, remedy=replace(mended, name=name))
            opening = "Or there is one if you"
