"""The templates explain themselves, and they and the manual match the schema."""

from pathlib import Path

import pytest

from tcl_core.examples import EXAMPLES
from tcl_core.inputs import inputs_of
from tcl_core.site import TABLES
from tcl_core.workbook import blank_template, read_workbook
from tcl_core.workbook.writing.guide import SCENARIO_EXAMPLES
from templates.make import FOLDER, templates
from templates.manual import MANUAL, updated
from tests.workbook.books import SITE, clean, faults, read, reopened

BLANK = blank_template()


def _content(data):
    return {
        sheet.title: (
            [
                (c.coordinate, c.value, c.style, c.comment and c.comment.text)
                for r in sheet
                for c in r
            ],
            [(str(rule.sqref), rule.formula1) for rule in sheet.data_validations.dataValidation],
        )
        for sheet in reopened(data)
    }


def test_the_files_are_up_to_date():
    made = dict(templates())
    assert {path.name for path in FOLDER.glob("[!~]*.xlsx")} == set(made)
    for name, data in made.items():
        assert _content((FOLDER / name).read_bytes()) == _content(data), (
            "run python -m templates.make"
        )


def test_the_manual_is_up_to_date():
    text = Path(MANUAL).read_text(encoding="utf-8")
    assert updated(text) == text, "run python -m templates.make"


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_reads_as_itself_without_warnings(name):
    assert read_workbook(FOLDER / f"{name}.xlsx") == EXAMPLES[name]()


def test_every_header_has_its_unit_note_and_look():
    workbook = reopened(BLANK)
    for table in TABLES.values():
        sheet = workbook[table.sheet]
        assert sheet.freeze_panes == "A2"
        for cell, column in zip(sheet[1], inputs_of(table.row_type).values(), strict=True):
            assert (cell.value, cell.style == "Required") == (column.header, column.required)
            assert column.help in cell.comment.text


def test_names_and_kinds_have_drop_downs():
    workbook = reopened(BLANK)
    lists = {
        (sheet.title, str(rule.sqref)[0]): rule.formula1
        for sheet in workbook
        for rule in sheet.data_validations.dataValidation
    }
    assert lists["Demand", "B"].startswith("'Materials'!$A$2")
    assert "no-oversail zone" in lists["Site features", "B"]
    assert lists["Route rules", "K"] == '"yes,no"'


def test_the_blank_one_says_what_is_left_to_fill_in():
    found = faults(BLANK)
    assert "Settings, B6: Working minutes per day is blank. Fill it in." in found
    assert sum("has no rows" in fault for fault in found) == 6


def test_the_blank_one_filled_in_starts_on_the_safe_side():
    workbook, sheets = reopened(BLANK), clean()
    given = dict(sheets.pop("Settings"))
    for label, value, *_ in workbook["Settings"].iter_rows(min_row=2):
        value.value = given.get(label.value, value.value)
    for name, (header, *rows) in sheets.items():
        columns = {cell.value: cell.column for cell in workbook[name][1]}
        for row in rows:
            workbook[name].append({columns[h]: value for h, value in zip(header, row, strict=True)})
    workbook["Supply points"].append(["S3", 1, 1])
    workbook["Supply points"].append(["S4", 2, 2])
    for_a_programme = ("Late tower", "No pump")
    for example in (row[:5] for row in SCENARIO_EXAMPLES if row[0] not in for_a_programme):
        workbook["Scenarios"].append(["Steel" if value == "A" else value for value in example])
    project = read(workbook)
    safe = SITE.with_settings(
        free_slewing=True,
        mast_clearance=2,
        hook_clearance=2,
        hook_time_available=80,
        max_chart_use=90,
    )
    assert (project.site.settings, project.site.demand) == (safe.settings, SITE.demand)
    assert (len(project.scenarios), project.warnings) == (6, ())
    (remark,) = (remark.value for remark in project.remarks if remark.key == ("height_gap",))
    assert "GB 5144" in remark
    assert "Above jib and Below jib" in remark
