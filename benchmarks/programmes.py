"""The speed targets for whole programmes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from benchmarks.targets import Measurement, ending_of, sites_in
from benchmarks.timing import Timed, from_cold, timed_solve
from tcl_core import Scenario, Site, with_generic_cranes
from tcl_core.examples import EXAMPLES
from tcl_core.rows import Activity

_STOREY = 3.0  # metres
# Workbook: the cost of a known plan, the gap to prove, and the seconds for that and a first plan.
_CASES = {
    "two-towers.xlsx": (429_720, 0.005, 5, 2),
    "quarter-4.xlsx": (599_480, 0.01, 30, None),
    "quarter-6.xlsx": (832_385, 0.05, 60, 10),
}


def programmes(cases: Path | None) -> Iterator[Measurement]:
    example = ("Two-towers example", EXAMPLES["two-towers"]().site)
    run = _solved(example[1], 0.001, 30)
    yield Measurement(example[0], "", f"{ending_of(run)}; first plan at {run.first_plan:.1f} s")
    for wanted, (known, gap, seconds, first) in _CASES.items():
        for name, site in sites_in(cases, wanted):
            run = _solved(site, gap, seconds)
            met = run.result.status == "optimal" and (run.result.objective or 0) <= known
            measured = f"{ending_of(run)}; proven at {run.proven(gap):.1f} s"
            target = f"{known:,} or less, gap {100 * gap:g}% in {seconds} s"
            yield Measurement(name, target, measured, met)
            if first:
                at = run.first_plan
                yield Measurement(name, f"first plan in {first} s", f"{at:.1f} s", at <= first)
    for name, site in sites_in(cases, "quarter-6.xlsx"):
        run = _solved(site, 0.001, 60)
        measured = f"{run.megabytes:.0f} MB; {ending_of(run)}"
        yield Measurement(f"{name}, to 0.1%", "under 1 GB", measured, not run.megabytes >= 1000)
    name, site = (sites_in(cases, "two-towers.xlsx") or [example])[0]
    run = _solved(with_generic_cranes(site), 0.01, 30)
    measured = f"{ending_of(run)}; proven at {run.proven(0.01):.1f} s"
    met = run.result.status == "optimal"
    yield Measurement(f"{name} with all generic cranes", "gap 1% in 30 s", measured, met)
    yield from _detail(name, site)


def _detail(name: str, site: Site) -> Iterator[Measurement]:
    """The same job described more finely."""
    plain, floors = _solved(site, 0.01, 60), by_floor(site)
    described = {
        "by floor": floors,
        "by floor, in ten zones": in_zones(floors, 10),
        "by floor, week by week": floors.with_settings(longest_phase=1),
    }
    for label, finer in described.items():
        run = _solved(finer, 0.01, 60)
        size = f"{len(finer.programme):,} rows, {len(finer.phase_weeks)} phases"
        met = run.result.status == "optimal"
        yield Measurement(f"{name} {label}: {size}", "gap 1% in 60 s", ending_of(run), met)
        phases = len(finer.phase_weeks) / len(site.phase_weeks)
        slower = run.proven(0.01) / plain.proven(0.01)
        measured = f"{slower:.1f} × the time for {phases:.1f} × the phases"
        yield Measurement(
            "The same", "time grows no faster than phases", measured, slower <= phases
        )
    coarse, fine = (
        _solved(site.with_settings(landing_spacing=site.settings.landing_spacing / n), 0.001, 60)
        for n in (1, 2)
    )
    moved = (fine.result.objective or 0) / (coarse.result.objective or 1) - 1
    label = f"{name} at half the Landing spacing"
    yield Measurement(label, "cost moves under 2%", f"{moved:+.2%}", abs(moved) < 0.02)


def by_floor(site: Site) -> Site:
    """Each activity that rises becomes one for each storey."""
    return replace(site, programme=tuple(f for row in site.programme for f in _floors(site, row)))


def in_zones(site: Site, zones: int) -> Site:
    rows = (
        replace(row, activity=f"{row.activity}, zone {zone + 1}", quantity=row.quantity / zones)
        for row in site.programme
        for zone in range(zones)
    )
    return replace(site, programme=tuple(rows))


def _floors(site: Site, row: Activity) -> Iterator[Activity]:
    weeks, low = site.weeks_of(row), row.from_level or 0.0
    rise = (row.to_level or 0.0) - low
    floors = min(round(rise / _STOREY), weeks.length)
    if floors < 2:
        yield row
        return
    starts = [weeks.first + floor * weeks.length // floors for floor in range(floors + 1)]
    for floor, (start, end) in enumerate(pairwise(starts)):
        yield replace(
            row,
            activity=f"{row.activity}, floor {floor + 1}",
            quantity=row.quantity * (end - start) / weeks.length,
            start=start,
            finish=end - 1,
            from_level=low + rise * floor / floors,
            to_level=low + rise * (floor + 1) / floors,
        )


def _solved(site: Site, gap: float, seconds: float) -> Timed:
    """Of a short solve, the median of three runs."""
    runs = [from_cold(timed_solve, site, Scenario(), gap, seconds)]
    if runs[0].result.seconds < 5:
        runs += [from_cold(timed_solve, site, Scenario(), gap, seconds) for _ in range(2)]
    return sorted(runs, key=lambda run: run.result.seconds)[len(runs) // 2]
