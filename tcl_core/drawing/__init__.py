"""From and to the drawing: a site plan image under the map, and DXF in and out.

A DXF comes in through `dxf_reading`, which has `dxf_objects` walk it and `loose_lines` join its
lines, into the types of `dxf_contents`. `layer_choice` then takes from a layer what suits its use,
and `dxf_import` makes that the site's rows. `backdrops` makes an `underlay` of a PDF or a DXF.
"""

from tcl_core.drawing.dxf_contents import Drawing, Layer
from tcl_core.drawing.dxf_export import layout_dxf
from tcl_core.drawing.dxf_import import ROLES, LayerUse, import_layers, preview_import
from tcl_core.drawing.dxf_reading import UNITS, read_dxf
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
    "preview_import",
    "read_dxf",
]
