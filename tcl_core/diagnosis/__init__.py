"""Why a site has no plan, and what would give it one."""

from tcl_core.diagnosis.explanation import explain
from tcl_core.diagnosis.lost_places import leading_reason
from tcl_core.diagnosis.obvious import cheap_causes
from tcl_core.result import Reason
from tcl_core.site import Site

__all__ = ["explain", "obvious_causes"]


def obvious_causes(site: Site) -> tuple[Reason, ...]:
    """What proves, with no solver, that `site` has no plan. An empty answer proves nothing."""
    reasons = tuple(cause.reason() for cause in cheap_causes(site))
    return (*leading_reason(site), *reasons) if reasons else ()
