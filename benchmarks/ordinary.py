"""The targets for ordinary sites of many kinds, none of which may stall the search."""

import math
import os
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

from benchmarks.family import FAMILY
from benchmarks.generator import generated_site, one_crane_site
from benchmarks.targets import GAP, Measurement, ending_of, sites_in
from benchmarks.timing import Timed, from_cold, stopwatch, timed_solve
from tcl_core import FixedCrane, Progress, Scenario, Site
from tcl_core.reference.run import solve_reference
from tcl_core.solver.money import priced_in

EARLY, MIDWAY, LONG = 10, 30, 120  # seconds
_NEAR = 0.02
_EXHAUSTIVE_SEEDS = 24
# Workbook: the cost of a plan that is to be matched in 15 s.
_STALLED = {
    "four-yards.xlsx": 658_202,
    "six-yards-a.xlsx": math.inf,
    "six-yards-b.xlsx": 959_347,
    "ten-materials.xlsx": 811_547,
}


def one_crane(cases: Path | None) -> Iterator[Measurement]:
    generated = ((f"One crane, seed {seed}", one_crane_site(seed)) for seed in (1, 2, 3))
    for name, site in (*sites_in(cases, "classic.xlsx"), *generated):
        run, (plain, best) = (
            from_cold(timed_solve, site, Scenario(), GAP, 30),
            from_cold(_loop, site),
        )
        result = run.result
        right = result.status == "optimal" and math.isclose(
            result.objective or 0, best, rel_tol=GAP
        )
        measured = f"{ending_of(run)}; the loop {best:,.2f} in {plain:.1f} s"
        met = right and result.seconds <= 3 * plain
        yield Measurement(name, "proven in 3 × the plain loop", measured, met)


def family(seeds: Sequence[int], runs: dict[str, Timed]) -> Iterator[Measurement]:
    """Fills `runs`."""
    for seed in seeds:
        for name, site_of in FAMILY.items():
            label = f"{name}, seed {seed}" if len(seeds) > 1 else name
            runs[label] = from_cold(_long_solve, site_of(seed))
    first = {name: run.first_plan for name, run in runs.items()}
    early = {name: early_excess(run) for name, run in runs.items()}
    gaps = {name: run.gap_at(MIDWAY) for name, run in runs.items()}
    for case, target, figures, form, worst, middle in (
        ("first plan", "5 s", first, "{:.1f} s", 5, math.inf),
        (f"plan at {EARLY} s", f"within 2% of that at {LONG} s", early, "{:.2%}", _NEAR, math.inf),
        (f"gap at {MIDWAY} s", "8% at worst", gaps, "{:.2%}", 0.08, math.inf),
        (f"gap at {MIDWAY} s", "3% at the median", gaps, "{:.2%}", math.inf, 0.03),
    ):
        last, usual = max(figures, key=figures.__getitem__), median(figures.values())
        measured = f"median {form.format(usual)}; worst {form.format(figures[last])} ({last})"
        met = figures[last] <= worst and usual <= middle
        yield Measurement(f"The family: {case}", target, measured, met)


def early_excess(run: Timed) -> float:
    """Over the plan of the long run; or, if that run was cut short as settled, over its bound."""
    result = run.result
    best = result.objective if result.seconds >= LONG - 1 else result.bound
    return run.at(EARLY)[0] / best - 1 if best else math.inf


def stalled_workbooks(cases: Path | None) -> Iterator[Measurement]:
    for wanted, known in _STALLED.items():
        for name, site in sites_in(cases, wanted):
            run = from_cold(timed_solve, site, Scenario(), GAP, 15)
            target = "a plan in 5 s" + (f"; {known:,} or less in 15 s" if known < math.inf else "")
            measured = f"{ending_of(run)}; first plan at {run.first_plan:.1f} s"
            met = run.first_plan <= 5 and run.at(math.inf)[0] <= known
            yield Measurement(name, target, measured, met)


def large_costs(cases: Path | None) -> Iterator[Measurement]:
    generated = ("Generated, 3 blocks, seed 1", priced_in(generated_site(1, 3), 1e-6))
    for (name, site), gap in zip(
        (generated, *sites_in(cases, "large-costs.xlsx")), (0.005, 0.06), strict=False
    ):
        large, plain = (
            from_cold(timed_solve, one, Scenario(), gap, 30) for one in (site, priced_in(site, 1e6))
        )
        same = large.result.status == "optimal" and large.result.plan == plain.result.plan
        seconds = f"{large.result.seconds:.1f} s against {plain.result.seconds:.1f} s"
        yield Measurement(
            f"{name}, with costs × 1,000,000, to {100 * gap:g}%",
            "the same plan, as quickly",
            f"{'the same' if same else 'another'} plan, in {seconds}",
            same and large.result.seconds <= plain.result.seconds * 4 / 3,  # as runs vary
        )


def valid_bounds() -> Iterator[Measurement]:
    tests = [f"tests/solver/test_{name}.py" for name in ("against_exhaustive", "real_cranes")]
    ran = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", *tests],
        cwd=Path(__file__).parents[1],
        env={**os.environ, "SOLVER_SEEDS": str(_EXHAUSTIVE_SEEDS)},
        capture_output=True,
        text=True,
    )
    summary = (ran.stdout or ran.stderr).splitlines()[-1].partition(" in ")[0]
    case = f"The exhaustive tests, on {_EXHAUSTIVE_SEEDS} sites"
    yield Measurement(case, "no invalid bound", summary, ran.returncode == 0)


def _loop(site: Site) -> tuple[float, float]:
    """The seconds for one plain MILP at each location, and the best cost."""

    def cost_at(location: str) -> float:
        fixed = Scenario(
            fixed_cranes=(FixedCrane(location),),
            excluded_locations=tuple(set(site.location_named) - {location}),
        )
        return solve_reference(fixed.apply(site), GAP, 60).objective or math.inf

    return stopwatch(lambda: min(map(cost_at, site.location_named)))


def _long_solve(site: Site) -> Timed:
    """It stops early once the bound shows that going on could not miss a target."""
    stop, early = threading.Event(), math.inf

    def watch(now: Progress) -> None:
        nonlocal early
        cost = now.objective or math.inf
        early = cost if now.seconds <= EARLY else early
        gap_is_known = now.seconds >= MIDWAY or now.bound >= cost * 0.99
        if gap_is_known and early <= now.bound * (1 + _NEAR):
            stop.set()

    return timed_solve(site, Scenario(), GAP, LONG, watch=watch, stop=stop)
