"""Each crane's load chart as a curve, with its worst lifts on it."""

import math
from collections import defaultdict
from collections.abc import Sequence

import plotly.graph_objects as go

from tcl_core.auditing.heavy_lifts import HeavyLift
from tcl_core.auditing.reach import CurveStep, load_curve
from tcl_core.charts.labels import Label, LabelPlacer
from tcl_core.charts.style import (
    CLEAR,
    DANGER,
    NEUTRAL,
    WARNING,
    Colours,
    Spec,
    axis,
    colours_for,
    escaped,
    figure,
    hover,
    legend_at,
    nothing_to_show,
    shortened,
)
from tcl_core.crane_names import crane_names
from tcl_core.plan import Crane
from tcl_core.presentation import lifting
from tcl_core.presentation.formatting import listed, number
from tcl_core.result import Result
from tcl_core.site import Site

# Pixels.
_LEAST_HEIGHT, _TITLE, _TICKS, _BESIDE, _LEGEND_ROW, _LEGEND_LENGTH = 150, 20, 24, 40, 21, 640
_MARKERS: dict[str, Spec] = {
    lifting.OVERLOAD: {"symbol": "x", "size": 11, "color": DANGER},
    lifting.CRITICAL: {"symbol": "triangle-up", "size": 11, "color": DANGER},
    lifting.UNLESS_SPLIT: {"size": 9, "color": CLEAR, "line": {"color": WARNING, "width": 2}},
    "": {"size": 8, "color": NEUTRAL},
}


def load_curves(
    result: Result,
    *,
    colours: Colours | None = None,
    crane: str | None = None,
    cranes: Sequence[Crane] = (),
    width: int = 640,
    height: int = 400,
    legend: bool = True,
) -> go.Figure:
    """A panel for each crane of the job: all, those at location `crane`, or just `cranes`.

    It grows beyond `height` if the panels need that.
    """
    every = dict.fromkeys(cranes or (result.plan.cranes if result.plan else ()))
    shown = [one for one in every if crane in (None, one.location)]
    if not shown:
        return nothing_to_show("There is no crane to show.")
    site, colours = result.site, colours_for(result, colours)
    columns = 2 if len(shown) > (1 if width > 600 else 2) else 1
    rows = math.ceil(len(shown) / columns)
    under = _LEGEND_ROW * math.ceil(_LEGEND_LENGTH / width) * legend
    wide, tall = width / columns, max(_LEAST_HEIGHT, (height - under) / rows)
    height = round(rows * tall + under)
    traces: list[Spec] = []
    layout: Spec = {"annotations": []}
    for n, one in enumerate(shown):
        row, column = divmod(n, columns)
        left, top = column * wide + _BESIDE, height - row * tall - _TITLE
        across, up = wide - _BESIDE - 12, tall - _TITLE - _TICKS
        lifts = [lift for lift in result.heavy_lifts if lift.crane == one]
        steps = load_curve(site, one)
        reach = 1.06 * max([site.type_named[one.type].jib, *(lift.radius for lift in lifts)])
        most = 1.15 * max([1, *(s.capacity for s in steps), *(lift.load for lift in lifts)])
        placer = LabelPlacer((0, reach), (0, most), across, up)
        suffix = str(n + 1) if n else ""
        axes = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        drawn = [*_curves(site, steps, colours[one.location]), *_lifts(site, lifts, placer)]
        traces += [trace | axes for trace in drawn]
        ticks: Spec = {"tickfont": {"size": 10}, "nticks": 5, "automargin": False, "showgrid": True}
        layout[f"xaxis{suffix}"] = axis(
            **ticks, range=[0, reach], ticksuffix=" m", anchor=axes["yaxis"], tickangle=0
        ) | {"domain": [left / width, (left + across) / width]}
        layout[f"yaxis{suffix}"] = axis(
            **ticks, range=[0, most], ticksuffix=" t", ticklabelstandoff=6, anchor=axes["xaxis"]
        ) | {"domain": [(top - up) / height, top / height]}
        names = ", ".join(name for stay, name in crane_names(result).items() if stay.crane == one)
        title = f"{names}: {shortened(one.type, int(across / 7) - len(names), site.type_named)}"
        layout["annotations"].append(_title(title, left / width, top / height))
    _name_each_once(traces)
    margin = dict.fromkeys("lrtb", 0) | {"autoexpand": False}
    key = legend_at(top=False) | {"itemclick": False, "itemdoubleclick": False}
    return figure(traces, height, margin=margin, legend=key, showlegend=legend, **layout)


def _curves(site: Site, steps: Sequence[CurveStep], colour: str) -> list[Spec]:
    """In steps, as the planner reads a chart: nothing is interpolated."""
    critical = site.settings.critical_lift
    curves = {
        "Load chart": ([step.capacity for step in steps], {"color": colour, "width": 2}),
        "Allowed": ([step.allowed for step in steps], {"color": NEUTRAL, "width": 1.5}),
        f"{number(critical, 1)}% of chart": (
            [step.capacity * critical / 100 for step in steps],
            {"color": WARNING, "width": 1.2, "dash": "dot"},
        ),
    }
    if all(math.isclose(step.allowed, step.capacity) for step in steps):
        del curves["Allowed"]
    radii = [radius for step in steps for radius in (step.inner, step.outer)]
    return [
        {"mode": "lines", "name": name, "line": line, "hoverinfo": "x+y+name", "x": radii}
        | {"y": [value for value in tonnes for _ in range(2)]}
        for name, (tonnes, line) in curves.items()
    ]


def _lifts(site: Site, lifts: Sequence[HeavyLift], placer: LabelPlacer) -> list[Spec]:
    traces = []
    for flag, marker in _MARKERS.items():
        spots = defaultdict(list)
        for lift in lifts:
            if lifting.flag(lift) == flag:
                spots[round(lift.radius, 1), round(lift.load, 2)].append(_described(lift))
        if spots:
            x, y = zip(*spots, strict=True)
            trace = {"mode": "markers", "x": x, "y": y, "marker": marker, "name": flag or "Lift"}
            traces.append(trace | hover("\n".join(texts[:6]) for texts in spots.values()))
            placer.keep_clear(list(spots), marker["size"])
    # The worst of each material is named: the lifts come worst first.
    for lift in reversed({lift.material: lift for lift in reversed(lifts)}.values()):
        name = shortened(lift.material, 16, site.material_named)
        placer.place(Label(name, [(lift.radius, lift.load)], 10, size=10))
    return [*traces, *placer.traces()]


def _described(lift: HeavyLift) -> str:
    when = f" in {listed(map(str, lift.weeks))}" if lift.weeks else ""
    load = f"{lifting.LOAD_IS[lift.set_by]}: {lifting.weight_of(lift)}"
    return f"{lift.material} for {lift.activity}{when}\n{load}"


def _title(text: str, x: float, y: float) -> Spec:
    place = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
    return place | {"x": x, "y": y, "text": f"<b>{escaped(text)}</b>", "showarrow": False}


def _name_each_once(traces: Sequence[Spec]) -> None:
    for trace in {trace.get("name"): trace for trace in reversed(traces)}.values():
        trace["showlegend"] = "name" in trace
