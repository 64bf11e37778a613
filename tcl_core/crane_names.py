"""The audit numbers cranes as on a site: TC1, TC2. In a programme, each stay has its own number."""

from tcl_core.auditing.findings import AuditedCrane
from tcl_core.result import Result


def crane_names(job: Result) -> dict[AuditedCrane, str]:
    """Each of `job.audit.cranes`, in the order of their numbers."""
    return {crane: crane.name for crane in (job.audit.cranes_in_order if job.audit else ())}


def names_by_location(job: Result, week: int | None = None) -> dict[str, str]:
    """The cranes that stand in `job.in_week(week)`, under the numbers of the whole job."""
    day = job.in_week(week).audit
    return day.names_by_location if day else {}
