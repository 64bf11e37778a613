"""Starts the dashboard and a Chromium, and works the page as a user would.

The browser tests, the page speed benchmark and the guide's screenshots all go through this.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import BrowserContext, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120  # seconds; a wait ends as soon as its condition holds, so this only bounds a failure
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-gpu-compositing",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
]


def find_chromium() -> str | None:
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next((path for name in names if name and (path := shutil.which(name))), None)


@contextmanager
def chromium() -> Iterator[BrowserContext]:
    """A browser window the size of a small laptop's. Its tabs share the cached scripts."""
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        try:
            window = browser.new_context(
                viewport={"width": 1366, "height": 768}, reduced_motion="reduce"
            )
            window.set_default_timeout(PATIENCE * 1000)
            yield window
        finally:
            browser.close()


class Server:
    """`streamlit run dashboard/app.py` on a free port. It saves its jobs in the folder `data`."""

    def __init__(
        self,
        log: Path | str,
        data: Path | str,
        workbook: Path | str = "",
        launcher: str = "streamlit",
    ) -> None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.url, self._log = f"http://localhost:{port}", Path(log)
        self._command = [sys.executable, "-m", launcher, "run", "dashboard/app.py"]
        self._command += ["--server.port", str(port), "--server.headless", "true"]
        self._variables = {"CRANE_LAYOUT_WORKBOOK": str(workbook), "CRANE_LAYOUT_DATA": str(data)}

    def __enter__(self) -> "Server":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def start(self) -> None:
        settings = os.environ | self._variables
        with self._log.open("a") as output:
            self._process = subprocess.Popen(
                self._command, cwd=ROOT, env=settings, stdout=output, stderr=subprocess.STDOUT
            )
        deadline = time.monotonic() + PATIENCE
        while not _answers(f"{self.url}/_stcore/health"):
            if self._process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"The dashboard did not start:\n{self._log.read_text()}")
            time.sleep(0.1)

    def kill(self) -> None:
        """With no chance to tidy up."""
        self._process.kill()
        self._process.wait()


@contextmanager
def dashboard_server(
    log: Path | str, workbook: Path | str = "", launcher: str = "streamlit"
) -> Iterator[str]:
    """The URL of a dashboard whose saved jobs go away with it."""
    with tempfile.TemporaryDirectory() as data, Server(log, data, workbook, launcher) as server:
        yield server.url


def _answers(url: str) -> bool:
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with without_proxy.open(url, timeout=5):
            return True
    except OSError:
        return False
