"""What a solve returns, and what it reports on the way."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

from tcl_core.auditing.findings import Audit, Place
from tcl_core.plan import Plan
from tcl_core.scenario import Scenario
from tcl_core.site import Site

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

    def to_dict(self) -> dict[str, Any]:
        """The JSON object of `crane-layout solve --json`, unrounded."""
        found = self.audit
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
            "cranes": _records(found and found.cranes, "location type minutes_per_day"),
            "lifts": _records(
                found and found.lifts, "location supply demand material trips tonnes planned_trips"
            ),
            "violations": _records(found and found.violations, "rule message"),
            "warnings": list(found.warnings) if found else [],
            "reasons": [reason.text for reason in self.reasons],
            "runners_up": [
                {
                    "cranes": _records(other.plan.cranes, "location type"),
                    "objective": other.audit.objective,
                    "total_cost": other.audit.total_cost,
                    "extra_cost": other.extra_cost,
                    "proven": other.proven,
                }
                for other in self.runners_up
            ],
            "seconds": self.seconds,
        }


def _records(rows: Any, keys: str) -> list[dict[str, Any]]:
    return [{key: getattr(row, key) for key in keys.split()} for row in rows or ()]
