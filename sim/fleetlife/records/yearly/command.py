"""From a table of costs to the cost of each class by age, next year's by unit, and a scenario."""

from typing import Any

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import cost_growth
from fleetlife.core.messages import unit_years as messages
from fleetlife.core.notices import Notice
from fleetlife.records.currencies import one_currency
from fleetlife.records.fleet.classes import NO_CLASSES
from fleetlife.records.fleet.fitting import by_class
from fleetlife.records.forecast.backtest import backtest_of_costs, rows_of_years
from fleetlife.records.forecast.outlook import forecast_of
from fleetlife.records.options import FitOptions
from fleetlife.records.resale.market import Market
from fleetlife.records.yearly.classes import fit_classes
from fleetlife.records.yearly.sizes import by_size
from fleetlife.records.yearly.spending import Spent
from fleetlife.results.findings import Columns
from fleetlife.results.unit_years import CostsReading, CostsSummary
from fleetlife.tables.dates import iso
from fleetlife.tables.words import fold

_MOST_LISTED = 10_000


def fit_costs_table(
    spent: Spent, options: FitOptions, market: Market | None
) -> tuple[CostsSummary, dict[str, Any], list[Notice], str | None]:
    """Its summary, tables and warnings, and the text of the scenario if one is asked for."""
    _refuse_other_use(spent, options)
    stated = options.by, options.given.price, options.use_per_year, options.hours_per_year
    if fold(options.by or "") != NO_CLASSES:
        spent = by_size(spent, may_use_prices=all(value is None for value in stated))
    source, register, text = spent.table.source, spent.register, None
    whole, classes = fit_classes(spent, options)
    currency, warnings = one_currency(source, spent.currency, register, market, options.given.currency)
    summary: CostsSummary = {
        "source": source,
        "confidence": options.confidence,
        "reading": _reading(spent),
        "currency": currency,
        "price_date": None if spent.price_day is None else iso(spent.price_day),
        **whole.summary(options.confidence),
        "options": options.reading.to_dict() | options.stated(),
    }
    if spent.units.kinds:
        summary["groups"] = {own.name: own.summary(options.confidence) for own in classes}
    tables: dict[str, Any] = {
        "by_calendar_age": _by_calendar_age(spent),
        "fitted_costs": [{"group": own.name, **row} for own in classes for row in own.tracked()],
        "rows": _rows_left_out(spent),
    }
    warnings += spent.warnings()
    if register and register.table is not spent.table:
        warnings += register.table.warnings()
    is_nominal = spent.last_day is not None and spent.price_day is None
    if is_nominal and (spent.periods.back.any() or spent.kind == "totals") and whole.growth.curve.slope > 0:
        warnings.append(cost_growth.MAY_BE_INFLATION())
    if spent.as_of is not None:
        summary["forecast"] = forecast_of([own.outlook() for own in classes], spent.units.names, spent.as_of)
        tables["forecast"] = summary["forecast"]["units"]
    if market:
        summary["resale"] = market.summary
        tables |= market.tables
        warnings += market.warnings
    if options.backtest is not None:
        summary["backtest"], said = backtest_of_costs(spent, options, options.backtest)
        tables["backtest"] = rows_of_years(summary["backtest"])
        warnings += said
    if options.scenario:
        from fleetlife.records.draft.outline import checked
        from fleetlife.records.draft.scenario import draft_of_costs

        draft = draft_of_costs(classes, options.given, market, currency)
        text = draft.text(warnings)
        summary["scenario"], summary["assets"] = checked(text).to_dict(), draft.summary()
        return summary, tables, [*warnings, *draft.warnings()], text
    caveats = {own.name: own.warnings() for own in classes}
    return summary, tables, [*warnings, *(by_class(caveats) if len(classes) > 1 else caveats[whole.name])], None


def _refuse_other_use(spent: Spent, options: FitOptions) -> None:
    if options.use_per_year is not None and (not spent.has_use or spent.measure == "hours"):
        raise InputError(messages.USE_NOT_IN_TABLE().at("--use-per-year"))
    if options.hours_per_year is not None and spent.measure != "hours":
        raise InputError(messages.USE_NOT_IN_TABLE().at("--hours-per-year"))


def _reading(spent: Spent) -> CostsReading:
    headers, used = spent.table.headers, {column for columns in spent.columns.values() for column in columns}
    years, periods = None, spent.periods
    if spent.last_day is not None and spent.kind == "costs":
        last = int(iso(spent.last_day)[:4])
        years = [last - int(periods.back[~periods.is_long].max(initial=0)), last]
    return {
        "kind": spent.kind,
        "columns": {role: [headers[column] for column in columns] for role, columns in spent.columns.items()},
        "unused_columns": [header for column, header in enumerate(headers) if column not in used],
        "use_unit": spent.measure,
        "years": years,
    }


def _by_calendar_age(spent: Spent) -> Columns:
    """What a unit cost and ran in a year, with no model. Totals give a life's mean, under the age that it reached."""
    periods = spent.periods
    if spent.kind == "costs" and not periods.is_long.all():
        periods = periods.only(~periods.is_long)
    year = np.maximum(np.ceil(periods.end - 0.01), 1).astype(int)
    seen = np.bincount(year, periods.years)
    years = np.flatnonzero(seen)
    found = {"year": years, "unit_years": seen[years], "cost": np.bincount(year, periods.cost)[years] / seen[years]}
    if spent.has_use:
        found["use"] = np.bincount(year, periods.use)[years] / seen[years]
    return {name: values.tolist() for name, values in found.items()}


def _rows_left_out(spent: Spent) -> list[dict[str, Any]]:
    table = spent.table
    lost = [*table.left_out, *table.broken]
    lost += [(table.rows[position], why) for why, found in spent.left_out.items() for position in found]
    return [{"row": row, "reason": why.text()} for row, why in sorted(lost, key=lambda found: found[0])[:_MOST_LISTED]]
