import io
import math
import random

import ezdxf
import pytest
import shapely

from tcl_core.drawing import LayerUse, dxf_reading, import_layers, layout_dxf, read_dxf
from tcl_core.drawing.dxf_import import MAX_CORNERS
from tcl_core.faults import InputError
from tcl_core.features import shape_of
from tcl_core.rows import BOUNDARY, BUILDING, NO_OVERSAIL, OBSTACLE, Location
from tests.presentation.results import SINGLE, result_of, without_plan
from tests.sites import box, changed, job, one_crane, work

SQUARE = [(0, 0), (20, 0), (20, 20), (0, 20)]
ON_A = {"layer": "A"}


def saved(document, fmt="asc"):
    file = io.BytesIO() if fmt == "bin" else io.StringIO()
    document.write(file, fmt)
    return file.getvalue() if fmt == "bin" else document.encode(file.getvalue())


def square_drawing(units=6, scale=1, version="R2010"):
    document = ezdxf.new(version)
    document.header["$INSUNITS"] = units
    corners = [(x * scale, y * scale) for x, y in SQUARE]
    document.modelspace().add_polyline2d(corners, close=True, dxfattribs=ON_A)
    return document


def imported(document, role, site=None, **use):
    drawing = read_dxf(saved(document))
    return import_layers(site or one_crane(), drawing, {"A": LayerUse(role, **use)})


@pytest.mark.parametrize(
    ("code", "scale"), [(6, 1), (4, 1000), (5, 100), (2, 1 / 0.3048), (1, 1 / 0.0254)]
)
@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_the_drawings_unit_is_honoured(code, scale, fmt):
    drawing = read_dxf(saved(square_drawing(code, scale), fmt))
    assert list(drawing.layers[0].outlines[0].corners) == SQUARE
    assert drawing.warnings == ()


@pytest.mark.parametrize("document", [square_drawing(0, 1000), square_drawing(4, 1000, "R12")])
def test_a_missing_unit_is_warned_of_and_can_be_given(document):
    warnings = " ".join(read_dxf(saved(document)).warnings)
    assert "states no unit" in warnings
    assert "20,000.00 m across" in warnings
    drawing = read_dxf(saved(document), unit="mm")
    assert (list(drawing.layers[0].outlines[0].corners), drawing.warnings) == (SQUARE, ())


def test_outlines_are_found_however_they_are_drawn():
    document = square_drawing()
    space = document.modelspace()
    space.add_hatch(dxfattribs=ON_A).paths.add_polyline_path(SQUARE)  # the same square again
    for start, end in [((30, 0), (40, 0)), ((40, 10), (40, 0)), ((40, 10), (30, 0))]:
        space.add_line(start, end, dxfattribs=ON_A)
    space.add_circle((60, 0), 10, dxfattribs=ON_A)
    space.add_lwpolyline([(80, 0, 1), (120, 0, 0)], "xyb", close=True, dxfattribs=ON_A)
    document.blocks.new("Hut").add_lwpolyline(SQUARE, close=True)
    space.add_blockref("Hut", (0, 50), dxfattribs={**ON_A, "xscale": 2, "rotation": 30})
    areas = sorted(
        shape_of(f.outline).area for f in imported(document, BUILDING, height=9).features
    )
    assert areas == pytest.approx([50, 100 * math.pi, 400, 200 * math.pi, 800], rel=0.005)


def test_a_mirrored_outline_lands_where_it_is_seen():
    document = ezdxf.new()
    mirrored = {**ON_A, "extrusion": (0, 0, -1)}
    document.modelspace().add_lwpolyline(SQUARE, close=True, dxfattribs=mirrored)
    assert shape_of(imported(document, BOUNDARY).features[0].outline).bounds == (-20, 0, 0, 20)


def test_a_bent_line_stays_a_line_unless_it_is_a_boundary():
    document = ezdxf.new()
    document.modelspace().add_lwpolyline(SQUARE, dxfattribs=ON_A)
    [cable] = imported(document, NO_OVERSAIL, stand_off=6).features
    assert (shape_of(cable.outline).area, cable.stand_off) == (pytest.approx(6, abs=2), 6)
    assert shape_of(imported(document, BOUNDARY).features[0].outline).area == 400


@pytest.mark.parametrize(
    ("corners", "closed"),
    [
        ([(x, 5 * math.sin(x / 4)) for x in range(900)], False),
        ([(0, 0), (9, 9), (9, 0), (0, 9)], True),
    ],
)
def test_an_awkward_outline_is_tidied_and_still_covers_what_was_drawn(corners, closed):
    document = ezdxf.new()
    document.modelspace().add_lwpolyline(corners, close=closed, dxfattribs=ON_A)
    [zone] = imported(document, NO_OVERSAIL).features
    area = shapely.Polygon(zone.outline)
    assert len(zone.outline) <= MAX_CORNERS
    assert area.is_valid
    assert area.covers(shapely.LineString(corners))


def test_points_take_names_from_texts_and_move_rows_of_that_name():
    document = ezdxf.new()
    space = document.modelspace()
    for spot in [(5, 5, 0), (50, 5, 2), (90, 5, 0)]:
        space.add_point(spot, dxfattribs=ON_A)
    space.add_text("l", dxfattribs={**ON_A, "insert": (6, 6)})
    space.add_mtext("Tor\\PSüd", dxfattribs={**ON_A, "insert": (51, 4)})
    site = imported(document, "crane locations", one_crane(locations=[Location("L", 0, 0, 1, 500)]))
    assert site.locations == (
        Location("L", 5, 5, 1, 500),
        Location("Tor Süd", 50, 5, 2),
        Location("A 1", 90, 5),
    )
    assert imported(document, "crane locations", site) == site


def test_a_demand_point_drawn_flat_takes_the_level_of_its_roof():
    site = one_crane(features=[box("House", BUILDING, 0, 0, 30, 30, height=14)])
    point = imported(square_drawing(), "demand points", site).demand_points[-1]
    assert (point.x, point.y, point.z) == (10, 10, 14)


def test_every_fault_of_an_import_is_listed():
    uses = {"A": LayerUse(OBSTACLE, stand_off=-1), "a ": LayerUse(BOUNDARY)}
    with pytest.raises(InputError) as caught:
        import_layers(one_crane(), read_dxf(saved(square_drawing())), uses)
    causes = [fault.cause for fault in caught.value.faults]
    assert causes == [
        "There is no layer a .",
        "Stand-off of layer A cannot be -1.",
        "The drawing gives no height for the outlines on layer A.",
    ]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a DXF"),
        (b"%PDF-1.7", "not a DXF"),
        (b"AC1032\0\0\0", "DWG"),
        (saved(square_drawing())[:5000], "cut short"),
        (b"0\nSECTION\nnonsense\n0\nEOF\n", "damaged"),
        (saved(ezdxf.new()), "no outlines or points"),
        (b" " * (dxf_reading.MAX_DXF_BYTES + 1), "larger than 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_drawing_that_cannot_be_read_says_why(data, message):
    with pytest.raises(InputError, match=message):
        read_dxf(data)


def test_a_block_that_holds_itself_is_refused():
    document = square_drawing()
    document.blocks.new("Loop").add_blockref("Loop", (1, 1))
    document.modelspace().add_blockref("Loop", (0, 0))
    with pytest.raises(InputError, match="nested too deeply"):
        read_dxf(saved(document))


def test_blocks_that_would_unpack_to_millions_are_refused():
    document = ezdxf.new()
    document.blocks.new("Pile").add_circle((0, 0), 1)
    document.modelspace().add_blockref("Pile", (0, 0)).grid((3000, 3000), (2, 2))
    with pytest.raises(InputError, match="over 100,000 objects"):
        read_dxf(saved(document))


def test_damage_gives_a_drawing_or_a_fault_and_nothing_else():
    lines = saved(square_drawing(version="R12")).split(b"\n")
    entities, rng, outcomes = lines.index(b"ENTITIES"), random.Random(1), set()
    for _ in range(60):
        damaged = list(lines)
        damaged[rng.randrange(entities, len(lines))] = rng.choice(
            [b"", b"nan", b"1e99", b"x", b"0"]
        )
        try:
            outcomes.add(bool(read_dxf(b"\n".join(damaged)).layers))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_an_exported_layout_reads_back():
    features = [box("Haus ^1 中", BUILDING, -5, 15, 5, 25, height=8)]
    site = one_crane(features=features, locations=[Location("L", 0, 0, 1)])
    data = layout_dxf(result_of(site, SINGLE))
    document = ezdxf.read(io.StringIO(data.decode()))
    assert not document.audit().has_errors
    [jib] = document.modelspace().query("CIRCLE[layer=='CRANE-JIBS']")
    assert (jib.dxf.center, jib.dxf.radius, document.units) == ((0, 0, 21), 30, ezdxf.units.M)
    roles = {
        "BUILDINGS": BUILDING,
        "CRANE-MASTS": "crane locations",
        "SUPPLY-POINTS": "supply points",
        "DEMAND-POINTS": "demand points",
    }
    bare = changed(site, features=[], locations=[], supply_points=[], demand_points=[])
    uses = {layer: LayerUse(role) for layer, role in roles.items()}
    assert import_layers(bare, read_dxf(data), uses) == site


def test_there_is_no_drawing_without_a_plan():
    with pytest.raises(InputError, match="no plan to draw"):
        layout_dxf(without_plan("no_plan"))


def test_a_revised_drawing_keeps_the_building_that_the_programme_names():
    name = imported(square_drawing(), BUILDING, height=9).features[0].name.lower()
    site = job(work(where=name), features=[box(name, BUILDING, 0, 0, 5, 5, height=3, until=8)])
    (building,) = imported(square_drawing(), BUILDING, site, height=9).features
    assert (building.name, building.until, building.height) == (name, 8, 9)
    with pytest.raises(InputError, match="would no longer be a building"):
        imported(square_drawing(), OBSTACLE, site, height=9)
