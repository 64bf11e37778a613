"""Searches in a unit of money that suits the solvers' tolerances, whatever the currency."""

import math
from collections.abc import Callable
from dataclasses import replace
from statistics import median_low
from typing import Any

from tcl_core.auditing import objective_of
from tcl_core.inputs import inputs_of
from tcl_core.site import TABLES, Site
from tcl_core.solver.machinery.standings import Found
from tcl_core.solver.outcome import Options, Outcome

_USUAL_CRANE = 1e5  # what one costs over a job, in a currency such as the euro


def in_a_handy_unit(
    search: Callable[[Site, Options], Outcome], site: Site, options: Options
) -> Outcome:
    """What `search` answers in that unit, turned back into the site's own money."""
    if (unit := _unit_of(site)) == 1:
        return search(site, options)

    def on_change(bound: float, best: Found | None) -> None:
        if options.on_change:
            options.on_change(bound * unit, best and Found(best.objective * unit, best.plan))

    outcome = search(priced_in(site, unit), replace(options, on_change=on_change))
    ranking = tuple(Found(objective_of(site, plan), plan) for _, plan in outcome.ranking)
    bound = min([outcome.bound * unit, *(found.objective for found in ranking)])
    return replace(outcome, bound=bound, ranking=ranking)


def priced_in(site: Site, unit: float) -> Site:
    """Every price divided by `unit`, and rounded so that the division leaves no trace."""

    def divided(row: Any) -> Any:
        names = (name for name, declared in inputs_of(row.__class__).items() if declared.money)
        prices = {name: price for name in names if (price := getattr(row, name))}
        return replace(row, **{name: float(f"{p / unit:.14g}") for name, p in prices.items()})

    tables: dict[str, Any] = {name: tuple(map(divided, getattr(site, name))) for name in TABLES}
    return replace(site, settings=divided(site.settings), **tables)


def _unit_of(site: Site) -> float:
    """A power of 1,000, set by a middling crane: one prohibitive price must not squash the rest."""
    settings, days = site.settings, site.min_workdays
    cranes = [
        kind.fixed_cost
        + days * (kind.daily_cost + settings.operator_wage)
        + days * kind.operating_cost * settings.working_minutes
        for kind in site.crane_types
    ]
    others = [days * settings.delay_penalty_per_day, *(p.setup_cost for p in site.supply_points)]
    prices = list(filter(None, cranes)) or list(filter(None, others)) or [_USUAL_CRANE]
    return 1000.0 ** round(math.log(median_low(prices) / _USUAL_CRANE, 1000))
