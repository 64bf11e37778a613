"""The bounds on whole trips, against every way of sharing a need among unequal cranes."""

import random
from itertools import product

import numpy as np
import pytest

from tcl_core.solver.choices import trips_needed
from tcl_core.solver.layouts.screening import _least_cover
from tcl_core.solver.lifts.hauls import rounding_cuts


def covers(tonnes, loads):
    counts = np.array(list(product(*(range(int(n) + 1) for n in trips_needed(tonnes, loads)))))
    return counts[counts @ loads >= tonnes - 1e-9]


@pytest.mark.parametrize("seed", range(5))
def test_no_sharing_of_a_need_beats_the_bounds(seed):
    rng = random.Random(seed)
    for _ in range(100):
        tonnes = rng.choice([rng.uniform(1, 30), rng.randint(1, 30)])
        loads = np.minimum([rng.randint(6, 24) / 2 for _ in range(3)], tonnes)
        prices = np.array([rng.choice([1, rng.uniform(0.5, 3)]) for _ in range(3)])
        ways = covers(tonnes, loads)
        for weights, count in rounding_cuts(tonnes, loads):
            assert (ways @ weights).min() >= count - 1e-6
        bound = _least_cover(prices, loads, trips_needed(tonnes, loads), tonnes)
        assert bound <= (ways @ prices).min() + 1e-9


def test_three_trips_carry_25_t_only_with_the_stronger_crane():
    cuts = list(rounding_cuts(25, np.array([10.0, 8.0])))
    assert [count for _, count in cuts] == [3, 4]
    assert cuts[1][0].tolist() == [2, 1]  # one trip of 10 t and two of 8 t will do
