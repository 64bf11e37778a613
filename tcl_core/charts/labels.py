"""Places labels so that they cover neither each other nor a marker. Plotly does not."""

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from tcl_core.charts.style import CLEAR, FONT_SIZE, NEUTRAL, Spec, escaped, shortened
from tcl_core.presentation.shapes import joined
from tcl_core.project import Point

# Plotly's text positions in order of preference, with the direction of each.
_SIDES = {
    "top center": (0, 1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    "bottom center": (0, -1),
    "top right": (1, 1),
    "top left": (-1, 1),
    "bottom right": (1, -1),
    "bottom left": (-1, -1),
}
_SIDEWAYS = {side: _SIDES[side] for side in ("middle right", "middle left")}
_CENTRED = {"middle center": (0, 0)}
_CHARACTER_WIDTH = 0.6  # of the font size; a little generous for the usual sans-serif fonts
_LINE_HEIGHT = 1.3
_LEADER_LENGTHS = np.array([18, 28, 40, 54, 70, 90, 115, 145])  # pixels
_TURNS = np.radians(np.arange(90, 450, 15))
_LEADER_HEADINGS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_SHORT = 45  # pixels; a label no wider than this hides little of a line that it lies on
_ORDERS_TRIED = 3
_DETOUR = 40  # pixels that a leader goes further rather than through a marker


@dataclass(frozen=True)
class Label:
    """Plain text for one of `spots`, which are tried in order."""

    text: str
    spots: Sequence[Point]
    marker: float = 0  # pixels across the marker to stand beside; 0 puts the text on the spot
    size: int = FONT_SIZE - 1
    bold: bool = False
    colour: str | None = None
    required: bool = False  # shown even if it must overlap; others are left to the hover text
    briefer: Sequence[str] = ()  # what to say instead, if there is no room
    sideways: bool = False  # never above or below its marker
    gaps: Sequence[float] = ()  # wider markers to stand beside, if there is no room nearer
    leader: bool = False  # with no room near, it may stand off, on a line to its first spot


def wordings(name: str, among: Iterable[str] = (), wrapped: bool = True) -> list[str]:
    """A name from the fullest to the briefest: on a line or two, and then cut short."""
    half = max(14, len(name) // 2 + 4)
    lines = textwrap.wrap(name, half, break_long_words=False) if wrapped else [name]
    whole = ["\n".join(lines)] if len(lines) <= 3 and len(name) <= 48 else []
    cut = [shortened(name, longest, among) for longest in (26, 16)]
    return list(dict.fromkeys([name] * (len(name) <= 18) + whole + cut))


@dataclass
class LabelPlacer:
    """Hands out free space, first come first served, on a plot of a known size in pixels."""

    x_range: Point
    y_range: Point
    width: float
    height: float
    _taken: np.ndarray = field(default_factory=lambda: np.empty((0, 4)))
    _lines: np.ndarray = field(default_factory=lambda: np.empty((0, 4)))
    _placed: list[tuple[Label, Point, str]] = field(default_factory=list)
    _leaders: list[np.ndarray] = field(default_factory=list)
    _written: list[shapely.Geometry] = field(default_factory=list)  # what no leader may cross

    def keep_clear(self, points: Sequence[Point], marker: float) -> None:
        self._taken = np.vstack([self._taken, _boxes(self._pixels(points), marker / 2)])

    def avoid(self, line: Sequence[Point]) -> None:
        """A line that a long label covers only if it has nowhere else to go."""
        self._lines = np.vstack([self._lines, _dots_along(self._pixels(line))])

    def avoid_among(self, points: Sequence[Point]) -> None:
        """Likewise the space between points that lie too close for long labels."""
        crowd = shapely.multipoints(self._pixels(points)).convex_hull.buffer(8)
        grid = np.mgrid[0 : self.width : 12, 0 : self.height : 12].reshape(2, -1).T
        inside = grid[shapely.contains_xy(crowd, grid)]
        self._lines = np.vstack([self._lines, _boxes(inside, 1.5)])

    def keep_corner_clear(self) -> None:
        """The top left one, for the caption of the weeks."""
        self._taken = np.vstack([self._taken, [0, self.height - 20, 125, self.height]])

    def place(self, label: Label) -> bool:
        """Give the label its first free position. False if it had to be left out."""
        spots = self._pixels(label.spots)
        if not ((spots >= 0) & (spots <= (self.width, self.height))).all(axis=1).any():
            return False
        texts = (label.text, *label.briefer)
        for text in texts:
            worded = replace(label, text=text, required=False)
            near = [replace(worded, marker=marker) for marker in (label.marker, *label.gaps)]
            if label.leader and (self._place(worded, off_lines=True) or self._lead(worded)):
                return True
            if any(map(self._place, near)):
                return True
        return label.required and self._place(replace(label, text=texts[-1]))

    def place_most(self, labels: Sequence[Label]) -> None:
        """The first may wall in the last, so those left out or cut short get a turn to go first."""
        order, trials = list(labels), []
        for _ in range(_ORDERS_TRIED):
            trial = self._copy()
            left_out, cut = [], []
            for label in order:
                if not trial.place(label):
                    left_out.append(label)
                elif trial._placed[-1][0].text.count("…") > label.text.count("…"):
                    cut.append(label)
            trials.append(((len(left_out), len(cut)), trial))
            if not (wronged := left_out + cut):
                break
            order = wronged + [label for label in order if label not in wronged]
        vars(self).update(vars(min(trials, key=lambda tried: tried[0])[1]))

    def place_alike(self, labels: Sequence[Label]) -> None:
        """In the fullest wording that fits them all, so that the first leave room for the last."""
        for texts in zip(*((label.text, *label.briefer) for label in labels), strict=False):
            worded = [
                replace(label, text=text, briefer=(), required=False)
                for label, text in zip(labels, texts, strict=True)
            ]
            if all(map(self._copy().place, worded)):
                break
        for label, text in zip(labels, texts if labels else (), strict=True):
            self.place(replace(label, text=text, briefer=label.briefer[-1:]))

    def _copy(self) -> "LabelPlacer":
        return replace(
            self, _placed=[*self._placed], _leaders=[*self._leaders], _written=[*self._written]
        )

    def _place(self, label: Label, off_lines: bool = False) -> bool:
        sides = _SIDEWAYS if label.sideways else _SIDES if label.marker else _CENTRED
        half = _text_size(label) / 2
        offsets = np.array(list(sides.values())) * (half + label.marker / 1.6 + 1)
        boxes = _boxes((self._pixels(label.spots)[:, None] + offsets).reshape(-1, 2), half)
        covered = self._covered(boxes)
        hidden = _shared_area(boxes, self._lines).round() * (2 * half[0] > _SHORT)
        best = int(np.lexsort([hidden, covered])[0])
        if (covered[best] > 0 and not label.required) or (off_lines and hidden[best] > 0):
            return False
        spot, side = divmod(best, len(sides))
        self._write(label, label.spots[spot], list(sides)[side], boxes[best])
        return True

    def _lead(self, label: Label) -> bool:
        """Stand it at the end of the shortest leader that crosses no text and no other leader."""
        spot, half = self._pixels(label.spots)[0], _text_size(label) / 2
        lengths = np.repeat(_LEADER_LENGTHS, len(_LEADER_HEADINGS))
        headings = np.tile(_LEADER_HEADINGS, (len(_LEADER_LENGTHS), 1))
        starts, ends = spot + headings * (label.marker / 2 + 1), spot + headings * lengths[:, None]
        sides = (1.2 * headings).round()
        boxes = _boxes(ends + sides * (half + 2), half)
        free = np.flatnonzero(self._covered(boxes) == 0)
        free = free[_shared_area(boxes[free], self._lines) == 0]
        leaders = shapely.linestrings(np.stack([starts, ends], axis=1))
        free = free[~shapely.intersects(leaders[free], shapely.GeometryCollection(self._written))]
        if not len(free):
            return False
        markers = shapely.STRtree(shapely.box(*self._taken.T))
        crossing, _ = markers.query(leaders[free], "intersects")
        best = free[(lengths[free] + _DETOUR * np.bincount(crossing, minlength=len(free))).argmin()]
        leader = np.array([starts[best], ends[best]])
        self._leaders.append(self._values(leader))
        self._written += [leaders[best], shapely.box(*_boxes(ends[best], 6))]
        self._taken = np.vstack([self._taken, _dots_along(leader)])
        side = next(name for name, way in _SIDES.items() if way == tuple(sides[best]))
        x, y = self._leaders[-1][1].tolist()
        self._write(replace(label, marker=2), (x, y), side, boxes[best])
        return True

    def _covered(self, boxes: np.ndarray) -> np.ndarray:
        frame = np.array([[0, 0, self.width, self.height]])
        off_plot = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1) - _shared_area(boxes, frame)
        return (_shared_area(boxes, self._taken) + 3 * off_plot).round()

    def _write(self, label: Label, spot: Point, side: str, box: np.ndarray) -> None:
        self._taken = np.vstack([self._taken, box])
        self._written.append(shapely.box(*box))
        self._placed.append((label, spot, side))

    def traces(self) -> list[Spec]:
        """The labels placed, a trace for each style. Unseen markers set them off in pixels."""
        styles: dict[tuple[str | None, int, bool], list[tuple[Label, Point, str]]] = {}
        for placed in self._placed:
            styles.setdefault((placed[0].colour, placed[0].size, placed[0].bold), []).append(placed)
        line = {"mode": "lines", "line": {"color": NEUTRAL, "width": 0.8}, "hoverinfo": "skip"}
        leaders = [line | {"name": "Leaders"} | joined(self._leaders)] if self._leaders else []
        return leaders + [
            {
                "mode": "markers+text",
                "x": [spot[0] for _, spot, _ in group],
                "y": [spot[1] for _, spot, _ in group],
                "text": [escaped(label.text).replace("\n", "<br>") for label, _, _ in group],
                "textposition": [side for _, _, side in group],
                "textfont": {"size": size, "weight": 700 if bold else 400}
                | ({"color": colour} if colour else {"shadow": "auto"}),
                "marker": {
                    "size": [label.marker for label, _, _ in group],
                    "color": CLEAR,
                    "opacity": 1,
                    "line": {"width": 0},
                },
                "unselected": {"marker": {"opacity": 1}},
                "hoverinfo": "skip",
            }
            for (colour, size, bold), group in styles.items()
        ]

    def _pixels(self, points: Sequence[Point]) -> np.ndarray:
        low, high = np.array([self.x_range, self.y_range], float).T
        spots = np.array(points, float).reshape(-1, 2)
        return (spots - low) / (high - low) * (self.width, self.height)

    def _values(self, pixels: np.ndarray) -> np.ndarray:
        low, high = np.array([self.x_range, self.y_range], float).T
        return low + pixels / (self.width, self.height) * (high - low)


def _boxes(centres: np.ndarray, half: float | np.ndarray) -> np.ndarray:
    return np.hstack([centres - half, centres + half])


def _dots_along(line: np.ndarray) -> np.ndarray:
    """Small boxes, too close together for a label to lie between them."""
    along = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
    steps = np.linspace(0, along[-1], min(200, int(along[-1] / 8)) + 2)
    return _boxes(np.column_stack([np.interp(steps, along, values) for values in line.T]), 1.5)


def _text_size(label: Label) -> np.ndarray:
    lines = label.text.split("\n")
    longest = max(
        sum(1.7 if unicodedata.east_asian_width(c) in "WF" or c == "×" else 1 for c in line)
        for line in lines
    )
    across = longest * _CHARACTER_WIDTH * (1.06 if label.bold else 1)
    return np.array([across * label.size + 2, len(lines) * _LINE_HEIGHT * label.size])


def _shared_area(boxes: np.ndarray, others: np.ndarray) -> np.ndarray:
    across = np.minimum(boxes[:, 2:3], others[:, 2]) - np.maximum(boxes[:, :1], others[:, 0])
    up = np.minimum(boxes[:, 3:], others[:, 3]) - np.maximum(boxes[:, 1:2], others[:, 1])
    return (np.maximum(across, 0) * np.maximum(up, 0)).sum(axis=1)
