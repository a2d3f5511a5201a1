"""Repairs that are due to accidents, misuse or vandalism. They say nothing of wear, and are fitted apart."""

import re

import numpy as np

from fleetlife.core.messages import work_orders as messages
from fleetlife.records.reading.rows import Rows
from fleetlife.records.reading.vocabulary import ACCIDENT, FAILURE, OTHER
from fleetlife.tables.table import Table
from fleetlife.tables.words import fold, key, listed

_REASON = re.compile(r"\b(reason|cause|motivo|causa|razon|origen|origem|type|tipo|category|categoria|class|clase)\b")
_DAMAGE = re.compile(r"\b(damage|dano)s?\b")
_WHY = re.compile(r"\b(reason|motivo|razon)\b")  # under "Cause", "bearing damage" is wear
_MOST_REASONS = 100  # different ones in a column. More are descriptions
_FEWEST_LEFT = 2  # failures, which any fit needs


def set_accidents_apart(rows: Rows) -> None:
    """They stop counting as failures. Like other jobs, they still show that their unit was observed."""
    table, codes = rows.table, rows.events.codes
    is_failure = rows.kept & (codes == FAILURE)
    named = table.options.named("reason")
    columns = [column for _, column in table.candidates("reason")] if named is not None else _of_reasons(rows)
    for column in columns:
        texts = table.texts(column)
        words = {text for text in set(texts) if _is_accident(table, column, text)}
        found = is_failure & np.array([text in words for text in texts]) if words else np.zeros(len(texts), bool)
        if found.any() and np.count_nonzero(is_failure & ~found & ~rows.is_accident) >= _FEWEST_LEFT:
            rows.is_accident |= found
            rows.also_used.setdefault(column, rows.role_of(column) or "reason")
            shown = listed([word[:30] for word in sorted({texts[i] for i in np.flatnonzero(found)})], most=4)
            option = table.options.spell_column("reason", "none")
            header = table.headers[column]
            table.notes.append(messages.ACCIDENTS_APART(count=found.sum(), header=header, words=shown, option=option))
    codes[rows.is_accident] = OTHER


def _of_reasons(rows: Rows) -> list[int]:
    table = rows.table
    headed = [column for column, header in enumerate(table.headers) if _REASON.search(key(header))]
    columns = dict.fromkeys([*(rows.columns[role] for role in ("event", "mode") if role in rows.columns), *headed])
    return [column for column in columns if len(table.words(column)) <= _MOST_REASONS]


def _is_accident(table: Table, column: int, text: str) -> bool:
    words = fold(text)
    if re.search(rf"\b(no|not|non|sin|nao|sem) ({ACCIDENT})\b", words):
        return False
    is_damage = _DAMAGE.fullmatch(words) or (_WHY.search(key(table.headers[column])) and _DAMAGE.search(words))
    return bool(is_damage or re.search(rf"\b({ACCIDENT})\b", words))
