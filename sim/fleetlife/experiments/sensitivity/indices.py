"""Sobol's indices of one output, from its values at the rows of Saltelli's matrices A, B and AB_i.

    first order   S_i = mean(f(B) (f(AB_i) - f(A))) / V
    total order   T_i = mean((f(A) - f(AB_i))²) / 2V

A simulated output is f plus the noise of events, which those squares would count as variance. So each value comes
twice, from independent replications, and every product takes one factor from each: the noise then has mean zero in
it. For an exact output the two are the same, and these are Saltelli's (2010) estimators as they stand.
"""

from dataclasses import dataclass

import numpy as np

from fleetlife.engines.tally import Array
from fleetlife.sampling.statistics import ALPHA

_RESAMPLES = 999
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Indices:
    mean: float
    sd: float
    """Of the output over the inputs, without the noise."""
    noise_share: float
    """Of the variance of the values as they were simulated."""
    estimates: Array | None = None
    """By order (first, total) and input. None where the inputs cannot be seen to move the output."""
    intervals: Array | None = None
    """By end (low, high), order and input."""


def _terms(f_A: Array, f_B: Array, f_AB: Array) -> Array:
    """What each row adds to the means that make the indices: three for the variance, then each S_i and each T_i."""
    moved = f_AB - f_A
    moments = [(f_A[0] * f_A[1] + f_B[0] * f_B[1]) / 2, *((f_A + f_B) / 2)]
    return np.vstack([moments, np.mean(f_B[::-1] * moved, axis=1), moved[:, 0] * moved[:, 1] / 2])


def _variance(means: Array) -> float:
    return float(means[0] - means[1] * means[2])


def _ratios(means: Array) -> Array:
    return means[3:].reshape(2, -1) / _variance(means)


def _crossed(f_A: Array, f_B: Array, f_AB: Array) -> tuple[Array, Array]:
    """The estimators, with the arguments and the shapes that SciPy asks of a method."""
    first, total = _ratios(_terms(f_A, f_B, f_AB).mean(axis=1))
    return np.array([first, first]), np.array([total, total])


def indices_of(values: Array, seed: int) -> Indices:
    """`values` is by matrix (A, B, then each AB_i), repetition (two) and row."""
    from scipy.stats import sobol_indices

    if not np.isfinite(values).all():
        # SciPy would turn every index into 0, which reads as "nothing matters".
        raise ValueError("Sobol's indices need a finite output at every point.")
    mean = float(values[:2].mean())
    if np.ptp(values[:2]) <= _ROUNDING * abs(mean):
        return Indices(mean, 0.0, 0.0)
    centred, rows = values - mean, values.shape[-1]
    terms = _terms(centred[0], centred[1], centred[2:])
    variance, raw = _variance(terms.mean(axis=1)), float(np.mean(centred[:2] ** 2))
    noise = float(np.clip(1 - variance / raw, 0, 1))
    # Noise alone would give a covariance of 0, with a standard error of about raw / √rows.
    if variance < min(3 / np.sqrt(rows), 0.9) * raw:
        return Indices(mean, float(np.sqrt(max(variance, 0))), noise)
    found = sobol_indices(func={"f_A": values[0], "f_B": values[1], "f_AB": values[2:]}, n=rows, method=_crossed)
    estimates = np.array([np.reshape(order, (2, -1))[0] for order in (found.first_order, found.total_order)])
    return Indices(mean, float(np.sqrt(variance)), noise, estimates.clip(0, 1), _bootstrap(terms, seed).clip(0, 1))


def _bootstrap(terms: Array, seed: int) -> Array:
    """Percentile intervals over the rows. SciPy's own bootstrap of the indices takes no seed."""
    generator, rows = np.random.default_rng(seed), terms.shape[1]
    weights = (np.bincount(generator.integers(rows, size=rows), minlength=rows) / rows for _ in range(_RESAMPLES))
    means = (np.einsum("ij,j->i", terms, weight) for weight in weights)
    least = _ROUNDING * _variance(terms.mean(axis=1))  # below which a resample holds one value only
    return np.quantile([_ratios(m) for m in means if _variance(m) > least], [ALPHA / 2, 1 - ALPHA / 2], axis=0)
