"""The rules between two cranes: equations (26) and (27), the height gap and free slewing."""

from collections.abc import Iterator, Sequence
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
    clear_air: float = 0.0  # from the lower crane's highest part up to the other's lowest
    parked_overlap: float = 0.0
    near_when_parked: bool = False  # overlapping, or less than the Mast clearance apart
    near_when_working: bool = False
    keeps_masts_apart: bool = True
    jib_reaches_mast: bool = False  # the lower jib, at its full radius

    @property
    def level(self) -> bool:
        return self.height_difference <= TOLERANCE

    @property
    def gap(self) -> float:
        """What must be at least the Height gap, if the two are near."""
        return self.clear_air if self.near_when_parked else self.height_difference

    @property
    def needs_anti_collision(self) -> bool:
        """Whether a driver could run one jib into the other, or into its mast."""
        return self.jib_reaches_mast or (self.near_when_working and not self.near_when_parked)


def clearance_between(site: Site, first: Crane, second: Crane) -> Clearance:
    """Check a pair of cranes, whatever the Safety rules switch says."""
    one, other = site.envelope(first), site.envelope(second)
    if _counts_as_lower(site.settings, other, one):
        first, second, one, other = second, first, other, one
    figures = _figures(site.settings, one, other)
    return Clearance(first, second, **{name: np.asarray(f).item() for name, f in figures.items()})


def faults_of(pair: Clearance, settings: Settings) -> Iterator[tuple[str, str]]:
    """Each rule that a pair breaks, with a clause that says how."""
    clearance = settings.mast_clearance
    if not pair.keeps_height_gap:
        overlap = pair.parked_overlap if pair.near_when_parked else pair.overlap
        near = f"overlap by {overlap:.1f} m" if overlap > 0 else f"pass within {clearance:g} m"
        if abs(pair.gap - pair.height_difference) <= TOLERANCE:
            gap = f"differ in height by {pair.gap:.3g} m"
        elif pair.gap > 0:
            gap = f"only {pair.gap:.3g} m of air lies between the two structures"
        else:
            gap = f"the lower crane rises {abs(pair.gap):.3g} m past the other's lowest part"
        needed = f"the Height gap is {settings.height_gap:g} m"
        yield "height_gap", f"their jibs {near} and {gap}, where {needed}"
    if not pair.keeps_max_overlap:
        limit = f"Max overlap is {settings.max_overlap:g} m"
        yield "max_overlap", f"their jibs overlap by {pair.overlap:.1f} m, where {limit}"
    masts = f"their masts are {pair.distance:.1f} m apart"
    if not pair.keeps_masts_apart:
        yield "masts_apart", f"{masts}, where twice the Mast clearance is {2 * clearance:g} m"
    if settings.free_slewing and not pair.turns_freely:
        needed = f"{pair.distance - pair.tip_to_mast + clearance:g} m"
        yield "free_slewing", f"{masts}, where Free slewing needs {needed} to turn full circle"


def may_stand_together(
    settings: Settings, these: Sequence[Envelope], those: Sequence[Envelope]
) -> Flags:
    """`Clearance.passes` for each of these cranes beside each of those."""
    one = Envelope(*np.array(these, float).T[:, :, None])
    many = Envelope(*np.array(those, float).T[:, None, :])
    as_higher, as_lower = (_figures(settings, *pair) for pair in ((many, one), (one, many)))
    return np.where(_counts_as_lower(settings, many, one), as_higher["passes"], as_lower["passes"])


def _counts_as_lower(settings: Settings, one: Envelope, other: Envelope) -> bool:
    rise, longer = (
        other.jib_level - one.jib_level,
        _circle(settings, one) > _circle(settings, other),
    )
    return (rise > TOLERANCE) | ((rise >= -TOLERANCE) & longer)


def _circle(settings: Settings, crane: Envelope) -> Any:
    """The parked circle. With no Mast clearance, a saddle crane's is its jib's, as in the paper."""
    counts_all = np.logical_or(crane.luffs, settings.mast_clearance > 0)
    return np.where(counts_all, crane.parked_radius, crane.working_radius)


def _figures(settings: Settings, low: Envelope, high: Envelope) -> dict[str, Any]:
    """Either envelope may hold arrays, so there is no `and`, `or` or `if` on them."""
    clearance, gap = settings.mast_clearance - TOLERANCE, settings.height_gap - TOLERANCE
    distance = np.hypot(low.x - high.x, low.y - high.y)
    overlap = low.working_radius + high.working_radius - distance  # (27)
    parked_overlap = _circle(settings, low) + _circle(settings, high) - distance
    near_parked, near_working = -parked_overlap < clearance, -overlap < clearance
    rise, clear_air = abs(high.jib_level - low.jib_level), high.lowest - low.highest
    keeps_gap = np.where(near_parked, clear_air >= gap, ~near_working | (rise >= gap))
    most_overlap = np.inf if settings.max_overlap is None else settings.max_overlap
    keeps_overlap = overlap <= most_overlap + TOLERANCE
    tip_to_mast = distance - low.parked_radius
    turns_freely = tip_to_mast >= clearance
    masts_apart = distance >= clearance + settings.mast_clearance
    free_enough = turns_freely | (not settings.free_slewing)
    return {
        "distance": distance,
        "overlap": overlap,
        "height_difference": rise,
        "tip_to_mast": tip_to_mast,
        "keeps_height_gap": keeps_gap,
        "keeps_max_overlap": keeps_overlap,
        "turns_freely": turns_freely,
        "passes": keeps_gap & keeps_overlap & masts_apart & free_enough,
        "clear_air": clear_air,
        "parked_overlap": parked_overlap,
        "near_when_parked": near_parked,
        "near_when_working": near_working,
        "keeps_masts_apart": masts_apart,
        "jib_reaches_mast": ~turns_freely | (distance - low.working_radius < clearance),
    }
