"""Places labels so that they cover neither each other nor a marker. Plotly does not."""

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from tcl_core.charts.style import CLEAR, FONT_SIZE, Spec, escaped, shortened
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
_LINE_HEIGHT = 1.25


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
    _placed: list[tuple[Label, Point, str]] = field(default_factory=list)

    def keep_clear(self, points: Sequence[Point], marker: float) -> None:
        centres = self._pixels(points)
        self._taken = np.vstack(
            [self._taken, np.hstack([centres - marker / 2, centres + marker / 2])]
        )

    def keep_corner_clear(self) -> None:
        """The top left one, for the caption of the weeks."""
        self._taken = np.vstack([self._taken, [0, self.height - 20, 115, self.height]])

    def place(self, label: Label) -> bool:
        """Give the label its first free position. False if it had to be left out."""
        texts = (label.text, *label.briefer)
        tries = (
            replace(label, text=text, marker=marker, required=False)
            for text in texts
            for marker in (label.marker, *label.gaps)
        )
        return any(map(self._place, tries)) or (
            label.required and self._place(replace(label, text=texts[-1]))
        )

    def _place(self, label: Label) -> bool:
        spots = self._pixels(label.spots)
        if not ((spots >= 0) & (spots <= (self.width, self.height))).all(axis=1).any():
            return False
        sides = _SIDEWAYS if label.sideways else _SIDES if label.marker else _CENTRED
        half = _text_size(label) / 2
        offsets = np.array(list(sides.values())) * (half + label.marker / 1.6 + 1)
        centres = (spots[:, None] + offsets).reshape(-1, 2)
        boxes = np.hstack([centres - half, centres + half])
        frame = np.array([[0, 0, self.width, self.height]])
        off_plot = 4 * half.prod() - _shared_area(boxes, frame)
        covered = (_shared_area(boxes, self._taken) + 3 * off_plot).round()
        best = int(covered.argmin())
        if covered[best] > 0 and not label.required:
            return False
        spot, side = divmod(best, len(sides))
        self._taken = np.vstack([self._taken, boxes[best]])
        self._placed.append((label, label.spots[spot], list(sides)[side]))
        return True

    def traces(self) -> list[Spec]:
        """The labels placed, a trace for each style. Unseen markers set them off in pixels."""
        styles: dict[tuple[str | None, int, bool], list[tuple[Label, Point, str]]] = {}
        for placed in self._placed:
            styles.setdefault((placed[0].colour, placed[0].size, placed[0].bold), []).append(placed)
        return [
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
