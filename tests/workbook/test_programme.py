"""A programme as people type it, the faults that they make, and the frozen formats."""

from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import pytest

from tcl_core import FixedCrane, Project, Reschedule, Scenario, read_workbook, solve
from tcl_core.presentation.sentences import assumptions
from tcl_core.rows import Activity
from tcl_core.workbook import workbook_bytes
from tcl_core.workbook.editing import apply_frame, table_frame
from tests.sites import busy_middle
from tests.workbook.books import SITE, clean, faults, read, reopened, typed

FROZEN = Path(__file__).parent / "frozen"


def programme(cells=None, **replaced):
    sheets = clean(
        Demand=None,
        Storage=None,
        Materials=[
            ["Name", "Loading (min)", "Unloading (min)", "Unit", "Weight per unit (t)"],
            ["Steel", 12, 6],
            ["Concrete", 2, 4, "m³", 2.4],
        ],
        Programme=[
            ["Activity", "Where", "Material", "Quantity", "Start", "Finish"],
            ["Frame", "Hall", "Concrete", 500, 1, 10],
            ["Roof", "D1", "Steel", 40, "week 9", 12],
        ],
        Site_features=[
            ["Name", "Kind", "Height (m)", "Outline"],
            ["Hall", "building", 9, "22 20; 32 20; 32 26; 22 26"],
        ],
    )
    return typed(cells or {}, sheets | {k.replace("_", " "): rows for k, rows in replaced.items()})


def test_a_programme_is_read_in_its_own_units():
    project = read(programme())
    assert project.site.programme[1] == Activity("Roof", "D1", "Steel", 40, 9, 12)
    assert project.site.total_tonnes == {"Steel": 40, "Concrete": 1200}
    assert project.warnings == ()


@pytest.mark.parametrize(
    ("cell", "value", "expected"),
    [
        (
            "Programme!F3",
            8,
            "Programme, F3: The finish of Roof, week 8, is before its start, week 9",
        ),
        (
            "Programme!B2",
            "Hal",
            "Programme, B2: There is no building or demand point Hal. Did you mean Hall?",
        ),
        (
            "Materials!E3",
            None,
            "Materials, E3: Concrete is counted in m3, but has no Weight per unit",
        ),
        ("Programme!E2", "03/04/2027", "it could be 4 March 2027 or 3 April 2027"),
        ("Programme!E2", 46447, "Programme, E2: Start is 46447, which looks like a date"),
        ("Programme!F3", 9000, "Programme, F3"),
        ("Programme!D2", "500 m2", "Programme, D2"),
    ],
)
def test_a_slip_is_one_fault_at_its_cell(cell, value, expected):
    (fault,) = faults(programme({cell: value}))
    assert expected in fault
    assert fault.startswith(cell.replace("!", ", "))


def test_demand_and_programme_cannot_both_be_filled_in():
    (fault,) = faults(programme(Demand=clean()["Demand"][:2]))
    assert fault.startswith("Demand, A2: Both Demand and Programme are filled in.")


def test_a_spacing_that_gives_too_many_landing_points_is_refused():
    (fault,) = faults(programme({"Settings!A9": "Landing spacing (m)", "Settings!B9": 0.01}))
    assert fault.startswith("Settings, B9: A Landing spacing of 0.01 m gives over 5,000 points.")


def test_dates_are_read_however_they_are_written_if_that_leaves_no_doubt():
    cells = {"E2": datetime(2027, 3, 1), "F2": "7 May 2027", "E3": "26/04/2027", "F3": "2027-05-21"}
    site = read(programme({f"Programme!{cell}": value for cell, value in cells.items()})).site
    assert list(map(site.weeks_of, site.programme)) == [(1, 10), (9, 12)]


@pytest.mark.parametrize(
    ("cells", "daily"),
    [
        ({"Crane types!F1": "Hire per week", "Crane types!F2": 1250}, 250),
        ({"Crane types!F2": "1250/week"}, 250),
        (
            {"Crane types!F2": "1200/week", "Settings!A9": "Workdays per week", "Settings!B9": 6},
            200,
        ),
        ({"Crane types!F1": "Daily cost (per month)", "Crane types!F2": 5200}, 240),
        ({"Crane types!F2": "30/h"}, 240),
    ],
)
def test_a_rate_may_be_by_the_hour_week_or_month(cells, daily):
    assert read(programme(cells)).site.crane_types[0].daily_cost == pytest.approx(daily)


def test_latest_finish_may_be_weeks_or_a_date():
    assert read(programme({"Settings!B3": "13 weeks"})).site.latest_workday == 65
    dated = {
        "Settings!B3": date(2027, 5, 26),
        "Settings!A9": "Start date",
        "Settings!B9": date(2027, 3, 1),
    }
    assert read(programme(dated)).site.latest_workday == 63


def test_a_default_that_was_used_is_listed_and_still_is_after_saving():
    project = read(programme({"Settings!B6": None}))
    assert "Alpha: 0.25" in assumptions(project)
    assert "Hook time available: 100%" in assumptions(project)
    assert assumptions(read(workbook_bytes(project))) == assumptions(project)
    assert assumptions(read(clean())) == []


def test_the_programme_can_be_edited_as_a_table():
    site = read(programme()).site
    frame = table_frame(site, "programme")
    frame.loc[1, "Finish"] = "14"
    assert apply_frame(site, "programme", frame)[0].programme[1].finish == 14


def saved_meeting():
    site = busy_middle(start_date=date(2027, 3, 1), hook_time_available=80.0)
    steel = replace(site.materials[0], unit="m3", weight=2.0, other_means="Pump", other_cost=9.0)
    site = replace(
        site,
        materials=(steel,),
        locations=(
            site.locations[0],
            replace(site.locations[1], in_building=True, since=date(2027, 3, 8)),
        ),
    )
    scenarios = (
        Scenario(
            "Late", {"latest_finish": date(2027, 6, 1)}, reschedules=(Reschedule("Annex", 1, 1),)
        ),
        Scenario(
            "Slower", reschedules=(Reschedule("D", 0, 2, all_work=True),), barred_means=("Pump",)
        ),
        Scenario("Mine", fixed_cranes=(FixedCrane("West", "Low", 1, 5),), only_fixed=True),
    )
    return Project(site, scenarios)


def test_a_solved_programme_comes_back_whole_with_its_schedules():
    project = saved_meeting()
    results = tuple(solve(project.site, each) for each in (Scenario(), *project.scenarios))
    project = replace(project, results=results)
    data = workbook_bytes(project)
    assert read(data) == project
    sheets = reopened(data)
    hires = list(sheets["Result hire schedule"].values)
    hire = dict(zip(*hires[:2], strict=True))
    headers = ("Scenario", "Crane", "Type", "Location", "First week", "Last week", "From", "Until")
    expected = ["Base", "TC1", "Low", "West", 1, 6, "1 Mar 2027", "9 Apr 2027"]
    assert [hire[header] for header in headers] == expected
    weeks = [row for row in sheets["Result hook time"].values if row[0] == "Base"]
    lifts = next(sheets["Result hook time"].values).index("Lifts")
    assert sum(row[lifts] for row in weeks) == pytest.approx(results[0].audit.total_lifts)


def test_the_frozen_workbook_of_format_2_still_opens():
    project = read_workbook(FROZEN / "format-2.xlsx")
    assert replace(project, results=()) == saved_meeting()
    assert [result.status for result in project.results] == ["optimal"] * 4
    # West lifts 600 t for 1,450 + 720, and 100 m3 are pumped to D2 for 900.
    assert project.results[0].total_cost == pytest.approx(3070)


def test_in_format_1_a_sheet_or_column_with_a_new_name_stays_the_users_own():
    own = {
        "Materials!D1": "Rigging",
        "Materials!D2": 4,
        "Settings!A9": "Format version",
        "Settings!B9": 1,
    }
    project = read(typed(own, clean(Programme=[["Task", "When"], ["Dig", "Spring"]])))
    assert project.site == SITE
    saved = reopened(workbook_bytes(project))
    assert list(saved["My Programme"].values)[1] == ("Dig", "Spring")
    assert "My Rigging" in next(saved["Materials"].values)
