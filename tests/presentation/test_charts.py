import json
import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import plotly.graph_objects as go
import pytest
import shapely

from tcl_core import Scenario, charts, solve
from tcl_core.auditing.findings import Place
from tcl_core.charts.labels import Label, LabelPlacer
from tcl_core.charts.style import COST_COLOURS, PALETTE
from tcl_core.plan import Crane, Plan
from tcl_core.presentation.shapes import hook_path
from tcl_core.result import Reason
from tcl_core.rows import FEATURE_KINDS, Feature, Location, Material
from tcl_core.site import FixedCrane, Restrictions
from tcl_core.survey import load_paths
from tests.presentation.results import (
    SINGLE,
    hostile,
    in_conflict,
    late,
    pair,
    result_of,
    shifted,
    single,
    without_plan,
)
from tests.sites import box, job, one_crane, two_cranes, work


def every_figure(result):
    both = [result, late()]
    return [
        charts.layout_map(result),
        charts.site_map(result.site),
        charts.cost_breakdown(result),
        charts.crane_loads(result),
        charts.storage_use(result),
        charts.stacked_costs(both),
        charts.cost_waterfall(*both),
        charts.cost_against_workdays(both),
        charts.sensitivity(result.name, [1, 2], both),
        charts.elevation(result),
        charts.view_3d(result),
        charts.timeline(result, week=2),
        charts.stays_compared(both),
        charts.hook_histogram(result),
        charts.cost_over_time(result),
    ]


def programme(name="Frame"):
    """Nothing stands in weeks 3 to 22, and some steel is pumped."""
    activities = [
        work(700, where=name, name=name, levels=(0, 9)),
        work(100, 23, 24, name, name=name),
    ]
    site = job(
        *activities,
        features=[box(name, "building", -8, 12, 8, 20, height=9)],
        materials=[Material("Steel", 2, 2, other_means=name, other_cost=14)],
        latest_finish=None,
    )
    return solve(site, Scenario(name), runners_up=0)


def named(figure, name):
    [trace] = [trace for trace in figure.data if trace.name == name]
    return trace


def texts(figure):
    return [text for trace in figure.data for text in trace.text or ()]


def with_odd_features():
    outlines = [((5, 5),), ((5, 5), (9, 30)), ((0, 0), (9, 9), (9, 0), (0, 9)), ((1, 1),) * 3]
    features = [
        Feature(name=f"{kind} {n}", kind=kind, height=5, outline=outline, stand_off=n)
        for kind in FEATURE_KINDS
        for n, outline in enumerate(outlines)
    ]
    return result_of(one_crane(features=features, hook_clearance=2), SINGLE)


@pytest.mark.parametrize(
    "result",
    [
        in_conflict(),
        with_odd_features(),
        programme(),
        without_plan("no_plan"),
        result_of(one_crane(), Plan((), ())),
    ],
)
def test_every_figure_is_valid_plotly(result):
    for figure in every_figure(result):
        checked = go.Figure(json.loads(figure.to_json()))
        assert len(checked.data) == len(figure.data)
        assert checked.data or checked.layout.annotations


def test_names_stay_text():
    for figure in [*every_figure(hostile()), *every_figure(programme("<i>a</script>"))]:
        spec = json.loads(figure.to_json())
        for trace in spec["data"]:
            trace.pop("customdata", None)  # never drawn
            assert "hovertemplate" not in trace
        assert not any(tag in json.dumps(spec) for tag in ("</script", "<b on", "<i>", "<u>"))


def test_the_map_is_to_scale():
    figure = charts.layout_map(single())
    assert (figure.layout.yaxis.scaleanchor, figure.layout.yaxis.scaleratio) == ("x", 1)
    [circle] = [trace for trace in figure.data if trace.fill == "toself"]
    assert np.hypot(circle.x[:-1], circle.y[:-1]) == pytest.approx(30, abs=0.01)
    assert {"TC1 L<br>20 m high", "2×", "S", "D"} <= set(texts(figure))


def test_maps_with_a_common_extent_have_one_scale():
    results = [single(), in_conflict()]
    extent = charts.common_extent(results)
    first, second = (charts.layout_map(result, extent=extent).layout for result in results)
    assert (first.xaxis, first.yaxis, first.margin) == (second.xaxis, second.yaxis, second.margin)
    assert extent.west < 0 < 40 < extent.east


@pytest.mark.parametrize(
    ("supply", "demand"),
    [
        ((10, 0), (0, 20)),
        ((0, 20), (10, 0)),
        ((9, 0), (-5, 0)),
        ((0, -4), (0, -9)),
        ((-9, 1), (-5, -1)),
    ],
)
def test_a_route_is_drawn_inside_the_loads_path(supply, demand):
    path = hook_path(Place("L", 0, 0), Place("S", *supply), Place("D", *demand))
    [allowed] = load_paths(np.zeros(2), np.array([supply], float), np.array([demand], float))
    assert [*path[0], *path[-1]] == pytest.approx([*supply, *demand], abs=1e-9)
    assert shapely.distance(allowed, shapely.points(path)).max() < 1e-6


def test_routes_are_filtered_by_crane_and_material():
    def counts(**filters):
        return {text for text in texts(charts.layout_map(in_conflict(), **filters)) if "×" in text}

    assert counts() == {"2×", "3×"}
    assert counts(crane="West") == {"2×"}
    assert counts(material="Brick") == {"3×"}
    assert counts(crane="West", material="Brick") == set()


def test_a_conflict_shows_the_sweep_that_holds_it():
    result = in_conflict()
    figure = charts.layout_map(result, conflict=result.audit.conflicts[0])
    sweep = named(figure, "Jib sweep")
    sector = shapely.Polygon(zip(sweep.x[:-1], sweep.y[:-1], strict=True))
    assert sector.contains(shapely.Point(20, -5))
    assert sector.area == pytest.approx(30**2 * (math.pi / 2 + math.atan2(20, 5)) / 2, rel=0.01)


def test_broken_rules_and_reasons_are_marked_in_place():
    rings = named(charts.layout_map(pair(east="Low")), "Broken rule")
    assert sorted(rings.x) == [0, 40]
    stuck = without_plan("infeasible", Reason("Out of reach.", (Place("D", 0, 20),)))
    ring = named(charts.layout_map(stuck), "Cause")
    assert (list(ring.x), list(ring.y)) == ([0], [20])
    assert "Out of reach." in ring.hovertext[0]


def test_candidates_can_be_clicked_whether_free_chosen_or_excluded():
    site = two_cranes(
        locations=[Location(name, 40 * n, 0) for n, name in enumerate(["007", "B", "C"])],
        restrictions=Restrictions(excluded_locations=("C",)),
    )
    figure = charts.site_map(site, chosen=[FixedCrane("B")])
    points = [{"customdata": data} for trace in figure.data for data in trace.customdata or ()]
    assert sorted(charts.clicked([*points, {}])) == ["007", "B", "C"]
    assert list(named(figure, "Excluded").x) == [80]


def test_labels_that_do_not_fit_are_left_out_unless_required():
    placer = LabelPlacer((0, 100), (0, 100), 100, 100)
    label = Label("Gate", [(50, 50)], marker=10)
    shown = sum(placer.place(label) for _ in range(12))
    assert shown == 4  # above, right, left and below; the corners would overlap them
    assert placer.place(replace(label, required=True))
    assert not placer.place(Label("Off the plot", [(500, 50)], marker=10))


def test_a_crane_keeps_its_colour_and_shares_it_with_no_neighbour():
    site = one_crane(locations=[Location(f"L{n}", 100 * n, 0) for n in range(90)])

    def layout(rows):
        return result_of(site, Plan(tuple(Crane(f"L{n}", "T") for n in rows), ()))

    first, second = layout(range(0, 90, 10)), layout([0, 10, 1, 2, 3])
    colours = charts.crane_colours([first, second])
    assert charts.crane_colours([first]).items() <= colours.items()
    for result in (first, second):
        for one, other in combinations(result.plan.cranes, 2):
            assert colours[one.location] != colours[other.location]
    assert charts.crane_colours([layout([3])]) == {"L3": PALETTE[3]}


def test_cost_figures_show_the_true_cost_in_one_colour_a_part():
    breakdown = charts.cost_breakdown(late())
    assert sum(breakdown.data[0].x) == pytest.approx(2420)
    assert breakdown.data[0].marker.color[-1] == COST_COLOURS["delay"]
    stacked = charts.stacked_costs([late(), pair("Clash", "Low")])
    assert named(stacked, "Delay penalty").marker.color == COST_COLOURS["delay"]
    assert list(named(stacked, "Planned cost").x) == pytest.approx([1420])
    assert ["not buildable" in text for text in texts(stacked)] == [False, True]


def test_the_waterfall_leads_from_one_total_to_the_other():
    steps = charts.cost_waterfall(single(), late()).data[0]
    assert list(steps.x) == pytest.approx([1270, 100, 50, 1000, 2420])
    assert list(steps.base) == pytest.approx([0, 1270, 1370, 1420, 0])


def test_loads_and_storage_stand_against_their_limits():
    loads = charts.crane_loads(late())
    assert [*loads.data[0].x, *named(loads, "Daily limit, 10 min").x] == pytest.approx([20, 10])
    assert texts(charts.storage_use(hostile()))[-1].strip() == "200% · overfull"


def test_a_sweep_marks_where_the_layout_changes():
    results = [pair(), single(), single(extra=9), without_plan("no_plan")]
    layout = charts.sensitivity("Pace", [3, 1, 2, 5], results).layout
    assert [shape.x0 for shape in layout.shapes if shape.type == "line"] == [2.5, 4]
    titles = [note.text.split("<br>")[0] for note in layout.annotations]
    assert titles == ["<b>1 crane</b>", "<b>2 cranes</b>", "<b>No plan found</b>"]


def test_the_elevation_shows_which_jib_is_on_top():
    figure = charts.elevation(pair(hook_clearance=3))
    levels = {y for trace in figure.data if trace.mode == "lines" for y in trace.y}
    assert {y for y in levels if y is not None and y >= 0} == {0, 20, 22, 17, 19}
    assert "looking north;" in figure.layout.xaxis.title.text


def test_survey_coordinates_lose_no_precision():
    near, far = pair(), shifted(pair(), 691_000.25, 5_334_000.25)
    assert texts(charts.layout_map(far)).count("2×") == 2
    np.testing.assert_equal(charts.elevation(far).data[1].x, charts.elevation(near).data[1].x)
    points = named(charts.view_3d(far), "Demand point")
    assert [float(np.float32(y)) for y in points.y] == [120.25, 120.25]
