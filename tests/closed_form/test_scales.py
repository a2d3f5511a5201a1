"""Rare large losses beside many small ones, where no one lattice of money serves both."""

import numpy as np
import pytest

from building import unit
from fleetlife import load
from fleetlife.closed_form.solve import solve
from fleetlife.scenario.case import case_of

DRAWS = 20_000


@pytest.mark.parametrize("seed", [*range(24), 256])  # 256 has ripples before a long plateau
def test_the_distribution_matches_direct_draws(seed):
    chance = np.random.default_rng(seed)
    rates = 10 ** chance.uniform([-4, -1], [0, 3])
    costs = 10 ** chance.uniform([4, 0], [9, 3])
    random_cost = seed % 2
    small = {"dist": "gamma", "shape": 2, "scale": costs[1] / 2} if random_cost else costs[1]
    failures = {"large": {"per_year": rates[0], "cost": costs[0]}, "small": {"per_year": rates[1], "cost": small}}
    solution = solve(case_of(load(unit(10, 0.08, failures=failures))))
    large, many = (chance.poisson(rate, (DRAWS, 10)) for rate in rates)
    drawn = costs[0] * large + costs[1] * (chance.gamma(2 * many, 0.5) if random_cost else many)
    drawn = np.sort(drawn @ 1.08 ** -np.arange(1.0, 11))
    shares, slack = np.arange(1, DRAWS + 1) / DRAWS, solution.resolution + 1e-6
    bound = np.sqrt(np.log(2 / 1e-5) / (2 * DRAWS))  # Dvoretzky, Kiefer and Wolfowitz
    assert np.max(shares - solution.cdf(drawn + slack)) < bound
    assert np.max(solution.cdf(drawn - slack) - shares) < bound
    assert solution.quantile(0.05) == pytest.approx(drawn[DRAWS // 20], abs=np.ptp(drawn[[600, 1400]]) + slack)
