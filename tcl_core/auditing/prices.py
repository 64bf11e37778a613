"""The cost of a working day's plan: equations (36) to (47)."""

from tcl_core.auditing.day import Day
from tcl_core.auditing.findings import Costs


def price(day: Day) -> Costs:
    """(36), (37): all ten parts. A part whose switch is off is zero."""
    fixed, variable, wage = crane_costs(day)
    unload, load, cross = safety_penalties(day)
    return Costs(
        operation=operation_cost(day),
        supply=supply_cost(day),
        fixed=fixed,
        variable=variable,
        wage=wage,
        delay=delay_cost(day),
        unload=unload,
        load=load,
        cross=cross,
        other=other_cost(day),
    )


def operation_cost(day: Day) -> float:
    """(38): the minutes that hooks travel. Handling costs time, but no operating money."""
    rate = {
        at: day.site.type_named[crane.type].operating_cost for at, crane in day.crane_at.items()
    }
    daily = sum(lift.trips * lift.travel_minutes * rate[lift.location] for lift in day.lifts)
    return float(day.site.min_workdays * daily)


def supply_cost(day: Day) -> float:
    """(39): the set-up of each open supply point."""
    return float(sum(day.site.supply_named[name].setup_cost for name in day.open_points))


def other_cost(day: Day) -> float:
    """What goes by pump, hoist or mobile crane, at its price for each unit."""
    rows = ((day.site.material_named[other.material], other.tonnes) for other in day.other_means)
    daily = sum((row.other_cost or 0) * tonnes / row.unit_weight for row, tonnes in rows)
    return float(day.site.min_workdays * daily)


def crane_costs(day: Day) -> tuple[float, float, float]:
    """(40) to (42): fixed costs once; hire and wages for every workday."""
    site = day.site
    if not site.settings.crane_costs:
        return 0.0, 0.0, 0.0
    terms = [site.terms_of(crane) for crane in day.plan.cranes]
    return (
        float(sum(crane.fixed_cost for crane in terms)),
        day.workdays * sum(crane.daily_cost for crane in terms),
        day.workdays * sum(crane.operator_wage for crane in terms),
    )


def delay_cost(day: Day) -> float:
    """(43): each workday beyond the shortest programme."""
    settings = day.site.settings
    late = day.workdays - day.site.min_workdays
    return late * settings.delay_penalty_per_day if settings.delay_penalty else 0.0


def safety_penalties(day: Day) -> tuple[float, float, float]:
    """(32), (33), (44) to (47): each point and each route pays once, however often it conflicts."""
    settings = day.site.settings
    if not settings.safety_penalties:
        return 0.0, 0.0, 0.0
    in_the_way = {(found.higher, found.activity, found.point.name) for found in day.conflicts}
    crossing = {(found.lower, found.supply, found.demand) for found in day.conflicts}
    unloading = loading = crossings = 0.0
    for lift in day.lifts:
        if (lift.location, "unloading", lift.demand) in in_the_way:
            unloading += lift.trips * lift.unloading_minutes
        if (lift.location, "loading", lift.supply) in in_the_way:
            loading += lift.trips * lift.loading_minutes
        if (lift.location, lift.supply, lift.demand) in crossing:
            crossings += lift.trips
    days = day.site.min_workdays
    return (
        days * unloading * settings.unloading_penalty,
        days * loading * settings.loading_penalty,
        days * crossings * settings.crossing_penalty,
    )
