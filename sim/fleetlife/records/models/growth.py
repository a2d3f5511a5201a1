"""How a mean cost changes with age: not at all, along a line, or exponentially.

Spending y on an exposure w (so many failures, or unit-years) at age t has the mean c w g(t), with a level c for each
kind of job. The estimates solve the quasi-Poisson equations, which assume nothing but that mean and make the fitted
total equal the logged one. With the levels profiled out, the curve's one parameter maximises

    Σ y ln g(t) - Σ_kinds (Σ y) ln Σ w g(t).

Where units have a history, each has its own levels too. The curve is then that of a unit as it ages, whichever units
are large or happened to grow old. They are compared with each other only where that is far more precise, and agrees
with what their own histories show (Hausman's test).

A line is Mitchell and Vorster's model, whose cumulative cost is a quadratic. Errors come from a jackknife that leaves
out whole units. Its degrees of freedom fall with the kurtosis of the units' influence, so one huge bill proves nothing.
Heavy tails also hide a real change, so the test is made on the square roots of the costs too, which tames them.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy.special import stdtr, stdtrit, xlogy

from fleetlife.records.models.power_law import log_bounds
from fleetlife.results.cost_growth import CostCurve, CostForm

BINS = 120
FEWEST_UNITS = 4
"""With fewer, the jackknife leaves out stretches of each unit's life."""
_MOST_GROUPS = 60
_STRETCHES = 8
_FAR_MORE_PRECISE = 2  # times, in the standard error
_AGREES_WITHIN = 2  # standard errors
_FEWEST_COSTS = 10
_CHANCE_OF_A_FALSE_RISE = 0.025
_CHANCE_OF_A_FALSE_DOUBLING = 0.1
"""To miss a rise that doubles the cost bends a life more than to take it on weaker evidence."""
_CHANCE_OF_A_FALSE_FALL = 0.005
_STEEPEST = 12.0
"""The greatest change in the logarithm of the cost over the ages observed."""
_SLIGHTEST = 0.01
_BISECTIONS = 36


@dataclass(frozen=True)
class Histories:
    """Amounts and exposures by history and bin of age. A history is one unit's jobs of one kind."""

    group: np.ndarray
    """Of each history."""
    amount: np.ndarray
    root: np.ndarray
    exposure: np.ndarray


@dataclass(frozen=True)
class Spending:
    """Amounts and exposures by group of units, kind of job and bin of age."""

    amount: np.ndarray
    root: np.ndarray
    """The same, with the square root of each cost."""
    exposure: np.ndarray
    age: np.ndarray
    """The mean age in each bin, in years."""
    youngest: float
    oldest: float
    costs: int
    """How many costs were added up."""
    units: int
    histories: Histories


@dataclass(frozen=True)
class Curve:
    """A cost by age, as a multiple of its mean over the records."""

    form: CostForm
    slope: float
    """A year: of the multiple itself if linear, and of its logarithm if exponential."""
    centre: float
    """The age at which the multiple is 1."""
    youngest: float
    oldest: float

    def __call__(self, age: Any) -> np.ndarray:
        """Past the records a rising curve goes on straight, and a falling one stays level both before and after."""
        age = np.asarray(age, float)
        inside = np.clip(age, self.youngest if self.slope < 0 else 0, self.oldest)
        beyond = max(self.slope, 0) * np.maximum(age - self.oldest, 0)
        if self.form == "exponential":
            return np.exp(self.slope * (inside - self.centre)) * (1 + beyond)
        return np.maximum(1 + self.slope * (inside - self.centre), 0) + beyond


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float
    freedom: float
    """The degrees of freedom of Student's t."""

    def reach(self, confidence: float) -> float:
        return self.error * float(stdtrit(self.freedom, (1 + confidence) / 2))

    @property
    def chance(self) -> float:
        """The one-sided p-value against 0."""
        return float(stdtr(self.freedom, -abs(self.value) / max(self.error, 1e-12)))


@dataclass(frozen=True)
class Growth:
    curve: Curve
    levels: np.ndarray
    """For each kind of job, the cost where the curve is 1."""
    level_errors: np.ndarray
    """The standard errors of their logarithms."""
    log_mean: Estimate
    """The logarithm of the mean cost, over all kinds and ages."""
    rate: Estimate | None
    """The exponential's slope, whichever form was chosen. None if the records are too few or too short."""
    chance: float = 1.0
    """The one-sided p-value against a level cost: the lesser of the two tests', where they agree in direction."""

    def times(self, factor: float) -> "Growth":
        log_mean = replace(self.log_mean, value=self.log_mean.value + math.log(factor))
        return replace(self, levels=self.levels * factor, log_mean=log_mean)

    def summary(self, confidence: float) -> CostCurve:
        curve, rate, mean = self.curve, self.rate, math.exp(self.log_mean.value)
        found: CostCurve = {
            "form": curve.form,
            "mean": mean,
            "mean_bounds": log_bounds(mean, self.log_mean.reach(confidence)),
            "at_youngest": mean * float(curve(curve.youngest)),
            "at_oldest": mean * float(curve(curve.oldest)),
            "growth_per_year": None,
            "growth_bounds": None,
            "p": None,
        }
        if rate:
            reach = min(rate.reach(confidence), _STEEPEST)
            found["growth_per_year"] = math.expm1(rate.value)
            found["growth_bounds"] = [math.expm1(rate.value - reach), math.expm1(rate.value + reach)]
            found["p"] = min(2 * self.chance, 1.0)
        return found


def bin_of(age: np.ndarray, youngest: float, oldest: float) -> np.ndarray:
    return np.clip(((age - youngest) / max(oldest - youngest, 1e-12) * BINS).astype(int), 0, BINS - 1)


def spending_of(
    unit: np.ndarray, age: np.ndarray, amount: np.ndarray, exposure: np.ndarray, kind: np.ndarray, kinds: int
) -> Spending:
    """From records that each have an amount and an exposure at one age."""
    youngest, oldest = float(age.min()), float(age.max())
    bins = bin_of(age, youngest, oldest)
    middle = np.bincount(bins, age * exposure, BINS) / np.maximum(np.bincount(bins, exposure, BINS), 1e-300)
    values = amount, np.sqrt(np.maximum(amount, 0) * exposure), exposure
    return binned(unit, kind, kinds, bins, values, np.clip(middle, youngest, oldest), (youngest, oldest), len(age))


def binned(
    unit: np.ndarray,
    kind: np.ndarray,
    kinds: int,
    bins: np.ndarray,
    values: tuple[np.ndarray, np.ndarray, np.ndarray],
    age: np.ndarray,
    ages: tuple[float, float],
    costs: int,
) -> Spending:
    """From records whose bins are known. `values` are their amounts, roots and exposures."""
    names, place = np.unique(unit, return_inverse=True)
    # The jackknife leaves out a group together.
    group = place % _MOST_GROUPS if len(names) >= FEWEST_UNITS else place * _STRETCHES + bins * _STRETCHES // BINS
    cells = (group * kinds + kind) * BINS + bins
    amount, root, exposure = (
        np.bincount(cells, v, _MOST_GROUPS * kinds * BINS).reshape(-1, kinds, BINS) for v in values
    )
    keys, history = np.unique(place * kinds + kind, return_inverse=True)
    own = (np.bincount(history * BINS + bins, v, len(keys) * BINS).reshape(-1, BINS) for v in values)
    histories = Histories(keys // kinds % _MOST_GROUPS, *own)
    return Spending(amount, root, exposure, age, *ages, costs, len(names), histories)


class _Between:
    """Slopes from cells by group, kind and bin: on all the groups, and then without each."""

    def __init__(self, amount: np.ndarray, root: np.ndarray, exposure: np.ndarray, offset: np.ndarray) -> None:
        self.cells = amount, exposure
        self.amounts = np.maximum(_all_and_without_each(amount), 0)
        self.roots = _all_and_without_each(root)
        self.exposures = _all_and_without_each(exposure)
        self.offset = offset

    def slopes(self, form: CostForm, least: float, most: float, *, of_roots: bool = False) -> np.ndarray:
        return _best_slopes(self.roots if of_roots else self.amounts, self.exposures, self.offset, form, least, most)

    def scores(self, shapes: np.ndarray) -> np.ndarray:
        return _scores(*self.cells, self.amounts, self.exposures, shapes)


class _Within:
    """The same, with each history at its own level. A group's score does not then depend on the other groups."""

    def __init__(self, histories: Histories, groups: int, offset: np.ndarray) -> None:
        has_history = (histories.exposure > 0).sum(axis=1) > 1
        self.group = histories.group[has_history]
        self.amount = np.maximum(histories.amount[has_history], 0)
        self.root = histories.root[has_history]
        self.exposure = histories.exposure[has_history]
        self.groups = groups
        self.offset = offset

    def _score(self, amount: np.ndarray, form: CostForm, slope: float) -> np.ndarray:
        (shape,) = _shapes(form, np.array([slope]), self.offset)
        sensitivity = self.offset if form == "exponential" else self.offset / shape
        usual = self.exposure @ (shape * sensitivity) / (self.exposure @ shape)
        return np.bincount(self.group, amount @ sensitivity - amount.sum(axis=1) * usual, self.groups)

    def slopes(self, form: CostForm, least: float, most: float, *, of_roots: bool = False) -> np.ndarray:
        """Without a group, by one step of Newton's method from the slope of all."""
        score = partial(self._score, self.root if of_roots else self.amount, form)
        low, high = least, most
        for _ in range(_BISECTIONS):
            slope = (low + high) / 2
            low, high = (slope, high) if score(slope).sum() > 0 else (low, slope)
        step = 1e-4 * (most - least)
        scores = score(slope)
        information = (scores - score(slope + step)) / step
        without = slope - (scores - scores.mean()) / np.maximum(information.sum() - information, 1e-300)
        return np.append(slope, np.clip(without, least, most))

    def scores(self, shapes: np.ndarray) -> np.ndarray:
        """The quasi-likelihood of each group under the fit that left it out."""
        own = shapes[1:][self.group]
        value = (self.amount * np.log(own)).sum(axis=1) - xlogy(self.amount.sum(axis=1), (self.exposure * own).sum(1))
        return np.bincount(self.group, value, self.groups)


def _evidence(spending: Spending, seen: np.ndarray, offset: np.ndarray, limit: float) -> _Between | _Within:
    """Where the change with age is read from."""
    amount, root, exposure = _by_unit(spending, seen)
    between = _Between(amount, root, exposure, offset)
    within = _Within(spending.histories, int(seen.sum()), offset)
    if spending.units < FEWEST_UNITS or len(np.unique(within.group[within.amount.any(axis=1)])) < FEWEST_UNITS:
        return between
    own, across = (jackknife(way.slopes("exponential", -limit, limit)) for way in (within, between))
    agrees = abs(own.value - across.value) < _AGREES_WITHIN * own.error
    return between if agrees and _FAR_MORE_PRECISE * across.error < own.error else within


def fit_growth(spending: Spending, *, may_bend: bool = True) -> Growth | None:
    """Level unless the units show a change, and then a line unless an exponential predicts the units left out better
    by a standard error. None if nothing was spent.

    Only a line's mean over a long period is its value half-way, so records of such periods may not bend.
    """
    seen = np.asarray((spending.exposure != 0).any(axis=(1, 2)) | (spending.amount != 0).any(axis=(1, 2)))
    amount, exposure, age = spending.amount[seen], spending.exposure[seen], spending.age
    if not amount.sum() > 0:
        return None
    amounts, exposures = _all_and_without_each(amount), _all_and_without_each(exposure)
    by_age = exposure.sum(axis=(0, 1))
    curve = Curve("level", 0.0, float(np.average(age, weights=by_age)), spending.youngest, spending.oldest)
    rate, chance, shapes = None, 1.0, np.ones((len(amounts), BINS))
    span, offset = spending.oldest - spending.youngest, age - curve.centre
    if spending.costs >= _FEWEST_COSTS and span >= 1 and len(amount) > 2:
        limit = _STEEPEST / span
        histories = replace(spending.histories, group=np.cumsum(seen)[spending.histories.group] - 1)
        evidence = _evidence(replace(spending, histories=histories), seen, offset, limit)
        rates = evidence.slopes("exponential", -limit, limit)
        rate, tamed = jackknife(rates), jackknife(evidence.slopes("exponential", -limit, limit, of_roots=True))
        chance = min(rate.chance, tamed.chance) if rate.value * tamed.value > 0 else rate.chance
        if _is_shown(rate.value * span, chance):
            steps = evidence.slopes("linear", -0.95 / (spending.oldest - curve.centre), 1 / curve.centre)
            line, bend = _shapes("linear", steps, offset), _shapes("exponential", rates, offset)
            lead = evidence.scores(bend) - evidence.scores(line)
            if may_bend and lead.mean() * math.sqrt(len(lead)) > lead.std(ddof=1):
                centre = curve.centre + math.log(np.average(bend[0], weights=by_age)) / rate.value
                curve, shapes = replace(curve, form="exponential", slope=rate.value, centre=centre), bend
            else:
                curve, shapes = replace(curve, form="linear", slope=float(steps[0])), line
    shapes = shapes / np.average(shapes, axis=1, weights=by_age)[:, None]
    levels = _levels(amounts, exposures, shapes)
    overall = levels @ (exposure.sum(axis=0) @ shapes[0]) / exposure.sum()
    errors = np.array([jackknife(_logs(column)).error for column in levels.T])
    return Growth(curve, levels[0], errors, jackknife(_logs(overall)), rate, chance)


def _is_shown(change: float, chance: float) -> bool:
    """`change` is that of the logarithm over the ages observed."""
    if change > math.log(2):
        return chance < _CHANCE_OF_A_FALSE_DOUBLING
    if change > _SLIGHTEST:
        return chance < _CHANCE_OF_A_FALSE_RISE
    return change < -_SLIGHTEST and chance < _CHANCE_OF_A_FALSE_FALL


def jackknife(values: np.ndarray) -> Estimate:
    """From an estimate on all the groups, followed by one without each."""
    groups = len(values) - 1
    squares = (values[1:] - values[1:].mean()) ** 2
    if groups < 2 or squares.sum() < 1e-24:
        return Estimate(float(values[0]), 0.0, max(groups - 1, 1))
    kurtosis = groups * (squares**2).sum() / squares.sum() ** 2
    freedom = min(groups - 1, 2 * groups / max(kurtosis - 1, 1e-9))
    return Estimate(float(values[0]), math.sqrt((groups - 1) / groups * squares.sum()), float(freedom))


def _by_unit(spending: Spending, seen: np.ndarray) -> list[np.ndarray]:
    """The groups' amounts, roots and exposures, with each unit's jobs as kinds of their own where the units are too
    few to be groups, and most of the spread of ages lies within them.
    """
    pooled = [cells[seen] for cells in (spending.amount, spending.root, spending.exposure)]
    if spending.units >= FEWEST_UNITS:
        return pooled
    owner = np.flatnonzero(seen) // _STRETCHES
    owns = (owner[:, None] == np.arange(spending.units))[:, :, None, None]
    own = [(owns * cells[:, None]).reshape(len(cells), -1, BINS) for cells in pooled]
    within, overall = (_spread(cells[-1].sum(axis=0), spending.age) for cells in (own, pooled))
    return own if within >= overall / 2 else pooled


def _spread(exposure: np.ndarray, age: np.ndarray) -> float:
    """The sum of squares of age within kinds."""
    means = exposure @ age / np.maximum(exposure.sum(axis=1), 1e-300)
    return float((exposure * (age - means[:, None]) ** 2).sum())


def _all_and_without_each(cells: np.ndarray) -> np.ndarray:
    whole = cells.sum(axis=0, keepdims=True)
    return np.concatenate([whole, whole - cells])


def _logs(values: np.ndarray) -> np.ndarray:
    """One group may hold all the spending, which leaves nothing without it."""
    return np.log(np.maximum(values, max(0.05 * values[0], 1e-300)))


def _shapes(form: CostForm, slopes: np.ndarray, offset: np.ndarray) -> np.ndarray:
    change = np.outer(slopes, offset)
    return np.exp(change) if form == "exponential" else np.maximum(1 + change, 1e-9)


def _levels(amounts: np.ndarray, exposures: np.ndarray, shapes: np.ndarray) -> np.ndarray:
    weights = np.einsum("rkb,rb->rk", exposures, shapes)
    return np.divide(amounts.sum(axis=2), weights, out=np.zeros_like(weights), where=weights > 1e-12)


def _best_slopes(
    amounts: np.ndarray, exposures: np.ndarray, offset: np.ndarray, form: CostForm, least: float, most: float
) -> np.ndarray:
    """For each sample, where the score changes sign."""
    low, high = np.full(len(amounts), least), np.full(len(amounts), most)
    spent = amounts.sum(axis=1)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        shapes = _shapes(form, middle, offset)
        fitted = np.einsum("rk,rkb->rb", _levels(amounts, exposures, shapes), exposures) * shapes
        sensitivity = offset if form == "exponential" else offset / shapes
        is_steeper = ((spent - fitted) * sensitivity).sum(axis=1) > 0
        low, high = np.where(is_steeper, middle, low), np.where(is_steeper, high, middle)
    return (low + high) / 2


def _scores(
    amount: np.ndarray, exposure: np.ndarray, amounts: np.ndarray, exposures: np.ndarray, shapes: np.ndarray
) -> np.ndarray:
    """The quasi-likelihood of each group under the fit that left it out, at its own level where no other shares it."""
    levels = np.where(
        exposures[1:].any(axis=2), _levels(amounts, exposures, shapes)[1:], _levels(amount, exposure, shapes[1:])
    )
    means = np.maximum(levels, 0)[:, :, None] * shapes[1:, None, :]
    return (xlogy(np.where(means > 0, np.maximum(amount, 0), 0), means) - exposure * means).sum(axis=(1, 2))
