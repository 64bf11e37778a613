"""Cranes as they are hired: one row of Crane types may offer a model over a range of heights."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from tcl_core.rows import CraneType

MAX_HEIGHTS = 50
_NEARLY_A_STEP = 1e-3  # feet turned into metres may fall a hair short of the last one


@dataclass(frozen=True, kw_only=True)
class TypeAtHeight(CraneType):
    """One height of a range, with the costs of its steps added."""

    of_range: CraneType

    @property
    def row(self) -> CraneType:
        return self.of_range


class Objection(NamedTuple):
    field: str
    cause: str
    remedy: str


def heights_of(row: CraneType) -> tuple[CraneType, ...]:
    """The types that a row offers: itself or, for a range, F55 H30, F55 H36 and so on."""
    if row.height_up_to is None:
        return (row,)
    return tuple(at_step(row, step) for step in range(min(_steps(row) + 1, MAX_HEIGHTS)))


def at_step(row: CraneType, step: int) -> CraneType:
    height = round(row.height + step * (row.height_step or 0), 9)
    values: dict[str, Any] = {field.name: getattr(row, field.name) for field in fields(row)}
    values |= {
        "name": f"{row.name} H{round(height, 1):g}",
        "height": height,
        "height_up_to": None,
        "fixed_cost": row.fixed_cost + step * row.fixed_cost_per_step,
        "daily_cost": row.daily_cost + step * row.daily_cost_per_step,
    }
    return TypeAtHeight(**values, of_range=row)


def range_behind(name: str) -> str | None:
    """The name of the row, if `name` has the form of one height of a range."""
    return found[1] if (found := re.fullmatch(r"(.+) H[\d.]+", name)) else None


def objections_to(row: CraneType) -> Iterator[Objection]:
    """What a row's figures cannot mean together, whether typed or set by a scenario."""
    name, top = row.name, row.height_up_to
    if top is not None and top < row.height:
        cause = f"{name} has a Height of {row.height:g} m, but goes up to only {top:g} m."
        yield Objection("height_up_to", cause, "Give its greatest height, or leave this blank.")
    elif top is not None and top > row.height and not row.height_step:
        cause = f"{name} has a range of heights, but no Height step."
        yield Objection("height_step", cause, "Give the length of one mast section.")
    elif _steps(row) >= MAX_HEIGHTS:
        cause = f"{name} has {_steps(row) + 1:,} heights; the limit is {MAX_HEIGHTS}."
        yield Objection("height_step", cause, "Use a longer step, or a shorter range.")
    if row.luffs and (row.parked_radius or 0) > row.jib:
        cause = f"{name} is parked at {row.parked_radius:g} m, but its jib is {row.jib:g} m long."
        yield Objection("parked_radius", cause, "It can be no more than the jib.")


def _steps(row: CraneType) -> int:
    if row.height_up_to is None or not row.height_step:
        return 0
    return max(math.floor((row.height_up_to - row.height) / row.height_step + _NEARLY_A_STEP), 0)
