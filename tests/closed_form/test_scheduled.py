"""Lives that end on schedule, against formulas, quadrature and scipy's distributions."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from fleetlife import load
from fleetlife.closed_form.curves import NewUnit, cycle_eac
from fleetlife.closed_form.distributions.amounts import Amount
from fleetlife.closed_form.solve import solve
from fleetlife.economics.holdings import Holdings
from fleetlife.scenario.case import case_of
from fleetlife.scenario.distributions import Distribution


def case(mode=None, *, rate=0.0, timing="year-end", horizon=5, policy=None, economics=None, **asset):
    unit = {"price": 0, "failures": {"m": mode} if mode else {}} | asset
    money = {"discount_rate": rate, "timing": timing} | (economics or {})
    data = {"format": 1, "horizon_years": horizon, "economics": money, "assets": {"a": unit}}
    return case_of(load(data | {"policies": {"p": policy or {}}}))


@pytest.mark.parametrize("shape", [0.1, 0.5, 1, 2.1, 30])
@pytest.mark.parametrize("load_ratio", [0.6, 1, 1.2])
def test_moments_match_quadrature(shape, load_ratio):
    health = {"normal_life_hours": 20_000, "rated_load": 100, "max_load": 100, "load": 100 * load_ratio}
    mode = {"shape": shape, "scale_hours": 4 * 8760, "cost": 1000}
    found = solve(case(mode, rate=0.3, timing="continuous", horizon=4.5, health=health))
    strain = math.log(11) / 20_000 * (load_ratio - 1) * 8760

    def moment(power):
        slope = strain - power * math.log(1.3)
        weighted = integrate.quad(lambda t: math.exp(slope * t), 0, 4.5, weight="alg", wvar=(shape - 1, 0))[0]
        return 1000**power * shape / 4**shape * weighted

    assert (found.failures, found.mean, found.sd**2) == pytest.approx([moment(k) for k in range(3)], rel=1e-9)


def test_a_phase_takes_over_at_the_full_age():
    mode = {"shape": 1, "scale_hours": 8760, "phases": [{"from_hours": 2.5 * 8760, "shape": 2}]}
    assert solve(case(mode)).failures_by_year == pytest.approx([1, 1, 0.5 + 9 - 6.25, 7, 9])


def test_partial_overhauls_come_sooner_and_leave_wear():
    policy = {"overhaul": {"every_hours": 2 * 8760, "effectiveness": 0.5}}
    found = solve(case({"shape": 2, "scale_hours": 8760}, policy=policy))
    assert (found.overhauls, found.failures) == pytest.approx((3, 4 + 3 * 3))


def test_with_nothing_random_the_cdf_is_one_step():
    found = solve(case(price=100, annual_costs={"fuel": 10}))
    assert (found.mean, found.sd) == (150, 0)
    assert list(found.cdf([149.999, 150, 151])) == [0, 1, 1]
    assert list(found.quantile([0, 0.5, 1])) == [150, 150, 150]


@pytest.mark.parametrize("units", [1, 3000])
def test_a_fixed_cost_at_a_zero_rate_is_poisson(units):
    found, law = solve(case({"per_year": 0.7, "cost": 250}, count=units)), stats.poisson(3.5 * units)
    chances = np.array([0.01, 0.3, 0.5, 0.99])
    counts = law.ppf(chances)
    assert found.quantile(chances) == pytest.approx(250 * counts, abs=1e-3)
    assert found.cdf(250 * counts) == pytest.approx(law.cdf(counts), abs=1e-8)
    assert found.cdf(250 * counts - 1) == pytest.approx(law.cdf(counts - 1), abs=1e-8)


@pytest.mark.parametrize(("rate", "shape"), [(0.001, 2), (0.4, 2), (40, 2), (200_000, 2), (0.4, 0.1)])
def test_gamma_costs_give_a_poisson_mixture_of_gammas(rate, shape):
    cost = {"dist": "gamma", "shape": shape, "scale": 100}
    found, law = solve(case({"per_year": rate, "cost": cost}), distribution=False), stats.poisson(5 * rate)
    counts = np.arange(max(law.ppf(1e-12), 1), law.isf(1e-12) + 1)
    costs = np.maximum(found.mean + found.sd * np.array([-2, -0.5, 0, 1, 3]), 1)
    exact = law.pmf(0) + stats.gamma.cdf(costs[:, None], shape * counts, scale=100) @ law.pmf(counts)
    assert found.cdf(costs) == pytest.approx(exact, abs=5e-4 * law.sf(0))
    assert found.cdf(-1) == 0 and found.resolution < 1e-4 * found.sd


def test_the_chance_of_no_failure_is_an_atom_at_the_certain_cost():
    found = solve(case({"per_year": 0.1, "cost": {"dist": "uniform", "low": 5, "high": 9}}, rate=0.2, price=100))
    assert found.cdf([99.99, 100, 101]) == pytest.approx([0, math.exp(-0.5), math.exp(-0.5)], abs=1e-7)


def test_a_heavy_tail_does_not_blur_the_body():
    found = solve(case({"per_year": 0.0002, "cost": {"dist": "lognormal", "mean": 1000, "sd": 30_000}}))
    sigma = math.sqrt(math.log(901))
    law, chances = stats.lognorm(sigma, scale=1000 * math.exp(-(sigma**2) / 2)), np.array([0.2, 0.5, 0.9, 0.99])
    given_one = (found.cdf(law.ppf(chances)) - math.exp(-0.001)) / -math.expm1(-0.001)
    assert given_one == pytest.approx(chances, abs=2e-3)


def test_random_overhaul_costs_add_up():
    policy = {"overhaul": {"every_years": 1, "cost": {"dist": "normal", "mean": 100, "sd": 10}}}
    found, worths = solve(case(rate=0.1, policy=policy, count=2)), 1.1 ** -np.arange(1, 5)
    law, chances = stats.norm(200 * worths.sum(), 10 * math.sqrt(2 * worths @ worths)), [0.01, 0.5, 0.95]
    assert (found.mean, found.sd) == pytest.approx((law.mean(), law.std()))
    assert found.cdf(law.ppf(chances)) == pytest.approx(chances, abs=1e-4)


@pytest.mark.parametrize(
    ("given", "law"),
    [
        ({"dist": "exponential", "mean": 3}, stats.expon(scale=3)),
        ({"dist": "gamma", "mean": 6, "sd": 3}, stats.gamma(4, scale=1.5)),
        ({"dist": "weibull", "shape": 0.7, "scale": 2}, stats.weibull_min(0.7, scale=2)),
        ({"dist": "weibull", "mean": math.gamma(1.5), "sd": math.sqrt(1 - math.pi / 4)}, stats.weibull_min(2)),
        ({"dist": "uniform", "low": 1, "high": 4}, stats.uniform(1, 3)),
        ({"dist": "triangular", "low": 1, "mode": 2, "high": 5}, stats.triang(0.25, 1, 4)),
        ({"dist": "pert", "low": 1, "mode": 2, "high": 5}, stats.beta(2, 4, 1, 4)),
    ],
)
def test_costs_have_their_family_s_moments_and_shape(given, law):
    amount = Amount(Distribution(**given))
    values, chances = amount.points()
    assert (amount.mean, amount.variance) == pytest.approx((law.mean(), law.var()), rel=1e-9)
    assert np.cumsum(chances) - chances / 2 == pytest.approx(law.cdf(values), abs=1e-5)


def test_tax_by_hand():
    write_off = {"method": "straight-line", "years": 4}
    asset = {"price": 1000, "annual_costs": {"fuel": 100}, "resale": [800, 700], "tax_depreciation": write_off}
    taxed = case(rate=0.1, horizon=2, economics={"tax_rate": 0.3, "inflation": 0.05}, **asset)
    sale = 700 * 1.05**2
    by_hand = 1000 + (70 - 75) / 1.1 + (73.5 - 75 - sale + 0.3 * (sale - 500)) / 1.21
    assert solve(taxed).mean == pytest.approx(by_hand)
    assert NewUnit(taxed, "a").at([1, 2]).eac[1] == pytest.approx(by_hand / (1 / 1.1 + 1.05 / 1.21))


def test_long_run_eac_stops_at_the_planned_replacement():
    planned = case({"shape": 2, "scale_hours": 8760, "cost": 10}, price=90, policy={"replace": {"at_years": 2.5}})
    assert cycle_eac(planned) == {"a": pytest.approx((90 + 62.5) / 2.5)}
    at_any_age = Holdings.of(planned, "a").new.at(np.arange(1.0, 6))
    assert at_any_age.eac == pytest.approx([90 / n + 10 * n for n in range(1, 6)])


def test_many_different_units_and_many_events():
    ages = np.arange(3000) / 1000
    mode = {"shape": 2, "scale_hours": 8760}
    owned = solve(case(mode, in_service=[{"age_years": age} for age in ages]), distribution=False)
    assert owned.failures == pytest.approx(np.sum((ages + 5) ** 2 - ages**2), rel=1e-9)
    busy = solve(case(mode, policy={"overhaul": {"every_years": 5e-5}}), distribution=False)
    assert (busy.overhauls, busy.failures) == pytest.approx((99_999, 5 * 5e-5), rel=1e-7)
