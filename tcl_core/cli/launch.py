"""Starts the dashboard. Streamlit runs as a program of its own, and is never imported here."""

import os
import signal
import socket
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from tcl_core.faults import Fault, InputError
from tcl_core.workbook import read_workbook

# Beside this package, in a checkout and once installed alike.
APP = Path(__file__).resolve().parents[2] / "dashboard" / "app.py"


def dashboard(options: Namespace) -> int:
    variables = dict(os.environ)
    if options.workbook:
        read_workbook(options.workbook)  # its faults are better told here than in a browser
        variables["CRANE_LAYOUT_WORKBOOK"] = str(options.workbook.resolve())
    # -P: a folder called "dashboard" where the user stands must not shadow ours.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(APP)]
    # On the command line, these win over any Streamlit settings that the user has.
    command += ["--server.address", "localhost", "--browser.gatherUsageStats", "false"]
    if options.port:
        _check_free(options.port)
        command += ["--server.port", str(options.port)]
    if options.no_browser:
        command += ["--server.headless", "true"]
    return _become(command, variables)


def _check_free(port: int) -> None:
    try:
        socket.create_server(("localhost", port)).close()
    except OSError as error:
        cause = f"Port {port} is in use, or not open to you."
        raise InputError([Fault("", "", cause, "Choose another, or leave --port out.")]) from error


def _become(command: list[str], variables: dict[str, str]) -> int:
    if os.name != "nt":
        os.execve(command[0], command, variables)
    # Windows cannot replace a process. Ctrl-C reaches both, and is left to Streamlit.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    return subprocess.call(command, env=variables)
