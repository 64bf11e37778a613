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
import re
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
CONSTRAINTS = ROOT / "constraints.txt"
ANY_PYTHON_LIBRARY = "xlrd"  # small, needed anyway, and made for every Python
LONGEST_WINDOWS_FOLDER = 247  # characters, unless long paths are switched on
COMMANDS = ("dashboard", "template", "check", "solve", "compare", "tasks")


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
        output = (getattr(error, "output", None) or b"").decode(errors="replace")
        advice = folder_trouble(f"{error}\n{output}") or (
            "Check that the folder can be written to. On Debian or Ubuntu, install python3-venv."
        )
        sys.exit(f"Could not create {ENVIRONMENT}: {error}\n{advice}")


def has_pip() -> bool:
    try:
        return python("-c", "import pip").returncode == 0
    except OSError:
        return False


def install(requirements: str) -> None:
    """Run pip only when the requirements have changed, so that later starts work offline."""
    lists = [*sorted(ROOT.glob("requirements*.txt")), CONSTRAINTS]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in lists)).hexdigest()
    stamp = ENVIRONMENT / f"{requirements}.installed"
    if stamp.exists() and stamp.read_text() == digest:
        return
    say(f"Installing {requirements}. This takes a minute or two, the first time only.")
    # Compiling to bytecode is much of the wait otherwise, and mostly for modules never loaded.
    pip = pip_install("--no-compile", "-c", CONSTRAINTS.name, "-r", requirements)
    if pip.returncode:
        say(pip.stdout)
        sys.exit(f"The installation failed. {installation_trouble(pip.stdout)}")
    stamp.write_text(digest)


def pip_install(*arguments: str) -> subprocess.CompletedProcess[str]:
    """Ready-built libraries only: a build takes long, then fails for want of a compiler."""
    options = ["--quiet", "--disable-pip-version-check", "--no-input", "--only-binary", ":all:"]
    return python("-m", "pip", "install", *options, *arguments)


def python(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [str(PYTHON), *arguments],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )


def installation_trouble(output: str) -> str:
    """The cause of pip's failure, and its remedy."""
    if trouble := folder_trouble(output):
        return trouble
    # pip finds "no matching distribution" offline too, so see whether it can fetch anything.
    trial = ["--dry-run", "--ignore-installed", "--no-cache-dir", "--retries", "0"]
    if pip_install(*trial, ANY_PYTHON_LIBRARY).returncode:
        return "Nothing can be downloaded. Check the internet connection, and run this again."
    if re.search("No matching distribution|ResolutionImpossible|different Python", output):
        return unsupported_python()
    return "Run this again: the connection may have dropped. If not, the cause is shown above."


def folder_trouble(output: str) -> str | None:
    missing = re.findall(r"(?:Errno 2|WinError 3)\].*?: ['\"]([A-Za-z]:.+)['\"]", output)
    if re.search("Long Path|WinError 206|name too long", output) or any(
        len(path.replace("\\\\", "\\")) > LONGEST_WINDOWS_FOLDER for path in missing
    ):
        return (
            "The path of this folder is too long. Delete .venv in it, move the folder to a short "
            "path such as C:\\cranes, and run this again."
        )
    if re.search(r"Errno 28\]|WinError 112\]", output):
        return "The disk is full. Free 1 GB, and run this again."
    return None


def unsupported_python() -> str:
    # The environment may have been made by another Python than the one that runs this.
    ask = "import platform, sysconfig; print(platform.python_version(), sysconfig.get_platform())"
    version, system = python("-c", ask).stdout.split()[-2:]
    wanted = "Python 3.13 from python.org"
    if system.startswith("win"):
        wanted += ', as "Windows installer (64-bit)"'
    if system == "win-arm64":
        wanted += ", not ARM64: it runs on this computer too"
    return (
        f"The connection works, but some libraries are not made for Python {version} on {system}.\n"
        f"Install {wanted}. Then delete {ENVIRONMENT}, and run this with that Python.\n"
        "If it is the Python that you have, the operating system or the processor is unsupported."
    )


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
