"""The one chain: the best endless series of challengers for a place.

A unit of type j that is bought at b and kept to age a costs, as of b, C = p^b K(a) + c^b R(a) + F(a): its capital, the
running costs that progress changes, and the rest. With V(b) the least cost of all that follows a purchase at b,

    V_j(b) = min over a of  C + E[v^T V(b + T)],   T = min(a, the age at a fatal failure),

where V is the least V_k among j's successors that are on sale, or V_j while none is. A rebuild k forgoes the trade-in
that C has counted, so that is added to its V_k. The equation is solved backwards from a distant date, after which all
costs a level E* a year. V has no finite value at a real rate of 0 or less, so the work is done on the excess
U = V - E* A(∞), which always has one: U_j(b) = min of C - E* A(a) + E[v^T U(b + T)].

Where each type follows itself and nothing changes with time, every unit is simply kept for its economic life.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from fleetlife.closed_form.curves import LifeCurve, at_level
from fleetlife.economics.holdings import CostCurve
from fleetlife.economics.minimum import Search, tied_with, whole
from fleetlife.model.money import Array
from fleetlife.results.life import Purchase
from fleetlife.scenario.assets import Asset

PROGRESS_YEARS = 200
"""After this, progress stops."""

_MOST_COMPOUNDING = 20  # in powers of e: past it, the later years weigh nothing or drown the first
_STEPS_IN_A_LIFE = 24
_FEWEST_STEPS = 12  # in a year, under continuous timing
_MOST_STEPS = 120
_MOST_AGES = 1200


def changes_with_time(assets: Mapping[str, Asset], names: Sequence[str]) -> bool:
    """Whether a chain that begins with one of these may be other than one like unit after another, from today."""
    return any(
        assets[name].has_progress
        or assets[name].available_from_years
        or assets[name].rebuild
        or set(assets[name].replaced_by or ()) - {name}
        for name in names
    )


def on_sale(assets: Mapping[str, Asset], options: Sequence[str] | None, held: str, time: float) -> list[str]:
    """What may follow a unit at a time. Until one of the `options` is on sale, its own type can be bought."""
    return [name for name in dict.fromkeys(options or ()) if assets[name].available_from_years <= time + 1e-9] or [held]


def progress_levels(asset: Asset, bought: float) -> tuple[float, float]:
    """What progress has made of a type's price, and of its running costs, by a date of purchase."""
    progress = asset.progress
    if progress is None:
        return 1.0, 1.0
    return (1 + progress.price) ** bought, (1 + progress.running_cost) ** bought


class Chain:
    """Solved once for some types and all that may follow them. Dates lie on a grid of steps."""

    def __init__(
        self,
        units: Mapping[str, CostCurve],
        assets: Mapping[str, Asset],
        progress_years: float = math.inf,
        lives: Mapping[str, Search] | None = None,
    ) -> None:
        """`units` are new ones with the prices of time 0. Progress stops after `progress_years`.

        `lives` are economic lives that were settled otherwise than by the curve of a new unit.
        """
        self.units = units
        self.assets = assets
        self.money = next(iter(units.values())).money
        self.is_static = not changes_with_time(assets, list(units))
        self._progress_years = progress_years
        self._per_year = 1
        if self.is_static:
            self._lives = {name: (lives or {}).get(name) or unit.economic_life for name, unit in units.items()}
            ages = {name: np.array([life.best.age]) for name, life in self._lives.items()}
            self._eac = {name: float(units[name].at(age).eac[0]) for name, age in ages.items()}
            self.level = min(self._eac.values())
            """E*, the least yearly cost in the distant future."""
            return
        self._is_continuous = self.money.continuous and progress_years == math.inf
        self._per_year = self._steps_in_a_year()
        self._end = math.ceil(self._years_followed() * self._per_year)
        self._ages = {name: self._ages_of(unit.last) for name, unit in units.items()}
        self._curves = {name: unit.at(self._ages[name]) for name, unit in units.items()}
        self.level = self._lasting_level()
        steps = self._end + self._step(max(unit.last for unit in units.values())) + 2
        self._excess = {name: np.zeros(steps) for name in units}
        self._following = {name: np.zeros(steps) for name in units}
        """The least excess of a type's successors, or of those that are bought new if it may be rebuilt,"""
        self._rebuilt = {name: np.zeros(steps) for name in units if self._rebuilds(self.successors(name))}
        """and then that of its rebuilds, before the trade-in. Either is infinite while there is none to be had."""
        for name in self._rebuilt:
            self._rebuilt[name][self._end + 1 :] = np.inf
        self._kept = {name: np.zeros(self._end + 1) for name in units}
        self._solve()

    def successors(self, name: str) -> list[str]:
        return self.assets[name].replaced_by or [name]

    def _rebuilds(self, options: Sequence[str]) -> list[str]:
        return [name for name in options if self.assets[name].rebuild]

    def trade_in(self, name: str, bought: float, age: float) -> float:
        """What a rebuild forgoes of a unit that was bought new."""
        return self._levels(name, self._step(bought))[0] * float(self.units[name].trade_in(np.array(age)))

    def _lasting_level(self) -> float:
        """The least EAC in the distant future of a type that follows itself, or that takes turns with its rebuild."""
        curves = {name: self._curve(name, self._end) for name in self.units}
        alone = [name for name in curves if not self.assets[name].rebuild] or list(curves)
        levels = [curves[name].eac.min() for name in [n for n in alone if n in self.successors(n)] or alone]
        for name, first in curves.items():
            for rebuild in (other for other in self._rebuilds(self.successors(name)) if name in self.successors(other)):
                second, later = curves[rebuild], (first.survival * self.money.capital(first.ages))[:, None]
                forgone = self._levels(name, self._end)[0] * self.units[name].trade_in(first.ages)[:, None]
                cost = first.cost[:, None] + later * (forgone + second.cost)
                levels.append((cost / (first.annuity[:, None] + later * second.annuity)).min())
        return float(min(levels))

    def first_date(self, name: str) -> float:
        """The first date of the grid on which a type can be bought."""
        return self._step(self.assets[name].available_from_years) / self._per_year

    def _step(self, years: float) -> int:
        return math.ceil(years * self._per_year - 1e-6)

    def _steps_in_a_year(self) -> int:
        if not self._is_continuous:
            return min(math.ceil(1 / min(unit.last for unit in self.units.values()) - 1e-9), _MOST_STEPS) or 1
        lives = [replace(unit, known_at=None).economic_life.best.age for unit in self.units.values()]
        wanted = min(_STEPS_IN_A_LIFE / min(lives), _MOST_AGES / (2 * max(lives)))
        return int(np.clip(math.ceil(wanted), _FEWEST_STEPS, _MOST_STEPS))

    def _years_followed(self) -> float:
        rates = [math.log1p(rate) for name in self.units for _, rate in self.assets[name].progress or ()]
        pace = max(max([*rates, 0]) + max(-self.money.decay, 0), self.money.decay / 2, 1e-9)
        latest = max(self.assets[name].available_from_years + unit.last for name, unit in self.units.items())
        stop = self._progress_years if self._progress_years < math.inf else 0.0
        return stop + max(min(PROGRESS_YEARS, _MOST_COMPOUNDING / pace), latest + 1)

    def _ages_of(self, last: float) -> Array:
        per_year = self._per_year if self._is_continuous else 1
        count = min(math.floor(last * per_year + 1e-9), _MOST_AGES)
        return np.arange(1, count + 1) / per_year if count else np.array([last])

    def _levels(self, name: str, step: int) -> tuple[float, float]:
        return progress_levels(self.assets[name], min(step / self._per_year, self._progress_years))

    def _curve(self, name: str, step: int) -> LifeCurve:
        return at_level(self._curves[name], *self._levels(name, step))

    @property
    def _share(self) -> float:
        """1 / A(∞), carried on to rates of 0 and less: E[v^T] = 1 - this × a life's annuity."""
        return float(-np.expm1(-self.money.decay) / self.money.annuity(1.0))

    def _endings(self, curve: LifeCurve) -> tuple[Array, Array]:
        """The present chance that a unit is sold at each age, and that it fails in the step before."""
        sold = curve.survival * self.money.capital(curve.ages)
        if curve.survival.min() == 1:
            return sold, np.zeros_like(sold)
        return sold, np.diff(1 - self._share * curve.annuity - sold, prepend=0)

    def _solve(self) -> None:
        endings = {name: self._endings(curve) for name, curve in self._curves.items()}
        offsets = {name: np.maximum(np.round(a * self._per_year), 1).astype(int) for name, a in self._ages.items()}
        rest = {
            name: c.running - c.progressing - c.revenue - self.level * c.annuity for name, c in self._curves.items()
        }
        mortal = {name for name, (_, failed) in endings.items() if failed.any()}

        @cache  # the levels stay the same once progress has stopped
        def one_life(name: str, price_level: float, cost_level: float) -> tuple[Array, float]:
            """Its excess by age, and what rounding can make of that."""
            curve = self._curves[name]
            rounding = 1e-12 * (price_level * self.units[name].price + abs(self.level))
            return price_level * curve.capital + cost_level * curve.progressing + rest[name], rounding

        trade_ins = {name: self.units[name].trade_in(self._ages[name]) for name in self._rebuilt}
        for step in range(self._end, -1, -1):
            for name, (sold, failed) in endings.items():
                price_level, cost_level = self._levels(name, step)
                own, rounding = one_life(name, price_level, cost_level)
                after = self._following[name][step:][offsets[name]]
                if name in trade_ins:
                    after = np.minimum(after, self._rebuilt[name][step:][offsets[name]] + price_level * trade_ins[name])
                costs = own + sold * after
                if name in mortal:
                    costs += np.cumsum(failed * _midway(after))
                best = (costs <= costs[costs.argmin()] + rounding).argmax()
                self._excess[name][step] = costs[best]
                self._kept[name][step] = self._ages[name][best]
            for name in self.units:
                self._following[name][step], rebuilt = self._least(self.successors(name), name, step)
                if name in self._rebuilt:
                    self._rebuilt[name][step] = rebuilt

    def _least(self, options: Sequence[str], held: str, step: int) -> tuple[float, float]:
        """The least excess among the types on sale that are bought new, and among the rebuilds."""
        new = rebuilt = math.inf
        for name in on_sale(self.assets, options, held, step / self._per_year):
            if self.assets[name].rebuild and name in options:
                rebuilt = min(rebuilt, self._excess[name][step])
            else:
                new = min(new, self._excess[name][step])
        return new, rebuilt

    def excess_of(self, options: Sequence[str], held: str, times: Array, trade_ins: Array) -> Array:
        """U of the best of some options at each time, as of that time, after a unit that would bring a trade-in."""
        steps = np.ceil(times * self._per_year - 1e-6).astype(int).tolist()
        new, rebuilt = np.array([self._least(options, held, min(step, self._end + 1)) for step in steps]).T
        return np.asarray(np.minimum(new, rebuilt + trade_ins))

    def _choice(self, options: Sequence[str], held: str, step: int, trade_in: float) -> str:
        """The best of the types that are on sale."""
        ready = on_sale(self.assets, options, held, step / self._per_year)
        if len(ready) == 1:
            return ready[0]
        if self.is_static:
            costs = [self._eac[name] for name in ready]
        else:
            costs = [self._excess[name][min(step, self._end)] + self.forgone(name, trade_in) for name in ready]
        limit = tied_with(min(costs))
        return next((name for name, cost in zip(ready, costs, strict=True) if cost <= limit), ready[0])

    def forgone(self, name: str, trade_in: float) -> float:
        """What choosing a type gives up of the trade-in of the unit before it."""
        return trade_in if self.assets[name].rebuild else 0.0

    def purchases(self, options: Sequence[str], held: str, start: float, trade_in: float = 0.0) -> Iterator[Purchase]:
        """What to buy from a date on, without end, as long as no failure ends a life."""
        while True:
            held = self._choice(options, held, math.floor(start * self._per_year + 1e-6), trade_in)
            if self.is_static:
                years = self._lives[held].best.age
            else:
                years = float(self._kept[held][min(round(start * self._per_year), self._end)])
            yield {"at_years": whole(round(start, 9)), "asset": held, "keep_years": whole(years)}
            options = self.successors(held)
            trade_in = self.trade_in(held, start, years)
            start += years

    def is_at_limit(self, purchase: Purchase) -> bool:
        """Whether a unit is kept to an end of the ages studied."""
        if self.is_static:
            return self._lives[purchase["asset"]].limit is not None
        return bool(purchase["keep_years"] >= self.units[purchase["asset"]].years[-1])

    def yearly_cost(self, name: str, bought: float, forgone: float = 0.0) -> float:
        """Of all time, from a purchase on. With no positive real rate that says nothing, and its own EAC stands in.

        `forgone` is the trade-in that a rebuild gives up.
        """
        if self.is_static:
            return self._eac[name]
        step = self._step(bought)
        if self.money.decay > 0:
            return self.level + self._share * (float(self._excess[name][step]) + forgone)
        curve = self._curve(name, step)
        return float(np.interp(self._kept[name][step], self._ages[name], curve.eac + forgone / curve.annuity))

    def excess_after(self, name: str, times: Array, trade_ins: Array | None = None) -> Array:
        """U: what all that follows a sale of a type at some times costs over the `level`, in present value.

        With no `trade_ins` there is no unit to rebuild, unless nothing else can follow.
        """
        if self.is_static:
            return np.zeros_like(times)
        steps = np.minimum(np.ceil(times * self._per_year - 1e-6).astype(int), self._end)
        excess = self._following[name][steps]
        if name in self._rebuilt:
            forgone = np.where(np.isinf(excess), 0.0, np.inf) if trade_ins is None else trade_ins
            excess = np.minimum(excess, self._rebuilt[name][steps] + forgone)
        return np.asarray(excess * self.money.capital(times))

    def gain_from_waiting(
        self, unit: CostCurve, options: Sequence[str], held: str, first: str, start: float = 0.0, forgone: float = 0.0
    ) -> Callable[[LifeCurve], Array]:
        """What to take off the cost of keeping a unit from `start`, whose years `yearly_cost` prices for `first`.

        It is what the chain of `options` that follows the unit saves against the chain that begins with `first` at
        `start`, in present value. It is positive where waiting brings a better machine.
        """
        if self.is_static:
            return lambda curve: np.zeros_like(curve.ages)
        origin = self._step(start)
        times = np.arange(self._step(unit.last) + 1) / self._per_year
        now = float(self._excess[first][origin]) + forgone
        gains = now - self.excess_of(options, held, origin / self._per_year + times, unit.trade_in(times))
        ages = np.append(0.0, self._ages_of(unit.last))
        _, failed = self._endings(unit.at(ages[1:]))
        after_failure = np.append(0.0, np.cumsum(failed * _midway(np.interp(ages[1:], times, gains))))
        shift = self.yearly_cost(first, start, forgone) - self.level - self._share * now

        def gain(curve: LifeCurve) -> Array:
            after_sale = curve.survival * self.money.capital(curve.ages) * np.interp(curve.ages, times, gains)
            total: Array = after_sale + np.interp(curve.ages, ages, after_failure) - shift * curve.annuity
            return total

        return gain


def _midway(values: Array) -> Array:
    """Half-way through each step, from the values at their ends."""
    return (values + np.append(values[0], values[:-1])) / 2
