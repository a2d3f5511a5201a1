"""The long run the slow way: the plain life-cycle cost of a very long horizon, over its annuity.

It rewrites the scenario by hand and reads nothing but the total, so it shares no long-run rule with the product.
"""

import math
from copy import deepcopy

import numpy as np

import fleetlife
from fleetlife.engines.batch import Batch
from fleetlife.scenario.case import case_of
from generated import generated_scenario

YEARS = 120
JOB = ("duration_hours", "spare")
TRIGGERS = ("at_years", "at_hours", "at_health", "at_failure", "repair_cost_limit", "fleet_dates_years")


def discounted_scenario(seed):
    """A generated scenario with a real rate of 6% or more, so that 120 years leave under 0.1%."""
    data = generated_scenario(seed).to_dict()
    data["economics"]["discount_rate"] = 0.1
    for name, asset in data["assets"].items():  # so that an age between the first and the last is best
        asset["annual_costs"]["wear"] = {"first": 300, "step": 900 + 700 * (seed % 3)}
        data["policies"]["p"]["assets"].setdefault(name, {})
        if "progress" in asset:  # rising costs would outlast the 120 years
            asset["progress"]["running_cost"] = -abs(asset["progress"]["running_cost"])
    return data


def _like_for_like(data, name):
    data["assets"][name].pop("replaced_by", None)
    if rule := data["policies"]["p"].get("replace"):
        rule["schedule"] = [entry for entry in rule["schedule"] if not entry["unit"].startswith(name)]


def for_a_century(data, *, new=False, ages=None):
    data, horizon, stated = deepcopy(data), data["horizon_years"], fleetlife.load(data).assets
    for name, asset in data["assets"].items():
        rules = data["policies"]["p"]["assets"][name]
        rule = rules["replace"] = rules.get("replace") or {}
        if name in (ages or {}):
            rule = rules["replace"] = {key: rule[key] for key in JOB if key in rule} | {"at_years": ages[name]}
            _like_for_like(data, name)
            for row in asset.get("in_service", []):
                row["use_factor"] = 1
        longest = max(horizon, 60) if any(rule.get(key) for key in TRIGGERS) else horizon
        rule["at_years"] = min(rule.get("at_years", longest), longest, stated[name].listed_years)
        if dates := rule.get("fleet_dates_years"):
            step = dates[-1] - ([0, *dates][-2])
            dates += [dates[-1] + step * n for n in range(1, math.ceil(YEARS / step))]
        if new:
            rows = asset["in_service"]
            asset["in_service"] = [{"age_years": 0, "count": r["count"], "use_factor": r["use_factor"]} for r in rows]
    return data | {"horizon_years": YEARS}


def _unpaid(data):
    """What buying the units in service would add, at age 0. With a resale curve they count at their price already."""
    unsold = [asset for asset in data["assets"].values() if "resale" not in asset]
    prices = sum(asset["price"] * row["count"] for asset in unsold for row in asset["in_service"])
    return prices * (1 - data["economics"]["tax_rate"])


def yearly_costs(data, replications, seed=77, *, new=False):
    """Of each replication."""
    batch, economics = Batch(case_of(fleetlife.load(data))), data["economics"]
    lcc = batch.rows("compiled", seed, 0, replications)[:, batch.layout.total("lcc")] + (_unpaid(data) if new else 0)
    rate, inflation = economics["discount_rate"], economics["inflation"]
    v = (1 + inflation) / (1 + rate)
    if economics["timing"] == "continuous":
        return lcc / ((1 - v**YEARS) / -np.log(v))
    first = (1 + rate) ** {"year-end": -1, "mid-year": -0.5, "year-start": 0}[economics["timing"]]
    return lcc / (first * (1 - v**YEARS) / (1 - v))


def regrets(data, asset, ages, replications):
    """What each age costs over the best, as a share of the best, with its standard error."""
    costs = np.array([yearly_costs(for_a_century(data, ages={asset: age}), replications) for age in ages])
    best = costs[costs.mean(axis=1).argmin()]
    excess = (costs - best) / abs(best.mean())
    return dict(zip(ages, zip(excess.mean(axis=1), excess.std(axis=1) / replications**0.5, strict=True), strict=True))
