"""What `run` advises where units share things, and the one story that its verdict tells."""

from pathlib import Path

import pytest

import fleetlife
from building import outcome, unit

CASES = Path(__file__).parent / "cases"
RISING = {"price": 100_000, "annual_costs": {"upkeep": {"first": 5000, "step": 4000}}}


def run(name, replications, set=None):
    return fleetlife.run(CASES / f"{name}.toml", replications=replications, set=set)


def codes(result):
    return [notice["code"] for notice in result.summary["notices"]]


def test_an_idle_unit_does_not_dilute_the_one_on_duty():
    found = run("standby-hours", 300, set={"policies.h.replace.at_hours": 20_000, "horizon_years": 60})
    policy = found.summary["policies"]["h"]
    assert policy["long_run_eac"]["mean"] == pytest.approx(64_570, rel=0.005)
    assert policy["closed_form"]["long_run_eac"] == {
        "mean": pytest.approx(64_570, rel=0.005),
        "exact": True,
        "agrees": True,
    }


def test_the_first_stock_is_not_charged_to_every_life():
    assert run("insurance-spare", 1000).summary["policies"]["p"]["economic_life"]["m"]["years"] == 4


def test_a_first_wave_at_the_crew_does_not_decide_the_life():
    policies = run("mixed-fleet", 300).summary["policies"]
    assert policies["at-4-years"]["economic_life"]["earthmover"]["years"] == 7
    assert policies["at-8-years"]["endless_eac"]["mean"] < policies["at-4-years"]["endless_eac"]["mean"]


@pytest.mark.parametrize(("name", "best"), [("one-crew", "at-6"), ("fleet-dates", "dates")])
def test_the_long_run_does_not_contradict_a_right_headline(name, best):
    result = run(name, 10)
    assert result.summary["best_policy"] == result.summary["best_policy_for_ever"] == best
    assert "In the long run" not in result.verdict()


def test_the_verdict_says_which_to_go_by_where_the_horizon_misleads():
    policies = {"at-8": {"replace": {"at_years": 8}}, "at-10": {"replace": {"at_years": 10}}}
    result = fleetlife.run(unit(10, 0.08, top={"policies": policies}, **RISING), replications=2)
    assert (result.summary["best_policy"], result.summary["best_policy_for_ever"]) == ("at-10", "at-8")
    assert 'Go by "at-8", unless the fleet will really be sold after 10 years' in result.verdict()
    assert "Guíese por «at-8»" in result.verdict("es")


def test_the_verdict_says_when_no_policy_replaces_at_the_economic_life():
    verdict = fleetlife.run(unit(24, 0.08, {"replace": {"at_years": 3}}, **RISING), replications=2).verdict()
    assert "add a policy that replaces at 8 years" in verdict
    assert "an independent calculation agrees" in verdict


@pytest.mark.parametrize("rate", [0.0, 0.002, 0.3])
def test_a_queue_that_costs_nothing_leaves_the_cycles_own_cost_at_any_rate(rate):
    data = unit(20, rate, {"replace": {"at_years": 7}}, {"fleet": {"crews": 1, "crew_cost_per_year": 1}}, **RISING)
    worth = [(1 + rate) ** -(year + 1) for year in range(7)]
    cycle = (100_000 + sum((5000 + 4000 * year) * each for year, each in enumerate(worth))) / sum(worth)
    assert outcome(data)["long_run_eac"]["mean"] == pytest.approx(cycle + 1, rel=5e-4)


@pytest.mark.parametrize(("other_age", "agrees"), [(5, True), (5.5, None)])
def test_below_a_real_rate_of_zero_the_closed_form_is_held_only_to_its_own_figure(other_age, agrees):
    data = unit(8, -0.03, {"replace": {"at_years": 6}}, price=25_000)
    data["policies"]["other"] = {"replace": {"at_years": other_age}}
    assert outcome(data)["closed_form"]["endless_eac"]["agrees"] is agrees


def test_below_a_real_rate_of_zero_it_is_the_limit_of_the_ratio():
    fatal = {"f": {"shape": 2, "scale_hours": 30_000, "cost": 500, "repair": "replace"}}
    resale = {"method": "straight-line", "years": 10}
    data = unit(20, -0.05, price=10_000, failures=fatal, resale=resale, economics={"timing": "continuous"})
    found = outcome(data, 4000)["long_run_eac"]
    plain = outcome(data | {"horizon_years": 150}, 10_000)["lcc"]
    annuity = (0.95**-150 - 1) / 0.05129329438755058
    assert found["mean"] == pytest.approx(plain["mean"] / annuity, abs=4 * plain["stderr"] / annuity)


def test_shared_luck_is_not_in_the_headline():
    result = run("two-vendors", 2000)
    assert result.summary["policies"]["B"]["chance_cheapest"] > 0.6
    assert "futures" not in result.verdict()


@pytest.mark.parametrize("repair_hours", [0, 1])
def test_the_chance_of_being_best_is_over_the_inputs(repair_hours):
    """B is the better in expectation wherever A's scale is under 18,400 hours, which is 70% of its range."""
    changes = {
        "uncertainty": {"assets.m.failures.f.scale_hours": {"dist": "uniform", "low": 11_400, "high": 21_400}},
        "assets.m.failures.f.repair_hours": repair_hours,
    }
    result = run("two-vendors", 1000, set=changes)
    assert result.summary["policies"]["B"]["chance_best"] == pytest.approx(0.7, abs=0.02)
    assert "the chance that it is really the best" in result.verdict()


@pytest.mark.parametrize(
    ("change", "cure", "code"),
    [
        ({"fleet.crews": 2}, {"fleet.crew_cost_per_year": 10}, "free_crew"),
        ({"spares.kit.stock": 2}, {"spares.kit.price": 10}, "free_spare"),
        ({"assets.unit.price": 10}, {"assets.unit.in_service": []}, "free_upgrade"),
    ],
)
def test_nothing_is_free_by_oversight(change, cure, code):
    top = {"fleet": {"crews": 1}, "spares": {"kit": {"stock": 1, "lead_time_hours": 0}}}
    data = unit(2, top=top | {"policies": {"a": {}, "b": {"set": change}}}, in_service=[{"age_years": 1}])
    assert code in codes(fleetlife.run(data, replications=2))
    assert code not in codes(fleetlife.run(data, replications=2, set=cure))


def test_sound_units_that_wait_for_planned_work_draw_a_warning():
    assert "waiting_to_be_served" in codes(run("one-crew", 2))
    assert "waiting_to_be_served" not in codes(run("one-crew", 2, set={"fleet.planned_work": "run-on"}))


def test_run_tells_of_a_life_under_a_year():
    wear = {"wear": {"shape": 3, "scale_hours": 2000, "cost": 100}}
    result = fleetlife.run(unit(3, 0.08, price=1000, failures=wear), replications=20)
    hours = result.summary["policies"]["p"]["economic_life"]["unit"]["short_life"]["hours"]
    assert hours == pytest.approx(2000 * (1000 / 100 / 2) ** (1 / 3), rel=0.02)
    assert "Whole years hide a saving" in result.verdict()


def test_a_successor_that_would_run_all_year_and_a_date_past_the_horizon_are_pointed_out():
    wear = {"wear": {"shape": 2, "scale_hours": 9000}}
    schedule = [{"unit": "unit 1", "at_years": 1, "with": "next"}, {"unit": "unit 1", "at_years": 2}]
    data = unit(2, policy={"replace": {"schedule": schedule}}, hours_per_year=2000)
    data["assets"]["next"] = {"count": 0, "price": 1, "failures": wear}
    assert {"successor_runs_all_year", "scheduled_past_the_horizon"} <= set(codes(fleetlife.run(data, replications=2)))
    assert "successor_runs_all_year" not in codes(
        fleetlife.run(data, replications=2, set={"assets.next.hours_per_year": 2000})
    )


@pytest.mark.parametrize("sobol", [False, True])
def test_sensitivity_gives_a_life_to_a_candidate_in_a_fleet_that_shares_things(sobol):
    data = unit(10, 0.08, top={"fleet": {"crews": 1, "crew_cost_per_year": 100}}, count=2, **RISING)
    data["assets"]["next"] = {"count": 0, **RISING}
    if sobol:
        found = fleetlife.sensitivity(data, {"assets.next.price": (30_000, 100_000)}, sobol=True, samples=16)
        assert "nan" not in found.verdict() and '"next"' in found.verdict()
    else:
        table = fleetlife.sensitivity(data, {"assets.next.price": [100_000, 30_000]}, replications=2).summary["sweep"]
        assert [point["economic_life"]["next"]["years"] for point in table] == [8, 4]


def test_run_and_life_agree_where_short_random_lives_begin_part_way_through_a_year():
    fatal = {"f": {"shape": 3, "scale_hours": 4000, "cost": 50, "repair": "replace"}}
    data = unit(3, 0.2, price=1000, failures=fatal)
    found, life = outcome(data, 400), fleetlife.economic_life(data).summary["assets"]["unit"]
    plain = outcome(data | {"horizon_years": 60}, 400)["lcc"]
    for eac in (
        found["economic_life"]["unit"]["eac"],
        found["closed_form"]["economic_life"]["unit"]["eac"],
        life["eac"],
    ):
        assert eac == pytest.approx(0.2 * plain["mean"], rel=0.015)  # the first life's own is 7% more


@pytest.mark.parametrize(("second_year", "basis"), [(700, "first_life"), (100, "whole_fleet")])
def test_a_series_longer_than_a_year_is_followed_for_ever_only_where_that_matters(second_year, basis):
    wear = {"f": {"shape": 2, "scale_hours": 4000, "cost": 100}}
    data = unit(5, 0.08, price=1000, failures=wear, hours_per_month=[701] * 12 + [second_year] * 12)
    found = outcome(data, 20)
    assert found["economic_life"]["unit"]["basis"] == basis
    assert found["closed_form"]["economic_life"]["unit"]["exact"] == (basis == "first_life")


def test_until_a_successor_is_on_sale_a_plan_buys_the_same_type():
    data = unit(6, 0.08, replaced_by=["next"], in_service=[{"age_years": 20}], **RISING)
    data["assets"]["next"] = {"count": 0, "available_from_years": 4, **RISING}
    first = fleetlife.plan(data, what_if=False, replications=0).summary["schedule"][0]
    (advice,) = fleetlife.economic_life(data).summary["keep_or_replace"]
    assert (first["year"], first["replaced_by"]) == (1, "unit")
    assert (advice["keep_years"], advice["challenger"]) == (0, "unit")
