"""How long a change of page or view takes once results exist.

    python -m benchmarks.page_speed [WORKBOOK] [--rounds N]

Solves Munich's scenarios (or the workbook's), opens them in Chromium and visits every page and
view. Each time runs from the click until the last chart is drawn, by the browser's own clock.
The first visit builds the figures and may load a script; later ones are given by their median.
"""

import argparse
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from tcl_core.examples import EXAMPLES
from tcl_core.scenario import Scenario
from tcl_core.solving import compare
from tcl_core.workbook import read_workbook, write_workbook
from tests.browser.driver import chromium, dashboard_server
from tests.browser.user import AT_REST, User

TARGET_SECONDS = 0.5
TOUR = {
    "Scenarios": [],
    "Compare": ["Table", "Costs", "Cost and time", "Side by side"],
    "Try a layout": [],
    "Sensitivity": [],
    "Site": ["Suggest locations", "Refine", "Tables"],
    "Plan": ["Costs", "Workload", "Heights", "Tables", "Layout"],
}
_STOPWATCH = f"""() => {{
    const drawing = () => document.querySelector('[data-drawing]')?.dataset.drawing;
    const before = drawing(), atRest = {AT_REST};
    window.took = new Promise(done => document.addEventListener('click', () => {{
        const began = performance.now();
        const look = () => drawing() !== before && atRest()
            ? done((performance.now() - began) / 1000) : requestAnimationFrame(look);
        look();
    }}, {{once: true, capture: true}}));
}}"""


def timed(user: User, step: Callable[[], None]) -> float:
    user.page.evaluate(_STOPWATCH)
    step()
    if user.part("progress").count():
        raise SystemExit("A change of page started a solve.")
    return user.page.evaluate("window.took")


def measure(user: User, rounds: int) -> dict[str, list[float]]:
    seconds = defaultdict(list)
    for _ in range(1 + rounds):
        for page, views in TOUR.items():
            seconds[page].append(timed(user, partial(user.go_to, page)))
            for view in views:
                seconds[f"{page}: {view}"].append(timed(user, partial(user.view, view)))
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the dashboard's pages.")
    parser.add_argument("workbook", nargs="?", help="default: the Munich example")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    project = read_workbook(arguments.workbook) if arguments.workbook else EXAMPLES["munich"]()
    if not project.results:
        results = compare(project.site, [Scenario(), *project.scenarios], gap=0.01, time_limit=20)
        project = replace(project, results=results)
    with tempfile.TemporaryDirectory() as folder:
        solved = Path(folder, "solved.xlsx")
        write_workbook(project, solved)
        with dashboard_server(Path(folder, "log"), solved) as url, chromium() as browser:
            seconds = measure(User(browser, url), arguments.rounds)
    print("| Page or view | First visit (s) | Later (s) |\n|---|---:|---:|")
    for name, (first, *later) in seconds.items():
        usual = statistics.median(later or [first])
        print(f"| {name} | {first:.2f} | {usual:.2f}{' (missed)' * (usual > TARGET_SECONDS)} |")


if __name__ == "__main__":
    main()
