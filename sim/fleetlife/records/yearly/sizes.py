"""Machines of unlike size within one class, told apart by their capacity or else by their price.

A minibus among sedans costs more to keep because it is a minibus. Left in their class it would pass for a bad sedan,
and a plan would replace it with a good one.
"""

from dataclasses import replace

import numpy as np

from fleetlife.core import limits
from fleetlife.core.messages import unit_years as messages
from fleetlife.records.draft.prices import Size
from fleetlife.records.yearly.spending import Spent, Units
from fleetlife.tables.costs import ASSET
from fleetlife.tables.dates import DAYS_PER_YEAR
from fleetlife.tables.words import listed

_FEWEST = 5  # units with costs, for a size to be a class where only their prices tell it
_RISES = np.linspace(0, 0.1, 21)  # of prices in a year, in logarithms
_SUFFIX_LENGTH = 12


def by_size(spent: Spent, *, may_use_prices: bool) -> Spent:
    """With a class such as "Van x2" for the units that are about twice the usual van."""
    units, periods = spent.units, spent.periods
    kinds = np.array(units.kinds or [ASSET] * len(units.names), object)
    has_costs = np.bincount(periods.unit, periods.cost, len(kinds)) > 0
    has_capacity = bool((units.value("capacity") > 0).any())
    if not has_capacity and not may_use_prices:
        return spent
    if has_capacity and (unsized := np.flatnonzero(units.in_service & ~(units.value("capacity") > 0)).tolist()):
        spent.table.notes.append(messages.NO_CAPACITY(units=listed([units.names[unit] for unit in unsized])))
    names = kinds.copy()
    sizes = {}
    for kind in filter(None, dict.fromkeys(kinds)):
        own = np.flatnonzero(kinds == kind)
        multiples = _multiples(units, own, has_capacity)
        steps = _with_enough(np.round(np.log2(multiples)).astype(int), has_costs[own], 1 if has_capacity else _FEWEST)
        for step in set(steps.tolist()) - {0}:
            name = f"{kind[: limits.NAME_LENGTH - _SUFFIX_LENGTH]} x{2.0**step:.3g}"
            names[own[steps == step]] = name
            sizes[name] = Size(kind, float(np.median(multiples[steps == step])))
    if not sizes or sizes.keys() & set(kinds) or len(set(names)) > limits.ASSET_TYPES:
        return spent
    message = messages.SPLIT_BY_CAPACITY if has_capacity else messages.SPLIT_BY_PRICE
    spent.table.notes.append(message(classes=listed(sorted(sizes))))
    return replace(spent, units=replace(units, kinds=names.tolist()), sizes=sizes)


def _multiples(units: Units, own: np.ndarray, has_capacity: bool) -> np.ndarray:
    """Each of some units over the usual one, or 1 if unknown."""
    is_quoted = bool((units.value("new_price")[own] > 0).any())
    is_of_today = has_capacity or is_quoted
    amounts = units.value("capacity" if has_capacity else "new_price" if is_quoted else "price")[own]
    years = np.zeros(len(own)) if is_of_today else units.born[own] / DAYS_PER_YEAR
    found = np.ones(len(own))
    known = np.flatnonzero((amounts > 0) & ~np.isnan(years))
    if len(known) < (1 if has_capacity else 2 * _FEWEST):
        return found
    if has_capacity:
        found[known] = amounts[known] / np.sort(amounts[known])[len(known) // 2]
        return found
    # The usual price of its day is on the line that is nearest to half of the prices.
    rest = np.log(amounts[known]) - _RISES[:, None] * (years[known] - years[known].mean())
    ordered = np.sort(rest)
    half = len(known) // 2
    widths = ordered[:, half:] - ordered[:, :-half]
    rise, first = np.unravel_index(widths.argmin(), widths.shape)
    found[known] = np.exp(rest[rise] - ordered[rise, first + half // 2])
    return found


def _with_enough(doublings: np.ndarray, has_costs: np.ndarray, fewest: int) -> np.ndarray:
    """A size with too few units joins the next one towards the usual."""
    steps = doublings.copy()
    for step in sorted(range(steps.min(), steps.max() + 1), key=abs, reverse=True):
        if np.count_nonzero(has_costs & (steps == step)) < fewest:
            steps[steps == step] -= np.sign(step)
    return steps if has_costs[steps == 0].any() else 0 * steps
