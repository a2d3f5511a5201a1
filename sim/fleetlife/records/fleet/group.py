"""All that is fitted to one class of units, or to records that have no classes."""

from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from fleetlife.core.messages import fit as messages
from fleetlife.core.notices import Notice
from fleetlife.records.analysis import Analysis
from fleetlife.records.cost_growth import Expected, FittedCosts
from fleetlife.records.costs import Costs, cost_per_event, yearly_costs
from fleetlife.records.downtime import downtime_of
from fleetlife.records.fleet.accidents import Accidents
from fleetlife.records.fleet.laws import expected_by
from fleetlife.records.fleet.presence import Presence
from fleetlife.records.models.kijima import Kijima
from fleetlife.records.models.lifetimes import weibull_summary
from fleetlife.records.models.modes import Mode
from fleetlife.records.models.power_law import Law, PowerLaw, process_summary
from fleetlife.records.models.trend import by_unit
from fleetlife.records.reading.lives import Lifetimes
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.usage import Usage
from fleetlife.records.reading.vocabulary import FAILURE, OTHER, OVERHAUL
from fleetlife.results.findings import rows_of
from fleetlife.results.fit import EventCost, FailureMode, FittedGroup, LoggedCosts, YearOfAge


@dataclass(frozen=True)
class Group:
    name: str
    """That of its asset in a scenario."""
    records: Log | Lifetimes
    found: Analysis
    usage: Usage
    modes: list[Mode]
    """With the laws that a scenario gives them."""
    repair: Kijima | None
    costs: Costs | None
    growth: FittedCosts | None
    downtime: np.ndarray | None
    """The hours of each row."""
    presence: Presence | None
    """Of the whole fleet. Lifetimes have none."""
    accidents: Accidents | None = None

    def cost(self, code: int, which: Any = slice(None)) -> EventCost | None:
        """Of one event of a kind, if the records give it one above 0."""
        cost = cost_per_event(self.records, self.costs, code, which)
        return cost if cost and cost["mean"] > 0 else None

    @property
    def failure_cost(self) -> float | None:
        cost = self.cost(FAILURE)
        return cost["mean"] if cost else None

    @property
    def oldest_years(self) -> float:
        return self.found.summary["data"]["oldest"] / (self.usage.per_year or 1)

    def unit_factors(self, log: Log) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each unit's failures, those expected of a usual unit in its place, and its shrunken factor."""
        law, frailty, units = self.found.law, self.found.frailty, len(log.end)
        if self.repair and law:
            failures, expected = by_unit(log.history, law.expected, units)
        else:
            failures, expected = by_unit(log.history, lambda age: expected_by(self.modes, age), units)
        if frailty is None or not frailty.lasting_variance:
            return failures, expected, np.ones(units)
        shape, rate = frailty.posterior(failures, expected)
        return failures, expected, shape / rate

    def _expected(self, growth: FittedCosts) -> dict[str, Expected]:
        """By mode, the failures that the scenario expects of each span that the costs were fitted to."""
        if self.repair:
            return {}
        unit = growth.log.history.unit
        factors = self.unit_factors(growth.log)[2][unit[growth.used[unit]]]

        def of(law: Law) -> Expected:
            return lambda age: factors * law.expected(age)

        return {mode.name: of(mode.law) for mode in self.modes if mode.law}

    @property
    def _jobs(self) -> np.ndarray:
        rows = self.records.rows
        return rows.kept & np.isin(rows.events.codes, (FAILURE, OVERHAUL, OTHER))

    def warnings(self) -> list[Notice]:
        found = list(self.found.warnings)
        if self.costs and isinstance(self.records, Log) and not self.usage.per_year:
            found.append(messages.NO_YEARLY_COSTS(option=self.usage.lacking))
        return found + (self.growth.warnings(self._expected(self.growth)) if self.growth else [])

    def report(self, confidence: float, currency: str) -> tuple[FittedGroup, dict[str, Any]]:
        """Its summary and its tables."""
        records, tables = self.records, dict(self.found.tables)
        modes = {mode.name: self._mode(mode, confidence) for mode in self.found.modes}
        tables["modes"] = [_mode_row(name, mode) for name, mode in modes.items()]
        costs: LoggedCosts | None = None
        if self.costs and not np.isnan(self.costs.values[self._jobs]).all():
            by_age = None
            if isinstance(records, Log) and self.usage.per_year and records.exposure > 0:
                tables["yearly_costs"] = table = yearly_costs(records, self.costs, self.usage.per_year)
                by_age = cast(list[YearOfAge], rows_of(table))
            costs = {
                "currency": currency,
                "price_date": self.costs.price_date,
                "per_failure": cost_per_event(records, self.costs, FAILURE, confidence=confidence),
                "per_overhaul": cost_per_event(records, self.costs, OVERHAUL, confidence=confidence),
                "per_other": cost_per_event(records, self.costs, OTHER, confidence=confidence),
                "by_age": by_age,
            }
        summary: FittedGroup = {**self.found.summary, "costs": costs, "modes": modes}
        if self.growth:
            summary["cost_growth"] = self.growth.summary(confidence, self._expected(self.growth))
        if accidents := self.accidents:
            mean_cost = accidents.mean_cost if self.costs else None
            summary["accidents"] = {"count": accidents.count, "mean_time": accidents.law.scale, "mean_cost": mean_cost}
        if isinstance(records, Log) and (downtime := downtime_of(records, self.downtime)):
            summary["downtime"] = downtime
        return summary, tables

    def _mode(self, mode: Mode, confidence: float) -> FailureMode:
        records, law = self.records, mode.law if isinstance(mode.law, PowerLaw) else None
        cost = cost_per_event(records, self.costs, FAILURE, mode.which, confidence)
        if isinstance(records, Lifetimes):
            return {
                "failures": mode.failures,
                "weibull": weibull_summary(law, confidence) if law else None,
                "cost": cost,
            }
        fit = process_summary(law, records.history.only(mode.which), confidence) if law else None
        if fit and law and self.found.frailty:
            fit = self.found.frailty.widened(fit, records.history.only(mode.which), law, confidence)
        return {"failures": mode.failures, "power_law": fit, "cost": cost}


def _mode_row(name: str, mode: FailureMode) -> dict[str, Any]:
    row: dict[str, Any] = {"mode": name, "failures": mode["failures"]}
    if law := mode.get("power_law") or mode.get("weibull"):
        low, high = law["shape_bounds"]
        row |= {"shape": law["shape"], "shape_low": low, "shape_high": high, "scale": law["scale"]}
    if mode["cost"]:
        row["mean_cost"] = mode["cost"]["mean"]
    return row
