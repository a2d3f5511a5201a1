"""From a table of sales to the value of each class by age."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import logsumexp

from fleetlife.core.errors import InputError
from fleetlife.core.messages import sales as says
from fleetlife.core.notices import Notice
from fleetlife.records.resale.line import AgeLine, can_bend, fit_line
from fleetlife.records.resale.regression import Array, Codes, Regression, centred, regress, robust_errors
from fleetlife.results.resale import Bend, ClassOfSales, HoursEffect, ResaleFit, ValueAtAge
from fleetlife.tables.sales import Sales

_FEWEST_SALES = 4
_SALES_FOR_OWN_RATE = 8
_SALES_FOR_HOURS = 12
_STRAY_TIMES = 10
_STRAY_MEDIAN_ERRORS = 7
_GAP_YEARS = 3
_MOST_CORRELATION = 0.99


@dataclass(frozen=True)
class ClassPrices:
    """The sales of one class, and the line through them."""

    ages: Array
    logs: Array
    hours: Array
    line: AgeLine
    """Its own, or that of all classes."""
    confidence: float

    @property
    def logs_when_new(self) -> Array:
        """Each sale's log price, carried back along the line to age 0."""
        return self.logs - self.line.logs(self.ages)

    def log_values(self, ages: Array) -> tuple[Array, Array]:
        """The log of the mean price at some ages, and the margin to its bounds."""
        level = logsumexp(self.logs_when_new) - np.log(len(self.ages))
        variance = self.line.chosen.variance / len(self.ages) + self.line.variances(ages, self.ages)
        return level + self.line.logs(ages), self.line.chosen.reach(self.confidence) * np.sqrt(variance)

    def with_hours(self) -> Regression | None:
        """On age and, last, hours, if enough meters were read and they say more than the ages do."""
        read = ~np.isnan(self.hours)
        ages, hours = self.ages[read], self.hours[read]
        if len(ages) < _SALES_FOR_HOURS or np.ptp(ages) < 1 or not np.ptp(hours):
            return None
        if abs(np.corrcoef(ages, hours)[0, 1]) > _MOST_CORRELATION:
            return None
        return regress(self.logs[read], [*self._age_columns(ages), hours / 1000])

    def usual_hours(self, ages: Array) -> Array:
        """What the meters of the machines sold read at some ages."""
        read = ~np.isnan(self.hours)
        columns = self._age_columns(self.ages[read])
        away = np.column_stack(self._age_columns(ages)) - np.mean(columns, axis=1)
        return np.asarray(self.hours[read].mean() + away @ regress(self.hours[read], columns).slopes)

    def _age_columns(self, ages: Array) -> list[Array]:
        """The line's two pieces, if the sales with a meter reading cover both."""
        bend = self.line.bend
        is_bent = bend is not None and can_bend(self.ages[~np.isnan(self.hours)], bend)
        return self.line.columns(ages)[:2] if is_bent else [ages]


@dataclass(frozen=True)
class Market:
    summary: ResaleFit
    """For a summary's key `resale`."""
    tables: dict[str, Any]
    """ "sales", which the chart needs, "resale_by_age" and "sales_left_out"."""
    warnings: list[Notice]
    line: AgeLine
    classes: dict[str, ClassPrices]


def market_of(sales: Sales, confidence: float, currency: str | None) -> Market:
    """Stray prices are left out of `sales`. `curve.resale_curve` then gives an asset its values."""
    _leave_out_strays(sales)
    names, codes, ages, logs = _usable(sales)
    table, hours, line = sales.table, sales.hours[sales.kept], fit_line(logs, ages, codes)
    classes = {}
    for code in np.argsort(-np.bincount(codes), kind="stable"):
        own = codes == code
        own_line = _line_of_class(logs, ages, own, line) if len(names) > 1 else line
        classes[names[code]] = ClassPrices(ages[own], logs[own], hours[own], own_line, confidence)
    left_out = sorted([*table.left_out, *table.broken], key=lambda item: item[0])
    summary: ResaleFit = {
        "source": table.source,
        "confidence": confidence,
        "columns": {role: table.headers[column] for role, column in sales.columns.items()},
        "sales": len(ages),
        "left_out": len(left_out),
        "last_sale": sales.last_day,
        "currency": sales.currency or currency or "",
        "price_date": sales.price_date,
        "in_shares": "new_price" in sales.columns,
        "decline_per_year": _decline(line.straight.slopes[0]),
        "decline_per_year_bounds": _decline_bounds(line.straight, 0, confidence),
        "ages": [float(ages.min()), float(ages.max())],
        "ages_without_sales": [[a, b] for a, b in pairwise(np.unique(ages).tolist()) if b - a >= _GAP_YEARS],
        "classes": {name: _class_summary(c, len(names) > 1 and c.line is line) for name, c in classes.items()},
    }
    if summary["decline_per_year_bounds"][0] <= 0:
        table.notes.append(says.NO_CLEAR_FALL(option=table.options.spell_column("class")))
    if bend := _bend(line, confidence):
        summary["bend"] = bend
    used = {"row": np.array(table.rows)[sales.kept], "class": [names[code] for code in codes]}
    tables = {
        "sales": used | {"age": ages, "hours": hours, "price": sales.prices[sales.kept]},
        "resale_by_age": [{"class": name, **row} for name, c in summary["classes"].items() for row in c["values"]],
        "sales_left_out": [{"row": row, "reason": reason} for row, reason in left_out],
    }
    return Market(summary, tables, table.warnings(), line, classes)


def _usable(sales: Sales) -> tuple[list[str], Codes, Array, Array]:
    """The names of the classes, and each kept sale's class, age and log price."""
    names, codes = np.unique(np.array(sales.classes, str)[sales.kept], return_inverse=True)
    ages, least = sales.ages[sales.kept], _FEWEST_SALES + max(len(names) - 1, 0)
    if len(ages) < least or np.ptp(centred(ages, codes)) < 0.99:
        too_few = says.TOO_FEW(count=len(ages), least=least).at(sales.table.source)
        raise InputError(too_few, *sales.table.warnings())
    return names.tolist(), codes, ages, np.log(sales.prices[sales.kept])


def _line_of_class(logs: Array, ages: Array, own: NDArray[np.bool_], shared: AgeLine) -> AgeLine:
    """Its own, unless its sales are too few for a rate, or too few to prove a shared bend that fits them better."""
    if own.sum() < _SALES_FOR_OWN_RATE or np.ptp(ages[own]) < _GAP_YEARS:
        return shared
    line = fit_line(logs[own], ages[own])
    if shared.bend is not None and line.bend is None and shared.chosen.errors[own].var() < line.chosen.errors.var():
        return shared
    return line


def _leave_out_strays(sales: Sales) -> None:
    """A token price of 1, or a slip of three zeros, would outweigh all the rest on a log scale.

    Strays would also hide a bend, so it is sought without them, and all the sales are then judged against it.
    """
    _, codes, ages, logs = _usable(sales)
    is_near = ~_are_strays(logs, ages, codes)
    line = fit_line(logs[is_near], ages[is_near], np.unique(codes[is_near], return_inverse=True)[1])
    is_stray = np.zeros(len(sales.kept), bool)
    is_stray[sales.kept] = ~is_near if line.bend is None else _are_strays(logs - line.logs(ages), ages, codes)
    sales.leave_out(is_stray, says.STRAY_PRICE(times=_STRAY_TIMES))


def _are_strays(logs: Array, ages: Array, codes: Codes) -> NDArray[np.bool_]:
    errors = np.abs(robust_errors(logs, ages, codes))
    return errors > max(math.log(_STRAY_TIMES), _STRAY_MEDIAN_ERRORS * float(np.median(errors)))


def _decline(slope: float) -> float:
    return -math.expm1(min(slope, 100))


def _decline_bounds(line: Regression, index: int, confidence: float) -> list[float]:
    return sorted(map(_decline, line.bounds(index, confidence)))


def _class_summary(prices: ClassPrices, borrows: bool) -> ClassOfSales:
    youngest, oldest = float(prices.ages.min()), float(prices.ages.max())
    ages = np.unique([youngest, *range(math.ceil(youngest), math.floor(oldest) + 1), oldest])
    logs, margins = prices.log_values(ages)
    lows = logs - margins
    highs = logs + margins
    if prices.line.bend is not None:
        # A bent curve never rises, so nor do its bounds.
        lows = np.maximum.accumulate(lows[::-1])[::-1]
        highs = np.minimum.accumulate(highs)
    values: list[ValueAtAge] = [
        {"age": age, "value": np.exp(log), "low": np.exp(low), "high": np.exp(high)}
        for age, log, low, high in zip(ages, logs, lows, highs, strict=True)
    ]
    summary: ClassOfSales = {
        "sales": len(prices.ages),
        "ages": [youngest, oldest],
        "decline_per_year": _decline(prices.line.straight.slopes[0]),
        "decline_per_year_bounds": _decline_bounds(prices.line.straight, 0, prices.confidence),
        "borrows_decline": borrows,
        "hours": _hours_effect(prices),
        "values": values,
    }
    if bend := _bend(prices.line, prices.confidence):
        summary["bend"] = bend
    return summary


def _hours_effect(prices: ClassPrices) -> HoursEffect | None:
    if (both := prices.with_hours()) is None:
        return None
    bounds = _decline_bounds(both, -1, prices.confidence)
    read = ~np.isnan(prices.hours)
    straight = regress(prices.logs[read], [prices.ages[read], prices.hours[read] / 1000])
    return {
        "sales": len(both.errors),
        "decline_per_year": _decline(straight.slopes[0]),
        "decline_per_1000_hours": _decline(both.slopes[-1]),
        "decline_per_1000_hours_bounds": bounds,
        "is_clear": bounds[0] > 0,
        "hours_per_year": np.nanquantile(prices.hours / np.maximum(prices.ages, 0.5), [0.05, 0.95]).tolist(),
    }


def _bend(line: AgeLine, confidence: float) -> Bend | None:
    if line.bend is None:
        return None
    before, after = (np.maximum(_decline_bounds(line.chosen, piece, confidence), 0).tolist() for piece in (0, 1))
    return {
        "age": line.bend,
        "decline_before": _decline(line.chosen.slopes[0]),
        "decline_before_bounds": before,
        "decline_after": _decline(line.chosen.slopes[1]),
        "decline_after_bounds": after,
    }
