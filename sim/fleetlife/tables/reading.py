"""From a file or a frame to a `Table`: its separator or sheet, its header, and which rows are data."""

import gc
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from fleetlife.core import limits
from fleetlife.core.errors import InputError, Question
from fleetlife.core.files import legible, read_bytes
from fleetlife.core.messages import tables, workbooks
from fleetlife.tables import delimited, workbook
from fleetlife.tables.across import Turned, turn
from fleetlife.tables.body import fill, is_figure
from fleetlife.tables.formats import restore_numbers
from fleetlife.tables.options import TableOptions
from fleetlife.tables.sheet_xml import Marks
from fleetlife.tables.table import Cell, Row, Table, rows_named, text_of
from fleetlife.tables.where import select
from fleetlife.tables.words import AMOUNTS, Vocabulary, fold, listed, role_of

SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls")
_HEAD_ROWS = 60


def read_table(source: Any, vocabulary: Vocabulary, options: TableOptions | None = None) -> Table:
    """Read a file, a pandas frame or a dict of columns. The vocabulary tells the header from the titles above it.

    One with the role "year" admits a table that has its years across the top.
    """
    options = options or TableOptions()
    options.check_roles(list(vocabulary))
    table, marks = _found(source, _HeaderFinder(vocabulary, options))
    restore_numbers(table, marks)
    if options.where:
        select(table, options.where)
    if marks.hidden and (hidden := sorted(marks.hidden.intersection(table.across or table.rows))):
        option = options.spell("where", "HEADER!=VALUE")
        table.notes.append(workbooks.HIDDEN_ROWS(rows=rows_named(hidden), option=option))
    table.hidden = set() if table.across else marks.hidden_columns
    table.note_hidden(table.roles())
    table.note_gaps()
    return table


def _found(source: Any, finder: "_HeaderFinder") -> tuple[Table, Marks]:
    if isinstance(source, Mapping):
        source = _frame_of(source)
    if _is_frame(source):
        table = finder.across("table", workbook.frame_rows(source))
        return table or finder.table("table", workbook.frame_rows(source)), Marks()
    if not isinstance(source, str | os.PathLike):
        raise InputError(tables.NOT_A_TABLE(kind=type(source).__name__))
    label, data = legible(os.fsdecode(source)), _contents(Path(source))
    if workbook.is_workbook(data):
        return _from_workbook(label, data, finder)
    if finder.options.sheet is not None:
        raise InputError(tables.TEXT_HAS_NO_SHEETS().at(label))
    lines = delimited.lines_of(data, label)
    del data
    for separator in delimited.SEPARATORS:
        if table := finder.across(label, delimited.rows_of(lines, separator), separator):
            return table, Marks()
    separator = max(delimited.SEPARATORS, key=lambda mark: finder.merit(delimited.rows_of(lines, mark)))
    return finder.table(label, delimited.rows_of(lines, separator), separator), Marks()


def _is_frame(source: Any) -> bool:
    return hasattr(source, "iloc") and hasattr(source, "columns")


def _frame_of(columns: Mapping[str, Any]) -> Any:
    import pandas

    try:
        return pandas.DataFrame(dict(columns))
    except (ValueError, TypeError) as error:
        raise InputError(tables.UNEVEN_DICT(reason=str(error)).at("table")) from None


def _contents(path: Path) -> bytes:
    size = os.path.getsize(path) if os.path.isfile(path) else None
    if size is not None and size > limits.TABLE_BYTES:
        raise InputError(tables.TOO_LARGE(megabytes=limits.TABLE_BYTES / 1e6).at(path))
    return read_bytes(path, limits.TABLE_BYTES if size is None else size + 1_000_000)


def _from_workbook(label: str, data: bytes, finder: "_HeaderFinder") -> tuple[Table, Marks]:
    """The sheet whose header is best understood."""
    most, names, best, others = -1, [], None, []
    for sheet in workbook.sheets_of(data, label, finder.options.sheet):
        turned = finder.turned(sheet.rows)
        known, _, width, _ = finder.merit(turned.rows if turned else sheet.rows)
        if width and known > most:
            most, names, best = known, [sheet.name], sheet
        elif width and known == most:
            names.append(sheet.name)
        if known > 1:
            others.append(sheet.name)
    if best is None:
        raise InputError(tables.EMPTY().at(label))
    if len(names) > 1:
        option = finder.options.spell("sheet", names[0])
        answers = [finder.options.answer("sheet", name) for name in (*names, "NAME")]
        raise Question(tables.AMBIGUOUS_SHEET(names=listed(names), option=option).at(label), answers[:-1], answers[-1])
    table = finder.across(label, best.rows)
    if table is None:
        table = finder.table(label, best.rows)
        _count_merged_amounts_once(table, best)
    if others := [name for name in others if name not in names]:
        table.notes.append(tables.OTHER_SHEETS(name=names[0], others=listed(others)))
    return table, best.marks


def _count_merged_amounts_once(table: Table, sheet: workbook.Sheet) -> None:
    """A name or a date that is merged down several rows belongs to each. An amount belongs to the first."""
    for column, rows in sheet.merges:
        table.merged.setdefault(column, set()).update(rows)
    for column, role in table.roles().items():
        if role in AMOUNTS and (below := table.merged.get(column)):
            cells = zip(table.rows, table.cells(column), strict=True)
            table.rewrite(column, ["" if row in below else cell for row, cell in cells])


class _HeaderFinder:
    def __init__(self, vocabulary: Vocabulary, options: TableOptions) -> None:
        self.vocabulary, self.options = vocabulary, options
        self.role_of = cache(partial(role_of, vocabulary=vocabulary))
        self.named = {fold(name) for role in options.columns for name in options.named(role) or []}

    def merit(self, rows: Iterable[Row]) -> tuple[int, bool, int, int]:
        """How good a table some rows make: its known headers, whether the rows fit under them, and its width."""
        head = _head(iter(rows))
        if not head:
            return 0, False, 0, 0
        position = self._position(head)
        header = head[position][1]
        fitting = [len(_trimmed(cells)) <= len(header) for _, cells in head[position + 1 :]]
        return self._known(header), sum(fitting) >= 0.8 * len(fitting), len(_filled(header)), len(header)

    def turned(self, rows: Iterable[Row]) -> Turned | None:
        if "year" not in self.vocabulary:
            return None
        return turn(rows, lambda label: (0, "") if fold(label) in self.named else self.role_of(label))

    def across(self, source: str, rows: Iterable[Row], separator: str | None = None) -> Table | None:
        """The table, if it has its years across the top."""
        turned = self.turned(rows)
        if turned is None:
            return None
        table = self.table(source, turned.rows, separator)
        table.across = turned.file_rows
        return table

    def table(self, source: str, rows: Iterable[Row], separator: str | None = None) -> Table:
        rest = iter(rows)
        head = _head(rest)
        if not head:
            raise InputError(tables.EMPTY().at(source))
        position = self._position(head)
        number, cells = head[position]
        body = head[position + 1 :]
        width = max(len(_trimmed(row)[: len(cells)]) for _, row in head[position:])
        if width > limits.TABLE_COLUMNS:
            raise InputError(tables.TOO_MANY_COLUMNS(limit=limits.TABLE_COLUMNS).at(source))
        if all(map(is_figure, _filled(cells))) and not self.named:
            raise InputError(tables.NO_HEADERS(row=number).at(source))
        headers = [text_of(cell)[: limits.NAME_LENGTH] or f"column {i + 1}" for i, cell in enumerate(cells[:width])]
        table = Table(source, headers, self.options, self.vocabulary, separator)
        table.left_out += [(row, tables.ABOVE_THE_HEADER()) for row, above in head[:position] if _is_data(above, width)]
        with _no_collection():
            fill(table, chain(body, rest), len(cells))
        if not len(table):
            table.refuse_broken()
            raise InputError(tables.NO_DATA(row=number).at(source))
        return table

    def _position(self, head: list[Row]) -> int:
        """The first of the rows that name the most columns."""

        def score(position: int) -> tuple[bool, int, int]:
            filled = _filled(head[position][1])
            words = len(filled) - sum(map(is_figure, filled))
            return 2 * words > len(filled), self._known(filled), words

        # A header is not sought below a run of data, in which a word may happen to name a role.
        widest = max(len(_filled(cells)) for _, cells in head)
        data = [_is_data(cells, widest) and len(_filled(cells)) > widest - 2 for _, cells in head]
        runs = (i for i in range(1, len(head)) if all(data[i : i + 3]) and any(score(j)[1] for j in range(i)[-3:]))
        return max(range(next(runs, len(head)) if widest > 3 else len(head)), key=score)

    def _known(self, cells: list[Cell]) -> int:
        texts = [
            cell for cell in cells[: limits.TABLE_COLUMNS] if isinstance(cell, str) and re.search(r"[^\W\d]", cell)
        ]
        roles = {found[1] for text in texts if (found := self.role_of(text))}
        return len(roles) + 2 * len(self.named & set(map(fold, texts)))


@contextmanager
def _no_collection() -> Iterator[None]:
    """Rows hold no cycles, and looking for some takes half the time of reading a long table."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _head(rows: Iterator[Row]) -> list[Row]:
    return list(islice((row for row in rows if _filled(row[1])), _HEAD_ROWS))


def _filled(cells: list[Cell]) -> list[Cell]:
    return list(islice((cell for cell in cells if not isinstance(cell, str) or cell.strip()), limits.TABLE_COLUMNS + 1))


def _trimmed(cells: list[Cell]) -> list[Cell]:
    end = len(cells)
    while end and not text_of(cells[end - 1]):
        end -= 1
    return cells[:end]


def _is_data(cells: list[Cell], width: int) -> bool:
    filled = _filled(cells)
    return len(filled) >= max(width - 1, min(width, 3)) and any(map(is_figure, filled))
