"""docs/command-line.md: its examples run, and it leaves out no option, key or name."""

import re
import shlex
from pathlib import Path

import tcl_core
from tcl_core.examples import EXAMPLES

PAGE = (Path(__file__).resolve().parents[2] / "docs/command-line.md").read_text(encoding="utf-8")


def example(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


def test_the_examples_run(run, folder):
    (folder / "site.xlsx").unlink()
    for line in example("sh").splitlines():
        assert run(*shlex.split(line)[1:]).status == 0, line
    assert all((folder / name).exists() for name in ("layout.dxf", "results.xlsx", "report.html"))

    exec(example("python"), {})
    assert len(tcl_core.read_workbook("results.xlsx").results) == 2


def test_each_option_is_listed_for_the_commands_that_have_it(run):
    listed = re.findall(r"^\| `(--[\w-]+)[^|]*\| ([^|]+) \|", PAGE, re.MULTILINE)
    for command in ("dashboard", "template", "check", "solve", "compare", "tasks"):
        real = set(re.findall(r"^  (--[\w-]+)", run(command, "--help").out, re.MULTILINE))
        assert real == {option for option, commands in listed if command in commands}


def test_every_json_key_public_name_and_example_is_listed(run):
    names = [*run("solve", "site.xlsx", "--json").json, *tcl_core.__all__, *EXAMPLES]
    assert [name for name in names if not re.search(rf"`{name}[`(]", PAGE)] == []
