"""A fleet's units, and what each cost between two ages and two meter readings.

Costs by year and life-to-date totals are the same facts at two resolutions, and both end as this table.
"""

import datetime
from collections import defaultdict
from dataclasses import dataclass, field, fields, replace
from typing import Literal

import numpy as np

from fleetlife.core.messages import tables
from fleetlife.core.messages import unit_years as messages
from fleetlife.core.notices import Notice
from fleetlife.records.costs import MOST_LOG_GROWTH
from fleetlife.records.draft.prices import Size
from fleetlife.tables.dates import DAYS_PER_YEAR, date_option
from fleetlife.tables.register import Register
from fleetlife.tables.table import Table, rows_named
from fleetlife.tables.words import listed

_STRAY_TIMES = 50  # a class's usual cost or use. A slip of three zeros is beyond it, and a bad machine is not
_STRAY_YEAR_TIMES = 300  # the mean of a unit's other years. An overhaul is far below it
_FEWEST_TO_COMPARE = 5
_USE_MEMORY = 0.5  # the weight of a year's use against that of the year after
_YEARS_OF_USUAL_USE = 0.25  # how much record the class's mean use counts for
_STEEPEST_FALL_IN_USE = 0.3  # as the exponent of the meter in age


@dataclass(frozen=True)
class Units:
    """Each array has a value for each unit, which is NaN where nothing says."""

    names: list[str]
    kinds: list[str]
    """Empty if there are no classes."""
    born: np.ndarray
    in_service: np.ndarray
    age: np.ndarray
    """Now."""
    stated: Register
    """All that the table or the register says of them."""

    def value(self, role: str) -> np.ndarray:
        return self.stated.values[role]


@dataclass(frozen=True)
class Periods:
    """Each array has a value for each period of a unit's life."""

    unit: np.ndarray
    cost: np.ndarray
    start: np.ndarray
    """Ages in years."""
    end: np.ndarray
    use: np.ndarray
    """NaN where the table has none, as for the next."""
    meter: np.ndarray
    """At its end."""
    back: np.ndarray
    """How many whole years before the latest it ends."""
    row: np.ndarray

    @property
    def years(self) -> np.ndarray:
        return np.asarray(self.end - self.start)

    @property
    def is_long(self) -> np.ndarray:
        return self.years > 1 + 1e-6

    def only(self, which: np.ndarray) -> "Periods":
        return Periods(*(getattr(self, column.name)[which] for column in fields(self)))

    def __add__(self, other: "Periods") -> "Periods":
        return Periods(*(np.append(getattr(self, c.name), getattr(other, c.name)) for c in fields(self)))


@dataclass(frozen=True)
class Spent:
    table: Table
    kind: Literal["costs", "totals"]
    columns: dict[str, list[int]]
    """Those in use, by role."""
    units: Units
    periods: Periods
    as_of: float | None
    """The day that is now. None if the years are not the calendar's."""
    last_day: float | None
    """Of the latest period."""
    currency: str
    measure: str | None = None
    """The unit of use, if a header names it."""
    register: Register | None = None
    left_out: dict[Notice, set[int]] = field(default_factory=lambda: defaultdict(set))
    """Positions of rows, by the reason."""
    price_day: float | None = None
    """The day to whose prices the costs were brought."""
    sizes: dict[str, Size] = field(default_factory=dict)
    """The classes that were split off from others for their size."""

    def family(self, name: str) -> str:
        """The class of the user's files to which one belongs."""
        return self.sizes[name].of_class if name in self.sizes else name

    @property
    def has_use(self) -> bool:
        return bool(len(self.periods.use) and not np.isnan(self.periods.use).any())

    def named(self, periods: Periods) -> Notice:
        return rows_named([self.table.rows[position] for position in np.unique(periods.row).tolist()])

    def warnings(self) -> list[Notice]:
        table = self.table
        lost = [
            tables.LEFT_OUT(rows=rows_named([table.rows[position] for position in sorted(positions)]), reason=reason)
            for reason, positions in self.left_out.items()
            if positions
        ]
        return [*table.warnings(), *(notice.at(table.source) for notice in lost)]

    def at_one_date(self, inflation: float | None, price_date: str | None) -> "Spent":
        """With the costs at the prices of one day, if there is a rate of inflation to do it by."""
        if inflation is None:
            return self
        if self.last_day is None:
            self.table.notes.append(messages.NO_YEARS_FOR_PRICES())
            return self
        day, periods = date_option(price_date or datetime.date.today(), "--price-date"), self.periods
        since = (day - self.last_day - 1) / DAYS_PER_YEAR + periods.back + np.maximum(periods.years, 1) / 2
        growth = np.clip(np.log1p(inflation) * since, -MOST_LOG_GROWTH, MOST_LOG_GROWTH)
        return replace(self, periods=replace(periods, cost=periods.cost * np.exp(growth)), price_day=day)

    def without_strays(self) -> "Spent":
        """Less the costs and meters that are far beyond any machine's of their class, and the unit's other years."""
        periods, is_stray = self.periods, np.zeros(len(self.periods.unit), bool)
        kinds = np.array(self.units.kinds or [""] * len(self.units.names))[periods.unit]
        is_total = periods.is_long | (self.kind == "totals")
        for amounts in (periods.cost, periods.use):
            rates = amounts / np.maximum(periods.years, 1)
            known = rates > 0
            others = np.bincount(periods.unit, np.where(known, rates, 0))[periods.unit] - rates
            count = np.bincount(periods.unit, known)[periods.unit] - 1
            stands_out = is_total | ((count > 0) & (rates * count > _STRAY_YEAR_TIMES * others))
            for kind in np.unique(kinds[known]):
                own = known & (kinds == kind)
                peers = own if own.sum() >= _FEWEST_TO_COMPARE else known
                is_stray |= own & stands_out & (rates > _STRAY_TIMES * np.median(rates[peers]))
        if not is_stray.any():
            return self
        names = listed([self.units.names[unit] for unit in np.unique(periods.unit[is_stray])])
        self.table.notes.append(messages.STRAY_TOTALS(units=names, times=_STRAY_TIMES))
        return replace(self, periods=periods.only(~is_stray))

    def before(self, back: int) -> "Spent":
        """As it stood before the year that ends so many years before the latest. Its units are those of that year."""
        periods, units = self.periods, self.units
        following = periods.only(periods.back == back)
        age = np.full(len(units.names), np.nan)
        age[following.unit] = following.start
        earlier = periods.only(periods.back > back)
        return replace(
            self,
            table=replace(self.table, notes=[]),
            periods=replace(earlier, back=earlier.back - back - 1),
            units=replace(units, age=age, in_service=~np.isnan(age)),
        )

    def pace(self, members: np.ndarray) -> np.ndarray:
        """Each unit's use in the next year: that of its own years, the latest counting most.

        A life's mean overstates it, since machines are worked less as they age. The meters of the class, against
        their ages, tell by how much.
        """
        periods = self.periods.only(members[self.periods.unit])
        rates = periods.use / np.maximum(periods.years, 1e-9)
        long = periods.only(periods.is_long & (periods.use > 0))
        if len(long.unit) >= _FEWEST_TO_COMPARE and np.ptp(long.end) > 1:
            exponent = np.polyfit(np.log(long.end), np.log(long.meter), 1)[0]
            rates = np.where(periods.is_long, rates * np.clip(exponent, _STEEPEST_FALL_IN_USE, 1), rates)
        weights = _USE_MEMORY**periods.back * np.minimum(periods.years, 1)
        usual = np.average(rates, weights=weights)
        used, seen = (np.bincount(periods.unit, values, len(members)) for values in (weights * rates, weights))
        years = np.bincount(periods.unit, periods.years, len(members))
        belief = np.minimum(years / _YEARS_OF_USUAL_USE, 1)
        return np.asarray(belief * used / np.maximum(seen, 1e-300) + (1 - belief) * usual)

    def meters(self, pace: np.ndarray) -> np.ndarray:
        """Each unit's now, carried on from its last reading."""
        order = np.argsort(-self.periods.back, kind="stable")
        periods, meter, age = self.periods.only(order), np.zeros(len(pace)), np.zeros(len(pace))
        meter[periods.unit] = periods.meter
        age[periods.unit] = periods.end
        return np.asarray(np.maximum(meter + pace * (self.units.age - age), 0))
