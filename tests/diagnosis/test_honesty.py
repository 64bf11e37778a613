"""No false alarm, no unchecked remedy, and no claim beyond what was proven."""

from threading import Event
from types import SimpleNamespace

import pytest

from tcl_core.diagnosis import explain, obvious_causes, trials
from tcl_core.scenario import Scenario
from tcl_core.solver.search import probe
from tests.diagnosis.checks import Explained, has_plan, weak_at_a_distance
from tests.rules.test_cranes import with_a_spare
from tests.sites import need, one_crane, random_question, store, two_cranes


def test_an_obvious_cause_is_never_a_false_alarm():
    alarms = 0
    for seed in range(150):
        base, scenario = random_question(seed)
        site = scenario.apply(base)
        if causes := obvious_causes(site):
            alarms += 1
            assert probe(site, 30).status == "infeasible", (seed, causes)
    assert 40 < alarms < 110


@pytest.mark.parametrize(
    "site",
    [
        one_crane(working_minutes=20, allow_delay=False),
        one_crane(working_minutes=12, allow_delay=False, handling_time=False),
        one_crane(latest_finish=10, whole_workdays=True),
        one_crane(storage=[store(10)], max_supply_points=1, max_materials_per_point=1),
        one_crane(storage=[store(1)], storage_capacity=False),
        one_crane(demand=[need(tonnes=0)]),
    ],
)
def test_a_site_on_the_very_edge_raises_no_alarm(site):
    assert has_plan(site)
    assert obvious_causes(site) == ()


def test_on_random_sites_every_remedy_gives_a_plan_and_nearly_all_get_one():
    questions = [random_question(seed) for seed in range(12)]
    hopeless = [(site, s) for site, s in questions if probe(s.apply(site), 30).plan is None]
    mended = [bool(Explained(site, scenario).remedies) for site, scenario in hopeless]
    assert len(mended) >= 6
    assert sum(mended) >= 0.9 * len(mended)


@pytest.mark.parametrize("seconds", [0, 60])
def test_without_time_or_when_stopped_the_cheap_causes_come_with_no_remedy(seconds):
    site, stop = one_crane(storage=[store(8)]), Event()
    if seconds:
        stop.set()
    assert explain(site, Scenario(), seconds, stop) == obvious_causes(site)


def test_without_time_a_hidden_cause_is_not_guessed():
    (reason,) = explain(weak_at_a_distance(max_cranes=1), Scenario(), 0)
    assert "no time" in reason.text
    assert reason.remedy is None


def test_a_search_that_runs_out_of_time_proves_no_least(monkeypatch):
    def slow_near_the_limit(site, seconds, stop):
        outcome = probe(site, seconds, stop)
        return outcome if outcome.plan else SimpleNamespace(status="no_plan", plan=None)

    monkeypatch.setattr(trials, "probe", slow_near_the_limit)
    site = two_cranes(demand=[need("D", 30), need("D2", 5)], working_minutes=40, latest_finish=10)
    found = Explained(site)
    assert found.settings == [{"latest_finish": 15}]
    assert "earliest" not in found.text
    assert "a smaller change may do" in found.text


def test_no_remedy_is_offered_that_the_search_did_not_confirm(monkeypatch):
    monkeypatch.setattr(trials, "probe", lambda *_: SimpleNamespace(status="no_plan", plan=None))
    found = Explained(with_a_spare(working_minutes=12, latest_finish=14, max_cranes=1))
    assert "cannot finish in time" in found.text
    assert found.remedies == []
