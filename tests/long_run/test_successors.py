"""What `run` says of the long run under progress, successors and a greatest age."""

import pytest

import fleetlife
from fleetlife.scenario.case import cases_of
from fleetlife.scenario.endless import for_ever


def machine(upkeep=8000, **keys):
    resale = [100_000 * 0.75**age for age in range(1, 31)]
    return {"price": 100_000, "resale": resale, "annual_costs": {"upkeep": {"first": upkeep, "growth": "18%"}}, **keys}


def run(assets, ages, rate=0.08, horizon=10):
    policies = {f"at-{age}": {"replace": {"at_years": age}} for age in ages}
    scenario = {"horizon_years": horizon, "economics": {"discount_rate": rate}, "assets": assets, "policies": policies}
    return fleetlife.run(scenario, replications=2)


@pytest.mark.parametrize(("rate", "progress"), [(0, "-3%"), (0.01, "2%")])
def test_policies_are_followed_equally_long_where_progress_outruns_discounting(rate, progress):
    result = run({"old": machine(progress={"price": progress, "running_cost": progress})}, [5, 10], rate)
    assert len({for_ever(case).scenario.horizon_years for case in cases_of(result.scenario)}) == 1
    assert "progress_never_settles" in [notice["code"] for notice in result.summary["notices"]]


def test_with_no_discounting_the_long_run_ranks_as_the_sum_of_all_lives_does():
    def all_lives(age):
        one = 100_000 * (1 - 0.75**age) + sum(8000 * 1.18**year for year in range(age))
        return one / (1 - 0.97**age)

    policies = run({"old": machine(progress={"price": "-3%", "running_cost": "-3%"})}, [5, 10], 0).summary["policies"]
    assert all_lives(5) < 0.9 * all_lives(10)
    assert policies["at-5"]["endless_eac"]["mean"] < policies["at-10"]["endless_eac"]["mean"]


def test_a_like_for_like_life_is_no_advice_for_a_type_that_gives_way_to_another():
    assets = {"old": machine(20_000, replaced_by=["new"]), "new": machine(3000, count=0)}
    verdict = run(assets, [10], horizon=20).verdict()
    assert "add a policy" not in verdict
    assert verdict.count("That is if its like followed it") == 1
    assert "add a policy" in run({"old": machine(20_000)}, [10], horizon=20).verdict()


def test_a_life_cut_by_the_greatest_age_is_not_blamed_on_the_horizon():
    result = run({"old": machine(max_age_years=3)}, [5])
    assert "to the greatest age allowed: 3 years" in result.verdict()
    assert "horizonte: conviene" not in result.verdict("es")
