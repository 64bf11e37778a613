"""What a new job starts with. Every figure here is our own estimate, and the user may change it."""

from dataclasses import replace
from datetime import date

from tcl_core.project import Project
from tcl_core.rows import BUILDING, FACADE, FLOOR, PIECE, ROOF, TONNE, Material, Storage
from tcl_core.settings import Settings
from tcl_core.site import Site

NOTE = "Begun from our own estimates of rates, cranes and prices."

# Material: unit, tonnes each, units a lift, rigging (t), minutes to load and to land, the area
# that it goes by, and its units a square metre of an in-situ, a precast and a steel building.
_RATES = {
    "Concrete": ("m3", 2.4, 1, 0.4, 2, 4, FLOOR, 0.32, 0.06, 0.12),
    "Rebar": (TONNE, None, 1.5, 0.1, 4, 5, FLOOR, 0.04, 0.005, 0.006),
    "Formwork": (PIECE, 1.1, 1, 0.1, 5, 7, FLOOR, 0.16, None, None),
    "Floor planks": (PIECE, 2.9, 1, 0.3, 4, 7, FLOOR, None, 0.11, None),
    "Precast walls": (PIECE, 4.5, 1, 0.2, 6, 18, FLOOR, None, 0.04, None),
    "Steel members": (PIECE, 0.8, 1, 0.1, 4, 12, FLOOR, None, None, 0.07),
    "Metal decking": (TONNE, None, 1.5, 0.1, 4, 6, FLOOR, None, None, 0.012),
    "Facade panels": (PIECE, 2.0, 1, 0.2, 5, 15, FACADE, 0.1, 0.1, 0.1),
    "Roof plant": (PIECE, 2.0, 1, 0.2, 15, 30, ROOF, 0.005, 0.005, 0.005),
}
_OTHER_MEANS = {"Concrete": ("Pump", 32.0), "Roof plant": ("Mobile crane", 2500.0)}

MATERIALS = tuple(
    Material(
        name,
        loading,
        unloading,
        unit=unit,
        weight=weight,
        units_per_lift=a_lift,
        rigging=rigging,
        other_means=_OTHER_MEANS.get(name, (None, None))[0],
        other_cost=_OTHER_MEANS.get(name, (None, None))[1],
        in_situ_rate=in_situ,
        precast_rate=precast,
        steel_rate=steel,
        rated_by=area,
    )
    for name, (
        unit,
        weight,
        a_lift,
        rigging,
        loading,
        unloading,
        area,
        in_situ,
        precast,
        steel,
    ) in _RATES.items()
)


def empty_job(name: str = "", start: date | None = None) -> Project:
    """Nothing is drawn yet. The clearances start on the safe side."""
    settings = Settings(
        project=name,
        currency="€",
        start_date=start,
        working_minutes=540,
        hook_time_available=80,
        operator_wage=320,
        delay_penalty_per_day=4000,
        loading_penalty=0.2,
        unloading_penalty=0.2,
        crossing_penalty=1,
        height_gap=3,
        hook_clearance=4,
        mast_clearance=2,
        max_chart_use=90,
        free_slewing=True,
    )
    site = Site(
        settings=settings,
        crane_types=(),
        load_charts=(),
        locations=(),
        supply_points=(),
        materials=MATERIALS,
    )
    return Project(site, note=NOTE)


def has_rates(site: Site) -> bool:
    return any(m.in_situ_rate or m.precast_rate or m.steel_rate for m in site.materials)


def with_typical_rates(site: Site) -> Site:
    """For a job that has none. A material of its own keeps its handling times and its unit."""
    if has_rates(site):
        return site
    rows = {row.name.casefold(): row for row in site.materials}
    for typical in MATERIALS:
        own = rows.get(typical.name.casefold(), typical)
        factor = 1.0 if own.unit == typical.unit else typical.unit_weight / own.unit_weight
        in_situ, precast, steel = (
            rate and round(rate * factor, 6)
            for rate in (typical.in_situ_rate, typical.precast_rate, typical.steel_rate)
        )
        rows[typical.name.casefold()] = replace(
            own,
            in_situ_rate=in_situ,
            precast_rate=precast,
            steel_rate=steel,
            rated_by=typical.rated_by,
        )
    # Once Storage has rows, a material without one could be kept nowhere.
    room = max((row.capacity for row in site.storage), default=0)
    added = [row.name for row in rows.values() if room and row.name not in site.material_named]
    storage = (*site.storage, *(Storage(material=name, capacity=room) for name in added))
    return replace(site, materials=tuple(rows.values()), storage=storage)


def assumed_rates(site: Site) -> list[str]:
    """A line for each rate that the programme rests on."""
    frames = {f.name: f.frame for f in site.features if f.kind == BUILDING and f.storeys}
    used = {(row.material, frames[row.where]) for row in site.programme if row.where in frames}
    lines = []
    for row in site.materials:
        rates = {f: row.rate_for(f) for f in frames.values() if (row.name, f) in used}
        if rates := {frame: rate for frame, rate in rates.items() if rate}:
            unit = "pieces" if row.unit == PIECE else row.unit
            named = len(set(rates.values())) > 1
            figures = dict.fromkeys(f"{rate:g}" + f" ({f})" * named for f, rate in rates.items())
            lines.append(
                f"{row.name} at {' or '.join(figures)} {unit} per m² of {row.rated_by}, "
                f"{row.loading + row.unloading:g} min to load and land"
            )
    return lines
