"""The wheel, the requirements and the constraints leave nothing out."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run as launcher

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


def test_every_requirement_is_pinned_within_its_range():
    def lines(name):
        return re.findall(r"^[^#\s].*", (ROOT / name).read_text(), re.MULTILINE)

    pins = dict(line.split("==") for line in lines("constraints.txt"))
    for line in {*lines("requirements.txt"), *lines("requirements-dev.txt")}:
        if not line.startswith("-r"):
            wanted = Requirement(line)
            assert pins[canonicalize_name(wanted.name)] in wanted.specifier
