"""The reference tables of docs/workbook.md, made from the schema."""

import re
from collections.abc import Iterable
from pathlib import Path

from tcl_core import programme_limits
from tcl_core.inputs import LAST_WEEK, Input, inputs_of
from tcl_core.site import TABLES
from tcl_core.workbook.checking import limits
from tcl_core.workbook.reading.layouts.settings import ROWS
from tcl_core.workbook.scenario_sheet import COLUMNS
from tcl_core.workbook.writing.guide import PURPOSES, SCENARIO_EXAMPLES
from tcl_core.workbook.writing.tabulating import described

MANUAL = Path(__file__).parents[1] / "docs" / "workbook.md"


def updated(manual: str) -> str:
    """The manual with all between `<!-- name -->` and `<!-- end -->` made afresh."""
    parts = {"columns": _columns(), "scenarios": _scenarios(), "limits": _limits()}
    return re.sub(
        r"(?s)<!-- (\w+) -->\n.*?<!-- end -->",
        lambda found: f"<!-- {found[1]} -->\n{parts[found[1]]}\n<!-- end -->",
        manual,
    )


def _table(headers: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    lines = [list(headers), ["---" for _ in headers], *rows]
    return "\n".join(f"| {' | '.join(str(cell or '') for cell in line)} |" for line in lines)


def _inputs(heading: str, inputs: Iterable[Input]) -> str:
    rows = [(f"**{c.header}**" if c.required else c.header, described(c)) for c in inputs]
    return _table((heading, "Meaning"), rows)


def _columns() -> str:
    sections = ["### Settings", _inputs("Setting", ROWS.values())]
    for name, table in TABLES.items():
        title = table.sheet if table.required else f"{table.sheet} (optional)"
        columns = inputs_of(table.row_type).values()
        sections += [f"### {title}", PURPOSES[name], _inputs("Column", columns)]
    return "\n\n".join(sections)


def _scenarios() -> str:
    return _table(
        [column.header for column in COLUMNS.values()],
        [(*row, None, None)[: len(COLUMNS)] for row in SCENARIO_EXAMPLES],
    )


def _limits() -> str:
    rows = [
        ("File", f"{limits.MAX_FILE_MB} MB"),
        ("File, unzipped", f"{limits.MAX_UNZIPPED_MB} MB"),
        ("Sheets", limits.MAX_SHEETS),
        ("Filled rows on a sheet", f"{limits.MAX_ROWS:,}"),
        ("Filled cells in all", f"{limits.MAX_CELLS:,}"),
        ("Crane types, locations, points, materials and features, each", f"{limits.MAX_NAMES:,}"),
        ("Scenarios", limits.MAX_SCENARIOS),
        ("Routes: type × location × supply point × demand row, in reach", f"{limits.MAX_ROUTES:,}"),
        ("Rows of the programme", f"{programme_limits.MAX_ACTIVITIES:,}"),
        ("Weeks", f"{LAST_WEEK:,}"),
        ("Phases", programme_limits.MAX_PHASES),
        ("Landing points, on all buildings", f"{programme_limits.MAX_LANDING_POINTS:,}"),
        (
            "Landings: each row's landing points, in each of its phases",
            f"{programme_limits.MAX_LANDINGS:,}",
        ),
        ("Routes of a programme, over all phases", f"{limits.MAX_PROGRAMME_ROUTES:,}"),
    ]
    return _table(("What", "At most"), rows)
