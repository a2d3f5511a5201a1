"""Machines of unlike size within one class, told apart by their prices.

A minibus among sedans costs more to keep because it is a minibus. Left in their class it would pass for a bad sedan,
and a plan would replace it with a good one.
"""

from dataclasses import replace

import numpy as np

from fleetlife.core import limits
from fleetlife.core.messages import unit_years as messages
from fleetlife.records.yearly.spending import Spent
from fleetlife.tables.costs import ASSET
from fleetlife.tables.dates import DAYS_PER_YEAR
from fleetlife.tables.words import listed

_FEWEST = 5  # units with costs, for a size to be a class
_RISES = np.linspace(0, 0.1, 21)  # of prices in a year, in logarithms


def by_size(spent: Spent) -> Spent:
    """With a class such as "Van x2" for the units that cost about twice what a van of their day did."""
    units, periods = spent.units, spent.periods
    kinds = np.array(units.kinds or [ASSET] * len(units.names), object)
    has_costs = np.bincount(periods.unit, periods.cost, len(kinds)) > 0
    names = kinds.copy()
    for kind in filter(None, set(kinds)):
        own = np.flatnonzero(kinds == kind)
        is_quoted = bool((units.new_price[own] > 0).any())
        doublings = _doublings((units.new_price if is_quoted else units.price)[own], units.born[own], is_quoted)
        for unit, step in zip(own, _with_enough(doublings, has_costs[own]), strict=True):
            names[unit] = f"{kind[: limits.NAME_LENGTH - 12]} x{2.0**step:.3g}" if step else kind
    added = sorted(set(names[names != kinds]))
    if not added or set(added) & set(kinds) or len(set(names)) > limits.ASSET_TYPES:
        return spent
    spent.table.notes.append(messages.SPLIT_BY_PRICE(classes=listed(added)))
    return replace(spent, units=replace(units, kinds=names.tolist()))


def _doublings(price: np.ndarray, born: np.ndarray, is_of_today: bool) -> np.ndarray:
    """Of each price over the usual one of its day, or 0 if unknown. The usual is the line nearest to half of them."""
    found, known = np.zeros(len(price), int), np.flatnonzero((price > 0) & (is_of_today | ~np.isnan(born)))
    if len(known) < 2 * _FEWEST:
        return found
    logs, years = np.log(price[known]), np.zeros(len(known)) if is_of_today else born[known] / DAYS_PER_YEAR
    rest = logs - _RISES[:, None] * (years - years.mean())
    ordered, half = np.sort(rest), len(known) // 2
    widths = ordered[:, half:] - ordered[:, :-half]
    rise, first = np.unravel_index(widths.argmin(), widths.shape)
    found[known] = np.round((rest[rise] - ordered[rise, first + half // 2]) / np.log(2))
    return found


def _with_enough(doublings: np.ndarray, has_costs: np.ndarray) -> np.ndarray:
    """A size with too few units joins the next one towards the usual."""
    steps = doublings.copy()
    for step in sorted(range(steps.min(), steps.max() + 1), key=abs, reverse=True):
        if np.count_nonzero(has_costs & (steps == step)) < _FEWEST:
            steps[steps == step] -= np.sign(step)
    return steps if has_costs[steps == 0].any() else 0 * steps
