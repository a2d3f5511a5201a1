"""Each unit's own level, as far as its record earns belief: Bühlmann's credibility, with older years discounted.

A unit had the amounts a in some years, where its class's curve expects e. With a memory m, its level is

    (K L + Σ m^k a) / (K + Σ m^k e)        k years back,

which is near its class's level L for a short record, and near its own a/e for a long one. L is the same ratio over
the whole class, with a memory of its own, or 1. K and the two memories are those that would have predicted the
records' own years best, each from the years before it, by the quasi-Poisson likelihood. Each must earn its place by
more than chance would give it.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.special import stdtrit, xlogy

MOST_YEARS = 25
"""Older ones count as that far back."""
_YEARS_CHECKED = 8
_WEIGHTS = (0.003, 0.03, 0.1, 0.3, 1, 2, 4, 10, 30)  # K, in a usual unit's years
_MEMORIES = (1.0, 0.85, 0.7, 0.55, 0.4, 0.25)
_CLASS_MEMORIES = (None, 0.7, 0.4, 0.1)
_EVIDENCE = 3.0  # of log-likelihood for each choice, which is a p-value of about 1%
_FEWEST_CHECKS = 8  # unit-years
_USUAL_SHOCK = 0.1  # the standard deviation of a whole fleet's year, in logarithms, before its own years are seen
_YEARS_OF_BELIEF = 2  # how many years that guess counts for


@dataclass(frozen=True)
class Levels:
    """By unit and year, the oldest first. The last column is for the year after the records."""

    own: np.ndarray
    """The multiple of the class's curve that the earlier years predict."""
    of_class: float
    """L, after the records."""
    from_class: np.ndarray
    """The part of `own` that is the class's level, and not the unit's record."""

    def towards(self, multiple: float) -> "Levels":
        """For units that are shrunk towards a multiple of the class's curve, as multiples of that."""
        return Levels((self.own + (multiple - 1) * self.from_class) / multiple, self.of_class, self.from_class)

    @property
    def now(self) -> np.ndarray:
        return self.own[:, -1]


def by_unit_and_year(unit: np.ndarray, years_back: np.ndarray, values: np.ndarray, units: int) -> np.ndarray:
    """The oldest year first."""
    back = np.minimum(years_back, MOST_YEARS - 1).astype(int)
    years = int(back.max(initial=0)) + 1
    return np.bincount(unit * years + (years - 1 - back), values, units * years).reshape(units, years)


def _earlier(values: np.ndarray, memory: float) -> np.ndarray:
    """The discounted sum of the years before each, and of them all."""
    sums = np.zeros((len(values), values.shape[1] + 1))
    for year in range(values.shape[1]):
        sums[:, year + 1] = memory * sums[:, year] + values[:, year]
    return sums


def _class_level(actual: np.ndarray, expected: np.ndarray, memory: float | None) -> np.ndarray:
    if memory is None:
        return np.ones(actual.shape[1] + 1)
    had, due = (_earlier(values.sum(axis=0, keepdims=True), memory)[0] for values in (actual, expected))
    return np.divide(had, due, out=np.ones_like(due), where=(due > 0) & (had > 0))


def fit_levels(actual: np.ndarray, expected: np.ndarray, usual_weight: float = math.inf) -> Levels:
    """From amounts by unit and year. `usual_weight` is the K that holds unless the years speak for another."""
    rows = np.flatnonzero(expected.any(axis=1))
    gains, due = np.maximum(actual[rows], 0), expected[rows]
    weight, memory, class_memory = _best_choice(gains, due, usual_weight)
    level = _class_level(gains, due, class_memory)
    own = np.tile(level, (len(actual), 1))
    from_class = own.copy()
    had, expected_so_far = _earlier(gains, memory), _earlier(due, memory)
    own[rows] = _blend(had, expected_so_far, level, weight)
    from_class[rows] = _blend(0 * had, expected_so_far, level, weight)
    return Levels(own, float(level[-1]), from_class)


def _blend(had: np.ndarray, due: np.ndarray, level: np.ndarray, weight: float) -> np.ndarray:
    return np.broadcast_to(level, had.shape) if weight == math.inf else (weight * level + had) / (weight + due)


def _best_choice(actual: np.ndarray, expected: np.ndarray, usual: float) -> tuple[float, float, float | None]:
    plain = usual, _MEMORIES[0], _CLASS_MEMORIES[0]
    is_checked = (expected > 0) & (_earlier(expected, 1)[:, :-1] > 0)
    is_checked[:, :-_YEARS_CHECKED] = False
    if is_checked.sum() < _FEWEST_CHECKS or not actual[is_checked].any():
        return plain
    cells = np.nonzero(is_checked)
    had, due = actual[cells], expected[cells]
    levels = {memory: _class_level(actual, expected, memory)[cells[1]] for memory in _CLASS_MEMORIES}
    weights = [usual, *(years * float(due.mean()) for years in _WEIGHTS)]
    losses, scatters = {}, []
    for memory in _MEMORIES:
        before = _earlier(actual, memory)[cells], _earlier(expected, memory)[cells]
        for weight, class_memory in product(weights, _CLASS_MEMORIES):
            predicted = due * _blend(*before, levels[class_memory], weight)
            losses[weight, memory, class_memory] = float((predicted - xlogy(had, predicted)).sum())
            scatters.append(float(((had - predicted) ** 2).sum() / predicted.sum()))
    price = _EVIDENCE * min(scatters) + 1e-9 * had.sum()
    return min(losses, key=lambda choice: losses[choice] + price * sum(map(lambda a, b: a != b, choice, plain)))


@dataclass(frozen=True)
class Misses:
    """How a fleet's years went against what their earlier years predicted. Each array is by year, the latest first."""

    actual: np.ndarray
    predicted: np.ndarray
    squares: np.ndarray
    """The sum over the units of their squared errors."""
    is_ahead: np.ndarray
    """Whether the prediction came from earlier years, and not from a fit to that year alone."""

    @classmethod
    def of(cls, actual: np.ndarray, predicted: np.ndarray) -> "Misses":
        """From amounts by unit and year."""
        totals = predicted.sum(axis=0)
        columns = actual.sum(axis=0), totals, ((actual - predicted) ** 2).sum(axis=0), np.cumsum(totals) > totals
        return cls(*(np.pad(values[::-1], (0, MOST_YEARS - len(values))) for values in columns))

    def __add__(self, other: "Misses") -> "Misses":
        sums = self.actual + other.actual, self.predicted + other.predicted, self.squares + other.squares
        return Misses(*sums, self.is_ahead | other.is_ahead)

    def band(self, mean: float, level: float) -> tuple[float, float]:
        """For a year's total. It is lognormal, from the units' own luck, the error of the fitted level, and years that
        are good or bad for all the units at once.
        """
        recent = np.flatnonzero(self.is_ahead & (self.predicted > 0))[:_YEARS_CHECKED]
        years = recent if len(recent) else np.flatnonzero(self.predicted > 0)
        if mean <= 0 or not len(years):
            return mean, mean
        scatter = self.squares[years].sum() / self.predicted[years].sum()
        luck = math.log1p(scatter / mean + scatter / self.predicted.sum())
        predicted = self.predicted[recent]
        errors = np.log(np.maximum(self.actual[recent] / predicted, 0.1)) ** 2
        weights = predicted / predicted.max(initial=0)
        beyond_luck = max(float(weights @ (errors - np.log1p(self.squares[recent] / predicted**2))), 0.0)
        freedom = weights.sum() + _YEARS_OF_BELIEF
        shock = (beyond_luck + _YEARS_OF_BELIEF * _USUAL_SHOCK**2) / freedom
        variance = luck + shock
        reach = float(stdtrit(freedom * (variance / shock) ** 2, (1 + level) / 2)) * math.sqrt(variance)
        return mean * math.exp(-reach - variance / 2), mean * math.exp(reach - variance / 2)
