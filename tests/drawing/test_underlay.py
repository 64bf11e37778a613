import base64
import io
import math

import numpy as np
import pytest
from PIL import Image

from tcl_core import charts
from tcl_core.drawing import image_size, make_underlay, underlay
from tcl_core.faults import InputError
from tests.sites import one_crane

BOTTOM_EDGE = ((0, 100), (200, 100))


def saved(picture, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def plan_image():
    """200 by 100 pixels, white, with a red top left corner."""
    picture = Image.new("RGB", (200, 100), "white")
    picture.paste("red", (0, 0, 40, 40))
    return saved(picture)


def test_two_points_scale_the_image():
    placed = make_underlay(plan_image(), BOTTOM_EDGE, ((10, 5), (110, 5)))
    [image] = charts.site_map(one_crane(), underlay=placed).layout.images
    assert (image.x, image.y, image.sizex, image.sizey) == pytest.approx((10, 55, 100, 50))


@pytest.mark.parametrize("degrees", [0, 30, 90, 200])
def test_two_points_turn_the_image(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    placed = make_underlay(plan_image(), BOTTOM_EDGE, ((0, 0), (100 * cos, 100 * sin)))
    x, y = 10 * cos - 40 * sin, 10 * sin + 40 * cos  # the middle of the red corner
    assert underlay.to_site(placed, (20, 20)) == pytest.approx((x, y))
    shown = underlay.placed_image(placed)
    picture = Image.open(io.BytesIO(base64.b64decode(shown.data_uri.split(",")[1])))
    across = (x - shown.west) / shown.width * picture.width
    down = (shown.north - y) / shown.height * picture.height
    red, green, _, opacity = picture.getpixel((across, down))
    assert red > green + 50
    assert opacity > 150
    assert picture.getpixel((picture.width // 2, picture.height // 2))[3] == 0  # paper is clear


def test_a_photograph_is_measured_as_it_is_shown():
    turned = Image.Exif()
    turned[274] = 6
    assert image_size(saved(Image.new("RGB", (200, 100)), "JPEG", exif=turned)) == (100, 200)


@pytest.mark.parametrize(
    ("image", "message"),
    [
        (b"", "not a readable image"),
        (plan_image()[:120], "not a readable image"),
        (saved(Image.new("RGB", (9, 9)), "GIF"), "PNG or JPEG"),
        (b"%PDF-1.7", "a PDF"),
        (saved(Image.new("1", (8000, 8000))), "million pixels"),
        (b" " * (underlay.MAX_IMAGE_BYTES + 1), "larger than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_image_that_cannot_be_used_says_why(image, message):
    with pytest.raises(InputError, match=message):
        image_size(image)


@pytest.mark.parametrize(
    ("pixels", "points", "message"),
    [
        (((0, 0), (300, 0)), ((0, 0), (9, 0)), "Point 2, at pixel 300, 0, lies outside"),
        (((5, 5), (6, 5)), ((0, 0), (9, 0)), "too close together"),
        (BOTTOM_EDGE, ((3, 3), (3, 3)), "same place"),
        (BOTTOM_EDGE, ((3, math.nan), (9, None)), "lacks a number"),
    ],
)
def test_points_that_cannot_place_an_image_say_why(pixels, points, message):
    with pytest.raises(InputError, match=message):
        make_underlay(plan_image(), pixels, points)


@pytest.mark.parametrize(("ink", "paper"), [(6000, 62000), (400, 4000)])
def test_a_16_bit_image_shows(ink, paper):
    greys = np.full((100, 200), paper, np.uint16)
    greys[:40, :40] = ink
    placed = underlay.placed_image(underlay.unscaled(saved(Image.fromarray(greys)), (0, 0), 100))
    ink = Image.open(io.BytesIO(base64.b64decode(placed.data_uri.split(",")[1]))).getchannel("A")
    assert ink.getpixel((20, 20)) > 225 and 0 < ink.getpixel((100, 70)) < 20
