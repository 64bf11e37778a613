"""From and to the drawing: a site plan image under the map, and DXF in and out."""

from tcl_core.drawing.underlay import image_size, make_underlay

__all__ = ["image_size", "make_underlay"]
