"""With a register, the readings between which each unit of a log of ages or meters was observed.

The register has a unit's meter now, and the day on which it read 0. Between known readings, use is taken to be even.
"""

import numpy as np

from fleetlife.core.messages import fleets
from fleetlife.records.reading.clock import DAYS_PER_YEAR, Clock, least, most
from fleetlife.records.reading.period import began_late, limits_of
from fleetlife.records.reading.roster import Roster, retirements
from fleetlife.records.reading.rows import Rows
from fleetlife.records.reading.vocabulary import FAILURE, OTHER
from fleetlife.tables.dates import iso

_LEAST_DAYS = 30
"""For a unit's own rate of use to count."""
_FAR_AHEAD = 2
"""How many times the use expected since their last records the register's meters may add before they are doubted."""


def meter_limits(rows: Rows, clock: Clock, age: np.ndarray, roster: Roster) -> tuple[np.ndarray, np.ndarray]:
    """Each unit's entry and end, or NaN where the register adds nothing."""
    now, last, born = roster.reading(clock.unit), most(rows, age, rows.kept), roster.born
    if (is_behind := now < 0.99 * last).any():
        roster.register.table.notes.append(fleets.METER_BEHIND_LOG(units=rows.named(is_behind)))
    now = np.where(now < last, last, now)
    unknown = np.full(len(now), np.nan)
    if clock.date is None or (period := limits_of(rows, clock.date)) is None:
        return unknown, now
    (opening, closing), day = period, clock.date
    last_day, left = most(rows, day, rows.kept), retirements(rows, day, roster)
    read_on = np.where(roster.is_owned, roster.as_of, left)
    own = _rate(last, last_day - born)
    rate = np.where(np.isnan(now), own, _rate(now, read_on - born))
    rate = np.where(np.isnan(rate), _usual(rate, roster), rate)
    from_day, from_age = np.where(roster.is_silent, born, last_day), np.where(roster.is_silent, 0, last)
    to_go = np.maximum(np.minimum(read_on, closing) - from_day, 0)
    share = to_go / np.maximum(read_on - from_day, 1e-9)
    end = np.where(np.isnan(now), from_age + rate * to_go, from_age + share * (now - from_age))
    end = np.where(np.isnan(end) & (np.isnan(left) | ~roster.is_silent), now, end)
    excess = now - last - _FAR_AHEAD * own * (read_on - last_day + _LEAST_DAYS)
    if (is_ahead := excess > (0 if np.nansum(excess) > 0 else own * DAYS_PER_YEAR)).any():
        roster.register.table.notes.append(fleets.METERS_FAR_AHEAD(units=rows.named(is_ahead), day=iso(roster.as_of)))
    is_job, is_seen = np.isin(rows.events.codes, (FAILURE, OTHER)), ~np.isnan(end) | ~np.isnan(last)
    first, first_day = least(rows, age, is_job), least(rows, day, is_job)
    if rows.options.start is not None:
        return unknown, end
    watched = np.where(roster.owned_from > born, roster.owned_from, np.nan)
    if began_late(rows, day, np.where(is_seen, roster.owned_from, np.nan), opening, closing):
        rows.table.notes.append(fleets.METERS_AT_OPENING(start=iso(opening)))
        watched = np.fmax(watched, opening)
    later = np.fmax(_rate(last - first, last_day - first_day), _usual(rate, roster))
    is_high = (born > opening) & (first > _FAR_AHEAD * later * (first_day - born + DAYS_PER_YEAR / 4))
    rows.warn_of(is_high & np.isnan(roster.value("built")), fleets.SEEM_BOUGHT_USED)
    share = np.clip((watched - born) / np.maximum(first_day - born, 1e-9), 0, 1)
    entry = np.where(np.isnan(first), np.minimum(rate * np.maximum(watched - born, 0), end), first * share)
    return np.where(share == 1, 0.999 * entry, entry), end


def _rate(use: np.ndarray, days: np.ndarray) -> np.ndarray:
    return np.where(days >= _LEAST_DAYS, use / np.maximum(days, _LEAST_DAYS), np.nan)


def _usual(rate: np.ndarray, roster: Roster) -> np.ndarray:
    """The mean among the units of each one's type, or else among all."""
    kinds = np.unique(roster.register.kinds or [""] * len(roster.register.names), return_inverse=True)[1]
    kind, is_known = kinds[roster.position], ~np.isnan(rate)
    if not is_known.any():
        return rate
    count, total = np.bincount(kind, is_known), np.bincount(kind, np.nan_to_num(rate))
    return np.where(count > 0, total / np.maximum(count, 1), rate[is_known].mean())[kind]
