"""The parts of the objective, one function each. A part whose switch is off is zero."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import compress, product

from pulp import LpVariable, lpSum

from tcl_core.plan import Crane
from tcl_core.reference.variables import Expression, Haul, ReferenceModel, most_trips, trips_of
from tcl_core.rows import DemandPoint, SupplyPoint

Spot = SupplyPoint | DemandPoint
Visit = tuple[Crane, Spot]


def operation_cost(model: ReferenceModel) -> Expression:
    """(38): shortest programme x travel minutes x trips x Operating cost per minute."""
    types = model.site.type_named
    daily = (types[h.path.crane.type].operating_cost * h.travel * h.trips for h in model.hauls)
    return model.site.min_workdays * lpSum(daily)


def supply_cost(model: ReferenceModel) -> Expression:
    """(39): Setup cost x opens."""
    return lpSum(point.setup_cost * opens for point, opens in model.opens.items())


def other_means_cost(model: ReferenceModel) -> Expression:
    """Shortest programme x tonnes by other means x their price."""
    site, other = model.site, model.other_tonnes
    return site.min_workdays * lpSum(site.other_price(need[1]) * other[need] for need in other)


def crane_costs(model: ReferenceModel) -> Expression:
    """(40) to (42), (52): Fixed cost x stands + (hire + wage) x stands x days."""
    costs = []
    for crane, stands in model.stands.items() if model.settings.crane_costs else ():
        terms, hired = model.site.terms_of(crane), model.times(stands, model.days, model.most_days)
        costs.append(terms.fixed_cost * stands + (terms.daily_cost + terms.operator_wage) * hired)
    return lpSum(costs)


def delay_cost(model: ReferenceModel) -> Expression:
    """(43): Delay penalty per day x (days - shortest programme)."""
    return model.settings.delay_penalty_per_day * model.settings.delay_penalty * model.late


def safety_penalties(model: ReferenceModel) -> Expression:
    """(28) to (33), (44) to (47): where a lower jib sweeps over a higher crane's work."""
    site, settings = model.site, model.settings
    if not settings.safety_penalties:
        return 0
    spots: list[Spot] = [*site.supply_points, *site.demand_points]
    swept = {}
    passing: dict[Visit, list[Haul]] = defaultdict(list)
    working = passing.copy()
    for path, hauls in model.by_path.items():
        seen = model.seen_from(path.crane, spots)
        held = site.envelope(path.crane).sweeps_over(model.sweep_of(path), seen)
        swept[path] = list(compress(spots, held))
        for spot in swept[path]:
            passing[path.crane, spot] += hauls
        for spot in (path.supply, path.demand):
            working[path.crane, spot] += hauls
    passes, visits = _sums_of_trips(model, passing), _sums_of_trips(model, working)

    costs = []
    for (crane, spot), hauls in working.items():  # (28), (29), (32), (33), (45), (46)
        if isinstance(spot, SupplyPoint):
            prices = [settings.loading_penalty * haul.loading for haul in hauls]
        else:
            prices = [settings.unloading_penalty * haul.unloading for haul in hauls]
        below = [(other, spot) for other in model.stands if model.is_below(other, crane)]
        costs.append(_penalty(model, hauls, prices, passes, below))
    for path, hauls in model.by_path.items():  # (30), (31), (47)
        above = [other for other in model.stands if model.is_below(path.crane, other)]
        prices = [settings.crossing_penalty] * len(hauls)
        costs.append(_penalty(model, hauls, prices, visits, product(above, swept[path])))
    return site.min_workdays * lpSum(costs)


def _sums_of_trips(
    model: ReferenceModel, groups: dict[Visit, list[Haul]]
) -> dict[Visit, LpVariable]:
    """Named once, since (28) to (31) would otherwise repeat each in thousands of rows."""
    sums = {visit: model.variable(most_trips(hauls)) for visit, hauls in groups.items()}
    for visit, hauls in groups.items():
        model.add(sums[visit] == trips_of(hauls))
    return sums


def _penalty(
    model: ReferenceModel,
    hauls: list[Haul],
    prices: list[float],
    sums: dict[Visit, LpVariable],
    meetings: Iterable[Visit],
) -> Expression:
    """The price of the trips of `hauls`, charged only if any of the meetings has trips too."""
    others = [sums[visit] for visit in meetings if visit in sums]
    most = sum(price * haul.trips.upBound for price, haul in zip(prices, hauls, strict=True))
    if not (others and most):
        return 0
    conflict = model.binary()
    model.add(lpSum(others) <= sum(other.upBound for other in others) * conflict)
    charge = lpSum(price * haul.trips for price, haul in zip(prices, hauls, strict=True))
    return model.times(conflict, charge, most)


COSTS = (operation_cost, supply_cost, other_means_cost, crane_costs, delay_cost, safety_penalties)
