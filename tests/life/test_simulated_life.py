"""`life` where the closed form could mislead, against the plain LCC of a very long horizon."""

import json
from copy import deepcopy

import pytest
from pydantic import TypeAdapter

from building import command, unit
from fleetlife import InputError, economic_life, load, run
from fleetlife.economics import corrections
from fleetlife.economics.age_curves import fleet_at_age
from fleetlife.engines.batch import Batch
from fleetlife.results.life import LifeSummary
from fleetlife.scenario.case import case_of
from long_run.brute_force import YEARS, discounted_scenario, for_a_century, regrets, yearly_costs

RISING = {
    "price": 100_000,
    "resale": {"method": "declining-balance", "years": 10, "salvage": 10_000},
    "annual_costs": {"upkeep": {"first": 5000, "step": 4000}},
}
WEAR = {"shape": 2.5, "scale_hours": 15_000, "cost": 8000}


def fleet(rules=None, years=12, timing="year-end", top=None, **asset):
    policy = {"assets": {"unit": rules or {}}}
    return unit(years, 0.08, policy, top, {"timing": timing, "inflation": 0}, **({"count": 1} | asset))


def one_crew(**asset):
    job = {"replace": {"at_years": 4, "duration_hours": 100}}
    return fleet(job, top={"fleet": {"crews": 1}}, count=20, downtime_cost_per_hour=50, **RISING, **asset)


def life(data, **options):
    return economic_life(data, **options).summary["assets"]["unit"]


def assert_costs(eac, data, age, error=0.0, replications=400):
    costs = yearly_costs(for_a_century(data, ages={"unit": age}), replications) / data["assets"]["unit"]["count"]
    stderr = (costs.var() / replications + error**2) ** 0.5
    assert stderr < 0.004 * eac
    assert eac == pytest.approx(costs.mean(), abs=4 * stderr + 0.001 * eac)


@pytest.mark.parametrize("seed", [0, 2, 7, 9, 11])
def test_the_life_of_a_generated_fleet_costs_within_half_a_percent_of_the_best(seed):
    data = discounted_scenario(seed)
    summary = economic_life(data, replications=60).summary
    assert TypeAdapter(LifeSummary).validate_python(summary, strict=True) == summary
    for name, found in summary["assets"].items():
        years = found["chain"]["like_for_like"]["years"] if "chain" in found else found["years"]
        ages = sorted({years, *(row["year"] for row in found["table"])})
        assert regrets(data, name, ages, 60)[years][0] < 0.005


def test_a_queue_moves_the_life_and_the_table_tells_the_same():
    data = one_crew()
    found, closed = life(data, replications=2), life(data, closed_form=True)
    assert regrets(data, "unit", range(3, 10), 2)[found["years"]][0] == 0
    assert (found["years"], found["closed_form"]["years"], closed["years"]) == (6, 5, 5)
    assert "simulation" not in closed and not closed["exact"]
    assert min(found["table"], key=lambda row: row["eac"])["eac"] == found["eac"]
    assert_costs(found["eac"], data, 6, replications=2)


def test_run_and_life_agree_on_the_mixed_fleet():
    result = economic_life("mixed-fleet", replications=40)
    by_run = run("mixed-fleet", replications=40).summary["policies"]["at-4-years"]["economic_life"]
    assert result.summary["assets"]["earthmover"]["years"] == by_run["earthmover"]["years"] == 7
    assert "simulated" in result.verdict() and "approximation" not in result.verdict()
    assert "simulado" in result.verdict("es") and {"eac", "optimum", "delay"} <= result.figures().keys()


@pytest.mark.parametrize(
    "asset",
    [
        {"failures": {"m": WEAR | {"scale_hours": 6000, "cost": 2000, "repair_hours": 600}}},
        {
            "failures": {"m": {"shape": 0.5, "scale_hours": 1000, "cost": 10_000}},
            "warranty": {"after_repair_months": 3},
        },
        {"failures": {"m": WEAR}, "hours_per_month": [700] * 30 + [50] * 40},
    ],
)
def test_a_lone_unit_that_the_closed_form_misjudges_is_simulated(asset):
    data = fleet(**RISING | asset)
    found = life(data, replications=1500)
    assert not found["exact"] and abs(found["closed_form"]["eac"] / found["eac"] - 1) > 0.005
    assert_costs(found["eac"], data, found["years"], found["simulation"]["eac_stderr"], 1500)


@pytest.mark.parametrize(
    "asset",
    [
        {"price": 1000, "failures": {"m": WEAR | {"scale_hours": 4000, "cost": 100, "repair": "replace"}}},
        RISING | {"count": 3, "duty": 2, "failures": {"m": WEAR}},
        RISING | {"failures": {"m": WEAR}, "hours_per_month": [700, 0, 300, 700]},
    ],
)
def test_what_is_called_exact_is_the_cost_of_a_long_horizon(asset):
    found = life(data := fleet(**asset))
    assert found["exact"] and "simulation" not in found
    assert_costs(found["eac"], data, found["years"])


def test_random_lives_at_a_negative_rate_are_not_called_exact():
    found = life(unit(rate=-0.02, price=100, failures={"m": WEAR | {"repair": "replace"}}))
    assert [reason["code"] for reason in found["reasons"]] == ["later_lives"]


@pytest.mark.parametrize("timing", ["year-end", "continuous"])
def test_a_short_life_with_downtime_is_simulated_too(timing):
    mode = {"shape": 3, "scale_hours": 4000, "cost": 600, "repair_hours": 50}
    data = fleet(years=4, timing=timing, price=1000, failures={"m": mode})
    result = economic_life(data, replications=800)
    found = result.summary["assets"]["unit"]
    short = found["short_life"]
    assert found["years"] == (short["years"] if timing == "continuous" else 1)
    assert_costs(short["eac"], data, short["years"], short["saving_stderr"], 1200)
    assert "operating hours" in result.verdict() and "horas de operación" in result.verdict("es")
    assert "optimum" in result.figures()


def following(data, first, then, replications):
    """The present cost of replacing every unit after some years, and then at an age.

    Dates stand in for that age where the first units outlive it. They are the same if no replacement has to wait.
    """
    data = for_a_century(data, ages={"unit": then})
    rule = data["policies"]["p"]["assets"]["unit"]["replace"]
    rule["fleet_dates_years"] = [max(first, 1e-6)]
    if "duration_hours" not in rule:
        rule["at_years"] = YEARS
        rule["fleet_dates_years"] += range(first + then, YEARS, then)
    return yearly_costs(data, replications).mean() / 0.08


def test_keep_or_replace_counts_the_queue_on_both_sides():
    data = one_crew(in_service=[{"age_years": 2, "count": 20}])
    advice = economic_life(data, replications=2).summary["keep_or_replace"]
    life = advice[0]["challenger_years"]
    together = [following(data, first, life, 2) for first in range(6)]
    firsts = [decision["keep_years"] for decision in advice for _ in range(decision["count"])]
    advised = for_a_century(data, ages={"unit": YEARS}) | {"horizon_years": YEARS}
    del advised["policies"]["p"]["assets"]["unit"]["replace"]["at_years"]
    assert all(decision["one_after_another"] for decision in advice)
    dates = [
        (f"unit {n + 1}", year + n * 100 / 8760) for n, first in enumerate(firsts) for year in range(first, YEARS, life)
    ]
    advised["policies"]["p"]["replace"] = {"schedule": [{"unit": name, "at_years": time} for name, time in dates]}
    assert yearly_costs(advised, 2).mean() / 0.08 <= min(together)


@pytest.mark.parametrize(("age", "hours", "cost"), [(2, 8760, 20_000), (1, 1000, 5000)])
def test_units_that_take_turns_are_kept_as_long_as_costs_least(age, hours, cost):
    owned, mode = {"age_years": age, "hours": hours, "count": 2}, WEAR | {"repair_hours": 100, "cost": cost}
    data = fleet(years=6, count=2, duty=1, in_service=[owned], failures={"m": mode}, **RISING)
    (advice,) = economic_life(data, replications=300).summary["keep_or_replace"]
    costs = [following(data, first, advice["challenger_years"], 300) for first in range(5)]
    assert costs[advice["keep_years"]] < 1.001 * min(costs)
    assert 2 * advice["saving"] == pytest.approx(costs[0] - costs[advice["keep_years"]], abs=0.002 * costs[0])


def test_a_unit_on_duty_faces_a_challenger_on_duty():
    def advice(**asset):
        decisions = economic_life(fleet(**RISING | asset)).summary["keep_or_replace"]
        return [(d["keep_years"], d["saving"], d["challenger_eac"]) for d in decisions]

    old, wears = {"age_years": 1}, {"m": WEAR | {"cost": 30_000}}
    on_duty, waiting = advice(count=2, duty=1, in_service=[old | {"count": 2}], failures=wears)
    assert on_duty == pytest.approx(advice(in_service=[old], failures=wears)[0])
    assert waiting == pytest.approx(advice(in_service=[old])[0])


@pytest.mark.parametrize(("runs", "code"), [(30, "life_simulated_apart"), (1, "life_not_simulated")])
def test_a_fleet_that_is_too_large_says_what_was_left_out(monkeypatch, runs, code):
    data = one_crew()
    data["assets"]["other"] = deepcopy(data["assets"]["unit"])
    data["policies"]["p"] = data["policies"]["p"]["assets"]["unit"]
    one_run = fleet_at_age(Batch(case_of(load(one_crew()))), "unit", 5).workload.events
    monkeypatch.setattr(corrections, "_MOST_EVENTS_IN_ALL", runs * one_run)  # two types take 20 apart, and 40 together
    assert code in [notice["code"] for notice in economic_life(data).summary["notices"]]
    assert code not in [notice["code"] for notice in economic_life(data, replications=2).summary["notices"]]


def test_the_replacement_s_job_is_in_the_lcc_and_not_in_the_overhaul_interval():
    def answers(hours):
        rules = {"overhaul": {"every_years": 2, "cost": 9000}, "replace": {"at_years": 5, "duration_hours": hours}}
        data = fleet(rules, years=8, downtime_cost_per_hour=100, failures={"m": WEAR}, **RISING)
        summary = economic_life(data, overhaul=True, lcc=True, closed_form=True).summary
        return summary["assets"]["unit"]["overhaul"], summary["lcc"]["methods"]["weibull"]["lcc"]

    (interval, lcc), (slow_interval, slow_lcc) = answers(0), answers(50)
    assert slow_interval == interval
    assert slow_lcc - lcc == pytest.approx(5000 / 1.08**5)


def test_the_command_takes_the_options_of_a_simulation(tmp_path):
    changes = {"horizon_years": 2, "policies.p.replace.at_years": 1, "policies.p.replace.duration_hours": 500}
    changes |= {"assets.earthmover.failures.m.per_year": 1, "assets.earthmover.failures.m.cost": 9000}
    asked = ["life", "earthmover", "--json", *(f"--set={path}={value}" for path, value in changes.items())]
    done = command(*asked, "--replications", 3, "--seed", 5, "--engine", "simpy", "--workers", 1, cwd=tmp_path)
    same, other = (economic_life("earthmover", set=changes, replications=3, seed=seed) for seed in (5, 6))
    assert json.loads(done.stdout)["assets"] == same.summary["assets"] != other.summary["assets"]
    assert "simulation" not in json.loads(command(*asked, "--closed-form", cwd=tmp_path).stdout)["assets"]["earthmover"]
    with pytest.raises(InputError, match="cannot go with --closed-form"):
        economic_life("pump", closed_form=True, replications=10)


def test_a_simulated_life_still_has_its_marginal_cost_under_continuous_timing():
    wear = WEAR | {"repair": {"model": "kijima1", "q": 0.6}}
    life = economic_life(fleet(timing="continuous", price=50_000, failures={"wear": wear})).summary["assets"]["unit"]
    marginal = {row["year"]: row["marginal"] for row in life["table"]}
    assert "simulation" in life
    for side in life["marginal_at_optimum"].values():
        assert marginal[int(life["years"])] < side < marginal[int(life["years"]) + 2]
