"""A log cut at a date: what was known before it, and the years that followed."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from fleetlife.records.models.history import Windows
from fleetlife.records.reading.log import Log, log_of
from fleetlife.records.reading.vocabulary import END
from fleetlife.tables.dates import DAYS_PER_YEAR

_JUST_BEFORE = 1e-5
"""Days. A record on the first day of a year belongs to that year."""


@dataclass(frozen=True)
class Stretches:
    """Parts of a log's spans, each within one year. Ages are in the log's own unit."""

    unit: np.ndarray
    year: np.ndarray
    start: np.ndarray
    """On the span's own clock."""
    end: np.ndarray
    zero: np.ndarray
    """The age since new at which that clock reads 0."""

    @property
    def middle(self) -> np.ndarray:
        """As an age since new."""
        middle: np.ndarray = self.zero + (self.start + self.end) / 2
        return middle

    def holding(self, unit: np.ndarray, age: np.ndarray) -> np.ndarray:
        """The stretch in which each age of a unit lies, or -1."""
        if not len(self.unit):
            return np.full(len(unit), -1)
        start, end = self.zero + self.start, self.zero + self.end
        slack = 1e-12 * end
        found = np.minimum(Windows(self.unit, start, end + slack).holding(unit, age), len(end) - 1)
        return np.where((self.unit[found] == unit) & (start[found] < age) & (age <= (end + slack)[found]), found, -1)


def anniversaries(first: float, last: float) -> np.ndarray:
    """The days on which years begin, from the first until one that is past the last."""
    date, days = datetime.date.fromordinal(int(first)), [float(int(first))]
    while days[-1] <= last:
        day = 28 if (date.month, date.day) == (2, 29) else date.day
        days.append(date.replace(year=date.year + len(days), day=day).toordinal())
    return np.array(days)


def ages_on(log: Log, dates: np.ndarray, days: np.ndarray, per_year: float) -> np.ndarray:
    """Each unit's age as some days begin, by unit and day. `dates` has each row's day.

    A meter is read between its dated records, and beyond them it moves at the fleet's mean use.
    """
    days = days - _JUST_BEFORE
    if log.clock.times == "dates":
        return days - log.observed.origin[:, None]
    pace, known = per_year / DAYS_PER_YEAR, log.rows.kept & ~np.isnan(dates) & ~np.isnan(log.age)
    ages = log.end[:, None] + pace * (days - np.nanmax(dates))
    rows = np.flatnonzero(known)[np.lexsort((log.age[known], dates[known], log.rows.unit[known]))]
    for own in np.split(rows, np.flatnonzero(np.diff(log.rows.unit[rows], prepend=-1)))[1:]:
        beyond = days - np.clip(days, dates[own[0]], dates[own[-1]])
        ages[log.rows.unit[own[0]]] = np.interp(days, dates[own], np.maximum.accumulate(log.age[own])) + pace * beyond
    return ages


def stretches_of(log: Log, edges: np.ndarray) -> Stretches:
    """The log's spans, cut at each unit's row of ages since new."""
    history = log.history
    clocks = np.clip(edges[history.unit] - history.zero[:, None], history.start[:, None], history.end[:, None])
    span, year = np.nonzero(np.diff(clocks, axis=1) > 0)
    return Stretches(history.unit[span], year, clocks[span, year], clocks[span, year + 1], history.zero[span])


def log_before(log: Log, ages: np.ndarray) -> Log:
    """The log as it stood when each unit had an age. What its reading has to say stays out of the whole log's notes."""
    observed, windows = log.observed, log.observed.windows
    end = np.where(ages > observed.entry, np.minimum(observed.end, ages), np.nan)
    stays = windows.start < end[windows.unit]
    # A unit that is not in use keeps one window, with no end.
    stays |= np.diff(windows.unit, prepend=-1) != 0
    cut = Windows(windows.unit[stays], windows.start[stays], np.minimum(windows.end, end[windows.unit])[stays])
    kept = log.rows.kept & (log.age <= end[log.rows.unit])
    # A unit with no row yet keeps its later ones as mere ends, since they may be all that gives its class.
    is_silent = ~np.isnan(end) & (np.bincount(log.rows.unit[kept], minlength=len(end)) == 0)
    marks = log.rows.kept & is_silent[log.rows.unit]
    events = replace(log.rows.events, codes=np.where(marks, END, log.rows.events.codes))
    table = replace(log.rows.table, notes=[])
    rows = replace(log.rows, table=table, events=events, kept=kept | marks, left_out={}, flagged={})
    clock = replace(log.clock, date=None if log.clock.date is None else np.where(marks, np.nan, log.clock.date))
    closed, surely_to = observed.closed & (observed.end <= ages), np.minimum(observed.surely_to, end)
    before = replace(observed, end=end, windows=cut, closed=closed, surely_to=surely_to)
    return replace(log_of(rows, clock, log.age, log.count, before), roster=log.roster)
