"""A fleet register, with a row for each unit that is or was owned. Scenarios and `fit` read it alike."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import fleets, registers
from fleetlife.core.notices import Message
from fleetlife.tables.contents import content_of, holding
from fleetlife.tables.dates import DAYS_PER_YEAR, dates, middle_of, year_alone
from fleetlife.tables.numbers import Numbers, numbers
from fleetlife.tables.table import Table, rows_named
from fleetlife.tables.words import (
    BUILT,
    IN_SERVICE,
    UNIT,
    YES,
    fold,
    identity,
    key,
    listed,
    loose,
    time_unit,
    time_unit_in,
)

_OVERHAUL = (
    r"(overhaul|oh|reacondicionamiento|reconstruccion"
    r"|(mantenimiento|mantencion|reparacion|revision) (mayor|general))"
)
_SINCE = rf"(since|desde|after|tras) ((last|ultim[oa]) )?{_OVERHAUL}"
_NUMBER = r"((n|no|num|numero|number|cantidad) )?"
_BOUGHT = r"(purchase|acquisition|original|capital|compra|adquisicion|aquisicao)"
_AMOUNT = r"(price|cost|value|precio|preco|costo|coste|custo|valor|importe)"
_ANEW = r"(replacement|new|nuevo|reposicion|reemplazo|list|lista)"
_GONE = (
    r"(sold|sale|retired|retirement|disposal|disposed|scrapped|decommissioned|(out|end) service|withdrawn|withdrawal"
    r"|written off|baja|baixa|venta|retiro|salida|desincorporacion)"
)
_POWER = r"(mw|k ?w|k ?va|mva|hp|cv)"
_STATUS = r"status|state|estado|estatus|situacion|situacao"
HEADERS = {
    "name": (r"name|nombre|nome", *UNIT, r"id|code|codigo"),
    "type": (
        r"(asset |equipment |machine |vehicle )?(type|class|kind|family)"
        r"|(tipo|clase|classe|familia)( (activo|ativo|equipo|equipamento|maquina))?",
        r"(asset |equipment )?(category|group)|categoria|grupo",
        r"model|modelo",
    ),
    "count": (r"count|quantity|qty|cantidad|units|unidades",),
    "age_years": (
        r"(age|edad|idade|antiguedad)( (years|yrs?|anos|months|meses|days|dias|actual))?",
        r"(years|anos)( (service|servicio|uso))?",
    ),
    "purchased": (
        rf"(date|fecha|data|year|ano) {IN_SERVICE}|{IN_SERVICE} (date|year|on)"
        r"|purchased|installed|commissioned|bought",
        rf"{BUILT}|puesta (servicio|marcha)",
    ),
    "hours": (
        r"hours|horas|hrs|horometro|horimetro|smu|hour ?meter",
        r"(operating|running|run|total|engine|cumulative) hours|hours since new|horometro actual"
        r"|horas (operacion|uso|totales|acumuladas|trabajadas|servicio|funcionamiento|motor|desde nuevo)",
    ),
    "hours_since_overhaul": (rf"(hours|horas|hrs) {_SINCE}|tso",),
    "years_since_overhaul": (rf"(years|anos|months|meses) {_SINCE}",),
    "overhauled": (rf"((date|fecha) )?(last|ultim[oa]) {_OVERHAUL}( date)?|overhaul date|fecha {_OVERHAUL}",),
    "overhauls": (rf"{_NUMBER}(overhauls|reacondicionamientos|(mantenimientos|mantenciones|reparaciones) mayores)",),
    "failures": (rf"{_NUMBER}(failures|fallas|fallos|averias)",),
    "starts": (rf"{_NUMBER}(starts|arranques)",),
    "price": (rf"price|precio|preco|{_BOUGHT} {_AMOUNT}|{_AMOUNT} {_BOUGHT}", r"cost|costo|coste|custo|capex"),
    "new_price": (rf"{_ANEW} {_AMOUNT}|{_AMOUNT} {_ANEW}",),
    "odometer": (
        r"odometer|odometro|mileage|kilometraje|km|kms|kilometros|miles|millas|cycles|ciclos"
        r"|(total|cumulative|current) (km|miles|mileage|cycles)|(km|kilometraje|kilometros) (actual(es)?|acumulados?)",
    ),
    "meter": (r"(current )?meter( reading)?|lectura( actual)?|contador",),
    "value": (
        r"(current |fair )?(market|resale|trade ?in|appraised|estimated) value|current value|fmv"
        r"|valor (mercado|comercial|reventa|tasacion|actual|fipe)",
    ),
    "capacity": (
        rf"((rated|installed|nameplate) )?(capacity|rating|power|payload|size)( {_POWER})?|{_POWER}"
        rf"|nameplate|horsepower|(capacidad|capacidade|potencia|tamano)( (nominal|instalada))?( {_POWER})?",
    ),
    "policy_life": (
        r"((policy|planned|expected|useful|standard|replacement) life|replacement (age|cycle)|life cycle"
        r"|vida util)( (years|yrs?|anos|months|meses))?",
    ),
    "leased": (
        r"(is )?(leased?|rented)|owner(ship)?( type)?|own(ed)? (or )?leased?"
        r"|propiedad|tenencia|arrendad[oa]|alugad[oa]",
    ),
    "retired": (rf"((date|fecha|data|year|ano) )?{_GONE}( (date|on|year))?",),
    "status": (rf"(.* )?({_STATUS})( .*)?",),
}
YEARS_IN = {"years": 1, "months": 1 / 12, "weeks": 7 / DAYS_PER_YEAR, "days": 1 / DAYS_PER_YEAR}
RETIRED = re.compile(
    r"(sold|retired|scrapped|disposed|decommissioned|written off|write off|traded( in)?|withdrawn|auctioned|stolen"
    r"|((dad[oa] )?de )?baja|(vendid|retirad|desguazad|chatarrizad|rematad|subastad|desincorporad|baixad)[oa])"
    r"( (of|(in |on |en |el )?[\d ]+))?"
)
_LEASED = re.compile(r"\b(leased?|leasing|rent(ed|al|ing)|hired|(arrendad|alquilad|alugad|locad)[oa]|arriendo)\b")
_DURATIONS = ("age_years", "years_since_overhaul", "policy_life")
_DATES = ("purchased", "overhauled", "retired")
_BEGINNING = re.compile(rf"\b({IN_SERVICE}|{BUILT})\b")
_NO_BEGINNING = re.compile(
    r"\b(last|next|ultim[oa]|proxim[oa]|prev\w*|due|end|out|back|return\w*|fin|fuera|vuelta|garantia|warranty)\b"
)
_LAST_RANK = 10
_PLACEHOLDER = re.compile(r"1899|1900|9999|0000|0001")
"""The years that systems write for no date."""
_USED_DAYS = 1.5 * DAYS_PER_YEAR
"""A unit bought so long after it was built was not new."""


@dataclass
class Register:
    """Each array has a value for each row, which is NaN where the register does not say."""

    table: Table
    names: list[str]
    values: dict[str, np.ndarray] = field(default_factory=dict)
    """By role. Dates are days, and a year alone is its middle. For a unit bought used, "purchased" is when it was
    built, and "bought_used" when it came."""
    columns: dict[str, int] = field(default_factory=dict)
    has_year_alone: np.ndarray = field(default_factory=lambda: np.zeros(0, bool))
    """Whether its purchase is known only by its year."""
    is_retired: np.ndarray = field(default_factory=lambda: np.zeros(0, bool))
    """Whether it is said to be gone, on whatever date."""
    is_leased: np.ndarray = field(default_factory=lambda: np.zeros(0, bool))
    currency: str = ""
    kinds: list[str] = field(default_factory=list)
    """Each unit's type. Empty if there is no such column."""

    def is_owned(self, day: float) -> np.ndarray:
        """A leased unit is not the owner's to sell or replace."""
        return np.asarray((~self.is_retired | (self.values["retired"] > day)) & ~self.is_leased)

    def meter(self, unit: str | None) -> np.ndarray:
        """The present reading of the meter that counts in a unit of use."""
        if unit == "hours" or (unit is None and "odometer" not in self.columns):
            found = self.values["hours"]
        elif unit in ("km", "miles", "cycles") and self.odometer_unit in (unit, None):
            found = self.values["odometer"]
        elif unit is None:
            found = self.values["meter"]
        else:
            return np.full(len(self.names), np.nan)
        return np.where(np.isnan(found), self.values["meter"], found)

    def filled_from(self, other: "Register | None") -> "Register":
        """With what another register says of its units where this one is silent. One that it lacks is gone."""
        if other is None:
            return self
        position = other.positions_of(self.names)
        is_listed = position >= 0
        values = {role: np.where(is_listed, theirs[position], np.nan) for role, theirs in other.values.items()}
        for role, own in self.values.items():
            values[role] = np.where(np.isnan(own), values.get(role, own), own)
        return replace(
            self,
            values=values,
            is_retired=self.is_retired | other.is_retired[position] | ~is_listed,
            is_leased=self.is_leased | (other.is_leased[position] & is_listed),
            kinds=self.kinds or [other.kinds[place] if place >= 0 else "" for place in position if other.kinds],
        )

    @property
    def odometer_unit(self) -> str | None:
        return time_unit_in(self.table.headers[self.columns["odometer"]]) if "odometer" in self.columns else None

    def positions_of(self, names: Sequence[str]) -> np.ndarray:
        """The row of each of some units, or -1: by name, or else by a spelling that only one on each side has."""
        exact = {identity(name): i for i, name in enumerate(self.names)}
        position = np.array([exact.get(identity(name), -1) for name in names], int)
        spare = sorted(set(exact.values()) - set(position.tolist()))
        unmatched = np.flatnonzero(position < 0).tolist()
        spellings = Counter([loose(self.names[i]) for i in spare] + [loose(names[i]) for i in unmatched])
        alike = {loose(self.names[i]): i for i in spare}
        pairs = []
        for unit in unmatched:
            spelling = loose(names[unit])
            if spelling in alike and spellings[spelling] == 2:
                position[unit] = alike[spelling]
                pairs.append(f"{names[unit]} = {self.names[alike[spelling]]}")
        if pairs:
            self.table.note_once(fleets.SPELT_OTHERWISE(pairs=listed(pairs)))
        return position


def settle_dates(table: Table, role: str = "purchased") -> None:
    """Judge by their values the columns of when units came and went. `role` is that of their beginning."""
    headers = [key(table.headers[column]) for _, column in table.candidates(role) if not table.is_empty(column)]
    if table.options.named(role) is None and all(re.fullmatch(BUILT, header) for header in headers):
        for column in holding(table, table.unrecognised(), "dates", "years"):
            header = key(table.headers[column])
            if _BEGINNING.search(header) and not _NO_BEGINNING.search(header):
                table.recast[column] = (_LAST_RANK if re.search(BUILT, header) else 0, role)
    if table.options.named("retired") is None:
        for _, column in table.candidates("retired"):
            if content_of(table, column) == "money":
                table.recast[column] = None


def settle_extras(table: Table) -> None:
    """Set aside what a fit can do without, where it cannot be read: sizes such as "large", and lives in hours."""
    if table.options.named("policy_life") is None:
        for _, column in table.candidates("policy_life"):
            if (time_unit_in(table.headers[column]) or "years") not in YEARS_IN:
                table.recast[column] = None
    if table.options.named("capacity") is None:
        columns = [column for _, column in table.candidates("capacity")]
        usable = [column for column in holding(table, columns, "numbers") if not numbers(table, column).unreadable]
        table.recast |= {column: None for column in columns if column not in usable[:1]}


def read_units(
    table: Table, names: list[str], roles: Collection[str], rows: Sequence[int] | None = None, as_of: float = 0
) -> Register:
    """The values of some roles. Only the `rows` that are wanted must be readable. `as_of` stands for today."""
    if len(table) > limits.UNITS:
        raise InputError(registers.TOO_MANY_UNITS(limit=limits.UNITS).at(table.source))
    settle_dates(table)
    register = Register(table, names)
    cells = _Cells(register, range(len(table)) if rows is None else rows, as_of)
    for role in roles:
        column = table.find(role)
        register.values[role] = np.full(len(table), np.nan)
        if column is not None:
            register.columns[role] = column
            register.values[role] = cells.read(role, column)
    if "purchased" in register.columns:
        register.has_year_alone = np.array([bool(year_alone(t)) for t in table.texts(register.columns["purchased"])])
    else:
        register.has_year_alone = np.zeros(len(table), bool)
    _settle_used(register, as_of)
    register.is_retired = _retired(register, cells)
    register.is_leased = _leased(register)
    return register


@dataclass
class _Cells:
    register: Register
    rows: Sequence[int]
    as_of: float

    def read(self, role: str, column: int) -> np.ndarray:
        table = self.register.table
        if role in _DATES:
            if any(map(year_alone, table.texts(column))):
                table.notes.append(registers.YEAR_ALONE(header=table.headers[column]))
            return self._known(column, read_days(table, column, self.as_of), registers.NOT_A_DATE)
        read = numbers(table, column)
        values = self._known(column, read, registers.NOT_A_NUMBER)
        if role == "hours":
            table.note_zeros(column, values[~np.isnan(values)].tolist())
        return values * years_in(table, column, read.unit) if role in _DURATIONS else values

    def _known(self, column: int, read: Numbers, refusal: Message) -> np.ndarray:
        table = self.register.table
        table.note_scale(column)
        for i in (i for i in self.rows if i in read.unreadable):
            raise InputError(refusal(where=table.where(i, column), text=read.unreadable[i]))
        texts = table.texts(column)
        if marked := [table.rows[i] for i in self.rows if math.isnan(read.values[i]) and texts[i].strip("-")]:
            table.notes.append(registers.UNKNOWN_VALUES(header=table.headers[column], rows=rows_named(marked)))
        values = np.full(len(table), np.nan)
        values[list(self.rows)] = np.array(read.values)[list(self.rows)]
        return values


def years_in(table: Table, column: int, beside: str) -> float:
    """The years in the unit of calendar time that a column has, by what is `beside` its numbers or by its header."""
    header = table.headers[column]
    unit = time_unit(beside) or time_unit_in(header) or "years"
    if "miles" in fold(header).split() and unit == "years":
        unit = "miles"  # Or thousands, in Spanish, which are no years either.
    if unit not in YEARS_IN:
        raise InputError(registers.NOT_IN_YEARS(header=header, unit=registers.OTHER_UNITS[unit]()).at(table.source))
    return YEARS_IN[unit]


def read_days(table: Table, column: int, as_of: float = 0) -> Numbers:
    """Dates, of which a year alone is its middle and a placeholder such as 1900-01-01 is missing."""
    read = dates(table, column, as_of)
    for position, text in enumerate(table.texts(column)):
        if any(map(_PLACEHOLDER.fullmatch, re.findall(r"\d+", text)[:3])):
            read.values[position] = math.nan
        elif year := year_alone(text):
            read.values[position] = middle_of(year, as_of or math.inf)
        else:
            continue
        read.unreadable.pop(position, None)
    return read


def _settle_used(register: Register, as_of: float) -> None:
    """Where the register says when units were built as well as bought."""
    table, values = register.table, register.values
    built = np.full(len(table), np.nan)
    for column, header in enumerate(table.headers):
        is_model_year = key(header) in ("year", "ano", "yr") and content_of(table, column) == "years"
        if (is_model_year or re.fullmatch(BUILT, key(header))) and column not in register.columns.values():
            register.columns["built"] = column
            built = np.array(read_days(table, column, as_of).values)
    is_used = values["purchased"] - built > _USED_DAYS
    values["built"] = built
    values["bought_used"] = np.where(is_used, values["purchased"], np.nan)
    is_dated_so = is_used | (np.isnan(values["purchased"]) & np.isnan(values["age_years"]))
    values["purchased"][is_dated_so] = built[is_dated_so]
    register.has_year_alone |= is_dated_so & ~np.isnan(built)
    if "price" in values:
        values["price"][is_used] = np.nan
    if is_used.any():
        table.notes.append(fleets.BOUGHT_USED(units=listed([register.names[i] for i in np.flatnonzero(is_used)])))


def _retired(register: Register, cells: _Cells) -> np.ndarray:
    """By a date of sale, a tick under such a header, or a status such as "scrapped"."""
    table = register.table
    gone = np.zeros(len(table), bool)
    register.values["retired"] = np.full(len(table), np.nan)
    for role in ("retired", "status"):
        for column in (column for _, column in table.candidates(role) if not table.is_empty(column)):
            found = said_to_be_gone(table, role, column)
            if found is None:
                register.values[role] = np.fmin(register.values[role], cells.read(role, column))
                found = ~np.isnan(register.values[role])
            if found.any() or role not in register.columns:
                register.columns[role] = column
            gone |= found
    return gone


def said_to_be_gone(table: Table, role: str, column: int) -> np.ndarray | None:
    """By row, from a column of "status" or "retired". None where that holds dates, and no words."""
    if role != "status" and content_of(table, column) not in ("yes or no", "words"):
        return None
    texts = map(fold, table.texts(column))
    return np.array([bool(RETIRED.fullmatch(text) or (role != "status" and YES.fullmatch(text))) for text in texts])


def leased_rows(table: Table) -> np.ndarray:
    leased = np.zeros(len(table), bool)
    for _, column in table.candidates("status"):
        leased |= [bool(_LEASED.fullmatch(fold(text))) for text in table.texts(column)]
    for _, column in table.candidates("leased"):
        is_flag = content_of(table, column) == "yes or no" and _LEASED.search(key(table.headers[column]))
        leased |= [bool((YES.fullmatch if is_flag else _LEASED.search)(fold(text))) for text in table.texts(column)]
    return leased


def _leased(register: Register) -> np.ndarray:
    table, leased = register.table, leased_rows(register.table)
    for _, column in table.candidates("leased"):
        register.columns.setdefault("leased", column)
    if (named := leased & ~register.is_retired).any():
        table.notes.append(registers.LEASED(units=listed([register.names[i] for i in np.flatnonzero(named)])))
    return leased


def today() -> float:
    return float(datetime.date.today().toordinal())
