"""Expected failures in pieces of time, discounted or not.

In a piece, hours are linear in time, so K v^t = exp(a + b x) and the task is ∫ exp(b x) dΛ(x) with Λ = (x/η)^β.
Where b = 0 that is a difference of powers. Otherwise the piece is divided until |b| Δx ≤ 1. Near x = 0, where the
intensity may be infinite, the integral from 0 is the series Λ(x) Σ β (b x)^k / (k! (β + k)). Elsewhere it is found by
Gauss-Legendre quadrature. Both are good to about 1e-12.
"""

from collections.abc import Sequence

import numpy as np

from fleetlife.closed_form.scheduled.pieces import Pieces, runs
from fleetlife.model.money import Array, never_negative

_ROOTS, _FULL_WEIGHTS = np.polynomial.legendre.leggauss(8)
NODES = (_ROOTS + 1) / 2
WEIGHTS = _FULL_WEIGHTS / 2
"""For a mean from 0 to 1."""
_TERMS = 22
_OVERFLOW = 150.0  # logarithms are capped here, far past any age that a decision could reach


def mean_exponential(rise: Array) -> Array:
    """The mean of exp(s) for s from 0 to `rise`."""
    return np.divide(np.expm1(rise), rise, out=np.ones_like(rise), where=rise != 0)


def yearly_failures(pieces: Pieces, per_year: object, decays: Sequence[float]) -> Array:
    """∫ exp(-decay t) λ(t) dt for a rate by year of age: a row for each decay, a column for each piece."""
    age, length = pieces.year_of_age, pieces.end - pieces.start
    level = never_negative(per_year, int(age.max(initial=0)) + 1)[age] * pieces.modifier * length
    slope = pieces.strain * pieces.use
    return np.array(
        [
            level
            * np.exp(np.minimum(pieces.strain * pieces.hours, _OVERFLOW) - decay * pieces.start)
            * mean_exponential((slope - decay) * length)
            for decay in decays
        ]
    )


def power_law_failures(pieces: Pieces, stretches: Array, decays: Sequence[float]) -> Array:
    """The same for a power law in stretches, whose rows are (from_hours, shape, scale_hours)."""
    total = len(pieces)
    pieces, row, stretch = _within_stretches(pieces, stretches[:, 0])
    if not any(decays) and not pieces.strain.any():
        counts = pieces.modifier * _gain(pieces.hours, pieces.last_hours, *stretches[stretch, 1:].T)
        return np.tile(np.bincount(row, counts, total), (len(decays), 1))
    reach = (np.abs(pieces.strain) * pieces.use + max(map(abs, decays))) * (pieces.end - pieces.start)
    pieces, parent = pieces.divided(np.maximum(reach, stretches[stretch, 1] / 8))
    row, (shape, scale) = row[parent], stretches[stretch[parent], 1:].T
    low, high = pieces.hours, pieces.last_hours
    level = pieces.modifier * _gain(low, high, shape, scale)
    rises = [(pieces.strain * pieces.use - decay) * (pieces.end - pieces.start) for decay in decays]
    means = _mean_over_failures(low / np.maximum(high, 1e-300), shape, np.array(rises))
    starts = np.exp(np.minimum(pieces.strain * low, _OVERFLOW) - np.outer(decays, pieces.start))
    return np.array([np.bincount(row, values, total) for values in level * starts * means])


def _within_stretches(pieces: Pieces, edges: Array) -> tuple[Pieces, np.ndarray, np.ndarray]:
    """The pieces cut where a phase begins, with the original piece and the stretch of each."""
    if len(edges) == 1:
        return pieces, np.arange(len(pieces)), np.zeros(len(pieces), np.intp)
    first = np.searchsorted(edges, pieces.hours, side="right") - 1
    last = np.maximum(np.searchsorted(edges, pieces.last_hours) - 1, first)
    row, place = runs(last - first + 1)
    stretch = first[row] + place
    start, end, hours, use = pieces.start[row], pieces.end[row], pieces.hours[row], np.maximum(pieces.use[row], 1e-200)
    opens = np.where(place == 0, start, start + (edges[stretch] - hours) / use)
    closes = np.where(stretch == last[row], end, np.roll(opens, -1))
    return pieces.part(row, opens, closes), row, stretch


def _gain(low: Array, high: Array, shape: Array, scale: Array) -> Array:
    """Λ(high) - Λ(low), without cancellation."""
    with np.errstate(divide="ignore"):
        top = np.exp(np.minimum(shape * np.log(high / scale), _OVERFLOW))
        return top * -np.expm1(shape * np.log(low / np.maximum(high, 1e-300)))


def _mean_over_failures(ratio: Array, shape: Array, rises: Array) -> Array:
    """The mean of exp(rise s) over a piece's failures, where s goes from 0 to 1 as x goes from ratio × X to X."""
    means = np.empty_like(rises)
    far = ratio >= 0.5
    x = ratio[far, None] + (1 - ratio[far, None]) * NODES
    density = WEIGHTS * x ** (shape[far, None] - 1)
    means[:, far] = (density * np.exp(rises[:, far, None] * NODES)).sum(axis=-1) / density.sum(axis=-1)
    start, power = ratio[~far], shape[~far]
    slope = rises[:, ~far] / (1 - start)
    term, total, lost = np.ones_like(slope), np.zeros_like(slope), start**power
    for k in range(_TERMS):
        total += term * (power / (power + k) * (1 - lost * start**k))
        term *= slope / (k + 1)
    means[:, ~far] = total * np.exp(-slope * start) / (1 - lost)
    return means
