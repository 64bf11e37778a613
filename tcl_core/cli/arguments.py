"""The commands and their options."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path

from tcl_core.cli import commands
from tcl_core.cli.launch import dashboard
from tcl_core.cli.task_listing import tasks
from tcl_core.examples import EXAMPLES
from tcl_core.programme_files.written_dates import DATE_ORDERS
from tcl_core.scenario import BASE
from tcl_core.solving import METHODS


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="crane-layout",
        description="Plan tower cranes, supply points and lifts from an Excel workbook.",
        epilog="Exit status: 0 a plan, 1 no plan, 2 bad input.",
    )
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(run: Callable[[Namespace], int], purpose: str) -> ArgumentParser:
        # Without abbreviations, a new option can never break somebody's script.
        added = subparsers.add_parser(
            run.__name__, help=purpose, description=f"{purpose.capitalize()}.", allow_abbrev=False
        )
        added.set_defaults(command=run)
        return added

    add = command(dashboard, "open the dashboard, on this computer only").add_argument
    add(
        "workbook", metavar="WORKBOOK", type=Path, nargs="?", help="default: the two-towers example"
    )
    add("--port", metavar="N", type=_port, help="default: the first free one from 8501")
    add("--no-browser", action="store_true", help="only print the address")

    add = command(commands.template, "write a blank workbook, or an example").add_argument
    add("out", metavar="OUT.xlsx", type=Path)
    add("--example", metavar="NAME", help=f"one of: {', '.join(EXAMPLES)}")
    add("--generic-cranes", action="store_true", help="add generic cranes: no maker's data")
    add("--force", action="store_true", help="replace the file if it exists")

    check = command(commands.check, "list a workbook's faults, and plain causes of no plan")
    _add_question(check)

    solve = command(commands.solve, "find the best layout")
    _add_question(solve)
    _add_search(solve, "for the whole command")
    solve.add_argument("--dxf", metavar="LAYOUT.dxf", type=Path, help="write the layout as DXF")
    solve.add_argument(
        "--write-model", metavar="FILE", type=Path, help="write the single MILP as .lp or .mps"
    )
    solve.add_argument("--lifts", action="store_true", help="also list each day's lifts")

    compare = command(commands.compare, "solve the base and every scenario, and compare them")
    add = compare.add_argument
    add("workbook", metavar="WORKBOOK", type=Path)
    add("--scenario", metavar="NAME", action="append", help="only this and the base; repeatable")
    add("--base", metavar="NAME", default=BASE, help="the scenario to compare the others with")
    _add_search(compare, "for each scenario")

    add = command(tasks, "list the tasks of a programme file").add_argument
    add("file", metavar="FILE", type=Path, help="Primavera XER or XML, MS Project XML, sheet, CSV")
    add("--json", action="store_true", help="print a JSON list")
    add("--dates", choices=DATE_ORDERS, help="how to read a date such as 03/04/27")
    add("--encoding", metavar="NAME", help="such as cp1251, if the names look wrong")
    return parser


def _add_question(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("workbook", metavar="WORKBOOK", type=Path)
    add("--scenario", metavar="NAME", help="a scenario of the workbook; default: the base")
    add(
        "--set",
        metavar='"Setting=value"',
        action="append",
        default=[],
        help="change a setting or switch; repeatable",
    )


def _add_search(parser: ArgumentParser, covering: str) -> None:
    add = parser.add_argument
    add(
        "--gap",
        metavar="PERCENT",
        type=_gap,
        default="0.1",
        help="how near to the best; default: 0.1",
    )
    add(
        "--time-limit",
        metavar="SECONDS",
        type=_seconds,
        default=30.0,
        help=f"{covering}; default: 30",
    )
    add("--solver", metavar="NAME", default="HiGHS", help="HiGHS (default), CBC, Gurobi or CPLEX")
    add(
        "--method",
        choices=METHODS,
        default=METHODS[0],
        help="milp solves a typical day as the paper's single model, slowly; default: search",
    )
    add("--json", action="store_true", help="print one JSON object")
    add("--quiet", action="store_true", help="show no progress")
    add("--out", metavar="RESULT.xlsx", type=Path, help="write inputs and results as a workbook")
    add("--report", metavar="REPORT.html", type=Path, help="write a report that works offline")
    add("--force", action="store_true", help="let --out replace the input workbook")


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _gap(text: str) -> float:
    """A percentage, as a fraction."""
    percent = _number(text.removesuffix("%"))
    if not 0 <= percent <= 100:
        raise ArgumentTypeError(f"give a percentage from 0 to 100, such as 0.5, not {text!r}")
    return percent / 100


def _seconds(text: str) -> float:
    seconds = _number(text.removesuffix("s"))
    if not 0 < seconds < math.inf:
        raise ArgumentTypeError(f"give a number of seconds above 0, not {text!r}")
    return seconds


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 2**16):
        raise ArgumentTypeError(f"give a whole number from 1 to 65535, not {text!r}")
    return int(text)
