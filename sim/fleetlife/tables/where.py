"""Keeping or dropping rows by what a column says: `--where "Plant=North"`."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import selection as messages
from fleetlife.core.options import amount_option
from fleetlife.tables.dates import date_option, dates, is_dated
from fleetlife.tables.numbers import numbers
from fleetlife.tables.table import Table, rows_named, text_of
from fleetlife.tables.words import fold
from fleetlife.tables.workbook import cell_of

_CONDITION = re.compile(r"(.+?)(!=|!~|<=|>=|==|=|~|<|>)(.*)", re.DOTALL)
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class Condition:
    column: int
    sign: str
    values: tuple[str, ...]
    """Any one of them will do."""


def select(table: Table, where: Any) -> None:
    """Leave out the rows that fail a condition."""
    conditions = _conditions(table, where)
    kept = [True] * len(table)
    for condition in conditions:
        text = f"{table.headers[condition.column]}{condition.sign}{','.join(condition.values)}"
        reason, passes = messages.FAILS_CONDITION(condition=text[:100]), _passes(table, condition)
        table.left_out += [
            (row, reason) for row, was, ok in zip(table.rows, kept, passes, strict=True) if was and not ok
        ]
        kept = list(map(operator.and_, kept, passes))
    if not any(kept):
        raise InputError(messages.NO_ROW_PASSES().at(table.source))
    if not all(kept):
        table.unselected, table.selected_by = replace(table), [condition.column for condition in conditions]
        table.keep(kept)


def _conditions(table: Table, where: Any) -> list[Condition]:
    """Those with the same column and sign are one, with several values."""
    values: dict[tuple[int, str], list[str]] = {}
    for header, sign, value in _parts(where):
        values.setdefault((table.index(header.strip()), sign), []).append(value.strip())
    return [Condition(column, sign, tuple(given)) for (column, sign), given in values.items()]


def _parts(where: Any) -> list[tuple[str, str, str]]:
    if isinstance(where, Mapping):
        return [(str(name), "=", text_of(cell_of(value))) for name in where for value in _several(where[name])]
    parts = []
    for text in _several(where):
        match = _CONDITION.fullmatch(text) if isinstance(text, str) else None
        if not match:
            raise InputError(messages.NOT_A_CONDITION(text=str(text)[:100]).at("where"))
        parts.append((match[1], match[2].replace("==", "="), match[3]))
    return parts


def _several(given: Any) -> list[Any]:
    if given is None:
        return [""]
    return list(given) if isinstance(given, list | tuple | set) else [given]


def _passes(table: Table, condition: Condition) -> list[bool]:
    if condition.sign in _COMPARISONS:
        return _compared(table, condition)
    texts, header = table.texts(condition.column), table.headers[condition.column]
    plain = {text: _plain(text) for text in dict.fromkeys(texts)}
    is_wanted, is_part = not condition.sign.startswith("!"), condition.sign.endswith("~")
    matching: set[str] = set()
    for given in condition.values:
        for value in [given] if _matching(plain, given, is_part) else given.split(","):
            found = _matching(plain, value, is_part)
            matching |= found
            if not found:
                hint = suggest(value, list(plain)[:200])
                if is_wanted:
                    raise InputError(messages.NO_SUCH_VALUE(header=header, value=value, hint=hint).at(table.source))
                table.notes.append(messages.NOTHING_DROPPED(header=header, value=value, hint=hint))
    return [(text in matching) == is_wanted for text in texts]


def _plain(text: str) -> str:
    """Without case or accents. A number keeps its sign and its marks."""
    if re.fullmatch(r"[-+\d.,]+", text.strip()):
        return re.sub(r"[.,]0$", "", text.strip())
    return fold(text) or text.strip()


def _matching(plain: dict[str, str], value: str, is_part: bool) -> set[str]:
    wanted = _plain(value)
    if is_part and wanted:
        return {text for text, said in plain.items() if wanted in said}
    return {text for text, said in plain.items() if said == wanted}


def _compared(table: Table, condition: Condition) -> list[bool]:
    """A row with nothing to compare is kept, and named."""
    column, compare = condition.column, _COMPARISONS[condition.sign]
    if is_dated(table, column) or any(re.match(r"\d{4}-\d", value) for value in condition.values):
        bounds = [date_option(value, "where") for value in condition.values]
        values = [value // 1 for value in dates(table, column).values]
    else:
        bounds = [_bound(value) for value in condition.values]
        values = numbers(table, column).values
    if unknown := [row for row, value in zip(table.rows, values, strict=True) if math.isnan(value)]:
        table.note_once(messages.NOTHING_TO_COMPARE(header=table.headers[column], rows=rows_named(unknown)))
    return [math.isnan(value) or all(compare(value, bound) for bound in bounds) for value in values]


def _bound(text: str) -> float:
    if text.startswith(("-", "−")):
        return -amount_option(text[1:], "where")
    return amount_option(text, "where")
