"""Every plan as a flow of whole units through a network, with one unit of flow for each place.

A holder is a unit in a place: one of those there at time 0, or one of a type bought at a whole time. An arc from it is
a holding, and ends at the horizon or at a vacancy. An arc from a vacancy is a purchase, and leads to a new holder.
Units that start alike share a holder, and all units bought alike do, so the network grows only with those that differ.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleetlife.closed_form.holdings import Holdings
from fleetlife.core.errors import InputError
from fleetlife.core.messages import plan as says
from fleetlife.core.paths import join
from fleetlife.experiments.plan.prices import Index, Prices, Stay, takes_turns, years_of
from fleetlife.model.money import Array
from fleetlife.scenario.assets import UnitInService
from fleetlife.scenario.case import Case
from fleetlife.scenario.schema import Plan
from fleetlife.scenario.standby import with_usage

Flows = NDArray[np.int64]
"""The units on each arc."""

Mask = NDArray[np.bool_]

END = 0
"""The node of the horizon."""

_TIE = 1e-11  # of the largest sum of money in a comparison


class Node(NamedTuple):
    prices: Prices
    asset: str
    stage: int
    """0 for the holders at the start, 2t + 1 for a vacancy at time t and 2t + 2 for the unit that fills it."""
    born: float
    """When a holder was new: below 0 for a unit in service."""


class _Arcs(NamedTuple):
    """Those from one node."""

    head: Index
    time: Index
    cost: Array
    cash: Array
    credit: Array


@dataclass(frozen=True)
class Network:
    """The arcs are in order of their tails, and then of time."""

    years: int
    nodes: list[Node]
    starts: Index
    """The first holder of each place, in the scenario's order of units."""
    tail: Index
    head: Index
    time: Index
    """Of the sale or the purchase. `years` stands for the horizon."""
    cost: Array
    cash: Array
    """The price, or the trade-in below zero, in the money of its day."""
    credit: Array
    trade_ins: bool
    shared_cost: float

    @cached_property
    def supply(self) -> Array:
        return np.bincount(self.starts, minlength=len(self.nodes)).astype(float)

    @cached_property
    def stage(self) -> Index:
        """Of each arc's tail."""
        return np.array([node.stage for node in self.nodes])[self.tail]

    @cached_property
    def is_purchase(self) -> Mask:
        return np.asarray(self.stage % 2 == 1)

    @cached_property
    def charge(self) -> Array:
        """What each arc takes from the budget of its year."""
        return self.cash if self.trade_ins else np.where(self.is_purchase, self.cash, 0.0)

    @cached_property
    def scale(self) -> float:
        """The largest price."""
        return float(np.abs(self.cash).max()) or 1.0

    @cached_property
    def _first_arc(self) -> list[int]:
        return [int(arc) for arc in np.searchsorted(self.tail, np.arange(len(self.nodes) + 1))]

    def arcs_from(self, node: int) -> range:
        return range(self._first_arc[node], self._first_arc[node + 1])

    @cached_property
    def _stages(self) -> list[Index]:
        order = np.argsort(self.stage, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(self.stage[order])) + 1)

    def values(self, costs: Array) -> Array:
        """The least cost from each node to the horizon, at some costs of the arcs."""
        values = np.full(len(self.nodes), np.inf)
        values[END] = 0.0
        for arcs in reversed(self._stages):
            np.minimum.at(values, self.tail[arcs], costs[arcs] + values[self.head[arcs]])
        return values

    def ties(self, costs: Array) -> Array:
        """The difference from each of some costs that is only rounding."""
        return _TIE * (np.abs(costs) + self.scale)

    def best_arcs(self, costs: Array) -> Index:
        """The cheapest way on from each node that has one. Among equals, a unit is kept."""
        values = self.values(costs)
        least = values[self.tail]
        arcs = np.flatnonzero(costs + values[self.head] <= least + self.ties(least))
        best = np.full(len(self.nodes), -1)
        np.maximum.at(best, self.tail[arcs], arcs)
        return best

    def cheapest(self, costs: Array) -> Flows:
        """The plan in which every place goes its own cheapest way."""
        best, flows, at = self.best_arcs(costs), np.zeros(len(self.tail), np.int64), self.starts
        while len(at):
            np.add.at(flows, best[at], 1)
            at = self.head[best[at]]
            at = at[at != END]
        return flows

    def by_year(self, amounts: Array | Flows) -> Array:
        return np.bincount(self.time, amounts, self.years + 1)[: self.years].astype(float)

    def spend(self, flows: Flows) -> Array:
        return self.by_year(flows * self.charge)

    def cost_of(self, flows: Flows) -> float:
        return float(flows @ self.cost) + self.shared_cost

    def paths(self, flows: Flows) -> list[list[int]]:
        """The arcs of each place in turn: a holding, then a purchase and a holding for each replacement."""
        waiting: dict[int, list[int]] = {}
        for arc in np.flatnonzero(flows)[::-1].tolist():
            waiting.setdefault(int(self.tail[arc]), []).extend([arc] * flows[arc])
        heads, paths = self.head.tolist(), []
        for start in self.starts.tolist():
            path = [waiting[start].pop()]
            while heads[path[-1]] != END:
                path.append(waiting[heads[path[-1]]].pop())
            paths.append(path)
        return paths


def network_of(case: Case, terms: Plan, tell: Callable[[float], None]) -> Network:
    """Price every way of holding every unit. `tell` hears the share that is done."""
    builder, places = _Builder(years_of(case)), list(_places(case))
    prices: dict[tuple[str, bool], Prices] = {}
    first_holders: dict[tuple[str, bool, str], int] = {}
    starts: list[int] = []
    for done, (home, on_duty, row, units) in enumerate(places):
        if (home, on_duty) not in prices:
            prices[home, on_duty] = Prices(case, home, on_duty=on_duty, goes_on=terms.end == "continue")
        key = home, on_duty, row.model_dump_json(exclude={"name", "count"}) if row else ""
        if key not in first_holders:
            first_holders[key] = builder.first_holder(prices[home, on_duty], row)
            tell(done / len(places))
        starts += [first_holders[key]] * units
    builder.add_successors(lambda: tell(1.0))
    return builder.network(np.array(starts), terms.trade_ins, Holdings(case).shared_cost())


def _places(case: Case) -> Iterator[tuple[str, bool, UnitInService | None, int]]:
    """Runs of places that start alike: their type, whether they are on duty, their row and how many they are."""
    for home, asset in case.scenario.assets.items():
        in_turns = takes_turns(case, home)
        on_duty = asset.units if in_turns else asset.duty or asset.units
        for row, units in [*((row, row.count) for row in asset.in_service), (None, asset.new_units)]:
            state = with_usage(asset, row) if row and in_turns else row
            running = min(units, on_duty)
            on_duty -= running
            if running:
                yield home, True, state, running
            if units > running:
                yield home, False, state, units - running


class _Builder:
    def __init__(self, years: int) -> None:
        self.years = years
        self.nodes: list[Node] = []
        self.numbers: dict[Node, int] = {}
        self.arcs: dict[int, _Arcs] = {}

    def _number(self, node: Node) -> int:
        if node not in self.numbers:
            self.numbers[node] = self._added(node)
        return self.numbers[node]

    def _added(self, node: Node) -> int:
        if not self.nodes:
            self.nodes.append(node._replace(stage=2 * self.years + 1))  # the horizon
        self.nodes.append(node)
        return len(self.nodes) - 1

    def first_holder(self, prices: Prices, row: UnitInService | None) -> int:
        number = self._added(Node(prices, prices.home, 0, -row.age_years if row else 0.0))
        # A unit that is bought at time 0 is not traded in at once, unless for another type.
        at_once = row is not None or any(name != prices.home for name in prices.successors(prices.home, 0))
        self._hold(number, prices.stay(prices.home, row=row), at_once=at_once)
        return number

    def _hold(self, number: int, stay: Stay, *, at_once: bool) -> None:
        prices, asset, _, _ = self.nodes[number]
        times = stay.sold.tolist()
        ways = [
            way
            for way, time in enumerate(times)
            if (way or at_once) and (time == times[-1] or prices.successors(asset, time))
        ]
        heads = [
            END if times[way] == self.years else self._number(Node(prices, asset, 2 * times[way] + 1, 0.0))
            for way in ways
        ]
        kept = stay.sold[ways] == self.years
        cash, credit = np.where(kept, 0.0, -stay.trade_in[ways]), np.where(kept, stay.credit, 0.0)
        self.arcs[number] = _Arcs(np.array(heads, np.intp), stay.sold[ways], stay.cost[ways], cash, credit)

    def add_successors(self, alive: Callable[[], None]) -> None:
        """Fill each vacancy in every way. A unit that must go before any successor is there is followed by its like."""
        prices_paid: dict[int, float] = {}
        for number, (prices, asset, stage, _) in enumerate(self.nodes):  # the list grows meanwhile
            if number == END or number in self.arcs:
                continue
            time, heads = stage // 2, []
            for name in reversed(prices.successors(asset, time) or [asset]):  # among equals, the first listed wins
                holder = self._number(Node(prices, name, stage + 1, float(time)))
                if holder not in self.arcs:
                    stay = prices.stay(name, time)
                    self._hold(holder, stay, at_once=False)
                    prices_paid[holder] = stay.price
                    alive()
                heads.append(holder)
            cash, nothing = np.array([prices_paid[holder] for holder in heads]), np.zeros(len(heads))
            self.arcs[number] = _Arcs(np.array(heads), np.full(len(heads), time), nothing, cash, nothing)

    def network(self, starts: Index, trade_ins: bool, shared_cost: float) -> Network:
        numbers = sorted(self.arcs)
        for number in numbers:
            if not len(self.arcs[number].head):
                raise InputError(
                    says.LIFE_UNDER_A_YEAR().at(join(("assets", self.nodes[number].asset, "max_age_years")))
                )
        tail = np.repeat(numbers, [len(self.arcs[number].head) for number in numbers])
        head, time, cost, cash, credit = map(np.concatenate, zip(*(self.arcs[n] for n in numbers), strict=True))
        if not np.isfinite(cost).all():
            asset = self.nodes[tail[np.argmin(np.isfinite(cost))]].asset
            raise InputError(says.COSTS_OVERFLOW().at(join(("assets", asset))))
        return Network(self.years, self.nodes, starts, tail, head, time, cost, cash, credit, trade_ins, shared_cost)
