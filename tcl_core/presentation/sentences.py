"""Results in words that a meeting can read, claiming no more than was proven."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tcl_core.auditing.findings import Audit, AuditedCrane, Conflict
from tcl_core.auditing.hook_time import without_crane
from tcl_core.crane_names import names_by_location
from tcl_core.new_job.typical import assumed_rates
from tcl_core.plan import Plan
from tcl_core.presentation.comparison import (
    ROUNDING,
    Difference,
    cheapest,
    costs_differ,
    difference,
    is_buildable,
    possible_saving,
    same_cranes,
)
from tcl_core.presentation.formatting import (
    COST_PARTS,
    counted,
    days,
    in_words,
    listed,
    minutes,
    money,
    number,
    percent,
    setting_value,
    tally,
)
from tcl_core.project import Project
from tcl_core.result import Progress, Result
from tcl_core.rows import PIECE
from tcl_core.settings import SETTINGS

DISCLAIMER = "This is a planning aid. It replaces no engineer's lift plan."
_MOST_CRANES_NAMED = 4
SAME_DAY = 0.05  # workdays are shown to one decimal


def stay(crane: AuditedCrane) -> str:
    """With its weeks, if the site has any: "F35 at L5 in weeks 36 to 46"."""
    return f"{crane.type} at {crane.location}" + (f" in {crane.weeks}" if crane.weeks else "")


def hired(found: Audit, most: int | None = None) -> str:
    """The cranes of a plan, each with its weeks if it has any: "T1 at L2 and T2 at L4"."""
    return listed(map(stay, found.cranes), most) or "no crane"


def numbered(found: Audit) -> str:
    """As in "TC1: T1 at L2; TC2: T2 at L4"."""
    return "; ".join(f"{c.name}: {stay(c)}" for c in found.cranes_in_order) or "no crane"


def answer(result: Result, room: float = math.inf) -> str:
    """The answer, whatever the status. Details give way until it has at most `room` letters."""
    plan, found = result.plan, result.audit
    if plan is None or found is None:
        return _without_plan(result)
    named = f" ({numbered(found)})" if 0 < len(found.cranes) <= _MOST_CRANES_NAMED else ""
    fault = _broken(found) if found.violations else ""
    return _fitting(
        room,
        [_verdict(result, plan, found, named, fault), planned_and_true(result)],
        [_verdict(result, plan, found, named, fault)],
        [_verdict(result, plan, found, "", fault)],
        [_verdict(result, plan, found, "", f"it has {counted(len(found.violations), 'fault')}.")],
    )


def _fitting(room: float, *wordings: Sequence[str]) -> str:
    """The first that fits, or else the last. Each is a list of sentences."""
    texts = [" ".join(filter(None, wording)) for wording in wordings]
    return next((text for text in texts if len(text) <= room), texts[-1])


def _verdict(result: Result, plan: Plan, found: Audit, named: str, fault: str) -> str:
    stays = len(found.cranes)
    cranes = counted(stays, "crane") + named
    cost, time = amount_in(result, found.total_cost), days(found.workdays)
    if not found.buildable:
        return f"Not buildable: {fault} With {cranes}, it would cost {cost} and take {time}."
    if result.status != "optimal":
        subject = "This plan" if result.bound is None else "The best plan found so far"
    else:
        subject = "The plan chosen with these switches" if costs_differ(result) else "The best plan"
    sentence = f"{subject} uses {cranes}, costs {cost} and takes {time}."
    if found.phases:
        cranes = f"{in_words(stays).capitalize()} crane{'s' * (stays > 1)}"
        cranes += f", {in_words(plan.most_cranes)} at a time" * (plan.most_cranes < stays)
        sentence = f"{cranes}{named}. {subject} costs {cost} and takes {time}."
    return f"{sentence} {_anti_collision(found)}".strip()


def _anti_collision(found: Audit) -> str:
    needed = found.buildable and found.needs_anti_collision
    return "It needs an anti-collision system." if needed else ""


def other_means(result: Result) -> str:
    """What goes without a tower crane and what that costs; "" if nothing does."""
    rows = list(without_crane(result.site, result.audit)) if result.audit else []
    parts = []
    for material in dict.fromkeys(row.material for row in rows):
        own = [row for row in rows if row.material == material]
        quantity, unit = sum(row.quantity for row in own), result.site.material_named[material].unit
        amount = counted(quantity, unit) if unit == PIECE else f"{tally(quantity)} {unit}"
        cost = amount_in(result, sum(row.cost for row in own))
        parts.append(f"{amount} of {material} by {own[0].means} ({cost})")
    return f"Without a tower crane: {listed(parts, 4)}." if parts else ""


def hook_total(found: Audit) -> str:
    return f"{number(found.total_lifts)} lifts in {number(found.hook_hours)} hook hours"


def real_workdays(found: Audit) -> Iterator[str]:
    """A delay spreads the typical day's work over more days."""
    for crane in found.cranes_in_order if found.workdays - found.min_workdays >= SAME_DAY else ():
        trips, busy = crane.trips_per_day / found.stretch, crane.minutes_per_day / found.stretch
        work = f"{counted(trips, 'trip')} in {minutes(busy)}"
        yield f"With the delay, a real workday of {crane.name} has {work}."


def assumed(project: Project, rates: bool = True) -> str:
    """`assumptions` in sentences; "" if there are none."""
    parts = {
        "Left blank, and so assumed": _left_blank(project),
        "Quantities are estimated from assumed rates": assumed_rates(project.site) * rates,
    }
    return " ".join(f"{lead}: {'; '.join(items)}." for lead, items in parts.items() if items)


def assumptions(project: Project) -> list[str]:
    """The guesses that stand in for inputs left blank, and the rates that give quantities."""
    return [*_left_blank(project), *assumed_rates(project.site)]


def _left_blank(project: Project) -> list[str]:
    settings = project.site.settings
    return [
        f"{SETTINGS[name].label}: {setting_value(name, getattr(settings, name))}"
        if name in SETTINGS
        else "Operating cost per minute: 0"
        for name in project.assumed
        if name not in SETTINGS or getattr(settings, name) == SETTINGS[name].default
    ]


def planned_and_true(result: Result) -> str:
    """What the switches hid, or "" if they hid no cost."""
    found = result.audit
    if found is None or not costs_differ(result):
        return ""
    planned = amount_in(result, found.objective)
    if abs(found.workdays - found.planned_workdays) >= SAME_DAY:
        planned += f" and {days(found.planned_workdays)}"
    hidden = found.total_cost - found.objective
    return (
        f"It was planned at {planned}; with everything counted, it costs "
        f"{amount_in(result, abs(hidden))} {'more' if hidden > 0 else 'less'}."
    )


def proof_label(result: Result) -> str:
    """How close to proven best, in a few words."""
    if result.audit is None:
        return "No plan exists" if result.status == "infeasible" else "No plan found"
    if result.gap is None or not result.bound:
        return "Proven best" if result.status == "optimal" else "Not proven best"
    if (possible_saving(result) or 0.0) < ROUNDING:
        return "Proven best"
    return f"Within {_gap(result.gap)} of best"


def proof(result: Result) -> str:
    """What the search proved, as a sentence."""
    saving = possible_saving(result)
    if result.audit is None:
        if result.status == "infeasible":
            return "It is proven that no plan meets every rule."
        return "The search ended without a plan. That does not prove that there is none."
    if saving is None or result.gap is None:
        return "This plan has been checked and priced, but not proven to be the best."
    cost = "planned cost" if costs_differ(result) or not is_buildable(result) else "cost"
    given = "candidate locations" + (" and phases" if result.audit.phases else "")
    if saving < ROUNDING:
        return f"Proven: no plan on these {given} has a lower {cost}."
    most = f"{amount_in(result, math.ceil(saving))} ({_gap(result.gap)})"
    if result.status == "optimal":
        return f"Proven: no plan on these {given} cuts the {cost} by more than {most}."
    if not result.bound:
        return "The search stopped before it could prove how good this plan is."
    return f"The search stopped early. A longer one could cut the {cost} by at most {most}."


def what_changed(base: Result, other: Result, room: float = math.inf) -> str:
    """What `other` does differently from `base`, and what that costs, within `room` letters."""
    change, name = difference(base, other), _named(other)
    if other.plan is None or other.audit is None:
        why = _without_plan(other)
        return _fitting(room, [f"{name}:", why], [f"{name}:", proof(other)])
    if change is None or base.audit is None:
        opening = f"{_named(base)} has no plan to compare with. {name}: "
        return opening + answer(other, room - len(opening))
    layout = f"{name} {_layout_change(base.audit, other.audit)}."
    brief = (
        layout if same_cranes(base, other) else f"{name} {_count_change(base.audit, other.audit)}."
    )
    cost, cause = _cost_change(base, other, change), _main_cause(other, change)
    planned = f"It was planned at {amount_in(other, other.audit.objective)}." * costs_differ(other)
    fault = f"It is not buildable: {_broken(other.audit)}" if other.audit.violations else ""
    flag = "It is not buildable." * bool(fault)
    notes = [
        _anti_collision(other.audit),
        f"{_named(base)} is not buildable." * (not is_buildable(base)),
    ]
    return _fitting(
        room,
        [layout, fault, cost, cause, planned, *notes],
        [layout, flag, cost, cause, *notes],
        [layout, flag, cost, *notes],
        [brief, flag, cost, *notes],
    )


def recommendation(results: Sequence[Result], base: Result, room: float = math.inf) -> str:
    """Which of several results is cheapest, among those that can be built."""
    best = cheapest(results)
    broken = [_named(result) for result in results if result.audit and not is_buildable(result)]
    aside = ""
    if broken:
        verb = "is" if len(broken) == 1 else "are"
        aside = f" {listed(broken, 4)} {verb} not buildable, and so not ranked."
    if not best:
        return f"None of these scenarios has a plan that can be built.{aside}"
    leader = next((result for result in best if result.name == base.name), best[0])
    cost = amount_in(leader, leader.total_cost or 0.0)
    text = f"{_named(leader)} has the cheapest plan that can be built, at {cost}"
    if tied := [_named(result) for result in best if not same_cranes(result, leader)]:
        others = _fitting(room / 3, [listed(tied, 4)], [counted(len(tied), "other")])
        text = f"{_named(leader)}, at {cost}, ties with {others} as the cheapest plan"
        text += " that can be built"
    change = difference(base, leader)
    if change and not change.tie and is_buildable(base):
        text += (
            f": {amount_in(leader, -change.cost)} less than {_named(base)}, provided that the "
            "scenario's changes can be made"
        )
        if change.workdays >= SAME_DAY:
            text += f". It takes {days(change.workdays)} longer"
    if leader.audit and leader.audit.needs_anti_collision:
        text += f". {_named(leader)} needs an anti-collision system"
    return _fitting(room, [f"{text}.{aside}"], [f"{text}."])


def describe_conflict(result: Result, conflict: Conflict) -> str:
    """`result` is that of one day."""
    names = names_by_location(result)
    lower, higher = names[conflict.lower], names[conflict.higher]
    return (
        f"From {conflict.supply} to {conflict.demand}, the jib of {lower} sweeps over "
        f"{conflict.point.name}, where the higher {higher} is {conflict.activity}."
    )


def describe_progress(progress: Progress, currency: str = "") -> str:
    if progress.objective is None:
        return "Looking for a first plan"
    best = f"Best so far {money(progress.objective, currency)}"
    if progress.bound <= 0 or progress.gap is None:
        return best
    return f"{best}, within {_gap(progress.gap)} of the best possible"


def _named(result: Result) -> str:
    """In quotes, as a name such as One crane would read as part of the sentence."""
    return f"“{result.name}”"


def amount_in(result: Result, value: float) -> str:
    return money(value, result.site.settings.currency)


def _gap(fraction: float) -> str:
    """Rounded up, as a smaller gap than the proven one must never be shown."""
    steps = 10_000 if fraction < 0.01 else 1_000 if fraction < 0.1 else 100
    return percent(math.ceil(fraction * steps - 1e-6) / steps)


def _without_plan(result: Result) -> str:
    reason = result.reasons[0].text if result.reasons else ""
    if result.status == "infeasible":
        return f"No plan can meet every rule. {reason}".strip()
    return f"No plan was found, though one may exist. {reason or 'Allow the search more time.'}"


def _broken(found: Audit) -> str:
    first, *others = found.violations
    return first.message + (f" It has {counted(len(others), 'other fault')}." if others else "")


def _layout_change(old: Audit, new: Audit) -> str:
    added, removed = (
        [crane for crane in one.cranes if stay(crane) not in map(stay, other.cranes)]
        for one, other in ((new, old), (old, new))
    )
    if [crane.weeks for crane in added] == [crane.weeks for crane in removed]:
        added, removed = ([replace(c, weeks=None) for c in part] for part in (added, removed))
    put_up, left_out = (listed(map(stay, part), _MOST_CRANES_NAMED) for part in (added, removed))
    if put_up and left_out:
        return f"uses {put_up} instead of {left_out}"
    if put_up or left_out:
        return f"adds {put_up}" if put_up else f"does without {left_out}"
    return "keeps the same cranes"


def _count_change(old: Audit, new: Audit) -> str:
    if len(new.cranes) == len(old.cranes):
        return "has as many cranes, in another layout"
    return f"uses {counted(len(new.cranes), 'crane')} instead of {len(old.cranes)}"


def _cost_change(base: Result, other: Result, change: Difference) -> str:
    amount = amount_in(other, abs(change.cost))
    verb = "costs" if is_buildable(other) else "would cost"
    if abs(change.workdays) < SAME_DAY:
        time = "takes as long"
    else:
        time = f"takes {days(abs(change.workdays))} {'longer' if change.workdays > 0 else 'less'}"
    if abs(change.cost) < ROUNDING:
        return f"It {verb} the same as {_named(base)} and {time}."
    if change.tie and same_cranes(base, other):
        return f"It {verb} about the same as {_named(base)} and {time}."
    if change.tie:
        return (
            f"On cost it is a tie with {_named(base)}: the {amount} between them is within the "
            f"{amount_in(other, math.ceil(change.margin))} that the search left open. It {time}."
        )
    if base.total_cost:
        amount += f" ({percent(abs(change.cost) / base.total_cost)})"
    direction = "more" if change.cost > 0 else "less"
    return f"It {verb} {amount} {direction} than {_named(base)} and {time}."


def _main_cause(other: Result, change: Difference) -> str:
    if change.tie:
        return ""
    direction = math.copysign(1, change.cost)
    part = max(change.parts, key=lambda part: direction * change.parts[part])
    amount = amount_in(other, abs(change.parts[part]))
    move = "rise" if direction > 0 else "fall"
    return f"The largest {move} is {amount}, in {COST_PARTS[part].lower()}."
