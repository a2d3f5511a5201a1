"""Rows as an event log: each unit's failures and overhauls, and the ages between which it was observed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import log_rows, logs, periods
from fleetlife.records.models.history import History, Windows, history_of
from fleetlife.records.reading.accidents import set_accidents_apart
from fleetlife.records.reading.clock import Clock, by_unit, least, times_of
from fleetlife.records.reading.columns import question_unused, read_counts, read_limits
from fleetlife.records.reading.observation import Observed, observation_of
from fleetlife.records.reading.overhauls import may_hide_an_overhaul
from fleetlife.records.reading.period import limits_of, question_gaps, question_owned
from fleetlife.records.reading.plausibility import question_future, question_strays
from fleetlife.records.reading.roster import Roster, present_day, roster_of
from fleetlife.records.reading.rows import Rows, repeats
from fleetlife.records.reading.vocabulary import END, FAILURE, NO, OTHER, OVERHAUL
from fleetlife.tables.register import Register
from fleetlife.tables.words import listed

_FEWEST_LEFT = 10
"""Stretches of unknown age are left out of the fit only if so many failures remain, or at least half."""
_MOSTLY_KNOWN = 0.75
"""With no overhauls, units of unknown age are left out only if the others have this share of the failures."""


@dataclass(frozen=True)
class Log:
    rows: Rows
    clock: Clock
    age: np.ndarray
    """Each row's age since new."""
    count: np.ndarray
    """The events that each row stands for."""
    observed: Observed
    history: History
    positions: np.ndarray
    """The row of each of the history's failures."""
    in_calendar_time: bool
    """Whether some of the history's ages are merely times since the records began."""
    roster: Roster | None = None
    members: np.ndarray | None = None
    """For a class, which units are of it."""

    @property
    def has_units(self) -> np.ndarray:
        """Which units are its own, observed or not."""
        return np.ones(len(self.end), bool) if self.members is None else self.members

    @property
    def entry(self) -> np.ndarray:
        """The age at which each unit's observation begins."""
        return self.observed.entry

    @property
    def end(self) -> np.ndarray:
        """And ends. NaN for a unit that is not in use."""
        return self.observed.end

    @cached_property
    def is_observed(self) -> np.ndarray:
        """Which rows are in use and lie in a window of their unit."""
        windows, kept = self.observed.windows, self.rows.kept
        window = np.minimum(windows.holding(self.rows.unit[kept], self.age[kept]), len(windows.unit) - 1)
        is_observed = kept.copy()
        is_observed[kept] = self.age[kept] >= windows.start[window]
        return is_observed

    @property
    def exposure(self) -> float:
        """All the time observed, with any that the history leaves out."""
        return float(np.nansum(self.observed.windows.end - self.observed.windows.start))


def read_log(rows: Rows, clock: Clock, register: Register | None = None, as_of: float | None = None) -> Log:
    codes = rows.events.codes
    counted = [c for rank, c in rows.table.candidates("count") if rank == 0 and not _numbers_failures(rows, c)]
    count, entries = read_counts(rows, next(iter(counted), None), codes == FAILURE), read_limits(rows, clock, "entry")
    ends = read_limits(rows, clock, "end")
    rows.screen()
    if rows.options.drop_repeats:
        rows.leave_out(repeats(rows, clock.value), log_rows.REPEAT())
    else:
        rows.flag(repeats(rows, clock.value), log_rows.REPEAT(), log_rows.REPEATS_COUNTED)
    question_unused(rows, logs.TAKEN_AS_ONE_UNIT)
    roster = None
    if register:
        period = None if clock.date is None else limits_of(rows, clock.date)
        closing = period[1] if period else None
        if closing and clock.times == "dates":
            closing = float(np.fmax.reduce(by_unit(rows, clock, rows.options.end, "--end"), initial=closing))
        roster = roster_of(rows, clock, register, present_day(closing, register, as_of))
    time, born = times_of(rows, clock, roster.born if roster else None)
    rows.screen()
    if clock.times in ("ages", "dates"):
        question_strays(rows, clock.value, is_dated=clock.times == "dates")
    if clock.date is not None:
        question_future(rows, clock.date)
    _settle_zeros(rows)
    codes[(codes == FAILURE) & (count == 0)] = OTHER
    set_accidents_apart(rows)
    rows.refuse((codes == END) & (count != 1), "count", log_rows.ENDS_SEVERAL_UNITS())
    age, observed = observation_of(rows, clock, time, born, entries, ends, roster)
    if clock.date is not None and len(observed.windows.unit) == len(observed.end):
        question_gaps(rows, clock.date)
    if clock.date is not None and roster:
        question_owned(rows, clock.date, roster)
    return replace(log_of(rows, clock, age, count, observed), roster=roster)


def log_of(rows: Rows, clock: Clock, age: np.ndarray, count: np.ndarray, observed: Observed) -> Log:
    """Cut the windows into spans, and leave out those whose clock is unknown if enough remains."""
    codes, windows = rows.events.codes, observed.windows
    rows.leave_out((codes == FAILURE) & (age == 0), log_rows.FAILURE_AT_ZERO())
    count = np.where(codes == FAILURE, count, 1).astype(int)
    if count[rows.kept].sum() > limits.TABLE_ROWS:
        raise InputError(logs.TOO_MANY_EVENTS(limit=limits.TABLE_ROWS).at(rows.table.source))
    used = np.flatnonzero(rows.kept & np.isin(codes, (FAILURE, OVERHAUL)))
    used = np.repeat(used, count[used])
    used = used[np.lexsort((codes[used], age[used], rows.unit[used]))]
    window, is_failure = windows.holding(rows.unit[used], age[used]), codes[used] == FAILURE
    history, positions = history_of(windows, window, age[used], is_failure, observed.closed), used[is_failure]
    first_overhaul = least(rows, age, codes == OVERHAUL)
    ageless = observed.ageless[history.unit] & ~(history.zero >= first_overhaul[history.unit])
    unknown = ageless.copy()
    if clock.times != "since-overhaul":
        unknown |= _after_unseen_overhauls(history, windows, window[~is_failure], age[used][~is_failure])
    lost, has_overhauls = unknown[history.span], not is_failure.all()
    left = history.failures - np.count_nonzero(lost)
    if has_overhauls:
        can_spare = left >= max(min(_FEWEST_LEFT, history.failures / 2), 2)
    else:
        can_spare = left >= max(_MOSTLY_KNOWN * history.failures, _FEWEST_LEFT)
    names = listed([rows.names[i] for i in np.unique(history.unit[unknown])])
    if unknown.any() and can_spare:
        said = periods.LAST_OVERHAUL_UNKNOWN if has_overhauls else periods.AGELESS_LEFT_OUT
        rows.table.notes.append(said(units=names, failures=int(lost.sum())))
        rows.flagged[periods.NOT_FITTED()] = np.unique(positions[lost])
        return Log(rows, clock, age, count, observed, history.within(~unknown), positions[~lost], False)
    if ageless.any():
        rows.table.notes.append(periods.AGES_UNKNOWN(units=names))
    elif unknown.any():
        rows.table.notes.append(periods.TAKEN_AS_NEVER_OVERHAULED(units=names))
    return Log(rows, clock, age, count, observed, history, positions, bool(ageless.any()))


def _after_unseen_overhauls(history: History, windows: Windows, window: np.ndarray, age: np.ndarray) -> np.ndarray:
    """The spans that open a window before which an overhaul may have gone unrecorded."""
    hidden = may_hide_an_overhaul(windows, window, age)
    hidden[window[age <= windows.start[window]]] = False
    return hidden[history.window] & (np.diff(history.window, prepend=-1) != 0)


def _numbers_failures(rows: Rows, column: int) -> bool:
    return rows.table.options.named("count") is None and (
        rows.table.is_empty(column) or rows.table.is_numbering(column)
    )


def _settle_zeros(rows: Rows) -> None:
    """A status of 0 ends a unit's observation, unless units have several, which are jobs other than failures."""
    codes = rows.events.codes
    is_zero = (codes == NO) & rows.kept
    if is_zero.any():
        is_end = np.bincount(rows.unit[is_zero]).max() == 1
        codes[codes == NO] = END if is_end else OTHER
        taken = "end" if is_end else "other"
        rows.events.words = {word: taken if was == "no failure" else was for word, was in rows.events.words.items()}
