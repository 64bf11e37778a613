"""What is wrong with an input, where, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Fault:
    """One fault or warning. `sheet` and `cell` are empty when it has no place in a workbook."""

    sheet: str
    cell: str
    cause: str
    remedy: str

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.sheet, self.cell) if part)
        text = f"{self.cause} {self.remedy}".strip()
        return f"{place}: {text}" if place else text


class InputError(ValueError):
    """The input cannot be used. `faults` lists every reason at once."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__("\n".join(map(str, self.faults)))


def nearest_name(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a slip for, if any is close."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.6)
    return by_folded[matches[0]] if matches else None


def unknown_name(what: str, name: str, known: Iterable[str], sheet: str = "") -> Fault:
    """The fault for a reference to something that does not exist."""
    nearest = nearest_name(name, known)
    remedy = f"Did you mean {nearest}?" if nearest else f"Use the name of an existing {what}."
    return Fault(sheet, "", f"There is no {what} {name}.", remedy)
