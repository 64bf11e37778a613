"""What is oversailed beyond the boundary.

`one_crane` stands at the origin and slews its 30 m jib from east to north, the load 10 to 20 m out.
"""

import json
import math
import random

import numpy as np
import plotly.graph_objects as go
import pytest
import shapely

from tcl_core import charts, solve
from tcl_core.presentation.oversail import NO_BOUNDARY, oversail_summary, oversail_table
from tcl_core.project import Project
from tcl_core.report import report_html
from tcl_core.rows import DemandPoint, Feature, SupplyPoint
from tcl_core.workbook import read_workbook, workbook_bytes
from tcl_core.workbook.reading.formats import load_sheets
from tests.presentation.results import SINGLE, hostile, result_of, shifted, single, without_plan
from tests.sites import box, busy_middle, crane_type, job, need, one_crane, plan, work


def fence(east=15, west=-50, **more):
    return box(f"Fence to {east}", "site boundary", west, -50, east, 50, **more)


def segment(radius, distance):
    """The part of a circle beyond a line at `distance` from its centre."""
    half_chord = math.sqrt(radius**2 - distance**2)
    return radius**2 * math.acos(distance / radius) - distance * half_chord


def rows_of(result):
    return {row[1]: row[2:] for row in oversail_table(result).itertuples(index=False)}


def about(*figures):
    return pytest.approx(figures, rel=1e-3)


def test_a_saddle_jib_works_over_its_sector_and_parks_over_its_circle():
    south = box("Garden", "no-load zone", 10, -50, 60, 0)
    inside = box("Office", "building", -9, -9, -5, -5, height=3)
    site = one_crane(features=[fence(), south, inside], crane_types=[crane_type(below_jib=3)])
    rows, whole = rows_of(result_of(site, SINGLE)), segment(30, 15)
    assert list(rows) == ["In all", "Garden (no-load zone)"]
    assert rows["In all"] == about(whole / 2, segment(20, 15) / 2, whole, 17)
    assert rows["Garden (no-load zone)"] == about(0, 0, whole / 2, 17)
    assert oversail_summary(result_of(site, SINGLE)) == (
        "Beyond the site boundary, the crane oversails 276 m² working and 553 m² parked, "
        "including Garden. Loads may pass over 45 m²."
    )


def test_the_counter_jib_oversails_behind_the_mast():
    site = one_crane(features=[fence(50, -6)], crane_types=[crane_type(counter_jib=12)])
    assert rows_of(result_of(site, SINGLE))["In all"] == about(
        segment(12, 6) / 2, 0, segment(30, 6), 20
    )


@pytest.mark.parametrize(("parked_radius", "parked"), [(10, 0), (18, segment(18, 15))])
def test_a_luffer_sweeps_only_to_the_routes_far_end(parked_radius, parked):
    luffer = crane_type(jib_kind="luffing", parked_radius=parked_radius)
    rows = rows_of(result_of(one_crane(features=[fence()], crane_types=[luffer]), SINGLE))
    assert rows["In all"] == about(segment(20, 15) / 2, segment(20, 15) / 2, parked, 20)


def test_a_line_that_is_crossed_is_listed_though_it_has_no_area():
    wire = Feature(name="Wire", kind="obstacle", height=8, outline=((25, -40), (25, -5)))
    rows = rows_of(result_of(one_crane(features=[fence(), wire]), SINGLE))
    assert "Wire (obstacle, crossed parked)" in rows


def test_the_weeks_are_those_in_which_the_land_is_not_the_sites():
    site = job(work(300, 1, 6), features=[fence(), fence(40, until=2)])
    [record] = solve(site, runners_up=0).to_dict()["oversails"]
    assert record["weeks"] == [{"first_week": 3, "last_week": 6}]
    assert (record["parked_area"], record["lowest_level"]) == about(segment(30, 15), 20)


def test_each_stay_has_its_own_row():
    table = oversail_table(solve(busy_middle(features=[fence(55)]), runners_up=0))
    assert list(table["Beyond the boundary"]) == ["Keeps within the site", "In all"]
    assert list(table["Weeks"]) == ["", "3 to 4"]


@pytest.mark.parametrize("seed", range(4))
def test_many_sweeps_cover_what_a_jib_turned_in_small_steps_covers(seed):
    rng = random.Random(seed)
    spots = [(rng.uniform(-20, 20), rng.uniform(-20, 20)) for _ in range(6)]
    site = one_crane(
        crane_types=[crane_type(jib_kind="luffing", parked_radius=5)],
        supply_points=[SupplyPoint("S", 6, 1)],
        demand_points=[DemandPoint(f"D{n}", *xy, 5) for n, xy in enumerate(spots)],
        demand=[need(f"D{n}") for n in range(6)],
        features=[box("Fence", "site boundary", -7, -7, 7, 7)],
    )
    lifts = [("L", "S", f"D{n}", 2, 10) for n in range(6)]
    fans = []
    for x, y in spots:
        turn, reach = np.angle(complex(x, y) / (6 + 1j)), max(math.hypot(x, y), abs(6 + 1j))
        tips = reach * np.exp(1j * (np.angle(6 + 1j) + np.linspace(0, turn, 400)))
        fans.append(shapely.Polygon([(0, 0), *zip(tips.real, tips.imag, strict=True)]))
    expected = shapely.union_all(fans).difference(shapely.box(-7, -7, 7, 7)).area
    [crane] = result_of(site, plan(*lifts, L="T")).oversails
    assert crane.in_all.cover.working.area == pytest.approx(expected, rel=1e-3)


def test_without_a_boundary_nothing_is_claimed():
    assert single().to_dict()["oversails"] is None
    assert without_plan("infeasible").to_dict()["oversails"] == []
    assert NO_BOUNDARY in report_html(Project(single().site, results=(single(),)))
    within = result_of(one_crane(features=[fence(30)]), SINGLE)
    assert oversail_summary(within).startswith("No crane passes beyond")


def test_the_workbook_and_the_report_have_both_schedules_and_the_reader_skips_them():
    result = result_of(one_crane(features=[fence()]), SINGLE)
    project = Project(result.site, results=(result,))
    saved = workbook_bytes(project)
    names = {sheet.name for sheet in load_sheets(saved)}
    assert {"Result heavy lifts", "Result lifting capacity", "Result oversail"} <= names
    again = read_workbook(saved)
    assert again.site == result.site
    assert not [fault for fault in again.warnings if "Result" in str(fault)]
    report = report_html(project)
    for words in ("Critical unless split", "552.7", "Jib kind", ">Model<"):
        assert words in report


def test_the_figures_are_valid_plotly_and_keep_names_as_text():
    fenced = result_of(one_crane(features=[fence()]), SINGLE)
    for result in (fenced, shifted(single(), 4e6, 5e6), hostile(), without_plan("no_plan")):
        for draw in (charts.capacity_map, charts.load_curves, charts.oversail_map):
            figure = go.Figure(json.loads(draw(result).to_json()))
            shown = [(trace.text, trace.hovertext, trace.name) for trace in figure.data]
            assert "<b onclick" not in str([shown, figure.layout.annotations])
