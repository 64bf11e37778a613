"""Starts the dashboard and a Chromium, and works the page as a user would.

The browser tests, the page speed benchmark and the guide's screenshots all go through this.
"""

import os
import shutil
import socket
import subprocess
import sys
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


@contextmanager
def dashboard_server(
    log: Path | str, workbook: Path | str = "", launcher: str = "streamlit"
) -> Iterator[str]:
    """`streamlit run dashboard/app.py` on a free port, writing to `log`. Yields its URL."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", launcher, "run", "dashboard/app.py"]
    command += ["--server.port", str(port), "--server.headless", "true"]
    settings = os.environ | {"CRANE_LAYOUT_WORKBOOK": str(workbook)}
    url = f"http://localhost:{port}"
    with open(log, "w") as output:
        server = subprocess.Popen(
            command, cwd=ROOT, env=settings, stdout=output, stderr=subprocess.STDOUT
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while not _answers(f"{url}/_stcore/health"):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The dashboard did not start:\n{Path(log).read_text()}")
            time.sleep(0.1)
        yield url
    finally:
        server.kill()
        server.wait()


def _answers(url: str) -> bool:
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with without_proxy.open(url, timeout=5):
            return True
    except OSError:
        return False
