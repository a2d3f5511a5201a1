"""Expected costs where lives end at random, by the renewal equation.

Let U(t) be the expected number of new units bought by time t, and G(a) a life's expected cost up to age a. The cost up
to t is ∫ G(t - u) dU(u). U has atoms, at the planned replacements that no failure came before, and a continuous part C.
With F the chance of a fatal failure by each age and L the law of a life's length, C = (first lives' F + atoms * F) +
L * C. That is solved by the product trapezoid rule, as a division of power series by FFT, on a grid that has a point
at each multiple of the planned life.
"""

import math
from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from fleetlife.closed_form.accounts import Accounts
from fleetlife.closed_form.renewal.life import Flow, Life
from fleetlife.closed_form.scheduled.pieces import MOMENT
from fleetlife.model.money import Array, year_number

_GRID = 8000
_MOST_ATOMS = 20_000  # past this, planned replacements come too often to be told apart
_DAMPING = 28.0


def planned_starts(first: Life, new: Life, horizon: float) -> tuple[Array, Array]:
    """The times at which a unit and its successors are replaced if none fails, and the chances of that."""
    if not first.planned:
        return np.zeros(0), np.zeros(0)
    later = np.arange(min(math.ceil(horizon / new.length), _MOST_ATOMS) if new.planned else 1)
    times, chances = first.length + new.length * later, first.planned * new.planned**later
    kept = (times < horizon - MOMENT) & (chances > 1e-16)
    return times[kept], chances[kept]


def add_renewals(accounts: Accounts, firsts: Sequence[Life], new: Life, closings: Accounts | None = None) -> None:
    """The first lives of an asset type's running units, and all the lives that follow.

    `closings` gets, in each year but the last, what selling at its end would change in the cost so far.
    """
    horizon, starts, numbers, ends = new.machine.horizon, [], [], []
    for first in firsts:
        units = first.cohort.units
        _add_lives(accounts, closings, first, np.zeros(1), np.array([float(units)]))
        times, chances = planned_starts(first, new, horizon)
        starts.append(times)
        numbers.append(units * chances)
        if len(times) == _MOST_ATOMS:
            ends.append((times[-1] + new.length, units * chances[-1] * new.planned))
    times, chances = np.concatenate(starts), np.concatenate(numbers)
    if new not in _EQUATIONS:
        _EQUATIONS[new] = _RenewalEquation(new)
    equation = _EQUATIONS[new]
    grid = equation.grid
    failed = np.sum([first.cohort.units * (1 - first.survival_at(grid)) for first in firsts], axis=0)
    for time, chance in ends:
        failed += chance * (grid >= time)
    _add_lives(accounts, closings, new, times, chances, (grid, equation.continuous_starts(failed, times, chances)))


def _grid(new: Life, horizon: float) -> Array:
    served = float(new.in_cells(new.survival) @ np.diff(new.edges))
    step = horizon / min(max(_GRID, 500 * horizon / max(served, 1e-100)), 16 * _GRID)
    if new.planned and new.length > step:
        step = new.length / math.ceil(new.length / step)
    return step * np.arange(math.ceil(horizon / step) + 1, dtype=np.float64)


def _on_grid(times: Array, masses: Array, grid: Array) -> Array:
    """Masses shared between their two nearest grid points."""
    place = times / grid[1]
    below = place.astype(np.intp)
    share, size = place - below, len(grid)
    return np.bincount(np.append(below, below + 1), np.append(masses * (1 - share), masses * share), size)[
        :size
    ].astype(float)


class _RenewalEquation:
    """What depends on the new unit alone, and so serves every first life of a register."""

    def __init__(self, new: Life) -> None:
        self.grid = grid = _grid(new, new.machine.horizon)
        # The law of a life's length, shared between grid points: the second difference of the integral of S.
        served = np.append(0.0, np.cumsum(new.in_cells(new.survival) * np.diff(new.edges)))
        points = np.append(grid, grid[-1] + grid[1])
        cell = np.minimum(np.searchsorted(new.edges, points, side="right"), len(served)) - 1
        beyond = new.survival[-1] - new.planned
        level = np.where(points >= new.length, beyond, (new.survival[cell] + new.survival_at(points)) / 2)
        lasting = np.diff(served[cell] + level * (points - new.edges[cell])) / grid[1]
        self._size = 2 ** math.ceil(math.log2(4 * len(grid)))
        self._damping = np.exp(-_DAMPING / self._size * np.arange(len(grid)))
        self._renewed = 1 / self._transform(np.diff(lasting, prepend=0))
        self._failed = self._transform(1 - new.survival_at(grid))

    def _transform(self, series: Array) -> np.ndarray:
        return np.fft.rfft(series * self._damping, self._size)

    def continuous_starts(self, failed: Array, times: Array, chances: Array) -> Array:
        first = self._transform(failed)
        if len(times):
            first += self._transform(_on_grid(times, chances, self.grid)) * self._failed
        total = np.fft.irfft(first * self._renewed)[: len(self.grid)] / self._damping
        total[0] = 0.0
        return total


_EQUATIONS: "WeakKeyDictionary[Life, _RenewalEquation]" = WeakKeyDictionary()


def _add_lives(
    accounts: Accounts,
    closings: Accounts | None,
    life: Life,
    times: Array,
    numbers: Array,
    spread: tuple[Array, Array] | None = None,
) -> None:
    """Lives that begin at these times in these numbers, and as the continuous cumulative count on a grid says."""
    ends = accounts.year_ends
    ages, inclusive = ends[:, None] - times, (ends < ends[-1])[:, None]
    begun: dict[float, Array] = {}
    for flow in life.expected:
        if not (flow.cells.any() or flow.lumps.any()):
            continue
        worth = life.worths[flow.kind]
        weights = numbers * np.exp(-worth.decay * times)
        reached = life.gathered(flow, ages, inclusive) @ weights
        if closings:
            undone = life.gathered(flow, ages, False) @ weights - reached
            _book(closings, flow, undone * worth.yearly[: len(ends)])
        if spread:
            if worth.decay not in begun:
                grid, counts = spread
                weighted = np.cumsum(np.diff(counts) * np.exp(-worth.decay * (grid[:-1] + grid[1:]) / 2))
                before = ends[:, None] - np.append(life.pieces.middle, life.moments)
                begun[worth.decay] = np.interp(before, grid, np.append(0.0, weighted))
            reached += begun[worth.decay] @ np.append(flow.cells, flow.lumps)
        _book(accounts, flow, np.diff(reached, prepend=0) * worth.yearly[: len(ends)])
    if accounts.lateness is not None:
        accounts.lateness += _past_mid_year(accounts, life, times, numbers)
    for category, costs in _sales(life, ends if closings else ends[-1:], times, numbers, spread).items():
        accounts.add(category, ends[-1:], costs[-1:])
        if closings:
            closings.add(category, ends[:-1], costs[:-1])


def _past_mid_year(accounts: Accounts, life: Life, starts: Array, numbers: Array) -> Array:
    """The lateness of lives that begin on set dates, beyond that of costs which are spread evenly through the year."""
    times = starts[:, None] + np.append(life.pieces.middle, life.moments)
    late, found = times - year_number(times) + 0.5, np.zeros(accounts.years)
    for kind, share in ("capital", 1), ("write_off", 1), ("running", 1 - accounts.tax):
        worth = life.worths[kind]
        costs = sum(np.append(flow.cells, flow.lumps) for flow in life.expected if flow.kind == kind)
        present = (numbers * np.exp(-worth.decay * starts))[:, None] * costs
        found += share * worth.yearly[: accounts.years] * accounts.by_year(times.ravel(), (late * present).ravel())
    return found


def _book(accounts: Accounts, flow: Flow, yearly: Array) -> None:
    middles = np.arange(0.5, accounts.years, dtype=np.float64)
    if flow.kind == "running":
        accounts.add_running({flow.category: 1.0}, middles, yearly)
    else:
        (accounts.count if flow.kind == "count" else accounts.add)(flow.category, middles, yearly)


def _sales(
    life: Life, ends: Array, starts: Array, numbers: Array, spread: tuple[Array, Array] | None
) -> dict[str, Array]:
    """By category, the present cost of selling at each of some times the units that are then held."""
    ages = ends[:, None] - starts
    kept = numbers * life.survival_at(ages) * (ages > 0) * (ages <= life.length + MOMENT)
    totals = {category: (kept * cost).sum(axis=1) for category, cost in life.sale(ages).items()}
    if spread:
        in_cells = -np.diff(np.interp(ends[:, None] - life.edges, *spread))
        for category, at_edges in life.sale(life.edges).items():
            totals[category] += in_cells @ life.in_cells(life.survival * at_edges)
    return {category: total * life.money.capital(ends) for category, total in totals.items()}
