"""How the figures speak of a cost, and of a crane: briefly beside it, in full on hovering."""

from tcl_core.charts.style import shortened
from tcl_core.plan import Crane
from tcl_core.presentation.formatting import length
from tcl_core.site import Site


def crane_at(site: Site, location: str, name: str, longest: int) -> str:
    """As in "TC1 East gate". A crane that is in no plan yet has no number."""
    return f"{name} {shortened(location, longest, site.location_named)}".strip()


def crane_captions(site: Site, crane: Crane, name: str, levels: bool = False) -> list[str]:
    """From the fullest to the briefest. With `levels`, for a view that has an axis of them."""
    kind, where = site.type_named[crane.type], crane_at(site, crane.location, name, 16)
    height = f"{length(kind.height)} high"
    if levels:
        height = f"{'pivot' if kind.luffs else 'jib'} at {length(site.envelope(crane).jib_level)}"
    return [f"{where}\n{height}", f"{name or where}\n{height}", name or where]


def describe_crane(site: Site, crane: Crane, name: str) -> str:
    kind, envelope = site.type_named[crane.type], site.envelope(crane)
    jib, level = length(envelope.working_radius), length(envelope.jib_level)
    lines = [
        f"{name}: " * bool(name) + f"{crane.type} at {crane.location}",
        f"Model {kind.model}, {length(kind.height)} high",
        f"Jib {jib} long, at level {level}",
    ]
    if kind.luffs:
        lines[-1] = f"Luffing jib {jib} long, pivot at level {level}"
        lines.append(f"Parked within a radius of {length(envelope.parked_radius)}")
    if envelope.highest > envelope.lowest:
        lines.append(f"Turning parts from {length(envelope.lowest)} to {length(envelope.highest)}")
    load = envelope.hook_level(site.settings.hook_clearance)
    return "\n".join([*lines, f"Loads up to level {length(load)}"])
