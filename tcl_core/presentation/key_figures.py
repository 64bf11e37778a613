"""The few figures that head a result, each with a note."""

from typing import NamedTuple

from tcl_core.auditing.findings import Audit
from tcl_core.presentation.comparison import cost_label, costs_differ
from tcl_core.presentation.formatting import counted, number, tally
from tcl_core.presentation.sentences import SAME_DAY, amount_in, proof_label
from tcl_core.result import Result
from tcl_core.site import Site


class KeyFigure(NamedTuple):
    label: str
    value: str
    note: str


def key_figures(result: Result) -> tuple[KeyFigure, ...]:
    """Cost, workdays, cranes, conflicts and proof; nothing if there is no plan."""
    found = result.audit
    if found is None:
        return ()
    late = found.workdays - found.min_workdays
    planned = f"planned at {amount_in(result, found.objective)}" if costs_differ(result) else ""
    cost_note = ", ".join(filter(None, ["" if found.buildable else "not buildable", planned]))
    proof_note = "search stopped early" if result.bound is not None else "checked and priced"
    if result.status == "optimal":
        proof_note = "for the planned cost" if costs_differ(result) else _offered(result.site)
    return (
        KeyFigure(
            cost_label([result]),
            amount_in(result, found.total_cost),
            cost_note or "for the whole job",
        ),
        KeyFigure(
            "Workdays",
            number(found.workdays, 1),
            f"{counted(round(late, 1), 'day')} late" if late >= SAME_DAY else "no delay",
        ),
        *_crane_figures(result, found),
        KeyFigure("Proof", proof_label(result), proof_note),
    )


def _offered(site: Site) -> str:
    """A proof says nothing of other locations and cranes."""
    return (
        f"of {counted(len(site.locations), 'location')}, {counted(len(site.crane_types), 'type')}"
    )


def _crane_figures(result: Result, found: Audit) -> tuple[KeyFigure, KeyFigure]:
    """A programme's conflicts are between dozens of landing points: their number says little."""
    penalties = found.costs.load + found.costs.unload + found.costs.cross
    in_the_way = (
        f"{amount_in(result, penalties)} in penalties" if found.conflicts else "none in the way"
    )
    cranes = str(len(found.cranes))
    if found.phases:
        at_once = max(len(phase.plan.cranes) for phase in found.phases)
        return (
            KeyFigure("Cranes", cranes, f"{at_once} at the peak"),
            KeyFigure(
                "Hook time", f"{number(found.hook_hours)} h", f"{number(found.total_lifts)} lifts"
            ),
        )
    trips = sum(crane.trips_per_day for crane in found.cranes)
    note = f"{counted(trips, 'trip')} a day"
    if found.workdays - found.min_workdays >= SAME_DAY:
        note += f", {tally(trips / found.stretch)} with the delay"
    return KeyFigure("Cranes", cranes, note), KeyFigure(
        "Conflicts", str(len(found.conflicts)), in_the_way
    )
