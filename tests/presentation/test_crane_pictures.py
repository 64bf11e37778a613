"""What the map, the elevation, the 3D view and the drawing show of real cranes and real names."""

import io
import json
import math
from dataclasses import replace

import ezdxf
import numpy as np
import plotly.graph_objects as go
import pytest
import shapely

from tcl_core import charts
from tcl_core.auditing.findings import Place
from tcl_core.charts.style import DANGER, shortened
from tcl_core.drawing import layout_dxf
from tcl_core.plan import Plan
from tcl_core.presentation.crane_shapes import working_limit
from tcl_core.result import Reason
from tcl_core.rows import (
    BUILDING,
    LUFFING,
    NO_LOAD,
    NO_OVERSAIL,
    OBSTACLE,
    DemandPoint,
    Feature,
    Location,
    SupplyPoint,
)
from tcl_core.site import FixedCrane
from tests.presentation.awkward import SCHOOL, SLABS, YARDS, tiny, viaduct
from tests.presentation.results import BOTH_LIFTS, SINGLE, late, pair, result_of, shifted, single
from tests.presentation.test_charts import every_figure, named, texts
from tests.presentation.test_crane_names import comings_and_goings
from tests.sites import box, crane_type, need, one_crane, plan, two_cranes

RAILWAY = box("Railway", NO_OVERSAIL, -99, 25, 99, 28, stand_off=2)
LUFFER = crane_type(jib_kind=LUFFING, parked_radius=18, counter_jib=6, above_jib=8, below_jib=2)


def luffing(*features, lifting=SINGLE):
    """The 30 m jib turns about a pivot at 20 m. Parked at 18 m, its tip is 24 m above that."""
    return result_of(one_crane(crane_types=[LUFFER], features=list(features)), lifting)


def with_structure(high):
    """The lower crane rises to 27 m, and the higher hangs 3 m below its jib."""
    body = {"above_jib": 7, "below_jib": 3, "counter_jib": 10}
    types = [crane_type("Low", **body), crane_type("High", height=high, **body)]
    return result_of(two_cranes(crane_types=types), plan(*BOTH_LIFTS, West="Low", East="High"))


def points(trace):
    corners = np.column_stack([trace.x, trace.y])
    return corners[~np.isnan(corners).any(axis=1)]


def test_a_luffers_working_limit_keeps_off_a_zone_and_its_sweep_ends_at_the_load():
    figure = charts.layout_map(luffing(RAILWAY))
    limit = points(named(figure, "Working limit"))
    assert (limit[:, 1].min(), limit[:, 1].max()) == pytest.approx((-30, 23), abs=0.1)
    assert np.hypot(*points(named(figure, "Parked")).T) == pytest.approx(18, abs=0.01)
    swept = shapely.Polygon(points(named(figure, "Swept")))
    assert swept.area == pytest.approx(math.pi * 20**2 / 4, rel=0.01)


@pytest.mark.parametrize(("top", "passes"), [(17, True), (19, False)])
def test_a_luffer_cannot_reach_past_a_pole_that_is_above_its_lowest_part(top, passes):
    result = luffing(Feature(name="Pole", kind=OBSTACLE, height=top, outline=((-22, 1),)))
    [limit] = map(shapely.Polygon, working_limit(result.site, result.plan.cranes[0]))
    assert limit.contains(shapely.Point(-27.5, 1.25)) == passes
    assert limit.contains(shapely.MultiPoint([(-21, 1), (-27.5, 4)]))


@pytest.mark.parametrize(
    "result",
    [
        luffing(RAILWAY),
        luffing(box("All round", NO_OVERSAIL, -99, -99, 99, 99)),
        luffing(lifting=Plan(SINGLE.cranes, ())),
        with_structure(22),
    ],
)
def test_idle_and_unsafe_cranes_are_drawn_too(result):
    for figure in every_figure(result):
        assert len(go.Figure(json.loads(figure.to_json())).data) == len(figure.data)
    assert b"TC1" in layout_dxf(result)


def test_the_raised_jib_is_shown_parked_and_over_its_working_range():
    side = charts.elevation(luffing())
    assert set(points(named(side, "Turning room"))[:, 1]) == {18, 44}
    tips = {tuple(tip) for tip in (points(named(side, "Luffing range")) - (30, 20)).round(1)}
    assert {(10, 28.3), (20, 22.4), (-20, 22.4)} <= tips
    assert side.layout.yaxis.range[1] > 48.3
    space = charts.view_3d(luffing())
    assert np.nanmax(named(space, "Parked").z) == 44
    assert json.loads(space.to_json())["layout"]["scene"]["zaxis"]["range"][1] > 48.3


def test_clear_air_is_measured_between_the_structures():
    sound, clashing = charts.elevation(with_structure(34)), charts.elevation(with_structure(26))
    assert list(named(sound, "Gap").y) == [27, 31]
    assert "4 m clear air" in texts(sound)
    assert "4 m clash" in texts(clashing)
    assert named(clashing, "Gap").line.color == DANGER != named(sound, "Gap").line.color


def test_a_road_lies_on_the_ground_and_a_basement_under_it():
    site = one_crane(
        demand_points=[DemandPoint("D", 0, 20, -7)],
        features=[box("Road", NO_LOAD, -30, -9, 30, -5), box("Hall", BUILDING, -5, 15, 5, 25)],
    )
    side = charts.elevation(result_of(site, SINGLE))
    assert set(points(named(side, "Ground"))[:, 1]) == {0}
    assert points(named(side, NO_LOAD))[:, 1].max() == 0
    assert points(named(side, BUILDING))[:, 1].min() == -7


def test_a_small_site_keeps_its_long_names_its_trip_counts_and_its_school():
    yards = "Main gate unloading bay", "Rebar and formwork laydown"
    slabs = "Block A core, level 8 slab", "Block B transfer deck"
    site = two_cranes(
        supply_points=[SupplyPoint(yards[0], 16, -14), SupplyPoint(yards[1], 22, -14)],
        demand_points=[DemandPoint(slabs[0], 17, 15, 9), DemandPoint(slabs[1], 23, 15, 9)],
        demand=[need(name) for name in slabs],
        features=[box("St Mary's Primary School", NO_OVERSAIL, 75, -30, 140, 30)],
    )
    lifts = ("West", yards[0], slabs[0], 2, 10), ("East", yards[1], slabs[1], 3, 10)
    figure = charts.layout_map(result_of(site, plan(*lifts, West="Low", East="High")))
    shown = {text.replace("<br>", " ") for text in texts(figure)}
    assert {*yards, *slabs, "2×", "3×", "St Mary's Primary School no oversail"} <= shown


def written(figure):
    return {text.replace("<br>", " ") for text in texts(figure)}


def test_a_zone_named_after_its_rule_does_not_say_it_twice():
    site = two_cranes(features=[box("No-oversail zone 1", NO_OVERSAIL, 75, -30, 140, 30)])
    assert "No-oversail zone 1" in written(charts.site_map(site))


def test_names_with_no_room_by_their_points_stand_on_leaders_that_do_not_cross():
    figure = charts.layout_map(tiny(), width=600, height=490)
    assert {*YARDS, *SLABS, "14×", "21×", "28×", "35×", f"{SCHOOL} no oversail"} <= written(figure)
    leaders = points(named(figure, "Leaders")).reshape(-1, 2, 2)
    assert shapely.multilinestrings(leaders).is_simple
    for yard in tiny().site.supply_points:
        assert np.hypot(*(leaders[:, 0] - (yard.x, yard.y)).T).min() < 1.5


def test_the_cause_of_no_plan_is_named_even_where_no_other_point_is():
    span = viaduct().site.demand_points[3]
    reason = Reason("Out of reach.", (Place(span.name, span.x, span.y),))
    stuck = replace(viaduct(), status="infeasible", plan=None, audit=None, reasons=(reason,))
    shown = written(charts.layout_map(stuck, width=340, height=300))
    assert [text for text in shown if "span" in text] == [span.name]


def test_cranes_in_a_row_are_all_captioned_alike():
    def captions(width):
        return sorted(
            text for text in written(charts.elevation(viaduct(), width=width)) if "TC" in text
        )

    assert captions(400) == [f"TC{n}" for n in range(1, 7)]
    assert all(text.endswith("jib at 8 m") for text in captions(1000))


def test_no_clear_air_is_claimed_between_cranes_of_unknown_structure():
    assert "jibs 2 m apart" in texts(charts.elevation(pair()))


@pytest.mark.parametrize(("north", "view"), [(20, "north;"), (40, "north;"), (-90, "west;")])
def test_the_elevation_looks_along_an_axis_if_that_parts_the_masts(north, view):
    site = two_cranes(locations=[Location("West", 0, 0), Location("East", 40, north)])
    side = charts.elevation(result_of(site, plan(West="Low", East="High")))
    assert f"looking {view}" in side.layout.xaxis.title.text


def test_captions_in_3d_step_apart_where_one_mast_hides_another():
    site = two_cranes(locations=[Location("West", 0, 0), Location("East", 3, 0)])
    space = charts.view_3d(result_of(site, plan(West="Low", East="Low")))
    first, second, _ = space.layout.scene.annotations
    assert abs(first.ay - second.ay) >= 14


def test_a_cost_is_called_true_only_beside_a_planned_one():
    titles = [charts.cost_breakdown(r).layout.xaxis.title.text for r in (single(), late())]
    assert titles == ["Cost", "True cost"]


def test_a_long_name_loses_its_last_words_only_if_it_still_tells_places_apart():
    names = ["B south, beside the loading bay", "A east"]
    assert shortened(names[0], 16, names) == "B south, beside…"
    assert shortened("Block A residential tower", 16, ["Block A residential tower"]) == "Block A…"
    twins = ["North gate yard, extension1", "North gate yard, extension2"]
    work = [f"Block {b} – Affordable homes {part}" for b in "AB" for part in ("frame", "facade")]
    assert shortened(work[0], 20, work) == "Block A… frame"
    assert len({shortened(name, 12, twins) for name in twins}) == 2


def test_no_jib_circle_is_cropped():
    west, south, east, north = charts.common_extent([single(), pair()])
    assert max(west, south) < -30 and east > 70 and north > 30


def test_survey_coordinates_get_fewer_ticks_on_a_small_map():
    def ticks(result):
        return charts.layout_map(result, width=340).layout.xaxis.nticks

    assert ticks(shifted(single(), 32_691_000, 5_334_000)) == 2 < ticks(single())


def test_a_crane_fixed_over_a_range_of_heights_is_marked_without_a_circle():
    site = one_crane(crane_types=[crane_type(height_up_to=26, height_step=6)])
    figure = charts.site_map(site, chosen=[FixedCrane("L", "T")])
    assert any("T at L" in text for trace in figure.data for text in trace.hovertext or ())


def test_every_chart_calls_a_stay_by_the_same_number():
    result = comings_and_goings()
    assert "TC3 West<br>22 m high" in texts(charts.layout_map(result, week=6))
    assert "TC3 West<br>jib at 22 m" in texts(charts.elevation(result, week=6))
    assert "TC3 West" in charts.view_3d(result, week=6).layout.scene.annotations[0].text
    rows = charts.timeline(result).layout.yaxis.ticktext
    assert rows[:3] == ("TC1 East, High", "TC2 West, Low", "TC3 West, High")
    assert charts.crane_loads(result).layout.yaxis.ticktext == ("TC1 East", "TC2 West")
    panels = charts.hook_histogram(result).layout.annotations
    titles = [panel.text.split("</b>")[0] for panel in panels]
    assert titles == ["<b>TC1: High at East", "<b>TC2 and TC3 at West"]


def test_the_drawing_has_the_parked_circle_and_the_working_limit():
    space = ezdxf.read(io.StringIO(layout_dxf(luffing(RAILWAY)).decode())).modelspace()
    [parked] = space.query("CIRCLE[layer=='CRANE-PARKED']")
    [limit] = space.query("LWPOLYLINE[layer=='CRANE-JIBS']")
    assert (parked.dxf.center, parked.dxf.radius) == ((0, 0, 20), 18)
    assert max(y for _, y in limit.vertices()) == pytest.approx(23, abs=0.1)
    assert "TC1" in [text.dxf.text for text in space.query("TEXT")]


def test_the_drawing_has_the_structure_in_3d_and_no_name_on_another():
    space = ezdxf.read(io.StringIO(layout_dxf(luffing()).decode())).modelspace()
    corners = {p.xyz for line in space.query("*[layer=='CRANE-STRUCTURE']") for p in line.points()}
    foot, head, counterweight, tip = (0, 0, 0), (0, 0, 28), (-6, 0, 18), (18, 0, 44)
    assert {foot, head, counterweight, tip} <= corners
    crowded = ezdxf.read(io.StringIO(layout_dxf(tiny()).decode())).modelspace()
    levels = {text.dxf.text: text.dxf.insert.y for text in crowded.query("TEXT")}
    assert abs(levels[YARDS[0]] - levels[YARDS[1]]) > 1.2
