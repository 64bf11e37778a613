"""Results made from hand-written plans, with no solver."""

from dataclasses import replace

from tcl_core.auditing import audit
from tcl_core.result import Result
from tcl_core.rows import DemandPoint, Location, Material, SupplyPoint
from tcl_core.scenario import Scenario
from tests.sites import crane_type, need, one_crane, plan, store, two_cranes

SINGLE = plan(("L", "S", "D", 2, 10), L="T")
BOTH_LIFTS = (("West", "S", "D", 2, 10), ("East", "S2", "D2", 2, 10))
HOSTILE = '</script><b onclick="x">%{x}&lt;'


def result_of(site, lifting, name="Base", status="optimal", slack=0.0, **settings):
    """`slack` is how far the proven bound lies under the planned cost."""
    scenario = Scenario(name, settings)
    site = scenario.apply(site)
    found = audit(site, lifting)
    bound = None if slack is None else found.objective - slack
    return Result(
        scenario=scenario, site=site, status=status, plan=lifting, audit=found, bound=bound
    )


def single(name="Base", extra=0, **options):
    """One crane for $1,270, plus `extra`."""
    site = one_crane(currency="$", crane_types=[crane_type(fixed_cost=1000 + extra)])
    return result_of(site, SINGLE, name, **options)


def late(name="Late", **options):
    """The 20 minutes of lifting in 10-minute days: planned at $1,420, truly $2,420."""
    return single(name, working_minutes=10, delay_penalty=False, **options)


def pair(name="Pair", east="High", **options):
    """Two cranes for $2,640; for $2,540 if both are Low, but then they collide."""
    lifting = plan(*BOTH_LIFTS, West="Low", East=east)
    return result_of(two_cranes(currency="$"), lifting, name, **options)


def in_conflict():
    """West slews from due south to north-east, over S2, where the higher East loads."""
    site = two_cranes(
        supply_points=[SupplyPoint("S", 0, -10), SupplyPoint("S2", 20, -5)],
        demand_points=[DemandPoint("D", 5, 20, 10), DemandPoint("D2", 40, 20, 10)],
        materials=[Material("Steel", 2, 2), Material("Brick", 2, 2)],
        storage=[store(), store(material="Brick")],
        demand=[need("D"), need("D2", 15, "Brick")],
    )
    lifts = ("West", "S", "D", 2, 10), ("East", "S2", "D2", 3, 15, "Brick")
    return result_of(site, plan(*lifts, West="Low", East="High"))


def without_plan(status, *reasons, name="None"):
    return Result(scenario=Scenario(name), site=one_crane(), status=status, reasons=reasons)


def hostile():
    """Every name is markup. The supply point is overfull."""
    site = one_crane(
        project=HOSTILE,
        currency="<i>",
        crane_types=[crane_type(HOSTILE)],
        locations=[Location(HOSTILE, 0, 0), Location("<u>", 5, 5)],
        supply_points=[SupplyPoint(HOSTILE, 10, 0)],
        demand_points=[DemandPoint(HOSTILE, 0, 20, 10)],
        materials=[Material(HOSTILE, 2, 2)],
        storage=[store(5, HOSTILE)],
        demand=[need(HOSTILE, 10, HOSTILE)],
    )
    lifting = plan((HOSTILE, HOSTILE, HOSTILE, 2, 10, HOSTILE), **{HOSTILE: HOSTILE})
    return result_of(site, lifting, HOSTILE)


def shifted(result, east, north):
    """The same plan in other coordinates."""
    tables = {
        name: tuple(replace(p, x=p.x + east, y=p.y + north) for p in getattr(result.site, name))
        for name in ("locations", "supply_points", "demand_points")
    }
    return result_of(replace(result.site, **tables), result.plan)
