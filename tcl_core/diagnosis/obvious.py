"""The causes that need no solver. Each one proves that the site has no plan."""

from tcl_core.diagnosis import totals
from tcl_core.diagnosis.cause import Cause
from tcl_core.diagnosis.fixed import fixed_cranes
from tcl_core.diagnosis.reach import Reach
from tcl_core.diagnosis.unserved import unserved_needs
from tcl_core.site import Site


def cheap_causes(site: Site) -> list[Cause]:
    """In the order in which they are best mended."""
    reach = Reach(site)
    causes = [*fixed_cranes(reach), *totals.crane_count(reach), *unserved_needs(reach)]
    causes = causes or list(totals.points_too_far_apart(reach))
    causes += totals.programme_too_long(reach)
    # The lifting time means little until the cranes can stand and every need can be served.
    overworked = [] if causes else list(totals.too_much_lifting(reach))
    return [*causes, *totals.storage_too_small(reach), *overworked]
