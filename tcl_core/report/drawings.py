"""The plan and the section, true to their stated scale on A4 and on A3."""

import math
from itertools import groupby
from typing import Any

from tcl_core import charts
from tcl_core.auditing.findings import AuditedPhase
from tcl_core.charts.maps import MOST_CRANES_UNZOOMED
from tcl_core.charts.style import Colours
from tcl_core.charts.to_scale import PIXELS_A_METRE, Drawing, scaled_plan, scaled_section
from tcl_core.phases import Phase
from tcl_core.presentation import tables
from tcl_core.presentation.formatting import listed, number
from tcl_core.project import Underlay
from tcl_core.report.page import (
    HALF_WIDTH,
    PAPERS,
    WIDTH,
    Html,
    block,
    element,
    pairs,
    plot,
    section,
    table,
)
from tcl_core.result import Result
from tcl_core.weeks import Weeks

_TALLEST = 840  # pixels on A4, of a drawing or of two that share a page
_LONGEST_BAR = 240  # pixels
_MOST_STAGES = 8
_SETTING_OUT = ["Crane", "Model", "Jib kind", "X (m)", "Y (m)", "Height (m)", "Jib level (m)"]
_NORTH_ARROW = Html(
    '<svg class="north" width="26" height="42" role="img" aria-label="North is up">'
    '<text x="13" y="11" text-anchor="middle" font-weight="700">N</text>'
    '<path d="M13 14 4 41 13 34 22 41Z" fill="white" stroke="black"/>'
    '<path d="M13 14 13 34 22 41Z"/></svg>'
)


def plan_and_section(base: Result, colours: Colours, underlay: Underlay | None) -> list[Html]:
    peak = base.in_week()
    if peak.audit is None or not peak.audit.cranes:
        return []
    plans, sections, heights = [], [], []
    for paper, enlarged in PAPERS.items():
        width, height = int(WIDTH * enlarged), int(_TALLEST * enlarged)
        plan = scaled_plan(base, colours, underlay, width, height)
        side = scaled_section(base, colours, width, height, plan.scale)
        heights.append((plan.figure.layout.height + side.figure.layout.height) / enlarged)
        plans.append(_on_paper(plan, paper, width, _NORTH_ARROW))
        sections.append(_on_paper(side, paper, width))
    when = f" at the peak, in {peak.site.weeks}" if isinstance(peak.site, Phase) else ""
    rest = [
        block(f"Section{when}, with all that lies in front and behind", *sections),
        block("Setting out", table(tables.crane_table(base)[[*_SETTING_OUT, "Jib (m)"]])),
    ]
    return section(
        "Plan and section",
        block(f"Plan{when}", *plans),
        *(rest if min(heights) <= _TALLEST else reversed(rest)),  # the table fills the gap
        *_stages(base, colours),
        *_close_ups(base, colours),
    )


def _spells(base: Result) -> list[list[AuditedPhase]]:
    """The runs of phases in which the same cranes stand."""
    phases = base.audit.phases if base.audit else ()
    runs = groupby(phases, lambda phase: set(phase.plan.cranes))
    return [list(run) for cranes, run in runs if cranes]


def _on_paper(drawing: Drawing, paper: str, width: int, *more: Html) -> Html:
    scale = element("b", f"Scale 1:{drawing.scale}")
    stated = element("span", scale, f" on {paper} portrait, printed at 100%")
    strip = element("div", *more, _scale_bar(drawing.scale), stated, style="scale")
    return element("div", plot(drawing.figure, width), strip, style=f"drawing {paper}")


def _scale_bar(scale: int) -> Html:
    """A round length in five parts. It stays true however the page is enlarged."""
    most = _LONGEST_BAR * scale / PIXELS_A_METRE
    power = 10 ** math.floor(math.log10(most))
    metres = max(step * power for step in (1, 2.5, 5) if step * power <= most)
    part = metres / 5 * PIXELS_A_METRE / scale
    boxes = (
        f'<rect x="{8 + n * part:.2f}" y="16" width="{part:.2f}" height="6" stroke="black" '
        f'fill="{"white" if n % 2 else "black"}"/>'
        for n in range(5)
    )
    ticks = (
        f'<text x="{8 + n * part:.2f}" y="11" text-anchor="middle">{number(n * metres / 5)}</text>'
        for n in range(6)
    )
    unit = f'<text x="{14 + 5 * part:.2f}" y="23">m</text>'
    content = "".join([*boxes, *ticks, unit])
    return Html(f'<svg class="bar" width="{5 * part + 32:.0f}" height="26">{content}</svg>')


def _stages(base: Result, colours: Colours) -> list[Html]:
    runs, maps = _spells(base), []
    options: dict[str, Any] = {"colours": colours, "width": HALF_WIDTH, "height": 260}
    for run in runs if 1 < len(runs) <= _MOST_STAGES else ():
        weeks = Weeks(run[0].weeks.first, run[-1].weeks.last)
        names = listed(run[0].audit.names_by_location.values(), 6)
        figure = charts.layout_map(base, week=weeks.last, legend=False, candidates=False, **options)
        maps.append(
            block(
                f"{names} in {weeks}" + ", at the end" * (len(run) > 1),
                plot(figure, HALF_WIDTH),
            )
        )
    return pairs(maps)


def _close_ups(base: Result, colours: Colours) -> list[Html]:
    """On a large site the plan has no room for names, so each crane gets its own."""
    peak = base.in_week().audit
    if peak is None or len(peak.cranes) <= MOST_CRANES_UNZOOMED:
        return []
    options: dict[str, Any] = {"colours": colours, "width": WIDTH, "height": 440}
    return [
        block(
            f"Around {name}",
            plot(charts.layout_map(base, crane=location, candidates=False, **options)),
        )
        for location, name in peak.names_by_location.items()
    ]
