"""Plans, bounds and refusals against every plan of a small fleet."""

import itertools

import numpy as np
import pytest

import fleetlife
from fleetlife.core.messages import plan as says
from fleetlife.experiments.plan import search
from plan.enumeration import Enumeration, small_fleet, with_unit_keys

WAYS = {
    "as it is": {},
    "by branching alone": {"_BEAM_UNITS": 0, "_FIRST_ARCS": 2},
    "as a large fleet": {"_BEAM_UNITS": 0, "_SAMPLE": 1, "_WIDE_SAMPLE": 1, "_RELAXED_ARCS": 2},
    "with too narrow a beam": {"_BEAM_WORK": (20, 40)},
}


@pytest.mark.parametrize("seed", range(32))
def test_the_plan_is_the_best_of_all(seed, monkeypatch):
    check_the_best(small_fleet(seed), monkeypatch)


@pytest.mark.parametrize("seed", range(16))
def test_it_is_so_for_units_with_their_own_costs_use_and_value(seed, monkeypatch):
    check_the_best(with_unit_keys(small_fleet(seed), seed), monkeypatch)


def check_the_best(scenario, monkeypatch):
    every = Enumeration(scenario)
    costs, spending = every.plans()
    allowed = every.allowed(spending, scenario["plan"]["budget"])
    for settings in WAYS.values():
        with monkeypatch.context() as patch:
            for name, value in settings.items():
                patch.setattr(search, name, value)
            if not allowed.all(axis=1).any():
                check_refusal(scenario, every, spending, allowed)
                continue
            found = fleetlife.plan(scenario, what_if=False, replications=0).summary
        best = costs[allowed.all(axis=1)].min()
        assert found["bound"] - 1e-6 <= best <= found["cost"] + 1e-6
        assert found["gap"] <= 1e-4
        assert found["unconstrained_cost"] == pytest.approx(costs.min(), rel=1e-9)
        spent = every.so_far(np.array([year["spend"] for year in found["years"]]))
        same = np.isclose(spending, spent).all(axis=1) & np.isclose(costs, found["cost"], rtol=1e-9)
        assert (same & allowed.all(axis=1)).any()
        assert found["oldest_first_cost"] is None or found["oldest_first_cost"] >= found["cost"] - 1e-9


def check_refusal(scenario, every, spending, allowed):
    with pytest.raises(fleetlife.InputError) as refusal:
        fleetlife.plan(scenario, what_if=False, replications=0)
    (notice,) = refusal.value.notices
    assert notice.is_a(says.BUDGET_TOO_SMALL)
    assert notice.values["year"] == 1 + np.logical_and.accumulate(allowed, axis=1).any(axis=0).argmin()
    least = (spending / every.so_far(np.ones(every.years))).max(axis=1).min()
    level, *by_year = (advice.values for advice in notice.then)
    assert least - 1e-9 <= level["budget"] <= least + 0.01
    for budget in (level["budget"], *(advice["budgets"] for advice in by_year)):
        fleetlife.plan(scenario, budget=budget, what_if=False, replications=0)


def test_the_fleets_include_refusals_and_budgets_that_bind():
    kinds = []
    for scenario in map(small_fleet, range(32)):
        every = Enumeration(scenario)
        costs, spending = every.plans()
        best = costs[every.allowed(spending, scenario["plan"]["budget"]).all(axis=1)].min(initial=np.inf)
        kinds.append((best == np.inf, best > costs.min()))
    assert kinds.count((True, True)) >= 3
    assert kinds.count((False, True)) >= 16


@pytest.mark.parametrize("seed", range(8))
def test_the_curve_and_the_freezes_are_right_and_more_money_never_costs_more(seed):
    scenario = small_fleet(seed)
    every = Enumeration(scenario)
    costs, spending = every.plans()

    def best(budget):
        return costs[every.allowed(spending, budget).all(axis=1)].min(initial=np.inf)

    found = fleetlife.plan(scenario, budget=300, replications=0).summary
    curve = found["curve"]
    assert [point["cost"] for point in curve] == pytest.approx([best(point["budget"]) for point in curve], rel=1e-9)
    assert all(poorer["cost"] >= richer["cost"] for poorer, richer in itertools.pairwise(curve))
    assert best(found["unconstrained_budget"]) == costs.min()
    assert [len(point["next_year"]) for point in curve] == [point["replacements"][0] for point in curve]
    assert len(found["freezes"]) == 2
    for freeze in found["freezes"]:
        frozen = np.where(np.arange(every.years) < freeze["years"], 0, 300)
        assert (freeze["cost"] or np.inf) == pytest.approx(best(frozen), rel=1e-9)
    cleared = fleetlife.plan(scenario, budget=found["clearing_budget"], what_if=False, replications=0).summary
    assert cleared["years"][-1]["backlog"] == 0
