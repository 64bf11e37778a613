"""What the planner keeps on a hidden sheet: the plans found, and the site plan image.

Each entry is a kind and a text, cut to fit cells, so that it survives any spreadsheet program.
Only plans are kept, never their figures: those come from a fresh audit.
"""

import base64
import hashlib
import io
import json
import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from typing import Any, get_args

from PIL import Image

from tcl_core.auditing import audit
from tcl_core.auditing.findings import Place
from tcl_core.faults import InputError
from tcl_core.plan import Crane, Lift, OtherMeans, Plan
from tcl_core.project import Project, Underlay
from tcl_core.rescheduling import NewDates, Reschedule
from tcl_core.result import Reason, Result, RunnerUp, Status
from tcl_core.scenario import BASE, CellChange, Scenario
from tcl_core.site import FixedCrane, Site
from tcl_core.workbook import drawn
from tcl_core.workbook.checking.limits import MAX_SCENARIOS
from tcl_core.workbook.checking.log import Log
from tcl_core.workbook.reading.cells import Sheet, as_text
from tcl_core.workbook.reading.contents import SAVED

HEADING = "Written by the planner, to restore saved plans and the site plan image. Do not edit."
_CELL_LENGTH = 30_000
_EDGE = "|"  # around each piece, so that none starts or ends with a space that could be trimmed
_DAMAGE = (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError)
Json = dict[str, Any]


def saved_rows(project: Project, names: dict[str, list[str]]) -> Iterator[tuple[str, int, str]]:
    """Kind, number and a piece of text, for each row. `names` has lists of names, by kind."""
    entries = [("result", _result_entry(result, False)) for result in project.results]
    entries += [("result", _result_entry(result, True)) for result in project.stale_results]
    entries += [(kind, {"names": listed}) for kind, listed in names.items() if listed]
    if basis := drawn.entry_for(project.site):
        entries.append((drawn.KIND, basis))
    if project.underlay:
        image = base64.b64encode(project.underlay.image).decode()
        entries.append(("underlay", asdict(project.underlay) | {"image": image}))
    for number, (kind, entry) in enumerate(entries, 1):
        text = _text(entry)
        for start in range(0, len(text), _CELL_LENGTH):
            yield kind, number, _EDGE + text[start : start + _CELL_LENGTH] + _EDGE


def _text(entry: Json) -> str:
    return json.dumps(entry, separators=(",", ":"), default=_plain)


def _plain(value: Any) -> object:
    """Dates and NumPy's numbers are the only other values that reach a result."""
    return {"date": value.isoformat()} if isinstance(value, date) else value.item()


def _seal(entry: Json) -> str:
    """Shows that an entry was edited. It guards against accident, not against intent."""
    return hashlib.sha256(
        _text({k: v for k, v in entry.items() if k != "seal"}).encode()
    ).hexdigest()


def _result_entry(result: Result, stale: bool) -> Json:
    entry = {
        "scenario": result.name,
        "fingerprint": None if stale else result.site.fingerprint,
        "status": result.status,
        "objective": result.objective,
        "bound": result.bound,
        "seconds": result.seconds,
        "solver": result.solver,
        "plan": result.plan and _plan_entry(result.plan),
        "runners_up": [[_plan_entry(other.plan), other.proven] for other in result.runners_up],
        "reasons": [_reason_entry(reason) for reason in result.reasons],
    }
    return entry | {"seal": _seal(entry)}


def _plan_entry(plan: Plan) -> Json:
    if plan.phases:
        return {"phases": [_plan_entry(day) for day in plan.phases]}
    return {
        "other": [[x.demand, x.material, x.tonnes] for x in plan.other_means],
        "cranes": [[crane.location, crane.type] for crane in plan.cranes],
        "lifts": [
            [x.location, x.supply, x.demand, x.material, x.trips, x.tonnes] for x in plan.lifts
        ],
    }


def _reason_entry(reason: Reason) -> Json:
    remedy = reason.remedy and asdict(replace(reason.remedy, settings=dict(reason.remedy.settings)))
    return {"text": reason.text, "places": [asdict(p) for p in reason.places], "remedy": remedy}


def _plan(entry: Json) -> Plan:
    if "phases" in entry:
        return Plan.of_phases(map(_plan, entry["phases"]))
    return Plan(
        tuple(Crane(*row) for row in entry["cranes"]),
        tuple(Lift(*row) for row in entry["lifts"]),
        tuple(OtherMeans(*row) for row in entry.get("other", ())),
    )


def _dated(entry: Json) -> Json:
    return {
        name: date.fromisoformat(value["date"]) if isinstance(value, dict) else value
        for name, value in entry.items()
    }


def _reason(entry: Json) -> Reason:
    remedy = None
    if saved := entry["remedy"]:
        fields: Json = {name: tuple(v) if isinstance(v, list) else v for name, v in saved.items()}
        fields["fixed_cranes"] = tuple(FixedCrane(**crane) for crane in saved["fixed_cranes"])
        fields["cell_changes"] = tuple(
            CellChange(**change | {"key": tuple(change["key"])}) for change in saved["cell_changes"]
        )
        fields["reschedules"] = tuple(Reschedule(**one) for one in saved.get("reschedules", ()))
        fields["new_dates"] = tuple(NewDates(**_dated(one)) for one in saved.get("new_dates", ()))
        fields["settings"] = _dated(saved["settings"])
        remedy = Scenario(**fields)
    return Reason(entry["text"], tuple(Place(**place) for place in entry["places"]), remedy)


@dataclass
class Saved:
    """The entries of the hidden sheet. A damaged one is dropped with a warning, never a fault."""

    log: Log
    entries: dict[str, list[Json]] = field(default_factory=lambda: defaultdict(list))

    @classmethod
    def on(cls, sheet: Sheet | None, log: Log) -> "Saved":
        saved = cls(log)
        pieces: dict[tuple[str, str], list[str]] = defaultdict(list)
        for row in sheet.rows.values() if sheet else ():
            if 3 in row:
                pieces[as_text(row.get(1)), as_text(row.get(2))].append(as_text(row[3])[1:-1])
        for (kind, _), texts in pieces.items():
            try:
                saved.entries[kind].append(dict(json.loads("".join(texts))))
            except _DAMAGE:
                saved._damaged(kind)
        return saved

    def _damaged(self, kind: str) -> None:
        if kind == "underlay":
            self.log.warn(SAVED, "", "The saved site plan image is damaged.", "Upload it again.")
        elif kind == drawn.KIND:
            cause = "The record of what the estimates rest on is damaged, so they stay as they are."
            self.log.warn(SAVED, "", cause, "If you changed a building, estimate its work afresh.")
        else:
            self.log.warn(SAVED, "", "A saved plan is damaged, and is left out.", "Solve again.")

    def names(self, kind: str) -> list[str]:
        lists = [entry.get("names") for entry in self.entries[kind]]
        return [name for names in lists if isinstance(names, list) for name in names]

    @property
    def unfinished(self) -> bool:
        return any(entry.get("unfinished") for entry in self.entries[drawn.KIND])

    def with_estimates(self, site: Site) -> Site:
        """The site, with its estimated rows moved on by what has been edited since it was saved."""
        try:
            basis = next(iter(self.entries[drawn.KIND]), None)
            return drawn.followed(drawn.as_written(site, basis), site)
        except _DAMAGE:
            self._damaged(drawn.KIND)
            return site

    def underlay(self) -> Underlay | None:
        for entry in self.entries["underlay"]:
            try:
                image = base64.b64decode(entry["image"], validate=True)
                Image.open(io.BytesIO(image), formats=["PNG", "JPEG"]).verify()
                a, b, c, d = ((float(x), float(y)) for x, y in entry["pixels"] + entry["points"])
                if a != b and c != d and all(map(math.isfinite, (*a, *b, *c, *d))):
                    return Underlay(image, (a, b), (c, d), bool(entry.get("scaled", True)))
            except (*_DAMAGE, OSError, SyntaxError, Image.DecompressionBombError):
                pass
            self._damaged("underlay")
        return None

    def results(
        self, site: Site, scenarios: tuple[Scenario, ...]
    ) -> tuple[tuple[Result, ...], tuple[Result, ...]]:
        """The saved results that still answer their question, and the plans of the others."""
        named = {BASE: Scenario()} | {scenario.name: scenario for scenario in scenarios}
        current: dict[str, Result] = {}
        stale: dict[str, Result] = {}
        for entry in self.entries["result"][: 2 * (MAX_SCENARIOS + 1)]:
            try:
                name = entry["scenario"]
                name = name if name in named else self._renamed(entry, site, scenarios) or name
                if name not in named:
                    self._drop(name, "there is no scenario of that name any more")
                elif restored := self._restore(entry, named[name], named[name].apply(site)):
                    (current if restored[1] else stale)[name] = restored[0]
            except InputError as error:
                self._drop(name, f"it no longer fits the site. {error.faults[0].cause[:-1]}")
            except _DAMAGE:
                self._damaged("result")
        return tuple(current.values()), tuple(r for r in stale.values() if r.name not in current)

    def _renamed(self, entry: Json, site: Site, scenarios: tuple[Scenario, ...]) -> str | None:
        """The scenario with no saved result of its own that asks this entry's question."""
        answered = [other.get("scenario") for other in self.entries["result"]]
        for scenario in (s for s in scenarios if s.name not in answered):
            with suppress(InputError):
                if scenario.apply(site).fingerprint == entry["fingerprint"]:
                    return scenario.name
        return None

    def _drop(self, name: str, why: str) -> None:
        self.log.warn("", "", f"The saved result of {name} is left out: {why}.", "Solve again.")

    def _restore(self, entry: Json, scenario: Scenario, site: Site) -> tuple[Result, bool] | None:
        plan = _plan(entry["plan"]) if entry["plan"] else None
        found = audit(site, plan) if plan else None
        result = Result(scenario=scenario, site=site, status="feasible", plan=plan, audit=found)
        unchanged = entry["fingerprint"] == site.fingerprint and entry["seal"] == _seal(entry)
        if unchanged and found:  # a later release may refuse the same plan, or price it differently
            same_cost = math.isclose(found.objective, entry["objective"], rel_tol=1e-8)
            unchanged = same_cost and found.keeps_planned_rules
        if not unchanged and not plan:
            self._drop(scenario.name, "it had no plan, and the inputs have changed")
            return None
        if not unchanged:
            return result, False
        if entry["status"] not in get_args(Status):
            raise ValueError("unknown status")
        others = [(_plan(saved), proven) for saved, proven in entry["runners_up"]]
        audits = [audit(site, other) for other, _ in others]
        restored = replace(
            result,
            status=entry["status"],
            bound=entry["bound"],
            runners_up=tuple(
                RunnerUp(other, its, its.objective - (result.objective or 0), proven)
                for (other, proven), its in zip(others, audits, strict=True)
                if its.keeps_planned_rules
            ),
            reasons=tuple(map(_reason, entry["reasons"])),
            seconds=entry["seconds"],
            solver=entry["solver"],
        )
        return restored, True
