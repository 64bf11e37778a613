"""Measures the solver against its targets, and prints the tables of docs/benchmarks.md.

The exit status is 1 if a target is missed.
"""

import argparse
import os
import platform
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path

from benchmarks import ordinary, targets
from benchmarks.known import MUNICH
from benchmarks.programmes import programmes
from benchmarks.timing import Timed


def main() -> int:
    runs: dict[str, Timed] = {}
    family: dict[str, Timed] = {}
    arguments: argparse.Namespace
    suites: dict[str, Callable[[], Iterable[targets.Measurement]]] = {
        "programmes": lambda: programmes(arguments.cases),
        "references": targets.references,
        "scenarios": lambda: targets.munich_scenarios(runs),
        "large": lambda: targets.large_sites(arguments.cases),
        "real": targets.real_sites,
        "one-crane": lambda: ordinary.one_crane(arguments.cases),
        "stalled": lambda: ordinary.stalled_workbooks(arguments.cases),
        "costs": lambda: ordinary.large_costs(arguments.cases),
        "family": lambda: ordinary.family(arguments.seeds, family),
        "bounds": ordinary.valid_bounds,
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(suites), default=list(suites))
    parser.add_argument("--cases", type=Path, help="a folder with the workbooks that the docs name")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1], help="of the family")
    arguments = parser.parse_args()

    versions = (
        f"Python {platform.python_version()}, PuLP {version('pulp')}, HiGHS {version('highspy')}"
    )
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores; {versions}\n")
    print_header("Case", "Target", "Measured", "Met")
    missed = False
    for suite in arguments.only:
        for row in suites[suite]():
            print_row([*row[:3], {True: "yes", False: "**no**", None: ""}[row.met]])
            missed |= row.met is False
    if runs:
        print()
        print_results(runs)
    if family:
        print()
        print_family(family)
    return int(missed)


def print_family(runs: dict[str, Timed]) -> None:
    early, midway = f"Plan at {ordinary.EARLY} s", f"Gap at {ordinary.MIDWAY} s"
    print_header("Site", "Cranes", "First plan (s)", early, midway, "In the end")
    for name, run in runs.items():
        print_row(
            [
                name,
                str(len(run.result.plan.cranes)) if run.result.plan else "",
                f"{run.first_plan:.1f}",
                f"{ordinary.early_excess(run):+.2%}",
                f"{run.gap_at(ordinary.MIDWAY):.2%}",
                targets.ending_of(run),
            ]
        )


def print_results(runs: dict[str, Timed]) -> None:
    print_header(
        "Scenario",
        "Paper",
        "Cranes",
        "Days",
        "Planned",
        "True cost",
        "Gap",
        "Seconds",
        "Broken rules",
    )
    for name, run in runs.items():
        if found := run.result.audit:
            print_row(
                [
                    name,
                    MUNICH[name].paper if name in MUNICH else "",
                    ", ".join(f"{crane.type} at {crane.location}" for crane in found.cranes),
                    f"{found.workdays:.2f}",
                    f"{found.objective:,.0f}",
                    f"{found.total_cost:,.0f}",
                    f"{run.result.gap:.2%}",
                    f"{run.result.seconds:.1f}",
                    ", ".join(dict.fromkeys(f"`{broken.rule}`" for broken in found.violations)),
                ]
            )


def print_header(*titles: str) -> None:
    print_row(titles)
    print("|---" * len(titles) + "|")


def print_row(cells: Iterable[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    raise SystemExit(main())
