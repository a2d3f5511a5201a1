"""The rows of a class's `in_service`.

A scenario's unit fails by its hours since overhaul. Where the fit went by another clock, as when a log has only dates
and the register has meters, `failure_factor` also takes the ratio of the intensities on the two clocks. So each unit
starts the scenario failing at the rate that was fitted to it.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife.core.messages import fleets
from fleetlife.core.notices import Message, Notice
from fleetlife.core.units import LONGEST_MONTH_HOURS
from fleetlife.records.fleet.group import Group
from fleetlife.records.fleet.laws import expected_by
from fleetlife.records.fleet.presence import Presence
from fleetlife.records.reading.clock import most
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.vocabulary import FAILURE, OVERHAUL
from fleetlife.tables.dates import DAYS_PER_YEAR

_FAR = 3
"""A meter this many times more or less than its class has at that age is not trusted to place a unit on the law."""
_FACTORS = (0.001, 100)


@dataclass(frozen=True)
class InService:
    rows: list[dict[str, Any]]
    warnings: list[Notice]

    @property
    def oldest(self) -> float:
        return max((row["age_years"] for row in self.rows), default=0)


def in_service(group: Group) -> InService:
    if not isinstance(group.records, Log) or group.presence is None:
        return InService([], [])
    return _Units(group, group.records, group.presence).listed()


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

    def _factors(self, fitted: np.ndarray, written: np.ndarray) -> np.ndarray:
        """From its hours on the fit's clock and on the scenario's. The intensities are those over the next year."""
        if self.group.repair:
            return np.ones(len(self.age))
        starts = np.nan_to_num([fitted, written]) / self.hours_each
        due, placed = expected_by(self.group.modes, starts + self.per_year) - expected_by(self.group.modes, starts)
        return np.clip(self.group.unit_factors(self.log)[2] * due / np.maximum(placed, 1e-300), *_FACTORS)

    def listed(self) -> InService:
        hours, rows = self._hours(), []
        share, years = self._overhauls(hours)
        overhauls = np.where(np.isnan(share), 0, np.fmax(self._count(OVERHAUL), self._registered("overhauls")).clip(1))
        worn = np.fmin(share, self._worn())
        recent = hours * np.nan_to_num(worn, nan=1)
        factors = self._factors(self.now * self.hours_each * np.nan_to_num(worn, nan=1), recent)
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
            if (factor := round(factors[i], 3)) != 1:
                row["failure_factor"] = factor
            rows.append(row)
        return InService(rows, self.warnings)
