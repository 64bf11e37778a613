"""Plotly figures of sites and results. They present what the audit found and price nothing."""

from tcl_core.charts.costs import cost_breakdown, cost_over_time, cost_waterfall, stacked_costs
from tcl_core.charts.coverage import capacity_map, oversail_map
from tcl_core.charts.drawing_preview import drawing_preview
from tcl_core.charts.hook_time import hook_histogram
from tcl_core.charts.load_curves import load_curves
from tcl_core.charts.maps import clicked, layout_map, site_map
from tcl_core.charts.side_view import elevation
from tcl_core.charts.space import view_3d
from tcl_core.charts.style import CONFIG, crane_colours
from tcl_core.charts.timelines import stays_compared, timeline
from tcl_core.charts.tradeoffs import cost_against_workdays, sensitivity
from tcl_core.charts.usage import crane_loads, storage_use
from tcl_core.presentation.extent import Extent, common_extent

__all__ = [
    "CONFIG",
    "Extent",
    "capacity_map",
    "clicked",
    "common_extent",
    "cost_against_workdays",
    "cost_breakdown",
    "cost_over_time",
    "cost_waterfall",
    "crane_colours",
    "crane_loads",
    "drawing_preview",
    "elevation",
    "hook_histogram",
    "layout_map",
    "load_curves",
    "oversail_map",
    "sensitivity",
    "site_map",
    "stacked_costs",
    "stays_compared",
    "storage_use",
    "timeline",
    "view_3d",
]
