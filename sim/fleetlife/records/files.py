"""All the files of a fit, read and not yet fitted."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import sales as of_sales
from fleetlife.core.messages import unit_years
from fleetlife.core.notices import Notice
from fleetlife.records.costs import Costs, read_costs
from fleetlife.records.downtime import read_downtime
from fleetlife.records.fleet.classes import classes_of
from fleetlife.records.options import COST_KINDS, FitOptions
from fleetlife.records.reading import vocabulary
from fleetlife.records.reading.described import described, described_log
from fleetlife.records.reading.lives import Lifetimes
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.register import read_register
from fleetlife.records.reading.source import read_records
from fleetlife.records.settings import Settings
from fleetlife.records.yearly import cells as yearly
from fleetlife.records.yearly import totals
from fleetlife.records.yearly.reading import read_unit_years
from fleetlife.records.yearly.spending import Spent
from fleetlife.results.files import FileReading
from fleetlife.tables import register as registers
from fleetlife.tables import sales as sales_tables
from fleetlife.tables.reading import read_table
from fleetlife.tables.register import Register
from fleetlife.tables.sales import Sales, read_sales
from fleetlife.tables.table import Table
from fleetlife.tables.words import Vocabulary, loose

_MOSTLY_DISTINCT = 0.95  # of a register's names: real ones repeat a few
_PINNED = (
    *("unit", "name", "event", "mode", "cost", "date", "time", "gap", "in_service", "purchased", "type", "class"),
    *("year", "price", "new_price", "made", "age", "hours", "odometer", "meter", "use", "value", "clock"),
    "capacity",
)
"""The roles that a settings file writes down. To name one of the others changes how it is read."""


@dataclass
class Logged:
    """A log or lifetimes, with what its classes share."""

    records: Log | Lifetimes
    by: str
    """The header of the classes, if there are any."""
    classes: dict[str, Log | Lifetimes]
    costs: Costs | None
    downtime: np.ndarray | None

    @classmethod
    def of(cls, records: Log | Lifetimes, options: FitOptions) -> "Logged":
        by, classes = classes_of(records, options.by)
        costs = read_costs(records, options.given.inflation, options.price_date)
        return cls(records, by, classes, costs, read_downtime(records) if isinstance(records, Log) else None)


@dataclass
class Files:
    options: FitOptions
    main: Logged | Spent | None = None
    """None where the records are sales."""
    register: Register | None = None
    sales: Sales | None = None

    def described(self) -> list[FileReading]:
        found = []
        if isinstance(self.main, Logged):
            records = self.main.records
            found.append(described_log(records.rows, "events" if isinstance(records, Log) else "lifetimes"))
        elif spent := self.main:
            roles = {column: role for role, columns in spent.columns.items() for column in columns}
            used, units = (len(np.unique(values)) for values in (spent.periods.row, spent.periods.unit))
            found.append(described(spent.table, "records", spent.kind, roles, used, units))
        if register := self.register:
            count = len(register.names)
            found.append(described(register.table, "register", "register", _by_column(register.columns), count, count))
        if sales := self.sales:
            given_as: Literal["records", "sales"] = "sales" if self.main else "records"
            found.append(described(sales.table, given_as, "sales", _by_column(sales.columns), int(sales.kept.sum())))
        return found

    def warnings(self) -> list[Notice]:
        """About the reading alone."""
        said: list[Notice] = []
        if isinstance(self.main, Logged):
            said += self.main.records.rows.warnings()
        elif self.main:
            said += self.main.warnings()
        return said + [notice for other in (self.register, self.sales) if other for notice in other.table.warnings()]

    def as_settings(self) -> Settings:
        """The options that give this reading again, whatever columns next year's export has gained."""
        settings: Settings = {}
        for reading in self.described():
            name = "columns" if reading["given_as"] == "records" else f"{reading['given_as']}_columns"
            headers = [column["header"] for column in reading["columns"]]
            named: dict[str, Any] = {}
            for column in reading["columns"]:
                if column["role"] in _PINNED and headers.count(column["header"]) == 1:
                    named.setdefault(column["role"], []).append(column["header"])
            settings[name] = {role: names[0] if len(names) == 1 else names for role, names in named.items()}
            if reading["given_as"] == "records":
                settings["kind"] = reading["kind"]
        if isinstance(self.main, Logged):
            _pin_times(settings, self.main.records)
        elif self.main and any(map(yearly.year_in, self.main.table.headers)):  # next year's has a column more
            settings["columns"] = {"unit": settings["columns"]["unit"]}
        if self.options.by is not None:
            settings.get("register_columns", {}).pop("type", None)
            for role in ("class", "type"):
                settings["columns"].pop(role, None)
        return settings


def _pin_times(settings: Settings, records: Log | Lifetimes) -> None:
    rows, columns = records.rows, settings["columns"]
    if rows.events.column is None:
        columns["event"] = "none"
    if isinstance(columns.get("date"), list):  # the one that fills the gaps goes last
        columns["date"].sort(key=lambda header: header != rows.table.headers[rows.columns["date"]])
    if rows.table.options.named("entry") != rows.options.table.named("entry"):  # rows of start and stop
        for role in ("date", "time"):
            columns.pop(role, None)
    if records.clock.unit and records.clock.times != "dates":
        settings["time_unit"] = records.clock.unit


def _by_column(columns: dict[str, int]) -> dict[int, str]:
    return {column: role for role, column in columns.items()}


def read_files(options: FitOptions) -> Files:
    files = Files(options)
    money = options.given.inflation, options.price_date
    if options.kind == "sales":
        options.reading.refuse_those_of_logs(options.of_logs(), of_sales.NOT_FOR_SALES)
        files.sales = read_sales(options.records, options.reading.table, *money)
        return files
    records = options.kind if options.kind in COST_KINDS else _log_or_kind(options)
    if isinstance(records, Log | Lifetimes):
        files.main = Logged.of(records, options)
        files.register = records.roster.register if isinstance(records, Log) and records.roster else None
    else:
        _read_costs(files, records)
    if options.sales is not None:
        files.sales = read_sales(options.sales, options.sales_options, *money)
    return files


def _log_or_kind(options: FitOptions) -> Log | Lifetimes | str:
    """The records, or else which kind of table of costs they are. A log is read once only, since it may be long."""
    reading = options.reading
    may_be_costs = reading.kind is None and not (reading.events or reading.times)
    try:
        records = read_records(options.records, reading, options.register, options.by)
    except InputError as refusal:
        try:
            table = read_table(options.records, yearly.HEADERS, reading.table) if may_be_costs else None
        except InputError:
            table = None
        if table is None or (kind := _kind_of_costs(table)) is None:
            raise refusal from None
        return kind
    rows = records.rows
    is_bare = rows.events.column is None and rows.events.mode_column is None
    is_undated = records.clock.date is None or len(rows.names) == len(rows.table)
    return (may_be_costs and is_bare and is_undated and _kind_of_costs(rows.table)) or records


def _kind_of_costs(table: Table) -> str | None:
    return "totals" if totals.are_totals(table) else "costs" if yearly.is_by_unit_and_year(table) else None


def _read_costs(files: Files, kind: str | None) -> None:
    options = files.options
    given, reading = options.given, options.reading
    others = {
        "kijima": options.kijima,
        "failure_cost": given.failure_cost,
        "overhaul_cost": given.overhaul_cost,
        "model": None if given.model == "power-law" else given.model,
    }
    reading.refuse_those_of_logs(others, unit_years.NOT_FOR_COSTS)
    if kind == "totals":
        spent = totals.read_totals(options)
        files.register = spent.register if options.register else None
    else:
        cells = yearly.Cells(read_table(options.records, yearly.HEADERS, reading.table), reading.skip_bad_rows)
        if options.kind is None:
            cells.table.notes.append(unit_years.TAKEN_AS_COSTS())
        if options.register:
            files.register = read_register(options.register, set(map(loose, cells.names)), options.by, with_sizes=True)
        spent = read_unit_years(cells, files.register, options.by, options.as_of)
    files.main = spent.without_strays().at_one_date(given.inflation, options.price_date)


def headers_of(given_as: str, kind: str | None) -> Vocabulary:
    """The roles that a file's columns may have, with the headers that suggest each."""
    by_kind = {"sales": sales_tables.HEADERS, "costs": yearly.HEADERS, "totals": totals.HEADERS}
    if given_as == "register":
        return registers.HEADERS
    return by_kind.get("sales" if given_as == "sales" else kind or "", vocabulary.HEADERS)


def sort_files(files: Sequence[str]) -> dict[str, str]:
    """Which of some files are the records, the register and the sales, by their looks. The first of a kind is taken."""
    found: dict[str, str] = {}
    looks = {file: _looks_like(file) for file in files}
    if "records" not in looks.values():  # a table of totals has a row for each unit too, and may stand alone
        lists = [file for file in files if looks[file] == "register"] or list(files)
        looks[next((file for file in lists if totals.are_totals(read_table(file, yearly.HEADERS))), lists[0])] = (
            "records"
        )
    for file, use in looks.items():
        found.setdefault(use, file)
    return found


def _looks_like(file: str) -> str:
    """A register names each unit once. Sales have a price and an age, and no date of purchase."""
    table = read_table(file, registers.HEADERS)
    if not table.candidates("purchased") or not table.candidates("name"):
        sold = read_table(file, sales_tables.HEADERS)
        is_priced = sold.candidates("price") and not read_table(file, vocabulary.HEADERS).candidates("cost")
        if is_priced and (sold.candidates("made") or sold.candidates("age")):
            return "sales"
    names = [table.texts(column) for _, column in table.candidates("name")[:1]]
    return "register" if names and len(set(names[0])) >= _MOSTLY_DISTINCT * len(table) else "records"


def _read_again(settings: Settings, reading: FileReading) -> Table:
    options, given_as = FitOptions.of(settings), reading["given_as"]
    headers = headers_of(given_as, reading["kind"])
    if given_as == "register" and options.register:
        return read_table(options.register.source, headers, options.register.options)
    if given_as == "sales":
        return read_table(options.sales, headers, options.sales_options)
    return read_table(options.records, headers, options.reading.table)


def _as_written(table: Table) -> list[list[str]]:
    return [list(row) for row in zip(*map(table.texts, range(len(table.headers))), strict=True)]


def rows_of_unit(settings: Settings, reading: FileReading, unit: str) -> tuple[list[str], list[list[str]]]:
    """The headers of a file, and one unit's rows."""
    table = _read_again(settings, reading)
    named = [place for place, column in enumerate(reading["columns"]) if column["role"] in ("unit", "name")]
    if named:
        wanted = loose(unit)
        table.keep([loose(name) == wanted for name in table.texts(named[0])])
    return table.headers, _as_written(table)


def rows_numbered(settings: Settings, reading: FileReading, numbers: set[int]) -> dict[int, list[str]]:
    """A file's rows of data, by their numbers in it."""
    table = _read_again(settings, reading)
    table.keep([row in numbers for row in table.rows])
    return dict(zip(table.rows, _as_written(table), strict=True))


def first_look(options: FitOptions) -> list[FileReading]:
    """The files by their headers alone, where they cannot be read through. One that is no table is left out."""
    sources: list[tuple[Any, ...]] = [
        ("records", options.records, headers_of("records", options.kind), options.reading.table)
    ]
    if options.register:
        sources.append(("register", options.register.source, registers.HEADERS, options.register.options))
    if options.sales is not None:
        sources.append(("sales", options.sales, sales_tables.HEADERS, options.sales_options))
    found = []
    for given_as, *source in sources:
        with suppress(InputError):
            table: Table = read_table(*source)
            roles = {own[0][1]: role for role in table.vocabulary if (own := table.candidates(role))}
            found.append(described(table, given_as, None, roles, len(table)))
    return found
