"""The causes that need no solver. Each one proves that the site has no plan."""

from collections import defaultdict
from dataclasses import replace

from tcl_core.diagnosis import totals
from tcl_core.diagnosis.cause import Cause, weeks_and_work
from tcl_core.diagnosis.fixed import fixed_cranes
from tcl_core.diagnosis.reach import Reach
from tcl_core.diagnosis.unserved import unserved_needs
from tcl_core.phases import Phase, phases_of
from tcl_core.site import Site

_MOST_TOLD = 5


def cheap_causes(site: Site) -> list[Cause]:
    """In the order in which they are best mended."""
    reaches = [Reach(phase) for phase in phases_of(site)]
    if not site.programme:
        return _day_causes(reaches[0])
    causes = list(totals.programme_too_long(site))
    if site.settings.min_cranes:
        causes += totals.crane_count(max(reaches, key=lambda reach: reach.most_cranes), site)
    alike: dict[object, list[tuple[Phase, Cause]]] = defaultdict(list)
    for reach in reaches:
        phase = reach.site
        assert isinstance(phase, Phase)
        for cause in _day_causes(reach):
            about = phase.activities_for(cause.needs) if cause.needs else cause.subjects
            alike[cause.kind, *about].append((phase, cause))
    return [*causes, *map(_dated, sorted(alike.values(), key=_work_stopped))][:_MOST_TOLD]


def _work_stopped(found: list[tuple[Phase, Cause]]) -> tuple[int, int]:
    """Sorts needs that cannot be served, the most first, and keeps the rest before or after."""
    if needs := sum(len(cause.needs) for _, cause in found):
        return 1, -needs
    return 2 * (found[0][1].kind in totals.SUMS), 0


def _dated(found: list[tuple[Phase, Cause]]) -> Cause:
    """Told as in its last phase, when the building is highest."""
    work = [name for phase, cause in found for name in phase.activities_for(cause.needs)]
    last, cause = found[-1]
    text = f"In {weeks_and_work([phase.weeks for phase, _ in found], work)}: {cause.text}"
    if any(other.text != cause.text for _, other in found):
        text += f" That is in {last.weeks}; the weeks before fail alike."
    return replace(cause, text=text, subjects=tuple((last.weeks, s) for s in cause.subjects))


def _day_causes(reach: Reach) -> list[Cause]:
    site = reach.site
    causes = [*fixed_cranes(reach), *totals.crane_count(reach, site), *unserved_needs(reach)]
    causes = causes or list(totals.points_too_far_apart(reach))
    causes += totals.programme_too_long(site)
    # The lifting time means little until the cranes can stand and every need can be served.
    overworked = [] if causes else list(totals.too_much_lifting(reach))
    return [*causes, *totals.storage_too_small(reach), *overworked]
