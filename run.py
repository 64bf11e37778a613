"""Set the planner up in .venv, then open its dashboard or run its tests.

    python run.py [WORKBOOK] [--port N]   open the dashboard, on this computer only
    python run.py test [PYTEST OPTIONS]   run the tests
    python run.py setup                   only install what the tests and checks need
    python run.py solve WORKBOOK ...      or any other crane-layout command

Needs only the standard library, and works on Windows, macOS and Linux.
"""

from __future__ import annotations  # so that an old Python gets as far as the version check

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
COMMANDS = ("dashboard", "template", "check", "solve", "compare")


def main(arguments: list[str]) -> int:
    first = arguments[0] if arguments else ""
    if first in ("-h", "--help"):
        print(__doc__)
        return 0
    if sys.version_info < OLDEST_PYTHON:
        needed = ".".join(map(str, OLDEST_PYTHON))
        sys.exit(f"The planner needs Python {needed} or newer; this is {sys.version.split()[0]}.")
    create_environment()
    if first in ("test", "setup"):
        install("requirements-dev.txt")
        return hand_over(["pytest", *arguments[1:]], ROOT) if first == "test" else 0
    install("requirements.txt")
    command = arguments if first in COMMANDS else ["dashboard", *arguments]
    return hand_over(["tcl_core", *command], Path.cwd())


def create_environment() -> None:
    """Make .venv, or make it afresh if it is half made or its Python has gone."""
    if has_pip():
        return
    say(f"Creating a virtual environment in {ENVIRONMENT}")
    try:
        venv.create(ENVIRONMENT, clear=True, symlinks=os.name != "nt", with_pip=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"Could not create {ENVIRONMENT}: {error}\n"
            "Check that the folder can be written to. On Debian or Ubuntu, install python3-venv."
        )


def has_pip() -> bool:
    try:
        return (
            subprocess.run([str(PYTHON), "-c", "import pip"], capture_output=True).returncode == 0
        )
    except OSError:
        return False


def install(requirements: str) -> None:
    """Run pip only when the requirements have changed, so that later starts work offline."""
    listed = b"".join(path.read_bytes() for path in sorted(ROOT.glob("requirements*.txt")))
    digest, stamp = hashlib.sha256(listed).hexdigest(), ENVIRONMENT / f"{requirements}.installed"
    if stamp.exists() and stamp.read_text() == digest:
        return
    say(f"Installing {requirements}. This takes a minute or two, the first time only.")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pip.append("--no-compile")  # much of the wait otherwise, and mostly for modules never loaded
    if subprocess.call([*pip, "-r", str(ROOT / requirements)], stdout=sys.stderr):
        sys.exit("The installation failed. Check the internet connection, and run this again.")
    stamp.write_text(digest)


def hand_over(module_and_arguments: list[str], folder: Path) -> int:
    """Run a module in the environment, and leave Ctrl-C to it."""
    command = [str(PYTHON), "-m", *module_and_arguments]
    paths = filter(None, [str(ROOT), os.environ.get("PYTHONPATH")])
    variables = {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
    os.chdir(folder)
    if os.name != "nt":
        os.execve(PYTHON, command, variables)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command, env=variables)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
