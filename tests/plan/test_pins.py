"""Pinned units, against a search of every plan by hand."""

from itertools import product

import pytest

import fleetlife
from fleetlife import InputError

PRICE, YEARS, AGES = 100, 4, {"A": 5, "B": 1}


def fleet(pin, budget=None, **asset):
    units = [{"name": name, "age_years": age} for name, age in AGES.items()]
    machine = {"price": PRICE, "annual_costs": {"upkeep": {"first": 0, "step": 20}}, "in_service": units} | asset
    terms = {"pin": pin, "end": "sell"} | ({} if budget is None else {"budget": budget})
    return {"horizon_years": YEARS, "economics": {"discount_rate": 0}, "assets": {"m": machine}, "plan": terms}


def cost_of(age, replaced):
    total = 0
    for is_replaced in replaced:
        age = 0 if is_replaced else age
        total += PRICE * is_replaced + 20 * age
        age += 1
    return total


def first_year(replaced):
    return replaced.index(1) + 1 if 1 in replaced else "keep"


@pytest.mark.parametrize("budget", [None, PRICE])
@pytest.mark.parametrize("pin", [{"A": 3}, {"A": "keep"}, {"B": 1}, {"A": 4, "B": 2}])
def test_a_pinned_plan_is_the_cheapest_that_keeps_its_pins(pin, budget):
    costs = []
    for a, b in product(product((0, 1), repeat=YEARS), repeat=2):
        firsts = {"A": first_year(a), "B": first_year(b)}
        if pin.items() <= firsts.items() and not (budget and any(map(min, a, b))):
            costs.append(cost_of(AGES["A"], a) + cost_of(AGES["B"], b))
    summary = fleetlife.plan(fleet(pin, budget), replications=2).summary
    assert summary["cost"] == pytest.approx(min(costs)) == summary["simulated"]["lcc"]["mean"]
    for name, year in pin.items():
        assert next((line["year"] for line in summary["schedule"] if line["unit"] == name), "keep") == year


def test_the_simulator_keeps_a_pin_where_it_decides():
    failures = {"f": {"shape": 2, "scale_hours": 20_000, "cost": 5, "repair_hours": 200}}
    data = fleet({"A": 3, "B": "keep"}, duty=1, failures=failures, shortfall_cost_per_hour=0.1)
    summary = fleetlife.plan(data, replications=0, what_if=False).summary
    assert summary["decided_by"] == "simulation"
    assert [(line["unit"], line["year"]) for line in summary["schedule"]][:1] == [("A", 3)]
    assert "B" not in {line["unit"] for line in summary["schedule"]}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (fleet({"a": 1}), 'plan.pin.a: no unit has this name. Did you mean "A"'),
        (fleet({"A": 5}), "plan.pin.A: the plan ends with year 4"),
        (fleet({"A": 0}), "plan.pin.A: must be a year of the plan"),
        (fleet({"A": "never"}), "plan.pin.A: must be a year of the plan"),
        (fleet({"A": "keep"}, max_age_years=7), "plan.pin.A: this unit must go by year 3"),
        (fleet({"A": 2, "B": 2}, budget=PRICE), "no plan meets the budget in year 2.*a pin"),
    ],
)
def test_a_pin_that_cannot_hold_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        fleetlife.plan(data)
