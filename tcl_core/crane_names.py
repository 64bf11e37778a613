"""Cranes are numbered as on a site: TC1, TC2. In a programme, each stay has its own number."""

from tcl_core.auditing.findings import AuditedCrane
from tcl_core.phases import Phase
from tcl_core.result import Result


def crane_names(job: Result) -> dict[AuditedCrane, str]:
    """Each of `job.audit.cranes`, in order of arrival and then of the rows of Crane locations."""
    rows = list(job.site.location_named)
    cranes = sorted(
        job.audit.cranes if job.audit else (),
        key=lambda crane: (crane.weeks.first if crane.weeks else 0, rows.index(crane.location)),
    )
    return {crane: f"TC{number}" for number, crane in enumerate(cranes, 1)}


def names_by_location(job: Result, week: int | None = None) -> dict[str, str]:
    """The cranes that stand in `job.in_week(week)`, under the numbers of the whole job."""
    day = job.in_week(week).site
    return {
        crane.location: name
        for crane, name in crane_names(job).items()
        if not (crane.weeks and isinstance(day, Phase)) or crane.weeks.shared_with(day.weeks)
    }
