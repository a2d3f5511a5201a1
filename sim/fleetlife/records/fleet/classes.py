"""Records cut into classes, by a column of the register or of the log.

A class keeps the numbering of the whole file's rows and units, with those of other classes out of use.
"""

from dataclasses import replace

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError, naming
from fleetlife.core.messages import fleets
from fleetlife.records.reading.clock import least, most
from fleetlife.records.reading.lives import Lifetimes
from fleetlife.records.reading.log import Log, log_of
from fleetlife.records.reading.period import limits_of, question_late_class
from fleetlife.records.reading.rows import Rows
from fleetlife.tables.contents import classes_in, refuse_errors
from fleetlife.tables.words import fold

NO_CLASSES = "none"


def classes_of(records: Log | Lifetimes, by: str | None) -> tuple[str, dict[str, Log | Lifetimes]]:
    """The header of the classes, and the records of each by its name. There are none without such a column."""
    roster = records.roster if isinstance(records, Log) else None
    if roster and roster.register.kinds:
        table, column = roster.register.table, roster.register.columns["type"]
    elif by is not None and fold(by) != NO_CLASSES:
        table = records.rows.table
        with naming("--by"):
            column = records.rows.columns["class"] = table.index(by)
    else:
        return "", {}
    refuse_errors(table, column)
    (index, names), header = classes_in(table, column), table.headers[column]
    if len(names) > limits.ASSET_TYPES:
        raise InputError(fleets.TOO_MANY_CLASSES(header=header, count=len(names), limit=limits.ASSET_TYPES))
    if isinstance(records, Lifetimes):
        records.rows.refuse(np.array([not name for name in names])[index], "class", fleets.NO_CLASS())
        return header, {names[i]: _lives_of(records, index == i) for i in np.unique(index[records.used])}
    if roster and roster.register.kinds:
        of_unit = np.where(roster.position >= 0, index[roster.position], -1)
    else:
        of_unit = _logged_classes(records.rows, index, names)
    in_use = ~np.isnan(records.end)
    found = np.unique(of_unit[in_use & (of_unit >= 0)]).tolist()
    if len(found) == 1 and len(names) == 1:
        return header, {names[0]: records}
    records.rows.warn_of(in_use & (of_unit < 0), fleets.IN_NO_CLASS)
    period = None if records.clock.date is None else limits_of(records.rows, records.clock.date)
    return header, {names[i]: _log_of(records, of_unit == i, period) for i in found}


def _logged_classes(rows: Rows, index: np.ndarray, names: list[str]) -> np.ndarray:
    """The one class that each unit's rows give, or -1."""
    is_given = np.array([bool(name) for name in names])[index]
    first = least(rows, index.astype(float), is_given)
    if (most(rows, index.astype(float), is_given) > first).any():
        rows.refuse(is_given & (index > first[rows.unit]), "class", fleets.CLASS_CHANGES())
    return np.nan_to_num(first, nan=-1).astype(int)


def _rows_of(rows: Rows, which: np.ndarray) -> Rows:
    """With their own notes, so that each can be said of its class."""
    return replace(rows, table=replace(rows.table, notes=[]), kept=rows.kept & which, left_out={}, flagged={})


def _log_of(log: Log, units: np.ndarray, period: tuple[float, float] | None) -> Log:
    observed, windows = log.observed, log.observed.windows
    windows = replace(windows, end=np.where(units[windows.unit], windows.end, np.nan))
    observed = replace(
        observed, end=np.where(units, observed.end, np.nan), ageless=observed.ageless & units, windows=windows
    )
    own = log_of(_rows_of(log.rows, units[log.rows.unit]), log.clock, log.age, log.count, observed)
    if log.roster and log.clock.date is not None and log.rows.options.start is None:
        question_late_class(own.rows, log.clock.date, np.where(units, log.roster.owned_from, np.nan), period)
    return replace(own, roster=log.roster, members=units)


def _lives_of(lives: Lifetimes, rows: np.ndarray) -> Lifetimes:
    own = rows[lives.used]
    return replace(
        lives,
        rows=_rows_of(lives.rows, rows),
        time=lives.time[own],
        failed=lives.failed[own],
        count=lives.count[own],
        entry=lives.entry[own],
        positions=lives.positions[rows[lives.positions]],
        used=lives.used & rows,
    )
