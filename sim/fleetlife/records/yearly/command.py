"""From a table of cost by unit and year to the cost of each class by age, and a scenario."""

import datetime
from dataclasses import replace
from typing import Any

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import cost_growth
from fleetlife.core.messages import unit_years as messages
from fleetlife.core.notices import Notice
from fleetlife.records.costs import MOST_LOG_GROWTH
from fleetlife.records.currencies import one_currency
from fleetlife.records.fleet.fitting import by_class
from fleetlife.records.options import FitOptions
from fleetlife.records.resale.market import Market
from fleetlife.records.yearly.cells import Cells
from fleetlife.records.yearly.classes import fit_classes
from fleetlife.records.yearly.reading import UnitYears, year_ends
from fleetlife.results.findings import Columns
from fleetlife.results.unit_years import CostsReading, CostsSummary
from fleetlife.tables.dates import DAYS_PER_YEAR, date_option, iso
from fleetlife.tables.register import Register
from fleetlife.tables.words import currency_in, is_currency

_MOST_LISTED = 10_000


def fit_unit_years(
    table: UnitYears, register: Register | None, options: FitOptions, market: Market | None
) -> tuple[CostsSummary, dict[str, Any], list[Notice], str | None]:
    cells, text = table.cells, None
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
        "options": options.reading.to_dict() | options.stated(),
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
    if options.scenario:
        from fleetlife.records.draft.outline import checked
        from fleetlife.records.yearly.draft import YearlyDraft

        draft = YearlyDraft(classes, options.given, market, summary["currency"], price_day)
        text = draft.text(warnings)
        summary["scenario"], summary["assets"] = checked(text).to_dict(), draft.summary()
        caveats |= draft.warnings
        warnings += draft.notes
    warnings += by_class(caveats) if len(classes) > 1 else caveats[whole.name]
    return summary, tables, warnings, text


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
