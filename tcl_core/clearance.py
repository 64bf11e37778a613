"""The rules between two cranes: equations (26) and (27), the height gap and free slewing."""

import math
from dataclasses import dataclass

from tcl_core.geometry import TOLERANCE
from tcl_core.plan import Crane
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
    settings, one, other = site.settings, site.envelope(first), site.envelope(second)
    rise = other.jib_level - one.jib_level
    swap = other.working_radius > one.working_radius if abs(rise) <= TOLERANCE else rise < 0
    lower, higher = (second, first) if swap else (first, second)
    low, high = (other, one) if swap else (one, other)

    distance = math.hypot(low.x - high.x, low.y - high.y)
    overlap = low.working_radius + high.working_radius - distance  # (27)
    tip_to_mast = distance - low.parked_radius
    keeps_gap = overlap <= TOLERANCE or high.lowest - low.highest >= settings.height_gap - TOLERANCE
    keeps_overlap = settings.max_overlap is None or overlap <= settings.max_overlap + TOLERANCE
    turns_freely = tip_to_mast >= settings.mast_clearance - TOLERANCE
    return Clearance(
        lower=lower,
        higher=higher,
        distance=distance,
        overlap=overlap,
        height_difference=abs(rise),
        tip_to_mast=tip_to_mast,
        keeps_height_gap=keeps_gap,
        keeps_max_overlap=keeps_overlap,
        turns_freely=turns_freely,
        passes=keeps_gap and keeps_overlap and (turns_freely or not settings.free_slewing),
    )
