"""The closed form and the simulator share no failure or health code, so each checks the other."""

import math

import numpy as np
import pytest

from closed_form.scheduled_scenarios import generated_case, simulated
from fleetlife import InputError, load
from fleetlife.closed_form.curves import NewUnit, cycle_eac
from fleetlife.closed_form.solve import solve
from fleetlife.economics.long_run import whole_lives
from fleetlife.engines.batch import Batch
from fleetlife.scenario.case import case_of
from generated import Maker, with_machine_keys

REPLICATIONS = 10_000
ERRORS = 5  # standard errors: under one false alarm in a thousand over all the comparisons
CASES = [(seed, False) for seed in range(18)] + [(seed, True) for seed in range(4)]


def assert_mean(sample, exact, rounding):
    allowed = ERRORS * sample.std(axis=0) / math.sqrt(len(sample)) + rounding
    assert np.all(np.abs(sample.mean(axis=0) - exact) <= allowed)


@pytest.mark.parametrize(("seed", "fatal"), CASES)
def test_fleet_costs_agree(seed, fatal):
    assert_fleet_costs_agree(generated_case(seed, fatal), fatal)


def with_successors(seed):
    """A generated case whose places pass among its own types and a candidate from another."""
    maker, other = Maker(seed, ties=seed % 2 == 1), generated_case(seed + 100).scenario.to_dict()
    for _ in range(50):
        data = generated_case(seed).scenario.to_dict()
        assets, policy = data["assets"], data["policies"]["p"]
        places = [f"{name} {number + 1}" for name, asset in assets.items() for number in range(asset["count"])]
        assets["next"] = other["assets"]["a0"] | {
            "count": 0,
            "in_service": [],
            "duty": None,
            "available_from_years": 1.5,
        }
        policy["assets"]["next"] = other["policies"]["p"]["assets"]["a0"]
        for asset in assets.values():
            asset |= maker.some(0.6, progress={"price": -0.04, "running_cost": -0.07}, max_age_years=maker.number(4))
            asset |= maker.some(0.5, replaced_by=["next", "a0"])
            for row in asset["in_service"]:
                row |= {"name": None, "failure_factor": maker.pick(1, 0.5, 2)}
            for mode in asset["failures"].values():
                mode |= maker.some(0.5, cost_factor={"first": 0.5, "growth": 0.2})
        dates = [(0, "a0"), (maker.number(3), "next"), (maker.number(6), None)]
        entries = [{"unit": unit, "at_years": date, "with": name} for unit in places for date, name in dates]
        policy["replace"] = {"schedule": [entry for entry in entries if maker.chance(0.4)]}
        try:
            return case_of(load(data))
        except InputError:
            continue
    raise AssertionError("no valid scenario")


@pytest.mark.parametrize("seed", range(8))
def test_costs_agree_with_successors(seed):
    assert_fleet_costs_agree(with_successors(seed), fatal=False)


def with_unit_keys(case, seed):
    data, maker = case.scenario.to_dict(), Maker(seed, ties=False)
    for name, asset in data["assets"].items():
        for row in asset["in_service"]:
            row |= {"cost_factor": maker.pick(0, 0.5, 2), "use_factor": maker.pick(0.6, 0.9)}
            if case.scenario.assets[name].has_resale_at(row["age_years"]):
                row["value"] = asset["price"] * maker.pick(0, 0.2, 0.9)
    return case_of(load(data))


@pytest.mark.parametrize(("seed", "fatal"), [(seed, fatal) for seed in range(6) for fatal in (False, True)])
def test_costs_agree_where_units_have_their_own_costs_use_and_value(seed, fatal):
    case = generated_case(seed, fatal=True) if fatal else with_successors(seed)
    assert_fleet_costs_agree(with_unit_keys(case, seed), fatal)


@pytest.mark.parametrize(("seed", "fatal"), [(seed, seed > 9) for seed in range(14)])
def test_costs_agree_with_consumption_change_outs_and_rebuilds(seed, fatal):
    assert_fleet_costs_agree(case_of(with_machine_keys(generated_case(seed, fatal).scenario, seed, exact=True)), fatal)


def assert_fleet_costs_agree(case, fatal):
    found, (rows, layout) = solve(case), simulated(case, REPLICATIONS)
    rounding = (1e-5 if fatal else 1e-9) * np.abs(rows[:, : len(layout.categories)]).max()
    assert found.exact
    by_category = [found.opening_cost[name] + found.cost_by_year[name].sum() for name in layout.categories]
    assert_mean(rows[:, : len(by_category)], by_category, rounding)
    assert_mean(rows[:, layout.yearly("cost")], sum(found.cost_by_year.values()), rounding + 1e-4 * found.sd)
    for name in ("failures", "overhauls", "replacements"):
        assert_mean(rows[:, layout.total(name)], getattr(found, name), fatal * ERRORS / REPLICATIONS + 1e-9)
    lcc = np.sort(rows[:, layout.total("lcc")])
    assert_mean((lcc - found.mean) ** 2, found.sd**2, rounding)
    below = np.arange(REPLICATIONS + 1) / REPLICATIONS
    over, under = below[1:] - found.cdf(lcc + found.resolution), found.cdf(lcc - 2 * found.resolution) - below[:-1]
    assert max(over.max(), under.max()) < math.sqrt(math.log(2e5) / (2 * REPLICATIONS))
    assert found.resolution <= 0.1 * found.sd + rounding


@pytest.mark.parametrize(("seed", "fatal"), CASES[::3])
def test_first_lives_agree(seed, fatal):
    case = generated_case(seed, fatal)
    for replace in (False, True):
        study = whole_lives(Batch(case)).case if replace else case.from_new(replace=False)
        rows, layout = simulated(study, REPLICATIONS)
        for name in case.scenario.assets:
            years = case.candidate_ages(name, within=case.scenario.horizon_years)
            eac = cycle_eac(case)[name] if replace else NewUnit(case, name).at(years).eac
            ages = slice(-1, None) if replace else slice(len(eac))
            cost, annuity = rows[:, layout.life_cost(name)][:, ages], rows[:, layout.life_annuity(name)][:, ages]
            # A failure too rare to be drawn still counts in the closed form.
            assert_mean(cost - eac * annuity, 0, ERRORS * 20_000 / REPLICATIONS)
