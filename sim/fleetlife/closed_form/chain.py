"""The spread of the cost where lives end at random.

Let m(t) be the expected cost from a purchase at time t to the horizon. A life that begins at u and ends at t at cost c
brings the surprise c + m(t) - m(u), whose mean is 0, and the total less its mean is the sum of these surprises. So its
variance and its transform each obey one backward recursion over the time of purchase. They are solved at a few hundred
nodes, linearly between them, and at their own times for the lives that no failure came before.
"""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fleetlife.closed_form.lattice import Lattice, Spectrum
from fleetlife.closed_form.life import Life
from fleetlife.closed_form.outcomes import Step, outcomes_of
from fleetlife.closed_form.pieces import MOMENT
from fleetlife.closed_form.renewal import planned_starts
from fleetlife.closed_form.transforms import CostTransforms, Rows, onward
from fleetlife.model.money import Array

_NODES = (320, 2000)
_PER_SPREAD = (2, 24)  # nodes within the spread of the age at failure: the fewest that will do, and those wanted
_FINE, _MEDIUM, _COARSE = 2048, 256, 40  # stretches of a life
_OUTCOMES = 400_000  # nodes times stretches, for the moments
_OWN_TIMES = 256
_FEW_UNITS = 100  # the power to which a transform in single precision can be raised


def spreads_in_horizon(life: Life) -> float:
    """The horizon over the spread of the age at a fatal failure."""
    ended, middle = -np.diff(life.survival), life.pieces.middle
    if ended.sum() < 1e-14:
        return 0.0
    mean = np.average(middle, weights=ended)
    served = life.in_cells(life.survival) @ np.diff(life.edges)
    spread = min(math.sqrt(np.average((middle - mean) ** 2, weights=ended)), float(served))
    return float(life.machine.horizon / max(spread, 1e-100))


def is_resolved(life: Life) -> bool:
    """Whether the nodes can follow m, and each planned replacement that is at all likely has its own time."""
    endless = life.planned**_OWN_TIMES > 1e-9 and life.length * _OWN_TIMES < life.machine.horizon
    return _PER_SPREAD[0] * spreads_in_horizon(life) <= _NODES[1] and not endless


def _nodes(new: Life) -> Array:
    """Even steps that meet each year's end, and both sides of each time at which m jumps."""
    horizon = new.machine.horizon
    count = min(max(_PER_SPREAD[1] * spreads_in_horizon(new), _NODES[0]), _NODES[1])
    per_year = math.ceil(count / horizon)
    last = horizon - new.length * np.arange(min(math.ceil(horizon / new.length), _OWN_TIMES) if new.planned else 1)
    dear = new.moments[new.overhauled > 0][:8]
    jumps = np.append(last[1:], last[:8, None] - dear)
    nodes = np.concatenate(
        [np.arange(horizon * per_year) / per_year, [horizon], jumps - 2 * MOMENT, jumps - MOMENT / 2]
    )
    return np.unique(nodes[(nodes >= 0) & (nodes <= horizon)])


class Chain:
    """The running units of an asset type, measured from their mean cost."""

    def __init__(self, firsts: Sequence[Life], new: Life) -> None:
        self.firsts, self.new, self.nodes = firsts, new, _nodes(new)
        step = Step(outcomes_of(new, self.nodes, max(_OUTCOMES // len(self.nodes), _MEDIUM)), self.nodes)
        self.ahead = step.solve((step.chance * step.cost).sum(axis=1))
        step.centre(step.following(self.ahead))
        self.variances = step.solve(step.variance())
        self.variance, self.reach, self.unbroken = 0.0, [0.0, 0.0], 1.0
        """`reach` is the greatest likely surprise down and up. `unbroken` is the chance of no fatal failure."""
        for first in firsts:
            variance, reached = 0.0, 1.0
            for step in self._on_schedule(first, _FINE, _MEDIUM):
                later = step.following(self.variances)
                own = step.variance() + (step.chance * later).sum(axis=1)
                chances = reached * np.cumprod(np.append(1.0, step.chance[:, -1]))
                variance, reached = variance + chances[:-1] @ own, chances[-1]
                self._extend_reach(step, chances[:-1])
            self.variance += first.cohort.units * variance
            self.unbroken *= reached**first.cohort.units

    def _extend_reach(self, step: Step, reached: Array) -> None:
        likely = step.chance * reached[:, None] > 1e-10 * (1 - step.chance[0, -1])
        scatter = np.sqrt(step.outcomes.variances())
        for side, sign in enumerate((-1, 1)):
            self.reach[side] = max(self.reach[side], np.max((sign * step.surprise + 4 * scatter)[likely], initial=0))

    def _on_schedule(self, first: Life, stretches: int, least: int) -> list[Step]:
        """A first life and its planned successors. Each row's last outcome leads to the next row, and not to a node."""
        starts = planned_starts(first, self.new, self.new.machine.horizon)[0][:_OWN_TIMES]
        each = max(stretches // (len(starts) + 1), least)
        steps = [Step(outcomes_of(first, np.zeros(1), each), self.nodes)]
        steps += [Step(outcomes_of(self.new, starts, each), self.nodes)] if len(starts) else []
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
    def _coarse_steps(self) -> tuple[Step, list[list[Step]]]:
        """The outcomes for the transform, in as few stretches as keep the variance."""
        for stretches in (_COARSE, 2 * _COARSE, 4 * _COARSE, _MEDIUM):
            step = Step(outcomes_of(self.new, self.nodes, stretches), self.nodes)
            step.centre(step.following(self.ahead))
            if np.abs(step.solve(step.variance()) - self.variances).mean() <= 3e-3 * self.variances.mean():
                break
        return step, [self._on_schedule(first, 1000 // len(self.firsts), stretches) for first in self.firsts]

    def spectrum(self, lattice: Lattice, terms: slice) -> tuple[Spectrum, Spectrum]:
        """Some terms of the transform, and of its part in which no failure ends a life."""
        precise = sum(first.cohort.units for first in self.firsts) > _FEW_UNITS
        costs, (step, schedules) = CostTransforms(lattice, terms, precise), self._coarse_steps
        at_nodes: np.ndarray = np.zeros((len(self.nodes), len(costs.omega)), costs.complex)  # the transform less 1
        rows = Rows(step, costs)
        for row in reversed(range(len(self.nodes))):
            columns, values = rows.transform(row)
            below, lower, upper = step.below[row, columns], step.shares[0][row, columns], step.shares[1][row, columns]
            stay = (lower * (below == row) + upper * (below + 1 == row)).astype(costs.real) @ values
            at_nodes[row] = (onward(step, row, columns, values, at_nodes) - 1) / (1 - stay + 1e-12)
        total, unbroken = np.ones(len(costs.omega), complex), np.ones(len(costs.omega), complex)
        for first, steps in zip(self.firsts, schedules, strict=True):
            after, intact = np.ones_like(total), np.ones_like(total)
            for step in reversed(steps):
                rows = Rows(step, costs)
                for row in reversed(range(len(step.chance))):
                    columns, values = rows.transform(row)
                    after = onward(step, row, columns, values, at_nodes) + values[-1] * (after - 1)
                    intact *= values[-1]
            total *= after**first.cohort.units
            unbroken *= intact**first.cohort.units
        return total, unbroken
