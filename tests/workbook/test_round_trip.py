"""What is written reads back the same, and a saved plan is current only while it is true."""

import copy
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

from tcl_core.auditing import audit
from tcl_core.plan import Crane
from tcl_core.project import Project, Underlay
from tcl_core.rows import BUILDING, Feature, Location
from tcl_core.scenario import Scenario
from tcl_core.workbook import read_workbook, workbook_bytes
from tcl_core.workbook.reading.contents import RESULT_SHEETS, SAVED
from tcl_core.workbook.reading.formats import load_sheets
from tcl_core.workbook.reading.project import read_sheets
from tests.workbook.books import SITE, clean, read, reopened, typed
from tests.workbook.meeting import GATE, PIXEL, SCENARIOS, meeting, result_for

MEETING = meeting()
SHEETS = load_sheets(workbook_bytes(MEETING))
SAVED_BASE = SHEETS[-1].rows[2][3]


def _again(project):
    return read(workbook_bytes(project))


def _edited(old, new, *sheets):
    """The meeting's workbook with each cell that holds `old` changed, as in Excel."""
    edited = copy.deepcopy(SHEETS)
    cells = [
        (s.rows[r], c) for s in edited if s.name in sheets for r, c, v in s.values() if v == old
    ]
    assert cells
    for row, column in cells:
        row[column] = new
    return read_sheets(edited)


def _names(results):
    return [result.name for result in results]


def _rows(sheets, part):
    header, *rows = next(s for s in sheets if s.name == RESULT_SHEETS[part]).rows.values()
    return [{header[column]: value for column, value in row.items()} for row in rows]


def test_everything_comes_back():
    assert read_sheets(SHEETS) == MEETING


def test_the_frozen_workbook_of_format_1_still_opens():
    project = read_workbook(Path(__file__).parent / "frozen" / "format-1.xlsx")
    assert project == MEETING
    assert project.site.fingerprint == "110d8305a3d14cf1cbaa"
    assert project.results[0].total_cost == pytest.approx(71488.93)


def test_a_changed_input_makes_every_plan_stale_and_prices_it_afresh():
    project = _edited(18000, 19000, "Crane types")
    assert project.results == ()
    assert _names(project.stale_results) == ["Base", "Dearer, later", "As it is"]
    base = project.stale_results[0]
    assert (base.status, base.bound, base.gap, base.runners_up) == ("feasible", None, None, ())
    assert base.total_cost == pytest.approx(MEETING.results[0].total_cost + 1000)
    assert "Too soon is left out" in str(project.warnings[0])


def test_a_changed_scenario_makes_only_its_own_plan_stale():
    project = _edited(3000.5, 10, "Scenarios")
    assert _names(project.results) == ["Base", "Too soon"]
    assert _names(project.stale_results) == ["Dearer, later", "As it is"]


def test_a_renamed_scenario_keeps_its_result():
    project = _edited("Dearer, later", "Penalty doubled", "Scenarios")
    assert _names(project.results) == ["Base", "Penalty doubled", "Too soon"]


def test_a_plan_that_no_longer_fits_is_dropped_with_a_warning():
    project = _edited("D2", "Roof", "Demand points", "Demand")
    assert project.results == project.stale_results == ()
    assert "no longer fits the site" in str(project.warnings[0])


@pytest.mark.parametrize(("old", "new"), [('"bound":60000.25', '"bound":1e9'), ('"T1"', '"T2"')])
def test_an_edited_plan_or_proof_claims_nothing(old, new):
    project = _edited(SAVED_BASE, SAVED_BASE.replace(old, new), SAVED)
    assert "Base" not in _names(project.results)
    assert (project.stale_results[0].name, project.stale_results[0].bound) == ("Base", None)


@pytest.mark.parametrize("text", ["|{|", "|[1]|", '|{"scenario":"Base","plan":7}|', "|{}|"])
def test_damaged_saved_data_costs_only_itself(text):
    project = _edited(SAVED_BASE, text, SAVED)
    assert (project.site, project.results) == (MEETING.site, MEETING.results[1:])
    assert "damaged" in str(project.warnings[0])


def test_result_sheets_are_never_read():
    assert _edited("Steel", "Gold", RESULT_SHEETS["storage"]) == MEETING


def test_a_result_for_other_inputs_is_written_as_stale():
    sheets = load_sheets(
        workbook_bytes(replace(MEETING, site=MEETING.site.with_settings(alpha=0.5)))
    )
    assert read_sheets(sheets).results == ()
    assert {row["Scenario"] for row in _rows(sheets, "cranes")} == {
        f"{name} (stale)" for name in ("Base", "Dearer, later", "As it is")
    }
    assert "Proof" not in [row["Figure"] for row in _rows(sheets, "summary")]


@pytest.mark.parametrize(("name", "listed"), [("Faster", "Faster"), ("Base", "Base, changed")])
def test_a_result_brings_its_scenario_along(name, listed):
    result = result_for(SITE, Scenario(name, {"pace": 1.1}))
    project = _again(Project(SITE, results=(result,)))
    assert project.scenarios == (Scenario(listed, {"pace": 1.1}),)
    assert project.results[0].audit == result.audit


def test_a_scenario_that_no_longer_fits_does_not_lock_the_workbook():
    project = _again(Project(SITE, (SCENARIOS[2],)))
    assert project.scenarios == (SCENARIOS[2],)
    assert f"no crane location {GATE}" in str(project.warnings[0])


def test_scenarios_whose_names_differ_only_in_case_stay_apart():
    scenarios = tuple(
        Scenario(name, {"pace": n + 1.0}) for n, name in enumerate(["A", "a", "base"])
    )
    assert _again(Project(SITE, scenarios)) == Project(SITE, scenarios)


def test_a_point_called_total_is_no_totals_row_when_the_planner_wrote_it():
    site = replace(SITE, locations=(*SITE.locations, Location("Total", 20 + 38, 12 + 40)))
    assert _again(Project(site)) == Project(site)


def test_a_site_with_restrictions_keeps_them():
    site = SCENARIOS[2].apply(MEETING.site)
    assert _again(Project(site)) == Project(site)


def test_what_is_longer_than_a_cell():
    outline = tuple((n / 7, (n / 70) ** 2) for n in range(2000))
    site = replace(SITE, features=(Feature(name="Arc", kind=BUILDING, height=1, outline=outline),))
    underlay = Underlay(PIXEL + bytes(range(256)) * 300, ((0, 0), (1, 1)), ((0, 0), (5, 5)))
    assert _again(Project(site, underlay=underlay)) == Project(site, underlay=underlay)


def test_result_sheets_hold_the_audits_figures_as_numbers():
    base = MEETING.results[0]
    total = next(row for row in _rows(SHEETS, "costs") if row["Cost part"] == "Total")
    assert (total["Scenario"], total["Cost (€)"]) == ("Base", base.total_cost)
    lifts = [row["Amount (t/day)"] for row in _rows(SHEETS, "lifts") if row["Scenario"] == "Base"]
    assert lifts == [lift.tonnes for lift in base.audit.lifts]
    assert [row["Scenario"] for row in _rows(SHEETS, "comparison")] == _names(MEETING.results)


def test_the_clearance_table_is_in_the_download():
    base = result_for(SITE, Scenario())
    plan = replace(base.plan, cranes=(*base.plan.cranes, Crane("L2", "T2")))
    project = Project(SITE, results=(replace(base, plan=plan, audit=audit(SITE, plan)),))
    (row,) = _rows(load_sheets(workbook_bytes(project)), "clearances")
    assert (row["Lower crane"], row["Height difference (m)"]) == ("TC1", 4)
    assert row["Jib tip to mast (m)"] == pytest.approx((18**2 + 28**2) ** 0.5 - 30)


def test_users_text_is_never_a_formula_or_an_error():
    scenarios = (Scenario("=1+1"), Scenario("#N/A"))
    results = tuple(result_for(MEETING.site, scenario) for scenario in scenarios)
    project = replace(MEETING, scenarios=scenarios, results=results, note="=A1")
    cells = [cell for sheet in reopened(workbook_bytes(project)) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} <= {"s", "n", "inlineStr"}
    assert {"=1+1", "#N/A", "=A1", GATE, "=Hire Ltd"} <= {cell.value for cell in cells}


def test_users_own_notes_columns_and_sheets_come_back():
    sheets = clean(Guide=[["Site visit", datetime(2026, 3, 2)]])
    sheets["Materials"].insert(0, ["Revision 4"])
    sheets["Scenarios"] = [["Scenario", "Change", "Value", "Why"], ["Fast", "pace", 2, "Client"]]
    notes = {"Settings!C3": "Contract", "Demand!F1": "Drawing", "Demand!F3": 104}
    first = read(typed(notes, sheets))
    workbook = reopened(workbook_bytes(first))
    rows = {row[0]: row for row in workbook["Settings"].values}
    assert rows["Latest finish (workdays)"][3] == "Contract"
    assert [cell.value for cell in workbook["Demand"]["E"]] == ["Drawing", None, 104, None]
    assert workbook["Scenarios"]["H2"].value == "Client"
    assert next(workbook["Guide (own 1)"].values) == ("Site visit", datetime(2026, 3, 2))
    assert list(workbook["Kept notes"].values)[1] == ("Materials", "A1", "Revision 4")
    second = read(workbook)
    assert _again(second) == second


def test_the_note_on_a_deleted_row_is_kept():
    site = replace(MEETING.site, crane_types=MEETING.site.crane_types[:1])
    workbook = reopened(workbook_bytes(Project(site, remarks=MEETING.remarks)))
    assert list(workbook["Kept notes"].values)[1] == ("Crane types", "Supplier of T2", "=Hire Ltd")
