"""How each two cranes stand to each other, with the reason for every verdict."""

from collections.abc import Iterator

import pandas as pd

from tcl_core.auditing.cautions import why_anti_collision
from tcl_core.clearance import Clearance, faults_of
from tcl_core.presentation.formatting import length
from tcl_core.presentation.tables import frame_of
from tcl_core.result import Result
from tcl_core.settings import Settings

PASS, WITH_SYSTEM, FAIL = "Pass", "Needs anti-collision", "Fail"
_ROUTE_FAULTS = {
    "mast_blocking": "the higher mast blocks a route",
    "load_path": "a load cannot rise over the other crane",
}


def clearance_table(result: Result) -> pd.DataFrame:
    """Every pair of cranes, the closest first. A negative tip to mast is a mast in the circle.

    The gap is what the Height gap applies to, and is blank for cranes that cannot meet.
    """
    found, settings, rows = result.audit, result.site.settings, []
    pairs = {
        (
            day.names_by_location[pair.lower.location],
            day.names_by_location[pair.higher.location],
        ): pair
        for _, day in (found.days(result.site) if found else ())
        for pair in day.clearances
    }
    for names, pair in sorted(pairs.items(), key=lambda item: -item[1].overlap):
        faults = [words for _, words in faults_of(pair, settings)] + _route_faults(result, pair)
        verdict = FAIL if faults else WITH_SYSTEM if pair.needs_anti_collision else PASS
        notes = faults or _why_it_passes(pair, settings)
        rows.append(
            (
                *names,
                *(pair.distance, max(0.0, pair.overlap), pair.height_difference),
                pair.gap if pair.near_when_parked or pair.near_when_working else None,
                *(pair.tip_to_mast, verdict),
                " ".join(f"{note[0].upper()}{note[1:]}." for note in notes),
            )
        )
    headers = ["Lower crane", "Higher crane", "Distance (m)", "Overlap (m)"]
    headers += ["Height difference (m)", "Gap (m)", "Jib tip to mast (m)", "Result", "Note"]
    return frame_of(headers, rows).astype({"Gap (m)": float})


def _route_faults(result: Result, pair: Clearance) -> list[str]:
    """Only on the days when these two stand: other types may use their locations later."""
    assert result.audit
    masts = {pair.lower.location, pair.higher.location}
    broken = {
        violation.rule
        for _, day in result.audit.days(result.site)
        if pair in day.clearances
        for violation in day.violations
        if {place.name for place in violation.places} == masts
    }
    return [words for rule, words in _ROUTE_FAULTS.items() if rule in broken]


def _why_it_passes(pair: Clearance, settings: Settings) -> Iterator[str]:
    if pair.needs_anti_collision:
        yield f"{why_anti_collision(pair)}; the planned routes keep clear of masts"
    if not pair.turns_freely:
        yield "the lower crane cannot turn full circle out of service"
    needed = f"{length(settings.height_gap)} is needed"
    if pair.near_when_parked:
        yield f"the gap is clear air between the two cranes; {needed}"
    elif pair.near_when_working:
        yield f"the gap is between jib levels only; {needed}"
    else:
        yield "out of each other's reach"
