"""What only a real process shows: signals, encodings, pipes and the dashboard's server."""

import errno
import http.client
import io
import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from tcl_core import Project, read_workbook, write_workbook
from tcl_core.cli import console, launch
from tcl_core.examples import EXAMPLES
from tcl_core.rows import Location
from tests.sites import one_crane

ROOT = Path(__file__).resolve().parents[2]
posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and pipes")


@contextmanager
def started(*arguments, **variables):
    with subprocess.Popen(
        [sys.executable, "-m", "tcl_core", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": str(ROOT), **variables},
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@posix_only
def test_ctrl_c_returns_the_best_plan_so_far(folder):
    write_workbook(EXAMPLES["munich"](), "munich.xlsx")
    endless = ["--scenario", "Pace 1.5", "--gap", "0", "--time-limit", "600"]
    with started("solve", "munich.xlsx", *endless, "--json", "--out", "out.xlsx") as process:
        assert any(b"Best so far" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=120)
    answer = json.loads(out)
    assert (process.returncode, answer["status"]) == (0, "feasible")
    assert answer["bound"] < answer["objective"]
    assert (folder / "out.xlsx").exists()


def test_a_console_that_knows_only_ascii_still_gets_the_answer(folder):
    site = one_crane(locations=[Location("北 – gate", 0, 0)], currency="€")
    write_workbook(Project(site), "far.xlsx")
    with started("solve", "far.xlsx", PYTHONIOENCODING="ascii") as process:
        out, _ = process.communicate(timeout=120)
    assert process.returncode == 0
    assert rb"\u5317 - gate" in out


@posix_only
def test_a_closed_pipe_does_not_keep_the_files_from_being_written(folder):
    with started("solve", "site.xlsx", "--quiet", "--out", "out.xlsx") as process:
        process.stdout.close()
        assert process.wait(timeout=120) == 0
        assert process.stderr.read().split() == [b"Wrote", b"out.xlsx"]


@pytest.mark.parametrize(
    ("command", "stream", "code", "status"),
    [
        ("solve", "stdout", errno.EINVAL, 0),  # a closed pipe on Windows
        ("compare", "stdout", errno.EINVAL, 0),
        ("solve", "stderr", errno.EINVAL, 0),
        ("compare", "stderr", errno.EIO, 0),  # a closed terminal
        ("solve", "stdout", errno.ENOSPC, 3),
        ("compare", "stdout", errno.ENOSPC, 3),
    ],
)
def test_files_are_written_though_nothing_can_be_printed(
    run, folder, monkeypatch, command, stream, code, status
):
    class Failing(io.FileIO):
        def write(self, text):
            raise OSError(code, os.strerror(code))

    with Failing(folder / "printed", "w") as failing, monkeypatch.context() as patch:
        patch.setattr(sys, stream, failing)
        assert run(command, "site.xlsx", "--out", "out.xlsx").status == status
    assert read_workbook("out.xlsx").results[0].total_cost == pytest.approx(2640)


def test_names_cannot_steer_the_terminal_and_wide_letters_stay_in_line(capsys):
    console.say(*console.aligned([["北門", "1"], ["\x1b[2J", "20"]], [False, True]))
    assert capsys.readouterr().out == "北門      1\n\\x1b[2J  20\n"


def test_json_has_no_infinity(capsys):
    console.say_json({"bound": float("inf"), "list": [float("nan"), 1.5]})
    assert json.loads(capsys.readouterr().out) == {"bound": None, "list": [None, 1.5]}


def test_the_dashboard_is_given_the_workbook_and_kept_to_this_computer(run, folder, monkeypatch):
    given = []
    monkeypatch.setattr(launch, "_become", lambda *arguments: given.extend(arguments) or 0)
    assert run("dashboard", "site.xlsx").status == 0
    command, variables = given
    assert "--server.address localhost" in " ".join(command)
    assert Path(variables["CRANE_LAYOUT_WORKBOOK"]) == folder.resolve() / "site.xlsx"


@posix_only
def test_the_dashboard_answers_on_the_port_asked_for(folder):
    with socket.create_server(("localhost", 0)) as spare:
        port = spare.getsockname()[1]
    with started("dashboard", "--port", str(port), "--no-browser") as process:
        assert any(f"localhost:{port}".encode() in line for line in process.stdout)
        with closing(http.client.HTTPConnection("localhost", port, timeout=60)) as page:
            page.request("GET", "/")
            assert page.getresponse().status == 200
