"""Recognises sheets, headers and settings, whatever their case, spacing or unit."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

from tcl_core.inputs import Input, inputs_of
from tcl_core.rows import Feature, Location
from tcl_core.settings import SETTINGS
from tcl_core.site import TABLES
from tcl_core.workbook.reading.units.spelling import TAX_NOTE, canonical, is_unit

# Other words for a column, by field. They count only where the column's own label is absent.
_SYNONYMS = {
    "name": ["id", "label", "point"],
    "model": ["crane model"],
    "x": ["easting", "east", "x coordinate"],
    "y": ["northing", "north", "y coordinate"],
    "z": ["elevation", "level", "z coordinate"],
    "jib": ["jib length"],
    "counter_jib": ["counter-jib length"],
    "radius": ["working radius", "outreach"],
    "capacity": ["swl", "wll", "lifting capacity"],
    "hoist": ["hoist speed", "hoisting speed", "hoisting"],
    "trolley": ["trolley speed"],
    "slew": ["slew speed", "slewing speed", "slewing"],
    "loading": ["loading time"],
    "unloading": ["unloading time"],
    "max_per_day": ["max daily", "daily max"],
    "type": ["crane type"],
    "location": ["crane location"],
    "activity": ["activity name", "task", "task name"],
    "where": ["building", "place", "demand point"],
    "quantity": ["qty", "amount"],
    "start": ["start date", "start week"],
    "finish": ["finish date", "finish week", "end", "end date", "end week"],
    "since": ["from week", "from date"],
    "until": ["until week", "until date"],
}
# What a rate is called without its period: Hire per week, Weekly hire.
_RATES = {
    "daily_cost": ("cost", "daily cost", "hire", "hire cost", "hire rate", "rent", "rental"),
    "operating_cost": ("operating cost",),
    "operator_wage": ("operator wage", "wage"),
    "delay_penalty_per_day": ("delay penalty",),
    "max_per_day": ("max",),
}
_PERIODS = {"hour": "hourly", "day": "daily", "week": "weekly", "month": "monthly"}
SETTING_SYNONYMS = {"project": ["project name"], "alpha": ["α"], "beta": ["β"]}
SPEEDS = ("hoist", "trolley", "slew")
_OWN_NAMES = {"crane_types": "type", "locations": "location"}
_SHORT_WORDS = {"maximum": "max", "minimum": "min", "minute": "min", "minutes": "min"}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_TOTAL = r"(grand |sub-? ?)?totals?|sums?|summe|gesamt|totale|totaal|итого|合计|合計|σ"
_LONGEST_LABEL = 120


@lru_cache(maxsize=4096)
def key_of(label: str) -> str:
    """What is left of a label without case, spacing, punctuation and plural endings."""
    text = re.sub(
        r"/ ?(?=day|min|trip|lift|hour|week|month)",
        " per ",
        unicodedata.normalize("NFKC", label).casefold(),
    )
    words = re.findall(r"[^\W_]+", text)
    return "".join(_SHORT_WORDS.get(word, word) for word in words).removesuffix("s")


def splits(header: str) -> Iterator[tuple[str, str]]:
    """Each way to read a header as a label and a unit: Jib (ft), Jib [ft], Jib in ft, jib_ft."""
    if len(header) > _LONGEST_LABEL:
        return
    header = unicodedata.normalize("NFKC", header)
    if "(" not in header and "[" not in header and (tax := TAX_NOTE.search(header, 1)):
        untaxed = splits(header[: tax.start()] + header[tax.end() :].rstrip())
        yield from ((label, f"{unit} {tax[0]}".strip()) for label, unit in untaxed)
        return
    if brackets := _BRACKETS.findall(header):
        label = _BRACKETS.sub(" ", header)
        units = [text.strip() for text in brackets if key_of(text) not in ("optional", "required")]
        # Beside a unit, other brackets are remarks: Height (under hook) (m).
        stated = dict.fromkeys(filter(is_unit, units))  # "(m) (m)" is not mm
        yield label, " ".join(stated) or (units[-1] if units else "")
        return
    for gap in re.finditer(r"[\s_,:/]+", header):
        if is_unit(unit := header[gap.end() :].replace("_", "/").strip(" *:")):
            yield header[: gap.start()], unit
    yield header, ""


class Match(NamedTuple):
    field: str
    unit: str
    exact: bool  # by its own label, not by a synonym


class Labels:
    """The labels of one table's columns, or of the settings."""

    def __init__(
        self, inputs: Mapping[str, Input], synonyms: Mapping[str, Iterable[str]] | None = None
    ) -> None:
        self.inputs = inputs
        self._exact = {key_of(column.label): name for name, column in inputs.items()}
        self._synonyms = {
            key_of(word): name for name in inputs for word in (synonyms or {}).get(name, ())
        }
        self._rates = {
            key_of(form): (name, period)
            for name in inputs.keys() & _RATES
            for stem in _RATES[name]
            for period, adjective in _PERIODS.items()
            for form in (f"{stem} per {period}", f"{adjective} {stem}")
        }
        self.match = lru_cache(maxsize=1024)(self._match)

    def _match(self, header: object) -> Match | None:
        if not isinstance(header, str):
            return None
        readings = [(key_of(label), unit) for label, unit in splits(header)]
        if (key_of(header), "") in readings and key_of(header) in self._exact:
            return Match(self._exact[key_of(header)], "", True)
        for known in (self._exact, self._synonyms):
            for key, unit in readings:
                # "Delay penalty per week" is a rate, and not the switch Delay penalty.
                rate = "/" in canonical(unit) and key + "perday" in self._exact
                if key in known and not rate:
                    return Match(known[key], unit, known is self._exact)
        for key, unit in readings:
            if "/" in canonical(unit) and key + "perday" in self._exact:
                return Match(self._exact[key + "perday"], unit, False)
            if key == key_of("Working hours per day") and "working_minutes" in self.inputs:
                return Match("working_minutes", unit or "h", False)
            if key in self._rates:
                name, period = self._rates[key]
                said_twice = canonical(unit).endswith(canonical(f"/{period}"))
                return Match(name, unit if said_twice else f"{unit}/{period}", False)
        return None

    def nearest(self, header: str, among: Iterable[str] | None = None) -> Input | None:
        """The input that `header` is most likely a slip for."""
        keys = {key_of(self.inputs[name].label): name for name in self.inputs}
        if among is not None:
            allowed = set(among)
            keys = {key: name for key, name in keys.items() if name in allowed}
        found = nearest_key(_BRACKETS.sub(" ", header[:_LONGEST_LABEL]), keys)
        if found and any("/" in canonical(unit) for _, unit in splits(header)):
            found = found + "perday" if found + "perday" in keys else found  # a rate is no switch
        return self.inputs[keys[found]] if found else None


def nearest_key(label: str, keys: Iterable[str]) -> str | None:
    return next(iter(get_close_matches(key_of(label), list(keys), n=1, cutoff=0.7)), None)


@cache
def table_labels(table: str) -> Labels:
    own_names = [TABLES[table].noun, f"{TABLES[table].noun} name", _OWN_NAMES.get(table, "name")]
    synonyms = _SYNONYMS | {"name": [*own_names, *_SYNONYMS["name"]]}
    return Labels(inputs_of(TABLES[table].row_type), synonyms)


# Site features may have X and Y in place of the outline, and then take a row for each corner.
CORNER_LABELS = Labels(
    {name: column for name, column in inputs_of(Feature).items() if name != "outline"}
    | {name: inputs_of(Location)[name] for name in ("x", "y")},
    _SYNONYMS,
)
SETTING_LABELS = Labels(SETTINGS, SETTING_SYNONYMS)


def is_total(text: str) -> bool:
    return bool(re.fullmatch(rf"({_TOTAL})\W*(\(.*\))?", text.casefold()))


def mentions_total(text: str) -> bool:
    """As the label of a subtotal does: "Total D1", "Concrete total"."""
    return bool(re.search(rf"^({_TOTAL})\b|\b({_TOTAL})\W*$", text.casefold()))
