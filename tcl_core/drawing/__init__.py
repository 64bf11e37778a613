"""From and to the drawing: a site plan image under the map, and DXF in and out."""

from tcl_core.drawing.dxf_export import layout_dxf
from tcl_core.drawing.dxf_import import ROLES, LayerUse, import_layers
from tcl_core.drawing.dxf_reading import UNITS, Drawing, Layer, read_dxf
from tcl_core.drawing.underlay import image_size, make_underlay

__all__ = [
    "ROLES",
    "UNITS",
    "Drawing",
    "Layer",
    "LayerUse",
    "image_size",
    "import_layers",
    "layout_dxf",
    "make_underlay",
    "read_dxf",
]
