"""The units in service of a log's class: what each is expected to do next year, and its row in a scenario.

A scenario's unit fails by its hours since overhaul, and its costs go by its calendar age. The fit may have gone by
another clock, and use is rounded. So each factor is the forecast over what the scenario would give without it, and the
scenario's first year is the forecast.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife.core.messages import fleets
from fleetlife.core.notices import Message, Notice
from fleetlife.core.units import HOURS_PER_YEAR, LONGEST_MONTH_HOURS
from fleetlife.records.fleet.group import Group
from fleetlife.records.fleet.presence import Presence
from fleetlife.records.forecast.of_log import LogModel
from fleetlife.records.forecast.outlook import Outlook
from fleetlife.records.forecast.stretches import Stretches, ages_on
from fleetlife.records.reading.clock import most
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.vocabulary import FAILURE, OVERHAUL
from fleetlife.tables.dates import DAYS_PER_YEAR

_FAR = 3
"""A meter this many times more or less than its class has at that age is not trusted to place a unit on the law."""
_FACTORS = (0.001, 1000)
_USE_STEP = 2 ** (1 / 3)  # between use factors. Places that are alike are priced once
_LEAST_USE = _USE_STEP**-12
_YEARS_OF_PACE = 2  # the latest, which tell a unit's use


@dataclass(frozen=True)
class InService:
    group: Group
    """At its level of the latest years."""
    outlook: Outlook
    rows: list[dict[str, Any]]
    warnings: list[Notice]


def in_service(group: Group, failure_cost: float | None) -> InService | None:
    """None for lifetimes. `failure_cost` takes the place of the log's."""
    if not isinstance(group.records, Log) or group.presence is None:
        return None
    return _Units(group, group.records, group.presence).listed(failure_cost)


def rounded_use(pace: np.ndarray, hours_per_year: float) -> np.ndarray:
    """Use factors, none of which gives a year more hours than it has."""
    most = np.floor(np.log(HOURS_PER_YEAR / hours_per_year) / np.log(_USE_STEP))
    steps = np.round(np.log(np.fmax(pace, _LEAST_USE)) / np.log(_USE_STEP))
    return np.asarray(np.floor(100 * _USE_STEP ** np.minimum(steps, max(most, 0)) + 1e-6) / 100)


def most_hours(age: np.ndarray) -> np.ndarray:
    return np.asarray(np.floor(age * 12 * LONGEST_MONTH_HOURS))


def own_factor(key: str, factor: float) -> dict[str, float]:
    """The key of a row, unless it is as good as 1."""
    value = float(f"{np.clip(factor, *_FACTORS):.3g}" if factor < 1 else f"{min(factor, _FACTORS[1]):.4g}")
    return {} if abs(value - 1) < 5e-4 else {key: value}


class _Units:
    """Each array has a value for each unit. Times are in the log's unit, and hours are the scenario's."""

    def __init__(self, group: Group, log: Log, presence: Presence) -> None:
        self.group, self.log, self.presence, self.warnings = group, log, presence, list[Notice]()
        self.owned, self.per_year = presence.in_service & log.has_units, group.usage.per_year or 1
        self.hours_each = group.usage.hours(1)
        known_age = ((presence.as_of or np.nan) - presence.born) / DAYS_PER_YEAR
        now = log.end + presence.unseen_days / DAYS_PER_YEAR * self.per_year
        if log.roster and log.clock.times != "dates":
            reading = log.roster.reading(log.clock.unit)
            now = np.where(np.isnan(reading), now, np.fmax(reading, log.end))
        if log.clock.times == "dates":
            now = np.where(np.isnan(known_age), now, known_age * DAYS_PER_YEAR)
        self.now = np.maximum(np.where(np.isnan(now), known_age * self.per_year, now), 0)
        self.age = np.maximum(np.where(np.isnan(known_age), self.now / self.per_year, known_age), 0)
        self._warn(np.isnan(self.age), fleets.NO_AGE_NOT_LISTED)
        self.owned &= ~np.isnan(self.age)
        if not group.usage.is_calendar and log.clock.date is not None:
            self._warn(np.isnan(known_age), fleets.AGE_FROM_METER)

    def _warn(self, units: np.ndarray, message: Message) -> None:
        if (units & self.owned).any():
            self.warnings.append(message(units=self.log.rows.named(units & self.owned)))

    def _registered(self, role: str) -> np.ndarray:
        return self.log.roster.value(role) if self.log.roster else np.full(len(self.age), np.nan)

    def _count(self, code: int) -> np.ndarray:
        rows = self.log.rows
        jobs = rows.kept & (rows.events.codes == code)
        return np.bincount(rows.unit[jobs], self.log.count[jobs], len(self.age))

    def _hours(self) -> np.ndarray:
        hours = self.now * self.hours_each
        if self.log.roster and self.group.usage.is_calendar and self.group.usage.hours_per_year:
            meter = self.log.roster.reading("hours")
            is_far = ((meter > _FAR * hours) | (meter < hours / _FAR)) & ~self.log.observed.ageless
            self._warn(is_far & (self.age > 1), fleets.METER_UNLIKE_AGE)
            hours = np.where(np.isnan(meter) | is_far, hours, meter)
        possible = self.age * 12 * LONGEST_MONTH_HOURS
        self._warn(hours > 1.05 * possible + LONGEST_MONTH_HOURS, fleets.MORE_HOURS_THAN_AGE)
        return np.minimum(hours, possible)

    def _overhauls(self, hours: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The share of its use that came after its last overhaul, and the years since. NaN if it has had none."""
        log, as_of = self.log, self.presence.as_of or np.nan
        share = 1 - most(log.rows, log.age, log.rows.events.codes == OVERHAUL) / np.maximum(self.now, 1e-300)
        years = (as_of - self.presence.overhauled) / DAYS_PER_YEAR
        said_years = np.fmin(
            self._registered("years_since_overhaul"), (as_of - self._registered("overhauled")) / DAYS_PER_YEAR
        )
        said = self._registered("hours_since_overhaul") / np.maximum(np.fmax(self._registered("hours"), hours), 1e-300)
        said = np.where(np.isnan(said), said_years / np.maximum(self.age, 1e-300), said)
        said[(said > 0.999) | (said < 0)] = np.nan
        said_years = np.where(np.isnan(said_years), said * self.age, np.where(np.isnan(said), np.nan, said_years))
        is_news = (said_years < years - 0.1) | (np.isnan(years) & ((said < share - 0.02) | np.isnan(share)))
        years = np.clip(np.where(is_news, said_years, years), 0, self.age)
        if np.isnan(share).all():
            self._warn(~np.isnan(said), fleets.OVERHAULS_NOT_LOGGED)
            return np.where(np.isnan(said), np.nan, 1.0), years
        return np.clip(np.where(is_news, said, share), 0, 1), years

    def _worn(self) -> np.ndarray:
        """The share of its use that imperfect repairs have left as virtual age."""
        repair, history = self.group.repair, self.log.history
        if repair is None:
            return np.full(len(self.age), np.nan)
        gaps = history.age - np.where(np.diff(history.span, prepend=-1) == 0, np.roll(history.age, 1), 0)
        later = np.cumsum(np.bincount(history.span))[history.span] - np.arange(history.failures)
        left = repair.q**later if repair.profile.model == "kijima2" else repair.q
        removed = np.bincount(history.span, gaps * (1 - left), len(history.end))
        last = np.diff(history.unit, append=-1) != 0
        gone = np.bincount(history.unit[last], (history.zero + removed)[last], len(self.age))
        return np.clip(1 - gone / np.maximum(self.now, 1e-300), 0, 1)

    def _pace(self, last_day: float | None) -> np.ndarray:
        """Each unit's use, as a multiple of its class's. Only a meter tells."""
        log = self.log
        if self.group.usage.is_calendar:
            return np.ones(len(self.age))
        years, used = self.age, self.now
        if last_day is not None and log.clock.date is not None:
            days = np.array([last_day - _YEARS_OF_PACE * DAYS_PER_YEAR, last_day])
            earlier, latest = ages_on(log, log.clock.date, days, self.per_year).T
            is_older = (self.age > _YEARS_OF_PACE) & (earlier > 0)
            years, used = np.where(is_older, _YEARS_OF_PACE, years), np.where(is_older, latest - earlier, used)
        return np.asarray(np.where(years > 0.5, used / np.maximum(years, 0.5) / self.per_year, 1.0))

    def _next_year(self, worn: np.ndarray, now: np.ndarray, pace: np.ndarray) -> Stretches:
        """From each unit's use so far, of which a share counts as wear."""
        units = np.flatnonzero(self.owned)
        start = (now * worn)[units]
        end = start + self.per_year * np.maximum(pace[units], _LEAST_USE)
        return Stretches(units, np.zeros(len(units), int), start, end, now[units] - start)

    def _factors(self, model: LogModel, outlook: Outlook, written: Stretches) -> tuple[np.ndarray, np.ndarray]:
        """Of failures and of cost."""
        failing, costing = np.ones((2, len(self.age)))
        units = written.unit
        if self.group.repair or outlook.failures is None:
            return failing, costing
        usual = model.usual(written, np.ones(len(units)), self.age[units] + 0.5)
        relative = outlook.failures.by_unit[units] / np.maximum(usual.failures, 1e-300)
        failing[units] = relative / model.failures.of_class
        if outlook.cost:
            plain = model.costs.of_class * (relative * usual.of_failures + usual.of_other_work)
            costing[units] = np.divide(outlook.cost.by_unit[units], plain, out=np.ones(len(units)), where=plain > 0)
        return failing, costing

    def listed(self, failure_cost: float | None) -> InService:
        hours, rows, presence = self._hours(), [], self.presence
        share, years = self._overhauls(hours)
        overhauls = np.where(np.isnan(share), 0, np.fmax(self._count(OVERHAUL), self._registered("overhauls")).clip(1))
        worn = np.fmin(share, self._worn())
        recent = hours * np.nan_to_num(worn, nan=1)
        last_day = presence.as_of and presence.as_of - presence.unseen_days
        model, pace = LogModel(self.group, self.log, last_day, failure_cost), self._pace(last_day)
        since_overhaul = np.nan_to_num(share, nan=1)
        outlook = model.outlook(self._next_year(since_overhaul, self.now, pace))
        use = rounded_use(pace, self.hours_each * self.per_year)
        written = self._next_year(since_overhaul, hours / self.hours_each, use)
        factors = dict(zip(("failure_factor", "cost_factor"), self._factors(model, outlook, written), strict=True))
        failures = self._count(FAILURE)
        for i in np.flatnonzero(self.owned):
            row: dict[str, Any] = {"name": self.log.rows.names[i][:200]} if "unit" in self.log.rows.columns else {}
            row["age_years"] = age = round(self.age[i], 4)
            row["hours"] = min(round(hours[i], 2), int(age * 12 * LONGEST_MONTH_HOURS))
            if not np.isnan(worn[i]):
                row["hours_since_overhaul"] = min(round(recent[i], 2), row["hours"])
            if not np.isnan(years[i]):
                row["years_since_overhaul"] = min(round(years[i], 4), age)
            counts = {"overhauls": int(overhauls[i]), "failures": int(failures[i])}
            row |= {key: count for key, count in counts.items() if count}
            for key, values in (factors | {"use_factor": use}).items():
                row |= own_factor(key, values[i])
            rows.append(row)
        return InService(model.as_it_is_now(), outlook, rows, self.warnings)
