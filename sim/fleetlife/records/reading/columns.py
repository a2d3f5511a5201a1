"""The columns that event logs and lifetimes share: counts, and the limits of observation."""

import re
from typing import Any

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import log_rows, logs, work_orders
from fleetlife.core.notices import Message
from fleetlife.records.reading.clock import Clock
from fleetlife.records.reading.events import counts_failures
from fleetlife.records.reading.rows import Rows
from fleetlife.records.reading.vocabulary import END, FAILURE, NO
from fleetlife.tables.dates import dates
from fleetlife.tables.numbers import is_numeric, numbers
from fleetlife.tables.table import Table
from fleetlife.tables.words import key, listed

_TALLY = re.compile(r"\b(failures|fallas|fallos|averias|falhas|breakdowns)\b")


def unused_headers(rows: Rows) -> list[str]:
    return [f'"{rows.table.headers[column]}"' for column in rows.table.unrecognised() if column != rows.events.column]


def question_unused(rows: Rows, warning: Message) -> None:
    """Say how a log with no column of units was taken, if a column that was not used might name them."""
    if "unit" not in rows.columns and (unused := unused_headers(rows)):
        rows.table.notes.append(warning(headers=listed(unused, most=4)))


def find_counts(rows: Rows) -> None:
    """A column such as "Quantity" counts failures if it is 0 on each end row, and does not merely number them."""
    table, codes = rows.table, rows.events.codes
    ends, failures = (codes == END) & rows.kept, (codes == FAILURE) & rows.kept
    if table.options.named("count") is not None or not ends.any() or not failures.any():
        return
    counts = table.candidates("count")
    if any(rank == 0 for rank, _ in counts):
        return
    suspects = [column for _, column in counts] + [column for column in _spare(rows) if _is_tally(table, column)]
    for column in (column for column in suspects if is_numeric(table, column)):
        values = np.array(numbers(table, column).values)
        in_order = values[failures][np.argsort(rows.unit[failures], kind="stable")]
        is_numbering = ((np.diff(in_order) == 1) | (in_order[1:] == 1)).all()
        if (values[ends] == 0).all() and (in_order >= 1).all() and not (in_order % 1).any() and not is_numbering:
            table.recast[column] = (0, "count")
            option = table.options.spell_column("count", "none")
            table.notes.append(work_orders.TAKEN_AS_COUNTS(header=table.headers[column], option=option))
            return


def _spare(rows: Rows) -> list[int]:
    """The columns that play no role, or might have named the events and do not."""
    columns = [*rows.table.unrecognised(), *(column for _, column in rows.table.candidates("event"))]
    return [column for column in columns if column != rows.events.column]


def question_quantities(rows: Rows) -> None:
    """In an event log, "Quantity" is as likely to count spare parts as failures."""
    table = rows.table
    for rank, column in table.candidates("count"):
        words = table.words(column)
        if rank and words - {"0", "1"} and all(map(str.isdecimal, words)) and not table.is_numbering(column):
            header = table.headers[column]
            option = table.options.spell_column("count", header)
            table.notes.append(work_orders.TALLY_UNUSED(header=header, option=option))


def refuse_tallies(rows: Rows) -> None:
    """Numbers of failures that would otherwise be ignored, or be taken for units that all failed at one age."""
    table = rows.table
    if table.options.named("count") is not None:
        return
    is_one_each = "unit" in rows.columns and len(rows.names) == len(table) and rows.events.column is None
    for column in [*_spare(rows), *(column for _, column in table.candidates("count") if is_one_each)]:
        if not _is_tally(table, column):
            continue
        header = table.headers[column]
        as_count, no_count = (table.options.spell_column("count", choice) for choice in (header, "none"))
        if rows.events.column is None:
            if is_one_each:
                as_count += " --kind events"
            notice = logs.NUMBERS_OF_FAILURES(header=header, as_count=as_count, no_count=no_count).at(table.source)
            if is_one_each:
                raise InputError(notice)
            raise table.asks_for("count", notice.without(table.source), [column])
        if table.words(column) - {"0", "1"} and all(map(str.isdecimal, table.words(column))):
            table.notes.append(work_orders.TALLY_UNUSED(header=header, option=as_count))


def _is_tally(table: Table, column: int) -> bool:
    if _TALLY.search(key(table.headers[column])) and is_numeric(table, column):
        return table.words(column) != {"1"} and not table.is_numbering(column)
    return counts_failures(table, column)


def read_counts(rows: Rows, column: int | None, needed: Any) -> np.ndarray:
    """A column that counts failures says 0, or nothing, on a row that ends a unit's observation: that is one unit.

    Only in grouped lifetimes, where other such rows count survivors, does 0 mean that there were none.
    """
    if column is None:
        return np.ones(len(rows.kept))
    read, ends = numbers(rows.table, column), np.isin(rows.events.codes, (END, NO))
    counts_survivors = bool((np.array(read.values)[ends & rows.kept] > 0).any())
    count = rows.take("count", column, read, log_rows.NOT_A_NUMBER, needed=needed & (counts_survivors | ~ends))
    count = np.nan_to_num(count, nan=1)
    rows.refuse((count < 0) | (count % 1 != 0) | (count > 1e12), "count", log_rows.NOT_A_COUNT())
    if not counts_survivors or "unit" in rows.columns:
        count[ends & (count == 0)] = 1
    return count


def read_limits(rows: Rows, clock: Clock, role: str) -> np.ndarray:
    """The `entry` or `end` column, on the scale of the times.

    A bare "Start" or "End" over dates or times of day is about a job, not about the observation.
    """
    table, is_dated = rows.table, clock.times == "dates"
    found = [c for rank, c in table.candidates(role) if not rank or (not is_dated and is_numeric(table, c))]
    column = next((column for column in found if not table.is_empty(column)), None)
    if column is None:
        return np.full(len(rows.kept), np.nan)
    read, unreadable = (dates, log_rows.NOT_A_DATE) if is_dated else (numbers, log_rows.NOT_A_NUMBER)
    times = rows.take(role, column, read(table, column), unreadable, needed=False)
    rows.refuse(times < 0, role, log_rows.NEGATIVE_LIMIT())
    return times
