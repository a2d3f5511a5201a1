"""Every plan as a flow of whole units through a network, with one unit of flow for each place.

A holder is a unit in a place: one of those there at time 0, or one of a type bought at a whole time. An arc from it is
a holding, and ends at the horizon or at a vacancy. An arc from a vacancy is a purchase, and leads to a new holder.
Units that start alike share a holder, and all units bought alike do, so the network grows only with those that differ.
A rebuild is a purchase that gives back the trade-in of the sale before it.
"""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleetlife.closed_form.accounts import shared_cost
from fleetlife.core.errors import InputError
from fleetlife.core.messages import plan as says
from fleetlife.core.paths import join
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.keep_or_replace import is_too_young
from fleetlife.economics.places import Defender, Place
from fleetlife.economics.prices import Index, Period, Pin, Prices, Sales
from fleetlife.model.money import Array

Flows = NDArray[np.int64]
"""The units on each arc."""

Dates = tuple[tuple[float, str], ...]
"""When a place's unit is replaced, and by what type. A network goes by the whole part of each time."""

Mask = NDArray[np.bool_]

END = 0
"""The node of the horizon."""

ROUNDING = 1e-14
"""The floating-point error of a sum of money, as a share of the sum plus the largest price."""

_TIE = 1e-11  # of the largest sum of money in a comparison
_MOST_USES = 200  # of one type, that are each priced. They take about 15 ms each
_USE_STEP = 0.01  # in logarithms


class Node(NamedTuple):
    prices: Prices
    asset: str
    stage: int
    """0 for the holders at the start, 2t + 1 for a vacancy at time t and 2t + 2 for the unit that fills it."""
    born: float
    """When a holder was new: below 0 for a unit in service."""
    bars_like: bool = False
    """Whether a vacancy is one that only another type may fill."""
    trade_in: float = 0.0
    """What the sale that led to a vacancy brought, where a rebuild may fill it and so give that up."""


@dataclass(frozen=True)
class Budgets:
    amounts: Array
    """For the first years. Any later ones are unlimited."""
    carry_over: bool

    def so_far(self, yearly: Array) -> Array:
        """Yearly amounts as the limit counts them."""
        limited = yearly[: len(self.amounts)]
        return np.cumsum(limited) if self.carry_over else limited

    def excess(self, spend: Array, scale: float) -> Array:
        """By how much some spending passes the limit in each year. `scale` is the largest price."""
        limit = self.so_far(self.amounts)
        over = self.so_far(spend) - limit
        return np.where(over > ROUNDING * (limit + scale), over, 0.0)


class _Arcs(NamedTuple):
    """Those from one node."""

    head: Index
    time: Index
    cost: Array
    cash: Array
    forgone: Array
    credit: Array


@dataclass(frozen=True)
class Network:
    """The arcs are in order of their tails, and then of time."""

    economics: FleetEconomics
    period: Period
    nodes: list[Node]
    defenders: list[Defender]
    """What stands in each place at time 0."""
    starts: Index
    """The first holder of each place, in the scenario's order of units."""
    tail: Index
    head: Index
    time: Index
    """Of the sale or the purchase. `years` stands for the horizon."""
    cost: Array
    cash: Array
    """The price, or the trade-in below zero, in the money of its day."""
    forgone: Array
    """The trade-in that a rebuild gives back, likewise."""
    credit: Array
    trade_ins: bool
    shared_cost: float

    @property
    def years(self) -> int:
        return self.period.all_years

    def prices_of(self, place: int) -> Prices:
        return self.nodes[self.starts[place]].prices

    def places_of(self, homes: Collection[str]) -> list[int]:
        return [place for place, defender in enumerate(self.defenders) if defender.place.home in homes]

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
        return self.cash + self.forgone if self.trade_ins else np.where(self.is_purchase, self.cash, 0.0)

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

    def costs_to(self, costs: Array) -> Array:
        """The least cost from any first holder to each node."""
        least = np.where(self.supply > 0, 0.0, np.inf)
        for arcs in self._stages:
            np.minimum.at(least, self.head[arcs], costs[arcs] + least[self.tail[arcs]])
        return least

    def within_reach(self, chosen: Mask, supply: Array) -> Mask:
        """Of some arcs, those that a supply can come to along them."""
        is_reached = supply > 0
        for arcs in self._among(chosen):
            is_reached[self.head[arcs[is_reached[self.tail[arcs]]]]] = True
        return np.asarray(chosen & is_reached[self.tail])

    def forced(self, chosen: Mask, supply: Array) -> Array:
        """The units on those of some arcs whose flow no choice among them can change, and 0 on the rest."""
        is_open = np.bincount(self.tail[chosen], minlength=len(supply)) > 1
        units = supply.copy()
        for arcs in self._among(chosen):
            is_open[self.head[arcs[is_open[self.tail[arcs]]]]] = True
            np.add.at(units, self.head[arcs], units[self.tail[arcs]])
        return np.where(chosen & ~is_open[self.tail], units[self.tail], 0.0)

    def _among(self, chosen: Mask) -> list[Index]:
        return [arcs[chosen[arcs]] for arcs in self._stages]

    @cached_property
    def is_wide(self) -> bool:
        """Whether places differ in use. They then share no later holders, and most arcs are far from any good plan."""
        return any(defender.place.use_factor != 1 for defender in self.defenders)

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

    def dates_of(self, flows: Flows) -> tuple[Dates, ...]:
        return tuple(tuple(map(self._date, path[1::2])) for path in self.paths(flows))

    def _date(self, purchase: int) -> tuple[float, str]:
        return float(self.time[purchase]), self.nodes[self.head[purchase]].asset

    @cached_property
    def _arc_at(self) -> dict[tuple[int, int | str], int]:
        """From a holder by the time of its sale, and from a vacancy by the type that is bought."""
        arcs = zip(self.tail.tolist(), self.head.tolist(), self.time.tolist(), self.is_purchase.tolist(), strict=True)
        return {
            (tail, self.nodes[head].asset if is_purchase else time): arc
            for arc, (tail, head, time, is_purchase) in enumerate(arcs)
        }

    def path_of(self, place: int, dates: Dates) -> list[int] | None:
        """The arcs up to a place's last purchase. None if the rules of a plan do not allow its dates."""
        node = int(self.starts[place])
        path = []
        for step in (step for time, name in dates for step in (math.floor(time), name)):
            arc = self._arc_at.get((node, step))
            if arc is None or self.head[arc] == END:
                return None
            path.append(arc)
            node = int(self.head[arc])
        return path

    def holder_after(self, place: int, path: list[int]) -> int:
        return int(self.head[path[-1]] if path else self.starts[place])

    def flows_of(self, dates: Sequence[Dates]) -> Flows | None:
        """None if the rules of a plan do not allow the dates."""
        arcs = []
        for place, own in enumerate(dates):
            path = self.path_of(place, own)
            kept = None if path is None else self._arc_at.get((self.holder_after(place, path), self.years))
            if path is None or kept is None:
                return None
            arcs += [*path, kept]
        return np.bincount(arcs, minlength=len(self.tail))

    @cached_property
    def onward(self) -> Array:
        """The cost of taking each arc, and then the best way with no limit on money."""
        return np.asarray(self.cost + self.values(self.cost)[self.head])

    @cached_property
    def _best(self) -> Index:
        return self.best_arcs(self.cost)

    def continued(self, place: int, dates: Dates, from_year: int = 0) -> Dates:
        """A place's dates, and after them the best with no limit on money, none of which is before a whole time."""
        path = self.path_of(place, dates)
        if path is None:
            return dates
        arcs = [arc for arc in self.arcs_from(self.holder_after(place, path)) if self.time[arc] >= from_year]
        sale = min(reversed(arcs), key=self.onward.__getitem__, default=None)
        while sale is not None and self.head[sale] != END:
            purchase = self._best[self.head[sale]]
            dates = (*dates, self._date(purchase))
            sale = self._best[self.head[purchase]]
        return dates

    def with_successors(self, place: int, times: Sequence[float]) -> Dates:
        """Some times at which a place's unit is replaced, each by the best successor."""
        node: int | None = int(self.starts[place])
        name = self.defenders[place].place.home
        dates = []
        for time in times:
            sale = None if node is None else self._arc_at.get((node, math.floor(time)))
            node = None if sale is None else int(self.head[self._best[self.head[sale]]])
            name = name if node is None else self.nodes[node].asset
            dates.append((float(time), name))
        return tuple(dates)


def network_of(
    economics: FleetEconomics,
    period: Period,
    *,
    trade_ins: bool = True,
    tell: Callable[[float], None] = lambda share: None,
) -> Network:
    """Price every way of holding every unit. `tell` hears the share that is done."""
    builder = _Builder(period)
    defenders = [defender for home in economics.assets for defender in _in_like_places(economics.defenders(home))]
    prices: dict[Place, Prices] = {}
    first_holders: dict[tuple[Place, str], int] = {}
    starts: list[int] = []
    pins = sorted(period.pins, reverse=True)
    for done, defender in enumerate(defenders):
        if defender.place not in prices:
            prices[defender.place] = Prices(economics, defender.place, period)
        state = defender.state
        if state not in first_holders:
            first_holders[state] = builder.first_holder(prices[defender.place], defender)
            tell(done / len(defenders))
        starts += [first_holders[state]] * defender.count
        while pins and pins[-1].place < len(starts):
            pin = pins.pop()
            starts[pin.place] = builder.pinned_holder(prices[defender.place], defender, pin)
    builder.add_successors(lambda: tell(1.0))
    tail, arcs = builder.all_arcs()
    return Network(
        economics=economics,
        period=period,
        nodes=builder.nodes,
        defenders=[defender for defender in defenders for _ in range(defender.count)],
        starts=np.array(starts),
        tail=tail,
        **arcs._asdict(),
        trade_ins=trade_ins,
        shared_cost=shared_cost(economics.case.changed("horizon_years", period.horizon).scenario),
    )


def has_many_uses(defenders: Sequence[Defender]) -> bool:
    return len({defender.place.use_factor for defender in defenders}) > _MOST_USES


def _in_like_places(defenders: list[Defender]) -> list[Defender]:
    """Where a type has very many use factors, those within a step of each other take their mean.

    Each use has its own prices for every later purchase. The mean leaves the fleet's cost right to first order.
    """
    if not has_many_uses(defenders):
        return defenders
    uses = np.array([defender.place.use_factor for defender in defenders])
    counts = np.array([defender.count for defender in defenders])
    _, step = np.unique(np.floor(np.log(uses) / _USE_STEP), return_inverse=True)
    means = (np.bincount(step, counts * uses) / np.bincount(step, counts))[step].tolist()
    return [replace(d, place=replace(d.place, use_factor=use)) for d, use in zip(defenders, means, strict=True)]


class _Builder:
    def __init__(self, period: Period) -> None:
        self.years = period.all_years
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

    def first_holder(self, prices: Prices, defender: Defender) -> int:
        home = defender.place.home
        number = self._added(Node(prices, home, 0, -defender.age))
        sales = prices.sales(home, row=defender.row)
        may_wait = len(sales.times) > 1 or defender.row is None
        bars_like = may_wait and is_too_young(prices.economics, home, defender.age)
        at_once = not bars_like or prices.successors(home, 0) != [home]
        self._hold(number, sales, at_once=at_once, bars_like=bars_like)
        return number

    def pinned_holder(self, prices: Prices, defender: Defender, pin: Pin) -> int:
        """A holder of its own, with only the sales that a pin allows."""
        home = defender.place.home
        sales = prices.sales(home, row=defender.row)
        allowed = (sales.times >= pin.earliest) & (sales.times <= pin.latest)
        if not allowed.any():
            raise InputError(says.PIN_TOO_LATE(year=int(sales.times[-1]) + 1).at(pin.key))
        number = self._added(Node(prices, home, 0, -defender.age))
        self._hold(number, Sales._make(column[allowed] for column in sales), at_once=True)
        return number

    def _hold(self, number: int, sales: Sales, *, at_once: bool, bars_like: bool = False) -> None:
        holder = self.nodes[number]
        ways = slice(0 if at_once else 1, None)
        times = sales.times[ways]
        trade_ins, nothing = sales.trade_in[ways], np.zeros(len(times))
        at_stake = trade_ins if holder.prices.may_be_rebuilt(holder.asset) else nothing
        heads = [
            END
            if time == self.years
            else self._number(Node(holder.prices, holder.asset, 2 * time + 1, 0.0, bars_like and not time, trade_in))
            for time, trade_in in zip(times.tolist(), at_stake.tolist(), strict=True)
        ]
        self.arcs[number] = _Arcs(
            np.array(heads, np.intp), times, sales.cost[ways], 0.0 - trade_ins, nothing, sales.credit[ways]
        )

    def add_successors(self, alive: Callable[[], None]) -> None:
        """Fill each vacancy in every way."""
        for number, vacancy in enumerate(self.nodes):  # the list grows meanwhile
            if number == END or number in self.arcs:
                continue
            prices = vacancy.prices
            time = vacancy.stage // 2
            names = prices.successors(vacancy.asset, time)[::-1]  # among equals, the first listed wins
            names = [name for name in names if not (vacancy.bars_like and name == vacancy.asset)]
            heads = [self._number(Node(prices, name, vacancy.stage + 1, float(time))) for name in names]
            for name, holder in zip(names, heads, strict=True):
                if holder not in self.arcs:
                    self._hold(holder, prices.sales(name, time), at_once=False)
                    alive()
            cash = np.array([prices.price(name, time) for name in names])
            forgone = np.array([vacancy.trade_in if prices.assets[name].rebuild else 0.0 for name in names])
            cost = np.array([amount and prices.forgone(amount, time) for amount in forgone.tolist()])
            self.arcs[number] = _Arcs(np.array(heads), np.full(len(heads), time), cost, cash, forgone, 0 * cash)

    def all_arcs(self) -> tuple[Index, _Arcs]:
        """With their tails."""
        numbers = sorted(self.arcs)
        for number in numbers:
            if not len(self.arcs[number].head):
                key = join(("assets", self.nodes[number].asset, "max_age_years"))
                raise InputError(says.LIFE_UNDER_A_YEAR().at(key))
        tail = np.repeat(numbers, [len(self.arcs[number].head) for number in numbers])
        arcs = _Arcs(*map(np.concatenate, zip(*(self.arcs[number] for number in numbers), strict=True)))
        if not np.isfinite(arcs.cost).all():
            asset = self.nodes[tail[np.argmin(np.isfinite(arcs.cost))]].asset
            raise InputError(says.COSTS_OVERFLOW().at(join(("assets", asset))))
        return tail, arcs
