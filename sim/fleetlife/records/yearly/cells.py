"""The cells of a table of cost by unit and year, laid out by unit and year whichever way the table runs."""

import re
from collections import defaultdict

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import unit_years as messages
from fleetlife.core.notices import Message, Notice
from fleetlife.records.reading.roles import settle_unit
from fleetlife.tables import register
from fleetlife.tables.contents import labels
from fleetlife.tables.costs import DERIVED, VOCABULARY, note_uncounted
from fleetlife.tables.dates import is_dated, year_alone
from fleetlife.tables.numbers import numbers
from fleetlife.tables.table import Table, rows_named
from fleetlife.tables.words import UNIT, fold, key, listed, role_of

_YEAR = r"(?:fy ?)?(?:19|20)\d\d"
_MEASURE = r"(hours|horas|hrs|km|kms|kilomet(re|er|ro)s|kilometraje|miles|millas|mileage|cycles|ciclos)"
_SO_FAR = r"(cum\w*|acum\w*|accum\w*|lifetime|ltd|life to date|since new|current|actual(es)?)"
_YEARLY = r"(annual|yearly|anual(es)?|(per|por|al) (year|ano)|year|ano|ytd)"
_RUN = r"(operating|operacion|run|running|engine|driven|worked|trabajadas|recorridos|total(es)?)"
_NO_COST = (
    r"(?!.*\b(lifetime|ltd|purchase|compra|acquisition|adquisicion|cent(er|re|ro)|code|per|por|date|fecha"
    r"|lit(re|er|ro)s|gallons|galones|kwh|days|dias|years|anos|capacity|capacidad)\b)"
)
TO_DATE = (
    r"(?=.*\b(cum\w*|acum\w*|accum\w*|lifetime|ltd|(life )?to date|since new|a fecha|historic[oa]s?)\b)"
    r"(?!.*\b(year|ano|anual|ytd|per|por|miles|km|hours|horas)\b).*\b(costs?|costos?|costes?|custos?|gastos?"
    r"|maint\w*|mant\w*|manutencao|repairs?|reparaciones|spend|spent|expenses?)\b.*"
)
_OTHER_FIGURES = (
    r"id|no|model|year|ano|value|book|life|vida|size|mpg\d*|generation|generacion|output|production|produccion"
)
_QUANTITY = re.compile(r"\b(l|lt|lts|lit(re|er|ro)s|gal|gallons|galones|kwh|kg|h|hrs|qty|n|no)\b")
_LONGEST_YEAR = len("FY 2020")


def _in_any_year(*patterns: str) -> tuple[str, ...]:
    return tuple(rf"({_YEAR} ?)?({pattern})( ?{_YEAR})?" for pattern in patterns)


HEADERS = {
    "unit": (*UNIT, r"name|nombre|id|code|codigo"),
    "year": (
        r"((fiscal|financial|calendar) )?(year|yr|ano|anio)( fiscal)?|fy|ejercicio",
        r"year (age|service)|periodo?",
    ),
    "age": (r"(age|edad|antiguedad)( (years|yrs?|anos))?",),
    "purchased": register.HEADERS["purchased"],
    "retired": register.HEADERS["retired"],
    **{role: register.HEADERS[role] for role in ("leased", "status", "value", "policy_life", "capacity")},
    "type": register.HEADERS["type"][:2],
    "price": VOCABULARY["price"],
    "new_price": (r"(replacement|new|list) (price|cost|value)|(precio|costo|coste|valor) (reposicion|nuevo|lista)",),
    "meter": _in_any_year(
        rf"{_SO_FAR} {_MEASURE}|{_MEASURE} {_SO_FAR}|(odometer|odometro|horometro|horimetro|smu|hour ?meter|meter)"
        rf"( reading)?( {_MEASURE})?"
    ),
    "use": _in_any_year(
        rf"{_YEARLY} ({_RUN} )?{_MEASURE}|{_MEASURE} ({_RUN} )?{_YEARLY}|({_YEARLY} )?(use|usage|uso)",
        rf"({_RUN} )?{_MEASURE}( {_RUN})?",
    ),
    "to_date": (TO_DATE,),
    "cost": ("(?!)", "(?!)", "(?!)", *_in_any_year(_NO_COST + VOCABULARY["cost"][-1]), _YEAR),
}


def year_in(header: str) -> int | None:
    found = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", header)
    return int(found[0]) if found else None


def roles_in(table: Table) -> dict[str, list[int]]:
    """The columns that would play each role in a table of costs, of one that was read for something else."""
    roles = defaultdict(list)
    for column, header in enumerate(table.headers):
        if (found := role_of(header, HEADERS)) and not table.is_empty(column):
            roles[found[1]].append(column)
    return roles


def is_by_unit_and_year(table: Table) -> bool:
    """Whether a table that was read for something else has units, and costs that are each plainly a whole year's."""
    roles = roles_in(table)
    if not roles["unit"] or not roles["cost"]:
        return False
    names = table.texts(roles["unit"][0])
    if all(year_in(table.headers[column]) for column in roles["cost"]):
        return len(set(names)) > 0.9 * len(names)
    if not roles["year"] and 2 * len(set(names)) < len(names):
        roles["year"] = roles["age"]
    if not roles["year"]:
        headers = [key(table.headers[column]) for column in (*roles["cost"], *roles["use"])]
        return len(set(names)) > 0.9 * len(names) and any(re.search(rf"\b{_YEARLY}\b", header) for header in headers)
    texts = table.texts(roles["year"][0])
    years = {text: _year_of(text) for text in set(texts) if len(text) <= _LONGEST_YEAR}
    pairs = {(name, years[text]) for name, text in zip(names, texts, strict=True) if years.get(text, -1) >= 0}
    gaps = sum((name, year - 1) not in pairs for name, year in pairs) - len(set(names))
    return len(pairs) > 0.9 * len(names) and gaps <= 0.1 * len(pairs)


class Cells:
    """Gives a role's values as an array by unit and year, with NaN where the table has none."""

    def __init__(self, table: Table, skip_bad_rows: bool) -> None:
        self.table, self.skip_bad_rows = table, skip_bad_rows
        settle_unit(table)
        register.settle_dates(table)
        register.settle_extras(table)
        self.columns: dict[str, list[int]] = {"unit": [table.require("unit", messages.OF_UNITS())]}
        self.left_out: dict[Notice, set[int]] = defaultdict(set)
        """Positions of rows, by the reason."""
        self.units: dict[int, str] = {}
        """What is written beside the numbers of each column."""
        self.unit, self.names = labels(table, self.columns["unit"][0])
        self.columns["cost"] = self._cost_columns()
        headed = sorted({found for column in self.columns["cost"] if (found := year_in(table.headers[column]))})
        self.runs_across = bool(headed)
        year = np.full(len(table), float(headed[-1])) if headed else self._years()
        self.kept = np.ones(len(table), bool)
        self._drop(np.array([not name for name in self.names])[self.unit], messages.LACKS_NAME())
        self._drop(np.isnan(year), messages.LACKS_YEAR())
        if not self.kept.any():
            raise InputError(messages.TOO_FEW(count=0, least=1).at(table.source))
        self.years = np.array(headed) if headed else np.unique(year[self.kept]).astype(int)
        self.years = np.arange(self.years[0], self.years[-1] + 1)
        if len(self.names) > limits.UNITS:
            raise InputError(messages.TOO_MANY_UNITS(limit=limits.UNITS).at(table.source))
        self.place = np.where(self.kept, year - self.years[0], 0).astype(int)
        self.row = self._rows()
        """The position of each cell's row, or -1."""

    @property
    def has_calendar_years(self) -> bool:
        return bool(self.years[0] > limits.AGE_YEARS)

    def _cost_columns(self) -> list[int]:
        """Those named; or else those of the surest headers, and for a year that has a total, that alone."""
        table = self.table
        found = [(rank, column) for rank, column in table.candidates("cost") if not table.is_empty(column)]
        if table.options.named("cost") is None:
            found = [(rank, column) for rank, column in found if _may_be_money(table, column)]
        if not found:
            raise table.lacks("cost", messages.OF_COSTS())
        by_year = defaultdict(list)
        for rank, column in found:
            if rank == found[0][0] or "total" in key(table.headers[found[0][1]]):
                by_year[year_in(table.headers[column])].append(column)
        if len(by_year) > 1:
            by_year.pop(None, None)
        for year, columns in by_year.items():
            totals = [column for column in columns if "total" in key(table.headers[column])]
            if len(totals) == 1 and table.options.named("cost") is None:
                by_year[year] = totals
        if len(most := max(by_year.values(), key=len)) > 1:
            headers = listed([f'"{table.headers[column]}"' for column in most])
            table.notes.append(messages.COSTS_ADDED(headers=headers, option=table.options.spell_column("cost")))
        if table.options.named("cost") is None and not any("total" in key(table.headers[i]) for i in most):
            others = [i for i in table.unrecognised() if _may_be_money(table, i) and _is_vague(table.headers[i])]
            note_uncounted(table, most, others)
        return [column for columns in by_year.values() for column in columns]

    def _years(self) -> np.ndarray:
        """Calendar years or years of age. Failing those, each row's age stands for its year."""
        column = self.table.find("year")
        if column is None:
            if (age := self.table.find("age")) is None:
                raise self.table.lacks("year", messages.OF_YEARS())
            return np.floor(self.numbers(age, most=limits.AGE_YEARS))
        self.columns["year"], texts = [column], self.table.texts(column)
        read = {text: _year_of(text) for text in set(texts)}
        years = np.array([read[text] for text in texts])
        is_calendar = 2 * np.count_nonzero(years > limits.AGE_YEARS) > np.count_nonzero(years >= 0)
        wrong = (np.isnan(years) & np.array(texts, bool)) | (
            years <= limits.AGE_YEARS if is_calendar else years > limits.AGE_YEARS
        )
        self.refuse(wrong, column, messages.IMPOSSIBLE)
        return np.where(wrong, np.nan, years)

    def _rows(self) -> np.ndarray:
        positions, row = np.flatnonzero(self.kept), np.full((len(self.names), len(self.years)), -1)
        row[self.unit[positions][::-1], self.place[positions][::-1]] = positions[::-1]
        for position in positions[row[self.unit[positions], self.place[positions]] != positions].tolist():
            name = self.names[self.unit[position]][:40]
            raise InputError(messages.REPEATED_YEAR(where=self.table.where(position), unit=name))
        return np.repeat(row[:, -1:], len(self.years), axis=1) if self.runs_across else row

    def add_units(self, names: list[str]) -> None:
        """Units that have no row."""
        self.names = [*self.names, *names]
        self.row = np.pad(self.row, ((0, len(names)), (0, 0)), constant_values=-1)

    def _drop(self, rows: np.ndarray, reason: Notice) -> None:
        self.left_out[reason].update(np.flatnonzero(rows & self.kept).tolist())
        self.kept &= ~rows

    def refuse(self, wrong: np.ndarray, column: int, problem: Message) -> None:
        """Raise for the first of some cells of a column, or under --skip-bad-rows name them all."""
        positions = np.flatnonzero(wrong).tolist()
        if positions and not self.skip_bad_rows:
            text = self.table.texts(column)[positions[0]][:40]
            raise InputError(problem(where=self.table.where(positions[0], column), text=text))
        if positions:
            rows = rows_named([self.table.rows[position] for position in positions])
            self.table.note_once(messages.TAKEN_AS_EMPTY(rows=rows, header=self.table.headers[column]))

    def numbers(self, column: int, least: float = 0, most: float = limits.MONEY) -> np.ndarray:
        """By row."""
        read = numbers(self.table, column)
        values, self.units[column] = np.array(read.values), read.unit
        self.table.note_scale(column)
        self.refuse(np.isin(np.arange(len(values)), list(read.unreadable)), column, messages.NOT_A_NUMBER)
        impossible = (values < least) | (values > most)
        self.refuse(impossible, column, messages.IMPOSSIBLE)
        return np.where(impossible, np.nan, values)

    def find(self, role: str) -> list[int]:
        """The role's column, or one for each year where the years run across."""
        table = self.table
        dated = [column for _, column in table.candidates(role) if year_in(table.headers[column]) in self.years]
        if self.runs_across and dated:
            return list({year_in(table.headers[column]): column for column in reversed(dated)}.values())[::-1]
        column = table.find(role)
        return [] if column is None else [column]

    def grid(self, columns: list[int], least: float = 0, most: float = limits.MONEY) -> np.ndarray:
        """The sum of some columns. Where the years run across, one with no year in its header is of the last."""
        found = np.full(self.row.shape, np.nan)
        for column in columns:
            values, year = self.numbers(column, least, most), year_in(self.table.headers[column])
            known, place = self.kept & ~np.isnan(values), self.place
            if self.runs_across and year in self.years:
                place = np.full(len(place), year - self.years[0])
            cells = self.unit[known], place[known]
            found[cells] = np.nan_to_num(found[cells]) + values[known]
        return found

    def of_units(self, values: np.ndarray, column: int) -> np.ndarray:
        """From a value by row, on which a unit's rows must agree where they have it."""
        known, found = self.kept & ~np.isnan(values), np.full(len(self.names), np.nan)
        found[self.unit[known][::-1]] = values[known][::-1]
        for position in np.flatnonzero(known & (values != found[self.unit])).tolist():
            where, name = self.table.where(position, column), self.names[self.unit[position]][:40]
            raise InputError(messages.TWO_VALUES(where=where, unit=name))
        return found

    def latest(self, values: np.ndarray) -> np.ndarray:
        """By unit, from a value by row that may change over the years."""
        rows = np.flatnonzero(self.kept & ~np.isnan(values))
        rows = rows[np.argsort(self.place[rows], kind="stable")]
        found = np.full(len(self.names), np.nan)
        found[self.unit[rows]] = values[rows]
        return found

    def named(self, cells: np.ndarray) -> Notice:
        """The rows of some cells, for a message."""
        return rows_named([self.table.rows[position] for position in np.unique(self.row[cells]).tolist()])

    def leave_out(self, cells: np.ndarray, reason: Notice) -> None:
        self.left_out[reason].update(self.row[cells & (self.row >= 0)].tolist())


def _may_be_money(table: Table, column: int) -> bool:
    """Unlike litres of fuel, or the dates under "In service"."""
    bracketed = " ".join(re.findall(r"[(\[]([^)\]]*)", table.headers[column]))
    if _QUANTITY.search(fold(bracketed)) or is_dated(table, column):
        return False
    return any(map(str.isdigit, "".join(table.words(column))))


def _is_vague(header: str) -> bool:
    """Whether nothing in a header rules out a year's cost."""
    return bool(re.match(rf"{_NO_COST}(?!.*\b({DERIVED}|{_MEASURE}|{_OTHER_FIGURES})\b)", key(header)))


def _year_of(text: str) -> float:
    if re.fullmatch(r"\d{1,3}", text, re.ASCII) and int(text) <= limits.AGE_YEARS:
        return float(text)
    return float(year_alone(text) or year_in(text) or "nan")
