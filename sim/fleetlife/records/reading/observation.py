"""The ages at which each unit was observed: as its rows say, or else the options, or else the log's own period."""

from dataclasses import dataclass

import numpy as np

from fleetlife.core.messages import log_rows, logs, periods
from fleetlife.records.models.history import Windows
from fleetlife.records.reading.clock import DAYS_PER_YEAR, Clock, by_unit, least, most, use_per_year
from fleetlife.records.reading.meters import meter_limits
from fleetlife.records.reading.period import began_late, limits_of, named_in, observe
from fleetlife.records.reading.roster import Roster, retirements
from fleetlife.records.reading.rows import Rows
from fleetlife.records.reading.vocabulary import END, FAILURE, OVERHAUL
from fleetlife.records.reading.windows import Stated, stated_limits, windows_of
from fleetlife.results.reading import Period


@dataclass(frozen=True)
class Observed:
    """Each array has a value for each unit."""

    entry: np.ndarray
    end: np.ndarray
    """NaN for a unit that is not in use."""
    closed: np.ndarray
    """Whether the end is merely its last failure."""
    surely_from: np.ndarray
    """Its entry if that is known, and its first record if the entry is assumed."""
    surely_to: np.ndarray
    """Likewise its end, or its last record."""
    in_whole_days: bool
    ageless: np.ndarray
    """Whether the day on which it was new is unknown, so that its ages count from the start of its records."""
    origin: np.ndarray
    """The time on the file's scale that is its age 0."""
    windows: Windows
    period: Period | None


def observation_of(
    rows: Rows,
    clock: Clock,
    time: np.ndarray,
    born: np.ndarray,
    entries: np.ndarray,
    ends: np.ndarray,
    roster: Roster | None = None,
) -> tuple[np.ndarray, Observed]:
    """Each row's age, and each unit's observation. All that is given is on the file's scale, and NaN if unknown."""
    codes, options = rows.events.codes, rows.options
    stated = stated_limits(rows, clock, time, entries, ends)
    first, last = least(rows, time, rows.kept), most(rows, time, rows.kept)
    from_first = isinstance(options.start, str) and options.start == "first"
    entry = np.fmax(stated.entry, first if from_first else by_unit(rows, clock, options.start, "--start"))
    end = np.where(np.isnan(stated.end), by_unit(rows, clock, options.end, "--end"), stated.end)
    _refuse_unobserved(rows, clock, time, Stated(entry, end, stated.breaks))
    if roster:
        entry, end = _with_register(rows, clock, time, roster, entry, end)
    is_open, period = np.isnan(end), None
    if clock.times == "dates":
        found = observe(rows, time, np.fmax(born, roster.owned_from) if roster else born, entry, end, roster)
        entry, end, period = found.entry, found.end, found.period
    else:
        entry = np.fmax(entry, born)
    opens = np.isnan(entry) | (from_first & np.isnan(stated.entry))
    entry = np.where(np.isnan(entry), least(rows, time, codes != OVERHAUL), entry)
    entry = np.where(np.isnan(entry), first, entry)
    in_use = ~np.isnan(last)
    if roster:
        in_use |= roster.is_silent & ~np.isnan(end) & ~np.isnan(entry)
    end = np.where(in_use, np.fmax(np.where(np.isnan(end), last, end), entry), np.nan)
    ageless = np.isnan(born) & in_use
    origin = np.where(ageless, np.fmin(entry, first), born)
    entry_in_doubt = ageless & np.isnan(stated.entry) & ~named_in(rows, options.start)
    end_in_doubt = np.isnan(stated.end) & ~named_in(rows, options.end) & (period is not None)
    if roster:
        end_in_doubt &= ~roster.is_owned & np.isnan(roster.left)
    if clock.times != "dates":
        entry_in_doubt = _question_late_entry(rows, clock, time, entry, end) & np.isnan(stated.entry)
    elif ageless.any():
        clock.origin = "first record" if opens[ageless].all() else "start of records"
    closed = is_open & (most(rows, time, codes == FAILURE) == end)
    rows.leave_out((codes == FAILURE) & opens[rows.unit] & (time == entry[rows.unit]), log_rows.OPENING_FAILURE())

    def as_age(times: np.ndarray, unit: np.ndarray | slice = slice(None)) -> np.ndarray:
        return np.round(times - origin[unit], 8) if clock.times == "dates" else times

    breaks = stated.breaks
    breaks = Windows(breaks.unit, as_age(breaks.start, breaks.unit), as_age(breaks.end, breaks.unit))
    first_seen = least(rows, time, time >= entry[rows.unit])
    surely_from = np.where(entry_in_doubt, np.fmax(first_seen, entry), entry)
    surely_to = np.where(end_in_doubt, last, end)
    in_whole_days = clock.times == "dates" and not (time[rows.kept] % 1).any()
    if in_whole_days:
        # A date stands for the half day on either side of it, and a day on a limit was observed only in part.
        surely_from, surely_to = np.floor(surely_from) + 0.5, np.ceil(surely_to) - 0.5
    return as_age(time, rows.unit), Observed(
        entry=np.nan_to_num(as_age(entry)),
        end=as_age(end),
        closed=closed,
        surely_from=as_age(surely_from),
        surely_to=as_age(surely_to),
        in_whole_days=in_whole_days,
        ageless=ageless,
        origin=origin,
        windows=windows_of(np.nan_to_num(as_age(entry)), as_age(end), breaks),
        period=period,
    )


def _with_register(
    rows: Rows, clock: Clock, time: np.ndarray, roster: Roster, entry: np.ndarray, end: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each unit's entry and end, from the register where neither a row nor an option gives them."""
    if clock.times != "dates":
        opened, closed = meter_limits(rows, clock, time, roster)
        return np.where(np.isnan(entry), opened, entry), np.where(np.isnan(end), closed, end)
    left, limits = retirements(rows, time, roster), limits_of(rows, time)
    if limits:
        left = np.where(np.isnan(end) & (left > limits[1]), np.fmax(limits[1], most(rows, time, rows.kept)), left)
    return entry, np.fmin(end, left)


def _question_late_entry(rows: Rows, clock: Clock, age: np.ndarray, entry: np.ndarray, end: np.ndarray) -> np.ndarray:
    """In a log of ages, the units whose records may have begun long after they did. That silence looks like wear."""
    if rows.options.start is not None:
        return np.zeros(len(end), bool)
    failed = rows.kept & (rows.events.codes == FAILURE)
    counts, first = np.bincount(rows.unit[failed], minlength=len(end)), least(rows, age, failed)
    silent = (counts >= 8) & (entry == 0) & (first > end * np.minimum(0.5, 25 / np.maximum(counts, 1) + 0.2))
    if 3 * silent.sum() <= np.count_nonzero(counts >= 8):
        silent = _older_than_the_log(rows, clock, age) & (entry == 0)
    rows.warn_of(silent, logs.LATE_RECORDS)
    return (entry == 0) & silent.any()


def _older_than_the_log(rows: Rows, clock: Clock, age: np.ndarray) -> np.ndarray:
    """Where a meter has dates beside it, the units that it shows to have run long before the log's first date."""
    use, day = use_per_year(rows, clock, age), clock.date
    if use is None or day is None or clock.times != "ages":
        return np.zeros(len(rows.names), bool)
    dated = rows.kept & ~np.isnan(day)
    born, opening = least(rows, day, dated) - least(rows, age, dated) / use * DAYS_PER_YEAR, day[dated].min()
    return (born < opening) & began_late(rows, day, born, opening, day[dated].max())


def _refuse_unobserved(rows: Rows, clock: Clock, time: np.ndarray, stated: Stated) -> None:
    codes, breaks = rows.events.codes, stated.breaks
    early = (time < stated.entry[rows.unit]) & np.isin(codes, (FAILURE, END))
    rows.refuse(early, clock.role, log_rows.BEFORE_OBSERVATION())
    too_late = log_rows.AFTER_OBSERVATION()
    if clock.times == "ages":
        too_late = too_late.followed_by(log_rows.PERHAPS_GAPS())
    rows.refuse(time > stated.end[rows.unit], clock.role, too_late)
    if len(breaks.unit):
        rows.refuse((codes == FAILURE) & breaks.has(rows.unit, time), clock.role, periods.BETWEEN_WINDOWS())
