"""Results as tables: units in the headers, numbers as numbers, headers even with no rows."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

import pandas as pd

from tcl_core.auditing.findings import Store
from tcl_core.clearance import Clearance
from tcl_core.geometry import TOLERANCE
from tcl_core.presentation.comparison import cheapest, difference, is_buildable, runners_up
from tcl_core.presentation.formatting import COST_PARTS, MISSING, headed, number
from tcl_core.presentation.sentences import answer, layout, proof, proof_label
from tcl_core.result import Result
from tcl_core.settings import Settings

_DECIMALS_BY_UNIT = {"(t)": 2, "(t/day)": 2, "(m)": 1, "(%)": 1, "(min)": 1, "(min/day)": 0}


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
            ("Layout", layout(result.plan), ""),
            ("True cost", found.total_cost, currency),
            ("Planned cost", found.objective, currency),
            ("Workdays", found.workdays, "workdays"),
            ("Planned workdays", found.planned_workdays, "workdays"),
            ("Shortest programme", found.min_workdays, "workdays"),
            ("Cranes", len(found.cranes), ""),
            ("Trips", sum(crane.trips_per_day for crane in found.cranes), "a day"),
            ("Supply points", len({store.supply for store in found.stores}), ""),
            ("Conflicts", len(found.conflicts), ""),
        ]
    rows += [("Why there is no plan", reason.text, "") for reason in result.reasons]
    return _frame(["Figure", "Value", "Unit"], rows)


def crane_table(result: Result) -> pd.DataFrame:
    """Busy minutes are those of the shortest programme: over 100% stretches it."""
    rows = []
    for crane in result.audit.cranes if result.audit else ():
        kind, at = result.site.type_named[crane.type], result.site.location_named[crane.location]
        busy, limit = crane.minutes_per_day, crane.working_minutes
        described = (at.name, kind.name, kind.model, at.x, at.y, kind.height, crane.top, kind.jib)
        rows.append((*described, crane.trips_per_day, busy, limit, 100 * busy / limit))
    headers = ["Location", "Type", "Model", "X (m)", "Y (m)", "Height (m)", "Jib level (m)"]
    headers += ["Jib (m)", "Trips per day", "Busy (min/day)", "Limit (min/day)", "Workload (%)"]
    return _frame(headers, rows)


def lift_table(result: Result) -> pd.DataFrame:
    headers = ["Crane", "Supply point", "Demand point", "Material", "Trips per day"]
    headers += ["Amount (t/day)", "Most per trip (t)", "Trip time (min)", "Busy (min/day)"]
    rows = [
        (
            *(lift.location, lift.supply, lift.demand, lift.material, lift.trips, lift.tonnes),
            *(lift.load_per_trip, lift.minutes_per_day / lift.trips, lift.minutes_per_day),
        )
        for lift in (result.audit.lifts if result.audit else ())
    ]
    return _frame(headers, rows)


def fullness(stores: Iterable[Store]) -> dict[str, float]:
    """The share of each open supply point that its materials take together."""
    filled: dict[str, float] = defaultdict(float)
    for store in stores:
        filled[store.supply] += store.share
    return dict(filled)


def storage_table(result: Result) -> pd.DataFrame:
    stores = result.audit.stores if result.audit else ()
    filled = fullness(stores)
    headers = ["Supply point", "Material", "Amount (t/day)", "Capacity (t/day)"]
    headers += ["Share of point (%)", "Point filled (%)"]
    rows = [
        (
            *(store.supply, store.material, store.tonnes),
            result.site.storage_capacity(store.supply, store.material),
            *(100 * store.share, 100 * filled[store.supply]),
        )
        for store in stores
    ]
    return _frame(headers, rows)


def cost_table(result: Result) -> pd.DataFrame:
    """The nine parts and their total, true and as planned."""
    currency, rows = result.site.settings.currency, []
    if found := result.audit:
        for part, label in {**COST_PARTS, "total": "Total"}.items():
            cost = getattr(found.costs, part)
            share = _percentage(cost, found.total_cost)
            rows.append((label, cost, getattr(found.planned_costs, part), share))
    costs = [headed("True cost", currency), headed("Planned cost", currency)]
    return _frame(["Cost part", *costs, "Share of true cost (%)"], rows)


def violation_table(result: Result) -> pd.DataFrame:
    rows = [
        (
            broken.rule.replace("_", " ").capitalize(),
            broken.message,
            ", ".join(place.name for place in broken.places),
        )
        for broken in (result.audit.violations if result.audit else ())
    ]
    return _frame(["Rule", "What is wrong", "Where"], rows)


def clearance_table(result: Result) -> pd.DataFrame:
    """Every pair of cranes, the closest first. A negative tip to mast is a mast in the circle."""
    found, rows = result.audit, []
    blocking = _blocking_pairs(result)
    for pair in sorted(found.clearances if found else (), key=lambda pair: -pair.overlap):
        blocked = {pair.lower.location, pair.higher.location} in blocking
        rows.append(
            (
                *(f"{crane.type} at {crane.location}" for crane in (pair.lower, pair.higher)),
                *(pair.distance, max(0.0, pair.overlap), pair.height_difference, pair.tip_to_mast),
                "Pass" if pair.passes and not blocked else "Fail",
                _clearance_note(pair, blocked, result.site.settings),
            )
        )
    headers = ["Lower crane", "Higher crane", "Distance (m)", "Overlap (m)"]
    headers += ["Height difference (m)", "Jib tip to mast (m)", "Result", "Note"]
    return _frame(headers, rows)


def conflict_table(result: Result) -> pd.DataFrame:
    rows = [
        (c.lower, c.supply, c.demand, c.point.name, c.higher, c.activity)
        for c in (result.audit.conflicts if result.audit else ())
    ]
    return _frame(["Lower crane", "From", "To", "Sweeps over", "Higher crane", "Which is"], rows)


def runner_up_table(result: Result) -> pd.DataFrame:
    currency, rows = result.site.settings.currency, []
    for other, found in zip(runners_up(result), result.runners_up, strict=True):
        change = difference(result, other)
        rows.append(
            (
                *(other.name, layout(found.plan), found.audit.total_cost, change and change.cost),
                *(found.audit.workdays, _verdict(other, result), _yes_no(found.proven)),
            )
        )
    costs = [headed("True cost", currency), headed("Difference", currency)]
    return _frame(["Plan", "Layout", *costs, "Workdays", "Verdict", "Place proven"], rows)


def comparison_table(results: Sequence[Result], base: Result) -> pd.DataFrame:
    """A row for each result, in the order given, with its differences from `base`."""
    best = [result.name for result in cheapest(results)] if len(results) > 1 else []
    rows = []
    for result in results:
        found, change = result.audit, difference(base, result)
        verdict = _verdict(result, base)
        if result.name in best:
            crown = "cheapest" if len(best) == 1 else "joint cheapest"
            verdict = crown.capitalize() if verdict == "Cheaper" else f"{verdict}, {crown}"
        rows.append(
            (
                *(result.name, verdict, result.total_cost, result.objective),
                change and change.cost,
                change and _percentage(change.cost, base.total_cost),
                *(found and found.workdays, change and change.workdays),
                *(found and len(found.cranes), layout(result.plan) if result.plan else ""),
                proof_label(result),
            )
        )
    currency = base.site.settings.currency
    costs = [headed(label, currency) for label in ("True cost", "Planned cost", "Difference")]
    headers = ["Scenario", "Verdict", *costs, "Difference (%)", "Workdays", "Extra workdays"]
    return _frame([*headers, "Cranes", "Layout", "Proof"], rows)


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


def _frame(headers: list[str], rows: Iterable[tuple[object, ...]]) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=headers)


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
    return "Tie" if change.tie else "Dearer" if change.cost > 0 else "Cheaper"


def _blocking_pairs(result: Result) -> set[frozenset[str]]:
    """The pairs of locations where the audit found a mast in the way of a sweep."""
    return {
        frozenset(place.name for place in broken.places)
        for broken in (result.audit.violations if result.audit else ())
        if broken.rule == "mast_blocking"
    }


def _clearance_note(pair: Clearance, blocked: bool, settings: Settings) -> str:
    turning = "cannot turn full circle" + ("" if settings.free_slewing else " (warning only)")
    notes = {
        f"needs {settings.height_gap:g} m between the jibs": not pair.keeps_height_gap,
        f"may overlap by {settings.max_overlap or 0:g} m": not pair.keeps_max_overlap,
        "the higher mast blocks a route": blocked,
        turning: not pair.turns_freely,
        "out of each other's reach": pair.overlap <= TOLERANCE and pair.turns_freely,
    }
    return "; ".join(note for note, applies in notes.items() if applies).capitalize()
