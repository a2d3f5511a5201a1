"""Each year from a date on, forecast by a fit to all that came before it, beside two rules of thumb."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import bdtrc

from fleetlife.core.errors import InputError, naming
from fleetlife.core.messages import backtest as messages
from fleetlife.core.notices import Notice
from fleetlife.records.files import Logged
from fleetlife.records.fleet.fitting import Fleet, fit_fleet
from fleetlife.records.fleet.group import Group
from fleetlife.records.forecast.of_log import LogModel, happened
from fleetlife.records.forecast.outlook import LEVEL, Expected, Outlook, of_the_fleet
from fleetlife.records.forecast.stretches import ages_on, anniversaries, log_before, stretches_of
from fleetlife.records.options import ByClass, FitOptions, for_class
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.period import limits_of
from fleetlife.records.yearly.classes import fit_classes
from fleetlife.records.yearly.spending import Spent
from fleetlife.results.backtest import Backtest, Outcome, Span
from fleetlife.tables.dates import DAYS_PER_YEAR, iso
from fleetlife.tables.words import listed

FEWEST_FAILURES = 10
_YEARS_OF_THE_MEAN = 3
_UNLIKELY = 0.05
"""The chance of so many misses, were the years independent, under which they are worth a warning."""


@dataclass(frozen=True)
class _Record:
    """By unit and year, with `_YEARS_OF_THE_MEAN` before the first that is forecast."""

    amounts: np.ndarray
    exposure: np.ndarray
    """In years."""

    def outcome(self, year: int, expected: Expected | None, is_there: np.ndarray) -> Outcome | None:
        """The rules of thumb are a unit's own rate last year, and over three, for as long as it is there."""
        if expected is None:
            return None
        column = year + _YEARS_OF_THE_MEAN
        actual, seen = self.amounts[is_there, column], self.exposure[is_there, column]
        forecasts = {"forecast": expected.by_unit[is_there]}
        for name, years in (("last_year", 1), ("three_years", _YEARS_OF_THE_MEAN)):
            had, there = (
                values[is_there, column - years : column].sum(axis=1) for values in (self.amounts, self.exposure)
            )
            rate = np.divide(
                had, there, out=np.full(len(had), had.sum() / max(there.sum(), 1e-300)), where=there >= 0.5
            )
            forecasts[name] = rate * seen
        band, total = expected.range(), float(actual.sum())
        low, high = band["p05"], band["p95"]
        outcome = _outcome(band["mean"], low, high, total)
        outcome["rules"] = {name: float(own.sum()) for name, own in forecasts.items() if name != "forecast"}
        outcome["unit_errors"] = {name: float(np.abs(own - actual).mean()) for name, own in forecasts.items()}
        return outcome


def _outcome(forecast: float, low: float, high: float, actual: float) -> Outcome:
    slack = 1e-6 * abs(actual)
    return {
        "forecast": forecast,
        "low": low,
        "high": high,
        "actual": actual,
        "inside": low - slack <= actual <= high + slack,
    }


def backtest_of_log(fleet: Fleet, options: FitOptions, date: float) -> tuple[Backtest, list[Notice]]:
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
        earlier = date - DAYS_PER_YEAR * np.arange(_YEARS_OF_THE_MEAN, 0, -1)
        edges = ages_on(log, log.clock.date, np.append(earlier, days), per_year)
        before = log_before(log, edges[:, _YEARS_OF_THE_MEAN]).history
        if len(np.unique(before.age)) < FEWEST_FAILURES:
            raise InputError(messages.TOO_EARLY(failures=before.failures, least=FEWEST_FAILURES, **dates))
        failures, spending = _records(fleet, edges, per_year)
        years, warnings = [], []
        for year, column in enumerate(range(_YEARS_OF_THE_MEAN, edges.shape[1] - 1)):
            outlooks = []
            fitted = _fitted_before(fleet, log_before(log, edges[:, column]), options)
            for group in (group for group in fleet.groups if group.name in fitted):
                model = LogModel(fitted[group.name], _log(fitted[group.name]), days[year] - 1)
                outlooks.append(model.outlook(stretches_of(_log(group), edges[:, column : column + 2])))
            if not year and (left_out := [group.name for group in fleet.groups if group.name not in fitted]):
                warnings.append(messages.CLASSES_LEFT_OUT(classes=listed(left_out), date=iso(date)))
            years += _span(of_the_fleet(outlooks), year, days[year], min(days[year + 1] - 1, last), failures, spending)
        if not years:
            raise InputError(messages.TOO_LATE(**dates))
    if options.given.model.startswith("kijima"):
        warnings.append(messages.NOT_KIJIMA(model=options.given.model))
    return _test(date, before.failures, years, warnings)


def _records(fleet: Fleet, edges: np.ndarray, per_year: float) -> tuple[_Record, _Record]:
    """Of the failures and of the spending."""
    failures, spending, exposure = np.zeros((3, len(edges), edges.shape[1] - 1))
    for group in fleet.groups:
        cells = stretches_of(_log(group), edges)
        had, at = happened(group, _log(group), cells), (cells.unit, cells.year)
        np.add.at(failures, at, had.failures)
        np.add.at(spending, at, had.cost)
        np.add.at(exposure, at, (cells.end - cells.start) / (group.usage.per_year or per_year))
    return _Record(failures, exposure), _Record(spending, exposure)


def _span(found: Outlook, year: int, first: float, last: float, failures: _Record, spending: _Record) -> list[Span]:
    """Empty for a year in which no unit was observed."""
    unit_years = float(spending.exposure[found.is_there, year + _YEARS_OF_THE_MEAN].sum())
    if unit_years <= 1e-6:
        return []
    span: Span = {
        "start": iso(first),
        "end": iso(last),
        "unit_years": unit_years,
        "failures": failures.outcome(year, found.failures, found.is_there),
        "spending": spending.outcome(year, found.cost, found.is_there),
    }
    return [span]


def _log(group: Group) -> Log:
    if not isinstance(group.records, Log):
        raise TypeError("A class of an event log is an event log.")
    return group.records


def _for_those_seen(options: FitOptions, seen: list[str]) -> FitOptions:
    def own(value: ByClass) -> ByClass:
        if not isinstance(value, Mapping):
            return value
        return {name: amount for name in (*seen, "*") if (amount := for_class(value, name)) is not None}

    model = "power-law" if options.given.model.startswith("kijima") else options.given.model
    given = replace(options.given, price=None, model=model)
    hours, use = own(options.hours_per_year), own(options.use_per_year)
    return replace(options, given=given, kijima=False, hours_per_year=hours, use_per_year=use)


def _fitted_before(fleet: Fleet, past: Log, options: FitOptions) -> dict[str, Group]:
    """As `fit` would have it then, for each class that had been seen."""
    seen = [group.name for group in fleet.groups if (~np.isnan(past.end + _log(group).end)).any()]
    options = _for_those_seen(options, seen)
    return {group.name: group for group in fit_fleet(Logged.of(past, options), options).groups}


def backtest_of_costs(spent: Spent, options: FitOptions, date: float) -> tuple[Backtest, list[Notice]]:
    """The years are the table's own, from the one that holds the date."""
    periods = spent.periods
    if spent.last_day is None or spent.kind == "totals":
        raise InputError(messages.NEEDS_YEARS(source=spent.table.source).at("--backtest"))
    yearly = periods.only(~periods.is_long)
    latest, count = int(iso(spent.last_day)[:4]), int(iso(spent.last_day)[:4]) - int(iso(date)[:4]) + 1
    dates = {"date": iso(date), "first": str(latest - int(periods.back.max())), "last": str(latest)}
    if count < 1:
        raise InputError(messages.TOO_LATE(**dates).at("--backtest"))
    if count > periods.back.max():
        raise InputError(messages.NO_YEAR_BEFORE(**dates).at("--backtest"))
    amounts, exposure = np.zeros((2, len(spent.units.names), count + _YEARS_OF_THE_MEAN))
    recent = yearly.only(yearly.back < amounts.shape[1])
    amounts[recent.unit, -1 - recent.back] = recent.cost
    exposure[recent.unit, -1 - recent.back] = recent.years
    for total in (periods.only(periods.is_long & (periods.back == back)) for back in range(1, amounts.shape[1])):
        amounts[total.unit, -1 - total.back] = total.cost / total.years
        exposure[total.unit, -1 - total.back] = 1
    record, years = _Record(amounts, exposure), []
    days = anniversaries(datetime.date(latest - count + 1, 1, 1).toordinal(), spent.last_day)
    for year in range(count):
        past = spent.before(count - 1 - year)
        kinds = np.array([spent.family(kind) for kind in past.units.kinds] or [""] * len(past.units.names))
        seen = np.unique(kinds[past.periods.unit[past.periods.cost > 0]])
        is_seen = np.isin(kinds, seen)
        units = replace(past.units, in_service=past.units.in_service & is_seen)
        past = replace(past, units=units, periods=past.periods.only(is_seen[past.periods.unit]))
        with naming("--backtest"):
            _, classes = fit_classes(past, _for_those_seen(options, seen.tolist()))
        found = of_the_fleet([own.outlook(exposure[:, year + _YEARS_OF_THE_MEAN]) for own in classes])
        years += _span(found, year, days[year], days[year + 1] - 1, record, record)
    return _test(days[0], 0, years, [])


def _test(date: float, failures: int, years: list[Span], warnings: list[Notice]) -> tuple[Backtest, list[Notice]]:
    outcomes = [[year["failures"] for year in years], [year["spending"] for year in years]]
    failed, spent = ([outcome for outcome in own if outcome] for own in outcomes)
    total: Span = {
        "start": years[0]["start"],
        "end": years[-1]["end"],
        "unit_years": sum(year["unit_years"] for year in years),
        "failures": _total(failed),
        "spending": _total(spent),
    }
    for what, some in ((messages.THE_FAILURES(), failed), (messages.THE_SPENDING(), spent)):
        missed = sum(not outcome["inside"] for outcome in some)
        if missed and (bdtrc(missed - 1, len(some), 1 - LEVEL) < _UNLIKELY or any(map(_is_far_outside, some))):
            warnings.append(messages.MISSED(date=iso(date), level=LEVEL, what=what, missed=missed, years=len(some)))
    return {"date": iso(date), "level": LEVEL, "failures_before": failures, "years": years, "total": total}, warnings


def _is_far_outside(outcome: Outcome) -> bool:
    """By as much again as the band reaches. The years after such a miss learn from it, and may all hold."""
    return not outcome["low"] ** 2 <= outcome["actual"] * outcome["forecast"] <= outcome["high"] ** 2


def _total(years: list[Outcome]) -> Outcome | None:
    """Each year is forecast afresh, so their errors add as independent ones do."""
    if not years:
        return None
    forecast = sum(year["forecast"] for year in years)
    low = forecast - math.hypot(*(year["forecast"] - year["low"] for year in years))
    high = forecast + math.hypot(*(year["high"] - year["forecast"] for year in years))
    total = _outcome(forecast, low, high, sum(year["actual"] for year in years))
    total["rules"] = {name: sum(year["rules"][name] for year in years) for name in years[0]["rules"]}
    errors = years[0]["unit_errors"]
    total["unit_errors"] = {name: float(np.mean([year["unit_errors"][name] for year in years])) for name in errors}
    return total


def rows_of_years(test: Backtest) -> list[dict[str, Any]]:
    """The table `backtest`."""
    rows = []
    for year in test["years"]:
        row: dict[str, Any] = {"start": year["start"], "end": year["end"], "unit_years": year["unit_years"]}
        for name, outcome in (("failures", year["failures"]), ("spending", year["spending"])):
            row |= {f"{name}_{key}": value for key, value in (outcome or {}).items() if not isinstance(value, dict)}
            if outcome:
                row |= {f"{name}_{rule}": value for rule, value in outcome["rules"].items()}
                row |= {f"{name}_unit_error_{rule}": value for rule, value in outcome["unit_errors"].items()}
        rows.append(row)
    return rows
