"""The example projects that ship with the planner."""

from collections.abc import Callable

from tcl_core.examples.inner_city import inner_city
from tcl_core.examples.munich import munich
from tcl_core.examples.two_towers import two_towers
from tcl_core.project import Project

EXAMPLES: dict[str, Callable[[], Project]] = {
    "two-towers": two_towers,
    "munich": munich,
    "inner-city": inner_city,
}
