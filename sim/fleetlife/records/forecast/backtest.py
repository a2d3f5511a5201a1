"""The forecast of each class from its past, added up and set beside what happened."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import bdtrc

from fleetlife.core.errors import InputError, naming
from fleetlife.core.messages import backtest as messages
from fleetlife.core.notices import Notice
from fleetlife.records.backtest.forecast import Forecast, Forecaster, Model
from fleetlife.records.backtest.periods import Stretches, ages_on, anniversaries, log_before, stretches_of
from fleetlife.records.files import Logged
from fleetlife.records.fleet.fitting import Fleet, fit_fleet
from fleetlife.records.fleet.group import Group
from fleetlife.records.models.power_law import Law
from fleetlife.records.options import ByClass, FitOptions, for_class
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.period import limits_of
from fleetlife.records.reading.vocabulary import OTHER
from fleetlife.results.backtest import Backtest, Outcome, Span
from fleetlife.tables.dates import iso
from fleetlife.tables.words import listed

LEVEL = 0.9
FEWEST_FAILURES = 10
_DRAWS = (400, 4000)
"""The fewest and the most. A large fleet gets fewer, to keep to `_CELLS` stretches in all."""
_CELLS = 6_000_000
_SEED = 1
_UNLIKELY = 0.05
"""The chance of so many misses, were the years independent, under which they are worth a warning."""


def backtest(fleet: Fleet, options: FitOptions, date: float) -> tuple[Backtest, list[Notice]]:
    """`fleet` is the fit to the whole log, which says who was observed after the date, and what happened."""
    log, per_year = fleet.whole.records, fleet.whole.usage.per_year
    with naming("--backtest"):
        if not isinstance(log, Log) or log.clock.date is None or not (period := limits_of(log.rows, log.clock.date)):
            raise InputError(messages.NEEDS_DATES(source=log.rows.table.source))
        if per_year is None:
            raise InputError(messages.NEEDS_USE(option=fleet.whole.usage.lacking))
        first, last = float(np.nanmin(log.clock.date[log.rows.kept])), period[1]
        if log.clock.times == "dates":
            last = round(float(np.nanmax(log.observed.origin + log.end)), 6)
        dates = {"date": iso(date), "first": iso(first), "last": iso(last)}
        if date >= last:
            raise InputError(messages.TOO_LATE(**dates))
        if date <= first:
            raise InputError(messages.TOO_EARLY(failures=0, least=FEWEST_FAILURES, **dates))
        days = anniversaries(date, last)
        edges = ages_on(log, log.clock.date, days, per_year)
        past = log_before(log, edges[:, 0])
        if len(np.unique(past.history.age)) < FEWEST_FAILURES:
            raise InputError(messages.TOO_EARLY(failures=past.history.failures, least=FEWEST_FAILURES, **dates))
        fitted, warnings = _fitted_before(fleet, past, options)
        groups = [group for group in fleet.groups if group.name in fitted]
        futures = [stretches_of(_log(group), edges) for group in groups]
        cells = sum(len(future.unit) for future in futures)
        if not cells:
            raise InputError(messages.TOO_LATE(**dates))
    if left_out := [group.name for group in fleet.groups if group.name not in fitted]:
        warnings.append(messages.CLASSES_LEFT_OUT(classes=listed(left_out), date=iso(date)))
    rng, years, draws = np.random.default_rng(_SEED), len(days) - 1, int(np.clip(_CELLS // cells, *_DRAWS))
    forecasts, happened, has_costs = [], np.zeros((3, years)), False
    for group, future in zip(groups, futures, strict=True):
        model = _model(fitted[group.name], group.usage.per_year or per_year)
        forecasts.append(Forecaster(model, future, years, rng).forecast(draws))
        happened += _happened(group, future, years, model)
        has_costs |= model.costs is not None

    def span(which: slice) -> Span:
        failures, spending = _outcomes(forecasts, happened, which)
        return {
            "start": iso(days[which.start]),
            "end": iso(min(days[which.stop] - 1, last)),
            "unit_years": float(happened[2, which].sum()),
            "failures": failures,
            "spending": spending if has_costs else None,
        }

    test: Backtest = {
        "date": iso(date),
        "level": LEVEL,
        "failures_before": past.history.failures,
        "years": [span(slice(year, year + 1)) for year in range(years) if happened[2, year] > 1e-6],
        "total": span(slice(0, years)),
    }
    return test, warnings + _misses(test)


def _log(group: Group) -> Log:
    if not isinstance(group.records, Log):
        raise TypeError("A class of an event log is an event log.")
    return group.records


def _fitted_before(fleet: Fleet, past: Log, options: FitOptions) -> tuple[dict[str, Group], list[Notice]]:
    """As `fit` would have it then, for each class that had been seen."""
    seen = [group.name for group in fleet.groups if (~np.isnan(past.end + _log(group).end)).any()]

    def of_those_seen(value: ByClass) -> ByClass:
        if not isinstance(value, Mapping):
            return value
        return {name: own for name in (*seen, "*") if (own := for_class(value, name)) is not None}

    given, warnings = replace(options.given, price=None), []
    if given.model.startswith("kijima"):
        warnings.append(messages.NOT_KIJIMA(model=given.model))
        given = replace(given, model="power-law")
    hours, use = of_those_seen(options.hours_per_year), of_those_seen(options.use_per_year)
    options = replace(options, given=given, kijima=False, hours_per_year=hours, use_per_year=use)
    then = fit_fleet(Logged.of(past, options), options)
    return {group.name: group for group in then.groups}, warnings


def _model(group: Group, per_year: float) -> Model:
    log, frailty = _log(group), group.found.frailty
    law = frailty.law if frailty else group.found.law
    if law is None or not np.isfinite(law.covariance).all():
        failures = max(log.history.failures, 1)
        law = Law(1.0, log.history.exposure / failures, np.diag([0.0, 1 / failures]))
    return Model(
        past=log,
        per_year=group.usage.per_year or per_year,
        laws=[mode.law.expected for mode in group.modes if mode.law],
        law=law,
        variance=frailty.variance if frailty else 0.0,
        has_factors=bool(frailty and frailty.units_differ),
        costs=group.growth,
    )


def _happened(group: Group, future: Stretches, years: int, model: Model) -> np.ndarray:
    """By year: the failures, the spending, and the unit-years. A job with no cost counts at the mean of its kind."""
    log, found = _log(group), np.zeros((3, years))
    others = np.flatnonzero(log.rows.kept & (log.rows.events.codes == OTHER))
    for rows in (log.positions, others):
        cell = future.holding(log.rows.unit[rows], log.age[rows])
        year = future.year[cell[cell >= 0]]
        if rows is log.positions:
            found[0] = np.bincount(year, minlength=years)
        if group.costs and model.costs and not np.isnan(costs := group.costs.values[rows] / log.count[rows]).all():
            found[1] += np.bincount(year, np.where(np.isnan(costs), np.nanmean(costs), costs)[cell >= 0], years)
    found[2] = np.bincount(future.year, future.end - future.start, years) / (group.usage.per_year or model.per_year)
    return found


def _outcomes(forecasts: list[Forecast], happened: np.ndarray, years: slice) -> tuple[Outcome, Outcome]:
    """Of the failures and of the spending."""

    def outcome(means: list[np.ndarray], draws: list[np.ndarray], actual: float) -> Outcome:
        totals = sum(own[:, years].sum(axis=1) for own in draws)
        low, high = np.quantile(totals, [(1 - LEVEL) / 2, (1 + LEVEL) / 2], method="inverted_cdf").tolist()
        forecast, slack = float(sum(own[years].sum() for own in means)), 1e-6 * abs(actual)
        inside = bool(low - slack <= actual <= high + slack)
        return {"forecast": forecast, "low": low, "high": high, "actual": actual, "inside": inside}

    failures, spending = happened[:2, years].sum(axis=1).tolist()
    return (
        outcome([own.failures for own in forecasts], [own.failure_draws for own in forecasts], failures),
        outcome([own.spending for own in forecasts], [own.spending_draws for own in forecasts], spending),
    )


def _misses(test: Backtest) -> list[Notice]:
    years, found = test["years"], []
    outcomes = {
        messages.THE_FAILURES(): [year["failures"] for year in years],
        messages.THE_SPENDING(): [outcome for year in years if (outcome := year["spending"])],
    }
    for what, some in outcomes.items():
        missed = sum(not outcome["inside"] for outcome in some)
        if missed and bdtrc(missed - 1, len(some), 1 - LEVEL) < _UNLIKELY:
            found.append(messages.MISSED(date=test["date"], level=LEVEL, what=what, missed=missed, years=len(some)))
    return found


def rows_of_years(test: Backtest) -> list[dict[str, Any]]:
    """The table `backtest`."""
    rows = []
    for year in test["years"]:
        row: dict[str, Any] = {"start": year["start"], "end": year["end"], "unit_years": year["unit_years"]}
        for name, outcome in (("failures", year["failures"]), ("spending", year["spending"])):
            row |= {f"{name}_{key}": value for key, value in (outcome or {}).items()}
        rows.append(row)
    return rows
