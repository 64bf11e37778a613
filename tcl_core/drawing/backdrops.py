"""A page of a PDF, or the lines of a DXF, as an image to draw over."""

import io
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2 as pdfium
from PIL import Image, ImageDraw

from tcl_core.drawing.dxf_contents import Drawing
from tcl_core.faults import Fault, InputError
from tcl_core.project import Point, Underlay

_PIXELS = 3000  # along the longer side
_MOST_BYTES = 2_000_000  # it is saved with every change of the job
_MARGIN = 0.03
_pdfium_in_use = threading.Lock()  # the library may serve only one thread at a time


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


def pdf_page_count(data: bytes) -> int:
    with _opened(data) as document:
        return len(document)


def pdf_page(data: bytes, number: int = 1) -> bytes:
    """One page, counting from 1, as an image file. Raises `InputError` if it cannot be shown."""
    with _opened(data) as document:
        if not 1 <= number <= len(document):
            cause = f"The PDF has no page {number}."
            raise InputError([Fault("", "", cause, f"Choose one from 1 to {len(document)}.")])
        page = document[number - 1]
        with closing(page.render(scale=_PIXELS / max(page.get_size()))) as bitmap:
            picture = bitmap.to_pil().convert("RGB")
    if len(image := _saved(picture)) > _MOST_BYTES:  # a scan or an aerial photograph
        image = _saved(picture, "JPEG")
    return image


def dxf_underlay(drawing: Drawing) -> Underlay:
    """Its lines, at their own coordinates."""
    west, south, east, north = drawing.bounds
    margin = _MARGIN * max(east - west, north - south, 1.0)
    west, south, east, north = west - margin, south - margin, east + margin, north + margin
    scale = _PIXELS / max(east - west, north - south)
    across, down = round((east - west) * scale), round((north - south) * scale)

    def pixel(x: float, y: float) -> Point:
        return (x - west) * scale, (north - y) * scale

    picture = Image.new("1", (across, down), 1)
    pen = ImageDraw.Draw(picture)
    for layer in drawing.layers:
        for line in ([pixel(*corner) for corner in line] for line in layer.drawn):
            if all(abs(value) < 100 * _PIXELS for corner in line for value in corner):  # no strays
                pen.line(line, 0, 4)
    corners = (west, north), (west + across / scale, north)
    return Underlay(_saved(picture), ((0.0, 0.0), (float(across), 0.0)), corners)


@contextmanager
def _opened(data: bytes) -> Iterator[pdfium.PdfDocument]:
    try:
        with _pdfium_in_use, closing(pdfium.PdfDocument(data)) as document:
            yield document
    except pdfium.PdfiumError as error:
        locked = "password" in str(error).lower()
        cause = "The PDF needs a password." if locked else "The PDF is damaged."
        raise InputError([Fault("", "", cause, "Print the page to a new PDF.")]) from None


def _saved(picture: Image.Image, file_format: str = "PNG") -> bytes:
    picture.save(file := io.BytesIO(), file_format)
    return file.getvalue()
