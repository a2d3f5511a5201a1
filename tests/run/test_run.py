"""`run` on the published cases, against answers worked out here."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import fleetlife
from building import WEAR, assert_near, outcome, table, unit, wear_out
from fleetlife.engines.compiled import kernel
from fleetlife.sampling.statistics import describe, quantile_interval

BREAKDOWNS = [3, 3.5, 4.125, 4.875, 5.8, 6.825, 7.95, 9.25, 10.725, 12.325, 14, 15.925, 18.15, 20.75, 24.1]


@pytest.fixture(scope="module")
def fleet():
    return fleetlife.run("earthmover-fleet", replications=4000)


@pytest.mark.parametrize(("policy", "life"), [("keep", 15), ("every-3", 3), ("every-7", 7)])
def test_the_earthmover_fleet(fleet, policy, life):
    mean, variance = 320_000, 0
    for year in range(1, 16):
        age, worth = (year - 1) % life + 1, 1.1**-year
        mean += (30_000 + 4000 * BREAKDOWNS[age - 1]) * worth
        variance += BREAKDOWNS[age - 1] * (4000**2 + 3000**2) * worth**2
        if age == life or year == 15:
            mean += (320_000 * (year < 15) - max(320_000 - 26_000 * age, 0)) * worth
    found = fleet.summary["policies"][policy]
    assert_near(found["lcc"], 6 * mean)
    assert found["lcc"]["sd"] == pytest.approx(math.sqrt(6 * variance), rel=4 / math.sqrt(2 * 4000))
    assert found["closed_form"]["lcc"]["mean"] == pytest.approx(6 * mean, rel=1e-9)
    assert found["closed_form"]["comparison"]["agrees"]
    assert sum(cost["mean"] for cost in found["cost_by_category"].values()) == pytest.approx(found["lcc"]["mean"])
    assert table(fleet, "yearly", policy=policy, series="cumulative_cost")[-1]["mean"] == pytest.approx(
        found["lcc"]["mean"]
    )


def test_the_three_senses_of_economic_life(fleet):
    life = fleet.summary["policies"]["every-7"]["economic_life"]["earthmover"]
    assert life["years"] == pytest.approx(3, abs=1)
    assert 3 in life["confidence_set"] and 8 not in life["confidence_set"]
    assert life["eac"] == pytest.approx(99_589.12, abs=4 * life["eac_stderr"])
    assert life["hindsight"]["mean_least_eac"] < life["eac"] - 10 * life["eac_stderr"]
    assert_near(fleet.summary["policies"]["every-7"]["long_run_eac"], 6 * 100_559.44)


def test_the_pump_ranks_its_policies_on_shared_luck():
    summary = fleetlife.run("pump", replications=2000).summary
    hours = summary["policies"]["hours"]
    assert summary["best_policy"] == "hours-poor"
    assert_near(hours["over_best"], 9572.96)
    assert hours["over_best"]["stderr"] < hours["lcc"]["stderr"] / 2
    assert summary["engine_check"]["agree"] and summary["engine"] == "compiled"
    assert all(policy["closed_form"]["comparison"]["agrees"] for policy in summary["policies"].values())


def test_wear_out_is_discounted_at_each_failure():
    exact = 25_000 + integrate.quad(lambda t: 1000 * 2.1 * t**1.1 * 1.08**-t, 0, 9)[0]
    assert_near(outcome(wear_out(), 10_000)["lcc"], exact)


def test_a_random_life_takes_the_ratio_of_expectations():
    fatal = {"shape": 1, "scale_hours": 8760, "repair": "replace"}
    found = outcome(unit(40, price=100, failures={"m": fatal}), 200_000)
    assert_near(found["long_run_eac"], 100)  # the mean of the ratios is infinite


def test_identical_policies_differ_by_exactly_nothing():
    data = wear_out()
    data["policies"] = {"a": {"overhaul": {"every_years": 2}}, "b": {"overhaul": {"every_hours": 17_520}}}
    second = fleetlife.run(data, replications=500).summary["policies"]["b"]
    assert second["over_best"] == {
        "mean": 0,
        "stderr": 0,
        "interval": [0, 0],
        "distinguishable": False,
        "identical": True,
    }
    assert second["chance_cheapest"] == 0.5


def test_intervals_widen_with_the_number_of_comparisons():
    data = wear_out()
    data["policies"] = {f"every {n}": {"overhaul": {"every_years": n}} for n in (1, 2, 3, 4)}
    over = fleetlife.run(data, replications=200).summary["policies"]["every 4"]["over_best"]
    assert (over["interval"][1] - over["mean"]) / over["stderr"] == pytest.approx(stats.t.isf(0.025 / 6, 199))


def test_numbers_do_not_depend_on_the_workers_or_the_engine():
    one, many = (fleetlife.run(wear_out(), replications=12_000, workers=n).summary for n in (1, 3))
    assert one == many
    slow, fast = (outcome(wear_out(), 40, engine=engine)["lcc"] for engine in ("simpy", "compiled"))
    assert (slow["mean"], slow["p95"]) == pytest.approx((fast["mean"], fast["p95"]), rel=1e-9)


def test_another_asset_leaves_a_unit_its_luck():
    alone, joined = wear_out(), wear_out()
    joined["assets"] = {"first": {"price": 0, "failures": {"wear": WEAR | {"cost": 0}}}, **joined["assets"]}
    assert outcome(alone, 50)["lcc"] == outcome(joined, 50)["lcc"]


def test_a_disagreement_between_the_engines_is_an_error(monkeypatch):
    honest = kernel.simulate
    monkeypatch.setattr(kernel, "simulate", lambda *arguments: honest(*arguments) * (1 + 1e-8))
    with pytest.raises(fleetlife.EngineMismatchError, match="--engine simpy"):
        outcome(wear_out(), 10)


def test_precision_runs_until_the_interval_is_narrow_or_the_cap_is_met():
    summary = fleetlife.run(wear_out(), precision="0.1%").summary
    lcc = summary["policies"]["p"]["lcc"]
    assert 0.0008 < (lcc["interval"][1] - lcc["mean"]) / lcc["mean"] <= 0.001
    assert lcc == outcome(wear_out(), summary["replications"])["lcc"]
    capped = fleetlife.run(wear_out(), precision=5, replications=3000).summary
    assert (capped["replications"], capped["precision"]["reached"]) == (3000, False)
    assert "cap of 3,000" in capped["warnings"][0]


def test_the_budget_suffices_with_the_chosen_probability():
    data = unit(2, failures={"m": {"per_year": [4, 9], "cost": 1}})
    result = fleetlife.run(data, replications=20_000, budget_probability="80%")
    assert [row["budget"] for row in table(result, "budget")] == list(stats.poisson.ppf(0.8, [4, 9]))


def test_the_trace_and_the_export_tell_of_the_same_replication():
    result = fleetlife.run(wear_out(), replications=10, trace=7, per_replication=True)
    row, events = table(result, "replications")[7], table(result, "trace")
    assert len(events) == row["failures"]
    assert 25_000 + sum(event["present_cost"] for event in events) == pytest.approx(row["lcc"])


def test_tail_statistics():
    values = stats.expon.ppf((np.arange(100_000) + 0.5) / 100_000)
    found = describe(values)
    assert (found["p90"], found["cvar90"]) == pytest.approx((math.log(10), 1 + math.log(10)), rel=1e-3)
    low, high = quantile_interval(np.arange(1.0, 1001), 0.9)
    assert (stats.beta.cdf(0.9, low, 1001 - low), stats.beta.cdf(0.9, high, 1001 - high)) == pytest.approx(
        (0.975, 0.025)
    )


def test_a_very_large_fleet_is_replayed_at_a_smaller_scale():
    register = [{"age_years": 1, "count": 500}, *({"age_years": age / 100} for age in range(500))]
    repairs = {"wear": WEAR | {"repair_hours": 100}}
    data = unit(1, count=3000, duty=2500, failures=repairs, in_service=register, top={"fleet": {"crews": 50}})
    result = fleetlife.run(data, replications=2)
    assert 100 < result.summary["engine_check"]["units"] < 400
    assert "timeline" not in result.tables and "a second simulator gives the same numbers" in result.verdict()
