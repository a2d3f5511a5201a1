"""The register that goes with a fit's records."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import fleets, registers
from fleetlife.tables.contents import classes_in, refuse_errors
from fleetlife.tables.numbers import currency_of, numbers
from fleetlife.tables.options import TableOptions
from fleetlife.tables.reading import read_table
from fleetlife.tables.register import HEADERS, Register, read_units, settle_extras
from fleetlife.tables.table import Table
from fleetlife.tables.words import fold, identity, loose, role_of

_HEADERS = {role: patterns for role, patterns in HEADERS.items() if role not in ("failures", "starts")}
_AMOUNTS = (
    *("hours", "odometer", "meter", "hours_since_overhaul", "overhauls", "price", "new_price", "value"),
    *("age_years", "years_since_overhaul", "policy_life"),
)


@dataclass(frozen=True)
class RegisterSource:
    source: Any
    options: TableOptions
    as_of: float | None = None
    """The day of which its ages and meters speak."""


def read_register(given: RegisterSource, logged: set[str], by: str | None, *, with_sizes: bool = False) -> Register:
    """`logged` has the `loose` names of the log's units, by which the column of names is told from others like it."""
    return register_of(read_table(given.source, _HEADERS, given.options), logged, by, with_sizes=with_sizes)


def register_of(table: Table, logged: set[str], by: str | None, *, with_sizes: bool) -> Register:
    table.refuse_broken()
    settle_extras(table)
    name = _name_column(table, logged)
    table.recast[name] = (0, "name")
    names = [text[: limits.NAME_LENGTH] for text in table.texts(name)]
    sizes = ("capacity",) if with_sizes else ()
    register = read_units(table, names, ("count", *_AMOUNTS, "purchased", "overhauled", *sizes))
    register.columns = {"name": name} | register.columns
    _refuse_bad_rows(register)
    register.columns.pop("count", None)
    if (kind := _type_column(table, by)) is not None:
        refuse_errors(table, kind)
        index, spellings = classes_in(table, kind)
        register.columns["type"] = kind
        register.kinds = [spellings[i] for i in index]
        if "" in register.kinds:
            raise InputError(registers.NO_TYPE(where=table.where(register.kinds.index(""), kind)))
    if (priced := register.columns.get("new_price", register.columns.get("price"))) is not None:
        register.currency = currency_of(table, priced, numbers(table, priced))
    return register


def _refuse_bad_rows(register: Register) -> None:
    table, values, columns = register.table, register.values, register.columns
    for position in np.flatnonzero(np.nan_to_num(values["count"], nan=1) != 1).tolist():
        where, option = table.where(position, columns["count"]), table.options.spell_column("count", "none")
        raise InputError(fleets.SEVERAL_IN_A_ROW(where=where, option=option))
    for role in _AMOUNTS:
        for position in np.flatnonzero(values[role] < 0).tolist():
            raise InputError(fleets.NEGATIVE(where=table.where(position, columns[role])))
    seen: dict[str, int] = {}
    for position, name in enumerate(register.names):
        if not name:
            raise InputError(fleets.NO_NAME(where=table.where(position, columns["name"])))
        if (first := seen.setdefault(identity(name), position)) != position:
            where = table.where(position, columns["name"])
            raise InputError(fleets.NAMED_TWICE(where=where, name=name[:40], row=table.rows[first]))


def _type_column(table: Table, by: str | None) -> int | None:
    """None if the register has no types, or if `by` is not one of its headers."""
    if by is None:
        return table.find("type")
    return table.index(by) if fold(by) in map(fold, table.headers) else None


def is_register(table: Table) -> bool:
    """Whether a table that was read for another purpose has both purchase dates and purchase prices."""
    return {(0, "purchased"), (0, "price")} <= {role_of(header, _HEADERS) for header in table.headers}


def _name_column(table: Table, logged: set[str]) -> int:
    """The one that names most of the log's units. With none to go by, one that names each row apart."""
    if table.options.named("name") is not None:
        return table.require("name", fleets.UNIT_NAMES())
    headed = [column for _, column in table.candidates("name")]
    for columns in (headed, table.unrecognised()):
        matches = [len(logged & set(map(loose, set(table.texts(column))))) for column in columns]
        if any(matches):
            return columns[matches.index(max(matches))]
    distinct = [column for column in headed if len(set(table.texts(column))) == len(table)]
    return distinct[0] if distinct else table.require("name", fleets.UNIT_NAMES())
