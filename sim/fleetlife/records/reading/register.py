"""The register that goes with a log: a row for each unit that is or was owned."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import fleets, registers
from fleetlife.records.reading.rows import class_identity, labels
from fleetlife.tables.dates import DAYS_PER_YEAR, dates, middle_of, year_alone
from fleetlife.tables.numbers import Numbers, currency_of, numbers
from fleetlife.tables.options import TableOptions
from fleetlife.tables.reading import read_table
from fleetlife.tables.register import HEADERS, RETIRED, STATUS, RegisterCells
from fleetlife.tables.table import Table
from fleetlife.tables.words import BUILT, fold, key, listed, role_of, time_unit_in

_BOUGHT = r"(purchase|acquisition|original|capital|compra|adquisicion|aquisicao)"
_AMOUNT = r"(price|cost|value|precio|preco|costo|coste|custo|valor|importe)"
_ANEW = r"(replacement|new|nuevo|reposicion|reemplazo|list|lista)"
_GONE = (
    r"(sold|sale|retired|retirement|disposal|disposed|scrapped|decommissioned|(out|end) service|withdrawn|withdrawal"
    r"|written off|baja|baixa|venta|retiro|salida|desincorporacion)"
)
RETIREMENT = rf"((date|fecha|data|year|ano) )?{_GONE}( (date|on|year))?"
_HEADERS = {role: patterns for role, patterns in HEADERS.items() if role not in ("failures", "starts")} | {
    "type": (*HEADERS["type"], r"(asset |equipment )?(category|group)|categoria|grupo", r"model|modelo"),
    "price": (rf"price|precio|preco|{_BOUGHT} {_AMOUNT}|{_AMOUNT} {_BOUGHT}", r"cost|costo|coste|custo|capex"),
    "new_price": (rf"{_ANEW} {_AMOUNT}|{_AMOUNT} {_ANEW}",),
    "odometer": (
        r"odometer|odometro|mileage|kilometraje|km|kms|kilometros|miles|millas|cycles|ciclos"
        r"|(total|cumulative|current) (km|miles|mileage|cycles)|(km|kilometraje|kilometros) (actual(es)?|acumulados?)",
    ),
    "meter": (r"(current )?meter( reading)?|lectura( actual)?|contador",),
    "retired": (RETIREMENT,),
    "status": (rf"(.* )?({STATUS})",),
}
_NUMBERS = ("hours", "odometer", "meter", "hours_since_overhaul", "overhauls", "price", "new_price")
_PLACEHOLDER = re.compile(r"1899|1900|9999|0000|0001")
"""The years that systems write for no date."""
_USED_DAYS = 1.5 * DAYS_PER_YEAR
"""A unit bought so long after it was built was not new."""


@dataclass(frozen=True)
class RegisterSource:
    source: Any
    options: TableOptions
    as_of: float | None = None
    """The day of which its ages and meters speak."""


@dataclass(frozen=True)
class Register:
    """Each array has a value for each unit, which is NaN where the register does not say."""

    table: Table
    names: list[str]
    values: dict[str, np.ndarray]
    """By role. Dates are days, and a year alone is its middle. For a unit bought used, "purchased" is when it was
    built, and "bought_used" when it came."""
    columns: dict[str, int]
    has_year_alone: np.ndarray
    """Whether its purchase is known only by its year."""
    is_retired: np.ndarray
    currency: str
    kinds: list[str]
    """Each unit's type. Empty if there is no such column."""

    def meter(self, unit: str | None) -> np.ndarray:
        """The present reading of the meter that counts in a unit of use."""
        if unit == "hours" or (unit is None and "odometer" not in self.columns):
            found = self.values["hours"]
        elif unit in ("km", "miles", "cycles") and self._odometer_unit() in (unit, None):
            found = self.values["odometer"]
        elif unit is None:
            found = self.values["meter"]
        else:
            return np.full(len(self.names), np.nan)
        return np.where(np.isnan(found), self.values["meter"], found)

    def _odometer_unit(self) -> str | None:
        return time_unit_in(self.table.headers[self.columns["odometer"]]) if "odometer" in self.columns else None


def read_register(given: RegisterSource, logged: set[str], by: str | None) -> Register:
    """`logged` has the `loose` names of the log's units, by which the column of names is told from others like it."""
    table = read_table(given.source, _HEADERS, given.options)
    table.refuse_broken()
    if len(table) > limits.UNITS:
        raise InputError(registers.TOO_MANY_UNITS(limit=limits.UNITS).at(table.source))
    name = _name_column(table, logged)
    table.recast[name] = (0, "name")
    cells = RegisterCells(table, list(range(len(table))), None, {name})
    _refuse_counts(cells)
    found = {role: cells.numbers(role) for role in _NUMBERS}
    found |= {role: cells.durations(role) for role in ("age_years", "years_since_overhaul")}
    is_flag = retirement_is_a_flag(table)
    found |= {role: _days(cells, table.find(role)) for role in ("purchased", "overhauled")}
    found["retired"] = {} if is_flag else _days(cells, table.find("retired"))
    values = {role: np.array([known.get(i, math.nan) for i in range(len(table))]) for role, known in found.items()}
    columns = {role: column for role in (*found, "status") if (column := table.find(role)) is not None}
    for role in (*_NUMBERS, "age_years", "years_since_overhaul"):
        for position in np.flatnonzero(values[role] < 0).tolist():
            raise InputError(fleets.NEGATIVE(where=table.where(position, columns[role])))
    names, kinds = [text[: limits.NAME_LENGTH] for text in table.texts(name)], []
    _settle_used(table, names, values, columns)
    if (kind := _type_column(table, by)) is not None:
        index, spellings = labels(table, kind, class_identity)
        columns["type"], kinds = kind, [spellings[i] for i in index]
        if "" in kinds:
            raise InputError(registers.NO_TYPE(where=table.where(kinds.index(""), kind)))
    priced = columns.get("new_price", columns.get("price"))
    return Register(
        table=table,
        names=names,
        values=values,
        columns={"name": name, **columns},
        has_year_alone=np.array([bool(year_alone(text)) for text in _texts(table, "purchased")], bool),
        is_retired=_retired(table, is_flag) | ~np.isnan(values["retired"]),
        currency="" if priced is None else currency_of(table, priced, numbers(table, priced)),
        kinds=kinds,
    )


def _settle_used(table: Table, names: list[str], values: dict[str, np.ndarray], columns: dict[str, int]) -> None:
    """Where the register says when units were built as well as bought."""
    built = np.full(len(names), np.nan)
    for column, header in enumerate(table.headers):
        if re.fullmatch(BUILT, key(header)) and column not in columns.values():
            columns["built"], built = column, np.array(read_days(table, column).values)
    is_used = values["purchased"] - built > _USED_DAYS
    values["built"], values["bought_used"] = built, np.where(is_used, values["purchased"], np.nan)
    values["purchased"][is_used], values["price"][is_used] = built[is_used], np.nan
    if is_used.any():
        table.notes.append(fleets.BOUGHT_USED(units=listed([names[i] for i in np.flatnonzero(is_used)])))


def _type_column(table: Table, by: str | None) -> int | None:
    """None if the register has no types, or if `by` is not one of its headers."""
    if by is None:
        return table.find("type")
    return table.index(by) if fold(by) in map(fold, table.headers) else None


def is_register(table: Table) -> bool:
    """Whether a table that was read for another purpose has both purchase dates and purchase prices."""
    return {(0, "purchased"), (0, "price")} <= {role_of(header, _HEADERS) for header in table.headers}


def loose(name: str) -> str:
    """A name without its case, marks or leading zeros, so that T-01 and t 1 are alike."""
    return " ".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d]+", fold(name.removesuffix(".0"))))


def _name_column(table: Table, logged: set[str]) -> int:
    """The one that names most of the log's units."""
    if table.options.named("name") is not None:
        return table.require("name", fleets.UNIT_NAMES())
    headed = [column for _, column in table.candidates("name")]
    for columns in (headed, table.unrecognised()):
        matches = [len(logged & set(map(loose, set(table.texts(column))))) for column in columns]
        if any(matches):
            return columns[matches.index(max(matches))]
    return table.require("name", fleets.UNIT_NAMES())


def _refuse_counts(cells: RegisterCells) -> None:
    for position, count in cells.numbers("count").items():
        if count != 1:
            table = cells.table
            where, option = table.where(position, table.find("count")), table.options.spell_column("count", "none")
            raise InputError(fleets.SEVERAL_IN_A_ROW(where=where, option=option))


def _days(cells: RegisterCells, column: int | None) -> dict[int, float]:
    if column is None:
        return {}
    if any(map(year_alone, cells.table.texts(column))):
        cells.table.notes.append(registers.YEAR_ALONE(header=cells.table.headers[column]))
    return cells.known(column, read_days(cells.table, column), registers.NOT_A_DATE)


def read_days(table: Table, column: int) -> Numbers:
    """Dates, of which a year alone is its middle and a placeholder such as 1900-01-01 is missing."""
    read = dates(table, column)
    for position, text in enumerate(table.texts(column)):
        if any(map(_PLACEHOLDER.fullmatch, re.findall(r"\d+", text)[:3])):
            read.values[position] = math.nan
        elif year := year_alone(text):
            read.values[position] = middle_of(year)
        else:
            continue
        read.unreadable.pop(position, None)
    return read


def _texts(table: Table, role: str) -> list[str]:
    column = table.find(role)
    return [""] * len(table) if column is None else table.texts(column)


def retirement_is_a_flag(table: Table) -> bool:
    return set(map(fold, _texts(table, "retired"))) <= {"", "yes", "no", "y", "n", "si", "x", "true", "false", "0", "1"}


def _retired(table: Table, is_flag: bool) -> np.ndarray:
    gone = np.array([bool(RETIRED.fullmatch(fold(text))) for text in _texts(table, "status")], bool)
    if is_flag:
        gone |= [fold(text) in ("yes", "y", "si", "x", "true", "1") for text in _texts(table, "retired")]
    return gone
