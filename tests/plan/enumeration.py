"""Small fleets at random, and every plan for them, priced year by year from the conventions alone."""

import itertools
import math
from typing import NamedTuple

import numpy as np

LONGEST = 60


def small_fleet(seed):
    rng = np.random.default_rng(seed)
    years = int(rng.integers(3, 5))

    def machine():
        return {
            "price": float(rng.integers(60, 140)),
            "hours_per_year": 1000,
            "resale": {"method": "straight-line", "years": int(rng.integers(4, 9))},
            "annual_costs": {"upkeep": {"first": float(rng.integers(4, 14)), "growth": rng.uniform(0.1, 0.4)}},
            "failures": {"wear": {"shape": 2, "scale_hours": float(rng.integers(1500, 4000)), "cost": 6}},
        }

    def owned(rows):
        return [{"age_years": int(rng.integers(1, 8)), "failure_factor": rng.choice([1.0, 2.0])} for _ in range(rows)]

    assets = {"a": machine() | {"in_service": owned(2)}, "b": machine() | {"in_service": owned(1)}}
    assets["b"]["in_service"][0]["count"] = int(rng.integers(1, 3))
    if rng.random() < 0.6:
        progress = {"price": -0.05, "running_cost": -0.04}
        assets["c"] = machine() | {"count": 0, "available_from_years": int(rng.integers(3)), "progress": progress}
        assets["a"]["replaced_by"] = ["a", "c"]
    if rng.random() < 0.5:
        assets["a"]["max_age_years"] = int(rng.integers(5, 9))
    budget = [float(amount) for amount in rng.integers(40, 220, years)]
    plan = {"budget": budget if rng.random() < 0.5 else budget[0], "end": "sell" if seed % 2 else "continue"}
    plan |= {"carry_over": bool(seed // 2 % 2), "trade_ins": bool(seed // 4 % 2)}
    economics = {"discount_rate": 0.09, "inflation": rng.choice([0.0, 0.03])}
    return {"format": 1, "horizon_years": years, "economics": economics, "assets": assets, "plan": plan}


def with_unit_keys(scenario, seed):
    rng = np.random.default_rng([seed, 1])
    for asset in scenario["assets"].values():
        for row in asset.get("in_service", []):
            row |= {"cost_factor": rng.choice([0.5, 1.0, 1.6]), "use_factor": rng.choice([0.5, 1.0, 1.5])}
            if row["age_years"] < asset["resale"]["years"]:
                row["value"] = float(rng.integers(0, 70))
    return scenario


class Own(NamedTuple):
    """A unit's factors."""

    failures: float = 1.0
    cost: float = 1.0
    use: float = 1.0
    value: float = 1.0


class Enumeration:
    def __init__(self, scenario):
        self.assets, self.years, self.terms = scenario["assets"], scenario["horizon_years"], scenario["plan"]
        self.rate, self.inflation = scenario["economics"]["discount_rate"], scenario["economics"]["inflation"]
        self.v = (1 + self.inflation) / (1 + self.rate)

    def level(self, name, key, bought):
        return (1 + self.assets[name].get("progress", {}).get(key, 0)) ** bought

    def value(self, name, age, bought):
        asset = self.assets[name]
        return asset["price"] * max(1 - age / asset["resale"]["years"], 0) * self.level(name, "price", bought)

    def running(self, name, age, bought, factor):
        """Of the year that begins at an age, as of that year's start."""
        upkeep, wear = self.assets[name]["annual_costs"]["upkeep"], self.assets[name]["failures"]["wear"]
        failures = factor.failures * (2 * age + 1) * (1000 * factor.use / wear["scale_hours"]) ** 2
        cost = upkeep["first"] * (1 + upkeep["growth"]) ** age + failures * wear["cost"]
        return factor.cost * cost * self.level(name, "running_cost", bought) / (1 + self.rate)

    def keeping(self, name, age, bought, factor):
        """(cost, annuity) of 1, 2, ... more years."""
        running = annuity = 0.0
        for more in range(min(self.assets[name].get("max_age_years", math.inf) - age, LONGEST)):
            running += self.v**more * self.running(name, age + more, bought, factor)
            annuity += self.v**more / (1 + self.rate)
            sale = self.v ** (more + 1) * factor.value * self.value(name, age + more + 1, bought)
            yield factor.value * self.value(name, age, bought) + running - sale, annuity

    def successors(self, name, time):
        listed = self.assets[name].get("replaced_by", [name])
        return [other for other in listed if self.assets[other].get("available_from_years", 0) <= time]

    def credit(self, name, age, bought, factor):
        if self.terms["end"] == "sell":
            return 0.0
        chains = [
            self.keeping(other, 0, self.years, Own(use=factor.use)) for other in self.successors(name, self.years)
        ]
        eac = min(cost / annuity for cost, annuity in itertools.chain(*chains))
        return max([0.0, *(eac * annuity - cost for cost, annuity in self.keeping(name, age, bought, factor))])

    def ways(self, name, age, bought, factor, time=0):
        """Rows of the cost from now on, and the spending in each year."""
        if time == self.years:
            worth = factor.value * self.value(name, age, bought) + self.credit(name, age, bought, factor)
            return np.array([[-(self.v**time) * worth, *[0.0] * self.years]])
        found = []
        if age < self.assets[name].get("max_age_years", math.inf):
            found.append(self.ways(name, age + 1, bought, factor, time + 1))
            found[-1][:, 0] += self.v**time * self.running(name, age, bought, factor)
        for other in self.successors(name, time):
            price, sale = self.value(other, 0, time), factor.value * self.value(name, age, bought)
            found.append(self.ways(other, 1, time, Own(use=factor.use), time + 1))
            found[-1][:, 0] += self.v**time * (price - sale + self.running(other, 0, time, Own(use=factor.use)))
            found[-1][:, 1 + time] = (price - sale * self.terms["trade_ins"]) * (1 + self.inflation) ** time
        return np.vstack(found)

    def plans(self):
        """The cost of every plan, and what it asks of the budgets up to each year."""
        total = np.zeros((1, 1 + self.years))
        for name, asset in self.assets.items():
            for row in asset.get("in_service", []):
                usual = self.value(name, row["age_years"], 0)
                value = row["value"] / usual if "value" in row else 1
                own = Own(row["failure_factor"], row.get("cost_factor", 1), row.get("use_factor", 1), value)
                ways = self.ways(name, row["age_years"], 0, own)
                ways[:, 0] += row.get("value", usual)
                for _ in range(row.get("count", 1)):
                    total = (total[:, None] + ways).reshape(-1, 1 + self.years)
        return total[:, 0], self.so_far(total[:, 1:])

    def so_far(self, yearly):
        return np.cumsum(yearly, axis=-1) if self.terms["carry_over"] else yearly

    def allowed(self, spending, budget):
        """By plan and year."""
        return spending <= self.so_far(np.ones(self.years) * budget) + 1e-9
