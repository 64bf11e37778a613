"""Results as lines for a terminal, from the same sentences and tables as the dashboard's."""

from collections.abc import Iterator, Sequence

import pandas as pd

from tcl_core.cli.console import aligned
from tcl_core.cli.text import WIDEST, reason_lines, title_lines, wrapped
from tcl_core.presentation import lifting, oversail, schedules, sentences, tables
from tcl_core.presentation.scenarios import describe_scenario
from tcl_core.project import Project
from tcl_core.result import Result

_LONGEST_CELL = 36  # in a table that is too wide, longer texts go under their row


def result_lines(project: Project, result: Result, lifts: bool) -> Iterator[str]:
    yield from title_lines(project)
    if changes := describe_scenario(result.scenario, project.site):
        yield from wrapped(f"Scenario {result.name}: {'; '.join(c.rstrip('.') for c in changes)}.")
        yield ""
    if result.audit is None:
        yield sentences.proof(result)
        yield from reason_lines(result.reasons)
        return
    yield from wrapped(sentences.answer(result))
    yield from wrapped(sentences.proof(result))
    if result.audit.violations:
        yield from ("", "Broken rules")
        for violation in result.audit.violations:
            yield from wrapped(violation.message, "- ")
    if result.audit.phases:
        yield from _table("Hire schedule", schedules.hire_table(result), "Height", "Jib")
        yield f"  {sentences.hook_total(result.audit)}."
    else:
        left_out = ("Model", "Jib kind", "Jib level", "Limit", "Real")
        yield from _table("Cranes", tables.crane_table(result), *left_out)
        yield from (f"  {line}" for line in sentences.real_workdays(result.audit))
    yield from _table("Other means", schedules.other_means_table(result))
    yield from _table("Costs", tables.cost_table(result))
    if lifts or not result.audit.phases:
        yield from _table("Supply points", tables.storage_table(result), "Share")
    if lifts:
        yield from _table("Lifts", tables.lift_table(result), "Busy", "Most", "Real workday (min)")
        yield from _table("Heavy lifts", lifting.heavy_lift_table(result), "Chart (t)", "The load")
    yield from ("", *wrapped(lifting.heavy_lift_summary(result)))
    if result.oversails:
        yield from wrapped(oversail.oversail_summary(result))
    yield from _table("Next best", tables.runner_up_table(result), "Plan", "Verdict")
    yield from ("", *wrapped(sentences.assumed(project)), sentences.DISCLAIMER)


def comparison_lines(project: Project, results: Sequence[Result], base: Result) -> Iterator[str]:
    yield from title_lines(project)
    yield from wrapped(sentences.recommendation(results, base))
    table = tables.comparison_table(results, base)
    yield from _table("Scenarios", table, "Difference (%)", "Extra", "Layout")
    yield ""
    for result in results:
        if result.audit is None:
            yield from wrapped(f"{result.name}: {sentences.proof(result)}")
            yield from reason_lines(result.reasons)
        elif result is base:
            yield from wrapped(f"{base.name}: {sentences.answer(base)}")
        else:
            yield from wrapped(sentences.what_changed(base, result))
        yield ""
    yield sentences.DISCLAIMER


def _table(title: str, frame: pd.DataFrame, *leave_out: str) -> Iterator[str]:
    """To fit a terminal, the columns whose headers start as in `leave_out` are dropped."""
    if frame.empty:
        return
    kept = frame[[header for header in frame if not header.startswith(leave_out)]]
    texts = tables.as_text(kept)
    widths = {header: max(len(header), *map(len, texts[header])) for header in kept}
    too_wide = sum(widths.values()) + 2 * len(widths) > WIDEST
    under = [header for header in kept if too_wide and widths[header] > _LONGEST_CELL]
    beside = [header for header in kept if header not in under]
    numeric = [pd.api.types.is_numeric_dtype(kept[header]) for header in beside]
    head, *rows = aligned([beside, *texts[beside].to_numpy().tolist()], numeric)
    yield from ("", title, f"  {head}")
    for row, long_texts in zip(rows, texts[under].to_numpy(), strict=True):
        yield f"  {row}"
        for header, text in zip(under, long_texts, strict=True):
            yield from wrapped(f"{header}: {text}", " " * 4)
