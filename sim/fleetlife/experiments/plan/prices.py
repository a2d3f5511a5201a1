"""What each way of holding a unit costs a plan, with the credit for a unit that is still held at the horizon.

Let C(s) be the present cost of a holding that ends at s, and E the least yearly cost of an endless chain of a
successor, at the level that progress has reached by the horizon H. Keeping the unit past H saves the most, over s, of E
(A(s) - A(H)) - (C(s) - C(H)), or nothing. That is its credit.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fleetlife.closed_form.holdings import Holding, Holdings
from fleetlife.closed_form.reasons import Reason
from fleetlife.closed_form.scheduled.pieces import MOMENT
from fleetlife.experiments.minimum import first_minimum
from fleetlife.model.money import Array, Discounting
from fleetlife.scenario.assets import UnitInService
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import is_zero
from fleetlife.scenario.standby import part_time
from fleetlife.scenario.succession import reachable

Index = NDArray[np.intp]

LONGEST_LIFE = 60
"""Years, or the horizon if that is more: how far an economic life, or the keeping of a unit, is followed."""


@dataclass(frozen=True)
class Stay:
    """One unit in a place. The arrays go with `sold`."""

    sold: Index
    """The whole times at which it may be replaced. The number of years in the plan stands for the horizon."""
    cost: Array
    """Less the credit."""
    trade_in: Array
    price: float
    credit: float


@dataclass(frozen=True)
class Chain:
    """One new unit after another, each kept for its economic life."""

    eac: float
    years: float
    """Infinite where the yearly cost is still falling at the longest life."""


def years_of(case: Case) -> int:
    return math.ceil(case.scenario.horizon_years - 1e-9)


def takes_turns(case: Case, home: str) -> bool:
    """Whether the units of a type with standby stop for repairs or overhauls, and so pass the duty round."""
    jobs = [
        job
        for name in reachable(case.scenario.assets, [home])
        for key, job in case.jobs(name).items()
        if key != case.key_of(name, "replace")
    ]
    return case.scenario.assets[home].has_standby and any(spare or not is_zero(hours) for hours, spare in jobs)


class Prices:
    """For the places of one type that are on duty, or for those on standby."""

    def __init__(self, case: Case, home: str, *, on_duty: bool, goes_on: bool) -> None:
        self.home, self.on_duty, self.goes_on = home, on_duty, goes_on
        self.horizon, self.years = case.scenario.horizon_years, years_of(case)
        self.assets, self.money = case.scenario.assets, Discounting.of(case.scenario.economics)
        self.longest = max(LONGEST_LIFE, self.years)
        placed = _in_places_of(case, home)
        self.within = Holdings(placed)
        self._beyond = Holdings(placed.changed("horizon_years", self.years + self.longest + 1.0))
        self._chains: dict[tuple[str, int], Chain] = {}
        self._new: dict[tuple[str, int], Holding] = {}
        self._last_paying: dict[str, int] = {}

    def successors(self, asset: str, time: float) -> list[str]:
        """Those of a type's `replaced_by` that can be bought at a time."""
        listed = dict.fromkeys(self.assets[asset].replaced_by or [asset])
        return [name for name in listed if self.assets[name].available_from_years <= time]

    def reasons(self, asset: str) -> list[Reason]:
        """Why the prices of a type are not exact."""
        return self.within.reasons(asset)

    def _from_new(self, asset: str, bought: int) -> Holding:
        if (asset, bought) not in self._new:
            holding = self._beyond.price(asset, bought, on_duty=self.on_duty, until=bought + self.longest)
            self._new[asset, bought] = holding
        return self._new[asset, bought]

    def chain(self, asset: str, bought: int) -> Chain:
        """With progress stopped at the time of the first purchase."""
        bought = bought if self.assets[asset].has_progress else 0
        if (asset, bought) not in self._chains:
            holding = self._from_new(asset, bought)
            eac = holding.cost[1:] / self._annuity(bought, holding.sold[1:])
            chain = Chain(math.inf, math.inf)
            if len(eac):
                best = int(first_minimum(eac))
                is_level = eac[-1] <= eac[best] + 1e-9 * abs(eac[best])
                chain = Chain(float(eac[best]), math.inf if is_level and len(eac) == self.longest else best + 1)
            self._chains[asset, bought] = chain
        return self._chains[asset, bought]

    def _annuity(self, start: float, ends: Array) -> Array:
        whole = math.floor(start)  # counted from there, so that a late start loses no digits
        return self.money.capital(whole) * (self.money.annuity(ends - whole) - self.money.annuity(start - whole))

    def stay(self, asset: str, bought: int = 0, row: UnitInService | None = None) -> Stay:
        """For a unit that is bought new at a whole time, or for one in service."""
        beyond, changeover = None, float(self.within.changeover(asset, self.horizon))
        if self.goes_on:
            beyond = self._beyond.price(asset, bought, row, on_duty=self.on_duty, until=self._reach(asset, bought))
        if beyond is not None and self.horizon == self.years:
            holding, count = beyond, min(len(beyond.sold), self.years - bought + 1)
            cost = beyond.cost[:count] - np.where(beyond.sold[:count] == self.years, changeover, 0.0)
        else:
            holding = self.within.price(asset, bought, row, on_duty=self.on_duty)
            cost, count = holding.cost, len(holding.sold)
        credit = 0.0
        if beyond is not None and bought + count > self.years:
            savings = self._savings(asset, beyond, cost[-1] + changeover)
            if beyond.sold[-1] == self._reach(asset, bought) and np.any(np.diff(savings[-2:]) > 0):
                further = self._beyond.price(asset, bought, row, on_duty=self.on_duty, until=self.years + self.longest)
                savings = self._savings(asset, further, cost[-1] + changeover)
            credit = float(savings.max())
            cost[-1] -= credit
        return Stay(np.arange(bought, bought + count), cost, holding.trade_in[:count], holding.price, credit)

    def challenger_eac(self, asset: str) -> float:
        """The yearly cost against which a unit of a type is credited at the horizon."""
        return min(self.chain(name, self.years).eac for name in self.successors(asset, self.horizon) or [asset])

    def _savings(self, asset: str, holding: Holding, at_horizon: float) -> Array:
        """What a sale at the horizon, and at each whole time after it, saves against a sale at the horizon."""
        later, eac = holding.sold > self.horizon + MOMENT, self.challenger_eac(asset)
        if not math.isfinite(eac):
            return np.zeros(1)
        put_off = eac * self._annuity(self.horizon, holding.sold[later])
        return np.append(0.0, put_off - (holding.cost[later] - at_horizon))

    def _reach(self, asset: str, bought: int) -> int:
        """How far a unit is followed at first: a little past the last age at which a new one still pays its way."""
        if asset not in self._last_paying:
            new, eac = self._from_new(asset, 0), self.challenger_eac(asset)
            pays = np.diff(new.cost) < eac * np.diff(self.money.annuity(new.sold))
            self._last_paying[asset] = int(new.sold[1:][pays].max(initial=0))
        # An overhaul can make a unit of any age as good as new.
        as_new = self.years if self.within.case.rules(asset).overhaul else bought
        return min(max(as_new + self._last_paying[asset], self.years) + 2, self.years + self.longest)


def _in_places_of(case: Case, home: str) -> Case:
    """The case of the types that may hold a type's places, with the shortfall cost and the duty of those places."""
    place = case.scenario.assets[home]
    shared = {"duty": None, "shortfall_cost_per_hour": 0.0 if place.has_standby else place.shortfall_cost_per_hour}
    assets = {
        name: case.scenario.assets[name].model_copy(update=shared) for name in reachable(case.scenario.assets, [home])
    }
    if place.duty and takes_turns(case, home):
        assets = {name: part_time(asset, place.duty / place.units) for name, asset in assets.items()}
    return case.changed("assets", assets)
