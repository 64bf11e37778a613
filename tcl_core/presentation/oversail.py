"""What the cranes oversail beyond the site boundary, as a table and as a sentence."""

import pandas as pd
import shapely

from tcl_core.auditing.oversail import Oversailed
from tcl_core.features import shape_of
from tcl_core.presentation.formatting import listed, number, week_range
from tcl_core.presentation.tables import frame_of
from tcl_core.result import Result

NO_BOUNDARY = "Oversailing is not measured: there is no site boundary on Site features."
METHOD = (
    "Working is what jib and counter-jib sweep on the plan's routes, and loads may pass over a "
    "part of that. Parked is the circle on which the crane turns with the wind. The lowest part "
    "is a level, like Z; a load hangs below it."
)


def oversail_table(result: Result) -> pd.DataFrame:
    """For each crane a row in all, and then one for each feature that it passes over."""
    programme = bool(result.site.programme)
    rows = [
        (
            crane.stay.name,
            "Keeps within the site" if crane.keeps_within else _land(part),
            *(shape.area for shape in part.cover),
            crane.lowest,
            *[listed(map(week_range, part.weeks))] * programme,
        )
        for crane in result.oversails or ()
        for part in (crane.in_all, *crane.features)
    ]
    headers = ["Crane", "Beyond the boundary", "Working (m²)", "Under loads (m²)", "Parked (m²)"]
    return frame_of([*headers, "Lowest part (m)", *["Weeks"] * programme], rows)


def oversail_summary(result: Result) -> str:
    """Land under two cranes counts once. "" if there is no plan."""
    if result.audit is None:
        return ""
    if result.oversails is None:
        return NO_BOUNDARY
    over = [crane for crane in result.oversails if not crane.keeps_within]
    if not over:
        return "No crane passes beyond the site boundary, working or parked."
    covers = zip(*(crane.in_all.cover for crane in over), strict=True)
    working, loaded, parked = (_area(shapely.union_all(shapes).area) for shapes in covers)
    names = dict.fromkeys(p.feature.name for crane in over for p in crane.features if p.feature)
    subject = "the crane oversails" if len(result.oversails) == 1 else "the cranes oversail"
    return (
        f"Beyond the site boundary, {subject} {working} working and {parked} parked"
        + (f", including {listed(names, 4)}." if names else ".")
        + (f" Loads may pass over {loaded}." if loaded != _area(0) else " No load leaves the site.")
    )


def _area(area: float) -> str:
    return f"{number(area)} m²" if area >= 1 else "under 1 m²" if area else "nothing"


def _land(part: Oversailed) -> str:
    if part.feature is None:
        return "In all"
    kind = part.feature.kind
    if not shape_of(part.feature.outline).area:
        states = zip(("working", "by loads", "parked"), part.cover, strict=True)
        kind += f", crossed {listed(state for state, shape in states if not shape.is_empty)}"
    return f"{part.feature.name} ({kind})"
