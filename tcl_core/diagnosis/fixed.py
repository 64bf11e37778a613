"""Cranes that a scenario fixes, and that cannot stand, work, or stand together."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, product

from tcl_core.auditing.rules import named
from tcl_core.clearance import Clearance, clearance_between, faults_of
from tcl_core.diagnosis import additions, adjustments
from tcl_core.diagnosis.adjustments import Adjustment
from tcl_core.diagnosis.cause import Cause, places, some
from tcl_core.diagnosis.reach import Reach, place_of
from tcl_core.plan import Crane


def fixed_cranes(reach: Reach) -> Iterator[Cause]:
    site, most = reach.site, reach.site.settings.max_cranes
    masts = places(site.location_named[name] for name in reach.fixed)
    if most is not None and len(reach.fixed) > most:
        text = f"{len(reach.fixed)} cranes are fixed, but only {most} may stand at one time."
        yield Cause("too many fixed", text, masts, lambda: [adjustments.more_cranes(site)])
    hired = {spot: site.type_or_range_named[name].row for spot, name in reach.fixed.items() if name}
    for row, count in Counter(hired.values()).items():
        if row.available and count > row.available:
            text = f"{count} cranes of type {row.name} are fixed, but {row.available} can be hired."
            spots = [spot for spot in hired if hired[spot] == row]
            options = [adjustments.hire(row, count).adjustment("hire"), *loosened(reach, spots)]
            yield Cause("hire", text, masts, options.copy, (row.name,))

    able = {}
    for location in reach.fixed:
        standing = list(reach.cranes_at(location))
        may_idle = not site.whole_trips or len(reach.needs) < len(site.daily_needs)
        working = [c for c in standing if may_idle or reach.usable(reach.routes(c)).any()]
        if working:
            able[location] = working
        else:
            yield _idle(reach, standing) if standing else _barred(reach, location)
    if site.settings.safety_rules:
        for first, second in combinations(able.values(), 2):
            if not any(clearance_between(site, *pair).passes for pair in product(first, second)):
                yield _clash(reach, first, second)


def loosened(reach: Reach, locations: Sequence[str]) -> Iterator[Adjustment]:
    """Leave a crane's type open or, failing that, its location too."""
    for location in locations:
        if reach.fixed.get(location):
            yield adjustments.free_type_at(location).adjustment("fixed type")
    for location in locations:
        yield adjustments.release(location).adjustment("fixed crane")


def _barred(reach: Reach, location: str) -> Cause:
    site = reach.site
    names = [k.name for k in site.type_named.values() if reach.fixed[location] in (None, *k.names)]
    crane = min((Crane(location, name) for name in names), key=lambda c: len(reach.bars(c)))
    bars = reach.bars(crane)
    text = (
        f"{'The' if len(names) == 1 else 'No type of'} crane fixed at {location} "
        f"{'cannot' if len(names) == 1 else 'can'} be put up: "
        f"{named(crane)} {some(bar.words for bar in bars)}."
    )
    options = list(loosened(reach, [location]))
    changes = [bar.change for bar in bars if bar.change]
    if len(changes) == len(bars):
        options.insert(0, adjustments.together(changes).adjustment("restriction"))
    features = [place_of(bar.feature) for bar in bars if bar.feature]
    marked = places([site.location_named[location], *features])
    return Cause("barred", text, marked, options.copy, (location,))


def _idle(reach: Reach, standing: list[Crane]) -> Cause:
    site, location = reach.site, standing[0].location
    crossed = {
        site.features[index]: None
        for crane in standing
        for index in reach.routes(crane).figures.feature.tolist()
        if index >= 0
    }
    text = (
        f"The crane fixed at {location} would stand idle: it has no usable route from a supply "
        "point to a demand point."
    )
    if crossed:
        text += f" Routes in its reach cross {some(feature.name for feature in crossed)}."
    marked = places([site.location_named[location], *map(place_of, crossed)])
    return Cause("idle", text, marked, partial(loosened, reach, [location]), (location,))


def _clash(reach: Reach, first: list[Crane], second: list[Crane]) -> Cause:
    site, spots = reach.site, (first[0].location, second[0].location)
    pairs = [clearance_between(site, *pair) for pair in product(first, second)]

    def faults(pair: Clearance) -> list[str]:
        return [words for _, words in faults_of(pair, site.settings)]

    best = min(pairs, key=lambda p: (len(faults(p)), -p.gap, p.overlap))
    which = "" if len(pairs) == 1 else ", whatever their types"
    text = (
        f"The cranes fixed at {spots[0]} and {spots[1]} clash{which}. With {named(best.lower)} and "
        f"{named(best.higher)}, {'; '.join(faults(best))}."
    )
    others = [
        Crane(spot, name) for spot in spots if not reach.fixed[spot] for name in site.type_named
    ]
    features = [bar.feature for crane in others for bar in reach.bars(crane) if bar.feature]
    if features:
        text += f" Other types are ruled out by {some(feature.name for feature in features)}."

    def options() -> Iterator[Adjustment]:
        yield from loosened(reach, spots[::-1])
        yield from additions.restacked(site, [best.lower, best.higher])
        if not best.keeps_max_overlap:
            yield adjustments.more_overlap(site)

    marked = places([*(site.location_named[name] for name in spots), *map(place_of, features)])
    return Cause("clash", text, marked, options, (spots,))
