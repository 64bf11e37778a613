"""Chooses a crane type: from one list while that is short, else by model and then height."""

from collections.abc import Callable
from typing import Any

from dashboard import session
from dashboard.text import plain
from tcl_core.presentation.formatting import length
from tcl_core.rows import CraneType
from tcl_core.site import Site

SHORT_LIST = 12


def in_two_steps(site: Site) -> bool:
    kinds = site.type_named.values()
    return len(kinds) > SHORT_LIST or any(kind.row is not kind for kind in kinds)


def show(
    place: Any,
    site: Site,
    at: str,
    chosen: str | None,
    key: str,
    take: Callable[[Any], None],
    name: str = "",
) -> None:
    """`take` gets a type, a whole range of heights, or None to leave the choice to the search."""
    known, lead = site.type_or_range_named, f"{name} · " if name else ""
    if not in_two_steps(site) or (chosen and chosen not in known):
        # A name that the site has lost stays on offer, so that it can be seen and taken out.
        names = list(dict.fromkeys([*site.type_named, *([chosen] if chosen else [])]))
        place.selectbox(
            f"{lead}Type at {plain(at)}",
            names,
            index=None,
            format_func=lambda kind: _described(known[kind]) if kind in known else kind,
            placeholder="Best type",
            width=260,
            **session.bound(key, chosen, take),
        )
        return
    models = _heights_by_model(site)
    model = _model(known[chosen]) if chosen else None

    def choose_model(new: str | None) -> None:
        take(_nearest(models[new], known[chosen] if chosen else None).name if new else None)

    row = place.container(horizontal=True, width="content", wrap=False, vertical_alignment="bottom")
    row.selectbox(
        f"{lead}Model at {plain(at)}",
        list(models),
        index=None,
        placeholder="Best model",
        width=280,
        **session.bound(f"{key}_model", model, choose_model),
    )
    heights = models[model] if model else []
    row.selectbox(
        "Height",
        [kind.name for kind in heights],
        index=0 if heights else None,
        format_func=lambda kind: _height(known[kind], heights),
        placeholder="Best height",
        disabled=not heights,
        width=130,
        **session.bound(f"{key}_height", chosen, take),
    )


def _heights_by_model(site: Site) -> dict[str, list[CraneType]]:
    """A whole range comes before single heights."""
    models: dict[str, list[CraneType]] = {}
    for kind in site.type_or_range_named.values():
        models.setdefault(_model(kind), []).append(kind)
    return {
        model: sorted(kinds, key=lambda kind: (not _is_range(kind), kind.height))
        for model, kinds in models.items()
    }


def _nearest(kinds: list[CraneType], was: CraneType | None) -> CraneType:
    """Another model keeps the height as well as it can. A first one starts with the most choice."""
    if was and not _is_range(was):
        return min(kinds, key=lambda kind: (_is_range(kind), abs(kind.height - was.height)))
    return max(kinds, key=lambda kind: (_is_range(kind), kind.height))


def _is_range(kind: CraneType) -> bool:
    return kind.height_up_to is not None


def _model(kind: CraneType) -> str:
    return f"{kind.model} · {'luffing ' * kind.luffs}jib {length(kind.jib)}"


def _height(kind: CraneType, among: list[CraneType]) -> str:
    def told(one: CraneType) -> str:
        return "Best height" if _is_range(one) else length(one.height)

    alike = sum(told(other) == told(kind) for other in among)
    return told(kind) if alike == 1 else f"{told(kind)} ({kind.name})"


def _described(kind: CraneType) -> str:
    return f"{kind.name} · {length(kind.height)}, jib {length(kind.jib)}"
