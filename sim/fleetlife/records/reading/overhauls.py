"""Which jobs restart a unit's clock, and where the records do not tell when it last restarted."""

import numpy as np

from fleetlife.core.errors import Question
from fleetlife.core.messages import logs, periods
from fleetlife.records.models.history import Windows
from fleetlife.records.reading.rows import Rows
from fleetlife.records.reading.vocabulary import EVENTS, FAILURE, OTHER, OVERHAUL, PM

_ROUTINE = {
    "seconds": 1500 * 3600,
    "minutes": 1500 * 60,
    "hours": 1500,
    "days": 200,
    "weeks": 200 / 7,
    "months": 6.5,
    "years": 0.55,
    "km": 25_000,
    "miles": 15_000,
}
"""Jobs that come closer than this, about twice a year or more, are too frequent for overhauls."""
_UNLIKELY = 0.2
"""With fewer overhauls than this expected before a unit's records, it is taken to have had none."""


def settle_pm(rows: Rows, time: np.ndarray, unit: str | None, *, are_gaps: bool) -> None:
    """Take "PM" for routine work if it comes often, and else for an overhaul. Refuse where neither is clear."""
    codes, column = rows.events.codes, rows.events.column
    is_pm = codes == PM
    if column is None or not is_pm.any():
        return
    position = int(np.argmax(is_pm))
    word, interval = rows.table.texts(column)[position], _usual_interval(rows, time, is_pm, are_gaps=are_gaps)
    if unit in _ROUTINE and interval < _ROUTINE[unit]:
        meaning = OTHER
        rows.table.notes.append(periods.PM_AS_ROUTINE(word=word, interval=interval, unit=logs.TIME_UNITS[unit]()))
    elif is_pm.sum() > np.count_nonzero(codes == FAILURE):
        answers = [{"events": {word: meaning}} for meaning in ("other", "overhaul")]
        raise Question(logs.AMBIGUOUS_PM(where=rows.table.where(position, column), word=word), answers)
    else:
        meaning = OVERHAUL
        rows.table.notes.append(logs.PM_AS_OVERHAUL(word=word))
    codes[is_pm] = meaning
    rows.events.words = {said: EVENTS[meaning] if was == "pm" else was for said, was in rows.events.words.items()}


def _usual_interval(rows: Rows, time: np.ndarray, jobs: np.ndarray, *, are_gaps: bool) -> float:
    """The median time from one of the jobs to its unit's next. Infinite if no unit has two."""
    known = np.flatnonzero(rows.kept & ~np.isnan(time))
    if are_gaps:
        order = known[np.argsort(rows.unit[known], kind="stable")]
        times = np.cumsum(time[order])
    else:
        order = known[np.lexsort((time[known], rows.unit[known]))]
        times = time[order]
    steps = np.diff(times[jobs[order]])[np.diff(rows.unit[order][jobs[order]]) == 0]
    return float(np.median(steps[steps > 0])) if (steps > 0).any() else np.inf


def may_hide_an_overhaul(windows: Windows, window: np.ndarray, age: np.ndarray) -> np.ndarray:
    """The windows that open so long after new, or after the last overhaul known, that another may lie between.

    `window` and `age` are those of each overhaul, in order. One from before a window opens counts as that window's.
    """
    if not len(age):
        return np.zeros(len(windows.unit), bool)
    is_first = np.diff(window, prepend=-1) != 0
    previous = np.where(is_first, 0, np.roll(age, 1))
    is_whole = (~is_first | (windows.start[window] == 0)) & (age > previous)
    if is_whole.any():
        interval = np.quantile((age - previous)[is_whole], 0.1)
    else:
        free_until = windows.end.copy()
        free_until[window[is_first]] = age[is_first]
        interval = np.nanmax(free_until - windows.start)
    unseen = windows.start - windows.clock_zeros(window, age)
    expected = unseen * len(age) / max(np.nansum(windows.end - windows.start), 1e-300)
    hidden: np.ndarray = (unseen > 0) & (unseen >= interval) & (expected >= _UNLIKELY)
    return hidden
