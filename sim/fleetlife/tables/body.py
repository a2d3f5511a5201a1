"""Telling the rows of data from the units, totals, repeated headers and footnotes among them."""

import re
from collections.abc import Iterator
from itertools import islice
from operator import itemgetter

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import tables
from fleetlife.core.notices import Notice
from fleetlife.tables.delimited import too_many_rows
from fleetlife.tables.table import Block, Cell, Row, Table, block_of, text_of
from fleetlife.tables.words import fold, is_currency, is_missing, time_unit

_RUN = 2_000
_TOTAL = re.compile(r"((grand|gran|sub) ?)?total(s|es)?( .*)?|.* total|sumas?|sum|average|mean|promedio|media")
_TOTAL_PARTS = ("total", "sum", "average", "mean", "medi")
_FIGURE = re.compile(r"[^\w]*(?:[A-Z]{3} )?\d[\d\W]*(?:[eE][+-]?\d+|T[\d:.+Z-]+| [^\W\d]{1,7})?")
_AMOUNT = re.compile(r"\D{0,6}\d[\d.,'\s]*(?:[eE][+-]?\d+)?\D{0,8}")


def is_figure(cell: Cell) -> bool:
    """Whether a cell looks like a number or a date."""
    return not isinstance(cell, str) or bool(_FIGURE.fullmatch(cell.strip()[:60]))


def fill(table: Table, rows: Iterator[Row], header_cells: int) -> None:
    """Put the rows of data in a table, and note the others."""
    fitted = _fitted(table, rows, header_cells)
    run = list(islice(fitted, _RUN))
    if len(run) > 1 and _is_units(run[0][1]) and any(map(is_figure, run[1][1])):
        units = [text_of(cell).strip("()[]") for cell in run.pop(0)[1]]
        table.headers = [
            f"{name} ({unit})" if unit.strip("-") else name for name, unit in zip(table.headers, units, strict=True)
        ]
    while run:
        following = list(islice(fitted, _RUN))
        if len(following) < _RUN:
            run, following = run + following, []
            _drop_footer(table, run)
        _store(table, run)
        run = following


def _fitted(table: Table, rows: Iterator[Row], header_cells: int) -> Iterator[Row]:
    """The rows that are not blank, each as wide as the header."""
    width = len(table.headers)
    most = min(limits.TABLE_ROWS, limits.TABLE_CELLS // width)
    for count, row in enumerate(rows):
        number, cells = row
        if count > most:
            raise too_many_rows(table.source) if most == limits.TABLE_ROWS else _too_many_cells(table)
        first = cells[0] if cells else ""
        if isinstance(first, str) and not first.strip() and not any(map(text_of, cells)):
            continue
        if len(cells) == width:
            yield row
        elif len(cells) < min(width, 4) and "---" in str(cells) and not "".join(map(str, cells)).strip("-+= "):
            continue  # A ruled line, as in a list printed from SAP.
        elif table.separator and len(cells) > header_cells and any(map(text_of, cells[width:])):
            table.broken.append((number, tables.EXTRA_CELLS(separator=table.separator)))
        else:
            yield number, (cells + [""] * (width - len(cells)))[:width]


def _too_many_cells(table: Table) -> InputError:
    return InputError(tables.TOO_MANY_CELLS(limit=limits.TABLE_CELLS).at(table.source))


def _is_units(cells: list[Cell]) -> bool:
    texts = [text for text in map(text_of, cells) if text.strip("-")]
    known = [
        bool(time_unit(text) or is_currency(text) or re.fullmatch(r"(?i)[(\[].*[)\]]|%|[dmya]{2,4}\W[dmya\W]+", text))
        for text in texts
    ]
    return not any(map(is_figure, texts)) and (
        all(known) or any(k and len(t) > 1 for k, t in zip(known, texts, strict=True)) and len(texts) < len(cells)
    )


def _drop_footer(table: Table, run: list[Row]) -> None:
    while len(run) > 1:
        number, cells = run[-1]
        filled = [text for text in map(text_of, cells) if text]
        words = len(filled) == 1 and not is_figure(filled[0])
        alone = words and text_of(cells[0]) and len(cells) > 1 and (len(filled[0].split()) > 2 or ":" in filled[0])
        if filled[0].startswith("```") or alone:
            table.left_out.append((number, tables.FOOTNOTE()))
        elif _is_unlabelled_total(run):
            table.left_out.append((number, tables.UNLABELLED_TOTALS()))
        else:
            return
        run.pop()


def _is_unlabelled_total(run: list[Row]) -> bool:
    cells = run[-1][1]
    if len(run) < 3 or text_of(cells[0]) or not all(_is_amount(cell) for cell in cells if text_of(cell)):
        return False
    return all(text_of(above[0]) for _, above in run[:-1])


def _is_amount(cell: Cell) -> bool:
    return not isinstance(cell, str) or (is_figure(cell) and bool(_AMOUNT.fullmatch(cell[:60])))


def _store(table: Table, run: list[Row]) -> None:
    blocks = _blocks(run)
    suspects = {position for block in blocks for position in _suspects(block)}
    first = table.headers[0].split(" (")[0]
    if first in blocks[0] or not isinstance(blocks[0], str):
        suspects |= {i for i, (_, cells) in enumerate(run) if isinstance(cells[0], str) and first in cells[0]}
    reasons = {i: reason for i in suspects if (reason := _not_data(table, run[i][1]))}
    if reasons:
        table.left_out += [(run[i][0], reason) for i, reason in reasons.items()]
        run = [row for i, row in enumerate(run) if i not in reasons]
        blocks = _blocks(run)
    if run:
        table.rows += map(itemgetter(0), run)
        table.blocks.append(blocks)


def _blocks(run: list[Row]) -> list[Block]:
    return [block_of(column) for column in zip(*map(itemgetter(1), run), strict=True)]


def _suspects(block: Block) -> list[int]:
    """The cells that might label a row of totals."""
    if not isinstance(block, str):
        block = "\0".join(cell if isinstance(cell, str) else "" for cell in block)
    text = block.lower()
    if not any(part in text for part in _TOTAL_PARTS):
        return []
    cells = text.split("\0")
    labels = {cell for cell in set(cells) if any(p in cell for p in _TOTAL_PARTS) and _TOTAL.fullmatch(fold(cell))}
    return [i for i, cell in enumerate(cells) if cell in labels]


def _not_data(table: Table, cells: list[Cell]) -> Notice | None:
    texts = [text_of(cell) for cell in cells]
    if any(texts) and all(h.startswith(text or "column") for h, text in zip(table.headers, texts, strict=True)):
        return tables.REPEATS_THE_HEADER()
    words = [i for i, cell in enumerate(cells) if not _is_amount(cell) and not is_missing(texts[i])]
    if not words or not _TOTAL.fullmatch(fold(texts[words[0]])):
        return None
    # "Total" may also be a kind of failure, in a row that is otherwise like the rest.
    leads = not any(texts[: words[0]])
    plain = fold(texts[words[0]]) in ("total", "totals", "totales", "total general", "grand total", "subtotal")
    if (len(words) == 1 and (leads or not all(texts))) or (leads and plain and words[0] == 0 and not all(texts)):
        return tables.TOTALS()
    return None
