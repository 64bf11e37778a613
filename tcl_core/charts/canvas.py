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
from tcl_core.charts.style import (
    LEGEND_ROW,
    Spec,
    axis,
    figure,
    hover,
    legend_at,
    legend_rows,
    shortened,
    weeks_caption,
)
from tcl_core.drawing.underlay import placed_image
from tcl_core.phases import Phase
from tcl_core.presentation.extent import Extent
from tcl_core.presentation.shapes import joined
from tcl_core.project import Point, Underlay
from tcl_core.site import Site

_USUAL_ENTRIES = ("Under no hook", "Free location", "Supply", "Demand", "Conflict")
_LUFFING_ENTRIES = ("Working limit", "Swept", "Parked")
# What a legend with too many entries does without, first to last.
_PLAIN_ENTRIES = ("Landing point", "Swept", "Free location", "Excluded", "Demand", "Supply")
_SPECK = 4  # pixels; a label may cover a marker as small as a landing point's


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
_HUDDLED = 45  # pixels between points, below which long names stand outside them all
_MANY_POINTS = 40
_THUMBNAIL = 380  # pixels across, below which a map counts as crowded
_PIXELS_A_LABEL = 9_000  # of the plot; labels as sparse as this are tried however near they lie


class Canvas:
    """Margins depend on the site, size and extent alone, so that equal ones give an equal scale."""

    def __init__(self, site: Site, extent: Extent, width: int, height: int, legend: bool) -> None:
        self.height, self.legend = height, legend
        digits = len(f"{max(abs(extent.south), abs(extent.north)):,.0f}")
        luffs = any(kind.luffs for kind in site.crane_types)
        self._margin = {"l": 32 + 6 * digits, "r": 6, "t": 6}
        across = max(100, width - self._margin["l"] - self._margin["r"])
        usual = legend_rows(_USUAL_ENTRIES + luffs * _LUFFING_ENTRIES, across)
        self._legend_rows = legend * min(usual, 3 if width < _THUMBNAIL else 2)
        self._margin["b"] = 26 + LEGEND_ROW * self._legend_rows
        up = max(100, height - self._margin["t"] - self._margin["b"])
        self.visible = west, south, east, north = extent.filling(across, up)
        self.pixels_a_metre = across / (east - west)
        job = site.whole_site  # so that labels do not come and go with the weeks
        spacing = _usual_spacing(job) * self.pixels_a_metre
        self.room, self._huddled = spacing / _air_needed(job), spacing < _HUDDLED
        self._weeks = site.weeks if isinstance(site, Phase) else None
        self._thumbnail = width < _THUMBNAIL
        if self._thumbnail:
            self.room = min(self.room, _ROOM_NEEDED[Rank.IN_USE] - 1)
        self._few = across * up / _PIXELS_A_LABEL
        widest = max(len(f"{value:,.0f} m") for value in (west, east))
        self._x_ticks = max(2, min(6, across // (9 * widest + 30)))
        self._placer = LabelPlacer((west, east), (south, north), across, up)
        if self._weeks:
            self._placer.keep_corner_clear()
        self._urgent: set[Point] = set()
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
        if self._thumbnail and rank == Rank.IN_USE and label.briefer:  # or names hide the plan
            label = replace(label, text=label.briefer[-1], briefer=())
        self._labels.append((rank, label))

    def avoid(self, line: Sequence[Point]) -> None:
        self._placer.avoid(line)

    def name_first(self, points: Iterable[Named]) -> None:
        self._urgent |= {(point.x, point.y) for point in points}

    def marker_size(self, full: int) -> int:
        return round(full * min(1.0, max(0.6, (self.room / _ROOMY) ** 0.5)))

    def figure(self, underlay: Underlay | None) -> go.Figure:
        self._place_labels()
        self._fit_legend()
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

    def _fit_legend(self) -> None:
        """A row more would cover the axis, or else change the scale."""
        shown = {t["name"]: t for t in (*self._areas, *self._markers) if t.get("showlegend")}
        for name in _PLAIN_ENTRIES if self.legend else ():
            if name in shown and legend_rows(list(shown), self._placer.width) > self._legend_rows:
                shown.pop(name)["showlegend"] = False

    def _place_labels(self) -> None:
        """A few labels all find room, on leaders if need be.

        Of a multitude, the lesser are left to the hover text: all would be a blur.
        """
        view = shapely.box(*self.visible)
        seen: dict[Rank, list[Label]] = {rank: [] for rank in Rank}
        for rank, label in self._labels:
            if shapely.intersects_xy(view, label.spots).any():
                urgent = label.marker and label.spots[0] in self._urgent
                seen[min(rank, Rank.ALERT) if urgent else rank].append(label)
        ranks, sparse = list(Rank), len(seen[Rank.IN_USE]) <= self._few
        if sparse:  # a name can stand off from its point better than a count from its route
            ranks.insert(ranks.index(Rank.ZONE), ranks.pop(ranks.index(Rank.TRIPS)))
        led = {Rank.ALERT, Rank.ZONE} | ({Rank.IN_USE, Rank.CHOICE} if sparse else set())
        if sparse and self._huddled:
            led |= {Rank.TRIPS, Rank.FEATURE}
            named = (*seen[Rank.CRANE], *seen[Rank.ALERT], *seen[Rank.IN_USE], *seen[Rank.CHOICE])
            self._placer.avoid_among([label.spots[0] for label in named])
            if len(seen[Rank.IN_USE] + seen[Rank.ZONE]) <= self._few:  # or a road's walls them in
                seen[Rank.ZONE], seen[Rank.IN_USE] = [], seen[Rank.IN_USE] + seen[Rank.ZONE]
        for rank in ranks:
            few = len(seen[rank]) <= self._few and rank < Rank.UNUSED
            if few and rank in led:
                self._placer.place_most([replace(label, leader=True) for label in seen[rank]])
            elif few or self.room >= _ROOM_NEEDED.get(rank, 0):
                for label in seen[rank]:
                    self._placer.place(label)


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
