"""Tower crane layout planning: read a workbook, solve it, compare what-ifs, audit any plan.

The names in `__all__` are the public interface. Everything else may change between releases.
"""

from tcl_core.auditing import audit
from tcl_core.auditing.findings import Audit
from tcl_core.faults import Fault, InputError
from tcl_core.plan import Crane, Lift, OtherMeans, Plan
from tcl_core.project import Project
from tcl_core.rescheduling import Reschedule
from tcl_core.result import Progress, Result
from tcl_core.scenario import CellChange, Scenario
from tcl_core.site import FixedCrane, Site
from tcl_core.solving import compare, solve
from tcl_core.workbook import read_workbook, write_workbook

__all__ = [
    "Audit",
    "CellChange",
    "Crane",
    "Fault",
    "FixedCrane",
    "InputError",
    "Lift",
    "OtherMeans",
    "Plan",
    "Progress",
    "Project",
    "Reschedule",
    "Result",
    "Scenario",
    "Site",
    "audit",
    "compare",
    "read_workbook",
    "solve",
    "write_workbook",
]
