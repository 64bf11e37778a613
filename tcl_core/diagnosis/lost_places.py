"""A feature that rules out most locations or supply points lies behind whatever else fails."""

from collections import defaultdict
from collections.abc import Iterator

from tcl_core.diagnosis.cause import places, some
from tcl_core.diagnosis.reach import place_of
from tcl_core.features import Surroundings, distance_to, supply_objections
from tcl_core.geometry import TOLERANCE
from tcl_core.phases import Phase, phases_of
from tcl_core.result import Reason
from tcl_core.rows import BOUNDARY, BUILDING, NO_OVERSAIL, Feature, Location, SupplyPoint
from tcl_core.site import Site


def leading_reason(site: Site) -> tuple[Reason, ...]:
    """The feature that rules out the greatest share, if that is at least half."""
    found = [one for phase in phases_of(site) for one in _losses(phase)]
    share, reason = max(found, key=lambda one: one[0], default=(0.0, Reason("")))
    return (reason,) if share >= 0.5 else ()


def _losses(site: Site) -> Iterator[tuple[float, Reason]]:
    when = ""
    if isinstance(site, Phase) and site.weeks.first > site.job.weeks_of_work.first:
        when = f" by week {site.weeks.last}"
    masts: dict[tuple[Feature, str], list[Location | SupplyPoint]] = defaultdict(list)
    yards = masts.copy()
    for location in site.locations:
        for feature in _barring_every_type(site, location):
            masts[feature, _why_no_crane(feature, location)].append(location)
    for point in site.supply_points:
        for feature, words in supply_objections(site, point):
            yards[feature, f"each {words}."].append(point)
    for lost, noun, offered in (
        (masts, "crane locations", len(site.locations)),
        (yards, "supply points", len(site.supply_points)),
    ):
        for (feature, why), rows in lost.items():
            # With one to choose from, the cause itself says as much.
            if offered > 1:
                text = (
                    f"{feature.name} rules out {len(rows)} of the {offered} {noun}{when} "
                    f"({some(row.name for row in rows)}): {why}"
                )
                yield len(rows) / offered, Reason(text, places([*rows, place_of(feature)]))


def _barring_every_type(site: Site, location: Location) -> list[Feature]:
    around, left = Surroundings(site, location), list(site.features)
    for kind in site.type_named.values():
        if left and not site.excludes(kind):
            barring = {feature.name for feature, _ in around.objections(kind)}
            left = [feature for feature in left if feature.name in barring]
    return left


def _why_no_crane(feature: Feature, location: Location) -> str:
    if feature.kind == BOUNDARY:
        return "they lie outside it."
    if feature.kind == NO_OVERSAIL:
        return "every jib would come over or too near it. A shorter or a luffing jib might fit."
    inside = distance_to(feature.outline, location.x, location.y) <= TOLERANCE
    if inside and feature.kind == BUILDING and not location.in_building:
        return (
            "they stand inside it. If a mast may pass through it, set May stand in a building on "
            "Crane locations."
        )
    if inside and feature.kind != BUILDING:
        return "they stand inside it."
    return "no crane there is tall enough to clear it."
