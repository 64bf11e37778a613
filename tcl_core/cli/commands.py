"""What `template`, `check`, `solve` and `compare` do. Each returns its exit status.

Tables, reports and drawings are imported where they are needed: their libraries are slow to load.
"""

from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from tcl_core import solving
from tcl_core.catalogue import with_generic_cranes
from tcl_core.cli import console, text
from tcl_core.cli.console import Exit
from tcl_core.cli.outputs import output_faults
from tcl_core.cli.watching import Watch
from tcl_core.diagnosis import obvious_causes
from tcl_core.examples import EXAMPLES
from tcl_core.faults import Fault, InputError, nearest_name
from tcl_core.files import write_safely
from tcl_core.plan import Plan
from tcl_core.presentation.formatting import listed
from tcl_core.presentation.sentences import assumptions, recommendation
from tcl_core.project import Project
from tcl_core.reference import write_model
from tcl_core.result import Result
from tcl_core.scenario import Scenario
from tcl_core.solver.machinery.backend import solver_named
from tcl_core.workbook import blank_template, parse_setting, read_workbook, workbook_bytes

T = TypeVar("T")


def template(options: Namespace) -> Exit:
    out: Path = options.out
    filled = out.is_file() and out.stat().st_size > 0
    faults = list(output_faults(out, "workbook", out if filled and not options.force else None))
    example = options.example and _attempt(faults, _pick, "example", options.example, EXAMPLES)
    _refuse(faults)
    project = example() if example else None
    if project and options.generic_cranes:
        project = replace(project, site=with_generic_cranes(project.site))
    _write(out, workbook_bytes(project) if project else blank_template(options.generic_cranes))
    return Exit.OK


def check(options: Namespace) -> Exit:
    """The status is that of the scenario asked for. The others are only reported."""
    project, asked = _question(options, [])
    console.say(*text.project_lines(project))
    others = () if options.scenario or options.set else project.scenarios
    causes = {each.name: obvious_causes(each.apply(project.site)) for each in (asked, *others)}
    for name, reasons in causes.items():
        if reasons:
            console.say("", f"{name} can have no plan:", *text.reason_lines(reasons))
    if any(causes.values()):
        console.say("", "`crane-layout solve` looks for the least change that gives a plan.")
    else:
        console.say("No faults, and nothing that plainly rules out a plan.")
    return Exit.NO_PLAN if causes[asked.name] else Exit.OK


def solve(options: Namespace) -> Exit:
    with Watch(options.quiet) as watch:
        faults = [
            *_search_faults(options),
            *output_faults(options.dxf, "drawing", options.workbook),
            *output_faults(options.write_model, "model", options.workbook),
        ]
        project, scenario = _question(options, faults)
        if options.write_model:
            write_model(scenario.apply(project.site), options.write_model)
            console.note(f"Wrote {options.write_model}")
        watch.currency = project.site.settings.currency
        result = watch.run(
            partial(
                solving.solve,
                project.site,
                scenario,
                gap=options.gap,
                time_limit=max(options.time_limit - watch.seconds, 0.0),
                solver=options.solver,
                method=options.method,
                seeds=_saved_plans(project),
                on_progress=watch.on_progress,
                stop=watch.stop,
            )
        )
    _warn(result.audit.warnings if result.audit else ())
    try:
        if options.json:
            console.say_json(_record(project, result))
        else:
            from tcl_core.cli.summaries import result_lines

            console.say(*result_lines(project, result, options.lifts))
    finally:  # an answer that cannot be printed is still saved
        _save(options, project, [result], result)
        if options.dxf:
            _save_drawing(options.dxf, result)
    return Exit.OK if result.plan else Exit.NO_PLAN


def compare(options: Namespace) -> Exit:
    with Watch(options.quiet, several=True) as watch:
        faults = _search_faults(options)
        project = _read(options.workbook, faults)
        known = _scenarios(project)
        names = [options.base, *(options.scenario or known)]
        picked = [_attempt(faults, _pick, "scenario", name, known) for name in names]
        _refuse(faults)
        watch.currency = project.site.settings.currency
        results = watch.run(
            partial(
                solving.compare,
                project.site,
                list({scenario.name: scenario for scenario in picked if scenario}.values()),
                gap=options.gap,
                time_limit=options.time_limit,
                solver=options.solver,
                method=options.method,
                runners_up=0,
                seeds=_saved_plans(project),
                on_progress=watch.on_progress,
                on_result=watch.on_result,
                stop=watch.stop,
            )
        )
    base = results[0]
    _warn(f"{r.name}: {warning}" for r in results if r.audit for warning in r.audit.warnings)
    try:
        if options.json:
            records = [_record(project, result) for result in results]
            advice = recommendation(results, base)
            console.say_json({"base": base.name, "recommendation": advice, "scenarios": records})
        else:
            from tcl_core.cli.summaries import comparison_lines

            console.say(*comparison_lines(project, results, base))
    finally:
        _save(options, project, results, base)
    return Exit.OK if any(result.plan for result in results) else Exit.NO_PLAN


def _search_faults(options: Namespace) -> list[Fault]:
    faults = [
        *output_faults(options.out, "workbook", None if options.force else options.workbook),
        *output_faults(options.report, "report", options.workbook),
    ]
    _attempt(faults, solver_named, options.solver)
    return faults


def _read(path: Path, faults: list[Fault]) -> Project:
    """If the workbook cannot be used, its faults are raised together with `faults`."""
    project = _attempt(faults, read_workbook, path)
    if project is None:
        raise InputError(faults)
    _warn(map(str, project.warnings))
    return project


def _question(options: Namespace, faults: list[Fault]) -> tuple[Project, Scenario]:
    """The workbook, and the scenario that --scenario and --set describe between them."""
    # Read twice: so that its faults are told with the workbook's, then with the site's own week.
    sound = [setting for setting in options.set if _attempt(faults, parse_setting, setting)]
    project = _read(options.workbook, faults)
    changes = [_attempt(faults, parse_setting, setting, project.site) for setting in sound]
    scenario = Scenario()
    if options.scenario is not None:
        known = _scenarios(project)
        scenario = _attempt(faults, _pick, "scenario", options.scenario, known) or scenario
    if changes:
        # Under its old name, the result would pass for the answer to the unchanged scenario.
        name = f"{scenario.name} with {', '.join(options.set)}"
        settings = {**scenario.settings, **dict(filter(None, changes))}
        scenario = replace(scenario, name=name, settings=settings)
    _attempt(faults, scenario.apply, project.site)
    _refuse(faults)
    return project, scenario


def _scenarios(project: Project) -> dict[str, Scenario]:
    return {scenario.name: scenario for scenario in (Scenario(), *project.scenarios)}


def _pick(what: str, name: str, known: dict[str, T]) -> T:
    """The entry of that name, in any case and spacing."""
    alike = [key for key in known if key.casefold().split() == name.casefold().split()]
    if name in known or alike:
        return known[name if name in known else alike[0]]
    nearest = nearest_name(name, known)
    remedy = f"Did you mean {nearest}?" if nearest else f"There are: {listed(known, 20)}."
    raise InputError([Fault("", "", f"There is no {what} {name}.", remedy)])


def _attempt(faults: list[Fault], function: Callable[..., T], *arguments: object) -> T | None:
    """Faults are gathered, not raised, so that the user hears of them all at once."""
    try:
        return function(*arguments)
    except InputError as error:
        faults += error.faults
        return None


def _refuse(faults: list[Fault]) -> None:
    if faults:
        raise InputError(faults)


def _saved_plans(project: Project) -> tuple[Plan, ...]:
    return tuple(result.plan for result in project.results if result.plan)


def _warn(warnings: Iterable[str]) -> None:
    console.note(*(f"Warning: {warning}" for warning in warnings))


def _record(project: Project, result: Result) -> dict[str, object]:
    record = result.to_dict()
    warnings = [*map(str, project.warnings), *record["warnings"]]
    return {**record, "warnings": warnings, "assumptions": assumptions(project)}


def _save(options: Namespace, project: Project, results: Sequence[Result], base: Result) -> None:
    """Saved results stay, unless the same scenario has just been answered."""
    answered = {result.name for result in results if result.status != "no_plan"}
    kept = [result for result in project.results if result.name not in answered]
    fresh = [result for result in results if result.name not in {other.name for other in kept}]
    stale = tuple(result for result in project.stale_results if result.name not in answered)
    project = replace(project, results=(*fresh, *kept), stale_results=stale)
    if options.out:
        _write(options.out, workbook_bytes(project))
    if options.report:
        from tcl_core.report import report_html

        _write(options.report, report_html(project, base.name).encode())


def _save_drawing(path: Path, result: Result) -> None:
    if result.plan:
        from tcl_core.drawing import layout_dxf

        _write(path, layout_dxf(result))
    else:
        console.note(f"There is no layout to write to {path}.")


def _write(path: Path, data: bytes) -> None:
    write_safely(path, data)
    console.note(f"Wrote {path}")
