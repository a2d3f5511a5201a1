"""The yearly objectives and the advice about the long run, against the plain cost of a very long horizon."""

import numpy as np
import pytest

import fleetlife
from fleetlife.core.messages import variation

AGE = "policies.p.replace.at_years"
CENTURY = 120  # at 8%, it leaves out 0.01%


def machines(horizon=24, replace=None, fleet=None, **asset):
    unit = {
        "price": 100_000,
        "resale": {"method": "declining-balance", "years": 10, "salvage": 10_000},
        "annual_costs": {"om": {"first": 5000, "step": 4000}},
        "downtime_cost_per_hour": 100,
    }
    return {
        "format": 1,
        "horizon_years": horizon,
        "economics": {"discount_rate": 0.08},
        "fleet": fleet or {},
        "assets": {"m": unit | asset},
        "policies": {"p": {"replace": {"at_years": 4, **(replace or {})}}},
    }


def changeover(horizon=24):
    return machines(horizon, {"duration_hours": 500}, in_service=[{"age_years": 4}])


def one_crew():
    """New units all queue for the crew, and these do not."""
    owned = [{"age_years": 0.4 * n} for n in range(10)]
    return machines(24, {"duration_hours": 300}, {"crews": 1}, in_service=owned)


def short_lived():
    wear = {"shape": 3, "scale_hours": 4000, "cost": 50_000}
    return machines(4, resale=None, failures={"wear": wear}) | {"economics": {"discount_rate": 0}}


def brute_force(data, ages):
    """The yearly cost at each age, where nothing is random."""
    policies = {str(age): {"replace": data["policies"]["p"]["replace"] | {"at_years": age}} for age in ages}
    found = fleetlife.optimize(
        data | {"horizon_years": CENTURY, "policies": policies},
        {f'policies."{age}".replace.at_years': [age] for age in ages},
        objective="p50",
        replications=2,
        engine="compiled",
    ).summary["policies"]
    return {age: found[str(age)]["objective"] * 0.08 / (1 - 1.08**-CENTURY) for age in ages}


def codes(summary):
    return {notice["code"] for notice in summary["notices"]}


@pytest.mark.parametrize("data", [changeover(), one_crew(), machines(in_service=[{"age_years": 7}])])
def test_endless_is_the_cost_of_a_century(data):
    ages = list(range(3, 13))
    costs = brute_force(data, ages)
    result = fleetlife.optimize(data, {AGE: ages}, objective="endless", replications=2)
    assert result.tables["points"]["objective"].tolist() == pytest.approx(list(costs.values()), rel=5e-4)
    assert result.summary["best"]["values"] == {AGE: min(costs, key=costs.get)}
    assert result.summary["economic_life"]["m"]["reason"] is None


def test_eac_starts_the_fleet_new():
    new = one_crew()
    new["assets"]["m"] |= {"in_service": [], "count": 10}
    found = fleetlife.optimize(one_crew(), {AGE: [8]}, objective="eac", replications=2).summary
    assert found["best"]["objective"] == pytest.approx(brute_force(new, [8])[8], rel=5e-4)


@pytest.mark.parametrize("horizon", [10, 13, 24])
def test_following_the_advice_costs_what_the_best_age_does(horizon):
    result = fleetlife.optimize(changeover(horizon), {AGE: (2, horizon)}, replications=2)
    found, winner = result.summary["long_run"], result.summary["best"]["values"][AGE]
    advised = found["best"]["values"][AGE]
    costs = brute_force(changeover(), {*np.arange(2, horizon, 0.5).tolist(), winner, advised})
    assert found["differs"] == (costs[winner] > 1.001 * costs[advised])
    assert costs[advised] < 1.001 * min(costs.values())
    assert found["saving"]["mean"] == pytest.approx(costs[winner] - costs[advised], abs=5e-4 * costs[winner])
    assert ("Go by the long run" in result.verdict()) == found["differs"] == (horizon != 13)
    assert ("Guíese por el largo plazo" in result.verdict("es")) == found["differs"]


def test_a_winner_that_holds_in_the_long_run_is_left_alone():
    result = fleetlife.optimize(machines(), {AGE: (1, 12, 1)})
    assert not result.summary["long_run"]["differs"]
    assert "Go by" not in result.verdict()


@pytest.mark.parametrize(
    ("data", "ages", "options", "reason"),
    [
        (changeover(), [3, 5], {}, "not_tried"),
        (machines(replace={"at_hours": 20_000}), [1, 2], {}, "other_triggers"),
        (machines(replace={"schedule": [{"unit": "m 1", "at_years": 3}]}), [1, 8], {}, "other_triggers"),
        (changeover(), (6, 14, 1), {"min_availability": 0.9955}, "floor"),
        (changeover(), [7, 8, 9], {}, None),
        (short_lived(), (0.1, 2, 0.1), {}, "whole_years"),
    ],
)
def test_an_age_that_is_not_the_economic_life_has_its_reason(data, ages, options, reason):
    result = fleetlife.optimize(data, {AGE: ages}, objective="endless", replications=2, **options)
    assert result.summary["economic_life"]["m"]["reason"] == reason
    assert (", not " in result.verdict()) == (reason is not None)


@pytest.mark.parametrize(("replaced_by", "compared"), [(["new"], "new"), (["m", "new"], "m")])
def test_only_a_type_that_follows_itself_is_held_to_its_economic_life(replaced_by, compared):
    data = machines(12, replaced_by=replaced_by)
    data["assets"]["new"] = {"count": 0, "price": 50_000, "annual_costs": {"om": {"first": 0, "step": 2000}}}
    summary = fleetlife.optimize(data, {AGE: [2, 6]}, objective="endless").summary
    assert list(summary["economic_life"]) == [compared]
    assert (summary["economic_life"][compared]["reason"] == "several_types") == (compared == "new")


def test_ages_that_no_unit_reaches_cost_exactly_the_same():
    wear = {"shape": 8, "scale_hours": 8760, "cost": 100, "repair": "replace", "repair_hours": 50}
    data = machines(fleet={"crews": 1}, count=2, failures={"wear": wear})
    found = fleetlife.optimize(data, {AGE: [4, 8, 20]}, objective="eac", replications=20)
    assert found.tables["points"]["over_best"].tolist() == [0, 0, 0]


def test_a_later_point_that_needs_the_whole_fleet_has_all_measured_so():
    # The first grid has only even ages, at which one life serves. Its refinement has others.
    data = machines(horizon=100, price=104_000)
    found = fleetlife.optimize(data, {AGE: (2, 100)}, objective="eac", engine="compiled", replications=2)
    points = found.tables["points"].set_index(AGE)["objective"]
    odd = next(age for age in points.index if age % 1)
    assert points[[4, odd]].tolist() == pytest.approx(list(brute_force(data, [4, odd]).values()), rel=5e-4)


def stocked(**spare):
    data = machines(failures={"g": {"shape": 1, "scale_hours": 50_000, "spare": "s"}})
    return data | {"spares": {"s": {"stock": 1, "lead_time_hours": 500, **spare}}}


@pytest.mark.parametrize(
    ("data", "vary", "message"),
    [
        (one_crew(), "fleet.crews=1:2", variation.FREE_CREWS),
        (one_crew(), {"fleet": [{"crews": 2}]}, variation.FREE_CREWS),
        (one_crew() | {"fleet": {"crews": 1, "crew_cost_per_year": 9}}, "fleet.crews=1:2", None),
        (stocked(), "spares.s.stock=0:2", variation.FREE_SPARES),
        (stocked(price=9), "spares.s.stock=0:2", None),
        (stocked(), "spares.s.lead_time_hours=100,200", None),
        (changeover(), "assets.m.price=90000,100000", variation.FREE_CHANGE_IN_SERVICE),
        (changeover(), "assets.m.annual_costs.om.step=3000,4000", variation.FREE_CHANGE_IN_SERVICE),
        (machines(), "assets.m.price=90000,100000", None),
    ],
)
def test_nothing_is_free_by_oversight(data, vary, message):
    found = codes(fleetlife.optimize(data, vary, objective="p50", replications=2).summary)
    assert {code for code in found if code.startswith("vary_free")} == ({message.code} if message else set())
