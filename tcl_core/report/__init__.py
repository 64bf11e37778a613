"""The crane strategy: one HTML file that works offline, and prints on A4 and A3.

`front` is page one. After it come `drawings` to scale, the `work` of the cranes, `site_safety`,
the `options` compared and the `basis` of it all. Each gives pieces of HTML, made by `page`.
"""

from tcl_core import charts
from tcl_core.project import Project
from tcl_core.report import basis, drawings, front, options, site_safety, work
from tcl_core.report.page import document
from tcl_core.scenario import BASE

__all__ = ["report_html"]


def report_html(project: Project, base_name: str = BASE) -> str:
    """The report on `project.results`, led by the one called `base_name` or else the first."""
    title = project.site.settings.project or "Tower crane layout"
    if not project.results:
        unsolved = front.unsolved(project, title)
        return document(title, *unsolved, *basis.warnings(project), *basis.assumptions(project))
    base = next((r for r in project.results if r.name == base_name), project.results[0])
    colours = charts.crane_colours(project.results)
    return document(
        title,
        front.first_page(project, title, base, colours),
        *drawings.plan_and_section(base, colours, project.underlay),
        *work.hook_time(base, colours),
        *site_safety.heavy_lifts(base, colours),
        *site_safety.clearances(base),
        *site_safety.oversailing(base, colours, project.underlay),
        *work.costs(base),
        *options.compared(project, base, colours),
        *basis.warnings(project, base),
        *basis.assumptions(project, base),
        *work.appendix(base),
    )
