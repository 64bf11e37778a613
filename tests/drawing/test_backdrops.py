"""A PDF or a DXF as an image to draw over, and its scale."""

import io

import ezdxf
import pytest
from PIL import Image

from tcl_core import InputError
from tcl_core.drawing import read_dxf
from tcl_core.drawing.backdrops import dxf_underlay, pdf_page, pdf_page_count
from tcl_core.drawing.underlay import aligned, rescaled, to_site, unscaled


def two_pages():
    first, second = Image.new("RGB", (300, 200), "white"), Image.new("RGB", (100, 200), "black")
    first.save(file := io.BytesIO(), "PDF", save_all=True, append_images=[second])
    return file.getvalue()


def test_any_page_of_a_pdf_becomes_an_image():
    page = Image.open(io.BytesIO(pdf_page(two_pages(), 2)))
    assert pdf_page_count(two_pages()) == 2
    assert page.size == (1500, 3000) and page.convert("L").getpixel((700, 700)) < 20


@pytest.mark.parametrize(
    ("data", "page", "words"), [(b"%PDF-1.7 and no more", 1, "damaged"), (two_pages(), 3, "1 to 2")]
)
def test_a_pdf_that_cannot_be_shown_says_why(data, page, words):
    with pytest.raises(InputError, match=words):
        pdf_page(data, page)


def test_a_dxf_lies_at_its_own_coordinates():
    drawing = ezdxf.new(units=ezdxf.units.M)
    corners = [(5000, 9000), (5080, 9000), (5080, 9030), (5000, 9030)]
    drawing.modelspace().add_lwpolyline(corners, close=True)
    drawing.write(text := io.StringIO())
    underlay = dxf_underlay(read_dxf(text.getvalue().encode()))
    ink = Image.open(io.BytesIO(underlay.image)).convert("L").point(lambda grey: 255 - grey)
    left, top, right, bottom = ink.getbbox()
    assert to_site(underlay, (left, bottom)) == pytest.approx((5000, 9000), abs=0.15)
    assert to_site(underlay, (right, top)) == pytest.approx((5080, 9030), abs=0.15)


def test_two_clicks_and_a_distance_set_the_scale():
    guess = unscaled(pdf_page(two_pages()), (75, 50), 150)  # 20 pixels a metre
    true = rescaled(guess, ((10, 10), (40, 50)), 100)
    assert true.scaled and not guess.scaled
    assert to_site(true, (200, 1800)) == pytest.approx((10, 10))
    assert to_site(true, (300, 1800)) == pytest.approx((20, 10))
    turned = aligned(true, ((10, 10), (30, 10)), ((0, 0), (0, 20)))
    assert to_site(turned, (300, 1800)) == pytest.approx((0, 10))
    with pytest.raises(InputError, match="Give it in metres"):
        rescaled(guess, ((10, 10), (40, 50)), 50_000)
