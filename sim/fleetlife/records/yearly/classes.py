"""The yearly cost of each class by age, at a level use, and each unit's own level beside it.

Owners give the least work to their oldest units, so the cost of a year can fall with age while that of a mile rises.
Where the table has use, a period's cost is taken as its use times a cost per mile (or hour), which depends on the meter
half-way through it. Use and meter are then put in years of the class's level use.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import unit_years as messages
from fleetlife.core.notices import Notice
from fleetlife.records.cost_growth import growth_warnings
from fleetlife.records.forecast.outlook import Expected, Outlook
from fleetlife.records.models.credibility import Levels, Misses, by_unit_and_year, fit_levels
from fleetlife.records.models.growth import Growth, fit_growth, spending_of
from fleetlife.records.options import FitOptions, for_class
from fleetlife.records.yearly.spending import Periods, Spent
from fleetlife.results.cost_growth import TrackedYear
from fleetlife.results.unit_years import YearlyClass
from fleetlife.tables.costs import ASSET

_FEWEST = 3
_YEARS_FOR_HALF_BELIEF = 3  # of a unit's record, where no unit has two periods from which to measure it
_LEAST_MULTIPLE = 1e-6  # of its class's cost, for a size that has cost nothing
_UNLIKE_SIZES = 8  # times, between the dearest tenth of a class and the cheapest


@dataclass(frozen=True)
class Years:
    """Some periods. Age and exposure are in years of level use, where the table has use."""

    periods: Periods
    exposure: np.ndarray
    age: np.ndarray
    """Half-way through the period."""
    level_use: float | None

    @classmethod
    def of(cls, periods: Periods, level_use: float | None) -> "Years":
        if level_use is None:
            return cls(periods, periods.years, (periods.start + periods.end) / 2, None)
        return cls(periods, periods.use / level_use, (periods.meter - periods.use / 2) / level_use, level_use)

    @property
    def ages(self) -> tuple[float, float]:
        """The youngest and the oldest that they cover."""
        return max(float((self.age - self.exposure / 2).min()), 0.0), float((self.age + self.exposure / 2).max())


@dataclass(frozen=True)
class CostClass:
    name: str
    spent: Spent
    members: np.ndarray
    """Which units."""
    years: Years
    growth: Growth
    borrows: bool = False
    known_levels: Levels | None = None

    @property
    def in_service(self) -> np.ndarray:
        return np.asarray(self.members & self.spent.units.in_service)

    def usual(self, age: np.ndarray, exposure: np.ndarray) -> np.ndarray:
        """What a usual unit costs in periods that have their middle at some ages."""
        return np.asarray(self.growth.levels[0] * self.growth.curve(age) * exposure)

    def _yearly(self, values: np.ndarray) -> np.ndarray:
        periods = self.years.periods
        return by_unit_and_year(periods.unit, periods.back, values, len(self.members))

    @cached_property
    def levels(self) -> Levels:
        if self.known_levels:
            return self.known_levels
        years = self.years
        usual = self.usual(years.age, years.exposure)
        has_histories = len(np.unique(years.periods.unit)) < len(usual)
        weight = math.inf if has_histories else _YEARS_FOR_HALF_BELIEF * usual.sum() / years.periods.years.sum()
        return fit_levels(self._yearly(years.periods.cost), self._yearly(usual), weight)

    @cached_property
    def misses(self) -> Misses:
        years = self.years
        usual = self._yearly(self.usual(years.age, years.exposure))
        predicted = self.levels.own[:, -1 - usual.shape[1] : -1] * usual
        # A total of many years is scaled to one, whose band is what is wanted.
        scale = 1 / np.maximum(self._yearly(years.periods.years), 1)
        return Misses.of(self._yearly(years.periods.cost) * scale, predicted * scale)

    @cached_property
    def next_year(self) -> tuple[np.ndarray, np.ndarray]:
        """Each unit's age on the class's clock, and what it gains in the next year."""
        level_use = self.years.level_use
        if level_use is None:
            return self.spent.units.age, np.ones(len(self.members))
        pace = self.spent.pace(self.members)
        return self.spent.meters(pace) / level_use, pace / level_use

    def outlook(self, years: np.ndarray | float = 1.0) -> Outlook:
        """For the next year, or for the share of it that each unit is there."""
        age, pace = self.next_year
        cost = self.levels.now * self.usual(age + pace * years / 2, pace * years)
        return Outlook(self.in_service, Expected(np.where(self.in_service, cost, 0.0), self.misses), None)

    def warnings(self) -> list[Notice]:
        periods, found = self.years.periods, []
        if self.in_service.sum() >= _FEWEST:
            low, high = np.quantile(self.levels.now[self.in_service], [0.1, 0.9])
            if high > _UNLIKE_SIZES * low:
                found.append(messages.UNLIKE_SIZES(times=high / max(low, 1e-3 * high)))
        if self.borrows:
            return [*found, messages.BORROWS(count=len(periods.cost))]
        fits = {messages.YEARLY_COST(): self.growth}
        return found + growth_warnings(fits, len(np.unique(periods.unit)), self.years.ages[0])

    def summary(self, confidence: float) -> YearlyClass:
        periods, curve, young, old = self.years.periods, self.growth.curve, None, None
        latest = periods if periods.is_long.all() or self.spent.kind == "totals" else periods.only(~periods.is_long)
        if self.years.level_use and len(latest.cost) > 1:
            halves = np.array_split(np.argsort(latest.end, kind="stable"), 2)
            young, old = (latest.use[half].sum() / latest.years[half].sum() for half in halves)
        units = len(np.unique(periods.unit))
        return {
            "units": units,
            "in_service": int(self.in_service.sum()),
            "unit_years": len(latest.cost),
            "use_per_year": self.years.level_use,
            "use_when_young": young,
            "use_when_old": old,
            "borrows_growth": self.borrows,
            "cost_growth": {
                "over": "use" if self.years.level_use else "age",
                "units": units,
                "youngest_years": curve.youngest,
                "oldest_years": curve.oldest,
                "per_failure": None,
                "other_per_year": self.growth.summary(confidence),
                "by_age": self.tracked(),
            },
        }

    def tracked(self) -> list[TrackedYear]:
        """A period counts in the year of age that holds its middle, and is fitted at its unit's own level."""
        years = self.years
        fitted = self.usual(years.age, years.exposure) * self.levels.now[years.periods.unit]
        columns = years.exposure, years.periods.cost, fitted * years.periods.cost.sum() / max(fitted.sum(), 1e-300)
        exposure, logged, expected = (np.bincount(years.age.astype(int), own) for own in columns)
        return [
            {"year": year + 1, "unit_years": seen, "logged": logged[year] / seen, "fitted": expected[year] / seen}
            for year, seen in enumerate(exposure.tolist())
            if seen > 0
        ]


def fit_classes(spent: Spent, options: FitOptions) -> tuple[CostClass, list[CostClass]]:
    """The whole fleet, and its classes. With none, the whole is the only one."""
    source, kinds, periods = spent.table.source, np.array(spent.units.kinds), spent.periods
    is_known = spent.units.in_service | (np.bincount(periods.unit, minlength=len(spent.units.names)) > 0)
    names = list(filter(None, dict.fromkeys(kinds[is_known].tolist()))) if len(kinds) else []
    if len(names) > limits.ASSET_TYPES:
        raise InputError(messages.TOO_MANY_CLASSES(count=len(names), limit=limits.ASSET_TYPES).at(source))
    options.check_classes(names)
    if len(periods.cost) < _FEWEST or not periods.cost.sum() > 0:
        notice = messages.TOO_FEW(count=len(periods.cost), least=_FEWEST).at(source)
        raise InputError(notice.followed_by(*spent.warnings()))
    families = np.array([spent.family(kind) for kind in kinds.tolist()])
    listed = list(dict.fromkeys(map(spent.family, names)))
    if len(listed) <= 1:
        whole = _own_fit(next(iter(listed), ASSET), spent, is_known, options)
        classes = [whole]
    else:
        classes = _with_borrowing([_own_fit(name, spent, is_known & (families == name), options) for name in listed])
        whole = _own_fit("*", spent, is_known, options)
    found = []
    for own in classes:
        sizes = [name for name in names if spent.family(name) == own.name]
        is_split = sizes and sizes != [own.name]
        found += [_size_of(own, name, is_known & (kinds == name)) for name in sizes] if is_split else [own]
    return whole, found


def _own_fit(name: str, spent: Spent, members: np.ndarray, options: FitOptions) -> CostClass:
    periods, level_use = spent.periods.only(members[spent.periods.unit]), None
    if spent.has_use and len(periods.unit):
        given = options.hours_per_year if spent.measure == "hours" else options.use_per_year
        latest = periods if spent.kind == "totals" or periods.is_long.all() else periods.only(~periods.is_long)
        stated = for_class(given, name)
        level_use = stated or float(latest.use.sum() / latest.years.sum()) or 1.0
    years = Years.of(periods, level_use)
    if (too_old := years.age + years.exposure / 2 > 5 * limits.AGE_YEARS).any():
        raise InputError(messages.METER_TOO_HIGH(rows=spent.named(periods.only(too_old))).at(spent.table.source))
    fitted = _fit([years], spent) if years.exposure.any() else None
    if fitted is None:
        raise InputError(messages.NO_COSTS(name=name).at(spent.table.source))
    return CostClass(name, spent, members, years, fitted[0])


def _fit(parts: list[Years], spent: Spent) -> list[Growth] | None:
    """One curve, at the level of each part. Each size has its own level in the fit, so that sizes fake no growth."""
    age, exposure = (np.concatenate([getattr(part, name) for part in parts]) for name in ("age", "exposure"))
    periods = sum((part.periods for part in parts[1:]), parts[0].periods)
    part = np.repeat(np.arange(len(parts)), [len(own.age) for own in parts])
    kind = np.unique(np.array(spent.units.kinds)[periods.unit], return_inverse=True)[1] if spent.sizes else part
    spending = spending_of(periods.unit, age, periods.cost, exposure, kind, kind.max() + 1)
    growth = fit_growth(spending, may_bend=not periods.is_long.any())
    if growth is None:
        return None
    if periods.is_long.any() and growth.curve.slope >= 0:
        youngest, oldest = min(own.ages[0] for own in parts), max(own.ages[1] for own in parts)
        growth = replace(growth, curve=replace(growth.curve, youngest=youngest, oldest=oldest))
    found = []
    for index in range(len(parts)):
        shares = np.bincount(kind, (part == index) * exposure, len(growth.levels))
        level, error = (np.average(values, weights=shares) for values in (growth.levels, growth.level_errors))
        log_mean = replace(growth.log_mean, value=math.log(level), error=error) if len(parts) > 1 else growth.log_mean
        found.append(replace(growth, levels=np.array([level]), level_errors=np.array([error]), log_mean=log_mean))
    return found


def _size_of(family: CostClass, name: str, members: np.ndarray) -> CostClass:
    """The units of one size, at their own level on their class's curve."""
    periods = family.years.periods
    years = Years.of(periods.only(members[periods.unit]), family.years.level_use)
    usual = family.usual(years.age, years.exposure).sum()
    multiple = max(float(years.periods.cost.sum() / usual), _LEAST_MULTIPLE) if usual else 1.0
    growth, levels = family.growth.times(multiple), family.levels.towards(multiple)
    return replace(family, name=name, members=members, years=years, growth=growth, known_levels=levels)


def _with_borrowing(classes: list[CostClass]) -> list[CostClass]:
    """A class that shows no change of its own takes the fleet's, unless its own costs speak against that."""
    shared = _fit([own.years for own in classes], classes[0].spent)
    if shared is None or (fleets := shared[0].rate) is None or shared[0].curve.form == "level":
        return classes
    found = []
    for own, growth in zip(classes, shared, strict=True):
        rate = own.growth.rate
        is_possible = rate is None or abs(rate.value - fleets.value) < rate.reach(confidence=0.95)
        borrows = own.growth.curve.form == "level" and is_possible
        found.append(replace(own, growth=growth, borrows=True) if borrows else own)
    return found
