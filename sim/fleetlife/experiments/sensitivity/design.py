"""Saltelli's matrices over some inputs, and the expected outputs at their rows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from fleetlife.core.messages import sampling, sensitivity
from fleetlife.economics.age_curves import ages_of
from fleetlife.economics.minimum import first_minimum
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array
from fleetlife.experiments.sensitivity.drivers import Driver
from fleetlife.experiments.sensitivity.outputs import exact_lcc
from fleetlife.experiments.variation.evaluation import solve_all
from fleetlife.experiments.variation.lives import exact_lives
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.case import Case


def groups_of(factor: Array) -> list[list[int]]:
    """The inputs in groups that are independent of each other. `factor` is the correlations' Cholesky factor."""
    from scipy.sparse.csgraph import connected_components

    count, labels = connected_components(factor != 0, directed=False)
    return [np.flatnonzero(labels == label).tolist() for label in range(count)]


def matrices(drivers: Sequence[Driver], factor: Array, rows: int, seed: int) -> Array:
    """By matrix, row and input: A, B, and for each group A with that group's columns from B."""
    from scipy.special import ndtr, ndtri
    from scipy.stats import qmc

    size = len(drivers)
    shares = qmc.Sobol(2 * size, seed=np.random.default_rng(seed), bits=64).random(rows).clip(1e-15, 1 - 1e-15)
    a, b = (
        np.column_stack([driver.input.at(u) for driver, u in zip(drivers, ndtr(factor @ ndtri(half.T)), strict=True)])
        for half in (shares[:, :size], shares[:, size:])
    )
    return np.array([a, b, *(np.where(np.isin(range(size), group), b, a) for group in groups_of(factor))])


def values_at(drivers: Sequence[Driver], row: Array) -> dict[str, Any]:
    return {path: value for driver, x in zip(drivers, row, strict=True) for path, value in driver.values(x).items()}


def case_at(case: Case, drivers: Sequence[Driver], row: Array) -> Case:
    for path, value in values_at(drivers, row).items():
        case = case.changed(path, value)
    return case


def medians_of(drivers: Sequence[Driver]) -> Array:
    return np.array([float(driver.input.at(0.5)) for driver in drivers])


def _solve_row(case: Case, drivers: Sequence[Driver], output: str, row: Array) -> list[float] | None:
    case = case_at(case, drivers, row)
    if output == "lcc":
        return None if (mean := exact_lcc(case)) is None else [mean]
    lives = exact_lives(case)
    if lives is None:
        return None
    years = [case.candidate_ages(name)[-1] if life["at_limit"] else life["years"] for name, life in lives.items()]
    return [age if np.isfinite(life["eac"]) else np.nan for age, life in zip(years, lives.values(), strict=True)]


def solved(sampler: Sampler, case: Case, drivers: Sequence[Driver], design: Array, output: str) -> Array:
    """The "lcc", or each asset's "life", from the closed form. By output, matrix, repetition and row."""
    rows = design.reshape(-1, len(drivers))
    task = sensitivity.SOLVING_COSTS() if output == "lcc" else sensitivity.SOLVING_LIVES()
    found = np.array(solve_all(sampler, partial(_solve_row, case, drivers, output), list(rows), task), dtype=float)
    return np.repeat(found.T.reshape(-1, len(design), 1, design.shape[1]), 2, axis=2)


@dataclass(frozen=True)
class _Rows:
    """Some rows of a matrix as a batch's inputs. Row r has the replications from r × `each` on, in every matrix."""

    numbers: tuple[dict[str, float], ...]
    values: Array
    first_row: int
    each: int

    def draw(self, seed: int, first: int, count: int) -> dict[str, Array]:
        rows = self.values[np.arange(first, first + count) // self.each - self.first_row]
        return {path: x * size for own, x in zip(self.numbers, rows.T, strict=True) for path, size in own.items()}


def _simulate_rows(batch: Batch, engine: str, seed: int, stop: Any) -> Array:
    """The LCC and then each asset's life, from each half of each row's replications. NaN where a unit ran away."""
    inputs, layout = batch.inputs, batch.layout
    assert isinstance(inputs, _Rows)
    first, count, size = inputs.first_row * inputs.each, len(inputs.values) * inputs.each, batch.block_size(engine)
    sums = np.zeros((2 * len(inputs.values), layout.width))
    for start in range(0, count, size):
        rows = batch.rows(engine, seed, first + start, min(size, count - start), stop)
        halves = np.arange(start, start + len(rows)) // (inputs.each // 2)
        present, starts = np.unique(halves, return_index=True)
        sums[present] += np.add.reduceat(rows, starts)
        if stop is not None and stop[0]:
            return sums
    found = [sums[:, layout.total("lcc")] / (inputs.each // 2)]
    for name in batch.case.scenario.assets:
        ages = np.array(ages_of(batch, name))
        with np.errstate(all="ignore"):
            eac = (sums[:, layout.life_cost(name)] / sums[:, layout.life_annuity(name)])[:, : len(ages)]
            found.append(np.where(np.isfinite(eac).all(axis=1), ages[first_minimum(eac)], np.nan))
    return np.where(sums[:, layout.total("runaway")] > 0, np.nan, np.array(found))


def batch_for(case: Case, drivers: Sequence[Driver], matrix: Array, first_row: int, each: int) -> Batch:
    return Batch(case, _Rows(tuple(driver.numbers() for driver in drivers), matrix, first_row, each))


def simulated(sampler: Sampler, case: Case, drivers: Sequence[Driver], design: Array, each: int) -> Array:
    """The LCC and then each asset's life, from `each` replications a row. By output, matrix, repetition and row."""
    whole, rows = batch_for(case, drivers, design[0], 0, each), design.shape[1]
    sampler.check_size([whole] * len(design), rows * each)
    engine = sampler.engine_for(whole)
    if engine == "compiled" and sampler.scheduler is None:
        sampler.prepare(whole)
    step, inputs = max(whole.block_size(engine) // each, 1), whole.inputs
    assert isinstance(inputs, _Rows)
    parts = (
        replace(inputs, values=matrix[r : r + step], first_row=r) for matrix in design for r in range(0, rows, step)
    )
    tasks = (partial(_simulate_rows, Batch(case, part), engine, sampler.seed) for part in parts)
    here = engine == "simpy" and sampler.scheduler is None  # where SimPy can hear Ctrl-C
    found, done = [], 0
    for outputs in (task(None) for task in tasks) if here else sampler.pool.map(tasks):
        found.append(outputs)
        done += outputs.shape[1]
        sampler.tell(sampling.SIMULATING(), done / (2 * rows * len(design)))
    return np.hstack(found).reshape(-1, len(design), rows, 2).transpose(0, 1, 3, 2)
