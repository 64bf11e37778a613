"""Prose for a terminal."""

import shutil
import textwrap
from collections.abc import Iterator, Sequence

from tcl_core.presentation.formatting import counted, listed
from tcl_core.presentation.sentences import assumed
from tcl_core.project import Project
from tcl_core.result import Reason
from tcl_core.site import TABLES

WIDEST = 100
_COUNTED = ("crane_types", "locations", "supply_points", "demand_points", "materials", "features")


def project_lines(project: Project) -> Iterator[str]:
    site = project.site
    counts = [counted(len(rows), TABLES[n].noun) for n in _COUNTED if (rows := getattr(site, n))]
    if project.scenarios:
        counts.append(counted(len(project.scenarios), "scenario"))
    yield from title_lines(project)
    yield from wrapped(f"Read {listed(counts)}.")
    planned = counted(site.min_workdays, "workday")
    if site.programme:
        activities = len({row.activity for row in site.programme})
        work = f"{activities} {'activity' if activities == 1 else 'activities'}"
        phases = counted(len(site.phase_weeks), "phase")
        yield from wrapped(
            f"The programme has {work} in {site.weeks_of_work}: {planned}, in {phases}."
        )
    else:
        yield f"The shortest programme is {planned}."
    yield from wrapped(assumed(project))


def reason_lines(reasons: Sequence[Reason]) -> Iterator[str]:
    for reason in reasons:
        yield from wrapped(reason.text, "- ")


def wrapped(text: str, bullet: str = "") -> list[str]:
    width = min(WIDEST, shutil.get_terminal_size((WIDEST, 24)).columns)
    return textwrap.wrap(
        text,
        max(width, 40),
        initial_indent=bullet,
        subsequent_indent=" " * len(bullet),
        break_on_hyphens=False,
        break_long_words=False,
    )


def title_lines(project: Project) -> Iterator[str]:
    lines = [*wrapped(project.site.settings.project), *wrapped(project.note)]
    yield from [*lines, ""] if lines else []
