"""When each unit of a dated log was observed, where neither a row nor an option says.

A log covers a period, and a unit that has no record for a while was still being watched. To observe each unit only
from its first record to its last would crowd its failures and fake wear. So a unit is observed through the period,
unless its silence at one end is too long to be chance. If k records fall anywhere in a window, the chance that none
falls in a share s at one end is (1 - s)^k. The share is that of the time or that of the other units' records,
whichever is less, so that a trend of the whole fleet is not taken for units that come and go.
"""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import pdtr

from fleetlife.core.messages import fleets, periods
from fleetlife.core.notices import Message
from fleetlife.records.models.power_law import fit_power_law
from fleetlife.records.reading.clock import least, most
from fleetlife.records.reading.roster import Roster
from fleetlife.records.reading.rows import Rows
from fleetlife.records.reading.vocabulary import END, FAILURE, OTHER, OVERHAUL, START
from fleetlife.results.reading import Period
from fleetlife.tables.dates import iso

_FALSE_DISCOVERIES = 0.05
"""The share of the units taken to have come late, or left early, that may be so by chance."""
_FEWEST_RECORDS = 3
"""For a unit's silence to be judged."""
_IMPLAUSIBLE = 0.01
"""The chance of a whole fleet's silence, below which its records are taken to have begun after it did."""
_STRAY_SHARE = 0.25
"""With more than this share of the failures expected, a log's first years are a small fleet's, and no silence."""
_STRAY = 1e-6
"""The chance of the gap before the last few dates, or after the first few, below which they do not set the period."""
_GAP_DAYS = 300
"""A shorter silence of a whole log may be its off season."""
_GAP_TIMES = 25
_GAPS_BESIDE = 10
"""A silence is implausible at `_GAP_TIMES` the mean of so many gaps on either side of it."""
_FEWEST_MISSING = 15
"""The orders that a class's first silence must lack, at its later rate, to be doubted. New units are quiet."""
_DAYS = float(datetime.date.max.toordinal() + 1)


@dataclass(frozen=True)
class Observation:
    """The days between which each unit was observed."""

    entry: np.ndarray
    end: np.ndarray
    period: Period | None


def limits_of(rows: Rows, day: np.ndarray) -> tuple[float, float] | None:
    """The days on which a log opens and closes. None if no job has a date."""
    codes, in_log = rows.events.codes, _in_log(rows, day) & ~np.isnan(day)
    jobs = day[in_log & np.isin(codes, (FAILURE, OTHER))]
    if not len(jobs):
        return None
    first, lead = _first_and_lead(jobs)
    return first - lead, _closing(day[in_log & (codes != START)])


def fell_silent(rows: Rows, day: np.ndarray, closing: float, among: np.ndarray | bool = True) -> np.ndarray:
    """The units whose records stop implausibly long before the log's do."""
    dated = rows.kept & ~np.isnan(day)
    end = np.maximum(most(rows, day, dated), closing)
    return _Silence(rows, day, dated, least(rows, day, dated), end).at_end(~np.isnan(end) & among)


def question_owned(rows: Rows, day: np.ndarray, roster: Roster) -> None:
    """A register may not say, in words that are known, that a unit is gone. One just overhauled is rightly quiet."""
    if limits := limits_of(rows, day):
        is_renewed = most(rows, day, rows.events.codes == OVERHAUL) == most(rows, day, rows.kept)
        in_doubt = roster.is_owned & ~is_renewed & ~named_in(rows, rows.options.end)
        rows.warn_of(fell_silent(rows, day, limits[1], in_doubt), fleets.OWNED_BUT_SILENT)


def observe(
    rows: Rows, day: np.ndarray, born: np.ndarray, entry: np.ndarray, end: np.ndarray, roster: Roster | None
) -> Observation:
    """Fill in each unit's entry and end where they are NaN. `born` is the day on which it was new, or NaN."""
    codes, in_log = rows.events.codes, _in_log(rows, day)
    is_job = np.isin(codes, (FAILURE, OTHER))
    if (limits := limits_of(rows, day)) is None:
        return Observation(np.fmax(entry, born), end, None)
    opening, closing = limits
    is_fleet = np.ptp(rows.unit[in_log]) > 0
    first, last = least(rows, day, is_job | (codes == END)), most(rows, day, rows.kept)
    in_use, is_owned = ~np.isnan(last), np.zeros(len(last), bool)
    if roster:
        is_owned = roster.is_owned
        in_use |= roster.is_silent & (is_owned | ~np.isnan(roster.left))
        is_fleet |= in_use.sum() > 1
    open_entry, open_end = np.isnan(entry) & in_use, np.isnan(end) & in_use
    # An overhaul that is listed from before the records began only sets the unit's clock.
    from_opening = np.fmin(opening, least(rows, day, is_job) - _first_and_lead(day[in_log & is_job])[1])
    from_opening = np.fmin(from_opening, first)
    entry = np.fmax(entry, born)
    if began_late(rows, day, np.where(open_entry, born, np.nan), opening, closing):
        entry = np.where(open_entry & (born < from_opening), from_opening, entry)
        rows.table.notes.append(periods.RECORDS_BEGAN_LATE(start=iso(opening)))
    elif rows.options.start is None and began_late(rows, day, np.where(open_entry, np.nan, entry), opening, closing):
        rows.table.notes.append(periods.SILENT_AFTER_START(start=iso(opening)))
    if not is_fleet:
        return Observation(entry, end, None)
    open_entry &= np.isnan(born)
    entry, end = np.where(open_entry, from_opening, entry), np.where(open_end, np.fmax(closing, last), end)
    end = np.where(in_use, np.fmax(end, entry), np.nan)
    open_end &= ~is_owned
    silence = _Silence(rows, day, in_log & (is_job | (codes == OVERHAUL)), entry, end)
    late, early = silence.at_entry(np.isnan(born)), silence.at_end(np.isnan(least(rows, day, codes == END)))
    entry = np.where(late & open_entry, np.fmax(silence.first - silence.mean_gap, entry), entry)
    end = np.where(early & open_end, np.fmin(silence.last + silence.mean_gap, end), end)
    if open_entry.any() or (open_end | is_owned).any():
        rows.table.notes.append(_assumed(open_entry, open_end | is_owned)(start=iso(opening), end=iso(closing)))
    rows.warn_of(late & open_entry, periods.CAME_LATE)
    rows.warn_of(early & open_end, periods.LEFT_EARLY)
    rows.warn_of(late & ~open_entry & ~named_in(rows, rows.options.start), periods.SILENT_AT_START)
    rows.warn_of(early & ~open_end & ~is_owned & ~named_in(rows, rows.options.end), periods.SILENT_AT_END)
    period: Period = {
        "start": iso(entry[in_use].min()),
        "end": iso(end[in_use].max()),
        "units_came_late": int(np.count_nonzero(late & open_entry)),
        "units_left_early": int(np.count_nonzero(early & open_end)),
    }
    return Observation(entry, end, period)


def named_in(rows: Rows, option: object) -> np.ndarray:
    """The units to which an option gives a time of their own."""
    named = np.zeros(len(rows.names), bool)
    if isinstance(option, Mapping):
        named[[rows.unit_named(str(name), "") for name in option if name != "*"]] = True
    return named


def began_late(rows: Rows, day: np.ndarray, born: np.ndarray, opening: float, closing: float) -> bool:
    """Whether units that were new on the days `born` would have failed more often before the log's opening.

    Wear can explain such a silence, but only wear that the failures after it show by themselves.
    """
    known = born < closing
    failed = rows.kept & (rows.events.codes == FAILURE) & known[rows.unit]
    before, after = np.count_nonzero(failed & (day < opening)), failed & (day >= opening) & (day > born[rows.unit])
    silent, oldest = np.maximum(opening - born[known], 0), closing - born[known]
    exposure = (oldest - silent).sum()
    if exposure <= 0 or not _is_silence(before, after.sum() * silent.sum() / exposure):
        return False
    law = fit_power_law(silent, oldest, (day - born[rows.unit])[after])
    if law is None or np.log(law.shape) < 2 * np.sqrt(law.covariance[0, 0]):
        return True
    return _is_silence(before, law.expected(silent).sum())


def question_gaps(rows: Rows, day: np.ndarray) -> None:
    """Years may be missing from an export, as after a change of system."""
    days = _distinct(np.floor(day[rows.kept & ~np.isnan(day)]))
    for i in np.flatnonzero(np.diff(days) > _GAP_DAYS)[::-1].tolist():
        if _GAPS_BESIDE <= i < len(days) - 1 - _GAPS_BESIDE:
            usual = max(days[i] - days[i - _GAPS_BESIDE], days[i + 1 + _GAPS_BESIDE] - days[i + 1]) / _GAPS_BESIDE
            if days[i + 1] - days[i] > _GAP_TIMES * usual:
                _warn_of_silence(rows, days[i], days[i + 1])
                return


def question_late_class(rows: Rows, day: np.ndarray, owned: np.ndarray, period: tuple[float, float] | None) -> None:
    """A class may have come into the log long after the others. `owned` is the day on which each unit came."""
    if period is None or (own := limits_of(rows, day)) is None:
        return
    watched = np.maximum(owned, period[0])
    silent, seen = (np.nansum(np.maximum(until - watched, 0)) for until in (own[0], period[1]))
    if rows.kept.sum() * silent > _FEWEST_MISSING * (seen - silent) and began_late(
        rows, day, watched, own[0], period[1]
    ):
        _warn_of_silence(rows, np.nanmin(watched), own[0])


def _warn_of_silence(rows: Rows, start: float, end: float) -> None:
    option = rows.table.options.spell("where", f"{rows.table.headers[rows.columns['date']]}>={iso(end)}")
    rows.table.notes.append(periods.SILENT_STRETCH(start=iso(start), end=iso(end), option=option))


def _is_silence(failures: int | np.integer, expected: float) -> bool:
    return bool(failures < _STRAY_SHARE * expected and pdtr(failures, expected) < _IMPLAUSIBLE)


def _in_log(rows: Rows, day: np.ndarray) -> np.ndarray:
    """The rows that show the log's period. Those of the units that --unit leaves aside do so too."""
    if not rows.options.unit_names:
        return rows.kept
    is_chosen = np.bincount(rows.unit[rows.kept], minlength=len(rows.names)) > 0
    return rows.kept | (~is_chosen[rows.unit] & ~np.isnan(day))


def _first_and_lead(days: np.ndarray) -> tuple[float, float]:
    """A log's first day, and how long it runs before that: the mean gap between records, and at least half a day."""
    distinct = _distinct(days)
    first = -_last_of(-distinct[::-1])
    return first, max((_last_of(distinct) - first) / max(len(days) - 1, 1), 0.5)


def _closing(days: np.ndarray) -> float:
    past = days[days <= datetime.date.today().toordinal() + 1]
    return _last_of(_distinct(past if len(past) else days))


def _last_of(days: np.ndarray) -> float:
    """The last of some rising days, short of a few that lie far beyond the rest, as a slip of the year does."""
    inner = np.arange(max(len(days) - 2 - len(days) // 50, 2), len(days) - 1)
    if not len(inner):
        return float(days[-1])
    chance = ((days[inner] - days[1]) / (days[inner + 1] - days[1])) ** (inner - 1)
    return float(days[inner[chance < _STRAY]].min(initial=days[-1]))


def _distinct(values: np.ndarray) -> np.ndarray:
    """As `np.unique`, which hashes and takes several times as long."""
    ordered = np.sort(values)
    return ordered[np.diff(ordered, prepend=-np.inf) != 0]


class _Silence:
    """Which units have no record for implausibly long at an end of their window."""

    def __init__(self, rows: Rows, day: np.ndarray, records: np.ndarray, entry: np.ndarray, end: np.ndarray) -> None:
        records = records & ~(day < entry[rows.unit])
        # Several orders of one day are one sign of life.
        unit, days = np.divmod(_distinct(rows.unit[records] * _DAYS + np.floor(day[records])), _DAYS)
        self.days, self.count = np.sort(days), np.bincount(unit.astype(int), minlength=len(end))
        self.first, self.last = least(rows, day, records), most(rows, day, records)
        self.mean_gap = np.maximum((self.last - self.first) / np.maximum(self.count - 1, 1), 0.5)
        self.entry, self.end = entry, end

    def at_entry(self, in_doubt: np.ndarray) -> np.ndarray:
        others = self._records(self.entry, np.floor(self.first) - 1)
        return self._implausible(self.first - self.entry, others, in_doubt)

    def at_end(self, in_doubt: np.ndarray) -> np.ndarray:
        return self._implausible(self.end - self.last, self._records(self.last + 1, self.end), in_doubt)

    def _records(self, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        return np.maximum(np.searchsorted(self.days, end, side="right") - np.searchsorted(self.days, start // 1), 0)

    def _implausible(self, length: np.ndarray, others: np.ndarray, in_doubt: np.ndarray) -> np.ndarray:
        """By the rule of Benjamini and Hochberg."""
        judged = np.flatnonzero(in_doubt & (self.count >= _FEWEST_RECORDS) & (self.last > self.first))
        all_others = (self._records(self.entry, self.end) - self.count)[judged]
        share = np.minimum(length[judged] / (self.end - self.entry)[judged], others[judged] / (all_others.clip(0) + 1))
        chance = (1 - share.clip(0, 1)) ** self.count[judged]
        ordered = np.sort(chance)
        passing = ordered[ordered <= _FALSE_DISCOVERIES * np.arange(1, len(judged) + 1) / max(len(judged), 1)]
        found = np.zeros(len(in_doubt), bool)
        found[judged] = chance <= passing.max(initial=-1)
        return found


def _assumed(open_entry: np.ndarray, open_end: np.ndarray) -> Message:
    if not open_entry.any():
        return periods.OBSERVED_TO_THE_END
    return periods.OBSERVED_THROUGHOUT if open_end.any() else periods.OBSERVED_FROM_THE_START
