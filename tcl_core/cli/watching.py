"""Shows how a solve is getting on, and lets Ctrl-C end it with the best plan so far."""

import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Self, TypeVar

from tcl_core.cli import console
from tcl_core.presentation.comparison import cost_label
from tcl_core.presentation.formatting import money
from tcl_core.presentation.sentences import describe_progress, proof_label
from tcl_core.result import Progress, Result

T = TypeVar("T")
_SECONDS_BETWEEN_LINES = 2.0


class Watch:
    """While it is entered, a first Ctrl-C sets `stop`, and a second ends the program."""

    def __init__(self, quiet: bool, several: bool = False) -> None:
        self.stop = threading.Event()
        self.currency = ""
        self._quiet, self._several = quiet, several
        self._began = time.monotonic()
        self._last: dict[str, tuple[float, str, bool]] = {}
        self._lock = threading.Lock()
        self._in_main_thread = threading.current_thread() is threading.main_thread()

    def __enter__(self) -> Self:
        if self._in_main_thread:
            self._handler = signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._in_main_thread:
            signal.signal(signal.SIGINT, self._handler)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def run(self, work: Callable[[], T]) -> T:
        """The work gets a thread of its own, as a main thread inside a solver hears no signal."""
        with ThreadPoolExecutor(1) as pool:
            running, told = pool.submit(work), False
            while not wait([running], timeout=0.1).done:
                if self.stop.is_set() and not told:
                    console.note("Stopping with the best plan so far. Ctrl-C again quits at once.")
                    told = True
            return running.result()

    def on_progress(self, progress: Progress) -> None:
        """A first plan is shown at once; after that, a line now and then."""
        text, has_plan = describe_progress(progress, self.currency), progress.plan is not None
        with self._lock:
            shown, last_text, had_plan = self._last.get(progress.scenario, (0.0, "", False))
            due = self.seconds - shown >= _SECONDS_BETWEEN_LINES
            if (has_plan and not had_plan) or (due and text != last_text):
                self._last[progress.scenario] = (self.seconds, text, has_plan)
                self._show(progress.scenario, text)

    def on_result(self, result: Result) -> None:
        text = proof_label(result)
        if result.total_cost is not None:
            cost = money(result.total_cost, self.currency)
            text = f"Done, at a {cost_label([result]).lower()} of {cost}. {text}"
        with self._lock:
            self._show(result.name, text)

    def _show(self, scenario: str, text: str) -> None:
        if not self._quiet:
            name = f"{scenario}: " if self._several else ""
            console.note(f"{self.seconds:5.1f} s  {name}{text}")

    def _interrupt(self, *_: object) -> None:
        if self.stop.is_set():
            os._exit(console.Exit.INTERRUPTED)
        self.stop.set()
