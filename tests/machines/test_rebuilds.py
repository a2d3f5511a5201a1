"""Keep, rebuild or replace, against a recursion over whole years that is written here."""

from functools import cache

import numpy as np
import pytest

import fleetlife
from fleetlife import InputError
from fleetlife.core.messages import scenario as messages

RATE = 0.1


def fleet(seed=0, years=9, **top):
    rng = np.random.default_rng(seed)

    def machine(price, first):
        resale = {"method": "straight-line", "years": int(rng.integers(6, 14))}
        costs = {"upkeep": {"first": first, "step": float(rng.integers(2, 6))}}
        return {"price": price, "resale": resale, "annual_costs": costs, "max_age_years": 12}

    rows = [{"name": f"U{age}", "age_years": age} for age in (2, 6, 10)]
    assets = {
        "new": machine(200, 5) | {"replaced_by": ["new", "rebuilt"], "in_service": rows},
        "rebuilt": machine(float(rng.integers(50, 130)), 12) | {"count": 0, "rebuild": True},
    }
    return {"format": 1, "horizon_years": years, "economics": {"discount_rate": RATE}, "assets": assets, **top}


def ways(data, years):
    """From a unit's type, age and year: by first step, the least present cost of all up to some years."""
    assets = data["assets"]

    def value(name, age):
        return assets[name]["price"] * max(1 - age / assets[name]["resale"]["years"], 0)

    def run(name, age, year):
        upkeep = assets[name]["annual_costs"]["upkeep"]
        return (upkeep["first"] + upkeep["step"] * age + min(steps(name, age + 1, year + 1).values())) / (1 + RATE)

    @cache
    def steps(name, age, year):
        if year == years:
            return {"sell": -value(name, age)}
        found = {"new": assets["new"]["price"] - value(name, age) + run("new", 0, year)}
        if name == "new":
            found["rebuilt"] = assets["rebuilt"]["price"] + run("rebuilt", 0, year)
        return found | ({"keep": run(name, age, year)} if age < 12 else {})

    return steps, value


@pytest.mark.parametrize("seed", range(6))
def test_a_plan_is_the_cheapest_and_the_simulator_spends_the_same(seed):
    data = fleet(seed, plan={"end": "sell"})
    steps, value = ways(data, 9)
    least = sum(value("new", age) + min(steps("new", age, 0).values()) for age in (2, 6, 10))
    plan = fleetlife.plan(data, what_if=False, replications=2).summary
    assert (plan["cost"], plan["simulated"]["lcc"]["mean"]) == pytest.approx((least, least))
    assert all(line["trade_in"] == 0 for line in plan["schedule"] if line["replaced_by"] == "rebuilt")
    spent = [year["capital"]["mean"] for year in plan["simulated"]["years"]]
    assert [year["spend"] for year in plan["years"]] == pytest.approx(spent)


@pytest.mark.parametrize("seed", range(6))
def test_life_and_a_plan_that_goes_on_take_the_best_first_step(seed):
    data = fleet(seed, years=3)
    steps, _ = ways(data, 150)
    planned = {
        line["unit"]: line["replaced_by"]
        for line in fleetlife.plan(data, what_if=False, replications=0).summary["next_year"]["replace"]
    }
    for decision in fleetlife.economic_life(data).summary["keep_or_replace"]:
        costs = steps("new", decision["age_years"], 0)
        best = min(costs, key=costs.get)
        assert (
            ("keep" if decision["keep_years"] else decision["challenger"])
            == best
            == planned.get(decision["unit"], "keep")
        )
        assert decision["saving"] == pytest.approx(min(costs["new"], costs["rebuilt"]) - costs[best], abs=1e-3)


def once(price, tax=0.0):
    """A machine at the end of its life, which one rebuild can stretch."""
    lives = {"max_age_years": 3, "tax_depreciation": {"method": "straight-line", "years": 6}}
    old = lives | {
        "price": 150,
        "resale": [110, 85, 40],
        "replaced_by": ["rebuilt", "new"],
        "in_service": [{"age_years": 3}],
    }
    rebuilt = lives | {"count": 0, "rebuild": True, "price": price, "resale": [40, 35, 30], "annual_costs": {"run": 85}}
    new = lives | {"count": 0, "price": 220, "resale": [90, 70, 50], "annual_costs": {"run": 45}}
    economics = {"discount_rate": 0.15, "tax_rate": tax}
    return {
        "format": 1,
        "horizon_years": 3,
        "economics": economics,
        "assets": {"old": old, "rebuilt": rebuilt, "new": new},
    }


@pytest.mark.parametrize("tax", [0.0, 0.3])
def test_the_highest_quote_is_where_the_two_cost_the_same(tax):
    (decision,) = fleetlife.economic_life(once(79, tax)).summary["keep_or_replace"]
    quote = decision["rebuilds"][0]["highest_quote"]
    policies = {
        name: {"replace": {"schedule": [{"unit": "old 1", "at_years": 0, "with": name}]}} for name in ("new", "rebuilt")
    }
    costs = fleetlife.run(once(quote, tax) | {"policies": policies}, replications=1).summary["policies"]
    assert costs["rebuilt"]["lcc"]["mean"] == pytest.approx(costs["new"]["lcc"]["mean"])
    for price, choice in ((quote - 0.1, "rebuilt"), (quote + 0.1, "new")):
        (due,) = fleetlife.economic_life(once(price, tax)).summary["due"]["units"]
        assert (due["replaced_by"], due["trade_in"]) == (choice, 0 if choice == "rebuilt" else 40)


@pytest.mark.parametrize("trade_ins", [True, False])
def test_a_tight_budget_is_met_by_rebuilding(trade_ins):
    plan = fleetlife.plan(
        once(90) | {"plan": {"end": "sell", "trade_ins": trade_ins}}, budget=90, replications=0
    ).summary
    assert [
        (line["replaced_by"], year["spend"]) for line, year in zip(plan["schedule"], plan["years"], strict=False)
    ] == [("rebuilt", 90)]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"assets.old.replaced_by": ["new"]}, messages.REBUILD_OF_NOTHING),
        ({"assets.rebuilt.count": 1}, messages.REBUILD_BOUGHT_NEW),
        ({"assets.new.available_from_years": 2}, messages.NOTHING_AFTER_REBUILD),
        (
            {"policies.p.assets.new.replace": {"at_years": 2, "with": "rebuilt"}, "assets.new.count": 1},
            messages.REBUILD_NOT_LISTED,
        ),
        (
            {"policies.p.replace.schedule": [{"unit": "old 1", "at_years": t, "with": "rebuilt"} for t in (0, 1)]},
            messages.REBUILD_NOT_LISTED,
        ),
    ],
)
def test_a_rebuild_must_have_something_to_be_made_from(changes, message):
    with pytest.raises(InputError) as refusal:
        fleetlife.load(once(79), set=changes)
    assert refusal.value.has(message)


def test_a_rebuild_has_one_life_and_it_is_not_like_for_like():
    assert list(fleetlife.run("haul-trucks", replications=2).summary["policies"]["grouped"]["economic_life"]) == [
        "truck"
    ]
    with pytest.raises(InputError, match=r"policies\.grouped\.assets\.TYPE"):
        fleetlife.load("haul-trucks", set={"policies.grouped.replace.with": "rebuilt-truck"})


def test_sensitivity_reports_on_a_fleet_with_a_rebuild():
    result = fleetlife.sensitivity("haul-trucks", ["assets.truck.price=2000000,2500000"], replications=2)
    assert '"truck"' not in result.verdict() and "rebuilt-truck" not in result.verdict()
    assert [list(point["economic_life"]) for point in result.summary["sweep"]] == [["truck"]] * 2
