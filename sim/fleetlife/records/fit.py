"""`fit`: from a user's records, register and sales to fitted models, costs and a scenario."""

from typing import Any

import numpy as np
from scipy.special import pdtrc

from fleetlife.core.messages import fleets
from fleetlife.core.notices import Notice
from fleetlife.records.currencies import one_currency
from fleetlife.records.draft.units import in_service
from fleetlife.records.files import Files, Logged
from fleetlife.records.fleet.bad_actors import ranked_units
from fleetlife.records.fleet.fitting import Fleet, fit_fleet
from fleetlife.records.forecast.backtest import backtest_of_log, rows_of_years
from fleetlife.records.forecast.outlook import forecast_of
from fleetlife.records.models.power_law import Law
from fleetlife.records.options import FitOptions
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.roster import Roster
from fleetlife.records.reading.source import reading_of
from fleetlife.records.resale.market import Market, market_of
from fleetlife.records.yearly.command import fit_costs_table
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.fit import FitSummary, FittedGroup
from fleetlife.results.fleet import RegisterReading
from fleetlife.results.resale import SalesSummary
from fleetlife.tables.dates import iso

_WORST = 10
"""How many units the summary holds. The table has the rest."""
_MOST_RANKED = 100_000
_UNLIKELY = 0.05
"""The chance of having no order, below which the log may not cover a unit."""
_STACKED = ("parameters", "mean_cumulative", "yearly_costs", "modes", "probability_plot", "distributions")


def fit_files(files: Files) -> tuple[Findings[Any], str | None]:
    """The findings, and the text of the scenario if one is asked for."""
    options, as_read = files.options, files.described()
    market = market_of(files.sales, options.confidence, options.given.currency) if files.sales else None
    summary: Any
    if isinstance(files.main, Logged):
        summary, tables, warnings, text = _of_a_log(files.main, options, market)
    elif files.main:
        summary, tables, warnings, text = fit_costs_table(files.main, options, market)
    else:
        assert market
        summary, tables, warnings, text = _of_sales(market, options), market.tables, market.warnings, None
    return Findings.of("fit", summary | {"files": as_read}, tables, warnings), text


def _of_sales(market: Market, options: FitOptions) -> SalesSummary:
    money = {"inflation": options.given.inflation, "price_date": options.price_date, "currency": options.given.currency}
    return {
        "source": market.summary["source"],
        "confidence": options.confidence,
        "reading": {"kind": "sales"},
        "resale": market.summary,
        "options": options.reading.to_dict() | {name: value for name, value in money.items() if value is not None},
    }


def _of_a_log(
    logged: Logged, options: FitOptions, market: Market | None
) -> tuple[FitSummary, dict[str, Any], list[Notice], str | None]:
    records, fleet, text = logged.records, fit_fleet(logged, options), None
    roster = records.roster if isinstance(records, Log) else None
    of_costs = fleet.whole.costs.currency if fleet.whole.costs else ""
    register = roster.register if roster else None
    currency, warnings = one_currency(records.rows.table.source, of_costs, register, market, options.given.currency)
    fitted, tables = fleet.whole.report(options.confidence, currency)
    counts, tables["rows"] = records.rows.account()
    summary: FitSummary = {
        "source": records.rows.table.source,
        "confidence": options.confidence,
        "reading": {**reading_of(records), "hours_per_year": fleet.whole.usage.hours_per_year},
        "rows": counts,
        **fitted,
        "options": options.reading.to_dict() | options.stated(),
    }
    warnings += fleet.warnings()
    if fleet.by:
        summary["by"] = fleet.by
        summary["groups"], stacked = _groups(fleet, options.confidence, currency)
        tables |= stacked
    if ranked := ranked_units(fleet.groups, options.confidence):
        summary["bad_actors"], tables["ranked_units"] = ranked[:_WORST], ranked[:_MOST_RANKED]
    if isinstance(records, Log) and roster:
        summary["register"], said = _register(records, roster, fleet)
        warnings += said
    if market:
        summary["resale"] = market.summary
        tables |= market.tables
        warnings += market.warnings
    presence, units = fleet.whole.presence, {}
    as_of = presence.as_of if presence and records.clock.date is not None else None
    if (as_of or options.scenario) and all(group.usage.per_year for group in fleet.groups):
        units = {group.name: own for group in fleet.groups if (own := in_service(group, options.given.failure_cost))}
    if as_of and units:
        summary["forecast"] = forecast_of([own.outlook for own in units.values()], records.rows.names, as_of)
        tables["forecast"] = summary["forecast"]["units"][:_MOST_RANKED]
    if options.backtest is not None:
        summary["backtest"], said = backtest_of_log(fleet, options, options.backtest)
        tables["backtest"] = rows_of_years(summary["backtest"])
        warnings += said
    if options.scenario:
        from fleetlife.records.draft.outline import checked
        from fleetlife.records.draft.scenario import draft_of_log

        draft = draft_of_log(fleet, units, options.given, market, currency)
        text = draft.text(warnings)
        summary["scenario"], summary["assets"] = checked(text).to_dict(), draft.summary()
        warnings += [*_who_left(fleet), *draft.warnings()]
    return summary, tables, warnings, text


def _groups(fleet: Fleet, confidence: float, currency: str) -> tuple[dict[str, FittedGroup], dict[str, Any]]:
    """Each class's summary, and their tables one above another."""
    summaries, stacked = {}, {f"group_{name}": list[dict[str, Any]]() for name in _STACKED}
    for group in fleet.groups:
        summaries[group.name], tables = group.report(confidence, currency)
        for name in tables.keys() & set(_STACKED):
            rows = rows_of(tables[name]) if isinstance(tables[name], dict) else tables[name]
            stacked[f"group_{name}"] += [{"group": group.name, **row} for row in rows]
    return summaries, stacked


def _register(log: Log, roster: Roster, fleet: Fleet) -> tuple[RegisterReading, list[Notice]]:
    register, table, notes = roster.register, roster.register.table, []
    is_observed, is_chosen = ~np.isnan(log.end), roster.is_silent | ~np.isnan(log.end)
    is_undated = np.isnan(roster.born) & (roster.position >= 0) & is_chosen
    is_young = _too_young_for_an_order(log, fleet.whole.found.law, roster.is_silent)
    for units, message in (
        (roster.is_silent & is_observed & ~is_young, fleets.NEVER_IN_LOG),
        (is_young, fleets.NO_ORDER_YET),
        (roster.is_silent & ~is_observed, fleets.NOT_OBSERVED),
        (is_undated, fleets.NO_PURCHASE_DATE),
        (is_chosen & (roster.born > roster.as_of), fleets.NOT_YET_BOUGHT),
    ):
        if units.any():
            notes.append(message(units=log.rows.named(units)).at(table.source))
    if log.clock.date is None:
        notes.append(fleets.RUNS_TO_THE_REGISTER(day=iso(roster.as_of)).at(table.source))
    reading: RegisterReading = {
        "source": table.source,
        "units": len(register.names),
        "in_service": int(fleet.whole.presence.in_service.sum()) if fleet.whole.presence else 0,
        "as_of": iso(roster.as_of),
        "columns": {role: table.headers[column] for role, column in register.columns.items()},
        "unused_columns": [header for i, header in enumerate(table.headers) if i not in register.columns.values()],
        "never_in_log": [log.rows.names[i] for i in np.flatnonzero(roster.is_silent)],
        "not_in_register": [log.rows.names[i] for i in np.flatnonzero(is_observed & (roster.position < 0))],
    }
    return reading, [*table.warnings(), *notes]


def _too_young_for_an_order(log: Log, law: Law | None, is_silent: np.ndarray) -> np.ndarray:
    """The units whose silence is likely at the fleet's rate of orders. None, if more are silent than that explains."""
    orders, share = np.count_nonzero(log.is_observed), (log.end - log.entry) / log.exposure
    expected = orders * share
    if law:  # Where units wear, young ones fail less than that.
        others = (orders - len(log.positions)) * share
        expected = np.fmin(expected, others + law.expected(log.end) - law.expected(log.entry))
    chance = np.exp(-expected)
    is_young: np.ndarray = is_silent & (chance > _UNLIKELY)
    if is_young.any() and pdtrc(is_young.sum() - 1, np.nansum(chance)) < _UNLIKELY:
        return np.zeros_like(is_young)
    return is_young


def _who_left(fleet: Fleet) -> list[Notice]:
    """Without a register, the units that the scenario takes to be gone."""
    log, presence = fleet.whole.records, fleet.whole.presence
    if not isinstance(log, Log) or presence is None or log.roster:
        return []
    gone = ~np.isnan(log.end) & ~presence.in_service
    return [fleets.TAKEN_AS_GONE(units=log.rows.named(gone))] if gone.any() else []
