"""Exact answers from Markov chains, which share no code with the simulator or the closed form.

A chain with generator Q that starts in state 0 spends, discounted at the rate δ, a time ∫ e₀ exp((Q - δI)t) dt in its
states. That integral from 0 to T is a block of one matrix exponential: the top right of exp(T [[Q - δI, I], [0, 0]]).
So these are transient answers for the horizon, not steady-state ones. Times are in years.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import expm

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Chain:
    generator: Array

    def time_in_states(self, years: float, decay: float = 0.0) -> Array:
        """The expected time in each state, each moment weighted by exp(-decay t)."""
        size = len(self.generator)
        block = np.zeros((2 * size, 2 * size))
        block[:size, :size], block[:size, size:] = self.generator - decay * np.eye(size), np.eye(size)
        return np.asarray(expm(block * years)[0, size:])

    def time_at_year_ends(self, years: int, rate: float) -> Array:
        """The same, with the time in each year discounted from that year's end."""
        by_year = np.diff([self.time_in_states(year) for year in range(years + 1)], axis=0)
        return np.asarray((1 + rate) ** -np.arange(1.0, years + 1) @ by_year)


def birth_death(up: ArrayLike, down: ArrayLike) -> Chain:
    """The chain on 0, 1, ... with these rates of a step up and of a step down from each state."""
    moves = np.diag(np.asarray(up, dtype=float)[:-1], 1) + np.diag(np.asarray(down, dtype=float)[1:], -1)
    return Chain(moves - np.diag(moves.sum(axis=1)))


def together(*chains: Chain) -> Chain:
    """Independent chains as one, by Kronecker's sum. Its states are in the order of `np.kron`."""

    def both(a: Array, b: Array) -> Array:
        return np.asarray(np.kron(a, np.eye(len(b))) + np.kron(np.eye(len(a)), b))

    return Chain(reduce(both, (chain.generator for chain in chains)))
