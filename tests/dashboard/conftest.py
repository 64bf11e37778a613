import threading
import time

import pytest

from dashboard import jobs, session
from dashboard.job_folder import JobFolder
from dashboard.meetings import Meetings
from tcl_core.result import Progress
from tcl_core.solving import compare, solve


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def settle(meeting):
    until(lambda: not meeting.running)
    return meeting


@pytest.fixture(autouse=True)
def store(tmp_path, monkeypatch):
    """The pages' meetings, in a folder of the test's own. They are saved only when it asks."""
    meetings = Meetings(JobFolder(tmp_path / "data"))
    monkeypatch.setattr(meetings, "save_soon", lambda: None)
    monkeypatch.setattr(session, "meetings", meetings)
    return meetings


class SlowSolver:
    """The real solver, held back after its first plan until it is released or stopped."""

    def __init__(self):
        self.released = threading.Event()
        self.calls = []

    def __call__(self, site, scenarios, *, on_progress, stop, **options):
        self.calls.append(([scenario.name for scenario in scenarios], options["seeds"]))
        first = solve(site, scenarios[0], runners_up=0)
        on_progress(Progress(first.name, 0.1, 0.0, first.objective, first.plan))
        until(lambda: self.released.is_set() or all(event.is_set() for event in stop.values()))
        return compare(site, scenarios, on_progress=on_progress, stop=stop, **options)


@pytest.fixture
def slow_solver(monkeypatch):
    solver = SlowSolver()
    monkeypatch.setattr(jobs, "compare", solver)
    yield solver
    solver.released.set()
