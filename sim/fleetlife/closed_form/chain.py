"""The spread of the cost where lives end at random.

Let m(t) be the expected cost from a purchase at time t to the horizon. A life that begins at u and ends at t with cost c
brings the surprise c + m(t) - m(u), whose mean is 0, and the total less its mean is the sum of these surprises. So its
variance and its transform each obey one backward recursion over the time of purchase. They are solved at a few hundred
nodes, linearly between them, and at their own times for the lives that no failure came before.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fleetlife.closed_form.amounts import Amount
from fleetlife.closed_form.lattice import Lattice, Spectrum
from fleetlife.closed_form.life import Life
from fleetlife.closed_form.outcomes import Outcomes, outcomes_of
from fleetlife.closed_form.pieces import MOMENT
from fleetlife.closed_form.renewal import planned_starts
from fleetlife.model.money import Array

_NODES = (320, 2000)
_PER_SPREAD = (4, 24)  # nodes within the spread of the age at failure: the fewest that will do, and those wanted
_FINE, _MEDIUM, _COARSE = 2048, 256, 40  # stretches of a life
_OWN_TIMES = 256
_WORTH_STEP = 0.01


def spreads_in_horizon(life: Life) -> float:
    """The horizon over the spread of the age at a fatal failure."""
    ended, middle = -np.diff(life.survival), life.pieces.middle
    if ended.sum() < 1e-14:
        return 0.0
    mean = np.average(middle, weights=ended)
    served = life.in_cells(life.survival) @ np.diff(life.edges)
    spread = min(math.sqrt(np.average((middle - mean) ** 2, weights=ended)), served)
    return float(life.machine.horizon / max(spread, 1e-100))


def is_resolved(life: Life) -> bool:
    return _PER_SPREAD[0] * spreads_in_horizon(life) <= _NODES[1]


def _nodes(new: Life) -> Array:
    """Even steps that meet each year's end, and both sides of each time at which m jumps."""
    horizon = new.machine.horizon
    count = min(max(_PER_SPREAD[1] * spreads_in_horizon(new), _NODES[0]), _NODES[1])
    per_year = math.ceil(count / horizon)
    last = horizon - new.length * np.arange(min(math.ceil(horizon / new.length), 100) if new.planned else 1)
    dear = new.moments[new.overhauled > 0][:8]
    jumps = np.append(last[1:], last[:8, None] - dear)
    nodes = np.concatenate(
        [np.arange(horizon * per_year) / per_year, [horizon], jumps - 2 * MOMENT, jumps - MOMENT / 2]
    )
    return np.unique(nodes[(nodes >= 0) & (nodes <= horizon)])


class _Step:
    """Outcomes, with the nodes between which the next life begins."""

    def __init__(self, outcomes: Outcomes, nodes: Array) -> None:
        self.outcomes, self.chance, self.cost = outcomes, outcomes.chance, outcomes.costs()
        times = outcomes.times
        self.below = np.clip(np.searchsorted(nodes, times, side="right") - 1, 0, len(nodes) - 2)
        share = np.clip((times - nodes[self.below]) / np.diff(nodes)[self.below], 0, 1)
        self.shares = outcomes.renewed * (1 - share), outcomes.renewed * share
        self.surprise = self.cost

    def following(self, at_nodes: Array) -> Array:
        return self.shares[0] * at_nodes[self.below] + self.shares[1] * at_nodes[self.below + 1]

    def solve(self, own: Array) -> Array:
        """For outcomes at the nodes themselves: x = own + E[x at the next purchase]."""
        total, below = np.zeros(len(own)), self.below
        lower, upper = self.chance * self.shares[0], self.chance * self.shares[1]
        here = np.arange(len(own))[:, None]
        stay = (lower * (below == here) + upper * (below + 1 == here)).sum(axis=1)
        for row in reversed(range(len(own))):
            later = lower[row] @ total[below[row]] + upper[row] @ total[below[row] + 1]
            total[row] = (own[row] + later) / max(1 - stay[row], 1e-15)
        return total

    def centre(self, ahead: Array) -> Array:
        """Fix the surprises, given m after each outcome, and return m at each start."""
        mean = (self.chance * (self.cost + ahead)).sum(axis=1)
        self.surprise = self.cost + ahead - mean[:, None]
        return mean

    def variance(self) -> Array:
        return (self.chance * (self.surprise**2 + self.outcomes.variances())).sum(axis=1)


class Chain:
    """The running units of an asset type, measured from their mean cost."""

    def __init__(self, firsts: Sequence[Life], new: Life) -> None:
        self.firsts, self.new, self.nodes = firsts, new, _nodes(new)
        step = _Step(outcomes_of(new, self.nodes, _MEDIUM), self.nodes)
        self.ahead = step.solve((step.chance * step.cost).sum(axis=1))
        step.centre(step.following(self.ahead))
        at_nodes = step.solve(step.variance())
        self.variance, self.reach, self.unbroken = 0.0, [0.0, 0.0], 1.0
        """`reach` is the greatest likely surprise down and up, and `unbroken` the chance that no failure ends a life."""
        for first in firsts:
            variance, reached = 0.0, 1.0
            for step in self._on_schedule(first, _FINE):
                later = step.following(at_nodes)
                own = step.variance() + (step.chance * later).sum(axis=1)
                chances = reached * np.cumprod(np.append(1.0, step.chance[:, -1]))
                variance, reached = variance + chances[:-1] @ own, chances[-1]
                self._extend_reach(step, chances[:-1])
            self.variance += first.cohort.units * variance
            self.unbroken *= reached**first.cohort.units

    def _extend_reach(self, step: _Step, reached: Array) -> None:
        likely = step.chance * reached[:, None] > 1e-10 * (1 - step.chance[0, -1])
        scatter = np.sqrt(step.outcomes.variances())
        for side, sign in enumerate((-1, 1)):
            self.reach[side] = max(self.reach[side], np.max((sign * step.surprise + 4 * scatter)[likely], initial=0))

    def _on_schedule(self, first: Life, stretches: int) -> list[_Step]:
        """A first life and its planned successors. Each row's last outcome leads to the next row, and not to a node."""
        starts = planned_starts(first, self.new, self.new.machine.horizon)[0][:_OWN_TIMES]
        each = max(stretches // (len(starts) + 1), _COARSE if stretches < _FINE else _MEDIUM)
        steps = [_Step(outcomes_of(first, np.zeros(1), each), self.nodes)]
        steps += [_Step(outcomes_of(self.new, starts, each), self.nodes)] if len(starts) else []
        after = None
        for step in reversed(steps):
            ahead = step.following(self.ahead)
            for row in reversed(range(len(ahead))):
                if after is not None:
                    ahead[row, -1], step.shares[0][row, -1], step.shares[1][row, -1] = after, 0, 0
                after = step.chance[row] @ (step.cost[row] + ahead[row])
            step.centre(ahead)
        return steps

    @cached_property
    def _coarse_steps(self) -> tuple[_Step, list[list[_Step]]]:
        step = _Step(outcomes_of(self.new, self.nodes, _COARSE), self.nodes)
        step.centre(step.following(self.ahead))
        stretches = max(1000 // len(self.firsts), _COARSE)
        return step, [self._on_schedule(first, stretches) for first in self.firsts]

    def spectrum(self, lattice: Lattice, terms: slice) -> tuple[Spectrum, Spectrum]:
        """Some terms of the transform, and of its part in which no failure ends a life. Each is less 1 at the nodes."""
        costs, (step, schedules) = _CostTransforms(lattice, terms), self._coarse_steps
        at_nodes = np.zeros((len(self.nodes), len(costs.omega)), np.complex64)
        rows = _Rows(step, costs)
        for row in reversed(range(len(self.nodes))):
            columns, values = rows.transform(row)
            below, lower, upper = step.below[row, columns], step.shares[0][row, columns], step.shares[1][row, columns]
            stay = (lower * (below == row) + upper * (below + 1 == row)).astype(np.float32) @ values
            at_nodes[row] = (_onward(step, row, columns, values, at_nodes) - 1) / (1 - stay + 1e-12)
        total, unbroken = np.ones(len(costs.omega), complex), np.ones(len(costs.omega), complex)
        for first, steps in zip(self.firsts, schedules, strict=True):
            after, intact = np.ones_like(total), np.ones_like(total)
            for step in reversed(steps):
                rows = _Rows(step, costs)
                for row in reversed(range(len(step.chance))):
                    columns, values = rows.transform(row)
                    after = _onward(step, row, columns, values, at_nodes) + values[-1] * (after - 1)
                    intact *= values[-1]
            total *= after**first.cohort.units
            unbroken *= intact**first.cohort.units
        return total, unbroken


def _onward(step: _Step, row: int, columns: np.ndarray, values: np.ndarray, at_nodes: np.ndarray) -> Spectrum:
    below, (lower, upper) = step.below[row, columns], (share[row, columns].astype(np.float32) for share in step.shares)
    later = lower @ (values * at_nodes[below]) + upper @ (values * at_nodes[below + 1])
    return values.sum(axis=0, dtype=complex) + later


class _CostTransforms:
    """Transforms of single costs at given worths, each found once."""

    def __init__(self, lattice: Lattice, terms: slice) -> None:
        self.lattice, self.terms, self.omega = lattice, terms, lattice.rates()[terms].imag
        self._known: dict[tuple[str, float], Spectrum] = {}

    def centred(self, amount: Amount, worths: Array, *, poisson: bool) -> np.ndarray:
        """A row for each worth: the exponent for one expected Poisson event, or else the transform less its mean."""
        key, rows = repr(amount), []
        for worth in worths:
            if (key, worth) not in self._known:
                values, chances = amount.points(1024)
                self._known[key, worth] = self.lattice.transform(worth * values, chances)[self.terms]
            plain, shift = self._known[key, worth], 1j * self.omega * worth * amount.mean
            rows.append(plain - 1 + shift if poisson else plain * np.exp(shift))
        return np.array(rows, dtype=np.complex64)


class _Rows:
    """The chance of each outcome times the transform of its surprise."""

    def __init__(self, step: _Step, costs: _CostTransforms) -> None:
        outcomes, self.step, self.omega = step.outcomes, step, costs.omega.astype(np.float32)
        times, self.scatter, self.endings = outcomes.times, [], []
        if scatter := outcomes.life.scatter():
            between = times - np.diff(outcomes.ages, prepend=0) / 2
            worths, self.between = _levels(outcomes, between)
        for item in scatter:
            table = costs.centred(item.amount, worths, poisson=bool(item.cells.any()))
            table = table if item.cells.any() else np.log(table + np.float32(1e-30))
            self.scatter.append((outcomes.draws(item).astype(np.float32), table))
        if len(outcomes.endings) > 1 or any(amount.variance for amount, _ in outcomes.endings):
            worths, self.at_end = _levels(outcomes, times)
            mean = sum(amount.mean * share for amount, share in outcomes.endings)
            for amount, share in outcomes.endings:
                offset = outcomes.worth(times)[:, :-1] * (amount.mean - mean)
                self.endings.append((share, offset, costs.centred(amount, worths, poisson=False)))

    def _turn(self, costs: Array) -> np.ndarray:
        phase = np.outer(-costs.astype(np.float32), self.omega)
        turned = np.empty(phase.shape, np.complex64)
        turned.real, turned.imag = np.cos(phase), np.sin(phase)
        return turned

    def transform(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        """The columns that can happen, the last always among them, and their terms."""
        chance = self.step.chance[row]
        failing = np.flatnonzero(chance[:-1] > 1e-12)
        columns = np.append(failing, len(chance) - 1)
        values = self._turn(self.step.surprise[row, columns]) * chance[columns, None].astype(np.float32)
        if self.scatter:
            exponent = sum(number[row, :, None] * table[self.between[row]] for number, table in self.scatter)
            exponent = np.cumsum(exponent, axis=0)[columns]
            values *= np.exp(exponent.real) * (np.cos(exponent.imag) + 1j * np.sin(exponent.imag))
        if self.endings:
            values[:-1] *= sum(
                share[failing, None].astype(np.float32)
                * self._turn(offset[row, failing])
                * table[self.at_end[row, failing]]
                for share, offset, table in self.endings
            )
        return columns, values


def _levels(outcomes: Outcomes, times: Array) -> tuple[Array, np.ndarray]:
    """The distinct worths at some times, rounded under continuous timing, and which is at each."""
    worth = outcomes.worth(times)
    if outcomes.life.money.continuous:
        net = 1 - outcomes.life.machine.tax
        worth = net * np.exp(np.rint(np.log(np.maximum(worth / net, 1e-6)) / _WORTH_STEP) * _WORTH_STEP)
    levels, place = np.unique(worth, return_inverse=True)
    return levels, place.reshape(times.shape)
