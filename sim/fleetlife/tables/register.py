"""A fleet register: a row for each unit in service, as the tables of an asset's `in_service`."""

import datetime
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fleetlife.core import limits
from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import registers
from fleetlife.core.notices import Message, Notice
from fleetlife.tables.dates import DAYS_PER_YEAR, date_option, dates, iso, middle_of, year_alone
from fleetlife.tables.numbers import Numbers, is_numeric, numbers
from fleetlife.tables.options import TableOptions
from fleetlife.tables.reading import read_table
from fleetlife.tables.table import Table, rows_named
from fleetlife.tables.words import BUILT, IN_SERVICE, UNIT, fold, key, listed, time_unit, time_unit_in

_OVERHAUL = (
    r"(overhaul|oh|reacondicionamiento|reconstruccion"
    r"|(mantenimiento|mantencion|reparacion|revision) (mayor|general))"
)
_SINCE = rf"(since|desde|after|tras) ((last|ultim[oa]) )?{_OVERHAUL}"
_NUMBER = r"((n|no|num|numero|number|cantidad) )?"
HEADERS = {
    "name": (r"name|nombre", *UNIT, r"id|code|codigo"),
    "type": (
        r"(asset |equipment |machine |vehicle )?(type|class|kind|family)"
        r"|(tipo|clase|familia)( (activo|equipo|maquina))?",
    ),
    "count": (r"count|quantity|qty|cantidad|units|unidades",),
    "age_years": (
        r"(age|edad|antiguedad)( (years|yrs?|anos|months|meses|days|dias|actual))?",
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
}
_PLAIN = ("count", "hours", "hours_since_overhaul", "overhauls", "failures", "starts")
YEARS_IN = {"years": 1, "months": 1 / 12, "weeks": 7 / DAYS_PER_YEAR, "days": 1 / DAYS_PER_YEAR}
STATUS = r"status|state|estado|estatus|situacion"
RETIRED = re.compile(
    r"(sold|retired|scrapped|disposed|decommissioned|written off|write off|traded( in)?|withdrawn|auctioned|stolen"
    r"|((dad[oa] )?de )?baja|(vendid|retirad|desguazad|chatarrizad|rematad|subastad|desincorporad|baixad)[oa])"
    r"( (of|(in |on |en |el )?[\d ]+))?"
)
_RUNG = r"(rungs?|step|level|peldano|escalon|nivel)"


@dataclass(frozen=True)
class Wanted:
    asset: str
    assets: list[str]
    """All that the scenario has."""
    ladders: list[str]
    types: list[str] | None
    as_of: Any


def read_register(
    file: Path, wanted: Wanted, options: TableOptions
) -> tuple[list[dict[str, Any]], list[int], list[Notice]]:
    """An asset's units, the row of each, and warnings."""
    roles = {name: f"{name}_rung" if name in HEADERS else name for name in wanted.ladders}
    ladders = {role: (rf"({_RUNG} )?{re.escape(key(name))}( {_RUNG})?",) for name, role in roles.items()}
    table = read_table(file, HEADERS | ladders, options)
    table.refuse_broken()
    kind = _type_column(table, wanted)
    reader = RegisterCells(table, _positions(table, kind, wanted), wanted.as_of, set() if kind is None else {kind})
    found = {
        "name": reader.names(),
        "age_years": reader.years("age_years", "purchased"),
        "years_since_overhaul": reader.years("years_since_overhaul", "overhauled"),
        **{role: reader.numbers(role) for role in _PLAIN},
    }
    if not any(table.find(role) is not None for role in ("age_years", "purchased")):
        raise table.lacks("age_years", registers.AGES())
    rungs = {name: reader.numbers(role) for name, role in roles.items()}
    units = []
    for i in reader.positions:
        if i not in found["age_years"]:
            raise InputError(registers.NO_AGE(where=table.where(i)))
        unit: dict[str, Any] = {name: values[i] for name, values in found.items() if i in values}
        units.append(unit | {"rungs": {name: values[i] for name, values in rungs.items() if i in values}})
    reader.note_unused()
    reader.note_retired()
    return units, [table.rows[i] for i in reader.positions], table.warnings()


def _type_column(table: Table, wanted: Wanted) -> int | None:
    """A column that holds the scenario's names for its assets, whatever its header; or else one headed as a type."""
    if table.options.named("type") is None:
        names = set(map(fold, wanted.types or wanted.assets))
        for column in range(len(table.headers)):
            texts = [fold(text) for text in table.texts(column)[:2000]]
            if names & set(texts) and (len(set(texts)) < len(texts) or set(texts) <= names):
                return column
    return table.find("type")


def _positions(table: Table, column: int | None, wanted: Wanted) -> list[int]:
    """The rows of the asset that is wanted."""
    if len(table) > limits.UNITS:
        raise InputError(registers.TOO_MANY_UNITS(limit=limits.UNITS).at(table.source))
    if column is None:
        if wanted.types is not None:
            raise table.lacks("type", registers.ASSET_TYPES())
        return list(range(len(table)))
    texts = table.texts(column)
    kinds, folded = list(dict.fromkeys(texts)), [fold(text) for text in texts]
    if wanted.types is None and len(set(folded)) == 1 and folded[0] not in map(fold, wanted.assets):
        return list(range(len(table)))
    if "" in texts:
        raise InputError(registers.NO_TYPE(where=table.where(texts.index(""), column)))
    for name in wanted.types or [wanted.asset]:
        if fold(name) not in folded:
            hint, option = suggest(name, kinds[:200]), table.options.spell_column("type", "none")
            notice = registers.TYPE_NOT_FOUND(header=table.headers[column], name=name, hint=hint, option=option)
            raise InputError(notice.at(table.source))
    own, known = set(map(fold, wanted.types or [wanted.asset])), set(map(fold, wanted.assets))
    if others := [i for i, name in enumerate(folded) if name not in own | known]:
        types = listed(list(dict.fromkeys(texts[i] for i in others)))
        rows = rows_named([table.rows[i] for i in others])
        table.notes.append(registers.OTHER_TYPES(asset=wanted.asset, rows=rows, types=types))
    return [i for i, name in enumerate(folded) if name in own]


class RegisterCells:
    """Reads a role's cells in some rows, by position. Empty cells are left out, so that their defaults hold."""

    def __init__(self, table: Table, positions: list[int], as_of: Any, used: set[int]) -> None:
        self.table, self.positions, self.as_of, self.used = table, positions, as_of, used

    def names(self) -> dict[int, Any]:
        columns = [column for _, column in self.table.candidates("name") if column not in self.used]
        if not columns:
            return {}
        self.used.update(columns)
        texts = self.table.texts(columns[0])
        rows: dict[str, list[int]] = {}
        for i in self.positions:
            rows.setdefault(texts[i], []).append(self.table.rows[i])
        for name, same in [(name, same) for name, same in rows.items() if name and len(same) > 1][:5]:
            self.table.notes.append(registers.REPEATED_NAME(name=name[:40], rows=rows_named(same)))
        return {i: texts[i][: limits.NAME_LENGTH] for i in self.positions if texts[i]}

    def numbers(self, role: str) -> dict[int, Any]:
        column = self.table.find(role)
        if column is None:
            return {}
        known = self.known(column, numbers(self.table, column), registers.NOT_A_NUMBER)
        if role == "hours":
            self.table.note_zeros(column, list(known.values()))
        return known

    def years(self, role: str, date_role: str) -> dict[int, Any]:
        """Years as given, or else since a date."""
        years = self.durations(role)
        if (dated := self.table.find(date_role)) is None:
            return years
        self.used.add(dated)
        return years if len(years) == len(self.positions) else self._since(dated) | years

    def durations(self, role: str) -> dict[int, Any]:
        """In years, whatever unit of calendar time the column has."""
        column, years = self.table.find(role), {}
        if column is not None:
            read = numbers(self.table, column)
            unit = time_unit(read.unit) or time_unit_in(self.table.headers[column]) or "years"
            if "miles" in fold(self.table.headers[column]).split() and unit == "years":
                unit = "miles"  # Or thousands, in Spanish, which are no years either.
            if unit not in YEARS_IN:
                notice = registers.NOT_IN_YEARS(header=self.table.headers[column], unit=registers.OTHER_UNITS[unit]())
                raise InputError(notice.at(self.table.source))
            known = self.known(column, read, registers.NOT_A_NUMBER)
            years = {i: value * YEARS_IN[unit] for i, value in known.items()}
        return years

    def _since(self, column: int) -> dict[int, float]:
        table = self.table
        today = date_option(datetime.date.today() if self.as_of is None else self.as_of, "as_of")
        if self.as_of is None:
            table.notes.append(registers.COUNTED_TO_TODAY(day=iso(today)))
        read = dates(table, column, today)
        bare = {i: year for i, text in read.unreadable.items() if (year := year_alone(text))}
        for i, year in bare.items():
            del read.unreadable[i]
            read.values[i] = middle_of(year, today)
        if bare:
            table.notes.append(registers.YEAR_ALONE(header=table.headers[column]))
        days = self.known(column, read, registers.NOT_A_DATE)
        for i in (i for i, day in days.items() if day > today):
            raise InputError(registers.FUTURE_DATE(where=table.where(i, column), day=iso(today)))
        return {i: (today - day) / DAYS_PER_YEAR for i, day in days.items()}

    def known(self, column: int, read: Numbers, refusal: Message) -> dict[int, float]:
        self.used.add(column)
        self.table.note_scale(column)
        for i in (i for i in self.positions if i in read.unreadable):
            raise InputError(refusal(where=self.table.where(i, column), text=read.unreadable[i]))
        known = {i: read.values[i] for i in self.positions if not math.isnan(read.values[i])}
        texts = self.table.texts(column)
        if marked := [self.table.rows[i] for i in self.positions if i not in known and texts[i].strip("-")]:
            self.table.notes.append(
                registers.UNKNOWN_VALUES(header=self.table.headers[column], rows=rows_named(marked))
            )
        return known

    def note_unused(self) -> None:
        table = self.table
        unused = [f'"{h}"' for i, h in enumerate(table.headers) if i not in self.used and is_numeric(table, i)]
        if unused:
            option = table.options.spell_column("ROLE")
            table.notes.append(registers.UNUSED_COLUMNS(headers=listed(unused), option=option))

    def note_retired(self) -> None:
        table = self.table
        for column, header in enumerate(table.headers):
            if re.search(STATUS, key(header)):
                texts = table.texts(column)
                if gone := [table.rows[i] for i in self.positions if RETIRED.fullmatch(fold(texts[i]))]:
                    words = dict.fromkeys(text for text in texts if RETIRED.fullmatch(fold(text)))
                    option = table.options.spell("where", f"{header}!={','.join(words)}")
                    table.notes.append(registers.RETIRED_UNITS(header=header, rows=rows_named(gone), option=option))
