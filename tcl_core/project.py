"""A project: all that one workbook holds."""

from dataclasses import dataclass, field
from datetime import date, time, timedelta

from tcl_core.faults import Fault
from tcl_core.result import Result
from tcl_core.scenario import Scenario
from tcl_core.site import Site

Point = tuple[float, float]
Jotting = str | float | bool | date | time | timedelta
# The inputs whose default is a guess about the site, and so is stated wherever it is used.
ASSUMED = (
    "alpha",
    "beta",
    "operating_cost",
    "hook_time_available",
    "workdays_per_week",
    "longest_phase",
    "landing_spacing",
)


@dataclass(frozen=True)
class Underlay:
    """A site plan image, placed by two points known both in the image and on the site."""

    image: bytes = field(repr=False)  # a PNG or JPEG file
    pixels: tuple[Point, Point]  # from the image's top left corner, rightwards and down
    points: tuple[Point, Point]  # the same two spots, in metres
    scaled: bool = True  # False while its size on the site is only a guess


@dataclass(frozen=True)
class Remark:
    """A cell of the user's own, beside a row of an input sheet."""

    sheet: str
    key: tuple[str | float | date | None, ...]  # identifies the row
    header: str
    value: Jotting


@dataclass(frozen=True)
class OwnSheet:
    """A sheet of the user's own: each cell's row and column, from 1, and its value."""

    name: str
    cells: tuple[tuple[int, int, Jotting], ...]


@dataclass(frozen=True)
class Project:
    """A site with its what-ifs and saved results. The base is implied, and not in `scenarios`."""

    site: Site
    scenarios: tuple[Scenario, ...] = ()
    results: tuple[Result, ...] = ()  # saved plans that still answer these inputs, audited afresh
    stale_results: tuple[Result, ...] = ()  # saved plans whose inputs have changed; no bound
    underlay: Underlay | None = None
    note: str = ""  # where the data came from; shown wherever the site is
    warnings: tuple[Fault, ...] = ()
    # What the planner does not use, kept so that it comes back when the workbook is written.
    remarks: tuple[Remark | OwnSheet, ...] = field(default=(), repr=False)
    assumed: tuple[str, ...] = ()  # those of `ASSUMED` that the workbook leaves blank
