"""The cost curve read at a plan's dates, with the credit for a unit that is still held at the horizon.

Let C(s) be the present cost of a holding that ends at s, and V(s) that of the best chain after it, with progress
stopped at the horizon H. The place goes on at the least C(s) - C(H) + V(s), over s from H on. Its credit is what that
saves against the chain that would follow, at H, the type that holds the place today. The credit is below zero for a
unit whose own successors are dearer.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleetlife.closed_form.curves import LifeCurve, at_level
from fleetlife.closed_form.reasons import Reason, about_later_lives
from fleetlife.closed_form.renewal.chain import is_resolved
from fleetlife.closed_form.renewal.life import Life
from fleetlife.closed_form.scheduled.pieces import MOMENT
from fleetlife.closed_form.scheduled.timeline import Cohort
from fleetlife.core.paths import join
from fleetlife.economics.chain import Chain, on_sale, progress_levels
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.holdings import CostCurve, Holdings
from fleetlife.economics.minimum import first_minimum
from fleetlife.economics.places import Place, untriggered
from fleetlife.model.money import Array, value_factor
from fleetlife.scenario.assets import UnitInService
from fleetlife.scenario.endless import cycle_months
from fleetlife.scenario.succession import reachable

Index = NDArray[np.intp]

_LAST_DAY = 1 / 365
_YEARS_TO_SPARE = 2  # past the last age at which a new unit pays its way, before a unit is taken never to pay again


class Pin(NamedTuple):
    """The whole times between which a place's first unit must be sold."""

    place: int
    earliest: int
    latest: float
    key: str


@dataclass(frozen=True)
class Period:
    """The years that are planned."""

    horizon: float
    goes_on: bool
    """Whether units are credited at the horizon, or only sold."""
    later_horizon: float = 0.0
    """If it is later, the replacements up to it are laid out too. They take money, and add no cost."""
    pins: tuple[Pin, ...] = ()

    @property
    def years(self) -> int:
        return math.ceil(self.horizon - 1e-9)

    @property
    def all_years(self) -> int:
        return max(self.years, math.ceil(self.later_horizon - 1e-9))


class Sales(NamedTuple):
    """The ways to end one unit's holding. The arrays go with `times`."""

    times: Index
    """Whole times, from that of its purchase. The last of the period's `all_years` stands for keeping it to the end."""
    cost: Array
    """Less the credit."""
    trade_in: Array
    credit: Array


class LikeForLike(NamedTuple):
    """One new unit after another, each kept for the best whole number of years."""

    eac: float
    years: float
    """Infinite where the yearly cost is still falling at the last age."""


class Prices:
    """For one place."""

    def __init__(self, economics: FleetEconomics, place: Place, period: Period) -> None:
        self.economics = economics
        self.place = place
        self.period = period
        self.assets = economics.assets
        self.money = economics.money
        self._longest = math.floor(economics.case.years_followed + 1e-9)
        self._new: dict[tuple[str, int], LifeCurve] = {}
        self._last_paying: dict[str, int] = {}

    def holdings(self, name: str) -> Holdings:
        return self.economics.holdings(name, self.place)

    def successors(self, name: str, time: float) -> list[str]:
        return on_sale(self.assets, self.assets[name].replaced_by, name, time)

    def may_be_rebuilt(self, name: str) -> bool:
        return any(self.assets[other].rebuild for other in self.assets[name].replaced_by or ())

    def forgone(self, trade_in: float, time: float) -> float:
        """What giving up a trade-in for a rebuild adds to the plan's cost."""
        after_tax = 1 - self.economics.case.scenario.economics.tax_rate
        return float(after_tax * trade_in * self.money.nominal.capital(time)) if time < self.period.years else 0.0

    def price(self, name: str, time: float) -> float:
        """In the money of its day."""
        level, _ = progress_levels(self.assets[name], time)
        return float(level * self.assets[name].price * (1 + self.money.inflation) ** time)

    def trade_in(self, name: str, born: float, times: Array, row: UnitInService | None = None) -> Array:
        """In the money of its day, if no failure has replaced the unit."""
        level, _ = progress_levels(self.assets[name], max(born, 0.0))
        level *= value_factor(self.assets[name], row)
        return level * self.holdings(name).resale(times - born) * (1 + self.money.inflation) ** times

    def reasons(self, name: str) -> list[Reason]:
        """Why the prices of a type are not exact."""
        case = untriggered(self.economics.case)
        found = list(self.economics.reasons(name))
        holdings = self.holdings(name)
        if holdings.ends_at_random:
            key = join(("assets", name, "failures"))
            found += about_later_lives(case, name)
            if holdings.asset.has_progress or name not in (holdings.asset.replaced_by or [name]):
                found.append(Reason.of("fatal_succession", key))
            if case.skips_work(name):
                found.append(Reason.of("fatal_calendar", key))
            if not is_resolved(Life.of(holdings.machine_to(self.period.horizon), Cohort())):
                found.append(Reason.of("short_lives", key))
        return found

    def _from_new(self, name: str, bought: int = 0) -> LifeCurve:
        """At every whole age that a plan or its credit may reach, with the prices of time 0."""
        key = name, 12 * bought % cycle_months(self.assets[name])
        if key not in self._new:
            last = min(self.assets[name].greatest_age, self.period.years + self._longest)
            ages = np.arange(1.0, math.floor(last + MOMENT) + 1) if last >= 1 else np.array([last])
            self._new[key] = self.holdings(name).to_dates(ages, bought=bought)
        return self._new[key]

    def like_for_like(self, name: str, bought: int = 0) -> LikeForLike:
        """With progress stopped at the time of the first purchase."""
        eac = at_level(self._from_new(name), *progress_levels(self.assets[name], bought)).eac[: self._longest]
        best = int(first_minimum(eac))
        is_falling = len(eac) == self._longest and eac[-1] <= eac[best] + 1e-9 * abs(eac[best])
        return LikeForLike(float(eac[best]), math.inf if is_falling else best + 1)

    @cached_property
    def _chain(self) -> Chain:
        def unit(name: str) -> CostCurve:
            curve = self._from_new(name)
            ages = curve.ages[: self._longest]
            price, trade_in = self.assets[name].price, self.holdings(name).trade_in
            return CostCurve(curve.among, float(ages[-1]), self.money, price, known_at=ages, trade_in=trade_in)

        units = {name: unit(name) for name in reachable(self.assets, [self.place.home])}
        return Chain(units, self.assets, progress_years=self.period.years)

    def sales(self, name: str, bought: int = 0, row: UnitInService | None = None) -> Sales:
        """For a unit that is bought new at a whole time, or for one in service."""
        period = self.period
        holdings = self.holdings(name)
        age = row.age_years if row else 0.0
        latest = bought + max(holdings.years_allowed(age), 0.0) + MOMENT
        times = np.arange(bought, math.floor(min(latest, period.all_years - 1)) + 1)
        if latest >= max(period.horizon, period.later_horizon):
            times = np.append(times, period.all_years)
        trade_in = np.where(times < period.all_years, self.trade_in(name, bought - age, times.astype(float), row), 0.0)
        if bought >= period.years:
            return Sales(times, np.zeros(len(times)), trade_in, np.zeros(len(times)))
        reach = min(latest, self._reach(name, bought) if period.goes_on else period.years)
        costs = self._costs(name, bought, row, math.floor(reach))
        is_kept = times >= period.years
        if not is_kept.any():
            return Sales(times, costs[: len(times)], trade_in, np.zeros(len(times)))
        at_horizon = self._at_horizon(name, bought, row, costs)
        credit = self._credit(name, bought, row, costs, at_horizon) if period.goes_on else None
        if credit is not None and len(credit) > 1 and credit[-1] > credit[-2] and reach < latest:
            further = math.floor(min(latest, period.years + self._longest))
            credit = self._credit(name, bought, row, self._costs(name, bought, row, further), at_horizon)
        credited = 0.0 if credit is None else float(credit.max())
        sold = at_horizon - float(holdings.changeover(period.horizon))
        cost = np.append(costs[: period.years - bought], np.full(is_kept.sum(), sold - credited))
        return Sales(times, cost, trade_in, np.where(is_kept, credited, 0.0))

    def _present(self, name: str, bought: int, curve: LifeCurve) -> Array:
        return self.money.capital(bought) * at_level(curve, *progress_levels(self.assets[name], bought)).cost

    def _costs(self, name: str, bought: int, row: UnitInService | None, until: int) -> Array:
        """Of replacing a unit at each whole time from its purchase on."""
        holdings = self.holdings(name)
        at_once = holdings.changeover(0.0) + (0.0 if row else holdings.asset.price - holdings.value_at(0.0))
        if until == bought:
            return np.array([at_once])
        curve = holdings.to_dates(np.arange(1.0, until + 1), row) if row else self._from_new(name, bought)
        return np.append(at_once, self._present(name, bought, curve)[: until - bought])

    def _at_horizon(self, name: str, bought: int, row: UnitInService | None, costs: Array) -> float:
        """Of replacing it there. That is only a sale, before which no work is skipped."""
        years = self.period.horizon - bought
        if self.period.years - self.period.horizon < MOMENT and not self.economics.case.skips_work(name):
            return float(costs[round(years)])
        times = np.append(np.arange(1.0, years), years)
        return float(self._present(name, bought, self.holdings(name).to_dates(times, row, bought, replaced=False))[-1])

    def _credit(self, name: str, bought: int, row: UnitInService | None, costs: Array, at_horizon: float) -> Array:
        """With a replacement at the horizon, and at each whole time after it."""
        horizon, home, chain = self.period.horizon, self.place.home, self._chain
        times = bought + np.arange(len(costs), dtype=float)
        is_later = times > horizon + MOMENT
        times = np.append(horizon, times[is_later])
        kept = np.append(0.0, costs[is_later] - at_horizon)
        start = math.floor(horizon)  # counted from there, so that a late horizon loses no digits
        served = self.money.capital(start) * (self.money.annuity(times - start) - self.money.annuity(horizon - start))
        jobs = self.holdings(home).changeover(horizon) - self.holdings(name).changeover(horizon)
        trade_ins = None
        if self.may_be_rebuilt(name):
            trade_ins = progress_levels(self.assets[name], bought)[0] * self.holdings(name).trade_in(
                times - bought, row
            )
        successors = chain.excess_after(home, times[:1]) - chain.excess_after(name, times, trade_ins)
        return np.asarray(chain.level * served - kept + jobs + successors)

    def _reach(self, name: str, bought: int) -> int:
        """How far a unit is followed at first, since a register may have thousands. If it still pays there, further."""
        if self.may_be_rebuilt(name):  # its falling trade-in makes the rebuild cheaper, so a late sale may pay again
            return self.period.years + self._longest
        if name not in self._last_paying:
            new = self._from_new(name)
            pays = np.diff(new.cost, prepend=0) < self._chain.level * np.diff(new.annuity, prepend=0)
            self._last_paying[name] = int(new.ages[pays].max(initial=0))
        years = self.period.years
        is_renewed = self.economics.case.rules(name).given("overhaul", "change_outs")
        as_new = years if is_renewed else bought  # as such work can make any unit
        arrival = math.ceil(max(self.assets[other].available_from_years for other in self._chain.units))
        return min(max(as_new + self._last_paying[name], years, arrival) + _YEARS_TO_SPARE, years + self._longest)

    def latest(self, name: str, row: UnitInService | None, year: int, bought: float) -> float:
        """How late a replacement that is planned for a whole time can be put, before an overhaul or an arrival."""
        overhauls = self.holdings(name).overhaul_times(row)
        due = bought + overhauls[math.floor(bought) + overhauls > year - MOMENT][:1]
        arrivals = (self.assets[other].available_from_years for other in self.assets[name].replaced_by or ())
        return min([year + 1 - _LAST_DAY, *due.tolist(), *(date - _LAST_DAY for date in arrivals if date > year)])
