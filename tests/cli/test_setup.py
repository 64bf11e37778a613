"""run.py, and that the wheel and the requirements leave nothing out."""

import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

import run as launcher
from tcl_core.cli.arguments import build_parser

ROOT = launcher.ROOT
SOURCE = [*ROOT.glob("tcl_core/**/*.py"), *ROOT.glob("dashboard/**/*.py")]


def imported_by(paths):
    """The top-level names that these files import from outside Python and this project."""
    names = set()
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                names.add(node.module.split(".")[0])
    return names - sys.stdlib_module_names - {path.stem for path in ROOT.iterdir()}


def listed_in(*files):
    text = "\n".join((ROOT / name).read_text() for name in files)
    return set(re.findall(r"^[a-z][\w-]*", text, re.MULTILINE))


def test_every_library_that_is_imported_is_required():
    providers = packages_distributions()

    def distributions(paths):
        return {providers[name][0].lower() for name in imported_by(paths)}

    assert distributions(SOURCE) <= listed_in("requirements.txt")
    checks = [*ROOT.glob("tests/**/*.py"), *ROOT.glob("benchmarks/**/*.py")]
    assert distributions(checks) <= listed_in("requirements.txt", "requirements-dev.txt")


def test_run_py_needs_only_the_standard_library_and_the_core_no_streamlit():
    assert imported_by([ROOT / "run.py"]) == set()
    assert "streamlit" not in imported_by(ROOT.glob("tcl_core/**/*.py"))


def test_the_wheel_takes_in_every_file_of_both_packages():
    config = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]
    assert all((path.parent / "__init__.py").exists() for path in SOURCE)
    for package in ("tcl_core", "dashboard"):
        folder, patterns = ROOT / package, config["package-data"].get(package, [])
        data = {p for p in folder.rglob("*.*") if p.is_file() and p.suffix not in (".py", ".pyc")}
        shipped = {path for pattern in patterns for path in folder.glob(pattern)}
        assert {path for path in data if not path.name.startswith(".")} <= shipped


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """run.py with an environment that exists, and the programs that it starts only noted."""
    noted = []
    monkeypatch.setattr(launcher, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(launcher, "has_pip", lambda: True)
    monkeypatch.setattr(subprocess, "call", lambda c, **_: noted.append(Path(c[-1]).name) or 0)
    monkeypatch.setattr(launcher, "hand_over", lambda command, _: noted.append(command) or 0)
    return noted


def test_run_py_installs_once_and_opens_the_dashboard(calls):
    launcher.main([])
    launcher.main(["site.xlsx", "--port", "9000"])
    assert calls == [
        "requirements.txt",
        ["tcl_core", "dashboard"],
        ["tcl_core", "dashboard", "site.xlsx", "--port", "9000"],
    ]


def test_run_py_test_installs_the_test_tools_and_passes_options_on(calls):
    launcher.main(["test", "-x"])
    assert calls == ["requirements-dev.txt", ["pytest", "-x"]]


def test_run_py_passes_on_every_command_that_there_is(calls):
    commands = re.findall(r"^    (\w+)", build_parser().format_help(), re.MULTILINE)
    assert tuple(commands) == launcher.COMMANDS
    launcher.main(["check", "site.xlsx"])
    assert calls[-1] == ["tcl_core", "check", "site.xlsx"]


def test_a_failed_installation_is_tried_again(calls, monkeypatch):
    with monkeypatch.context() as offline:
        offline.setattr(subprocess, "call", lambda *_, **__: 1)
        with pytest.raises(SystemExit, match="internet connection"):
            launcher.main([])
    launcher.main([])
    assert calls[0] == "requirements.txt"
