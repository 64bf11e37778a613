"""Rows that the planner proposed, the same rows proposed afresh, and what the user made of them."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import fields, replace
from typing import Any


def merged(
    mine: Iterable[Any],
    old: Iterable[Any],
    new: Iterable[Any],
    key: Callable[[Any], Hashable],
    stays: Callable[[Any, Any], bool],
    together: tuple[str, ...] = (),
) -> tuple[Any, ...]:
    """`mine`, moved on from `old` to `new` in each cell that the user has left alone.

    A row that the user deleted stays deleted. One that is no longer proposed goes, unless
    `stays(row, as it was proposed)`. An edit of one of the cells `together` holds them all.
    """
    before, after = ({key(row): row for row in rows} for rows in (old, new))
    rows, seen = [], set()
    for row in mine:
        was, now = before.get(key(row)), after.get(key(row))
        if was and now and key(row) not in seen:
            edited = {f.name for f in fields(row) if getattr(row, f.name) != getattr(was, f.name)}
            edited |= set(together) if edited.intersection(together) else set()
            rows.append(replace(now, **{name: getattr(row, name) for name in edited}))
        elif was is None or now or stays(row, was):
            rows.append(row)
        seen.add(key(row))
    return (*rows, *(row for name, row in after.items() if name not in seen and name not in before))
