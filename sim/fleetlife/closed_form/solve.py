"""The life-cycle cost of a case, without simulation."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.accounts import Accounts, add_shared_costs
from fleetlife.closed_form.distribution import CostDistribution, scheduled_distribution
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.poisson import Risks, add_scheduled
from fleetlife.closed_form.reasons import Reason, about_inputs, about_one_life, about_stocks
from fleetlife.model.layout import Layout
from fleetlife.model.money import Array
from fleetlife.scenario.case import Case

__all__ = ["Reason", "Solution", "reasons", "solve"]


@dataclass(frozen=True)
class Solution:
    reasons: list[Reason]
    mean: float
    sd: float
    failures: float
    overhauls: float
    replacements: float
    opening_cost: dict[str, float]
    cost_by_year: dict[str, Array]
    failures_by_year: Array
    distribution: CostDistribution

    @property
    def exact(self) -> bool:
        return not self.reasons

    @property
    def resolution(self) -> float:
        return self.distribution.resolution

    def cdf(self, x: ArrayLike) -> Array:
        return self.distribution.cdf(x)

    def quantile(self, p: ArrayLike) -> Array:
        return self.distribution.quantile(p)


def reasons(case: Case) -> list[Reason]:
    found = [reason for name in case.scenario.assets for reason in about_one_life(case, name)]
    return [*found, *about_stocks(case), *about_inputs(case)]


def solve(case: Case, distribution: bool = True) -> Solution:
    accounts, risks = Accounts(case.scenario), Risks(distribution)
    add_shared_costs(accounts, case.scenario)
    for name, asset in case.scenario.assets.items():
        machine = Machine(case, name)
        accounts.opening["purchase"] += asset.new_units * asset.price
        for category, values in machine.opening(np.array([row.age_years for row in asset.in_service])).items():
            accounts.opening[category] += float(values @ [row.count for row in asset.in_service])
        add_scheduled(accounts, risks, machine)
    categories = Layout.of(case.scenario).categories
    opening, costs = {c: accounts.opening[c] for c in categories}, {c: accounts.costs[c] for c in categories}
    parts = np.concatenate([list(opening.values()), *costs.values()])
    mean = math.fsum(parts)
    counts = [float(accounts.counts[name].sum()) for name in ("failures", "overhauls", "replacements")]
    shape = scheduled_distribution(risks, mean, 1e-9 * float(np.abs(parts).sum()))
    return Solution(
        reasons(case), mean, math.sqrt(risks.variance), *counts, opening, costs, accounts.counts["failures"], shape
    )
