"""A project that uses all that a workbook can hold. Its plans are written by hand."""

import base64
from dataclasses import replace

from tcl_core.auditing import audit
from tcl_core.auditing.findings import Place
from tcl_core.plan import Crane, Lift, Plan
from tcl_core.project import OwnSheet, Project, Remark, Underlay
from tcl_core.result import Reason, Result, RunnerUp
from tcl_core.rows import BUILDING, NO_OVERSAIL, CraneTerms, Feature, Location, RouteRule
from tcl_core.scenario import CellChange, Scenario
from tcl_core.site import FixedCrane
from tests.workbook.books import SITE

PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGP4DwABAQEAsTj2FAAAAABJRU5ErkJggg=="
)
GATE = "=Gate, <b>007</b>"
SCENARIOS = (
    Scenario("Dearer, later", {"delay_penalty_per_day": 3000.5, "max_cranes": None}),
    Scenario("Too soon", {"latest_finish": 50.0, "safety_rules": False}),
    Scenario(
        "By the gate",
        allowed_models=("M1", "M2"),
        allowed_types=("T1",),
        excluded_locations=("L2",),
        excluded_supply_points=("S2",),
        fixed_cranes=(FixedCrane(GATE), FixedCrane("L1", "T1")),
        cell_changes=(CellChange("storage", ("S1", "Steel"), "capacity", 50),),
    ),
    Scenario("As it is"),
)


def plan_for(site, crane_type, location="L1"):
    """One crane takes everything from S1, 5 t at a time."""
    lifts = [
        Lift(location, "S1", point, material, int(tonnes // 5) + 1, tonnes)
        for (point, material), tonnes in site.daily_needs.items()
    ]
    return Plan((Crane(location, crane_type),), tuple(lifts))


def result_for(site, scenario):
    site = scenario.apply(site)
    plan, other = plan_for(site, "T1"), plan_for(site, "T2")
    best, second = audit(site, plan), audit(site, other)
    return Result(
        scenario=scenario,
        site=site,
        status="optimal",
        plan=plan,
        audit=best,
        bound=60_000.25,
        runners_up=(RunnerUp(other, second, second.objective - best.objective, True),),
        seconds=0.5,
    )


def meeting():
    site = replace(
        SITE.with_settings(project="Süd & <Nord>", currency="€", max_cranes=2, storage_factor=2.0),
        locations=(*SITE.locations, Location(GATE, 5.25, -3, 1, 500, 6, ("T1", "T2"))),
        crane_terms=(CraneTerms("T2", operator_wage=250),),
        route_rules=(RouteRule("S2", "D1", extra_hoist=4, forbidden=True),),
        features=(
            Feature(name="Hall", kind=BUILDING, height=8, outline=((28, 20), (32, 20), (32, 24.5))),
            Feature(name="Rail", kind=NO_OVERSAIL, outline=((-50, 0), (-50, 90)), stand_off=4),
        ),
    )
    reason = Reason("The lifting takes 114 workdays.", (Place("D1", 20, 30),), SCENARIOS[2])
    too_soon = Result(
        scenario=SCENARIOS[1], site=SCENARIOS[1].apply(site), status="infeasible", reasons=(reason,)
    )
    stale = replace(
        result_for(site, SCENARIOS[3]), status="feasible", bound=None, runners_up=(), seconds=0.0
    )
    return Project(
        site,
        SCENARIOS,
        (result_for(site, Scenario()), result_for(site, SCENARIOS[0]), too_soon),
        (stale,),
        underlay=Underlay(PIXEL, ((0, 0), (1, 1)), ((10.5, 20), (30, -40))),
        note="Invented, for the tests.",
        remarks=(
            Remark("Settings", ("alpha",), "Notes", "Ask the supplier"),
            Remark("Crane types", ("T2",), "Supplier", "=Hire Ltd"),
            OwnSheet("Minutes", ((1, 1, "Agreed"), (3, 2, 4.5))),
        ),
    )
