"""What a column holds, judged by its values and not by its header."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Literal

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import registers
from fleetlife.core.notices import Notice
from fleetlife.tables.dates import is_dated, time_of_day, year_alone
from fleetlife.tables.numbers import is_numeric
from fleetlife.tables.table import Table, text_of
from fleetlife.tables.words import (
    NO,
    YES,
    class_identity,
    currency_in,
    fold,
    identity,
    is_error,
    is_missing,
    key,
    time_unit_in,
)

Content = Literal["nothing", "dates", "years", "times of day", "yes or no", "money", "numbers", "words", "text"]
""" "words" are few and repeat, as kinds of job do. "text" is all else: names, codes and descriptions."""

FEW_WORDS = 12
_MONEY = re.compile(
    r"\b(costs?|costos?|costes?|custos?|amount|importe|monto|gastos?|price|precio|preco|invoiced?"
    r"|(sub)?total|tax|valor)\b"
)
_LOOKED_AT = 200  # cells, for the tests that are slow


def content_of(table: Table, column: int) -> Content:
    if column not in table.contents:
        table.contents[column] = _judged(table, column)
    content: Content = table.contents[column]
    return content


def _judged(table: Table, column: int) -> Content:
    texts = [text for text in map(text_of, table.sample(column)) if not is_missing(text)]
    if not texts:
        return "nothing" if table.is_empty(column) else "text"
    words, first, header = set(texts), texts[:_LOOKED_AT], table.headers[column]
    if all(YES.fullmatch(fold(word)) or NO.fullmatch(fold(word)) or fold(word) == "s" for word in words):
        return "yes or no"
    if not any(math.isnan(time_of_day(text)) for text in first):
        return "times of day"
    if is_dated(table, column):
        return "dates"
    if is_numeric(table, column):
        if (
            currency_in(header)
            or (_MONEY.search(key(header)) and not time_unit_in(header))
            or any(map(currency_in, first))
        ):
            return "money"
        return "years" if all(map(year_alone, words)) else "numbers"
    return "words" if len(words) <= FEW_WORDS and 2 * len(words) <= len(texts) else "text"


def holding(table: Table, columns: Iterable[int], *contents: Content) -> list[int]:
    return [column for column in columns if content_of(table, column) in contents]


def determines(table: Table, one: int, other: int) -> bool:
    """Whether each value of one column always goes with the same value of another, or with none."""
    pairs = set(zip(table.texts(one), table.texts(other), strict=True))
    pairs = {(identity(key), identity(value)) for key, value in pairs if key and value}
    return len(pairs) == len({key for key, _ in pairs})


def labels(table: Table, column: int, same: Callable[[str], str] = identity) -> tuple[np.ndarray, list[str]]:
    """An index for each row, and the names in the order in which they first appear."""
    texts = table.texts(column)
    first: dict[str, tuple[int, str]] = {}
    index = {text: first.setdefault(same(text), (len(first), text))[0] for text in dict.fromkeys(texts)}
    return np.fromiter(map(index.__getitem__, texts), int, len(texts)), [text for _, text in first.values()]


def classes_in(table: Table, column: int) -> tuple[np.ndarray, list[str]]:
    """The `labels` of a column of classes, where a plural is its singular. A spreadsheet's error is no class."""
    index, names = labels(table, column, class_identity)
    place = {class_identity(name): number for number, name in enumerate(names)}
    same = np.arange(len(names))
    for number, name in enumerate(names):
        if singular := next((form for form in _singulars(class_identity(name)) if form in place), None):
            same[number] = place[singular]
            first, header = names[place[singular]][:40], table.headers[column]
            table.note_once(registers.CLASS_SPELT_TWICE(header=header, first=first, second=name[:40]))
    kept, index = np.unique(same[index], return_inverse=True)
    return index, [names[number][: limits.NAME_LENGTH] for number in kept]


def _singulars(name: str) -> list[str]:
    """What a name may be the plural of, with each of its words so or not: "camiones mineros", "dump trucks"."""
    forms = [""]
    for word in name.split()[:4]:
        stems = [word, *(word.removesuffix(ending) for ending in ("s", "es") if len(word) > 3)]
        forms = [f"{form} {stem}".strip() for form in forms for stem in dict.fromkeys(stems)]
    return forms[1:] if len(name.split()) <= 4 else []


def refuse_errors(table: Table, column: int, positions: Iterable[int] | None = None) -> None:
    """For a column of classes, in which #N/A would become one."""
    texts = table.texts(column)
    if errors := {text for text in set(texts) if is_error(text)}:
        for position in range(len(texts)) if positions is None else positions:
            if texts[position] in errors:
                raise InputError(registers.ERROR_AS_CLASS(where=table.where(position, column), text=texts[position]))


def counted_words(table: Table, column: int) -> list[tuple[str, int]]:
    """A column's values, the commonest first."""
    return Counter(table.texts(column)).most_common()


def lacking(table: Table, role: str, what: Notice, *contents: Content) -> InputError:
    """The refusal for a role that no header names. Columns that hold the right kind of value are offered for it."""
    return table.lacks(role, what, holding(table, table.unrecognised(), *contents))
