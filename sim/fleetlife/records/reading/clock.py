"""From a log's times, whether ages, gaps or dates, to each row's age or day."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import log_rows, logs
from fleetlife.core.options import amount_option
from fleetlife.records.reading.intervals import name_start_and_stop
from fleetlife.records.reading.overhauls import settle_pm
from fleetlife.records.reading.plausibility import question_order, question_slow_meter
from fleetlife.records.reading.rows import Rows, measures
from fleetlife.records.reading.vocabulary import END, NO, OVERHAUL, PM, START
from fleetlife.tables import words
from fleetlife.tables.contents import lacking
from fleetlife.tables.dates import date_option, dates, is_dated, time_of_day
from fleetlife.tables.numbers import Numbers, numbers

DAYS_PER_YEAR = 365.0
"""The model's year of 8,760 hours."""
_LEAST_DAYS_MEASURED = 90


@dataclass
class Clock:
    times: str
    """How the times were read: one of `options.TIMES`."""
    unit: str | None
    value: np.ndarray
    """Each row's time as the file has it."""
    date: np.ndarray | None
    """Each row's day, where the log has dates."""
    origin: str = "zero"
    """What age 0 is: "zero" on the file's own scale, "in service", "start of records" or "first record"."""
    has_survivors: bool = False
    """Whether rows with no date stand for units that still worked at --end."""

    @property
    def role(self) -> str:
        return {"dates": "date", "gaps": "gap"}.get(self.times, "time")


def read_clock(rows: Rows) -> Clock:
    """Choose the column of times and read it, and settle the events that depend on how often they come."""
    name_start_and_stop(rows)
    clock = _read_times(rows)
    if clock.date is not None:
        settle_pm(rows, clock.date, "days", are_gaps=False)
    else:
        # A meter that restarts at each "PM" says that they are overhauls.
        unit = None if clock.times == "since-overhaul" else clock.unit
        settle_pm(rows, clock.value, unit, are_gaps=clock.times == "gaps")
    return clock


def _read_times(rows: Rows) -> Clock:
    table, wanted = rows.table, rows.options.times
    date, time, gap = _columns(rows)
    if wanted == "dates" or (time is None and gap is None):
        column = date if date is not None else time
        if column is None:
            raise lacking(table, "time", logs.OF_TIMES(), "numbers")
        if wanted not in (None, "dates"):
            raise InputError(logs.ONLY_DATES(source=table.source).at(f"--times {wanted}"))
        return _dated(rows, column)
    is_gap = wanted == "gaps" or (
        wanted is None and (time is None or (gap is not None and table.options.named("gap") is not None))
    )
    column = next(c for c in ((gap, time) if is_gap else (time, gap)) if c is not None)
    read = numbers(table, column)
    days = None if date is None else _days_beside(rows, date)
    chosen = wanted is not None or table.options.named("time") is not None or is_gap
    if date is not None and days is not None and not chosen and not _is_meter(rows, np.array(read.values), days):
        table.notes.append(logs.DATES_USED(header=table.headers[column]))
        return _dated(rows, date)
    times = wanted or ("gaps" if is_gap else "ages")
    clock = Clock(times, _time_unit(rows, column, read.unit), np.empty(0), days)
    marks_a_start = rows.events.codes == START
    clock.value = rows.take(clock.role, column, read, log_rows.NOT_A_NUMBER, needed=~(marks_a_start & is_gap))
    clock.value[np.isnan(clock.value)] = 0
    rows.refuse(clock.value < 0, clock.role, log_rows.NEGATIVE_TIME())
    absurd = (clock.value > 1e30) | ((clock.value > 0) & (clock.value < 1e-30))
    rows.refuse(absurd, clock.role, log_rows.ABSURD_TIME())
    if days is not None and not chosen:
        question_slow_meter(rows, clock.value, days, clock.unit)
    return clock


def _columns(rows: Rows) -> tuple[int | None, int | None, int | None]:
    table = rows.table
    date, time, gap = table.find("date"), table.find("time"), table.find("gap")
    if time is not None and is_dated(table, time):
        if date is None or table.options.named("time"):
            date = time
        time = None
    if date is not None and time is not None and table.options.named("time") is None:
        cells = [cell for cell in table.sample(time) if isinstance(cell, str) and cell.strip()]
        if cells and not any(np.isnan(time_of_day(cell)) for cell in cells):
            if words.key(table.headers[time]) in ("time", "hora", "hour"):
                rows.columns["clock"] = time
            time = None
    if (clock := table.find("clock")) is not None:
        rows.columns["clock"] = clock
    if table.options.named("date") and not (
        table.options.named("time") or table.options.named("gap") or rows.options.times
    ):
        return date, None, None
    return date, time, gap


def _dated(rows: Rows, column: int) -> Clock:
    if rows.options.time_unit and words.time_unit(rows.options.time_unit) != "days":
        raise InputError(logs.DATES_COUNT_DAYS(source=rows.table.source).at("--time-unit"))
    read = dates(rows.table, column)
    survivors = _survivors(rows, read)
    days = rows.take("date", column, read, log_rows.NOT_A_DATE, needed=~survivors)
    if "clock" in rows.columns:
        texts = rows.table.texts(rows.columns["clock"])
        shares = {text: time_of_day(text) if text else 0.0 for text in set(texts)}
        read = Numbers([shares[t] for t in texts], {i: t[:40] for i, t in enumerate(texts) if np.isnan(shares[t])})
        days = days + rows.take("clock", rows.columns["clock"], read, log_rows.NOT_A_TIME_OF_DAY)
    clock = Clock("dates", "days", days, days, has_survivors=bool(survivors.any()))
    if clock.has_survivors:
        days[survivors] = by_unit(rows, clock, rows.options.end, "--end")[rows.unit[survivors]]
        rows.refuse(np.isnan(days), "date", log_rows.SURVIVOR_WITHOUT_END())
        rows.events.codes[survivors] = END
        rows.flag(survivors, log_rows.NO_DATE(), log_rows.UNDATED_STILL_WORKING)
    return clock


def _survivors(rows: Rows, read: Numbers) -> np.ndarray:
    """The rows that say when a unit entered service and leave its failure blank. To drop them would shorten lives."""
    blank = np.isnan(read.values) & rows.kept
    blank[list(read.unreadable)] = False
    if not blank.any() or rows.table.find("in_service") is None:
        return np.zeros(len(blank), bool)
    if rows.events.column is not None:
        return blank & np.isin(rows.events.codes, (END, NO))
    if "unit" in rows.columns:
        return blank & (np.bincount(rows.unit)[rows.unit] == 1)
    return blank


def _days_beside(rows: Rows, column: int) -> np.ndarray:
    rows.columns["date"] = column
    return np.array(dates(rows.table, column).values)


def _is_meter(rows: Rows, values: np.ndarray, days: np.ndarray) -> bool:
    """Whether a column rises with the dates. One such as the hours that a job took does not."""
    known = np.flatnonzero(rows.kept & ~np.isnan(values) & ~np.isnan(days))
    order = known[np.lexsort((values[known], days[known], rows.unit[known]))]
    may_restart = np.isin(rows.events.codes[order][:-1], (OVERHAUL, PM))
    pairs = (np.diff(rows.unit[order]) == 0) & (np.diff(days[order]) > 0) & ~may_restart
    steps = np.diff(values[order])[pairs]
    dated = np.count_nonzero(rows.kept & ~np.isnan(days))
    rises = not len(steps) or (np.mean(steps < 0) <= 0.1 and np.mean(steps > 0) > 0.5)
    return bool(rises and 2 * len(known) >= dated)


def _time_unit(rows: Rows, column: int, written: str) -> str | None:
    header = rows.table.headers[column]
    beside, units = measures(rows, lambda word: words.time_unit(word) if len(word) > 1 or word == "h" else None)
    if len(units) > 1 and not (written or words.time_unit_in(header) or rows.options.time_unit):
        raise InputError(logs.SEVERAL_TIME_UNITS(header=beside, units=words.listed(units)).at(rows.table.source))
    stated = words.time_unit(written) or words.time_unit_in(header)
    rows.table.note_scale(column)
    given = words.time_unit(rows.options.time_unit or "")
    if given and stated and given != stated:
        rows.table.notes.append(logs.TIME_UNIT_OVERRIDDEN(header=header, stated=logs.TIME_UNITS[stated](), given=given))
    return given or stated


def times_of(rows: Rows, clock: Clock, bought: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Each row's day or age since new, and on that scale the time at which each unit was new, or NaN.

    The days on which a register says that units were `bought` come before what the log says.
    """
    if clock.times == "dates":
        born, clock.origin = _births(rows, clock), "in service"
        if bought is not None:
            born = np.where(np.isnan(bought), born, bought)
        rows.refuse(clock.value < born[rows.unit], "date", log_rows.BEFORE_SERVICE())
        return clock.value, born
    if rows.options.in_service is not None:
        raise InputError(logs.IN_SERVICE_NEEDS_DATES(times=clock.times).at("--in-service"))
    kept = np.flatnonzero(rows.kept)
    is_dated = clock.date is not None and not np.isnan(clock.date[kept]).any()
    order = kept
    if clock.date is not None and is_dated:
        # The orders of one day come in any order.
        within_day = clock.value[kept] if clock.times == "ages" else kept
        order = kept[np.lexsort((within_day, clock.date[kept]))]
    order = order[np.argsort(rows.unit[order], kind="stable")]
    unit, value, codes = rows.unit[order], clock.value[order], rows.events.codes[order]
    age = clock.value.copy()
    if clock.times == "gaps":
        age[order] = _running_sum(value, unit)
    elif clock.times == "since-overhaul":
        restarts = np.where(codes == OVERHAUL, value, 0)
        age[order] = _running_sum(restarts, unit) - restarts + value
    elif rows.options.times is None and not _are_stretches(rows):
        question_order(rows, order, value, is_dated)
    return age, np.zeros(len(rows.names))


def _are_stretches(rows: Rows) -> bool:
    """Whether rows have their own starts, so that their order in the file says nothing."""
    return rows.table.options.named("entry") is not None and "unit" in rows.columns


def _running_sum(values: np.ndarray, unit: np.ndarray) -> np.ndarray:
    return np.concatenate([np.cumsum(part) for part in np.split(values, np.flatnonzero(np.diff(unit)) + 1)])


def _births(rows: Rows, clock: Clock) -> np.ndarray:
    """The day on which each unit was new: as given, or else that of its first `start` row."""
    origin = np.full(len(rows.names), np.nan)
    if (column := rows.table.find("in_service")) is not None:
        origin = per_unit(
            rows,
            rows.take("in_service", column, dates(rows.table, column), log_rows.NOT_A_DATE, needed=False),
            "in_service",
        )
    given = by_unit(rows, clock, rows.options.in_service, "--in-service")
    origin = np.where(np.isnan(given), origin, given)
    return np.where(np.isnan(origin), least(rows, clock.value, rows.events.codes == START), origin)


def least(rows: Rows, values: np.ndarray, among: np.ndarray) -> np.ndarray:
    """Each unit's least value among some of the rows in use, or NaN."""
    found = np.full(len(rows.names), np.nan)
    np.fmin.at(found, rows.unit[among & rows.kept], values[among & rows.kept])
    return found


def most(rows: Rows, values: np.ndarray, among: np.ndarray) -> np.ndarray:
    """Likewise its greatest."""
    return -least(rows, -values, among)


def per_unit(rows: Rows, values: np.ndarray, role: str) -> np.ndarray:
    """The one value that each unit's rows give."""
    found = least(rows, values, rows.kept)
    rows.refuse(values > found[rows.unit], role, log_rows.DIFFERS_WITHIN_UNIT())
    return found


def by_unit(rows: Rows, clock: Clock, given: Any, option: str) -> np.ndarray:
    """An option that is one time for all units, or a time for each by name, with "*" for the rest."""
    found = np.full(len(rows.names), np.nan)
    if given is None:
        return found
    named = given if isinstance(given, Mapping) else {"*": given}
    for name, value in sorted(named.items(), key=lambda item: item[0] != "*"):
        if clock.times != "dates" and isinstance(value, str) and value.count("-") + value.count("/") > 1:
            raise InputError(logs.DATE_FOR_AN_AGE(times=clock.times).at(option))
        time = date_option(value, option) if clock.times == "dates" else amount_option(value, option)
        found[slice(None) if name == "*" else rows.unit_named(str(name), option)] = time
    return found


def use_per_year(rows: Rows, clock: Clock, age: np.ndarray) -> float | None:
    """The use that a unit gains in a year, where the log has both a meter and dates."""
    if clock.date is None or clock.times == "dates":
        return None
    known = ~np.isnan(clock.date)
    use, days = (-np.nansum(least(rows, -v, known) + least(rows, v, known)) for v in (age, clock.date))
    return float(use / days * DAYS_PER_YEAR) if days >= _LEAST_DAYS_MEASURED and use > 0 else None
