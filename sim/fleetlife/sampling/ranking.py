"""Comparing policies on common random numbers."""

import math
from functools import reduce
from itertools import combinations

import numpy as np

from fleetlife.engines.tally import Array
from fleetlife.results.common import BoundedEstimate
from fleetlife.results.run import Difference, OverBest, Standing
from fleetlife.sampling.statistics import ALPHA, mean_and_sd, mean_estimate

_ROUNDING = 1e-12  # of the cost: smaller differences come from the order of addition


def paired_difference(costs: Array, other: Array) -> Array:
    if costs is other:
        return np.zeros(len(costs))
    difference = costs - other
    return np.where(np.abs(difference) <= _ROUNDING * np.abs(other), 0.0, difference)


def alpha_for_pairs(policies: int) -> float:
    """The level at which the intervals of all pairs of policies hold together at 95% (Bonferroni)."""
    return ALPHA / max(math.comb(policies, 2), 1)


def chances_of_least(costs: list[Array]) -> list[float]:
    """For each series, the share of the places at which it is the least, with ties shared."""
    if len(costs) == 1:
        return [1.0]
    lowest = np.minimum.reduce(costs)
    is_least = np.array([paired_difference(values, lowest) == 0 for values in costs])
    chances: list[float] = np.mean(is_least / is_least.sum(axis=0), axis=1).tolist()
    return chances


def rank(costs: dict[str, Array], missed_variance: dict[str, float]) -> tuple[list[str], dict[str, Standing]]:
    """The policies from the cheapest mean up, and each one's standing.

    The best is picked from the same data, so intervals are Bonferroni-adjusted for all pairs: they hold together at
    95% whichever policy comes first. `chance_cheapest` is the share of futures in which a policy costs least, with
    ties shared. `missed_variance` is what rare failures should have added to each sample's variance.
    """
    lowest = reduce(np.minimum, costs.values())
    excess = {name: paired_difference(values, lowest) for name, values in costs.items()}
    order = sorted(costs, key=lambda name: mean_and_sd(excess[name])[0])
    chances = dict(zip(costs, chances_of_least(list(costs.values())), strict=True))
    standing: dict[str, Standing] = {
        name: {
            "rank": order.index(name) + 1,
            "over_best": _excess(costs, missed_variance, name, order[0]),
            "chance_cheapest": chances[name],
        }
        for name in costs
    }
    return order, standing


def differences(costs: dict[str, Array], missed_variance: dict[str, float], order: list[str]) -> list[Difference]:
    """For each pair of policies, what the later in `order` costs above the earlier."""
    return [
        {"policy": dearer, "against": cheaper, **_excess(costs, missed_variance, dearer, cheaper)}
        for cheaper, dearer in combinations(order, 2)
    ]


def saving(costs: dict[str, Array], missed_variance: dict[str, float], name: str, baseline: str) -> BoundedEstimate:
    over = _excess(costs, missed_variance, baseline, name)
    return {"mean": over["mean"], "stderr": over["stderr"], "interval": over["interval"]}


def _excess(costs: dict[str, Array], missed_variance: dict[str, float], name: str, other: str) -> OverBest:
    difference = paired_difference(costs[name], costs[other])
    identical = not difference.any()
    missed = 0.0 if identical else missed_variance[name] + missed_variance[other]
    over = mean_estimate(difference, alpha_for_pairs(len(costs)), missed)
    low = over["interval"][0]
    return {**over, "distinguishable": low is not None and low > 0, "identical": identical}
