"""One or two paths, each over a list or a range."""

import math
from dataclasses import replace
from itertools import product
from typing import Any

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import sensitivity
from fleetlife.core.notices import Notice
from fleetlife.engines.batch import Batch
from fleetlife.experiments.sensitivity.outputs import outputs_of
from fleetlife.experiments.sensitivity.section import Section
from fleetlife.experiments.variation.axes import Axis
from fleetlife.experiments.variation.evaluation import check_draws, each
from fleetlife.experiments.variation.oversights import free_additions
from fleetlife.experiments.variation.variants import Variants
from fleetlife.results.sensitivity import SweepPoint
from fleetlife.results.variation import cell
from fleetlife.sampling.sampler import Sampler

_MOST_IN_A_RANGE = {1: 21, 2: 13}  # by the number of paths


def _as_list(axis: Axis, points: int) -> Axis:
    return replace(axis, values=tuple(map(axis.value, axis.grid(axis.step_for(points)))))


def listed(variants: Variants) -> Variants:
    """With round values in place of each range."""
    if len(variants.axes) > 2:
        raise InputError(sensitivity.TOO_MANY_PATHS(count=len(variants.axes)).at("vary"))
    axes = tuple(_as_list(axis, _MOST_IN_A_RANGE[len(variants.axes)]) for axis in variants.axes)
    if (size := math.prod(len(axis.values) for axis in axes)) > limits.POINTS:
        raise InputError(sensitivity.TOO_MANY_POINTS(points=size, limit=limits.POINTS).at("vary"))
    return replace(variants, axes=axes)


def sweep(variants: Variants, sampler: Sampler, replications: int) -> Section:
    grid = list(product(*(axis.grid(1) for axis in variants.axes)))
    found = {point: variants.at(point) for point in each(sampler, grid, sensitivity.CHECKING_POINTS())}
    batches = {point: batch for point, batch in found.items() if isinstance(batch, Batch)}
    problems = {point: problem for point, problem in found.items() if isinstance(problem, Notice)}
    if not batches:
        raise variants.none_valid(problems)
    first = next(iter(batches.values()))
    notices = [*variants.warnings(problems, len(grid)), *check_draws(sampler, first, replications)]
    notices += free_additions(variants, [batch.case for batch in batches.values()])
    outputs = outputs_of(sampler, list(batches.values()), replications)
    results = dict(zip(batches, outputs.points, strict=True))
    points: list[SweepPoint] = []
    for point in grid:
        values = variants.values(point)
        if point in problems:
            points.append({"values": values, "lcc": None, "economic_life": None, "problem": problems[point].text()})
        else:
            lcc, lives = results[point]["lcc"], results[point]["economic_life"]
            points.append({"values": values, "lcc": lcc, "economic_life": lives, "problem": None})
    table = [row for point in points for row in _rows(point, first.case.repeatable_types)]
    return Section({"sweep": points}, table, notices, outputs.exact_lcc, outputs.exact_life, first)


def _rows(point: SweepPoint, assets: list[str]) -> list[dict[str, Any]]:
    """A row for each asset type. The life-cycle cost is the whole fleet's in each."""
    lcc, lives = point["lcc"], point["economic_life"] or dict.fromkeys(assets)
    return [
        {
            **{path: cell(value) for path, value in point["values"].items()},
            "lcc": lcc["mean"] if lcc else None,
            "lcc_stderr": lcc["stderr"] if lcc else None,
            "asset": name,
            "life_years": life["years"] if life else None,
            "eac": life["eac"] if life else None,
            "eac_stderr": life["eac_stderr"] if life else None,
            "at_limit": life["at_limit"] if life else None,
            "problem": point["problem"],
        }
        for name, life in lives.items()
    ]
