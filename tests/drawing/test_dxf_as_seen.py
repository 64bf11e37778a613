"""A drawing imports as it looks in CAD, or the difference is stated."""

import math
import random

import ezdxf
import pytest
import shapely
from ezdxf.xclip import XClip

from tcl_core import charts
from tcl_core.drawing import LayerUse, loose_lines, preview_import, read_dxf
from tcl_core.drawing.dxf_contents import by_reason
from tcl_core.faults import InputError
from tcl_core.features import shape_of
from tcl_core.rows import BOUNDARY, BUILDING, NO_LOAD, NO_OVERSAIL, OBSTACLE
from tests.drawing.test_dxf import ON_A, imported, saved
from tests.sites import box, one_crane


def rectangle(west=0, south=0, across=40, up=20):
    return [(west, south), (west + across, south), (west + across, south + up), (west, south + up)]


def walls(corners):
    return list(zip(corners, corners[1:] + corners[:1], strict=True))


def lines_drawing(lines, **style):
    document = ezdxf.new()
    for start, end in lines:
        document.modelspace().add_line(start, end, dxfattribs=ON_A | style)
    return document


def block_drawing(*outlines, **placing):
    document = ezdxf.new()
    block = document.blocks.new("Block")
    for corners in outlines:
        block.add_lwpolyline(corners, close=True)
    return document, block, document.modelspace().add_blockref("Block", (0, 0), ON_A | placing)


def previewed(document, role=BUILDING, site=None):
    drawing = read_dxf(saved(document))
    return preview_import(site or one_crane(), drawing, {"A": LayerUse(role, 9)})


def shapes(document, role=BUILDING):
    found = [shape_of(feature.outline) for feature in previewed(document, role).site.features]
    return sorted(found, key=lambda shape: shape.area)


def areas(document, role=BUILDING):
    return pytest.approx([shape.area for shape in shapes(document, role)], rel=0.003)


def said(document, role=BUILDING):
    notes = by_reason(previewed(document, role).differences)
    return " ".join([*read_dxf(saved(document)).warnings, *notes])


def stretched(start, end, before, after):
    along = (complex(*end) - complex(*start)) / math.dist(start, end)
    ends = complex(*start) - before * along, complex(*end) + after * along
    return [(spot.real, spot.imag) for spot in ends]


@pytest.mark.parametrize("role", [BUILDING, NO_OVERSAIL])
@pytest.mark.parametrize("excess", [0.002, 0.1, 0.9, -0.002, -0.1, -0.6])
def test_walls_that_overshoot_or_fall_short_make_their_outline(excess, role):
    document = lines_drawing(stretched(*wall, excess, excess) for wall in walls(rectangle()))
    [feature] = previewed(document, role).site.features
    assert set(feature.outline) == set(rectangle())
    assert "gaps closed and overshoots trimmed" in said(document, role)


@pytest.mark.parametrize("seed", range(25))
def test_a_roughly_drawn_building_at_any_angle_is_found(seed):
    rng = random.Random(seed)
    ell = shapely.Polygon([(0, 0), (40, 0), (40, 12), (15, 12), (15, 30), (0, 30)])
    true = shapely.affinity.translate(shapely.affinity.rotate(ell, rng.uniform(0, 360)), 5e5, 4e6)
    lines = [
        [(x + rng.uniform(-0.25, 0.25), y + rng.uniform(-0.25, 0.25)) for x, y in wall]
        for wall in walls(true.exterior.coords[:-1])
    ]
    [found] = shapes(lines_drawing(lines), OBSTACLE)
    assert found.hausdorff_distance(true) < 0.8


def test_long_overshoots_are_counted_and_make_no_buildings():
    document = lines_drawing(stretched(*wall, 8, 8) for wall in walls(rectangle()))
    assert areas(document) == [800]
    assert "make no building (8 on layer A)" in said(document)


def test_party_walls_divide_and_double_walls_do_not():
    terrace = lines_drawing([*walls(rectangle()), ((10, 0.2), (10, 19.9))])
    assert areas(terrace) == [200, 600]
    assert areas(lines_drawing(walls(rectangle()) + walls(rectangle(0.3, 0.3, 39.4, 19.4)))) == [
        800
    ]


def test_an_annex_against_a_closed_outline_keeps_its_own_height():
    document = lines_drawing(walls(rectangle(40.1, 5, 9.9, 10))[:3], thickness=4)
    document.modelspace().add_lwpolyline(
        rectangle(), close=True, dxfattribs=ON_A | {"thickness": 30}
    )
    features = imported(document, OBSTACLE).features
    assert [(round(shape_of(f.outline).area), f.height) for f in features] == [(800, 30), (100, 4)]


def test_wide_openings_are_closed_for_a_building_and_said():
    document = lines_drawing(stretched(*wall, -2, -2) for wall in walls(rectangle()))
    assert areas(document) == [800]
    assert "open outlines closed by straight lines (1 on" in said(document)


def test_lines_that_enclose_nothing_are_counted_and_drawn_in_the_preview():
    document = lines_drawing([*walls(rectangle()), ((60, 0), (90, 7))])
    assert "Left out: lines that enclose nothing, and so make no building (1 on" in said(document)
    figure = charts.drawing_preview(
        one_crane(), read_dxf(saved(document)), previewed(document), ["A"]
    )
    drawn = {trace.name: {x for x in trace.x if x == x} for trace in figure.data if trace.name}
    assert drawn == {"As drawn": {0, 40, 60, 90}, "Taken": {0, 40}, "Left out": {60, 90}}


def test_a_tangle_is_joined_end_to_end_and_said(monkeypatch):
    monkeypatch.setattr(loose_lines, "_MOST_MEETINGS", 0)
    grid = [line for n in range(9) for line in (((50, n), (70, n)), ((55 + n, -5), (55 + n, 15)))]
    document = lines_drawing(walls(rectangle()) + grid)
    assert areas(document) == [800]
    assert "only where their ends meet exactly" in said(document)


@pytest.mark.parametrize("hidden", ["invisible", "off", "freeze"])
@pytest.mark.parametrize("in_block", [False, True])
def test_what_cad_hides_is_left_out_and_counted(hidden, in_block):
    document, block, _ = block_drawing(rectangle())
    style = ON_A | {"invisible": 1} if hidden == "invisible" else {"layer": "old"}
    if hidden != "invisible":
        getattr(document.layers.add("OLD"), hidden)()
    space = block if in_block else document.modelspace()
    space.add_lwpolyline(rectangle(100), close=True, dxfattribs=style)
    drawing = read_dxf(saved(document))
    assert [(layer.name, len(layer.outlines)) for layer in drawing.layers] == [("A", 1)]
    assert [(one.layer, one.objects) for one in drawing.differences] == [(style["layer"], 1)]


@pytest.mark.parametrize(("state", "shown"), [("off", ["A", "Own"]), ("freeze", ["A"])])
def test_a_frozen_layer_hides_a_block_whole_and_one_that_is_off_only_its_own_parts(state, shown):
    document, block, _ = block_drawing(rectangle(), layer="Host")
    block.add_lwpolyline(rectangle(50), close=True, dxfattribs={"layer": "Own"})
    document.modelspace().add_point((0, 0), ON_A)
    getattr(document.layers.add("Host"), state)()
    drawing = read_dxf(saved(document))
    assert [layer.name for layer in drawing.layers] == shown
    with pytest.raises(InputError, match="off or frozen"):
        preview_import(one_crane(), drawing, {"Host": LayerUse(BOUNDARY)})


def test_nested_blocks_pass_on_their_place_and_layer():
    document, _, inner = block_drawing(rectangle())
    document.modelspace().delete_entity(inner)
    document.layers.get("0").freeze()  # of no account inside a block
    street = document.blocks.new("Street", base_point=(10, 0))
    street.add_blockref("Block", (10, 0), {"rotation": 90})
    street.add_blockref("Block", (10, 0), {"layer": "Other"})
    document.modelspace().add_blockref("Street", (100, 0), ON_A | {"xscale": 2})
    assert [shape.bounds for shape in shapes(document)] == [(60, 0, 100, 40)]


def test_symbols_in_a_group_give_a_point_each():
    document, block, _ = block_drawing()
    mast = document.blocks.new("Mast")
    mast.add_circle((0, 0), 1)
    mast.add_point((0.5, 0))
    for x in (30, 70):
        block.add_blockref("Mast", (x, 5))
    rows = previewed(document, "crane locations").taken["locations"]
    assert [(row.x, row.y) for row in rows] == [(30, 5), (70, 5)]


@pytest.mark.parametrize(
    ("clip", "expected", "words"),
    [
        ([(-5, -5), (50, 30)], [800], "outside a block's clip (1 on"),
        ([(-5, -5), (110, 30)], [200, 800], "cut at a block's clip (1 on"),
    ],
)
@pytest.mark.parametrize("nested", [False, True])
def test_a_clipped_block_gives_what_shows(clip, expected, words, nested):
    document, _, insert = block_drawing(rectangle(), rectangle(100), rotation=30, xscale=-1)
    XClip(insert).set_block_clipping_path(clip)
    if nested:
        document.modelspace().move_to_layout(insert, document.blocks.new("Outer"))
        document.modelspace().add_blockref("Outer", (500, 70), {"rotation": 45})
    assert areas(document) == expected
    assert words in said(document)
    XClip(insert).disable_clipping()
    assert areas(document) == [800, 800]


def test_an_inverted_clip_hides_its_inside():
    document, _, insert = block_drawing(rectangle(), rectangle(100, 0, 10, 10))
    XClip(insert).set_block_clipping_path([(-5, -5), (50, 30)])
    XClip(insert).invert_clipping_path(rectangle(-9, -9, 200, 99), ignore_acad_compatibility=True)
    assert areas(document) == [100]


@pytest.mark.parametrize(
    ("points", "area"),
    [
        ([(0, 0, 12, 12, 0), (100, 0, 12, 12, 0)], 1200),
        ([(0, 0, 1, 1, 0), (100, 0, 1, 1, 0)], 100),
        ([(0, 0, 4, 12, 0), (100, 0, 0, 0, 0)], 800),
        ([(0, 0, 10, 10, 0), (50, 0, 10, 10, 0), (50, 50, 10, 10, 0)], 1000),
        ([(-30, 0, 6, 6, 0), (0, 0, 6, 6, 1), (0, 40, 6, 6, 0)], 180 + 120 * math.pi),
        # A sharp turn into the curve: the inside overlaps, and the outside is bevelled.
        ([(0, -30, 2, 2, 0), (0, 0, 2, 2, 1), (0, 40, 2, 2, 0)], 59.5 + 40 * math.pi),
    ],
)
@pytest.mark.parametrize("method", ["add_lwpolyline", "add_polyline2d"])
def test_a_wide_polyline_is_the_strip_that_it_covers(points, area, method):
    document, block, _ = block_drawing(xscale=-2, yscale=2)
    getattr(block, method)(points, "xyseb")
    assert areas(document, NO_LOAD) == [4 * area]


def test_a_closed_wide_polyline_is_an_edge_or_a_ring_road():
    document = ezdxf.new()
    line = document.modelspace().add_lwpolyline(rectangle(), close=True, dxfattribs=ON_A)
    line.dxf.const_width = 0.5
    assert (areas(document), areas(document, BOUNDARY)) == ([40.5 * 20.5], [800])
    line.dxf.const_width = 6
    assert areas(document, NO_LOAD) == [46 * 26 - 34 * 14]
    assert "with the middle free" in said(document, NO_LOAD)


def test_an_island_in_a_hatch_stays_free():
    document = ezdxf.new()
    hatch = document.modelspace().add_hatch(dxfattribs=ON_A)
    hatch.paths.add_polyline_path(rectangle(-50, -50, 140, 120), flags=1)
    hatch.paths.add_polyline_path(rectangle(), flags=16)
    [zone] = shapes(document, NO_OVERSAIL)
    assert zone.area == pytest.approx(140 * 120 - 800, abs=1)
    assert zone.distance(shapely.Point(20, 10)) == 10


@pytest.mark.parametrize(
    ("placing", "top"),
    [
        ({"xscale": -1}, 35),
        ({"yscale": -1, "rotation": 20}, 35),
        ({"xscale": 2}, 35),
        ({"xscale": -3, "zscale": 2}, 70),
        ({"extrusion": (0, 0, -1), "zscale": -1}, 35),
    ],
)
def test_a_mirrored_or_stretched_block_keeps_its_height(placing, top):
    document, block, _ = block_drawing(**placing)
    solid = {"thickness": 30}
    block.add_lwpolyline(
        [(0, 0, 1), (20, 0, 0)], "xyb", close=True, dxfattribs=solid | {"elevation": 5}
    )
    block.add_circle((50, 0, 5), 5, solid)
    block.add_circle((-70, 0, -5), 5, {"thickness": -30, "extrusion": (0, 0, -1)})
    for start, end in walls(rectangle(100)):
        block.add_line((*start, 5), (*end, 5), solid)
    assert [feature.height for feature in imported(document, BUILDING).features] == [top] * 4


@pytest.mark.parametrize("nested", [False, True])
def test_an_unbound_reference_is_named_and_gives_no_point(nested):
    document = ezdxf.new()
    document.add_xref_def("C:\\Jobs\\next-door.dwg", "Neighbour")
    space = document.blocks.new("Outer") if nested else document.modelspace()
    space.add_blockref("Neighbour", (0, 0), ON_A)
    if nested:
        document.modelspace().add_blockref("Outer", (0, 0), ON_A)
    with pytest.raises(InputError, match=r"next-door\.dwg.*bind"):
        read_dxf(saved(document))
    document.modelspace().add_lwpolyline(rectangle(), close=True, dxfattribs={"layer": "Plot"})
    assert [layer.name for layer in read_dxf(saved(document)).layers] == ["Plot"]
    with pytest.raises(InputError, match=r"next-door\.dwg.*bind"):
        previewed(document, "crane locations")


def test_a_block_without_its_definition_is_counted():
    document = lines_drawing(walls(rectangle()))
    document.modelspace().add_blockref("Gone", (0, 0), ON_A)
    assert "Left out: damaged objects (1)" in said(document)


@pytest.mark.parametrize("stray", [None, "point", "points", "line", "circle"])
@pytest.mark.parametrize(
    ("code", "scale", "hint"),
    [(1, 1, "In m"), (4, 1, "In m"), (5, 1, "In m"), (6, 1000, "In mm"), (6, 1, ""), (4, 1e3, "")],
)
def test_a_wrong_unit_is_noticed_whatever_lies_far_off(code, scale, hint, stray):
    document = ezdxf.new(units=code)
    space = document.modelspace()
    plot = [(x * scale, y * scale) for x, y in rectangle(50_000, 90_000, 300, 200)]
    space.add_lwpolyline(plot, close=True, dxfattribs=ON_A)
    for x in {"point": [0], "points": [0, 7, 9000]}.get(stray, []):
        space.add_point((x * scale, 0))
    if stray == "line":
        space.add_line((0, 0), (scale, 0))
    if stray == "circle":
        space.add_circle((0, 0), scale)
    alerts = read_dxf(saved(document)).alerts
    assert [alert.split("Check its unit. ")[1] for alert in alerts] == [
        f"{hint} it would be 300 × 200 m."
    ] * bool(hint)


IN_METRES = "Check its unit. In m it would be 300 × 200 m."


@pytest.mark.parametrize(
    ("code", "scale", "note", "chosen", "words"),
    [
        (2, 1, "Site", None, f"91.44 m across, and no note on it confirms feet. {IN_METRES}"),
        (21, 1, "Site", None, IN_METRES),
        (2, 1, "All dimensions in metres", None, f'says "dimensions in metres". {IN_METRES}'),
        (6, 1, "UNITS: FEET", None, "Check its unit. In ft it would be 91 × 61 m."),
        (5, 1000, "Site", None, "Check its unit. In mm it would be 300 × 200 m."),
        (2, 1, "Dimensions are in feet", None, ""),
        (2, 1, "Site", "ft", ""),
        (2, 1 / 0.3048, "Site", None, ""),
        (6, 1, "Dimensions in mm, levels in m", None, ""),
    ],
)
def test_a_unit_that_gives_a_believable_size_can_still_be_wrong(code, scale, note, chosen, words):
    document = lines_drawing(walls(rectangle(0, 0, 300 * scale, 200 * scale)))
    document.header["$INSUNITS"] = code
    document.modelspace().add_text(note, dxfattribs={"layer": "Notes"})
    alerts = read_dxf(saved(document), chosen).alerts
    assert [words in alert for alert in alerts] == [True] * bool(words)


def test_a_building_never_replaces_a_zone_of_its_name():
    document = lines_drawing(walls(rectangle()))
    document.modelspace().add_text("SCHOOL", dxfattribs=ON_A | {"insert": (5, 5)})
    zone = box("School", NO_OVERSAIL, -10, -10, 60, 40, stand_off=3)
    preview = previewed(document, site=one_crane(features=[zone]))
    kept, building = preview.site.features
    assert (kept, building.name, building.kind) == (zone, "SCHOOL (building)", BUILDING)
    assert "SCHOOL (building)" in preview.notes[0]
    again = previewed(document, site=preview.site)
    assert (again.site, again.replaced) == (preview.site, ["SCHOOL (building)"])


def test_a_zone_and_a_building_of_one_name_import_twice_without_doubling():
    document = ezdxf.new()
    for layer in "AZ":
        document.modelspace().add_lwpolyline(rectangle(), close=True, dxfattribs={"layer": layer})
        document.modelspace().add_text("School", dxfattribs={"layer": layer, "insert": (5, 5)})
    drawing, uses = read_dxf(saved(document)), {"Z": LayerUse(NO_LOAD), "A": LayerUse(BUILDING, 9)}
    site = preview_import(one_crane(), drawing, uses).site
    assert [feature.name for feature in site.features] == ["School", "School (building)"]
    assert preview_import(site, drawing, dict(reversed(uses.items()))).site == site


def test_a_post_among_outlines_is_an_obstacle_too():
    document = lines_drawing(walls(rectangle()))
    document.modelspace().add_point((70, 0, 12), ON_A)
    assert areas(document, OBSTACLE) == [0, 800]
    assert "points, which enclose nothing (1 on" in said(document)
