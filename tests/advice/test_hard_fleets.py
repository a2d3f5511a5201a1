"""Fleets on which a closed form alone gives bad advice, against plain simulation or hand arithmetic."""

import tomllib
from copy import deepcopy
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import fleetlife
from advice.following import costs, excess


def case(name):
    return tomllib.loads((Path(__file__).parent / "cases" / f"{name}.toml").read_text(encoding="utf-8"))


def planned(data, **options):
    return fleetlife.plan(data, **({"what_if": False, "replications": 0} | options))


def best_age(data):
    """The scenario under the best single age, with the job that its own policy states."""
    stated = next(iter(data.get("policies", {}).values()), {})

    def at(age):
        return data | {"policies": {"p": stated | {"replace": stated.get("replace", {}) | {"at_years": age}}}}

    return min(map(at, range(1, 31)), key=lambda rule: costs(rule, 5, 100).mean())


@pytest.mark.parametrize(
    ("name", "budget"),
    [
        ("standby-shortfall", 500_000),
        ("standby-swap", "unlimited"),
        ("standby-swap", 200_000),
        ("standby-keep-too-long", "unlimited"),
        ("one-crew", "unlimited"),
    ],
)
def test_a_plan_for_units_that_share_things_is_as_good_as_the_best_age(name, budget):
    data = case(name)
    found = planned(data, budget=budget, set={"plan.end": "sell"}).summary
    assert found["decided_by"] == "simulation"
    assert excess(found["plan_scenario"], best_age(data))[0] < 0.02
    plain = costs(found["plan_scenario"], 9, 2000)
    assert found["cost"] == pytest.approx(plain.mean(), abs=8 * plain.std() / 2000**0.5 + 1e-6)


def test_one_crew_gets_its_jobs_one_after_another_and_no_proof_is_claimed():
    result = planned(case("one-crew"))
    starts = sorted(line["at_years"] for line in result.summary["schedule"])
    assert min(later - earlier for earlier, later in pairwise(starts)) > 119.9 / 8760
    assert "found by simulation" in result.verdict() and "no plan costs less" not in result.verdict()


def test_a_stated_virtual_age_does_not_get_the_repairs_benefit_again():
    data = case("kijima-stated-age") | {"horizon_years": 3}
    found = fleetlife.run(data, replications=20_000).summary["policies"]
    (policy,) = found.values()
    assert policy["closed_form"]["lcc"]["mean"] == pytest.approx(policy["lcc"]["mean"], rel=0.02)


def yearly(price, resale, upkeep, rate, age):
    years = np.arange(1, age + 1)
    present = price - resale / (1 + rate) ** age + (upkeep(years) / (1 + rate) ** years).sum()
    return present / ((1 + rate) ** -years.astype(float)).sum()


def test_a_policy_is_priced_at_its_own_age_past_the_horizon():
    result = fleetlife.run(case("horizon-cuts-policy"), replications=2)
    for name, age in ("at-4", 4), ("at-20", 20):
        exact = yearly(200_000, 200_000 * 0.025 ** (age / 25), lambda n: 10_000 * 1.2 ** (n - 1), 0.08, age)
        assert result.summary["policies"][name]["long_run_eac"]["mean"] == pytest.approx(exact)
    assert 'follow "at-4"' in result.verdict()


def test_a_policy_with_no_trigger_is_labelled_as_replacing_at_the_horizon(tmp_path):
    data = case("horizon-cuts-policy")
    data["policies"] = {"at-4": data["policies"]["at-4"], "never": {}}
    result = fleetlife.run(data, replications=2)
    exact = yearly(200_000, 200_000 * 0.025 ** (8 / 25), lambda n: 10_000 * 1.2 ** (n - 1), 0.08, 8)
    assert result.summary["policies"]["never"]["long_run_eac"]["mean"] == pytest.approx(exact)
    result.save(tmp_path)
    assert "no rule says when to replace" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_horizon_does_not_move_the_economic_life():
    lives = [fleetlife.economic_life(case("horizon-hides-life") | {"horizon_years": years}) for years in (3, 10, 40)]
    assert [life.summary["assets"]["old"]["years"] for life in lives] == [16] * 3


def test_a_plan_does_not_lead_into_a_year_that_its_budget_cannot_meet():
    data = case("budget-cliff")
    found = planned(data).summary
    assert "shortfall" not in found
    replaced = {line["unit"]: line["year"] - 1 for line in found["schedule"]}
    later = deepcopy(data)
    ages = [5 - replaced[unit] for unit in replaced] + [10] * (8 - len(replaced))
    later["assets"]["bus"]["in_service"] = [{"age_years": age} for age in ages]
    assert planned(later).summary["schedule"]


def test_where_no_plan_lasts_the_verdict_gives_the_year_and_the_amount():
    result = planned(case("budget-cliff"), budget=100_000)
    shortfall = result.summary["shortfall"]
    # Nothing can be bought in the first five years, so 8 buses go in years 6 to 8, and 3 of them in one year.
    assert shortfall["year"] == 8 and 3 * 265_000 < shortfall["budget"] < 3 * 281_000
    assert "runs short in year 8" in result.verdict() and "would save nothing" not in result.verdict()


def test_the_same_type_is_bought_until_its_successor_is_on_sale():
    (first, *_) = planned(case("successor-not-on-sale")).summary["schedule"]
    assert (first["year"], first["replaced_by"]) == (1, "diesel")


def test_no_type_is_bought_for_its_credit():
    assert "rebuilt" not in {line["replaced_by"] for line in planned(case("end-credit")).summary["schedule"]}


def test_a_unit_under_a_year_old_is_not_replaced_with_its_like():
    data = case("young-unit")
    assert not planned(data).summary["next_year"]["replace"]
    assert fleetlife.economic_life(data).summary["keep_or_replace"][0]["keep_years"] >= 1
