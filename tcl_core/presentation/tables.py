"""Results as tables: units in the headers, numbers as numbers, headers even with no rows."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import wraps

import pandas as pd

from tcl_core.auditing.findings import Store
from tcl_core.crane_names import names_by_location
from tcl_core.geometry import TOLERANCE
from tcl_core.presentation.comparison import (
    cheapest,
    cost_label,
    costs_differ,
    difference,
    is_buildable,
    runners_up,
    same_cranes,
)
from tcl_core.presentation.formatting import COST_PARTS, MISSING, headed, number, week_range
from tcl_core.presentation.routes import routes_of
from tcl_core.presentation.sentences import answer, numbered, proof, proof_label
from tcl_core.result import Result

Table = Callable[[Result], pd.DataFrame]
SAME_LAYOUT = "Same layout"
_DECIMALS_BY_UNIT = {
    **dict.fromkeys(("(t)", "(t/day)", "(mean)"), 2),
    **dict.fromkeys(("(m)", "(m²)", "(%)", "(min)", "(h)", "(trips)", "Quantity"), 1),
}


def summary_table(result: Result) -> pd.DataFrame:
    currency, found = result.site.settings.currency, result.audit
    rows: list[tuple[str, object, str]] = [
        ("Scenario", result.name, ""),
        ("Answer", answer(result), ""),
        ("Proof", proof(result), ""),
    ]
    if found and result.plan:
        rows += [
            ("Buildable", _yes_no(found.buildable), ""),
            ("Needs an anti-collision system", _yes_no(found.needs_anti_collision), ""),
            ("Layout", numbered(found), ""),
            (cost_label([result]), found.total_cost, currency),
            *[("Planned cost", found.objective, currency)] * costs_differ(result),
            ("Workdays", found.workdays, "workdays"),
            *[("Planned workdays", found.planned_workdays, "workdays")] * costs_differ(result),
            ("Shortest programme", found.min_workdays, "workdays"),
            ("Cranes", len(found.cranes), ""),
            (
                "Trips",
                sum(lift.trips for lift in found.lifts),
                "on the busiest day" if found.phases else "a day",
            ),
            ("Lifts in all", found.total_lifts, ""),
            ("Hook time", found.hook_hours, "h"),
            (
                "Supply points",
                len({s.supply for _, day in found.days(result.site) for s in day.stores}),
                "",
            ),
            ("Conflicts", len(conflict_table(result)), ""),
        ]
    rows += [("Why there is no plan", reason.text, "") for reason in result.reasons]
    return frame_of(["Figure", "Value", "Unit"], rows)


def _for_each_phase(table: Table) -> Table:
    """A day's table, made to list all the phases of a programme."""

    @wraps(table)
    def stacked(result: Result) -> pd.DataFrame:
        phases = result.audit.phases if result.audit else ()
        if not phases:
            return table(result)
        frames = [table(result.in_phase(phase)) for phase in phases]
        rows = [
            (week_range(phase.weeks), *row)
            for phase, frame in zip(phases, frames, strict=True)
            for row in frame.itertuples(index=False)
        ]
        return frame_of(["Weeks", *frames[0]], rows)

    return stacked


def crane_table(result: Result) -> pd.DataFrame:
    """Busy minutes are those of a day with no delay: over 100% stretches the programme."""
    rows = []
    for crane in result.audit.cranes_in_order if result.audit else ():
        kind, at = result.site.type_named[crane.type], result.site.location_named[crane.location]
        busy, limit = crane.minutes_per_day, crane.working_minutes
        weeks = [week_range(crane.weeks)] if crane.weeks else []
        described = (kind.model, kind.jib_kind, at.x, at.y, kind.height, crane.top, kind.jib)
        figures = (crane.trips_per_day, busy, limit, 100 * busy / limit)
        real = _on_a_real_workday(result, crane.trips_per_day, busy).values()
        rows.append((crane.name, at.name, kind.name, *weeks, *described, *figures, *real))
    programme = bool(result.site.programme)
    headers = ["Crane", "Location", "Type", *["Weeks"] * programme, "Model", "Jib kind"]
    headers += ["X (m)", "Y (m)"]
    headers += ["Height (m)", "Jib level (m)", "Jib (m)", _trips_header(result), "Busy (min/day)"]
    headers += ["Limit (min/day)", "Peak workload (%)" if programme else "Workload (%)"]
    return frame_of([*headers, *_on_a_real_workday(result)], rows)


@_for_each_phase
def lift_table(result: Result) -> pd.DataFrame:
    headers = ["Crane", "Supply point", "Demand point", "Material", _trips_header(result)]
    headers += ["Amount (t/day)", "Most per trip (t)", "Trip time (min)", "Busy (min/day)"]
    rows, crane_at = [], names_by_location(result)
    for route in routes_of((result.site, result.audit.lifts if result.audit else ())):
        for material, lifts in route.by_material().items():
            trips, busy = sum(one.trips for one in lifts), sum(one.minutes_per_day for one in lifts)
            amounts = sum(one.tonnes for one in lifts), max(one.load_per_trip for one in lifts)
            real = _on_a_real_workday(result, trips, busy).values()
            names = (crane_at[route.location], route.supply, route.end.name, material)
            rows.append((*names, trips, *amounts, busy / (trips or 1), busy, *real))
    return frame_of([*headers, *_on_a_real_workday(result)], rows)


def _trips_header(result: Result) -> str:
    return "Trips per day" if result.site.whole_trips else "Trips per day (mean)"


def _on_a_real_workday(result: Result, trips: float = 0, busy: float = 0) -> dict[str, float]:
    """A delay spreads the typical day's work over more days."""
    found = result.audit
    if found is None or result.site.whole_site.programme or found.stretch <= 1 + TOLERANCE:
        return {}
    return {
        "Real workday (trips)": trips / found.stretch,
        "Real workday (min)": busy / found.stretch,
    }


def fullness(stores: Iterable[Store]) -> dict[str, float]:
    """The share of each open supply point that its materials take together."""
    filled: dict[str, float] = defaultdict(float)
    for store in stores:
        filled[store.supply] += store.share
    return dict(filled)


@_for_each_phase
def storage_table(result: Result) -> pd.DataFrame:
    stores = result.audit.stores if result.audit else ()
    filled = fullness(stores)
    headers = ["Supply point", "Material", "Amount (t/day)", "Capacity (t/day)"]
    headers += ["Share of point (%)", "Point filled (%)"]
    rows = [
        (
            *(store.supply, store.material, store.tonnes),
            _finite(result.site.storage_capacity(store.supply, store.material)),
            *(100 * store.share, 100 * filled[store.supply]),
        )
        for store in stores
    ]
    return frame_of(headers, rows)


def cost_table(result: Result, beside: Sequence[Result] = ()) -> pd.DataFrame:
    """The ten parts and their total. Results listed `beside` each other get the same columns."""
    currency, rows = result.site.settings.currency, []
    if found := result.audit:
        for part, label in {**COST_PARTS, "total": "Total"}.items():
            cost = getattr(found.costs, part)
            share = _percentage(cost, found.total_cost)
            rows.append((label, cost, getattr(found.planned_costs, part), share))
    results = [result, *beside]
    costs = [headed(cost_label(results), currency), headed("Planned cost", currency)]
    return _with_one_cost(frame_of(["Cost part", *costs, "Share (%)"], rows), results)


def _with_one_cost(frame: pd.DataFrame, results: Sequence[Result]) -> pd.DataFrame:
    """The planned cost is shown only if a switch makes it differ."""
    hidden = any(map(costs_differ, results))
    return frame[[header for header in frame if hidden or not header.startswith("Planned cost")]]


def violation_table(result: Result) -> pd.DataFrame:
    rows = [
        (
            broken.rule.replace("_", " ").capitalize(),
            broken.message,
            ", ".join(place.name for place in broken.places),
        )
        for broken in (result.audit.violations if result.audit else ())
    ]
    return frame_of(["Rule", "What is wrong", "Where"], rows)


@_for_each_phase
def conflict_table(result: Result) -> pd.DataFrame:
    site, crane_at = result.site, names_by_location(result)
    rows = dict.fromkeys(
        (
            *(crane_at[c.lower], c.supply, site.demand_named[c.demand].place),
            site.demand_named[c.point.name].place if c.activity == "unloading" else c.point.name,
            *(crane_at[c.higher], c.activity),
        )
        for c in (result.audit.conflicts if result.audit else ())
    )
    return frame_of(["Lower crane", "From", "To", "Sweeps over", "Higher crane", "Which is"], rows)


def runner_up_table(result: Result, beside: Sequence[Result] = ()) -> pd.DataFrame:
    currency, rows = result.site.settings.currency, []
    for other, found in zip(runners_up(result), result.runners_up, strict=True):
        change = difference(result, other)
        rows.append(
            (
                *(
                    other.name,
                    numbered(found.audit),
                    found.audit.total_cost,
                    change and change.cost,
                ),
                *(found.audit.workdays, _verdict(other, result), _yes_no(found.proven)),
            )
        )
    costs = [headed(cost_label([result, *beside]), currency), headed("Difference", currency)]
    return frame_of(["Plan", "Layout", *costs, "Workdays", "Verdict", "Rank proven"], rows)


def comparison_table(results: Sequence[Result], base: Result) -> pd.DataFrame:
    """A row for each result, in the order given, with its differences from `base`."""
    best = cheapest(results) if len(results) > 1 else []
    shared = not all(same_cranes(best[0], other) for other in best)
    rows = []
    for result in results:
        found, change = result.audit, difference(base, result)
        verdict = _verdict(result, base)
        if any(result is one for one in best) and verdict != SAME_LAYOUT:
            crown = "joint cheapest" if shared else "cheapest"
            verdict = crown.capitalize() if verdict == "Cheaper" else f"{verdict}, {crown}"
        rows.append(
            (
                *(result.name, verdict, result.total_cost, result.objective),
                change and change.cost,
                change and _percentage(change.cost, base.total_cost),
                *(found and found.workdays, change and change.workdays),
                *(found and len(found.cranes), numbered(found) if found else ""),
                proof_label(result) + " planned cost" * costs_differ(result),
            )
        )
    currency = base.site.settings.currency
    costs = [
        headed(label, currency) for label in (cost_label(results), "Planned cost", "Difference")
    ]
    headers = ["Scenario", "Verdict", *costs, "Difference (%)", "Workdays", "Extra workdays"]
    return _with_one_cost(frame_of([*headers, "Cranes", "Layout", "Proof"], rows), results)


def decimals(header: str) -> int:
    """How many decimals a column of these tables deserves on screen."""
    if "workdays" in header.lower() or header == "Value":
        return 1
    return next((n for unit, n in _DECIMALS_BY_UNIT.items() if header.endswith(unit)), 0)


def as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """One of these tables with every cell written out, for print."""
    columns = {header: [_cell(value, header) for value in frame[header]] for header in frame}
    return pd.DataFrame(columns, dtype=object)


def _cell(value: object, header: str) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return MISSING
    if not isinstance(value, int | float):
        return str(value)
    signed = header.startswith(("Difference", "Extra"))
    mixed = header == "Value"
    digits = 0 if mixed and abs(value) >= 1000 else decimals(header)
    return number(value, digits, signed=signed, trim=mixed)


def frame_of(headers: list[str], rows: Iterable[tuple[object, ...]]) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=headers)


def _finite(value: float) -> float | None:
    return value if value < math.inf else None


def _percentage(part: float, whole: float | None) -> float | None:
    return 100 * part / whole if whole else None


def _yes_no(flag: bool) -> str:
    return "yes" if flag else "no"


def _verdict(result: Result, base: Result) -> str:
    if result.audit is None:
        return proof_label(result)
    if not is_buildable(result):
        return "Not buildable"
    if result.name == base.name:
        return "Reference"
    change = difference(base, result)
    if change is None:
        return "Buildable"
    if change.tie:
        return SAME_LAYOUT if same_cranes(base, result) else "Tie"
    return "Dearer" if change.cost > 0 else "Cheaper"
