"""A drawn job goes out in the workbook and comes back."""

import io
from dataclasses import replace
from datetime import date

import pytest
from openpyxl import load_workbook

from tcl_core import InputError, Project, read_workbook
from tcl_core.new_job.typical import empty_job
from tcl_core.workbook import workbook_bytes
from tests.new_job.jobs import block, building, drawn
from tests.new_job.test_work import work


def edited(site, sheet, row, header, value, hidden=True):
    book = load_workbook(io.BytesIO(workbook_bytes(Project(site))))
    column = [cell.value for cell in book[sheet][1]].index(header) + 1
    book[sheet].cell(row, column, value)
    if not hidden:
        del book["Planner data"]
        book["Programme"].delete_rows(2, 99)
    book.save(file := io.BytesIO())
    return read_workbook(file.getvalue()).site


def test_descriptions_and_edited_rates_come_back():
    site = block(frame_start=date(2027, 3, 1), floor_cycle=1.5, base_level=-3.5)
    rebar = replace(site.materials[1], in_situ_rate=0.055)
    project = Project(replace(site, materials=(site.materials[0], rebar, *site.materials[2:])))
    assert read_workbook(workbook_bytes(project)) == project


@pytest.mark.parametrize("site", [empty_job().site, drawn([building("A", (0, 0, 9, 9), 2)], [])])
def test_a_half_drawn_job_opens_only_for_drawing(site):
    data = workbook_bytes(Project(site))
    assert read_workbook(data, unfinished=True) == Project(site)
    with pytest.raises(InputError, match="Place a gate or a yard"):
        read_workbook(data)


def test_estimates_follow_what_is_edited_in_excel():
    taller = edited(block(), "Site features", 3, "Storeys", 20)
    assert work(taller)["Concrete"].quantity == 3840 and taller.place_named["Block"].height == 64
    assert max(kind.height for kind in taller.type_named.values()) > 70
    denser = edited(block(), "Materials", 3, "Assumed in-situ rate", 0.05)
    assert work(denser)["Rebar"].quantity == 150
    assert work(edited(block(), "Programme", 2, "Quantity", 7))["Concrete"].quantity == 7


def test_storeys_alone_fill_an_empty_programme():
    site = edited(block(), "Site features", 3, "Storeys", 5, hidden=False)
    assert site.programme == block().programme
