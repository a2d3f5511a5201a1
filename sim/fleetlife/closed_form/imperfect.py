"""The expected failures of a mode whose repairs are better than minimal.

A unit last repaired at hour y, to virtual age a(y), lasts to hour x with chance S(x | y) = exp(Λ(a) - Λ(a + x - y)).
Every unit had a last repair, so with M the expected count, S(x | 0) + ∫ S(x | y) dM(y) = 1, which gives M cell by cell.
For a perfect repair a = 0 and for Kijima I a = q y, and the equation is exact. For Kijima II, a is taken at its mean.
"""

import numpy as np

from fleetlife.model.money import Array
from fleetlife.scenario.assets import FailureMode, Kijima

_CELLS = 160
_SETTLED = 30  # first lives after which the rate of a perfect or Kijima II repair is taken as level


def _cumulative(stretches: Array, x: Array) -> Array:
    total = np.zeros_like(x)
    for (start, shape, scale), end in zip(stretches, [*stretches[1:, 0], np.inf], strict=True):
        top = np.clip(x, start, end) / scale
        total += np.minimum(top, 1e100 ** (1 / max(shape, 1))) ** shape - (start / scale) ** shape
    return total


def equivalent_stretches(mode: FailureMode, hours: float) -> Array:
    """Constant rates in stretches of hours, as rows (from_hours, 1, scale_hours), with the mode's expected failures."""
    law = np.array(mode.stretches())
    q = mode.repair.q if isinstance(mode.repair, Kijima) else 0.0
    first_kind = q > 0 and isinstance(mode.repair, Kijima) and mode.repair.model == "kijima1"
    span = (
        max(hours, 1.0)
        if first_kind
        else min(max(hours, 1.0), _SETTLED * law[0, 2] / (1 - q) ** (1 / max(law[0, 1], 1)))
    )
    edges = span * np.linspace(0, 1, _CELLS + 1) ** 1.5
    # A cell's repairs are spread over points that crowd towards its end, where the survivors are.
    roots, weights = np.polynomial.legendre.leggauss(12)
    back, weights = ((roots + 1) / 2) ** 3, weights * 1.5 * ((roots + 1) / 2) ** 2
    repaired = edges[1:, None] - np.diff(edges)[:, None] * back
    ages, counts = q * repaired, np.zeros(_CELLS)
    spent = _cumulative(law, ages)
    for cell, (start, end) in enumerate(zip(edges[:-1], edges[1:], strict=True)):
        if q and not first_kind:
            ages[cell] = q * _age_at_failure(
                law, ages[:cell], spent[:cell], repaired[:cell], counts[:cell, None] * weights, start
            )
            spent[cell] = _cumulative(law, ages[cell])
        known = slice(cell + 1)
        alive = np.exp(spent[known] - _cumulative(law, ages[known] + end - repaired[known])) @ weights
        failed = -np.expm1(-_cumulative(law, np.array([end])))[0]
        counts[cell] = max(failed - counts[:cell] @ alive[:-1], 0) / max(alive[-1], 1e-12)
    return np.column_stack([edges[:-1], np.ones(_CELLS), np.diff(edges) / np.maximum(counts, 1e-100)])


def _age_at_failure(law: Array, ages: Array, spent: Array, repaired: Array, shares: Array, now: float) -> float:
    """The mean virtual age of the units that fail at an hour."""
    age = np.append((ages + now - repaired).ravel(), now)
    used = _cumulative(law, age)
    hazard = (_cumulative(law, age * 1.0001) - used) / np.maximum(age, 1e-100)
    failing = np.append(shares.ravel(), 1.0) * np.exp(np.append(spent.ravel(), 0.0) - used) * hazard
    return float(failing @ age / failing.sum()) if failing.sum() > 0 else now
