"""The integer programme: the best flow through a network within yearly budgets, and a proof of how good it is.

Put a price λ ≥ 0 on each year's money. Each place can then go its own cheapest way, and the sum of those ways, less the
budgets at that price, is a bound L that no plan within them beats. An arc's regret is what taking it adds to its
place's cheapest way, so a plan that uses it costs at least L plus that regret. The relaxation gives the best λ.

HiGHS is given only the arcs of least regret. Its own bound holds among those, and L plus the least regret left out
holds for all other plans. More arcs are let in until the lesser of the two is close enough to the best plan. A small
fleet goes first to the search in `beam.py`, which rests on the same regrets.

In a wide network an arc's regret includes the least regret of coming to it, and HiGHS gets only arcs within reach.
"""

import math
from collections.abc import Callable

import numpy as np

from fleetlife.economics.network import Budgets, Flows, Mask, Network
from fleetlife.experiments.plan.beam import beam_search
from fleetlife.experiments.plan.highs import Highs
from fleetlife.experiments.plan.programme import Objective, Programme
from fleetlife.model.money import Array

FEW_UNITS = 30
"""The most for which a search is expected to end in the very best."""

_FIRST_ARCS = 200  # beyond those of the relaxation
_RELAXED_ARCS = 1500  # let in at a time
_WIDENING = 4
_SAMPLE = 300  # places
_WIDE_SAMPLE = 100  # of a wide network, where each place brings its own later arcs
_COST_OF_OVERRUN = 20.0  # for each unit of money in all the years
_FIRST_NODES = 200
_ROUGH_GAP, _FINE_GAP = 5e-3, 1e-4  # what a sketch seeks, and what needs none
_TIME_FOR_THE_FALLBACK = 1 / 3  # of what is left
_BEAM_UNITS = 100
_BEAM_WORK = (3e5, 3e6, 2e7)  # partial plans, in all the steps of each search in turn
_STRICT = 1e-9  # what HiGHS may miss a whole number or a budget by, once its own tolerance has let a plan overspend
_MARGIN = 10 * _STRICT  # of a price, taken off a budget that is overspent even then


class Search:
    """For the cheapest plan within budgets or, given `raised`, for the least rise in them that allows a plan."""

    def __init__(self, network: Network, budgets: Budgets, highs: Highs, raised: Array | None = None) -> None:
        self.network, self.budgets, self.highs, self.raised = network, budgets, highs, raised
        self._costs = network.cost if raised is None else np.zeros_like(network.cost)
        self._constant = network.shared_cost if raised is None else 0.0
        self.flows: Flows | None = None
        self.value, self.bound = math.inf, -math.inf
        """Of the best plan so far, and what none can beat. The bound is infinite where there is no plan."""
        self.money_prices: Array | None = None
        """What one more unit of each year's money saves, where units can be divided."""
        self._relaxed: Mask | None = None
        self._extra, self._beam_found = _FIRST_ARCS, False
        self._nodes: int | None = _FIRST_NODES
        self._exhausted = math.inf  # the gap to which every arc has been searched
        self._price(np.zeros(len(budgets.amounts)))
        self._objective = Objective(self._regret, self._floor, raised)
        self.offer(network.cheapest(network.cost))
        self.offer(network.cheapest(np.maximum(network.charge, 0.0)))

    @property
    def is_impossible(self) -> bool:
        return self.bound == math.inf

    @property
    def gap(self) -> float:
        return math.inf if self.flows is None else self.gap_of(self.value)

    def gap_of(self, value: float) -> float:
        """The greatest share of a value by which a plan can beat it."""
        short = value - self.bound
        if short <= 1e-9 * (abs(value) + self.network.scale):
            return 0.0
        return short / max(abs(value), 1e-9 * self.network.scale)

    def _excess(self, flows: Flows) -> Array:
        return self.budgets.excess(self.network.spend(flows), self.network.scale)

    def is_within(self, gap: float) -> bool:
        return self.is_impossible or self.gap <= gap

    def offer(self, flows: Flows) -> bool:
        """Keep a plan if it is the best so far. False if it is not allowed."""
        excess, used = self._excess(flows), flows > 0
        rise = np.zeros_like(excess) if self.raised is None else self.budgets.so_far(self.raised)
        if excess[rise == 0].any():
            return False
        value = float(flows[used] @ self._costs[used]) + self._constant
        value += float(np.max(excess[rise > 0] / rise[rise > 0], initial=0.0))
        if value < self.value:
            self.flows, self.value = flows, value
        return True

    def sketch(self, fallback: Callable[[], Flows | None] | None = None) -> "Search":
        """Find a good plan quickly, or that there is none. `fallback` gives a plan to try if none is found."""
        if self.is_within(0.0):
            self.money_prices = self._prices
        else:
            self._relax()
        if self._suits_beam and self._goes_on(0.0):
            self._beam(_BEAM_WORK[0])
        if self._relaxed is not None and not self.is_within(_FINE_GAP) and not self._beam_found:
            self._round(self._relaxed, _FIRST_ARCS)
            if self.network.is_wide and self._goes_on(_ROUGH_GAP):  # a tight budget needs more room to round in
                self._round(self._relaxed, _FIRST_ARCS * _WIDENING**2)
        if fallback:  # it comes late, since a poor plan in hand slows the search for a good one
            with self.highs.sparing(_TIME_FOR_THE_FALLBACK):
                self._branch_to_a_plan()
            if self.flows is None and not self.is_impossible and (flows := fallback()) is not None:
                self.offer(flows)
        self._branch_to_a_plan()
        return self

    def _branch_to_a_plan(self) -> None:
        while self.flows is None and self._goes_on(_ROUGH_GAP):
            self._branch(_ROUGH_GAP, self._nodes)

    def _round(self, relaxed: Mask, extra: int) -> None:
        """Make the relaxation whole, with the help of some more arcs."""
        network = self.network
        chosen = self._least_regret(relaxed, extra, below=math.inf)[0]
        # Rounding one year moves later ones, so a holder that is in doubt may then go at any time.
        in_doubt = np.bincount(network.tail[chosen], minlength=len(network.nodes)) > 1
        chosen |= in_doubt[network.tail]
        chosen = self._completed(chosen) if network.is_wide else chosen | network.is_purchase
        flows = self._programme(chosen).year_by_year(self.highs, _ROUGH_GAP / network.years)
        if flows is not None:
            self.offer(flows)

    def prove(self, gap: float, nodes: int | None = None) -> "Search":
        """After `sketch`, go on until the gap is proven or the time is up. With `nodes`, search one tree that large."""
        for work in _BEAM_WORK[1:]:
            if self._suits_beam and self._goes_on(gap):
                self._beam(work)
        if nodes is not None and self._goes_on(gap):
            self._branch(gap, nodes)
        while nodes is None and self._goes_on(gap):
            self._branch(gap, self._nodes)
        return self

    @property
    def _suits_beam(self) -> bool:
        return self.raised is None and len(self.network.starts) <= _BEAM_UNITS

    def _beam(self, work: float) -> None:
        def goes_on() -> bool:
            self.highs.tick()
            return self.highs.seconds_left > 0

        network = self.network
        width = max(int(work / (len(network.starts) * network.years)), 1)
        below = self.value - self._floor
        flows, over = beam_search(network, self.budgets, self._regret, self._prices, below, width, goes_on)
        if flows is not None:
            self._beam_found = self.offer(flows)
        self.bound = max(self.bound, min(self._floor + over, self.value))

    def _goes_on(self, gap: float) -> bool:
        return not self.is_within(gap) and self.highs.seconds_left > 0 and gap < self._exhausted

    def _price(self, prices: Array) -> None:
        """Find the bound and the regrets at some prices of money."""
        network, budgets = self.network, self.budgets
        costs = self._costs + self._priced(prices)
        values = network.values(costs)
        self._regret = costs + values[network.head] - values[network.tail]
        self._whole_regret = self._regret
        if network.is_wide:
            self._whole_regret = self._regret + network.costs_to(self._regret)[network.tail]
        self._floor = float(values[network.starts].sum() - prices @ budgets.amounts) + self._constant
        self._prices, self._best_arcs = prices, network.best_arcs(costs)
        self.bound = max(self.bound, self._floor)

    def _programme(self, chosen: Mask) -> Programme:
        return Programme(self.network, self.budgets, self._objective, chosen, self.network.supply)

    def _relax(self) -> None:
        """Find the best prices, or that not even divided units can meet the budgets."""
        if np.count_nonzero(self.network.supply) > 2 * self._sample_size:
            self._relax_by_parts()
        if self._relaxed is not None or self.is_impossible or not self.highs.seconds_left:
            return
        programme = self._programme(np.ones(len(self._regret), dtype=bool))
        answer = programme.divided(self.highs)
        if answer.x is not None:
            self.money_prices, self._relaxed = self._take_prices(answer.duals), programme.units(answer.x) > 1e-9
        elif answer.is_infeasible and self.flows is None:
            self.bound = math.inf

    @property
    def _sample_size(self) -> int:
        return _WIDE_SAMPLE if self.network.is_wide else _SAMPLE

    def _relax_by_parts(self) -> None:
        """A large fleet's prices come first from a sample, and then from the arcs that are in doubt at those prices.

        Such a part may not meet budgets that the whole can, so it may pass them at a high cost.
        """
        network, budgets, objective = self.network, self.budgets, self._objective
        if self.raised is None:
            objective = objective._replace(raised=np.ones(len(budgets.amounts)), cost_of_rise=_COST_OF_OVERRUN)
        sample = np.random.default_rng(0).choice(network.starts, self._sample_size)
        supply = np.bincount(sample, minlength=len(network.nodes)) * len(network.starts) / len(sample)
        chosen = network.stage > 0
        sampled = chosen | (supply[network.tail] > 0)
        if network.is_wide:
            sampled = network.within_reach(sampled, supply)
            chosen = np.zeros_like(chosen)
        programme = Programme(network, budgets, objective, sampled, supply)
        self._take_prices(programme.divided(self.highs).duals)
        while True:
            chosen, is_whole = self._least_regret(chosen, _RELAXED_ARCS, below=math.inf)
            programme = Programme(network, budgets, objective, chosen, network.supply)
            answer = programme.divided(self.highs)
            if answer.x is None:
                return
            prices = self._take_prices(answer.duals)
            if is_whole or programme.value(answer.x) - self._floor <= 1e-9 * (abs(self._floor) + network.scale):
                break
        if self.raised is not None or programme.rise(answer.x) < 1e-9:
            self.money_prices, self._relaxed = prices, programme.units(answer.x) > 1e-9
        elif self._least_outlay() > (1 + 1e-9) * self._prices @ budgets.amounts + 1e-9 * network.scale:
            self.bound = math.inf

    def _least_outlay(self) -> float:
        """The least that any plan spends, with each year's money at its price."""
        return float(self.network.values(self._priced(self._prices))[self.network.starts].sum())

    def _priced(self, prices: Array) -> Array:
        """The money that each arc takes, at some prices."""
        by_time = np.append(prices, np.zeros(self.network.years + 1 - len(prices)))
        return np.asarray(by_time[self.network.time] * self.network.charge)

    def _take_prices(self, duals: Array | None) -> Array | None:
        """The bound is found anew from the duals, so that it does not rest on HiGHS's tolerances."""
        if duals is None:
            return None
        prices = np.maximum(-duals, 0.0)
        if self.budgets.carry_over:
            prices = np.maximum.accumulate(prices[::-1])[::-1]
        if self.raised is not None:
            prices = prices / max(prices @ self.raised, 1.0)
        self._price(prices)
        return prices

    def _least_regret(self, chosen: Mask, extra: int, below: float) -> tuple[Mask, bool]:
        """Some arcs, with each node's best and some more. True if that leaves out none of a regret `below`."""
        chosen = chosen.copy()
        chosen[self._best_arcs[self._best_arcs >= 0]] = True
        others = np.flatnonzero(~chosen & (self._whole_regret < below))
        chosen[others[np.argsort(self._whole_regret[others], kind="stable")[:extra]]] = True
        return self._completed(chosen) if self.network.is_wide else chosen, len(others) <= extra

    def _completed(self, chosen: Mask) -> Mask:
        """Those of some arcs that can be reached, each with the best way on to the horizon."""
        chosen = chosen.copy()
        chosen[self._best_arcs[self._best_arcs >= 0]] = True
        return self.network.within_reach(chosen, self.network.supply)

    def _branch(self, gap: float, nodes: int | None) -> None:
        """Solve over the arcs of least regret, and let the next search be wider."""
        chosen = np.zeros(len(self._regret), dtype=bool) if self._relaxed is None else self._relaxed
        if self.flows is not None:
            chosen = chosen | (self.flows > 0)
        chosen, is_whole = self._least_regret(chosen, self._extra, below=self.value - self._floor)
        elsewhere = self._floor + float(self._whole_regret[~chosen].min(initial=np.inf))
        programme = self._programme(chosen)
        answer = programme.whole(self.highs, 0.9 * gap, nodes)
        margin = 0.0  # at first, since a margin also rules out plans that just meet the budget
        while answer.x is not None and not self.offer(programme.flows(answer.x)):
            programme.limits -= margin * (self._excess(programme.flows(answer.x)) > 0)
            answer = programme.whole(self.highs, 0.9 * gap, nodes, mip_feasibility_tolerance=_STRICT)
            margin = _MARGIN
        self.bound = max(self.bound, min(elsewhere, self.value, answer.bound * self.network.scale))
        self._extra *= _WIDENING
        if is_whole:
            self._nodes = None
        if is_whole and nodes is None and self.highs.seconds_left:
            self._exhausted = gap
