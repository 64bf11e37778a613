"""The sections of a report, each a list of pieces of HTML."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import pandas as pd

from tcl_core import charts
from tcl_core.charts.maps import MOST_CRANES_UNZOOMED
from tcl_core.charts.style import Colours
from tcl_core.features import SOLID
from tcl_core.phases import Phase
from tcl_core.presentation import schedules, sentences, tables
from tcl_core.presentation.clearances import PASS, clearance_table
from tcl_core.presentation.formatting import counted, listed, setting_value
from tcl_core.presentation.key_figures import key_figures
from tcl_core.presentation.scenarios import describe_scenario
from tcl_core.project import Project
from tcl_core.questions import applies
from tcl_core.report.page import (
    HALF_WIDTH,
    WIDTH,
    Html,
    block,
    bullets,
    element,
    listing,
    plot,
    table,
)
from tcl_core.result import Result
from tcl_core.rows import NO_OVERSAIL
from tcl_core.settings import SETTINGS
from tcl_core.site import TABLES, Site
from tcl_core.weeks import Weeks

_MOST_FAULTS = 6
_MOST_STAGES = 8
_ONE_DAY = (
    "Every workday is alike: each point's total is spread evenly over the shortest programme, "
    "and the busiest crane stretches that programme."
)
_PHASES = (
    "Each activity's quantity is spread evenly over its weeks. Within a phase every workday is "
    "alike, with the buildings as high as at its end, and the busiest crane stretches it. Cranes "
    "change only between phases. Weeks are as planned: a delay does not move them."
)
_ASSUMPTIONS = (
    "Cranes stand only at the candidate locations given. A proof holds for those locations and "
    "for the inputs as entered.",
    "A jib takes the shorter way round. Capacities come from the load chart, with no "
    "interpolation between its rows.",
    "The true cost counts every rule and cost. The planned cost is what the search saw, with "
    "the scenario's switches.",
    "Foundations, wind, ties, climbing, erection access and local regulations are not checked.",
)


def recommendation(project: Project, base: Result, colours: Colours) -> list[Html]:
    several = len(project.results) > 1
    figures = [
        element(
            "div",
            element("span", figure.label, style="quiet"),
            element("b", figure.value),
            element("span", figure.note, style="quiet"),
        )
        for figure in key_figures(base)
    ]
    site_plan = charts.layout_map(
        base, colours=colours, underlay=project.underlay, width=WIDTH, height=470
    )
    return [
        element("h2", f"Recommendation: {base.name}" if several else "Recommendation"),
        element("p", sentences.answer(base), style="lead"),
        bullets(describe_scenario(base.scenario, project.site), "quiet"),
        element("div", *figures, style="figures"),
        element("p", sentences.proof(base)),
        element("p", sentences.recommendation(project.results, base) if several else ""),
        *_alerts(base),
        plot(site_plan),
        block("Hire schedule", table(schedules.hire_table(base))),
        block("Cranes", *_crane_tables(base)),
    ]


def programme(base: Result, colours: Colours) -> list[Html]:
    """Along the weeks, and a map of each spell in which the same cranes stand."""
    if base.audit is None or not base.audit.phases:
        return []
    spells = [list(run) for _, run in groupby(base.audit.phases, lambda p: set(p.plan.cranes))]
    options: dict[str, Any] = {
        "colours": colours,
        "width": HALF_WIDTH,
        "height": 290,
        "legend": False,
    }
    maps = [
        block(
            f"The cranes of {Weeks(run[0].weeks.first, run[-1].weeks.last)}",
            plot(charts.layout_map(base, week=run[-1].weeks.last, **options), HALF_WIDTH),
        )
        for run in (spells if 1 < len(spells) <= _MOST_STAGES else ())
    ]
    return [
        element("h2", "Through the job"),
        block("Cranes and activities", plot(charts.timeline(base, colours=colours))),
        block(
            f"Hook time: {sentences.hook_total(base.audit)}",
            plot(charts.hook_histogram(base, height=400)),
        ),
        *(element("div", *maps[n : n + 2], style="pair") for n in range(0, len(maps), 2)),
        block("Cost over time", plot(charts.cost_over_time(base, height=260, legend=True))),
    ]


def details(base: Result, colours: Colours) -> list[Html]:
    if base.audit is None:
        return []
    loads, storage = charts.crane_loads(base, colours=colours), charts.storage_use(base)
    pairs = clearance_table(base)
    conflicts = bullets([sentences.describe_conflict(base, one) for one in base.audit.conflicts])
    day = ""
    if isinstance(peak := base.in_week().site, Phase):
        day, conflicts = f", {peak.weeks}", table(tables.conflict_table(base))
    return [
        element("h2", "The plan in detail"),
        block("Where the money goes", plot(charts.cost_breakdown(base))),
        block("Without a tower crane", table(schedules.other_means_table(base))),
        element(
            "div",
            block(f"Each crane's day{day}", plot(loads, HALF_WIDTH)),
            block(f"What each supply point stores{day}", plot(storage, HALF_WIDTH)),
            style="pair",
        ),
        block("Heights", plot(charts.elevation(base, colours=colours, width=WIDTH, height=320))),
        *listing("Clearances between cranes", table(pairs, "Note")),
        *listing("Conflicts", conflicts),
        block("Next best layouts", table(tables.runner_up_table(base))),
    ]


def comparison(project: Project, base: Result, colours: Colours) -> list[Html]:
    results = project.results
    if len(results) < 2:
        return []
    overview = tables.comparison_table(results, base)
    left_out = ["Difference (%)", "Extra workdays", "Layout"]
    extent = charts.common_extent(results)
    ordered = [base, *(result for result in results if result is not base)]
    stays = charts.stays_compared(ordered, colours=colours)
    return [
        element("h2", f"Scenarios compared with {base.name}"),
        table(overview.drop(columns=left_out)),
        block("True cost of each scenario", plot(charts.stacked_costs(results, width=WIDTH))),
        block(
            "Cost against workdays",
            plot(charts.cost_against_workdays(results, width=WIDTH, height=340)),
        ),
        block("Cranes on site", plot(stays) if project.site.programme else Html("")),
        element("h2", "Each scenario, to one scale"),
        *(_scenario(project.site, base, result, colours, extent) for result in ordered),
        *listing("Clearances between overlapping cranes", table(_overlaps(ordered[1:]), "Note")),
    ]


def assumptions(project: Project) -> list[Html]:
    site = project.site
    counted_tables = ("crane_types", "locations", "supply_points", "demand_points", "materials")
    sizes = [
        counted(len(rows), TABLES[n].noun) for n in counted_tables if (rows := getattr(site, n))
    ]
    rows = [
        (declared.label, setting_value(name, getattr(site.settings, name), site.settings.currency))
        for name, declared in SETTINGS.items()
        if name not in ("project", "currency") and applies(name, site)
    ]
    half = (len(rows) + 1) // 2
    halves = [
        pd.DataFrame(part, columns=["Setting", "Value"]) for part in (rows[:half], rows[half:])
    ]
    assumed = filter(None, [sentences.assumed(project)])
    explained = [f"{SETTINGS[name].label}: {SETTINGS[name].help}" for name in ("alpha", "beta")]
    return [
        element("h2", "Assumptions"),
        bullets(
            [
                f"The site has {listed(sizes)}.",
                _PHASES if site.programme else _ONE_DAY,
                *_ASSUMPTIONS,
                *assumed,
            ]
        ),
        element("div", *(element("div", table(frame)) for frame in halves), style="pair"),
        element("p", " ".join(explained), style="quiet"),
        *listing("Site features", table(_features(site))),
    ]


def warnings(project: Project) -> list[Html]:
    """What is not already said beside a plan."""
    current = {result.name for result in project.results}
    stale = [result.name for result in project.stale_results if result.name not in current]
    unsolved = [s.name for s in project.scenarios if s.name not in current.union(stale)]
    unproven = [result.name for result in project.results if result.status == "feasible"]
    found = [str(fault) for fault in project.warnings]
    for phrase, names in (
        ("Left out, as the inputs have changed since they were solved", stale),
        ("Left out, as they have not been solved", unsolved),
        ("Not proven best, so a longer search might find a cheaper plan", unproven),
    ):
        found += [f"{phrase}: {listed(names)}."] if names else []
    return [element("h2", "Warnings"), bullets([sentences.DISCLAIMER, *found], "warning")]


def lifts(base: Result, colours: Colours) -> list[Html]:
    """On a large site the overall map has no room for names, so each crane gets its own."""
    if base.audit is None:
        return []
    peak = base.in_week().audit or base.audit
    cranes = peak.cranes if len(peak.cranes) > MOST_CRANES_UNZOOMED else ()
    close_ups = [
        block(
            f"{crane.type} at {crane.location}",
            plot(
                charts.layout_map(
                    base, colours=colours, crane=crane.location, width=WIDTH, height=440
                )
            ),
        )
        for crane in cranes
    ]
    return [element("h2", f"Daily lifts: {base.name}"), *close_ups, table(tables.lift_table(base))]


def _crane_tables(base: Result) -> list[Html]:
    """What each crane is, and then its day: together they are too wide for a page."""
    frame = tables.crane_table(base)
    headers = list(frame)
    names, day = headers[: headers.index("Model")], headers.index("Jib (m)") + 1
    return [table(frame[headers[:day]]), table(frame[names + headers[day:]])]


def _features(site: Site) -> pd.DataFrame:
    rows = [
        (
            feature.name,
            feature.kind,
            feature.height if feature.kind in SOLID else None,
            feature.stand_off if feature.kind == NO_OVERSAIL else None,
        )
        for feature in site.features
    ]
    return pd.DataFrame(rows, columns=["Feature", "Kind", "Height (m)", "Stand-off (m)"])


def _alerts(result: Result, most: int | None = None) -> list[Html]:
    found = result.audit
    faults = [reason.text for reason in result.reasons[1:]]
    faults += [violation.message for violation in found.violations] if found else []
    cautions = list(found.warnings) if found else []
    return [bullets(_first(faults, most), "danger"), bullets(_first(cautions, most), "warning")]


def _first(items: list[str], most: int | None) -> list[str]:
    if most is None or len(items) <= most:
        return items
    return [*items[: most - 1], f"And {len(items) - most + 1} more."]


def _scenario(
    site: Site, base: Result, result: Result, colours: Colours, extent: charts.Extent
) -> Html:
    story = sentences.answer(base) if result is base else sentences.what_changed(base, result)
    words = element(
        "div",
        element("h3", result.name),
        element("p", ". ".join(describe_scenario(result.scenario, site)), style="quiet"),
        element("p", story),
        *_alerts(result, _MOST_FAULTS),
    )
    small_map = charts.layout_map(
        result, colours=colours, extent=extent, width=HALF_WIDTH, height=290, legend=False
    )
    return element("div", words, element("div", plot(small_map, HALF_WIDTH)), style="pair")


def _overlaps(results: Sequence[Result]) -> pd.DataFrame:
    frames = {result.name: clearance_table(result) for result in results}
    close = {
        name: frame[(frame["Overlap (m)"] > 0) | (frame["Result"] != PASS)]
        for name, frame in frames.items()
        if not frame.empty
    }
    if not close:
        return pd.DataFrame()
    return pd.concat(close, names=["Scenario"]).reset_index(level=0)
