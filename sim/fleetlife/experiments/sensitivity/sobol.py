"""Sobol's indices of the expected life-cycle cost and of the economic life, over the inputs' distributions.

The method needs independent factors. Inputs that are correlated are therefore one factor, and share one index.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from fleetlife.closed_form.reasons import ends_at_random
from fleetlife.closed_form.solve import solve
from fleetlife.core import paths
from fleetlife.core.errors import InputError
from fleetlife.core.messages import sensitivity
from fleetlife.core.notices import Notice
from fleetlife.core.options import whole_option
from fleetlife.economics.age_curves import first_lives
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array
from fleetlife.experiments.sensitivity import design
from fleetlife.experiments.sensitivity.drivers import Driver, at_stated_values
from fleetlife.experiments.sensitivity.fleet_lives import FleetLives
from fleetlife.experiments.sensitivity.indices import Indices, indices_of
from fleetlife.experiments.sensitivity.section import Section
from fleetlife.experiments.sensitivity.tornado import usual_drivers
from fleetlife.experiments.variation.axes import Axis, vary_option
from fleetlife.experiments.variation.evaluation import NotExactError
from fleetlife.experiments.variation.variants import acting_keys, batch_with, with_certain
from fleetlife.model.inputs import Uncertainty
from fleetlife.results.sensitivity import Analysed, Approximation, SobolIndex, SobolLife, SobolOutput
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.case import Case, case_of
from fleetlife.scenario.distributions import Distribution
from fleetlife.scenario.schema import Scenario, source_of, uncertain_inputs
from fleetlife.scenario.uncertain import check_uncertainty

_POINTS = 6000  # by default, over all the matrices
_MOST_POINTS = 2_000_000
_MOST_NUMBERS = 500  # in one scaled input
_SOLVED_POINTS, _SOLVED_FATAL_POINTS = 1500, 200  # the most that the closed form solves in a few seconds
_BLURRED = 0.2  # the share of a life's variance that may be noise
_FAR_OFF = 0.005  # of the fleet's yearly cost, by which an approximate life may miss the least


@dataclass(frozen=True)
class _Outputs:
    values: Array
    """The LCC and then each asset's life."""
    exact: set[str]
    """Which of "lcc" and "life" are."""
    approximations: dict[str, Approximation]
    years: float
    """How far lives were sought."""


def with_ranges(scenario: Scenario, axes: Sequence[Axis]) -> Scenario:
    """A scenario in which each varied path is uncertain, with all its values equally likely."""
    table = {}
    for axis in axes:
        if acting_keys(axis.path)[-1] in ("count", "duty", "horizon_years") and "annual_costs" not in axis.path:
            raise InputError(sensitivity.SHAPES_THE_FLEET().at(vary_option(axis.path)))
        if not axis.numeric or len(axis.values) == 1:
            raise InputError(sensitivity.NEEDS_NUMBERS().at(vary_option(axis.path)))
        pad = 0.5 if axis.whole else 0.0
        table[paths.join(acting_keys(axis.path))] = (
            Distribution(dist="empirical", values=[float(value) for value in axis.values])
            if axis.values
            else Distribution(dist="uniform", low=axis.low - pad, high=axis.high + pad)
        )
    changed = scenario.model_copy(update={"uncertainty": with_certain(scenario, table).uncertainty | table})
    try:
        check_uncertainty(changed)
    except InputError as error:
        raise InputError(*(_as_varied(notice, table).at(source_of(scenario)) for notice in error.notices)) from None
    return changed


def _as_varied(notice: Notice, varied: Iterable[str]) -> Notice:
    """A complaint about an uncertain input, said of the `--vary` that it came from."""
    for path in varied:
        key = paths.join(("uncertainty", path))
        if notice.place[:1] == (key,):
            return notice.without(key).at(vary_option(paths.join((path,))))
    return notice


def has_no_luck(scenario: Scenario, policy: str) -> bool:
    """Whether every replication at a point is the same, so that one for each half will do."""
    case = case_of(at_stated_values(scenario), policy)
    if any(asset.failures for asset in case.scenario.assets.values()):
        return False
    solution = solve(case, distribution=False)
    return solution.exact and not solution.sd


def _drivers(
    scenario: Scenario, policy: str, change: float, sampler: Sampler
) -> tuple[list[Driver], Array, list[Notice]]:
    """The inputs, the Cholesky factor of their correlations, and warnings."""
    if uncertainty := Uncertainty.of(scenario):
        drivers = [Driver(item, paths.lookup(scenario, item.path)) for item in uncertainty.inputs]
        return drivers, uncertainty.factor, list(uncertainty.warnings())
    usual, notices = usual_drivers(scenario, policy, change, sampler)
    drivers = [driver for driver in usual if len(driver.numbers()) <= _MOST_NUMBERS]
    notices += [sensitivity.INPUT_TOO_LONG(limit=_MOST_NUMBERS).at(d.path) for d in usual if d not in drivers]
    if not drivers:
        raise InputError(sensitivity.NO_INPUTS().at(source_of(scenario)))
    return drivers, np.eye(len(drivers)), notices


def _rows(samples: int | None, matrices: int) -> int:
    if samples is None:
        return next((rows for rows in (1024, 512) if rows * matrices <= _POINTS), 256)
    rows = whole_option(samples, "samples", low=16, high=2 ** int(np.log2(_MOST_POINTS / matrices)))
    if rows & (rows - 1):
        above = 1 << rows.bit_length()
        raise InputError(sensitivity.NOT_A_POWER_OF_TWO(below=above // 2, above=above, value=rows).at("samples"))
    return rows


def _describe(drivers: Sequence[Driver], row: Array) -> str:
    return ", ".join(f"{d.path} {'×' if d.scaled else '='} {x:.6g}" for d, x in zip(drivers, row, strict=True))


def _check_together(scenario: Scenario, policy: str, drivers: list[Driver], points: Array) -> None:
    """Refuse inputs that are valid alone but cross at some point, as a salvage and a price can."""
    levels = points * [next(iter(driver.numbers().values())) for driver in drivers]
    tables = [paths.split(driver.path)[:2] for driver in drivers]
    gaps = (levels[:, i] - levels[:, j] for i, j in combinations(range(len(drivers)), 2) if tables[i] == tables[j])
    for index in sorted({int(pick(gap)) for gap in gaps for pick in (np.argmin, np.argmax)}):
        problem = batch_with(scenario, policy, design.values_at(drivers, points[index]))
        if isinstance(problem, Notice):
            raise InputError(sensitivity.INPUTS_CROSS(problem=problem).at(source_of(scenario)))


def _outputs(sampler: Sampler, case: Case, drivers: list[Driver], rows: Array, each: int) -> _Outputs:
    """The closed form solves each point on its own, so it is slower than the compiled engine on a large design.

    There it is kept for lives that the simulation leaves blurred, and for those that a first life cannot give.
    """
    found: dict[str, Array] = {}
    names = list(case.scenario.assets)
    fatal = any(ends_at_random(case, name) for name in names)
    small = len(rows) * rows.shape[1] <= (_SOLVED_FATAL_POINTS if fatal else _SOLVED_POINTS)
    shared = FleetLives(sampler, case, drivers, rows, each)
    for output, wanted in (("lcc", small), ("life", small or bool(shared.assets))):
        if wanted:
            with suppress(NotExactError):
                found[output] = design.solved(sampler, case, drivers, rows, output)
    exact = set(found)
    from_new = first_lives(Batch(case), shared.years).case
    if "lcc" not in found:
        both = design.simulated(sampler, case, drivers, rows, each)
        found["lcc"] = both[:1]
        if from_new is case:
            found.setdefault("life", both[1:])
    if "life" not in found and shared.assets == names:
        found["life"] = np.zeros((len(names), *found["lcc"].shape[1:]))
    if "life" not in found:
        found["life"] = design.simulated(sampler, from_new, drivers, rows, each)[1:]
    checks = {}
    if "life" not in exact:
        for name in shared.assets:
            found["life"][names.index(name)], checks[name] = shared.lives(name)
    if not (small or shared.assets) and any(_is_blurred(life, sampler.seed) for life in found["life"]):
        with suppress(NotExactError):
            found["life"] = design.solved(sampler, case, drivers, rows, "life")
            exact.add("life")
    return _Outputs(
        np.concatenate([found["lcc"], found["life"]]), exact, checks, math.inf if "life" in exact else shared.years
    )


def _is_blurred(life: Array, seed: int) -> bool:
    return bool(np.isfinite(life).all()) and indices_of(life, seed).noise_share > _BLURRED


def sobol(
    scenario: Scenario, policy: str, change: float, sampler: Sampler, replications: int, samples: int | None
) -> Section:
    drivers, factor, notices = _drivers(scenario, policy, change, sampler)
    groups, stated = design.groups_of(factor), at_stated_values(scenario)
    rows = design.matrices(drivers, factor, _rows(samples, len(groups) + 2), sampler.seed)
    _check_together(stated, policy, drivers, rows.reshape(-1, len(drivers)))
    case = design.case_at(case_of(stated, policy), drivers, design.medians_of(drivers))
    outputs = _outputs(sampler, case, drivers, rows, replications)
    values, exact = outputs.values, outputs.exact
    if not np.isfinite(values).all():
        _, matrix, _, row = np.argwhere(~np.isfinite(values))[0]
        point = _describe(drivers, rows[matrix, row])
        raise InputError(sensitivity.COST_NOT_FINITE(point=point).at(source_of(scenario)))
    factors = [[drivers[i].path for i in group] for group in groups]
    lcc, *lives = (_summary(indices_of(output, sampler.seed), factors) for output in values)
    by_asset: dict[str, SobolLife] = {
        name: {"share_at_limit": float(np.mean(years[:2] == case.candidate_ages(name, outputs.years)[-1])), **life}
        for name, life, years in zip(scenario.assets, lives, values[1:], strict=True)
        if name in case.repeatable_types
    }
    for name, approximation in outputs.approximations.items():
        if name in by_asset:
            by_asset[name]["approximation"] = approximation
    summary: Analysed = {
        "change": None if uncertain_inputs(scenario) else change,
        "sobol": {
            "samples": rows.shape[1],
            "inputs": [driver.summary() for driver in drivers],
            "lcc": lcc,
            "economic_life": by_asset,
        },
    }
    table = list(_table("lcc", None, lcc))
    for name, life in by_asset.items():
        table += _table("economic_life", name, life)
    notices += _warnings(factors, lcc, by_asset)
    batch = design.batch_for(case, drivers, rows[0], first_row=0, each=replications)
    return Section(summary, table, notices, exact_lcc="lcc" in exact, exact_life="life" in exact, batch=batch)


def _summary(found: Indices, factors: list[list[str]]) -> SobolOutput:
    indices = _by_input(found, factors)
    return {
        "mean": found.mean,
        "sd": found.sd,
        "constant": indices is None and not found.noise_share,
        "noise_share": found.noise_share,
        "indices": indices,
    }


def _by_input(found: Indices, factors: list[list[str]]) -> dict[str, SobolIndex] | None:
    if found.estimates is None or found.intervals is None:
        return None
    first, total = found.estimates.tolist()
    first_intervals, total_intervals = np.moveaxis(found.intervals, 0, -1).tolist()
    indices: list[SobolIndex] = [
        {
            "paths": members,
            "first_order": first[i],
            "first_order_interval": first_intervals[i],
            "total_order": total[i],
            "total_order_interval": total_intervals[i],
        }
        for i, members in enumerate(factors)
    ]
    indices.sort(key=lambda index: -index["total_order"])
    return {" & ".join(index["paths"]): index for index in indices}


def _table(output: str, asset: str | None, found: SobolOutput) -> Iterator[dict[str, Any]]:
    for name, index in (found["indices"] or {}).items():
        yield {
            "output": output,
            "asset": asset,
            "input": name,
            "first_order": index["first_order"],
            "first_order_low": index["first_order_interval"][0],
            "first_order_high": index["first_order_interval"][1],
            "total_order": index["total_order"],
            "total_order_low": index["total_order_interval"][0],
            "total_order_high": index["total_order_interval"][1],
        }


def _is_hidden(found: SobolOutput) -> bool:
    return found["indices"] is None and not found["constant"]


def _warnings(factors: list[list[str]], lcc: SobolOutput, lives: dict[str, SobolLife]) -> Iterator[Notice]:
    for members in factors:
        if len(members) > 1:
            yield sensitivity.SHARED_INDEX().at(", ".join(members))
    if _is_hidden(lcc):
        yield sensitivity.HIDDEN_BY_NOISE().at("lcc")
    for name, life in lives.items():
        key = paths.join(("economic_life", name))
        if _is_hidden(life):
            yield sensitivity.HIDDEN_BY_NOISE().at(key)
        elif life["noise_share"] > _BLURRED:
            yield sensitivity.BLURRED_LIFE(share=life["noise_share"]).at(key)
        if "approximation" in life and life["approximation"]["most_extra_cost"] > _FAR_OFF:
            yield sensitivity.LIFE_FAR_OFF(share=life["approximation"]["most_extra_cost"]).at(key)
