"""How a log's times relate to years and to operating hours. What neither the log nor the user says stays unknown."""

from dataclasses import dataclass, field

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import logs
from fleetlife.core.notices import Notice
from fleetlife.core.units import HOURS_PER_YEAR, LONGEST_MONTH_HOURS
from fleetlife.records.reading.clock import DAYS_PER_YEAR, most, use_per_year
from fleetlife.records.reading.lives import Lifetimes
from fleetlife.records.reading.log import Log

_IN_A_YEAR = {"days": DAYS_PER_YEAR, "weeks": DAYS_PER_YEAR / 7, "months": 12.0, "years": 1.0}
_IN_AN_HOUR = {"seconds": 3600.0, "minutes": 60.0, "hours": 1.0}
NOMINAL_HOURS = 1000
"""For a year's km or cycles, where ages are known. A unit with many times the usual use must still fit in its age."""
_REGISTER = "the register's meters over its ages"
_LEAST_DAYS = 90


@dataclass(frozen=True)
class Usage:
    per_year: float | None
    """The log's time that passes in a year."""
    hours_per_year: float | None
    """Operating hours, where they are known."""
    lacking: Notice = field(default_factory=logs.NEEDS_TIME_UNIT)
    """The option that would give `per_year`, if that is unknown."""
    source: str = "--hours-per-year"
    """Of `hours_per_year`, for a scenario's comment."""
    is_calendar: bool = False
    """Whether the log's times are calendar time, and not use."""
    nominal_hours: float = HOURS_PER_YEAR
    """What a scenario writes for a year, where operating hours are unknown."""

    def hours(self, time: float) -> float:
        """A time of the log in a scenario's hours."""
        return time / (self.per_year or 1) * (self.hours_per_year or self.nominal_hours)

    @property
    def source_of_hours(self) -> str:
        if self.hours_per_year:
            return self.source
        if self.is_calendar:
            return "the log has no operating hours, so the hours below are calendar hours"
        return f"the log has no operating hours, so these stand for {self.per_year:,.6g} of its own unit of use"


def usage_of(records: Log | Lifetimes, hours_per_year: float | None, given_use: float | None) -> Usage:
    """Days and longer are calendar time; hours and shorter are operating time; the rest are other measures of use."""
    unit, roster = records.clock.unit, records.roster if isinstance(records, Log) else None
    nominal = NOMINAL_HOURS if roster or records.clock.date is not None else HOURS_PER_YEAR
    if hours_per_year is not None and hours_per_year > 12 * LONGEST_MONTH_HOURS:
        raise InputError(logs.TOO_MANY_HOURS(hours=hours_per_year).at("--hours-per-year"))
    if given_use is not None:
        if unit in _IN_AN_HOUR or records.clock.times == "dates":
            raise InputError(logs.USE_IS_NOT_TIME().at("--use-per-year"))
        return Usage(given_use, hours_per_year, nominal_hours=nominal)
    if unit is None:
        return Usage(None, hours_per_year, logs.NEEDS_TIME_UNIT())
    if unit in _IN_A_YEAR:
        if hours_per_year is None and (metered := _registered_use(records, "hours")):
            return Usage(_IN_A_YEAR[unit], min(metered, HOURS_PER_YEAR), source=_REGISTER, is_calendar=True)
        return Usage(_IN_A_YEAR[unit], hours_per_year, is_calendar=True)
    measured = use_per_year(records.rows, records.clock, records.age) if isinstance(records, Log) else None
    source = "measured from the log's dates"
    if metered := _registered_use(records, unit):
        measured, source = metered, _REGISTER
    if unit not in _IN_AN_HOUR:
        return Usage(measured, hours_per_year, logs.NEEDS_USE(unit=logs.TIME_UNITS[unit]()), nominal_hours=nominal)
    if hours_per_year is None and measured and measured / _IN_AN_HOUR[unit] <= 12 * LONGEST_MONTH_HOURS:
        return Usage(measured, measured / _IN_AN_HOUR[unit], source=source)
    per_year = hours_per_year and hours_per_year * _IN_AN_HOUR[unit]
    return Usage(per_year, hours_per_year, logs.NEEDS_HOURS())


def _registered_use(records: Log | Lifetimes, unit: str) -> float | None:
    """The use in a year, from the register's meters and ages."""
    if not isinstance(records, Log) or not (roster := records.roster):
        return None
    use, days = roster.reading(unit), np.where(roster.is_owned, roster.as_of, roster.left) - roster.born
    if unit == records.clock.unit:
        use = np.where(use > 0, np.fmax(use, most(records.rows, records.age, records.rows.kept)), use)
    known = records.has_units & (use > 0) & (days > 0)
    return float(use[known].sum() / days[known].sum() * DAYS_PER_YEAR) if days[known].sum() >= _LEAST_DAYS else None


def one_year(unit: str | None) -> float | None:
    """A calendar year in a unit of time."""
    return _IN_AN_HOUR[unit] * HOURS_PER_YEAR if unit in _IN_AN_HOUR else _IN_A_YEAR.get(unit or "")
