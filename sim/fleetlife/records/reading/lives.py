"""Rows as the lifetimes of separate units."""

from dataclasses import dataclass

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import log_rows, logs
from fleetlife.records.reading.clock import Clock
from fleetlife.records.reading.columns import read_counts, read_limits
from fleetlife.records.reading.rows import Rows, repeats
from fleetlife.records.reading.vocabulary import FAILURE, OTHER, OVERHAUL, START
from fleetlife.tables.dates import dates


@dataclass(frozen=True)
class Lifetimes:
    rows: Rows
    clock: Clock
    time: np.ndarray
    failed: np.ndarray
    count: np.ndarray
    entry: np.ndarray
    positions: np.ndarray
    """The row of each life that failed."""
    used: np.ndarray
    """Which rows are lives."""


def read_lifetimes(rows: Rows, clock: Clock) -> Lifetimes:
    options, codes = rows.options, rows.events.codes
    has_unused_end = options.end is not None and not clock.has_survivors
    if options.start is not None or options.in_service is not None or has_unused_end:
        raise InputError(logs.OPTIONS_FOR_EVENTS())
    time, entry = clock.value, read_limits(rows, clock, "entry")
    if clock.times == "dates":
        column = rows.table.require("in_service", logs.OF_BEGINNINGS())
        new = rows.take("in_service", column, dates(rows.table, column), log_rows.NOT_A_DATE)
        time, entry, clock.origin = time - new, np.maximum(entry - new, 0), "in service"
        rows.refuse(time < 0, "date", log_rows.BEFORE_SERVICE())
    entry, count = np.nan_to_num(entry), read_counts(rows, _count_column(rows), needed=True)
    rows.screen()
    rows.refuse(codes == START, "event", log_rows.NOT_AN_END_OF_LIFE())
    rows.flag(np.isin(codes, (OTHER, OVERHAUL)), log_rows.OTHER_JOB(), log_rows.LIVES_CUT_SHORT)
    rows.refuse(entry > time, "entry", log_rows.ENTRY_AFTER_LIFE())
    rows.leave_out((time == 0) & (codes == FAILURE), log_rows.FAILURE_AT_ZERO())
    if options.drop_repeats:
        rows.leave_out(repeats(rows, clock.value), log_rows.REPEAT())
    if rows.events.column is None and not clock.has_survivors and not rows.events.words:
        rows.table.notes.append(logs.NO_STATUS())
    used = rows.kept & (count > 0) & (time > 0)
    return Lifetimes(
        rows,
        clock,
        time[used],
        codes[used] == FAILURE,
        count[used],
        entry[used],
        np.flatnonzero(used & (codes == FAILURE)),
        used,
    )


def _count_column(rows: Rows) -> int | None:
    """A column headed "N" often just numbers the rows."""
    table = rows.table
    numbering = [column for rank, column in table.candidates("count") if rank and table.is_numbering(column)]
    others = [
        column for _, column in table.candidates("count") if column not in numbering and not table.is_empty(column)
    ]
    for column in numbering:
        table.notes.append(logs.ROW_NUMBERS(header=table.headers[column]))
    return next(iter(others), None) if numbering else table.find("count")
