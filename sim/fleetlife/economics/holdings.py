"""The one cost curve: what it costs to hold a unit in a place, from any age to any later one.

The curve is the closed form's. Where that is not exact, a `Correction` adds what the simulator finds over it: a yearly
cost q(T) of lives that end at age T. A life thus bears q(T) A(T) in all, with A the annuity. A unit of age a has borne
q(a) A(a) already, so keeping it to T costs the difference, carried forward to today.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.curves import LifeCurve, Tenure
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.renewal.in_place import RenewedInPlace
from fleetlife.closed_form.scheduled.timeline import Cohort
from fleetlife.closed_form.succession import Succession
from fleetlife.core import limits
from fleetlife.economics.minimum import Search, real_ages, search
from fleetlife.economics.places import Place, in_place, mean_place
from fleetlife.model.money import Array, Discounting, resale_values, value_factor
from fleetlife.scenario.assets import UnitInService
from fleetlife.scenario.case import Case
from fleetlife.scenario.endless import cycle_months

NONE_SURVIVE = 1e-6
"""The share of units below which an age counts as never reached."""

_WORTH_STUDYING = 0.02  # over the least EAC. An age so near to it could be the best in a simulation
_YEARS_PAST_THE_BEST = 2  # so that the cost is seen to rise again
_FEWEST_SURVIVORS = 0.1  # at ages that fewer reach, the simulation says little of one more year
_LAST_PART = 0.75  # of the simulated ages: a correction goes on rising as it does from there


@dataclass(frozen=True)
class Correction:
    """By age at replacement, a yearly cost that the closed form misses."""

    ages: Array
    excess: Array

    @classmethod
    def between(cls, eac: Array, case: Case, name: str, ages: ArrayLike) -> "Correction":
        """What takes the closed form of a type to some EAC that is known at some ages."""
        return cls(np.asarray(ages, dtype=float), eac - eac_by_age(case, name, ages))

    def at(self, ages: ArrayLike) -> Array:
        """Past the last age it goes on rising, or stays level. Held level, it would make old age look cheap."""
        ages = np.asarray(ages, dtype=float)
        last = self.ages[-1]
        earlier = _LAST_PART * last
        slope = max(self.excess[-1] - np.interp(earlier, self.ages, self.excess), 0.0) / (last - earlier)
        return np.asarray(np.interp(ages, self.ages, self.excess) + slope * np.maximum(ages - last, 0))

    def plus(self, amounts: Array | float) -> "Correction":
        return Correction(self.ages, self.excess + amounts)

    def times(self, factor: float) -> "Correction":
        return Correction(self.ages, self.excess * factor)


@dataclass(frozen=True)
class CostCurve:
    """A unit that may be kept for any time up to `last`."""

    at: Callable[[Array], LifeCurve]
    last: float
    money: Discounting
    price: float
    """Of a new unit, or what selling one in service would bring."""
    breaks: Array = field(default_factory=lambda: np.zeros(0))
    """The times at which the cost jumps."""
    age: float = 0.0
    """Of a unit in service, whose times count from now."""
    one_life: Callable[[Array], LifeCurve] | None = None
    """The curve of the first life alone, where `at` holds what later lives and other units add."""
    known_at: Array | None = None
    """The only ages that may be chosen, where the curve was simulated."""
    horizon: float = math.inf
    """Later times are shown and simulated only if the best may be among them."""
    trade_in: Callable[[Array], Array] = np.zeros_like
    """What a rebuild at some times forgoes: the resale value after tax, at today's prices."""

    @property
    def takes_any_age(self) -> bool:
        return self.money.continuous and self.known_at is None

    def first_life(self, ages: Array) -> LifeCurve:
        return (self.one_life or self.at)(ages)

    @property
    def years(self) -> Array:
        """The rows of its table."""
        return np.arange(1.0, math.floor(self.last + 1e-9) + 1) if self.last >= 1 - 1e-9 else np.array([self.last])

    def worth_studying(self, value: Callable[[LifeCurve], Array] | None = None) -> "CostCurve":
        """The curve up to the horizon or, if that is later, to a little past its least EAC or other `value`."""
        if self.last <= self.horizon:
            return self
        times = self.years
        if self.takes_any_age:
            times = np.union1d(times, self.breaks[(self.breaks > self.horizon) & (self.breaks < self.last)])
        curve = self.at(times)
        values = value(curve) if value else curve.eac
        least = np.fmin.reduce(values)
        is_near = values <= least + (0.0 if value else _WORTH_STUDYING) * abs(least)
        reached = times[np.append(1.0, curve.survival[:-1]) > NONE_SURVIVE].max()
        needed = math.ceil(min(times[is_near].max(initial=0.0), reached)) + _YEARS_PAST_THE_BEST
        return replace(self, last=min(max(needed, self.horizon), self.last), horizon=math.inf)

    def least(self, value: Callable[[LifeCurve], Array], per_year: int = 24) -> Search:
        """`per_year` is how closely real ages are scanned before the dips are refined."""
        if self.takes_any_age:
            ages = real_ages(self.last, self.breaks, self.age, per_year)
            return search(lambda x: value(self.at(x)), ages, real=True)
        ages = self.years if self.known_at is None else self.known_at[self.known_at <= self.last]
        mortal = bool(self.at(ages).survival[-1] < NONE_SURVIVE)
        return search(lambda x: value(self.at(x)), ages, real=False, mortal=mortal)

    @cached_property
    def economic_life(self) -> Search:
        """The least EAC."""
        return self.worth_studying().least(lambda curve: curve.eac)


class Holdings:
    """One type in one place, with the prices of time 0. `at_level` applies progress to any of its curves."""

    def __init__(self, case: Case, name: str, place: Place, correction: Correction | None = None) -> None:
        self.name = name
        self.place = place
        self.correction = correction
        self.stated = case
        self.asset = case.scenario.assets[name]
        self.money = Discounting.of(case.scenario.economics)
        self.case = in_place(case, name, place)
        self._after_tax = 1 - case.scenario.economics.tax_rate
        self._machines: dict[tuple[float, int], Machine] = {}
        self._renewals: dict[tuple[Machine, float], RenewedInPlace] = {}
        self._overhauls: dict[int, Array] = {}

    @classmethod
    def of(cls, case: Case, name: str, correction: Correction | None = None) -> "Holdings":
        """A type in the mean of its own places."""
        return cls(case, name, mean_place(case, name), correction)

    @cached_property
    def machine(self) -> Machine:
        return self.machine_to(self.case.years_followed)

    @property
    def ends_at_random(self) -> bool:
        return self.machine.ends_at_random and self.place.share > 0

    @cached_property
    def _succession(self) -> Succession:
        return Succession(self.case, self.name)

    def _with_charge(self, curve: LifeCurve) -> LifeCurve:
        return replace(curve, running=curve.running + self._after_tax * self.place.charge * curve.annuity)

    def _corrected(self, curve: LifeCurve, age: float = 0.0) -> LifeCurve:
        """The curve of a unit that has some age already."""
        if self.correction is None:
            return curve
        later = self.correction.at(age + curve.ages)
        added = later * curve.annuity
        if age:
            added += (later - self.correction.at(age)) * np.interp(age, *self._served_by_age)
        return replace(curve, running=curve.running + added)

    @cached_property
    def _served_by_age(self) -> tuple[Array, Array]:
        """Whole ages, and the annuity up to each as of that age, for a unit that has reached it."""
        curve = self.closed_form(self.new.years)
        left = self.money.capital(curve.ages) * np.maximum(curve.survival, _FEWEST_SURVIVORS)
        return np.append(0.0, curve.ages), np.append(0.0, curve.annuity / left)

    def closed_form(self, ages: ArrayLike) -> LifeCurve:
        """New units that follow each other, each replaced at one age or when a failure ends it, with no correction."""
        share = 1.0 if self.place.takes_turns else self.place.share
        return self._with_charge(self._succession.at(ages, share))

    @cached_property
    def new(self) -> CostCurve:
        """The same as a curve to search, with the correction."""
        first = self._succession.first

        @lru_cache(maxsize=4)  # a life reads the same ages often
        def at(ages: tuple[float, ...]) -> LifeCurve:
            return self._corrected(self.closed_form(np.array(ages)))

        curve = CostCurve(
            at=lambda ages: at(tuple(ages.tolist())),
            last=first.end,
            money=self.money,
            price=self.asset.price,
            breaks=first.on_duty.breaks,
            one_life=lambda ages: self._with_charge(first.at(ages)),
            horizon=self.stated.stated_horizon,
            trade_in=self.trade_in,
        )
        if self.correction is None:
            return curve
        return replace(curve, known_at=np.union1d(curve.years, self.correction.ages))

    def years_allowed(self, age: float) -> float:
        """How much longer a unit may be kept."""
        return self.asset.greatest_age - age

    def in_service(self, row: UnitInService | None) -> CostCurve:
        """A unit that is there now, from what it would sell for, until it is sold or a failure ends it."""
        age = row.age_years if row else 0.0
        last = min(self.machine.horizon, self.years_allowed(age))
        tenure = Tenure(self.machine, last, Cohort(row, on_duty=self.place.share > 0))

        @lru_cache(maxsize=4)
        def at(times: tuple[float, ...]) -> LifeCurve:
            return self._corrected(self._with_charge(tenure.at(np.array(times))), age)

        return CostCurve(
            at=lambda times: at(tuple(times.tolist())),
            last=last,
            money=self.money,
            price=tenure.outlay,
            breaks=tenure.breaks,
            age=age,
            horizon=self.stated.stated_horizon,
            trade_in=lambda times: self.trade_in(times, row),
        )

    def to_dates(
        self, times: Array, row: UnitInService | None = None, bought: int = 0, *, replaced: bool = True
    ) -> LifeCurve:
        """The place is held to each of some rising times, whatever failures renew its unit meanwhile.

        That is how a plan holds it. The times are from the purchase, and all whole but perhaps the last. A plan counts
        crews and stocks once for the fleet, so the place's charge is left out.
        """
        age = row.age_years if row else 0.0
        machine = self.machine_to(max(times[-1], self.case.years_followed), bought)
        if not self.ends_at_random:
            tenure = Tenure(machine, times[-1], Cohort(row, on_duty=self.place.share > 0))
            return self._corrected(tenure.at(times, replaced=replaced), age)
        if (machine, times[-1]) not in self._renewals:
            self._renewals[machine, times[-1]] = RenewedInPlace(machine, times[-1])
        years = np.ceil(times).astype(int) - 1
        parts = {part: costs[years] for part, costs in self._renewals[machine, times[-1]].by_year(row).items()}
        factor = value_factor(self.asset, row)
        curve = LifeCurve(
            ages=times,
            capital=parts["capital"] + (self.value_at(age, factor) if row else self.asset.price),
            running=parts["progressing"] + parts["other"] + self.changeover(times),
            revenue=np.zeros_like(times),
            annuity=self.money.annuity(times),
            resale=machine.resale(age + times, factor),
            survival=np.ones_like(times),
            progressing=parts["progressing"],
        )
        return self._corrected(curve, age)

    def machine_to(self, years: float, bought: int = 0) -> Machine:
        """One whose tables cover so many years, and that meets the monthly series as a later purchase does."""
        months = cycle_months(self.asset)
        key = years, bought % (months // math.gcd(months, 12))
        if key not in self._machines:
            case = in_place(self.stated, self.name, self.place, years_on=key[1])
            self._machines[key] = Machine(case.changed("horizon_years", years), self.name)
        return self._machines[key]

    def overhaul_times(self, row: UnitInService | None) -> Array:
        """From now for a unit in service, and from its purchase for a new one."""
        if id(row) not in self._overhauls:
            cohort = Cohort(row, on_duty=self.place.share > 0)
            self._overhauls[id(row)] = Tenure(self.machine, self.machine.horizon, cohort).timeline.overhauls.time
        return self._overhauls[id(row)]

    def resale(self, ages: ArrayLike) -> Array:
        """Before tax, at today's prices."""
        return np.asarray(np.interp(np.asarray(ages, dtype=float), np.arange(len(self._resale)), self._resale))

    @cached_property
    def _resale(self) -> Array:
        return resale_values(self.asset.price, self.asset.resale, 2 * limits.AGE_YEARS + limits.HORIZON_YEARS)

    def trade_in(self, times: ArrayLike, row: UnitInService | None = None) -> Array:
        """The resale value after tax, at some times from now or from a new unit's purchase."""
        ages = (row.age_years if row else 0.0) + np.asarray(times, dtype=float)
        return np.asarray(self._after_tax * value_factor(self.asset, row) * self.resale(ages))

    def net_share_of_price(self, years: float) -> float:
        """What a higher price costs for each 1 more, after the tax that it saves on a unit that is kept so long."""
        if self._after_tax == 1:
            return 1.0
        curve = self.new.first_life(np.array([years], dtype=float))
        resale = curve.survival * self.money.capital(years) * self.trade_in(years)
        return float(np.clip((curve.capital + resale)[0] / self.asset.price, self._after_tax, 1))

    def value_at(self, ages: ArrayLike, factor: Array | float = 1.0) -> Array:
        """What selling a unit brings after tax, at today's prices. `factor` is its `value_factor`."""
        ages = np.asarray(ages, dtype=float)
        return self.machine.resale(ages, factor) - self.machine.sale_tax(ages, factor)

    def changeover(self, times: ArrayLike) -> Array:
        """The present cost, after tax, of the downtime and the spare of a replacement at some times."""
        return self._after_tax * self.machine.changeover(times)


def eac_by_age(case: Case, name: str, ages: ArrayLike, correction: Correction | None = None) -> Array:
    """The EAC of a type's mean unit at some ages, for studies that vary a case many times and need no more."""
    ages = np.asarray(ages, dtype=float)
    asset = case.scenario.assets[name].model_copy(update={"max_age_years": float(ages.max())})
    case = case.changed("assets", case.scenario.assets | {name: asset})
    return Holdings.of(case, name, correction).new.at(ages).eac
