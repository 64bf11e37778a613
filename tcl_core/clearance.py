"""The rules between two cranes: equations (26) and (27), the height gap and free slewing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tcl_core.envelope import Envelope
from tcl_core.geometry import TOLERANCE, Flags
from tcl_core.plan import Crane
from tcl_core.settings import Settings
from tcl_core.site import Site


@dataclass(frozen=True)
class Clearance:
    """How two cranes stand to each other, in metres. Of level cranes, the longer is `lower`."""

    lower: Crane
    higher: Crane
    distance: float
    overlap: float  # negative when the jib circles are apart
    height_difference: float
    tip_to_mast: float  # from the lower crane's circle to the higher mast; negative inside it
    keeps_height_gap: bool
    keeps_max_overlap: bool
    turns_freely: bool
    passes: bool  # every rule in force; turning freely counts only under Free slewing

    @property
    def level(self) -> bool:
        return self.height_difference <= TOLERANCE


def clearance_between(site: Site, first: Crane, second: Crane) -> Clearance:
    """Check a pair of cranes, whatever the Safety rules switch says."""
    one, other = site.envelope(first), site.envelope(second)
    if _counts_as_lower(other, one):
        first, second, one, other = second, first, other, one
    figures = _figures(site.settings, one, other)
    return Clearance(first, second, **{name: np.asarray(f).item() for name, f in figures.items()})


def may_stand_together(
    settings: Settings, these: Sequence[Envelope], those: Sequence[Envelope]
) -> Flags:
    """`Clearance.passes` for each of these cranes beside each of those."""
    one = Envelope(*np.array(these, float).T[:, :, None])
    many = Envelope(*np.array(those, float).T[:, None, :])
    as_higher, as_lower = (_figures(settings, *pair) for pair in ((many, one), (one, many)))
    return np.where(_counts_as_lower(many, one), as_higher["passes"], as_lower["passes"])


def _counts_as_lower(one: Envelope, other: Envelope) -> bool:
    rise = other.jib_level - one.jib_level
    return (rise > TOLERANCE) | ((rise >= -TOLERANCE) & (one.working_radius > other.working_radius))


def _figures(settings: Settings, low: Envelope, high: Envelope) -> dict[str, Any]:
    """Either envelope may hold arrays, so there is no `and`, `or` or `if` on them."""
    distance = np.hypot(low.x - high.x, low.y - high.y)
    overlap = low.working_radius + high.working_radius - distance  # (27)
    tip_to_mast = distance - low.parked_radius
    apart = high.lowest - low.highest >= settings.height_gap - TOLERANCE
    keeps_gap = (overlap <= TOLERANCE) | apart
    most_overlap = np.inf if settings.max_overlap is None else settings.max_overlap
    keeps_overlap = overlap <= most_overlap + TOLERANCE
    turns_freely = tip_to_mast >= settings.mast_clearance - TOLERANCE
    return {
        "distance": distance,
        "overlap": overlap,
        "height_difference": abs(high.jib_level - low.jib_level),
        "tip_to_mast": tip_to_mast,
        "keeps_height_gap": keeps_gap,
        "keeps_max_overlap": keeps_overlap,
        "turns_freely": turns_freely,
        "passes": keeps_gap & keeps_overlap & (turns_freely | (not settings.free_slewing)),
    }
