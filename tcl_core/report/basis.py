"""What the strategy rests on: its warnings and assumptions."""

import pandas as pd

from tcl_core.features import SOLID
from tcl_core.new_job.typical import assumed_rates
from tcl_core.presentation import oversail, sentences
from tcl_core.presentation.comparison import costs_differ
from tcl_core.presentation.formatting import counted, listed, setting_value
from tcl_core.project import Project
from tcl_core.questions import applies
from tcl_core.report.page import Html, block, bullets, element, listing, pairs, section, table
from tcl_core.result import Result
from tcl_core.rows import NO_OVERSAIL
from tcl_core.settings import SETTINGS
from tcl_core.site import TABLES, Site

MOST_ON_PAGE_ONE = 3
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
    "Foundations, wind, ties, climbing, erection access and local regulations are not checked.",
)
_TWO_COSTS = (
    "The true cost counts every rule and cost. The planned cost is what the search saw, with "
    "the scenario's switches."
)


def remarks_on(result: Result) -> tuple[list[str], list[str]]:
    """Its faults and its cautions. The first reason for no plan is in the answer itself."""
    found = result.audit
    faults = [reason.text for reason in result.reasons[1:]]
    faults += [violation.message for violation in found.violations] if found else []
    return faults, list(found.warnings) if found else []


def alerts(result: Result, most: int, rest: str = "", but: Result | None = None) -> list[Html]:
    """Without the cautions that hold for the result `but` as well."""
    faults, cautions = remarks_on(result)
    known = remarks_on(but)[1] if but else []
    cautions = [text for text in cautions if text not in known]
    return [
        bullets(first_few(faults, most, rest), "danger"),
        bullets(first_few(cautions, most, rest), "warning"),
    ]


def first_few(items: list[str], most: int, rest: str = "") -> list[str]:
    """`rest` says where the others are."""
    if len(items) <= most:
        return items
    return [*items[: most - 1], f"And {len(items) - most + 1} more {rest}".strip() + "."]


def warnings(project: Project, base: Result | None = None) -> list[Html]:
    """What is not already said in full on page one."""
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
    remarks = remarks_on(base) if base else ([], [])
    faults, cautions = (texts if len(texts) > MOST_ON_PAGE_ONE else [] for texts in remarks)
    return section("Warnings", bullets(faults, "danger"), bullets([*cautions, *found], "warning"))


def assumptions(project: Project, base: Result | None = None) -> list[Html]:
    site = base.site if base else project.site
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
    assumed = [_TWO_COSTS] if any(map(costs_differ, project.results)) else []
    assumed += [oversail.NO_BOUNDARY] if base and base.oversails is None else []
    assumed += [sentences.assumed(project, rates=False)]
    explained = [f"{SETTINGS[name].label}: {SETTINGS[name].help}" for name in ("alpha", "beta")]
    return section(
        "Assumptions",
        bullets(
            [
                f"The site has {listed(sizes)}.",
                _PHASES if site.programme else _ONE_DAY,
                *_ASSUMPTIONS,
                *assumed,
            ]
        ),
        block("Quantities assumed from rates per square metre", bullets(assumed_rates(site))),
        block("Settings", *pairs([table(frame) for frame in halves])),
        element("p", " ".join(explained), style="quiet"),
        *listing("Site features", table(_features(site))),
    )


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
    frame = pd.DataFrame(rows, columns=["Feature", "Kind", "Height (m)", "Stand-off (m)"])
    return frame.dropna(axis="columns", how="all")
