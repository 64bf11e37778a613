"""Sites whose limits on supply points once stalled the search. Each must end by proof."""

import math
from dataclasses import replace

import pytest

from benchmarks.family import FAMILY
from benchmarks.generator import one_crane_site
from tcl_core.plan import Crane
from tcl_core.reference.run import solve_reference
from tcl_core.rows import Storage
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts import relaxation
from tcl_core.solver.lifts.extraction import look_for_plan
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.lifts.packing import Packing
from tcl_core.solver.lifts.relaxation import Relaxation
from tcl_core.solver.machinery.backend import HIGHS
from tcl_core.solver.machinery.tasks import Context, Step
from tcl_core.solver.money import priced_in
from tcl_core.solver.search import probe


def first_bound(site):
    hauls = Hauls(Layout.of_slots(Choices(site), (0,)))
    relaxed = Relaxation(hauls).solve(hauls.undecided(), math.inf)
    return relaxed.bound if relaxed else math.inf


def test_with_one_material_a_point_the_first_lp_is_all_but_exact():
    site = one_crane_site(7)
    site = replace(site, locations=site.locations[:1])
    best = solve_reference(site, 0).objective
    assert 0.995 * best <= first_bound(site) <= best * (1 + 1e-9)
    assert probe(site, 60, gap=0).objective == pytest.approx(best)


@pytest.mark.parametrize(("points", "possible"), [(4, False), (5, True)])
def test_a_material_that_overfills_one_point_takes_two(points, possible):
    """90, 180 and 270 t a day fill 3.4 points of 160 t, but take five."""
    storage = tuple(Storage(material=name, capacity=160) for name in "ABC")
    site = replace(one_crane_site(7), storage=storage).with_settings(max_supply_points=points)
    assert (first_bound(site) < math.inf) == possible


@pytest.fixture(scope="module")
def full_stores():
    cranes = [Crane("L4", "Medium 28"), Crane("L14", "Medium 40"), Crane("L22", "Medium 34")]
    site = FAMILY["Tight storage"](101).with_settings(max_materials_per_point=5)
    return Hauls(Layout.of_cranes(Choices(site), cranes))


def test_the_price_on_full_stores_enters_no_bound(full_stores, monkeypatch):
    def bound_and_guide(price):
        monkeypatch.setattr(relaxation, "_MARGIN_PRICE", price)
        both = Relaxation(full_stores), Relaxation(full_stores, even_loads=True, free_stores=True)
        return [one.solve(full_stores.undecided(), math.inf).bound for one in both]

    (bound, guide), (priced_bound, priced_guide) = bound_and_guide(0), bound_and_guide(100)
    assert priced_guide > guide
    assert priced_bound == bound


def test_packing_fits_whole_trips_into_full_stores(full_stores):
    guide, free = Relaxation(full_stores, even_loads=True), full_stores.undecided()
    relaxed = guide.solve(free, math.inf)
    packed = Packing(full_stores, free, relaxed.trips * guide.tonnes).search(relaxed.days)
    assert (~packed.banned).sum() <= 2 * len(full_stores.choices.needs)
    step = Step()
    look_for_plan(
        full_stores, packed, Context(math.inf, 0.01, HIGHS, math.inf, lambda: False, None), step
    )
    assert step.found


@pytest.mark.parametrize("name", ["4 supply points", "One material a point"])
def test_tight_limits_on_six_blocks_are_proven_to_a_tenth(name):
    assert probe(FAMILY[name](101), 120, gap=0.1).status == "optimal"


@pytest.mark.parametrize("name", ["1 block", "Tight storage"])
def test_a_site_where_everything_is_free_is_proven_at_no_cost(name):
    result = probe(priced_in(FAMILY[name](101), math.inf), 120, gap=0)
    assert (result.status, result.objective) == ("optimal", 0)
