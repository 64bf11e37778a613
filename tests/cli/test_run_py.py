"""run.py, with pip played by a stand-in that says what the real one does."""

import re
import subprocess
import venv

import pytest

import run as launcher
from tcl_core.cli.arguments import build_parser

NOT_FOUND = "ERROR: No matching distribution found for pyarrow==26.0.1"
CONFLICT = "ERROR: ResolutionImpossible: for help visit the user guide"
OS_ERROR = "ERROR: Could not install packages due to an OSError: "
DEEP = "C:\\Users\\site office" + "\\tenders" * 30


class Pip:
    def __init__(self):
        self.installs, self.failure, self.online, self.system = [], "", True, "win-amd64"

    def __call__(self, *arguments):
        if arguments[0] == "-c":
            return subprocess.CompletedProcess(arguments, 0, f"3.12.1 {self.system}\n")
        if "--dry-run" in arguments:
            return subprocess.CompletedProcess(arguments, int(not self.online), "")
        self.installs.append(arguments)
        return subprocess.CompletedProcess(arguments, int(bool(self.failure)), self.failure)


@pytest.fixture
def pip(tmp_path, monkeypatch):
    monkeypatch.setattr(launcher, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(launcher, "python", Pip())
    return launcher.python


@pytest.fixture(autouse=True)
def started(monkeypatch):
    noted = []
    monkeypatch.setattr(launcher, "hand_over", lambda command, _: noted.append(command) or 0)
    return noted


def refusal():
    with pytest.raises(SystemExit) as ended:
        launcher.main([])
    return ended.value.code


def test_it_installs_the_tested_versions_once_and_opens_the_dashboard(pip, started):
    launcher.main([])
    launcher.main(["site.xlsx", "--port", "9000"])
    (install,) = pip.installs
    assert install[-4:] == ("-c", "constraints.txt", "-r", "requirements.txt")
    assert started == [
        ["tcl_core", "dashboard"],
        ["tcl_core", "dashboard", "site.xlsx", "--port", "9000"],
    ]


def test_new_constraints_are_installed(pip, tmp_path, monkeypatch):
    launcher.main([])
    (tmp_path / "constraints.txt").write_text("streamlit==1.99.0")
    monkeypatch.setattr(launcher, "CONSTRAINTS", tmp_path / "constraints.txt")
    launcher.main([])
    assert len(pip.installs) == 2


def test_test_installs_the_test_tools_and_passes_options_on(pip, started):
    launcher.main(["test", "-x"])
    assert (pip.installs[0][-1], started) == ("requirements-dev.txt", [["pytest", "-x"]])


def test_it_passes_on_every_command_that_there_is(pip, started):
    commands = re.findall(r"^    (\w+)", build_parser().format_help(), re.MULTILINE)
    assert tuple(commands) == launcher.COMMANDS
    launcher.main(["check", "site.xlsx"])
    assert started == [["tcl_core", "check", "site.xlsx"]]


@pytest.mark.parametrize("failure", [NOT_FOUND, CONFLICT])
def test_without_a_connection_it_says_so_and_tries_again_next_time(pip, started, failure):
    pip.failure, pip.online = failure, False
    assert "internet connection" in refusal()
    pip.failure = ""
    launcher.main([])
    assert (len(pip.installs), len(started)) == (2, 1)


@pytest.mark.parametrize("failure", [NOT_FOUND, CONFLICT])
@pytest.mark.parametrize(
    ("system", "remedy"),
    [("win-arm64", "not ARM64"), ("win32", "(64-bit)"), ("linux-armv7l", "Python 3.13")],
)
def test_an_unsupported_python_is_named(pip, capsys, failure, system, remedy):
    pip.failure, pip.system = failure, system
    told = refusal()
    assert f"not made for Python 3.12.1 on {system}" in told
    assert remedy in told
    assert failure in capsys.readouterr().err


@pytest.mark.parametrize(
    ("failure", "cause"),
    [
        ("HINT: this system does not have Windows Long Path support enabled.", "too long"),
        (OS_ERROR + "[WinError 206] Der Dateiname ist zu lang", "too long"),
        (OS_ERROR + f"[Errno 2] No such file or directory: {DEEP!r}", "too long"),
        (OS_ERROR + f"[Errno 2] No such file or directory: {DEEP[:240]!r}", "shown above"),
        (OS_ERROR + "[Errno 28] No space left on device", "disk is full"),
        ("ReadTimeoutError: Read timed out.", "connection may have dropped"),
    ],
    ids=["hint", "code", "long path", "short path", "disk", "dropped"],
)
def test_other_causes_are_told_apart(pip, failure, cause):
    pip.failure = failure
    assert cause in refusal()


def test_a_path_too_long_even_for_the_environment(pip, monkeypatch):
    def create(*_, **__):
        output = f"[WinError 3] The system cannot find the path specified: {DEEP!r}"
        raise subprocess.CalledProcessError(1, "ensurepip", output.encode())

    monkeypatch.setattr(launcher, "has_pip", lambda: False)
    monkeypatch.setattr(venv, "create", create)
    assert "too long" in refusal()
