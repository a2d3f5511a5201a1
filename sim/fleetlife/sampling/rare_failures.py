"""What a sample has seen too seldom to be trusted on: rare costly failures, and heavy tails.

A run that happens to meet no such failure shows no spread at all, and would claim certainty about a wrong mean.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fleetlife.core.messages import sampling
from fleetlife.core.notices import Notice
from fleetlife.core.paths import join
from fleetlife.model.money import Discounting
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.statistics import mean_and_sd
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import mean_of
from fleetlife.scenario.workload import failures_per_unit, typical_cost_factor

_FEW = 100  # failures in a whole run, below which their sum is far from normal
_MATERIAL = 1e-4  # of the mean cost
_DOMINANT = 0.25  # of the variance
_LEAST_TO_JUDGE = 1000
_MOMENTS = 20  # spread over the horizon, at which a failure's cost is discounted


@dataclass(frozen=True)
class RareMode:
    key: str
    expected: float
    """Failures in the whole run."""
    variance: float
    """About what it adds to the variance of the LCC."""


def _running(case: Case, name: str) -> int:
    """The units on duty that are of a type, or may come to be."""
    return sum(
        asset.duty or asset.units for owner, asset in case.scenario.assets.items() if name in case.holders[owner]
    )


def rare_modes(sample: Sample) -> list[RareMode]:
    """The failure modes that matter to the mean cost, and of which the whole sample expects few."""
    case, found = sample.batch.case, []
    scenario, mean = case.scenario, abs(sample.estimate("lcc")["mean"])
    times = (np.arange(_MOMENTS) + 0.5) / _MOMENTS * scenario.horizon_years
    worth = Discounting.of(scenario.economics).running(times) * (1 - scenario.economics.tax_rate)
    for name, asset in scenario.assets.items():
        hourly = asset.downtime_cost_per_hour
        if not asset.has_standby:
            hourly += asset.shortfall_cost_per_hour
        for label, count in failures_per_unit(case, name).items():
            mode, count = asset.failures[label], count * _running(case, name)
            cost = mean_of(mode.cost) * typical_cost_factor(mode) + hourly * mean_of(mode.repair_hours)
            if mode.repair == "replace":
                cost += asset.price
            if 0 < count * sample.count < _FEW and count * cost * worth.mean() > _MATERIAL * mean:
                key = join(("assets", name, "failures", label))
                found.append(
                    RareMode(key, expected=count * sample.count, variance=count * cost**2 * float(np.mean(worth**2)))
                )
    return found


def missed_variance(sample: Sample) -> float:
    """The variance that rare modes should have given the LCC, where the sample shows under half of it."""
    expected, seen = sum(mode.variance for mode in rare_modes(sample)), mean_and_sd(sample.lcc)[1] ** 2
    return expected - seen if expected > 2 * seen else 0.0


def widened_stderr(sample: Sample) -> float:
    """The standard error of the mean LCC, with room for what the sample has missed."""
    return math.sqrt(sample.stderr(sample.layout.total("lcc")) ** 2 + missed_variance(sample) / sample.count)


def sampling_warnings(sample: Sample) -> Iterator[Notice]:
    rare = rare_modes(sample) if sample.count >= _FEW else []
    variance = mean_and_sd(sample.lcc)[1] ** 2
    for mode in rare:
        if mode.variance > _DOMINANT * variance:
            yield sampling.RARE_COSTLY_FAILURE(expected=mode.expected).at(mode.key)
    if not rare and sample.count >= _LEAST_TO_JUDGE:
        deviation = float(np.abs(sample.lcc - sample.estimate("lcc")["mean"]).max())
        if deviation**2 > _DOMINANT * variance * sample.count > 0 and deviation > 1e-9 * abs(sample.lcc[0]):
            yield sampling.ONE_REPLICATION_DOMINATES(policy=sample.batch.case.name)
