"""The expected failures of a mode whose repairs are better than minimal.

A unit last repaired at hour y, to virtual age a(y), lasts to hour x with chance S(x | y) = exp(Λ(a) - Λ(a + x - y)).
Every unit had a last repair, so with M the expected count, S(x | 0) + ∫ S(x | y) dM(y) = 1, which gives M cell by cell.
A unit starts at the virtual age a(0) = v. For a perfect repair a = 0 and for Kijima I a = v + q y, and the equation is
exact. For Kijima II, a is taken at its mean.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fleetlife.model.money import Array
from fleetlife.scenario.assets import FailureMode, Kijima

_CELLS = 160
_SETTLED = 30  # first lives after which the rate of a perfect or Kijima II repair is taken as level
_START_RATIO = 1.25  # between the starting ages that are solved, so that a long register needs few solutions
_NO_FAILURES = 1e-100


@dataclass(frozen=True)
class ImperfectRepair:
    """A mode's law and its repair, over the hours that a unit may run."""

    law: tuple[tuple[float, float, float], ...]
    q: float
    is_kijima1: bool
    hours: float

    @classmethod
    def of(cls, mode: FailureMode, hours: float) -> "ImperfectRepair":
        law = tuple(mode.stretches())
        q = mode.repair.q if isinstance(mode.repair, Kijima) else 0.0
        is_kijima1 = isinstance(mode.repair, Kijima) and mode.repair.model == "kijima1"
        if not (is_kijima1 and q):
            _, shape, scale = law[0]
            hours = min(hours, _SETTLED * scale / (1 - q) ** (1 / max(shape, 1)))
        return cls(law, q, is_kijima1, max(hours, 1.0))

    @property
    def edges(self) -> Array:
        """Of the cells, in hours from the start."""
        return self.hours * np.linspace(0, 1, _CELLS + 1) ** 1.5

    def stretches(self, start: float) -> Array:
        """Constant rates with the same expected failures from a virtual age on, as (from_hours, 1, scale_hours)."""
        if start:
            position = math.log(start, _START_RATIO)
            below = math.floor(position)
            younger, older = (_counts(self, _START_RATIO**power) for power in (below, below + 1))
            counts = younger * (older / younger) ** (position - below)
        else:
            counts = _counts(self, 0.0)
        from_hours = np.append(0.0, start + self.edges[1:-1])
        return np.column_stack([from_hours, np.ones(_CELLS), np.diff(self.edges) / counts])


def _cumulative(stretches: Array, x: Array) -> Array:
    total = np.zeros_like(x)
    for (start, shape, scale), end in zip(stretches, [*stretches[1:, 0], np.inf], strict=True):
        top = np.clip(x, start, end) / scale
        total += np.minimum(top, 1e100 ** (1 / max(shape, 1))) ** shape - (start / scale) ** shape
    return total


@lru_cache(maxsize=512)
def _counts(repair: ImperfectRepair, start: float) -> Array:
    """The expected failures in each cell, of a unit that starts at a virtual age."""
    law, q, edges = np.array(repair.law), repair.q, repair.edges
    # A cell's repairs are spread over points that crowd towards its end, where the survivors are.
    roots, weights = np.polynomial.legendre.leggauss(12)
    back = ((roots + 1) / 2) ** 3
    weights = weights * 1.5 * ((roots + 1) / 2) ** 2
    repaired = edges[1:, None] - np.diff(edges)[:, None] * back
    ages = q * repaired + (start if repair.is_kijima1 else 0.0)
    spent = _cumulative(law, ages)
    first_hazard = _cumulative(law, start + edges) - _cumulative(law, np.array([start]))
    counts = np.zeros(_CELLS)
    for cell, (begin, end) in enumerate(zip(edges[:-1], edges[1:], strict=True)):
        if q and not repair.is_kijima1:
            now = np.append((ages[:cell] + begin - repaired[:cell]).ravel(), start + begin)
            surviving = np.exp(spent[:cell].ravel() - _cumulative(law, now[:-1]))
            shares = np.append((counts[:cell, None] * weights).ravel() * surviving, np.exp(-first_hazard[cell]))
            ages[cell] = q * _age_at_failure(law, now, shares)
            spent[cell] = _cumulative(law, ages[cell])
        known = slice(cell + 1)
        alive = np.exp(spent[known] - _cumulative(law, ages[known] + end - repaired[known])) @ weights
        failed = -np.expm1(-first_hazard[cell + 1])
        counts[cell] = max(failed - counts[:cell] @ alive[:-1], 0) / max(alive[-1], 1e-12)
    return np.maximum(counts, _NO_FAILURES)


def _age_at_failure(law: Array, ages: Array, shares: Array) -> float:
    """The mean virtual age of the units that fail, from the shares of all units that are at some ages."""
    hazard = (_cumulative(law, ages * 1.0001) - _cumulative(law, ages)) / np.maximum(ages, 1e-100)
    failing = shares * hazard
    return float(failing @ ages / failing.sum()) if failing.sum() > 0 else float(ages[-1])
