"""The mean life-cycle cost and the economic life of many variants of a scenario."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from fleetlife.closed_form.solve import solve
from fleetlife.core.messages import sensitivity
from fleetlife.core.notices import Notice
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array
from fleetlife.experiments.variation.evaluation import NotExactError, part_of, solve_all
from fleetlife.experiments.variation.lives import exact_lives, keep_first_lives, simulated_lives
from fleetlife.results.sensitivity import PointCost, PointLife, PointOutputs
from fleetlife.sampling.ranking import paired_difference
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.sampler import Sampler
from fleetlife.sampling.statistics import mean_estimate
from fleetlife.scenario.case import Case

T = TypeVar("T")
Lives = dict[str, PointLife]

_POINTS_AT_ONCE = 8
_FLEETS_SHARE = 0.7  # of the progress shown for some points; their economic lives take the rest


@dataclass(frozen=True)
class Outputs:
    points: list[PointOutputs]
    """Each point's `lcc`, with its paired `change` from the first point, and its `economic_life` by asset."""
    exact_lcc: bool
    exact_life: bool


def exact_lcc(case: Case) -> float | None:
    solution = solve(case, distribution=False)
    return solution.mean if solution.exact else None


def _solved(sampler: Sampler, solver: Callable[[Case], T | None], batches: list[Batch], task: Notice) -> list[T] | None:
    try:
        return solve_all(sampler, solver, [batch.case for batch in batches], task)
    except NotExactError:
        return None


def outputs_of(sampler: Sampler, batches: list[Batch], replications: int) -> Outputs:
    """Each output comes from the closed form if that is exact at every point, and else from common random numbers."""
    means = _solved(sampler, exact_lcc, batches, sensitivity.SOLVING_COSTS())
    minima = _solved(sampler, exact_lives, batches, sensitivity.SOLVING_LIVES())
    costs: list[PointCost] = []
    lives: list[Lives] = []
    if means is None or minima is None:
        costs, lives = _simulate(sampler, batches, replications, needs_lcc=means is None, needs_life=minima is None)
    if means is not None:
        costs = [_exact_cost(mean, means[0]) for mean in means]
    if minima is not None:
        lives = [{name: _at_point(life) for name, life in by_asset.items()} for by_asset in minima]
    points: list[PointOutputs] = [{"lcc": cost, "economic_life": life} for cost, life in zip(costs, lives, strict=True)]
    return Outputs(points, exact_lcc=means is not None, exact_life=minima is not None)


def _exact_cost(mean: float, first: float) -> PointCost:
    change = float(paired_difference(np.array(mean), np.array(first)))
    return {"mean": mean, "stderr": 0.0, "change": change, "change_stderr": 0.0}


def _at_point(life: Mapping[str, Any]) -> PointLife:
    """From a simulated life, or from an exact one, which has no error."""
    return {
        "years": life["years"],
        "eac": life["eac"],
        "eac_stderr": life.get("eac_stderr", 0.0),
        "at_limit": life["at_limit"],
        "confidence_set": life.get("confidence_set", [life["years"]]),
    }


def _simulated_cost(sample: Sample, first: Array) -> PointCost:
    lcc, change = sample.estimate("lcc"), mean_estimate(paired_difference(sample.lcc, first))
    return {"mean": lcc["mean"], "stderr": lcc["stderr"], "change": change["mean"], "change_stderr": change["stderr"]}


def _simulate(
    sampler: Sampler, batches: list[Batch], count: int, *, needs_lcc: bool, needs_life: bool
) -> tuple[list[PointCost], list[Lives]]:
    """The outputs that are needed, a few points at a time so that memory does not grow with their number."""
    sampler.check_size(batches, count)
    costs: list[PointCost] = []
    lives: list[Lives] = []
    first: Array | None = None
    for start in range(0, len(batches), _POINTS_AT_ONCE):
        some, fleets = batches[start : start + _POINTS_AT_ONCE], []
        before, between, after = ((start + share * len(some)) / len(batches) for share in (0, _FLEETS_SHARE, 1))
        if needs_lcc:
            fleets = part_of(sampler, before, between).sample(some, count, keep=keep_first_lives)
            first = fleets[0].lcc if first is None else first
            costs += [_simulated_cost(sample, first) for sample in fleets]
        if needs_life:
            found = simulated_lives(part_of(sampler, between, after), some, count, fleets)
            lives += [{name: _at_point(life) for name, life in by_asset.items()} for by_asset in found]
    return costs, lives
