"""Sales or auctions of used machines: a row for each, with its price and its age."""

import datetime
import math
import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fleetlife.core import limits
from fleetlife.core.errors import InputError, Question
from fleetlife.core.messages import registers
from fleetlife.core.messages import sales as says
from fleetlife.core.notices import Notice
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.tables.contents import classes_in, lacking
from fleetlife.tables.dates import DAYS_PER_YEAR, date_option, dates, iso, middle_of, year_alone
from fleetlife.tables.numbers import currency_of, is_numeric, numbers
from fleetlife.tables.options import TableOptions
from fleetlife.tables.reading import read_table
from fleetlife.tables.register import YEARS_IN
from fleetlife.tables.table import Table, rows_named
from fleetlife.tables.words import BUILT, IN_SERVICE, fold, is_missing, listed, role_of, time_unit, time_unit_in

Array = NDArray[np.float64]

_SALE = r"(sales?|sold|selling|resale|auction|hammer|disposal|venta|reventa|subasta|remate|adjudicacion|baja)"
_AMOUNT = r"(price|value|amount|precio|valor|importe|monto)"
_NEW = r"(new|original|purchase|acquisition|list|nuevo|compra|adquisicion|lista)"
_WHEN_BOUGHT = r"original|purchase|acquisition|when|compra|adquisicion"
_WHEN = r"(date|year|fecha|ano)"
HEADERS = {
    "price": (
        rf"{_SALE} ?{_AMOUNT}|{_AMOUNT} {_SALE}|(sale )?proceeds|sold for|winning bid",
        rf"{_AMOUNT}( final)?|final price|resale|reventa",
    ),
    "new_price": (rf"{_NEW} ({_AMOUNT}|cost)|({_AMOUNT}|cost|coste|costo) (when )?{_NEW}|msrp",),
    "age": (
        rf"(machine )?(age|edad|antiguedad)( (at|al|a|when))?( {_SALE})?( (years|yrs?|anos|months|meses|days|dias))?",
        r"(years|anos)( (old|service|servicio|uso))?",
    ),
    "made": (
        rf"{BUILT}|yom|mfg year",
        rf"{_WHEN} {IN_SERVICE}|{IN_SERVICE} (date|year|on)|purchased|bought",
        r"year|ano",
    ),
    "date": (rf"{_SALE} ?({_WHEN}|on)|{_WHEN} {_SALE}", r"date|fecha|sold"),
    "hours": (
        r"(machine|operating|engine|total|meter)? ?(hours|hrs) ?(current ?meter|meter|at sale)?|smu|hour ?meter"
        r"|horometro|horimetro|horas( (operacion|uso|totales|acumuladas|trabajadas|motor))?",
    ),
    "class": (
        r"(asset |equipment |machine |vehicle )?(type|class|kind|family|category)"
        r"|(tipo|clase|familia|categoria)( (activo|equipo|maquina))?",
        r"product ?group ?(desc)?",
    ),
    "currency": (r"currency|moneda|divisa",),
}
_OLDEST_YEARS = 100
_YEARS_OF_LIKE_MONEY = 3


@dataclass
class Sales:
    """Every row of the table, by position. `kept` says which of them count."""

    table: Table
    columns: dict[str, int]
    kept: NDArray[np.bool_]
    prices: Array
    """What each fetched, or that as a share of its price when new if the table has one."""
    ages: Array
    hours: Array
    """NaN where unknown."""
    classes: list[str]
    """All empty if the table has none."""
    currency: str = ""
    last_day: str | None = None
    price_date: str | None = None

    def leave_out(self, which: NDArray[np.bool_], reason: Notice) -> None:
        self.table.left_out += [(self.table.rows[i], reason) for i in np.flatnonzero(which & self.kept)]
        self.kept &= ~which


def read_sales(source: Any, options: TableOptions, inflation: float | None = None, price_date: Any = None) -> Sales:
    """With `inflation`, prices are brought to the money of `price_date`, which is today by default."""
    table = read_table(source, HEADERS, options)
    if table.find("price") is None:
        raise lacking(table, "price", says.PRICES(), "money")
    columns = {role: column for role in HEADERS if (column := table.find(role)) is not None}
    unknown = np.full(len(table), np.nan)
    sales = Sales(table, columns, np.ones(len(table), bool), unknown, unknown, unknown, [""] * len(table))
    sold = _sale_days(sales)
    _read_ages(sales, sold)
    _read_prices(sales)
    _read_hours(sales)
    _read_classes(sales)
    if (known := sold[sales.kept & ~np.isnan(sold)]).size:
        sales.last_day = iso(known.max())
    if "new_price" in columns:
        _as_shares(sales, inflation)
    elif inflation is not None:
        if "date" not in columns:
            raise table.lacks("date", says.DATES())
        day = date_option(datetime.date.today() if price_date is None else price_date, "--price-date")
        sales.leave_out(np.isnan(sold), says.NO_DATE())
        sales.prices, sales.price_date = sales.prices * (1 + inflation) ** ((day - sold) / DAYS_PER_YEAR), iso(day)
    elif known.size and datetime.date.today().toordinal() - known.min() > _YEARS_OF_LIKE_MONEY * DAYS_PER_YEAR:
        table.notes.append(says.NO_INFLATION(first=iso(known.min()), last=iso(known.max())))
    return sales


def _days(table: Table, column: int, latest: Array) -> Array:
    """A column of dates or years. A year alone stands for its middle, or that of its part before `latest`."""
    read = dates(table, column)
    for i, text in read.unreadable.items():
        if year := year_alone(text):
            read.values[i] = middle_of(year, math.inf if math.isnan(latest[i]) else latest[i])
    return np.array(read.values)


def _sale_days(sales: Sales) -> Array:
    today = np.full(len(sales.table), datetime.date.today().toordinal() + 1.0)
    if "date" not in sales.columns:
        return today * np.nan
    days = _days(sales.table, sales.columns["date"], today)
    return np.where(days > today, np.nan, days)


def _read_ages(sales: Sales, sold: Array) -> None:
    table, columns = sales.table, sales.columns
    if "age" in columns:
        read, header = numbers(table, columns["age"]), table.headers[columns["age"]]
        unit = time_unit(read.unit) or time_unit_in(header) or "years"
        if unit not in YEARS_IN:
            raise InputError(registers.NOT_IN_YEARS(header=header, unit=registers.OTHER_UNITS[unit]()).at(table.source))
        sales.ages = np.array(read.values) * YEARS_IN[unit]
    elif "made" not in columns:
        raise table.lacks("age", says.AGES())
    elif "date" not in columns:
        raise lacking(table, "date", says.DATES(), "dates", "years")
    if {"made", "date"} <= columns.keys() and np.isnan(sales.ages).any():
        _count_from_made(sales, sold)
    else:
        columns.pop("made", None)
    sales.leave_out(np.isnan(sales.ages), says.NO_AGE())
    sales.leave_out((sales.ages < 0) | (sales.ages > _OLDEST_YEARS), says.IMPOSSIBLE_AGE(most=_OLDEST_YEARS))


def _count_from_made(sales: Sales, sold: Array) -> None:
    """Fill in the ages that are not given."""
    table, column, wanted = sales.table, sales.columns["made"], np.isnan(sales.ages)
    # Two years that stand alone are a whole number of years apart.
    is_bare = np.array([year_alone(text) is not None for text in table.texts(sales.columns["date"])])
    made, texts = _days(table, column, np.where(is_bare, np.nan, sold)), table.texts(column)
    for i in np.flatnonzero(wanted & np.isnan(made)):
        if not is_missing(texts[i]):
            table.left_out.append((table.rows[i], says.IMPOSSIBLE_YEAR(text=texts[i][:40])))
            sales.kept[i] = False
    sales.leave_out(wanted & np.isnan(sold), says.NO_DATE())
    sales.leave_out(wanted & (made > sold), says.SOLD_BEFORE_MADE())
    sales.ages = np.where(wanted, (sold - made) / DAYS_PER_YEAR, sales.ages)


def _amounts(sales: Sales, role: str, missing: Notice) -> tuple[Array, str]:
    """A column of money, and its currency."""
    table, column = sales.table, sales.columns[role]
    read = numbers(table, column)
    table.note_scale(column)
    values = np.array(read.values)
    is_possible = (values > 0) & (values <= limits.MONEY)
    sales.leave_out(~is_possible, missing)
    return np.where(is_possible, values, np.nan), currency_of(table, column, read)


def _read_prices(sales: Sales) -> None:
    table = sales.table
    sales.prices, sales.currency = _amounts(sales, "price", says.NO_PRICE())
    if "currency" in sales.columns and "new_price" not in sales.columns:
        column = sales.columns["currency"]
        named = sorted(
            {text.upper() for text, kept in zip(table.texts(column), sales.kept, strict=True) if kept} - {""}
        )
        if len(named) > 1:
            option = table.options.spell("where", f"{table.headers[column]}={named[0]}")
            answers = [
                table.options.answer("where", [f"{table.headers[column]}={one}"]) for one in (*named, "CURRENCY")
            ]
            notice = says.SEVERAL_CURRENCIES(currencies=listed(named), option=option).at(table.source)
            raise Question(notice, answers[:-1], answers[-1])
        if named:
            sales.currency = named[0][: limits.NAME_LENGTH]


def _as_shares(sales: Sales, inflation: float | None) -> None:
    new, _ = _amounts(sales, "new_price", says.NO_NEW_PRICE())
    table, header = sales.table, sales.table.headers[sales.columns["new_price"]]
    if inflation is None:
        table.notes.append(says.NEW_PRICES_AS_WRITTEN())
    elif inflation and not re.search(_WHEN_BOUGHT, fold(header)):
        table.notes.append(
            says.NEW_PRICES_RAISED(header=header, option=table.options.spell_column("new_price", "none"))
        )
    sales.prices = sales.prices / (new * (1 + (inflation or 0)) ** np.where(sales.kept, sales.ages, 0))


def _read_hours(sales: Sales) -> None:
    """Auction houses write 0 for a meter that they did not read."""
    if "hours" not in sales.columns:
        _note_unused_numbers(sales.table)
        return
    read = numbers(sales.table, sales.columns["hours"])
    hours = np.array(read.values)
    wrong = (hours < 0) | (hours > (sales.ages + 1) * HOURS_PER_YEAR)
    wrong[list(read.unreadable)] = True
    if rows := [sales.table.rows[i] for i in np.flatnonzero(wrong & sales.kept)]:
        sales.table.notes.append(says.IMPOSSIBLE_HOURS(rows=rows_named(rows)))
    sales.hours = np.where(wrong | (hours == 0), np.nan, hours)


def _note_unused_numbers(table: Table) -> None:
    """One of them may be a meter, under a header that is not known."""
    if unused := [f'"{table.headers[column]}"' for column in table.unrecognised() if is_numeric(table, column)]:
        table.notes.append(registers.UNUSED_COLUMNS(headers=listed(unused), option=table.options.spell_column("ROLE")))


def _read_classes(sales: Sales) -> None:
    """Spellings that differ only in case or accents are one class, under the commonest."""
    if "class" not in sales.columns:
        return
    index, names = classes_in(sales.table, sales.columns["class"])
    texts = sales.table.texts(sales.columns["class"])
    spelling = {fold(text): text[: limits.NAME_LENGTH] for text, _ in reversed(Counter(texts).most_common())}
    sales.classes = [spelling[fold(names[number])] for number in index]
    sales.leave_out(np.array([is_missing(text) for text in texts]), says.NO_CLASS())


def has_sale_prices(table: Table) -> bool:
    """Whether a column is plainly of the prices that machines sold for."""
    return any(role_of(header, HEADERS) == (0, "price") for header in table.headers)
