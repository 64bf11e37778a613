"""From a project to a workbook that reads back as the same project."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from tcl_core.catalogue import CAUTION, with_generic_cranes
from tcl_core.faults import InputError
from tcl_core.files import write_safely
from tcl_core.project import OwnSheet, Project, Remark
from tcl_core.result import Result
from tcl_core.scenario import BASE, Scenario
from tcl_core.settings import SETTINGS, Settings
from tcl_core.site import TABLES, Site
from tcl_core.workbook import saved
from tcl_core.workbook.reading.cells import as_text
from tcl_core.workbook.reading.contents import CHOICES, RESULT_SHEETS, SAVED
from tcl_core.workbook.reading.draft import NAMED_TABLES
from tcl_core.workbook.reading.labels import mentions_total
from tcl_core.workbook.reading.layouts import settings
from tcl_core.workbook.reading.migration import FORMAT_VERSION
from tcl_core.workbook.reading.names import folded
from tcl_core.workbook.reading.remarks import with_notes
from tcl_core.workbook.writing import look
from tcl_core.workbook.writing.guide import add_guide
from tcl_core.workbook.writing.inputs import InputSheets, without_defaults
from tcl_core.workbook.writing.tabulating import CellValue

_GB_5144 = "2 m is the figure commonly quoted from GB 5144."
# What a new site starts with: the safe side of each clearance, and advice where it is needed.
_STARTING_POINTS: dict[str, tuple[CellValue, str]] = {
    "hook_time_available": (80.0, "A starting point. Use less on a windy site."),
    "alpha": (None, "1 is the slowest case."),
    "beta": (None, "1 is the slowest case."),
    "height_gap": (
        2.0,
        f"{_GB_5144} It is clear air, from the higher crane's raised hook or counterweight down to "
        "the lower one's tower head. So fill in Above jib and Below jib on Crane types: left "
        "blank, it is only measured from jib to jib, which can pass cranes that collide.",
    ),
    "hook_clearance": (2.0, f"{_GB_5144} Add the height of slings and load."),
    "mast_clearance": (2.0, f"{_GB_5144} Local rules govern."),
    "max_chart_use": (90.0, "Leaves a margin for weights that are not known exactly."),
    "free_slewing": (True, "An idle crane must be free to turn with the wind."),
}
_LONGEST_SHEET_NAME = 31


def blank_template(generic_cranes: bool = False) -> bytes:
    """An empty workbook that explains itself, perhaps with the generic cranes filled in."""
    values: dict[str, CellValue] = {name: c.default or None for name, c in SETTINGS.items()}
    values |= {name: value for name, (value, _) in _STARTING_POINTS.items()}
    notes = [
        Remark(settings.SHEET, (name,), settings.NOTES, remark)
        for name, (_, remark) in _STARTING_POINTS.items()
    ]
    workbook = look.new_workbook()
    add_guide(workbook, None, CAUTION if generic_cranes else "")
    sites = dict.fromkeys(("crane_types", "load_charts"), _catalogue()) if generic_cranes else {}
    _add_inputs(workbook, values, sites, (), notes, ()).add_choices()
    return _saved(workbook)


def workbook_bytes(project: Project, base_name: str = BASE, *, result_sheets: bool = True) -> bytes:
    """The inputs, scenarios and results as an .xlsx file. Differences are from `base_name`.

    Without `result_sheets` it is far quicker to write, and still reads back with its results.
    """
    project = _reconciled(project)
    site, workbook = project.site, look.new_workbook()
    add_guide(workbook, site, project.note)
    inputs = _add_inputs(
        workbook,
        asdict(site.settings) | {"note": project.note},
        dict.fromkeys(TABLES, site),
        (*_restrictions_as_scenario(site), *project.scenarios),
        [remark for remark in project.remarks if isinstance(remark, Remark)],
        project.assumed,
    )
    if result_sheets and (project.results or project.stale_results):
        # Imported here, as its tables need pandas, and a mere reading should not wait for that.
        from tcl_core.workbook.writing.results import add_results

        add_results(workbook, project.results, project.stale_results, base_name)
    own = [sheet for sheet in project.remarks if isinstance(sheet, OwnSheet)]
    for sheet in with_notes(own, inputs.homeless_remarks()):
        _add_own_sheet(workbook, sheet)
    inputs.add_choices()
    _add_saved(workbook, project)
    if result_sheets and project.results:
        _open_on(workbook, workbook.sheetnames.index(RESULT_SHEETS["summary"]))
    return _saved(workbook)


def write_workbook(project: Project, path: str | Path, base_name: str = BASE) -> None:
    """Write the workbook to `path`. If that fails, any earlier file stays as it was."""
    write_safely(path, workbook_bytes(project, base_name))


def _catalogue() -> Site:
    unused = Settings(working_minutes=1, operator_wage=0, delay_penalty_per_day=0, height_gap=0)
    nothing: dict[str, Any] = dict.fromkeys(TABLES, ())
    return with_generic_cranes(Site(settings=unused, **nothing))


def _reconciled(project: Project) -> Project:
    """Each result's scenario is listed, and no result passes as current that is not."""
    named = {BASE: Scenario()} | {scenario.name: scenario for scenario in project.scenarios}
    current, stale = [], list(project.stale_results)
    for result in project.results:
        if result.name == BASE and result.scenario != Scenario():
            result = replace(result, scenario=replace(result.scenario, name=f"{BASE}, changed"))
        answers = _applied(named.setdefault(result.name, result.scenario), project.site)
        failed = answers is None and result.plan is None
        if failed or (answers and answers.fingerprint == result.site.fingerprint):
            current.append(result)
        else:
            stale.append(result)
    superseded = {result.name for result in current}
    return replace(
        project,
        scenarios=tuple(s for s in named.values() if s != Scenario()),
        results=tuple(current),
        stale_results=tuple(_unproven(r) for r in stale if r.plan and r.name not in superseded),
    )


def _applied(scenario: Scenario, site: Site) -> Site | None:
    with suppress(InputError):
        return scenario.apply(site)
    return None


def _unproven(result: Result) -> Result:
    return replace(result, status="feasible", bound=None, runners_up=())


def _restrictions_as_scenario(site: Site) -> tuple[Scenario, ...]:
    """Changes named Base hold for the site itself."""
    limits = site.restrictions
    types = site.type_named.values()
    partly = {kind.row.name for kind in types if site.excludes(kind)}
    names = (k.name if k.row.name in partly else k.row.name for k in types if not site.excludes(k))
    allowed = tuple(dict.fromkeys(names))
    base = Scenario(
        allowed_types=allowed if limits.excluded_types else (),
        excluded_locations=limits.excluded_locations,
        excluded_supply_points=limits.excluded_supply_points,
        fixed_cranes=limits.fixed_cranes,
        barred_means=limits.barred_means,
        only_fixed=limits.only_fixed,
    )
    return () if base == Scenario() else (base,)


def _add_inputs(
    workbook: Workbook,
    values: Mapping[str, CellValue],
    sites: Mapping[str, Site],  # where each table comes from; the others stay empty
    scenarios: Iterable[Scenario],
    remarks: Iterable[Remark],
    assumed: tuple[str, ...],
) -> InputSheets:
    sheets = InputSheets(workbook, remarks)
    sheets.add_settings(without_defaults(values, SETTINGS, assumed) | {"version": FORMAT_VERSION})
    for table in TABLES:
        sheets.add_table(sites.get(table), table, assumed)
    sheets.add_scenarios(scenarios)
    return sheets


def _add_own_sheet(workbook: Workbook, own: OwnSheet) -> None:
    # Other programs allow sheet names that Excel does not.
    name = re.sub(r"[\\/*?:\[\]\x00-\x1f]", " ", own.name).strip("' ")[:_LONGEST_SHEET_NAME]
    taken = {title.casefold() for title in (*workbook.sheetnames, SAVED, CHOICES, "")}
    free = (f"{name[:22]} (own {n})" if n else name for n in range(len(taken) + 1))
    sheet = look.new_sheet(workbook, next(n for n in free if n.casefold() not in taken))
    widths: dict[int, int] = {}
    for row, column, value in own.cells:
        look.put(sheet, row, column, value)
        widths[column] = max(widths.get(column, 0), look.width_for("", [as_text(value)]))
    look.set_widths(
        sheet, (widths.get(n, 10) for n in range(1, min(max(widths, default=0), 50) + 1))
    )


def _doubtful_names(project: Project) -> dict[str, list[str]]:
    """Names that the reader would refuse or misjudge, had a person typed them."""
    site, names = project.site, [scenario.name for scenario in project.scenarios]
    spellings = Counter(map(folded, [BASE, *names]))
    rows = (row for table in NAMED_TABLES for row in getattr(site, table))
    return {
        "unfit": [s.name for s in project.scenarios if _applied(s, site) is None],
        "alike": [name for name in names if spellings[folded(name)] > 1],
        "not totals": [row.name for row in rows if mentions_total(row.name)],
    }


def _add_saved(workbook: Workbook, project: Project) -> None:
    if rows := list(saved.saved_rows(project, _doubtful_names(project))):
        sheet = look.new_sheet(workbook, SAVED)
        sheet.sheet_state = "hidden"
        for row, values in enumerate([(saved.HEADING,), *rows], 1):
            for column, value in enumerate(values, 1):
                look.put(sheet, row, column, value)


def _open_on(workbook: Workbook, index: int) -> None:
    workbook.active = index
    for number, sheet in enumerate(workbook):
        sheet.sheet_view.tabSelected = number == index


def _saved(workbook: Workbook) -> bytes:
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()
