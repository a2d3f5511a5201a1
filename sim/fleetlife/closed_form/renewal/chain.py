"""The spread of the cost where lives end at random.

Let m(t) be the expected cost from a purchase at time t to the horizon. A life that begins at u and ends at t at cost c
brings the surprise c + m(t) - m(u), whose mean is 0, and the total less its mean is the sum of these surprises. So its
variance and its transform each obey one backward recursion over the time of purchase. They are solved at a few hundred
nodes, linearly between them, and at their own times for the lives that no failure came before.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fleetlife.closed_form.distributions.lattice import Lattice, Spectrum
from fleetlife.closed_form.renewal.life import Life
from fleetlife.closed_form.renewal.means import planned_starts
from fleetlife.closed_form.renewal.outcomes import Step, outcomes_of
from fleetlife.closed_form.renewal.transforms import CostTransforms, Rows, onward, weighted_sum
from fleetlife.closed_form.scheduled.pieces import MOMENT
from fleetlife.model.money import Array

_MOST_NODES = 2000
_FEWEST_PER_SPREAD = 2  # nodes within the spread of the age at failure
_OWN_TIMES = 256
_FEW_UNITS = 100  # the power to which a transform in single precision can be raised


@dataclass(frozen=True)
class Mesh:
    """How finely the recursions are solved."""

    nodes: int
    """The fewest over the horizon."""
    per_spread: int
    """Nodes within the spread of the age at failure."""
    outcomes: int
    """Nodes times stretches of a life, for the moments."""
    stretches: tuple[int, ...]
    """Of a life, for the transform: the first that keeps the variance. The moments have the last at least."""
    first_stretches: tuple[int, int]
    """Of a first life and its planned successors together: for the moments, and over all cohorts for the transform."""
    terms: tuple[int, int]
    """Of the transform: at a first try, and where those have not died away."""
    cdf_error: float
    """Past which the blur of a tapered transform is declared as a resolution."""


FINE = Mesh(320, 24, 400_000, (40, 80, 160, 256), (2048, 1000), (96, 1024), 5e-4)
ROUGH = Mesh(48, 6, 16_000, (32,), (256, 128), (32, 128), 5e-3)
"""For a case whose closed form is only the nearest one."""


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
    return _FEWEST_PER_SPREAD * spreads_in_horizon(life) <= _MOST_NODES and not endless


def _nodes(new: Life, mesh: Mesh) -> Array:
    """Even steps that meet each year's end, and both sides of each time at which m jumps."""
    horizon = new.machine.horizon
    count = min(max(mesh.per_spread * spreads_in_horizon(new), mesh.nodes), _MOST_NODES)
    per_year = math.ceil(count / horizon)
    last = horizon - new.length * np.arange(min(math.ceil(horizon / new.length), _OWN_TIMES) if new.planned else 1)
    dear = np.sort(new.dear)[:8]
    jumps = np.append(last[1:], last[:8, None] - dear)
    nodes = np.concatenate(
        [np.arange(horizon * per_year) / per_year, [horizon], jumps - 2 * MOMENT, jumps - MOMENT / 2]
    )
    return np.unique(nodes[(nodes >= 0) & (nodes <= horizon)])


class Chain:
    """The running units of an asset type, measured from their mean cost."""

    def __init__(self, firsts: Sequence[Life], new: Life, mesh: Mesh) -> None:
        self.firsts, self.new, self.mesh, self.nodes = firsts, new, mesh, _nodes(new, mesh)
        step = Step(outcomes_of(new, self.nodes, max(mesh.outcomes // len(self.nodes), mesh.stretches[-1])), self.nodes)
        self.ahead = step.solve((step.chance * step.cost).sum(axis=1))
        step.centre(step.following(self.ahead))
        self.variances = step.solve(step.variance())
        self.variance, self.reach, self.unbroken = 0.0, [0.0, 0.0], 1.0
        """`reach` is the greatest likely surprise down and up. `unbroken` is the chance of no fatal failure."""
        for first in firsts:
            variance, reached = 0.0, 1.0
            for step in self._on_schedule(first, mesh.first_stretches[0], mesh.stretches[-1]):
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
        for stretches in self.mesh.stretches:
            step = Step(outcomes_of(self.new, self.nodes, stretches), self.nodes)
            step.centre(step.following(self.ahead))
            if np.abs(step.solve(step.variance()) - self.variances).mean() <= 3e-3 * self.variances.mean():
                break
        each = self.mesh.first_stretches[1] // len(self.firsts)
        return step, [self._on_schedule(first, each, stretches) for first in self.firsts]

    def spectrum(self, lattice: Lattice, terms: slice) -> tuple[Spectrum, Spectrum]:
        """Some terms of the transform, and of its part in which no failure ends a life."""
        precise = sum(first.cohort.units for first in self.firsts) > _FEW_UNITS
        costs, (step, schedules) = CostTransforms(lattice, terms, precise), self._coarse_steps
        at_nodes: np.ndarray = np.zeros((len(self.nodes), len(costs.omega)), costs.complex)  # the transform less 1
        rows = Rows(step, costs)
        for row in reversed(range(len(self.nodes))):
            columns, values = rows.transform(row)
            below, lower, upper = step.below[row, columns], step.shares[0][row, columns], step.shares[1][row, columns]
            stay = weighted_sum(lower * (below == row) + upper * (below + 1 == row), values)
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
