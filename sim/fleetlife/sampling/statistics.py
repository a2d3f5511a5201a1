"""Estimates with their uncertainty. Intervals are at 95% unless a level is given. What cannot be estimated is NaN."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from fleetlife.engines.tally import Array
from fleetlife.results.common import BoundedEstimate
from fleetlife.results.run import Percentiles, SimulatedCost

ALPHA = 0.05
PERCENTILES = (5, 10, 25, 50, 75, 90, 95)


def critical(count: int, alpha: float = ALPHA) -> float:
    """Student's two-sided critical value for a mean of `count` values."""
    from scipy import special  # slow to load, and `life` seldom needs it

    return float(special.stdtrit(count - 1, 1 - alpha / 2)) if count > 1 else math.nan


def mean_and_sd(values: Array) -> tuple[float, float]:
    """Exact for values that are all the same."""
    centred = values - values[0]
    return float(values[0] + centred.mean()), float(centred.std(ddof=1)) if len(values) > 1 else math.nan


def interval(mean: float, stderr: float, count: int, alpha: float = ALPHA) -> list[float]:
    half = critical(count, alpha) * stderr
    return [mean - half, mean + half]


def mean_estimate(values: Array, alpha: float = ALPHA, missed_variance: float = 0.0) -> BoundedEstimate:
    """`missed_variance` is variance that the values should show and do not."""
    mean, sd = mean_and_sd(values)
    stderr = math.sqrt((sd**2 + missed_variance) / len(values))
    return {"mean": mean, "stderr": stderr, "interval": list(interval(mean, stderr, len(values), alpha))}


def at_rank(ordered: Array, rank: Any) -> Any:
    """Sorted values along the last axis, interpolated at fractional positions from 0."""
    below = np.floor(rank).astype(int)
    low, high = ordered[..., below], ordered[..., np.minimum(below + 1, ordered.shape[-1] - 1)]
    return low + (rank - below) * (high - low)


def quantile_interval(ordered: Array, p: float) -> list[float]:
    """Bounds on a quantile from order statistics, whatever the distribution. One beyond the sample is NaN.

    The k-th smallest of n lies below the quantile with chance I_p(k, n + 1 - k). That is solved for a fractional k,
    so that the interval is not wider than its level asks.
    """
    from scipy import special

    n = len(ordered)
    bounds = []
    for chance in (1 - ALPHA / 2, ALPHA / 2):
        k = float(special.bdtrik(1 - chance, n, p)) + 1
        inside = special.betainc(n, 1, p) <= chance <= special.betainc(1, n, p)
        bounds.append(float(at_rank(ordered, np.clip(k, 1, n) - 1)) if inside else math.nan)
    return bounds


def named_percentiles(values: Iterable[float]) -> Percentiles:
    """The values at `PERCENTILES`, by name."""
    p5, p10, p25, p50, p75, p90, p95 = map(float, values)
    return {"p5": p5, "p10": p10, "p25": p25, "p50": p50, "p75": p75, "p90": p90, "p95": p95}


def describe(values: Array, missed_variance: float = 0.0) -> SimulatedCost:
    """The mean, spread, percentiles and tail of a cost. CVaR is the mean of the dearest tenth."""
    ordered = np.sort(values)
    percentiles = named_percentiles(at_rank(ordered, np.array(PERCENTILES) / 100 * (len(values) - 1)))
    tail = mean_estimate(percentiles["p90"] + np.maximum(values - percentiles["p90"], 0) / 0.1)
    return {
        **mean_estimate(values, missed_variance=missed_variance),
        "sd": mean_and_sd(values)[1],
        **percentiles,
        "p5_interval": list(quantile_interval(ordered, p=0.05)),
        "p50_interval": list(quantile_interval(ordered, p=0.5)),
        "p90_interval": list(quantile_interval(ordered, p=0.9)),
        "p95_interval": list(quantile_interval(ordered, p=0.95)),
        "cvar90": tail["mean"],
        "cvar90_interval": tail["interval"],
    }


def bands(rows: Array) -> dict[str, Array]:
    """The percentiles of each column."""
    ordered = np.array(rows.T, order="C")
    ordered.sort()
    return {f"p{percent}": at_rank(ordered, np.float64(percent / 100 * (len(rows) - 1))) for percent in PERCENTILES}


def ratio_influence(top: Array, bottom: Array) -> Array:
    """Each replication's share in the error of mean(top) / mean(bottom), by the delta method. Its mean is zero."""
    steps, widths = top - top[0], bottom - bottom[0]
    width = bottom[0] + widths.mean(axis=0)
    steps -= (top[0] + steps.mean(axis=0)) / width * widths
    return (steps - steps.mean(axis=0)) / width


def kolmogorov_distance(values: Array, cdf: Any, resolution: float) -> float:
    """The greatest gap between a sample's distribution and another whose jumps are placed to within `resolution`."""
    ordered = np.sort(values)
    slack = resolution + 1e-10 * float(np.abs(ordered[[0, -1]]).max()) + 1e-300
    steps = np.arange(len(ordered) + 1) / len(ordered)
    return float(max(np.max(steps[1:] - cdf(ordered + slack)), np.max(cdf(ordered - slack) - steps[:-1]), 0))
