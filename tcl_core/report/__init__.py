"""The report: one HTML file that works offline and prints well."""

from datetime import date

from tcl_core import charts
from tcl_core.project import Project
from tcl_core.report import sections, site_safety
from tcl_core.report.page import WIDTH, document, element, plot
from tcl_core.scenario import BASE

__all__ = ["report_html"]


def report_html(project: Project, base_name: str = BASE) -> str:
    """The report on `project.results`, led by the one called `base_name` or else the first."""
    title = project.site.settings.project or "Tower crane layout"
    today = date.today()
    content = [
        element("p", f"Tower crane layout report · {today.day} {today:%B %Y}", style="quiet"),
        element("h1", title),
        element("p", project.note, style="quiet"),
    ]
    if not project.results:
        inputs = charts.site_map(project.site, underlay=project.underlay, width=WIDTH)
        content += [element("p", "Nothing has been solved yet.", style="lead"), plot(inputs)]
        return document(
            title, *content, *sections.warnings(project), *sections.assumptions(project)
        )
    base = next((r for r in project.results if r.name == base_name), project.results[0])
    colours = charts.crane_colours(project.results)
    return document(
        title,
        *content,
        *sections.recommendation(project, base, colours),
        *sections.programme(base, colours),
        *sections.details(base, colours),
        *site_safety.heavy_lifts(base, colours),
        *site_safety.oversailing(base, colours, project.underlay),
        *sections.comparison(project, base, colours),
        *sections.warnings(project),
        *sections.assumptions(project),
        *sections.lifts(base, colours),
    )
