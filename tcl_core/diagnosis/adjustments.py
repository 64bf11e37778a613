"""Changes to a scenario that might give it a plan. None is offered before it has been tried."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from tcl_core.inputs import LAST_WEEK
from tcl_core.phases import phases_of
from tcl_core.presentation.formatting import calendar_day, counted
from tcl_core.questions import first_day
from tcl_core.rows import CraneType
from tcl_core.scenario import BASE, CellChange, Scenario, SettingValue
from tcl_core.site import Site

_LONGEST_NAME = 60


@dataclass(frozen=True)
class Change:
    """An edit of a scenario. `words` follow "There is a plan if you"."""

    words: str
    edit: Callable[[Scenario], Scenario]

    def adjustment(self, kind: str) -> "Adjustment":
        return Adjustment(kind, (0,), lambda _: self)


@dataclass(frozen=True)
class Adjustment:
    """Ever larger changes of one kind: each step allows every plan that the one before allows."""

    kind: str
    steps: Sequence[int]
    change: Callable[[int], Change]
    least: str = ""  # said of a step once the one before it is proven too small

    def at(self, position: int) -> Change:
        return self.change(self.steps[position])


def together(changes: Sequence[Change], words: str = "") -> Change:
    def edit(scenario: Scenario) -> Scenario:
        for change in changes:
            scenario = change.edit(scenario)
        return scenario

    return Change(words or " and ".join(change.words for change in changes), edit)


def name_after(scenario: Scenario, words: str, otherwise: str) -> str:
    """For `scenario` once it is changed as `words` say."""
    name = words[0].upper() + words[1:] if scenario.name == BASE else f"{scenario.name}: {words}"
    return name if len(name) <= _LONGEST_NAME else f"{scenario.name}: {otherwise}"


def set_settings(words: str, **settings: SettingValue) -> Change:
    return Change(words, lambda s: replace(s, settings={**s.settings, **settings}))


def set_cells(words: str, table: str, key: tuple[str, ...], **values: float) -> Change:
    cells = [CellChange(table, key, column, float(value)) for column, value in values.items()]

    def edit(scenario: Scenario) -> Scenario:
        kept = [
            cell
            for cell in scenario.cell_changes
            if (cell.table, cell.key) != (table, key) or cell.column not in values
        ]
        return replace(scenario, cell_changes=(*kept, *cells))

    return Change(words, edit)


def allow_type(crane_type: CraneType) -> Change:
    def widened(allowed: tuple[str, ...], name: str) -> tuple[str, ...]:
        return (*allowed, name) if allowed and name not in allowed else allowed

    return Change(
        f"allow type {crane_type.name}",
        lambda s: replace(
            s,
            allowed_models=widened(s.allowed_models, crane_type.model),
            allowed_types=widened(s.allowed_types, crane_type.name),
        ),
    )


def allow_location(name: str) -> Change:
    return Change(
        f"allow location {name}",
        lambda s: replace(s, excluded_locations=without(s.excluded_locations, name)),
    )


def allow_supply_point(name: str) -> Change:
    return Change(
        f"allow supply point {name}",
        lambda s: replace(s, excluded_supply_points=without(s.excluded_supply_points, name)),
    )


def allow_means(name: str) -> Change:
    return Change(f"allow {name}", lambda s: replace(s, barred_means=without(s.barred_means, name)))


ALLOW_OTHER_CRANES = Change(
    "allow cranes besides those fixed", lambda s: replace(s, only_fixed=False)
)


def free_type_at(location: str) -> Change:
    def edit(scenario: Scenario) -> Scenario:
        cranes = scenario.fixed_cranes
        freed = (replace(c, type=None) if c.location == location else c for c in cranes)
        return replace(scenario, fixed_cranes=tuple(freed))

    return Change(f"leave the type of the crane at {location} open", edit)


def release(location: str) -> Change:
    def edit(scenario: Scenario) -> Scenario:
        kept = (crane for crane in scenario.fixed_cranes if crane.location != location)
        return replace(scenario, fixed_cranes=tuple(kept))

    return Change(f"no longer fix a crane at {location}", edit)


def hire(crane_type: CraneType, count: int) -> Change:
    name = crane_type.row.name
    return set_cells(f"hire {count} of {name}", "crane_types", (name,), available=count)


def later_finish(site: Site) -> Adjustment:
    site, settings = site.whole_site, site.settings
    planned = math.ceil(site.min_workdays - 1e-9)
    first = max(math.floor(deadline(site)) + 1, planned)
    last = max(200 * planned, 2 * first)

    def change(days: int) -> Change:
        time, start = counted(days, "workday"), first_day(site)
        if start and days <= LAST_WEEK * settings.workdays_per_week:
            time += f" (until {calendar_day(site.calendar.last_day_within(start, days))})"
        if settings.allow_delay:
            return set_settings(f"allow {time}", latest_finish=days)
        words = f"allow a delay, to {time} in all"
        return set_settings(words, latest_finish=days, allow_delay=True)

    return Adjustment(
        "finish", range(first, last + 1), change, "the earliest finish, in whole days"
    )


def faster_pace(site: Site) -> Adjustment:
    """The pace at which the shortest programme just fits Latest finish."""
    rows = (row.total / row.max_per_day for row in site.demand if row.total > 0)
    longest = max(rows, default=site.min_workdays * site.settings.pace)
    pace = math.ceil(100 * longest / max(1, math.floor(site.latest_workday))) / 100
    return set_settings(f"raise the pace to {pace:g}", pace=pace).adjustment("pace")


def more_cranes(site: Site) -> Adjustment:
    return _higher_limit(site, "max_cranes", len(site.locations), "crane")


def fewer_cranes(site: Site) -> Adjustment:
    return Adjustment(
        "min_cranes",
        range((site.whole_site.settings.min_cranes or 0) - 1, 0, -1),
        lambda n: set_settings(f"make do with {counted(n, 'crane')}", min_cranes=n),
        "the most that will fit",
    )


def more_supply_points(site: Site) -> Adjustment:
    return _higher_limit(site, "max_supply_points", len(site.supply_points), "supply point")


def more_materials_per_point(site: Site) -> Adjustment:
    most = len(site.materials)
    return _higher_limit(site, "max_materials_per_point", most, "material", " at a supply point")


def more_storage(site: Site) -> Adjustment:
    """In steps of 5%, up to where any one point could hold everything."""
    rooms = [row.capacity * site.settings.storage_factor for row in site.storage if row.capacity]
    daily = max(sum(phase.daily_needs.values()) for phase in phases_of(site.whole_site))
    enough = math.ceil(100 * daily / min(rooms, default=1))

    def change(percent: int) -> Change:
        factor = round(site.settings.storage_factor * (1 + percent / 100), 6)
        words = f"find {percent}% more room at every supply point"
        return set_settings(words, storage_factor=factor)

    steps = range(5, min(enough, 10**7) + 6, 5)
    return Adjustment("storage", steps, change, "the least that will do, in steps of 5%")


def more_overlap(site: Site) -> Adjustment:
    widest = math.ceil(2 * max(row.jib for row in site.crane_types))
    return Adjustment(
        "max_overlap",
        range(math.floor(site.settings.max_overlap or 0) + 1, widest + 1),
        lambda m: set_settings(f"let jibs overlap by {m} m, where that is lawful", max_overlap=m),
        "the least that will do, in whole metres",
    )


def _higher_limit(site: Site, setting: str, most: int, noun: str, where: str = "") -> Adjustment:
    limit = getattr(site.settings, setting)
    return Adjustment(
        setting,
        range(most + 1 if limit is None else limit + 1, most + 1),
        lambda n: set_settings(f"allow {counted(n, noun)}{where}", **{setting: n}),
        "the fewest that will do",
    )


def deadline(site: Site) -> float:
    """(16): the most workdays that a plan may take; a phase, if all the others are on time."""
    job = site.whole_site
    limit = job.most_workdays - (job.min_workdays - site.min_workdays)
    return math.floor(limit + 1e-5) if site.settings.whole_workdays and limit < math.inf else limit


def without(names: tuple[str, ...], name: str) -> tuple[str, ...]:
    return tuple(other for other in names if other != name)
