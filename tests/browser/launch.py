"""Streamlit's own command, except that a scenario named "Endless" runs until it is stopped.

A real site that is slow enough to stop on every machine, and in every release, does not exist.
"""

from dataclasses import replace

from streamlit.web.cli import main

from dashboard import jobs
from tcl_core.result import Progress
from tcl_core.solving import compare

ENDLESS = "Endless"


def compare_with_one_endless(site, scenarios, *, on_progress, on_result, stop, **options):
    held = []

    def hold_back(result):
        (held.append if result.name == ENDLESS else on_result)(result)

    compare(site, scenarios, on_progress=on_progress, on_result=hold_back, stop=stop, **options)
    for result in held[-1:]:
        bound = 0.9 * result.objective
        on_progress(Progress(ENDLESS, 0.0, bound, result.objective, result.plan))
        stop[ENDLESS].wait()
        on_result(replace(result, status="feasible", bound=bound))


if __name__ == "__main__":
    jobs.compare = compare_with_one_endless
    main()
