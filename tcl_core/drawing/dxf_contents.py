"""What a drawing holds once it is read: layers of outlines, points and texts, in metres."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import shapely

from tcl_core.inputs import Outline

_SLIT = 0.005  # metres to each side of the cut that opens a hole
_MOST_NAMED = 4


class Shape(NamedTuple):
    """An outline or, if not `closed`, a line through its corners."""

    corners: Outline
    closed: bool
    top: float = 0.0  # its level plus its thickness
    band: shapely.Geometry | None = None  # the ground under a line that is drawn with a width

    @property
    def path(self) -> Outline:
        return self.corners + self.corners[:1] * self.closed

    @property
    def line(self) -> shapely.LineString:
        return shapely.LineString(self.path)


class Spot(NamedTuple):
    """A point, a block's insertion point, a circle's centre or the place of a text."""

    x: float
    y: float
    z: float = 0.0
    text: str = ""


class Difference(NamedTuple):
    """Objects of one layer that were left out, or taken otherwise than they are drawn."""

    layer: str
    reason: str  # words that follow "Left out:" or "Changed:"
    objects: int
    left_out: bool = True


@dataclass
class Layer:
    name: str
    outlines: list[Shape] = field(default_factory=list)
    points: list[Spot] = field(default_factory=list)
    texts: list[Spot] = field(default_factory=list)
    drawn: list[Outline] = field(default_factory=list)  # its lines as CAD shows them
    posts: list[Spot] = field(default_factory=list)  # the points that mark no circle or block
    block_parts: int = 0  # points inside blocks that count as one point each


@dataclass(frozen=True)
class Drawing:
    """The layers that hold outlines or points, by name.

    `warnings` has in sentences both the `alerts`, which put the whole import in doubt, and the
    `differences` from what CAD shows. `bounds` are west, south, east and north, strays aside.
    """

    layers: tuple[Layer, ...]
    unit: str
    warnings: tuple[str, ...] = ()
    alerts: tuple[str, ...] = ()
    differences: tuple[Difference, ...] = ()
    bounds: tuple[float, float, float, float] = (0.0, 0.0, 0.0, 0.0)


def by_reason(differences: Iterable[Difference]) -> list[str]:
    """One sentence for each reason, with its count and its layers."""
    layers: dict[tuple[bool, str], Counter[str]] = defaultdict(Counter)
    for one in differences:
        layers[not one.left_out, one.reason][one.layer] += one.objects
    sentences = []
    for (changed, reason), counts in sorted(layers.items(), key=lambda item: item[0][0]):
        names = [name for name, _ in counts.most_common() if name]
        where = f" on layer{'s' * (len(names) > 1)} {some_of(names)}" if names else ""
        verb = "Changed" if changed else "Left out"
        sentences.append(f"{verb}: {reason} ({counts.total():,}{where}).")
    return sentences


def some_of(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def corners_of(line: shapely.Geometry) -> Outline:
    """To the millimetre."""
    return tuple(map(tuple, shapely.get_coordinates(line).round(3).tolist()))


def parts_of(shape: shapely.Geometry, kind: str) -> list[shapely.Geometry]:
    """The single geometries of one kind, such as "Polygon", in a collection."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if part.geom_type == kind and not part.is_empty]


def outlines_of(area: shapely.Geometry, top: float) -> list[Shape]:
    """An outline is one ring, so each hole is joined to the outside by a hairline cut."""
    shapes = []
    for part in parts_of(area, "Polygon"):
        cuts = shapely.shortest_line(list(part.interiors), part.exterior)
        opened = part.difference(shapely.union_all(shapely.buffer(cuts, _SLIT, cap_style="square")))
        pieces = parts_of(opened, "Polygon") if part.interiors else [part]
        shapes += [Shape(corners_of(piece.exterior)[:-1], True, top) for piece in pieces]
    return shapes
