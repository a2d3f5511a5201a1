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

from fleetlife.errors import InputError
from fleetlife.tables.table import Cell, Table, text_of
from fleetlife.tables.words import currency_in, is_currency, is_missing, time_unit

_NAMES = {".": "point", ",": "comma"}
_NINES = str.maketrans("012345678", "999999999")
_PARTS = re.compile(r"(\D*?)((?:9[9.,' ]*9|9|[.,]9+)[.,]?(?:[eE][+-]?9+)?)(\D*)")
_VALID = {
    ".": re.compile(r"(?:9*|9{1,3}(?:,999)+|9{1,3}(?:[ ']999)+|9{1,2}(?:,99)+,999|9{1,3}'999,999)(?:\.9*)?"),
    ",": re.compile(r"(?:9*|9{1,3}(?:\.999)+|9{1,3}(?:[ ']999)+|9{1,3}'999\.999)(?:,9*)?"),
}
_DIGITS = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "’": "'", "´": "'"})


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
    """The decimal marks under which it is a number. Empty if it has no mark, or shows its own."""
    unit: str


def numbers(table: Table, column: int) -> Numbers:
    """A column as numbers."""
    cells = table.cells(column)
    texts = {cell: _tidy(cell) for cell in dict.fromkeys(cells) if isinstance(cell, str)}
    forms = _forms(texts.values())
    mark = table.options.mark or _decimal_mark(table, column, forms)
    known: dict[Cell, float] = {cell: _value(text, forms[text], mark) for cell, text in texts.items()}
    values = [known[cell] if isinstance(cell, str) else cell if abs(cell) < math.inf else math.nan for cell in cells]
    unreadable = {}
    for position in (i for i, value in enumerate(values) if value != value):
        if cells[position] != "" and not is_missing(text := text_of(cells[position])):
            unreadable[position] = text[:40]
    return Numbers(values, unreadable, _unit(table, column, forms))


def complete(table: Table, column: int, positions: Iterable[int] | None = None) -> Numbers:
    """A column in which every cell, or each at some positions, must be a number. A dash is the accountant's zero."""
    read, texts = numbers(table, column), table.texts(column)
    for position in range(len(table)) if positions is None else positions:
        if math.isnan(read.values[position]):
            if re.fullmatch(r"[$€£]? ?[-–—] ?[$€£]?", texts[position]):
                read.values[position] = 0.0
                continue
            shown = f'"{texts[position][:40]}" is not a number' if texts[position] else "is empty"
            raise InputError(f"{table.where(position, column)}: {shown}. Write the number there, or 0.")
    return read


def is_numeric(table: Table, column: int) -> bool:
    """Whether a column's first cells are mostly numbers."""
    cells = [cell for cell in table.sample(column) if not is_missing(text_of(cell))]
    count = sum(not isinstance(cell, str) or _form(_tidy(cell).translate(_NINES)) is not None for cell in cells)
    return bool(cells) and count >= 0.8 * len(cells)


def currency_of(table: Table, column: int, read: Numbers) -> str:
    return currency_in(table.headers[column]) or (read.unit if is_currency(read.unit) else "")


def _tidy(text: str) -> str:
    if not text.isascii():
        text = "".join(c if c in "²³¹´" else unicodedata.normalize("NFKC", c) for c in text[:80]).translate(_TYPOGRAPHY)
    return text.strip().lstrip("'")[:80]


def _forms(texts: Iterable[str]) -> dict[str, _Form | None]:
    by_layout: dict[str, _Form | None] = {}
    forms = {}
    for text in texts:
        layout = text.translate(_NINES)
        if layout not in by_layout:
            by_layout[layout] = _form(layout)
        forms[text] = by_layout[layout]
    return forms


def _form(layout: str) -> _Form | None:
    match = _PARTS.fullmatch(layout) if len(layout) < 80 else None
    if not match:
        return None
    start, end = match.span(2)
    if layout[start] == "." and layout[:start].endswith(("S/", "Bs")):
        start += 1
    before, after, digits = layout[:start], layout[end:], layout[start:end]
    signs = "".join(re.findall(r"[-+()]", f"{before}{after}"))
    words = [word for part in (before, after) if (word := re.sub(r"[-+()]", "", part).strip())]
    if signs not in ("", "+", "-", "()") or not all(w == "%" or is_currency(w) or time_unit(w) for w in words):
        return None
    if (
        before.strip(" -+(")
        and not is_currency(words[0])
        and (time_unit(words[0]) != "years" or signs or len(words[0]) < 3)
    ):
        return None
    if "e" in digits.lower():
        marks = ""
        if not re.fullmatch(r"9*[.,]?9*[eE].*", digits):
            return None
    else:
        marks = "".join(mark for mark, valid in _VALID.items() if valid.fullmatch(digits))
        if not marks:
            return None
        marks = marks if "." in digits or "," in digits else ""
    factor = (-1 if signs in ("-", "()") else 1) * (0.01 if "%" in words else 1)
    unit = words[-1] if words else ""
    return _Form(slice(start, end), factor, marks, time_unit(unit) or unit)


def _marks(text: str, form: _Form) -> str:
    """The decimal marks that a cell allows. No thousands start with a zero."""
    digits = text[form.digits]
    return (
        digits.lstrip("0123456789")[0]
        if len(form.marks) == 2 and digits[0] == "0" and digits[1] in ".,"
        else form.marks
    )


def _value(text: str, form: _Form | None, mark: str) -> float:
    if form is None or (form.marks and mark not in _marks(text, form)):
        return math.nan
    digits = text[form.digits]
    value = float(digits.translate(_DIGITS[mark if form.marks else "," if "," in digits else "."])) * form.factor
    return value if abs(value) < math.inf else math.nan


def _evidence(forms: dict[str, _Form | None]) -> dict[str, str]:
    """An example of a cell that needs a point, of one that needs a comma, and of one that takes either (".,")."""
    return {_marks(text, form): text for text, form in reversed(forms.items()) if form and form.marks}


def _decimal_mark(table: Table, column: int, forms: dict[str, _Form | None]) -> str:
    found = _evidence(forms)
    choose = f"{table.options.spell('decimal', 'point')} or {table.options.spell('decimal', 'comma')}"
    if "." in found and "," in found:
        raise InputError(
            f'{_place(table, column, found[","])}: "{found[","]}" has a decimal comma, but "{found["."]}" has a '
            f"decimal point. Write them alike, or say which holds with {choose}."
        )
    if set(found) != {".,"}:
        return "," if "," in found else "."
    elsewhere: set[str] = set()
    for other in range(len(table.headers)):
        if other != column and is_numeric(table, other):
            elsewhere |= set(_evidence(_forms(_tidy(c) for c in table.sample(other) if isinstance(c, str)))) - {".,"}
    if len(elsewhere) == 1:
        return elsewhere.pop()
    example = found[".,"]
    # 850 beside 1.234 suggests thousands, whatever separates the cells.
    grouped = "." in example and any(f and not f.marks and len(text[f.digits]) == 3 for text, f in forms.items())
    if table.separator == "," and not elsewhere and not grouped:
        table.notes.append(
            f'column "{table.headers[column]}": read "{example}" as {_value(example, forms[example], "."):g}, since '
            f"commas separate the cells. If that is wrong, give {table.options.spell('decimal', 'comma')}."
        )
        return "."
    readings = " or ".join(f"{_value(example, forms[example], mark):g}" for mark in _NAMES)
    raise InputError(
        f'{_place(table, column, example)}: "{example}" could be {readings}, and nothing in the table settles it. '
        f"Say which mark is the decimal one with {choose}."
    )


def _unit(table: Table, column: int, forms: dict[str, _Form | None]) -> str:
    units = {form.unit.upper(): (form.unit, text) for text, form in reversed(forms.items()) if form and form.unit}
    if len(units) > 1:
        (_, one), (_, other), *_ = units.values()
        raise InputError(
            f'{_place(table, column, one)}: "{one}" and "{other}" are in different units. Convert the column to one.'
        )
    return next((unit for unit, _ in units.values()), "")


def _place(table: Table, column: int, text: str) -> str:
    position = next(i for i, cell in enumerate(table.cells(column)) if isinstance(cell, str) and _tidy(cell) == text)
    return table.where(position, column)
