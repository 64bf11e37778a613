"""Page one: the recommendation, the plan and the hire schedule."""

import math
from datetime import date

import pandas as pd

from tcl_core import charts
from tcl_core.charts.style import Colours
from tcl_core.presentation import schedules, sentences
from tcl_core.presentation.formatting import week_range
from tcl_core.presentation.key_figures import key_figures
from tcl_core.presentation.scenarios import describe_scenario
from tcl_core.project import Project
from tcl_core.report.basis import MOST_ON_PAGE_ONE, alerts, first_few, remarks_on
from tcl_core.report.page import WIDTH, Html, element, listing, plot, table
from tcl_core.result import Result

_LEAD = 170  # letters on two lines; the hire schedule names the cranes in any case
_FOR_TEXT_AND_PLAN, _LEAST_PLAN, _MOST_PLAN = 740, 280, 540  # pixels, beside what is always there


def first_page(project: Project, title: str, base: Result, colours: Colours) -> Html:
    several = len(project.results) > 1
    lead = sentences.answer(base, _LEAD if base.audit else math.inf)
    changes = "; ".join(describe_scenario(base.scenario, project.site))
    said = [sentences.proof(base), sentences.planned_and_true(base), sentences.other_means(base)]
    story = " ".join(text for text in said if base.audit and text not in lead)
    rivals = f"Options: {sentences.recommendation(project.results, base)}" if several else ""
    figures = [
        element(
            "div",
            element("span", figure.label, style="quiet"),
            element("b", figure.value),
            element("span", figure.note, style="quiet"),
        )
        for figure in key_figures(base)
    ]
    hires = _hire_schedule(base)
    remarks = [text for texts in remarks_on(base) for text in first_few(texts, MOST_ON_PAGE_ONE)]
    # The plan takes what the words leave of the page. Each text has its letters a line and pixels.
    texts = [(title, 48, 29), (project.note, 110, 17), (lead, 75, 23), (changes, 110, 17)]
    texts += [(story, 100, 19), (rivals, 100, 19), *((text, 105, 21) for text in remarks)]
    texts += [(max(row, key=len), 24, 17) for row in hires.astype(str).to_numpy()]
    used = sum(math.ceil(len(text) / letters) * pixels for text, letters, pixels in texts)
    height = min(max(_FOR_TEXT_AND_PLAN - used - 6 * len(hires), _LEAST_PLAN), _MOST_PLAN)
    site_plan = charts.layout_map(
        base,
        colours=colours,
        underlay=project.underlay,
        width=WIDTH,
        height=height,
        candidates=False,
    )
    return element(
        "section",
        *_heading(project, title),
        element("h2", f"Recommendation: {base.name}" if several else "Recommendation"),
        element("p", lead, style="lead"),
        element("p", changes, style="quiet"),
        element("div", *figures, style="figures"),
        element("p", story),
        element("p", rivals),
        *alerts(base, MOST_ON_PAGE_ONE, "under Warnings"),
        plot(site_plan),
        *listing("Hire schedule", table(hires)),
        style="front" if base.audit else "",
    )


def unsolved(project: Project, title: str) -> list[Html]:
    inputs = charts.site_map(project.site, underlay=project.underlay, width=WIDTH)
    notice = element("p", "Nothing has been solved yet.", style="lead")
    return [*_heading(project, title), notice, plot(inputs)]


def _heading(project: Project, title: str) -> list[Html]:
    today = date.today()
    issued = f"Crane strategy · {today.day} {today:%B %Y} · {sentences.DISCLAIMER}"
    note = element("p", project.note, style="quiet")
    return [element("p", issued, style="quiet"), element("h1", title), note]


def _hire_schedule(base: Result) -> pd.DataFrame:
    """What a hirer quotes from. The work that each crane does is under Hook time."""
    frame = schedules.hire_table(base).drop(columns=schedules.HOOK_WORK)
    frame = frame.rename(columns=lambda header: header.replace("Hire and wage", "Hire\xa0and wage"))
    if base.audit is None or "First week" not in frame:
        return frame
    weeks = [week_range(stay.weeks) for stay in base.audit.cranes_in_order if stay.weeks]
    frame = frame.drop(columns="Last week").rename(columns={"First week": "Weeks"})
    return frame.assign(Weeks=weeks)
