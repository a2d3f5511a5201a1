"""A log's rows as arrays, with those that cannot be used set aside and accounted for."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import compress
from operator import itemgetter
from typing import Any

import numpy as np

from fleetlife.core.errors import Answer, InputError, Question, suggest
from fleetlife.core.messages import log_rows, logs, selection, tables, work_orders
from fleetlife.core.notices import Message, Notice
from fleetlife.records.reading.events import Events, names_faults, read_events, word_meaning
from fleetlife.records.reading.options import LogOptions
from fleetlife.records.reading.orders import Lines, join_lines, leave_out_cancelled
from fleetlife.records.reading.roles import settle_roles
from fleetlife.records.reading.vocabulary import END, FAILURE, HEADERS, OVERHAUL, START, UNKNOWN
from fleetlife.records.reading.years import complete_years
from fleetlife.results.reading import MOST_REASONS, RowCounts
from fleetlife.tables.contents import labels
from fleetlife.tables.numbers import Numbers
from fleetlife.tables.reading import read_table
from fleetlife.tables.table import Table, rows_named, summarised
from fleetlife.tables.words import fold, identity, is_error, listed

_MOST_LISTED = 10_000
_FEW_BAD = 0.2  # of the rows. To skip more would be to fit another log, so it is not advised


@dataclass
class Rows:
    table: Table
    options: LogOptions
    events: Events
    unit: np.ndarray
    """Each row's index of `names`."""
    names: list[str]
    kept: np.ndarray
    columns: dict[str, int]
    """The columns in use, by role."""
    is_accident: np.ndarray
    """Their code is that of other jobs."""
    left_out: dict[Notice, np.ndarray] = field(default_factory=dict)
    """Positions of rows, by the reason."""
    flagged: dict[Notice, np.ndarray] = field(default_factory=dict)
    """The same for rows that were used but should be checked."""
    bad: list[tuple[int, Notice]] = field(default_factory=list)
    """Rows of the file that cannot be read, with the reason."""
    lines: Lines = field(default_factory=Lines)
    also_used: dict[int, str] = field(default_factory=dict)
    """The role of each further column that was heeded: a status, or the dates that fill gaps in the first."""
    _labels: dict[str, tuple[np.ndarray, list[str]]] = field(default_factory=dict)

    def role_of(self, column: int) -> str | None:
        return next((role for role, used in self.columns.items() if used == column), None)

    def labels_of(self, role: str) -> tuple[np.ndarray, list[str]]:
        """The `labels` of a column in use. They are found once, for all the classes of a fleet."""
        if role not in self._labels:
            self._labels[role] = labels(self.table, self.columns[role])
        return self._labels[role]

    def refuse(
        self, wrong: np.ndarray, role: str, problem: Notice, *answers: Answer, blank: Answer | None = None
    ) -> None:
        """Raise for the first of the rows in use that are wrong, and name the others.

        `problem` is a phrase that follows the text of the row's cell in the column with that role. `answers` and
        `blank` are those of a `Question`.
        """
        positions = np.flatnonzero(wrong & self.kept)
        if not len(positions):
            return
        column = self.columns.get(role)
        where = self.table.where(int(positions[0]), column)
        text = "" if column is None else self.table.texts(column)[positions[0]][:40]
        if text:
            notice = log_rows.REFUSED_CELL(where=where, text=text, problem=problem)
        else:
            notice = log_rows.REFUSED_ROW(where=where, problem=problem)
        if len(positions) > 1:
            notice = notice.followed_by(log_rows.ALSO_REFUSED(rows=self._named(positions[1:])))
        raise Question(notice, answers, blank) if answers else InputError(notice)

    def leave_out(self, which: np.ndarray, reason: Notice) -> None:
        positions = np.flatnonzero(which & self.kept)
        if len(positions):
            self.left_out[reason] = positions
            self.kept[positions] = False

    def flag(self, which: np.ndarray, reason: Notice, warning: Message, **values: Any) -> None:
        """Use some rows, but list each with a reason and warn of them all. The warning takes `rows` and `values`."""
        positions = np.flatnonzero(which & self.kept)
        if len(positions):
            self.flagged[reason] = positions
            self.table.notes.append(warning(rows=self._named(positions), **values))

    def named(self, units: np.ndarray) -> Notice:
        """The names of some units, for a message."""
        return listed([self.names[i] for i in np.flatnonzero(units)])

    def warn_of(self, units: np.ndarray, warning: Message, **values: Any) -> None:
        """Of some units, if there are any. The warning takes `units` and `values`."""
        if units.any():
            self.table.notes.append(warning(units=self.named(units), **values))

    def take(self, role: str, column: int, read: Numbers, unreadable: Message, *, needed: Any = True) -> np.ndarray:
        """A column's values. A row is bad where it is unreadable, or is empty but needed."""
        self.columns[role] = column
        header, values = self.table.headers[column], np.array(read.values)
        wrong = np.isnan(values) & needed
        wrong[list(read.unreadable)] = True
        empty = log_rows.NO_VALUE(header=header)
        for position in np.flatnonzero(wrong & self.kept).tolist():
            text = read.unreadable.get(position)
            self.spoil(position, empty if text is None else unreadable(header=header, text=text))
        return values

    def spoil(self, position: int, reason: Notice) -> None:
        self.bad.append((self.table.rows[position], reason))
        self.kept[position] = False

    def screen(self) -> None:
        """A few bad rows are left out and listed. More than one in a hundred is a fault in the reading."""
        bad = sorted([*self.bad, *self.table.broken], key=itemgetter(0))
        if self.kept.any() and (len(bad) <= len(self.table) // 100 or self.options.skip_bad_rows):
            return
        if not bad:
            raise InputError(log_rows.NO_ROWS_LEFT().at(self.table.source))
        (first, reason), others = bad[0], [row for row, _ in bad[1:]]
        where = tables.ROW(source=self.table.source, row=first)
        if not self.kept.any():
            raise InputError(log_rows.ALL_ROWS_BAD(where=where, reason=reason))
        notice = log_rows.BAD_ROW(where=where, reason=reason)
        if others:
            notice = log_rows.BAD_ROWS(where=where, reason=reason, others=rows_named(others))
        raise Question(notice, [{"skip_bad_rows": True}], None if len(bad) <= _FEW_BAD * len(self.table) else {})

    def warnings(self) -> list[Notice]:
        lost = summarised(self.bad)
        lost += [tables.LEFT_OUT(rows=self._named(found), reason=reason) for reason, found in self.left_out.items()]
        return [*self.table.warnings(), *(notice.at(self.table.source) for notice in lost)]

    def account(self) -> tuple[RowCounts, list[dict[str, Any]]]:
        """Counts of rows, and a table of those that were left out or flagged."""
        lost = len(self.table.left_out) + len(self.table.broken) + len(self.bad)
        counts: RowCounts = {
            "used": int(self.kept.sum()),
            "left_out": lost + sum(map(len, self.left_out.values())),
            "flagged": {reason.text(): len(positions) for reason, positions in self.flagged.items()},
        }
        listing = sorted((row, used, reason.text()) for row, used, reason in self._listing())
        return counts, [{"row": row, "used": used, "reason": text} for row, used, text in listing]

    def first_reasons(self) -> list[Notice]:
        """The reasons in that table that a report shows, in its order."""
        distinct = {(used, reason) for _, used, reason in self._listing()}
        in_order = sorted(distinct, key=lambda found: (found[0], found[1].text()))
        return [reason for _, reason in in_order[:MOST_REASONS]]

    def unit_named(self, name: str, option: str) -> int:
        identities = [identity(known) for known in self.names]
        if "unit" not in self.columns or identity(name) not in identities:
            known = self.names[:1000] if "unit" in self.columns else []
            notice = logs.NO_SUCH_UNIT(source=self.table.source, name=name, hint=suggest(name, known))
            raise InputError(notice.at(option))
        return identities.index(identity(name))

    def _listing(self) -> list[tuple[int, bool, Notice]]:
        """For each row that was left out or flagged: its number in the file, whether it was used, and the reason."""
        table = self.table
        lost = [*table.left_out, *table.broken, *self.bad]
        listing = [(row, False, reason) for row, reason in lost[:_MOST_LISTED]]
        for used, groups in ((False, self.left_out), (True, self.flagged)):
            listing += [(table.rows[p], used, why) for why, found in groups.items() for p in found[:_MOST_LISTED]]
        return listing

    def _named(self, positions: np.ndarray) -> Notice:
        return rows_named([self.table.rows[position] for position in positions.tolist()])


def read_rows(source: Any, options: LogOptions) -> Rows:
    """The unit and the event of each row."""
    table = read_table(source, HEADERS, options.table)
    fillers = settle_roles(table)
    events, column = read_events(table, options.events or {}), table.find("unit")
    if column is not None and table.options.named("unit") is None and _is_row_id(table, column, events):
        column = None
    unit, names = (np.zeros(len(table), int), ["unit"]) if column is None else labels(table, column)
    found = {"unit": column, "event": events.column, "mode": events.mode_column}
    columns = {role: column for role, column in found.items() if column is not None}
    rows = Rows(
        table,
        options,
        events,
        unit,
        names,
        np.ones(len(table), bool),
        columns,
        np.zeros(len(table), bool),
        also_used=fillers,
    )
    _question_spellings(table, names)
    if options.unit_names:
        rows.kept &= np.isin(unit, [rows.unit_named(name, "--unit") for name in options.unit_names])
    _question_selection(rows)
    complete_years(table, None if column is None else unit)
    leave_out_cancelled(rows)
    rows.lines = join_lines(rows)
    if column is not None and (nameless := [i for i, name in enumerate(names) if not name or is_error(name)]):
        positions = np.flatnonzero(np.isin(unit, nameless) & rows.kept)
        _question_nameless(rows, column, positions)
        for position in positions.tolist():
            rows.spoil(position, log_rows.NO_VALUE(header=table.headers[column]))
    if events.column is None and events.mode_column is not None and names_faults(table, events.mode_column):
        unnamed = _is_blank(table, events.mode_column) & ("" not in events.words)
        rows.flag(unnamed, log_rows.NO_FAULT(), log_rows.UNNAMED_FAULTS_COUNTED)
    _mark_survivors(table, events)
    if events.column is not None and (unclear := np.flatnonzero((events.codes == UNKNOWN) & rows.kept).tolist()):
        texts, header = table.texts(events.column), table.headers[events.column]
        for position in unclear:
            if word := texts[position][:40]:
                rows.spoil(position, log_rows.UNKNOWN_EVENT(header=header, text=word))
            else:
                rows.spoil(position, log_rows.NO_VALUE(header=header))
    return rows


def _question_nameless(rows: Rows, column: int, nameless: np.ndarray) -> None:
    """To skip many rows with no unit would lose failures, where the table shows whose they are."""
    table = rows.table
    if len(nameless) <= max(len(table) // 100, 1) or rows.options.skip_bad_rows:
        return
    where = table.where(int(nameless[0]), column)
    for _, other in table.candidates("unit"):
        if other != column and not _is_blank(table, other)[nameless].any():
            option = table.options.spell_column("unit", table.headers[other])
            notice = work_orders.UNITS_ELSEWHERE(where=where, header=table.headers[other], option=option)
            raise Question(notice, [{"columns": {"unit": table.name_of(other)}}])
    if nameless[0] > 0 and len(table) - len(nameless) == len(rows.names) - 1:
        raise InputError(work_orders.UNITS_NAMED_ONCE(where=where))


def _is_blank(table: Table, column: int) -> np.ndarray:
    return np.array([not text for text in table.texts(column)], bool)


def _mark_survivors(table: Table, events: Events) -> None:
    """A unit that entered service, with neither a later date nor an event, still works."""
    born, dated = table.candidates("in_service"), table.candidates("date")
    if born and dated and events.column is not None and (events.codes == UNKNOWN).any():
        nothing = _is_blank(table, events.column) & _is_blank(table, dated[0][1])
        events.codes[nothing & ~_is_blank(table, born[0][1])] = END


def _question_selection(rows: Rows) -> None:
    """A condition on the kind of job also drops the rows that say how long units were observed."""
    whole, column = rows.table.unselected, rows.events.column
    if whole is None or column is None:
        return
    words, staying = whole.texts(column), set(rows.table.rows)
    bounds = {word for word in set(words) if word_meaning(word, rows.options.events or {}) in (START, END, OVERHAUL)}
    lost = [i for i, word in enumerate(words) if word in bounds and whole.rows[i] not in staying]
    if "unit" in rows.columns and column not in rows.table.selected_by:
        names, known = whole.texts(rows.columns["unit"]), set(map(identity, rows.names))
        lost = [i for i in lost if identity(names[i]) in known]
    if lost:
        rows.table.notes.append(selection.BOUNDS_DROPPED(rows=rows_named([whole.rows[i] for i in lost])))


def measures(rows: Rows, measure_of: Callable[[str], str | None]) -> tuple[str, list[str]]:
    """The header of a column that gives each row's currency or unit of time, and those that the rows in use have."""
    table = rows.table
    for column in table.unrecognised():
        if (words := table.words(column)) and all(map(measure_of, words)):
            used = set(compress(table.texts(column), rows.kept.tolist()))
            return table.headers[column], sorted({measure_of(word) or word[:20] for word in used if word})
    return "", []


def _is_row_id(table: Table, column: int, events: Events) -> bool:
    """Whether "ID" numbers work orders and not units."""
    if fold(table.headers[column]) != "id" or np.count_nonzero(events.codes != FAILURE) > 1:
        return False
    return len(set(table.cells(column))) == len(table)


def _question_spellings(table: Table, names: list[str]) -> None:
    seen: dict[str, str] = {}
    for name in names[:5000]:
        other = seen.setdefault(re.sub(r"(?<!\d) | (?!\d)", "", fold(name)), name)
        if other != name and fold(name):
            table.notes.append(logs.UNITS_SPELT_ALIKE(first=other[:40], second=name[:40]))
            return


def repeats(rows: Rows, times: np.ndarray) -> np.ndarray:
    """Which rows are the same in every cell as an earlier one. Only those that share a unit and a time can be."""
    _, group, sizes = np.unique(times + math.pi * rows.unit, return_inverse=True, return_counts=True)
    repeated = sizes[group] > 1
    prints = np.fromiter(rows.table.fingerprints(repeated.tolist()), np.int64)
    repeated[np.flatnonzero(repeated)[np.unique(prints, return_index=True)[1]]] = False
    return repeated
