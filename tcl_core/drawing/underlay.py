"""A site plan image: checked, then scaled and turned by two known points."""

import base64
import cmath
import io
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps, ImageStat

from tcl_core.faults import Fault, InputError
from tcl_core.inputs import LARGEST_NUMBER
from tcl_core.project import Point, Underlay

MAX_IMAGE_BYTES = 15_000_000
MAX_IMAGE_PIXELS = 60_000_000
_SHOWN_PIXELS = 1800  # along the longer side: sharp on a projector, quick to send
_LEAST_PIXELS_APART = 10
_LEAST_METRES_APART, _MOST_METRES_APART = 0.1, 5000
_INK = "#A0A6AE"
_DARK_PAPER = 60  # of 255, as in a screenshot of a CAD program
_FORMATS = ("PNG", "JPEG")
_QUARTER_TURNS = (5, 6, 7, 8)  # values of a photograph's orientation tag
_ORIENTATION_TAG = 274


class PlacedImage(NamedTuple):
    """The image turned so that north is up, and the ground that it covers, in metres."""

    data_uri: str
    west: float
    north: float
    width: float
    height: float


def image_size(image: bytes) -> tuple[int, int]:
    """Pixels across and down, as a viewer shows it. Raises `InputError` if it cannot be used."""
    return _decoded(image)[1]


def make_underlay(
    image: bytes, pixels: tuple[Point, Point], points: tuple[Point, Point]
) -> Underlay:
    """An underlay whose two `pixels` lie at the two `points`. Raises `InputError` if it cannot."""
    if faults := list(_placement_faults(image_size(image), pixels, points)):
        raise InputError(faults)
    (a, b), (c, d) = ([(float(x), float(y)) for x, y in pair] for pair in (pixels, points))
    return Underlay(image, (a, b), (c, d))


def unscaled(image: bytes, middle: Point, width: float) -> Underlay:
    """An underlay with north up, at a size that is only a guess."""
    across, down = image_size(image)
    x, y = middle
    ends = (x - width / 2, y), (x + width / 2, y)
    return replace(make_underlay(image, ((0, down / 2), (across, down / 2)), ends), scaled=False)


def rescaled(underlay: Underlay, ends: tuple[Point, Point], distance: float) -> Underlay:
    """With what now lies at the two `ends` a true `distance` apart. The first stays put."""
    if not _LEAST_METRES_APART <= distance <= _MOST_METRES_APART:
        limits = f"{_LEAST_METRES_APART:g} to {_MOST_METRES_APART:,} m"
        raise _refusal(f"The distance cannot be {distance:g} m.", f"Give it in metres, {limits}.")
    first, second = (complex(*end) for end in ends)
    moved = first + (second - first) * distance / (abs(second - first) or 1)
    return aligned(underlay, ends, (ends[0], (moved.real, moved.imag)))


def aligned(
    underlay: Underlay, spots: tuple[Point, Point], points: tuple[Point, Point]
) -> Underlay:
    """Moved, turned and scaled, so that what now lies at the two `spots` lies at the `points`."""
    origin, turn = complex(*underlay.points[0]), _scale_and_turn(underlay)
    a, b = ((complex(*spot) - origin) / turn + _upright(underlay.pixels[0]) for spot in spots)
    return make_underlay(underlay.image, ((a.real, -a.imag), (b.real, -b.imag)), points)


def to_site(underlay: Underlay, pixel: Point) -> Point:
    """Where on the site a pixel lies."""
    spot = complex(*underlay.points[0]) + _scale_and_turn(underlay) * (
        _upright(pixel) - _upright(underlay.pixels[0])
    )
    return spot.real, spot.imag


@lru_cache(maxsize=4)
def placed_image(underlay: Underlay) -> PlacedImage:
    """Plotly cannot turn an image, so it is turned here."""
    picture, (across, down) = _decoded(underlay.image)
    corners = [to_site(underlay, (x, y)) for x in (0, across) for y in (0, down)]
    xs, ys = zip(*corners, strict=True)
    degrees = math.degrees(cmath.phase(_scale_and_turn(underlay)))
    turned = _traced(picture).rotate(degrees, Image.Resampling.BICUBIC, expand=True)
    return PlacedImage(
        _data_uri(turned, "WEBP"), min(xs), max(ys), max(xs) - min(xs), max(ys) - min(ys)
    )


def thumbnail(image: bytes, most: tuple[int, int]) -> Image.Image:
    return ImageOps.contain(_decoded(image)[0], most, Image.Resampling.LANCZOS)


def _traced(picture: Image.Image) -> Image.Image:
    """As on tracing paper, with mid-tone ink: it then shows on a light page and a dark one."""
    flat = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    grey = flat.convert("L")
    on_dark_paper = ImageStat.Stat(grey).median[0] < _DARK_PAPER
    traced = Image.blend(flat, Image.new("RGB", flat.size, _INK), 0.7)
    traced.putalpha(grey if on_dark_paper else ImageOps.invert(grey))
    return traced


def _upright(pixel: Point) -> complex:
    return complex(pixel[0], -pixel[1])


def _scale_and_turn(underlay: Underlay) -> complex:
    first, second = underlay.points
    on_site = complex(*second) - complex(*first)
    return on_site / (_upright(underlay.pixels[1]) - _upright(underlay.pixels[0]))


def _data_uri(picture: Image.Image, file_format: str) -> str:
    file = io.BytesIO()
    picture.save(file, file_format, method=0, compress_level=3)
    return f"data:image/{file_format.lower()};base64,{base64.b64encode(file.getvalue()).decode()}"


@lru_cache(maxsize=2)
def _decoded(image: bytes) -> tuple[Image.Image, tuple[int, int]]:
    """The picture shrunk for the screen, and its full size."""
    smaller = "Export it at a lower resolution, or crop it to the site."
    if len(image) > MAX_IMAGE_BYTES:
        raise _refusal(f"The image is larger than {MAX_IMAGE_BYTES / 1e6:g} MB.", smaller)
    too_many = f"The image has more than {MAX_IMAGE_PIXELS / 1e6:g} million pixels."
    try:
        with Image.open(io.BytesIO(image), formats=_FORMATS) as picture:
            across, down = picture.size
            if across * down > MAX_IMAGE_PIXELS:
                raise Image.DecompressionBombError
            if picture.getexif().get(_ORIENTATION_TAG) in _QUARTER_TURNS:
                across, down = down, across
            shown = _in_8_bits(ImageOps.exif_transpose(picture)).convert("RGBA")
    except Image.DecompressionBombError:
        raise _refusal(too_many, smaller) from None
    except (OSError, ValueError, SyntaxError):
        kind = "a PDF, not an image" if image.startswith(b"%PDF") else "not a readable image"
        raise _refusal(f"The file is {kind}.", "Save the site plan as PNG or JPEG.") from None
    shown.thumbnail((_SHOWN_PIXELS, _SHOWN_PIXELS))
    return shown, (across, down)


def _in_8_bits(picture: Image.Image) -> Image.Image:
    """Pillow cuts 16-bit greys off at 255, which turns all but the blackest white."""
    if not picture.mode.startswith("I"):
        return picture
    greys = np.asarray(picture)
    spare_bits = max(0, int(greys.max()).bit_length() - 8)  # scanners often fill only 12 of the 16
    shown = Image.fromarray((greys >> spare_bits).astype(np.uint8))
    if (clear := picture.info.get("transparency")) is not None:
        shown.putalpha(Image.fromarray(greys != clear))
    return shown


def _placement_faults(
    size: tuple[int, int], pixels: tuple[Point, Point], points: tuple[Point, Point]
) -> Iterator[Fault]:
    numbers = [value for pair in (*pixels, *points) for value in pair]
    if not all(isinstance(v, int | float) and abs(v) <= LARGEST_NUMBER for v in numbers):
        yield Fault("", "", "A known point of the image lacks a number.", "Fill in all eight.")
        return
    for number, (x, y) in enumerate(pixels, 1):
        if not (0 <= x <= size[0] and 0 <= y <= size[1]):
            cause = f"Point {number}, at pixel {x:.0f}, {y:.0f}, lies outside the image."
            yield Fault("", "", cause, f"The image is {size[0]} pixels across and {size[1]} down.")
    apart = "Choose two that are far apart, such as opposite corners of the site."
    if math.dist(*pixels) < _LEAST_PIXELS_APART:
        yield Fault("", "", "The two points are too close together in the image.", apart)
    if math.dist(*points) < _LEAST_METRES_APART:
        yield Fault("", "", "The two points are at the same place on the site.", apart)


def _refusal(cause: str, remedy: str) -> InputError:
    return InputError([Fault("", "", cause, remedy)])
