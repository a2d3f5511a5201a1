"""A search of a small fleet's plans, unit by unit and year by year, which keeps the most promising at each step.

A plan costs the bound L, plus the regrets of its arcs, plus its unspent money at that money's price. None of those is
below zero, so what a partial plan has gathered is a bound on all its completions. If no partial plan that could beat
the best was dropped, the best is proven. With few units and lumpy budgets, this is far quicker than branching.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fleetlife.economics.network import Budgets, Flows, Network
from fleetlife.economics.prices import Index
from fleetlife.model.money import Array


class _Moves(NamedTuple):
    """At one time: a row for each holder, a first column for keeping it, and one for each successor."""

    regret: Array
    charge: Array
    holder: Index
    sale: Index
    purchase: Index


def _moves(network: Network, regret: Array) -> list[_Moves]:
    size, held = len(network.nodes), np.flatnonzero(~network.is_purchase)
    by_time = np.full((size, network.years + 1), np.inf)
    by_time[network.tail[held], network.time[held]] = regret[held]
    from_then = np.minimum.accumulate(by_time[:, ::-1], axis=1)[:, ::-1]
    first = np.searchsorted(network.tail, np.arange(size + 1))
    choices, moves = int(np.bincount(network.tail[network.is_purchase], minlength=1).max()), []
    for time in range(network.years):
        shape, sales = (size, 1 + choices), held[network.time[held] == time]
        now = _Moves(np.full(shape, np.inf), np.zeros(shape), *np.full((3, *shape), -1))
        counted = np.where(np.isfinite(from_then[:, time]), from_then[:, time], 0.0)
        now.regret[:, 0], now.holder[:, 0] = from_then[:, time + 1] - counted, np.arange(size)
        for choice in range(choices):
            sales = sales[first[network.head[sales]] + choice < first[network.head[sales] + 1]]
            purchases, at = first[network.head[sales]] + choice, (network.tail[sales], 1 + choice)
            now.regret[at] = regret[sales] - counted[network.tail[sales]] + regret[purchases]
            now.charge[at] = network.charge[sales] + network.charge[purchases]
            now.holder[at], now.sale[at], now.purchase[at] = network.head[purchases], sales, purchases
        moves.append(now)
    return moves


def beam_search(
    network: Network,
    budgets: Budgets,
    regret: Array,
    prices: Array,
    below: float,
    width: int,
    goes_on: Callable[[], bool],
) -> tuple[Flows | None, float]:
    """The best plan found that is less than `below` over the bound, and the least that any other plan is over it."""
    marks = np.random.default_rng(0).integers(2**63, size=(2, len(network.nodes)), dtype=np.uint64)
    holders, gathered, left = network.starts[None, :].astype(np.int32), np.zeros(1), np.zeros(1)
    prices, slack = np.append(prices, 0.0), 1e-11 * network.scale
    dropped = below
    steps = []
    for time, moves in enumerate(_moves(network, regret)):
        is_limited = time < len(budgets.amounts)
        left = left + budgets.amounts[time] if is_limited else np.zeros_like(left)
        holders.sort(axis=1)
        mark = marks[0][holders].sum(axis=1)  # of which holders there are, and which of them have had their turn
        charges = moves.charge if is_limited else np.zeros_like(moves.charge)
        refunds = np.maximum(-charges.min(axis=1), 0.0)
        to_come = refunds[holders].sum(axis=1)
        for place in range(holders.shape[1]):
            if not goes_on():
                return None, 0.0
            old = holders[:, place]
            to_come = to_come - refunds[old]
            totals, lefts = gathered[:, None] + moves.regret[old], left[:, None] - charges[old]
            allowed = lefts + to_come[:, None] >= -slack
            if is_limited and place == holders.shape[1] - 1:
                carried = lefts if budgets.carry_over else np.zeros_like(lefts)
                totals, lefts = totals + lefts * prices[time] - carried * prices[time + 1], carried
            parent, move = np.nonzero(allowed & (totals < below))
            if not len(parent):
                return None, dropped
            old, gathered, left = old[parent], totals[parent, move], lefts[parent, move]
            mark = mark[parent] - marks[0][old] + marks[1][moves.holder[old, move]]
            kept = _best_of_alike(mark + (np.round(left / slack) + 0.0).view(np.uint64), gathered)
            if len(kept) > width:
                dropped, kept = min(dropped, float(gathered[kept[width]])), kept[:width]
            parent, move, old = parent[kept], move[kept], old[kept]
            holders, gathered, left, mark, to_come = (
                holders[parent],
                gathered[kept],
                left[kept],
                mark[kept],
                to_come[parent],
            )
            holders[:, place] = moves.holder[old, move]
            steps.append(np.array([parent, moves.sale[old, move], moves.purchase[old, move]], np.int32))
    flows, state = np.zeros(len(regret), np.int64), 0
    np.add.at(flows, [network.arcs_from(holder)[-1] for holder in holders[0]], 1)
    for parents, sales, purchases in reversed(steps):
        if sales[state] >= 0:
            flows[[sales[state], purchases[state]]] += 1
        state = parents[state]
    return flows, min(dropped, float(gathered[0]))


def _best_of_alike(marks: np.ndarray, gathered: Array) -> Index:
    """Of the partial plans that have the same future, the best. They come in order of promise."""
    order = np.argsort(gathered, kind="stable")
    by_mark = np.argsort(marks[order])
    in_order = marks[order[by_mark]]
    starts = np.flatnonzero(np.append(True, in_order[1:] != in_order[:-1]))
    return order[np.sort(np.minimum.reduceat(by_mark, starts))]
