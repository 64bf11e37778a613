"""A to-scale plan view that layers of traces and labels are drawn on."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import IntEnum
from typing import Any

import plotly.graph_objects as go
import shapely

from tcl_core.auditing.findings import Named
from tcl_core.charts.labels import Label, LabelPlacer
from tcl_core.charts.style import Spec, axis, figure, hover, legend_at, shortened, weeks_caption
from tcl_core.drawing.underlay import placed_image
from tcl_core.phases import Phase
from tcl_core.presentation.extent import Extent
from tcl_core.presentation.shapes import joined
from tcl_core.project import Underlay
from tcl_core.site import Site

_LEGEND_LENGTH, _LUFFING_ENTRIES, _LEGEND_ROW = 560, 300, 20  # pixels
_SPECK = 4  # pixels; a label may cover a marker as small as a landing point's
_RING = 27  # a label that finds no room by its marker may stand outside a ring round it


class Rank(IntEnum):
    """Which labels get the free space first."""

    CRANE = 0
    ALERT = 1
    ZONE = 2
    IN_USE = 3
    CHOICE = 4
    TRIPS = 5
    FEATURE = 6
    UNUSED = 7


# Pixels between neighbouring points: for markers of full size, and for labels of each rank.
_ROOMY = 36
_ROOM_NEEDED = {Rank.IN_USE: 21, Rank.TRIPS: 24, Rank.UNUSED: 27}
_MANY_POINTS = 40
_THUMBNAIL = 380  # pixels across, below which a map counts as crowded
_PIXELS_A_LABEL = 9_000  # of the plot; labels as sparse as this are tried however near they lie


class Canvas:
    """Margins depend on the site, size and extent alone, so that equal ones give an equal scale."""

    def __init__(self, site: Site, extent: Extent, width: int, height: int, legend: bool) -> None:
        self.height, self.legend = height, legend
        digits = len(f"{max(abs(extent.south), abs(extent.north)):,.0f}")
        luffs = any(kind.luffs for kind in site.crane_types)
        rows = math.ceil((_LEGEND_LENGTH + luffs * _LUFFING_ENTRIES) / width) if legend else 0
        self._margin = {"l": 32 + 6 * digits, "r": 6, "t": 6, "b": 26 + _LEGEND_ROW * rows}
        across = max(100, width - self._margin["l"] - self._margin["r"])
        up = max(100, height - self._margin["t"] - self._margin["b"])
        self.visible = west, south, east, north = extent.filling(across, up)
        self.pixels_a_metre = across / (east - west)
        job = site.whole_site  # so that labels do not come and go with the weeks
        self.room = _usual_spacing(job) * self.pixels_a_metre / _air_needed(job)
        self._weeks = site.weeks if isinstance(site, Phase) else None
        if width < _THUMBNAIL:
            self.room = min(self.room, _ROOM_NEEDED[Rank.IN_USE] - 1)
        self._few = across * up / _PIXELS_A_LABEL
        widest = max(len(f"{value:,.0f} m") for value in (west, east))
        self._x_ticks = max(2, min(6, across // (9 * widest + 30)))
        self._placer = LabelPlacer((west, east), (south, north), across, up)
        if self._weeks:
            self._placer.keep_corner_clear()
        self._areas: list[Spec] = []
        self._markers: list[Spec] = []
        self._labels: list[tuple[Rank, Label]] = []

    def lines(self, pieces: Sequence[Any], line: Spec, name: str = "", **options: Any) -> None:
        """Lines or, with a `fillcolor` or `fillpattern`, areas. They lie under every marker."""
        if pieces:
            fill = "toself" if {"fillcolor", "fillpattern"} & set(options) else "none"
            trace = {"mode": "lines", "line": line, "fill": fill, "hoverinfo": "skip"}
            self._areas.append(trace | joined(pieces) | self._legend_entry(name) | options)

    def markers(
        self,
        points: Sequence[Named],
        marker: Spec,
        texts: Iterable[str],
        name: str = "",
        customdata: Sequence[tuple[str, str]] | None = None,
    ) -> None:
        if not points:
            return
        trace: Spec = {
            "mode": "markers",
            "x": [point.x for point in points],
            "y": [point.y for point in points],
            "marker": marker,
            "unselected": {"marker": {"opacity": 1}},
            "customdata": [list(pair) for pair in customdata] if customdata else None,
        }
        self._markers.append(trace | hover(texts) | self._legend_entry(name))
        if marker.get("opacity") != 0 and marker["size"] > _SPECK:
            self._placer.keep_clear([(point.x, point.y) for point in points], marker["size"])

    def label(self, rank: Rank, label: Label) -> None:
        self._labels.append((rank, label))

    def marker_size(self, full: int) -> int:
        return round(full * min(1.0, max(0.6, (self.room / _ROOMY) ** 0.5)))

    def figure(self, underlay: Underlay | None) -> go.Figure:
        self._place_labels()
        ticks: Spec = {
            "tickformat": ",.0f",
            "ticksuffix": " m",
            "tickfont": {"size": 10},
            "nticks": 6,
        }
        shared = axis(**ticks, fixedrange=False, automargin=False, showgrid=underlay is None)
        # Left to widen a range instead, Plotly would zoom out a little at every resize.
        shared["constrain"] = "domain"
        west, south, east, north = self.visible
        return figure(
            [*self._areas, *self._markers, *self._placer.traces()],
            self.height,
            xaxis=shared | {"range": [west, east], "tickangle": 0, "nticks": self._x_ticks},
            yaxis=shared | {"range": [south, north], "scaleanchor": "x", "scaleratio": 1},
            margin=self._margin | {"autoexpand": False, "pad": 0},
            showlegend=self.legend,
            legend=legend_at(top=False) | {"itemclick": False, "itemdoubleclick": False},
            annotations=[weeks_caption(self._weeks)] if self._weeks else [],
            images=[_image(underlay)] if underlay else [],
        )

    def _legend_entry(self, name: str) -> Spec:
        known = any(trace.get("name") == name for trace in (*self._areas, *self._markers))
        return {"name": name, "showlegend": not known} if name else {}

    def _place_labels(self) -> None:
        """On a crowded map the lesser labels are left to the hover text: all would be a blur."""
        view = shapely.box(*self.visible)
        for rank in Rank:
            labels = [label for own, label in self._labels if own == rank]
            seen = [one for one in labels if shapely.intersects_xy(view, one.spots).any()]
            few = len(seen) <= self._few
            if (few and rank < Rank.UNUSED) or self.room >= _ROOM_NEEDED.get(rank, 0):
                roomy = few or self.room >= _ROOM_NEEDED[Rank.TRIPS]
                for label in seen:
                    outside = (_RING,) if roomy and label.marker and rank <= Rank.CHOICE else ()
                    self._placer.place(replace(label, gaps=(*label.gaps, *outside)))


def _usual_spacing(site: Site) -> float:
    """The median distance from a supply or demand point to its nearest neighbour."""
    points = shapely.points(
        list({(p.x, p.y) for p in site.supply_points + site.demand_points}) or [(0, 0)]
    )
    _, distances = shapely.STRtree(points).query_nearest(
        points, exclusive=True, return_distance=True, all_matches=False
    )
    return statistics.median(distances) if len(distances) else math.inf


def _air_needed(site: Site) -> float:
    """Long names, and a multitude of them, need more space than a few like D1."""
    letters = [len(shortened(point.name)) for point in site.supply_points + site.demand_points]
    long_names = max(1.0, statistics.median(letters or [1]) / 4) ** 0.75
    return long_names * (1.33 if len(letters) > _MANY_POINTS else 1)


def _image(underlay: Underlay) -> Spec:
    placed = placed_image(underlay)
    return {
        "source": placed.data_uri,
        "xref": "x",
        "yref": "y",
        "x": placed.west,
        "y": placed.north,
        "sizex": placed.width,
        "sizey": placed.height,
        "sizing": "stretch",
        "layer": "below",
        "opacity": 0.7,
    }
