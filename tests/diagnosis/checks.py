"""Explains a site that has no plan, and holds every remedy offered to its word."""

from tcl_core.diagnosis import explain
from tcl_core.reference.run import solve_reference
from tcl_core.rows import Material
from tcl_core.scenario import Scenario
from tests.sites import chart, crane_type, two_cranes


def weak_at_a_distance(**changes):
    """Either crane of `two_cranes` reaches both demand points, but lifts a piece to one only."""
    return two_cranes(
        crane_types=[crane_type("Low", jib=60), crane_type("High", jib=60, height=22)],
        load_charts=[chart(30, 5), chart(60, 1)],
        materials=[Material("Steel", 2, 2, heaviest_piece=4)],
        **changes,
    )


def has_plan(site):
    return solve_reference(site, gap=1).status != "infeasible"


class Explained:
    def __init__(self, site, scenario=None):
        scenario = scenario or Scenario()
        assert not has_plan(scenario.apply(site))
        self.reasons = explain(site, scenario, seconds=60)
        self.text = " ".join(reason.text for reason in self.reasons)
        self.places = {place.name for reason in self.reasons for place in reason.places}
        self.remedies = [reason.remedy for reason in self.reasons if reason.remedy]
        self.settings = [dict(remedy.settings) for remedy in self.remedies]
        names = [scenario.name, *(remedy.name for remedy in self.remedies)]
        assert len(set(names)) == len(names)
        for remedy in self.remedies:
            assert has_plan(remedy.apply(site)), remedy
