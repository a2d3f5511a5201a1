"""The yearly cost of each class by age, at a level use.

Owners give the least work to their oldest units, so the cost of a year can fall with age while that of a mile rises.
Where the table has use, a year's cost is taken as its use times a cost per mile (or hour), which depends on the meter
half-way through the year. Use and meter are then put in years of the class's level use.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import unit_years as messages
from fleetlife.core.notices import Notice
from fleetlife.records.cost_growth import growth_warnings
from fleetlife.records.models.growth import Growth, fit_growth, spending_of
from fleetlife.records.options import FitOptions, for_class
from fleetlife.records.yearly.reading import UnitYears
from fleetlife.results.cost_growth import TrackedYear
from fleetlife.results.unit_years import YearlyClass
from fleetlife.tables.costs import ASSET

_FEWEST = 3


@dataclass(frozen=True)
class Years:
    """Some yearly costs. Age and exposure are in years of level use, where the table has use."""

    unit: np.ndarray
    cost: np.ndarray
    exposure: np.ndarray
    age: np.ndarray
    """Half-way through the year."""
    level_use: float | None

    @property
    def ages(self) -> tuple[float, float]:
        """The youngest and the oldest that they cover."""
        return max(float((self.age - self.exposure / 2).min()), 0.0), float((self.age + self.exposure / 2).max())


@dataclass(frozen=True)
class CostClass:
    name: str
    table: UnitYears
    members: np.ndarray
    """Which units."""
    years: Years
    growth: Growth
    borrows: bool = False

    @property
    def in_service(self) -> np.ndarray:
        in_service: np.ndarray = self.members & self.table.in_service
        return in_service

    def warnings(self) -> list[Notice]:
        if self.borrows:
            return [messages.BORROWS(count=len(self.years.cost))]
        return growth_warnings(
            {messages.YEARLY_COST(): self.growth}, len(np.unique(self.years.unit)), self.years.ages[0]
        )

    def summary(self, confidence: float) -> YearlyClass:
        table, curve, young, old = self.table, self.growth.curve, None, None
        used = table.used & self.members[:, None]
        if table.use is not None and len(self.years.cost) > 1:
            halves = np.array_split(np.argsort(table.age[used], kind="stable"), 2)
            young, old = (table.use[used][half].sum() / np.minimum(table.age[used][half], 1).sum() for half in halves)
        return {
            "units": len(np.unique(self.years.unit)),
            "in_service": int(self.in_service.sum()),
            "unit_years": len(self.years.cost),
            "use_per_year": self.years.level_use,
            "use_when_young": young,
            "use_when_old": old,
            "borrows_growth": self.borrows,
            "cost_growth": {
                "over": "age" if table.use is None else "use",
                "units": len(np.unique(self.years.unit)),
                "youngest_years": curve.youngest,
                "oldest_years": curve.oldest,
                "per_failure": None,
                "other_per_year": self.growth.summary(confidence),
                "by_age": self.tracked(),
            },
        }

    def tracked(self) -> list[TrackedYear]:
        years = self.years
        fitted = self.growth.levels[0] * self.growth.curve(years.age) * years.exposure
        exposure, logged, expected = (
            np.bincount(years.age.astype(int), own) for own in (years.exposure, years.cost, fitted)
        )
        return [
            {"year": year + 1, "unit_years": seen, "logged": logged[year] / seen, "fitted": expected[year] / seen}
            for year, seen in enumerate(exposure.tolist())
            if seen > 0
        ]


def fit_classes(table: UnitYears, options: FitOptions) -> tuple[CostClass, list[CostClass]]:
    """The whole fleet, and its classes. With none, the whole is the only one."""
    source, kinds = table.cells.table.source, np.array(table.units.kinds)
    is_known = table.used.any(axis=1) | table.in_service
    names = list(filter(None, dict.fromkeys(kinds[is_known].tolist()))) if len(kinds) else []
    if len(names) > limits.ASSET_TYPES:
        raise InputError(messages.TOO_MANY_CLASSES(count=len(names), limit=limits.ASSET_TYPES).at(source))
    options.check_classes(names)
    if table.used.sum() < _FEWEST or not np.nansum(table.cost) > 0:
        notice = messages.TOO_FEW(count=int(table.used.sum()), least=_FEWEST).at(source)
        raise InputError(notice.followed_by(*table.cells.warnings()))
    if len(names) <= 1:
        whole = _own_fit(next(iter(names), ASSET), table, is_known, options)
        return whole, [whole]
    classes = [_own_fit(name, table, is_known & (kinds == name), options) for name in names]
    return _own_fit("*", table, is_known, options), _with_borrowing(classes)


def _own_fit(name: str, table: UnitYears, members: np.ndarray, options: FitOptions) -> CostClass:
    used = table.used & members[:, None]
    share, level_use = np.minimum(table.age[used], 1), None
    exposure, end = share, table.age[used]
    if table.use is not None and table.meter is not None and used.any():
        given = options.hours_per_year if table.measure == "hours" else options.use_per_year
        level_use = for_class(given, name) or float(table.use[used].sum() / share.sum()) or 1.0
        exposure, end = table.use[used] / level_use, table.meter[used] / level_use
    if (too_old := end > 5 * limits.AGE_YEARS).any():
        cells = np.zeros(used.shape, bool)
        cells[used] = too_old
        raise InputError(messages.METER_TOO_HIGH(rows=table.cells.named(cells)).at(table.cells.table.source))
    years = Years(np.nonzero(used)[0], table.cost[used], exposure, end - exposure / 2, level_use)
    growth = _fit([years]) if exposure.any() else None
    if growth is None:
        raise InputError(messages.NO_COSTS(name=name).at(table.cells.table.source))
    return CostClass(name, table, members, years, growth)


def _fit(parts: list[Years]) -> Growth | None:
    """One curve, with a level for each part."""
    unit, age, cost, exposure = (
        np.concatenate([getattr(part, name) for part in parts]) for name in ("unit", "age", "cost", "exposure")
    )
    kind = np.repeat(np.arange(len(parts)), [len(part.cost) for part in parts])
    return fit_growth(spending_of(unit, age, cost, exposure, kind, len(parts)))


def _with_borrowing(classes: list[CostClass]) -> list[CostClass]:
    """A class that shows no change of its own takes the fleet's, unless its own costs speak against that."""
    shared = _fit([own.years for own in classes])
    if shared is None or shared.rate is None or shared.curve.form == "level":
        return classes
    found = []
    for index, own in enumerate(classes):
        rate = own.growth.rate
        is_possible = rate is None or abs(rate.value - shared.rate.value) < rate.reach(confidence=0.95)
        if own.growth.curve.form != "level" or not is_possible:
            found.append(own)
            continue
        levels, errors = shared.levels[index : index + 1], shared.level_errors[index : index + 1]
        log_mean = replace(own.growth.log_mean, value=math.log(levels[0]), error=float(errors[0]))
        found.append(
            replace(own, growth=replace(shared, levels=levels, level_errors=errors, log_mean=log_mean), borrows=True)
        )
    return found
