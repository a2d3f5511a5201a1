"""A table's reading as data: what each column holds and is used for, and what could be done with the rest."""

import re
from collections.abc import Mapping
from typing import Literal

import numpy as np

from fleetlife.records.reading.rows import Rows
from fleetlife.records.reading.vocabulary import END, EVENTS, NO
from fleetlife.results.files import Column, FileReading, Value
from fleetlife.tables.contents import FEW_WORDS, content_of, counted_words, determines
from fleetlife.tables.options import quoted
from fleetlife.tables.table import Table, text_of
from fleetlife.tables.words import key, role_of

_MOST_VALUES = 50
_FIRST_CELLS = 5
_SUITED = {
    "dates": ("date", "in_service", "purchased", "made", "retired", "overhauled", "entry", "end"),
    "years": ("year", "in_service", "purchased", "made", "retired", "date"),
    "times of day": ("clock", "downtime"),
    "yes or no": ("event", "retired"),
    "money": ("cost", "price", "new_price", "value"),
    "numbers": ("time", "gap", "cost", "price", "hours", "odometer", "meter", "use", "age", "age_years", "count"),
    "words": ("event", "mode", "status", "type", "class", "unit"),
    "text": ("unit", "name", "order", "mode"),
    "nothing": (),
}


def described(
    table: Table,
    given_as: Literal["records", "register", "sales"],
    kind: str | None,
    roles: Mapping[int, str],
    used: int,
    units: int | None = None,
) -> FileReading:
    """`roles` are those of the columns in use, and `used` is how many rows are."""
    rows = len(table) + len(table.left_out) + len(table.broken)
    columns = [_column(table, column, roles) for column in range(len(table.headers))]
    counts = {"used": used, "left_out": rows - used}
    return {
        "source": table.source,
        "given_as": given_as,
        "kind": kind,
        "columns": columns,
        "rows": rows,
        "counts": counts,
        "units": units,
    }


def described_log(rows: Rows, kind: str) -> FileReading:
    roles = {column: role.split()[0] for role, column in rows.columns.items()} | rows.also_used
    units = len(np.unique(rows.unit[rows.kept])) if "unit" in rows.columns else None
    reading = described(rows.table, "records", kind, roles, int(rows.kept.sum()), units)
    codes = rows.events.codes[rows.kept]
    counts = np.bincount(np.where(codes == NO, END, codes), minlength=len(EVENTS))
    reading["counts"] = dict(zip(EVENTS, counts.tolist(), strict=False)) | {"left_out": reading["counts"]["left_out"]}
    if accidents := int((rows.kept & rows.is_accident).sum()):
        reading["counts"] |= {"accident": accidents, "other": reading["counts"]["other"] - accidents}
    column = rows.columns.get("event", rows.columns.get("mode"))
    for value in [] if column is None else reading["columns"][column]["values"]:
        if meaning := rows.events.words.get(value["value"]):
            value["meaning"] = meaning
    return reading


def _column(table: Table, column: int, roles: Mapping[int, str]) -> Column:
    header, holds = table.headers[column], content_of(table, column)
    by_header = role_of(header, table.vocabulary)
    candidates = [*([by_header[1]] if by_header else []), *_SUITED[holds]]
    values: list[Value] = []
    if holds in ("words", "yes or no") or (roles.get(column) == "event" and len(table.words(column)) <= _MOST_VALUES):
        values = [{"value": word, "count": count} for word, count in counted_words(table, column)[:_MOST_VALUES]]
    found: Column = {
        "header": header,
        "holds": holds,
        "role": roles.get(column),
        "candidates": [role for role in dict.fromkeys(candidates) if role in table.vocabulary],
        "values": values,
        "first": [text_of(cell)[:100] for cell in table.sample(column)[:_FIRST_CELLS]],
    }
    is_settled = column in roles or column in table.selected_by or len(table.words(column)) < 2
    if not is_settled and (option := _option(table, column, roles, values)):
        found["option"] = option
    return found


def _option(table: Table, column: int, roles: Mapping[int, str], values: list[Value]) -> str | None:
    """The likeliest use of an unused column. One that only describes each unit can class them."""
    holds, name = content_of(table, column), table.name_of(column)
    unit = next((other for other, role in roles.items() if role in ("unit", "name")), None)

    def is_of_the_unit() -> bool:
        return unit is not None and determines(table, unit, column)

    def as_role(*wanted: str) -> str | None:
        role = next((role for role in wanted if role in table.vocabulary), None)
        return role and table.options.spell_column(role, name)

    if holds in ("money", "numbers") and re.search(r"\b(value|valor|book)\b", key(name)):
        return as_role("value", "price")
    if holds == "money":
        return as_role("cost", "price")
    if holds in ("dates", "years"):
        return as_role("in_service", "purchased") if is_of_the_unit() else as_role("date")
    is_finer = unit is not None and 2 * len(table.words(column)) <= len(table.sample(column))
    if unit is not None and is_finer and holds != "yes or no" and determines(table, column, unit):
        return None if is_of_the_unit() else as_role("unit")
    if not 1 < len(values) <= FEW_WORDS + 1:
        return None
    if "class" in table.vocabulary:
        return as_role("class")
    if is_of_the_unit():
        return f"--by {quoted(name)}"
    if "event" in table.vocabulary and "event" not in roles.values():
        words = [value["value"] for value in values] if holds == "yes or no" else []
        return " ".join([as_role("event") or "", *(f"--event {quoted(f'{word}=MEANING')}" for word in words)])
    return table.options.spell("where", f"{name}=VALUE")
