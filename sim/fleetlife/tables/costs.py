"""A table of year, costs and resale value, as the scenario of one machine."""

import math
import re
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import yearly_tables as messages
from fleetlife.core.notices import Notice
from fleetlife.core.options import amount_option, rate_option, rate_value
from fleetlife.tables.numbers import Numbers, complete, currency_of, is_numeric, numbers
from fleetlife.tables.options import TableOptions
from fleetlife.tables.reading import read_table
from fleetlife.tables.table import Table
from fleetlife.tables.words import UNSAVED, key, listed

ASSET = "asset"
_COST = (
    r"costs?|costos?|costes?|gastos?|expenses?|opex|maint\w*|mant\w*|mtto|operati\w+|operacion|running|repairs?"
    r"|reparacion(es)?|fuel|combustibles?|energy|energia|labou?r|mano obra|parts|spares|repuestos|refacciones"
    r"|insurance|seguros?|service|servicio|tyres|tires|neumaticos|llantas|lubricant(e?s)?|overhauls?|o and m|o y m"
)
DERIVED = (
    r"cum\w*|acum\w*|accum\w*|eac|euac|caue|cae|equivalente?|present|presente|actualizado|discounted|descontado|npv|pv"
    r"|vpn|van|vp|marginal|average|mean|medio|promedio|factor|capital|depreciation|depreciacion|interest|interes"
    r"|hours?|horas?|km|rate|tasa|libros|book|contable|count|number|numero"
)
_CAPITAL = re.compile(r"\b(deprecia\w+|amortiza\w+|interest|interes(es)?|juros|capital|loss|perdida)\b")
YEAR = (
    r"(year|yr|ano|anio)s?",
    r"age|edad|period|periodo|n|t",
    r"(end |fin |final )?(year|ano|age|edad|anos|years)"
    r"( (no|n|number|age|years|anos|service|servicio|uso|use|vida|life|operacion|operation))?",
    r"(?:(?:n|no|number|numero|end|fin) )?(years?|yrs?|anos?|anios?)"
    r" (kept|owned|held|used|retained|ownership|old|posesion|tenencia|propiedad|antiguedad|utilizacion|explotacion"
    r"|servico|transcurridos|elapsed|fiscal|k|t|n)|(n|no|number|numero) (years?|anos?)|eoy|fy|ejercicio|antiguedad"
    r"|(fiscal|financial|calendar|service|operating|ownership|replacement) year|idade"
    r"|(asset|machine|vehicle|equipment|unit|replacement) age|edad (equipo|maquina|vehiculo|activo|reemplazo)"
    r"|(holding|retention|ownership) period|periodo (retencion|tenencia|posesion)",
    r"((service|useful) )?life( years)?|vida( util)?( anos)?",
)
VOCABULARY = {
    "year": YEAR,
    "resale": (
        r"resale|salvage|reventa|rescate|salvamento",
        r"(?!.*\b(loss|decrease|drop|change|perdida|disminucion|variacion|discounted|descontado|present|presente)\b)"
        r"(.* )?(resale|salvage|reventa|rescate|salvamento|residual|recuperacion|desecho|market|mercado|trade"
        r"|scrap)( .*)?",
        r"value|valor|valor (comercial|venta|equipo)|(sale|selling) (price|value)|precio venta",
    ),
    "revenue": (r"(annual )?(revenues?|income|ingresos?)( anual(es)?)?",),
    "price": (
        r"price|precio|(purchase|acquisition|initial|first) (price|cost)|investment|inversion( inicial)?"
        r"|(precio|costo|coste|valor) (compra|adquisicion|inicial)",
    ),
    "cost": (
        r"(?!)",
        r"(?!)",
        r"(?!)",
        r"(?!)",
        rf"(?!.*\b({DERIVED})\b)((.* )?({_COST})( .*)?|total( anual| annual)?)",
    ),
}


def cost_scenario(
    source: Any,
    *,
    price: float | str | None = None,
    rate: float | str | None = None,
    options: TableOptions | None = None,
) -> tuple[dict[str, Any], list[Notice]]:
    """Plain scenario data for `fleetlife.load`, with one asset named "asset", and warnings about the table.

    The price may instead be in the table, as a column or as the value in year 0. The rate is 0.08 or "8%".
    """
    table = read_table(source, VOCABULARY, options)
    table.refuse_broken()
    year = table.require("year", messages.YEARS_OF_AGE())
    resale, revenue = table.find("resale"), table.find("revenue")
    start, order = years_in_order(table, year)
    costs = _cost_columns(table, order)
    read = {column: complete(table, column, order) for column in (*costs, resale, revenue) if column is not None}
    values = {column: [found.values[position] for position in order] for column, found in read.items()}
    for column, found in read.items():
        table.note_zeros(column, values[column])
        for position in (position for position in order if found.values[position] < 0):
            raise InputError(messages.NEGATIVE_AMOUNT(where=table.where(position, column)))
        if column != resale and _is_percent(table, column, found):
            raise InputError(messages.COSTS_IN_PERCENT(header=table.headers[column]).at(table.source))
    in_percent = resale is not None and _is_percent(table, resale, read[resale])
    asset: dict[str, Any] = {"price": _price(table, price, start, None if in_percent else resale, costs)}
    asset["annual_costs"] = {_category(table, column): values[column] for column in costs}
    if resale is None:
        table.notes.append(messages.NO_RESALE(option=table.options.spell_column("resale")))
    else:
        asset["resale"] = {"values": _resale(table, resale, values[resale], read[resale], asset["price"])}
    if revenue is not None:
        asset["revenue"] = values[revenue]
    if rate is None:
        raise InputError(messages.NEEDS_RATE().at(table.source))
    used = {year, *read, *(column for _, column in table.candidates("price"))}
    note_uncounted(table, costs, [column for column in range(len(table.headers)) if column not in used])
    for column in sorted(used):
        table.note_scale(column)
    data = {
        "format": 1,
        "name": Path(table.source).stem[: limits.NAME_LENGTH] or ASSET,
        "currency": next(filter(None, (currency_of(table, column, found) for column, found in read.items())), ""),
        "horizon_years": len(order),
        "economics": {"discount_rate": rate_value(rate_option(rate, "--rate"))},
        "assets": {ASSET: asset},
    }
    return data, table.warnings()


def _is_percent(table: Table, column: int, read: Numbers) -> bool:
    return read.unit == "%" or bool(re.search(r"(?<![\d\s])\s*%|^%", table.headers[column]))


def _resale(table: Table, column: int, values: list[float], read: Numbers, price: float) -> list[float]:
    """Amounts, from amounts or from shares of the price. A workbook holds 80% as 0.8."""
    header, most = table.headers[column], max(values)
    if _is_percent(table, column, read) or (0 < most <= 1 and price >= 1000):
        table.notes.append(messages.RESALE_AS_SHARES(header=header))
        whole = 1 if read.unit == "%" or most <= 1 else 100
        return [price * value / whole for value in values]
    if 0 < most < price / 100:
        table.notes.append(messages.TINY_RESALE(header=header))
    return values


def _category(table: Table, column: int) -> str:
    header = table.headers[column]
    return header if table.headers.count(header) == 1 else f"{header[:180]} {column + 1}"


def years_in_order(table: Table, column: int) -> tuple[int | None, list[int]]:
    """The position of year 0, if it is there, and those of years 1, 2 and so on."""
    years = complete(table, column).values
    order = sorted(range(len(years)), key=years.__getitem__)
    start = order.pop(0) if years[order[0]] == 0 else None
    if not order or len(order) > limits.HORIZON_YEARS:
        raise InputError(messages.YEAR_COUNT(count=len(order), limit=limits.HORIZON_YEARS).at(table.source))
    first = years[order[0]] if start is None and 1900 <= years[order[0]] <= 2200 else 1
    if first != 1:
        table.notes.append(messages.CALENDAR_YEARS(year=first))
    for wanted, position in enumerate(order, int(first)):
        if years[position] == wanted - 1:
            raise InputError(messages.REPEATED_YEAR(where=table.where(position, column), year=years[position]))
        if years[position] != wanted:
            where = table.where(position, column)
            raise InputError(messages.MISPLACED_YEAR(where=where, year=years[position], wanted=wanted))
    return start, order


def _cost_columns(table: Table, order: list[int]) -> list[int]:
    """The columns to add up. One that is the sum of the others is not counted again."""
    columns = [column for _, column in table.candidates("cost")]
    if table.options.named("cost") is None:
        columns = [column for column in columns if not table.is_empty(column)]
        columns = [column for column in columns if not _is_unsaved_total(table, column)] or columns
    if not columns:
        raise table.lacks("cost", messages.YEARLY_COSTS())
    if table.options.named("cost") is not None or len(columns) == 1:
        return columns
    values = {column: complete(table, column, order).values for column in columns}
    option = table.options.spell_column("cost")

    def sums_the_rest(column: int, tolerance: float) -> bool:
        rest = [sum(values[other][i] for other in columns if other != column) for i in order]
        return all(math.isclose(values[column][i], r, rel_tol=tolerance) for i, r in zip(order, rest, strict=True))

    totals = [column for column in columns if "total" in key(table.headers[column]).split()]
    for column in totals:
        if sums_the_rest(column, 1e-3):
            return [other for other in columns if other != column]
    for column in totals:
        if _adds_capital(table, column, columns, order):
            return [other for other in columns if other != column]
        raise InputError(messages.WRONG_TOTAL(header=table.headers[column], option=option).at(table.source))
    for column in columns:
        if len(columns) > 2 and len(set(values[column])) > 2 and sums_the_rest(column, 1e-9):
            raise InputError(messages.LIKELY_TOTAL(header=table.headers[column], option=option).at(table.source))
    return columns


def _adds_capital(table: Table, total: int, costs: list[int], order: list[int]) -> bool:
    """Whether a total is the running costs plus depreciation or interest, which the price and resale give already."""
    capital = [column for column in table.unrecognised() if _CAPITAL.search(key(table.headers[column]))]
    capital = [column for column in capital if is_numeric(table, column)][:4]
    values = {column: np.array(numbers(table, column).values)[order] for column in (*costs, *capital)}
    rest = values[total] - sum(values[column] for column in costs if column != total)
    choices = (chosen for size in range(1, len(capital) + 1) for chosen in combinations(capital, size))
    near = 1e-3 * values[total]
    return any((abs(rest - sum(values[column] for column in chosen)) <= near).all() for chosen in choices)


def _is_unsaved_total(table: Table, column: int) -> bool:
    return "total" in key(table.headers[column]).split() and table.words(column) == {UNSAVED}


def _price(table: Table, given: float | str | None, start: int | None, resale: int | None, costs: list[int]) -> float:
    stated = []
    if (column := table.find("price")) is not None:
        stated += [abs(value) for value in numbers(table, column).values]
    if start is not None:
        stated += [abs(numbers(table, column).values[start]) for column in (resale, *costs) if column is not None]
    prices = sorted({value for value in stated if not math.isnan(value) and value})
    if given is not None:
        price = amount_option(given, "--price")
        if others := [f"{value:,.10g}" for value in prices if value != price]:
            table.notes.append(messages.PRICE_OVERRIDDEN(prices=listed(others)))
        return price
    running = start is not None and any(numbers(table, column).values[start] > 0 for column in costs)
    if len(prices) != 1 or running:
        raise InputError(messages.NEEDS_PRICE().at(table.source))
    return prices[0]


def note_uncounted(table: Table, costs: list[int], others: list[int]) -> None:
    """Warn of those of some other columns that hold numbers, and so may be costs too."""
    if unused := [f'"{table.headers[column]}"' for column in others if is_numeric(table, column)]:
        headers = [*(table.headers[column] for column in costs), "HEADER"]
        option = " ".join(table.options.spell_column("cost", header) for header in headers)
        table.notes.append(messages.UNCOUNTED_COLUMNS(headers=listed(unused), option=option))
