"""What a job lacks before it can be planned."""

from tcl_core.faults import Fault
from tcl_core.rows import BUILDING
from tcl_core.site import TABLES, Site


def still_needed(site: Site) -> list[Fault]:
    """Empty for a job that can be planned. Locations and cranes come by themselves with work."""
    needs = []
    has_work = bool(site.programme or site.demand)
    buildings = [feature for feature in site.features if feature.kind == BUILDING]
    if not has_work:
        remedy = "Draw a building, and give its storeys."
        if any(building.storeys for building in buildings):
            remedy = "Give a material a rate for the buildings' frames, or fill in Programme."
        elif buildings:
            remedy = f"Give the storeys of {buildings[0].name}."
        needs.append(Fault(TABLES["programme"].sheet, "", "There is nothing to lift.", remedy))
    lacking = {
        "supply_points": ("Loads have nowhere to be picked up.", "Place a gate or a yard."),
        "materials": ("There are no materials.", "Add one."),
    }
    if has_work and site.supply_points:
        lacking |= {
            "locations": ("There is no place for a crane.", "Place a crane location."),
            "crane_types": ("No crane is on offer.", "Add the generic cranes, or your own."),
        }
    return needs + [
        Fault(TABLES[table].sheet, "", *words)
        for table, words in lacking.items()
        if not getattr(site, table)
    ]
