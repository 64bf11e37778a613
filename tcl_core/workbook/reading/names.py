"""Finds the row that a name refers to, and reads and writes lists of names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from tcl_core.faults import nearest_name
from tcl_core.workbook.checking.log import CellError
from tcl_core.workbook.reading.cells import trimmed

_EVERY = ("all", "any", "every", "*", "(all)", "default", "other", "others", "-", "–", "—")
_LIST_ITEM = re.compile(r'\s*"((?:[^"]|"")*)"\s*(?:[,;\n]|$)|([^,;\n，、]+)')
_LONGEST_COMPARED = 100


def folded(name: str) -> str:
    """Names that are equal in this form look alike to a reader, and count as one."""
    return " ".join(name.casefold().split())


def _loose(name: str) -> str:
    """Also without spacing or a full stop, and 007 as the 7 that a spreadsheet makes of it."""
    text = "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
    return repr(float(text)) if re.fullmatch(r"\d{1,15}(\.\d+)?", text) else text


def means_every(text: str) -> bool:
    """Whether `text` says in words what a blank says in a column such as Location."""
    return folded(text).removesuffix(" points") in _EVERY


class NameIndex:
    """The names on one sheet. A reference may differ in case and spacing, if only one fits."""

    def __init__(self, noun: str, names: Iterable[str]) -> None:
        self.noun = noun
        self.names = dict.fromkeys(names)
        self._folded = {folded(name): name for name in self.names}
        self._loose: dict[str, list[str]] = defaultdict(list)
        for name in self._folded.values():
            self._loose[_loose(name)].append(name)

    def find(self, text: str) -> str | None:
        if text in self.names:
            return text
        fitting = self._loose.get(_loose(text), [])
        return self._folded.get(folded(text), fitting[0] if len(fitting) == 1 else None)

    def resolve(self, text: str, suggest: bool = True) -> str:
        if (name := self.find(text)) is not None:
            return name
        nearest = None
        if suggest:
            short = [name for name in self.names if len(name) <= _LONGEST_COMPARED]
            nearest = nearest_name(text[:_LONGEST_COMPARED], short)
        remedy = f"Use the name of an existing {self.noun}, or add it."
        raise CellError(
            f"There is no {self.noun} {text}.", f"Did you mean {nearest}?" if nearest else remedy
        )

    def split(self, text: str) -> list[str]:
        """The items of a list. A name that has a comma in it stands alone or in quotes."""
        if not text.startswith('"') and self.find(text):
            return [text]
        found = [inner.replace('""', '"') or bare for inner, bare in _LIST_ITEM.findall(text)]
        items = [str(item) for item in map(trimmed, found) if item]
        if all(map(self.find, items)):
            return items
        if self.find(text):
            return [text]
        words = [word for word in re.split(r"\s+(?:and|or)\s+|[\s,;/|+&]+", text) if word]
        return words if words and all(map(self.find, words)) else items

    def join(self, names: Iterable[str]) -> str:
        """The list as `split` reads it back."""
        names = list(names)
        if self.split(plain := ", ".join(names)) == names:
            return plain
        return ", ".join('"' + name.replace('"', '""') + '"' for name in names)
