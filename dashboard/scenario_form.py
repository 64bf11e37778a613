"""The dialog in which a scenario is made or edited."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from dashboard import type_picker
from dashboard.meeting import Meeting
from dashboard.notices import faults_shown
from dashboard.text import plain
from dashboard.what_if import SWITCH_GROUPS
from tcl_core.faults import Fault, InputError
from tcl_core.presentation.scenarios import describe_scenario
from tcl_core.questions import applies, places_of_work
from tcl_core.rescheduling import Reschedule
from tcl_core.scenario import Scenario, SettingValue
from tcl_core.settings import SETTINGS, SWITCHES
from tcl_core.site import FixedCrane, Site

COUNTS = ("min_cranes", "max_cranes")
OTHER_SETTINGS = [
    name
    for name, declared in SETTINGS.items()
    if name not in (*SWITCHES, *COUNTS, "one_layout", "start_date") and declared.kind != "text"
]


@dataclass(frozen=True)
class Editing:
    """The scenario in the dialog. It is kept in the session, so a redraw leaves the dialog open."""

    scenario: Scenario
    is_new: bool
    types: dict[str, str | None] = field(default_factory=dict)  # chosen so far, by widget


def edit(scenario: Scenario, is_new: bool = False) -> None:
    st.session_state.editing = Editing(scenario, is_new)


def close() -> None:
    st.session_state.pop("editing", None)


def show_if_open(meeting: Meeting) -> bool:
    editing = st.session_state.get("editing")
    if editing:
        title = "New scenario" if editing.is_new else "Edit scenario"
        st.dialog(title, width="large", on_dismiss=close)(_form)(meeting, editing)
    return editing is not None


def _form(meeting: Meeting, editing: Editing) -> None:
    site, old = meeting.site, editing.scenario
    name = " ".join(st.text_input("Name", old.name, max_chars=120, key="form_name").split())
    first, second, third = st.columns([3, 6, 4], gap="medium")
    with first:
        settings = _switches(site, old)
        if site.programme:
            settings["one_layout"] = _setting(site, old, "one_layout")
    with second:
        st.markdown("**Cranes**")
        with st.container(horizontal=True):
            settings |= {count: _setting(site, old, count) for count in COUNTS}
        models = (row.model for row in site.crane_types)
        allowed_models = _names("Only these models", models, old.allowed_models, "Any model")
        types = _types_on_offer(site, allowed_models)
        allowed_types = _names("Only these types", types, old.allowed_types, "Any type")
        fixed = _fixed_cranes(site, editing)
        only_fixed = bool(fixed) and st.checkbox(
            "And no other crane", old.only_fixed, key="form_only"
        )
    with third:
        st.markdown("**Site and settings**")
        no_cranes = _names("No crane at", site.location_named, old.excluded_locations)
        closed = _names("Closed supply points", site.supply_named, old.excluded_supply_points)
        settings |= _other_settings(site, old)
        means = site.priced_means
        barred = (
            _names("Nothing goes by", means, old.barred_means) if means or old.barred_means else ()
        )
        reschedules = _reschedules(site, old) if site.programme or old.reschedules else ()
        cell_changes = _kept(site, Scenario(cell_changes=old.cell_changes), "cells").cell_changes
        new_dates = _kept(site, Scenario(new_dates=old.new_dates), "dates").new_dates
    # A value equal to the base's is no change, unless the scenario already insisted on it.
    changed = {
        setting: value
        for setting, value in {**old.settings, **settings}.items()
        if (setting in settings or setting not in OTHER_SETTINGS)
        and (value != getattr(site.settings, setting) or old.settings.get(setting, ...) == value)
    }
    new = Scenario(
        name,
        changed,
        allowed_models,
        allowed_types,
        no_cranes,
        closed,
        fixed,
        cell_changes,
        reschedules,
        barred,
        only_fixed,
        new_dates,
    )
    _footer(meeting, editing, new)


def _footer(meeting: Meeting, editing: Editing, new: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        solve = st.button("Save and solve", type="primary")
        save = st.button("Save")
        if st.button("Cancel", type="tertiary"):
            close()
            st.rerun()
    if not (save or solve):
        return
    with faults_shown("The scenario was not saved."):
        if faults := _faults(meeting, editing, new):
            raise InputError(faults)
        if editing.is_new:
            meeting.add([new])
        else:
            meeting.revise(editing.scenario, new)
        if solve:
            meeting.solve_unproven([new])
        close()
        st.rerun()


def _faults(meeting: Meeting, editing: Editing, new: Scenario) -> list[Fault]:
    faults = []
    keeps_name = not editing.is_new and new.name.casefold() == editing.scenario.name.casefold()
    if not new.name:
        faults.append(Fault("", "", "It has no name.", "Give it one."))
    elif not keeps_name and meeting.free_name(new.name) != new.name:
        faults.append(Fault("", "", f"The name {new.name} is taken.", "Choose another."))
    try:
        new.apply(meeting.site)
    except InputError as error:
        faults += [Fault("", "", fault.cause, fault.remedy) for fault in error.faults]
    return faults


def _switches(site: Site, old: Scenario) -> dict[str, SettingValue]:
    switches: dict[str, SettingValue] = {}
    for group, labels in SWITCH_GROUPS.items():
        st.markdown(f"**{group}**")
        for name, label in labels.items():
            on = bool(_value(site, old, name))
            switches[name] = st.toggle(label, on, key=f"form_{name}", help=SETTINGS[name].help)
    return switches


def _other_settings(site: Site, old: Scenario) -> dict[str, SettingValue]:
    chosen = st.multiselect(
        "Settings to change",
        [name for name in OTHER_SETTINGS if applies(name, site) or name in old.settings],
        [name for name in old.settings if name in OTHER_SETTINGS],
        format_func=lambda name: SETTINGS[name].label,
        placeholder="Delay penalty, pace, wage…",
        key="form_settings",
    )
    return {name: _setting(site, old, name) for name in chosen}


def _value(site: Site, old: Scenario, name: str) -> Any:
    return old.settings.get(name, getattr(site.settings, name))


def _setting(site: Site, old: Scenario, name: str) -> SettingValue:
    declared, value, key = SETTINGS[name], _value(site, old, name), f"form_{name}"
    if declared.kind == "flag":
        return st.toggle(declared.label, value, key=key, help=declared.help)
    if isinstance(value, date):
        return st.date_input(
            declared.label, value, key=key, help=declared.help, format="YYYY-MM-DD"
        )
    currency = site.settings.currency
    label = f"{declared.label} ({currency})" if declared.money and currency else declared.header
    whole = declared.kind == "whole"
    start = value if value is None else (int if whole else float)(value)
    if optional := not declared.required and declared.default is None:
        # Starting from None, with the value put in the state, is what lets the box be emptied.
        st.session_state.setdefault(key, start)
    return st.number_input(
        plain(label),
        value=None if optional else start,
        step=1 if whole else 0.1 if (value or 0) < 10 else 10.0,
        format="%d" if whole else "%g",
        placeholder="No limit" if optional else "",
        key=key,
        help=declared.help,
    )


def _names(
    label: str, known: Iterable[str], chosen: tuple[str, ...], placeholder: str = "None"
) -> tuple[str, ...]:
    # A name that the site has lost stays on offer, so that it can be seen and taken out.
    options = list(dict.fromkeys([*known, *chosen]))
    key = f"form_{label}"
    return tuple(st.multiselect(label, options, chosen, placeholder=placeholder, key=key))


def _types_on_offer(site: Site, models: tuple[str, ...]) -> list[str]:
    """A range stands for all its heights, which are listed once its model is chosen."""
    kinds = site.type_or_range_named.values() if models else site.crane_types
    listed = [kind.name for kind in kinds if not models or kind.model in models]
    return [*listed, *st.session_state.get("form_Only these types", ())]


def _fixed_cranes(site: Site, editing: Editing) -> tuple[FixedCrane, ...]:
    old = editing.scenario
    before = tuple(dict.fromkeys(crane.location for crane in old.fixed_cranes))
    return tuple(
        _fixed_crane(site, crane, f"form_fixed_{number}_{location}", editing.types)
        for location in _names("A crane must stand at", site.location_named, before)
        for number, crane in enumerate(
            [crane for crane in old.fixed_cranes if crane.location == location]
            or [FixedCrane(location)]
        )
    )


def _fixed_crane(site: Site, was: FixedCrane, key: str, types: dict[str, str | None]) -> FixedCrane:
    kind = types.get(key, was.type)
    type_picker.show(st, site, was.location, kind, f"{key}_type", partial(types.__setitem__, key))
    if not site.programme:
        return FixedCrane(was.location, kind)
    with st.container(horizontal=True):
        weeks = []
        for label, week, blank in (
            ("From week", was.first_week, "The start"),
            ("Until week", was.last_week, "The end"),
        ):
            st.session_state.setdefault(f"{key}_{label}", week)
            weeks.append(
                st.number_input(label, 1, value=None, placeholder=blank, key=f"{key}_{label}")
            )
    return FixedCrane(was.location, kind, *weeks)


def _reschedules(site: Site, old: Scenario) -> tuple[Reschedule, ...]:
    places = places_of_work(site)
    subjects = [*((name, True) for name in places), *((r.activity, False) for r in site.programme)]
    before: dict[tuple[str, bool], Reschedule] = {}
    for change in old.reschedules:
        so_far = before.get((change.name, change.all_work), Reschedule(""))
        totals = {"move": so_far.move + change.move, "stretch": so_far.stretch + change.stretch}
        before[change.name, change.all_work] = replace(change, **totals)  # type: ignore[arg-type]

    def label(subject: tuple[str, bool]) -> str:
        return f"All work on {subject[0]}" if subject[1] else subject[0]

    chosen = st.multiselect(
        "Move or stretch",
        list(dict.fromkeys([*subjects, *before])),
        list(before),
        format_func=label,
        placeholder="A building or an activity",
        key="form_reschedules",
    )
    changes = []
    for subject in chosen:
        was = before.get(subject, Reschedule(""))
        st.caption(plain(label(subject)))
        with st.container(horizontal=True):
            move, stretch = (
                st.number_input(text, value=weeks, step=1, key=f"form_{text}_{subject}")
                for text, weeks in (("Weeks later", was.move), ("Weeks longer", was.stretch))
            )
        changes += [Reschedule(subject[0], move, stretch, subject[1])] if move or stretch else []
    return tuple(changes)


def _kept(site: Site, part: Scenario, key: str) -> Scenario:
    """Changes that the form cannot edit can only be kept or dropped."""
    changes = plain("; ".join(describe_scenario(part, site)))
    keep = changes and st.checkbox(f"Keep: {changes}", True, key=f"form_{key}")
    return part if keep else Scenario()
