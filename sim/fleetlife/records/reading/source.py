"""Reading a file of records as an event log or as lifetimes, and saying which reading was taken."""

from typing import Any

import numpy as np

from fleetlife.core.errors import InputError, Question
from fleetlife.core.messages import fleets, logs, sales, work_orders
from fleetlife.records.reading.clock import Clock, read_clock
from fleetlife.records.reading.columns import (
    find_counts,
    question_quantities,
    question_unused,
    refuse_tallies,
    unused_headers,
)
from fleetlife.records.reading.lives import Lifetimes, read_lifetimes
from fleetlife.records.reading.log import Log, read_log
from fleetlife.records.reading.options import LogOptions
from fleetlife.records.reading.plausibility import names_lives
from fleetlife.records.reading.register import RegisterSource, is_register, read_register
from fleetlife.records.reading.rows import Rows, read_rows
from fleetlife.records.reading.vocabulary import END, FAILURE, NO
from fleetlife.results.reading import Reading
from fleetlife.tables.contents import holding
from fleetlife.tables.sales import has_sale_prices
from fleetlife.tables.words import key, loose


def read_records(
    source: Any, options: LogOptions, register: RegisterSource | None = None, by: str | None = None
) -> Log | Lifetimes:
    """With a register, the rows are events. `by` is the header of the classes, if the user named one."""
    rows = read_rows(source, options)
    if options.kind is None and rows.events.column is None and not register and has_sale_prices(rows.table):
        raise Question(sales.SALES_ARE_NO_LOG().at(rows.table.source), [{"kind": "sales"}])
    clock = read_clock(rows)
    find_counts(rows)
    refuse_tallies(rows)
    if register:
        if options.kind == "lifetimes":
            raise InputError(fleets.REGISTER_NEEDS_LOG().at("--register"))
        question_quantities(rows)
        units = read_register(register, set(map(loose, rows.names)), by)
        return read_log(rows, clock, units, register.as_of)
    if (options.kind or _kind(rows, clock)) == "lifetimes":
        if options.kind is None and rows.events.column is None and clock.times != "dates" and is_register(rows.table):
            raise InputError(fleets.IS_A_REGISTER().at(rows.table.source))
        return read_lifetimes(rows, clock)
    question_quantities(rows)
    return read_log(rows, clock)


def reading_of(records: Log | Lifetimes) -> Reading:
    """How the file was understood."""
    rows, clock = records.rows, records.clock
    reading: Reading = {
        "kind": "events" if isinstance(records, Log) else "lifetimes",
        "times": clock.times,
        "time_unit": clock.unit,
        "age_zero": clock.origin,
        "columns": {role: rows.table.headers[column] for role, column in rows.columns.items()},
        "unused_columns": [h for i, h in enumerate(rows.table.headers) if i not in rows.columns.values()],
        "events": rows.events.words,
    }
    if reasons := rows.first_reasons():
        reading["row_reasons"] = [reason.to_data() for reason in reasons]
    return reading


def _kind(rows: Rows, clock: Clock) -> str:
    codes, table = rows.events.codes[rows.kept], rows.table
    is_one_each = "unit" not in rows.columns or len(np.unique(rows.unit[rows.kept])) == len(codes)
    if is_one_each and clock.has_survivors:
        return "lifetimes"
    if not is_one_each or not np.isin(codes, (FAILURE, END, NO)).all() or clock.times in ("gaps", "since-overhaul"):
        return "events"
    if clock.times == "dates":
        return "lifetimes" if _are_dated_lives(rows) else "events"
    if "unit" not in rows.columns and np.count_nonzero(codes != FAILURE) > 1 and rows.events.is_status:
        question_unused(rows, logs.TAKEN_AS_SEPARATE_LIVES)
    if rows.events.is_status or names_lives(rows):
        return "lifetimes"
    if "unit" in rows.columns:
        is_bare = rows.events.column is None or (_all_failed(rows) and not table.candidates("end"))
        return "lifetimes" if is_bare and len(codes) > 1 else "events"
    if _all_failed(rows) and clock.date is None and _has_status(rows):
        table.notes.append(work_orders.LIVES_ALL_FAILED())
        return "lifetimes"
    is_end = codes != FAILURE
    if is_end.sum() > 1 and unused_headers(rows):
        likely = holding(table, table.unrecognised(), "words", "text")
        raise table.asks_for("unit", logs.ENDS_WITHOUT_UNITS(option=table.options.spell_column("unit")), likely)
    return "lifetimes" if is_end.sum() > 1 else "events"


def _all_failed(rows: Rows) -> bool:
    """Whether every row is a failure, and no option says that the units ran on."""
    return bool((rows.events.codes[rows.kept] == FAILURE).all()) and not rows.options.bounds_observation


def _has_status(rows: Rows) -> bool:
    column = rows.events.column
    return column is not None and key(rows.table.headers[column]) in ("status", "state", "estado", "condicion")


def _are_dated_lives(rows: Rows) -> bool:
    """Whether each row has its own entry into service, and then a failure or a survival."""
    column = rows.table.find("in_service")
    if column is None:
        return False
    is_bare = _all_failed(rows)
    return rows.events.is_status or (is_bare and len(rows.table.words(column)) > 1)
