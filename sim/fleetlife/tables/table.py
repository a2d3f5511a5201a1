"""A table once its header is found: cells by column, and the row of the file that each came from."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, compress, islice, pairwise
from operator import itemgetter
from typing import Any

from fleetlife.core.errors import InputError, Question, suggest
from fleetlife.core.messages import tables, workbooks
from fleetlife.core.notices import Notice
from fleetlife.tables.options import TableOptions
from fleetlife.tables.words import UNSAVED, Vocabulary, fold, is_scaled, listed, role_of

Cell = str | float
"""Text, or a number that a workbook or a frame holds as one. Their dates become ISO text."""
Row = tuple[int, list[Cell]]
"""A row's number in its file, and its cells."""
Block = str | list[Cell]
"""Some cells of a column. Text is joined with NULs, which takes a tenth of the memory of separate strings."""


def text_of(cell: Cell) -> str:
    """A cell as text, with its spaces evened out."""
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def cells_of(block: Block) -> list[Cell]:
    return block.split("\0") if isinstance(block, str) else block  # type: ignore[return-value]


def block_of(cells: Sequence[Cell]) -> Block:
    try:
        return "\0".join(cells)  # type: ignore[arg-type]
    except TypeError:
        return list(cells)


@dataclass
class Table:
    source: str
    headers: list[str]
    options: TableOptions
    vocabulary: Vocabulary
    separator: str | None = None
    blocks: list[list[Block]] = field(default_factory=list)
    """Runs of rows, each with a block for each column."""
    rows: list[int] = field(default_factory=list)
    """The number in the file of each row of data."""
    left_out: list[tuple[int, Notice]] = field(default_factory=list)
    """Rows that hold no data, such as totals, each with the reason."""
    broken: list[tuple[int, Notice]] = field(default_factory=list)
    """Rows that may hold data but cannot be read, each with the reason."""
    notes: list[Notice] = field(default_factory=list)
    """Warnings about how the cells were read. `warnings` puts the file's name before each."""
    merged: dict[int, set[int]] = field(default_factory=dict)
    """By column, the rows of the file whose cell is merged with the one above."""
    across: list[int] | None = None
    """Where the years ran across the top: the file's row for each column. `rows` then holds the file's columns."""
    recast: dict[int, tuple[int, str] | None] = field(default_factory=dict)
    """The rank and role, or None, of each column whose cells show that its header misleads."""
    unselected: "Table | None" = None
    """The table as it was before conditions dropped some of its rows."""
    selected_by: list[int] = field(default_factory=list)
    """The columns that those conditions are about."""
    contents: dict[int, Any] = field(default_factory=dict)
    """What columns were found to hold. See `contents.content_of`."""
    hidden: set[int] = field(default_factory=set)
    """The columns that a sheet does not show."""
    _known: dict[str, tuple[int, str] | None] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, column: int) -> list[Cell]:
        return list(chain.from_iterable(cells_of(run[column]) for run in self.blocks))

    def sample(self, column: int) -> list[Cell]:
        """The first cells of a column."""
        return list(islice(chain.from_iterable(cells_of(run[column]) for run in self.blocks), 2000))

    def texts(self, column: int) -> list[str]:
        return list(chain.from_iterable(_texts_of(run[column]) for run in self.blocks))

    def mentions(self, column: int, part: str) -> bool:
        """Whether some cell of a column holds a piece of text. It is quick on a long table."""
        blocks = (run[column] for run in self.blocks)
        return any(part in (b if isinstance(b, str) else "\0".join(c for c in b if isinstance(c, str))) for b in blocks)

    def rewrite(self, column: int, cells: list[Cell]) -> None:
        self.contents.pop(column, None)
        first = 0
        for run in self.blocks:
            size = _size(run)
            run[column], first = block_of(cells[first : first + size]), first + size

    def keep(self, wanted: Sequence[bool]) -> None:
        """Drop the other rows."""
        first, runs = 0, []
        for run in self.blocks:
            which, first = wanted[first : first + _size(run)], first + _size(run)
            if any(which):
                runs.append([block_of(list(compress(cells_of(block), which))) for block in run])
        self.contents = {}
        self.blocks, self.rows = runs, list(compress(self.rows, wanted))

    def fingerprints(self, wanted: Sequence[bool]) -> Iterator[int]:
        """A hash of each whole row that is wanted, by which repeats are found."""
        first = 0
        for run in self.blocks:
            size = _size(run)
            which, first = wanted[first : first + size], first + size
            if any(which):
                yield from map(hash, compress(zip(*map(_hashable, run), strict=True), which))

    def index(self, name: str) -> int:
        """The column with a header, or at a position counted from 1."""
        for same in (str.strip, fold, _bare):
            found = [i for i, header in enumerate(self.headers) if same(name) and same(header) == same(name)]
            if len(found) == 1:
                return found[0]
            if found:
                places = listed([i + 1 for i in found])
                raise InputError(tables.REPEATED_HEADER(positions=places, name=name).at(self.source))
        if name.isascii() and name.isdigit() and len(name) < 5 and 1 <= int(name) <= len(self.headers):
            return int(name) - 1
        raise InputError(tables.NO_SUCH_COLUMN(name=name, hint=suggest(name, self.headers)).at(self.source))

    def candidates(self, role: str) -> list[tuple[int, int]]:
        """(rank, column) of every column that plays a role: those that the user named, or else by their headers."""
        named = self.options.named(role)
        if named is not None:
            return [(0, column) for column in dict.fromkeys(map(self.index, named))]
        taken = {self.index(name) for other in self.options.columns for name in self.options.named(other) or []}
        roles = {i: self.recast.get(i, found) for i, found in enumerate(self._by_header()) if i not in taken}
        return sorted((found[0], i) for i, found in roles.items() if found and found[1] == role)

    def _by_header(self) -> list[tuple[int, str] | None]:
        for header in self.headers:
            if header not in self._known:
                self._known[header] = role_of(header, self.vocabulary)
        return [self._known[header] for header in self.headers]

    def roles(self) -> dict[int, str]:
        """The role of each column that may play one."""
        return {column: role for role in self.vocabulary for _, column in self.candidates(role)}

    def find(self, role: str) -> int | None:
        """The one column that plays a role, if there is one. A column with no values plays none unless named."""
        found = self.candidates(role)
        if self.options.named(role) is None:
            found = [(rank, column) for rank, column in found if not self.is_empty(column)]
        best = [column for rank, column in found if rank == found[0][0]]
        if len(best) > 1:
            names = [f'"{self.headers[column]}"' for column in best[:5]]
            choice = self.options.spell_column(role, self.name_of(best[0]))
            raise self.asks_for(role, tables.AMBIGUOUS_COLUMN(names=names, role=role, option=choice), best)
        if best and role != "cost":
            self.refuse_unsaved(best[0])
        return best[0] if best else None

    def name_of(self, column: int) -> str:
        """As an option must give it."""
        header = self.headers[column]
        is_clear = self.headers.count(header) == 1 and header.strip().lower() != "none"
        return header if is_clear else str(column + 1)

    def asks_for(self, role: str, notice: Notice, columns: Sequence[int]) -> InputError:
        """The refusal for a role that any of some columns may play. One alone is advised."""
        if not columns:
            return InputError(notice.at(self.source))
        answers = [self.options.answer("columns", {role: self.name_of(column)}) for column in columns]
        blank = self.options.answer("columns", {role: "HEADER"}) if len(columns) > 1 else None
        return Question(notice.at(self.source), answers, blank)

    def refuse_unsaved(self, column: int) -> None:
        """For a column whose every value counts."""
        if self.separator is None and self.mentions(column, UNSAVED) and UNSAVED in (cells := self.cells(column)):
            raise InputError(workbooks.UNSAVED_FORMULA(where=self.where(cells.index(UNSAVED), column)))

    def unrecognised(self) -> list[int]:
        """The columns with values that play no role."""
        known = self.roles()
        return [column for column in range(len(self.headers)) if column not in known and not self.is_empty(column)]

    def words(self, column: int) -> set[str]:
        """The different texts among the first cells of a column."""
        return set(map(text_of, set(self.sample(column)))) - {""}

    def require(self, role: str, what: Notice) -> int:
        """The one column that plays a role. `what` is a phrase for what it holds."""
        column = self.find(role)
        if column is None:
            raise self.lacks(role, what)
        return column

    def lacks(self, role: str, what: Notice, likely: Sequence[int] = ()) -> InputError:
        """The refusal for a role that no header names, with the columns that are `likely` to play it."""
        filled = [f'"{header}"' for i, header in enumerate(self.headers) if not self.is_empty(i)]
        notice = tables.MISSING_COLUMN(
            what=what, filled=listed(filled, most=20), option=self.options.spell_column(role)
        )
        return self.asks_for(role, notice, likely)

    def is_empty(self, column: int) -> bool:
        blocks = (run[column] for run in self.blocks)
        return not any(b.replace("\0", "").strip() if isinstance(b, str) else any(map(text_of, b)) for b in blocks)

    def is_numbering(self, column: int) -> bool:
        """Whether a column only numbers the rows: 1, 2, 3 and on, perhaps starting again for each unit."""
        texts = [text for text in map(text_of, self.sample(column)) if text]
        if len(texts) < 3 or not all(text.isdecimal() and len(text) < 10 for text in texts):
            return False
        places = list(map(int, texts))
        return places[0] == 1 and max(places) > 2 and all(b in (a + 1, 1) for a, b in pairwise(places))

    def where(self, position: int, column: int | None = None) -> Notice:
        """The place of a row of data, or of one of its cells, as the `where` of a message."""
        if self.across is not None:
            row, header = self.across[column or 0], self.headers[column or 0]
            return tables.CELL_ACROSS(source=self.source, row=row, header=header, column=self.rows[position])
        if column is None:
            return tables.ROW(source=self.source, row=self.rows[position])
        return tables.CELL(source=self.source, row=self.rows[position], header=self.headers[column])

    def note_once(self, notice: Notice) -> None:
        """For a warning about a column that may be read more than once."""
        if notice not in self.notes:
            self.notes.append(notice)

    def note_scale(self, column: int) -> None:
        """Warn of a header that says its numbers are thousands or millions."""
        if is_scaled(self.headers[column]):
            self.notes.append(tables.SCALED_COLUMN(header=self.headers[column]))

    def note_zeros(self, column: int, values: Sequence[float]) -> None:
        """Warn of a column of nothing but zeros, which is how some programs store formulas."""
        if len(values) > 1 and not any(values):
            self.note_once(tables.ALL_ZEROS(header=self.headers[column]))

    def note_gaps(self) -> None:
        """Warn of the columns that would play a role, but are empty or have formulas with no value."""
        columns = sorted(self.roles())
        if empty := [f'"{self.headers[column]}"' for column in columns if self.is_empty(column)]:
            self.notes.append(tables.EMPTY_COLUMNS(headers=listed(empty)))
        for column in columns:
            if self.separator is None and self.mentions(column, UNSAVED):
                rows = [row for row, cell in zip(self.rows, self.cells(column), strict=True) if UNSAVED in str(cell)]
                self.notes.append(workbooks.UNSAVED_FORMULAS(header=self.headers[column], rows=rows_named(rows)))

    def note_hidden(self, used: Iterable[int]) -> None:
        """Warn of hidden columns among those in use. People hide the old figures, and show the new beside them."""
        if hidden := [f'"{self.headers[column]}"' for column in sorted(self.hidden.intersection(used))]:
            self.note_once(workbooks.HIDDEN_COLUMNS(headers=listed(hidden), option=self.options.spell_column("ROLE")))

    def refuse_broken(self) -> None:
        """For tables in which every row counts."""
        for row, reason in self.broken:
            raise InputError(tables.BROKEN_ROW(where=tables.ROW(source=self.source, row=row), reason=reason))

    def warnings(self) -> list[Notice]:
        """The notes, and the rows left out by reason."""
        return [note.at(self.source) for note in (*self.notes, *summarised([*self.left_out, *self.broken]))]


def summarised(left_out: Sequence[tuple[int, Notice]], most: int = 8) -> list[Notice]:
    """A warning for each reason for which rows were left out."""
    by_reason = defaultdict(list)
    for row, reason in sorted(left_out, key=itemgetter(0)):
        by_reason[reason].append(row)
    groups = list(by_reason.items())
    notices = []
    for reason, rows in groups[:most]:
        is_harmless = reason.is_a(tables.TOTALS, tables.REPEATS_THE_HEADER)
        message = tables.NOT_DATA if is_harmless else tables.LEFT_OUT
        notices.append(message(rows=rows_named(rows), reason=reason))
    if others := sorted(row for _, rows in groups[most:] for row in rows):
        notices.append(tables.OTHERS_LEFT_OUT(rows=rows_named(others)))
    return notices


def rows_named(rows: Sequence[int]) -> Notice:
    """How many rows there are and the first few of them, as a value for a message."""
    if len(rows) == 1:
        return tables.ONE_ROW(row=rows[0])
    return tables.SEVERAL_ROWS(count=len(rows), rows=listed(rows))


def _texts_of(block: Block) -> list[str]:
    if isinstance(block, str) and " \0" not in block and "\0 " not in block and text_of(block) == block:
        return block.split("\0")
    cells = cells_of(block)
    distinct = {cell: text_of(cell) for cell in set(cells)}
    return list(map(distinct.__getitem__, cells))


def _size(run: list[Block]) -> int:
    return run[0].count("\0") + 1 if isinstance(run[0], str) else len(run[0])


def _bare(header: str) -> str:
    return fold(header.split("(")[0]).replace(" ", "")


def _hashable(block: Block) -> list[Cell]:
    # As text, since Python gives -1.0 and -2.0 one hash.
    return cells_of(block) if isinstance(block, str) else [str(cell) for cell in block]
