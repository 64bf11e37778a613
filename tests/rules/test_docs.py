"""The pages on the rules stay true to the code, and no link in the docs is dead."""

import inspect
import re
from pathlib import Path

import pytest

from tcl_core.auditing import rules
from tcl_core.clearance import faults_of
from tcl_core.settings import SETTINGS, SWITCHES

DOCS = Path(__file__).resolve().parents[2] / "docs"
MODEL = (DOCS / "model.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["model.md", "programme.md", "architecture.md", "cranes.md"])
def test_every_linked_function_is_in_the_file_that_it_links_to(page):
    text = (DOCS / page).read_text(encoding="utf-8")
    files = dict(re.findall(r"^\[(\w+)\]: (\S+)$", text, re.MULTILINE))
    links = re.findall(r"\[`(\w+)`\]\[(\w+)\]", text)
    assert {key for _, key in links} == set(files)
    for name, key in links:
        source = (DOCS / files[key]).read_text(encoding="utf-8")
        assert re.search(rf"(def|class) {name}\b", source), f"{name} is not in {files[key]}"


def test_each_equation_has_a_row_with_a_function_in_the_audit_and_in_the_optimiser():
    rows = [line.split(" | ") for line in MODEL.splitlines() if re.match(r"\| \(\d.*\[`", line)]
    numbers = [int(number) for row in rows for number in re.findall(r"\d+", row[0])]
    assert sorted(numbers) == list(range(1, 48))
    assert all("[`" in row[-2] and ("[`" in row[-1] or "the same" in row[-1]) for row in rows)


def test_the_identifiers_listed_are_those_that_the_audit_gives():
    source = Path(rules.__file__).read_text(encoding="utf-8")
    given = set(re.findall(r'(?:Violation\(\s*|Barrier\.\w+: \()"(\w+)"', source))
    given |= set(re.findall(r'yield "(\w+)"', inspect.getsource(faults_of)))
    table = MODEL.split("## Broken rules")[1].split("\n## ")[0]
    assert set(re.findall(r"`(\w+)`", table)) == given


def test_every_switch_is_described():
    assert all(f"\n| {SETTINGS[switch].label} |" in MODEL for switch in SWITCHES)


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name
)
def test_every_link_leads_to_a_file_and_its_heading(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors_of(target), link
