"""The economic life, against published figures, hand formulas and its own properties."""

import math

import numpy as np
import pytest

from fleetlife import InputError, economic_life, economic_life_of_curves, load
from fleetlife.closed_form.curves import cycle_eac
from fleetlife.closed_form.long_run import ACCURACY, long_run
from fleetlife.closed_form.solve import solve
from fleetlife.scenario.case import case_of

TIMINGS = ("year-end", "mid-year", "year-start", "continuous")


def scenario(asset, *, rate=0.1, horizon=15, **economics):
    money = {"discount_rate": rate} | economics
    return {"format": 1, "horizon_years": horizon, "economics": money, "assets": {"a": asset}}


def life(*args, **options):
    return next(iter(economic_life(*args, **options).summary["assets"].values()))


def wearing(shape, years=5, price=100_000, **mode):
    return {"price": price, "failures": {"m": {"shape": shape, "scale_hours": years * 8760, "cost": 8000} | mode}}


def test_izar_s_earthmover():
    found = life("earthmover")
    assert (found["years"], found["crossing_years"], found["range_1_percent"]) == (3, 8, {"low": 1, "high": 7})
    assert [row["eac"] for row in found["table"][:3]] == pytest.approx([100_000, 99_714.29, 99_589.12], abs=0.005)
    assert found["chain_present_cost"] == pytest.approx(995_891.2, abs=0.05)
    assert found["table"][1]["marginal"] == pytest.approx(44_000 + 1.1 * 294_000 - 268_000)


def test_the_first_minimum_is_not_always_the_least():
    found = life("earthmover", set={"economics.discount_rate": 0.2})
    assert found["years"] == 14
    assert found["local_minima"] == [{"years": 11, "eac": pytest.approx(125_644, abs=0.5)}]


def test_relife_s_optima_in_continuous_time():
    repaired = life(scenario(wearing(3), rate=math.expm1(0.08), horizon=30, timing="continuous"))
    assert (repaired["years"], repaired["eac"]) == (
        pytest.approx(10.1275, abs=1e-4),
        pytest.approx(19_692.75, abs=0.005),
    )
    assert list(repaired["marginal_at_optimum"].values()) == pytest.approx([repaired["eac"]] * 2, rel=1e-5)
    asset = wearing(3, 40, 10_000, cost=20_000, repair="replace")
    fatal = life(scenario(asset, rate=math.expm1(0.04), horizon=80, timing="continuous"))
    assert (fatal["years"], fatal["eac"]) == pytest.approx((29.0712, 792.3146), abs=1e-4)
    assert fatal["failure_chance"] == pytest.approx(-math.expm1(-((29.0712 / 40) ** 3)), abs=1e-5)


def test_real_valued_range_and_crossing():
    found = life(scenario(wearing(2, 1, 72_000), rate=0, timing="continuous"))
    spread = math.sqrt(1.01**2 - 1)
    assert (found["years"], found["crossing_years"]) == pytest.approx((3, 3), abs=1e-6)
    assert list(found["range_1_percent"].values()) == pytest.approx([3 * (1.01 - spread), 3 * (1.01 + spread)])
    assert found["chain_present_cost"] is None


def test_a_real_minimum_can_be_just_before_an_overhaul():
    overhauled = scenario(wearing(2, 1, 72_000), rate=0, horizon=5, timing="continuous")
    found = life(overhauled, set={"policies.p.overhaul": {"every_years": 2.345, "cost": 90_000}})
    assert (found["years"], found["eac"]) == pytest.approx((2.345, 72_000 / 2.345 + 8000 * 2.345), rel=1e-9)


@pytest.mark.parametrize("timing", ["year-end", "continuous"])
@pytest.mark.parametrize(
    ("asset", "why"),
    [
        (wearing(0.8), "no_wear_out"),
        (wearing(1, 0.3, repair="replace"), "no_wear_out"),
        (wearing(3, 2, cost=0, repair="replace"), "failure_costs_nothing"),
        (wearing(1.1, 0.5, repair="replace"), "run_to_failure"),
        (wearing(1.2), "horizon"),
        ({"price": 100, "annual_costs": {"fuel": 5}}, "costs_do_not_rise"),
    ],
)
def test_where_there_is_no_life_it_says_why(asset, why, timing):
    result = economic_life(scenario(asset, timing=timing))
    found = result.summary["assets"]["a"]
    is_mortal = any(mode.get("repair") == "replace" for mode in asset.get("failures", {}).values())
    assert (found["at_limit"], found["limit_reason"], found["years"]) == (True, why, 15 if is_mortal else 60)
    assert found["eac"] > 0 and "no economic life" in result.verdict()


def test_of_equal_minima_the_earliest_counts():
    found = life(scenario({"price": 6, "annual_costs": {"fuel": [1, 2, 3, 4]}}, rate=0, horizon=4))
    assert (found["years"], found["eac"], found["at_limit"]) == (3, 4, False)


def test_revenue_has_two_lives():
    found = life(scenario({"price": 100, "revenue": 65, "annual_costs": {"c": {"first": 0, "step": 10}}}, rate=0))
    assert (found["years"], found["annual_worth"]) == (4, 25)
    assert found["max_npv"] == {"years": 7, "npv": 145, "at_limit": False}


def test_simplified_capital_recovery():
    row = life("earthmover")["table"][9]
    assert row["simplified_capital"] == pytest.approx(26_000 + 0.05 * 1.1 * 260_000 + 6000)
    assert row["simplified_error"] == pytest.approx(row["simplified_capital"] - row["capital"])


def random_asset(seed, scale=1.0):
    rng = np.random.default_rng(seed)
    method = ("straight-line", "sum-of-digits", "declining-balance", "sinking-fund")[seed // 4 % 4]
    resale = {"method": method, "years": int(rng.integers(2, 6)), "salvage": 500 * scale}
    asset = wearing(rng.uniform(1.5, 3), rng.uniform(2, 6), 30_000 * scale, cost=rng.uniform(500, 3000) * scale)
    asset["failures"]["m"]["repair"] = "replace" if seed % 5 == 4 else "minimal"
    asset["annual_costs"] = {"c": {"first": 2000 * scale, "growth": rng.uniform(0.15, 0.3)}}
    return asset | ({"resale": resale | ({"rate": 0.05} if method == "sinking-fund" else {})} if seed % 3 else {})


@pytest.mark.parametrize("seed", range(16))
def test_an_optimum_beats_its_neighbours(seed):
    data = scenario(random_asset(seed), rate=(0.07, 0, -0.03)[seed % 3], horizon=25, timing=TIMINGS[seed % 4])
    found = life(data)
    assert found["eac"] <= min(row["eac"] for row in found["table"]) * (1 + 1e-9)
    step, rate = 0.01 if seed % 4 == 3 else 1, data["economics"]["discount_rate"]
    yearly = math.log1p(rate) if seed % 4 == 3 else rate / (1 + rate) ** (seed % 4 / 2)

    over_many_lives = seed % 5 == 4 and rate > 0 and seed % 4 != 3  # later lives begin part-way through a year

    def eac(age):
        if over_many_lives:
            return long_run(case_of(load(data, {"policies.p.replace.at_years": age}))).eac
        if seed % 5 == 4:
            return cycle_eac(case_of(load(data, {"horizon_years": age})))["a"]
        return solve(case_of(load(data, {"horizon_years": age}))).mean / (
            (1 - (1 + rate) ** -age) / yearly if rate else age
        )

    assert eac(found["years"]) == pytest.approx(found["eac"], rel=ACCURACY if over_many_lives else 1e-8)
    neighbours = [age for age in (found["years"] - step, found["years"] + step) if 0 < age <= 25]
    assert min(map(eac, neighbours)) > found["eac"]


@pytest.mark.parametrize("seed", range(8))
def test_rates_of_zero_and_nearly_zero_agree(seed):
    zero, tiny = (life(scenario(random_asset(seed), rate=rate, timing=TIMINGS[seed % 4])) for rate in (0, 1e-9))
    assert (tiny["years"], tiny["eac"]) == (
        pytest.approx(zero["years"], abs=1e-3),
        pytest.approx(zero["eac"], rel=1e-7),
    )


@pytest.mark.parametrize("seed", range(5))
def test_in_continuous_time_only_the_real_rate_counts(seed):
    nominal = life(scenario(random_asset(seed), rate=0.071, inflation=0.02, timing="continuous"))
    real = life(scenario(random_asset(seed), rate=0.05, timing="continuous"))
    assert nominal["years"] == pytest.approx(real["years"], abs=1e-3)
    assert nominal["eac"] == pytest.approx(real["eac"], rel=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_scaling_all_money_scales_the_eac_and_leaves_the_life(seed):
    scale = (1e-6, 1e7)[seed // 4]
    plain, scaled = (life(scenario(random_asset(seed, k), timing=TIMINGS[seed % 4])) for k in (1, scale))
    assert scaled["years"] == pytest.approx(plain["years"], abs=1e-3)
    assert scaled["eac"] == pytest.approx(scale * plain["eac"], rel=1e-9)


def test_curves_meet_uriarte_s_condition():
    result = economic_life_of_curves(
        price=24, rate=0.12, horizon_years=20, cost=lambda t: 1 + 0.05 * t**2, resale=lambda t: 16 * math.exp(-0.1 * t)
    )
    found = result.summary["assets"]["asset"]
    age = found["years"]
    assert 1 + 0.05 * age**2 + (math.log(1.12) + 0.1) * 16 * math.exp(-0.1 * age) == pytest.approx(found["eac"])


def test_the_best_output_level():
    functions = {"revenue": lambda t, q: 12 * q, "cost": lambda t, q: q**2 / 2 + 4 * t}
    found = economic_life_of_curves(price=50, rate=0, horizon_years=20, output=(1, 20), **functions).summary["assets"]
    best = {"years": 18, "npv": 72 * 18 / 2 - 50, "output": 12, "at_limit": False}
    assert found["asset"]["max_npv"] == pytest.approx(best, rel=1e-5)
    assert (found["asset"]["years"], found["asset"]["annual_worth"]) == pytest.approx((5, 52), rel=1e-5)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"cost": lambda t: math.nan}, "cost: gives nan"),
        ({"cost": lambda t: 1 / t}, "cost: has no finite sum"),
        ({"resale": "ten"}, "resale: gives ten"),
        ({"cost": lambda t: t, "output": (1, 2)}, "an output level"),
        ({"output": (2, 1)}, "output: must be a range"),
        ({"rate": 8}, "rate: 8 would mean 800%"),
    ],
)
def test_bad_curves_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        economic_life_of_curves(**{"price": 1, "rate": 0.1, "horizon_years": 3} | given)


def test_rounding_on_a_level_start_is_no_economic_life():
    mode = {"shape": 6, "scale_hours": 9 * 8760, "cost": 12_000, "repair": "replace"}
    asset = {"price": 3000, "resale": {"method": "straight-line", "years": 6, "salvage": 0}, "failures": {"f": mode}}
    economics = {"discount_rate": 0, "timing": "continuous"}
    given = {"format": 1, "horizon_years": 30, "economics": economics, "assets": {"a": asset}}
    life = economic_life(given).summary["assets"]["a"]
    assert (life["limit_reason"], life["eac"]) == ("at_once", pytest.approx(3000 / 6))
