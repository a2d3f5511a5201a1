"""The rows of a register that an asset of a scenario takes, as the tables of its `in_service`."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import registers
from fleetlife.core.notices import Notice
from fleetlife.tables.contents import refuse_errors
from fleetlife.tables.dates import DAYS_PER_YEAR, date_option, iso
from fleetlife.tables.numbers import is_numeric
from fleetlife.tables.options import TableOptions
from fleetlife.tables.reading import read_table
from fleetlife.tables.register import HEADERS, Register, read_units, today
from fleetlife.tables.table import Table, rows_named
from fleetlife.tables.words import fold, key, listed

_PLAIN = ("count", "hours", "hours_since_overhaul", "overhauls", "failures", "starts")
_FACTORS = ("cost_factor", "use_factor")
_SINCE = {"age_years": "purchased", "years_since_overhaul": "overhauled"}
_PART_HOURS = r"{0} part hours|(hours since|horas desde)( (new|cambio))? {0}( change)?"
_RUNG = r"(rungs?|step|level|peldano|escalon|nivel)"


@dataclass(frozen=True)
class Wanted:
    asset: str
    assets: list[str]
    """All that the scenario has."""
    ladders: list[str]
    types: list[str] | None
    as_of: Any
    modes: list[str]


def read_in_service(
    file: Path, wanted: Wanted, options: TableOptions
) -> tuple[list[dict[str, Any]], list[int], list[Notice]]:
    """An asset's units, the row of each, and warnings."""
    own = {role: HEADERS[role] for role in ("name", *_PLAIN, *_SINCE, *_SINCE.values(), "retired", "status")}
    own |= {role: (role.replace("_", " "),) for role in _FACTORS}
    own["type"] = HEADERS["type"][:1]  # a model or a group is seldom what the scenario calls its assets
    rungs = {name: f"{name}_rung" if name in own else name for name in wanted.ladders}
    ladders = {role: (rf"({_RUNG} )?{re.escape(key(name))}( {_RUNG})?",) for name, role in rungs.items()}
    parts = {name: f"{name}_part_hours" for name in wanted.modes}
    part_hours = {role: (_PART_HOURS.format(re.escape(key(name))),) for name, role in parts.items()}
    table = read_table(file, part_hours | own | ladders, options)
    table.refuse_broken()
    kind = _type_column(table, wanted)
    positions = _positions(table, kind, wanted)
    named = [column for _, column in table.candidates("name") if column != kind]
    names = [text[: limits.NAME_LENGTH] for text in table.texts(named[0])] if named else [""] * len(table)
    day = today() if wanted.as_of is None else date_option(wanted.as_of, "as_of")
    register = _read(table, names, positions, day, [*_PLAIN, *_FACTORS, *ladders, *part_hours])
    if not {"age_years", "purchased", "built"} & set(register.columns):
        raise table.lacks("age_years", registers.AGES())
    is_owned = register.is_owned(day)
    if gone := [table.rows[i] for i in positions if not is_owned[i]]:
        header = table.headers[register.columns.get("retired", register.columns.get("status", 0))]
        table.notes.append(registers.RETIRED_LEFT_OUT(header=header, rows=rows_named(gone)))
    positions = [i for i in positions if is_owned[i]]
    _count_years(register, positions, day, is_today=wanted.as_of is None)
    _note_repeats(register, positions)
    _note_unused(table, {kind, *named, *register.columns.values()})
    units = []
    for i in positions:
        found = {role: float(values[i]) for role, values in register.values.items() if not np.isnan(values[i])}
        if "age_years" not in found:
            raise InputError(registers.NO_AGE(where=table.where(i)))
        unit: dict[str, Any] = {"name": names[i]} if names[i] else {}
        unit |= {role: found[role] for role in (*_SINCE, *_PLAIN, *_FACTORS) if role in found}
        if hours := {name: found[role] for name, role in parts.items() if role in found}:
            unit["part_hours"] = hours
        units.append(unit | {"rungs": {name: found[role] for name, role in rungs.items() if role in found}})
    return units, [table.rows[i] for i in positions], table.warnings()


def _read(table: Table, names: list[str], positions: list[int], day: float, roles: list[str]) -> Register:
    """Dates are passed over where all the years since are given."""
    for years, date in _SINCE.items():
        column = table.find(years)
        texts = [] if column is None else table.texts(column)
        if texts and all(re.search(r"\d", texts[i]) for i in positions):
            table.recast |= {other: (0, "passed over") for _, other in table.candidates(date)}
    return read_units(table, names, [*_SINCE, *_SINCE.values(), *roles], positions, day)


def _count_years(register: Register, positions: list[int], day: float, *, is_today: bool) -> None:
    """Fill in the years that are given as dates."""
    table, values = register.table, register.values
    for years, date in _SINCE.items():
        wanted = [i for i in positions if np.isnan(values[years][i]) and not np.isnan(values[date][i])]
        for i in (i for i in wanted if values[date][i] > day):
            raise InputError(registers.FUTURE_DATE(where=table.where(i, register.columns.get(date)), day=iso(day)))
        if wanted and is_today:
            table.note_once(registers.COUNTED_TO_TODAY(day=iso(day)))
        values[years][wanted] = (day - values[date][wanted]) / DAYS_PER_YEAR


def _note_repeats(register: Register, positions: list[int]) -> None:
    table, rows = register.table, defaultdict(list)
    for i in positions:
        rows[register.names[i]].append(table.rows[i])
    for name, same in [(name, same) for name, same in rows.items() if name and len(same) > 1][:5]:
        table.notes.append(registers.REPEATED_NAME(name=name[:40], rows=rows_named(same)))


def _note_unused(table: Table, used: set[int | None]) -> None:
    columns = [column for column in range(len(table.headers)) if column not in used and column not in table.recast]
    if unused := [f'"{table.headers[column]}"' for column in columns if is_numeric(table, column)]:
        table.notes.append(registers.UNUSED_COLUMNS(headers=listed(unused), option=table.options.spell_column("ROLE")))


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
    refuse_errors(table, column)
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
