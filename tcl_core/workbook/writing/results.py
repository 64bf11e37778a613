"""The result sheets: the presentation tables, one sheet a kind, with a column for the scenario."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Side
from openpyxl.utils import get_column_letter

from tcl_core.presentation import clearances, lifting, oversail, schedules, sentences, tables
from tcl_core.presentation.formatting import headed
from tcl_core.result import Result
from tcl_core.workbook.reading.contents import RESULT_SHEETS
from tcl_core.workbook.writing import look

_STALE = "Stale: the inputs have changed since this plan was found. Solve again."
_ALERTS = ("Not buildable", clearances.FAIL, lifting.OVERLOAD, lifting.CRITICAL, _STALE)
_WIDEST = 70
# With what to say if it is empty. One with nothing to say is then left out.
_TABLES: dict[str, tuple[tables.Table, str]] = {
    "hire schedule": (schedules.hire_table, ""),
    "hook time": (schedules.hook_time_table, ""),
    "other means": (schedules.other_means_table, ""),
    "cranes": (tables.crane_table, "No plan."),
    "lifts": (tables.lift_table, "No plan."),
    "heavy lifts": (lifting.heavy_lift_table, "No crane lifts anything."),
    "lifting capacity": (lifting.capacity_table, ""),
    "oversail": (oversail.oversail_table, oversail.NO_BOUNDARY),
    "storage": (tables.storage_table, "No plan."),
    "costs": (tables.cost_table, "No plan."),
    "broken rules": (tables.violation_table, "No plan breaks a rule."),
    "clearances": (clearances.clearance_table, "No plan has more than one crane."),
    "runners-up": (tables.runner_up_table, "No other layout was ranked."),
}


def add_results(
    workbook: Workbook, current: Sequence[Result], stale: Sequence[Result], base_name: str
) -> None:
    """Stale plans are marked as such on every row, and take no part in the comparison."""
    named = [(result.name, result) for result in current]
    named += [(f"{result.name} (stale)", result) for result in stale]
    base = next((result for result in current if result.name == base_name), named[0][1])
    summaries = [(name, _summary(result, name != result.name)) for name, result in named]
    if len(current) > 1:
        verdict = [("Recommendation", sentences.recommendation(current, base))]
        summaries.insert(0, ("All", pd.DataFrame(verdict, columns=["Figure", "Value"])))
    _add(workbook, "summary", _stacked(summaries))
    if current:
        _add(workbook, "comparison", tables.comparison_table(current, base))
    for part, (table, if_empty) in _TABLES.items():
        if table in (tables.cost_table, tables.runner_up_table):
            table = partial(table, beside=[*current, *stale])
        frame = _stacked([(name, table(result)) for name, result in named])
        if if_empty and not any(result.audit for _, result in named):
            if_empty = "No plan."
        if if_empty or not frame.empty:
            _add(workbook, part, frame, if_empty)


def _summary(result: Result, stale: bool) -> pd.DataFrame:
    rows = [
        (headed(figure, unit if unit.casefold() not in figure.casefold() else ""), value)
        for figure, value, unit in tables.summary_table(result).itertuples(index=False)
        if figure != "Scenario" and not (stale and figure in ("Answer", "Proof"))
    ]
    if result.audit:
        rows += [("Heavy lifts", lifting.heavy_lift_summary(result))]
        rows += [("Oversail", oversail.oversail_summary(result))]
    rows += [("Warning", text) for text in (result.audit.warnings if result.audit else ())]
    return pd.DataFrame([("State", _STALE)] * stale + rows, columns=["Figure", "Value"])


def _stacked(frames: list[tuple[str, pd.DataFrame]]) -> pd.DataFrame:
    rows = [{"Scenario": name} | row for name, frame in frames for row in frame.to_dict("records")]
    return pd.DataFrame(rows, columns=None if rows else ["Scenario", *frames[0][1]], dtype=object)


def _add(workbook: Workbook, part: str, frame: pd.DataFrame, if_empty: str = "") -> None:
    sheet = look.new_sheet(workbook, RESULT_SHEETS[part], look.GREEN)
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    widths = []
    for column, header in enumerate(frame.columns):
        texts = [row[column] for row in rows if isinstance(row[column], str)]
        widths.append(look.width_for(header, texts or ["1,234,567"], _WIDEST) + 2)
        look.put_header(sheet, column + 1, header, "Result")
        if not texts:  # over its figures, and clear of the filter's button
            sheet.cell(1, column + 1).alignment = Alignment("right", "center", 0, True, indent=2)
    look.set_widths(sheet, widths)
    for number, row in enumerate(rows, 2):
        for column, (header, value) in enumerate(zip(frame.columns, row, strict=True), 1):
            if isinstance(value, int | float):
                style = "Word" if header == "Value" else "Figure"
                cell = look.put(sheet, number, column, value, style)
                cell.number_format = _number_format(header, value)
            elif value:
                look.put(sheet, number, column, value, "Alert" if value in _ALERTS else "Prose")
        texts = [(v, w - 3) for v, w in zip(row, widths, strict=True) if isinstance(v, str)]
        look.fit_height(sheet, number, texts)
    if rows:
        corner = f"{get_column_letter(len(widths))}{len(rows) + 1}"
        sheet.auto_filter.ref = f"A1:{corner}"
        line = Border(
            top=Side("thin", color="98A2B3")
        )  # between scenarios, however they are sorted
        sheet.conditional_formatting.add(f"A2:{corner}", FormulaRule(["$A2<>$A1"], border=line))
    else:
        look.put(sheet, 2, 1, if_empty)


def _number_format(header: str, value: float) -> str:
    whole = header == "Value" and (abs(value) >= 1000 or value % 1 == 0)
    digits = 0 if whole else tables.decimals(header)
    plain = "#,##0" + ("." + "0" * digits if digits else "") + "_W"  # the last adds a margin
    if round(value, digits) == 0:
        return f"{plain};{plain}"  # what rounds to zero has no sign
    return f"+{plain};-{plain}" if header.startswith(("Difference", "Extra")) else plain
