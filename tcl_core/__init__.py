"""Tower crane layout planning: read a workbook, solve it, compare what-ifs, audit any plan.

The names in `__all__` are the public interface. Everything else may change between releases.
"""

from tcl_core.auditing import audit
from tcl_core.auditing.findings import Audit
from tcl_core.catalogue import with_generic_cranes
from tcl_core.faults import Fault, InputError
from tcl_core.plan import Crane, Lift, OtherMeans, Plan
from tcl_core.project import Project
from tcl_core.reference import reference_model, write_model
from tcl_core.rescheduling import NewDates, Reschedule
from tcl_core.result import Progress, Result
from tcl_core.rows import (
    Activity,
    ChartRow,
    CraneTerms,
    CraneType,
    Demand,
    DemandPoint,
    Feature,
    Location,
    Material,
    RouteRule,
    Storage,
    SupplyPoint,
)
from tcl_core.scenario import CellChange, Scenario
from tcl_core.settings import Settings
from tcl_core.site import FixedCrane, Site
from tcl_core.solving import compare, solve
from tcl_core.workbook import read_workbook, write_workbook

__all__ = [
    "Activity",
    "Audit",
    "CellChange",
    "ChartRow",
    "Crane",
    "CraneTerms",
    "CraneType",
    "Demand",
    "DemandPoint",
    "Fault",
    "Feature",
    "FixedCrane",
    "InputError",
    "Lift",
    "Location",
    "Material",
    "NewDates",
    "OtherMeans",
    "Plan",
    "Progress",
    "Project",
    "Reschedule",
    "Result",
    "RouteRule",
    "Scenario",
    "Settings",
    "Site",
    "Storage",
    "SupplyPoint",
    "audit",
    "compare",
    "read_workbook",
    "reference_model",
    "solve",
    "with_generic_cranes",
    "write_model",
    "write_workbook",
]
