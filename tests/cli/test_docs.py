"""docs/command-line.md: its examples run, and it leaves out no option, key or name."""

import re
import shlex
from pathlib import Path

import tcl_core
from tcl_core.examples import EXAMPLES

PAGE = (Path(__file__).resolve().parents[2] / "docs/command-line.md").read_text(encoding="utf-8")


def examples(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


def test_the_examples_run(run, folder):
    (folder / "site.xlsx").unlink()
    for line in examples("sh")[0].splitlines():
        assert run(*shlex.split(line)[1:]).status == 0, line
    assert all((folder / name).exists() for name in ("layout.dxf", "results.xlsx", "report.html"))

    exec(examples("python")[0], {})
    assert len(tcl_core.read_workbook("results.xlsx").results) == 2


def test_the_example_of_the_site_tools_runs(folder):
    names = {}
    exec(examples("python")[1], names)
    assert names["refined"].result.audit.buildable
    assert {f.height for f in names["site"].features if f.name == "Podium"} == {18}


def test_each_command_is_listed_with_its_options(run):
    rows = dict(re.findall(r"^\| `(\w+) .*\| (`--.*) \|$", PAGE, re.MULTILINE))
    assert set(rows) == set(re.findall(r"^    (\w+)", run("--help").out, re.MULTILINE))
    for command, options in rows.items():
        real = re.findall(r"^  (--[\w-]+)", run(command, "--help").out, re.MULTILINE)
        assert set(real) == set(re.findall(r"--[\w-]+", options))


def test_every_json_key_public_name_and_example_is_listed(run):
    names = [*run("solve", "site.xlsx", "--json").json, *tcl_core.__all__, *EXAMPLES]
    assert [name for name in names if not re.search(rf"`{name}[`(]", PAGE)] == []
