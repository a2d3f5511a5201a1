"""Lives that end in a failure, and the nearest closed forms, against renewal theory."""

import math
from dataclasses import asdict

import numpy as np
import pytest
from scipy import integrate, stats

from fleetlife import load
from fleetlife.closed_form.curves import NewUnit, cycle_eac
from fleetlife.closed_form.solve import reasons, solve
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.reasons import reason_text
from fleetlife.scenario.case import case_of

MODE = "assets.a.failures.m."
PLANNED = "policies.p.replace.at_years"


def case(changes, *, force=0.04, years=40, shape=3, repair="replace"):
    mode = {"shape": shape, "scale_hours": 8760 * years, "cost": 20_000, "repair": repair}
    data = {
        "format": 1,
        "horizon_years": 80,
        "economics": {"discount_rate": math.expm1(force), "timing": "continuous"},
        "assets": {"a": {"price": 10_000, "failures": {"m": mode}}},
    }
    return case_of(load(data, changes))


def test_exponential_lives_are_a_poisson_process():
    found = solve(case({}, shape=1, years=10))
    mean = 10_000 + 30_000 * 0.1 * -math.expm1(-3.2) / 0.04
    assert found.exact
    assert (found.mean, found.replacements) == pytest.approx((mean, 8), rel=1e-5)
    assert found.sd == pytest.approx(30_000 * math.sqrt(0.1 * -math.expm1(-6.4) / 0.08), rel=1e-4)
    twin = solve(case({MODE + "cost": 30_000}, shape=1, years=10, repair="minimal"))
    chances = np.array([0.01, 0.1, 0.5, 0.9, 0.99])
    assert found.cdf(twin.quantile(chances)) == pytest.approx(chances, abs=1e-3)


def test_at_a_zero_rate_the_steps_are_within_the_resolution():
    found, counts = solve(case({}, force=0, shape=1, years=20)), np.arange(8)
    costs, exact = 10_000 + 30_000 * counts, stats.poisson.cdf(counts, 4)
    assert found.resolution < 0.03 * found.sd
    assert found.cdf(costs + found.resolution) == pytest.approx(exact, abs=1e-3)
    assert found.cdf(costs[1:] - found.resolution) == pytest.approx(exact[:-1], abs=1e-3)


@pytest.mark.parametrize("shape", [0.5, 3])
def test_failures_match_smith_and_leadbetter_s_series(shape):
    moments, terms = [math.gamma(shape * k + 1) / math.factorial(k) for k in range(1, 50)], []
    for k, moment in enumerate(moments):
        terms.append(moment - sum(moments[j] * terms[k - 1 - j] for j in range(k)))
    series = sum(
        (-1) ** k * a * 1.25 ** (shape * (k + 1)) / math.gamma(shape * (k + 1) + 1) for k, a in enumerate(terms)
    )
    assert solve(case({}, shape=shape, years=64)).failures == pytest.approx(series, rel=3e-5)
    assert solve(case({}, shape=shape, years=64, repair="perfect")).failures == pytest.approx(series, rel=3e-3)


@pytest.mark.parametrize("shape", [0.5, 3, 20])
def test_age_replacement_eac_matches_quadrature(shape):
    law = stats.weibull_min(shape, scale=40)

    def eac(age):
        served = integrate.quad(lambda t: law.sf(t) * math.exp(-0.04 * t), 0, age, epsrel=1e-12, points=[age / 2])[0]
        failed = 1 - law.sf(age) * math.exp(-0.04 * age) - 0.04 * served
        return (10_000 + 20_000 * failed) / served

    assert NewUnit(case({}, shape=shape), "a").at([1, 29, 80]).eac == pytest.approx(
        [eac(1), eac(29), eac(80)], rel=1e-7
    )
    assert cycle_eac(case({PLANNED: 29.07}, shape=shape))["a"] == pytest.approx(eac(29.07), rel=1e-7)


def test_ages_that_differ_only_by_rounding_cost_the_same_under_a_warranty():
    unit = NewUnit(case({"assets.a.warranty.after_purchase_months": 2}), "a")
    assert unit.at([0.3, 0.1 * 3]).eac == pytest.approx([unit.at([0.3]).eac[0]] * 2)


def test_a_long_horizon_costs_the_endless_chain():
    planned = case({PLANNED: 7.3, "horizon_years": 200}, force=0.12, years=10)
    assert solve(planned).mean == pytest.approx(cycle_eac(planned)["a"] / 0.12, rel=1e-5)


def test_never_failing_is_an_atom():
    found = solve(case({PLANNED: 30}))
    cost, chance = 10_000 * (1 + math.exp(-1.2) + math.exp(-2.4)), math.exp(-2 * 0.75**3 - 0.5**3)
    assert found.exact
    assert found.cdf(cost) - found.cdf(cost - 0.01) == pytest.approx(chance, abs=1e-5)


def test_a_unit_far_past_its_life_fails_at_once():
    new, old = (solve(case(owned, shape=30, years=9)) for owned in ({}, {"assets.a.in_service": [{"age_years": 45}]}))
    assert (old.mean, old.failures, old.sd) == pytest.approx((new.mean + 20_000, new.failures + 1, new.sd), rel=1e-3)


def test_replacing_at_the_nth_failure_gives_a_gamma_life():
    counted = case({"policies.p.replace.at_failure": 4}, force=0, shape=1, years=1, repair="minimal")
    assert cycle_eac(counted)["a"] == pytest.approx((10_000 + 3 * 20_000) / 4, rel=1e-5)


HEALTH = {"normal_life_hours": 1e6, "step_months": 12, "drift": "random", "modifiers": {"wear": [1, 1.1]}}


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        ("downtime", {MODE + "repair_hours": 10}),
        ("spares", {MODE + "spare": "s", "spares.s": {"stock": 1, "lead_time_hours": 5}}),
        ("repair", {MODE + "repair": {"model": "kijima2", "q": 0.5}}),
        ("random_drift", {"assets.a.health": HEALTH}),
        ("uncertainty", {"uncertainty": {"assets.a.price": {"dist": "uniform", "low": 1, "high": 2}}}),
        ("failure_trigger", {"policies.p.replace.repair_cost_limit": 5}),
        ("repair_warranty", {"assets.a.warranty.after_repair_months": 6}),
        ("fatal_calendar", {MODE + "repair": "replace", "assets.a.hours_per_month": [700, 100]}),
        (
            "fatal_fleet",
            {MODE + "repair": "replace", "assets.a.in_service": [{"age_years": n / 9} for n in range(101)]},
        ),
        ("short_lives", {MODE + "repair": "replace", MODE + "scale_hours": 200}),
    ],
)
def test_each_failed_assumption_is_named_and_still_has_an_answer(code, changes):
    inexact = case(changes, repair="minimal")
    (reason,), found = reasons(inexact), solve(inexact, distribution=False)
    assert (reason.code, found.exact, found.reasons) == (code, False, [reason])
    assert 10_000 < found.mean < math.inf and 0 < found.sd < math.inf
    assert reason_text(asdict(reason), Language("en")) == reason.text != reason_text(asdict(reason), Language("es"))


def test_the_rough_mesh_of_an_inexact_case_keeps_the_distribution():
    unknown = {"uncertainty": {"assets.a.price": {"dist": "uniform", "low": 1, "high": 2}}}
    rough = solve(case(unknown, shape=1, years=10))
    twin = solve(case({MODE + "cost": 30_000}, shape=1, years=10, repair="minimal"))
    chances = np.array([0.01, 0.1, 0.5, 0.9, 0.99])
    assert not rough.exact
    assert rough.sd == pytest.approx(twin.sd, rel=3e-3)
    assert rough.cdf(twin.quantile(chances)) == pytest.approx(chances, abs=1e-2)


def test_a_perfect_repair_of_a_constant_rate_is_still_exact():
    assert not reasons(case({}, shape=1, repair="perfect"))
