"""Ordinary fleets at random, and what it costs to follow each command's advice on them.

Advice is written out as an ordinary policy and given to the simulator, on random numbers that no command saw. Nothing
but the total cost is read, so this shares no rule of economics with the product.
"""

import math
import random
from copy import deepcopy

import numpy as np

import fleetlife
from fleetlife.engines.batch import Batch
from fleetlife.scenario.case import case_of

FOR_EVER = 80  # years, after which the least real rate here leaves under 1%
EVENTS = 3e6  # for each policy
KINDS = ("alone", "standby", "crew", "spares", "repairs", "mixed")
JOB = ("duration_hours", "spare")


def ordinary_fleet(seed):
    """Machines that last 5 to 20 years. The seed sets what they share, and the other features come at random."""
    draw = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]

    def has(feature, chance=0.6):
        return kind == feature or (kind == "mixed" and draw.random() < chance)

    economics = {"discount_rate": draw.choice([0.08, 0.1, 0.12])}
    economics["timing"] = draw.choice(["year-end", "year-end", "mid-year", "continuous"])
    economics |= draw.choice([{}, {}, {"inflation": 0.02}, {"inflation": 0.02, "tax_rate": 0.25}])
    data = {"format": 1, "horizon_years": draw.choice([15, 20, 25]), "economics": economics, "assets": {}}
    has_crew, has_spares = has("crew"), has("spares")
    if has_crew:
        data["fleet"] = {"crews": 1, "planned_work": draw.choice(["stop", "run-on"])}
    if has_spares:
        data["spares"] = {"kit": {"stock": 1, "lead_time_hours": draw.choice([500, 1500]), "price": 1500}}
    rules = {}
    for name in ["a", "b"][: draw.choice([1, 1, 2])]:
        asset, rules[name] = _machine(draw, has("standby"), has_crew, has_spares, has("repairs"))
        data["assets"][name] = asset
    if draw.random() < 0.2:
        old = data["assets"]["a"]
        new = {key: deepcopy(value) for key, value in old.items() if key not in ("in_service", "duty")}
        new["annual_costs"]["service"]["first"] *= 0.6
        data["assets"]["next"] = new | {"count": 0, "price": 1.1 * old["price"], "available_from_years": 3}
        old["replaced_by"] = draw.choice([["a", "next"], ["next"]])
        rules["next"] = deepcopy(rules["a"])
    return data | {"policies": {"own": {"assets": rules}}}


def _machine(draw, has_standby, has_crew, has_spares, removes_wear):
    price = draw.choice([40_000, 100_000, 250_000])
    hours = draw.choice([2000, 4000, 7000])
    count = draw.choice([2, 2, 3, 4]) if has_standby else draw.choice([1, 2, 4, 8])
    wear = {"shape": draw.uniform(1.6, 2.8), "scale_hours": hours * draw.uniform(1.5, 3.5)}
    wear["cost"] = price * draw.uniform(0.02, 0.06)
    ages = [draw.choice([draw.randint(1, 12), round(draw.uniform(0.2, 12), 1)]) for _ in range(count)]
    if draw.random() < 0.3:
        ages = ages[:1] * count
    asset = {
        "price": price,
        "hours_per_year": hours,
        "resale": {"method": "declining-balance", "years": draw.choice([10, 15]), "salvage": 0.07 * price},
        "tax_depreciation": {"method": "straight-line", "years": 8},
        "annual_costs": {"service": {"first": price * draw.uniform(0.02, 0.07), "growth": draw.uniform(0.04, 0.15)}},
        "failures": {"wear": wear},
        "in_service": [{"age_years": age} for age in ages],
    }
    rules = {"replace": {"at_years": 10}}
    if has_standby or has_crew or has_spares:
        mean = draw.choice([24, 72, 168])
        wear["repair_hours"] = draw.choice([0, mean, {"dist": "exponential", "mean": mean}])
        rules["replace"]["duration_hours"] = draw.choice([0, 8, 120]) if wear["repair_hours"] else 120
    if has_standby:
        asset |= {"duty": count - 1, "shortfall_cost_per_hour": price * draw.choice([0, 0.002, 0.02])}
    else:
        asset["downtime_cost_per_hour"] = price * draw.choice([0.0002, 0.0006])
    if has_spares:
        wear["spare"] = "kit"
    if removes_wear:
        wear["repair"] = draw.choice(["perfect", *({"model": f"kijima{n}", "q": 0.4} for n in (1, 1, 2))])
    if draw.random() < 0.3:
        rules["overhaul"] = {"every_hours": 5 * hours, "cost": 0.15 * price}
        rules["overhaul"]["duration_hours"] = 200 if has_crew else 0
    if draw.random() < 0.15:
        asset["failures"]["wreck"] = {"shape": 2, "scale_hours": 25 * hours, "cost": 0.1 * price, "repair": "replace"}
    if draw.random() < 0.15:
        health = {"normal_life_hours": 10 * hours, "step_months": 36, "modifiers": {"leaks": [1, 1.1, 1.3]}}
        asset["health"] = health
    extras = {"warranty": {"after_purchase_months": 12}, "max_age_years": 14, "progress": {"running_cost": -0.02}}
    return asset | {key: value for key, value in extras.items() if draw.random() < 0.15}, rules


def with_machine_keys(data):
    """Its first type uses fuel, has a part that a failure or a change-out renews, and can be rebuilt."""
    asset, rules = data["assets"]["a"], data["policies"]["own"]["assets"]
    price, hours = asset["price"], asset["hours_per_year"]
    asset["consumption"] = {"fuel": {"per_hour": 0.1 * price / hours, "price": 1, "rise_per_1000_hours": 30 / hours}}
    asset["failures"]["engine"] = {"shape": 3, "scale_hours": 5 * hours, "cost": 0.3 * price, "repair": "perfect"}
    engine = {"every_hours": 3.5 * hours, "cost": 0.1 * price}
    rules["a"]["change_outs"] = {"parts": {"engine": engine}, "skip_within_years": 1}
    rebuilt = {key: deepcopy(value) for key, value in asset.items() if key not in ("in_service", "duty")}
    rebuilt["annual_costs"]["service"]["first"] *= 1.3
    data["assets"]["rebuilt"] = rebuilt | {"count": 0, "rebuild": True, "price": 0.55 * price, "replaced_by": ["a"]}
    asset["replaced_by"] = [*asset.get("replaced_by", ["a"]), "rebuilt"]
    rules["rebuilt"] = deepcopy(rules["a"])
    return data


def simulated(data, seed, replications):
    """Each replication's row, and their layout."""
    batch = Batch(case_of(fleetlife.load(data)))
    return batch.rows("compiled", seed, 0, replications), batch.layout


def costs(data, seed, replications):
    rows, layout = simulated(data, seed, replications)
    return rows[:, layout.total("lcc")]


def replications_for(data):
    return int(np.clip(EVENTS / Batch(case_of(fleetlife.load(data))).workload.events, 50, 20_000))


def at_ages(data, ages):
    data = deepcopy(data)
    for name, rules in data["policies"]["own"]["assets"].items():
        rules["replace"]["at_years"] = ages.get(name, ages["a"])
    return data


def best_age_rule(data):
    """The scenario with the best age for each type, found by trying them all in turn."""
    count = max(replications_for(data) // 4, 50)
    ages = dict.fromkeys(data["assets"], 10)
    for name in [*ages, *list(ages)[:-1]]:
        tried = [*range(1, 21), 23, 26, 30, 40]
        ages[name] = min(tried, key=lambda age: costs(at_ages(data, ages | {name: age}), 101, count).mean())
    return at_ages(data, ages)


def excess(data, other):
    """What one scenario costs more than another, as a share, and the standard error of that."""
    count = replications_for(other)
    ours, theirs = costs(data, 202, count), costs(other, 202, count)
    return (ours - theirs).mean() / theirs.mean(), (ours - theirs).std() / math.sqrt(count) / theirs.mean()


def plan_over_rule(data, rule, budget="unlimited"):
    """What a plan for a fleet that is sold at the horizon costs more than an age rule."""
    found = fleetlife.plan(data, budget=budget, set={"plan.end": "sell"}, what_if=False, replications=0).summary
    return excess(found["plan_scenario"], rule)


def budget_for(rule):
    """By year, a little more than an age rule spends. None where failures make that a matter of luck."""
    if any("wreck" in asset["failures"] for asset in rule["assets"].values()):
        return None
    rows, layout = simulated(rule | {"plan": {}}, 303, 20)
    spend = rows[:, layout.capital("purchases")] - rows[:, layout.capital("trade_ins")]
    return (1.02 * spend.max(axis=0).clip(0)).tolist()


def following(data, decisions, firsts):
    """The fleet for ever, with each unit replaced after some years and then at its challenger's economic life."""
    data = deepcopy(data) | {"horizon_years": FOR_EVER}
    schedule = []
    for unit, (decision, first) in enumerate(zip(decisions, firsts, strict=True)):
        number = 1 + sum(other["asset"] == decision["asset"] for other in decisions[:unit])
        for time in np.arange(first, FOR_EVER, decision["challenger_years"]).tolist():
            schedule.append({"unit": f"{decision['asset']} {number}", "at_years": time})
            if "next" in data["assets"] and decision["asset"] == "a" and time >= 3:
                schedule[-1]["with"] = "next"
    for rules in data["policies"]["own"]["assets"].values():
        rules["replace"] = {key: value for key, value in rules["replace"].items() if key in JOB}
    data["policies"]["own"]["replace"] = {"schedule": schedule}
    return data


def life_against_plan(data):
    """None if they replace the same units next year. Else what `life`'s list costs more than the plan's."""
    decisions = fleetlife.economic_life(data).summary["keep_or_replace"]
    plan = fleetlife.plan(data, what_if=False, replications=0).summary
    planned = {line["unit"] for line in plan["next_year"]["replace"]}
    names = [
        f"{name} {n}" for name, asset in data["assets"].items() for n in range(1, len(asset.get("in_service", [])) + 1)
    ]
    own = [decision["keep_years"] for decision in decisions]
    theirs = [0 if name in planned else years or 1 for name, years in zip(names, own, strict=True)]
    if own == theirs:
        return None
    return excess(following(data, decisions, own), following(data, decisions, theirs))
