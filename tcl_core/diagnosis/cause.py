"""A cause of there being no plan, and the words that causes are told in."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from tcl_core.auditing.findings import Named, Place
from tcl_core.diagnosis.adjustments import Adjustment
from tcl_core.presentation.formatting import listed, number
from tcl_core.result import Reason
from tcl_core.rows import DemandPoint
from tcl_core.weeks import Weeks, joined


@dataclass(frozen=True)
class Cause:
    """`kind` and `subjects` tell whether a change has removed it; `adjustments` might remove it."""

    kind: str
    text: str
    places: tuple[Place, ...]
    adjustments: Callable[[], Iterable[Adjustment]]
    subjects: tuple[object, ...] = (None,)
    needs: tuple[tuple[str, str], ...] = ()  # by point and material, if only some are concerned

    def is_among(self, others: Iterable["Cause"]) -> bool:
        return any(o.kind == self.kind and self.subjects[0] in o.subjects for o in others)

    def reason(self) -> Reason:
        return Reason(self.text, self.places)


def places(points: Iterable[Named]) -> tuple[Place, ...]:
    return tuple(dict.fromkeys(Place.of(point) for point in points))


def some(names: Iterable[str]) -> str:
    """Each name once, cut short if there are very many."""
    return listed(dict.fromkeys(names), most=6)


def weeks_and_work(spans: Iterable[Weeks], activities: Sequence[str]) -> str:
    weeks = listed(map(str, joined(spans)), most=4)
    return f"{weeks} ({listed(dict.fromkeys(activities), most=4)})" if activities else weeks


def place_name(point: DemandPoint) -> str:
    return f"part of {point.place}" if point.on_slab else point.place


def spot_name(point: DemandPoint) -> str:
    """A landing point has no name that a user knows."""
    if point.on_slab:
        return f"{point.place} at X {point.x:.0f}, Y {point.y:.0f}"
    return point.place


def figure(value: float) -> str:
    return number(value, 2)
