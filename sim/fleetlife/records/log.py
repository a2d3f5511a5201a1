"""Reading a file of records as an event log or as lifetimes, and saying which reading was taken."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife import limits
from fleetlife.errors import InputError
from fleetlife.records.clock import Clock, ages_of, by_unit, least, per_unit, read_clock
from fleetlife.records.history import History, history_of
from fleetlife.records.options import LogOptions
from fleetlife.records.rows import Rows, read_rows, repeats
from fleetlife.records.vocabulary import END, FAILURE, NO, OTHER, OVERHAUL, START
from fleetlife.tables.dates import dates
from fleetlife.tables.numbers import is_numeric, numbers
from fleetlife.tables.words import key, listed

_REPEATED = "a repeated row"
_AT_ZERO = "a failure at age 0, to which no model gives a likelihood"


@dataclass(frozen=True)
class Log:
    rows: Rows
    clock: Clock
    age: np.ndarray
    """Each row's age since new."""
    count: np.ndarray
    """The events that each row stands for."""
    entry: np.ndarray
    """The age at which each unit's observation begins."""
    end: np.ndarray
    """And ends. NaN for a unit that is not in use."""
    history: History
    positions: np.ndarray
    """The row of each of the history's failures."""


@dataclass(frozen=True)
class Lifetimes:
    rows: Rows
    clock: Clock
    time: np.ndarray
    failed: np.ndarray
    count: np.ndarray
    entry: np.ndarray


def read_records(source: Any, options: LogOptions) -> Log | Lifetimes:
    rows = read_rows(source, options)
    clock = read_clock(rows)
    if (options.kind or _kind(rows, clock)) == "lifetimes":
        return _lifetimes(rows, clock)
    return _log(rows, clock)


def reading_of(records: Log | Lifetimes) -> dict[str, Any]:
    """How the file was understood."""
    rows, clock = records.rows, records.clock
    return {
        "kind": "events" if isinstance(records, Log) else "lifetimes",
        "times": clock.times,
        "time_unit": clock.unit,
        "age_zero": clock.origin,
        "columns": {role: rows.table.headers[column] for role, column in rows.columns.items()},
        "unused_columns": [h for i, h in enumerate(rows.table.headers) if i not in rows.columns.values()],
        "events": rows.events.words,
    }


def _kind(rows: Rows, clock: Clock) -> str:
    codes, table = rows.events.codes[rows.kept], rows.table
    is_one_each = "unit" not in rows.columns or len(np.unique(rows.unit[rows.kept])) == len(codes)
    if not is_one_each or not np.isin(codes, (FAILURE, END, NO)).all() or clock.times in ("gaps", "since-overhaul"):
        return "events"
    if clock.times == "dates":
        return "lifetimes" if rows.events.is_status and table.find("in_service") is not None else "events"
    if "unit" not in rows.columns and np.count_nonzero(codes != FAILURE) > 1 and rows.events.is_status:
        _question_unused(rows, "each row is taken as a separate unit's life")
    if rows.events.is_status or re.search(r"life|vida|ttf", key(table.headers[rows.columns["time"]])):
        return "lifetimes"
    if "unit" in rows.columns:
        return "lifetimes" if rows.events.column is None and len(codes) > 1 else "events"
    is_end = codes != FAILURE
    if is_end.sum() > 1 and _unused(rows):
        raise InputError(
            f"{table.source}: has several ends of observation, but no column of units. "
            f"Name it with {table.options.spell_column('unit')}, or give --kind lifetimes."
        )
    return "lifetimes" if is_end.sum() > 1 else "events"


def _unused(rows: Rows) -> list[str]:
    table = rows.table
    known = {column for role in table.vocabulary for _, column in table.candidates(role)}
    return [f'"{header}"' for i, header in enumerate(table.headers) if i not in known and not table.is_empty(i)]


def _question_unused(rows: Rows, reading: str) -> None:
    if "unit" not in rows.columns and (unused := _unused(rows)):
        rows.table.notes.append(f"{reading}. If {listed(unused, 4)} names units, give --column unit=HEADER.")


def _counts(rows: Rows, column: int | None, needed: Any) -> np.ndarray:
    if column is None:
        return np.ones(len(rows.kept))
    count = np.nan_to_num(rows.take("count", column, numbers(rows.table, column), "a number", needed=needed), nan=1)
    rows.refuse(
        (count < 0) | (count % 1 != 0) | (count > 1e12), "count", "is not a count. Give a whole number, 0 or more."
    )
    return count


def _count_column(rows: Rows) -> int | None:
    """A column headed "N" often just numbers the rows."""
    table = rows.table
    doubtful = [column for rank, column in table.candidates("count") if rank and table.is_numbering(column)]
    others = [
        column for _, column in table.candidates("count") if column not in doubtful and not table.is_empty(column)
    ]
    for column in doubtful:
        table.notes.append(f'"{table.headers[column]}" is taken as row numbers. If it counts units, name it as count.')
    return next(iter(others), None) if doubtful else table.find("count")


def _limits(rows: Rows, clock: Clock, role: str) -> np.ndarray:
    """The `entry` or `end` column, on the scale of the times.

    A bare "Start" or "End" over dates or times of day is about a job, not about the observation.
    """
    table, is_dated = rows.table, clock.times == "dates"
    found = [c for rank, c in table.candidates(role) if not rank or (not is_dated and is_numeric(table, c))]
    column = next((column for column in found if not table.is_empty(column)), None)
    if column is None:
        return np.full(len(rows.kept), np.nan)
    read, what = (dates, "a date") if is_dated else (numbers, "a number")
    times = rows.take(role, column, read(table, column), what, needed=False)
    rows.refuse(times < 0, role, "is a negative time. Correct it.")
    return times


def _lifetimes(rows: Rows, clock: Clock) -> Lifetimes:
    options, codes = rows.options, rows.events.codes
    if any(value is not None for value in (options.start, options.end, options.in_service)):
        raise InputError(
            "--start, --end and --in-service are for event logs. Lifetimes take entry and in_service columns."
        )
    time, entry = clock.value, _limits(rows, clock, "entry")
    if clock.times == "dates":
        column = rows.table.require("in_service", "the dates on which the lives began")
        new = rows.take("in_service", column, dates(rows.table, column), "a date")
        time, entry, clock.origin = time - new, np.maximum(entry - new, 0), "in service"
        rows.refuse(time < 0, "date", "is before the unit entered service. Check both dates.")
    entry, count = np.nan_to_num(entry), _counts(rows, _count_column(rows), True)
    rows.screen()
    rows.refuse(~np.isin(codes, (FAILURE, END, NO)), "event", "is neither failed nor still working. Try --kind events.")
    rows.refuse(entry > time, "entry", "is after the end of that life. Check both times.")
    rows.leave_out((time == 0) & (codes == FAILURE), _AT_ZERO)
    if options.drop_repeats:
        rows.leave_out(repeats(rows, clock.value), _REPEATED)
    if rows.events.column is None:
        rows.table.notes.append("has no column of status, so every life is taken to have ended in failure.")
    used = rows.kept & (count > 0) & (time > 0)
    return Lifetimes(rows, clock, time[used], codes[used] == FAILURE, count[used], entry[used])


def _log(rows: Rows, clock: Clock) -> Log:
    codes = rows.events.codes
    counted = [c for rank, c in rows.table.candidates("count") if rank == 0 and not _numbers_failures(rows, c)]
    count, entries = _counts(rows, next(iter(counted), None), codes == FAILURE), _limits(rows, clock, "entry")
    ends = _limits(rows, clock, "end")
    rows.screen()
    if rows.options.drop_repeats:
        rows.leave_out(repeats(rows, clock.value), _REPEATED)
    else:
        rows.flag(repeats(rows, clock.value), _REPEATED, "Each counts; --drop-repeats leaves the repeats out.")
    _question_unused(rows, "all rows are taken as one unit's")
    age, origin = ages_of(rows, clock)
    rows.screen()
    _settle_zeros(rows)
    rows.refuse((codes == END) & (count != 1), "count", "ends several units at once. Give --kind lifetimes.")
    entry, opens_with_failure = _entry(rows, clock, age, origin, entries)
    end, closed = _end(rows, clock, age, origin, entry, ends)
    rows.leave_out((codes == FAILURE) & opens_with_failure, "a failure that only marks the start of its unit's records")
    rows.leave_out((codes == FAILURE) & (age == 0), _AT_ZERO)
    count = np.where(codes == FAILURE, count, 1).astype(int)
    if count[rows.kept].sum() > limits.TABLE_ROWS:
        raise InputError(
            f"{rows.table.source}: its counts add up to more than {limits.TABLE_ROWS:,} events. Check them."
        )
    used = np.flatnonzero(rows.kept & np.isin(codes, (FAILURE, OVERHAUL)))
    used = np.repeat(used, count[used])
    used = used[np.lexsort((codes[used], age[used], rows.unit[used]))]
    history = history_of(rows.unit[used], age[used], codes[used] == FAILURE, entry, end, closed)
    log = Log(rows, clock, age, count, entry, end, history, used[codes[used] == FAILURE])
    _question_late_entry(log)
    return log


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


def _entry(
    rows: Rows, clock: Clock, age: np.ndarray, origin: np.ndarray, entries: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The age from which each unit is observed, and the rows that do no more than mark it."""
    codes, start = rows.events.codes, rows.options.start
    stated = np.fmax(per_unit(rows, entries, "entry") - origin, -least(rows, -age, codes == START))
    is_first = isinstance(start, str) and start == "first"
    given = least(rows, age, rows.kept) if is_first else by_unit(rows, clock, start, "--start") - origin
    entry = (
        np.round(np.fmax(np.fmax(stated, given), 0), 8)
        if clock.times == "dates"
        else np.fmax(np.fmax(stated, given), 0)
    )
    early = (age < entry[rows.unit]) & np.isin(codes, (FAILURE, END))
    rows.refuse(early, clock.role, "is before the start of the unit's observation. Correct the one or the other.")
    marks = (np.isnan(stated) & is_first) | ((entry == 0) & (clock.origin == "first record"))
    return entry, marks[rows.unit] & (age == entry[rows.unit])


def _end(
    rows: Rows, clock: Clock, age: np.ndarray, origin: np.ndarray, entry: np.ndarray, ends: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The age up to which each unit is observed, and whether that is merely its last failure."""
    codes = rows.events.codes
    stated, last = least(rows, age, codes == END), -least(rows, -age, rows.kept)
    rows.refuse((codes == END) & (age > stated[rows.unit]), clock.role, "is a second end for its unit. Keep one.")
    given, listed_end = by_unit(rows, clock, rows.options.end, "--end"), per_unit(rows, ends, "end")
    given = np.where(np.isnan(listed_end), given, listed_end) - origin
    stated = np.where(np.isnan(stated), np.round(given, 8) if clock.times == "dates" else given, stated)
    gaps = " If the times are those between events, give --times gaps." if clock.times == "ages" else ""
    rows.refuse(
        age > stated[rows.unit],
        clock.role,
        f"is after the end of the unit's observation. Correct the one or the other.{gaps}",
    )
    end = np.where(np.isnan(last), np.nan, np.fmax(np.where(np.isnan(stated), last, stated), entry))
    closed = np.isnan(stated) & (-least(rows, -age, codes == FAILURE) == end)
    if np.isnan(stated[~np.isnan(end)]).any() and np.count_nonzero(~np.isnan(end)) > 1 and clock.times == "dates":
        rows.table.notes.append(
            "units with no end row count only up to their last record. If they ran on, give --end DATE."
        )
    return end, closed


def _question_late_entry(log: Log) -> None:
    """Records that begin long after the units did look like sharp wear, if the silence is taken for health."""
    rows, history = log.rows, log.history
    first, counts = (
        least(rows, log.age, rows.events.codes == FAILURE),
        np.bincount(history.unit[history.span], minlength=len(log.end)),
    )
    silent = (counts >= 8) & (log.entry == 0) & (first > log.end * np.minimum(0.5, 25 / np.maximum(counts, 1) + 0.2))
    if rows.options.start is None and 3 * silent.sum() > np.count_nonzero(counts >= 8):
        rows.table.notes.append(
            f"{listed([rows.names[i] for i in np.flatnonzero(silent)])} had no failure for long, and then many. "
            "If the records began after the units did, say when with --start, or give --start first."
        )
