"""What a solve returns, and what it reports on the way."""

from collections import defaultdict
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any, Literal

from tcl_core.auditing.findings import Audit, AuditedCrane, AuditedPhase, Place
from tcl_core.auditing.heavy_lifts import HeavyLift, schedule_of, worst_for_each_crane
from tcl_core.auditing.oversail import Oversail, Oversailed, oversails
from tcl_core.clearance import Clearance
from tcl_core.plan import Plan
from tcl_core.rows import LandingPoint
from tcl_core.scenario import Scenario
from tcl_core.site import Site
from tcl_core.weeks import Weeks

Status = Literal["optimal", "feasible", "infeasible", "no_plan"]


def relative_gap(objective: float | None, bound: float | None) -> float | None:
    """The most that a better plan could save, as a fraction of the objective."""
    if objective is None or bound is None:
        return None
    return max(0.0, objective - bound) / objective if objective > 0 else 0.0


@dataclass(frozen=True)
class Reason:
    """Why there is no plan. `remedy` has been checked to give one; it applies to the base site."""

    text: str
    places: tuple[Place, ...] = ()
    remedy: Scenario | None = None


@dataclass(frozen=True)
class RunnerUp:
    """A next best layout, different in locations or models."""

    plan: Plan
    audit: Audit
    extra_cost: float  # its objective less that of the best plan
    proven: bool  # nothing but the layouts before it beats it by over 0.5%, or the gap if larger


@dataclass(frozen=True)
class Progress:
    """The state of a running solve: the best plan so far, and the proven bound."""

    scenario: str
    seconds: float
    bound: float
    objective: float | None = None
    plan: Plan | None = None

    @property
    def gap(self) -> float | None:
        return relative_gap(self.objective, self.bound)


@dataclass(frozen=True, kw_only=True)
class Result:
    """The answer to one scenario.

    `status` is "optimal" (proven within the gap asked for), "feasible" (stopped early),
    "infeasible" (proven) or "no_plan" (stopped with none). `site` has the scenario applied.
    """

    scenario: Scenario
    site: Site
    status: Status
    plan: Plan | None = None
    audit: Audit | None = None
    bound: float | None = None  # no plan has a lower objective
    runners_up: tuple[RunnerUp, ...] = ()
    reasons: tuple[Reason, ...] = ()
    seconds: float = 0.0
    solver: str = "HiGHS"

    @property
    def name(self) -> str:
        return self.scenario.name

    @property
    def objective(self) -> float | None:
        """What the optimiser minimised, under the scenario's switches."""
        return self.audit.objective if self.audit else None

    @property
    def total_cost(self) -> float | None:
        """The same plan with every rule and cost on."""
        return self.audit.total_cost if self.audit else None

    @property
    def gap(self) -> float | None:
        return relative_gap(self.objective, self.bound)

    @cached_property
    def heavy_lifts(self) -> list[HeavyLift]:
        """Each crane's worst lift of each activity and material."""
        return worst_for_each_crane(self.site, self.audit) if self.audit else []

    @cached_property
    def oversails(self) -> list[Oversail] | None:
        """What each crane passes over beyond the site boundary; None if there is no boundary."""
        return oversails(self.site, self.audit) if self.audit else []

    def in_week(self, week: int | None = None) -> "Result":
        """The typical day of one week, as a result of its own; by default, at the job's peak.

        With Demand rows there is only one day, which is this result.
        """
        phases = self.audit.phases if self.audit else ()
        if not phases:
            return self
        if week is None:
            phase = max(phases, key=lambda p: (len(p.plan.cranes), p.audit.minutes_per_day))
        else:
            phase = next((p for p in phases if week <= p.weeks.last), phases[-1])
        return self.in_phase(phase)

    def in_phase(self, phase: AuditedPhase) -> "Result":
        return replace(
            self, site=phase.site, plan=phase.plan, audit=phase.audit, bound=None, runners_up=()
        )

    def to_dict(self) -> dict[str, Any]:
        """The JSON object of `crane-layout solve --json`, unrounded."""
        found, day, over = self.audit, self._busiest_day(), self.oversails
        return {
            "scenario": self.name,
            "status": self.status,
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "total_cost": self.total_cost,
            "workdays": found.workdays if found else None,
            "min_workdays": self.site.min_workdays,
            "costs": asdict(found.costs) if found else {},
            "cranes": _crane_records(found.cranes if found else ()),
            "lifts": _lift_records(*day) if day else [],
            "other_means": _other_records(*day) if day else [],
            "phases": [_phase_record(phase) for phase in found.phases] if found else [],
            "violations": _records(found and found.violations, "rule message"),
            "warnings": list(found.warnings) if found else [],
            "reasons": [reason.text for reason in self.reasons],
            "runners_up": [
                {
                    "cranes": _crane_records(other.audit.cranes, "location type"),
                    "objective": other.audit.objective,
                    "total_cost": other.audit.total_cost,
                    "extra_cost": other.extra_cost,
                    "proven": other.proven,
                }
                for other in self.runners_up
            ],
            "seconds": self.seconds,
            "needs_anti_collision": found.needs_anti_collision if found else None,
            "clearances": [*map(_clearance_record, found.clearances if found else ())],
            "heavy_lifts": [_heavy_lift_record(lift) for lift in schedule_of(self.heavy_lifts)],
            "oversails": None if over is None else [_oversail_record(crane) for crane in over],
        }

    def _busiest_day(self) -> tuple[Site, Audit] | None:
        days = self.audit.days(self.site) if self.audit else ()
        return max(days, key=lambda day: day[1].minutes_per_day, default=None)


def _crane_records(
    cranes: tuple[AuditedCrane, ...], keys: str = "location type minutes_per_day name"
) -> list[dict[str, Any]]:
    return [
        record | (_week_record(crane.weeks) if crane.weeks else {})
        for crane, record in zip(cranes, _records(cranes, keys), strict=True)
    ]


def _week_record(weeks: Weeks) -> dict[str, Any]:
    return {"first_week": weeks.first, "last_week": weeks.last}


def _phase_record(phase: AuditedPhase) -> dict[str, Any]:
    found = phase.audit
    return _week_record(phase.weeks) | {
        "planned_workdays": found.min_workdays,
        "workdays": found.workdays,
        "cranes": _crane_records(found.cranes),
        "lifts": _lift_records(phase.site, found),
        "other_means": _other_records(phase.site, found),
    }


def _lift_records(site: Site, found: Audit) -> list[dict[str, Any]]:
    """A landing point goes by the name of its building, and its own position."""
    records = _records(found.lifts, "location supply demand material trips tonnes planned_trips")
    for record in records:
        if isinstance(point := site.demand_named[record["demand"]], LandingPoint):
            record |= {"demand": point.place, "x": point.x, "y": point.y, "z": point.z}
    return records


def _other_records(site: Site, found: Audit) -> list[dict[str, Any]]:
    tonnes: dict[tuple[str, str], float] = defaultdict(float)
    for other in found.other_means:
        tonnes[site.demand_named[other.demand].place, other.material] += other.tonnes
    return [{"demand": d, "material": m, "tonnes": total} for (d, m), total in tonnes.items()]


def _clearance_record(pair: Clearance) -> dict[str, Any]:
    figures = _records([pair], "distance overlap tip_to_mast needs_anti_collision")[0]
    gap = pair.gap if pair.near_when_parked or pair.near_when_working else None
    return {"lower": asdict(pair.lower), "higher": asdict(pair.higher), "gap": gap, **figures}


def _heavy_lift_record(lift: HeavyLift) -> dict[str, Any]:
    keys = (
        "name activity material supply radius load capacity set_by critical unavoidable overloaded"
    )
    return {
        **asdict(lift.crane),
        **_records([lift], keys)[0],
        "demand": lift.place,
        "share": lift.share if lift.capacity else None,
        "weeks": [_week_record(weeks) for weeks in lift.weeks],
    }


def _oversail_record(crane: Oversail) -> dict[str, Any]:
    return {
        **_records([crane.stay], "name location type")[0],
        "lowest_level": crane.lowest,
        **_land_record(crane.in_all),
        "features": [_land_record(part) for part in crane.features],
    }


def _land_record(land: Oversailed) -> dict[str, Any]:
    return {
        **({"name": land.feature.name, "kind": land.feature.kind} if land.feature else {}),
        **{f"{state}_area": shape.area for state, shape in land.cover._asdict().items()},
        "weeks": [_week_record(weeks) for weeks in land.weeks],
    }


def _records(rows: Any, keys: str) -> list[dict[str, Any]]:
    return [{key: getattr(row, key) for key in keys.split()} for row in rows or ()]
