"""The ways in which a life can end, with their chances and costs, for lives that begin at given times."""

from dataclasses import dataclass

import numpy as np

from fleetlife.closed_form.distributions.amounts import Amount
from fleetlife.closed_form.renewal.life import Flow, Life, Scatter
from fleetlife.closed_form.scheduled.pieces import MOMENT
from fleetlife.model.money import Array, year_number


@dataclass(frozen=True)
class Outcomes:
    """A row for each start. A column for each stretch of ages in which a failure may end the life, and a last one for
    reaching the planned replacement or the horizon."""

    life: Life
    starts: Array
    chance: Array
    ages: Array
    renewed: Array
    """False where the horizon came first."""
    endings: list[tuple[Amount, Array]]
    """The costs that a fatal failure may have, each with its share in every column but the last."""

    @property
    def times(self) -> Array:
        return self.starts[:, None] + self.ages

    def worth(self, times: Array) -> Array:
        """Of a running cost, after tax."""
        return self.life.money.running(times) * (1 - self.life.machine.tax)

    def costs(self) -> Array:
        """The expected present cost of each outcome, with the purchase of the next unit."""
        life, machine, times = self.life, self.life.machine, self.times
        sale = life.sale(self.ages)
        total = life.money.capital(times) * (sale["resale"] + sale["tax"] + machine.asset.price * self.renewed)
        for kind, net in (("running", 1 - machine.tax), ("write_off", 1.0)):
            flows = [flow for flow in life.upkeep if flow.kind == kind]
            if flows:
                merged = Flow(
                    "", kind, np.sum([f.cells for f in flows], axis=0), np.sum([f.lumps for f in flows], axis=0)
                )
                total += net * self._present(merged, 1)
        ending = sum((amount.mean * share for amount, share in self.endings), np.zeros(self.ages.shape[1] - 1))
        return total + self.worth(times) * self.renewed * np.append(ending, machine.replacement.amount().mean)

    def variances(self) -> Array:
        """The variance of the cost within each outcome."""
        life, none = self.life, np.zeros(self.ages.shape[1] - 1)
        mean = sum((amount.mean * share for amount, share in self.endings), none)
        spread = sum(((amount.variance + (amount.mean - mean) ** 2) * share for amount, share in self.endings), none)
        total = self.worth(self.times) ** 2 * np.append(spread, 0.0)
        decay = 2 * life.worths["running"].decay
        for item in life.scatter():
            cells = item.amount.square * item.cells * np.exp(-decay * life.pieces.middle)
            lumps = item.amount.variance * item.lumps * np.exp(-decay * life.moments)
            total += (1 - life.machine.tax) ** 2 * self._present(Flow("", "running", cells, lumps), 2)
        return total

    def draws(self, item: Scatter) -> Array:
        """The expected number of a scatter's costs between each column's age and the one before."""
        reached = self.life.gathered(Flow("", "count", item.cells, item.lumps), self.ages, self.renewed > 0)
        return np.diff(reached, prepend=0)

    def _present(self, flow: Flow, power: int) -> Array:
        life, worth = self.life, self.life.worths[flow.kind]
        total = life.gathered(flow, self.ages, self.renewed > 0)
        if not life.money.continuous:
            yearly = worth.yearly**power
            turns = life.gathered(flow, np.arange(len(yearly)) - self.starts[:, None], np.arange(len(yearly)) > 0)
            earlier = np.cumsum(turns * -np.diff(yearly, prepend=0), axis=1)
            year = year_number(self.times).astype(np.intp) - 1
            total = total * yearly[year] + np.take_along_axis(earlier, year, axis=1)
        return total * np.exp(-power * worth.decay * self.starts)[:, None]


def outcomes_of(life: Life, starts: Array, stretches: int) -> Outcomes:
    """The stretches share out the chance of failing and the time equally, and break at overhauls.

    Each stands at its mean age.
    """
    ended, middle = -np.diff(life.survival), life.pieces.middle
    lasting = np.cumsum(np.sqrt(life.survival[1:]) * np.diff(life.edges))
    progress = np.cumsum(ended) / max(ended.sum(), 1e-300) + lasting / max(lasting[-1:].sum(), 1e-300)
    first = np.flatnonzero(np.diff(np.floor(progress * stretches / 2), prepend=-1))
    overhauls = np.searchsorted(life.edges, life.dear - MOMENT)
    if len(overhauls) <= stretches:
        first = np.union1d(first, overhauls[overhauls < len(ended)])
    lower, upper = life.edges[first], life.edges[np.append(first[1:], len(ended))[: len(first)]]
    left = life.machine.horizon - starts[:, None]
    cut = np.minimum(upper, left)
    chance = np.maximum(life.survival_at(lower) - life.survival_at(cut), 0)
    moment = np.append(0.0, np.cumsum(ended * middle))
    mean = (np.interp(cut, life.edges, moment) - moment[first]) / np.maximum(chance, 1e-300)
    last = np.minimum(life.length, left) if life.planned else left
    ages = np.hstack([np.minimum(np.maximum(mean, lower), cut), last])
    renewed = np.hstack([np.ones_like(chance), (life.length < left - MOMENT) * (life.planned > 0)])
    group = np.searchsorted(first, np.arange(len(ended)), side="right") - 1
    total = np.maximum(np.bincount(group, ended), 1e-300)
    endings = [(amount, np.bincount(group, ended * share) / total) for amount, share in life.endings()]
    return Outcomes(life, starts, np.hstack([chance, life.survival_at(last)]), ages, renewed, endings)


class Step:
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
