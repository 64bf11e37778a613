"""The speed targets. Each suite yields a row a target: what was measured, and if it is met."""

import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.generator import generated_site, munich_with_locations
from benchmarks.known import MUNICH, agrees
from benchmarks.timing import Timed, from_cold, stopwatch, timed_solve
from tcl_core import FixedCrane, Plan, Result, Scenario, Site, compare, read_workbook, solve
from tcl_core.examples import EXAMPLES
from tcl_core.reference.run import solve_reference
from tcl_core.refine import refine
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts.formulation import LiftModel
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.machinery import backend

GAP = 0.001
SCENARIO_SECONDS = 15
_REPEATS = 3
_BASE = Scenario()


class Measurement(NamedTuple):
    case: str
    target: str
    measured: str
    met: bool | None = None  # None: a figure without a target


def references() -> Iterator[Measurement]:
    """Munich's base case against the floor and the baseline, measured in the same run."""
    site = EXAMPLES["munich"]().site
    runs = [from_cold(timed_solve, site, _BASE, GAP, 30) for _ in range(_REPEATS)]
    seconds, plan = median(run.result.seconds for run in runs), runs[0].result.plan
    floor = median(from_cold(_floor, site, plan) for _ in range(_REPEATS))
    yield Measurement("Floor: the best layout's MILP alone", "", f"{floor:.2f} s")
    ratio = seconds / floor
    yield Measurement(
        "Munich base, proven to 0.1%",
        "2 × the floor, and 2 s",
        f"{seconds:.2f} s, {ratio:.1f} ×",
        ratio <= 2 and seconds <= 2,
    )
    full = from_cold(timed_solve, site, _BASE, GAP, 30, 3).result
    yield Measurement("The same with three runners-up", "", f"{full.seconds:.1f} s")

    baseline = from_cold(solve_reference, site, GAP, max(60, 120 * seconds))
    if baseline.status == "optimal":
        ending = "proven"
    else:
        ending = "stopped with " + (
            f"a plan at {baseline.objective:,.0f}" if baseline.plan else "no plan"
        )
    yield Measurement(
        "Baseline: the paper's single MILP", "", f"{baseline.seconds:.0f} s, {ending}"
    )
    faster = baseline.seconds / seconds
    at_least = "" if baseline.status == "optimal" else "over "
    yield Measurement(
        "Munich base against the baseline",
        "100 × faster",
        f"{at_least}{faster:.0f} ×",
        faster > 100,
    )


def munich_scenarios(runs: dict[str, Timed]) -> Iterator[Measurement]:
    """Each scenario of the paper alone, which fills `runs`; then all of them as one set."""
    project = EXAMPLES["munich"]()
    for scenario in (_BASE, *project.scenarios):
        runs[scenario.name] = from_cold(timed_solve, project.site, scenario, GAP, SCENARIO_SECONDS)
    papers = {name: run for name, run in runs.items() if name in MUNICH}
    wrong = [name for name, run in papers.items() if not _agrees(run)]
    yield Measurement(
        "Munich scenarios against known plans",
        "none contradicted",
        ", ".join(wrong) or "none",
        not wrong,
    )
    slow = {name: run.within(0.01) for name, run in runs.items() if run.within(0.01) > 2}
    late = "; ".join(f"{name} {seconds:.1f} s" for name, seconds in slow.items())
    yield Measurement(
        "Munich, a plan within 1% of the final one", "2 s", _tally(runs, slow, late), not slow
    )
    unproven = {name: run for name, run in papers.items() if not _proven(run.result)}
    gaps = "; ".join(f"{name} {ending_of(run)}" for name, run in unproven.items())
    yield Measurement(
        "Each scenario of the paper, proven to 0.1%",
        "15 s; of the true cost, where a switch makes the objective tiny",
        _tally(papers, unproven, gaps),
        not unproven,
    )

    asked = [run.result.scenario for run in papers.values()]
    seconds, proven = from_cold(_whole_set, project.site, asked)
    measured = f"{seconds:.0f} s with 15 s for each; {proven} of {len(asked)} proven"
    yield Measurement(
        "The whole set, proven", "60 s", measured, seconds <= 60 and proven == len(asked)
    )


def sites_in(cases: Path | None, name: str) -> list[tuple[str, Site]]:
    """The workbook of this name, if `cases` has one."""
    paths = sorted(cases.rglob(name))[:1] if cases else []
    return [(name, read_workbook(path).site) for path in paths]


def large_sites(cases: Path | None) -> Iterator[Measurement]:
    """Generated sites, and any of the named workbooks that are found in `cases`."""
    site_in = partial(sites_in, cases)
    for name, site in site_in("amiri.xlsx"):
        run = from_cold(timed_solve, site, _BASE, GAP, 30)
        right = math.isclose(run.result.objective or 0, 8625.68, abs_tol=0.01)
        yield Measurement(
            name, "8,625.68, proven in 5 s", ending_of(run), right and run.proven(GAP) <= 5
        )
    middling = [
        *site_in("campus.xlsx"),
        *((f"Generated, 4 blocks, seed {n}", generated_site(n, 4)) for n in (1, 2)),
    ]
    for name, site in (*middling, ("Munich with 200 locations", munich_with_locations(1, 200))):
        run = from_cold(timed_solve, site, _BASE, 0.01, 30)
        yield Measurement(name, "gap 1% in 30 s", ending_of(run), run.result.status == "optimal")
    for name, site in (
        *site_in("district.xlsx"),
        ("Generated, 12 blocks, seed 1", generated_site(1, 12)),
    ):
        run = from_cold(timed_solve, site, _BASE, 0.05, 60)
        yield Measurement(
            name, "first plan in 10 s", f"{run.first_plan:.1f} s", run.first_plan <= 10
        )
        yield Measurement(name, "gap 5% in 60 s", ending_of(run), run.result.status == "optimal")
        yield Measurement(name, "under 1 GB", f"{run.megabytes:.0f} MB", not run.megabytes >= 1000)
    site = generated_site(1, 12)
    late = max(
        from_cold(timed_solve, site, _BASE, 0, limit).result.seconds - limit
        for limit in (0.2, 2, 7)
    )
    yield Measurement(
        "Time limits of 0.2, 2 and 7 s, 12 blocks",
        "kept to 2 s",
        f"{late:.2f} s over at most",
        late <= 2,
    )


def real_sites() -> Iterator[Measurement]:
    run = from_cold(timed_solve, EXAMPLES["inner-city"]().site, _BASE, 0.005, 15)
    yield Measurement(
        "Inner-city example",
        "proven to 0.5% in 15 s",
        ending_of(run),
        run.result.status == "optimal",
    )
    project = EXAMPLES["munich"]()
    for scenario in (_BASE, *(one for one in project.scenarios if one.name == "Free slewing")):
        before = solve(project.site, scenario, runners_up=0)
        saving = refine(project.site, before).saving
        share = saving / (before.total_cost or 1)
        yield Measurement(
            f"Refine for 30 s: Munich, {scenario.name}", "", f"saves {saving:,.0f} ({share:.2%})"
        )


def _floor(site: Site, plan: Plan) -> float:
    """The quicker of our two formulations, so that a slow one cannot flatter the search."""

    def product_model() -> None:
        layout = Layout.of_cranes(Choices(site), plan.cranes)
        assert layout is not None
        assert backend.run(LiftModel(Hauls(layout)), backend.Request(gap=GAP)).finished

    only_these = Scenario(
        fixed_cranes=tuple(FixedCrane(crane.location, crane.type) for crane in plan.cranes),
        excluded_locations=tuple(set(site.location_named) - {c.location for c in plan.cranes}),
    )
    papers_model = solve_reference(only_these.apply(site), GAP, 60)
    return min(stopwatch(product_model)[0], papers_model.seconds)


def _whole_set(site: Site, scenarios: list[Scenario]) -> tuple[float, int]:
    seconds, results = stopwatch(
        lambda: compare(site, scenarios, time_limit=SCENARIO_SECONDS, runners_up=0)
    )
    return seconds, sum(map(_proven, results))


def _proven(result: Result) -> bool:
    if result.objective is None or result.total_cost is None or result.bound is None:
        return False
    tiny = result.objective < result.total_cost / 10
    near_enough = result.objective - result.bound <= GAP * result.total_cost
    return result.status == "optimal" or (tiny and near_enough)


def _agrees(run: Timed) -> bool:
    result = run.result
    if result.objective is None or result.bound is None:
        return False
    return agrees(result.name, result.objective, result.bound, result.gap or 0)


def _tally(everything: dict, missed: dict, details: str) -> str:
    return f"{len(everything) - len(missed)} of {len(everything)}" + (
        f"; {details}" if missed else ""
    )


def ending_of(run: Timed) -> str:
    result = run.result
    if result.objective is None:
        return f"no plan in {result.seconds:.1f} s"
    return f"{result.objective:,.2f}, gap {result.gap:.2%} at {result.seconds:.1f} s"
