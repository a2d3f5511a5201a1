"""From a table of cost by unit and year to the cost of each class by age, and a scenario."""

import datetime
import os
from dataclasses import replace
from typing import Any

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import cost_growth
from fleetlife.core.messages import unit_years as messages
from fleetlife.records.costs import MOST_LOG_GROWTH
from fleetlife.records.currencies import one_currency
from fleetlife.records.fleet.fitting import by_class
from fleetlife.records.options import FitOptions
from fleetlife.records.reading.lives import Lifetimes
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.options import LogOptions
from fleetlife.records.reading.register import loose, read_register
from fleetlife.records.reading.source import read_records
from fleetlife.records.resale.market import Market
from fleetlife.records.yearly.cells import HEADERS, Cells, is_by_unit_and_year
from fleetlife.records.yearly.classes import fit_classes
from fleetlife.records.yearly.reading import UnitYears, read_unit_years, year_ends
from fleetlife.results.findings import Columns, Findings
from fleetlife.results.unit_years import CostsReading, CostsSummary
from fleetlife.tables.dates import DAYS_PER_YEAR, date_option, iso
from fleetlife.tables.options import TableOptions
from fleetlife.tables.reading import read_table
from fleetlife.tables.words import currency_in, is_currency

_MOST_LISTED = 10_000


def log_or_none(source: Any, reading: LogOptions, options: FitOptions) -> Log | Lifetimes | None:
    """The records, unless they are costs by unit and year. A log is read once only, since it may be long."""
    may_be_costs = reading.kind is None and not (reading.events or reading.times)
    try:
        records = read_records(source, reading, options.register, options.by)
    except InputError:
        if may_be_costs and _reads_as_costs(source, reading.table):
            return None
        raise
    rows = records.rows
    is_bare = rows.events.column is None and rows.events.mode_column is None and records.clock.date is None
    return None if may_be_costs and is_bare and is_by_unit_and_year(rows.table) else records


def _reads_as_costs(source: Any, options: TableOptions) -> bool:
    try:
        return is_by_unit_and_year(read_table(source, HEADERS, options))
    except InputError:
        return False


def fit_unit_years(
    source: Any,
    reading: LogOptions,
    options: FitOptions,
    market: Market | None,
    scenario: str | os.PathLike[str] | bool | None,
    *,
    is_guess: bool,
) -> Findings[CostsSummary]:
    """`scenario` is a file to write, or True to draft one in the summary alone. `is_guess` says that no one
    stated the kind of the table.
    """
    _refuse_options_of_logs(reading, options)
    cells, register = Cells(read_table(source, HEADERS, reading.table), reading.skip_bad_rows), None
    if is_guess:
        cells.table.notes.append(messages.TAKEN_AS_COSTS())
    if options.register:
        register = read_register(options.register, set(map(loose, cells.names)), options.by)
    table = read_unit_years(cells, register, options.by, options.as_of)
    _refuse_other_use(table, options)
    table, price_day = _at_one_date(table, options)
    whole, classes = fit_classes(table, options)
    currency, warnings = one_currency(cells.table.source, _currency(cells), register, market, options.given.currency)
    summary: CostsSummary = {
        "source": cells.table.source,
        "confidence": options.confidence,
        "reading": _reading(table),
        "currency": currency,
        "price_date": None if price_day is None else iso(price_day),
        **whole.summary(options.confidence),
        "options": reading.to_dict() | options.stated(),
    }
    if table.units.kinds:
        summary["groups"] = {own.name: own.summary(options.confidence) for own in classes}
    tables: dict[str, Any] = {
        "by_calendar_age": _by_calendar_age(table),
        "fitted_costs": [{"group": own.name, **row} for own in classes for row in own.tracked()],
        "rows": _rows_left_out(cells),
    }
    warnings += [*cells.warnings(), *(register.table.warnings() if register else [])]
    caveats = {own.name: own.warnings() for own in classes}
    if len(cells.years) > 1 and cells.has_calendar_years and price_day is None and whole.growth.curve.slope > 0:
        warnings.append(cost_growth.MAY_BE_INFLATION())
    if market:
        summary["resale"] = market.summary
        tables |= market.tables
        warnings += market.warnings
    if scenario:
        from fleetlife.records.draft.outline import checked, write_draft
        from fleetlife.records.yearly.draft import YearlyDraft

        draft = YearlyDraft(classes, options.given, market, summary["currency"], price_day)
        text = draft.text(warnings)
        summary["scenario"], summary["assets"] = checked(text).to_dict(), draft.summary()
        caveats |= draft.warnings
        warnings += draft.notes
        if not isinstance(scenario, bool):
            write_draft(scenario, text)
            summary["scenario_file"] = os.fspath(scenario)
    warnings += by_class(caveats) if len(classes) > 1 else caveats[whole.name]
    return Findings.of("fit", summary, tables, warnings)


def _refuse_options_of_logs(reading: LogOptions, options: FitOptions) -> None:
    given = options.given
    others: dict[str, Any] = {"failure_cost": given.failure_cost, "overhaul_cost": given.overhaul_cost}
    if given.model != "power-law":
        others["model"] = given.model
    reading.refuse_those_of_logs({"kijima": options.kijima, **others}, messages.NOT_FOR_COSTS)


def _refuse_other_use(table: UnitYears, options: FitOptions) -> None:
    if options.use_per_year is not None and (table.use is None or table.measure == "hours"):
        raise InputError(messages.USE_NOT_IN_TABLE().at("--use-per-year"))
    if options.hours_per_year is not None and table.measure != "hours":
        raise InputError(messages.USE_NOT_IN_TABLE().at("--hours-per-year"))


def _at_one_date(table: UnitYears, options: FitOptions) -> tuple[UnitYears, float | None]:
    """With the costs at the prices of one day, and that day, if there is a rate of inflation to do it by."""
    inflation, cells = options.given.inflation, table.cells
    if inflation is None:
        return table, None
    if not cells.has_calendar_years:
        cells.table.notes.append(messages.NO_YEARS_FOR_PRICES())
        return table, None
    day = date_option(options.price_date or datetime.date.today(), "--price-date")
    growth = np.log1p(inflation) * ((day - year_ends(cells.years)) / DAYS_PER_YEAR + 0.5)
    return replace(table, cost=table.cost * np.exp(np.clip(growth, -MOST_LOG_GROWTH, MOST_LOG_GROWTH))), day


def _currency(cells: Cells) -> str:
    column = cells.columns["cost"][0]
    beside = cells.units[column]
    return currency_in(cells.table.headers[column]) or (beside if is_currency(beside) else "")


def _reading(table: UnitYears) -> CostsReading:
    cells = table.cells
    headers, used = cells.table.headers, {column for columns in cells.columns.values() for column in columns}
    return {
        "kind": "costs",
        "columns": {role: [headers[column] for column in columns] for role, columns in cells.columns.items()},
        "unused_columns": [header for column, header in enumerate(headers) if column not in used],
        "use_unit": table.measure,
        "years": cells.years[[0, -1]].tolist() if cells.has_calendar_years else None,
    }


def _by_calendar_age(table: UnitYears) -> Columns:
    """What a unit cost and ran in a year, with no model."""
    age = table.age[table.used]
    year = np.maximum(np.ceil(age - 0.01), 1).astype(int)
    seen = np.bincount(year, np.minimum(age, 1))
    years = np.flatnonzero(seen)
    found: dict[str, np.ndarray] = {"year": years, "unit_years": seen[years]}
    for name, values in (("cost", table.cost), ("use", table.use)):
        if values is not None:
            found[name] = np.bincount(year, values[table.used])[years] / seen[years]
    return {name: values.tolist() for name, values in found.items()}


def _rows_left_out(cells: Cells) -> list[dict[str, Any]]:
    table = cells.table
    lost = [*table.left_out, *table.broken]
    lost += [(table.rows[position], why) for why, found in cells.left_out.items() for position in found]
    return [{"row": row, "reason": why.text()} for row, why in sorted(lost, key=lambda found: found[0])[:_MOST_LISTED]]
