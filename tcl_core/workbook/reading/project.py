"""From a file to a project: find each table, convert its cells, check the whole."""

from pathlib import Path

from tcl_core.new_job.needs import still_needed
from tcl_core.project import Project
from tcl_core.site import TABLES, Site
from tcl_core.workbook.checking.consistency import check, check_route_count
from tcl_core.workbook.checking.limits import refusal
from tcl_core.workbook.checking.log import Log
from tcl_core.workbook.checking.plausibility import warn_of_implausible
from tcl_core.workbook.checking.programme import check_estimates, check_weeks
from tcl_core.workbook.reading.cells import Sheet
from tcl_core.workbook.reading.contents import sort_sheets
from tcl_core.workbook.reading.draft import NAMED_TABLES, draft_of, learn_names
from tcl_core.workbook.reading.formats import load_sheets
from tcl_core.workbook.reading.layouts import find_table
from tcl_core.workbook.reading.layouts.grid import FoundTable, readings
from tcl_core.workbook.reading.layouts.scenarios import find_scenarios
from tcl_core.workbook.reading.layouts.settings import find_settings, state_for_all
from tcl_core.workbook.reading.migration import FORMAT_VERSION, migrate
from tcl_core.workbook.reading.names import NameIndex
from tcl_core.workbook.reading.oversights import warn_of_oversights
from tcl_core.workbook.reading.remarks import remarks_in
from tcl_core.workbook.reading.scenarios import ScenarioReader
from tcl_core.workbook.reading.values import Values
from tcl_core.workbook.saved import Saved


def read_workbook(source: str | Path | bytes, *, unfinished: bool = False) -> Project:
    """Read a workbook, given as a path or as its bytes.

    Raises `InputError` with every fault. What is only doubtful is in `Project.warnings`. With
    `unfinished`, a job that was saved half drawn opens too, though it cannot be solved yet.
    """
    return read_sheets(load_sheets(source), unfinished)


def read_sheets(sheets: list[Sheet], unfinished: bool = False) -> Project:
    log = Log()
    contents = sort_sheets(sheets, log)
    inputs, values = contents.inputs, Values(log)
    settings = None
    if "settings" in inputs:
        # The format is on Settings, and says how to read the rest of that sheet too.
        version = _format_version(find_settings(inputs["settings"], Log()))
        values.earlier_format = version < FORMAT_VERSION
        settings = find_settings(inputs["settings"], log, values.earlier_format)
        migrate(contents, version, log)
    values.unreadable |= contents.missing
    saved = Saved.on(contents.saved, log)
    values.not_totals = saved.names("not totals")
    tables = _find_tables(inputs, values)
    state_for_all(settings, contents.own, tables)
    draft = draft_of(settings, tables, values)
    has_storeys = any(row["storeys"] for row in draft.rows("features", "storeys"))
    draft.unfinished = saved.unfinished or has_storeys
    check(draft, log)
    listed = FoundTable("")
    if "scenarios" in inputs:
        listed = find_scenarios(inputs["scenarios"], log, values.earlier_format)
    if settings is not None and not log.faults:
        check_weeks(draft, draft.site(), log)
    values.units.judge_tons()
    if settings is not None and not log.faults:
        site = _with_estimates(draft.site(), saved, values)
        for need in still_needed(site) if not (unfinished and draft.unfinished) else ():
            log.fault(need.sheet, need.cell, need.cause, need.remedy)
    site_is_sound = settings is not None and not log.faults
    reader = ScenarioReader(listed, values, saved.names("unfit"), saved.names("alike"))
    if not site_is_sound:
        log.raise_faults()
    assert settings is not None  # its absence is a fault
    site, scenarios = reader.scenarios(site)
    values.units.judge_tons()
    check_route_count(site, log)
    log.raise_faults()

    warn_of_implausible(draft, log)
    warn_of_oversights(inputs, draft, log)
    results, stale_results = saved.results(site, scenarios)
    found = {"settings": settings, **tables, "scenarios": listed}
    return Project(
        site,
        scenarios,
        results,
        stale_results,
        underlay=saved.underlay(),
        note=draft.settings["note"],
        remarks=remarks_in(draft, found, reader.keyed_records(), contents.own),
        warnings=log.listed_warnings(),
        assumed=tuple(name for name in draft.left_blank() if _matters(name, site, values)),
    )


def _with_estimates(read: Site, saved: Saved, values: Values) -> Site:
    site = saved.with_estimates(read)
    if site is not read:
        check_estimates(site, values.log)
        values.names["activities"] = NameIndex("activity", (r.activity for r in site.programme))
    return site


def _matters(assumed: str, site: Site, values: Values) -> bool:
    if assumed == "workdays_per_week" and values.units.counted_weeks:
        return True
    return bool(site.programme) or assumed in ("alpha", "beta", "operating_cost")


def _find_tables(inputs: dict[str, Sheet], values: Values) -> dict[str, FoundTable]:
    """The tables of names come first: a matrix is known by the names around it."""
    tables = {}
    for group in (NAMED_TABLES, [name for name in TABLES if name not in NAMED_TABLES]):
        for name in group:
            if name in inputs and (found := find_table(inputs[name], name, values)):
                tables[name] = found
            elif name in inputs:
                values.unreadable.add(name)
        learn_names(tables, values)
    return tables


def _format_version(settings: FoundTable) -> float:
    """A later one is refused before anything is judged: it may mean other things by its cells."""
    given = (number for record in settings.records for number in readings(record.cell("version")))
    if (version := max(given, default=FORMAT_VERSION)) > FORMAT_VERSION:
        raise refusal(
            f"The workbook has format version {version:g}, from a newer release of the "
            f"planner; this one reads up to version {FORMAT_VERSION}.",
            "Update the planner.",
            settings.sheet,
        )
    return version
