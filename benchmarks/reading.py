"""How reading a workbook grows with its size, and how soon one beyond the limits is refused.

python -m benchmarks.reading [WORKBOOK]

The site is the workbook's, or else the Munich example, tiled side by side 1 to 30 times.
"""

import io
import sys
import time
import tracemalloc
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from tcl_core.examples import EXAMPLES
from tcl_core.faults import InputError
from tcl_core.inputs import inputs_of
from tcl_core.project import Project
from tcl_core.site import TABLES, Site
from tcl_core.workbook import read_workbook, workbook_bytes
from tcl_core.workbook.checking import limits

COPIES = (1, 3, 10, 30)
_SHARED = ("crane_types", "load_charts", "materials")


def tiled(site: Site, copies: int) -> Site:
    """So many copies of each place and of the rows that name one, with the same cranes to hire."""
    xs = [point.x for point in site.supply_points] + [point.x for point in site.demand_points]
    width = max(xs) - min(xs) + 20

    def copy_of(row: Any, number: int) -> Any:
        row_type: type = type(row)
        changes = {
            name: f"{getattr(row, name)}/{number}"
            for name, column in inputs_of(row_type).items()
            if getattr(row, name) and (name == "name" or column.refers_to not in ("", *_SHARED))
        }
        shift = {"x": row.x + number * width} if hasattr(row, "x") else {}
        return replace(row, **changes, **shift)

    tables: dict[str, Any] = {
        name: tuple(
            dict.fromkeys(copy_of(r, n) for n in range(copies) for r in getattr(site, name))
        )
        for name in TABLES
        if name not in _SHARED
    }
    return replace(site, **tables)


def oversized(valid: bytes) -> Iterator[tuple[str, bytes]]:
    """A valid workbook, swollen past each limit in turn."""

    def with_rows(rows: bytes) -> bytes:
        file = io.BytesIO()
        old = zipfile.ZipFile(io.BytesIO(valid))
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
            for name in old.namelist():
                added = rows if name.endswith("/sheet1.xml") else b""
                new.writestr(name, old.read(name).replace(b"</sheetData>", added + b"</sheetData>"))
        return file.getvalue()

    cell = b"<c><v>1</v></c>"
    yield "file size", valid + bytes(limits.MAX_FILE_MB * limits.MEGABYTE)
    yield "unzipped size", with_rows(b" " * limits.MAX_UNZIPPED_MB * limits.MEGABYTE)
    yield "rows", with_rows((b"<row>" + cell + b"</row>") * 10 * limits.MAX_ROWS)
    yield "cells", with_rows((b"<row>" + cell * 1000 + b"</row>") * (limits.MAX_CELLS // 500))


def cpu_seconds(job: Callable[[bytes], object], data: bytes) -> float:
    start = time.process_time()
    job(data)
    return time.process_time() - start


def peak_megabytes(job: Callable[[bytes], object], data: bytes) -> float:
    """In a run of its own, as tracing slows it down."""
    tracemalloc.start()
    job(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / limits.MEGABYTE


def refuse(data: bytes) -> None:
    try:
        read_workbook(data)
    except InputError:
        return
    raise SystemExit("A workbook beyond the limits was read.")


def main() -> None:
    site = (read_workbook(sys.argv[1]) if sys.argv[1:] else EXAMPLES["munich"]()).site
    print("| Copies | Rows | Read (CPU s) | ms a row | Peak (MB) |\n|---|---|---|---|---|")
    for copies in COPIES:
        large = tiled(site, copies)
        rows = sum(len(getattr(large, name)) for name in TABLES)
        data = workbook_bytes(Project(large))
        seconds = min(cpu_seconds(read_workbook, data) for _ in range(2))
        peak = peak_megabytes(read_workbook, data)
        print(f"| {copies} | {rows:,} | {seconds:.2f} | {1000 * seconds / rows:.2f} | {peak:.0f} |")
    print("\n| Beyond the limit on | Refused after (CPU s) |\n|---|---|")
    for limit, data in oversized(workbook_bytes(Project(site))):
        print(f"| {limit} | {cpu_seconds(refuse, data):.2f} |")


if __name__ == "__main__":
    main()
