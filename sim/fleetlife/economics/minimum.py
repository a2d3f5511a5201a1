"""The least values of a curve by age, over whole years or over all real ages: the one finder of the economic life.

Of values that are equal but for rounding, the earliest counts. A dip is a place after which the curve rises. So a curve
that only levels off, as it does at the ages that no unit reaches, has no minimum: it is least at its last age.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fleetlife.model.money import Array
from fleetlife.results.common import EconomicLife

Curve = Callable[[Array], Array]

_ROUNDING = 1e-12
_NOISE = 1e-8  # differences that the integration over random lives cannot vouch for
_NEAR = 0.01
_REFINED = 12
_ZOOMS, _POINTS = 6, 8


@dataclass(frozen=True)
class Minimum:
    age: float
    value: float


@dataclass(frozen=True)
class Search:
    ages: Array
    """Where the curve was read, the minima included."""
    values: Array
    best: Minimum
    others: list[Minimum]
    """The other local minima, by age."""
    limit: str | None
    """Where there is no minimum inside: "last" or "first", the end towards which the curve falls."""


def near_limit(least: float) -> float:
    """The greatest value that is within 1% of the least."""
    return least + _NEAR * abs(least)


def near_ages(ages: Sequence[float], values: Array, least: float) -> list[float]:
    """The ages whose value is within 1% of the least."""
    limit = near_limit(least)
    return [age for age, value in zip(ages, values, strict=True) if value <= limit]


def tied_with(least: Any) -> Any:
    """The greatest value that equals the least but for rounding."""
    return least + _ROUNDING * abs(least)


def first_minimum(eac: Array) -> NDArray[np.intp]:
    """The position of the least value along the last axis. Among those equal but for rounding, the earliest."""
    least = np.fmin.reduce(eac, axis=-1, keepdims=True)
    return np.asarray(np.argmax(eac <= tied_with(least), axis=-1))


def minimum_of(ages: Sequence[float], eac: Array) -> EconomicLife:
    """The economic life on a curve that is known at some ages only, and the ages within 1% of it."""
    best = _deepest(eac, _dips(eac, ends_level=True))
    least = float(eac[best])
    return {
        "years": ages[best],
        "eac": least,
        "at_limit": best == len(ages) - 1,
        "within_1_percent": near_ages(ages, eac, least),
    }


def real_ages(last: float, breaks: Array, first: float = 0.0, per_year: int = 24) -> Array:
    """Ages that show every dip: even steps, finer ones towards 0, each whole year of age and each jump."""
    even = np.linspace(0, last, int(per_year * np.clip(last, 10, 100)) + 1)[1:]
    early = 8 * even[0] * np.geomspace(0.85, 3e-4, 2 * per_year)
    ages = np.concatenate([np.arange(1 - first % 1, last), breaks, [last]])
    ages = np.unique(ages[(ages > 1e-8) & (ages <= last)])
    extra = np.append(early, even)
    nearest = ages[np.minimum(np.searchsorted(ages, extra - 1e-7), len(ages) - 1)]
    return np.union1d(ages[np.diff(ages, append=np.inf) > 1e-8], extra[np.abs(nearest - extra) > 1e-7])


def _dips(values: Array, *, ends_level: bool) -> list[int]:
    """The places after which the curve rises before it falls any lower. On a level floor, the first."""
    dips, low, high, falling = [], 0, 0, True
    for place, value in enumerate(values):
        if falling and value < values[low] - _ROUNDING * abs(value):
            low = place
        elif falling and value > values[low] + _NOISE * abs(value):
            dips.append(low)
            high, falling = place, False
        elif not falling and value > values[high]:
            high = place
        elif not falling and value < values[high] - _NOISE * abs(value):
            low, falling = place, True
    if falling and not ends_level and low < len(values) - 1:
        dips.append(low)
    return dips


def _deepest(values: Array, dips: list[int]) -> int:
    """The place of the least value, among the dips and the curve's end."""
    places = [*dips, len(values) - 1]
    return places[int(first_minimum(values[places]))]


def _zoomed(curve: Curve, ages: Array, places: list[int]) -> tuple[Array, Array]:
    """The minima between the neighbours of some places. One at a corner or a jump stays exactly there."""
    at, rows = np.array(places), np.arange(len(places))
    low, centre, high = ages[np.maximum(at - 1, 0)], ages[at], ages[at + 1]
    for _ in range(_ZOOMS):
        points = np.vstack([np.linspace(low, centre, _POINTS + 1), np.linspace(centre, high, _POINTS + 1)[1:]]).T
        values = curve(points.ravel()).reshape(points.shape)
        middle = values[:, _POINTS]
        best = np.where(values.min(axis=1) < middle - 1e-15 * np.abs(middle), values.argmin(axis=1), _POINTS)
        low, centre, high = (points[rows, np.clip(best + step, 0, 2 * _POINTS)] for step in (-1, 0, 1))
    return centre, values[rows, best]


def search(curve: Curve, ages: Array, *, real: bool, mortal: bool = False) -> Search:
    """The global minimum and the others. Of equal minima, the earliest counts.

    A `mortal` unit's curve levels off at the ages that none reaches, and that floor is no minimum.
    """
    ages, values = ages.copy(), curve(ages)
    dips = _dips(values, ends_level=real or mortal)
    if real and (deepest := [place for place in sorted(dips, key=values.__getitem__)[:_REFINED] if place]):
        ages[deepest], values[deepest] = _zoomed(curve, ages, deepest)
    if real and dips and np.ptp(values[: dips[0] + 1]) <= _NOISE * abs(values[0]):
        dips[0] = 0  # a curve that starts level has only rounding to make a dip of
    best = _deepest(values, dips)
    others = sorted(sorted(set(dips) - {best}, key=values.__getitem__)[: _REFINED - 1])
    limit = None
    if best == len(ages) - 1:
        limit = "last"
    elif real and best == 0:
        limit = "first"
    minima = [Minimum(float(ages[place]), float(values[place])) for place in (best, *others)]
    return Search(ages, values, minima[0], minima[1:], limit)


def crossing(curve: Curve, low: float, high: float) -> float:
    """Where a curve changes sign between two ages."""
    for _ in range(4):
        ages = np.linspace(low, high, 65)
        above = curve(ages) > 0
        place = max(int(np.argmax(above != above[0])), 1)
        low, high = ages[place - 1], ages[place]
    return float(low + high) / 2


def near_range(curve: Curve, found: Search, *, real: bool) -> tuple[float, float]:
    """The unbroken run of ages around the minimum in which the curve is within 1% of it."""
    level = near_limit(found.best.value)
    ages, outside = found.ages, np.flatnonzero(found.values > level)
    before, after = outside[ages[outside] < found.best.age], outside[ages[outside] > found.best.age]

    def edge(inner: int, outer: int) -> float:
        return crossing(lambda x: curve(x) - level, ages[inner], ages[outer]) if real else float(ages[inner])

    low = edge(before[-1] + 1, before[-1]) if len(before) else float(ages[0])
    return low, edge(after[0] - 1, after[0]) if len(after) else float(ages[-1])


def whole(age: float) -> float:
    """An age as JSON should show it: 3 and not 3.0."""
    return int(age) if float(age).is_integer() else age
