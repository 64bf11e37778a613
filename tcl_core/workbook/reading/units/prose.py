"""The units that a title, a note or a misspelt header mentions, and what it says them of."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tcl_core.inputs import Input
from tcl_core.workbook.reading.units.factors import concerns, dimension, fitting
from tcl_core.workbook.reading.units.spelling import (
    PERIODS,
    canonical,
    is_currency,
    is_unit,
    taken_apart,
    without_tax_note,
)

_LONGEST_TEXT, _LONGEST_UNIT = 400, 5  # characters; words
_CLAUSE_END = re.compile(r"[;\n|]|,(?!\d{3})|\.\s+(?=[A-Z])|\s[-–—]\s")
_WORD = re.compile(r"[(\[:=]|[^\s()\[\]:=]+")
_LEADS = ("in", "en", "em", "(", "[", ":", "=", "are", "unit", "units")
# Units that are also everyday words, names or marks. They count only where a unit is announced.
_EVERYDAY = (
    "no nos nr number item items each ea in d r u s h k tr mo mes dia tag te mt pd pc sf cf "
    "sy min second foot yards pound pounds pies metro piece pieces pallet pallets bag bags "
    "pied voet dan dk zoll livres mars mrs mils mies saat tis "
    "day days week weeks month months year years shift shifts hour hours grad ' ’ ′ % 000 1000"
)
_LENGTH, _WEIGHT = "(m|ft|feet)", "(t|kg|lbs?|kips|tons)"
_IDIOMS = {
    r"\b(1 )?tons? ?(=|of|is) ?2,?000 ?(lbs?|pounds)": "in US tons",
    r"\btons? \((US|short)\)": "US tons",
    r"\b(US|U\.S\.|English) units": "imperial",
    # Two units, and not one for each of the other. Within a sentence, kg/m is a weight by length.
    rf"(?<!\w){_LENGTH} ?/ ?{_WEIGHT}\b": r"\1; \2",
    rf"^\W*(?:units\W*)?{_WEIGHT} ?/ ?{_LENGTH}\W*$": r"\1; \2",
    r"\b(stunde|woche|monat)[ns](miete|preis|satz|lohn)e?n?\b": r"Kosten pro \1",
    r"\b(uur|week|maand|tim|time|vecko|uke|uge|månads|måneds)"
    r"(huur|tarief|prijs|loon|hyra|leie|leje|pris|lön|lønn?)\b": r"cost per \1",
    r"([月周週])(租|工资|額)": r" cost per \1 ",
    r"英尺|千克|公斤|毫米|フィート|[千万][元円]|(?<=[ぁ-鿿])[a-z]+": r" \g<0> ",  # written unspaced
    r"\b(costs?|prices?|rates?)( are)? in pounds|pounds sterling": r"\1 in £",
    r"\ben miles\b(?! de)": "in thousands",
    # No units: a firm, a scale, the wind's speed and someone's initials.
    r"\bco\.? ?kg\b|\b1(:| : )\d+\b|\bwind (speed|limit)s? (in |\()(m/s|km/h)": "",
    r"\b(prepared|checked|drawn|approved)( by)?:? (?-i:[A-Z]{2,3})\b": "",
    # "Hire by the week" and "Rates for a 50 hour week", but not "Rates valid for a month".
    r"\b(hire|rates?|costs?|prices?|rent|wages?)(?: is| are)? (?:by the|for (?:an?|one|each|1)) "
    r"(?:\d+[ -](?:hour|hr|day) |working )?(hour|week|month)\b": r"\1 per \2",
    r"\b(valid|firm|held|open|within|minimum of)( for)? an? (day|week|month)\b": "",
}
_KINDS = {
    "m": "length dimension distance coordinate position measurement koordinaten masse längen",
    "t": "weight load mass quantity quantitie amount volume capacity capacitie mengen gewichte",
    "min": "time duration zeiten",
    "speed": "speed",
    "money": "cost price rate hire wage rent rental money penaltie amount quote quotation offer "
    "tariff fee charge kosten preise miete prix tarif coût montant loyer precio importe coste "
    "alquiler preço prezzi costi importi noleggio prijzen bedragen huur pris priser belopp hyra "
    "leie leje cena ceny kwoty stawki fiyatlar tutarlar kira aluguel аренда цены",
}
_SUBJECTS = {
    word: [k for k in _KINDS if word in _KINDS[k].split()]
    for word in " ".join(_KINDS.values()).split()
}
_COMPOUND = re.compile(r".*(kosten|preise?|miete|sätze|prijs|prijzen|tarieven|priser)$")
_FILLERS = (
    "all alle every figure value number data unit of measure are is in en em given stated shown "
    "quoted expressed the this sheet table below above here note nb and unless otherwise noted "
    "angaben einheit 单位"
)


class Mention(NamedTuple):
    unit: str
    subject: tuple[str, ...]  # the other words of its clause, without those that say nothing
    announced: bool  # by "in", a bracket or a colon


def is_everyday(text: str) -> bool:
    """Whether a unit's spelling could as well be a word, a grade or an initial."""
    text = text.strip(" .")
    return text in ("M", "M2", "M3", "PH", "PW", "pH") or text.casefold() in _EVERYDAY.split()


@lru_cache(maxsize=1024)
def mentions(text: str) -> tuple[Mention, ...]:
    """Read "Radii in ft, loads in US tons" or "Prices (k€)", but not the t of "8 t at 20 m"."""
    text = unicodedata.normalize("NFKC", text[:_LONGEST_TEXT])
    for idiom, plain in _IDIOMS.items():
        text = re.sub(idiom, plain, text, flags=re.IGNORECASE)
    clauses = _CLAUSE_END.split(without_tax_note(text))
    return tuple(found for clause in clauses for found in _in_clause(_WORD.findall(clause)))


def _in_clause(words: list[str]) -> Iterator[Mention]:
    subject: list[str] = []
    found: list[Mention] = []
    at = 0
    while at < len(words):
        end = _end_of_unit(words, at)
        word, before = words[at].casefold().strip("*."), words[at - 1].casefold() if at else ""
        unit = " ".join(words[at:end]).strip("*.")
        if word in ("imperial", "customary") and not end:
            found.append(Mention("imperial", (), False))
        elif end and (before == "from" or re.search(r"\d$", before)) and before not in _LEADS:
            subject.append(unit)
        elif end and (before in _LEADS or not is_everyday(unit)):
            found.append(Mention(unit, tuple(subject), before in _LEADS))
            subject = []
        elif word.removesuffix("s") not in _FILLERS.split() and word not in (*_LEADS, ""):
            subject.append(words[at].strip("*."))
        at = max(end, at + 1)
    if found:  # as in "Weekly rates"
        found[-1] = found[-1]._replace(subject=(*found[-1].subject, *subject))
    yield from found


def _end_of_unit(words: list[str], start: int) -> int:
    """Where the longest unit that starts at a word ends; 0 if none does."""
    if words[start].casefold() in _LEADS and words[start + 1 :]:
        return 0
    for end in range(min(len(words), start + _LONGEST_UNIT), start, -1):
        run = words[start:end]
        text = " ".join(run).strip("*")
        if "(" in run or "[" in run or not is_unit(text):
            continue
        each = taken_apart(text)[2]
        if end == start + 1 or not each or is_unit(f"/{each}"):
            return end
    return 0


def kinds_in(subject: tuple[str, ...]) -> list[list[str]]:
    """For each word, the kinds of figure that it stands for: "Prices" for money."""
    words = [_COMPOUND.sub("cost", word.casefold()) for word in subject]
    return [_SUBJECTS.get(word) or _SUBJECTS.get(word.removesuffix("s"), []) for word in words]


def kind_of(column: Input) -> str:
    measure = dimension(column)
    if measure.endswith("/min") and not column.money:
        return "speed"
    return "t" if measure == "amount" else measure.partition("/")[0]


def header_with_unit(column: Input, slip: str) -> str:
    """The header to give a misspelt one, with whatever it says of its unit kept."""
    own = {canonical(word) for word in column.label.split()}
    said = [text for text in re.findall(r"[(\[]([^()\[\]]*)[)\]]", slip) if text.strip()]
    label = re.sub(r"[(\[][^()\[\]]*[)\]]", " ", slip).replace("_", " ")
    words = re.sub(r"(?<![^\W\d])([^\W\d]{4,})/", r"\1 per ", label).split()
    at = 1 if len(words) > 1 and not canonical(words[0]).startswith("/") else 0
    while at < len(words):
        end = _end_of_unit(words, at)
        unit = " ".join(words[at:end])
        if words[at].casefold() == "per" and not end and column.money:
            unit, end = " ".join(words[at : at + 2]), at + 2  # unknown, and so reported next
        elif end < len(words) and is_everyday(unit) and not column.money:  # "second shift"
            unit = ""
        elif column.money and canonical(unit) in PERIODS:
            unit = f"per {unit}"
        if unit and (column.money or concerns(unit, column)) and not {canonical(unit)} <= own:
            said.append(unit)
        at = max(end, at + 1)
    if not column.money and len({fitting(unit, column) for unit in said} - {None}) > 1:
        return f"{column.label}, with its one unit in brackets"  # as for "Radius m (ft)"
    said = [unit for unit in said if fitting(unit, column) != 1 or is_currency(unit)]
    measured = column.kind in ("number", "whole", "outline")
    return f"{column.label} ({' '.join(said)})" if said and measured else column.header
