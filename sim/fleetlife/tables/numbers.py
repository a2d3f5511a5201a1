"""Numbers as people write them: decimal commas, thousands marks, currency signs, units and accountants' negatives.

A column has one decimal mark. Any cell such as 12,5 or 1.234.567 shows which. Where every marked cell is like 1.234,
the table's other columns decide, then a comma between cells; failing those, the user is asked.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from fleetlife.core.errors import InputError, Question
from fleetlife.core.messages import cells as messages
from fleetlife.core.messages import workbooks
from fleetlife.tables.table import Cell, Table, text_of
from fleetlife.tables.words import UNSAVED, currency_in, is_currency, is_missing, time_unit

_NINES = bytes.maketrans(b"012345678", b"999999999")
_LONGEST = 80
_OWN_MARK = "\1"
"""Ends the layout of a cell such as 0.125, whose mark is a decimal one since no thousands start with a zero."""
_PARTS = re.compile(r"([^9]*?)((?:9[9.,' ]*9|9|[.,]9+)[.,]?(?:[eE][+-]?9+)?)([^9]*)")
_VALID = {
    ".": re.compile(r"(?:9*|9{1,3}(?:,999)+|9{1,3}(?:[ ']999)+|9{1,2}(?:,99)+,999|9{1,3}'999,999)(?:\.9*)?"),
    ",": re.compile(r"(?:9*|9{1,3}(?:\.999)+|9{1,3}(?:[ ']999)+|9{1,3}'999\.999)(?:,9*)?"),
}
# Python reads 1_234.5, so one pass over a column makes every cell's digits fit for `float`, and moves none.
_FOR_FLOAT = {".": bytes.maketrans(b",' ", b"___"), ",": bytes.maketrans(b",.' ", b".___")}
_TYPOGRAPHY = {"−": "-", "–": "-", "’": "'", "´": "'", "²": "?", "³": "?", "¹": "?"}


@dataclass(frozen=True)
class Numbers:
    values: list[float]
    """NaN where a cell is missing or unreadable."""
    unreadable: dict[int, str]
    """The text of each cell that is neither a number nor missing, by position."""
    unit: str = ""
    """The currency or unit written beside the numbers."""


class _Form(NamedTuple):
    """What all cells with the same layout of digits and marks have in common."""

    digits: slice
    factor: float
    marks: str
    """The decimal marks under which it is a number. Empty if it has no mark."""
    unit: str


class _Column:
    """Cells by their layout, with every digit a 9. A million cells have few layouts, and each is studied once."""

    def __init__(self, cells: list[Cell]) -> None:
        self.cells = cells
        text = "\0".join([cell if isinstance(cell, str) else "" for cell in cells])
        if not text.isascii():
            for mark, plain in _TYPOGRAPHY.items():
                text = text.replace(mark, plain)
            text = unicodedata.normalize("NFKC", text)
        self.data = text.encode(errors="replace")
        self.layouts = self.data.translate(_NINES).decode().split("\0")
        self.forms = {layout: _form(layout) for layout in dict.fromkeys(self.layouts)}
        if doubtful := {layout: form for layout, form in self.forms.items() if form and len(form.marks) == 2}:
            self._settle_fractions(doubtful, text.split("\0"))

    def _settle_fractions(self, doubtful: dict[str, _Form], texts: list[str]) -> None:
        for position, layout in enumerate(self.layouts):
            if layout in doubtful and (digits := texts[position][doubtful[layout].digits])[:2] in ("0.", "0,"):
                self.layouts[position] = layout + _OWN_MARK
                self.forms[layout + _OWN_MARK] = doubtful[layout]._replace(marks=digits[1])
        self.forms = {layout: self.forms[layout] for layout in dict.fromkeys(self.layouts)}

    def values(self, mark: str) -> list[float]:
        texts = self.data.translate(_FOR_FLOAT[mark]).decode().split("\0")
        usable = {
            layout: form if form and mark in (form.marks or mark) else None for layout, form in self.forms.items()
        }
        values = []
        for cell, text, form in zip(self.cells, texts, map(usable.__getitem__, self.layouts), strict=True):
            if form:
                values.append(float(text[form.digits]) * form.factor)
            else:
                values.append(math.nan if isinstance(cell, str) else cell)
        return values

    def evidence(self) -> dict[str, str]:
        """A layout that needs a point, one that needs a comma and one that takes either (".,"), if there are any."""
        return {form.marks: layout for layout, form in reversed(self.forms.items()) if form and form.marks}

    def example(self, layout: str) -> tuple[int, str]:
        position = self.layouts.index(layout)
        return position, text_of(self.cells[position])


def numbers(table: Table, column: int) -> Numbers:
    """A column as numbers."""
    read = _Column(table.cells(column))
    values = read.values(table.options.mark or _decimal_mark(table, column, read))
    return Numbers(values, unreadable(read.cells, values), _unit(table, column, read))


def unreadable(cells: list[Cell], values: list[float]) -> dict[int, str]:
    """The cells that gave no finite value, though they do not say that they have none. Their values become NaN."""
    positions = [position for position, value in enumerate(values) if value - value != 0]
    texts = {cell: text_of(cell) for cell in {cells[position] for position in positions}}
    wrong = {cell: text[:40] for cell, text in texts.items() if not is_missing(text)}
    for position in positions:
        values[position] = math.nan
    return {position: wrong[cells[position]] for position in positions if cells[position] in wrong}


def complete(table: Table, column: int, positions: Iterable[int] | None = None) -> Numbers:
    """A column in which every cell, or each at some positions, must be a number. A dash is the accountant's zero."""
    read, texts = numbers(table, column), table.texts(column)
    for position in range(len(table)) if positions is None else positions:
        if math.isnan(read.values[position]):
            if re.fullmatch(r"[$€£]? ?[-–—] ?[$€£]?", texts[position]):
                read.values[position] = 0.0
                continue
            where = table.where(position, column)
            if texts[position] == UNSAVED:
                raise InputError(workbooks.UNSAVED_FORMULA(where=where))
            if not texts[position]:
                raise InputError(messages.EMPTY(where=where))
            raise InputError(messages.NOT_A_NUMBER(where=where, text=texts[position][:40]))
    return read


def is_numeric(table: Table, column: int) -> bool:
    """Whether a column's first cells are mostly numbers."""
    cells = [cell for cell in table.sample(column) if not is_missing(text_of(cell))]
    read = _Column(cells)
    count = sum(not isinstance(c, str) or bool(read.forms[at]) for c, at in zip(cells, read.layouts, strict=False))
    return bool(cells) and count >= 0.8 * len(cells)


def currency_of(table: Table, column: int, read: Numbers) -> str:
    return currency_in(table.headers[column]) or (read.unit if is_currency(read.unit) else "")


def _form(layout: str) -> _Form | None:
    match = _PARTS.fullmatch(layout) if len(layout.strip()) < _LONGEST and len(layout) < 10 * _LONGEST else None
    if not match:
        return None
    start, end = match.span(2)
    if layout[start] == "." and layout[:start].endswith(("S/", "Bs")):
        start += 1
    before, after, digits = layout[:start].lstrip().lstrip("'"), layout[end:], layout[start:end]
    signs = "".join(re.findall(r"[-+()]", before + after))
    prefix, suffix = (re.sub(r"[-+()]", "", part).strip() for part in (before, after))
    is_label = time_unit(prefix) == "years" and prefix.isalpha() and len(prefix) > 2 and not signs  # Year 3
    if signs not in ("", "+", "-", "()") or not (not prefix or is_currency(prefix) or is_label):
        return None
    if not (suffix in ("", "%") or is_currency(suffix) or (suffix.rstrip(".").isalpha() and time_unit(suffix))):
        return None
    mantissa, exponent, _ = digits.lower().partition("e")
    marks = "".join(mark for mark, valid in _VALID.items() if valid.fullmatch(mantissa))
    if exponent:
        marks = "".join(mark for mark in ".," if re.fullmatch(rf"9*[{mark}]?9*", mantissa))
    if not marks:
        return None
    factor = (-1 if signs in ("-", "()") else 1) * (0.01 if suffix == "%" else 1)
    unit = suffix or prefix
    return _Form(slice(start, end), factor, marks if re.search("[.,]", digits) else "", time_unit(unit) or unit)


def _decimal_mark(table: Table, column: int, read: _Column) -> str:
    found = read.evidence()
    options = [table.options.spell("decimal", mark) for mark in ("point", "comma")]
    if "." in found and "," in found:
        (position, comma), (other, point) = read.example(found[","]), read.example(found["."])
        raise InputError(
            messages.MIXED_DECIMAL_MARKS(
                where=table.where(position, column), comma=comma, point=point, row=table.rows[other], options=options
            )
        )
    if set(found) != {".,"}:
        return "," if "," in found else "."
    others = (other for other in range(len(table.headers)) if other != column and is_numeric(table, other))
    elsewhere = {marks for other in others for marks in _Column(table.sample(other)).evidence()} - {".,"}
    if len(elsewhere) == 1:
        return elsewhere.pop()
    position, example = read.example(found[".,"])
    by_point, by_comma = (f"{_Column([example]).values(mark)[0]:g}" for mark in ".,")
    # 850 beside 1.234 suggests thousands, whatever separates the cells.
    grouped = "." in example and any(form and layout[form.digits] == "999" for layout, form in read.forms.items())
    if table.separator == "," and not elsewhere and not grouped:
        header, option = table.headers[column], table.options.spell("decimal", "comma")
        table.note_once(messages.DECIMAL_POINT_ASSUMED(header=header, text=example, value=by_point, option=option))
        return "."
    notice = messages.AMBIGUOUS_DECIMAL_MARK(
        where=table.where(position, column), text=example, by_point=by_point, by_comma=by_comma, options=options
    )
    # Three digits after each mark are far likelier to be thousands than thousandths.
    marks = ["comma", "point"] if "." in example else ["point", "comma"]
    is_likely = grouped or (table.separator == ";" and marks[0] == "comma")
    raise Question(notice, [{"decimal": mark} for mark in marks], None if is_likely else {"decimal": "MARK"})


def _unit(table: Table, column: int, read: _Column) -> str:
    units = {form.unit.upper(): (form.unit, at) for at, form in reversed(read.forms.items()) if form and form.unit}
    if len(units) > 1:
        (_, one), (position, other) = sorted(read.example(layout) for _, layout in units.values())[:2]
        raise InputError(messages.MIXED_UNITS(where=table.where(position, column), text=other, other=one))
    return next((unit for unit, _ in units.values()), "")
