"""Consumption against integrals that are worked out here."""

import math

import numpy as np
import pytest
from scipy import integrate

import fleetlife
from building import outcome, table, unit
from fleetlife import InputError
from fleetlife.core.messages import keys

POWER = {
    "per_hour": 2300,
    "unit": "kWh",
    "price": 0.1,
    "rise_per_1000_hours": "1.5%",
    "max_rise": "20%",
    "kg_co2": 0.25,
}


def pump(policy=None, timing="continuous", **changes):
    economics = {"inflation": 0.02, "timing": timing}
    asset = {"hours_per_year": 2400, "consumption": {"power": POWER}, **changes}
    return unit(years=12, rate=0.08, economics=economics, policy=policy, **asset)


def yearly_cost(hours):
    return 2400 * 230 * (1 + min(1.5e-5 * hours, 0.2))


@pytest.mark.parametrize("engine", ["simpy", "compiled"])
@pytest.mark.parametrize("cycle", [2.5, math.inf])
def test_it_rises_with_the_hours_and_an_overhaul_restores_it(engine, cycle):
    def flow(t):
        return yearly_cost(2400 * (t % cycle)) * (1.02 / 1.08) ** t

    exact = integrate.quad(flow, 0, 12, points=[2.5, 5, 0.2 / 1.5e-5 / 2400, 7.5, 10])[0]
    found = outcome(pump({"overhaul": {"every_hours": 6000}} if cycle < math.inf else {}), engine=engine)
    assert found["closed_form"]["exact"]
    for cost in (found["lcc"], found["closed_form"]["lcc"], found["consumption"]["power"]["cost"]):
        assert cost["mean"] == pytest.approx(exact, rel=1e-11)


def test_the_years_have_its_quantity_wear_spending_and_emissions():
    result = fleetlife.run(pump(timing="year-end"), replications=1)
    first, second = table(result, "consumption")[:2]
    assert (first["quantity"], first["from_wear"]) == pytest.approx((2400 * 2300 * 1.018, 2400 * 2300 * 0.018))
    assert second["spending"] == pytest.approx(1.02 * yearly_cost(3600))
    assert second["kg_co2"] == pytest.approx(second["quantity"] / 4)
    assert table(result, "budget")[1]["mean"] == pytest.approx(second["spending"])


def test_a_unit_on_standby_or_under_repair_consumes_nothing():
    assert outcome(pump(count=2, duty=1))["lcc"]["mean"] == pytest.approx(outcome(pump())["lcc"]["mean"])
    failures = {"seal": {"shape": 1, "scale_hours": 500, "repair_hours": 700}}
    found = outcome(pump(failures=failures, consumption={"power": {"per_hour": 10, "price": 0}}), 50)
    running = found["unit_hours"]["running"]["mean"] * 2400 / 8760
    assert found["availability"]["mean"] < 0.8
    assert found["consumption"]["power"]["quantity"]["mean"] == pytest.approx(10 * running)


def test_a_policy_is_credited_with_what_it_saves():
    data = pump() | {"baseline": "p"}
    data["policies"]["restore"] = {"overhaul": {"every_hours": 7200}}
    policies = fleetlife.run(data, replications=1).summary["policies"]
    kept, restored = (policies[name]["consumption"]["power"] for name in ("p", "restore"))
    assert restored["share_from_wear"] == pytest.approx(0.054 / 1.054)
    assert restored["saving"]["quantity"] == pytest.approx(kept["quantity"]["mean"] - 12 * 2400 * 2300 * 1.054)


def test_the_best_overhaul_interval_is_the_square_root_rule():
    data = unit(hours_per_year=2400, consumption={"power": POWER | {"max_rise": None}})
    found = fleetlife.economic_life(data, overhaul=True, overhaul_cost=50_000).summary["assets"]["unit"]["overhaul"]
    assert found["hours"] == pytest.approx(math.sqrt(2 * 50_000 / (230 * 1.5e-5)), rel=1e-5)


def test_it_sets_the_economic_life():
    data = unit(price=400_000, hours_per_year=2400, consumption={"power": POWER | {"max_rise": None}})
    ages = np.arange(1, 20)
    eac = 400_000 / ages + 2400 * 230 * (1 + 1.5e-5 * 1200 * ages)
    found = fleetlife.economic_life(data).summary["assets"]["unit"]
    assert (found["years"], found["eac"]) == (ages[eac.argmin()], pytest.approx(eac.min()))


def test_an_uncertain_price_is_drawn():
    data = pump() | {"uncertainty": {"assets.unit.consumption.power.price": {"dist": "uniform", "low": 0, "high": 0.4}}}
    assert outcome(data, 4000)["lcc"]["p50"] == pytest.approx(2 * outcome(pump())["lcc"]["mean"], rel=0.05)


def test_it_needs_a_price_and_one_unit_of_measure():
    with pytest.raises(InputError, match=r"assets\.unit\.consumption\.power\.price") as refusal:
        fleetlife.load(unit(consumption={"power": {"per_hour": 1}}))
    assert refusal.value.has(keys.NO_CONSUMPTION_PRICE)
    data = pump()
    data["assets"]["other"] = {"price": 1, "consumption": {"power": POWER | {"unit": "MWh"}}}
    with pytest.raises(InputError) as refusal:
        fleetlife.load(data)
    assert refusal.value.has(keys.UNLIKE_CONSUMPTION_UNITS)


def test_a_consumption_with_no_name_is_told_to_take_one():
    with pytest.raises(InputError, match="consumption.*needs a name"):
        fleetlife.load(unit(consumption={"per_hour": 5, "price": 1}))
