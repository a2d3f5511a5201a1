"""A unit's own `cost_factor`, `use_factor` and `value`, against arithmetic and against scenarios without them."""

import numpy as np
import pytest

import fleetlife
from building import unit
from fleetlife.closed_form.solve import solve
from fleetlife.core.messages import keys, scenario
from fleetlife.engines.batch import Batch
from fleetlife.model.money import resale_values
from fleetlife.scenario.assets import Asset
from fleetlife.scenario.case import case_of

ENGINES = ("simpy", "compiled")
RESALE = {"method": "straight-line", "years": 10}
WEAR = {"shape": 2.5, "scale_hours": 6000, "cost": {"dist": "exponential", "mean": 90}}
MODES = {
    "minimal": WEAR,
    "fatal": WEAR | {"repair": "replace"},
    "with stops": WEAR | {"repair_hours": 50},
    "imperfect": WEAR | {"repair": {"model": "kijima1", "q": 0.5}},
}


def case(data):
    return case_of(fleetlife.load(data))


def costs(data, engine, count=20):
    batch = Batch(case(data))
    return batch.rows(engine, 1, 0, count)[:, batch.layout.total("lcc")]


def assert_costs(data, exact):
    assert solve(case(data)).exact
    assert solve(case(data)).mean == pytest.approx(exact)
    for engine in ENGINES:
        assert costs(data, engine) == pytest.approx(exact)


def assert_alike(data, other):
    ours, theirs = solve(case(data)), solve(case(other))
    assert ours.exact == theirs.exact
    assert (ours.mean, ours.sd, ours.quantile(0.9)) == pytest.approx((theirs.mean, theirs.sd, theirs.quantile(0.9)))
    for engine in ENGINES:
        assert costs(data, engine) == pytest.approx(costs(other, engine))


def machine(row, mode=WEAR, rate=0.08, policy=None, **changes):
    asset = {
        "price": 1000,
        "resale": RESALE,
        "annual_costs": {"upkeep": {"first": 40, "growth": 0.2}},
        "failures": {"wear": mode, "chance": {"per_year": 0.5, "cost": 20}},
        "in_service": [{"age_years": 2, **row}],
    }
    return unit(8, rate, policy, **(asset | changes))


def test_a_cost_factor_spares_revenue_and_overhauls_and_ends_with_its_unit():
    policy = {"replace": {"at_years": 4}, "overhaul": {"every_years": 3, "cost": 7}}
    row = {"age_years": 2, "cost_factor": 3}
    data = unit(5, policy=policy, annual_costs={"fuel": 100}, revenue=10, in_service=[row])
    assert_costs(data, 2 * 300 + 3 * 100 - 5 * 10 + 7)


@pytest.mark.parametrize("mode", ["minimal", "with stops"])
def test_a_cost_factor_is_a_dearer_type_for_a_unit_that_is_kept(mode):
    dearer = {
        "annual_costs": {"upkeep": {"first": 80, "growth": 0.2}},
        "failures": {"wear": MODES[mode] | {"cost_factor": 2}, "chance": {"per_year": 0.5, "cost": 40}},
    }
    common = {"hours_per_year": 3000, "downtime_cost_per_hour": 2}
    assert_alike(machine({"cost_factor": 2}, MODES[mode], **common), machine({}, **common, **dearer))


def test_only_the_first_fatal_failure_has_the_units_cost_and_value():
    """It comes within the year with chance 1 - 1/e. Each failure costs 10, and a new unit less the old one's value."""
    modes = {"f": {"per_year": 1, "cost": 10, "repair": "replace"}}
    row = {"age_years": 1, "cost_factor": 3, "value": 40}
    data = unit(1, price=100, resale=[100, 100], failures=modes, in_service=[row])
    exact = 10 + 20 * (1 - np.exp(-1))
    assert solve(case(data)).mean == pytest.approx(exact)
    sample = costs(data, "compiled", 400_000)
    assert sample.mean() == pytest.approx(exact, abs=4 * sample.std() / np.sqrt(len(sample)))
    assert costs(data, "simpy") == pytest.approx(sample[:20])


def test_a_value_falls_in_proportion_and_leaves_the_book_value_alone():
    """The curve has 750 at 2.5 and 600 at 4. The book has 500 and 200. The successor sells at 850, booked at 700."""
    data = unit(
        3,
        policy={"replace": {"at_years": 4}},
        economics={"tax_rate": 0.25},
        price=1000,
        resale=RESALE,
        tax_depreciation={"method": "straight-line", "years": 5},
        in_service=[{"age_years": 2.5, "value": 300}],
    )
    forgone = 300 - 0.25 * (300 - 500)
    sales = 240 - 0.25 * (240 - 200) + 850 - 0.25 * (850 - 700)
    assert_costs(data, forgone + 1000 - sales - 0.25 * (300 + 300))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("monthly", [False, True])
def test_a_use_factor_is_a_fleet_with_other_hours(mode, monthly):
    def fleet(factor, times):
        hours = {"hours_per_month": [100 * times, 400 * times]} if monthly else {"hours_per_year": 3000 * times}
        policy = {"replace": {"at_hours": 20_000}, "overhaul": {"every_hours": 12_000, "cost": 50}}
        data = machine({"use_factor": factor}, MODES[mode], policy=policy, replaced_by=["next"], **hours)
        data["assets"]["next"] = {"price": 900, "count": 0, "hours_per_year": 2000 * times, "failures": {"f": WEAR}}
        return data

    assert_alike(fleet(1.5, 1), fleet(1, 1.5))


def test_the_idle_share_follows_the_use():
    idle = {"state": "idle_share", "thresholds": [0.6], "values": [1, 3]}
    common = {
        "health": {"normal_life_hours": 90_000, "modifiers": {"idle": idle}},
        "policy": {"replace": {"at_years": 4}},
    }
    assert_alike(machine({"use_factor": 2}, hours_per_year=3000, **common), machine({}, hours_per_year=6000, **common))


def test_places_of_different_use_add_up_where_failures_end_lives():
    rows = [{"age_years": 2, "use_factor": factor} for factor in (0.5, 2)]
    found = solve(case(machine({}, MODES["fatal"], hours_per_year=3000, in_service=rows)))
    parts = [solve(case(machine({}, MODES["fatal"], hours_per_year=hours))) for hours in (1500, 6000)]
    assert found.exact
    assert (found.mean, found.sd**2) == pytest.approx((sum(p.mean for p in parts), sum(p.sd**2 for p in parts)))


@pytest.mark.parametrize("rate", [0, 0.08])
def test_the_long_run_keeps_the_places_use_and_the_economic_life_does_not(rate):
    def outcome(row, hours):
        policy = {"replace": {"at_years": 4}}
        data = machine(row, rate=rate, policy=policy, hours_per_year=hours, resale=None)
        return fleetlife.run(data, replications=2000).summary["policies"]["p"]

    ours, busier, plain = outcome({"use_factor": 2}, 3000), outcome({}, 6000), outcome({}, 3000)
    for key in ("long_run_eac", "endless_eac"):
        assert ours["closed_form"][key]["mean"] == pytest.approx(busier["closed_form"][key]["mean"], rel=5e-4)
        assert ours["closed_form"][key]["agrees"]
    assert ours["economic_life"] == plain["economic_life"]


def test_the_best_age_is_that_of_the_places_use():
    def best(row, hours):
        data = machine(row, policy={"replace": {"at_years": 4}}, hours_per_year=hours, resale=None)
        vary = {"policies.p.replace.at_years": list(range(1, 9))}
        return fleetlife.optimize(data, vary=vary, objective="eac", replications=200).summary["best"]["values"]

    assert best({"use_factor": 2}, 3000) == best({}, 6000) != best({}, 3000)


def test_keep_or_replace_prices_both_sides_at_the_places_use():
    ours = fleetlife.economic_life(machine({"use_factor": 2}, hours_per_year=3000)).summary
    busier = fleetlife.economic_life(machine({}, hours_per_year=6000)).summary
    assert ours["keep_or_replace"] == busier["keep_or_replace"]
    assert ours["assets"] == fleetlife.economic_life(machine({}, hours_per_year=3000)).summary["assets"]


def test_a_unit_that_is_due_brings_its_own_value():
    found = fleetlife.economic_life(machine({"cost_factor": 9, "value": 123}, hours_per_year=3000)).summary
    assert found["keep_or_replace"][0]["value_now"] == pytest.approx(123)
    assert found["due"]["trade_ins"] == pytest.approx(123)


def test_oldest_first_goes_by_the_places_use_and_states_the_types_life():
    def rule(row, hours):
        data = machine(row, hours_per_year=hours, resale=None) | {"plan": {"budget": 5000}}
        found = fleetlife.plan(data, what_if=False, replications=0).summary
        return found["oldest_first_cost"], found["oldest_first"]["lives"]

    cost, lives = rule({"use_factor": 2}, 3000)
    assert cost == pytest.approx(rule({}, 6000)[0])
    assert lives == rule({}, 3000)[1] != rule({}, 6000)[1]


def test_a_saved_plan_runs_at_the_plans_cost():
    row = {"cost_factor": 4, "use_factor": 1.5, "value": 400}
    data = machine(row, hours_per_year=3000) | {"plan": {"budget": 5000, "end": "sell"}}
    found = fleetlife.plan(data, what_if=False, replications=0).summary
    first = found["schedule"][0]
    assert first["trade_in"] == pytest.approx(400 * (10 - first["age_years"]) / 8)
    assert solve(case(found["plan_scenario"])).mean == pytest.approx(found["cost"])


@pytest.mark.parametrize(("key", "values"), [("cost_factor", [0.5, 2]), ("use_factor", [0.5, 2]), ("value", [0, 500])])
def test_each_key_can_be_uncertain(key, values):
    def data(row):
        return machine(row, policy={"replace": {"at_years": 4}}, hours_per_year=3000)

    path = f"assets.unit.in_service.0.{key}"
    uncertain = data({}) | {"uncertainty": {path: {"dist": "empirical", "values": values}}}
    found = fleetlife.run(uncertain, replications=40, per_replication=True).tables["replications"]["lcc"].to_numpy()
    is_drawn = np.array([np.isclose(found, costs(data({key: value}), "compiled", 40)) for value in values])
    assert is_drawn.any(axis=0).all()
    assert is_drawn.any(axis=1).all()


def test_more_hours_than_the_calendar_has_are_refused_for_a_successor_too():
    data = machine({"use_factor": 2}, hours_per_year=3000, replaced_by=["unit", "next"])
    data["assets"]["next"] = {"price": 900, "count": 0, "hours_per_month": [100, 400]}
    with pytest.raises(fleetlife.InputError, match=r"in_service.0.use_factor.*next.*1\.86") as refusal:
        fleetlife.load(data)
    assert refusal.value.has(scenario.USE_PAST_CALENDAR)


def test_a_value_needs_a_curve_to_follow():
    with pytest.raises(fleetlife.InputError, match=r"in_service.0.value") as refusal:
        fleetlife.load(machine({"age_years": 10, "value": 5}))
    assert refusal.value.has(keys.VALUE_WITHOUT_RESALE)
    assert_alike(machine({"age_years": 10, "value": 0}), machine({"age_years": 10}))


@pytest.mark.parametrize(
    "resale", [None, [50, 0, 20, 0], RESALE, {"method": "declining-balance", "years": 4, "salvage": 30}]
)
def test_the_check_knows_where_the_curve_is_zero(resale):
    asset = Asset(price=100, resale=resale)
    ages = np.arange(0, 12, 0.25)
    curve = np.interp(ages, np.arange(13), resale_values(100, asset.resale, 12))
    assert [asset.has_resale_at(age) for age in ages] == list(curve > 0)


def test_very_many_uses_are_priced_in_steps_at_nearly_their_own_cost(monkeypatch):
    scenario = fleetlife.load("quarry").to_dict()
    rows = [{"age_years": 1 + n % 9, "use_factor": 0.9 + n / 200} for n in range(24)]
    scenario["assets"] = {"loader": scenario["assets"]["loader"] | {"in_service": rows}}
    scenario |= {"plan": {}, "policies": {}, "uncertainty": {}, "baseline": None}
    each = fleetlife.plan(scenario, what_if=False, replications=0).summary
    monkeypatch.setattr("fleetlife.economics.network._MOST_USES", 20)
    stepped = fleetlife.plan(scenario, what_if=False, replications=0).summary
    assert stepped["cost"] != each["cost"] and stepped["cost"] == pytest.approx(each["cost"], rel=1e-4)
    assert {r["code"] for r in stepped["reasons"]} - {r["code"] for r in each["reasons"]} == {"many_uses"}
