"""Work orders: those that were never carried out, and those that take several lines."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from fleetlife.core.messages import log_rows
from fleetlife.core.messages import work_orders as messages
from fleetlife.records.reading.vocabulary import END, START
from fleetlife.tables.contents import holding
from fleetlife.tables.dates import dates, is_dated
from fleetlife.tables.numbers import numbers
from fleetlife.tables.table import Table, rows_named
from fleetlife.tables.words import NO, YES, fold, is_missing, key

if TYPE_CHECKING:
    from fleetlife.records.reading.rows import Rows

_PAPERWORK = re.compile(
    r"((work )?order |wo |system |sys |user |notification )?(status|state)|wostatus|sttxt|ustxt"
    r"|(estado|estatus|status|stat|situacao|situacion)( (ot|os|orden|ordem|aviso|nota|trabajo|sist|sistema|usuario))+"
    r"|estado|estatus|situacao|situacion"
)
_CANCELLED = re.compile(
    r"(can )?cancell?ed|can|cancel|void(ed)?|rejected|deleted|duplicate|not (executed|done|performed|carried out)"
    r"|(anulad|cancelad|rechazad|rejeitad|eliminad|duplicad)[oa]|(no|nao) (ejecutad|executad|realizad)[oa]"
)
_CALLED_OFF = re.compile(r"(cancell?ed|(anulad|cancelad|rechazad)[oa]|won t do)\b")
_CARRIED_OUT = re.compile(r"executed|performed|(ejecutad|executad|realizad)[oa]")
_NOT_EXECUTED = {"ncmp", "dlfl", "dlt", "neje", "noej", "ptbo", "nexe", "mrel"}
"""SAP's codes for "not executed" and "to be deleted", in English, Spanish and Portuguese."""
_NOT_BEGUN = {"crtd", "abie", "aber", "wappr", "wsch", "wmatl"}
_NOT_STARTED = re.compile(r"(not?|sin|nao) (yet )?(started|iniciad[oa]|iniciar|comenzad[oa]|empezad[oa])")
_OPEN = re.compile(r"open|pending|waiting|abiert[oa]|abert[oa]|pendiente|pendente")
_DONE = re.compile(r"\b(done|closed?|comp|completed?|finished|(cerrad|finalizad|terminad|concluid|encerrad)[oa])\b")
_DIGIT = re.compile("[1-9]")
_DAYS_OF_AN_ORDER = 90
_SHARE_OF_THE_METER = 0.01


@dataclass(frozen=True)
class Lines:
    """The positions of the further lines of work orders, and for each the line that stands for its order."""

    further: np.ndarray = field(default_factory=lambda: np.empty(0, int))
    main: np.ndarray = field(default_factory=lambda: np.empty(0, int))

    def add_up(self, costs: np.ndarray, unreadable: np.ndarray) -> None:
        """Give each order the sum of its lines. If one of them is unreadable, so is the sum."""
        known = ~np.isnan(costs[self.further])
        main = self.main[known]
        costs[main] = np.nan_to_num(costs[main])
        np.add.at(costs, main, costs[self.further[known]])
        unreadable[self.main[unreadable[self.further]]] = True


def leave_out_cancelled(rows: "Rows") -> None:
    table = rows.table
    if table.options.named("status") is None:
        columns = [i for i, header in enumerate(table.headers) if _PAPERWORK.fullmatch(key(header))]
    else:
        columns = [column for _, column in table.candidates("status")]
    statuses = {column: table.texts(column) for column in columns if column != rows.events.column}
    void = np.zeros(len(table), bool)
    for texts in statuses.values():
        void |= _among(texts, set(filter(_is_void, set(texts))))
    for column in holding(table, table.unrecognised(), "yes or no") if table.options.named("status") is None else ():
        header = key(table.headers[column])
        if means := YES if _CANCELLED.fullmatch(header) else NO if _CARRIED_OUT.fullmatch(header) else None:
            void |= _among(table.texts(column), {word for word in table.words(column) if means.fullmatch(fold(word))})
            rows.also_used[column] = "status"
    rows.leave_out(void, log_rows.CANCELLED())
    for column, texts in statuses.items():
        if is_paperwork(table, column):
            rows.also_used[column] = "status"
        if (unstarted := set(filter(_is_waiting, set(texts)))) and (when := _time_column(table)) is not None:
            rows.leave_out(_among(texts, unstarted) & _among(table.texts(when), {""}), messages.NOT_BEGUN())
            unstarted = {text for text in unstarted if _NOT_STARTED.fullmatch(fold(text))}
            rows.leave_out(_among(texts, unstarted), messages.NOT_BEGUN())
        codes = {text: _NOT_BEGUN.intersection(fold(text).split()) for text in set(texts)}
        if waiting := {text for text in codes if codes[text]}:
            parts = ",".join(sorted(set().union(*codes.values()))).upper()
            option = table.options.spell("where", f"{table.headers[column]}!~{parts}")
            rows.flag(_among(texts, waiting), messages.NOT_BEGUN(), messages.OPEN_ORDERS_COUNTED, option=option)


def _is_void(status: str) -> bool:
    words = fold(status)
    return bool(_CANCELLED.fullmatch(words) or _CALLED_OFF.match(words) or _NOT_EXECUTED.intersection(words.split()))


def _is_waiting(status: str) -> bool:
    words = fold(status)
    return bool(_NOT_STARTED.fullmatch(words) or _OPEN.fullmatch(words) or _NOT_BEGUN.intersection(words.split()))


def is_paperwork(table: Table, column: int) -> bool:
    """Whether a column says how far orders have got, and so nothing of what they were for."""
    is_status = _PAPERWORK.fullmatch(key(table.headers[column]))
    return bool(is_status) and any(_is_void(w) or _is_waiting(w) or _DONE.search(fold(w)) for w in table.words(column))


def _among(texts: list[str], wanted: set[str]) -> np.ndarray:
    return np.array([text in wanted for text in texts]) if wanted else np.zeros(len(texts), bool)


def join_lines(rows: "Rows") -> Lines:
    """Make one event of the lines that share an order's number, or a merged time, or that leave all that blank."""
    table = rows.table
    are_lives = rows.options.kind == "lifetimes" or (rows.events.is_status and "unit" not in rows.columns)
    when = _time_column(table)
    if when is None or table.options.named("order") == [] or (are_lives and not table.options.named("order")):
        return Lines()
    number = next((column for _, column in table.candidates("order") if not table.is_empty(column)), None)
    orders = _orders(rows, number, when)
    if not orders:
        return Lines()
    if number is not None:
        rows.columns["order"] = number
    jobs = _jobs(rows, orders, when)
    further = np.array([line for job in jobs for line in job[1:]], int)
    lines = Lines(further, np.array([job[0] for job in jobs for _ in job[1:]], int))
    if not len(further):
        return lines
    lines = _question_echoes(rows, lines)
    rows.leave_out(
        _mask(table, lines.further), messages.FURTHER_LINE(option=table.options.spell_column("order", "none"))
    )
    return lines


def _time_column(table: Table) -> int | None:
    found = (column for role in ("date", "time", "gap") for _, column in table.candidates(role))
    return next((column for column in found if not table.is_empty(column)), None)


def _mask(table: Table, positions: np.ndarray) -> np.ndarray:
    mask = np.zeros(len(table), bool)
    mask[positions] = True
    return mask


def _orders(rows: "Rows", number: int | None, when: int) -> list[list[int]]:
    """The positions of the lines of each order that has several."""
    table = rows.table
    names = [] if number is None else table.texts(number)
    is_named = table.options.named("order") is not None
    hashes = np.sort(np.fromiter(map(hash, names), np.int64, len(names)))
    counts = Counter(names if (hashes[1:] == hashes[:-1]).any() else ())
    shared = {name for name, count in counts.items() if count > 1 and _is_order_number(name, is_named)}
    continued = _continued(rows, when, names)
    if not shared and not continued:
        return []
    orders: dict[str | int, list[int]] = defaultdict(list)
    order: str | int = 0
    for position in range(len(table)):
        if names and names[position] in shared:
            order = names[position]
        elif position not in continued:
            order = position
            if position + 1 not in continued:
                continue
        orders[order].append(position)
    is_job = (rows.kept & ~np.isin(rows.events.codes, (START, END))).tolist()
    return [jobs for lines in orders.values() if len(jobs := [line for line in lines if is_job[line]]) > 1]


def _is_order_number(text: str, is_named: bool) -> bool:
    if is_named:
        return not is_missing(text)
    return text.count(" ") < 2 and bool(_DIGIT.search(text))


def _continued(rows: "Rows", when: int, names: list[str]) -> set[int]:
    """The rows that carry on the one above: merged with it, or blank as such a row is once saved as text."""
    table, found = rows.table, set()
    if merged := table.merged.get(when):
        found = {position for position, row in enumerate(table.rows) if row in merged}
    costs = {column for _, column in table.candidates("cost")}
    if costs and (blank := {position for position, cell in enumerate(table.cells(when)) if cell == ""}):
        telling = [table.texts(rows.columns[role]) for role in ("unit", "event") if role in rows.columns]
        # A line says what it was for. A bare amount may be a subtotal.
        details = [table.texts(column) for column in table.unrecognised()]
        for position in blank if telling else ():
            is_described = any(re.search(r"[^\W\d]{2}", texts[position]) for texts in details)
            if is_described and not any(texts[position] for texts in telling):
                found.add(position)
    return {i for i in found if i and table.rows[i - 1] + 1 == table.rows[i] and not (names and names[i])}


def _jobs(rows: "Rows", orders: list[list[int]], when: int) -> list[list[int]]:
    """The lines of each event, the earliest first. An order may cover several units, or several kinds of job."""
    table = rows.table
    times, reach = _times(table, when, orders)
    unit, codes = rows.unit.tolist(), rows.events.codes.tolist()
    words = table.texts(rows.columns["event"]) if "event" in rows.columns else None
    jobs, apart = [], []
    for order in orders:
        by_kind: dict[tuple[int, int], list[int]] = defaultdict(list)
        kind = unit[order[0]], codes[order[0]]
        for line in order:
            whose = unit[line] if rows.names[unit[line]] else kind[0]
            kind = whose, codes[line] if words is None or words[line] else kind[1]
            by_kind[kind].append(line)
        for lines in by_kind.values():
            lines.sort(key=times.__getitem__)
            job = [lines[0]]
            jobs.append(job)
            for line in lines[1:]:
                if reach < times[line] - times[job[0]] < np.inf:
                    job = []
                    jobs.append(job)
                    apart.append(table.rows[line])
                job.append(line)
    for job in jobs:
        _lead_with_whole_line(rows, job, words)
    if apart and "order" in rows.columns:
        header = table.headers[rows.columns["order"]]
        option = table.options.spell_column("order", header)
        table.notes.append(messages.ORDER_NUMBERS_REUSED(header=header, rows=rows_named(sorted(apart)), option=option))
    return jobs


def _lead_with_whole_line(rows: "Rows", job: list[int], words: list[str] | None) -> None:
    """The line that stands for an order must name its unit and its event."""
    whole = next((line for line in job if rows.names[rows.unit[line]] and (words is None or words[line])), job[0])
    job.remove(whole)
    job.insert(0, whole)


def _times(table: Table, when: int, orders: list[list[int]]) -> tuple[list[float], float]:
    """Each row's time, infinite where it has none, and how far apart the lines of one order may be."""
    role, cells = table.roles()[when], table.cells(when)
    if role == "gap" or all(cells[line] == cells[order[0]] for order in orders for line in order):
        return [0.0] * len(table), np.inf
    is_date = role == "date" or is_dated(table, when)
    times = np.array((dates if is_date else numbers)(table, when).values)
    reach = _DAYS_OF_AN_ORDER if is_date else _SHARE_OF_THE_METER * np.nan_to_num(times).max()
    if table.options.named("order"):
        reach = np.inf
    return np.nan_to_num(times, nan=np.inf).tolist(), reach


def _question_echoes(rows: "Rows", lines: Lines) -> Lines:
    """Some exports repeat a line, or give the order's whole cost on each. Added up, that would multiply it."""
    table = rows.table
    costs = [column for _, column in table.candidates("cost") if not table.is_empty(column)]
    if not costs:
        return lines
    texts = np.array(table.texts(costs[0]), object)
    is_amount = np.array([bool(_DIGIT.search(text)) for text in texts[lines.further]])
    echoes = is_amount & (texts[lines.further] == texts[lines.main])
    if not echoes.any() or not (echoes == is_amount).all():
        involved = _mask(table, np.append(lines.main, lines.further))
        prints = np.fromiter(table.fingerprints(involved.tolist()), np.int64)
        first = np.flatnonzero(involved)[np.unique(prints, return_index=True)[1]]
        echoes = is_amount & ~_mask(table, first)[lines.further]
    if not rows.options.drop_repeats:
        rows.flag(_mask(table, lines.further[echoes]), messages.REPEATED_COST(), messages.REPEATED_COSTS_ADDED)
        return lines
    rows.leave_out(_mask(table, lines.further[echoes]), log_rows.REPEAT())
    return Lines(lines.further[~echoes], lines.main[~echoes])
