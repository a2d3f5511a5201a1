"""Signs that a log's times are mistyped, or are not what they were taken for."""

import datetime
import re

import numpy as np

from fleetlife.core.messages import log_rows, logs
from fleetlife.records.reading.rows import Rows
from fleetlife.records.reading.vocabulary import END, FAILURE, NO, OVERHAUL, START
from fleetlife.tables.words import key

_OFTEN = 0.3  # of the steps. Half of random gaps fall, and few of a meter's readings
_FEWEST_FALLS = 3


def names_lives(rows: Rows) -> bool:
    """Whether the header of the times speaks of lives, and not of ages."""
    return bool(re.search(r"life|vida|ttf", key(rows.table.headers[rows.columns["time"]])))


def question_order(rows: Rows, order: np.ndarray, value: np.ndarray, is_dated: bool) -> None:
    """Ages that go up and down may be gaps, lifetimes, or a meter that was reset."""
    same, codes = np.diff(rows.unit[order]) == 0, rows.events.codes[order]
    falls = same & (np.diff(value) < 0) & ~np.isin(codes[:-1], (END, START)) & (codes[1:] != START)
    if not falls.any() or (not is_dated and not (same & (np.diff(value) > 0)).any()):
        return
    status = "" if rows.events.column is None else key(rows.table.headers[rows.events.column])
    wrong = np.zeros(len(rows.kept), bool)
    wrong[order[1:][falls]] = True
    if (codes[:-1][falls] == OVERHAUL).all():
        rows.refuse(wrong, "time", log_rows.BELOW_THE_OVERHAUL(), {"times": "since-overhaul"}, {"times": "ages"})
    of_lives = status == "failed" or names_lives(rows)
    if not {"unit", "event", "date"} & set(rows.columns) or (of_lives and not is_dated):
        ways = [{"times": "gaps"}, {"kind": "lifetimes"}, {"times": "ages"}]
        blank = None if of_lives and "unit" in rows.columns else {"times": "TIMES"}
        rows.refuse(wrong, "time", log_rows.BELOW_THE_TIME_ABOVE(), *ways, blank=blank)
    if not is_dated and falls.sum() >= max(_OFTEN * same.sum(), _FEWEST_FALLS) and not _end_last(rows, order, value):
        # Gaps need their order, so each unit's come together. Ages that were sorted by something else do not.
        is_by_unit = np.count_nonzero(np.diff(rows.unit[rows.kept])) == np.count_nonzero(~same)
        ways = [{"times": times} for times in (("gaps", "ages") if is_by_unit else ("ages", "gaps"))]
        rows.refuse(wrong, "time", log_rows.OFTEN_BELOW(), *ways, blank=None if is_by_unit else {"times": "TIMES"})
    rows.flag(wrong, log_rows.LOWER_TIME(), log_rows.READINGS_SORTED if is_dated else log_rows.TIMES_SORTED)


def _end_last(rows: Rows, order: np.ndarray, value: np.ndarray) -> bool:
    """Whether units have ends of observation, each at its unit's greatest time, as only ages would."""
    unit, is_end = rows.unit[order], np.isin(rows.events.codes[order], (END, NO))
    greatest = np.zeros(len(rows.names))
    np.maximum.at(greatest, unit, value)
    return bool(is_end.any() and (value[is_end] == greatest[unit[is_end]]).all())


def question_slow_meter(rows: Rows, values: np.ndarray, days: np.ndarray, unit: str | None) -> None:
    """In a short log the hours that jobs took can rise by chance, and so pass for a meter."""
    header, known = rows.table.headers[rows.columns["time"]], rows.kept & ~np.isnan(days)
    is_hours = unit == "hours" or (unit is None and key(header) in ("duration", "duracion"))
    if is_hours and known.any() and values[known].max() < 0.01 * 24 * np.ptp(days[known]):
        rows.table.notes.append(logs.SLOW_METER(header=header))


def question_strays(rows: Rows, times: np.ndarray, *, is_dated: bool) -> None:
    """One digit too many, or a placeholder such as 1900-01-01, stretches a unit's life and turns its trend.

    A unit's last time, or its first date, is a stray if its k other inner times crowd into a share r < 1/4 of their
    range, and r^k, the chance of that at a constant rate, is under 1 in 1,000 for the whole fleet.
    """
    used = np.flatnonzero(rows.kept & (rows.events.codes != START))
    used = used[np.lexsort((times[used], rows.unit[used]))]
    used = used[(np.diff(rows.unit[used], prepend=-1) != 0) | (np.diff(times[used], prepend=-1) != 0)]
    _, first, size = np.unique(rows.unit[used], return_index=True, return_counts=True)
    first, size, time = first[size > 3], size[size > 3], times[used]
    last, stray = first + size - 1, np.zeros(len(times), bool)
    edges = [(last, last - 1)]
    if is_dated:
        edges.append((first, first + 1))
    for edge, neighbour in edges:
        share = 1 - np.abs(time[edge] - time[neighbour]) / (time[last] - time[first])
        stray[used[edge[(share < 0.25) & (share ** (size - 2) * len(size) < 1e-3)]]] = True
    rows.flag(stray, log_rows.STRAY_TIME(), log_rows.STRAY_TIMES_COUNTED)


def question_future(rows: Rows, days: np.ndarray) -> None:
    future = (days > datetime.date.today().toordinal() + 2) & (rows.events.codes == FAILURE)
    rows.flag(future, log_rows.FUTURE_FAILURE(), log_rows.FUTURE_FAILURES_COUNTED)
